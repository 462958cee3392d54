package main

import (
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestSmoke(t *testing.T) {
	const testPurchase, testCustomer = "com.example.app/token-new", "goog-test.reseller.example/1010020027"
	for name, test := range map[string]struct {
		switches, purchase, subscription, write string
		want                                    []string
		writes                                  bool
	}{
		"reads only": {
			"", testPurchase, testCustomer, "", []string{"has an etag: true", "have a domain: true", "together: true", "set SMOKE_WRITE=1"}, false,
		},
		"real ones": {
			"", "com.example.app/token-real", "acme.example/1010020028", "1", []string{"is a real purchase", "is not a test customer"}, false,
		},
		"one way": {"", testPurchase, testCustomer, "1", []string{
			"A second acknowledgement: accepted", "stale precondition: refused with 409",
			"moved the expiry by: 24h0m0s", "A deferral while CANCELED: accepted",
			"lagged a suspension: 0", "changed on a suspension: true", "A second activation: accepted", "stale subscriptionId: refused with 404",
		}, true},
		"the other way": {
			`"omit_etag": true, "refuse_repeats": true, "read_lag": 1, "defer_adds": "1h", ` +
				`"defer_needs_active": true, "id_changes": "never", "omit_customer_domain": true`,
			testPurchase, testCustomer, "1",
			[]string{
				"has an etag: false", "A second acknowledgement: refused with 400",
				"moved the expiry by: 25h0m0s", "A deferral while CANCELED: refused",
				"have a domain: false", "lagged a suspension: 1", "changed on a suspension: false", "A second suspension: refused",
			},
			true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			google := emulator.New()
			for _, scenario := range []string{emulator.DefaultScenario, `{"switches": {` + test.switches + `}}`} {
				if err := google.Load(strings.NewReader(scenario)); err != nil {
					t.Fatal(err)
				}
			}
			server := httptest.NewServer(google)
			defer server.Close()
			env := map[string]string{
				"GOOGLESUBS_EMULATOR_HOST": server.URL,
				"SMOKE_PURCHASE":           test.purchase,
				"SMOKE_SUBSCRIPTION":       test.subscription,
				"SMOKE_WRITE":              test.write,
			}
			var out strings.Builder
			if err := run(t.Context(), func(name string) string { return env[name] }, &out); err != nil {
				out.WriteString(err.Error())
			}
			for _, want := range test.want {
				if !strings.Contains(out.String(), want) || strings.Contains(out.String(), "token-") {
					t.Errorf("want %q, and no token, in:\n%s", want, &out)
				}
			}
			if wrote := slices.ContainsFunc(google.Calls(), func(call emulator.Call) bool { return call.Write }); wrote != test.writes {
				t.Errorf("wrote: got %t, want %t", wrote, test.writes)
			}
			if slices.ContainsFunc(google.World().Subscriptions, func(s emulator.Subscription) bool { return len(s.SuspensionReasons) > 0 }) {
				t.Error("a subscription was left suspended")
			}
		})
	}
}

func TestSmokeSkipsWithoutCredentials(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), func(string) string { return "" }, &out); err != nil || !strings.HasPrefix(out.String(), "Skipped") {
		t.Errorf("got %q, %v", &out, err)
	}
}
