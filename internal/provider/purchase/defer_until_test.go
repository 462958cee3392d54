package purchase_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

func expiresOn(date string) []statecheck.StateCheck {
	return acctest.Has(address, acctest.Values{"expiry_time": acctest.Text(date + "T00:00:00Z")})
}

func TestAccAnUpdateGivesOnlyTheDaysThatARenewalLeavesMissing(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		g := acctest.New(t, acctest.Purchase())
		settings := providerOn(version)
		g.Run(
			resource.TestStep{Config: settings + purchase(premium)},
			resource.TestStep{
				Config: settings + purchase(premium, deferToMarch),
				ConfigPlanChecks: acctest.Plans(address, update,
					g.ExpectWarning("Defers "+name+" by 59 days, 2027-01-01 to 2027-03-01", "at defer_until"),
					acctest.BeforeApply(g.Advances(12*acctest.Day))),
				Check: g.Wrote("defer"), ConfigStateChecks: expiresOn("2027-03-01"),
			},
			resource.TestStep{ // This renewal leaves no days missing.
				Config:           settings + purchase(premium, `defer_until = "2027-03-15"`),
				ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("by 14 days"), acctest.BeforeApply(g.Advances(70*acctest.Day))),
				Check:            g.Wrote(), ConfigStateChecks: expiresOn("2027-03-31"),
			},
		)
	})
}

// The plan of a create states its days in totals, and Terraform holds the apply to exactly that number.
func TestAccACreateSendsNothingIfItsDaysHaveChanged(t *testing.T) {
	const stopped = "inconsistent final plan"
	g := acctest.New(t, acctest.Purchase())
	config := purchase(`defer_until = "2027-01-15"`)
	g.Run(
		resource.TestStep{
			Config: config,
			ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("by 14 days"),
				acctest.BeforeApply(g.Changes(acctest.PurchaseBecomes(`"expiry_time": "2026-12-25"`)))),
			ExpectError: acctest.Error(stopped),
		},
		resource.TestStep{
			Config: config,
			ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("by 21 days", "If the purchase renews", "plan again"),
				acctest.BeforeApply(g.Advances(5*acctest.Day))),
			ExpectError: acctest.Error(stopped),
		},
		resource.TestStep{
			Config: config, ConfigPlanChecks: acctest.Plans(address, create, acctest.ExpectWrites(address)),
			Check: g.Wrote(), ConfigStateChecks: expiresOn("2027-01-24"),
		},
	)
}

func TestAccAnUpdateStopsBeforeALongerDeferralThanItShowed(t *testing.T) {
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{Config: purchase()},
		resource.TestStep{
			Config: purchase(deferToMarch),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, "Defers "+name+" by 59 days."),
				acctest.BeforeApply(g.Changes(acctest.PurchaseBecomes(`"expiry_time": "2026-12-25"`)))),
			ExpectError: acctest.Error("changed after the plan", "by 66 days"),
		},
		resource.TestStep{
			PreConfig: g.Verifies(g.Wrote()), Config: purchase(deferToMarch),
			ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("by 66 days")), Check: g.Wrote("defer"),
		},
	)
}

func TestAccALongDeferralIsGuardedAndSplit(t *testing.T) {
	const call = `purchases.subscriptionsv2.defer {"deferralContext":{"deferDuration":%q,"etag":"…"}}`
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{
			Config:      purchase(`defer_until = "2072-03-01"`),
			ExpectError: acctest.Error("16496 days, more than max_deferral_days (366)", "defer_until ="),
		},
		resource.TestStep{
			Config: `provider "googlesubs" { max_deferral_days = 800 }` + "\n" + purchase(`defer_until = "2028-03-01T00:00:01Z"`),
			ConfigPlanChecks: acctest.Plans(address, create, acctest.ExpectWrites(address, "Defers "+name+" by 426 days."),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 2, "deferred_days": 426}),
				g.ExpectWarning("by 426 days, 2027-01-01 to 2028-03-02")),
			Check: g.Received(fmt.Sprintf(call, "31536000s"), fmt.Sprintf(call, "5270400s")),
		},
	)
}

func TestAccWithoutAnEtagTheDeferralGoesThroughV1(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(), `{"switches": {"omit_etag": true}}`)
	g.Run(resource.TestStep{
		Config: purchase(deferToMarch),
		Check: g.Received(`purchases.subscriptions.defer ` +
			`{"deferralInfo":{"expectedExpiryTimeMillis":"1798761600000","desiredExpiryTimeMillis":"1803859200000"}}`),
	})
}

func TestAccADateThatIsUnknownUntilApply(t *testing.T) {
	config := func(date string) string {
		return fmt.Sprintf(`
			resource "terraform_data" "token" { input = %q }
			resource "terraform_data" "until" { input = %q }
			`, acctest.Token, date) + purchase("purchase_token = terraform_data.token.output", "defer_until = terraform_data.until.output")
	}
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{
			Config: config("2027-03-01"),
			ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("may defer it", "not known until apply"),
				acctest.ExpectUnknown(address, "writes"), acctest.ExpectUnknown(address, "totals")),
			Check: g.Wrote("defer"),
		},
		resource.TestStep{
			Config:           config("2027-03-11"),
			ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("Applying "+name+" may defer it")),
			Check:            g.Wrote("defer"), ConfigStateChecks: expiresOn("2027-03-11"),
		},
	)
}
