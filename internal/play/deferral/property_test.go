package deferral_test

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
	"terraform-provider-googlesubs/internal/play/deferral"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/reconcile"
	rt "terraform-provider-googlesubs/internal/reconcile/reconciletest"
)

var deferMethods = []string{"purchases.subscriptionsv2.defer", "purchases.subscriptions.defer"}

func TestMain(m *testing.M) { rt.Main(m) }

func TestDeferralProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkDeferrals) })
}

// eventful lets something happen between a read and its write, or just after the write.
type eventful struct {
	*deferral.Target
	before, after func()
}

func (e eventful) Write(ctx context.Context, observed *deferral.Observed, action deferral.Action) error {
	e.before()
	defer e.after()
	return e.Target.Write(ctx, observed, action)
}

// trial is some deferrals of one purchase, with what Terraform would keep of each.
type trial struct {
	*playtest.Rig
	t         *rapid.T
	resources []*storedResource
	// quiet is true while nothing but the deferrals has moved the expiry.
	quiet bool
}

type storedResource struct {
	days int64
	// private is nil until the resource is in state.
	private []byte
	result  reconcile.Result[deferral.Observed, deferral.Action]
}

func checkDeferrals(t *rapid.T) {
	world := emulator.World{
		Switches: rt.DrawSwitches(t), Faults: rt.DrawFaults(t, deferMethods...), Purchases: []emulator.Purchase{drawPurchase(t)},
	}
	world.Switches.DeferAdds = emulator.Duration(rt.Pick(t, "adds", 0, 3*time.Hour))
	world.Switches.SilentGrace, world.Switches.DeferMovesEndedItems = rt.Flip(t, "silent grace"), rt.Flip(t, "moves ended items")
	g := &trial{Rig: playtest.New(t, world, rt.Flip(t, "v1")), t: t, quiet: world.Purchases[0].State == "ACTIVE"}
	for range rt.Pick(t, "resources", 1, 1, 2) {
		g.resources = append(g.resources, &storedResource{days: rt.Pick[int64](t, "days", 7, 7, 1, 2, 30, 400)})
	}
	g.happen()
	before := g.Google.World().Purchases[0]

	for range rapid.IntRange(1, 2).Draw(t, "troubled applies") {
		g.apply(true)
		time.Sleep(time.Minute) // Late writes land.
		g.Google.ClearFaults()
		g.happen()
		g.resources[0].days += rt.Pick[int64](t, "raise", 0, 0, 0, 7)
	}
	g.apply(false)
	g.happen()
	g.apply(false)

	after := g.Google.World().Purchases[0]
	if after.Renewals != before.Renewals || !time.Now().Before(before.ExpiryTime.Add(-2*play.Day)) {
		g.quiet = false
	}
	g.check()
}

func drawPurchase(t *rapid.T) emulator.Purchase {
	purchase := playtest.Purchase()
	purchase.State = rt.Pick(t, "state", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE", "ACTIVE",
		"CANCELED", "IN_GRACE_PERIOD", "ON_HOLD", "PAUSED")
	period := rt.Pick(t, "period", 30*play.Day, 7*play.Day, 365*play.Day, 5*time.Minute)
	purchase.Period, purchase.Test = emulator.Duration(period), period < play.Day
	purchase.PaymentFails = rt.Pick(t, "payment fails", false, false, false, true)
	purchase.ExpiryTime.Time = time.Now().Add(min(period, rt.Pick(t, "time left", 6*play.Day, 3*play.Day, time.Hour, 5*time.Second)))
	if rt.Flip(t, "ended item") {
		purchase.EndedItems = []emulator.EndedItem{{ProductID: "basic"}}
	}
	return purchase
}

func (g *trial) load(fields string) {
	scenario := fmt.Sprintf(`{"purchases": [{"token": %q, %s}]}`, playtest.Reference.Token, fields)
	if err := g.Google.Load(strings.NewReader(scenario)); err != nil {
		g.t.Fatal(err)
	}
}

