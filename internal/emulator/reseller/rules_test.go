package reseller_test

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const testWorld = `{"now": "2026-12-21T00:00:00Z",
	"customers": [{"id": "C1", "domain": "a.example"}, {"domain": "left.example", "foreign": true}],
	"subscriptions": [
		{"customer": "C1", "id": "flex", "sku_id": 1010020028, "seats": 8, "licensed_seats": 5},
		{"customer": "C1", "id": "year", "sku_id": 1010020025, "seats": 8, "licensed_seats": 5,
			"plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "now+10d"},
		{"customer": "C1", "id": "trial", "sku_id": 1010020027, "plan": "TRIAL"},
		{"customer": "C1", "id": "off", "sku_id": "Google-Vault", "suspension_reasons": ["OTHER"]}]}`

var (
	advance, switched = emulatortest.Advance, emulatortest.Switched

	shorthand = []string{
		"HELD", "/apps/reseller/v1/customers/C1/subscriptions",
		"LIST", "/apps/reseller/v1/subscriptions",
		"CUSTOMERS", "/apps/reseller/v1/customers",
	}
)

func TestRules(t *testing.T) {
	const keepIDs = `POST /emulator/world {"switches": {"id_changes": "never"}}`
	order := func(query, sku, plan, seats string) string {
		return `POST HELD?` + query + ` {"skuId": "` + sku + `", "plan": {"planName": "` + plan + `"}, "seats": {` + seats + `}}`
	}
	script := emulatortest.NewScript(t, emulator.New(), testWorld, shorthand...)
	for _, test := range []struct {
		calls  []string
		status int
		text   string
	}{
		{[]string{"GET LIST?customerId=nobody.example"}, 404, "notFound"},
		{[]string{"GET LIST?customerId=left.example"}, 403, "forbidden"},
		{[]string{"GET CUSTOMERS/left.example"}, 200, `"customerDomain":"left.example","customerType":"domain"}`},
		{[]string{"GET LIST?maxResults=101"}, 400, "maxResults"},
		{[]string{"GET LIST?customerNamePrefix=z"}, 200, `{"kind":"reseller#subscriptions"}`},
		{[]string{"POST HELD/trial/suspend"}, 400, "paid, active"},
		{[]string{"POST HELD/flex/suspend", "POST HELD/flex/activate"}, 404, "notFound"},
		{[]string{"POST HELD/off/activate"}, 200, `"status":"SUSPENDED"`},
		{[]string{
			`POST /emulator/world {"switches": {"add_ons_block_suspension": true}, ` +
				`"subscriptions": [{"customer": "C1", "sku_id": "Google-Vault", "suspension_reasons": []}]}`,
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
		{
			[]string{keepIDs, `POST HELD/year/changeRenewalSettings {"renewalType": "CANCEL"}`, advance("11d"), "GET HELD/year"},
			200, "RENEWAL_WITH_TYPE_CANCEL",
		},
		{[]string{
			keepIDs, `POST HELD/year/changeRenewalSettings {"renewalType": "RENEW_CURRENT_USERS_YEARLY_PAY"}`,
			advance("11d"), "GET HELD/year",
		}, 200, `"numberOfSeats":5`},
		{[]string{keepIDs, "POST HELD/year/suspend", advance("11d"), "POST HELD/year/activate", "GET /emulator/world"}, 200, `"terms_started":1`},
		{[]string{advance("31d"), "GET HELD/trial"}, 200, "TRIAL_ENDED"},
		{
			[]string{keepIDs, switched(`"cancel_long_suspensions": true`), "POST HELD/flex/suspend", advance("61d"), "GET HELD/flex"},
			404, "notFound",
		},
		{[]string{switched(`"reseller_requests_per_minute": 1`), "GET LIST", "GET LIST"}, 429, "quotaExceeded"},
	} {
		script.Check(test.calls, test.status, test.text)
	}
}

func TestATermThatRunsOutIntoTheFlexiblePlan(t *testing.T) {
	const read = "GET HELD/year"
	const startsATerm = `POST HELD/year/changePlan {"planName": "ANNUAL_YEARLY_PAY", "seats": {"numberOfSeats": 6}}`
	lags := switched(`"flexible_lag_days": 2`)
	checkRules(t, testWorld, []rule{
		{calls(advance("11d"), read), 200, `"maximumNumberOfSeats":8`},
		{calls(advance("11d"), startsATerm, world), 200, `"seats":6,"licensed_seats":5,"renewal_type":"SWITCH_TO_PAY_AS_YOU_GO"`},
		{calls(switched(`"default_renewal": "current_users"`), advance("11d"), startsATerm, world), 200, "RENEW_CURRENT_USERS_YEARLY_PAY"},
		{calls(lags, advance("11d"), read), 200, `"planName":"ANNUAL"`},
		{calls(lags, advance("13d"), read), 200, `"planName":"FLEXIBLE"`},
		{calls(switched(`"seat_limit_after_term": "licensed"`), advance("11d"), read), 200, `"maximumNumberOfSeats":5`},
		{calls(switched(`"seat_limit_after_term": "highest"`), advance("11d"), read), 200, `"maximumNumberOfSeats":300`},
	})
}
