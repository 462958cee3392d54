package subscription

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

const starter, standard, plus = "1010020027", "1010020028", "1010020025"

var today = time.Date(2026, 12, 21, 0, 0, 0, 0, time.UTC)

// describe writes a plan as its steps, with "!" on each that starts a term, and
// then "error:" or "warning:" for each obstacle.
func describe(plan Plan) string {
	var parts []string
	for _, step := range plan.Steps {
		name := []string{"buy", "activate", "switch", "plan", "start", "seats", "renewal", "suspend", "remove"}[step.Action.Call]
		if step.Action.Seats > 0 && step.Action.Call != StartPaidService {
			name += fmt.Sprint(step.Action.Seats)
		}
		parts = append(parts, name+strings.Repeat("!", int(step.Costs[tally.AnnualTerms])))
	}
	return strings.Join(append(parts, describeObstacles(plan.Obstacles)...), " ")
}

func describeObstacles(obstacles []reconcile.Obstacle) (parts []string) {
	for _, obstacle := range obstacles {
		parts = append(parts, map[bool]string{true: "error:", false: "warning:"}[obstacle.Fatal]+string(obstacle.Argument))
	}
	return parts
}

// having is a customer with one subscription of 8 seats and 5 users.
func having(plan catalog.PlanName, changes ...func(*reseller.Subscription)) reseller.Account {
	held := reseller.Subscription{
		ID: "1", SKU: standard, Status: reseller.Active, Plan: plan, Seats: new(int64(8)),
		LicensedSeats: new(int64(5)), InTrial: new(plan == catalog.Trial),
	}
	if plan.Annual() {
		held.CommitmentEnd, held.RenewalType = today.AddDate(0, 1, 0), "CANCEL"
	}
	for _, change := range changes {
		change(&held)
	}
	return reseller.Account{Relation: reseller.Managed, Subscriptions: []reseller.Subscription{held}, ReadAt: today}
}

func suspendedFor(reasons ...string) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.Status, s.SuspensionReasons = reseller.Suspended, reasons }
}

func trialOver(s *reseller.Subscription) {
	s.Status, s.SuspensionReasons, s.InTrial = reseller.Suspended, []string{reseller.TrialEnded}, new(false)
}

func withSeats(seats int64) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.Seats = &seats }
}

func ofSKU(sku string) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.SKU = sku }
}

func endingIn(duration time.Duration) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.CommitmentEnd = today.Add(duration) }
}

