package reconcile_test

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/grant"
	"terraform-provider-googlesubs/internal/reconcile"
)

var deferMethods = []string{"purchases.subscriptionsv2.defer", "purchases.subscriptions.defer"}

func TestGrantProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkGrants) })
}

// eventful lets something happen between a read and its write, or just after the write.
type eventful struct {
	*grant.Target
	before, after func()
}

func (e eventful) Write(ctx context.Context, observed *grant.Observed, action grant.Action) error {
	e.before()
	defer e.after()
	return e.Target.Write(ctx, observed, action)
}

// grantTrial is some grants to one purchase, with what Terraform would keep of each.
type grantTrial struct {
	*rig
	t      *rapid.T
	grants []*storedGrant
	// quiet is true while nothing but the grants has moved the expiry.
	quiet bool
}

type storedGrant struct {
	days int64
	// private is nil until the resource is in state.
	private []byte
	result  reconcile.Result[grant.Observed, grant.Action]
}

func checkGrants(t *rapid.T) {
	world := emulator.World{Switches: drawSwitches(t), Faults: drawFaults(t, deferMethods...), Purchases: []emulator.Purchase{drawGrantee(t)}}
	world.Switches.DeferAdds = emulator.Duration(pick(t, "adds", 0, 3*time.Hour))
	world.Switches.SilentGrace, world.Switches.DeferMovesEndedItems = flip(t, "silent grace"), flip(t, "moves ended items")
	trial := &grantTrial{rig: newRig(t, world, flip(t, "v1")), t: t, quiet: world.Purchases[0].State == "ACTIVE"}
	for range pick(t, "grants", 1, 1, 2) {
		trial.grants = append(trial.grants, &storedGrant{days: pick[int64](t, "days", 7, 7, 1, 2, 30, 400)})
	}
	trial.happen()
	before := trial.google.World().Purchases[0]

	for range rapid.IntRange(1, 2).Draw(t, "troubled applies") {
		trial.apply(true)
		time.Sleep(time.Minute) // Late writes land.
		trial.google.ClearFaults()
		trial.happen()
		trial.grants[0].days += pick[int64](t, "raise", 0, 0, 0, 7)
	}
	trial.apply(false)
	trial.happen()
	trial.apply(false)

	after := trial.google.World().Purchases[0]
	if after.Renewals != before.Renewals || !time.Now().Before(before.ExpiryTime.Add(-2*day)) {
		trial.quiet = false
	}
	trial.check()
}

