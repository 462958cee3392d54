package play

import (
	"context"
	"errors"
	"net/http"

	"google.golang.org/api/androidpublisher/v3"

	"terraform-provider-googlesubs/internal/gapi"
)

var errNoOrder = errors.New("the reply is not an order")

// GetOrder reads an order, and not its purchase. It keeps the token out of its
// errors, if that is known already.
func (c *Client) GetOrder(ctx context.Context, reference OrderReference, token string) (Order, error) {
	return c.readOrder(reference, func() (Order, error) { return c.getOrder(ctx, reference, token) })
}

func (c *Client) getOrder(ctx context.Context, reference OrderReference, token string) (Order, error) {
	var order Order
	reply, err := c.api.Read(ctx, gapi.Call{Secret: token, Quota: c.orderQuota, Send: func(ctx context.Context) error {
		wire, err := c.orders.Get(reference.PackageName, reference.OrderID).Context(ctx).Do()
		if err == nil {
			order, err = orderFrom(wire)
		}
		return err
	}})
	order.Raw, order.Time = reply.Body, reply.Time
	return order, reword(err, "Google finds the order ID malformed", "Give it as the receipt has it, such as GPA.1234-5678-9012-34567.")
}

// RefundOrder sends the refund, which has no precondition. It takes the latest reads of the order
// and of its purchase, which is zero if there is none.
func (c *Client) RefundOrder(ctx context.Context, reference OrderReference, order Order, purchase Purchase, revoke bool) error {
	c.before.keepOrder(reference, order)
	if revoke && purchase.State != "" {
		c.before.keepPurchase(Reference{PackageName: reference.PackageName, Token: order.Token}, purchase)
	}
	_, err := c.api.Write(ctx, gapi.Call{Secret: order.Token, Quota: c.orderQuota, Send: func(ctx context.Context) error {
		return c.orders.Refund(reference.PackageName, reference.OrderID).Revoke(revoke).Context(ctx).Do()
	}})
	return reword(err, "Google refused the refund",
		"Google's message above gives the reason. Look the order up in Play Console, under Order management.")
}

// reword replaces the diagnoses that blame a purchase token, for a call that has
// none. The given words are for a 400 with no better reason.
func reword(err error, cause, remedy string) error {
	if err == nil {
		return nil
	}
	failure := *gapi.AsError(err)
	switch {
	case failure.Status == http.StatusNotFound && !failure.HasReason("applicationNotFound"):
		failure.Cause = "Google does not know the order"
		failure.Remedy = "Check that order_id is whole, with a renewal's ending such as ..0, and that it is from the app in package_name. " +
			"To forget an order that is already in state, run terraform state rm."
	case failure.Status == http.StatusBadRequest && failure.HasReason("invalid", "invalidValue"):
		failure.Cause, failure.Remedy = cause, remedy
	}
	return &failure
}

func orderFrom(wire *androidpublisher.Order) (Order, error) {
	if wire == nil || wire.State == "" {
		return Order{}, errNoOrder
	}
	var times timestamps
	total := moneyFrom(wire.Total, "")
	order := Order{
		State: OrderState(wire.State), Token: wire.PurchaseToken,
		Total: total, Tax: moneyFrom(wire.Tax, total.Currency), PartlyRefunded: Money{Currency: total.Currency},
		CreateTime: times.parse(wire.CreateTime), LastEventTime: times.parse(wire.LastEventTime),
	}
	if wire.BuyerAddress != nil {
		order.RegionCode = wire.BuyerAddress.BuyerCountry
	}
	for _, line := range wire.LineItems {
		if line != nil {
			order.Items = append(order.Items, orderItemFrom(line, total.Currency, &times))
		}
	}
	if wire.OrderHistory != nil {
		order.addHistory(wire.OrderHistory, &times)
	}
	return order, times.err
}

func orderItemFrom(wire *androidpublisher.LineItem, currencyCode string, times *timestamps) OrderItem {
	item := OrderItem{
		ProductID: wire.ProductId, Title: wire.ProductTitle, Total: moneyFrom(wire.Total, currencyCode), Tax: moneyFrom(wire.Tax, currencyCode),
		// In doubt it counts as one, so that revoke is checked against a purchase.
		Subscription: wire.OneTimePurchaseDetails == nil && wire.PaidAppDetails == nil,
	}
	if details := wire.SubscriptionDetails; details != nil {
		item.BasePlanID, item.OfferID = details.BasePlanId, details.OfferId
		item.PeriodStart, item.PeriodEnd = times.parse(details.ServicePeriodStartTime), times.parse(details.ServicePeriodEndTime)
	}
	return item
}

func (o *Order) addHistory(history *androidpublisher.OrderHistory, times *timestamps) {
	if event := history.ProcessedEvent; event != nil {
		o.ProcessedTime = times.parse(event.EventTime)
	}
	if event := history.CancellationEvent; event != nil {
		o.CancelTime = times.parse(event.EventTime)
	}
	if event := history.RefundEvent; event != nil {
		o.RefundTime, o.RefundReason = times.parse(event.EventTime), event.RefundReason
		if event.RefundDetails != nil {
			o.FullRefund = moneyFrom(event.RefundDetails.Total, o.Total.Currency)
		}
	}
	for _, event := range history.PartialRefundEvents {
		if event != nil && event.RefundDetails != nil {
			o.PartlyRefunded = o.PartlyRefunded.Plus(moneyFrom(event.RefundDetails.Total, ""))
		}
	}
}
