package emulator

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestAScenarioHoweverItWasSaved(t *testing.T) {
	want, windows := dump(t, loaded(t, testWorld)), strings.ReplaceAll(testWorld, "\n", "\r\n")
	forms := []string{
		"\ufeff" + windows,
		strings.NewReplacer(`"test": true`, `"test": true, "add_ons": null, "linked_token": null`,
			`{"now"`, `{"faults": null, "switches": null, "comment": "null", "now"`).Replace(testWorld),
		strings.NewReplacer(`"a.example"`, `" A.Example. "`, `"TRIAL"`, `"trial "`,
			`"2027-01-01"`, `"2027/01/01 01:00:00+01:00"`, "1010020028", `" 1010020028"`).Replace(testWorld),
		strings.Replace(testWorld, `"2027-01-01"`, "1798761600000", 1),
		strings.Replace(testWorld, "2027-01-01", "2027-01-01T01:00:00+0100", 1),
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(windows)
			if err != nil {
				t.Fatal(err)
			}
			forms = append(forms, encoded)
		}
	}
	for i, form := range forms {
		if got := dump(t, loaded(t, form)); got != want {
			t.Errorf("form %d gives\n%s\nwant\n%s", i, got, want)
		}
	}
}

var badScenarios = map[string]string{
	"":                                  "is empty",
	"{\n\"purchases\": [\n,]}":          "line 3",
	"{} {}":                             "line 1",
	"[]":                                "cannot be a JSON array; write an object",
	`{"switches": {"latency": 5}}`:      "write text in quotes",
	`{"switches": {"omit_etag": "no"}}`: "write true or false",
	`{"customers": {}}`:                 "write a list",
	`{"version": 2, "later": 1}`:        "install a newer one",
	`{"purchase": []}`:                  `unknown field "purchase"`,
	"{\"comment\": \"M\xfcller\"}":      "save it as UTF-8",
	`{"purchases": [{"token": "x"}]}`:   "purchases[0]: a new purchase needs",
	`{"switches": {"list_order": "x"}}`: "switches: list_order is x",
	`{"purchases": [{"token": "t", "expiry_time": "03/04/2027"}]}`:                         "is not a time",
	`{"purchases": [{"token": "t", "expiry_time": 1798761600}]}`:                           "is not a time",
	`{"purchases": [{"token": "t", "state": "EXPIRED"}, {"token": "t", "state": "DONE"}]}`: "purchases[1]: state is DONE",
	`{"subscriptions": [{"customer": "b.example", "sku_id": 1}]}`:                          `add them under "customers"`,
	`{"subscriptions": [{"customer": "C1", "sku_id": 1.01002E+09}]}`:                       "is not a SKU",

	`{"subscriptions": [{"customer": "C1", "sku_id": 1, "seats": "ten"}]}`: "seats cannot be a JSON string; write a whole number",

	`{"subscriptions": [{"customer": "C1", "sku_id": "Google-Vault", "suspension_reasons": ["X"]}]}`: "suspension_reasons is X",

	`{"purchases": [{"token": "t", "grace_period": "3d", "period": "P1M"}]}`: `purchases[0]: period: "P1M" is not a duration`,

	`{"now": "soon"}`: `now: "soon" is not a time`,
	`{"customers": [{"id": "C2", "domain": "a.example"}]}`: "already belongs to C1",
}

func TestABadScenarioSaysWhyAndChangesNothing(t *testing.T) {
	e := loaded(t, testWorld)
	before := dump(t, e)
	for scenario, want := range badScenarios {
		if err := e.Load(strings.NewReader(scenario)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", scenario, err, want)
		}
	}
	if after := dump(t, e); after != before {
		t.Errorf("the world changed:\n%s\n%s", before, after)
	}
	tooLarge := strings.NewReader(strings.Repeat(" ", MaxScenarioBytes+1))
	if err := e.Load(tooLarge); err == nil || !strings.Contains(err.Error(), "larger than 64 MiB") {
		t.Errorf("an oversized scenario: got %v", err)
	}
}

