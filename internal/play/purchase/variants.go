package purchase

import (
	"cmp"
	"iter"
	"math"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Variants plans for each way that the unknown arguments could turn out. With no
// read, it does so for each kind of purchase that a read could find.
func (t *Target) Variants(purchase *Observed) iter.Seq[Plan] {
	example := t.Goal
	if !t.Intent.Knows(play.ArgProductID) {
		example.ProductID = "unknown"
	}
	goal, purchases, limits := example, examplePurchases(example), play.Limits{MaxDeferralDays: math.MaxInt64}
	if purchase != nil {
		goal, purchases, limits = t.Goal, []Observed{*purchase}, t.Limits
		purchases[0].Orders = t.orders
	}
	goals := func(purchase Observed) []Goal { return t.goals(goal, purchase) }
	return reconcile.Plans(purchases, goals, func(goal Goal, purchase Observed) Plan { return NewPlan(goal, purchase, limits, t.Intent) })
}

func (t *Target) goals(known Goal, purchase Observed) []Goal {
	unknown := func(argument reconcile.Argument) bool { return !t.Intent.Knows(argument) }
	item, _ := purchase.Item(known.ProductID)
	goals := []Goal{known}
	goals = reconcile.Vary(goals, unknown(ArgAcknowledged), func(g *Goal, yes bool) { g.Acknowledged = yes }, true)
	goals = reconcile.Vary(goals, unknown(ArgDeferUntil),
		func(g *Goal, until time.Time) { g.DeferUntil = until }, item.Expiry.Add(play.Day))
	goals = reconcile.Vary(goals, unknown(ArgCanceled), func(g *Goal, yes bool) { g.Canceled = yes }, true)
	goals = reconcile.Vary(goals, unknown(ArgCancellationType),
		func(g *Goal, kind play.CancellationType) { g.CancellationType = kind }, play.CancellationTypes...)
	goals = reconcile.Vary(goals, unknown(ArgRevoked), func(g *Goal, yes bool) { g.Revoked = yes }, true)
	return reconcile.Vary(goals, unknown(ArgRefundType),
		func(g *Goal, kind play.RefundType) { g.RefundType = kind }, play.RefundTypes...)
}

// examplePurchases gives purchases that, taken together, need every write that the goal can lead to.
func examplePurchases(goal Goal) []Observed {
	expiry := cmp.Or(goal.DeferUntil, time.Unix(0, 0)).Add(-play.Day)
	items := []play.LineItem{{ProductID: goal.ProductID, Expiry: expiry, AutoRenewing: true}}
	withAddOn := append([]play.LineItem{{ProductID: goal.ProductID + ".extra", Expiry: expiry, AutoRenewing: true}}, items...)
	return []Observed{
		{Purchase: play.Purchase{State: play.Active, Acknowledgement: play.AcknowledgementPending, Items: withAddOn}},
		{Purchase: play.Purchase{State: play.Active, Acknowledgement: play.AcknowledgementPending, Items: items}},
		{Purchase: play.Purchase{State: play.Active, Acknowledgement: play.Acknowledged, Items: items}},
		{Purchase: play.Purchase{State: play.Expired, Acknowledgement: play.Acknowledged, Items: items}},
	}
}