func drawGrantee(t *rapid.T) emulator.Purchase {
	purchase := aPurchase()
	purchase.State = pick(t, "state", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE", "CANCELED", "IN_GRACE_PERIOD", "ON_HOLD", "PAUSED")
	period := pick(t, "period", 30*day, 7*day, 365*day, 5*time.Minute)
	purchase.Period, purchase.Test, purchase.PaymentFails = emulator.Duration(period), period < day, pick(t, "payment fails", false, false, false, true)
	purchase.ExpiryTime.Time = time.Now().Add(min(period, pick(t, "time left", 6*day, 3*day, time.Hour, 5*time.Second)))
	if flip(t, "ended item") {
		purchase.EndedItems = []emulator.EndedItem{{ProductID: "basic"}}
	}
	return purchase
}

func (g *grantTrial) load(fields string) {
	if err := g.google.Load(strings.NewReader(fmt.Sprintf(`{"purchases": [{"token": %q, %s}]}`, reference.Token, fields))); err != nil {
		g.t.Fatal(err)
	}
}

// happen draws what the world does meanwhile.
func (g *grantTrial) happen() {
	purchase := g.google.World().Purchases[0]
	switch pick(g.t, "event", "nothing", "nothing", "nothing", "expiry", "expiry", "days", "payment", "cancel", "deferral") {
	case "expiry":
		g.google.Advance(max(purchase.ExpiryTime.Sub(g.google.Now()), 0) + time.Second)
	case "days":
		g.google.Advance(pick(g.t, "days that pass", day, 8*day, 40*day))
	case "payment":
		g.load(fmt.Sprintf(`"payment_fails": %t`, !purchase.PaymentFails))
	case "cancel":
		if purchase.State == "ACTIVE" {
			g.load(`"state": "CANCELED"`)
		}
	case "deferral":
		// Someone else's deferral by the very same days cannot be told from the grant's own.
		if purchase.State == "ACTIVE" {
			g.load(fmt.Sprintf(`"expiry_time": %q`, purchase.ExpiryTime.Add(pick(g.t, "other days", 100*time.Hour, 50*day)).Format(time.RFC3339Nano)))
		}
	default:
		return
	}
	g.quiet = false
}

// trouble sends the next write into an outage, or lets the world move around it.
func (g *grantTrial) trouble(target *grant.Target) eventful {
	first, outage := true, pick(g.t, "outage", "", emulator.Refuse, emulator.Drop, emulator.Late, emulator.FailAfter)
	return eventful{target, func() {
		if !first {
			return
		}
		g.happen()
		if outage == "" {
			return
		}
		faults := []emulator.Fault{{Kind: outage, Match: ":defer", Delay: emulator.Duration(30 * time.Second)}}
		if outage == emulator.FailAfter {
			faults[0].Status, faults[0].Times = pick(g.t, "status", 400, 401, 409, 412, 429), -1
		}
		if flip(g.t, "reads fail too") {
			faults = append(faults, emulator.Fault{Kind: emulator.Refuse, Status: 503, Times: -1})
		}
		if err := g.google.LoadWorld(emulator.World{Faults: faults}); err != nil {
			g.t.Fatal(err)
		}
	}, func() {
		if first {
			g.happen()
		}
		first = false
	}}
}

// apply is one process. It keeps state as the lifecycle does, through JSON.
func (g *grantTrial) apply(troubled bool) {
	others := &grant.Registry{}
	for _, stored := range g.grants {
		var last grant.Observed
		intent := creating
		if stored.private != nil {
			intent.Origin = reconcile.Update
			if err := json.Unmarshal(stored.private, &last); err != nil {
				g.t.Fatal(err)
			}
		}
		target := &grant.Target{
			Client: g.play, Goal: grant.Goal{Reference: reference, Days: stored.days}, Limits: play.Limits{MaxDeferralDays: 800},
			Intent: intent, Ledger: last.Ledger, Others: others,
		}
		if troubled {
			stored.result = reconcile.Run(g.t.Context(), g.trouble(target), options)
			if flip(g.t, "the outage ends") {
				g.google.ClearFaults()
			}
		} else {
			stored.result = reconcile.Run(g.t.Context(), target, options)
		}
		if observed := stored.result.Observed; observed != nil && (stored.private != nil || stored.result.NeedsStoredRead) {
			private, err := json.Marshal(observed)
			stored.private = private
			if err != nil {
				g.t.Fatal(err)
			}
		}
	}
}

// check compares the ledgers with the deferrals that took effect in the emulator.
func (g *grantTrial) check() {
	var asked, counted, doubted int64
	others, reportedTwice := &grant.Registry{}, false
	for _, stored := range g.grants {
		result := stored.result
		ledger := result.Observed.Ledger
		asked, counted = asked+stored.days, counted+ledger.Days()
		if ledger.Unsettled != nil {
			doubted += ledger.Unsettled.Days
		}
		if told := result.Err != nil || len(result.Plan.Obstacles) > 0; !ledger.Confirms(stored.days) && (!told || g.quiet) {
			g.t.Fatalf("%d days are not confirmed (quiet: %t): %+v, %v, %+v", stored.days, g.quiet, ledger, result.Err, result.Plan)
		}
		target := grant.Target{Client: g.play, Goal: grant.Goal{Reference: reference}, Ledger: ledger, Others: others}
		obstacles, _ := target.Check(g.t.Context())
		reportedTwice = reportedTwice || len(obstacles) > 0
	}
	given := g.daysGiven()
	if given > min(asked, counted+doubted) || given < counted && !reportedTwice {
		g.t.Fatalf("Google gave %d days; %d were asked for, %d are counted and %d in doubt", given, asked, counted, doubted)
	}
}

func (g *grantTrial) daysGiven() (days int64) {
	for _, call := range g.google.Calls() {
		if !call.Changed || !slices.Contains(deferMethods, call.Method) {
			continue
		}
		var body struct {
			V2 struct {
				Duration emulator.Duration `json:"deferDuration"`
			} `json:"deferralContext"`
			V1 struct {
				From int64 `json:"expectedExpiryTimeMillis,string"`
				To   int64 `json:"desiredExpiryTimeMillis,string"`
			} `json:"deferralInfo"`
		}
		if err := json.Unmarshal([]byte(call.Body), &body); err != nil {
			g.t.Fatal(err)
		}
		days += int64((time.Duration(body.V2.Duration) + time.Duration(body.V1.To-body.V1.From)*time.Millisecond) / day)
	}
	return days
}
