package play_test

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const testWorld = `{"now": "2026-12-21T00:00:00Z",
	"purchases": [
		{"token": "t", "package_name": "app", "product_id": "p", "acknowledged": true, "expiry_time": "2027-01-01", "order_id": "GPA.1"},
		{"token": "new", "package_name": "app", "product_id": "p"},
		{"token": "test", "package_name": "app", "product_id": "p", "acknowledged": true, "test": true, "period": "5m"},
		{"token": "pending", "package_name": "app", "product_id": "p", "state": "pending"},
		{"token": "prepaid", "package_name": "app", "product_id": "p", "acknowledged": true, "prepaid": true},
		{"token": "short", "package_name": "app", "product_id": "p", "prepaid": true, "period": "3d"},
		{"token": "two", "package_name": "app", "product_id": "p", "acknowledged": true, "expiry_time": "2027-01-01", "add_ons": ["extra"],
			"ended_items": [{"product_id": "basic", "expiry_time": "2026-09-01"}], "order_id": "GPA.2", "price": 10, "tax": "2.05"},
		{"token": "third", "package_name": "app", "product_id": "p", "acknowledged": true,
			"start_time": "2026-10-07", "expiry_time": "2027-01-05",
			"renewals": 2, "order_id": "GPA.3", "price": 10},
		{"token": "other", "package_name": "other", "product_id": "p"}]}`

var (
	advance, switched = emulatortest.Advance, emulatortest.Switched

	shorthand = []string{
		"ORDERS", "/androidpublisher/v3/applications/app/orders",
		"VOIDED", "/androidpublisher/v3/applications/app/purchases/voidedpurchases",
		"V1/", "/androidpublisher/v3/applications/app/purchases/subscriptions/p/tokens/",
		"V2/", "/androidpublisher/v3/applications/app/purchases/subscriptionsv2/tokens/",
	}
)

// edit is the call that changes a purchase from outside.
func edit(token, fields string) string {
	return `POST /emulator/world {"purchases": [{"token": "` + token + `", "package_name": "app", "product_id": "p", ` + fields + `}]}`
}

func revoke(token, refund string) string {
	return "POST V2/" + token + `:revoke {"revocationContext": {` + refund + `}}`
}

func revokeItem(token, product string) string {
	return revoke(token, `"itemBasedRefund": {"productId": "`+product+`"}`)
}

func cancel(who string) string {
	kinds := map[string]string{
		"user": "USER_REQUESTED_STOP_RENEWALS", "developer": "DEVELOPER_REQUESTED_STOP_PAYMENTS", "nobody": "CANCELLATION_TYPE_UNSPECIFIED",
	}
	return `POST V2/t:cancel {"cancellationContext": {"cancellationType": "` + kinds[who] + `"}}`
}

// deferOneDay is for a purchase that expires on 2027-01-01.
func deferOneDay(token string) string {
	return "POST V1/" + token + `:defer {"deferralInfo": {"expectedExpiryTimeMillis": "1798761600000", "desiredExpiryTimeMillis": ` +
		`"1798848000000"}}`
}

var failing, fixed, restored = edit("t", `"payment_fails": true`), edit("t", `"payment_fails": false`), edit("t", `"state": "ACTIVE"`)

const chargeback = `POST /emulator/world {"purchases": [{"token": "t", "state": "EXPIRED", "refund": "FULL"}],
	"orders": [{"token": "t", "voided_reason": "CHARGEBACK"}]}`

// rule is calls on a fresh world, and the status and some text of the last one's answer.
type rule struct {
	calls  []string
	status int
	text   string
}

func check(t *testing.T, rules []rule) {
	t.Helper()
	script := emulatortest.NewScript(t, emulator.New(), testWorld, shorthand...)
	for _, rule := range rules {
		script.Check(rule.calls, rule.status, rule.text)
	}
}

