package e2e

import "testing"

func TestAPullIsRefusedUntilChangedArgumentsAreApplied(t *testing.T) {
	const rows = "customer,sku_id,seats\nacme.example,1010020028,20\n"
	w := newWorld(t, holds("acme", onFlexible))
	w.adoptBook(rows, bookBlock())
	w.atGoogle("acme", `"seats": 25`)
	isRefused := func(message string) {
		t.Helper()
		output, err := w.tryPull("saved.plan")
		equal(t, "the pull is refused", err != nil, true)
		contains(t, output, message, "apply that first")
		equal(t, "the file", w.read("book.csv"), rows)
	}

	// The documented plan shows the value of an expression.
	w.configure(bookBlock(`enforce = [lower("SEATS")]`)).plan().succeeds()
	isRefused("changes enforce")

	// A plan that only refreshes shows a literal.
	w.configure(bookBlock(`whole_book = false`)).plan("-refresh-only").succeeds()
	isRefused("whole_book")
}
