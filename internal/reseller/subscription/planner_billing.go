package subscription

import (
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

func (p *planner) changePlan() {
	plan, current := p.goal.Plan, p.current
	ended, askedBy := current.AwaitsPlan(), ArgPlan
	if ended && p.goal.StartPaidService && p.Asks(ArgStartPaidService) && !p.Asks(ArgPlan) {
		askedBy = ArgStartPaidService
	}
	// An ended trial may name the plan already, and adopting it must not start billing.
	met := plan == current.Plan && (!ended || !p.goal.StartPaidService) || plan == catalog.Trial && (current.IsInTrial() || ended)
	if plan == "" || met || !p.planReachable(askedBy) || !p.running(askedBy, reseller.TrialEnded) {
		return
	}
	seats := p.seatsForNewPlan()
	change := step{
		Action:  p.terms(ChangePlan, plan, seats),
		Kind:    kindChangePlan,
		Sending: reconcile.Sending{Key: "plan"},
		Cause:   reconcile.Cause{Argument: askedBy, Repairs: differs(ArgPlan, string(current.Plan))},
		Effect:  reconcile.Effect{Serious: true, Assumes: strconv.FormatInt(current.SeatCount(), 10)},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Moves %s from %s to %s", p.title(), current.Plan, plan),
			Explanation: p.newPlanWarning(seats),
		},
	}
	if current.SuspendedFor(reseller.TrialEnded) {
		change.Kind, change.Action.Resumes = kindConvertEndedTrial, true
		change.AddCaution(reconcile.Caution{Key: "trial has ended", Text: "Its trial has ended, so billing starts at once."})
	}
	if !p.seatsFitStep(change, "move to "+string(plan)) || !p.commit(&change, askedBy, "Moving to "+string(plan)) {
		return
	}
	if p.goal.Seats != 0 && p.goal.Seats != current.SeatCount() {
		change.Repairs = append(change.Repairs, seatsDiffer(current)...)
	}
	p.add(change)
	p.current.Plan, p.current.Seats = plan, &seats
	if change.Action.Resumes {
		// Google does not say whether startPaidService must follow. The plan names it, and
		// it is sent only if the next read still shows a trial.
		p.current.Lift(reseller.TrialEnded)
		p.current.InTrial = new(p.startsPaidService())
	}
}

func (p *planner) newPlanWarning(seats int64) (warning string) {
	switch {
	case p.current.SuspendedFor(reseller.TrialEnded):
		if !p.goal.StartPaidService {
			warning = "If Google keeps it suspended, set start_paid_service = true."
		}
	case p.current.IsInTrial():
		warning = "Billing begins when the trial ends."
	}
	if held, asked := p.current.DealCode, p.goal.DealCode; held != "" && asked != "" && held != asked {
		warning = sentences(warning,
			fmt.Sprintf("It has the deal code %q, and Google may refuse or ignore another. To keep that discount, remove deal_code.", held))
	}
	return sentences(warning, p.trialSeatsCaveat(seats))
}

// seatsForNewPlan is what a change of plan carries, since Google takes none without seats.
func (p *planner) seatsForNewPlan() int64 {
	mostInTrial := max(catalog.TrialSeats(p.goal.SKU), p.current.LicensedCount())
	switch seats := p.goal.Seats; {
	case seats == 0:
		return min(p.current.SeatCount(), mostInTrial)
	case p.onTrial() && p.startsPaidService() && (p.Asks(ArgSeats) || !p.goal.Plan.Annual()):
		// The rest is added once the trial, and with it the trial's maximum, has ended.
		return min(seats, mostInTrial)
	default:
		return seats
	}
}

// trialSeatsCaveat only warns, because Google does not say whether a paid plan lifts a trial's maximum.
func (p *planner) trialSeatsCaveat(seats int64) string {
	if most := catalog.TrialSeats(p.goal.SKU); p.onTrial() && seats > most {
		return fmt.Sprintf("A trial has at most %d seats, so Google may refuse %d, or keep %d. "+
			"With start_paid_service = true, the rest are added after the trial.", most, seats, most)
	}
	return ""
}

