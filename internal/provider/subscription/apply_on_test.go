package subscription_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
	"terraform-provider-googlesubs/internal/tally"
)

const onNewYear = `apply_on = "2027-01-01"`

func TestAccApplyOn_ADate(t *testing.T) {
	const adds = "Adds 5 seats to acme.example's Business Standard, 20 to 25, to be paid for until 2027-01-21"
	g := acctest.New(t, acme, becomes(annual))
	g.Run(
		resource.TestStep{Config: config("seats = 25", `apply_on = "03/04/2027"`), ExpectError: acctest.Error("is ambiguous", "2027-02-01")},
		resource.TestStep{Config: config("seats = 20")},
		resource.TestStep{Config: config("seats = 18", onNewYear), ExpectError: acctest.Error("cannot be reduced", "waits until 2027-01-01")},
		resource.TestStep{
			Config: config("seats = 25", onNewYear),
			ConfigPlanChecks: updates(writes(), totals(nil), g.ExpectOnlyWarnings(tally.WaitingSummary),
				g.ExpectWarning(tally.WaitingSummary, "2027-01-01", adds)),
			Check:             g.Wrote(),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"current_seats": acctest.Number(20), "in_sync": acctest.True}),
		},
		resource.TestStep{
			PreConfig:        g.Advances(11 * acctest.Day),
			Config:           config("seats = 25", onNewYear),
			ConfigPlanChecks: thenSilent(g, updates(writes(adds+"."), totals(acctest.Totals{"writes": 1, "annual_seats": 5}))),
			Check:            g.Received(`subscriptions.changeSeats {"numberOfSeats":25}`),
		},
	)
}

func TestAccApplyOn_ASavedPlanDoesNotGrow(t *testing.T) {
	g := acctest.New(t, acme)
	g.Run(
		resource.TestStep{Config: config()},
		resource.TestStep{
			Config:           config("suspended = true", onNewYear),
			ConfigPlanChecks: updates(writes(), acctest.BeforeApply(g.Advances(11*acctest.Day))),
			Check:            g.Wrote(), ExpectNonEmptyPlan: true,
		},
		resource.TestStep{Config: config("suspended = true", onNewYear), Check: g.Wrote("suspend")},
	)
}

func TestAccApplyOn_BuyingAndSwitchingWait(t *testing.T) {
	goal := configOf(plus, `switch_from = "`+standard+`"`, onNewYear) + `
		resource "googlesubs_reseller_subscription" "identity" {
			customer          = "acme.example"
			sku_id            = "1010050001"
			plan              = "FLEXIBLE"
			seats             = 3
			create_if_missing = true
			apply_on          = "2027-01-01"
		}`
	g := acctest.New(t, acme)
	g.Run(
		resource.TestStep{
			Config: goal, Check: g.Wrote(),
			ConfigPlanChecks: creates(writes(), g.ExpectOnlyWarnings(tally.WaitingSummary), g.ExpectWarning("Switches"), g.ExpectWarning("Buys")),
		},
		resource.TestStep{
			PreConfig: g.Advances(11 * acctest.Day),
			Config:    goal, Check: g.Wrote("insert", "insert"),
			ConfigPlanChecks:  thenSilent(g, updates(totals(acctest.Totals{"writes": 1, "switches": 1}))),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"id": acctest.Text("C0acme/" + plus), "status": acctest.Text("ACTIVE")}),
		},
	)
}

func thisTerm(sku, seats string, more ...string) string {
	return configOf(sku, append(more, `plan = "ANNUAL_MONTHLY_PAY"`, "seats = "+seats, `renewal_type = "AUTO_RENEW_MONTHLY_PAY"`)...)
}

func nextTerm(sku, seats string) string {
	return thisTerm(sku, seats, `apply_on = "renewal"`, "allow_commitment = true")
}

const (
	firstMove   = `subscriptions.changeRenewalSettings {"renewalType":"SWITCH_TO_PAY_AS_YOU_GO"}`
	renewsAgain = `subscriptions.changeRenewalSettings {"renewalType":"AUTO_RENEW_MONTHLY_PAY"}`
)

