package purchase

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

var expiry = time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)

// describe writes a plan as its steps, and then "error:" or "warning:" for each obstacle.
func describe(plan Plan) string {
	var parts []string
	for _, step := range plan.Steps {
		name := []string{"acknowledge", "defer", "cancel", "revoke"}[step.Action.Call]
		if step.Action.Days > 0 {
			name += fmt.Sprint(step.Action.Days)
		}
		parts = append(parts, name)
	}
	for _, obstacle := range plan.Obstacles {
		parts = append(parts, map[bool]string{true: "error:", false: "warning:"}[obstacle.Fatal]+string(obstacle.Argument))
	}
	return strings.Join(parts, " ")
}

func TestPlanPurchase(t *testing.T) {
	in := func(state play.State, items ...play.LineItem) Observed {
		if items == nil && state != play.Gone {
			items = []play.LineItem{{ProductID: "p", Expiry: expiry}}
		}
		return Observed{Purchase: play.Purchase{State: state, Acknowledgement: play.AcknowledgementPending, Items: items}}
	}
	until := func(ahead time.Duration) Goal { return Goal{DeferUntil: expiry.Add(ahead)} }
	everything := Goal{Acknowledged: true, DeferUntil: expiry.Add(10 * play.Day), Canceled: true}
	revoke := everything
	revoke.Revoked = true
	pick := func(product string) Goal {
		return Goal{Reference: play.Reference{ProductID: product}, DeferUntil: expiry.Add(10 * play.Day)}
	}
	several := in(play.Active, play.LineItem{ProductID: "next"}, play.LineItem{ProductID: "p", Expiry: expiry},
		play.LineItem{ProductID: "late", Expiry: expiry.Add(4 * play.Day)})
	changed := in(play.Active, play.LineItem{ProductID: "old", Expiry: expiry.Add(-100 * play.Day), Ended: true},
		play.LineItem{ProductID: "p", Expiry: expiry})
	revokeItem := func(product string) Goal {
		goal := revoke
		goal.ProductID, goal.RefundType = product, play.ItemRefund
		return goal
	}
	at := func(before time.Duration, purchase Observed) Observed {
		purchase.Time = expiry.Add(-before)
		return purchase
	}
	with := func(history History, purchase Observed) Observed {
		purchase.History = history
		return purchase
	}
	deferred := func(sent play.SentDeferral) History {
		sent.ProductID = "p"
		return History{Deferrals: DeferralsByProduct{"p": sent}}
	}
	renewing, pending := in(play.Active, play.LineItem{Expiry: expiry, AutoRenewing: true}),
		in(play.Active, play.LineItem{PendingCancellation: true})
	invalid := Observed{Purchase: play.Purchase{State: play.Gone, TokenInvalid: true}}

	for name, test := range map[string]struct {
		goal     Goal
		purchase Observed
		// asked is the plan on create, and drift the plan when nothing was edited.
		asked, drift string
	}{
		"no goal":               {Goal{}, in(play.Active), "", ""},
		"in order":              {everything, in(play.Active), "acknowledge defer10 cancel", "acknowledge defer10 cancel"},
		"expiry at the goal":    {until(0), in(play.Active), "", ""},
		"expiry past the goal":  {until(-play.Day), in(play.Active), "", ""},
		"a nanosecond short":    {until(1), in(play.Active), "defer1", "defer1"},
		"one year":              {until(365 * play.Day), in(play.Active), "defer365", "defer365"},
		"two calls":             {until(365*play.Day + 1), in(play.Active), "defer365 defer1", "defer365 defer1"},
		"over the limit":        {until(366*play.Day + 1), in(play.Active), "error:defer_until", "warning:defer_until"},
		"the year 9999":         {Goal{DeferUntil: expiry.AddDate(7972, 0, 0)}, in(play.Active), "error:defer_until", "warning:defer_until"},
		"latest item":           {until(10 * play.Day), several, "defer6", "defer6"},
		"chosen item":           {pick("p"), several, "defer10", "defer10"},
		"item not started":      {pick("next"), several, "error:defer_until", "warning:defer_until"},
		"missing item":          {pick("other"), several, "error:product_id", "warning:product_id"},
		"grace period":          {until(play.Day), in(play.InGracePeriod), "defer1", "warning:defer_until"},
		"paused":                {until(play.Day), in(play.Paused), "defer1", "warning:defer_until"},
		"maybe in silent grace": {until(play.Day), at(play.Day, renewing), "defer1", "warning:defer_until"},
		"known to be paying":    {until(play.Day), at(3*play.Day, renewing), "defer1", "defer1"},
		"adopted when canceled": {Goal{}, in(play.Canceled), "warning:", ""},
		"adopted when ending":   {Goal{}, pending, "warning:", ""},
		"on hold":               {until(play.Day), in(play.OnHold), "defer1", "warning:defer_until"},
		"already canceled":      {everything, in(play.Canceled), "acknowledge defer10", "acknowledge warning:defer_until"},
		"pending": {
			everything, in(play.Pending), "error:acknowledged error:defer_until error:canceled",
			"warning:acknowledged warning:defer_until warning:canceled",
		},
		"expired": {
			everything, in(play.Expired), "error:acknowledged error:defer_until", "warning:acknowledged warning:defer_until",
		},
		"expired, goal met":     {until(0), in(play.Expired), "warning:", "warning:"},
		"gone meets canceled":   {Goal{Canceled: true}, in(play.Gone), "", ""},
		"pending cancellation":  {Goal{Canceled: true}, in(play.Active, play.LineItem{PendingCancellation: true}), "cancel", "cancel"},
		"pending, user's kind":  {Goal{Canceled: true, CancellationType: play.StopRenewals}, pending, "", ""},
		"pending, once refused": {Goal{Canceled: true}, with(History{CancelRefused: true}, pending), "cancel", "warning:canceled"},
		"invalid, canceled":     {Goal{Canceled: true}, invalid, "warning:canceled", "warning:canceled"},
		"invalid, revoked":      {revoke, invalid, "warning:revoked", "warning:revoked"},
		"invalid, withdrawn":    {Goal{Withdrawn: []reconcile.Argument{ArgCanceled}}, invalid, "warning:", "warning:"},
		"ended item":            {pick("old"), changed, "error:defer_until", "warning:defer_until"},
		"beside an ended item":  {until(play.Day), changed, "defer1", "defer1"},
		"met by grace":          {until(-4 * play.Day), at(14*play.Day, in(play.InGracePeriod)), "warning:defer_until", "warning:defer_until"},
		"met before grace":      {until(-40 * play.Day), at(14*play.Day, in(play.InGracePeriod)), "", ""},
		"met by silent grace":   {until(-time.Hour), at(play.Day, renewing), "warning:defer_until", ""},
		"too far for grace":     {until(-time.Hour), at(3*play.Day, renewing), "", ""},
		"accepted, not moved": {
			pick("p"), with(deferred(play.SentDeferral{From: expiry, Accepted: true}), several), "error:defer_until", "warning:defer_until",
		},
		"unconfirmed, unmoved": {
			pick("p"), with(deferred(play.SentDeferral{From: expiry, Others: map[string]time.Time{"late": expiry.Add(4 * play.Day)}}), several),
			"defer10", "defer10",
		},
		"only another moved": {
			pick("p"), with(deferred(play.SentDeferral{From: expiry, Others: map[string]time.Time{"late": expiry}}), several),
			"error:defer_until", "warning:defer_until",
		},
		"accepted, and moved": {
			pick("p"), with(deferred(play.SentDeferral{From: expiry.Add(-play.Day), Accepted: true}), several), "defer10", "defer10",
		},
		"item, of several": {revokeItem("p"), several, "acknowledge revoke cancel", "acknowledge cancel warning:revoked"},
		"item, the last":   {revokeItem("p"), changed, "revoke", "warning:revoked"},
		"item, ended":      {revokeItem("old"), changed, "acknowledge cancel warning:revoked", "acknowledge cancel warning:revoked"},
		"item, refunded here": {
			revokeItem("old"), with(History{ItemRefunds: map[string]SentRefund{"old": {true}}}, changed), "acknowledge cancel", "acknowledge cancel",
		},
		"item, in grace": {revokeItem("p"), in(play.InGracePeriod), "error:revoked", "warning:revoked"},
		"item, on hold":  {revokeItem("p"), in(play.OnHold), "error:revoked", "warning:revoked"},
		"item, prepaid": {
			revokeItem("p"), in(play.Active, play.LineItem{ProductID: "p", Expiry: expiry, Prepaid: true}), "error:revoked", "warning:revoked",
		},
		"item, not started":     {revokeItem("next"), several, "acknowledge cancel error:revoked", "acknowledge cancel warning:revoked"},
		"item, missing":         {revokeItem("other"), several, "acknowledge cancel error:product_id", "acknowledge cancel warning:product_id"},
		"prepaid":               {Goal{Canceled: true}, in(play.Active, play.LineItem{Prepaid: true}), "error:canceled", "warning:canceled"},
		"revoke replaces all":   {revoke, in(play.Active), "revoke", "warning:revoked"},
		"revoke, ended":         {revoke, in(play.Gone), "warning:revoked", "warning:revoked"},
		"revoke, refunded here": {revoke, with(History{RefundSent: true}, Observed{Purchase: play.Purchase{State: play.Expired}}), "", ""},
		"withdrawn, not done":   {Goal{Withdrawn: []reconcile.Argument{ArgCanceled}}, in(play.Active), "", ""},
		"withdrawn, done":       {Goal{Withdrawn: []reconcile.Argument{ArgRevoked}}, in(play.Expired), "error:revoked", "warning:revoked"},
	} {
		for origin, want := range map[reconcile.Origin]string{reconcile.Create: test.asked, reconcile.Update: test.drift} {
			if got := describe(NewPlan(test.goal, test.purchase, play.Limits{MaxDeferralDays: 366}, reconcile.Intent{Origin: origin})); got != want {
				t.Errorf("%s, origin %d: got %q, want %q", name, origin, got, want)
			}
		}
	}
}

