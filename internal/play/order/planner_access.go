package order

import (
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// doubt is a case in which Google does not say whether revoke works.
type doubt struct {
	// situation completes "its purchase …".
	situation string
	reason    string
}

func (p Purchase) doubt() (found doubt, doubtful bool) {
	const declinedIsNewer = "A declined renewal has a newer order, and Google does not say which of the two counts as the latest."
	switch {
	case p.accessEnded():
	case p.State == play.OnHold || p.State == play.Paused:
		return doubt{"is " + string(p.State), "Google does not say whether revoke ends a subscription that has no access now."}, true
	case p.State == play.InGracePeriod:
		return doubt{"is " + string(p.State), declinedIsNewer}, true
	case p.OrdersDiffer:
		const reason = "Google does not say which order then counts as the latest, or which items it ends."
		return doubt{"has items with different orders", reason}, true
	case p.MayBeInGrace:
		return doubt{"may be in its grace period", play.SilentGrace + declinedIsNewer}, true
	}
	return doubt{}, false
}

// revocable blocks a revoke that Google would ignore, or might.
func (p *planner) revocable() bool {
	const ignored = "Google revokes only with a subscription's latest order. " +
		"With any other it refunds, leaves access as it is, and reports no error. "
	purchase, arguments := p.order.Purchase, []reconcile.Argument{ArgRevoke, ArgRefunded}
	switch {
	case !p.goal.Revoke || !p.order.OfSubscription() || slices.Contains(purchase.LatestOrders, p.goal.OrderID):
		return true
	case len(purchase.LatestOrders) > 0:
		p.BlockAll(arguments, "cannot revoke access: it is not the latest order of its subscription",
			ignored+"The latest is "+strings.Join(purchase.LatestOrders, " or ")+". "+
				"Refund that one with revoke, or remove revoke to refund only this one.")
	case purchase.accessEnded():
		return true
	default:
		p.BlockAll(arguments, "cannot revoke access: its purchase does not say which order is the latest",
			ignored+"Remove revoke to only refund it, or refund it in Play Console, under Order management.")
	}
	return false
}

// describeAccess says what the refund does to access, and promises only what Google documents.
func (p *planner) describeAccess() string {
	purchase := p.order.Purchase
	switch doubt, doubtful := purchase.doubt(); {
	case purchase.accessEnded():
		return "Its purchase has ended already, and any that took its place goes on."
	case !p.goal.Revoke && purchase.State != play.Active && purchase.State != "":
		return "Its purchase is " + string(purchase.State) + ", and the refund does not change that."
	case !p.goal.Revoke:
		return "Access and renewals go on."
	case doubtful:
		return doubt.reason + " So it may only refund, and the user may be charged again. The apply says so if the purchase goes on."
	case len(purchase.Products) > 0:
		return "They lose access to " + strings.Join(purchase.Products, ", ") + " at once, and the subscription stops renewing."
	}
	return "They lose access at once."
}

// noteAccess speaks up if the refund is there, and the end of access is not.
func (p *planner) noteAccess() {
	purchase, revokeSent := p.order.Purchase, p.order.Sent != nil && p.order.Sent.Revoke
	switch {
	case !p.goal.Revoke || purchase.accessEnded():
	case revokeSent && !p.order.OfSubscription():
	case revokeSent:
		why := "If this warning stays, Google did not count this order as the latest, which happens if the purchase renewed just before."
		if doubt, doubtful := purchase.doubt(); doubtful {
			why = doubt.reason
		}
		p.NoteUnmet(ArgRevoke, "was refunded with revoke, and its purchase "+purchase.describe(),
			"Reads can lag, so plan again in a few minutes. "+why+" "+purchase.wayOut())
	default:
		p.NoteUnmet(ArgRevoke, "is already refunded, so revoke can no longer be had",
			"Google revokes only as part of a refund, and none is sent twice. Its purchase "+purchase.describe()+". "+purchase.wayOut())
	}
}

// describe completes "its purchase …", for one that is not known to have ended.
func (p Purchase) describe() string {
	if len(p.Products) == 0 {
		return "does not show that access has ended"
	}
	return "is still " + string(p.State) + " with " + strings.Join(p.Products, ", ")
}

// wayOut never advises a call that ends access at once, since each of those is another refund.
func (p Purchase) wayOut() string {
	renewal := "To stop further charges, set canceled = true on a googlesubs_play_purchase " +
		"with the order's purchase_token, which refunds nothing."
	switch {
	case len(p.Products) == 0:
		renewal = "Look the order up in Play Console, under Order management, and cancel any subscription that still renews."
	case p.State == play.Canceled || p.Prepaid:
		renewal = "It will not renew."
	}
	return renewal + " To deny access before it expires, do so in your own back end. " +
		"Do not revoke the purchase: that is a second refund, of this order or of a later one. Remove revoke to end this warning."
}
