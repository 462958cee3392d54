package e2e

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

func TestAChangeOfSpellingChangesNothing(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription(annual))
	spelt := func(pad func(string) string, domain, skuID, until string) []string {
		quoted := func(text string) string { return strconv.Quote(pad(text)) }
		return []string{
			purchase("package_name = "+quoted("com.example.app"), "purchase_token = "+quoted(token), "product_id = "+quoted("premium"),
				"defer_until = "+until, "deletion_policy = "+quoted("REVOKE"), "refund_type = "+quoted("full")),
			subscription(
				"customer = "+quoted(domain),
				"sku_id = "+skuID,
				"plan = "+quoted("annual_monthly_pay"),
				"renewal_type = "+quoted("Cancel"),
			),
			customer("domain = " + quoted(domain)),
		}
	}
	padded := func(text string) string { return "\ufeff \t" + text + "\u00a0\r\n" }
	w.configure(spelt(padded, "ACME.Example.", standard, `" 2027/03/01\n"`)...).converge()
	equal(t, "writes", len(w.newWrites()), 2)
	w.hasState(thePurchase, "id="+purchaseName, "expiry_time=2027-03-01T00:00:00Z")

	for _, spelling := range [][2]string{
		{`"1010020028.0"`, `"2027-03-01 01:00:00+01:00"`},
		{`" 1010020028"`, `"2027-03-01t00:00:00.000000000z"`},
		{`"1,010,020,028"`, "1803859200000"},
	} {
		w.configure(spelt(strings.TrimSpace, "acme.example", spelling[0], spelling[1])...).plan().isEmpty().isSilent()
	}
}

func TestBadInputFailsInPlanAndNamesTheCause(t *testing.T) {
	w := newWorld(t)
	type badInput struct {
		resource        func(string, ...string) string
		argument, cause string
	}
	tests := []badInput{
		{namedPurchase, `defer_until = 1803859200`, "epoch seconds"},
		{namedPurchase, `defer_until = "03/04/2027"`, "ambiguous"},
		{namedPurchase, `defer_until = "2027-03-01 09:00"`, "no time zone"},
		{namedPurchase, `defer_until = "2027-02-30"`, "day that does not exist"},
		{namedPurchase, `purchase_token = "GPA.3344-5566-7788-99001"`, "order ID"},
		{namedPurchase, `purchase_token = jsonencode({ purchaseToken = "x" })`, "whole receipt"},
		{namedPurchase, `purchase_token = " \n"`, "empty"},
		{namedPurchase, `purchase_token = ".."`, "only dots"},
		{namedPurchase, `purchase_token = format("%05000d", 1)`, "limit is 4096"},
		{namedPurchase, `package_name = "com.example/../other"`, "not an app's ID"},
		{namedPurchase, `product_id = "."`, "only dots"},
		{namedPurchase, `cancellation_type = "user"`, "USER_REQUESTED_STOP_RENEWALS"},
		{namedPurchase, `deletion_policy = "REVOKE"`, "needs refund_type"},
		{namedSubscription, `customer = "admin@acme.example"`, "email address"},
		{namedSubscription, `customer = "https://acme.example/"`, "URL"},
		{namedSubscription, `customer = "acme.example?x#y"`, "neither a domain nor an ID"},
		{namedSubscription, `customer = "..."`, "only dots"},
		{namedSubscription, `sku_id = "1.01002E+09"`, "spreadsheet"},
		{namedSubscription, `seats = 0`, "at least 1 seat"},
		{namedSubscription, `purchase_order_id = format("%081d", 1)`, "at most 80"},
		{namedSubscription, `deal_code = format("%0101d", 1)`, "at most 100"},
		{namedSubscription, flexible + "\n" + `renewal_type = "CANCEL"`, "Only annual plans"},
	}
	var config []string
	for i, test := range tests {
		config = append(config, test.resource(fmt.Sprintf("case%02d", i), test.argument))
	}
	result := w.configure(config...).plan()
	for i, test := range tests {
		result.fails(fmt.Sprintf("case%02d", i), test.cause)
	}
	equal(t, "calls", len(w.google.Calls()), 0)
}

func TestSignsInAValueNeverChangeTheURL(t *testing.T) {
	onBothVersions(t, func(t *testing.T, settings string) {
		const odd, product, oddSKU = "../a/b:cancel?c=d#e%2F+é", "x/../y:z?", "Google-a/b?action=switch&x#y"
		w := newWorld(t, aPurchase(`"token": "`+odd+`", "product_id": "`+product+`", "acknowledged": false`), acme)
		w.configure(settings, purchase(`purchase_token = "`+odd+`"`, `product_id = "`+product+`"`, "acknowledged = true", deferToMarch,
			"canceled = true"),
			subscription(sku(oddSKU), mayOrder, flexible, "seats = 1", "depends_on = ["+thePurchase+"]")).
			converge()
		w.wrote("acknowledge", "defer", "cancel", "insert")
		equal(t, "SKU", string(w.google.World().Subscriptions[0].SKU), oddSKU)
	})
}