func TestAStoredReadPlansAsTheLiveOneDid(t *testing.T) {
	var old Observed
	const released = `{"state": "EXPIRED", "items": [{"product_id": "p", "expiry": "2027-01-01T00:00:00Z"}], "refund_sent": true}`
	if err := json.Unmarshal([]byte(released), &old); err != nil || !old.RefundSent || !old.Items[0].Expiry.Equal(expiry) {
		t.Errorf("the first release's form reads as %+v, %v", old, err)
	}
	sent := play.SentDeferral{ProductID: "p", From: expiry, Others: map[string]time.Time{"q": expiry}, Accepted: true}
	const format3 = `{"deferrals": {"p": {"from": "2027-01-01T00:00:00Z", "others": {"q": "2027-01-01T00:00:00Z"}, "confirmed": true}}}`
	if err := json.Unmarshal([]byte(format3), &old); err != nil || !reflect.DeepEqual(old.Deferrals["p"], sent) {
		t.Errorf("a deferral in private state 3 reads as %+v, %v", old.Deferrals, err)
	}
	live := Observed{
		Purchase: play.Purchase{
			State: play.InGracePeriod, Time: expiry, Partial: true, TokenInvalid: true, Items: []play.LineItem{{ProductID: "p", Ended: true}},
		},
		History: History{CancelRefused: true, ItemRefunds: map[string]SentRefund{"p": {true}}, Deferrals: DeferralsByProduct{"p": sent}},
	}
	var stored Observed
	data, err := json.Marshal(live)
	err = errors.Join(err, json.Unmarshal(data, &stored))
	if err != nil || !reflect.DeepEqual(stored, live) {
		t.Errorf("stored as %s, %v", data, err)
	}
}