func TestRules(t *testing.T) {
	deferV1 := func(desired string) string {
		return `POST V1/t:defer {"deferralInfo": {"expectedExpiryTimeMillis": "1798761600000", "desiredExpiryTimeMillis": "` + desired + `"}}`
	}
	check(t, []rule{
		{[]string{"GET V2/nope"}, 404, `"errors":[{"domain":"global","reason":"purchaseTokenNotFound"`},
		{[]string{"GET V2/other"}, 400, "purchaseTokenDoesNotMatchPackageName"},
		{[]string{"GET V2/GPA.1"}, 400, "Invalid Value"},
		{[]string{"POST V1/pending:acknowledge"}, 400, "invalidPurchaseState"},
		{[]string{"POST V1/t:acknowledge"}, 204, ""},
		{[]string{switched(`"refuse_repeats": true`), "POST V1/t:acknowledge"}, 400, "invalidPurchaseState"},
		{[]string{"POST V1/prepaid:cancel"}, 400, "prepaid"},
		{[]string{"POST V2/t:cancel {}"}, 400, "cancellationType"},
		{[]string{`POST V2/t:revoke {"revocationContext": {}}`}, 400, "exactly one"},
		{[]string{`POST V2/t:defer {"deferralContext": {"deferDuration": "86400s"}}`}, 400, "etag is required"},
		{[]string{`POST V2/t:defer {"deferralContext": {"deferDuration": "86400s", "etag": "old"}}`}, 409, "concurrentUpdate"},
		{[]string{`POST V2/t:defer {"deferal": 1}`}, 400, "unknown field"},
		{[]string{deferV1("1798761600001")}, 400, "one day to one year"},
		{[]string{deferV1("1830384000000")}, 400, "one day to one year"},
		{[]string{deferV1("1798848000000"), deferV1("1798848000000")}, 400, "not the current expiry"},
		{[]string{switched(`"defer_rounds_up": true`), deferV1("1798848000001")}, 200, "1798934400000"},

		{[]string{advance("45d"), "GET V2/t"}, 200, `"expiryTime":"2027-03-02T00:00:00Z"`},
		{[]string{advance("71h"), "GET V2/new"}, 200, "STATE_ACTIVE"},
		{[]string{advance("3d1h"), "GET V2/new"}, 200, "systemInitiatedCancellation"},
		{[]string{advance("1d"), "GET V1/test"}, 200, `..5","acknowledgementState":1,"cancelReason":1`},
		{[]string{"POST V1/t:cancel", advance("70d"), "GET V2/t"}, 200, "STATE_EXPIRED"},
		{[]string{"POST V1/t:cancel", advance("72d"), "GET V2/t"}, 410, "subscriptionPurchaseNoLongerAvailable"},
		{[]string{switched(`"read_lag": 1`), "POST V1/t:cancel", "GET V2/t"}, 200, "STATE_ACTIVE"},
		{[]string{switched(`"read_lag": 1`), "POST V1/t:cancel", "GET V2/t", "GET V2/t"}, 200, "STATE_CANCELED"},
	})
}

func TestErrorsAndQuotas(t *testing.T) {
	documented, two := switched(`"documented_reasons": true`), switched(`"play_requests_per_minute": 2`)
	check(t, []rule{
		{[]string{documented, "GET V2/GPA.1"}, 400, `"invalidValue"`},
		{[]string{documented, "GET V2/other"}, 400, `"purchaseTokenMismatch"`},
		{[]string{documented, "POST V1/t:cancel", advance("72d"), "GET V2/t"}, 410, `"subscriptionNoLongerAvailable"`},
		{[]string{switched(`"gone_without_body": true`), edit("t", `"account_deleted": true`), "GET V2/t"}, 410, "purchaseTokenNoLongerValid"},
		{[]string{two, "GET V2/t", "POST V1/t:acknowledge", "GET V1/t"}, 403, `"status":"PERMISSION_DENIED"`},
		{[]string{two, "GET V2/t", "GET V2/t", "GET ORDERS/GPA.1", "GET ORDERS/GPA.1", cancel("user")}, 200, ""},
		{[]string{two, switched(`"v2_changes_use_read_quota": true`), "GET V2/t", "GET V2/t", cancel("user")}, 403, "rateLimitExceeded"},
		{[]string{two, deferOneDay("t"), "POST V1/t:cancel", revoke("t", `"fullRefund": {}`)}, 403, "rateLimitExceeded"},
		{[]string{two, "GET ORDERS/GPA.1", "GET ORDERS:batchGet?orderIds=GPA.1", "POST ORDERS/GPA.1:refund"}, 403, "rateLimitExceeded"},
		{slices.Repeat([]string{"GET VOIDED"}, 30), 200, ""},
		{slices.Repeat([]string{"GET VOIDED"}, 31), 403, "rateLimitExceeded"},
	})
	script := emulatortest.NewScript(t, emulator.New(), testWorld, shorthand...)
	script.Run(switched(`"gone_without_body": true`), "POST V1/t:cancel", advance("72d"))
	if got := script.Exchange("GET V2/t"); got != "410 " {
		t.Errorf("got %q, want a 410 with no body", got)
	}
}

