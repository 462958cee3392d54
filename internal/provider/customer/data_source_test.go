package customer_test

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

func TestAccCustomerDataSource(t *testing.T) {
	g := acctest.New(t, emulator.DefaultScenario, `{"customers": [{"id": "C01acme00", "postal_address": {"locality": "Springfield"}}]}`)
	g.Run(
		resource.TestStep{
			Config:      `data "googlesubs_reseller_customer" "typo" { customer = "amce.example" }`,
			ExpectError: acctest.Error("Google knows no such customer", "Check the spelling"),
		},
		resource.TestStep{
			Config: `
				data "googlesubs_reseller_customer" "ours" { customer = "acme.example" }
				data "googlesubs_reseller_customer" "theirs" { customer = "C05other0" }`,
			ConfigStateChecks: slices.Concat(
				acctest.Has("data.googlesubs_reseller_customer.ours", acctest.Values{
					"managed": acctest.True, "customer_id": acctest.Text("C01acme00"),
					"postal_address": knownvalue.ObjectPartial(acctest.Values{"locality": acctest.Text("Springfield"), "region": acctest.Null}),
				}),
				acctest.Has("data.googlesubs_reseller_customer.theirs", acctest.Values{
					"managed": acctest.False, "domain": acctest.Text("elsewhere.example"),
					"postal_address": acctest.Null, "domain_verified": acctest.Null,
				}),
			),
		},
	)
}
