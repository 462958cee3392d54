package subscription

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	// SuspensionLimitDays is how long a suspension may last before Google may cancel the subscription.
	SuspensionLimitDays = 60
	// SuspensionWarningDays is the day from which plans warn of that.
	SuspensionWarningDays = 50

	// An activation that leaves just before the renewal date may arrive after it.
	activationMargin = time.Minute
)

func (p *planner) activate() {
	if p.goal.Suspended == nil || *p.goal.Suspended || !p.current.IsSuspendedByReseller() {
		return
	}
	activation := step{
		Action:  Action{Call: Activate},
		Kind:    kindActivate,
		Sending: reconcile.Sending{Key: "activate"},
		Cause:   reconcile.Cause{Argument: ArgSuspended, Repairs: differs(ArgSuspended, "true")},
		Wording: reconcile.Wording{Summary: "Activates " + p.title(), Explanation: "This lifts your own suspension."},
	}
	if renewal, lapsed := p.renewalLapsed(); lapsed {
		if !p.mayCommit(ArgSuspended, "Its renewal date "+renewal+", so activating it") {
			return
		}
		activation.Costs, activation.Serious = tally.Costs{tally.AnnualTerms: 1, tally.AnnualSeats: p.current.SeatCount()}, true
		activation.Summary += " and starts a new annual term of " + reseller.CountSeats(p.current.SeatCount()) + forAYear
		activation.Explanation = fmt.Sprintf("Its renewal date %s. %s", renewal, commitmentWarning(p.current.SeatCount()))
	} else {
		activation.Summary += p.costOfActivation()
	}
	if p.suspensionDay() > SuspensionLimitDays {
		activation.Explanation += fmt.Sprintf(" It has been suspended for over %d days, so Google may refuse.", SuspensionLimitDays)
	}
	p.add(activation)
	p.current.Lift(reseller.ByReseller)
}

// costOfActivation ends the summary with what the suspension has been holding back.
func (p *planner) costOfActivation() string {
	current := p.current
	switch {
	case current.Plan == catalog.Flexible:
		return ", so that it is billed again"
	case current.Plan.Annual() && buysATerm(current.RenewalType) && (!p.Knows(ArgRenewalType) || buysATerm(p.goal.RenewalType)):
		_, when := p.termEnd()
		return ", so that it can renew " + when
	}
	return ""
}

// renewalLapsed reports whether activation would, or might, start a new term.
func (p *planner) renewalLapsed() (description string, lapsed bool) {
	now, end := p.observed.ReadAt, p.current.CommitmentEnd
	if p.Applying {
		now = now.Add(activationMargin)
	}
	if end.IsZero() {
		return "is not known", p.current.Plan.Annual()
	}
	return "was " + end.Format(time.DateOnly), p.current.Plan.Annual() && !end.After(now)
}

// running reports whether the subscription can take a change, and blocks the
// argument if not. lifted lists the reasons that the change itself is the answer to.
func (p *planner) running(argument reconcile.Argument, lifted ...string) bool {
	after := p.current
	for _, reason := range lifted {
		after.Lift(reason)
	}
	if !after.IsSuspended() {
		return true
	}
	remedy := "Set suspended = false in the same change, and suspend it again afterwards."
	after.Lift(reseller.ByReseller)
	if after.IsSuspended() {
		remedy = howToLift(after) + " Apply the change after that."
	}
	p.Block(argument, fmt.Sprintf("is suspended, so %s cannot be applied", argument), remedy)
	return false
}

// noteOtherSuspensions warns if the goal expects service, and the steps leave
// a suspension that Google made.
func (p *planner) noteOtherSuspensions() {
	goal, left := p.goal, p.current
	left.Lift(reseller.ByReseller)
	if !left.IsSuspended() || goal.suspends() {
		return
	}
	problem := "is suspended for a reason that a reseller cannot lift"
	switch {
	case left.SuspendedFor(reseller.TrialEnded):
		problem = "is suspended because its trial has ended"
	case left.SuspendedFor(reseller.NotRenewed):
		problem = "is suspended because its term has ended"
	}
	switch {
	case goal.Suspended != nil:
		p.NoteUnmet(ArgSuspended, problem, howToLift(left))
	case left.AwaitsStart() && goal.Plan == left.Plan && !goal.StartPaidService:
		p.NoteUnmet(ArgPlan, problem, howToLift(left))
	case left.SuspendedFor(reseller.NotRenewed) && goal.RenewalType == left.RenewalType &&
		goal.RenewalType != "" && goal.RenewalType != reseller.RenewalCancel:
		p.NoteUnmet(ArgRenewalType, problem, howToLift(left))
	}
}

// howToLift advises on each reason that activation does not lift.
func howToLift(s reseller.Subscription) string {
	if len(s.SuspensionReasons) == 0 {
		return "Google gives no reason: see the Partner Sales Console."
	}
	advice := make([]string, len(s.SuspensionReasons))
	for i, reason := range s.SuspensionReasons {
		how := "only Google can lift it; see the Partner Sales Console."
		switch {
		case reason == reseller.AwaitingTerms:
			how = "it ends when the customer's administrator accepts the terms of service."
		case reason == reseller.TrialEnded:
			how = "to lift it and start billing, set plan to a paid plan, and start_paid_service = true."
		case reason == reseller.NotRenewed && s.RenewalType == reseller.RenewalCancel:
			how = "to start a new term, set another renewal_type with allow_commitment = true, or turn renewal on in the Partner Sales Console."
		case reason == reseller.NotRenewed:
			how = "the renewal type has not restored it, so turn renewal on in the Partner Sales Console, which starts a new term."
		}
		advice[i] = "Google gives " + reason + ": " + how
	}
	return strings.Join(advice, " ")
}

