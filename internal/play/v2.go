package play

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/api/androidpublisher/v3"

	"terraform-provider-googlesubs/internal/gapi"
)

var (
	errNoPurchase = errors.New("the reply is not a purchase")
	errNoExpiry   = errors.New("the reply gives no new expiry")
)

func (c *Client) getV2(ctx context.Context, reference Reference) (Purchase, error) {
	var purchase Purchase
	reply, err := c.api.Read(ctx, gapi.Call{Secret: reference.Token, Quota: c.readQuota, Send: func(ctx context.Context) error {
		wire, err := c.purchases.Subscriptionsv2.Get(reference.PackageName, reference.Token).Context(ctx).Do()
		if err == nil {
			purchase, err = fromV2(wire)
		}
		return err
	}})
	purchase.Raw, purchase.Time = reply.Body, reply.Time
	purchase.markEnded()
	return purchase, err
}

func (c *Client) deferV2(ctx context.Context, reference Reference, etag string, days int64) error {
	body := &androidpublisher.DeferSubscriptionPurchaseRequest{
		DeferralContext: &androidpublisher.DeferralContext{Etag: etag, DeferDuration: fmt.Sprintf("%ds", days*int64(Day/time.Second))},
	}
	return c.changeInBothQuotas(ctx, reference, func(ctx context.Context) error {
		reply, err := c.purchases.Subscriptionsv2.Defer(reference.PackageName, reference.Token, body).Context(ctx).Do()
		if err == nil && (reply == nil || len(reply.ItemExpiryTimeDetails) == 0) {
			return errNoExpiry
		}
		return err
	})
}

func (c *Client) cancelV2(ctx context.Context, reference Reference, etag string, cancellationType CancellationType) error {
	body := &androidpublisher.CancelSubscriptionPurchaseRequest{
		CancellationContext: &androidpublisher.CancellationContext{Etag: etag, CancellationType: string(cancellationType)},
	}
	return c.changeInBothQuotas(ctx, reference, func(ctx context.Context) error {
		_, err := c.purchases.Subscriptionsv2.Cancel(reference.PackageName, reference.Token, body).Context(ctx).Do()
		return err
	})
}

// Revoke ends access and refunds the latest payment. It exists only on v2.
func (c *Client) Revoke(ctx context.Context, reference Reference, purchase Purchase, refundType RefundType) error {
	c.before.keepPurchase(reference, purchase)
	revocation := &androidpublisher.RevocationContext{Etag: purchase.Etag}
	switch refundType {
	case FullRefund:
		revocation.FullRefund = &androidpublisher.RevocationContextFullRefund{}
	case ProratedRefund:
		revocation.ProratedRefund = &androidpublisher.RevocationContextProratedRefund{}
	case ItemRefund:
		revocation.ItemBasedRefund = &androidpublisher.RevocationContextItemBasedRefund{ProductId: reference.ProductID}
	}
	body := &androidpublisher.RevokeSubscriptionPurchaseRequest{RevocationContext: revocation}
	return c.change(ctx, reference, func(ctx context.Context) error {
		_, err := c.purchases.Subscriptionsv2.Revoke(reference.PackageName, reference.Token, body).Context(ctx).Do()
		return err
	})
}

// timestamps parses several, and remembers if any was malformed.
type timestamps struct{ err error }

func (t *timestamps) parse(text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	instant, err := time.Parse(time.RFC3339, text)
	t.err = errors.Join(t.err, err)
	return instant.UTC()
}

func fromV2(wire *androidpublisher.SubscriptionPurchaseV2) (Purchase, error) {
	if wire == nil || wire.SubscriptionState == "" {
		return Purchase{}, errNoPurchase
	}
	var times timestamps
	purchase := Purchase{
		State:           State(strings.TrimPrefix(wire.SubscriptionState, "SUBSCRIPTION_STATE_")),
		Acknowledgement: strings.TrimPrefix(wire.AcknowledgementState, "ACKNOWLEDGEMENT_STATE_"),
		Test:            wire.TestPurchase != nil,
		Etag:            wire.Etag,
		StartTime:       times.parse(wire.StartTime),
		RegionCode:      wire.RegionCode,
		LinkedToken:     wire.LinkedPurchaseToken,
	}
	for _, item := range wire.LineItems {
		if item != nil {
			purchase.Items = append(purchase.Items, itemFromV2(item, &times))
		}
	}
	if again := wire.OutOfAppPurchaseContext; again != nil {
		purchase.ExpiredToken = again.ExpiredPurchaseToken
	}
	if pause := wire.PausedStateContext; pause != nil {
		purchase.AutoResumeTime = times.parse(pause.AutoResumeTime)
	}
	switch cancellation := wire.CanceledStateContext; {
	case cancellation == nil:
	case cancellation.UserInitiatedCancellation != nil:
		purchase.CanceledBy = "USER"
		purchase.CancelTime = times.parse(cancellation.UserInitiatedCancellation.CancelTime)
		if survey := cancellation.UserInitiatedCancellation.CancelSurveyResult; survey != nil {
			purchase.CancelSurveyReason = strings.TrimPrefix(survey.Reason, "CANCEL_SURVEY_REASON_")
		}
	case cancellation.SystemInitiatedCancellation != nil:
		purchase.CanceledBy = "SYSTEM"
	case cancellation.ReplacementCancellation != nil:
		purchase.CanceledBy = canceledByReplacement
	case cancellation.DeveloperInitiatedCancellation != nil:
		purchase.CanceledBy = canceledByDeveloper
	}
	return purchase, times.err
}

func itemFromV2(wire *androidpublisher.SubscriptionPurchaseLineItem, times *timestamps) LineItem {
	item := LineItem{
		ProductID: wire.ProductId,
		Expiry:    times.parse(wire.ExpiryTime),
		Prepaid:   wire.PrepaidPlan != nil,
		OrderID:   wire.LatestSuccessfulOrderId,
	}
	if plan := wire.AutoRenewingPlan; plan != nil {
		item.AutoRenewing = plan.AutoRenewEnabled
		item.PendingCancellation = plan.InstallmentDetails != nil && plan.InstallmentDetails.PendingCancellation != nil
		if price := plan.RecurringPrice; price != nil {
			item.Currency, item.PriceMicros = price.CurrencyCode, price.Units*1_000_000+price.Nanos/1000
		}
	}
	if offer := wire.OfferDetails; offer != nil {
		item.BasePlanID, item.OfferID, item.OfferTags = offer.BasePlanId, offer.OfferId, offer.OfferTags
	}
	if replacement := wire.DeferredItemReplacement; replacement != nil {
		item.ReplacedBy = replacement.ProductId
	}
	return item
}
