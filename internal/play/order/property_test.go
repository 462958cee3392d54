package order_test

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play/order"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/reconcile"
	rt "terraform-provider-googlesubs/internal/reconcile/reconciletest"
)

func TestMain(m *testing.M) { rt.Main(m) }

func TestOrderProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkOrder) })
}

// checkOrder runs three applies, each from the stored read of the one before.
func checkOrder(t *rapid.T) {
	world := emulator.World{
		Switches: rt.DrawSwitches(t), Faults: rt.DrawFaults(t, "orders.refund"), Purchases: []emulator.Purchase{playtest.Purchase()},
	}
	playtest.DrawSettings(t, &world.Switches.PlaySwitches)
	given := &world.Purchases[0]
	given.OrderID, given.Renewals, given.Test = "GPA.1", 1, rt.Flip(t, "test")
	given.State = rt.Pick(t, "state", "ACTIVE", "ACTIVE", "IN_GRACE_PERIOD", "CANCELED", "ON_HOLD", "EXPIRED")
	r := playtest.New(t, world, rt.Flip(t, "v1"))

	goal := order.Goal{Refunded: true, Revoke: rt.Flip(t, "revoke")}
	goal.PackageName, goal.OrderID = playtest.Reference.PackageName, rt.Pick(t, "order", "GPA.1", "GPA.1..0")
	intent, guarded := rt.DrawIntent(t, order.ArgRefunded, order.ArgRevoke), rt.Options
	guarded.TestOnly = rt.Pick(t, "test only", false, false, true)
	var last order.Observed
	var result reconcile.Result[order.Observed, order.Refund]
	for range 3 {
		target := &order.Target{Client: r.Client, Goal: goal, Intent: intent, Sent: last.Sent}
		result = reconcile.Run(t.Context(), target, guarded)
		guarded.Unconfirmed = rt.Stored(t, reconcile.RecordAfter(guarded.Guards, result, func(reconcile.Argument) string { return "" }))
		if result.Observed != nil {
			last = rt.Stored(t, *result.Observed)
		}
	}
	time.Sleep(time.Minute)

	sent, effects := countRefunds(r.Google)
	allowed := intent.Asks(order.ArgRefunded) && (given.Test || !guarded.TestOnly) && (!goal.Revoke || goal.OrderID == "GPA.1..0")
	ended := r.Google.World().Purchases[0].State == "EXPIRED"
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

// countRefunds leaves out the tries that Google turned away for its quota.
func countRefunds(google *emulator.Emulator) (sent, effects int) {
	for _, call := range google.Calls() {
		if call.Write && call.Status != 403 && call.Status != 429 {
			sent++
		}
		if call.Changed {
			effects++
		}
	}
	return sent, effects
}
