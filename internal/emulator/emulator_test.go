package emulator

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

const testWorld = `{"now": "2026-12-21T00:00:00Z",
	"purchases": [
		{"token": "t", "package_name": "app", "product_id": "p", "acknowledged": true, "expiry_time": "2027-01-01"},
		{"token": "new", "package_name": "app", "product_id": "p"},
		{"token": "test", "package_name": "app", "product_id": "p", "acknowledged": true, "test": true, "period": "5m"},
		{"token": "pending", "package_name": "app", "product_id": "p", "state": "pending"},
		{"token": "prepaid", "package_name": "app", "product_id": "p", "acknowledged": true, "prepaid": true},
		{"token": "other", "package_name": "other", "product_id": "p"}],
	"customers": [{"id": "C1", "domain": "a.example"}, {"domain": "left.example", "foreign": true}],
	"subscriptions": [
		{"customer": "C1", "id": "flex", "sku_id": 1010020028, "seats": 8, "licensed_seats": 5},
		{"customer": "C1", "id": "year", "sku_id": 1010020025, "seats": 8, "licensed_seats": 5, "plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "now+10d"},
		{"customer": "C1", "id": "trial", "sku_id": 1010020027, "plan": "TRIAL"},
		{"customer": "C1", "id": "off", "sku_id": "Google-Vault", "suspension_reasons": ["OTHER"]}]}`

var shorthand = strings.NewReplacer(
	"V1/", "/androidpublisher/v3/applications/app/purchases/subscriptions/p/tokens/",
	"V2/", "/androidpublisher/v3/applications/app/purchases/subscriptionsv2/tokens/",
	"HELD", "/apps/reseller/v1/customers/C1/subscriptions", "LIST", "/apps/reseller/v1/subscriptions", "CUSTOMERS", "/apps/reseller/v1/customers",
)

// exchange sends "VERB path body", and returns "status body".
func exchange(t *testing.T, e *Emulator, call string) string {
	t.Helper()
	parts := append(strings.SplitN(call, " ", 3), "")
	request := httptest.NewRequestWithContext(t.Context(), parts[0], shorthand.Replace(parts[1]), strings.NewReader(parts[2]))
	request.Header.Set("Authorization", "Bearer any")
	recorder := httptest.NewRecorder()
	e.ServeHTTP(recorder, request)
	return fmt.Sprint(recorder.Code, " ", recorder.Body)
}

func loaded(t *testing.T, scenario string) *Emulator {
	t.Helper()
	e := New()
	if err := e.Load(strings.NewReader(scenario)); err != nil {
		t.Fatal(err)
	}
	return e
}

func advance(duration string) string { return `POST /emulator/clock {"advance": "` + duration + `"}` }

func switched(fields string) string { return `POST /emulator/world {"switches": {` + fields + `}}` }

