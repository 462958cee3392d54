package reconcile_test

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/play/purchase"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reconcile/reconciletest"
)

// These tests run the loop on a fake clock, with a deferral as its write.

func withFault(t *testing.T, fault emulator.Fault) *playtest.Rig {
	t.Helper()
	return playtest.New(t, emulator.World{Purchases: []emulator.Purchase{playtest.Purchase()}, Faults: []emulator.Fault{fault}}, false)
}

func runDeferral(ctx context.Context, r *playtest.Rig) error {
	goal := purchase.Goal{Reference: playtest.Reference, DeferUntil: r.Google.World().Purchases[0].ExpiryTime.AddDate(0, 0, 30)}
	intent := reconcile.Intent{Origin: reconcile.Create, Applying: true}
	target := &purchase.Target{Client: r.Client, Goal: goal, Limits: play.Limits{MaxDeferralDays: 366}, Intent: intent}
	return reconcile.Run(ctx, target, reconciletest.Options).Err
}

func TestRetriesBackOffWithJitterAndEndAtTheTimeout(t *testing.T) {
	for _, match := range []string{"", ":defer"} {
		firstPauses := map[time.Duration]bool{}
		for range 5 {
			synctest.Test(t, func(t *testing.T) {
				r, started := withFault(t, emulator.Fault{Kind: emulator.Refuse, Match: match, Times: -1}), time.Now()
				err := runDeferral(t.Context(), r)
				if err == nil || !strings.Contains(err.Error(), "Gave up at retry_timeout (5m0s)") ||
					time.Since(started) != reconciletest.RetryTimeout {
					t.Fatalf("ended after %s with %v", time.Since(started), err)
				}
				var pauses []time.Duration
				times := r.RequestTimes()
				for i, later := range times[1:] {
					if pause := later.Sub(times[i]); pause > 0 {
						pauses = append(pauses, pause)
					}
				}
				if pauses[0] > time.Second || pauses[7] < 10*time.Second || len(pauses) > 40 {
					t.Errorf("the pauses do not back off: %v", pauses)
				}
				firstPauses[pauses[0]] = true
			})
		}
		if len(firstPauses) == 1 {
			t.Errorf("there is no jitter: %v", firstPauses)
		}
	}
}

func TestHowLongAFaultIsWaitedFor(t *testing.T) {
	after := func(wait time.Duration) emulator.Fault {
		return emulator.Fault{Kind: emulator.Quota, RetryAfter: emulator.Duration(wait)}
	}
	for name, test := range map[string]struct {
		fault           emulator.Fault
		atLeast, atMost time.Duration
		failure         string
	}{
		"Retry-After":             {after(90 * time.Second), 90 * time.Second, 91 * time.Second, ""},
		"Retry-After is too long": {after(time.Hour), 0, 0, "asks for a wait of 1h0m0s"},
		"daily limit":             {emulator.Fault{Kind: emulator.Refuse, Status: 403, Reason: "dailyLimitExceeded"}, 0, 0, "daily quota"},
		"a plain refusal":         {emulator.Fault{Kind: emulator.Refuse, Status: 400, Reason: "no"}, 0, 3 * time.Second, "Google refused"},
		"a wrong endpoint": {
			emulator.Fault{Kind: emulator.ProxyPage, Status: 404, Times: -1}, time.Second, 10 * time.Second, "not from Google",
		},
	} {
		for _, match := range []string{"", ":defer"} {
			synctest.Test(t, func(t *testing.T) {
				test.fault.Match = match
				r, started := withFault(t, test.fault), time.Now()
				err := runDeferral(t.Context(), r)
				if took := time.Since(started); took < test.atLeast || took > test.atMost ||
					(err == nil) != (test.failure == "") || err != nil && !strings.Contains(err.Error(), test.failure) {
					t.Errorf("%s on %q: ended after %s with %v", name, match, took, err)
				}
			})
		}
	}
}

func TestAnInterruptEndsTheRunAtOnceAndSaysWhatWasSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, started := withFault(t, emulator.Fault{Kind: emulator.Late, Match: ":defer"}), time.Now()
		ctx, interrupt := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, interrupt)
		err := runDeferral(ctx, r)
		if err == nil || !strings.Contains(err.Error(), "interrupted") || !strings.Contains(err.Error(), "no read has shown its result") ||
			time.Since(started) != time.Second {
			t.Errorf("ended after %s with %v", time.Since(started), err)
		}
	})
}

func TestAConfirmedWriteThatNeverShowsIsAnError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := withFault(t, emulator.Fault{Kind: emulator.Lag, Match: ":defer", Reads: 1000})
		err := runDeferral(t.Context(), r)
		if _, effective := r.Writes(); effective != 1 || err == nil || !strings.Contains(err.Error(), "no read has shown its result") {
			t.Errorf("%d effects, and the error %v", effective, err)
		}
	})
}