func TestVariantsReachEveryStep(t *testing.T) {
	for want, target := range map[string]Target{
		"acknowledge it, cancel it, defer it, revoke and refund it, revoke and refund one item of it": {
			Intent: reconcile.Intent{
				Unknown: []reconcile.Argument{play.ArgProductID, ArgAcknowledged, ArgDeferUntil, ArgCanceled, ArgRevoked, ArgRefundType},
			},
		},
		"acknowledge it, cancel it, revoke and refund one item of it": {
			Goal: Goal{Reference: play.Reference{ProductID: "p"}, Acknowledged: true, Canceled: true, Revoked: true, RefundType: play.ItemRefund},
		},
	} {
		target.Intent.Origin = reconcile.Create
		var got []string
		for _, step := range reconcile.Merge(reconcile.Foresee(target.Variants(nil)).All()) {
			got = append(got, step.Kind.Does)
		}
		slices.Sort(got)
		if strings.Join(got, ", ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestARepeatedPlanListsTheAcknowledgementWhateverTheReadShows(t *testing.T) {
	planFor := func(acknowledgement string, intent reconcile.Intent) []step {
		read := readAt(-9*play.Day, func(p *play.Purchase) { p.Acknowledgement = acknowledgement })
		return NewPlan(Goal{Acknowledged: true}, Observed{Purchase: read}, play.Limits{}, intent).Steps
	}
	create := reconcile.Intent{Origin: reconcile.Create, Repeated: true}
	pending, done := planFor(play.AcknowledgementPending, create)[0], planFor(play.Acknowledged, create)[0]
	if pending.Summary != done.Summary || pending.Costs != done.Costs || pending.IsOnlyListed() || !done.IsOnlyListed() {
		t.Errorf("the two plans differ: %+v and %+v", pending, done)
	}
	for _, intent := range []reconcile.Intent{{Origin: reconcile.Create, Applying: true}, {Origin: reconcile.Update, Repeated: true}} {
		if steps := planFor(play.Acknowledged, intent); len(steps) > 0 {
			t.Errorf("%+v lists %+v", intent, steps)
		}
	}
}

func TestAPurchaseIsInSyncUnlessPartOfItsGoalIsOutOfReach(t *testing.T) {
	expired := Observed{Purchase: readAt(play.Day, func(p *play.Purchase) { p.State = play.Expired })}
	refunded, invalid := expired, Observed{Purchase: play.Purchase{State: play.Gone, TokenInvalid: true}}
	refunded.RefundSent = true
	for name, test := range map[string]struct {
		goal     Goal
		purchase Observed
		want     bool
	}{
		"ended, with no goal":       {Goal{}, expired, true},
		"ended after the date":      {Goal{DeferUntil: expiry}, expired, true},
		"ended before the date":     {Goal{DeferUntil: expiry.Add(play.Day)}, expired, false},
		"ended, to be canceled":     {Goal{Canceled: true}, expired, true},
		"unreadable, to be stopped": {Goal{Canceled: true}, invalid, false},
		"revoked here":              {Goal{Revoked: true}, refunded, true},
		"ended with no refund":      {Goal{Revoked: true}, expired, false},
		"unreadable, to be revoked": {Goal{Revoked: true}, invalid, false},
		"drift that a write mends":  {Goal{Canceled: true}, Observed{Purchase: readAt(-9 * play.Day)}, true},
	} {
		if plan := NewPlan(test.goal, test.purchase, play.Limits{MaxDeferralDays: 366}, reconcile.Intent{}); plan.InSync() != test.want {
			t.Errorf("%s: in sync is %t, with %+v", name, plan.InSync(), plan.Obstacles)
		}
	}
}
