package subscription

import (
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

type step = reconcile.Step[Action]

type planner struct {
	reconcile.Draft[Action]
	goal     Goal
	holdings reseller.Holdings
	// current is the subscription as the steps so far will leave it. Each rule
	// judges that, so that no later call is refused half-way through an apply.
	current reseller.Subscription
	// overCap is true if it was read with more seats than its SKU is documented to
	// allow, which proves that this customer is not held to that.
	overCap bool
	// newTerm is true if a step so far starts an annual term, whose end no read can give yet.
	newTerm bool
}

// PlanFor returns the steps that take a subscription to its goal, and
// what stands in the way.
func PlanFor(goal Goal, holdings reseller.Holdings, intent reconcile.Intent) Plan {
	p := &planner{Draft: reconcile.Draft[Action]{Intent: intent, Name: goal.String()}, goal: goal, holdings: holdings}
	p.checkRemoval()
	if p.locate() {
		p.change()
	}
	return p.Plan
}

func (p *planner) change() {
	// Each of these sets the scene for the rest, whose complaints would only
	// mislead once one of them is blocked.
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
	p.noteRemovedArguments()
}

// noteRemovedArguments speaks up where leaving an argument out reads like undoing it.
func (p *planner) noteRemovedArguments() {
	if slices.Contains(p.goal.Removed, ArgSuspended) && p.current.IsSuspendedByReseller() {
		p.Note(ArgSuspended, "stays suspended", "Removing suspended, or blanking its cell, only stops managing it. To lift the suspension, set suspended = false.")
	}
	if slices.Contains(p.goal.Removed, ArgRenewalType) && p.current.RenewalType == reseller.RenewalCancel {
		p.Note(ArgRenewalType, "still ends with its term",
			"Removing renewal_type, or blanking its cell, only stops managing it, and it stays CANCEL. To renew, set another renewal type.")
	}
}

// locate finds the subscription to work on, or orders it.
func (p *planner) locate() bool {
	matches := p.holdings.Of(p.goal.SKU)
	if len(matches) == 0 && p.goal.FormerSKU != "" && (p.Origin == reconcile.Update || p.Origin == reconcile.Create) {
		matches = p.holdings.Of(p.goal.FormerSKU)
	}
	switch {
	case len(matches) == 1:
		p.current, p.overCap = matches[0], reseller.IsOverCap(matches[0].SKU, matches[0].SeatCount())
		return true
	case len(matches) > 1:
		p.BlockAll(p.goal.arguments(), "is ambiguous", reseller.Ambiguity(matches)+" Have Google support merge or end one of them.")
	case p.Origin == reconcile.Destroy:
		problem, _ := p.holdings.Absence(p.goal.SKU)
		p.Note("", "is gone, so its deletion policy does nothing", "It is only forgotten: "+problem+".")
	case p.Origin == reconcile.Create && p.goal.CreateIfMissing && p.holdings.Standing != reseller.Foreign:
		return p.order()
	default:
		p.blockAbsent()
	}
	return false
}

// add ties a step to the subscription's present ID. The summary has the product's name,
// so the warning gives the one that obstacles and imports use, to search by.
func (p *planner) add(s step) {
	s.Action.SubscriptionID, s.Precondition = p.current.ID, p.current.ID
	s.Explanation += "\n\nSubscription: " + p.Name
	p.newTerm = p.newTerm || s.Costs[tally.AnnualTerms] > 0
	p.Add(s)
}

func differs(argument reconcile.Argument, found string) []reconcile.Difference {
	return []reconcile.Difference{{Argument: argument, Found: found}}
}
