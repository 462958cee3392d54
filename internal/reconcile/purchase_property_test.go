package reconcile_test

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/order"
	"terraform-provider-googlesubs/internal/play/purchase"
	"terraform-provider-googlesubs/internal/reconcile"
)

func TestPurchaseProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkPurchase) })
}

func checkPurchase(t *rapid.T) {
	faults := drawFaults(t, "purchases.subscriptionsv2.defer", "purchases.subscriptions.defer", "purchases.subscriptionsv2.revoke")
	world := emulator.World{Switches: drawSwitches(t), Faults: faults, Purchases: []emulator.Purchase{aPurchase()}}
	drawMorePlaySwitches(t, &world.Switches.PlaySwitches)
	named := drawPurchase(t, &world.Purchases[0])
	r := newRig(t, world, flip(t, "v1"))
	before := r.google.World().Purchases[0]

	goal := purchase.Goal{
		Reference: named, Acknowledged: flip(t, "acknowledge"), Canceled: flip(t, "cancel"), Revoked: pick(t, "revoke", false, false, false, true),
		CancellationType: pick(t, "type", play.StopPayments, play.StopRenewals), RefundType: pick(t, "refund", play.RefundTypes...),
	}
	if pick(t, "defer", true, true, true, false) {
		goal.DeferUntil = before.ExpiryTime.Add(time.Duration(rapid.IntRange(-48, 900*24).Draw(t, "hours")) * time.Hour)
	}
	intent := drawIntent(t, purchase.ArgAcknowledged, purchase.ArgDeferUntil, purchase.ArgCanceled, purchase.ArgRevoked)
	limits := play.Limits{MaxDeferralDays: 800}
	newTarget := func() reconcile.Target[purchase.Observed, purchase.Action] {
		return &purchase.Target{Client: r.play, Goal: goal, Limits: limits, Intent: intent}
	}
	result := settle(t, r, newTarget, func(step reconcile.Step[purchase.Action]) bool {
		return step.Once || step.Action.Call == purchase.Defer && world.Switches.DeferNeedsActive && before.State != "ACTIVE"
	})

	after := r.google.World().Purchases[0]
	checkNothingGivenUnasked(t, goal, intent, before, after)
	if result.Err != nil {
		return // Google refuses to defer in this state, and the error says so.
	}
	metOrExplained(t, result, purchaseMeets(goal, after))
	if after.PendingCancellation && goal.Canceled && (r.useV1 || goal.CancellationType == play.StopPayments) {
		// v1 cannot see this cancellation, and Google may refuse another on top of it, so asking anew
		// sends one, to no effect. The run that follows an apply asks for nothing, and sends nothing.
		again := &purchase.Target{Client: r.play, Goal: goal, Limits: limits, Intent: intent}
		runAgain(t, r, again, 1)
		if result.Plan.Blocked() {
			return
		}
		runAgain(t, r, &purchase.Target{Client: r.play, Goal: goal, Limits: limits, Last: stored(t, again.Last)}, 0)
		return
	}
	runAgain(t, r, newTarget(), 0)
}

// drawPurchase also picks the product by which the goal names it.
func drawPurchase(t *rapid.T, given *emulator.Purchase) play.Reference {
	given.StartTime.Time = time.Now()
	given.State = pick(t, "state", "ACTIVE", "ACTIVE", "ACTIVE", "IN_GRACE_PERIOD", "CANCELED", "ON_HOLD", "PAUSED", "PENDING", "EXPIRED")
	given.Acknowledged, given.Installments = flip(t, "acknowledged"), pick(t, "instalments", 0, 0, 3)
	given.Prepaid = given.State == "ACTIVE" && given.Installments == 0 && pick(t, "prepaid", false, false, true)
	given.PendingCancellation = given.State == "ACTIVE" && given.Installments > 0 && flip(t, "pending cancellation")
	named := reference
	if !given.Prepaid && given.State != "PENDING" {
		given.AddOns = pick(t, "add-ons", nil, []string{"extra"})
		if flip(t, "ended item") {
			given.EndedItems = []emulator.EndedItem{{ProductID: "basic"}}
			given.EndedItems[0].ExpiryTime.Time = time.Now().Add(-100 * day)
			named.ProductID = pick(t, "product", "premium", "premium", "basic")
		}
	}
	return named
}

func checkNothingGivenUnasked(t *rapid.T, goal purchase.Goal, intent reconcile.Intent, before, after emulator.Purchase) {
	if after.ExpiryTime.After(before.ExpiryTime.Time) && !after.ExpiryTime.Before(goal.DeferUntil.Add(day)) {
		t.Fatalf("the expiry went from %v to %v, for the goal %v", before.ExpiryTime, after.ExpiryTime, goal.DeferUntil)
	}
	if goal.ProductID == "basic" && after.ExpiryTime.After(before.ExpiryTime.Time) {
		t.Fatal("a deferral was measured from an item that has ended")
	}
	itemEnded := len(after.EndedItems) > len(before.EndedItems)
	if (after.Refund != "" || itemEnded) && (!goal.Revoked || !intent.Asks(purchase.ArgRevoked)) {
		t.Fatal("a refund was sent unasked")
	}
	if goal.RefundType == play.ItemRefund && after.Refund != "" && len(before.AddOns) > 0 {
		t.Fatal("the refund of one item ended the others")
	}
}

