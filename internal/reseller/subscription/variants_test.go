package subscription

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

func oneOf[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

func randomRead(random *rand.Rand) reseller.Account {
	plan := oneOf(random, catalog.PlanNames...)
	observed := having(plan, withSeats(oneOf[int64](random, 1, 8, 10, 25, 300, 400)),
		endingIn(oneOf(random, -time.Hour, time.Hour)), func(s *reseller.Subscription) {
			s.SKU, s.LicensedSeats = oneOf(random, standard, standard, starter), new(oneOf[int64](random, 0, 1, 5))
			s.InTrial = new(plan != catalog.Free && oneOf(random, plan == catalog.Trial, plan == catalog.Trial, true))
		})
	// Only a paid subscription can be suspended by the reseller, and only an annual one can fail to renew.
	held, reasons := &observed.Subscriptions[0], []string{reseller.TrialEnded}
	if !held.IsInTrial() {
		reasons = append(reasons, reseller.ByReseller)
	}
	if !held.IsInTrial() && plan.Annual() {
		reasons = append(reasons, reseller.NotRenewed)
	}
	if random.IntN(2) == 0 {
		suspendedFor(oneOf(random, reasons...))(held)
	}
	return observed
}

func randomGoal(random *rand.Rand) Goal {
	goal := Goal{
		SKU: standard, FormerSKU: oneOf(random, "", starter), Suspended: oneOf(random, nil, new(true), new(false)),
		Plan:  oneOf(random, append(catalog.PlanNames[:3:3], "", "")...),
		Seats: oneOf[int64](random, 0, 0, 1, 8, 10, 11, 25, 300, 301), StartPaidService: oneOf(random, true, false),
		CreateIfMissing: oneOf(random, true, false), AllowCommitment: true,
	}
	if goal.Plan != catalog.Flexible {
		goal.RenewalType = oneOf(random, "", oneOf(random, reseller.RenewalTypes...))
	}
	return goal
}

// hide makes some arguments unknown, which a goal holds as unset.
func hide(random *rand.Rand, goal Goal) (Goal, []reconcile.Argument) {
	var unknown []reconcile.Argument
	for _, argument := range []struct {
		name  reconcile.Argument
		unset func()
	}{
		{ArgSwitchFrom, func() { goal.FormerSKU = "" }},
		{ArgSuspended, func() { goal.Suspended = nil }},
		{ArgPlan, func() { goal.Plan = "" }},
		{ArgSeats, func() { goal.Seats = 0 }},
		{ArgRenewalType, func() { goal.RenewalType = "" }},
		{ArgStartPaidService, func() { goal.StartPaidService = false }},
		{ArgCreateIfMissing, func() { goal.CreateIfMissing = false }},
		{ArgAllowCommitment, func() { goal.AllowCommitment = false }},
	} {
		if random.IntN(5) == 0 {
			argument.unset()
			unknown = append(unknown, argument.name)
		}
	}
	return goal, unknown
}

func TestVariantsForeseeEveryStep(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	for range 1000 {
		goal, observed, intent := randomGoal(random), randomRead(random), reconcile.Intent{Origin: reconcile.Create}
		actual := PlanFor(goal, observed, intent)
		if actual.Blocked() || len(actual.Steps) == 0 {
			continue
		}
		target := Target{Intent: intent}
		target.Goal, target.Intent.Unknown = hide(random, goal)
		for _, read := range []*reseller.Account{&observed, nil} {
			foreseen := reconcile.Foresee(target.Variants(read)).All()
			for _, taken := range actual.Steps {
				seen[taken.Kind.Does] = true
				if !slices.ContainsFunc(foreseen, func(s step) bool {
					return s.SameKind(taken) && s.Costs[tally.AnnualTerms] >= taken.Costs[tally.AnnualTerms]
				}) {
					t.Fatalf("%q is not foreseen with %v unknown, and a read: %t\n%+v\n%s", taken.Summary,
						target.Intent.Unknown, read != nil, goal, describe(actual))
				}
			}
		}
	}
	if len(seen) != 10 {
		t.Errorf("the cases reach only %v", seen)
	}
}

func BenchmarkVariantsWithNothingKnown(b *testing.B) {
	target := Target{Goal: Goal{SKU: standard}, Intent: reconcile.Intent{Origin: reconcile.Create, Unknown: []reconcile.Argument{
		ArgSwitchFrom, ArgSuspended, ArgPlan, ArgSeats, ArgRenewalType, ArgStartPaidService, ArgCreateIfMissing, ArgAllowCommitment,
	}}}
	for b.Loop() {
		reconcile.Foresee(target.Variants(nil))
	}
}
