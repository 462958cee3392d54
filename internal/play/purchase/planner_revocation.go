package purchase

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

func (p *planner) revokesItem() bool { return p.goal.Revoked && p.goal.RefundType == play.ItemRefund }

// outlivesRevocation reports whether other items go on, and so may still need the other steps.
func (p *planner) outlivesRevocation() bool {
	return p.revokesItem() && !p.purchase.Ended() &&
		p.purchase.Has(func(item play.LineItem) bool { return item.Live() && item.ProductID != p.goal.ProductID })
}

func (p *planner) revoke() {
	item, _ := p.purchase.Item(p.goal.ProductID)
	switch {
	case p.purchase.Ended() || p.revokesItem() && item.Ended:
		p.explainEnd()
	case p.revokesItem() && p.purchase.Lacks(p.goal.ProductID):
	case !p.Asks(ArgRevoked):
		arguments := []reconcile.Argument{ArgRevoked}
		if p.revokesItem() || len(p.purchase.ItemRefunds) > 0 {
			// Whoever edits one of these means to refund more, so the plan must fail rather than seem to have done so.
			arguments = append(arguments, play.ArgProductID, ArgRefundType)
		}
		p.BlockAll(arguments, fmt.Sprintf("is %s although it counted as revoked", p.purchase.State),
			"Drift never sends a refund. To revoke it now, remove the revoked argument, apply, and add it again.")
	case !p.writable(ArgRevoked, "revoked"):
	case p.revokesItem():
		p.revokeItem(item)
	default:
		p.revokeAll()
	}
}

// explainEnd says what is known of the refund, unless this provider sent it.
func (p *planner) explainEnd() {
	which, why := "", p.describeEnd()
	sent, unconfirmed := p.purchase.RefundSent, p.purchase.RefundUnconfirmed
	if refund, found := p.purchase.ItemRefunds[p.goal.ProductID]; found && p.revokesItem() {
		sent, unconfirmed = sent || refund.Confirmed, true
	}
	if !p.purchase.Ended() {
		which, why = "goes on, but "+p.goal.ProductID+" ", "that item has ended"
	}
	switch {
	case sent:
	case unconfirmed:
		p.Note(ArgRevoked, which+"has ended, and a refund may have been sent",
			"A revocation was sent, and Google did not confirm it. "+
				"The order in Play Console shows whether it was refunded: look there before you refund it again.")
	case p.purchase.TokenInvalid:
		p.NoteUnmet(ArgRevoked, "was not revoked: "+tokenInvalid,
			"Nothing was sent, and so this provider sent no refund. "+lookInConsole)
	default:
		p.NoteUnmet(ArgRevoked, which+"has ended, and this provider sent no refund that it has a record of",
			"There is nothing to revoke: "+why+". If the user is owed money, look at the order in Play Console "+
				"before you refund it there: lost state, or an apply that was killed, leaves no record of a refund.")
	}
}

func (p *planner) revokeAll() {
	products := p.purchase.LiveProducts()
	named := strings.Join(products, ", ")
	payment := "the latest payment"
	if p.goal.RefundType == play.ProratedRefund {
		payment = "the unused part of the latest payment"
	}
	wording := reconcile.Wording{
		Summary: fmt.Sprintf("Revokes %s with a %s refund", p.Name, strings.ToLower(string(p.goal.RefundType))),
		Detail:  p.describeOrders(" of ", products),
		Explanation: "The user loses access to " + named + " at once, and " + payment + " is refunded. " +
			p.whichPayment() + "This cannot be undone.",
	}
	if len(products) > 1 {
		wording.AddCaution(reconcile.Caution{Key: "ends " + named, Text: "It ends every item, whatever product_id says: " + named + "."})
		wording.Explanation = "The user loses access to every item at once, and " + payment + " of each is refunded. " +
			p.whichPayment() + `This cannot be undone. To revoke only product_id, set refund_type = "ITEM".`
	}
	p.addRevocation(revocation, products, wording)
}

// whichPayment is needed because Google picks the payment, and the plan cannot hold it to one.
func (p *planner) whichPayment() string {
	if !p.purchase.AutoRenewing("") {
		return ""
	}
	return "If the purchase renews before the apply, that is the new payment. "
}

func (p *planner) revokeItem(item play.LineItem) {
	const wholePurchase = `To revoke the whole purchase, set refund_type to "FULL" or "PRORATED".`
	refuse := func(reason, remedy string) {
		p.Block(ArgRevoked, "cannot have one item revoked: "+reason, remedy)
	}
	switch {
	case p.goal.ProductID == "":
		refuse("product_id is not set", "Set it to the item. "+wholePurchase)
	case item.Expiry.IsZero():
		refuse(item.ProductID+" has not started", "Nothing has been paid for it. Set product_id to a product that the user has now.")
	case p.purchase.Prepaid():
		refuse("it is a prepaid plan", wholePurchase)
	case p.purchase.State == play.InGracePeriod || p.purchase.State == play.OnHold:
		refuse("it is "+string(p.purchase.State), "Apply again when the user has paid. "+wholePurchase)
	default:
		products, rest := []string{item.ProductID}, "It is the only item, so the purchase ends."
		if others := slices.DeleteFunc(p.purchase.LiveProducts(), func(id string) bool { return id == item.ProductID }); len(others) > 0 {
			rest = "The purchase goes on with " + strings.Join(others, ", ") + "."
		}
		p.addRevocation(revocationOfItem, products, reconcile.Wording{
			Summary: fmt.Sprintf("Revokes %s of %s with a full refund of that item", item.ProductID, p.Name),
			Detail:  p.describeOrders(" in ", products),
			Explanation: "The user loses access to " + item.ProductID + " at once, and its latest payment is refunded. " +
				p.whichPayment() + rest + " This cannot be undone.",
		})
	}
}

func (p *planner) addRevocation(kind reconcile.Kind, products []string, wording reconcile.Wording) {
	wording.AddCaution(p.warnOfSecondRefund(products))
	key := "revoke"
	if p.revokesItem() {
		key += " " + p.goal.ProductID
	}
	p.Add(step{
		Action:  Action{Call: Revoke, RefundType: p.goal.RefundType},
		Kind:    kind,
		Sending: reconcile.Sending{Key: key, Precondition: p.purchase.Etag, Once: p.purchase.Etag == ""},
		Cause:   reconcile.Cause{Argument: ArgRevoked, Repairs: play.NotDone(ArgRevoked)},
		Effect: reconcile.Effect{
			Costs: tally.Costs{tally.Refunds: 1}, Serious: true, Parts: products, PaysBack: p.purchase.LatestOrders(products),
		},
		Wording: wording,
	})
}