func purchaseMeets(goal purchase.Goal, found emulator.Purchase) map[reconcile.Argument]bool {
	ended := found.State == "EXPIRED"
	itemEnded := found.ProductID != goal.ProductID
	return map[reconcile.Argument]bool{
		purchase.ArgRevoked:      !goal.Revoked || ended || goal.RefundType == play.ItemRefund && itemEnded,
		purchase.ArgAcknowledged: goal.Revoked || !goal.Acknowledged || found.Acknowledged,
		purchase.ArgDeferUntil:   goal.Revoked || !found.ExpiryTime.Before(goal.DeferUntil),
		purchase.ArgCanceled:     goal.Revoked || !goal.Canceled || ended || found.State == "CANCELED" || found.PendingCancellation && goal.CancellationType == play.StopRenewals,
	}
}

func drawMorePlaySwitches(t *rapid.T, switches *emulator.PlaySwitches) {
	switches.DeferMovesEndedItems, switches.RefuseCancelWhilePending = flip(t, "moves ended items"), flip(t, "no cancel on top")
	switches.SilentGrace, switches.DocumentedReasons = flip(t, "silent grace"), flip(t, "documented reasons")
	switches.V2ChangesUseReadQuota, switches.RefuseSecondRefund = flip(t, "v2 bucket"), flip(t, "no second refund")
	switches.RefundTakes = emulator.Duration(pick(t, "refund takes", 0, time.Hour))
}

// stored gives a read as the next run finds it in private state.
func stored[O any](t *rapid.T, observed O) (loaded O) {
	data, err := json.Marshal(observed)
	if err = errors.Join(err, json.Unmarshal(data, &loaded)); err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestOrderProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkOrder) })
}

// checkOrder runs three applies, each from the stored read of the one before.
func checkOrder(t *rapid.T) {
	world := emulator.World{Switches: drawSwitches(t), Faults: drawFaults(t, "orders.refund"), Purchases: []emulator.Purchase{aPurchase()}}
	drawMorePlaySwitches(t, &world.Switches.PlaySwitches)
	given := &world.Purchases[0]
	given.OrderID, given.Renewals, given.Test = "GPA.1", 1, flip(t, "test")
	given.State = pick(t, "state", "ACTIVE", "ACTIVE", "IN_GRACE_PERIOD", "CANCELED", "ON_HOLD", "EXPIRED")
	r := newRig(t, world, flip(t, "v1"))

	goal := order.Goal{Refunded: true, Revoke: flip(t, "revoke")}
	goal.PackageName, goal.OrderID = reference.PackageName, pick(t, "order", "GPA.1", "GPA.1..0")
	intent, guarded := drawIntent(t, order.ArgRefunded, order.ArgRevoke), options
	guarded.TestOnly = pick(t, "test only", false, false, true)
	var last order.Observed
	var result reconcile.Result[order.Observed, order.Refund]
	for range 3 {
		target := &order.Target{Client: r.play, Goal: goal, Intent: intent, Sent: last.Sent}
		result = reconcile.Run(t.Context(), target, guarded)
		guarded.Unconfirmed = stored(t, reconcile.RecordAfter(guarded.Guards, result, func(reconcile.Argument) string { return "" }))
		if result.Observed != nil {
			last = stored(t, *result.Observed)
		}
	}
	time.Sleep(time.Minute)

	sent, effects := r.refunds()
	allowed := intent.Asks(order.ArgRefunded) && (given.Test || !guarded.TestOnly) && (!goal.Revoke || goal.OrderID == "GPA.1..0")
	ended := r.google.World().Purchases[0].State == "EXPIRED"
	switch {
	case result.Err != nil && (effects > 0 || len(guarded.Unconfirmed) == 0):
		t.Fatalf("the faults passed, yet: %v", result.Err)
	case sent > 1 || (sent == 1) != allowed:
		t.Fatalf("%d refunds were sent, and one is allowed: %t", sent, allowed)
	case effects == 0 && !result.Plan.Leaves(order.ArgRefunded) && !result.Plan.Leaves(order.ArgRevoke):
		t.Fatal("nothing was refunded, and no obstacle says why")
	case given.State != "EXPIRED" && ended != (goal.Revoke && effects == 1):
		t.Fatalf("access has ended: %t, after %d refunds with revoke %t", ended, effects, goal.Revoke)
	}
}

// refunds leaves out the tries that Google turned away for its quota.
func (r *rig) refunds() (sent, effects int) {
	for _, call := range r.google.Calls() {
		if call.Write && call.Status != 403 && call.Status != 429 {
			sent++
		}
		if call.Changed {
			effects++
		}
	}
	return sent, effects
}
