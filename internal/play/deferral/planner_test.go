package deferral

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

var expiry = time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)

// laterRead is a read of an active purchase. Both times count from expiry.
func laterRead(now, moved time.Duration, changes ...func(*play.Purchase)) play.Purchase {
	item := play.LineItem{ProductID: "premium", Expiry: expiry.Add(moved), AutoRenewing: true}
	purchase := play.Purchase{State: play.Active, Time: expiry.Add(now), Items: []play.LineItem{item}}
	for _, change := range changes {
		change(&purchase)
	}
	return purchase
}

func inState(state play.State) func(*play.Purchase) {
	return func(p *play.Purchase) { p.State = state }
}

func withAddOn(moved time.Duration) func(*play.Purchase) {
	return func(p *play.Purchase) {
		p.Items = append(p.Items, play.LineItem{ProductID: "extra", Expiry: expiry.Add(moved)})
	}
}

func lostReply(days int64, changes ...func(*play.SentDeferral)) *play.SentDeferral {
	sent := &play.SentDeferral{Days: days, ProductID: "premium", From: expiry}
	for _, change := range changes {
		change(sent)
	}
	return sent
}

func describe(plan Plan) string {
	var parts []string
	for _, step := range plan.Steps {
		parts = append(parts, fmt.Sprint("defer ", step.Action.Days))
	}
	for _, obstacle := range plan.Obstacles {
		_, problem, _ := strings.Cut(obstacle.Summary, " ")
		parts = append(parts, map[bool]string{true: "error: ", false: "warning: "}[obstacle.Fatal]+problem)
	}
	return strings.Join(parts, "; ")
}

