package e2e

import (
	"strings"
	"testing"
)

// Each stored book was made by the release that wrote its format. It has one pull that an apply has stored, and one that
// none has. Google has since changed every pulled cell again, and dune.example's seats are an unapplied edit.
const storedBooks = "testdata/book/"

// This one has its .pulled note, and notes of its owner's in the columns that the book has since learnt to write.
func TestABookInFormat1CarriesOn(t *testing.T) {
	w := openState(t, storedBooks+"format-1", "scenario.json")
	w.load(`{"customers": [{"id": "C0acme", "postal_address": {"contact_name": "Front desk"}}]}`)
	note := w.read("book.csv.pulled")
	w.plan().warns("makes 1 write", "dune.example's Business Standard to 30 seats").warns("5 changed cells").warns("adopted as they stand")

	contains(t, w.pull("saved.plan"), "seats 25 -> 28", "contact_name Old desk -> Front desk", "seats is 30, and is not applied yet")
	contains(t, w.read("book.csv"), ",Front desk,ask the office,North,")
	equal(t, "the note", w.read("book.csv.pulled"), note)
	w.editBook("Front desk", "Back office").apply().warns("makes 2 writes", `from "Front desk" to "Back office"`)
	w.wroteInAnyOrder("customers.patch", "subscriptions.changeSeats")
	w.plan().isEmpty().isSilent()
}

// This one has a suspension that waits for 2027-02-01.
func TestABookInFormat2CarriesOn(t *testing.T) {
	w := openState(t, storedBooks+"format-2", "scenario.json")
	w.apply().warns("makes 1 write",
		"dune.example's Business Standard to 30 seats").warns("4 changed cells").warns("2027-02-01, row 2: Suspends")
	equal(t, "the write is dune's", strings.Contains(w.wrote("changeSeats")[0].URL, "C0dune"), true)
	w.google.Advance(42 * day)
	w.apply().succeeds()
	w.wrote("suspend")
}
