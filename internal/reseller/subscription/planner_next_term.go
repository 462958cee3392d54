package subscription

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// termArguments describe the next term when apply_on is renewal.
var termArguments = []reconcile.Argument{ArgSKU, ArgPlan, ArgSeats, ArgRenewalType}

// nextTerm plans a goal that describes the next annual term.
//
// No renewal type at Google takes a number of seats or another SKU, so that takes two moves.
// The first sets SWITCH_TO_PAY_AS_YOU_GO. The second starts the declared term, once Google
// has made the subscription flexible. The stored Waiting is the record of the first move.
type nextTerm struct {
	goal     Goal
	observed reseller.Account
	intent   reconcile.Intent
	current  reseller.Subscription
	// waiting is what the plan gives for as long as the second move is still to come.
	waiting *reconcile.Waiting
}

func planForNextTerm(goal Goal, observed reseller.Account, intent reconcile.Intent) Plan {
	matches := matchesOf(goal, observed, intent)
	n := nextTerm{goal: goal, observed: observed, intent: intent}
	if len(matches) != 1 && waitedForRenewal(intent) {
		// Google does this to a Business edition of over 300 seats, which becomes Enterprise at its renewal.
		waiting := *intent.Waited
		waiting.Arguments = orApplyOn(n.edits())
		return keepWaiting(goal.without(termArguments), observed, withoutEdits(intent, termArguments), waiting)
	}
	if len(matches) != 1 {
		goal.CreateIfMissing = goal.CreateIfMissing && len(matches) > 0
		plan := planNow(goal, observed, intent)
		if len(matches) == 0 && intent.Origin == reconcile.Create {
			for i := range plan.Obstacles {
				plan.Obstacles[i].Remedy += ` Nothing is bought while apply_on is "renewal", since there is no term to wait for.`
			}
		}
		return plan
	}
	n.current = matches[0]
	n.waiting = &reconcile.Waiting{
		Arguments: n.edits(), Until: n.current.CommitmentEnd, ForRenewal: true,
		Creates: intent.Origin == reconcile.Create && n.current.SKU != goal.SKU,
	}
	n.waiting.DeclaredSeats, n.waiting.SeatsThen = goal.Seats, n.current.SeatCount()
	if waitedForRenewal(intent) && intent.Waited.DeclaredSeats == goal.Seats {
		n.waiting.SeatsThen = intent.Waited.SeatsThen
	}
	hasEdits := len(n.waiting.Arguments) > 0
	switch {
	// Going back to the old values calls the change off only while the old term runs. After that, they describe the next one.
	case waitedForRenewal(intent) && (hasEdits || n.current.Plan == catalog.Flexible):
		n.waiting.Arguments, n.waiting.Until = orApplyOn(n.waiting.Arguments), intent.Waited.Until
		return n.carryOn()
	case !hasEdits || n.renewsAsDeclared():
		return planNow(goal, observed, intent)
	case n.matchesGoogle() && !n.asksByApplyOn():
		return n.planUnasked()
	}
	return n.begin()
}

// orApplyOn stands in for the edits if there are none, since a wait must rest on some argument.
func orApplyOn(edits []reconcile.Argument) []reconcile.Argument {
	if len(edits) == 0 {
		return []reconcile.Argument{ArgApplyOn}
	}
	return edits
}

func waitedForRenewal(intent reconcile.Intent) bool {
	return intent.Waited != nil && intent.Waited.ForRenewal
}

// edits lists the arguments that ask for the next term. An apply_on that is merely left in
// place is not among them, which is why it starts nothing in later years.
func (n nextTerm) edits() []reconcile.Argument {
	// A SKU that the customer holds is adopted at once, unless it is the one that the renewal was to switch to.
	wasWaiting := waitedForRenewal(n.intent) && slices.Contains(n.intent.Waited.Arguments, ArgSKU)
	adoptsSKU := len(n.observed.Of(n.goal.SKU)) > 0 && !wasWaiting
	edits := slices.DeleteFunc(editsOf(n.goal, n.observed, n.intent), func(a reconcile.Argument) bool {
		return !slices.Contains(termArguments, a) || a == ArgSKU && adoptsSKU
	})
	if len(edits) == 0 && n.asksByApplyOn() {
		return []reconcile.Argument{ArgApplyOn}
	}
	return edits
}

// asksByApplyOn is false for a new resource, which may only have inherited an old apply_on.
func (n nextTerm) asksByApplyOn() bool {
	return n.intent.Origin == reconcile.Update && n.intent.Asks(ArgApplyOn)
}

// matchesGoogle reports whether the declared term is the same as the present one.
func (n nextTerm) matchesGoogle() bool {
	renewal := n.current.RenewalType
	return hasTerms(n.current, n.goal) && (!n.current.Plan.Annual() || cmp.Or(n.goal.RenewalType, renewal) == renewal)
}

// renewsAsDeclared reports whether Google would renew into the declared term by itself.
func (n nextTerm) renewsAsDeclared() bool {
	renewal := n.current.RenewalType
	return n.matchesGoogle() && strings.HasPrefix(renewal, renewsSeats) && renewed(n.current, renewal).Plan == n.current.Plan
}

