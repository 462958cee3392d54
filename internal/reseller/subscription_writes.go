package reseller

import (
	"context"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
)

// Terms is what a write carries if it buys, switches or changes the payment plan.
type Terms struct {
	SKU string
	// Plan also decides which of Google's two fields carries Seats.
	Plan            catalog.PlanName
	Seats           int64
	RenewalType     string
	PurchaseOrderID string
	DealCode        string
}

// The longest references that Google takes.
const (
	MaxPurchaseOrderID = 80
	MaxDealCode        = 100
)

// Removal is a way to end a subscription, as Google's deletionType spells it.
type Removal string

// The removals.
const (
	Cancel           Removal = "cancel"
	TransferToDirect Removal = "transfer_to_direct"
)

// Buy buys a subscription.
func (c *Client) Buy(ctx context.Context, customerID string, terms Terms) error {
	if err := c.checkBuy(customerID, terms.SKU); err != nil {
		return err
	}
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		// Without an action, Google may switch the present edition in place of buying another.
		return c.service.Subscriptions.Insert(customerID, orderToWire(customerID, terms)).Action("buy").Context(ctx).Do()
	})
}

// checkBuy refuses to buy a SKU that is missing only because of another resource
// in this run. The plan saw it as held, and so listed no write.
func (c *Client) checkBuy(customerID, sku string) error {
	if _, switched := c.switchedFrom.Load(customerID + "/" + sku); switched {
		return &gapi.Error{
			NotSent: true, Cause: "another resource has just switched it to another SKU",
			Remedy: "It was not bought again. Remove this resource, or its row. If the customer is to hold both, plan again.",
		}
	}
	return nil
}

// SwitchSKU replaces the customer's subscription of one SKU by a new one.
func (c *Client) SwitchSKU(ctx context.Context, customerID, from string, terms Terms) error {
	err := c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.Insert(customerID, orderToWire(customerID, terms)).Action("switch").SourceSkuId(from).Context(ctx).Do()
	})
	if gapi.MayHaveLanded(err) {
		c.switchedFrom.Store(customerID+"/"+from, true)
	}
	return err
}

// Activate lifts the reseller's own suspension.
func (c *Client) Activate(ctx context.Context, customerID, id string) error {
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.Activate(customerID, id).Context(ctx).Do()
	})
}

// Suspend suspends a subscription.
func (c *Client) Suspend(ctx context.Context, customerID, id string) error {
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.Suspend(customerID, id).Context(ctx).Do()
	})
}

// ChangePlan moves a subscription to the plan and seats of the terms.
func (c *Client) ChangePlan(ctx context.Context, customerID, id string, terms Terms) error {
	body := &api.ChangePlanRequest{
		PlanName: string(terms.Plan), Seats: seatsToWire(terms.Plan, terms.Seats),
		PurchaseOrderId: terms.PurchaseOrderID, DealCode: terms.DealCode,
	}
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.ChangePlan(customerID, id, body).Context(ctx).Do()
	})
}

// StartPaidService ends a trial.
func (c *Client) StartPaidService(ctx context.Context, customerID, id string) error {
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.StartPaidService(customerID, id).Context(ctx).Do()
	})
}

// ChangeSeats sets the seats of a subscription that is on the given plan.
func (c *Client) ChangeSeats(ctx context.Context, customerID, id string, plan catalog.PlanName, seats int64) error {
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.ChangeSeats(customerID, id, seatsToWire(plan, seats)).Context(ctx).Do()
	})
}

// ChangeRenewal sets what follows an annual term.
func (c *Client) ChangeRenewal(ctx context.Context, customerID, id, renewalType string) error {
	return c.writeSubscription(ctx, customerID, func(ctx context.Context) (*api.Subscription, error) {
		return c.service.Subscriptions.ChangeRenewalSettings(customerID, id, &api.RenewalSettings{RenewalType: renewalType}).Context(ctx).Do()
	})
}

// Remove ends a subscription.
func (c *Client) Remove(ctx context.Context, customerID, id string, removal Removal) error {
	return c.write(ctx, customerID, func(ctx context.Context) error {
		return c.service.Subscriptions.Delete(customerID, id, string(removal)).Context(ctx).Do()
	})
}

func (c *Client) writeSubscription(ctx context.Context, customerID string, send func(context.Context) (*api.Subscription, error)) error {
	return c.write(ctx, customerID, func(ctx context.Context) error {
		reply, err := send(ctx)
		if err == nil && !isSubscription(reply) {
			return errNoSubscription
		}
		return err
	})
}
