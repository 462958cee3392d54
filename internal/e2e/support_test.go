package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

// subscribe loads a purchase with the token user-N and the order GPA.N.
func (w *world) subscribe(number int, fields ...string) {
	w.Helper()
	own := fmt.Sprintf(`"token": "user-%d", "order_id": "GPA.%[1]d", "start_time": "now-40d", "expiry_time": "now+20d", "renewals": 1`, number)
	w.load(aPurchase(append([]string{own}, fields...)...))
}

func (w *world) gaveDaysTo(users ...string) {
	w.Helper()
	var urls string
	for _, write := range w.newWrites() {
		urls += write.URL + "\n"
	}
	equal(w.T, "deferrals", strings.Count(urls, "\n"), len(users))
	for _, user := range users {
		contains(w.T, urls, user+":defer")
	}
}

func TestGoodwillForASpreadsheetOfOrders(t *testing.T) {
	w := newExample(t, "goodwill")
	for number := range 5 {
		w.subscribe(number)
	}
	w.subscribe(5, `"replaces": "user-2"`)
	w.load(`{"purchases": [{"token": "user-3", "state": "EXPIRED", "expiry_time": "now-1d"}],
		"orders": [{"order_id": "GPA.3..0", "state": "REFUNDED"}, {"order_id": "GPA.4..0", "state": "REFUNDED"}]}`)

	file := "\ufeffName;Order ID;Notes\r\n\"Roe; J\";GPA.0..0;\r\n;;\r\nB; " +
		"gpa.1 ;\r\nB;GPA.1..0;again\r\nC;GPA.2;\r\nD;GPA.3..0;\r\nE;GPA.4..0;\r\nF;GPA.99;\r\nG;" + token + ";\r\nH;GPA.12 34;\r\n"
	w.write("orders.csv", file)
	w.setenv("TF_VAR_days=7", "TF_VAR_orders_file=orders.csv")
	w.plan(`-var=tokens={T-1="user-0"}`).fails("not both")
	result := w.apply().warns("Row 9: GPA.99: unknown order", "Row 10: no order ID", `Row 11: "GPA.12 34" is no order ID`)
	contains(t, result.Stdout, `"GPA.1":"7 days"`, "GPA.1..0: the same subscriber as row 4",
		"GPA.2: replaced", "GPA.3..0: refunded, and", "GPA.4..0: refunded already")
	equal(t, "a token is shown", strings.Contains(result.Stdout, token), false)
	w.gaveDaysTo("user-0", "user-1")

	// Of those who had the days, one changes plan, and one is refunded and listed by another order.
	w.subscribe(6, `"replaces": "user-1"`)
	w.load(`{"orders": [{"order_id": "GPA.0..0", "state": "REFUNDED"}]}`)
	w.apply().succeeds()
	w.write("orders.csv", file+"A;GPA.0;\r\nB;GPA.6;\r\nC;GPA.5;\r\nE;GPA.4;\r\n")
	contains(t, w.apply().succeeds().Stdout, "GPA.6: the same subscriber as GPA.1, who is in given", `"GPA.1":"7 days"`)
	w.gaveDaysTo("user-4", "user-5")

	w.write("orders.csv", "GPA.0\n")
	w.plan().fails(`keep_this_order_in_the_file["GPA.1"]`, "cannot be destroyed")
}

func TestGoodwillFollowsASubscriberFromPurchaseToPurchase(t *testing.T) {
	const ended = `"state": "EXPIRED", "expiry_time": "now"`
	w := newExample(t, "goodwill")
	w.subscribe(1, `"state": "ON_HOLD", "expiry_time": "now-3d"`)
	for _, number := range []int{2, 3, 4, 5} {
		w.subscribe(number)
	}
	file := "GPA.1\nGPA.2..0\nGPA.3\nGPA.4\n"
	w.write("orders.csv", file)
	w.setenv("TF_VAR_days=7", "TF_VAR_orders_file=orders.csv")
	contains(t, w.plan().page(), `goodwill["GPA.2"]`, "5 changes are to `terraform_data`")
	w.applySaved().succeeds()
	w.gaveDaysTo("user-2", "user-3", "user-4")

	// The first changes plan while waiting, and the second twice. Two come back, of whom Google links only one.
	w.google.Advance(day)
	w.subscribe(11, justBought, `"replaces": "user-1"`)
	w.subscribe(12, justBought, `"replaces": "user-2"`)
	w.subscribe(22, justBought, `"replaces": "user-12"`)
	w.load(`{"purchases": [{"token": "user-3", ` + ended + `}, {"token": "user-4", ` + ended + `}]}`)
	w.google.Advance(65 * day)
	w.subscribe(13, justBought, `"resubscribes": "user-3", "acknowledged": false`)
	w.subscribe(14, justBought, `"resubscribes": "user-4", "acknowledged": true`)
	w.write("orders.csv", file+"GPA.11\nGPA.22\nGPA.13\nGPA.14\nGPA.5\n")
	w.apply().succeeds()
	w.gaveDaysTo("user-5")
	leftOut := w.run("output", "left_out").Stdout
	contains(t, leftOut, "GPA.11: still owed the days: GPA.1 ended", "GPA.13: the same subscriber as GPA.3",
		"GPA.22: Google's links cannot rule out", "GPA.14: Google's links cannot rule out", "row 001")
	equal(t, "rows left out", strings.Count(leftOut, `"row `), 5)

	// Acknowledging drops a link, and more days go only to those who are still there.
	w.load(`{"purchases": [{"token": "user-13", "acknowledged": true}]}`)
	contains(t, w.apply(`-var=give_anyway=["GPA.11"]`, "-var=days=9").succeeds().Stdout,
		`{"GPA.11":"9 days","GPA.2":"7 days","GPA.3":"7 days","GPA.4":"7 days","GPA.5":"9 days"}`, "GPA.13: the same subscriber as GPA.3")
	w.gaveDaysTo("user-11", "user-5")
}

