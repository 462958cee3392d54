package purchase

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// orderRetryTimeout is short, since a plan can do without an amount.
const orderRetryTimeout = 3 * time.Second

// readOrders reads the orders that the plan for a read would refund. One that cannot
// be read is left out, since that takes a permission which revoking does not.
func (t *Target) readOrders(ctx context.Context, client *play.Client, observed Observed) {
	// A create or an update has just been planned again. A destroy has not, so its apply must look for new refunds itself.
	if !t.Goal.Revoked || t.Intent.Applying && t.Intent.Origin != reconcile.Destroy {
		return
	}
	ctx, _ = gapi.WithRetryBudget(ctx, orderRetryTimeout)
	t.orders = map[string]play.Order{}
	for _, step := range t.Plan(observed).Steps {
		if step.Action.Call != Revoke {
			continue
		}
		for _, id := range observed.LatestOrders(step.Parts) {
			reference := play.OrderReference{PackageName: t.Goal.PackageName, OrderID: id}
			if order, err := client.GetOrder(ctx, reference, t.Goal.Token); err == nil {
				t.orders[id] = order
			}
		}
	}
}

// checkLateRefunds stops the saved plan of an update, which is checked again at its apply, from revoking a
// payment that someone has refunded since. The new caution would make Terraform stop it too, but only if
// writes was known, and with an error that blames the provider.
func (t *Target) checkLateRefunds() (obstacles []reconcile.Obstacle) {
	for _, id := range slices.Sorted(maps.Keys(t.orders)) {
		if !t.Last.Time.IsZero() && t.orders[id].RefundTime.Truncate(time.Second).After(t.Last.Time) {
			obstacles = append(obstacles, reconcile.Obstacle{
				Argument: ArgRevoked, Summary: t.String() + " changed after the plan was made: order " + id + " was refunded", Fatal: true,
				Remedy: "A revocation might pay it again, so none was sent. Run terraform plan again, without -refresh=false, and review it.",
			})
		}
	}
	return obstacles
}

// describeOrders names the orders that paid for the products, as in " of order GPA.1 (12.05 USD) and order GPA.2".
// It is empty if Google names none. It is only a detail: a renewal changes the order, and an amount may fail to be read.
func (p *planner) describeOrders(preposition string, products []string) string {
	var described []string
	for _, id := range p.purchase.LatestOrders(products) {
		text := "order " + id
		if order := p.purchase.Orders[id]; order.Total.Currency != "" {
			text += " (" + p.describeAmount(order, products) + ")"
		}
		described = append(described, text)
	}
	if len(described) == 0 {
		return ""
	}
	return preposition + strings.Join(described, " and ")
}

func (p *planner) describeAmount(order play.Order, products []string) string {
	amount, itemized := order.Total, true
	if p.revokesItem() {
		amount, itemized = order.PaidFor(products[0])
	}
	switch {
	case order.Refunded():
		return amount.String() + ", refunded already"
	case p.goal.RefundType == play.ProratedRefund || order.RefundedInPart() || !itemized:
		return "up to " + amount.String()
	}
	return amount.String()
}

// warnOfSecondRefund gives a lasting caution, so an apply stops if an order was refunded after the plan.
func (p *planner) warnOfSecondRefund(products []string) reconcile.Caution {
	refunded := slices.DeleteFunc(p.purchase.LatestOrders(products), func(id string) bool { return !p.purchase.Orders[id].Refunded() })
	if len(refunded) == 0 {
		return reconcile.Caution{}
	}
	text := fmt.Sprintf("The user already has their money back for %s, and Google does not say whether a revocation pays it again. "+
		"Unlike a revocation, a cancellation refunds nothing.", strings.Join(refunded, " and "))
	return reconcile.Caution{Key: "refunded " + strings.Join(refunded, " "), Text: text}
}
