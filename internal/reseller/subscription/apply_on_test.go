package subscription

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

func TestParseApplyOn(t *testing.T) {
	for text, want := range map[string]string{
		"": "", " Renewal\u00a0": "renewal", "2027-02-01": "2027-02-01", "2027/2/1": "2027-02-01",
		"2027-02-01T01:00:00+01:00": "2027-02-01", "2027-02-01 09:30 +0100": "2027-02-01T08:30:00Z",
	} {
		if got, err := CleanApplyOn(text); got != want || err != nil {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"03/04/2027": "the day comes first in some countries", "3.4.27": "ambiguous", "46419": "is not a date", "renew": `or "renewal"`,
		"2027-02-30": "does not exist", "2027-02-01 09:00": "no time zone", "1801440000000": "is not a date",
	} {
		if _, err := ParseApplyOn(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// describeWaiting adds the waiting arguments to what describe gives, with a * for each write that is to come.
func describeWaiting(plan Plan) string {
	text := describe(plan)
	if waiting := plan.Waiting; waiting != nil && !plan.Blocked() {
		text += fmt.Sprintf(" waits%v%s", waiting.Arguments, strings.Repeat("*", len(waiting.Summaries)))
		if waiting.Creates {
			text += " creates"
		}
	}
	if !plan.InSync() && !plan.Blocked() {
		text += " unmet"
	}
	return strings.TrimSpace(text)
}

func edited(arguments ...reconcile.Argument) reconcile.Intent {
	return reconcile.Intent{Edited: arguments}
}

func licensed(users int64) func(*reseller.Subscription) {
	return func(s *reseller.Subscription) { s.LicensedSeats = &users }
}

func TestEditsWaitForADate(t *testing.T) {
	annual, flexible, yes := having(catalog.AnnualMonthlyPay, renewing(autoMonthly)), having(catalog.Flexible), new(true)
	ending := having(catalog.AnnualMonthlyPay, renewing(reseller.RenewalToFlexible), endingIn(time.Hour))
	date, create := today.AddDate(0, 0, 10), reconcile.Intent{Origin: reconcile.Create}
	twoSKUs := having(catalog.Flexible, suspendedFor(reseller.ByReseller))
	twoSKUs.Subscriptions = append(twoSKUs.Subscriptions, having(catalog.Flexible, ofSKU(vault)).Subscriptions...)
	accepted := edited(ArgSeats)
	accepted.Waited = &reconcile.Waiting{Arguments: accepted.Edited, Until: date}
	for name, test := range map[string]struct {
		goal   Goal
		held   reseller.Account
		intent reconcile.Intent
		// before is the plan of today, and after is the plan on the date.
		before, after string
	}{
		"a suspension":   {Goal{Suspended: yes}, flexible, edited(ArgSuspended), "waits[suspended]*", "suspend"},
		"annual seats":   {Goal{Seats: 9}, annual, edited(ArgSeats), "waits[seats]*", "seats9"},
		"drift goes on":  {Goal{Seats: 9, Suspended: yes}, flexible, edited(ArgSuspended), "seats9 waits[suspended]*", "seats9 suspend"},
		"no edit":        {Goal{Seats: 9}, flexible, edited(ArgApplyOn), "seats9", "seats9"},
		"met for now":    {Goal{Seats: 8}, flexible, edited(ArgSeats), "waits[seats]", ""},
		"a mistake":      {Goal{Seats: 7}, annual, edited(ArgSeats), "error:seats", "error:seats"},
		"once accepted":  {Goal{Seats: 7}, annual, accepted, "warning:seats waits[seats]", "error:seats"},
		"after the term": {Goal{Seats: 7}, ending, edited(ArgSeats), "waits[seats]*", "seats7"},
		"users can go":   {Goal{Seats: 4}, flexible, edited(ArgSeats), "warning:seats waits[seats]*", "error:seats"},
		"a switch":       {Goal{SKU: plus, FormerSKU: standard}, flexible, edited(ArgSKU), "waits[sku_id]*", "switch8"},
		"an adoption":    {Goal{Seats: 9}, annual, create, "waits[seats]*", "seats9"},
		"a reference":    {Goal{DealCode: "X"}, flexible, edited(ArgDealCode), "warning:deal_code", "warning:deal_code"},
		"no allow_commitment": {
			Goal{Plan: catalog.AnnualYearlyPay, Seats: 8}, flexible, edited(ArgPlan), "error:plan", "error:plan",
		},
		"allow_commitment alone": {
			Goal{Plan: catalog.AnnualYearlyPay, Seats: 8, AllowCommitment: true},
			flexible, edited(ArgAllowCommitment), "warning:plan waits[allow_commitment]* unmet", "plan8!",
		},
		"a SKU that they hold": {
			Goal{SKU: vault, FormerSKU: standard, Suspended: yes}, twoSKUs, edited(ArgSKU), "waits[sku_id]*", "suspend",
		},
		"it has gone": {
			Goal{Seats: 9},
			reseller.Account{Relation: reseller.Managed},
			accepted,
			"warning:sku_id waits[seats] unmet", "warning:sku_id waits[seats] unmet",
		},
		"a purchase": {
			Goal{SKU: vault, CreateIfMissing: true, Plan: catalog.Flexible, Seats: 3},
			flexible, create, "waits[sku_id plan seats]* creates", "buy3",
		},
	} {
		goal := test.goal
		if goal.ApplyOn.Date = date; goal.SKU == "" {
			goal.SKU = standard
		}
		if got := describeWaiting(PlanFor(goal, test.held, test.intent)); got != test.before {
			t.Errorf("%s, today: got %q, want %q", name, got, test.before)
		}
		due := asOf(test.held, date)
		if got := describeWaiting(PlanFor(goal, due, test.intent)); got != test.after {
			t.Errorf("%s, on the date: got %q, want %q", name, got, test.after)
		}
		goal.PlannedAt = date.Add(-time.Second)
		if got := describeWaiting(PlanFor(goal, due, test.intent)); got != test.before {
			t.Errorf("%s, in a plan that was saved before the date: got %q, want %q", name, got, test.before)
		}
	}
}

func TestEditsWaitForTheRenewal(t *testing.T) {
	const monthly, toFlexible = catalog.AnnualMonthlyPay, reseller.RenewalToFlexible
	end, year := today.AddDate(0, 1, 0), 365*24*time.Hour
	with := func(change func(*Goal)) Goal {
		goal := Goal{SKU: standard, Plan: monthly, Seats: 6, RenewalType: autoMonthly, AllowCommitment: true, ApplyOn: ApplyOn{Renewal: true}}
		change(&goal)
		return goal
	}
	usual, same := with(func(*Goal) {}), with(func(g *Goal) { g.Seats = 8 })
	waited := func(arguments ...reconcile.Argument) reconcile.Intent {
		return reconcile.Intent{Edited: arguments, Waited: &reconcile.Waiting{Arguments: arguments, Until: end, ForRenewal: true}}
	}
	at := func(now time.Time, held reseller.Account) reseller.Account {
		held.ReadAt = now
		return held
	}
	renews, lapsing := having(monthly, renewing(autoMonthly)), having(monthly, renewing(toFlexible))
	lapsed := at(end, having(catalog.Flexible))
	started := at(end, having(monthly, renewing(usersMonthly), withSeats(6), endingIn(2*year)))
	enterprise := at(end, having(catalog.Flexible, ofSKU("1010020026"), withSeats(400)))
	noDates := func(s *reseller.Subscription) { s.CommitmentEnd = time.Time{} }
	downgrade := with(func(g *Goal) { g.SKU, g.FormerSKU = starter, standard })
	for name, test := range map[string]struct {
		goal   Goal
		held   reseller.Account
		intent reconcile.Intent
		want   string
	}{
		"the first move":       {usual, renews, edited(ArgSeats, ArgApplyOn), "renewal waits[seats]**"},
		"it is made already":   {usual, lapsing, edited(ArgSeats), "waits[seats]**"},
		"by apply_on alone":    {usual, renews, edited(ArgApplyOn), "renewal warning:seats waits[apply_on]** unmet"},
		"a downgrade":          {downgrade, renews, edited(ArgSKU), "renewal warning:seats waits[sku_id]* unmet"},
		"no allow_commitment":  {with(func(g *Goal) { g.AllowCommitment = false }), renews, edited(ArgSeats), "error:plan"},
		"no plan":              {with(func(g *Goal) { g.Plan = "" }), renews, edited(ArgSeats), "error:apply_on"},
		"no term":              {usual, having(catalog.Flexible), edited(ArgSeats), "error:apply_on"},
		"too many seats":       {with(func(g *Goal) { g.Seats = 301 }), renews, edited(ArgSeats), "error:seats"},
		"too many users today": {with(func(g *Goal) { g.Seats = 4 }), renews, edited(ArgSeats), "renewal warning:seats waits[seats]**"},
		"Google does the same": {same, renews, edited(ArgApplyOn), ""},
		"a suspension is urgent": {
			with(func(g *Goal) { g.Suspended = new(true) }), lapsing, waited(ArgSeats, ArgSuspended), "suspend warning:apply_on waits[seats]**",
		},

		"it waits":             {usual, lapsing, waited(ArgSeats), "waits[seats]**"},
		"Google is slow":       {usual, at(end.Add(time.Hour), lapsing), waited(ArgSeats), "waits[seats]**"},
		"the second move":      {usual, lapsed, waited(ArgSeats), "plan6! renewal"},
		"with its switch":      {downgrade, lapsed, waited(ArgSKU), "switch6!"},
		"a saved plan":         {with(func(g *Goal) { g.PlannedAt = today }), lapsed, waited(ArgSeats), "waits[seats]**"},
		"too many users":       {usual, at(end, having(catalog.Flexible, licensed(7))), waited(ArgSeats), "warning:seats waits[seats]**"},
		"the term has started": {usual, started, waited(ArgSeats), "renewal"},
		"with the other default": {
			usual, at(end, having(monthly, renewing(toFlexible), withSeats(6), endingIn(2*year))), waited(ArgSeats), "renewal",
		},
		"Google made it Enterprise": {usual, enterprise, waited(ArgSeats), "warning:sku_id waits[seats] unmet"},
		"Enterprise was declared": {
			with(func(g *Goal) { g.SKU, g.FormerSKU = "1010020026", standard }), enterprise, waited(ArgSKU), "plan6! renewal",
		},
		"it failed half-way": {usual, started, waited(), "renewal"},

		"old values after the term": {same, lapsed, waited(), "plan8! renewal"},
		"apply_on is removed":       {with(func(g *Goal) { g.ApplyOn = ApplyOn{} }), lapsed, waited(ArgSeats), "plan6! renewal"},
		"and its term has started":  {with(func(g *Goal) { g.ApplyOn = ApplyOn{} }), started, waited(ArgSeats), "renewal"},
		"called off after the term": {
			with(func(g *Goal) { g.Seats, g.ApplyOn = 8, ApplyOn{} }), lapsed, waited(ArgApplyOn, ArgAllowCommitment),
			"warning:plan warning:renewal_type unmet",
		},
		"it becomes a date": {
			with(func(g *Goal) { g.ApplyOn = ApplyOn{Date: end.Add(time.Hour)} }), lapsing, waited(ArgSeats), "error:apply_on",
		},
		"a plan that Google was slow for": {
			usual.PlannedFrom(at(end.Add(time.Hour), lapsing)), at(end.Add(2*time.Hour), lapsed), waited(ArgSeats), "waits[seats]**",
		},
		"access is off": {same, reseller.Account{Relation: reseller.Foreign}, waited(ArgApplyOn), "warning:sku_id waits[apply_on] unmet"},
		"new, with the same terms": {
			with(func(g *Goal) { g.Seats, g.RenewalType = 8, "" }), lapsing, reconcile.Intent{Origin: reconcile.Create}, "warning:apply_on",
		},

		"a colleague's type": {usual, having(monthly), waited(ArgSeats), "warning:apply_on waits[seats] unmet"},
		"it renewed anyway": {
			usual, having(monthly, renewing(toFlexible), endingIn(2*year)), waited(ArgSeats), "warning:apply_on waits[seats] unmet",
		},
		"flexible a year late": {usual, at(end.Add(year), lapsed), waited(ArgSeats), "warning:apply_on waits[seats] unmet"},
		"called off":           {same, lapsing, waited(), "renewal"},
		"off, type unmanaged":  {with(func(g *Goal) { g.Seats, g.RenewalType = 8, "" }), lapsing, waited(), "warning:renewal_type"},
		"off, colleague's":     {same, having(monthly), waited(), "warning:renewal_type unmet"},

		"left in place":      {usual, renews, edited(), "warning:seats unmet"},
		"left, and flexible": {same, lapsed, edited(), "warning:plan warning:renewal_type unmet"},
		"following Google":   {same, renews, edited(ArgSeats), ""},
		"adopted again":      {same, renews, reconcile.Intent{Origin: reconcile.Create}, ""},
		"no dates, no change": {
			with(func(g *Goal) { g.Seats, g.RenewalType = 8, "CANCEL" }), having(monthly, renewing(autoMonthly), noDates),
			edited(ArgRenewalType), "error:apply_on",
		},
		"nothing is bought": {
			with(func(g *Goal) { g.SKU, g.CreateIfMissing = plus, true }), renews, reconcile.Intent{Origin: reconcile.Create}, "error:sku_id",
		},
	} {
		plan := PlanFor(test.goal, test.held, test.intent)
		if got := describeWaiting(plan); got != test.want {
			t.Errorf("%s: got %q, want %q: %v", name, got, test.want, plan.Obstacles)
		}
		for _, step := range plan.Steps {
			if step.Drift {
				t.Errorf("%s: this counts as a repair of drift: %s", name, step.Summary)
			}
		}
	}
}

func TestAnUnknownApplyOnMayBeADateAfterTheTerm(t *testing.T) {
	target := Target{
		Goal:   Goal{SKU: standard, Plan: catalog.AnnualMonthlyPay, Seats: 6, AllowCommitment: true},
		Intent: reconcile.Intent{Edited: []reconcile.Argument{ArgSeats, ArgApplyOn}, Unknown: []reconcile.Argument{ArgApplyOn}},
	}
	forecast := reconcile.Foresee(target.Variants(new(having(catalog.AnnualMonthlyPay, renewing(usersMonthly)))))
	if len(forecast.Steps) != 0 || len(forecast.Possible) != 1 {
		t.Errorf("certain: %+v, possible: %+v", forecast.Steps, forecast.Possible)
	}
}

func TestAChangeOfRenewalIsForOneTermOnly(t *testing.T) {
	for _, goal := range []Goal{
		{SKU: standard, RenewalType: reseller.RenewalCancel},
		{SKU: standard, Plan: catalog.AnnualMonthlyPay, Seats: 6, AllowCommitment: true, ApplyOn: ApplyOn{Renewal: true}},
	} {
		planned := having(catalog.AnnualMonthlyPay, renewing(autoMonthly))
		assumes := func(held reseller.Account) string {
			return PlanFor(goal, held, edited(ArgSeats, ArgRenewalType)).Steps[0].Assumes
		}
		if assumes(planned) == assumes(asOf(planned, today.AddDate(0, 2, 0))) {
			t.Errorf("%+v could be sent after the term has renewed", goal)
		}
	}
}

func TestATermThatAllowCommitmentAsksForIsNoRepairOfDrift(t *testing.T) {
	for _, goal := range []Goal{{SKU: standard}, {SKU: plus, FormerSKU: standard}} {
		goal.Plan, goal.Seats, goal.AllowCommitment = catalog.AnnualMonthlyPay, 6, true
		step := PlanFor(goal, having(catalog.Flexible), edited(ArgSKU, ArgSeats, ArgAllowCommitment)).Steps[0]
		if step.Drift || strings.Contains(step.Summary, "undoes") {
			t.Errorf("got %+v", step)
		}
	}
}
