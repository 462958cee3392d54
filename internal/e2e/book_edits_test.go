package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// These are about what counts as an edit: none is made up, and none is lost.

const activeBook = "customer,sku_id,seats,suspended\nacme.example,1010020028,20,no\n"

func newActiveBook(t *testing.T) *world {
	t.Helper()
	w := newWorld(t, holds("acme", onFlexible))
	w.adoptBook(activeBook, providerBlock(impatient), bookBlock())
	return w
}

func (w *world) rename(from, to string) {
	w.Helper()
	w.must(os.Rename(filepath.Join(w.Dir, from), filepath.Join(w.Dir, to)))
}

func TestAPulledBookTravelsAlone(t *testing.T) {
	w := newActiveBook(t)
	w.atGoogle("acme", `"seats": 25`)
	w.plan("-refresh-only").succeeds()
	contains(t, w.pull("saved.plan"), "seats 20 -> 25")
	w.atGoogle("acme", `"seats": 30`)
	w.rename("book.csv", "moved.csv")
	w.configure(bookBlock(`path = "moved.csv"`)).converge().wrote()
}

func TestAnOldReadOfABookLosesNoEdit(t *testing.T) {
	w := newActiveBook(t)
	w.atGoogle("acme", `"seats": 25, `+suspended)
	w.plan("-refresh-only").succeeds()
	w.pull("saved.plan")
	refusal, _ := w.tryPull("state")
	contains(t, refusal, "has been pulled since this read")

	w.editBook(",25,yes", ",22,no").apply().succeeds()
	w.wrote("activate", "changeSeats")
	refusal, _ = w.tryPull("saved.plan", "-overwrite")
	contains(t, refusal, "make a new plan")
	w.editBook(",22,", ",25,").apply().warns("to 25 seats, from 22", "goes back on an edit")
	w.wrote("changeSeats")
}

func TestPuttingBackABooksUnconfirmedWriteIsAnEdit(t *testing.T) {
	w := newActiveBook(t)
	w.editBook(",no", ",yes").plan().succeeds()
	w.inject(emulator.Fault{Kind: emulator.Refuse, Status: 400, Method: "subscriptions.list", Skip: 1, Times: -1})
	w.applySaved().fails("acme.example")
	w.wrote("suspend")
	w.google.ClearFaults()
	w.editBook(",yes", ",no").converge().wrote("activate")
}

func TestALimitGivesTheTotalOfTwoBooks(t *testing.T) {
	w := newWorld(t, holds("acme", onFlexible), holds("birch", onFlexible))
	const birch = "customer,sku_id,suspended\nbirch.example,1010020028,"
	w.write("two.csv", birch+"no\n")
	w.adoptBook(activeBook, providerBlock("max_per_run = { suspensions = 1 }"), bookBlock("whole_book = false"),
		block(`resource "googlesubs_reseller_book" "two"`, `path = "two.csv"`, "whole_book = false"))
	w.write("two.csv", birch+"yes\n")
	w.editBook(",no", ",yes").plan().fails("suspensions is limited to 1, and the book has 1, which makes 2 with")
}
