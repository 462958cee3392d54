package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// followResellerGuide is followGuide for a page that leaves out the terraform block and the init.
func followResellerGuide(t *testing.T, name, until string) *world {
	t.Helper()
	w := newWorld(t, emulator.DefaultScenario)
	w.needsPrograms("curl")
	w.write("versions.tf", `terraform {
		required_providers {
			googlesubs = { source = "terraform.local/local/googlesubs" }
		}
	}`)
	w.useMirror().run("init").succeeds()
	w.followGuide("guides/"+name, until)
	return w
}

func TestTheGuideToScheduling(t *testing.T) {
	followResellerGuide(t, "scheduling.md", "## The same job in GitHub Actions").
		wrote("changeSeats", "changeRenewalSettings", "changePlan", "changeRenewalSettings")
}

func TestTheGuideToSubscriptions(t *testing.T) {
	followResellerGuide(t, "reseller-subscriptions.md", "## Suspension").wrote()
}

func TestTheGuideToCustomers(t *testing.T) {
	followResellerGuide(t, "reseller-customers.md", "## Transfer a customer to you").wrote()
}