// happen draws what the world does meanwhile.
func (g *trial) happen() {
	purchase := g.Google.World().Purchases[0]
	switch rt.Pick(g.t, "event", "nothing", "nothing", "nothing", "expiry", "expiry", "days", "payment", "cancel", "deferral") {
	case "expiry":
		g.Google.Advance(max(purchase.ExpiryTime.Sub(g.Google.Now()), 0) + time.Second)
	case "days":
		g.Google.Advance(rt.Pick(g.t, "days that pass", play.Day, 8*play.Day, 40*play.Day))
	case "payment":
		g.load(fmt.Sprintf(`"payment_fails": %t`, !purchase.PaymentFails))
	case "cancel":
		if purchase.State == "ACTIVE" {
			g.load(`"state": "CANCELED"`)
		}
	case "deferral":
		// Someone else's deferral by the very same days cannot be told from the resource's own.
		if purchase.State == "ACTIVE" {
			moved := purchase.ExpiryTime.Add(rt.Pick(g.t, "other days", 100*time.Hour, 50*play.Day))
			g.load(fmt.Sprintf(`"expiry_time": %q`, moved.Format(time.RFC3339Nano)))
		}
	default:
		return
	}
	g.quiet = false
}

// trouble sends the next write into an outage, or lets the world move around it.
func (g *trial) trouble(target *deferral.Target) eventful {
	first, outage := true, rt.Pick(g.t, "outage", "", emulator.Refuse, emulator.Drop, emulator.Late, emulator.FailAfter)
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
			faults[0].Status, faults[0].Times = rt.Pick(g.t, "status", 400, 401, 409, 412, 429), -1
		}
		if rt.Flip(g.t, "reads fail too") {
			faults = append(faults, emulator.Fault{Kind: emulator.Refuse, Status: 503, Times: -1})
		}
		if err := g.Google.LoadWorld(emulator.World{Faults: faults}); err != nil {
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
func (g *trial) apply(troubled bool) {
	client := g.NewClient(g.t)
	for _, stored := range g.resources {
		var last deferral.Observed
		intent := reconcile.Intent{Origin: reconcile.Create, Applying: true}
		if stored.private != nil {
			intent.Origin = reconcile.Update
			if err := json.Unmarshal(stored.private, &last); err != nil {
				g.t.Fatal(err)
			}
		}
		target := &deferral.Target{
			Client: client, Goal: deferral.Goal{Reference: playtest.Reference, Days: stored.days},
			Limits: play.Limits{MaxDeferralDays: 800},
			Intent: intent, Ledger: last.Ledger,
		}
		if troubled {
			stored.result = reconcile.Run(g.t.Context(), g.trouble(target), rt.Options)
			if rt.Flip(g.t, "the outage ends") {
				g.Google.ClearFaults()
			}
		} else {
			stored.result = reconcile.Run(g.t.Context(), target, rt.Options)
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
func (g *trial) check() {
	var asked, counted, unconfirmed int64
	client, reportedTwice := g.NewClient(g.t), false
	for _, stored := range g.resources {
		result := stored.result
		ledger := result.Observed.Ledger
		asked, counted = asked+stored.days, counted+ledger.Days()
		if ledger.Unconfirmed != nil {
			unconfirmed += ledger.Unconfirmed.Days
		}
		if told := result.Err != nil || len(result.Plan.Obstacles) > 0; !ledger.Confirms(stored.days) && (!told || g.quiet) {
			g.t.Fatalf("%d days are not confirmed (quiet: %t): %+v, %v, %+v", stored.days, g.quiet, ledger, result.Err, result.Plan)
		}
		target := deferral.Target{Client: client, Goal: deferral.Goal{Reference: playtest.Reference}, Ledger: ledger}
		obstacles, _ := target.Check(g.t.Context())
		reportedTwice = reportedTwice || len(obstacles) > 0
	}
	given := g.daysGiven()
	if given > min(asked, counted+unconfirmed) || given < counted && !reportedTwice {
		g.t.Fatalf("Google gave %d days; %d were asked for, %d are counted and %d unconfirmed", given, asked, counted, unconfirmed)
	}
}

func (g *trial) daysGiven() (days int64) {
	for _, call := range g.Google.Calls() {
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
		days += int64((time.Duration(body.V2.Duration) + time.Duration(body.V1.To-body.V1.From)*time.Millisecond) / play.Day)
	}
	return days
}
