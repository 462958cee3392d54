package acctest_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

// A harness whose checks cannot fail would pass every test that uses it.
func TestAccTheChecksFailWhenTheyShould(t *testing.T) {
	const address = "googlesubs_play_purchase.it"
	const config = `
		resource "googlesubs_play_purchase" "it" {
			package_name   = "com.example.app"
			product_id     = "premium"
			purchase_token = "token-new"
			acknowledged   = true
		}`
	g := acctest.New(t, emulator.DefaultScenario)
	g.Run(
		resource.TestStep{
			Config: config,
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionCreate,
				g.ExpectWarning("Acknowledges", "Revokes"), g.ExpectOnlyWarnings(), g.ExpectOnlyWarnings("Acknowledges", "Cancels")),
			ExpectError: acctest.Error("no warning holds all of", "want only the warnings []", `want only the warnings ["Acknowledges" "Cancels"]`),
		},
		resource.TestStep{
			Config:           config,
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionCreate, g.ExpectOnlyWarnings("Acknowledges")),
			Check:            g.Wrote("cancel"),
			ExpectError:      acctest.Error(`got ["acknowledge"] want ["cancel"]`),
		},
	)
}
