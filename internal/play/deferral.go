package play

import (
	"context"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

// SentDeferral is a deferral that Google has, or may have, carried out, with the purchase as the
// read before it showed it. Both defer_until and googlesubs_play_deferral keep one until a read
// shows what came of it.
//
// An etag or an expected expiry ties the call to that read, so it can take effect only while the
// expiry is From. Of all the deferrals that anyone sends from one expiry, at most one takes effect.
//
// The JSON form is stored in Terraform's private state, and must stay readable by every later release.
type SentDeferral struct {
	Days int64 `json:"days"`
	// Accepted is true if Google answered with a new expiry.
	Accepted bool      `json:"accepted,omitempty"`
	SentAt   time.Time `json:"sent_at"`

	ProductID string    `json:"product_id"`
	From      time.Time `json:"from"`
	OrderID   string    `json:"order_id,omitempty"`
	State     State     `json:"state"`
	Renewing  bool      `json:"renewing,omitempty"`
	// ReadV1 is true if OrderID came from v1, where it changes when a renewal is tried, and not when it is paid.
	ReadV1 bool `json:"read_v1,omitempty"`
	// Others holds the expiries that the purchase's other live products had.
	Others map[string]time.Time `json:"others,omitempty"`
}

// Deferrer sends the deferrals of one resource, and finds out what came of them.
type Deferrer struct {
	Client    *Client
	Reference Reference
	// ID tells the resource from the others that defer the same purchase.
	ID string
}

// Send defers the purchase from the expiry that the read shows for the reference's product. earlier is
// the record of a copy that was sent before, or nil. The result is nil if the call cannot have taken effect.
func (d Deferrer) Send(ctx context.Context, purchase Purchase, days int64, earlier *SentDeferral) (*SentDeferral, error) {
	item, _ := purchase.Item(d.Reference.ProductID)
	if d.Client.deferrals.awaitsAnother(d, item.Expiry) {
		return nil, &gapi.Error{
			NotSent: true, Cause: "another deferral of the same purchase is unconfirmed",
			Remedy: "Nothing was sent for this one, since the two could not be told apart afterwards. Apply again.",
		}
	}
	err := d.Client.sendDeferral(ctx, d.Reference, purchase, days)
	if !gapi.MayHaveLanded(err) {
		return nil, err
	}
	sent := &SentDeferral{
		Days: days, Accepted: err == nil || earlier != nil && earlier.Accepted, SentAt: purchase.Time,
		ProductID: item.ProductID, From: item.Expiry, OrderID: item.OrderID, State: purchase.State,
		Renewing: item.AutoRenewing, ReadV1: purchase.Partial, Others: purchase.expiriesBeside(item),
	}
	d.Client.deferrals.recordSent(d, *sent)
	return sent, err
}

// Judge tells what a read, together with the other deferrals of this run, proves of one that was sent.
// counted lists the expiries from which the resource's earlier deferrals have taken effect.
func (d Deferrer) Judge(sent SentDeferral, purchase Purchase, counted ...time.Time) Outcome {
	outcome := sent.outcomeIn(purchase)
	// If it was sent on a read that lagged behind an earlier deferral, the earlier one is what shows now.
	if outcome == Landed && !sent.Accepted && slices.ContainsFunc(counted, sent.From.Equal) {
		outcome = Unclear
	}
	return d.Client.deferrals.recordOutcome(d, sent, outcome)
}

// CountsTwice records that the resource counts the deferral from an expiry as its own, and reports
// whether another resource has done so in this run.
func (d Deferrer) CountsTwice(from time.Time) bool { return d.Client.deferrals.recordCounted(d, from) }

func (c *Client) sendDeferral(ctx context.Context, reference Reference, purchase Purchase, days int64) error {
	c.before.keepPurchase(reference, purchase)
	// Without an etag, only v1's expected expiry keeps a repeat from deferring twice.
	if c.useV1 || purchase.Etag == "" {
		item, _ := purchase.Item(reference.ProductID)
		return c.deferV1(ctx, reference, item, days)
	}
	return c.deferV2(ctx, reference, purchase.Etag, days)
}

// expiriesBeside gives the expiries of the other live products, or nil if there are none.
func (p Purchase) expiriesBeside(item LineItem) map[string]time.Time {
	expiries := map[string]time.Time{}
	for _, product := range p.LiveProducts() {
		if other, _ := p.Item(product); product != item.ProductID {
			expiries[product] = other.Expiry
		}
	}
	if len(expiries) == 0 {
		return nil
	}
	return expiries
}
