package subscription

import (
	"fmt"
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

type step = reconcile.Step[Action]

type planner struct {
	reconcile.Draft[Action]
	goal     Goal
	observed reseller.Account
	// current is the subscription as the steps so far will leave it. Each rule
	// judges that, so that no later call is refused half-way through an apply.
	current reseller.Subscription
	// hasNoMaximum is true if it was read with more seats than its SKU is documented to
	// allow, which proves that the maximum does not apply to this customer.
	hasNoMaximum bool
	// newTerm is true if a step so far starts an annual term, whose end no read can give yet.
	newTerm bool
}

// PlanFor returns the steps that take a subscription to its goal, what stands in
// the way, and the edits that apply_on holds back.
func PlanFor(goal Goal, observed reseller.Account, intent reconcile.Intent) Plan {
	switch {
	case intent.Origin == reconcile.Destroy:
	case goal.ApplyOn.Renewal:
		return planForNextTerm(goal, observed, intent)
	case goal.waitsForDate(observed.ReadAt):
		return planForDate(goal, observed, intent)
	case isDueButMissing(goal, observed, intent):
		waiting := *intent.Waited
		return keepWaiting(goal.without(waiting.Arguments), observed, withoutEdits(intent, waiting.Arguments), waiting)
	}
	return planNow(goal, observed, intent)
}

// planNow plans as if every edit were due.
func planNow(goal Goal, observed reseller.Account, intent reconcile.Intent) Plan {
	p := newPlanner(goal, observed, intent)
	p.run()
	return p.Plan
}

// keepWaiting is for a subscription that has gone while its edits waited. That is drift, so the
// plan only warns, and the edits are still there if the subscription comes back.
func keepWaiting(goal Goal, observed reseller.Account, intent reconcile.Intent, waiting reconcile.Waiting) Plan {
	plan := planNow(goal, observed, intent)
	waiting.Summaries = nil
	plan.Waiting = &waiting
	return plan
}

// ask counts the arguments as edited, because another edit asks for them too.
func (p *planner) ask(arguments ...reconcile.Argument) { p.Edited = slices.Concat(p.Edited, arguments) }

func newPlanner(goal Goal, observed reseller.Account, intent reconcile.Intent) *planner {
	return &planner{Draft: reconcile.Draft[Action]{Intent: intent, Name: goal.String()}, goal: goal, observed: observed}
}

func (p *planner) run() {
	p.checkRemoval()
	if p.locate() {
		p.change()
	}
}

func (p *planner) change() {
	p.afterWaitingForRenewal()
	// The later rules build on these. Once one of these is blocked, anything that
	// the later ones had to say would mislead.
	for _, rule := range []func(){p.activate, p.restore, p.switchSKU, p.changePlan, p.startPaidService} {
		rule()
		if p.Blocked() {
			return
		}
	}
	p.changeSeats()
	p.changeRenewal()
	p.noteOtherSuspensions()
	p.suspend()
	p.remove()
	p.noteLongSuspension()
	p.noteAdoptedSuspension()
	p.noteRemovedArguments()
	p.noteUnsentReferences()
}

// noteRemovedArguments warns where the user may think that removing an argument undoes it.
func (p *planner) noteRemovedArguments() {
	if slices.Contains(p.goal.Removed, ArgSuspended) && p.current.IsSuspendedByReseller() {
		p.Note(ArgSuspended, "stays suspended",
			"Removing suspended, or blanking its cell, only stops managing it. To lift the suspension, set suspended = false.")
	}
	if slices.Contains(p.goal.Removed, ArgRenewalType) && p.current.RenewalType == reseller.RenewalCancel {
		p.Note(ArgRenewalType, "still ends with its term",
			"Removing renewal_type, or blanking its cell, only stops managing it, and it stays CANCEL. To renew, set another renewal type.")
	}
}

// noteUnsentReferences speaks up if a reference was edited, and no write can carry it.
func (p *planner) noteUnsentReferences() {
	carries := func(s step) bool {
		return s.Action.Call == Buy || s.Action.Call == SwitchSKU || s.Action.Call == ChangePlan
	}
	if p.Origin != reconcile.Update || slices.ContainsFunc(p.Steps, carries) {
		return
	}
	atGoogle := map[reconcile.Argument]string{ArgPurchaseOrderID: p.current.PurchaseOrderID, ArgDealCode: p.current.DealCode}
	for _, edit := range p.goal.references() {
		if found := atGoogle[edit.argument]; p.Asks(edit.argument) && edit.value != found {
			p.Note(edit.argument, fmt.Sprintf("has an edit of %s that cannot be sent", edit.argument),
				"Google takes it only when a subscription is bought, is switched, or changes its payment plan. "+
					fmt.Sprintf("The next such write carries %q. Until then Google has %s.", edit.value, quotedOr(found, "none")))
		}
	}
}

// matchesOf gives the subscriptions that a goal is about. There should be exactly one.
func matchesOf(goal Goal, observed reseller.Account, intent reconcile.Intent) []reseller.Subscription {
	matches := observed.Of(goal.SKU)
	if len(matches) == 0 && goal.FormerSKU != "" && (intent.Origin == reconcile.Update || intent.Origin == reconcile.Create) {
		return observed.Of(goal.FormerSKU)
	}
	return matches
}

// locate finds the subscription to work on, or plans to buy it.
func (p *planner) locate() bool {
	matches := matchesOf(p.goal, p.observed, p.Intent)
	switch {
	case len(matches) == 1:
		p.current, p.hasNoMaximum = matches[0], catalog.IsOverSeatLimit(matches[0].SKU, matches[0].SeatCount())
		return true
	case len(matches) > 1:
		p.BlockAll(p.goal.arguments(), "is ambiguous", reseller.Ambiguity(matches)+" Have Google support merge or end one of them.")
	case p.Origin == reconcile.Destroy:
		problem, _ := p.observed.Absence(p.goal.SKU)
		p.Note("", "is gone, so its deletion policy does nothing", "It is only forgotten: "+problem+".")
	case p.Origin == reconcile.Create && p.goal.CreateIfMissing && p.observed.Relation != reseller.Foreign:
		return p.buy()
	default:
		p.blockAbsent()
	}
	return false
}

// add ties a step to the subscription's present ID. A summary names the product in words, so
// the explanation adds the customer/sku_id that obstacles and imports use, for searching.
func (p *planner) add(s step) {
	s.Action.SubscriptionID, s.Precondition = p.current.ID, p.current.ID
	s.Explanation += "\n\nSubscription: " + p.Name
	p.newTerm = p.newTerm || s.Costs[tally.AnnualTerms] > 0
	p.Add(s)
}

func differs(argument reconcile.Argument, found string) []reconcile.Difference {
	return []reconcile.Difference{{Argument: argument, Found: found}}
}
