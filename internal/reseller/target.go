package reseller

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is one subscription with its goal, as the reconcile loop takes it.
type Target struct {
	Client *Client
	// CustomerID is used once it is known, since it outlasts a change of domain.
	CustomerID string
	Goal       Goal
	Limits     Limits
	Intent     reconcile.Intent
	// SuspendedAt is carried from read to read; see Holdings.
	SuspendedAt time.Time
}

// Read asks Google now.
func (t *Target) Read(ctx context.Context) (Holdings, error) {
	return t.annotate(t.Client.ReadHoldings(ctx, cmp.Or(t.CustomerID, t.Goal.Customer)))
}

// Recall answers from the shared read of the book.
func (t *Target) Recall(ctx context.Context) (Holdings, error) {
	return t.annotate(t.Client.RecallHoldings(ctx, cmp.Or(t.CustomerID, t.Goal.Customer), t.Goal.SKU))
}

func (t *Target) annotate(holdings Holdings, err error) (Holdings, error) {
	if slices.ContainsFunc(holdings.Of(t.Goal.SKU), Subscription.suspendedByReseller) {
		holdings.SuspendedAt = t.SuspendedAt
	}
	return holdings, err
}

// Plan runs the planner.
func (t *Target) Plan(holdings Holdings) Plan {
	return PlanSubscription(t.Goal, holdings, t.Limits, t.Intent)
}

// Write sends one action.
func (t *Target) Write(ctx context.Context, holdings Holdings, action Action) error {
	err := t.Client.write(ctx, holdings.CustomerID, func(ctx context.Context) error {
		return t.Client.send(ctx, holdings.CustomerID, action)
	})
	if action.Call == Suspend && (err == nil || gapi.ClassOf(err) == gapi.Uncertain) {
		t.SuspendedAt = holdings.ReadAt
	}
	return err
}

func (c *Client) send(ctx context.Context, customer string, action Action) error {
	calls, id := c.service.Subscriptions, action.SubscriptionID
	var reply *api.Subscription
	var err error
	switch action.Call {
	case Buy:
		// Without an action, Google may take an order for a switch of edition.
		reply, err = calls.Insert(customer, orderToWire(customer, action)).Action("buy").Context(ctx).Do()
	case SwitchSKU:
		reply, err = calls.Insert(customer, orderToWire(customer, action)).Action("switch").SourceSkuId(action.SourceSKU).Context(ctx).Do()
	case Activate:
		reply, err = calls.Activate(customer, id).Context(ctx).Do()
	case Suspend:
		reply, err = calls.Suspend(customer, id).Context(ctx).Do()
	case ChangePlan:
		body := &api.ChangePlanRequest{PlanName: string(action.Plan), Seats: seatsToWire(action), PurchaseOrderId: action.PurchaseOrderID, DealCode: action.DealCode}
		reply, err = calls.ChangePlan(customer, id, body).Context(ctx).Do()
	case StartPaidService:
		reply, err = calls.StartPaidService(customer, id).Context(ctx).Do()
	case ChangeSeats:
		reply, err = calls.ChangeSeats(customer, id, seatsToWire(action)).Context(ctx).Do()
	case ChangeRenewal:
		reply, err = calls.ChangeRenewalSettings(customer, id, &api.RenewalSettings{RenewalType: action.RenewalType}).Context(ctx).Do()
	case Remove:
		return calls.Delete(customer, id, string(action.Removal)).Context(ctx).Do()
	default:
		return fmt.Errorf("unknown call %d", action.Call)
	}
	if err == nil && !isSubscription(reply) {
		return errNoSubscription
	}
	return err
}
