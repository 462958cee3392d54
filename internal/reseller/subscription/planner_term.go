package subscription

import (
	"fmt"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	startsTerm = ", and starts an annual term"
	forAYear   = ", binding for a year"
)

// commit marks a step whose plan is annual as starting a term, and reports
// whether the step may be taken.
func (p *planner) commit(s *step, argument reconcile.Argument, deed string) bool {
	if !s.Action.Plan.Annual() {
		return true
	}
	s.Costs[tally.AnnualTerms], s.Costs[tally.AnnualSeats] = 1, s.Action.Seats
	s.Summary += startsTerm
	if s.Action.Call != Buy { // An order has given its seats already.
		s.Summary += " of " + reseller.CountSeats(s.Action.Seats)
	}
	s.Summary += forAYear
	s.Explanation = sentences(commitmentWarning(s.Action.Seats), s.Explanation)
	return p.mayCommit(argument, deed) && p.seatsAreMeant(s.Action.Seats, argument)
}

// seatsAreMeant blocks a term for more seats than Google has, if nobody has just asked
// for them. The number may be a cap that a colleague has lowered since.
func (p *planner) seatsAreMeant(seats int64, argument reconcile.Argument) bool {
	held := p.current.SeatCount()
	if seats <= held || p.Asks(ArgSeats) {
		return true
	}
	p.BlockAll([]reconcile.Argument{argument, ArgAllowCommitment},
		fmt.Sprintf("would start an annual term of %s, and Google has %d", reseller.CountSeats(seats), held),
		fmt.Sprintf("seats was not edited, and drift never buys seats. In the same change, set seats to the number to pay for, such as %d. "+
			"For %d, apply that, and then raise it.", held, seats))
	return false
}

// leaveTermToStart makes a trial's term count once, at the start of paid service,
// and not also where its plan is chosen. The last step must be the one that counts,
// since it is planned again by itself when the others are done.
func (p *planner) leaveTermToStart() {
	for i := range p.Steps {
		if s := &p.Steps[i]; s.Action.Call == ChangePlan || s.Action.Call == SwitchSKU {
			s.Costs[tally.AnnualTerms], s.Costs[tally.AnnualSeats] = 0, 0
			s.Summary, _, _ = strings.Cut(s.Summary, startsTerm)
		}
	}
}

func commitmentWarning(seats int64) string {
	return fmt.Sprintf("This commits you to pay for %s for a year, and cannot be undone.", reseller.CountSeats(seats))
}

// mayCommit reports whether the user consents, now, to an annual term that the
// argument would start, and blocks the argument if not.
func (p *planner) mayCommit(argument reconcile.Argument, deed string) bool {
	// The usual cause is a term that was set to end, so buying another is the last thing to advise.
	if argument == ArgPlan && !p.Asks(ArgPlan) && p.current.Plan == reseller.Flexible {
		deed = `Google now has it on FLEXIBLE, as after a term that has ended. To accept that, set plan = "FLEXIBLE", and remove renewal_type. ` + deed
	}
	switch {
	case !p.goal.AllowCommitment:
		p.Block(argument, "would start an annual term, which needs allow_commitment",
			deed+" commits you to pay for a year, and cannot be undone. If that is meant, set allow_commitment = true.")
	case !p.Asks(argument, ArgAllowCommitment):
		p.Block(argument, "would start an annual term, which drift never does",
			deed+" commits you to pay for a year. If that is meant, consent anew: remove allow_commitment, apply, and set it again.")
	default:
		return true
	}
	return false
}