func TestPlanFor(t *testing.T) {
	yes, no, annual := new(true), new(false), catalog.AnnualMonthlyPay
	ours, inTrial := suspendedFor(reseller.ByReseller), func(s *reseller.Subscription) { s.InTrial = yes }
	nothing, termOver, renew := reseller.Account{Relation: reseller.Managed}, suspendedFor(reseller.NotRenewed), "AUTO_RENEW_MONTHLY_PAY"
	for name, test := range map[string]struct {
		goal     Goal
		observed reseller.Account
		// asked is the plan on create, and drift the plan when nothing was edited.
		asked, drift string
	}{
		"adopt":                   {Goal{}, having(catalog.Flexible), "", ""},
		"suspend":                 {Goal{Suspended: yes}, having(catalog.Flexible), "suspend", "suspend"},
		"any suspension meets it": {Goal{Suspended: yes}, having(catalog.Flexible, suspendedFor("OTHER")), "", ""},
		"suspend a trial":         {Goal{Suspended: yes}, having(catalog.Flexible, inTrial), "error:suspended", "warning:suspended"},
		"suspend a free plan":     {Goal{Suspended: yes}, having(catalog.Free), "error:suspended", "warning:suspended"},
		"activate":                {Goal{Suspended: no}, having(annual, ours), "activate", "activate"},
		"stacked reasons": {
			Goal{Suspended: no},
			having(catalog.Flexible, suspendedFor("OTHER", reseller.ByReseller)),
			"activate warning:suspended", "activate warning:suspended",
		},
		"lapsed": {Goal{Suspended: no}, having(annual, ours, endingIn(0)), "error:suspended", "warning:suspended"},
		"lapsed, with consent": {
			Goal{Suspended: no, AllowCommitment: true},
			having(annual, ours, endingIn(0)), "activate!", "warning:suspended",
		},

		"lower a cap":         {Goal{Seats: 5}, having(catalog.Flexible), "seats5", "seats5"},
		"below the users":     {Goal{Seats: 4}, having(catalog.Flexible), "error:seats", "warning:seats"},
		"add annual seats":    {Goal{Seats: 9}, having(annual), "seats9", "warning:seats"},
		"reduce annual seats": {Goal{Seats: 7}, having(annual), "error:seats", "warning:seats"},
		"trial's cap":         {Goal{Seats: 11}, having(catalog.Trial), "error:seats", "warning:seats"},
		"seats, suspended":    {Goal{Seats: 9, Suspended: yes}, having(catalog.Flexible, ours), "error:seats", "warning:seats"},
		"seats on activation": {Goal{Seats: 9, Suspended: no}, having(catalog.Flexible, ours), "activate seats9", "activate seats9"},
		"seats, then suspend": {Goal{Seats: 9, Suspended: yes}, having(catalog.Flexible), "seats9 suspend", "seats9 suspend"},
		"renewal":             {Goal{RenewalType: "AUTO_RENEW_YEARLY_PAY"}, having(annual), "renewal", "warning:renewal_type"},
		"renewal, flexible":   {Goal{RenewalType: "CANCEL"}, having(catalog.Flexible), "error:renewal_type", "warning:renewal_type"},
		"to annual":           {Goal{Plan: annual, Seats: 8, AllowCommitment: true}, having(catalog.Flexible), "plan8!", "warning:plan"},
		"to annual, no leave": {Goal{Plan: annual, Seats: 8}, having(catalog.Flexible), "error:plan", "warning:plan"},
		"to annual, no seats": {Goal{Plan: annual, AllowCommitment: true}, having(catalog.Flexible), "error:plan", "warning:plan"},
		"annual to flexible":  {Goal{Plan: catalog.Flexible}, having(annual), "error:plan", "warning:plan"},
		"annual to annual": {
			Goal{Plan: catalog.AnnualYearlyPay, Seats: 8, AllowCommitment: true},
			having(annual), "error:plan", "warning:plan",
		},
		"back to a trial":      {Goal{Plan: catalog.Trial}, having(catalog.Flexible), "error:plan", "warning:plan"},
		"free to paid":         {Goal{Plan: catalog.Flexible}, having(catalog.Free), "error:plan", "warning:plan"},
		"a trial picks again":  {Goal{Plan: catalog.Flexible}, having(annual, inTrial), "plan8", "warning:plan"},
		"start without a plan": {Goal{StartPaidService: true}, having(catalog.Trial), "error:start_paid_service", "warning:start_paid_service"},
		"start":                {Goal{StartPaidService: true}, having(catalog.Flexible, inTrial), "start", "warning:start_paid_service"},
		"start annual": {
			Goal{StartPaidService: true},
			having(annual, inTrial),
			"error:start_paid_service", "warning:start_paid_service",
		},
		"already started": {Goal{StartPaidService: true}, having(catalog.Flexible), "", ""},
		"trial to flexible": {
			Goal{Plan: catalog.Flexible, StartPaidService: true, Seats: 30},
			having(catalog.Trial),
			"plan10 start seats30", "warning:plan warning:start_paid_service warning:seats",
		},

		"trial to annual, one term": {
			Goal{Plan: annual, StartPaidService: true, Seats: 25, AllowCommitment: true},
			having(catalog.Trial),
			"plan10 start! seats25", "warning:plan warning:start_paid_service warning:seats",
		},
		"past the SKU's cap": {
			Goal{Plan: annual, StartPaidService: true, Seats: 301, AllowCommitment: true},
			having(catalog.Trial),
			"plan10 start! error:seats", "warning:plan warning:start_paid_service warning:seats",
		},
		"at the SKU's cap":        {Goal{Seats: 300}, having(catalog.Flexible), "seats300", "seats300"},
		"a region with no cap":    {Goal{Seats: 500}, having(catalog.Flexible, withSeats(301)), "seats500", "seats500"},
		"an annual trial's cap":   {Goal{Seats: 25}, having(annual, inTrial), "error:seats", "warning:seats"},
		"a plan may lift the cap": {Goal{Plan: catalog.Flexible, Seats: 25}, having(catalog.Trial), "plan25", "warning:plan warning:seats"},

		"ended trial": {
			Goal{Plan: catalog.Flexible, StartPaidService: true, Suspended: no},
			having(catalog.Trial, trialOver),
			"plan8 start", "warning:plan warning:start_paid_service warning:suspended",
		},
		"ended trial, annual": {
			Goal{Plan: annual, Seats: 25, StartPaidService: true, AllowCommitment: true},
			having(catalog.Trial, trialOver), "plan10 start! seats25", "warning:plan warning:start_paid_service warning:seats",
		},
		"ended trial, no consent": {
			Goal{Plan: annual, Seats: 8, StartPaidService: true},
			having(catalog.Trial, trialOver),
			"error:plan", "warning:plan warning:start_paid_service",
		},
		"ended trial, plan alone": {
			Goal{Plan: catalog.Flexible, Suspended: yes},
			having(catalog.Trial, trialOver), "plan8 suspend", "warning:plan",
		},
		"ended trial, no plan": {
			Goal{StartPaidService: true},
			having(catalog.Flexible, trialOver),
			"error:start_paid_service", "warning:start_paid_service",
		},
		"ended trial, adopted": {Goal{Plan: catalog.Flexible}, having(catalog.Flexible, trialOver), "", ""},
		"ended trial, same plan": {
			Goal{Plan: catalog.Flexible, StartPaidService: true},
			having(catalog.Flexible, trialOver),
			"plan8 start", "warning:plan warning:start_paid_service",
		},
		"ended trial, to start": {
			Goal{Plan: catalog.Flexible, StartPaidService: true},
			having(catalog.Flexible, trialOver, inTrial), "start", "warning:start_paid_service",
		},
		"ended trial, not started": {
			Goal{Plan: catalog.Flexible},
			having(catalog.Flexible, trialOver, inTrial), "warning:plan", "warning:plan",
		},
		"ended trial, and more": {
			Goal{Plan: catalog.Flexible},
			having(catalog.Trial, trialOver, suspendedFor(reseller.TrialEnded, "OTHER")), "error:plan", "warning:plan",
		},

		"renew an ended term": {Goal{RenewalType: renew}, having(annual, termOver), "error:renewal_type", "warning:renewal_type"},
		"renew, with consent": {
			Goal{RenewalType: renew, AllowCommitment: true, Suspended: no},
			having(annual, termOver), "renewal!", "warning:renewal_type warning:suspended",
		},
		"renew, then add seats": {
			Goal{RenewalType: "RENEW_CURRENT_USERS_MONTHLY_PAY", Seats: 8, AllowCommitment: true},
			having(annual, termOver), "renewal! seats8", "warning:renewal_type",
		},
		"renew on another plan": {
			Goal{RenewalType: "AUTO_RENEW_YEARLY_PAY", Plan: annual, AllowCommitment: true},
			having(annual, termOver), "error:renewal_type", "warning:renewal_type",
		},
		"renewal only stored": {
			Goal{RenewalType: renew},
			having(annual, termOver, func(s *reseller.Subscription) { s.RenewalType = renew }),
			"warning:renewal_type", "warning:renewal_type",
		},
		"has become flexible": {Goal{RenewalType: reseller.RenewalToFlexible}, having(catalog.Flexible), "", ""},

		"missing":          {Goal{}, nothing, "error:sku_id", "warning:sku_id"},
		"unknown customer": {Goal{}, reseller.Account{Relation: reseller.Unknown}, "error:customer", "warning:sku_id"},
		"order": {
			Goal{CreateIfMissing: true, Plan: catalog.Flexible, Seats: 3, Suspended: yes},
			nothing, "buy3 suspend", "warning:sku_id",
		},
		"order annual": {
			Goal{CreateIfMissing: true, Plan: annual, Seats: 3, AllowCommitment: true, RenewalType: "CANCEL"},
			nothing, "buy3!", "warning:sku_id",
		},
		"order a big trial": {Goal{CreateIfMissing: true, Plan: catalog.Trial, Seats: 11}, nothing, "error:seats", "warning:sku_id"},
		"order, new domain": {
			Goal{CreateIfMissing: true, Plan: catalog.Trial, Seats: 3},
			reseller.Account{Relation: reseller.Unknown},
			"buy3 warning:customer", "warning:sku_id",
		},
		"order, not ours": {
			Goal{CreateIfMissing: true, Plan: catalog.Trial, Seats: 3},
			reseller.Account{Relation: reseller.Foreign},
			"error:customer", "warning:sku_id",
		},
		"cancel an edition":  {Goal{Removal: reseller.Cancel}, having(catalog.Flexible), "error:deletion_policy", "warning:deletion_policy"},
		"removal is for end": {Goal{Removal: reseller.TransferToDirect}, having(catalog.Flexible), "", ""},
	} {
		test.goal.Customer, test.goal.SKU = "acme.example", standard
		for origin, want := range map[reconcile.Origin]string{reconcile.Create: test.asked, reconcile.Update: test.drift} {
			if got := describe(PlanFor(test.goal, test.observed, reconcile.Intent{Origin: origin})); got != want {
				t.Errorf("%s, origin %d: got %q, want %q", name, origin, got, want)
			}
		}
	}
}

