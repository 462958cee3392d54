package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// It follows the book's guide from the start to a pull, with the warnings that the guide shows.
func TestBookExample(t *testing.T) {
	w := newExample(t, "book")
	w.apply().succeeds()
	contains(t, w.pull("state"), "Added (5)")
	w.plan().isEmpty().isSilent()
	w.wrote()

	w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": "` + plus + `", "seats": 45}]}`)
	planned := w.editBook("Business Standard,25,", "Business Standard,30,").plan()
	warnings := strings.Split(readGuide(t, "guides/book.md"), "```text\nWarning: ")[1:]
	equal(t, "warnings in the guide", len(warnings), 2)
	for _, shown := range warnings {
		shown, _, _ = strings.Cut(shown, "```")
		planned.warns(strings.Split(shown, "\n")...)
	}
	w.editBook("acme.example,"+standard, "acme.example,Business Plus", "Premium,40,FLEXIBLE,,false", "Premium,40,FLEXIBLE,,yes")
	w.apply().warns("makes 2 writes")
	w.wroteInAnyOrder("subscriptions.insert", "subscriptions.suspend")

	w.plan("-refresh-only").succeeds()
	contains(t, w.pull("saved.plan"), "seats 40 -> 45")
	w.plan().isEmpty().isSilent()
}

func TestTheRosterExampleBecomesABookWithNoWrite(t *testing.T) {
	w := newExample(t, "roster")
	w.apply().succeeds()
	w.newWrites()
	// As a renewal leaves it: taken for an edit, the cell would buy three seats.
	w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": "` + plus + `", "seats": 37}]}`)

	configuration, err := os.ReadFile(filepath.Join(examples, "book", "main.tf"))
	w.must(err)
	w.write("main.tf", string(configuration))
	w.write("book.csv", w.read("roster.csv"))
	w.apply().warns("1 cell differs from Google", "-overwrite")
	w.plan("-refresh-only").succeeds()
	contains(t, w.pull("saved.plan", "-overwrite"), "seats 40 -> 37", "Added (2)")
	w.plan().isEmpty().isSilent()
	w.wrote()
}