// Each script runs on a fresh world. All calls but the last must succeed, and
// the last must give the status and contain the text.
func TestRules(t *testing.T) {
	const keepIDs = `POST /emulator/world {"switches": {"id_changes": "never"}}`
	deferV1 := func(desired string) string {
		return `POST V1/t:defer {"deferralInfo": {"expectedExpiryTimeMillis": "1798761600000", "desiredExpiryTimeMillis": "` + desired + `"}}`
	}
	order := func(query, sku, plan, seats string) string {
		return `POST HELD?` + query + ` {"skuId": "` + sku + `", "plan": {"planName": "` + plan + `"}, "seats": {` + seats + `}}`
	}
	for _, test := range []struct {
		script []string
		status int
		text   string
	}{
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

		{[]string{"GET LIST?customerId=nobody.example"}, 404, "notFound"},
		{[]string{"GET LIST?customerId=left.example"}, 403, "forbidden"},
		{[]string{"GET CUSTOMERS/left.example"}, 200, `"customerDomain":"left.example","customerType":"domain"}`},
		{[]string{"GET LIST?maxResults=101"}, 400, "maxResults"},
		{[]string{"GET LIST?customerNamePrefix=z"}, 200, `{"kind":"reseller#subscriptions"}`},
		{[]string{"POST HELD/trial/suspend"}, 400, "paid, active"},
		{[]string{"POST HELD/flex/suspend", "POST HELD/flex/activate"}, 404, "notFound"},
		{[]string{"POST HELD/off/activate"}, 200, `"status":"SUSPENDED"`},
		{[]string{
			`POST /emulator/world {"switches": {"add_ons_block_suspension": true}, "subscriptions": [{"customer": "C1", "sku_id": "Google-Vault", "suspension_reasons": []}]}`,
			"POST HELD/flex/suspend",
		}, 400, "Vault"},
		{[]string{`POST HELD/year/changeSeats {"numberOfSeats": 7}`}, 400, "cannot be reduced"},
		{[]string{`POST HELD/year/changeSeats {"maximumNumberOfSeats": 9}`}, 400, "alone"},
		{[]string{`POST HELD/flex/changeSeats {"maximumNumberOfSeats": 9, "licensedNumberOfSeats": 5}`}, 400, "alone"},
		{[]string{`POST HELD/flex/changeSeats {"maximumNumberOfSeats": 4}`}, 400, "licensed users"},
		{[]string{`POST HELD/trial/changeSeats {"maximumNumberOfSeats": 11}`}, 400, "at most 10"},
		{[]string{`POST HELD/off/changeSeats {"maximumNumberOfSeats": 11}`}, 400, "badRequest"},
		{[]string{`POST HELD/year/changePlan {"planName": "FLEXIBLE", "seats": {"maximumNumberOfSeats": 9}}`}, 400, "Plan is either invalid"},
		{[]string{`POST HELD/flex/changePlan {"planName": "ANNUAL_MONTHLY_PAY"}`}, 400, "numberOfSeats"},
		{[]string{`POST HELD/flex/changePlan {"planName": "ANNUAL_MONTHLY_PAY", "seats": {"numberOfSeats": 5}}`}, 201, `"planName":"ANNUAL",`},
		{[]string{`POST HELD/flex/changeRenewalSettings {"renewalType": "CANCEL"}`}, 412, "conditionNotMet"},
		{[]string{"POST HELD/trial/startPaidService"}, 400, "payment plan"},
		{[]string{order("action=switch&sourceSkuId=1010020025", "1010020027", "ANNUAL_MONTHLY_PAY", `"numberOfSeats": 8`)}, 400, "downgraded"},
		{[]string{order("action=buy", "x", "ANNUAL", `"numberOfSeats": 8`)}, 400, "Plan is either invalid"},
		{[]string{order("", "1010020026", "FLEXIBLE", `"maximumNumberOfSeats": 8`), "GET HELD/flex"}, 404, "notFound"},
		{[]string{"DELETE HELD/flex?deletionType=cancel"}, 400, "cannot be canceled"},
		{[]string{"DELETE HELD/flex?deletionType=transfer_to_direct"}, 400, "one batch"},
		{[]string{`POST CUSTOMERS {"customerDomain": "b.example"}`}, 400, "required"},
		{[]string{`PATCH CUSTOMERS/C1 {"alternateEmail": "it@a.example"}`}, 400, "outside"},

		{[]string{advance("11d"), "GET HELD/year"}, 200, `"planName":"FLEXIBLE"`},
		{[]string{keepIDs, `POST HELD/year/changeRenewalSettings {"renewalType": "CANCEL"}`, advance("11d"), "GET HELD/year"}, 200, "RENEWAL_WITH_TYPE_CANCEL"},
		{[]string{keepIDs, `POST HELD/year/changeRenewalSettings {"renewalType": "RENEW_CURRENT_USERS_YEARLY_PAY"}`, advance("11d"), "GET HELD/year"}, 200, `"numberOfSeats":5`},
		{[]string{keepIDs, "POST HELD/year/suspend", advance("11d"), "POST HELD/year/activate", "GET /emulator/world"}, 200, `"terms_started":1`},
		{[]string{advance("31d"), "GET HELD/trial"}, 200, "TRIAL_ENDED"},
		{[]string{keepIDs, switched(`"cancel_long_suspensions": true`), "POST HELD/flex/suspend", advance("61d"), "GET HELD/flex"}, 404, "notFound"},
		{[]string{switched(`"reseller_requests_per_minute": 1`), "GET LIST", "GET LIST"}, 429, "quotaExceeded"},

		{[]string{`POST /emulator/faults {"kind": "refuse", "skip": 1, "status": 418, "reason": "teapot"}`, "GET V2/t", "GET V2/t"}, 418, "teapot"},
		{[]string{`POST /emulator/faults {"kind": "quota"}`, "DELETE /emulator/faults", "GET V2/t"}, 200, ""},
		{[]string{`POST /emulator/faults {"kind": "quota", "method": "get"}`}, 400, "must be one of"},
		{[]string{"POST V1/t:cancel", "GET /emulator/calls"}, 200, `"method":"purchases.subscriptions.cancel"`},
		{[]string{"POST V1/t:cancel", "DELETE /emulator/calls", "GET /emulator/calls"}, 200, "[]"},
		{[]string{advance("1d"), "GET /emulator/clock"}, 200, "2026-12-22T"},
		{[]string{advance("-1d")}, 400, "not a duration"},
		{[]string{"PUT /emulator/world {}", "GET LIST?customerId=C1"}, 404, "notFound"},
		{[]string{`POST /emulator/world {"customers": [{"id": "C1", "domain": "b.example"}]}`, "GET LIST?customerId=a.example"}, 404, "notFound"},
	} {
		e, last := loaded(t, testWorld), len(test.script)-1
		for _, call := range test.script[:last] {
			if got := exchange(t, e, call); got[0] != '2' {
				t.Errorf("%s: %s", call, got)
			}
		}
		if got := exchange(t, e, test.script[last]); !strings.HasPrefix(got, fmt.Sprint(test.status)) || !strings.Contains(got, test.text) {
			t.Errorf("%q:\n got %s\nwant %d with %s", test.script, got, test.status, test.text)
		}
	}
}

func TestACallWithoutATokenIsRefused(t *testing.T) {
	recorder := httptest.NewRecorder()
	loaded(t, testWorld).ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), http.MethodGet, shorthand.Replace("V2/t"), nil))
	if recorder.Code != http.StatusUnauthorized {
		t.Errorf("got %d", recorder.Code)
	}
}

// dump is the world less its clock, which runs.
func dump(t *testing.T, e *Emulator) string {
	t.Helper()
	world := e.World()
	world.Now = Time{}
	encoded, err := json.Marshal(world)
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}
