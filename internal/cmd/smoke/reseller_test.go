package main

import (
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestSmokeReadsGooglesRulesFromTheBook(t *testing.T) {
	google := emulator.New()
	err := google.Load(strings.NewReader(`{"customers": [{"domain": "acme.example"}], "subscriptions": [
		{"customer": "acme.example", "sku_id": 1010020028, "plan": "ANNUAL_YEARLY_PAY", "seats": 301, "reported_renewal_type": "AUTO_RENEW"},
		{"customer": "acme.example", "sku_id": 1010020025, "plan": "TRIAL", "suspension_reasons": ["TRIAL_ENDED"]},
		{"customer": "acme.example", "sku_id": 1010060003, "in_trial": true, "seats": 11},
		{"customer": "acme.example", "sku_id": 1010470008}]}`))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(google)
	defer server.Close()
	env := map[string]string{"GOOGLESUBS_EMULATOR_HOST": server.URL, "SMOKE_SUBSCRIPTION": "acme.example/1010020028"}
	var out strings.Builder
	if err := run(t.Context(), func(name string) string { return env[name] }, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"Enterprise Essentials on FLEXIBLE", `does not know: "" for 1010470008` + "\n",
		"over 300 seats: ANNUAL_YEARLY_PAY\n", "over 10 seats: FLEXIBLE\n",
		"reads as: TRIAL with isInTrial false", "not renewed reads as: none seen", "does not list: AUTO_RENEW\n",
	} {
		if !strings.Contains(out.String(), want) || strings.Contains(out.String(), "acme") {
			t.Errorf("want %q, and no domain, in:\n%s", want, &out)
		}
	}
}