// onTrial reports whether paid service has yet to start.
func (p *planner) onTrial() bool {
	return p.current.IsInTrial() || p.current.SuspendedFor(reseller.TrialEnded)
}

// planReachable knows the two changes that Google allows: from a trial to any paid plan, and
// from flexible to annual. If the goal's payment plan is out of reach, it blocks the argument that asks.
func (p *planner) planReachable(askedBy reconcile.Argument) bool {
	current, from, to := p.current, p.current.Plan, p.goal.Plan
	problem := fmt.Sprintf("cannot move from %s to %s", from, to)
	switch {
	case to == catalog.Trial || to == catalog.Free:
		p.Block(askedBy, problem, fmt.Sprintf("Only a new subscription can have that payment plan. Set plan = %q, or remove it.", from))
	case p.onTrial() && !to.Annual() && !p.Asks(askedBy):
		p.Block(askedBy, fmt.Sprintf("is a trial on %s, and does not pay for %s", from, to),
			"Drift never picks a paid plan. To pick it, remove plan, apply, and set it again.")
	case !p.onTrial() && from.Annual():
		p.Block(askedBy, problem,
			fmt.Sprintf("An annual plan cannot change during its term. Keep plan = %q, and choose what follows the term with renewal_type: "+
				`"SWITCH_TO_PAY_AS_YOU_GO" makes it flexible.`, from))
	case !p.onTrial() && from != catalog.Flexible && from != catalog.Trial:
		p.Block(askedBy, problem, "Google changes the payment plan only of a trial or a flexible subscription. Remove plan, or buy a paid SKU.")
	case !p.planIsSold(to, askedBy):
	case to.Annual() && p.goal.Seats == 0:
		p.Block(askedBy, "cannot move to an annual plan without seats",
			fmt.Sprintf("Set seats to the number to pay for. The present %d is only a seat limit, and %d users have a licence.",
				current.SeatCount(), current.LicensedCount()))
	default:
		return true
	}
	return false
}

// startsPaidService reports whether the user asks, now, for a trial to end on the goal's plan.
func (p *planner) startsPaidService() bool {
	if p.goal.Plan.Annual() {
		return p.goal.StartPaidService && p.Asks(ArgStartPaidService, ArgAllowCommitment)
	}
	return p.goal.StartPaidService && p.Asks(ArgStartPaidService, ArgPlan)
}

func (p *planner) startPaidService() {
	current, plan := p.current, p.current.Plan
	if !p.goal.StartPaidService || (!p.onTrial() && plan != catalog.Trial) {
		return
	}
	switch {
	case plan == catalog.Trial || current.AwaitsPlan():
		p.Block(ArgStartPaidService, "cannot start paid service: the trial has no paid plan",
			"Set plan to FLEXIBLE or an annual plan, in the same change.")
		return
	case !plan.Annual() && !p.Asks(ArgStartPaidService, ArgPlan):
		p.Block(ArgStartPaidService, "is a trial again",
			"Drift never starts billing. To start it, remove start_paid_service, apply, and set it again.")
		return
	case !p.running(ArgStartPaidService, reseller.TrialEnded):
		return
	}
	start := step{
		Action:  Action{Call: StartPaidService, Plan: plan, Seats: current.SeatCount(), Resumes: current.AwaitsStart()},
		Kind:    kindStartPaidService,
		Sending: reconcile.Sending{Key: "start paid service"},
		Cause:   reconcile.Cause{Argument: ArgStartPaidService, Repairs: differs(ArgStartPaidService, "false")},
		Effect:  reconcile.Effect{Serious: true},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Starts paid service for %s on %s", p.title(), plan),
			Explanation: "The trial ends and billing begins at once.",
		},
	}
	if p.commit(&start, ArgStartPaidService, "Starting paid service on "+string(plan)) {
		p.add(start)
		p.current.Lift(reseller.TrialEnded)
		p.current.InTrial = new(false)
	}
}

// sentences joins those that are not empty.
func sentences(first, second string) string { return strings.TrimSpace(first + " " + second) }