// Programs write null for what they have no value for, and format 1 has always read it.
func TestNullClearsATimeAndLeavesAFlagOrADuration(t *testing.T) {
	const start = `{"now": "2027-01-01", "switches": {"omit_etag": true, "latency": "1s"}, "purchases": [{"token": "t", "package_name": "a",
		"product_id": "p", "acknowledged": true, "period": "7d", "grace_period": "3d", "expiry_time": "2027-06-01"}]}`
	e := loaded(t, start)
	const withNulls = `{"now": "2027-01-01", "switches": {"omit_etag": null, "latency": null}, "faults": [{"kind": "late", "delay": null}],
		"purchases": [{"token": "t", "acknowledged": null, "period": null, "grace_period": null, "expiry_time": null}]}`
	if err := e.Load(strings.NewReader(withNulls)); err != nil {
		t.Fatal(err)
	}
	want := loaded(t, start)
	const withoutNulls = `{"faults": [{"kind": "late"}], "purchases": [{"token": "t", "expiry_time": "2027-01-08"}]}`
	if err := want.Load(strings.NewReader(withoutNulls)); err != nil {
		t.Fatal(err)
	}
	if got, want := dump(t, e), dump(t, want); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestANullNumberOrListItemIsLeftOut(t *testing.T) {
	const world = `{%s "now": "2027-01-01", "switches": {%s}, "faults": [{%s "kind": "drop"}],
		"purchases": [{%s "token": "t", "package_name": "a", "product_id": "p", "add_ons": [%s "x"]}],
		"customers": [{"id": "C1", "domain": "a.example"}],
		"subscriptions": [{%s "customer": "C1", "sku_id": "1010020027", "suspension_reasons": [%s]}]}`
	with := fmt.Sprintf(
		world,
		`"version": null,`,
		`"voided_page_size": null`,
		`"times": null,`,
		`"renewals": null, "price": null,`,
		"null,",
		`"seats": null,`,
		"null",
	)
	without := strings.ReplaceAll(world, "%s", "")
	if got, want := dump(t, loaded(t, with)), dump(t, loaded(t, without)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// testdata/0.1.0.json is what -check printed in that release, for a purchase in each state.
func TestAWorldFromTheFirstReleaseOpensWhole(t *testing.T) {
	saved, err := os.ReadFile("testdata/0.1.0.json")
	if err != nil {
		t.Fatal(err)
	}
	type entries struct {
		Purchases, Customers, Subscriptions []map[string]json.RawMessage
	}
	var want, got entries
	var compact bytes.Buffer
	if err := errors.Join(
		json.Compact(&compact, saved),
		json.Unmarshal(compact.Bytes(), &want),
		json.Unmarshal([]byte(dump(t, loaded(t, string(saved)))), &got),
	); err != nil {
		t.Fatal(err)
	}
	all := func(world entries) []map[string]json.RawMessage {
		return slices.Concat(world.Purchases, world.Customers, world.Subscriptions)
	}
	if len(all(got)) != len(all(want)) || len(want.Purchases) == 0 {
		t.Fatalf("got %d entries, want %d", len(all(got)), len(all(want)))
	}
	for i, entry := range all(want) {
		for field, value := range entry {
			if now := all(got)[i][field]; !bytes.Equal(now, value) {
				t.Errorf("%s of entry %d was %s, and is %s", field, i, value, now)
			}
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(testWorld)
	f.Add(DefaultScenario)
	f.Add(`{"purchases": [{"token": "t", "package_name": "a", "product_id": "p", "acknowledged": true, "expiry_time": "now-9d", "renewals": 2,
		"payment_fails": true, "grace_period": "3d", "ended_items": [{"product_id": "q"}]}], "orders": [{"token": "t", "partial_refund": 1}]}`)
	for scenario := range badScenarios {
		f.Add(scenario)
	}
	f.Fuzz(func(t *testing.T, scenario string) {
		e := New()
		if e.Load(strings.NewReader(scenario)) != nil {
			return
		}
		first := e.World()
		again := New()
		if err := again.LoadWorld(first); err != nil {
			t.Fatalf("the emulator cannot load its own dump: %v", err)
		}
		if second := again.World(); len(second.Purchases) != len(first.Purchases) || len(second.Customers) != len(first.Customers) ||
			len(second.Subscriptions) != len(first.Subscriptions) {
			t.Errorf("a dump and a load changed\n%+v\ninto\n%+v", first, second)
		}
	})
}
