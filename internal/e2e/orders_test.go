package e2e

import (
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const (
	firstOrder  = "GPA.3300-1000-2000-30001"
	latestOrder = firstOrder + "..0"
	theOrder    = "googlesubs_play_order.it"
	refunded    = "refunded = true"
	withRevoke  = "revoke = true"
	ofFirst     = `order_id = "` + firstOrder + `"`
)

// aRenewedPurchase has two orders of 12.05 USD.
func aRenewedPurchase(fields ...string) string {
	return aPurchase(append([]string{`"start_time": "2026-11-02", "renewals": 1, "price": "10.95", "tax": "1.10", "order_id": "` +
		firstOrder + `"`}, fields...)...)
}

func orderBlock(header string, arguments ...string) string {
	return withDefaults(header, arguments, `package_name = "com.example.app"`, `order_id = "`+latestOrder+`"`)
}

func namedOrder(name string, arguments ...string) string {
	return orderBlock(`resource "googlesubs_play_order" "`+name+`"`, arguments...)
}

func playOrder(arguments ...string) string { return namedOrder("it", arguments...) }

func TestTheGuardsCoverARefund(t *testing.T) {
	w := newWorld(t, aRenewedPurchase(), aPurchase(`"token": "`+otherToken+`", "test": true, "order_id": "GPA.2"`))
	genuine, test := playOrder(refunded), namedOrder("test", `order_id = "GPA.2"`, refunded)
	w.configure(providerBlock("max_per_run = { refunds = 1 }"), genuine, test).plan().fails("refunds is limited to 1")
	w.configure(providerBlock("test_only = true"), genuine).plan().fails("real purchase", "refunded =")
	w.configure(providerBlock("read_only = true"), genuine).apply().fails("read-only")
	w.wrote()
	w.configure(providerBlock("test_only = true"), later("id", `"GPA.2"`), namedOrder("test", "order_id = terraform_data.id.output", refunded))
	w.plan().warns("may refund it", "May count: writes, refunds")
	w.applySaved().succeeds()
	w.wrote("refund")
}

func TestAnOrdersTokenStaysOutOfTheOutputAndTheLog(t *testing.T) {
	const plain = "a-token-with-no-telling-shape"
	w := newWorld(t, aRenewedPurchase(`"token": "`+plain+`"`), `{"orders": [{"order_id": "`+firstOrder+`", "voided_reason": "FRAUD"}]}`)
	w.setenv("TF_LOG=TRACE")
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "orders.refund", Status: 400, Reason: "invalid", Message: "no refund for " + plain})
	w.configure(playOrder(refunded), orderBlock(`data "googlesubs_play_order" "it"`), voidedPurchases("it"),
		block(`resource "terraform_data" "shown"`, "input = [data.googlesubs_play_order.it, data.googlesubs_play_voided_purchases.it]"))
	result := w.run("apply", "-auto-approve", "-no-color")
	contains(t, result.Stdout+result.Log, "Google refused the refund", "no refund for", "FRAUD", "(sensitive value)")
	equal(t, "the token is shown", strings.Contains(result.Stdout+result.Log, plain), false)
}

func voidedPurchases(name string, arguments ...string) string {
	return withDefaults(`data "googlesubs_play_voided_purchases" "`+name+`"`, arguments, `package_name = "com.example.app"`)
}
