package emulator

import (
	"encoding/json"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator/emulatortest"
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
		{"customer": "C1", "id": "year", "sku_id": 1010020025, "seats": 8, "licensed_seats": 5,
		"plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "now+10d"},
		{"customer": "C1", "id": "trial", "sku_id": 1010020027, "plan": "TRIAL"},
		{"customer": "C1", "id": "off", "sku_id": "Google-Vault", "suspension_reasons": ["OTHER"]}]}`

var shorthand = []string{
	"V1/", "/androidpublisher/v3/applications/app/purchases/subscriptions/p/tokens/",
	"V2/", "/androidpublisher/v3/applications/app/purchases/subscriptionsv2/tokens/",
	"LIST", "/apps/reseller/v1/subscriptions",
}

func loaded(t *testing.T, scenario string) *Emulator {
	t.Helper()
	e := New()
	if err := e.Load(strings.NewReader(scenario)); err != nil {
		t.Fatal(err)
	}
	return e
}

func TestTheControlAPI(t *testing.T) {
	advance := emulatortest.Advance
	script := emulatortest.NewScript(t, New(), testWorld, shorthand...)
	for _, test := range []struct {
		calls  []string
		status int
		text   string
	}{
		{
			[]string{`POST /emulator/faults {"kind": "refuse", "skip": 1, "status": 418, "reason": "teapot"}`, "GET V2/t", "GET V2/t"},
			418, "teapot",
		},
		{[]string{`POST /emulator/faults {"kind": "quota"}`, "DELETE /emulator/faults", "GET V2/t"}, 200, ""},
		{[]string{`POST /emulator/faults {"kind": "quota", "method": "get"}`}, 400, "must be one of"},
		{[]string{"POST V1/t:cancel", "GET /emulator/calls"}, 200, `"method":"purchases.subscriptions.cancel"`},
		{[]string{"POST V1/t:cancel", "DELETE /emulator/calls", "GET /emulator/calls"}, 200, "[]"},
		{[]string{advance("1d"), "GET /emulator/clock"}, 200, "2026-12-22T"},
		{[]string{advance("99999d"), advance("99999d")}, 400, "290 years"},
		{[]string{`POST /emulator/clock {"age": "1d"}`}, 200, "2026-12-21T"},
		{[]string{`POST /emulator/clock {"age": "10000d"}`, `POST /emulator/clock {"age": "10000d"}`}, 400, "50 years"},
		{[]string{`POST /emulator/clock {"age": "1d", "advance": "1d"}`}, 400, "give one duration"},
		{[]string{`POST /emulator/clock {}`}, 400, "give one duration"},
		{[]string{`POST /emulator/faults {"kind": "refuse"}`, "GET /emulator/health"}, 200, `{"status":"ok"}`},
		{[]string{"GET /emulator/health", "GET /emulator/calls"}, 200, "[]"},
		{[]string{"GET /emulator/notifications"}, 400, "-notify URL"},
		{[]string{advance("-1d")}, 400, "not a duration"},
		{[]string{"PUT /emulator/world {}", "GET LIST?customerId=C1"}, 404, "notFound"},
		{[]string{`POST /emulator/world {"customers": [{"id": "C1", "domain": "b.example"}]}`, "GET LIST?customerId=a.example"}, 404, "notFound"},
	} {
		script.Check(test.calls, test.status, test.text)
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
