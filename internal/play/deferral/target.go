package deferral

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is one deferral, as the reconcile loop takes it.
type Target struct {
	Client *play.Client
	Goal   Goal
	Limits play.Limits
	Intent reconcile.Intent
	// Ledger is carried from read to read, and from run to run.
	Ledger Ledger

	sentNow bool
}

func (t *Target) String() string {
	if !t.Intent.Knows(play.ArgPurchaseToken) {
		return "a deferral of a purchase in " + t.Goal.PackageName
	}
	return "the deferral of " + t.Goal.String()
}

// Subject is the same for all the deferrals of one purchase.
func (t *Target) Subject(observed Observed) reconcile.Subject {
	return t.Goal.Subject("deferral of "+t.Goal.Key(), observed.Purchase)
}

// Shows is false for a new product, of which the last read may say nothing.
func (t *Target) Shows(Observed) bool {
	return t.Intent.Knows(play.ArgProductID) && !slices.Contains(t.Intent.Edited, play.ArgProductID)
}

func (t *Target) deferrer() play.Deferrer {
	return play.Deferrer{Client: t.Client, Reference: t.Goal.Reference, ID: t.Ledger.ID}
}

// Check raises what the planner cannot see.
func (t *Target) Check(context.Context) ([]reconcile.Obstacle, error) {
	obstacles := t.Client.CheckV1Product(t.Goal.Reference, t.Intent)
	for _, entry := range t.Ledger.Given {
		if !entry.From.IsZero() && t.deferrer().CountsTwice(entry.From) {
			obstacles = append(obstacles, reconcile.Obstacle{
				Summary: fmt.Sprintf("%s lacks %s: two resources count the same deferral", t.Goal, play.CountDays(entry.Days)),
				Remedy: fmt.Sprintf("Both sent a deferral while the expiry was %s, so only one took effect. "+
					"Google did not confirm the other, whose resource took the new expiry for its own work. "+
					"Remove this resource and apply, which sends nothing. "+
					"Then add one with days = %d in the apply after that.", input.FormatTime(entry.From), entry.Days),
				Unmet: true,
			})
		}
	}
	return obstacles, nil
}

// Read asks Google now, and enters in the ledger what that proves.
func (t *Target) Read(ctx context.Context) (Observed, error) { return t.readFrom(ctx, t.Client) }

// ReadBeforeWrites is Read for the purchase as it was before this run first wrote to it.
func (t *Target) ReadBeforeWrites(ctx context.Context) (Observed, error) {
	return t.readFrom(ctx, t.Client.BeforeWrites())
}

func (t *Target) readFrom(ctx context.Context, client *play.Client) (Observed, error) {
	purchase, err := client.Get(ctx, t.Goal.Reference)
	if err != nil {
		return Observed{}, err
	}
	observed := Observed{Purchase: purchase, sentNow: t.sentNow}
	if sent := t.Ledger.Unconfirmed; sent != nil {
		switch t.deferrer().Judge(*sent, purchase, t.Ledger.movedExpiries()...) {
		case play.Landed:
			entry := Entry{sent.Days, sent.From, sent.MovedTo(purchase)}
			t.Ledger.Given, t.Ledger.Unconfirmed = append(slices.Clip(t.Ledger.Given), entry), nil
		case play.Missed:
			t.Ledger.Unconfirmed, observed.missed = nil, []string{writeKey(sent.From)}
		case play.Unmoved, play.Unclear:
		}
	}
	observed.Ledger = t.Ledger
	return observed, nil
}

// Plan runs the planner.
func (t *Target) Plan(observed Observed) Plan {
	return NewPlan(t.Goal, observed, t.Limits, t.Intent)
}

// Write sends one deferral, tied to the given read.
func (t *Target) Write(ctx context.Context, observed *Observed, action Action) error {
	t.Ledger.ID = cmp.Or(t.Ledger.ID, rand.Text())
	deferrer := t.deferrer()
	deferrer.Reference.ProductID = action.ProductID
	sent, err := deferrer.Send(ctx, observed.Purchase, action.Days, t.Ledger.Unconfirmed)
	if sent != nil {
		t.Ledger.Unconfirmed, t.sentNow = sent, true
		observed.Ledger = t.Ledger
	}
	return err
}

// Variants plans for each way that days and withhold could turn out. With no read, it plans
// for a purchase that can be deferred.
func (t *Target) Variants(observed *Observed) iter.Seq[Plan] {
	limits, goals := t.Limits, []Goal{t.Goal}
	if !t.Intent.Knows(ArgDays) {
		least := max(t.Ledger.daysSent(), 1)
		goals = []Goal{{t.Goal.Reference, least, t.Goal.Withhold}, {t.Goal.Reference, least + 1, t.Goal.Withhold}}
	}
	goals = reconcile.Vary(goals, !t.Intent.Knows(ArgWithhold), func(goal *Goal, withhold bool) { goal.Withhold = withhold }, true)
	if observed == nil {
		item := play.LineItem{ProductID: t.Goal.ProductID, Expiry: time.Unix(0, 0)}
		if sent := t.Ledger.Unconfirmed; sent != nil {
			item = play.LineItem{ProductID: sent.ProductID, Expiry: sent.From}
		}
		observed = &Observed{Purchase: play.Purchase{State: play.Active, Items: []play.LineItem{item}}, Ledger: t.Ledger}
		limits = play.Limits{MaxDeferralDays: math.MaxInt64}
	}
	return reconcile.Plans([]Observed{*observed}, func(Observed) []Goal { return goals }, func(goal Goal, observed Observed) Plan {
		return NewPlan(goal, observed, limits, t.Intent)
	})
}
