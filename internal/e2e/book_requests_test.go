package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tfcli"
)

// bookRows is a book of the subscriptions, which asks for the first few to be suspended.
func bookRows(subscriptions []emulator.Subscription, suspensions int) string {
	var rows strings.Builder
	rows.WriteString("customer,sku_id,suspended\n")
	for i, held := range subscriptions {
		fmt.Fprintf(&rows, "%s,%s,%t\n", held.Customer, held.SKU, i < suspensions)
	}
	return rows.String()
}

// wholeList is the most that listing a spread book takes: the plain list, three probes, and each first character.
func wholeList(size int) int { return size/100 + 3 + 36 }

func TestRequestsForABooksWrites(t *testing.T) {
	const suspensions = 30
	w, book := newWorld(t), tfcli.SpreadBook(500)
	w.must(w.google.LoadWorld(book))
	w.adoptBook(bookRows(book.Subscriptions, 0), bookBlock())
	w.write("book.csv", bookRows(book.Subscriptions, suspensions))
	w.costsAtMost(wholeList(500), "the adoption")
	w.plan().succeeds()
	w.costsAtMost(wholeList(500), "the plan")

	w.applySaved().succeeds()
	equal(t, "the apply lists again", slices.ContainsFunc(w.google.Calls(), tfcli.IsListing), false)
	w.wrote(slices.Repeat([]string{"suspend"}, suspensions)...)
	w.costsAtMost(4*suspensions, "the apply")
}

// A subscription with no row is known from the list alone, so the count shows any that it missed.
func TestRequestsForABookMissNoSubscription(t *testing.T) {
	w, book := newWorld(t), tfcli.SpreadBook(1500)
	w.must(w.google.LoadWorld(book))
	w.adoptBook(bookRows(book.Subscriptions[:50], 0), bookBlock())
	for _, switches := range []string{
		`"name_prefix": "domain"`, `"name_prefix": "ignored"`, `"name_prefix": "organization"`,
		`"name_prefix": "domain", "omit_customer_domain": true`,
	} {
		w.load(`{"switches": {` + switches + `}}`)
		planned := w.plan().isEmpty().warns("1450 subscriptions with no row")
		equal(t, switches+": a row is gone", strings.Contains(planned.Stdout, " gone"), false)
	}
}