func TestAcknowledgeAndCancel(t *testing.T) {
	acknowledge := `POST V1/new:acknowledge {"externalAccountIds": {"obfuscatedAccountId": "again"}}`
	again, committed := edit("new", `"resubscribes": "t"`), edit("t", `"installments": 2`)
	check(t, []rule{
		{[]string{advance("35h"), "GET V2/short"}, 200, "STATE_ACTIVE"},
		{[]string{advance("36h"), "GET V2/short"}, 200, `"expiryTime":"2026-12-22T12:00:00Z"`},
		{
			[]string{edit("short", `"period": "7d", "expiry_time": "now+7d"`), advance("73h"), "GET V2/short"},
			200, `"expiryTime":"2026-12-24T00:00:00Z"`,
		},
		{[]string{switched(`"quick_test_refunds": true`), edit("new", `"test": true`), advance("5m"), "GET V2/new"}, 200, "STATE_EXPIRED"},
		{[]string{advance("10d"), edit("pending", `"state": "ACTIVE"`), advance("2d"), "POST V1/pending:acknowledge"}, 204, ""},
		{
			[]string{edit("t", `"account_id": "old"`), again, "GET V2/new"},
			200,
			`{"expiredPurchaseToken":"t","expiredExternalAccountIdentifiers":{"obfuscatedExternalAccountId":"old"}}`,
		},
		{[]string{again, acknowledge, "GET V2/new"}, 200, `{"obfuscatedExternalAccountId":"again"},"lineItems"`},
		{[]string{edit("new", `"account_id": "first"`), acknowledge, "GET V1/new"}, 200, `"obfuscatedExternalAccountId":"first"`},
		{[]string{strings.Replace(acknowledge, "again", strings.Repeat("x", 65), 1)}, 400, "64 characters"},

		{[]string{`POST V1/t:cancel {"cancellationType": "CANCELLATION_TYPE_UNSPECIFIED"}`, "GET V2/t"}, 200, "developerInitiated"},
		{[]string{cancel("nobody")}, 400, "cancellationType"},
		{[]string{cancel("user"), "GET V2/t"}, 200, `{"cancelTime":"2026-12-21T`},
		{[]string{committed, cancel("user"), advance("70d"), "GET V2/t"}, 200, `"autoRenewEnabled":true`},
		{[]string{committed, cancel("user"), advance("71d"), "GET V2/t"}, 200, "STATE_EXPIRED"},
		{[]string{committed, cancel("user"), cancel("developer"), "GET V2/t"}, 200, "STATE_CANCELED"},
		{[]string{switched(`"refuse_cancel_while_pending": true`), committed, cancel("user"), cancel("developer")}, 400, "invalidPurchaseState"},
	})
}

