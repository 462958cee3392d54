package play

import (
	"context"
	"fmt"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is one purchase with its goal, as the reconcile loop takes it.
type Target struct {
	Client *Client
	Goal   Goal
	Limits Limits
	Intent reconcile.Intent
	// RefundSent is carried from read to read; see Purchase.
	RefundSent bool

	cancelSent bool
}

// Read asks Google now.
func (t *Target) Read(ctx context.Context) (Purchase, error) {
	purchase, err := t.read(ctx)
	purchase.RefundSent = t.RefundSent
	return purchase, err
}

func (t *Target) read(ctx context.Context) (Purchase, error) {
	// Revoking exists only on v2, and needs v2's etag to be safe to repeat.
	if t.Goal.Revoked {
		return orGone(t.Client.getV2(ctx, t.Goal.Reference))
	}
	purchase, err := t.Client.Get(ctx, t.Goal.Reference)
	// v1 shows a canceled instalment plan as still renewing. Only v2 can tell
	// that from a cancellation that was lost or restored.
	expectCanceled := t.Goal.Canceled && t.Goal.CancellationType == StopRenewals && (t.cancelSent || !t.Intent.Asks(ArgCanceled))
	if err == nil && t.Client.useV1 && expectCanceled && !purchase.renewalStopped() {
		purchase, err = orGone(t.Client.getV2(ctx, t.Goal.Reference))
		purchase.Etag = "" // No v1 write takes it, and the loop would see a change.
	}
	return purchase, err
}

// Plan runs the planner.
func (t *Target) Plan(purchase Purchase) Plan {
	return PlanPurchase(t.Goal, purchase, t.Limits, t.Intent)
}

// Write sends one action, tied to the given read.
func (t *Target) Write(ctx context.Context, purchase Purchase, action Action) error {
	client, reference := t.Client, t.Goal.Reference
	switch action.Call {
	case Acknowledge:
		return client.acknowledge(ctx, reference, purchase, action.Payload)
	case Defer:
		// Without an etag, only v1's expected expiry keeps a repeat from deferring twice.
		if client.useV1 || purchase.Etag == "" {
			item, _ := purchase.Item(reference.ProductID)
			return client.deferV1(ctx, reference, item, action.Days)
		}
		return client.deferV2(ctx, reference, purchase.Etag, action.Days)
	case Cancel:
		t.cancelSent = true
		if client.useV1 && reference.ProductID != "" {
			return client.cancelV1(ctx, reference, action.CancellationType)
		}
		return client.cancelV2(ctx, reference, purchase.Etag, action.CancellationType)
	case Revoke:
		err := client.revoke(ctx, reference, purchase.Etag, action.RefundType)
		t.RefundSent = t.RefundSent || err == nil || gapi.ClassOf(err) == gapi.Uncertain
		return err
	}
	return fmt.Errorf("unknown call %d", action.Call)
}