// planUnasked is for a new resource, or an edit that follows Google, whose apply_on may be left over from an earlier year.
func (n nextTerm) planUnasked() Plan {
	p := newPlanner(n.goal, n.observed, n.intent)
	p.run()
	if p.current.Plan.Annual() {
		_, when := p.termEnd()
		p.Note(ArgApplyOn, "has nothing waiting for its renewal, so "+when+" it "+outcomeOf(n.current.RenewalType),
			"Its arguments match the present term, so apply_on may be left over from an earlier year, and starts nothing. "+
				"To get a next term with these values, apply once without apply_on, and then set it again.")
	}
	return p.Plan
}

// hasTerms reports whether the subscription has the goal's SKU, payment plan and seats.
func hasTerms(s reseller.Subscription, goal Goal) bool {
	return s.SKU == goal.SKU && cmp.Or(goal.Plan, s.Plan) == s.Plan && cmp.Or(goal.Seats, s.SeatCount()) == s.SeatCount()
}

// planMeanwhile plans what does not wait for the renewal, such as a suspension.
func (n nextTerm) planMeanwhile() *planner {
	heldBack := append(slices.Clone(termArguments), ArgPurchaseOrderID, ArgDealCode)
	goal, intent := n.goal.without(heldBack), n.intent
	goal.SKU, intent.Waited = n.current.SKU, nil
	p := newPlanner(goal, n.observed, intent)
	p.run()
	p.Waiting = n.waiting
	return p
}

// begin plans the first move.
func (n nextTerm) begin() Plan {
	p, current := n.planMeanwhile(), n.current
	p.ask(ArgApplyOn)
	const orNow = "To make the change now, remove apply_on."
	switch end := current.CommitmentEnd; {
	case !current.Plan.Annual() || current.IsInTrial():
		p.Block(ArgApplyOn, "has no annual term, so there is no renewal to wait for", orNow+" To make it later, give a date.")
	case current.SuspendedFor(reseller.NotRenewed) || current.IsSuspended() && !end.IsZero() && !end.After(n.observed.ReadAt):
		p.Block(ArgApplyOn, "has no renewal to wait for: its term has ended, and it is suspended", orNow)
	case n.goal.Plan == "" || n.goal.Plan.Annual() && n.goal.Seats == 0:
		p.Block(ArgApplyOn, "needs both plan and seats for its next term",
			"It is flexible between the two terms, so the new one keeps neither from the old. Set them both, even if only one changes.")
	case end.IsZero() && hasTerms(current, n.goal):
		p.Block(ArgApplyOn, "has a next term that cannot be told from the present one",
			"Google gives no dates for its term, and the SKU, plan and seats stay the same. Remove apply_on, and edit it after the renewal.")
	default:
		n.checkSecondMove(p, true)
		if !p.Blocked() && current.RenewalType != reseller.RenewalToFlexible {
			p.add(n.firstMove(p))
		}
	}
	return p.Plan
}

func (n nextTerm) firstMove(p *planner) step {
	move := p.renewalStep(reseller.RenewalToFlexible)
	_, when := p.termEnd()
	move.Cause, move.Serious = reconcile.Cause{Argument: ArgApplyOn}, true
	move.Summary += ": " + when + " it becomes flexible, and flexible prices apply from then until the next apply"
	move.Explanation = "Google cannot renew into the declared term by itself. The first apply after this term has ended sets that up, " +
		"so run a plan every day around that date."
	if n.goal.RenewalType == "" && n.goal.Plan.Annual() {
		move.Explanation += " The new term gets Google's default renewal type, which may renew it for another year. " +
			"To choose, set renewal_type."
	}
	return move
}

// secondMoveIntent asks for the whole term, since the user agreed to all of it with the first move.
func (n nextTerm) secondMoveIntent() reconcile.Intent {
	intent := n.intent
	intent.Edited, intent.Waited = slices.Concat(intent.Edited, termArguments), nil
	return intent
}

// noteOtherSeats speaks up if the declared seats may be out of date: nobody has edited them, or Google's have changed since.
func (n nextTerm) noteOtherSeats(p *planner) {
	now, declared := n.current.SeatCount(), n.goal.Seats
	if n.current.Plan.Annual() && declared != 0 && declared != now && (now != n.waiting.SeatsThen || !n.intent.Asks(ArgSeats)) {
		p.NoteUnmet(ArgSeats, fmt.Sprintf("now has %s at Google, and its next term will have %d", reseller.CountSeats(now), declared),
			fmt.Sprintf("The seats have changed at Google since that number was written. To keep them, set seats = %d. "+
				"Otherwise the next term starts with %d.", now, declared))
	}
}

