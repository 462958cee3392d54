package main

import (
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestSmokeAsksAboutOrdersAndEndedItems(t *testing.T) {
	for switches, findings := range map[string][]string{
		"": {
			"said to renew: false", "codes are strings: false", "31 days ago: refused with 400", "gives the purchase's token: true",
			"moves an item that has ended: false", "lagged a refund: 0", "first reads: REFUNDED", "A second refund: accepted",
		},
		`"voided_codes_as_strings": true, "clamp_voided_times": true, "defer_moves_ended_items": true, ` +
			`"refund_takes": "1h", "refuse_second_refund": true, "read_lag": 1`: {
			"codes are strings: true", "31 days ago: accepted", "moves an item that has ended: true",
			"lagged a refund: 1", "first reads: PENDING_REFUND", "A second refund: refused with 400",
		},
	} {
		google := emulator.New()
		changes := `{"purchases": [{"token": "token-new", "ended_items": [{"product_id": "basic", "expiry_time": "now-9d"}]}], ` +
			`"switches": {` + switches + `}}`
		for _, scenario := range []string{emulator.DefaultScenario, changes} {
			if err := google.Load(strings.NewReader(scenario)); err != nil {
				t.Fatal(err)
			}
		}
		server := httptest.NewServer(google)
		t.Cleanup(server.Close)
		env := map[string]string{"GOOGLESUBS_EMULATOR_HOST": server.URL, "SMOKE_PURCHASE": "com.example.app/token-new", "SMOKE_WRITE": "1"}
		var out strings.Builder
		if err := run(t.Context(), func(name string) string { return env[name] }, &out); err != nil {
			t.Fatal(err)
		}
		for _, finding := range findings {
			if !strings.Contains(out.String(), finding) || strings.Contains(out.String(), "token-") || strings.Contains(out.String(), "GPA.") {
				t.Errorf("want %q, and no token or order ID, in:\n%s", finding, &out)
			}
		}
	}
}
