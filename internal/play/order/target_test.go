package order

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/playtest"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Whichever way Google falls, the plan has promised nothing false, and the apply says what goes on.
func TestARefundWithRevokeWhereGoogleIsUnknown(t *testing.T) {
	const addOn, laterOrder = `"add_ons": ["extra"]`, `{"order_id": "GPA.1..0", "products": ["extra"]}`
	const failing, partly = `"payment_fails": true, "expiry_time": "now+1h"`, `{"order_id": "GPA.1..0", "partial_refund": "4"}`
	for name, test := range map[string]struct {
		purchase, order, id string
		age                 time.Duration
		summary             string
	}{
		"active":   {purchase: `"state": "ACTIVE"`, summary: "10.00 USD for order GPA.1..0 of com.example.app, and ends access"},
		"on hold":  {purchase: failing, age: 20 * play.Day, summary: "might not end access, as its purchase is ON_HOLD"},
		"paused":   {purchase: `"state": "PAUSED"`, summary: "might not end access, as its purchase is PAUSED"},
		"in grace": {purchase: failing, age: 2 * play.Day, summary: "might not end access, as its purchase is IN_GRACE_PERIOD"},
		"in silent grace": {
			purchase: failing, age: 2 * time.Hour, summary: "might not end access, as its purchase may be in its grace period",
		},
		"the add-on's order": {purchase: addOn, order: laterOrder, summary: "has items with different orders"},
		"the base's order":   {purchase: addOn, order: laterOrder, id: "GPA.1", summary: "has items with different orders"},
		"an ended add-on's is later": {
			purchase: `"ended_items": [{"product_id": "extra", "order_id": "GPA.1..0", "expiry_time": "now-1d"}]`,
			order:    laterOrder, id: "GPA.1",
			summary: "has items with different orders",
		},
		"partly refunded": {purchase: `"state": "ACTIVE"`, order: partly, summary: "Refunds up to 10.00 USD"},
	} {
		for _, switches := range []string{
			`"revoking_order": "newest"`, `"revoking_order": "base", "revoke_needs_access": true`,
			`"revoking_order": "own_items", "pending_order_is_latest": true, "refund_after_partial": "total"`, `"refund_after_partial": "refused"`,
		} {
			t.Run(name+" "+switches, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					r := playtest.New(t, emulator.World{}, false, fmt.Sprintf(`{
						"purchases": [{"token": "t", "package_name": "com.example.app", "product_id": "premium", "acknowledged": true,
							"order_id": "GPA.1", "renewals": 1, "price": "10", %s}],
						"orders": [%s], "switches": {"silent_grace": true, %s}}`, test.purchase, test.order, switches))
					google, client := r.Google, r.Client
					google.Advance(test.age)
					reference := play.OrderReference{PackageName: "com.example.app", OrderID: cmp.Or(test.id, "GPA.1..0")}
					target := &Target{
						Client: client, Goal: Goal{OrderReference: reference, Refunded: true, Revoke: true},
						Intent: reconcile.Intent{Origin: reconcile.Create, Applying: true},
					}
					before, err := target.Read(t.Context())
					if plan := target.Plan(before); err != nil || len(plan.Steps) != 1 || !strings.Contains(plan.Steps[0].Summary, test.summary) {
						t.Fatalf("planned %+v, %v", plan, err)
					}

					result := reconcile.Run(t.Context(), target, reconcile.Options{RetryTimeout: time.Minute})
					said := fmt.Sprint(result.Plan.Obstacles)
					refused := test.order == partly && strings.Contains(switches, "refused")
					goesOn := !refused && google.World().Purchases[0].State != "EXPIRED"
					overpaid := test.order == partly && strings.Contains(switches, "total")
					if (result.Err != nil) != refused || strings.Contains(said, "Do not revoke") != goesOn ||
						strings.Contains(said, "shows refunds of 14.00 USD") != overpaid {
						t.Errorf("it goes on: %t, and the apply says %s, %v", goesOn, said, result.Err)
					}
					if writes := slices.DeleteFunc(google.Calls(), func(call emulator.Call) bool { return !call.Write }); len(writes) != 1 {
						t.Errorf("sent %+v", writes)
					}
				})
			})
		}
	}
}
