package order

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

func TestPlanOrder(t *testing.T) {
	latest := Purchase{State: play.Active, Products: []string{"p"}, LatestOrders: []string{"GPA.1"}}
	older, gone := Purchase{State: play.Active, LatestOrders: []string{"GPA.1..0"}}, Purchase{State: play.Gone}
	paid := func(purchase Purchase) Observed {
		return Observed{Order: play.Order{State: "PROCESSED", Total: play.Money{Currency: "JPY", Units: 1200}}, Purchase: purchase}
	}
	created := time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)
	partly, old, once := paid(latest), paid(latest), paid(Purchase{})
	partly.PartlyRefunded = play.Money{Currency: "JPY", Units: 200}
	old.CreateTime, old.Time = created, created.AddDate(3, 0, 1)
	once.Items = []play.OrderItem{{ProductID: "coins"}}

	for name, test := range map[string]struct {
		order            Observed
		revoke, testOnly bool
		want             string
	}{
		"a refund":         {paid(older), false, false, "Refunds 1200 JPY"},
		"partly refunded":  {partly, false, false, "Refunds up to 1200 JPY"},
		"the latest":       {paid(latest), true, false, "and ends access"},
		"not the latest":   {paid(older), true, false, "error: Order GPA.1 cannot revoke access: it is not the latest"},
		"no purchase":      {paid(Purchase{}), true, false, "error: Order GPA.1 cannot revoke access: its purchase does not say"},
		"an invalid token": {paid(Purchase{State: play.Gone, TokenInvalid: true}), true, false, "error: Order GPA.1 cannot revoke access"},
		"long expired":     {paid(gone), true, false, "Refunds 1200 JPY"},
		"bought once":      {once, true, false, "and ends access"},
		"unpaid": {
			Observed{Order: play.Order{State: play.OrderPending}}, false, false, "error: Order GPA.1 cannot be refunded: it has not been paid",
		},
		"canceled": {
			Observed{Order: play.Order{State: play.OrderCanceled}}, false, false, "error: Order GPA.1 cannot be refunded: it was canceled",
		},
		"too old": {old, false, false, "error: Order GPA.1 cannot be refunded: it was made on 2027-01-01"},
		"on its way": {
			Observed{Order: play.Order{State: play.OrderPendingRefund}, Purchase: latest},
			false,
			false, "warning: Order GPA.1 is already refunded, so no refund is sent",
		},
		"charged back": {
			Observed{Order: play.Order{State: play.OrderRefunded, RefundReason: "CHARGEBACK"}},
			false, false, "warning: Order GPA.1 was charged back, so no",
		},
		"sent, and on its way": {
			Observed{Order: play.Order{State: play.OrderPendingRefund}, Purchase: latest, Sent: &SentRefund{}}, false, true, "",
		},
		"too late to revoke": {
			Observed{Order: play.Order{State: play.OrderRefunded}, Purchase: older}, true, false, "warning: Order GPA.1 is already refunded",
		},
		"revoked": {
			Observed{Order: play.Order{State: play.OrderRefunded}, Purchase: Purchase{State: play.Expired}, Sent: &SentRefund{Revoke: true}},
			true, false, "",
		},
		"revoke was ignored": {
			Observed{Order: play.Order{State: play.OrderRefunded}, Purchase: older, Sent: &SentRefund{Revoke: true}},
			true, false, "warning: Order GPA.1 was refunded with revoke",
		},
		"a test order": {paid(Purchase{State: play.Active, Test: true}), false, true, "Refunds 1200 JPY"},
		"a real order": {paid(latest), false, true, "error: Order GPA.1 is from a real purchase"},
		"test or real": {paid(gone), false, true, "error: Order GPA.1 cannot be shown to be a test order"},
	} {
		goal := Goal{OrderReference: play.OrderReference{PackageName: "app", OrderID: "GPA.1"}, Refunded: true, Revoke: test.revoke}
		target := &Target{Goal: goal, Intent: reconcile.Intent{Origin: reconcile.Create}}
		plan := reconcile.Guard(reconcile.Guards{TestOnly: test.testOnly}, target, test.order, target.Plan(test.order))
		var got []string
		for _, step := range plan.Steps {
			got = append(got, step.Summary)
		}
		for _, obstacle := range plan.Obstacles {
			got = append(got, map[bool]string{true: "error: ", false: "warning: "}[obstacle.Fatal]+obstacle.Summary)
		}
		if len(got) != min(len(test.want), 1) || !strings.Contains(strings.Join(got, ""), test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
		if drift := NewPlan(goal, test.order, reconcile.Intent{}); len(drift.Steps) > 0 || drift.Blocked() {
			t.Errorf("%s: drift plans %+v", name, drift)
		}
	}
}
