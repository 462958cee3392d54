package purchase

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

func TestAWarningSaysWhatIsSpecialToItsPurchase(t *testing.T) {
	const (
		showsActive = "Caution: So close to its expiry"
		together    = "Caution: All its items move together: premium, extra"
		newPayment  = "that is the new payment"
	)
	var (
		create, limits = reconcile.Intent{Origin: reconcile.Create}, play.Limits{MaxDeferralDays: 366}
		plain          = readAt(-10 * play.Day)
		addOn          = readAt(-10*play.Day,
			func(p *play.Purchase) { p.Items = append(p.Items, play.LineItem{ProductID: "extra", Expiry: expiry}) })
		canceled = readAt(-10*play.Day, func(p *play.Purchase) { p.State, p.Items[0].AutoRenewing = play.Canceled, false })
	)
	change := func(goal Goal, purchase play.Purchase) string {
		step := NewPlan(goal, Observed{Purchase: purchase}, limits, create).Steps[0]
		return step.Explanation + " Caution: " + strings.Join(step.CautionTexts(), " ")
	}
	revoke := func(refund play.RefundType, purchase play.Purchase) string {
		return change(Goal{Reference: play.Reference{ProductID: "premium"}, Revoked: true, RefundType: refund}, purchase)
	}
	deferral := Goal{DeferUntil: expiry.Add(7 * play.Day)}
	for name, c := range map[string]struct{ words, with, without string }{
		"a deferral near the expiry":  {showsActive, change(deferral, readAt(-play.Day)), change(deferral, plain)},
		"a deferral of several items": {together, change(deferral, addOn), change(deferral, plain)},
		"a deferral in a pause": {
			"Caution: Google does not say whether a deferral ends the pause",
			change(deferral, readAt(play.Day, func(p *play.Purchase) { p.State = play.Paused })), change(deferral, canceled),
		},
		"a prorated refund":           {"unused part", revoke(play.ProratedRefund, plain), revoke(play.FullRefund, plain)},
		"a prorated refund of items":  {"unused part", revoke(play.ProratedRefund, addOn), revoke(play.FullRefund, addOn)},
		"a refund of one that renews": {newPayment, revoke(play.FullRefund, plain), revoke(play.FullRefund, canceled)},
		"a refund of every item":      {"Caution: It ends every item", revoke(play.FullRefund, addOn), revoke(play.ItemRefund, addOn)},
		"a refund of one item":        {newPayment, revoke(play.ItemRefund, addOn), revoke(play.ItemRefund, canceled)},
	} {
		if !strings.Contains(c.with, c.words) || strings.Contains(c.without, c.words) {
			t.Errorf("%s: want %q in the first only:\n%s\n%s", name, c.words, c.with, c.without)
		}
	}
}

func TestACancellationGivesTheLastDayOfAccess(t *testing.T) {
	until := func(days int) string {
		return "for good, with access until " + expiry.AddDate(0, 0, days).Format(time.DateOnly)
	}
	for want, c := range map[string]struct {
		deferUntil time.Time
		purchase   play.Purchase
	}{
		until(0):   {time.Time{}, readAt(-10 * play.Day)},
		until(7):   {expiry.Add(7 * play.Day), readAt(-10 * play.Day)},
		"for good": {time.Time{}, readAt(play.Day, func(p *play.Purchase) { p.State = play.OnHold })},
	} {
		goal := Goal{Canceled: true, DeferUntil: c.deferUntil}
		steps := NewPlan(goal, Observed{Purchase: c.purchase}, play.Limits{MaxDeferralDays: 7}, reconcile.Intent{Origin: reconcile.Create}).Steps
		if got := steps[len(steps)-1].Sentence(); !strings.HasSuffix(got, " "+want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	}
}

// readAt is a read of an active purchase, at a time that counts from its expiry.
func readAt(now time.Duration, changes ...func(*play.Purchase)) play.Purchase {
	purchase := play.Purchase{
		State: play.Active, Time: expiry.Add(now), Items: []play.LineItem{{ProductID: "premium", Expiry: expiry, AutoRenewing: true}},
	}
	for _, change := range changes {
		change(&purchase)
	}
	return purchase
}
