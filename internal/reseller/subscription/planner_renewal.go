package subscription

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

// These start the names of renewal types, which end in the way to pay.
const (
	renewsSeats = "AUTO_RENEW"
	renewsUsers = "RENEW_CURRENT_USERS"
)

func (p *planner) changeRenewal() {
	renewal, current := p.goal.RenewalType, p.current
	switch {
	case renewal == "", renewal == reseller.RenewalToFlexible && current.Plan == catalog.Flexible:
	case !current.Plan.Annual():
		p.Block(ArgRenewalType, fmt.Sprintf("has no renewal type: its plan is %s", current.Plan),
			"Only annual plans renew. Remove renewal_type, or move to an annual plan with plan, seats and allow_commitment.")
	case renewal == current.RenewalType || p.restores():
	case !p.mayChangeRenewal():
		p.Block(ArgRenewalType, fmt.Sprintf("has %s as its renewal type, not %s", nameOfRenewal(current.RenewalType), renewal),
			"Drift never turns on a renewal, nor makes one that may cost more. "+p.howToAcceptRenewal()+
				" To go back to "+renewal+", apply that, and then set it again.")
	default:
		if p.asksForTerm() {
			// A new term starts with Google's default, so setting the declared type undoes nobody's change.
			p.ask(ArgRenewalType)
		}
		change := p.renewalStep(renewal)
		_, when := p.termEnd()
		change.Summary += ": " + when + " it " + outcomeOf(renewal)
		if buysATerm(renewal) && (current.IsSuspended() || p.goal.suspends()) {
			change.Summary += ", if it is active by then"
		}
		p.add(change)
	}
}

// mayChangeRenewal reports whether the user asks, now, for the goal's renewal type, or it
// is known to commit them to less than the one that Google has.
func (p *planner) mayChangeRenewal() bool {
	from, to := p.current.RenewalType, p.goal.RenewalType
	switch {
	case p.Asks(ArgRenewalType), to == reseller.RenewalCancel:
		return true
	case to == reseller.RenewalToFlexible:
		return from != reseller.RenewalCancel
	}
	// A plan that has just become annual has Google's default, which is no cheaper.
	payment, forUsers := strings.CutPrefix(to, renewsUsers)
	return forUsers && (from == "" || from == renewsSeats+payment)
}

// renewalToCarry is the renewal type for the subscription that a switch makes.
func (p *planner) renewalToCarry() string {
	if p.goal.RenewalType != "" && (!p.current.Plan.Annual() || p.mayChangeRenewal()) {
		return p.goal.RenewalType
	}
	return p.current.RenewalType
}

func (p *planner) howToAcceptRenewal() string {
	if found := p.current.RenewalType; slices.Contains(reseller.RenewalTypes, found) {
		return fmt.Sprintf("To accept Google's value, set renewal_type = %q.", found)
	}
	return "To accept Google's value, remove renewal_type."
}

func (p *planner) renewalStep(to string) step {
	from := p.current.RenewalType
	return step{
		Action:  Action{Call: ChangeRenewal, RenewalType: to},
		Kind:    kindSetRenewalType,
		Sending: reconcile.Sending{Key: "renewal"},
		Cause:   reconcile.Cause{Argument: ArgRenewalType, Repairs: differs(ArgRenewalType, from)},
		Effect: reconcile.Effect{
			Costs:   tally.Costs{tally.RenewalChanges: 1},
			Serious: from == reseller.RenewalCancel || to == reseller.RenewalCancel || !buysATerm(from) && buysATerm(to),
			Assumes: p.renewalAssumes(),
		},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Sets the renewal type of %s to %s, from %s", p.title(), to, nameOfRenewal(from)),
			Explanation: "It takes effect when the term ends, and can be changed until then.",
		},
	}
}

// renewalAssumes is the renewal type that a change starts from, with the end of the term that it is for.
func (p *planner) renewalAssumes() string {
	// A subscription that a transfer is yet to bring has no ID, and nobody can know either value.
	if p.current.ID == "" {
		return ""
	}
	return p.current.RenewalType + "/" + day(p.current.CommitmentEnd)
}

func nameOfRenewal(renewal string) string { return cmp.Or(renewal, "Google's default") }

// buysATerm is true of a renewal type that Google leaves out, or adds later.
func buysATerm(renewal string) bool {
	return renewal != reseller.RenewalCancel && renewal != reseller.RenewalToFlexible
}

// outcomeOf completes "when its term ends, it …".
func outcomeOf(renewal string) string {
	switch {
	case renewal == reseller.RenewalCancel:
		return "stops"
	case renewal == reseller.RenewalToFlexible:
		return "becomes flexible"
	case strings.HasPrefix(renewal, renewsSeats):
		return "renews all its seats for a year"
	case strings.HasPrefix(renewal, renewsUsers):
		return "renews the seats in use for a year"
	}
	return "renews on Google's offer"
}

// restores reports whether the goal turns renewal back on after a term has ended.
func (p *planner) restores() bool {
	renewal, current := p.goal.RenewalType, p.current
	return current.SuspendedFor(reseller.NotRenewed) && current.Plan.Annual() && renewal != "" &&
		renewal != reseller.RenewalCancel && renewal != current.RenewalType
}

// restore plans for the costliest thing that Google may do with such a change, which is
// what its console does: start a term. It may also refuse it, or only store the value.
func (p *planner) restore() {
	if !p.restores() {
		return
	}
	renewal, after := p.goal.RenewalType, renewed(p.current, p.goal.RenewalType)
	if p.goal.Plan != "" && p.goal.Plan != after.Plan {
		p.Block(ArgRenewalType, fmt.Sprintf("would come back on %s, not on %s", after.Plan, p.goal.Plan),
			fmt.Sprintf("Its term has ended, so %s may take effect at once. Remove plan, or choose a renewal type that keeps it.", renewal))
		return
	}
	deed := "Its term has ended, so if Google restores it, changing the renewal type"
	if !p.Asks(ArgRenewalType) {
		deed = sentences(p.howToAcceptRenewal(), deed)
	}
	if !p.mayCommit(ArgRenewalType, deed) {
		return
	}
	change, seats := p.renewalStep(renewal), p.current.SeatCount()
	change.Action.Resumes, change.Serious = true, true
	change.Costs[tally.AnnualTerms], change.Costs[tally.AnnualSeats] = 1, seats
	change.Summary += ": its term has ended, so this may start a new annual term of " + reseller.CountSeats(seats) + forAYear
	change.Explanation = fmt.Sprintf(
		"Its term has ended, and it is suspended. If Google restores it, billing starts at once, and you may be committed to %s for a year, "+
			"which cannot be undone. Google may also refuse, or leave it suspended.", reseller.CountSeats(seats))
	p.add(change)
	p.current = after
}

// renewed is the subscription as a renewal of the given type leaves it.
func renewed(s reseller.Subscription, renewal string) reseller.Subscription {
	s.Lift(reseller.NotRenewed)
	s.RenewalType = renewal
	switch {
	case renewal == reseller.RenewalToFlexible:
		s.Plan = catalog.Flexible
	case strings.HasSuffix(renewal, "_MONTHLY_PAY"):
		s.Plan = catalog.AnnualMonthlyPay
	case strings.HasSuffix(renewal, "_YEARLY_PAY"):
		s.Plan = catalog.AnnualYearlyPay
	}
	if strings.HasPrefix(renewal, renewsUsers) {
		s.Seats = new(max(s.LicensedCount(), 1))
	}
	return s
}
