package subscription

import (
	"fmt"
	"strconv"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

func (p *planner) changeSeats() {
	seats, current := p.goal.Seats, p.current
	if seats == 0 || seats == current.SeatCount() {
		return
	}
	annual, added := current.Plan.Annual(), seats-current.SeatCount()
	switch {
	case annual && added < 0:
		p.Block(ArgSeats,
			fmt.Sprintf("cannot go from %d to %s: an annual plan's seats cannot be reduced", current.SeatCount(), reseller.CountSeats(seats)),
			fmt.Sprintf(`Set seats = %d or more. To pay for fewer from the next term, set renewal_type to "RENEW_CURRENT_USERS_MONTHLY_PAY", `+
				`"RENEW_CURRENT_USERS_YEARLY_PAY" or "SWITCH_TO_PAY_AS_YOU_GO". `+
				`Or set apply_on = "renewal", and the next term gets the seats that you declare.`, current.SeatCount()))
		return
	case annual && !p.Asks(ArgSeats):
		p.Block(ArgSeats, fmt.Sprintf("has %s on its annual plan, not %d", reseller.CountSeats(current.SeatCount()), seats),
			fmt.Sprintf("Drift never buys seats. To accept this, set seats = %d. To buy more, apply that, and then raise it.", current.SeatCount()))
		return
	case !p.seatsFit(seats, current.IsInTrial()) || !p.running(ArgSeats):
		return
	}
	change := step{
		Action:  Action{Call: ChangeSeats, Plan: current.Plan, Seats: seats},
		Kind:    kindSetSeatLimit,
		Sending: reconcile.Sending{Key: "seats"},
		Cause:   reconcile.Cause{Argument: ArgSeats, Repairs: seatsDiffer(current)},
		Effect:  reconcile.Effect{Assumes: strconv.FormatInt(current.SeatCount(), 10)},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Sets the seat limit of %s to %s, from %d", p.title(), reseller.CountSeats(seats), current.SeatCount()),
			Explanation: "You pay only for the users who have a licence. The limit can be changed again.",
		},
	}
	if annual {
		change.Kind, change.Costs[tally.AnnualSeats], change.Serious = kindAddAnnualSeats, added, true
		until, _ := p.termEnd()
		change.Assumes = ""
		if !p.newTerm && !current.CommitmentEnd.IsZero() {
			change.Assumes = day(current.CommitmentEnd)
		}
		change.Summary = fmt.Sprintf("Adds %s to %s, %d to %d, to be paid for until %s",
			reseller.CountSeats(added), p.title(), current.SeatCount(), seats, until)
		change.Explanation = "Its plan is annual, so you pay for them until the term ends, and they cannot be taken back before then."
	}
	p.add(change)
}

// seatsFit blocks a number of seats that Google is known to refuse.
func (p *planner) seatsFit(seats int64, asTrial bool) bool {
	reason, remedy := p.seatsRefusal(seats, asTrial)
	if reason != "" {
		p.Block(ArgSeats, "cannot have "+reseller.CountSeats(seats)+": "+reason, remedy)
	}
	return reason == ""
}

// seatsFitStep is seatsFit for a step that another argument asks for. If seats was not edited, it
// blocks that other argument, since the problem would otherwise be only a warning.
func (p *planner) seatsFitStep(s step, deed string) bool {
	reason, remedy := p.seatsRefusal(s.Action.Seats, s.Action.Plan == catalog.Trial)
	if reason == "" {
		return true
	}
	argument := s.Argument
	if p.Asks(ArgSeats) {
		argument = ArgSeats
	}
	p.Block(argument, fmt.Sprintf("cannot %s with %s: %s", deed, reseller.CountSeats(s.Action.Seats), reason), remedy)
	return false
}

// seatsRefusal says why Google is known to refuse the seats on the goal's SKU, if it is.
// asTrial is true if the call is known to be held to the most seats that a trial can have.
func (p *planner) seatsRefusal(seats int64, asTrial bool) (reason, remedy string) {
	sku, licensed := p.goal.SKU, p.current.LicensedCount()
	switch {
	case seats < licensed:
		return fmt.Sprintf("%d users have a licence", licensed),
			fmt.Sprintf("Set seats = %d or more, or first take licences away in the customer's Admin console.", licensed)
	case catalog.IsOverSeatLimit(sku, seats) && !p.hasNoMaximum:
		sold := catalog.ProductOf(sku)
		return fmt.Sprintf("%s has at most %d", sold.Name, sold.SeatLimit), p.howToMeetMaximum(sold)
	case asTrial && seats > catalog.TrialSeats(sku):
		return fmt.Sprintf("a trial has at most %d", catalog.TrialSeats(sku)),
			fmt.Sprintf("Set seats = %d or fewer, or end the trial with a paid plan and start_paid_service = true.", catalog.TrialSeats(sku))
	}
	return "", ""
}

// howToMeetMaximum advises fewer seats only where Google would take fewer.
func (p *planner) howToMeetMaximum(sold catalog.Product) string {
	remedy := fmt.Sprintf("Set seats = %d or fewer", sold.SeatLimit)
	if licensed := p.current.LicensedCount(); licensed > sold.SeatLimit {
		remedy = fmt.Sprintf("%d users have a licence. Take %d away in the customer's Admin console, and set seats = %d",
			licensed, licensed-sold.SeatLimit, sold.SeatLimit)
	}
	if p.current.SKU != p.goal.SKU && p.current.Plan.Annual() {
		remedy = `An annual plan's seats cannot be reduced. ` +
			`Keep the SKU, set renewal_type = "SWITCH_TO_PAY_AS_YOU_GO", and switch with fewer seats when the term has ended`
	}
	remedy += ", or choose a SKU that has no maximum."
	if sold.RegionalLimit {
		remedy += " The Enterprise editions have none. If the customer's region has no maximum, go past it once in the Partner Sales Console: " +
			"the provider then leaves the number to Google."
	}
	return remedy
}

func seatsDiffer(subscription reseller.Subscription) []reconcile.Difference {
	return differs(ArgSeats, strconv.FormatInt(subscription.SeatCount(), 10))
}