func TestLineItems(t *testing.T) {
	check(t, []rule{
		{
			[]string{"GET V2/two"},
			200,
			`[{"productId":"basic","expiryTime":"2026-09-01T00:00:00Z","latestSuccessfulOrderId":"GPA.2","autoRenewingPlan":{"recurringPrice"`,
		},
		{[]string{deferOneDay("two"), "GET V2/two"}, 200, `"extra","expiryTime":"2027-01-02T`},
		{[]string{deferOneDay("two"), "GET V2/two"}, 200, `"basic","expiryTime":"2026-09-01T`},
		{[]string{switched(`"defer_moves_ended_items": true`), deferOneDay("two"), "GET V2/two"}, 200, `"basic","expiryTime":"2026-09-02T`},
		{
			[]string{edit("t", `"next_product_id": "gold"`), advance("50d"), "GET V2/t"},
			200,
			`"p","expiryTime":"2027-01-01T00:00:00Z","latestSuccessfulOrderId":"GPA.1",`,
		},
		{
			[]string{edit("t", `"next_product_id": "gold"`), advance("50d"), "GET V2/t"},
			200,
			`"gold","expiryTime":"2027-03-02T00:00:00Z","latestSuccessfulOrderId":"GPA.1..1"`,
		},
		{[]string{edit("up", `"replaces": "t"`), "GET V2/t"}, 200, "replacementCancellation"},
		{[]string{edit("up", `"replaces": "t"`), "GET V2/up"}, 200, `"linkedPurchaseToken":"t"`},
		{[]string{edit("up", `"linked_token": "t"`), "GET V2/t"}, 200, "STATE_ACTIVE"},
		{
			[]string{edit("t", `"base_plan_id": "monthly", "offer_id": "intro", "price": "0.5", "currency": "eur"`), "GET V2/t"},
			200,
			`{"currencyCode":"EUR","nanos":500000000}},"offerDetails":{"basePlanId":"monthly","offerId":"intro"}`,
		},
		{
			[]string{edit("t", `"price": 1200, "currency": "JPY", "region": "JP"`), "GET V1/t"},
			200, `"JPY","priceAmountMicros":"1200000000","countryCode":"JP"`,
		},

		{[]string{revokeItem("two", "extra"), "GET V2/two"}, 200, "STATE_ACTIVE"},
		{[]string{revokeItem("two", "extra"), "GET V2/two"}, 200, `"extra","expiryTime":"2026-12-21T`},
		{[]string{revokeItem("two", "p"), advance("12d"), "GET V2/two"}, 200, `"extra","expiryTime":"2027-01-31T`},
		{
			[]string{revokeItem("two", "extra"), "GET ORDERS/GPA.2"},
			200,
			`"refundDetails":{"total":{"currencyCode":"USD","units":"12","nanos":50000000}`,
		},
		{[]string{revokeItem("two", "extra"), revokeItem("two", "p"), "GET V2/two"}, 200, "STATE_EXPIRED"},
		{[]string{revoke("two", `"fullRefund": {}`), "GET V2/two"}, 200, `"extra","expiryTime":"2026-12-21T`},
		{[]string{revokeItem("two", "basic")}, 400, "already ended"},
		{[]string{revokeItem("two", "gold")}, 400, "not an item"},
		{[]string{revokeItem("prepaid", "p")}, 400, "prepaid"},
		{[]string{edit("two", `"state": "IN_GRACE_PERIOD"`), revokeItem("two", "extra")}, 400, "invalidPurchaseState"},
		{[]string{edit("two", `"state": "ON_HOLD"`), revokeItem("two", "extra")}, 400, "invalidPurchaseState"},
		{[]string{revoke("two", `"fullRefund": {}, "itemBasedRefund": {"productId": "p"}`)}, 400, "exactly one"},
	})
}

func TestPrepaidPlansAndPlanChanges(t *testing.T) {
	topUp, waiting := edit("more", `"prepaid": true, "replaces": "prepaid"`), edit("up", `"replaces": "t", "state": "PENDING"`)
	check(t, []rule{
		{[]string{"GET V2/prepaid"}, 200, `"prepaidPlan":{"allowExtendAfterTime":"2026-12-21T`},
		{[]string{advance("10d"), topUp, "GET V2/more"}, 200, `"expiryTime":"2027-02-19T`},
		{[]string{advance("10d"), topUp, "GET V2/more"}, 200, `"allowExtendAfterTime":"2027-01-20T`},
		{[]string{advance("40d"), topUp, "GET V2/more"}, 200, `"expiryTime":"2027-03-01T`},
		{[]string{advance("31d"), "GET V2/prepaid"}, 200, `"prepaidPlan":{}`},
		{
			[]string{advance("31d"), "GET V2/prepaid"},
			200,
			`STATE_EXPIRED","acknowledgementState":"ACKNOWLEDGEMENT_STATE_ACKNOWLEDGED","lineItems"`,
		},
		{[]string{waiting, "GET V2/t"}, 200, "STATE_ACTIVE"},
		{[]string{waiting, "GET V2/up"}, 200, `"linkedPurchaseToken":"t"`},
		{[]string{"GET V2/t"}, 200, `"offerPhase":{"basePrice":{}}`},
		{[]string{chargeback, "GET VOIDED?type=1"}, 200, `"voidedSource":0,"voidedReason":7`},
	})
}

