package purchase

import (
	"context"
	"fmt"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is one purchase with its goal, as the reconcile loop takes it.
type Target struct {
	Client *play.Client
	Goal   Goal
	Limits play.Limits
	Intent reconcile.Intent
	// Last is the latest read, if there was one. Its History is carried on.
	Last Observed

	// orders is filled by readOrders, for the plan's warning.
	orders map[string]play.Order
}

func (t *Target) String() string {
	if !t.Intent.Knows(play.ArgPurchaseToken) {
		return "a purchase in " + t.Goal.PackageName
	}
	return t.Goal.String()
}

// Subject goes by the token.
func (t *Target) Subject(purchase Observed) reconcile.Subject {
	return t.Goal.Subject(t.Goal.Key(), purchase.Purchase)
}

// Shows reports whether the last read is enough to plan from. It is not for a revocation on v1, whose read
// shows only one of the products that the plan must name. Nor is it for a destroy that revokes, which needs
// the orders' amounts.
func (t *Target) Shows(last Observed) bool {
	if (t.Goal.Revoked || !t.Intent.Knows(ArgRevoked)) && last.Partial {
		return false
	}
	if t.Goal.Revoked && t.Intent.Origin == reconcile.Destroy && !last.Ended() {
		return false
	}
	newProduct := t.Intent.Asks(play.ArgProductID) && last.Lacks(t.Goal.ProductID)
	return t.Intent.Origin == reconcile.Destroy || t.Intent.Knows(play.ArgProductID) && !newProduct
}

// Check raises what the planner cannot see. The plan of an update makes no other read,
// so this is also where it learns what a revocation would refund.
func (t *Target) Check(ctx context.Context) ([]reconcile.Obstacle, error) {
	if t.Shows(t.Last) {
		t.readOrders(ctx, t.Client.BeforeWrites(), t.Last)
	}
	return append(t.Client.CheckV1Product(t.Goal.Reference, t.Intent), t.checkLateRefunds()...), nil
}

// Read asks Google now.
func (t *Target) Read(ctx context.Context) (Observed, error) { return t.readFrom(ctx, t.Client) }

// ReadBeforeWrites is Read for the purchase as it was before this run first wrote to it.
func (t *Target) ReadBeforeWrites(ctx context.Context) (Observed, error) {
	return t.readFrom(ctx, t.Client.BeforeWrites())
}

func (t *Target) readFrom(ctx context.Context, client *play.Client) (Observed, error) {
	read, err := t.get(ctx, client)
	if err != nil {
		return Observed{}, err
	}
	purchase := Observed{Purchase: read, History: t.Last.History}
	purchase.keepEnded(t.Last)
	purchase.judgeDeferrals(t.deferrer())
	purchase.CancelRefused = purchase.CancelRefused && purchase.CancellationPending()
	t.Last = purchase
	item, _ := purchase.Item(t.Goal.ProductID)
	if purchase.thisRun.revokeSent && !purchase.TokenInvalid && (purchase.Ended() || t.Goal.RefundType == play.ItemRefund && item.Ended) {
		t.recordRefund(true)
	}
	t.readOrders(ctx, client, t.Last)
	return t.Last, nil
}

func (t *Target) get(ctx context.Context, client *play.Client) (play.Purchase, error) {
	// Revoking exists only on v2, and needs v2's etag to be safe to repeat.
	if t.Goal.Revoked {
		return client.GetV2(ctx, t.Goal.Reference)
	}
	purchase, err := client.Get(ctx, t.Goal.Reference)
	// v1 shows a canceled instalment plan as still renewing. Only v2 can tell
	// that from a cancellation that was lost or restored.
	triedToCancel := t.Last.thisRun.cancelSent || t.Last.thisRun.cancelRefused || !t.Intent.Asks(ArgCanceled)
	mayBePending := t.Goal.CancellationType == play.StopRenewals && triedToCancel || t.Last.CancelRefused
	if err == nil && purchase.Partial && t.Goal.Canceled && mayBePending && !purchase.RenewalStopped() {
		purchase, err = client.GetV2(ctx, t.Goal.Reference)
		purchase.Etag = "" // No v1 write takes it, and the loop would see a change.
	}
	return purchase, err
}

// deferrer has the same ID for every defer_until. Each aims at a date, so none can count another's days twice.
func (t *Target) deferrer() play.Deferrer {
	return play.Deferrer{Client: t.Client, Reference: t.Goal.Reference, ID: string(ArgDeferUntil)}
}

// Plan runs the planner.
func (t *Target) Plan(purchase Observed) Plan {
	purchase.Orders = t.orders
	return NewPlan(t.Goal, purchase, t.Limits, t.Intent)
}

// Write sends one action, tied to the given read.
func (t *Target) Write(ctx context.Context, purchase *Observed, action Action) error {
	err := t.send(ctx, *purchase, action)
	purchase.History = t.Last.History
	return err
}

func (t *Target) send(ctx context.Context, purchase Observed, action Action) error {
	switch action.Call {
	case Acknowledge:
		return t.Client.Acknowledge(ctx, t.Goal.Reference, purchase.Purchase, action.Payload)
	case Defer:
		return t.sendDeferral(ctx, purchase, action.Days)
	case Cancel:
		return t.sendCancel(ctx, purchase, action.CancellationType)
	case Revoke:
		err := t.Client.Revoke(ctx, t.Goal.Reference, purchase.Purchase, action.RefundType)
		if gapi.MayHaveLanded(err) {
			t.Last.thisRun.revokeSent = t.Last.thisRun.revokeSent || !gapi.Declined(err)
			t.recordRefund(err == nil)
		}
		return err
	}
	return fmt.Errorf("unknown call %d", action.Call)
}

func (t *Target) sendDeferral(ctx context.Context, purchase Observed, days int64) error {
	item, _ := purchase.Item(t.Goal.ProductID)
	sent, err := t.deferrer().Send(ctx, purchase.Purchase, days, new(purchase.deferralOf(item)))
	history := &t.Last.History
	history.thisRun.deferralRefused = gapi.ClassOf(err) == gapi.Refused
	if sent != nil {
		history.thisRun.deferralSent = true
		history.Deferrals = withEntry(history.Deferrals, sent.ProductID, *sent)
	}
	return err
}

func (t *Target) sendCancel(ctx context.Context, purchase Observed, cancellationType play.CancellationType) error {
	err := t.Client.Cancel(ctx, t.Goal.Reference, purchase.Purchase, cancellationType)
	run := &t.Last.thisRun
	run.cancelSent = run.cancelSent || !gapi.Declined(err)
	// The refusal of a repeat, or of a stale etag, says nothing about the purchase.
	run.cancelRefused = !run.cancelSent && gapi.ClassOf(err) == gapi.Refused && !play.MayBeStaleEtag(err)
	t.Last.CancelRefused = run.cancelRefused
	return err
}

func (t *Target) recordRefund(confirmed bool) {
	history, product := &t.Last.History, t.Goal.ProductID
	if t.Goal.RefundType == play.ItemRefund {
		history.ItemRefunds = withEntry(history.ItemRefunds, product, SentRefund{confirmed || history.ItemRefunds[product].Confirmed})
		return
	}
	history.RefundSent = history.RefundSent || confirmed
	history.RefundUnconfirmed = !history.RefundSent
}
