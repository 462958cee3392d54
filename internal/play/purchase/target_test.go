package purchase

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/reconcile"
)

// These tests run the target against the emulator, on a fake clock.

var subscriber = play.Reference{PackageName: "com.example.app", Token: "the-token"}

// connect serves one purchase with the given further fields, and the rest of a scenario.
func connect(t *testing.T, useV1 bool, fields, rest string) (*emulator.Emulator, *play.Client) {
	t.Helper()
	scenario := `{"purchases": [{"token": "the-token", "package_name": "com.example.app", "product_id": "premium", "order_id": "GPA.1", ` +
		fields + `}], ` + rest + `}`
	r := playtest.New(t, emulator.World{}, useV1, scenario)
	return r.Google, r.Client
}

func bothWays(t *testing.T, test func(t *testing.T, on bool)) {
	t.Helper()
	for _, on := range []bool{false, true} {
		t.Run(fmt.Sprint(on), func(t *testing.T) { synctest.Test(t, func(t *testing.T) { test(t, on) }) })
	}
}

func callsWith(google *emulator.Emulator, match func(emulator.Call) bool) (calls []emulator.Call) {
	for _, call := range google.Calls() {
		if match(call) {
			calls = append(calls, call)
		}
	}
	return calls
}

func apply(t *testing.T, target *Target) reconcile.Result[Observed, Action] {
	t.Helper()
	result := reconcile.Run(t.Context(), target, reconcile.Options{RetryTimeout: time.Minute})
	if result.Err != nil {
		t.Fatal(result.Err)
	}
	return result
}

func isWrite(call emulator.Call) bool { return call.Write }

func TestACancelThatIsRefusedOnTopOfAnotherIsExplained(t *testing.T) {
	bothWays(t, func(t *testing.T, useV1 bool) {
		google, client := connect(t, useV1, `"acknowledged": true, "installments": 3, "pending_cancellation": true`,
			`"switches": {"refuse_cancel_while_pending": true}`)
		goal := Goal{Reference: subscriber, Canceled: true}
		goal.ProductID = "premium"
		asked := apply(t, &Target{Client: client, Goal: goal, Intent: reconcile.Intent{Origin: reconcile.Create}})
		last := Observed{History: History{CancelRefused: asked.Observed.CancelRefused}}
		drift := apply(t, &Target{Client: client, Goal: goal, Last: last})
		got := describe(asked.Plan) + " " + describe(drift.Plan)
		if got != "error:canceled warning:canceled" || len(callsWith(google, isWrite)) != 1 {
			t.Errorf("%s, after %+v", got, callsWith(google, isWrite))
		}
	})
}

func TestAnEndedItemStaysEndedWhenADeferralMovesIt(t *testing.T) {
	bothWays(t, func(t *testing.T, moves bool) {
		google, client := connect(t, false, `"ended_items": [{"product_id": "basic", "expiry_time": "now-2d"}]`,
			fmt.Sprintf(`"switches": {"defer_moves_ended_items": %t}`, moves))
		goal := Goal{Reference: subscriber, Acknowledged: true, DeferUntil: time.Now().Add(40 * play.Day)}
		target := &Target{
			Client: client, Goal: goal, Limits: play.Limits{MaxDeferralDays: 99}, Intent: reconcile.Intent{Origin: reconcile.Create},
		}
		apply(t, target)
		target.Goal.ProductID = "basic"
		result, writes := apply(t, target), callsWith(google, isWrite)
		if describe(result.Plan) != "error:defer_until" || len(writes) != 2 ||
			!strings.Contains(writes[0].URL, "/subscriptions/premium/tokens/") {
			t.Errorf("%s, after %+v", describe(result.Plan), writes)
		}
	})
}

func TestSilentGraceIsMentioned(t *testing.T) {
	bothWays(t, func(t *testing.T, silent bool) {
		google, client := connect(t, false, `"acknowledged": true, "payment_fails": true, "expiry_time": "now+1h"`,
			fmt.Sprintf(`"switches": {"silent_grace": %t}`, silent))
		google.Advance(2 * time.Hour)
		goal := Goal{Reference: subscriber, DeferUntil: time.Now().Add(play.Day)}
		plan := apply(t, &Target{Client: client, Goal: goal, Intent: reconcile.Intent{Origin: reconcile.Create}}).Plan
		if len(plan.Obstacles) != 1 || !strings.Contains(plan.Obstacles[0].Remedy, "not paid time") {
			t.Errorf("got %+v", plan)
		}
	})
}

func TestPlayQuotaIsKeptWithoutSlowingARunThatFits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		google, client := connect(t, false, `"acknowledged": true`, `"switches": {}`)
		target, started := &Target{Client: client, Goal: Goal{Reference: subscriber}}, time.Now()
		var observed Observed
		read := func(times int) {
			for range times {
				var err error
				if observed, err = target.Read(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
		}
		read(2999)
		// The other bucket is still empty.
		err := target.Write(t.Context(), &observed, Action{Call: Revoke, RefundType: play.FullRefund})
		if err != nil || time.Since(started) != 0 {
			t.Fatalf("a run within the quota took %s, with the error %v", time.Since(started), err)
		}
		read(10)
		if sent, took := len(google.Calls()), time.Since(started); sent != 3010 || took < time.Minute {
			t.Errorf("%d requests in %s: want 3010, none refused, in over a minute", sent, took)
		}
	})
}
