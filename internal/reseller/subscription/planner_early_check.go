package subscription

import (
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// earlyCheck plans edits that are still waiting, so that a mistake in them shows today.
type earlyCheck struct {
	goal   Goal
	intent reconcile.Intent
	// isNew is true until an apply has accepted the edits. After that a problem is only a
	// warning, so that it does not fail the plans of everything else for weeks.
	isNew bool
	// advice opens the remedy of each obstacle, and says that the edit waits.
	advice string
}

// run adds to the plan what would stand in the way of the edits, and returns the sentences of
// the writes that they would take. A problem that may pass by itself is never an error.
func (c earlyCheck) run(plan *Plan, expected reseller.Account) (summaries []string) {
	c.intent.Applying = false
	later := planNow(c.goal, expected, c.intent)
	atBest := later
	if later.Blocked() {
		atBest = planNow(c.goal, c.atBest(expected), c.intent)
	}
	if atBest.Blocked() {
		later = atBest
	}
	for _, obstacle := range later.Obstacles {
		isKnown := slices.ContainsFunc(plan.Obstacles, func(known reconcile.Obstacle) bool {
			return known.Argument == obstacle.Argument || known.Summary == obstacle.Summary
		})
		obstacle.Fatal, obstacle.Unmet = obstacle.Fatal && c.isNew && atBest.Blocked(), false
		obstacle.Remedy = sentences(c.advice, obstacle.Remedy)
		if obstacle.Fatal || !isKnown && c.intent.Asks(obstacle.Argument) {
			plan.Obstacles = append(plan.Obstacles, obstacle)
		}
	}
	for _, s := range reconcile.Merge(atBest.Steps) {
		if !slices.ContainsFunc(plan.Steps, func(now step) bool { return now.Key == s.Key }) {
			summaries = append(summaries, s.Summary)
		}
	}
	return summaries
}

// atBest takes away what the customer can mend in the meantime: they can remove users and
// accept Google's terms, and a trial that has a paid plan ends by itself.
func (c earlyCheck) atBest(observed reseller.Account) reseller.Account {
	observed.Subscriptions = slices.Clone(observed.Subscriptions)
	for i := range observed.Subscriptions {
		s := &observed.Subscriptions[i]
		s.LicensedSeats = new(min(s.LicensedCount(), c.goal.Seats))
		s.Lift(reseller.AwaitingTerms)
		if s.Plan != catalog.Trial && !s.IsSuspended() && !c.goal.StartPaidService && (c.goal.Plan == "" || c.goal.Plan == s.Plan) {
			s.InTrial = new(false)
		}
	}
	return observed
}
