package order

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	refundableYears = 3

	howToRefundAgain = "If Play Console shows after some minutes that it is not refunded, run terraform state rm on the resource and apply."
)

type planner struct {
	reconcile.Draft[Refund]
	goal  Goal
	order Observed
}

// NewPlan returns the refund that takes an order to its goal, or what stands in the way.
func NewPlan(goal Goal, order Observed, intent reconcile.Intent) Plan {
	p := &planner{reconcile.Draft[Refund]{Intent: intent, Name: "Order " + goal.OrderID}, goal, order}
	switch {
	case goal.Withdrawn && order.Refunded():
		p.Block(ArgRefunded, "is already refunded, which cannot be undone",
			"To stop managing it, remove the refunded argument instead of setting it to false.")
	case !goal.Refunded:
	case order.Refunded():
		p.noteAccess()
		p.noteOverpayment()
		p.noteEarlierRefund()
	case !p.Asks(ArgRefunded):
		p.Block(ArgRefunded, fmt.Sprintf("is %s although it counted as refunded", order.State),
			"Drift never sends a refund, and reads can lag one. "+howToRefundAgain)
	case p.refundable() && p.revocable():
		p.addRefund()
	}
	return p.Plan
}

// RefundKey is the key of an order's one write. It is stored while that is unconfirmed, so its text cannot change.
func RefundKey(orderID string) string { return "refund " + orderID }

func (p *planner) refundable() bool {
	switch created := p.order.CreateTime; {
	case p.order.State == play.OrderPending:
		p.Block(ArgRefunded, "cannot be refunded: it has not been paid",
			"Apply again when the payment has gone through. "+
				"If this is a renewal that was declined, the order before it is the one that was paid.")
	case p.order.State == play.OrderCanceled:
		p.Block(ArgRefunded, "cannot be refunded: it was canceled before it was paid", "The user was not charged. Remove the resource.")
	case !created.IsZero() && created.AddDate(refundableYears, 0, 0).Before(p.order.Time):
		p.Block(ArgRefunded, "cannot be refunded: it was made on "+created.Format(time.DateOnly),
			"Google refunds no order that is over three years old. Pay the user back in another way, and remove the resource.")
	default:
		return true
	}
	return false
}

func (p *planner) addRefund() {
	amount := p.order.Total.String()
	warning := fmt.Sprintf("The user gets back all that they paid for %s, tax included. ", strings.Join(p.order.Products(), ", "))
	var cautions []reconcile.Caution
	if p.order.RefundedInPart() {
		amount, warning = "up to "+amount, ""
		text := fmt.Sprintf("Of its total of %s, %s has been refunded already. "+
			"Google does not say whether it now pays the other %s, pays the total again, or refuses.",
			p.order.Total, p.order.PartlyRefunded, p.order.Total.Minus(p.order.PartlyRefunded))
		cautions = append(cautions, reconcile.Caution{Key: "refunded " + p.order.PartlyRefunded.String(), Text: text})
	}
	refund := reconcile.Step[Refund]{
		Action: Refund{p.goal.Revoke},
		Kind:   refundOnly,
		Sending: reconcile.Sending{
			Key:         RefundKey(p.goal.OrderID),
			Once:        true,
			WhereToLook: "If this stays, look the order up in Play Console, under Order management.",
		},
		Cause:  reconcile.Cause{Argument: ArgRefunded, Repairs: play.NotDone(ArgRefunded)},
		Effect: reconcile.Effect{Costs: tally.Costs{tally.Refunds: 1}, Serious: true, PaysBack: []string{p.goal.OrderID}},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Refunds %s for %s", amount, p.goal.OrderReference),
			Explanation: warning + p.describeAccess() + " This cannot be undone.",
			Cautions:    cautions,
		},
	}
	if p.goal.Revoke {
		refund.Parts = p.order.Purchase.Products
		if doubt, doubtful := p.order.Purchase.doubt(); doubtful {
			refund.Kind = refundAndTryToRevoke
			refund.Summary += ", but might not end access, as its purchase " + doubt.situation
		} else {
			refund.Kind = refundAndRevoke
			refund.Summary += ", and ends access"
		}
	}
	p.Add(refund)
}

// noteEarlierRefund tells whoever asks for a refund why none is sent, unless another obstacle has said so.
func (p *planner) noteEarlierRefund() {
	if p.order.Sent != nil || len(p.Obstacles) > 0 || p.Origin == reconcile.Import || !p.Asks(ArgRefunded) {
		return
	}
	how := "is already refunded"
	if p.order.RefundReason == "CHARGEBACK" {
		how = "was charged back"
	}
	p.Note("", how+", so no refund is sent",
		"The user has this payment back, or soon will. This does nothing to their access or renewals.")
}

// noteOverpayment speaks only in the apply that asked for the refund, since nothing can mend it.
func (p *planner) noteOverpayment() {
	paidBack := p.order.FullRefund.Plus(p.order.PartlyRefunded)
	if p.Applying && p.Asks(ArgRefunded) && p.order.RefundedInPart() && paidBack.Exceeds(p.order.Total) {
		p.Note("", fmt.Sprintf("shows refunds of %s, more than its total of %s", paidBack, p.order.Total),
			"Google lists the full refund on top of the partial one. "+
				"Check what was paid in Play Console, under Order management, and send no other refund.")
	}
}