func (p *planner) suspend() {
	if !p.goal.suspends() {
		return
	}
	if p.current.IsSuspended() {
		p.noteSuspensionThatWillEnd()
		return
	}
	const onlyPaid = "Google suspends only paid, active subscriptions. "
	switch {
	case p.current.IsInTrial() || p.current.Plan == catalog.Trial:
		p.Block(ArgSuspended, "cannot be suspended: it is a trial", onlyPaid+"Let the trial end, or set plan and start_paid_service = true.")
	case p.current.Plan == catalog.Free:
		p.Block(ArgSuspended, "cannot be suspended: it is on the free plan", onlyPaid+"Remove suspended, or set it to false.")
	case p.current.Status != reseller.Active:
		p.Block(ArgSuspended, "cannot be suspended: its status is "+cmp.Or(p.current.Status, "not given"),
			onlyPaid+"Apply again when it is active.")
	default:
		p.add(step{
			Action:  Action{Call: Suspend},
			Kind:    kindSuspend,
			Sending: reconcile.Sending{Key: "suspend"},
			Cause:   reconcile.Cause{Argument: ArgSuspended, Repairs: differs(ArgSuspended, "false")},
			Effect:  reconcile.Effect{Costs: tally.Costs{tally.Suspensions: 1}},
			Wording: reconcile.Wording{
				Summary:     "Suspends " + p.title() + p.stillBilled(),
				Explanation: "Its users lose the service until it is activated. " + billingWhileSuspended(p.current),
			},
		})
		p.noteAddOns()
	}
}

// noteSuspensionThatWillEnd is for a destroy, after which nothing is left to suspend the subscription later.
func (p *planner) noteSuspensionThatWillEnd() {
	if p.Origin == reconcile.Destroy && p.current.SuspendedFor(reseller.AwaitingTerms) && !p.current.IsSuspendedByReseller() {
		p.Note(ArgDeletionPolicy, "cannot be suspended yet, and its service will start if the customer accepts Google's terms",
			"Google suspends only an active subscription, so the destroy sends nothing. If they accept, you are billed for it. "+
				"Suspend it then, in the Partner Sales Console or with a resource that has suspended = true.")
	}
}

// noteAdoptedSuspension is for a resource that is made again after a destroy has suspended its subscription.
func (p *planner) noteAdoptedSuspension() {
	if p.Origin == reconcile.Create && p.goal.Suspended == nil && p.Knows(ArgSuspended) && p.current.IsSuspendedByReseller() {
		p.Note(ArgSuspended, "is suspended, and adopting it leaves it so",
			`You suspended it earlier, perhaps with deletion_policy = "SUSPEND". To start the service again, set suspended = false. `+
				"To keep it suspended without this warning, set suspended = true.")
	}
}

// stillBilled ends the summary of a suspension that saves no money.
func (p *planner) stillBilled() string {
	switch {
	case !p.Knows(ArgPlan) && !p.wasAnnual():
		return ", which is still billed if its plan turns out to be annual"
	case p.current.Plan.Annual():
		until, _ := p.termEnd()
		return ", which is still billed until " + until
	}
	return ""
}

// wasAnnual reports whether it is in a term that no step has started.
func (p *planner) wasAnnual() bool { return p.current.Plan.Annual() && !p.newTerm }

func billingWhileSuspended(s reseller.Subscription) string {
	switch {
	case s.Plan.Annual():
		return "Billing goes on: you pay for an annual plan until its term ends, suspended or not. " +
			"It does not renew while suspended, and activating it after its renewal date starts a new term."
	case catalog.IsEdition(s.SKU):
		return "Its billing pauses, but any add-ons are billed until you suspend them too."
	}
	return "Its billing pauses."
}

// noteAddOns only warns, because Google's own pages disagree on the rule.
func (p *planner) noteAddOns() {
	for _, other := range p.observed.Subscriptions {
		isAddOn := catalog.IsAddOn(other.SKU) || catalog.IsArchivedUser(other.SKU)
		if catalog.IsEdition(p.current.SKU) && isAddOn && !other.IsSuspended() {
			p.noteAddOn(catalog.Label(other.SKU))
		}
	}
}

// noteAddOn gives a destroy no warning of its own, since the add-on's resource is usually destroyed in the same run.
func (p *planner) noteAddOn(label string) {
	const mayRefuse = "Google may refuse the suspension until the add-on is suspended or canceled."
	if p.Origin == reconcile.Destroy {
		p.Steps[len(p.Steps)-1].Explanation += "\n\n" + label + " is an active add-on, and is still billed unless this run ends it too. " +
			mayRefuse
		return
	}
	p.Note(ArgSuspended, "has an active add-on, "+label,
		"The add-on is still billed while the edition is suspended, so suspend it too. "+mayRefuse)
}

// suspensionDay counts from 1, and is 0 unless this provider made the suspension.
func (p *planner) suspensionDay() int {
	if p.observed.SuspendedAt.IsZero() || !p.current.IsSuspendedByReseller() {
		return 0
	}
	return int(p.observed.ReadAt.Sub(p.observed.SuspendedAt).Hours()/24) + 1
}

func (p *planner) noteLongSuspension() {
	if day := p.suspensionDay(); day >= SuspensionWarningDays && p.Origin != reconcile.Destroy {
		limit := p.observed.SuspendedAt.AddDate(0, 0, SuspensionLimitDays)
		p.Note(ArgSuspended, fmt.Sprintf("is on day %d of its suspension", day),
			fmt.Sprintf("From %s, which is %d days after you suspended it, Google may refuse to activate it, cancel it, "+
				"or take the customer away. To keep it, set suspended = false.", limit.Format(time.DateOnly), SuspensionLimitDays))
	}
}