func TestPlanDeferral(t *testing.T) {
	const cannotTell = "may or may not have been given 7 days: the provider cannot tell"
	var (
		create, drift  = reconcile.Intent{Origin: reconcile.Create}, reconcile.Intent{}
		edit           = reconcile.Intent{Edited: []reconcile.Argument{ArgDays}}
		given, sent    = Ledger{Given: []Entry{{Days: 7}}}, Ledger{Unconfirmed: lostReply(7)}
		same, moved    = laterRead(-play.Day, 0), laterRead(-play.Day, 9*play.Day)
		expired        = laterRead(play.Day, 0, inState(play.Expired))
		pendingPayment = laterRead(0, 0, inState(play.Pending))
		onHold, paused = laterRead(3*play.Day, 0, inState(play.OnHold)), laterRead(3*play.Day, 0, inState(play.Paused))
		applying       = reconcile.Intent{Origin: reconcile.Create, Applying: true}
		sentWithAddOn  = Ledger{Unconfirmed: lostReply(7, func(a *play.SentDeferral) { a.Others = map[string]time.Time{"extra": expiry} })}
		accepted       = Ledger{Unconfirmed: lostReply(7, func(a *play.SentDeferral) { a.Accepted = true })}
	)
	of := func(purchase play.Purchase, ledger Ledger) Observed {
		return Observed{Purchase: purchase, Ledger: ledger}
	}
	for name, c := range map[string]struct {
		days     int64
		observed Observed
		intent   reconcile.Intent
		want     string
	}{
		"new":                         {7, of(same, Ledger{}), create, "defer 7"},
		"over a year":                 {731, of(same, Ledger{}), create, "defer 365; defer 365; defer 1"},
		"given":                       {7, of(same, given), drift, ""},
		"given, and since ended":      {7, of(expired, given), drift, ""},
		"raised":                      {10, of(same, given), edit, "defer 3"},
		"raised past the limit":       {801, of(same, given), edit, "error: would be given 801 days, more than max_deferral_days (800)"},
		"lowered":                     {6, of(same, given), edit, "error: has been given 7 days, which cannot be taken back"},
		"lowered while unconfirmed":   {6, of(same, sent), edit, "error: has been sent 7 days, which cannot be taken back"},
		"raised while unconfirmed":    {10, of(same, sent), edit, "defer 7; defer 3"},
		"unclear":                     {7, of(moved, sent), drift, "warning: " + cannotTell},
		"unclear within a create":     {400, of(moved, sent), applying, "warning: " + cannotTell},
		"raised while unclear":        {10, of(moved, sent), edit, "error: " + cannotTell},
		"only another item moved":     {7, of(laterRead(-play.Day, 0, withAddOn(7*play.Day)), sentWithAddOn), drift, "warning: " + cannotTell},
		"no item moved":               {7, of(laterRead(-play.Day, 0, withAddOn(0)), sentWithAddOn), drift, "defer 7"},
		"ended":                       {7, of(expired, Ledger{}), create, "error: cannot be given 7 days: it has ended"},
		"missing, and since ended":    {7, of(expired, sent), drift, "warning: cannot be given 7 days: it has ended"},
		"on hold, in a create's plan": {7, of(onHold, Ledger{}), create, "defer 7"},
		"on hold, in its apply":       {7, of(onHold, Ledger{}), applying, "warning: is not given 7 days yet: it is ON_HOLD"},
		"raised while paused":         {10, of(paused, given), edit, "warning: is not given 3 days yet: it is PAUSED"},
		"given, and since paused":     {7, of(paused, given), drift, ""},
		"accepted, and not shown":     {7, of(same, accepted), drift, "warning: does not show the 7 days that Google accepted"},
		"raised while not shown":      {10, of(same, accepted), edit, "error: does not show the 7 days that Google accepted"},
		"not paid for": {
			1, of(pendingPayment, Ledger{}), create, "error: cannot be given 1 day: its first payment is still pending",
		},
		"a token that is refused": {
			7, of(play.Purchase{State: play.Gone, TokenInvalid: true}, Ledger{}), create,
			"error: cannot be given 7 days: Google no longer accepts its token",
		},
	} {
		if got := describe(NewPlan(Goal{Days: c.days}, c.observed, play.Limits{MaxDeferralDays: 800}, c.intent)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// A ledger that a later release cannot read would give its days again.
func TestAStoredLedgerStaysReadable(t *testing.T) {
	const stored = `{"id":"A","given":[{"days":7,"from":"2026-12-25T00:00:00Z","to":"2027-01-01T00:00:00Z"}],` +
		`"unsettled":{"days":3,"accepted":true,"sent_at":"2026-12-22T00:00:00Z","product_id":"premium","from":"2027-01-01T00:00:00Z",` +
		`"order_id":"GPA.1","state":"ACTIVE","renewing":true,"read_v1":true}}`
	var observed Observed
	if err := json.Unmarshal([]byte(`{"ledger":`+stored+`}`), &observed); err != nil {
		t.Fatal(err)
	}
	if again, err := json.Marshal(observed.Ledger); err != nil || string(again) != stored {
		t.Errorf("got %s, %v", again, err)
	}
}

func TestAWithheldDeferralSendsNothingAndFailsNothing(t *testing.T) {
	for _, state := range []play.State{play.Active, play.Pending, play.Expired} {
		observed := Observed{Purchase: laterRead(-play.Day, 0, inState(state)), Ledger: Ledger{Given: []Entry{{Days: 7}}}}
		edit := reconcile.Intent{Edited: []reconcile.Argument{ArgDays}}
		plan := NewPlan(Goal{Days: 10, Withhold: true}, observed, play.Limits{MaxDeferralDays: 366}, edit)
		if got := describe(plan); got != "" {
			t.Errorf("%s: got %q", state, got)
		}
	}
}

func TestACautionSaysWhatIsSpecialToItsDeferral(t *testing.T) {
	caution := func(purchase play.Purchase, ledger Ledger) string {
		plan := NewPlan(Goal{Days: 7}, Observed{Purchase: purchase, Ledger: ledger}, play.Limits{MaxDeferralDays: 366}, reconcile.Intent{})
		return strings.Join(plan.Steps[0].CautionTexts(), " ")
	}
	plain, raised := laterRead(-10*play.Day, 0), Ledger{Given: []Entry{{Days: 3}}}
	for words, special := range map[string]string{
		"still shows as ACTIVE":         caution(laterRead(-play.Day, 0), raised),
		"is in its grace period":        caution(laterRead(-play.Day, 0, inState(play.InGracePeriod)), raised),
		"move together: premium, extra": caution(laterRead(-10*play.Day, 0, withAddOn(0)), raised),
		"This is a new deferral":        caution(plain, Ledger{}),
	} {
		if !strings.Contains(special, words) {
			t.Errorf("want %q in %q", words, special)
		}
	}
	if got := caution(plain, raised); got != "" {
		t.Errorf("a deferral that is raised has the caution %q", got)
	}
}

func TestEachCallOfALongDeferralSaysWhatItDoes(t *testing.T) {
	observed := Observed{Purchase: laterRead(-9*play.Day, 0)}
	steps := NewPlan(Goal{Days: 400}, observed, play.Limits{MaxDeferralDays: 400}, reconcile.Intent{}).Steps
	var got []string
	for _, step := range append(steps, reconcile.Merge(steps)...) {
		_, amount, _ := strings.Cut(step.Sentence(), " by ")
		got = append(got, amount)
	}
	const want = "365 days, 2027-01-01 to 2028-01-01; 35 days, 2028-01-01 to 2028-02-05; 400 days, 2027-01-01 to 2028-02-05"
	if strings.Join(got, "; ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