func (n nextTerm) checkSecondMove(p *planner, isNew bool) {
	n.noteOtherSeats(p)
	flexible, expected := p.current, n.observed
	flexible.Plan, flexible.RenewalType, flexible.CommitmentEnd = catalog.Flexible, "", time.Time{}
	flexible.Lift(reseller.ByReseller) // It cannot reach the end of its term in any other way.
	expected.Subscriptions = slices.Clone(expected.Subscriptions)
	i := slices.IndexFunc(expected.Subscriptions, func(s reseller.Subscription) bool { return s.SKU == flexible.SKU })
	expected.Subscriptions[i] = flexible

	check := earlyCheck{
		goal: n.goal.without([]reconcile.Argument{ArgSuspended}), intent: n.secondMoveIntent(), isNew: isNew,
		advice: "This concerns the next term, which waits for the renewal.",
	}
	n.waiting.Summaries = check.run(&p.Plan, expected)
	if n.goal.suspends() || p.current.IsSuspendedByReseller() {
		p.Note(ArgApplyOn, "does not reach its renewal while it is suspended",
			"Set suspended = false before its term ends. Activating it after that date starts a new term with the present seats.")
	}
}

// carryOn plans everything after the first move.
func (n nextTerm) carryOn() Plan {
	current, until := n.current, n.waiting.Until
	const startOver = "Nothing is bought. To call the change off, set seats, plan and sku_id to what Google has, and remove apply_on. " +
		"After that apply, you can declare the next term again."
	isNextTerm := current.Plan.Annual() && (until.IsZero() || current.CommitmentEnd.After(until))
	if isNextTerm && hasTerms(current, n.goal) {
		// The second move has started the term. At most its renewal type is left to set.
		return planNow(n.goal, n.observed, n.intent)
	}
	p := n.planMeanwhile()
	switch {
	case isNextTerm && !until.IsZero():
		p.NoteUnmet(ArgApplyOn, "has started another term than the declared one",
			fmt.Sprintf("It now has %s on %s until %s. %s", reseller.CountSeats(current.SeatCount()),
				current.Plan, day(current.CommitmentEnd), startOver))
	case current.Plan.Annual() && current.RenewalType != reseller.RenewalToFlexible:
		p.NoteUnmet(ArgApplyOn, "will not get its next term: someone has changed its renewal type to "+nameOfRenewal(current.RenewalType),
			startOver+" To go on instead, choose the flexible plan as its renewal option in the Partner Sales Console.")
	case current.Plan.Annual() || n.endedAfterThePlan():
		n.checkSecondMove(p, isNewlyWaiting(n.waiting, n.intent.Waited))
	case !until.IsZero() && !n.observed.ReadAt.Before(until.AddDate(1, 0, 0)):
		p.NoteUnmet(ArgApplyOn, "has a next term that was declared for "+day(until)+", over a year ago",
			"Nothing is bought, since a whole term may have passed. To start the declared term now, remove apply_on.")
	default:
		return n.secondMove(p)
	}
	return p.Plan
}

// endedAfterThePlan reports whether the plan that is being applied was made before the second move came due.
func (n nextTerm) endedAfterThePlan() bool {
	until := n.waiting.Until
	return n.goal.plannedInTerm || !n.goal.PlannedAt.IsZero() && n.goal.PlannedAt.Before(until) && !n.observed.ReadAt.Before(until)
}

// secondMove starts the declared term. What stands in its way, such as more users than seats,
// is only a warning: the subscription stays flexible, and the next plan tries again.
func (n nextTerm) secondMove(meanwhile *planner) Plan {
	if plan := planNow(n.goal, n.observed, n.secondMoveIntent()); !plan.Blocked() {
		return plan
	}
	check := earlyCheck{
		goal: n.goal, intent: n.secondMoveIntent(),
		advice: "Its term has ended. The next one waits until this is mended, and flexible prices apply until then.",
	}
	n.waiting.Summaries = check.run(&meanwhile.Plan, n.observed)
	return meanwhile.Plan
}

// afterWaitingForRenewal finishes what a wait for the renewal has left. If the change was called off,
// Google still has the renewal type that the first move set. If the second move has started a term,
// that still has Google's default.
func (p *planner) afterWaitingForRenewal() {
	if !waitedForRenewal(p.Intent) {
		return
	}
	if !p.current.Plan.Annual() {
		switch {
		case !p.Asks(termArguments...):
			// The old values are back and apply_on is gone, so the change is called off, and nothing may start a term.
			p.Edited = slices.DeleteFunc(slices.Clone(p.Edited), func(a reconcile.Argument) bool { return a == ArgAllowCommitment })
		case p.goal.AllowCommitment && p.goal.Plan.Annual():
			// The term has ended, so removing apply_on alone asks for the declared one now.
			p.ask(termArguments...)
		}
		return
	}
	until := p.Waited.Until
	isNextTerm := until.IsZero() || p.current.CommitmentEnd.After(until)
	isFirstMove := p.current.RenewalType == reseller.RenewalToFlexible
	isSecondMove := isNextTerm && p.goal.AllowCommitment && hasTerms(p.current, p.goal)
	switch {
	case p.goal.RenewalType == "" && isFirstMove && !isNextTerm:
		p.Note(ArgRenewalType, "still becomes flexible when its term ends",
			"The change for the renewal was called off, and the renewal type stays SWITCH_TO_PAY_AS_YOU_GO. To renew instead, set renewal_type.")
	case isFirstMove || isSecondMove && p.current.RenewalType != reseller.RenewalCancel:
		p.ask(ArgRenewalType)
	}
}
