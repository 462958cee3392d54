package purchase

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	tokenInvalid  = "Google says that its token is no longer valid"
	lookInConsole = "Google says so when the user's account was deleted, and has also said it of new purchases. " +
		"It does not prove that billing has ended. " +
		"Look the order up in Play Console, under Order management, where it can also be canceled or refunded."
)

type step = reconcile.Step[Action]

type planner struct {
	reconcile.Draft[Action]
	goal     Goal
	purchase Observed
	limits   play.Limits
}

// NewPlan returns the steps that take a purchase to its goal, and what
// stands in the way.
func NewPlan(goal Goal, purchase Observed, limits play.Limits, intent reconcile.Intent) Plan {
	p := &planner{reconcile.Draft[Action]{Intent: intent, Name: goal.String()}, goal, purchase, limits}
	p.checkWithdrawals()
	p.checkProduct()
	switch {
	case goal.Revoked && p.outlivesRevocation():
		// The deferral is left out, since it is measured from the item that ends.
		p.acknowledge()
		p.revoke()
		p.cancel()
	case goal.Revoked:
		p.revoke()
	default:
		p.acknowledge()
		p.deferExpiry()
		p.cancel()
		p.noteEnd()
		p.noteCancellation()
	}
	p.Missed = purchase.missed
	return p.Plan
}

func (p *planner) checkWithdrawals() {
	done := map[reconcile.Argument]bool{
		ArgAcknowledged: p.purchase.Acknowledgement == play.Acknowledged,
		ArgCanceled:     p.purchase.RenewalStopped(),
		ArgRevoked:      p.purchase.Ended() && !p.purchase.TokenInvalid || p.purchase.ItemRefunds[p.goal.ProductID].Confirmed,
	}
	for _, argument := range p.goal.Withdrawn {
		if done[argument] {
			p.Block(argument, fmt.Sprintf("is already %s, which cannot be undone", argument),
				fmt.Sprintf("To stop managing it, remove the %s argument instead of setting it to false.", argument))
		}
	}
	if slices.Contains(p.goal.Removed, ArgCanceled) && done[ArgCanceled] && !p.purchase.Ended() {
		p.Note(ArgCanceled, "stays canceled",
			"Removing the canceled argument only stops managing it. The provider cannot restore a purchase.")
	}
}

func (p *planner) checkProduct() {
	if !p.purchase.Lacks(p.goal.ProductID) || p.Origin == reconcile.Destroy && !p.revokesItem() {
		return
	}
	blocked := []reconcile.Argument{play.ArgProductID}
	if !p.goal.DeferUntil.IsZero() {
		blocked = append(blocked, ArgDeferUntil)
	}
	if p.revokesItem() {
		blocked = append(blocked, ArgRevoked)
	}
	problem, remedy := p.purchase.ExplainLack(p.goal.ProductID)
	p.BlockAll(blocked, problem, remedy)
}

// writable blocks the argument if Google is known to refuse every write.
func (p *planner) writable(argument reconcile.Argument, verb string) bool {
	switch {
	case p.purchase.State == play.Pending:
		p.Block(argument, "cannot be "+verb+": its first payment is still pending", "Apply again when the payment has gone through.")
	case p.purchase.TokenInvalid:
		p.Block(argument, "cannot be "+verb+": "+tokenInvalid, lookInConsole)
	case p.purchase.Ended():
		p.Block(argument, "cannot be "+verb+": "+p.describeEnd(),
			fmt.Sprintf("Remove the %s argument, or the resource. A user who subscribes again gets a new purchase token.", argument))
	default:
		return true
	}
	return false
}

func (p *planner) describeEnd() string {
	item, _ := p.purchase.Item(p.goal.ProductID)
	switch {
	case p.purchase.State == play.Gone:
		return "Google no longer keeps it (it expired over 60 days ago)"
	case p.purchase.State == play.PendingCanceled:
		return "it was never paid for"
	case item.Expiry.IsZero():
		return "it has expired"
	}
	return "it expired on " + item.Expiry.Format(time.DateOnly)
}

func (p *planner) acknowledge() {
	// An app's back end often acknowledges a purchase between a plan and its apply. So a plan that
	// Terraform repeats must say the same whether or not that has happened.
	ifNeeded := p.Repeated && !p.Applying && p.Asks(ArgAcknowledged)
	done := p.purchase.Acknowledgement == play.Acknowledged
	if !p.goal.Acknowledged || done && (!ifNeeded || p.purchase.Ended()) || !done && !p.writable(ArgAcknowledged, "acknowledged") {
		return
	}
	write := step{
		Action:  Action{Call: Acknowledge, Payload: p.goal.DeveloperPayload},
		Kind:    acknowledgement,
		Sending: reconcile.Sending{Key: "acknowledge"},
		Cause:   reconcile.Cause{Argument: ArgAcknowledged},
		Effect:  reconcile.Effect{Serious: true, IfNeeded: ifNeeded},
		Wording: reconcile.Wording{
			Summary:     "Acknowledges " + p.Name,
			Explanation: "This tells Google that the user has what they paid for, so that it does not refund them. It cannot be undone.",
		},
	}
	if ifNeeded {
		write.Summary += ", unless that is done already"
	}
	if done {
		write.Explanation = "Google shows it as acknowledged now, so the apply will have nothing to send."
	} else {
		write.Repairs = play.NotDone(ArgAcknowledged)
	}
	p.Add(write)
}

