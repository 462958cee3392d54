package reseller_test

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

// Each change is made twice: through the control API, and with Go's types.
func TestWhatHappensOutsideTerraform(t *testing.T) {
	type (
		subscription = emulator.Subscription
		customer     = emulator.Customer
	)
	const world = `{"now": "2026-12-21T00:00:00Z",
		"customers": [{"id": "C1", "domain": "a.example"}, {"id": "C2", "domain": "b.example", "foreign": true, "transfer_token": "AB12"}],
		"subscriptions": [{"customer": "C1", "sku_id": 1010020028, "seats": 8, "plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "now+10d"}]}`
	const list, held = "GET LIST?customerId=C1", `{"subscriptions": [{"customer": "C1", "sku_id": 1010020028, `
	ofC1 := func(s subscription) emulator.World {
		s.Customer = "C1"
		return emulator.World{Subscriptions: []subscription{s}}
	}
	of := func(c customer) emulator.World { return emulator.World{Customers: []customer{c}} }
	upgraded := `{"subscriptions": [{"customer": "C1", "sku_id": 1010020025, "switch_from": 1010020028}]}`
	for name, test := range map[string]struct {
		posted     string
		typed      emulator.World
		read, want string
	}{
		"seats": {held + `"seats": 12}]}`, ofC1(subscription{SKU: standard, Seats: 12}), list, `"numberOfSeats":12`},
		"renewal type": {
			held + `"renewal_type": "CANCEL"}]}`, ofC1(subscription{SKU: standard, RenewalType: "CANCEL"}),
			list, `"renewalType":"CANCEL"`,
		},
		"suspension": {
			held + `"suspension_reasons": ["OTHER"]}]}`,
			ofC1(subscription{SKU: standard, SuspensionReasons: []string{"OTHER"}}), list, "SUSPENDED",
		},
		"removal": {
			held + `"removed": true}]}`, ofC1(subscription{SKU: standard, Removed: true}),
			list, `200 {"kind":"reseller#subscriptions"}`,
		},
		"addition": {
			`{"subscriptions": [{"customer": "C1", "sku_id": "Google-Vault"}]}`,
			ofC1(subscription{SKU: vault}), list, "Google-Vault",
		},
		"upgrade": {
			upgraded, ofC1(subscription{SKU: plus, SwitchFrom: standard}), "GET /emulator/world",
			`"subscriptions":[{"customer":"C1","sku_id":"1010020025","id":"9000002","plan":"ANNUAL_MONTHLY_PAY","seats":8,` +
				`"renewal_type":"SWITCH_TO_PAY_AS_YOU_GO","commitment_end_time":"2027-12-21T`,
		},
		"new domain": {
			`{"customers": [{"id": "C1", "domain": "c.example"}]}`,
			of(customer{ID: "C1", Domain: "c.example"}), list, `"customerDomain":"c.example"`,
		},
		"leaving": {`{"customers": [{"id": "C1", "foreign": true}]}`, of(customer{ID: "C1", Foreign: true}), list, "403 "},
		"token expires": {
			`{"customers": [{"id": "C2", "transfer_token_expiry": "now"}]}`,
			of(customer{ID: "C2", TransferTokenExpiry: emulator.Time{Time: time.Date(2026, 12, 1, 0, 0, 0, 0, time.UTC)}}),
			"GET LIST?customerId=C2&customerAuthToken=AB12", "403 ",
		},
	} {
		for _, typed := range []bool{false, true} {
			google := emulator.New()
			script := emulatortest.NewScript(t, google, world, shorthand...)
			if got := script.Exchange(test.read); strings.Contains(got, test.want) {
				t.Errorf("%s: it was so before: %s", name, got)
			}
			if !typed {
				script.Run("POST /emulator/world " + test.posted)
			} else if err := google.LoadWorld(test.typed); err != nil {
				t.Fatal(err)
			}
			if got := script.Exchange(test.read); !strings.Contains(got, test.want) {
				t.Errorf("%s, typed %t:\n got %s\nwant %s", name, typed, got, test.want)
			}
		}
	}

	script := emulatortest.NewScript(t, emulator.New(), world, shorthand...)
	script.Check([]string{"POST /emulator/world " + upgraded, "POST /emulator/world " + upgraded}, 400, "does not hold")
	script.Check([]string{"POST /emulator/world " + held + `"switch_from": 1010020028}]}`}, 400, "already holds")
}
