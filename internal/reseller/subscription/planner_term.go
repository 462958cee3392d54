package subscription

import (
	"fmt"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

const forAYear = ", binding for a year"

// commit marks a step whose payment plan is annual as starting a term, and reports
// whether the step may be taken. deed names the step at the start of a sentence.
func (p *planner) commit(s *step, argument reconcile.Argument, deed string) bool {
	if !s.Action.Plan.Annual() {
		return true
	}
	s.Explanation = sentences(commitmentWarning(s.Action.Seats), s.Explanation)
	if !p.leavesTermToStart(*s) {
		s.Costs[tally.AnnualTerms], s.Costs[tally.AnnualSeats] = 1, s.Action.Seats
		s.Summary += ", and starts an annual term"
		if s.Action.Call != Buy { // The sentence of a purchase has given its seats already.
			s.Summary += " of " + reseller.CountSeats(s.Action.Seats)
		}
		s.Summary += forAYear
	}
	return p.mayCommit(argument, deed) && p.seatsAreMeant(s.Action.Seats, argument)
}

// leavesTermToStart reports whether the step only chooses the payment plan of a trial that a
// later step ends. The term is then counted once, at that later step, which is planned again
// by itself when the others are done.
func (p *planner) leavesTermToStart(s step) bool {
	choosesPlan := s.Action.Call == ChangePlan || s.Action.Call == SwitchSKU
	return choosesPlan && p.onTrial() && p.goal.StartPaidService && p.Asks(ArgStartPaidService, ArgAllowCommitment)
}

// seatsAreMeant blocks a term whose seats nobody has just asked for, unless Google has the
// same number. Any other is out of date, and a term would hold the reseller to it for a year.
func (p *planner) seatsAreMeant(seats int64, argument reconcile.Argument) bool {
	held := p.current.SeatCount()
	if seats == held || p.Asks(ArgSeats) {
		return true
	}
	p.BlockAll([]reconcile.Argument{argument, ArgAllowCommitment},
		fmt.Sprintf("would start an annual term of %s, and Google has %d", reseller.CountSeats(seats), held),
		fmt.Sprintf("seats was not edited, so it may be out of date. In the same change, set seats to the number to pay for, such as %d. "+
			"To pay for %d, first apply seats = %d by itself, and then make both edits.", held, seats, held))
	return false
}

// asksForTerm reports whether an edit asks for an annual term. It goes by the edits alone,
// so that it is still true in the plan after the write that has started the term.
func (p *planner) asksForTerm() bool {
	byPlan := p.goal.Plan.Annual() && p.Asks(ArgPlan, ArgAllowCommitment)
	byEndOfTrial := p.goal.StartPaidService && p.Asks(ArgStartPaidService, ArgAllowCommitment)
	return p.goal.AllowCommitment && (byPlan || byEndOfTrial)
}

func commitmentWarning(seats int64) string {
	return fmt.Sprintf("This commits you to pay for %s for a year, and cannot be undone.", reseller.CountSeats(seats))
}

// mayCommit reports whether the user has just allowed the annual term that the
// argument would start, and blocks the argument if not.
func (p *planner) mayCommit(argument reconcile.Argument, deed string) bool {
	// The usual cause is a term that was set to end, so buying another is the last thing to advise.
	if argument == ArgPlan && !p.Asks(ArgPlan) && p.current.Plan == catalog.Flexible {
		deed = `Google now has it on FLEXIBLE, as after a term that has ended. ` +
			`To accept that, set plan = "FLEXIBLE", and remove renewal_type. ` + deed
	}
	switch {
	case !p.goal.AllowCommitment:
		p.Block(argument, "would start an annual term, which needs allow_commitment",
			deed+" commits you to pay for a year, and cannot be undone. If that is meant, set allow_commitment = true.")
	case !p.Asks(argument, ArgAllowCommitment):
		p.Block(argument, "would start an annual term, which drift never does",
			deed+" commits you to pay for a year. An allow_commitment from an earlier change does not cover it. "+
				"If that is meant, remove allow_commitment, apply, and set it again.")
	default:
		p.ask(argument) // Setting allow_commitment asks for the term, so its write is no repair of drift.
		return true
	}
	return false
}
