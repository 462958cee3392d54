package deferral_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	address = "googlesubs_play_deferral.it"
	name    = acctest.PurchaseName
	isNew   = " Caution: This is a new deferral. If the resource was renamed or tainted, or its state was lost, " +
		"the user may have had these days already."

	noRetry = `provider "googlesubs" { retry_timeout = "0s" }` + "\n"

	create = plancheck.ResourceActionCreate
	update = plancheck.ResourceActionUpdate
	noOp   = plancheck.ResourceActionNoop
)

var all = resource.ComposeAggregateTestCheckFunc

func deferral(days int, arguments ...string) string { return named("it", days, arguments...) }

func named(label string, days int, arguments ...string) string {
	return acctest.PlayBlock(`resource "googlesubs_play_deferral" "`+label+`"`, append(arguments, fmt.Sprint("days = ", days))...)
}

func hasGiven(days int64, confirmed bool) []statecheck.StateCheck {
	return acctest.Has(address, acctest.Values{"days_given": acctest.Number(days), "confirmed": knownvalue.Bool(confirmed)})
}

func moved(before, after string) []statecheck.StateCheck {
	return acctest.Has(address, acctest.Values{
		"expiry_time_before": acctest.Text(before + "T00:00:00Z"), "expiry_time_after": acctest.Text(after + "T00:00:00Z"),
	})
}

func TestAccDeferral(t *testing.T) {
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{
			Config: deferral(7),
			ConfigPlanChecks: acctest.Plans(address, create,
				acctest.ExpectWrites(address, "Defers "+name+" by 7 days."+isNew),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "deferred_days": 7}),
				g.ExpectWarning("Defers "+name+" by 7 days, 2027-01-01 to 2027-01-08", "This is a new deferral", "Counts: writes 1, deferred_days 7"),
				acctest.BeforeApply(g.Advances(12*acctest.Day))), // It renews.
			Check:             g.Received(`purchases.subscriptionsv2.defer {"deferralContext":{"deferDuration":"604800s","etag":"…"}}`),
			ConfigStateChecks: append(hasGiven(7, true), moved("2027-01-31", "2027-02-07")...),
		},
		resource.TestStep{ // Later renewals are no drift.
			PreConfig: g.Advances(40 * acctest.Day), Config: deferral(7),
			ConfigPlanChecks:  acctest.Plans(address, noOp, g.ExpectOnlyWarnings()),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.True}),
		},
		resource.TestStep{
			Config: deferral(10),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, "Defers "+name+" by 3 days."),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "deferred_days": 3}), g.ExpectWarning("has given 7 days already")),
			Check:             g.Wrote("defer"),
			ConfigStateChecks: append(hasGiven(10, true), moved("2027-01-31", "2027-03-12")...),
		},
		resource.TestStep{Config: deferral(9), ExpectError: acctest.Error("has been given 10 days, which cannot be taken back", "days = 9")},
		resource.TestStep{
			Config: `resource "terraform_data" "token" { input = "` + acctest.Token + `" }` + "\n" +
				deferral(10, "purchase_token = terraform_data.token.output"),
			ExpectError: acctest.Error("not known until apply", "-target"),
		},
		resource.TestStep{Config: deferral(10, `product_id = "premium"`), Check: g.Wrote()},
		resource.TestStep{
			Config: deferral(10, `product_id = "premium"`), Destroy: true,
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionDestroy, g.ExpectOnlyWarnings()),
		},
	)
}

func TestAccAnImportedDeferralGivesOnlyWhatIsAddedToIt(t *testing.T) {
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{
			Config: deferral(10), ResourceName: address, ImportState: true, ImportStatePersist: true,
			ImportStateId: "com.example.app/" + acctest.Token + "/7",
			ImportStateCheck: func(imported []*terraform.InstanceState) error {
				if got := imported[0].Attributes; got["confirmed"] != "true" || got["days_given"] != "7" {
					return fmt.Errorf("imported %v", got)
				}
				return nil
			},
		},
		resource.TestStep{
			Config:           deferral(10),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, "Defers "+name+" by 3 days.")),
			Check:            all(g.Wrote("defer"), g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-04")),
		},
	)
}

// Terraform plans each resource again just before it applies it, when the others have written already.
func TestAccOneApplyWritesToAPurchaseSeveralTimes(t *testing.T) {
	t.Parallel()
	const premium = `product_id = "premium"`
	purchase := func(arguments ...string) string {
		return acctest.PlayBlock(`resource "googlesubs_play_purchase" "it"`, append(arguments, premium, "acknowledged = true")...)
	}
	for label, test := range map[string]struct {
		config string
		writes []string
		result string
	}{
		"two deferrals after a date": {
			purchase(`defer_until = "2027-02-01"`) + deferral(7, premium, "depends_on = [googlesubs_play_purchase.it]") +
				named("twin", 7, premium, "depends_on = [googlesubs_play_purchase.it]"),
			[]string{"acknowledge", "defer", "defer", "defer"},
			"ACTIVE until 2027-02-15",
		},
		"a date after a deferral": {
			deferral(7, premium) + purchase(`defer_until = "2027-02-01"`, "depends_on = ["+address+"]"),
			[]string{"defer", "acknowledge", "defer"},
			"ACTIVE until 2027-02-01",
		},
		"a date that a deferral has passed": {
			deferral(7, premium) + purchase(`defer_until = "2027-01-05"`, "depends_on = ["+address+"]"),
			[]string{"defer", "acknowledge"},
			"ACTIVE until 2027-01-08",
		},
	} {
		for _, version := range []string{"v2", "v1"} {
			t.Run(label+" on "+version, func(t *testing.T) {
				g := acctest.New(t, acctest.Purchase(`"acknowledged": false`))
				g.Run(resource.TestStep{
					Config: fmt.Sprintf("provider \"googlesubs\" { play_api_version = %q }\n", version) + test.config,
					Check:  all(g.Wrote(test.writes...), g.PurchaseIs(acctest.Token, test.result)),
				})
			})
		}
	}
}