func (p *planner) cancel() {
	cancellationType := cmp.Or(p.goal.CancellationType, play.StopPayments)
	// On an instalment plan, the user's kind of cancellation only leaves one pending, and they go on paying.
	// The developer's kind must then be sent on top of it.
	onTop := p.purchase.CancellationPending() && cancellationType == play.StopPayments
	asking := ArgCanceled
	if onTop && !p.Asks(ArgCanceled) && p.Asks(ArgCancellationType) {
		asking = ArgCancellationType
	}
	switch {
	case !p.goal.Canceled || p.purchase.RenewalStopped() && !onTop:
	case p.purchase.TokenInvalid:
		p.NoteUnmet(ArgCanceled, "may still renew: "+tokenInvalid, "Nothing was sent. "+lookInConsole)
	case !p.writable(ArgCanceled, "canceled"):
	case p.purchase.Prepaid():
		p.Block(ArgCanceled, "cannot be canceled: it is a prepaid plan",
			"A prepaid plan ends by itself. Leave it to expire, or revoke it to end it now with a refund.")
	case onTop && p.purchase.CancelRefused && (p.purchase.thisRun.cancelRefused || !p.Asks(asking)):
		p.Block(asking, "is still being paid for: Google refused to cancel it on top of its pending cancellation",
			fmt.Sprintf("The user pays the instalments that are left. To accept that, set cancellation_type to %s. "+
				"To end the payments, revoke it, which also ends access.", play.StopRenewals))
	default:
		p.Add(step{
			Action:  Action{Call: Cancel, CancellationType: cancellationType},
			Kind:    cancellation,
			Sending: reconcile.Sending{Key: "cancel", Precondition: p.purchase.Etag},
			Cause:   reconcile.Cause{Argument: asking, Repairs: play.NotDone(ArgCanceled)},
			Effect:  reconcile.Effect{Costs: tally.Costs{tally.Cancellations: 1}, Serious: true},
			Wording: reconcile.Wording{
				Summary:     "Cancels " + p.Name + whoCanRestore(cancellationType),
				Detail:      p.lastDay(),
				Explanation: explainCancellation(cancellationType, onTop),
			},
		})
	}
}

// lastDay says how long access outlasts a cancellation, after any deferral that goes before it.
func (p *planner) lastDay() string {
	item, _ := p.purchase.Item("")
	if p.purchase.Time.IsZero() || !item.Expiry.After(p.purchase.Time) || !p.Knows(ArgDeferUntil) || !p.Knows(play.ArgProductID) {
		return ""
	}
	return ", with access until " + item.Expiry.AddDate(0, 0, int(p.Costs()[tally.DeferredDays])).Format(time.DateOnly)
}

func whoCanRestore(cancellationType play.CancellationType) string {
	if cancellationType == play.StopRenewals {
		return ", which the user can restore"
	}
	return " for good"
}

func explainCancellation(cancellationType play.CancellationType, onTop bool) string {
	warning := "It stops renewing. Access lasts until it expires, and nothing is refunded. "
	if cancellationType == play.StopRenewals {
		return warning + "Only the user can restore it, in the Play Store. " +
			"On an instalment plan, they go on paying to the end of the commitment."
	}
	warning += "Nobody can restore it, and any instalment commitment is released."
	if onTop {
		warning += " It has a pending cancellation, under which the user still pays. Google may refuse a second one."
	}
	return warning
}

// noteCancellation speaks only at adoption. Users cancel every day, and later plans would be full of it.
func (p *planner) noteCancellation() {
	remedy := " The provider cannot restore it. The user may be able to, in the Play Store. " +
		"Otherwise they must subscribe again, which gives a new purchase token."
	if p.purchase.CanceledByDeveloper() {
		remedy = fmt.Sprintf(" It was canceled from your side, which is for good unless the type was %s. "+
			"Subscribing again gives a new purchase token.", play.StopRenewals)
	}
	item, _ := p.purchase.Item(p.goal.ProductID)
	switch {
	case p.goal.Canceled || p.Origin != reconcile.Create && p.Origin != reconcile.Import:
	case p.purchase.State == play.Canceled:
		p.Note("", "is canceled, and will not renew",
			"Access ends with its expiry, which is now "+item.Expiry.Format(time.DateOnly)+"."+remedy)
	case p.purchase.CancellationPending():
		p.Note("", "is canceled, and will not renew after its commitment", "The user pays the instalments that are left."+remedy)
	}
}

// noteEnd says that the purchase has ended, unless that was the goal or an obstacle has said so.
func (p *planner) noteEnd() {
	switch {
	case !p.purchase.Ended() || p.goal.Canceled || len(p.Obstacles) > 0:
	case p.purchase.TokenInvalid:
		p.Note("", "cannot be read: "+tokenInvalid, lookInConsole)
	default:
		p.Note("", "has ended", "Nothing more can be done with it: "+p.describeEnd()+". Remove the resource when you no longer need it.")
	}
}
