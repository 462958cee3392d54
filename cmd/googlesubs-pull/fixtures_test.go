package main

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

const standard, plus, vault = "1010020028", "1010020025", "Google-Vault"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(name string) string { return string(must(os.ReadFile(name))) }

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

// record matches the last cell of a line if it is the pull's record, or that column's header.
var record = regexp.MustCompile(`(?m)[,;](pull_record|[a-zA-Z]{30,})(\r?)$`)

// holds compares a text file less the pull's records, which leavesNoEdit checks.
func holds(t *testing.T, name, want string) {
	t.Helper()
	if got := record.ReplaceAllString(read(name), "$2"); got != want {
		t.Errorf("%s holds:\n%q\nwant:\n%q", name, got, want)
	}
}

func flexible(sku string, seats int64) reseller.Subscription {
	return reseller.Subscription{
		ID: "1", SKU: sku, Status: reseller.Active, Plan: catalog.Flexible, Seats: &seats, LicensedSeats: new(int64(7)),
	}
}

func annual(sku string, seats int64) reseller.Subscription {
	s := flexible(sku, seats)
	s.Plan, s.RenewalType = catalog.AnnualMonthlyPay, reseller.RenewalCancel
	s.CommitmentEnd = time.Date(2031, time.March, 4, 8, 0, 0, 0, time.UTC)
	return s
}

func customer(id, domain string, subscriptions ...reseller.Subscription) reseller.Account {
	return reseller.Account{Relation: reseller.Managed, CustomerID: id, Domain: domain, Subscriptions: subscriptions}
}

func acme(subscriptions ...reseller.Subscription) reseller.Account {
	return customer("C01", "acme.example", subscriptions...)
}

func birch(subscriptions ...reseller.Subscription) reseller.Account {
	return customer("C02", "birch.example", subscriptions...)
}

// applied is a book whose file is accepted as it is, and what Google has since. Every row is acme's.
func applied(source sheet.Source, google ...reseller.Account) storedBook {
	state := book.State{Read: book.Read{Customers: map[string]reseller.Account{}}}
	for _, row := range must(sheet.Read(source)).Rows {
		row.Cells[book.SKU] = row.SKU
		state.Accepted = append(state.Accepted, book.Entry{Customer: row.Customer, CustomerID: "C01", SKU: row.SKU, Cells: row.Cells})
	}
	for _, account := range google {
		state.Read.Customers[account.CustomerID] = account
	}
	return storedBook{Path: source.Path, Sheet: source.Sheet, Snapshot: must(state.Pack())}
}

// csvBook writes book.csv in a new working folder.
func csvBook(t *testing.T, content string, google ...reseller.Account) storedBook {
	t.Helper()
	t.Chdir(t.TempDir())
	write(t, "book.csv", content)
	return applied(sheet.Source{Path: "book.csv"}, google...)
}

func (b storedBook) json() string { return string(must(json.Marshal(b))) }

func (b storedBook) resource() string {
	return `{"type": "googlesubs_reseller_book", "values": ` + b.json() + `}`
}

func stateOf(books ...storedBook) string {
	var resources []string
	for _, b := range books {
		resources = append(resources, b.resource())
	}
	return `{"format_version": "1.0", "values": {"root_module": {"resources": [` + strings.Join(resources, ", ") + `]}}}`
}

func planOf(stored storedBook, planned string) string {
	return `{"format_version": "1.2", "prior_state": ` + stateOf(stored) + `, "resource_changes": [
		{"type": "googlesubs_reseller_book", "change": {"before": ` + stored.json() + `, "after": ` + planned + `}}]}`
}

// exits runs the command, and returns all that it prints.
func exits(t *testing.T, want int, stdin string, arguments ...string) string {
	t.Helper()
	var output strings.Builder
	if got := run(arguments, strings.NewReader(stdin), &output, &output); got != want {
		t.Fatalf("the exit code is %d, want %d:\n%s", got, want, &output)
	}
	return output.String()
}

// leavesNoEdit checks that the next plan finds nothing to do, and that a second pull does not either.
func leavesNoEdit(t *testing.T, b storedBook) {
	t.Helper()
	state := must(book.Unpack(b.Snapshot)).TakeIn(must(b.source().Pulls()))
	if next := book.Compare(must(sheet.Read(b.source())).File, state, b.settings()); next.Changes || len(next.Problems) > 0 {
		t.Errorf("the next plan has changes: %+v, %+v", next.Writes, next.Problems)
	}
	contains(t, exits(t, 0, stateOf(b)), "Nothing to pull.")
}
