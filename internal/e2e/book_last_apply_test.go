package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAPlanThatHasBeenAppliedIsNotPulled(t *testing.T) {
	const header = "customer,sku_id,seats\n"
	w := newWorld(t, holds("acme", onFlexible))
	w.must(os.MkdirAll(filepath.Join(w.Dir, ".terraform"), 0o700)) // For a user, terraform init makes it.
	w.adoptBook(header+"acme.example,1010020028,20\n", bookBlock())
	w.editBook(",20", ",25").plan().succeeds()
	w.applySaved().succeeds()
	w.wrote("changeSeats")

	refusal, err := w.tryPull("saved.plan", "-overwrite")
	equal(t, "the pull is refused", err != nil, true)
	contains(t, refusal, "is older than the last apply of book.csv", "make a new plan")
	equal(t, "the file", w.read("book.csv"), header+"acme.example,1010020028,25\n")

	w.pull("state")
	w.atGoogle("acme", `"seats": 30`)
	w.plan().succeeds()
	contains(t, w.pull("saved.plan"), "seats 25 -> 30")
}