func TestPlanForEdits(t *testing.T) {
	annual, ours := catalog.AnnualMonthlyPay, suspendedFor(reseller.ByReseller)
	switchTo := func(sku string, goal Goal) Goal {
		goal.SKU, goal.FormerSKU = sku, standard
		return goal
	}
	for name, test := range map[string]struct {
		goal     Goal
		observed reseller.Account
		edited   reconcile.Argument
		want     string
	}{
		"switch down, flexible": {switchTo(starter, Goal{Seats: 6}), having(catalog.Flexible), ArgSKU, "switch6"},
		"switch down, annual":   {switchTo(starter, Goal{AllowCommitment: true}), having(annual), ArgSKU, "error:sku_id"},
		"switch up, annual":     {switchTo(plus, Goal{AllowCommitment: true}), having(annual), ArgSKU, "switch8!"},
		"switch, seats drifted": {switchTo(plus, Goal{AllowCommitment: true, Seats: 9}), having(annual), ArgSKU, "switch8! warning:seats"},
		"switch, suspended":     {switchTo(plus, Goal{}), having(catalog.Flexible, ours), ArgSKU, "error:sku_id"},
		"activate, then switch": {switchTo(plus, Goal{Suspended: new(false)}), having(catalog.Flexible, ours), ArgSKU, "activate switch8"},
		"switch to an add-on":   {switchTo("Google-Vault", Goal{}), having(catalog.Flexible), ArgSKU, "error:sku_id"},
		"consent is the edit": {
			Goal{SKU: standard, Plan: annual, Seats: 8, AllowCommitment: true},
			having(catalog.Flexible), ArgAllowCommitment, "plan8!",
		},
		"an unrelated edit": {
			Goal{SKU: standard, Plan: annual, Seats: 9, AllowCommitment: true},
			having(catalog.Flexible), ArgSeats, "seats9 warning:plan",
		},
		"blocked by old seats": {
			Goal{SKU: standard, Plan: annual, Seats: 4, AllowCommitment: true},
			having(catalog.Flexible), ArgPlan, "error:plan",
		},
		"stale seats for a term": {
			Goal{SKU: standard, Plan: annual, Seats: 9, AllowCommitment: true},
			having(catalog.Flexible), ArgPlan, "error:plan",
		},
		"an edit while gone": {Goal{SKU: plus, Seats: 9}, having(catalog.Flexible), ArgSeats, "error:seats"},
		"leave to order, later": {
			Goal{SKU: plus, Plan: catalog.Flexible, Seats: 9, CreateIfMissing: true},
			having(catalog.Flexible), ArgCreateIfMissing, "warning:sku_id",
		},
	} {
		intent := reconcile.Intent{Edited: []reconcile.Argument{test.edited}}
		if got := describe(PlanFor(test.goal, test.observed, intent)); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestAnActivationMustNotRaceTheRenewalDate(t *testing.T) {
	goal, observed := Goal{SKU: standard, Suspended: new(false)},
		having(catalog.AnnualYearlyPay, suspendedFor(reseller.ByReseller), endingIn(30*time.Second))
	if got := describe(PlanFor(goal, observed, reconcile.Intent{Origin: reconcile.Create, Applying: true})); got != "error:suspended" {
		t.Errorf("got %q", got)
	}
}