// Within two days of the expiry, the plan has a caution about grace, which the renewal takes away.
func TestAccADeferralOutlastsARenewalThatIsNear(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"expiry_time": "2026-12-22"`))
	g.Run(resource.TestStep{
		Config:           deferral(7),
		ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("still shows as ACTIVE"), acctest.BeforeApply(g.Advances(acctest.Day))),
		Check:            all(g.Wrote("defer"), g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-28")),
	})
}

func TestAccATaintedDeferralAndANewTokenAreWarnedOfAsNew(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(), acctest.Purchase(`"token": "second"`), acctest.Purchase(`"token": "third"`))
	g.Run(
		resource.TestStep{Config: deferral(7) + named("moved", 3, `purchase_token = "third"`), Check: g.Wrote("defer", "defer")},
		resource.TestStep{
			Taint: []string{address}, Config: deferral(7) + named("moved", 3, `purchase_token = "second"`),
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionReplace,
				g.ExpectWarning("by 7 days", "This is a new deferral"), g.ExpectWarning("by 3 days", "This is a new deferral")),
			Check: all(g.Wrote("defer", "defer"),
				g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-15"), g.PurchaseIs("second", "ACTIVE until 2027-01-04")),
		},
	)
}

func TestAccADeferralWaitsForAPurchaseOnHold(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"state": "ON_HOLD", "start_time": "2026-11-01", "expiry_time": "2026-12-10"`))
	g.Run(
		resource.TestStep{
			Config: deferral(7),
			ConfigPlanChecks: acctest.Plans(address, create,
				g.ExpectWarning("by 7 days, once it is active again", "Counts: writes 1, deferred_days 7")),
			Check:             all(g.Wrote(), g.Warned("is not given 7 days yet: it is ON_HOLD")),
			ConfigStateChecks: append(hasGiven(0, false), acctest.Has(address, acctest.Values{"in_sync": acctest.False})...),
		},
		resource.TestStep{
			Config: deferral(10), Check: all(g.Wrote(), g.Warned("is not given 10 days yet")),
			ConfigPlanChecks: resource.ConfigPlanChecks{PostApplyPostRefresh: []plancheck.PlanCheck{g.ExpectWarning("is not given 10 days yet")}},
		},
		resource.TestStep{
			PreConfig: g.Changes(acctest.PurchaseBecomes(`"payment_fails": false`)), Config: deferral(10),
			ConfigPlanChecks: resource.ConfigPlanChecks{
				PreApply:             []plancheck.PlanCheck{g.ExpectWarning("by 10 days, 2027-01-20 to 2027-01-30", "This is a new deferral")},
				PostApplyPostRefresh: []plancheck.PlanCheck{g.ExpectOnlyWarnings()},
			},
			Check:             all(g.Wrote("defer"), g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-30")),
			ConfigStateChecks: append(hasGiven(10, true), acctest.Has(address, acctest.Values{"in_sync": acctest.True})...),
		},
	)
}

// Two writes from one expiry look alike afterwards, so the second is held back whichever resource sends it.
func TestAccAnUnconfirmedDeferralHoldsTheNextOneBack(t *testing.T) {
	t.Parallel()
	for label, second := range map[string]func(...string) string{
		"googlesubs_play_deferral.second": func(arguments ...string) string { return named("second", 7, arguments...) },
		"googlesubs_play_purchase.second": func(arguments ...string) string {
			return acctest.PlayBlock(`resource "googlesubs_play_purchase" "second"`, append(arguments, `defer_until = "2027-01-08"`)...)
		},
	} {
		t.Run(label, func(t *testing.T) {
			g := acctest.New(t, acctest.Purchase(), `{"faults": [{"kind": "refuse", "match": ":defer"}]}`)
			g.Run(
				resource.TestStep{
					Config:      noRetry + deferral(7) + second("depends_on = ["+address+"]"),
					ExpectError: acctest.Error("another deferral of the same purchase is unconfirmed", label),
				},
				resource.TestStep{ // Now the other goes first, and moves the expiry just as the lost write would have.
					PreConfig: g.Verifies(g.Wrote("defer (HTTP 503, no change)")),
					Config:    deferral(7, "depends_on = ["+label+"]") + second(),
					Check:     all(g.Wrote("defer", "defer"), g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-15")),
				},
			)
		})
	}
}
