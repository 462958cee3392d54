package play

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/gapi"
)

const (
	// parallelLookups matches Terraform's own default.
	parallelLookups = 10
	// maxPlanChanges bounds the walk along a subscriber's earlier purchases.
	maxPlanChanges = 20
)

// Status is what has become of the subscription that an order paid for.
type Status string

// An order with one of the first three has no subscriber.
const (
	StatusUnknownOrder    Status = "UNKNOWN_ORDER"
	StatusNoSubscription  Status = "NOT_A_SUBSCRIPTION"
	StatusUnknownPurchase Status = "UNKNOWN_PURCHASE"

	StatusRunning  Status = "RUNNING"
	StatusPending  Status = "PENDING"
	StatusReplaced Status = "REPLACED"
	StatusRefunded Status = "REFUNDED"
	StatusExpired  Status = "EXPIRED"
	StatusGone     Status = "GONE"
)

// Subscriber is the purchase behind one order.
type Subscriber struct {
	Status Status
	// ID is the same for every order of the purchase, and holds no secret. It is empty if there is no purchase.
	ID               string
	Token, ProductID string
	// OrderRefunded is true if the order was paid back in full.
	OrderRefunded bool
	// Replaces lists the IDs of the user's earlier purchases, newest first.
	Replaces []string
	// Since is when the first of them all began. It is zero if they cannot be followed that far.
	Since time.Time
	// ReadAt is Google's clock at the read.
	ReadAt time.Time
}

// Ended reports whether the purchase will never run again.
func (s Subscriber) Ended() bool { return s.Status != StatusRunning && s.Status != StatusPending }

// subscriberID starts with the hash by which messages name the purchase.
func subscriberID(token string) string {
	hash := sha256.Sum256([]byte(token))
	return fmt.Sprintf("%x", hash[:8])
}

// FindSubscribers gives the subscriber of each order, by its ID. An order that Google
// does not know is no error. Each is read alone, since one such would fail a whole batch.
func (c *Client) FindSubscribers(ctx context.Context, packageName string, orderIDs []string) (map[string]Subscriber, error) {
	orderIDs = slices.Compact(slices.Sorted(slices.Values(orderIDs)))
	found := make([]Subscriber, len(orderIDs))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallelLookups)
	for i, id := range orderIDs {
		group.Go(func() (err error) {
			found[i], err = c.findSubscriber(ctx, OrderReference{packageName, id})
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	// Google need not mark the old purchase, but the new one always names it.
	replaced := map[string]bool{}
	for _, subscriber := range found {
		for _, id := range subscriber.Replaces {
			replaced[id] = replaced[id] || subscriber.Status == StatusRunning
		}
	}
	byOrder := make(map[string]Subscriber, len(found))
	for i, subscriber := range found {
		if replaced[subscriber.ID] {
			subscriber.Status = StatusReplaced
		}
		byOrder[orderIDs[i]] = subscriber
	}
	return byOrder, nil
}

func (c *Client) findSubscriber(ctx context.Context, reference OrderReference) (Subscriber, error) {
	order, err := c.GetOrder(ctx, reference, "")
	switch {
	case isUnknown(err):
		return Subscriber{Status: StatusUnknownOrder}, nil
	case err != nil:
		return Subscriber{}, err
	case order.Token == "" || !order.OfSubscription():
		return Subscriber{Status: StatusNoSubscription}, nil
	}
	purchase, err := c.GetV2(ctx, Reference{PackageName: reference.PackageName, Token: order.Token})
	switch {
	case isUnknown(err):
		return Subscriber{Status: StatusUnknownPurchase}, nil
	case err != nil:
		return Subscriber{}, err
	}
	item, _ := purchase.Item("")
	subscriber := Subscriber{
		Status: statusOf(order, purchase), ID: subscriberID(order.Token), Token: order.Token,
		ProductID: item.ProductID, OrderRefunded: order.Refunded(),
		ReadAt: order.Time,
	}
	if !subscriber.Ended() {
		subscriber.Replaces, subscriber.Since, err = c.earlierPurchases(ctx, reference.PackageName, purchase)
	}
	return subscriber, err
}

// isUnknown reports whether Google knows the app, and not what was asked for in it.
func isUnknown(err error) bool {
	status := gapi.StatusOf(err)
	return (status == http.StatusNotFound || status == http.StatusBadRequest) && !gapi.AsError(err).HasReason(unknownApp.Reasons...)
}

func statusOf(order Order, purchase Purchase) Status {
	switch {
	case purchase.Replaced():
		return StatusReplaced
	case purchase.State == Pending:
		return StatusPending
	case !purchase.Ended():
		return StatusRunning
	case order.Refunded() || order.RefundedInPart():
		return StatusRefunded
	case purchase.State == Gone:
		return StatusGone
	}
	return StatusExpired
}

// earlierPurchases follows changes of plan and resubscriptions for as long as Google keeps
// the purchases. One that it no longer keeps has neither a link nor a start.
func (c *Client) earlierPurchases(ctx context.Context, packageName string, purchase Purchase) (ids []string, since time.Time, err error) {
	for len(ids) < maxPlanChanges {
		token := cmp.Or(purchase.LinkedToken, purchase.ExpiredToken)
		if token == "" {
			return ids, purchase.StartTime, nil
		}
		ids = append(ids, subscriberID(token))
		purchase, err = c.GetV2(ctx, Reference{PackageName: packageName, Token: token})
		if err != nil && !isUnknown(err) {
			return nil, time.Time{}, err
		}
	}
	return ids, time.Time{}, nil
}
