package subscription

import (
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// waitsForDate reports whether apply_on names a date that has not come yet by Google's clock.
func (g Goal) waitsForDate(readAt time.Time) bool {
	if !g.PlannedAt.IsZero() {
		readAt = g.PlannedAt
	}
	return g.ApplyOn.Date.After(readAt)
}

// planForDate holds every edit back, and checks it against the subscription as it should be on
// the date. Drift in the arguments that were not edited is repaired meanwhile, as it always is.
func planForDate(goal Goal, observed reseller.Account, intent reconcile.Intent) Plan {
	if waitedForRenewal(intent) {
		p := newPlanner(goal, observed, intent)
		p.ask(ArgApplyOn)
		p.Block(ArgApplyOn, "cannot wait for a date while it waits for its renewal",
			`Keep apply_on = "renewal". Or call that change off first: put the old values back, remove apply_on, and apply.`)
		return p.Plan
	}
	waiting := &reconcile.Waiting{Arguments: editsOf(goal, observed, intent), Until: goal.ApplyOn.Date}
	if len(waiting.Arguments) == 0 {
		return planNow(goal, observed, intent)
	}
	waiting.Creates = intent.Origin == reconcile.Create && len(observed.Of(goal.SKU)) == 0

	var plan Plan
	if !waiting.Creates {
		plan = planNow(goal.without(waiting.Arguments), observed, withoutEdits(intent, waiting.Arguments))
	}
	check := earlyCheck{
		goal: goal, intent: intent, isNew: isNewlyWaiting(waiting, intent.Waited),
		advice: "This concerns an edit that waits until " + goal.ApplyOn.String() + ".",
	}
	waiting.Summaries = check.run(&plan, asOf(observed, waiting.Until))
	plan.Waiting = waiting
	return plan
}

// isDueButMissing reports whether edits that waited have come due, and their subscription has gone meanwhile.
func isDueButMissing(goal Goal, observed reseller.Account, intent reconcile.Intent) bool {
	due := &reconcile.Waiting{Arguments: editsOf(goal, observed, intent), Until: goal.ApplyOn.Date}
	return intent.Origin == reconcile.Update && len(due.Arguments) > 0 && !isNewlyWaiting(due, intent.Waited) &&
		len(matchesOf(goal, observed, intent)) != 1
}

// editsOf lists the arguments that the user newly asks for, and that a write could follow from.
func editsOf(goal Goal, observed reseller.Account, intent reconcile.Intent) (edits []reconcile.Argument) {
	candidates := goal.arguments()
	if goal.AllowCommitment {
		candidates = append(candidates, ArgAllowCommitment)
	}
	// A new resource adopts a SKU that the customer holds at once. An edit of the SKU waits even
	// then, since it would aim the other arguments at another subscription.
	movesToSKU := len(observed.Of(goal.SKU)) == 0 || intent.Origin == reconcile.Update && goal.FormerSKU != ""
	for _, argument := range candidates {
		if intent.Asks(argument) && (argument != ArgSKU || movesToSKU) {
			edits = append(edits, argument)
		}
	}
	if len(edits) == 0 {
		return nil
	}
	// The references are sent with the other edits, so they wait with them.
	for _, reference := range goal.references() {
		if intent.Asks(reference.argument) {
			edits = append(edits, reference.argument)
		}
	}
	return edits
}

// without gives the goal with those arguments left unmanaged.
func (g Goal) without(arguments []reconcile.Argument) Goal {
	for _, argument := range arguments {
		switch argument {
		case ArgSKU:
			if g.FormerSKU != "" {
				g.SKU, g.FormerSKU = g.FormerSKU, ""
			}
		case ArgSuspended:
			g.Suspended = nil
		case ArgSeats:
			g.Seats = 0
		case ArgPlan:
			g.Plan = ""
		case ArgRenewalType:
			g.RenewalType = ""
		case ArgStartPaidService:
			g.StartPaidService = false
		case ArgAllowCommitment:
			g.AllowCommitment = false
		case ArgPurchaseOrderID:
			g.PurchaseOrderID = ""
		case ArgDealCode:
			g.DealCode = ""
		}
	}
	return g
}

// withoutEdits gives the intent of an update that does not ask for those arguments.
func withoutEdits(intent reconcile.Intent, arguments []reconcile.Argument) reconcile.Intent {
	isHeldBack := func(argument reconcile.Argument) bool { return slices.Contains(arguments, argument) }
	intent.Origin, intent.Edited = reconcile.Update, slices.DeleteFunc(slices.Clone(intent.Edited), isHeldBack)
	return intent
}

// isNewlyWaiting is false if an earlier apply has accepted the same arguments for the same time.
func isNewlyWaiting(waiting, waited *reconcile.Waiting) bool {
	if waited == nil || waited.ForRenewal != waiting.ForRenewal || !waited.Until.Equal(waiting.Until) {
		return true
	}
	return slices.ContainsFunc(waiting.Arguments, func(a reconcile.Argument) bool { return !slices.Contains(waited.Arguments, a) })
}

// asOf gives the subscriptions as they should be on a later date, when some terms have ended.
func asOf(observed reseller.Account, date time.Time) reseller.Account {
	observed.ReadAt, observed.SuspendedAt, observed.Subscriptions = date, time.Time{}, slices.Clone(observed.Subscriptions)
	for i := range observed.Subscriptions {
		s := &observed.Subscriptions[i]
		for s.Plan.Annual() && !s.IsSuspended() && !s.CommitmentEnd.IsZero() && !s.CommitmentEnd.After(date) {
			*s = afterTerm(*s)
		}
	}
	return observed
}

// afterTerm is the subscription as the end of its term leaves it.
func afterTerm(s reseller.Subscription) reseller.Subscription {
	switch s.RenewalType {
	case reseller.RenewalCancel:
		s.Status, s.SuspensionReasons = reseller.Suspended, []string{reseller.NotRenewed}
	case reseller.RenewalToFlexible:
		s.Plan, s.RenewalType, s.CommitmentEnd = catalog.Flexible, "", time.Time{}
	default:
		s = renewed(s, s.RenewalType)
		s.CommitmentEnd = s.CommitmentEnd.AddDate(1, 0, 0)
	}
	return s
}
