package play_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

func editOrder(fields string) string { return `POST /emulator/world {"orders": [{` + fields + `}]}` }

func TestOrders(t *testing.T) {
	const refund, refundAndRevoke = "POST ORDERS/GPA.3..1:refund", "POST ORDERS/GPA.3..1:refund?revoke=true"
	slow := switched(`"refund_takes": "1h"`)
	check(t, []rule{
		{
			[]string{"GET ORDERS/GPA.2"},
			200,
			`"total":{"currencyCode":"USD","units":"24","nanos":100000000},"tax":{"currencyCode":"USD","units":"4","nanos":100000000}`,
		},
		{[]string{"GET ORDERS/GPA.3..0"}, 200, `"purchaseToken":"third","state":"PROCESSED","createTime":"2026-11-06T00:00:00Z"`},
		{[]string{"GET ORDERS/GPA.3..2"}, 404, "notFound"},
		{
			[]string{advance("16d"), "GET ORDERS/GPA.3..2"},
			200,
			`"servicePeriodStartTime":"2027-01-05T00:00:00Z","servicePeriodEndTime":"2027-02-04T00:00:00Z"`,
		},
		{[]string{edit("third", `"price": 11`), "GET ORDERS/GPA.3..1"}, 200, `"total":{"currencyCode":"USD","units":"10"}`},
		{[]string{edit("third", `"price": 11`), advance("16d"), "GET ORDERS/GPA.3..2"}, 200, `"total":{"currencyCode":"USD","units":"11"}`},
		{[]string{edit("other", `"package_name": "other", "order_id": "X"`), "GET ORDERS/X"}, 404, "notFound"},
		{[]string{edit("t", `"account_deleted": true`), advance("12d"), "GET ORDERS/GPA.1..0"}, 200, "PROCESSED"},
		{
			[]string{
				switched(`"deleted_accounts_stop_renewing": true`), edit("t", `"account_deleted": true`),
				advance("12d"), "GET ORDERS/GPA.1..0",
			}, 404, "",
		},
		{[]string{edit("t", `"period": "1m"`), advance("9999d"), "GET ORDERS/GPA.1..14382000"}, 200, "PROCESSED"},
		{[]string{edit("t", `"period": "1m"`), advance("9999d"), "GET ORDERS/GPA.1..5"}, 404, "notFound"},
		{[]string{"GET ORDERS:batchGet?orderIds=GPA.1&orderIds=GPA.3..1"}, 200, `{"orderId":"GPA.3..1"`},
		{[]string{"GET ORDERS:batchGet?orderIds=GPA.1&orderIds=GPA.9"}, 404, "notFound"},
		{[]string{"GET ORDERS:batchGet?orderIds=GPA.1&orderIds=GPA.1"}, 400, "distinct"},
		{[]string{"GET ORDERS:batchGet"}, 400, "from 1 to 1000"},

		{[]string{refund, "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{refund, "GET /emulator/calls"}, 200, `"changed":true`},
		{[]string{refund, advance("16d"), "GET V2/third"}, 200, "GPA.3..2"},
		{[]string{refundAndRevoke, "GET V2/third"}, 200, "STATE_EXPIRED"},
		{[]string{"POST ORDERS/GPA.3..0:refund?revoke=true", "GET V2/third"}, 200, "STATE_ACTIVE"},
		{[]string{"POST ORDERS/GPA.3..0:refund?revoke=true", "GET ORDERS/GPA.3..0"}, 200, `"state":"REFUNDED"`},
		{[]string{refund, "DELETE /emulator/calls", refund, "GET /emulator/calls"}, 200, `"status":204,"write":true,"changed":false`},
		{[]string{switched(`"refuse_second_refund": true`), refund, refund}, 400, "already been refunded"},
		{[]string{slow, refund, "GET ORDERS/GPA.3..1"}, 200, `"state":"PENDING_REFUND"`},
		{[]string{slow, refund, advance("1h"), "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{switched(`"read_lag": 1`), refund, "GET V2/third", "GET ORDERS/GPA.3..1"}, 200, `"state":"PROCESSED"`},
		{[]string{switched(`"read_lag": 1`), refund, "GET ORDERS/GPA.3..1", "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{editOrder(`"order_id": "GPA.3", "create_time": "2023-12-20"`), "POST ORDERS/GPA.3:refund"}, 400, "3 years"},
		{[]string{failing, advance("12d"), "POST ORDERS/GPA.1..0:refund"}, 400, "not been paid"},
		{[]string{refund + "?revoke=yes"}, 400, "true or false"},
		{[]string{refund + ` {"revoke": true}`}, 400, "unknown field"},
		{
			[]string{advance("1m"), revoke("third", `"proratedRefund": {}`), "GET ORDERS/GPA.3..1"},
			200, `"refundDetails":{"total":{"currencyCode":"USD","units":"4","nanos":990000000}`,
		},
		{[]string{editOrder(`"token": "third", "state": "PENDING_REFUND"`), advance("9d"), "GET ORDERS/GPA.3..1"}, 200, "PENDING_REFUND"},
		{
			[]string{editOrder(`"token": "third", "partial_refund": 3`), refund, "GET ORDERS/GPA.3..1"},
			200, `"total":{"currencyCode":"USD","units":"7"}`,
		},
		{[]string{editOrder(`"order_id": "GPA.3..7"`)}, 400, "its latest is GPA.3..1"},
		{[]string{editOrder(`"order_id": "GPA.9"`)}, 400, "add that under"},
		{[]string{edit("new", `"order_id": "GPA.1"`)}, 400, "already belongs"},
		{[]string{edit("new", `"order_id": "GPA.9..0"`)}, 400, "give the first order's, GPA.9,"},
		{[]string{edit("new", `"price": 1.20999E+03`), "GET V1/new"}, 200, `"1209990000"`},
		{[]string{edit("new", `"price": "9,99"`)}, 400, "is not an amount"},
	})
}

func TestWhatIsUnknownOfARefundWithRevoke(t *testing.T) {
	const read, voided = "GET V2/third", "GET VOIDED?type=1"
	refund := func(order string) string { return "POST ORDERS/" + order + ":refund?revoke=true" }
	in := func(state string) string { return edit("third", `"state": "`+state+`"`) }
	latest, base := refund("GPA.3..1"), refund("GPA.3..0")
	needsAccess, pendingIsLatest := switched(`"revoke_needs_access": true`), switched(`"pending_order_is_latest": true`)
	byBase, byItem := switched(`"revoking_order": "base"`), switched(`"revoking_order": "own_items"`)
	const addOn = `POST /emulator/world {"purchases": [{"token": "third", "add_ons": ["extra"]}], "orders": [{"order_id": "GPA.3..1", ` +
		`"products": ["extra"]}]}`
	partly := editOrder(`"token": "third", "partial_refund": 3`)
	check(t, []rule{
		{[]string{in("ON_HOLD"), latest, read}, 200, "STATE_EXPIRED"},
		{[]string{in("PAUSED"), latest, read}, 200, "STATE_EXPIRED"},
		{[]string{in("IN_GRACE_PERIOD"), latest, read}, 200, "STATE_EXPIRED"},
		{[]string{needsAccess, in("ON_HOLD"), latest, read}, 200, "STATE_ON_HOLD"},
		{[]string{needsAccess, in("ON_HOLD"), latest, "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{needsAccess, in("ON_HOLD"), latest, voided}, 200, "200 {}"},
		{[]string{needsAccess, in("PAUSED"), latest, read}, 200, "STATE_PAUSED"},
		{[]string{needsAccess, in("IN_GRACE_PERIOD"), latest, read}, 200, "STATE_EXPIRED"},
		{[]string{pendingIsLatest, in("IN_GRACE_PERIOD"), latest, read}, 200, "STATE_IN_GRACE_PERIOD"},
		{[]string{pendingIsLatest, latest, read}, 200, "STATE_EXPIRED"},

		{[]string{addOn, read}, 200, `"productId":"p","expiryTime":"2027-01-05T00:00:00Z","latestSuccessfulOrderId":"GPA.3..0"`},
		{[]string{addOn, read}, 200, `"productId":"extra","expiryTime":"2027-01-05T00:00:00Z","latestSuccessfulOrderId":"GPA.3..1"`},
		{[]string{addOn, advance("16d"), read}, 200, `"productId":"p","expiryTime":"2027-02-04T00:00:00Z","latestSuccessfulOrderId":"GPA.3..2"`},
		{[]string{addOn, latest, read}, 200, "STATE_EXPIRED"},
		{[]string{addOn, latest, "GET ORDERS/GPA.3..0"}, 200, `"state":"PROCESSED"`},
		{[]string{addOn, base, read}, 200, "STATE_ACTIVE"},
		{[]string{addOn, byBase, latest, read}, 200, "STATE_ACTIVE"},
		{[]string{addOn, byBase, base, read}, 200, "STATE_EXPIRED"},
		{[]string{addOn, byItem, latest, read}, 200, "STATE_ACTIVE"},
		{[]string{addOn, byItem, latest, read}, 200, `"productId":"extra","expiryTime":"2026-12-21T`},
		{[]string{addOn, byItem, latest, base, read}, 200, "STATE_EXPIRED"},
		{[]string{addOn, revoke("third", `"fullRefund": {}`), voided}, 200, `"orderId":"GPA.3..0"`},
		{[]string{addOn, revoke("third", `"fullRefund": {}`), voided}, 200, `"orderId":"GPA.3..1"`},

		{
			[]string{partly, switched(`"refund_after_partial": "total"`), latest, "GET ORDERS/GPA.3..1"},
			200, `"refundDetails":{"total":{"currencyCode":"USD","units":"10"}`,
		},
		{[]string{partly, switched(`"refund_after_partial": "refused"`), latest}, 400, "refunded in part"},
		{[]string{switched(`"refund_after_partial": "half"`)}, 400, "must be one of"},
	})
}

func TestPartialRefundsByQuantity(t *testing.T) {
	const list, listAll = "GET VOIDED?type=1", "GET VOIDED?type=1&includeQuantityBasedPartialRefund=true"
	twice := editOrder(`"order_id": "GPA.1", "quantity_refunds": [{"voided_quantity": 2, "voided_time": "2026-12-20"}, ` +
		`{"voided_quantity": 3}]`)
	check(t, []rule{
		{[]string{twice, list}, 200, "200 {}"},
		{[]string{twice, listAll}, 200, `"voidedTimeMillis":"1797724800000","voidedSource":0,"voidedReason":0,"voidedQuantity":2},{`},
		{[]string{twice, listAll}, 200, `"voidedQuantity":3}]`},
		{[]string{twice, "GET ORDERS/GPA.1"}, 200, "PARTIALLY_REFUNDED"},
		{[]string{twice, "POST ORDERS/GPA.1:refund?revoke=true", listAll}, 200, `"voidedSource":1,"voidedReason":0}]`},
		{[]string{editOrder(`"order_id": "GPA.1", "quantity_refunds": [{}]`)}, 400, "at least 1"},
		{[]string{list + "&includeQuantityBasedPartialRefund=yes"}, 400, "true or false"},
	})
}

func TestVoidedPurchases(t *testing.T) {
	const list = "GET VOIDED?type=1"
	chargeback, clamped := editOrder(`"order_id": "GPA.3..0", "voided_reason": "chargeback"`), switched(`"clamp_voided_times": true`)
	check(t, []rule{
		{[]string{chargeback, list}, 200, `"purchaseToken":"third","orderId":"GPA.3..0","purchaseTimeMillis":"1793923200000"`},
		{[]string{chargeback, list}, 200, `"voidedSource":0,"voidedReason":7`},
		{[]string{chargeback, "GET ORDERS/GPA.3..0"}, 200, `"refundReason":"CHARGEBACK"`},
		{[]string{chargeback, switched(`"voided_codes_as_strings": true`), list}, 200, `"voidedSource":"0","voidedReason":"7"`},
		{[]string{chargeback, "GET ORDERS/GPA.3..1"}, 200, `"state":"PROCESSED"`},
		{[]string{chargeback, "GET VOIDED"}, 200, "200 {}"},
		{[]string{"POST ORDERS/GPA.1:refund", list}, 200, "200 {}"},
		{[]string{"POST ORDERS/GPA.1:refund?revoke=true", list}, 200, `"voidedSource":1,"voidedReason":0`},
		{[]string{revoke("t", `"proratedRefund": {}`), list}, 200, `"orderId":"GPA.1"`},
		{[]string{advance("4d"), list}, 200, `"voidedTimeMillis":"1798070400000","voidedSource":2,"voidedReason":8`},
		{[]string{advance("34d"), list}, 200, "200 {}"},
		{[]string{advance("4d"), list + "&startTime=1798070400001"}, 200, "200 {}"},
		{[]string{advance("4d"), list + "&endTime=1797900000000"}, 200, "200 {}"},
		{[]string{list + "&startTime=1"}, 400, "30 days"},
		{[]string{list + "&endTime=1898070400000"}, 400, "current time"},
		{[]string{clamped, chargeback, list + "&startTime=1&endTime=1898070400000"}, 200, "GPA.3..0"},
		{[]string{list + "&token=x"}, 400, "page token"},
		{[]string{"GET VOIDED?type=2"}, 400, "type"},
	})
}

func TestVoidedPurchasesComeAThousandAPage(t *testing.T) {
	var purchases []string
	for i := range 2001 {
		purchases = append(purchases,
			fmt.Sprintf(`{"token": "%d", "package_name": "app", "product_id": "p", "state": "EXPIRED", "refund": "FULL"}`, i))
	}
	script := emulatortest.NewScript(t, emulator.New(), `{"purchases": [`+strings.Join(purchases, ",")+`]}`, shorthand...)
	var sizes []int
	seen := map[string]bool{}
	for token := ""; len(sizes) == 0 || token != ""; {
		var page struct {
			TokenPagination struct{ NextPageToken string }
			VoidedPurchases []struct{ OrderID string }
		}
		if err := json.Unmarshal([]byte(strings.TrimPrefix(script.Exchange("GET VOIDED?type=1&maxResults=5000&token="+token),
			"200 ")), &page); err != nil {
			t.Fatal(err)
		}
		for _, voided := range page.VoidedPurchases {
			seen[voided.OrderID] = true
		}
		sizes, token = append(sizes, len(page.VoidedPurchases)), page.TokenPagination.NextPageToken
	}
	if !slices.Equal(sizes, []int{1000, 1000, 1}) || len(seen) != 2001 {
		t.Errorf("got pages of %v, with %d different orders", sizes, len(seen))
	}
}

func TestWhatOlderBackEndsCall(t *testing.T) {
	const refund, revoke, voided = "POST V1/third:refund", "POST V1/third:revoke", "GET VOIDED?type=1"
	deferTo := func(millis string) string {
		return `POST V1/t:defer {"deferralInfo": {"expectedExpiryTimeMillis": 1798761600000, "desiredExpiryTimeMillis": ` + millis + `}}`
	}
	check(t, []rule{
		{[]string{"GET V2/third"}, 200, `"latestOrderId":"GPA.3..1"`},
		{[]string{failing, advance("12d"), "GET V2/t"}, 200, `"latestOrderId":"GPA.1..0"`},
		{[]string{switched(`"omit_latest_order_id": true`), "GET V2/third"}, 200, `"offerPhase":{"basePrice":{}}}]}`},

		{[]string{refund, "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{refund, "GET ORDERS/GPA.3..0"}, 200, `"state":"PROCESSED"`},
		{[]string{refund, advance("16d"), "GET V2/third"}, 200, "STATE_ACTIVE"},
		{[]string{refund, voided}, 200, "200 {}"},
		{[]string{switched(`"refuse_second_refund": true`), refund, refund}, 400, "already been refunded"},
		{[]string{"POST V1/pending:refund"}, 400, "not been paid"},
		{[]string{revoke, "GET V2/third"}, 200, "STATE_EXPIRED"},
		{[]string{revoke, "GET ORDERS/GPA.3..1"}, 200, `"state":"REFUNDED"`},
		{[]string{revoke, voided}, 200, `"orderId":"GPA.3..1"`},
		{[]string{revoke, revoke}, 400, "invalidPurchaseState"},

		{[]string{deferTo("1798848000000")}, 200, `"newExpiryTimeMillis":"1798848000000"`},
		{[]string{deferTo("1.798848e12")}, 200, `"newExpiryTimeMillis":"1798848000000"`},
		{[]string{deferTo("1798848000000.5")}, 400, "not an int64"},
		{[]string{deferTo("1e30")}, 400, "not an int64"},
		{[]string{deferTo(`"soon"`)}, 400, "Invalid JSON"},
	})
}
