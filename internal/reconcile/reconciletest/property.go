package reconciletest

import (
	"slices"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Pick draws one of the values.
func Pick[T any](t *rapid.T, label string, values ...T) T {
	return rapid.SampledFrom(values).Draw(t, label)
}

// Flip draws true or false.
func Flip(t *rapid.T, label string) bool { return rapid.Bool().Draw(t, label) }

// DrawSwitches draws the emulator settings that matter to every planner.
func DrawSwitches(t *rapid.T) emulator.Switches {
	return emulator.Switches{
		PlaySwitches: emulator.PlaySwitches{
			DeferRoundsUp: Flip(t, "rounds up"), DeferNeedsActive: Flip(t, "needs active"), OmitEtag: Flip(t, "no etag"),
			StaleEtagStatus: Pick(t, "stale etag", 400, 409, 412), PlayQuotaIs429: Flip(t, "429"),
		},
		ResellerSwitches: emulator.ResellerSwitches{
			IDChanges:     Pick(t, "IDs", "always", "plan", "never"),
			StaleIDStatus: Pick(t, "stale ID", 200, 400, 403, 404), OmitCustomerDomain: Flip(t, "no domain"),
		},
		RefuseRepeats: Flip(t, "no repeats"), ReadLag: rapid.IntRange(0, 2).Draw(t, "lag"),
	}
}

// DrawFaults gives faults that all pass. Most calls are reads, so some of the
// faults wait for one of the costly writes.
func DrawFaults(t *rapid.T, costly ...string) []emulator.Fault {
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) emulator.Fault {
		fault := emulator.Fault{
			Kind: Pick(t, "kind", emulator.Refuse, emulator.Quota, emulator.FailAfter, emulator.Drop, emulator.Late, emulator.Lag,
				emulator.ProxyPage, emulator.Truncate, emulator.Empty),
			Skip: rapid.IntRange(0, 3).Draw(t, "skip"), CarryOut: Flip(t, "carry out"), Reads: rapid.IntRange(1, 4).Draw(t, "reads"),
			Delay: emulator.Duration(Pick(t, "delay", 0, time.Second, 30*time.Second)),
		}
		if Flip(t, "aimed") {
			fault.Method, fault.Skip = Pick(t, "method", costly...), 0
		}
		return fault
	}), 0, 6).Draw(t, "faults")
}

// DrawIntent draws the origin of an apply, and which of the arguments were edited.
func DrawIntent(t *rapid.T, arguments ...reconcile.Argument) reconcile.Intent {
	intent := reconcile.Intent{Origin: Pick(t, "origin", reconcile.Create, reconcile.Update, reconcile.Import), Applying: true}
	intent.Edited = slices.DeleteFunc(arguments, func(argument reconcile.Argument) bool { return Flip(t, "leave "+string(argument)) })
	return intent
}

// Settle runs the loop under the faults, and checks that it ends in time. Only a step for which
// mayFail is true may end it with an error, and then the loop runs once more, without faults.
func Settle[O, A any](
	t *rapid.T, r *Rig, newTarget func() reconcile.Target[O, A], mayFail func(reconcile.Step[A]) bool,
) reconcile.Result[O, A] {
	started := time.Now()
	result := reconcile.Run(t.Context(), newTarget(), Options)
	if took := time.Since(started); took > RetryTimeout+time.Minute {
		t.Fatalf("the run took %s", took)
	}
	// Late writes land, and what is left of the lag is read away.
	time.Sleep(time.Minute)
	r.Google.ClearFaults()
	for range 4 {
		_, _ = newTarget().Read(t.Context())
	}
	if result.Err != nil {
		if len(result.Plan.Steps) == 0 || !mayFail(result.Plan.Steps[0]) {
			t.Fatalf("the faults passed, yet: %v", result.Err)
		}
		result = reconcile.Run(t.Context(), newTarget(), Options)
	}
	return result
}

// RunAgain fails if one more run changes anything, or sends more writes than allowed.
func RunAgain[O, A any](t *rapid.T, r *Rig, target reconcile.Target[O, A], allowed int) {
	sent, effects := r.Writes()
	err := reconcile.Run(t.Context(), target, Options).Err
	if sentNow, effectsNow := r.Writes(); sentNow > sent+allowed || effectsNow != effects || err != nil {
		t.Fatalf("a second run made %d writes, %d of them with effect, and the error %v", sentNow-sent, effectsNow-effects, err)
	}
}

// MetOrExplained fails unless each part of the goal is met or has an obstacle.
func MetOrExplained[O, A any](t *rapid.T, result reconcile.Result[O, A], met map[reconcile.Argument]bool) {
	if result.Plan.Blocked() {
		return
	}
	for argument, isMet := range met {
		if !isMet && !result.Plan.Leaves(argument) {
			t.Fatalf("%s is not met, and no obstacle says why: %+v", argument, result.Plan)
		}
	}
}
