package order

import (
	"context"
	"iter"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// revocationShowsWithin is how long a run waits for a purchase to show that the
// refund of its order has ended it. After that, a warning says so.
const revocationShowsWithin = 10 * time.Second

// Target is one order with its goal, as the reconcile loop takes it.
type Target struct {
	Client *play.Client
	Goal   Goal
	Intent reconcile.Intent
	// Sent is carried from read to read; see Observed.
	Sent *SentRefund

	sentNow bool
	token   string
}

func (t *Target) String() string {
	if !t.Intent.Knows(ArgOrderID) {
		return "an order of " + t.Goal.PackageName
	}
	return t.Goal.String()
}

// Subject takes the purchase's word on whether it is a test order.
func (t *Target) Subject(order Observed) reconcile.Subject {
	key := "order " + t.Goal.ID()
	notATest := reconcile.Reason{
		Problem: "Order " + t.Goal.OrderID + " is from a real purchase",
		Remedy:  "The provider refunds only orders that licence testers made. Check the order ID, or remove test_only.",
	}
	if order.Purchase.State == "" || order.Purchase.State == play.Gone {
		notATest = reconcile.Reason{
			Problem: "Order " + t.Goal.OrderID + " cannot be shown to be a test order",
			Remedy: "Only a subscription purchase tells whether a licence tester made an order, " +
				"and this order has no purchase that can be read. Remove test_only to refund it.",
		}
	}
	return reconcile.Subject{Key: key, Owner: key, Test: order.Purchase.Test, NotATest: notATest}
}

// Read asks Google for the order, and then for its purchase, which alone tells
// whether it is a test order and whether it is the latest.
func (t *Target) Read(ctx context.Context) (Observed, error) { return t.readFrom(ctx, t.Client) }

// ReadBeforeWrites is Read for the order and its purchase as they were before this run first wrote to them.
func (t *Target) ReadBeforeWrites(ctx context.Context) (Observed, error) {
	return t.readFrom(ctx, t.Client.BeforeWrites())
}

func (t *Target) readFrom(ctx context.Context, client *play.Client) (Observed, error) {
	read, err := client.GetOrder(ctx, t.Goal.OrderReference, t.token)
	order := Observed{Order: read, Sent: t.Sent}
	t.token = order.Token
	if err != nil || order.Token == "" || !order.OfSubscription() {
		return order, err
	}
	awaitsEnd := t.sentNow && t.Sent.Revoke && order.Refunded()
	_, retryBudget := gapi.WithRetryBudget(ctx, revocationShowsWithin)
	for attempt := 1; ; attempt++ {
		order.wholePurchase, err = t.readPurchase(ctx, client)
		order.Purchase = summarize(order.wholePurchase)
		if err != nil || !awaitsEnd || order.Purchase.accessEnded() {
			return order, err
		}
		if retryBudget.Wait(ctx, &gapi.Error{Cause: "the purchase has not ended"}, attempt) != nil {
			return order, nil //nolint:nilerr // The planner warns that access goes on.
		}
	}
}

// readPurchase uses v2 whatever the provider block says, since v1 gives a declined
// order as the latest.
func (t *Target) readPurchase(ctx context.Context, client *play.Client) (play.Purchase, error) {
	purchase, err := client.GetV2(ctx, play.Reference{PackageName: t.Goal.PackageName, Token: t.token})
	if gapi.ClassOf(err) == gapi.Refused {
		return play.Purchase{}, nil // The order can be refunded all the same.
	}
	return purchase, err
}

// Plan runs the planner.
func (t *Target) Plan(order Observed) Plan {
	return NewPlan(t.Goal, order, t.Intent)
}

// Write sends the refund, which has no precondition.
func (t *Target) Write(ctx context.Context, order *Observed, refund Refund) error {
	err := t.Client.RefundOrder(ctx, t.Goal.OrderReference, order.Order, order.wholePurchase, refund.Revoke)
	if gapi.MayHaveLanded(err) {
		t.Sent, t.sentNow = &SentRefund{Revoke: refund.Revoke}, true
		order.Sent = t.Sent
	}
	return err
}

// Variants plans for each way that the unknown arguments could turn out. With no
// read, it does so for an order that can be refunded, and for one that has been.
func (t *Target) Variants(order *Observed) iter.Seq[Plan] {
	latest := []string{t.Goal.OrderID}
	orders := []Observed{
		{Purchase: Purchase{LatestOrders: latest}},
		{Purchase: Purchase{LatestOrders: latest, State: play.OnHold}},
		{Order: play.Order{State: play.OrderRefunded}},
	}
	if order != nil {
		orders = []Observed{*order}
	}
	goals := reconcile.Vary([]Goal{t.Goal}, !t.Intent.Knows(ArgRefunded), func(g *Goal, yes bool) { g.Refunded = yes }, true)
	goals = reconcile.Vary(goals, !t.Intent.Knows(ArgRevoke), func(g *Goal, yes bool) { g.Revoke = yes }, true)
	return reconcile.Plans(orders, func(Observed) []Goal { return goals }, func(goal Goal, order Observed) Plan {
		return NewPlan(goal, order, t.Intent)
	})
}