func TestARevokeOnHoldPromisesNothingAndItsAdviceRefundsNothing(t *testing.T) {
	w := newWorld(t, aRenewedPurchase(), `{"switches": {"revoke_needs_access": true}}`)
	settings, refund := providerBlock(`retry_timeout = "1s"`), playOrder(refunded, withRevoke)
	w.configure(settings, playOrder()).apply().succeeds()
	w.configure(settings, refund).plan().warns("and ends access")
	w.load(purchaseBecomes(`"state": "ON_HOLD", "expiry_time": "now-3d"`))
	w.applySaved().fails("changed after the plan")
	w.wrote()

	w.apply().warns("might not end access, as its purchase is ON_HOLD").warns("is still ON_HOLD", "canceled = true", "Do not revoke")
	w.wrote("refund")
	w.configure(settings, refund, orderBlock(`data "googlesubs_play_order" "it"`),
		purchase("purchase_token = data.googlesubs_play_order.it.purchase_token", "canceled = true")).apply().succeeds()
	w.google.Advance(time.Hour)
	w.plan().isEmpty().isSilent()
	w.wrote("cancel")
}

func TestARevocationNamesTheOrdersThatItRefunds(t *testing.T) {
	const full, both = `refund_type = "FULL"`, "of order " + firstOrder + " (24.10 USD) and order " + latestOrder + " (12.05 USD)"
	w := newWorld(t, aRenewedPurchase(`"add_ons": ["extra"]`), `{"orders": [{"order_id": "`+latestOrder+`", "products": ["extra"]}]}`)
	w.configure(purchase("revoked = true", full)).plan().warns("with a full refund " + both)

	before := len(w.google.Calls())
	w.configure(purchase(`deletion_policy = "REVOKE"`, full)).converge()
	for _, call := range w.google.Calls()[before:] {
		equal(t, "a call for a plan that revokes nothing", call.Method, "purchases.subscriptionsv2.get")
	}
	w.plan("-destroy").warns(both + ", as its resource is destroyed")

	w.load(`{"orders": [{"order_id": "` + latestOrder + `", "voided_reason": "CHARGEBACK"}]}`)
	w.configure(purchase("revoked = true", full)).plan().warns(latestOrder+" (12.05 USD, refunded already)", "a cancellation refunds nothing")

	w.inject(emulator.Fault{
		Kind: emulator.Refuse, Method: "orders.get", Status: http.StatusUnauthorized,
		Reason: "permissionDenied", Times: -1,
	})
	w.apply().names("Revokes " + purchaseName + " with a full refund of order " + firstOrder + " and order " + latestOrder)
	w.wrote("revoke")
}

func TestDriftGivesNoDaysAfterACardFails(t *testing.T) {
	w := newWorld(t, aPurchase(), `{"switches": {"silent_grace": true}}`)
	w.configure(purchase(`defer_until = "2027-02-04"`)).apply().succeeds()
	w.wrote("defer")
	w.load(purchaseBecomes(`"expiry_time": "2027-01-01"`, `"payment_fails": true`))
	w.plan().warns("by 34 days")

	w.google.Advance(11 * day)
	w.applySaved().warns("may be in its grace period", "known to be paying")
	w.google.Advance(day)
	w.apply().isEmpty().warns("is IN_GRACE_PERIOD", "To give the 27 days now")
	w.wrote()

	w.load(purchaseBecomes(`"payment_fails": false`))
	w.apply().warns("by 4 days")
	w.wrote("defer")
}

func TestTheGuidesRecipeForAChargebackRefundsNothing(t *testing.T) {
	_, section, _ := strings.Cut(readGuide(t, "guides/play-orders.md"), "## Ending access after a chargeback")
	_, recipe, _ := strings.Cut(section, "```terraform")
	recipe, _, _ = strings.Cut(recipe, "```")
	w := newWorld(t, aRenewedPurchase(`"renewals": 2`), `{"orders": [{"order_id": "`+latestOrder+`", "voided_reason": "CHARGEBACK"}]}`)
	w.configure(recipe).apply().names("Cancels " + purchaseName)
	w.wrote("cancel")
}
