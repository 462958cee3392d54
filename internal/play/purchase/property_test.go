package purchase_test

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/play/purchase"
	"terraform-provider-googlesubs/internal/reconcile"
	rt "terraform-provider-googlesubs/internal/reconcile/reconciletest"
)

func TestMain(m *testing.M) { rt.Main(m) }

func TestPurchaseProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkPurchase) })
}

func checkPurchase(t *rapid.T) {
	faults := rt.DrawFaults(t, "purchases.subscriptionsv2.defer", "purchases.subscriptions.defer", "purchases.subscriptionsv2.revoke")
	world := emulator.World{Switches: rt.DrawSwitches(t), Faults: faults, Purchases: []emulator.Purchase{playtest.Purchase()}}
	playtest.DrawSettings(t, &world.Switches.PlaySwitches)
	named := drawPurchase(t, &world.Purchases[0])
	r := playtest.New(t, world, rt.Flip(t, "v1"))
	before := r.Google.World().Purchases[0]

	goal := purchase.Goal{
		Reference: named, Acknowledged: rt.Flip(t, "acknowledge"), Canceled: rt.Flip(t, "cancel"),
		Revoked:          rt.Pick(t, "revoke", false, false, false, true),
		CancellationType: rt.Pick(t, "type", play.StopPayments, play.StopRenewals),
		RefundType:       rt.Pick(t, "refund", play.RefundTypes...),
	}
	if rt.Pick(t, "defer", true, true, true, false) {
		goal.DeferUntil = before.ExpiryTime.Add(time.Duration(rapid.IntRange(-48, 900*24).Draw(t, "hours")) * time.Hour)
	}
	intent := rt.DrawIntent(t, purchase.ArgAcknowledged, purchase.ArgDeferUntil, purchase.ArgCanceled, purchase.ArgRevoked)
	limits := play.Limits{MaxDeferralDays: 800}
	newTarget := func() reconcile.Target[purchase.Observed, purchase.Action] {
		return &purchase.Target{Client: r.Client, Goal: goal, Limits: limits, Intent: intent}
	}
	result := rt.Settle(t, r.Rig, newTarget, func(step reconcile.Step[purchase.Action]) bool {
		return step.Once || step.Action.Call == purchase.Defer && world.Switches.DeferNeedsActive && before.State != "ACTIVE"
	})

	after := r.Google.World().Purchases[0]
	checkNothingGivenUnasked(t, goal, intent, before, after)
	if result.Err != nil {
		return // Google refuses to defer in this state, and the error says so.
	}
	rt.MetOrExplained(t, result, purchaseMeets(goal, after))
	if after.PendingCancellation && goal.Canceled && (r.UseV1 || goal.CancellationType == play.StopPayments) {
		// v1 cannot see this cancellation, and Google may refuse another on top of it, so asking anew
		// sends one, to no effect. The run that follows an apply asks for nothing, and sends nothing.
		again := &purchase.Target{Client: r.Client, Goal: goal, Limits: limits, Intent: intent}
		rt.RunAgain(t, r.Rig, again, 1)
		if result.Plan.Blocked() {
			return
		}
		rt.RunAgain(t, r.Rig, &purchase.Target{Client: r.Client, Goal: goal, Limits: limits, Last: rt.Stored(t, again.Last)}, 0)
		return
	}
	rt.RunAgain(t, r.Rig, newTarget(), 0)
}

// drawPurchase also picks the product by which the goal names it.
func drawPurchase(t *rapid.T, given *emulator.Purchase) play.Reference {
	given.StartTime.Time = time.Now()
	given.State = rt.Pick(t, "state", "ACTIVE", "ACTIVE", "ACTIVE", "IN_GRACE_PERIOD", "CANCELED",
		"ON_HOLD", "PAUSED", "PENDING", "EXPIRED")
	given.Acknowledged, given.Installments = rt.Flip(t, "acknowledged"), rt.Pick(t, "instalments", 0, 0, 3)
	given.Prepaid = given.State == "ACTIVE" && given.Installments == 0 && rt.Pick(t, "prepaid", false, false, true)
	given.PendingCancellation = given.State == "ACTIVE" && given.Installments > 0 && rt.Flip(t, "pending cancellation")
	named := playtest.Reference
	if !given.Prepaid && given.State != "PENDING" {
		given.AddOns = rt.Pick(t, "add-ons", nil, []string{"extra"})
		if rt.Flip(t, "ended item") {
			given.EndedItems = []emulator.EndedItem{{ProductID: "basic"}}
			given.EndedItems[0].ExpiryTime.Time = time.Now().Add(-100 * play.Day)
			named.ProductID = rt.Pick(t, "product", "premium", "premium", "basic")
		}
	}
	return named
}

func checkNothingGivenUnasked(t *rapid.T, goal purchase.Goal, intent reconcile.Intent, before, after emulator.Purchase) {
	if after.ExpiryTime.After(before.ExpiryTime.Time) && !after.ExpiryTime.Before(goal.DeferUntil.Add(play.Day)) {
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
		purchase.ArgCanceled: goal.Revoked || !goal.Canceled || ended || found.State == "CANCELED" ||
			found.PendingCancellation && goal.CancellationType == play.StopRenewals,
	}
}
