package subscription

import (
	"cmp"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const autoMonthly, autoYearly, usersMonthly = "AUTO_RENEW_MONTHLY_PAY", "AUTO_RENEW_YEARLY_PAY", "RENEW_CURRENT_USERS_MONTHLY_PAY"

func renewing(renewal string) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.RenewalType = renewal }
}

func TestWhatTheLastStepSays(t *testing.T) {
	const its = "acme.example's Business Standard"
	yes, no, annual, flexible := new(true), new(false), catalog.AnnualMonthlyPay, catalog.Flexible
	offline := func(s *reseller.Subscription) { s.CommitmentEnd = time.Time{} }
	named := func(s *reseller.Subscription) { s.SKU, s.SKUName = "99", "Google Workspace New\nThing" }
	ours, byID := suspendedFor(reseller.ByReseller), having(flexible)
	byID.Domain = "acme.example"
	for _, test := range []struct {
		goal     Goal
		observed reseller.Account
		// want starts with "!" if the step is serious.
		want string
	}{
		{Goal{Suspended: yes}, having(flexible), "Suspends " + its},
		{Goal{Suspended: yes, Customer: "C0acme"}, byID, "Suspends acme.example (C0acme)'s Business Standard"},
		{Goal{Suspended: yes, SKU: "99"}, having(flexible, named), "Suspends acme.example's New Thing"},
		{Goal{Suspended: yes, SKU: "99"}, having(flexible, ofSKU("99")), "Suspends acme.example's SKU 99"},
		{Goal{Suspended: yes}, having(annual), "Suspends " + its + ", which is still billed until 2027-01-21"},
		{Goal{Suspended: yes, SKU: vault}, having(flexible, ofSKU(vault)), "Suspends acme.example's Google Vault"},
		{Goal{Suspended: no}, having(flexible, ours), "Activates " + its + ", so that it is billed again"},
		{Goal{Suspended: no}, having(annual, ours), "Activates " + its},
		{Goal{Suspended: no}, having(annual, ours, renewing(autoMonthly)), "Activates " + its + ", so that it can renew on 2027-01-21"},
		{Goal{Seats: 9}, having(annual), "!Adds 1 seat to " + its + ", 8 to 9, to be paid for until 2027-01-21"},
		{
			Goal{Seats: 9},
			having(annual, offline),
			"!Adds 1 seat to " + its + ", 8 to 9, to be paid for until its term ends (the date is not known)",
		},
		{
			Goal{Seats: 9, SKU: plus, FormerSKU: standard},
			having(annual),
			"!Adds 1 seat to acme.example's Business Plus, 8 to 9, to be paid for until its new term ends",
		},
		{
			Goal{SKU: starter, FormerSKU: standard},
			having(flexible),
			"!Switches acme.example from Business Standard to Business Starter, a downgrade",
		},
		{
			Goal{SKU: plus, FormerSKU: standard},
			having(annual),
			"!Switches acme.example from Business Standard to Business Plus, an upgrade, and starts an annual term of 8 seats, binding for a year",
		},
		{Goal{SKU: standard, FormerSKU: "99"}, having(flexible, named), "!Switches acme.example from New Thing to Business Standard"},
		{
			Goal{RenewalType: "CANCEL"},
			having(annual, renewing(autoMonthly)),
			"!Sets the renewal type of " + its + " to CANCEL, from AUTO_RENEW_MONTHLY_PAY: on 2027-01-21 it stops",
		},
		{
			Goal{RenewalType: reseller.RenewalToFlexible},
			having(annual),
			"!Sets the renewal type of " + its + " to SWITCH_TO_PAY_AS_YOU_GO, from CANCEL: on 2027-01-21 it becomes flexible",
		},
		{
			Goal{RenewalType: autoYearly},
			having(annual, renewing(autoMonthly)),
			"Sets the renewal type of " + its +
				" to AUTO_RENEW_YEARLY_PAY, from AUTO_RENEW_MONTHLY_PAY: on 2027-01-21 it renews all its seats for a year",
		},
	} {
		goal := test.goal
		goal.Customer, goal.SKU, goal.AllowCommitment = cmp.Or(goal.Customer, "acme.example"), cmp.Or(goal.SKU, standard), true
		plan := PlanFor(goal, test.observed, reconcile.Intent{Origin: reconcile.Create})
		if len(plan.Steps) == 0 {
			t.Fatalf("%s: the plan is %+v", test.want, plan)
		}
		last := plan.Steps[len(plan.Steps)-1]
		summary, serious := strings.CutPrefix(test.want, "!")
		if last.Summary != summary || last.Serious != serious || !strings.Contains(last.Explanation, goal.String()) {
			t.Errorf("got %q (serious: %t; %s), want %q", last.Summary, last.Serious, last.Explanation, test.want)
		}
	}
}

func TestBuyingAnUnknownSKUHasACaution(t *testing.T) {
	for sku, unknown := range map[string]bool{"2026": true, "Google-Voice": true, "101002002": true, plus: false, "1010330003": false} {
		for _, goal := range []Goal{{SKU: sku, FormerSKU: standard}, {SKU: sku, CreateIfMissing: true, Plan: catalog.Flexible, Seats: 8}} {
			caution := strings.Join(PlanFor(goal, having(catalog.Flexible), reconcile.Intent{Origin: reconcile.Create}).Steps[0].CautionTexts(),
				" ")
			if strings.Contains(caution, "does not know the SKU "+sku) != unknown {
				t.Errorf("%+v has the caution %q", goal, caution)
			}
		}
	}
}

func TestASuspensionIsCertainWhateverThePlanTurnsOutToBe(t *testing.T) {
	target := Target{
		Goal:   Goal{SKU: standard, Suspended: new(true), Seats: 8, AllowCommitment: true},
		Intent: reconcile.Intent{Origin: reconcile.Create, Unknown: []reconcile.Argument{ArgPlan}},
	}
	steps := reconcile.Foresee(target.Variants(new(having(catalog.Flexible)))).Steps
	if len(steps) != 1 || !strings.Contains(steps[0].Summary, "still billed if") {
		t.Errorf("the certain steps are %+v", steps)
	}
}