// The purchase is paid until 2027-01-01, which is 11 days away.
func TestAFailedPayment(t *testing.T) {
	silent := switched(`"silent_grace": true`)
	check(t, []rule{
		{[]string{failing, advance("12d"), "GET V2/t"}, 200, `"inGracePeriodStateContext":{"renewalDeclined":{"pendingOrderId":"GPA.1..0"}}`},
		{[]string{failing, advance("12d"), "GET V2/t"}, 200, `"expiryTime":"2027-01-08T00:00:00Z","latestSuccessfulOrderId":"GPA.1",`},
		{[]string{failing, advance("12d"), "GET ORDERS/GPA.1..0"}, 200, `"state":"PENDING"`},
		{[]string{failing, advance("12d"), fixed, "GET V2/t"}, 200, `"expiryTime":"2027-01-31T00:00:00Z","latestSuccessfulOrderId":"GPA.1..0"`},
		{[]string{failing, advance("12d"), fixed, "GET ORDERS/GPA.1..0"}, 200, `"state":"PROCESSED"`},
		{[]string{failing, advance("12d"), edit("t", `"state": "ACTIVE"`), advance("30d"), "GET V2/t"}, 200, `"expiryTime":"2027-03-02T`},
		{[]string{failing, fixed, advance("12d"), "GET V2/t"}, 200, `"expiryTime":"2027-01-31T`},
		{[]string{failing, advance("12d"), cancel("user"), restored, "GET V2/t"}, 200, "STATE_IN_GRACE_PERIOD"},
		{[]string{silent, failing, advance("11d1h"), cancel("user"), restored, "GET V2/t"}, 200, "STATE_ACTIVE"},
		{
			[]string{failing, advance("12d"), cancel("user"), fixed, restored, "GET V2/t"},
			200,
			`"expiryTime":"2027-01-31T00:00:00Z","latestSuccessfulOrderId":"GPA.1..0"`,
		},
		{[]string{failing, advance("12d"), edit("t", `"grace_period": "14d"`), "GET V2/t"}, 200, `"expiryTime":"2027-01-15T`},
		{[]string{failing, advance("20d"), edit("t", `"state": "CANCELED"`), "GET V2/t"}, 200, `"cancelTime":"2027-01-10T`},
		{[]string{failing, advance("18d"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
		{[]string{failing, advance("20d"), fixed, "GET V2/t"}, 200, `"expiryTime":"2027-02-09T`},
		{[]string{failing, advance("70d23h"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
		{[]string{failing, advance("71d"), "GET V2/t"}, 200, "STATE_CANCELED"},
		{[]string{failing, advance("71d1m"), "GET V2/t"}, 200, `STATE_EXPIRED`},
		{[]string{failing, advance("72d"), fixed, "GET ORDERS/GPA.1..0"}, 200, `"state":"CANCELED"`},
		{[]string{edit("t", `"state": "ON_HOLD"`), advance("52d"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
		{[]string{edit("t", `"state": "IN_GRACE_PERIOD", "expiry_time": "2026-12-24"`), fixed, "GET V2/t"}, 200, `"expiryTime":"2027-01-16T`},
		{[]string{edit("t", `"grace_period": "3d", "hold_period": "1d"`), failing, advance("15d1h"), "GET V2/t"}, 200, "STATE_EXPIRED"},
		{[]string{edit("t", `"grace_period": "0s"`), failing, advance("11d1h"), "GET V2/t"}, 200, "STATE_ACTIVE"},
		{[]string{edit("t", `"grace_period": "0s"`), failing, advance("12d"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
		{[]string{silent, failing, advance("11d1h"), "GET V2/t"}, 200, `"expiryTime":"2027-01-02T`},
		{[]string{silent, failing, advance("12d"), "GET V2/t"}, 200, "STATE_IN_GRACE_PERIOD"},
		{[]string{silent, failing, advance("19d"), "GET V2/t"}, 200, "STATE_ACTIVE"},
		{[]string{silent, failing, advance("19d"), fixed, "GET V2/t"}, 200, `"expiryTime":"2027-01-31T`},
		{[]string{silent, failing, advance("20d"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
		{[]string{edit("t", `"pause_for": "10d"`), advance("12d"), "GET V2/t"}, 200, `"autoResumeTime":"2027-01-11T`},
		{[]string{edit("t", `"pause_for": "10d"`), advance("22d"), "GET V2/t"}, 200, `"expiryTime":"2027-02-10T`},
		{[]string{edit("t", `"pause_for": "10d"`), failing, advance("22d"), "GET V2/t"}, 200, "STATE_ON_HOLD"},
	})
}