func TestAccApplyOn_TheRenewal(t *testing.T) {
	g := acctest.New(t, acme, becomes(annual),
		`{"switches": {"default_renewal": "current_users", "flexible_lag_days": 2, "seat_limit_after_term": "highest"}}`)
	g.Run(
		resource.TestStep{Config: thisTerm(standard, "20")},
		resource.TestStep{
			Config: nextTerm(standard, "12"),
			ConfigPlanChecks: updates(
				writes("Sets the renewal type of acme.example's Business Standard to SWITCH_TO_PAY_AS_YOU_GO, from AUTO_RENEW_MONTHLY_PAY: "+
					"on 2027-01-21 it becomes flexible, and flexible prices apply from then until the next apply."),
				totals(acctest.Totals{"writes": 1, "renewal_changes": 1}),
				g.ExpectWarning(tally.WaitingSummary, "starts an annual term of 12 seats")),
			Check:             g.Received(firstMove),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.True}),
		},
		resource.TestStep{
			PreConfig: g.Advances(34 * acctest.Day),
			Config:    nextTerm(standard, "12"), Check: g.Wrote(),
			ConfigPlanChecks: changesNothing(g.ExpectWarning("15 users have a licence", "flexible prices apply")),
		},
		// The term starts, and then Google refuses its renewal type.
		resource.TestStep{
			PreConfig: func() {
				g.Changes(becomes(`"licensed_seats": 12`))()
				refusal := emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.changeRenewalSettings", Status: 400, Message: "Not today"}
				if err := g.LoadWorld(emulator.World{Faults: []emulator.Fault{refusal}}); err != nil {
					t.Fatal(err)
				}
			},
			Config:           nextTerm(standard, "12"),
			ConfigPlanChecks: updates(totals(acctest.Totals{"writes": 2, "annual_terms": 1, "annual_seats": 12, "renewal_changes": 1})),
			ExpectError:      acctest.Error("Not today"),
		},
		resource.TestStep{
			PreConfig: g.Verifies(
				g.Received(`subscriptions.changePlan {"planName":"ANNUAL_MONTHLY_PAY","seats":{"numberOfSeats":12}}`, renewsAgain)),
			Config: nextTerm(standard, "12"), Check: all(g.Received(renewsAgain), startedTerms(g, 1)),
			ConfigPlanChecks: thenSilent(g, updates(totals(acctest.Totals{"writes": 1, "renewal_changes": 1}))),
		},
		// A year later the term ends as flexible, and the apply_on that was left in place starts nothing.
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"renewal_type": "SWITCH_TO_PAY_AS_YOU_GO"`), `{"switches": {"seat_limit_after_term": "kept"}}`,
				`{"now": "2028-02-01T00:00:00Z"}`),
			Config:           nextTerm(standard, "12"),
			ConfigPlanChecks: changesNothing(g.ExpectWarning("which drift never does")), Check: g.Wrote(),
		},
	)
}

func TestAccApplyOn_ARenewalOnALowerEdition(t *testing.T) {
	g := acctest.New(t, acme, becomes(annual))
	g.Run(
		resource.TestStep{Config: thisTerm(standard, "20")},
		resource.TestStep{Config: nextTerm(starter, "20"), Check: g.Received(firstMove)},
		// Putting the values back calls the change off.
		resource.TestStep{Config: thisTerm(standard, "20"), Check: g.Received(renewsAgain), ConfigPlanChecks: thenSilent(g, updates())},
		resource.TestStep{Config: nextTerm(starter, "16"), Check: g.Received(firstMove)},
		resource.TestStep{
			PreConfig: g.Advances(31 * acctest.Day),
			Config:    nextTerm(starter, "16"), ConfigPlanChecks: thenSilent(g, updates()),
			Check: g.Received(`subscriptions.insert {"customerId":"C0acme","plan":{"planName":"ANNUAL_MONTHLY_PAY"},` +
				`"renewalSettings":{"renewalType":"AUTO_RENEW_MONTHLY_PAY"},"seats":{"numberOfSeats":16},"skuId":"1010020027"}`),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"id": acctest.Text("C0acme/" + starter)}),
		},
	)
}

func TestAccApplyOn_AColleagueStopsTheRenewal(t *testing.T) {
	g := acctest.New(t, acme, becomes(annual))
	g.Run(
		resource.TestStep{Config: nextTerm(standard, "16"), Check: g.Received(firstMove)},
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`)),
			Config:    nextTerm(standard, "16"), ConfigPlanChecks: changesNothing(g.ExpectWarning("someone has changed its renewal type")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
		resource.TestStep{
			PreConfig: g.Advances(31 * acctest.Day),
			Config:    nextTerm(standard, "16"), ConfigPlanChecks: changesNothing(g.ExpectWarning("has started another term", "Nothing is bought")),
		},
		// The warning's own advice leads back to a quiet plan.
		resource.TestStep{Config: thisTerm(standard, "20"), ConfigPlanChecks: thenSilent(g, updates(writes())), Check: g.Wrote()},
	)
}
