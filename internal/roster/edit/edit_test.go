package edit

import (
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/catalog"
	"terraform-provider-googlesubs/internal/roster"
)

var (
	vocabulary = roster.Vocabulary{
		ParseCustomer: reseller.ParseCustomer, ParseSKU: reseller.ParseSKU, SKUNamed: catalog.SKUNamed, RenewalTypes: reseller.RenewalTypes,
	}
	thirdOfApril = Date(time.Date(2027, time.April, 3, 23, 0, 0, 0, time.FixedZone("Pacific", -7*60*60)))
)

func read(t testing.TB, content string) roster.Book {
	t.Helper()
	book, err := roster.ParseBook("book", []byte(content), "", vocabulary)
	if err != nil {
		t.Fatalf("%v\n%q", err, content)
	}
	return book
}

// apply expects a reason for each change that is kept.
func apply(t testing.TB, content string, changes []Change, reasons ...Reason) string {
	t.Helper()
	result, err := Cells([]byte(content), read(t, content), changes)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(result.Kept, reasons, func(k Kept, reason Reason) bool { return k.Reason == reason }) {
		t.Fatalf("kept %v, want %q", result.Kept, reasons)
	}
	return string(result.Data)
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("\n got %#v\nwant %#v", got, want)
	}
}

func mentions(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%s is missing from:\n%s", phrase, text)
		}
	}
}

func refused(t testing.TB, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatal("there was no error")
	}
	mentions(t, err.Error(), phrases...)
}

func newRow(row int, values ...Value) []Change {
	changes := make([]Change, len(values))
	for column, value := range values {
		changes[column] = Change{row, column, value}
	}
	return changes
}

func TestChangesThatMakeNoSenseAreRefused(t *testing.T) {
	const content = "customer,sku_id\na.example,1\n"
	for phrase, changes := range map[string][]Change{
		"row 1, column 1":              {{1, 0, Text("x")}},
		"row 2, column 0":              {{2, -1, Text("x")}},
		"row 2000000":                  {{2_000_000, 0, Text("x")}},
		"cell B2 was given two values": {{2, 1, Text("x")}, {3, 0, Text("y")}, {2, 1, Text("z")}},
	} {
		_, err := Cells([]byte(content), read(t, content), changes)
		refused(t, err, phrase)
	}
}
