package purchase_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfversion"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

func TestAccPurchaseDataSource(t *testing.T) {
	const address = "data.googlesubs_play_purchase.it"
	const config = `
		data "googlesubs_play_purchase" "it" {
			package_name   = "com.example.app"
			purchase_token = "token-expired"
		}`
	g := acctest.New(t, emulator.DefaultScenario)
	g.Run(
		resource.TestStep{
			Config:      strings.Replace(config, "}", `product_id = "gold"`+"\n}", 1),
			ExpectError: acctest.Error(`has no product "gold"`, "product_id =", "Its products are: premium"),
		},
		resource.TestStep{
			Config: config,
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"state": acctest.Text("EXPIRED"), "canceled_by": acctest.Text("USER"), "line_items": knownvalue.ListSizeExact(1),
			}),
		},
		resource.TestStep{
			PreConfig: g.Advances(60 * acctest.Day), Config: config,
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"state": acctest.Text("GONE"), "expiry_time": acctest.Null, "raw_json": acctest.Null, "line_items": knownvalue.ListSizeExact(0),
			}),
		},
	)
}

// An ephemeral value is in no state, so a condition checks what was read. The condition is not on the
// ephemeral resource itself, because Terraform 1.11 then crashes in show -json.
func TestAccEphemeralPurchase(t *testing.T) {
	config := acctest.PlayBlock(`ephemeral "googlesubs_play_purchase" "it"`) + `
		locals { it = ephemeral.googlesubs_play_purchase.it }
		resource "terraform_data" "check" {
			lifecycle {
				precondition {
					condition     = local.it.state == "ACTIVE" && local.it.line_items[0].expiry_time == "2027-01-01T00:00:00Z"
					error_message = "It is not the purchase that was expected."
				}
			}
		}`
	g := acctest.New(t, acctest.Purchase())
	// OpenTofu lists the opening of an ephemeral resource among a plan's changes.
	isOpenTofu := strings.HasPrefix(filepath.Base(os.Getenv("TF_ACC_TERRAFORM_PATH")), "tofu")
	g.RunCase(resource.TestCase{
		TerraformVersionChecks: []tfversion.TerraformVersionCheck{tfversion.SkipBelow(tfversion.Version1_11_0)},
		Steps: []resource.TestStep{
			{Config: config, ExpectNonEmptyPlan: isOpenTofu, Check: func(state *terraform.State) error {
				if stored := state.String(); len(state.RootModule().Resources) != 1 || strings.Contains(stored, acctest.Token) {
					return fmt.Errorf("the state holds %v", stored)
				}
				return nil
			}},
			{
				PreConfig: g.Changes(acctest.PurchaseBecomes(`"state": "CANCELED"`)), Config: config,
				ExpectError: acctest.Error("It is not the purchase that was expected."),
			},
		},
	})
}
