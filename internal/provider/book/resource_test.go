package book_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	address = "googlesubs_reseller_book.this"
	create  = plancheck.ResourceActionCreate
	update  = plancheck.ResourceActionUpdate
	noop    = plancheck.ResourceActionNoop
)

// holds is the customer NAME.example, with 20 flexible seats of Business Standard.
func holds(name string) string {
	return fmt.Sprintf(`{"customers": [{"id": "C0%s", "domain": "%[1]s.example"}], "subscriptions": [
		{"customer": "C0%[1]s", "sku_id": "1010020028", "plan": "FLEXIBLE", "seats": 20, "licensed_seats": 8}]}`, name)
}

func atGoogle(name, fields string) string {
	return fmt.Sprintf(`{"subscriptions": [{"customer": "C0%s", "sku_id": "1010020028", %s}]}`, name, fields)
}

type file struct {
	t    *testing.T
	path string
}

func newFile(t *testing.T, name string) file {
	t.Helper()
	return file{t, filepath.Join(t.TempDir(), name)}
}

func (f file) config(arguments ...string) string {
	return fmt.Sprintf("resource \"googlesubs_reseller_book\" \"this\" {\npath = %q\n%s\n}", f.path, strings.Join(arguments, "\n"))
}

// has returns a PreConfig that saves the lines, and then does the rest.
func (f file) has(lines string, then ...func()) func() {
	return func() {
		if err := os.WriteFile(f.path, []byte(lines+"\n"), 0o600); err != nil {
			f.t.Fatal(err)
		}
		for _, do := range then {
			do()
		}
	}
}

func TestAccBook_WritesEditsAndReportsDrift(t *testing.T) {
	g, book := acctest.New(t, holds("acme"), holds("birch")), newFile(t, "book.csv")
	const header = "customer,sku_id,seats,suspended\n"
	g.Run(
		resource.TestStep{
			PreConfig:         book.has(header + "acme.example,1010020028,20,no\nbirch.example,1010020028,20,no"),
			Config:            book.config(),
			ConfigPlanChecks:  acctest.Plans(address, create, acctest.ExpectWrites(address), g.ExpectWarning("only adopts it")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.True}),
			Check:             g.Wrote(),
		},
		resource.TestStep{
			PreConfig: book.has(header+"acme.example,1010020028,20,yes", g.Changes(atGoogle("acme", `"seats": 25`))),
			Config:    book.config(),
			ConfigPlanChecks: acctest.Plans(address, update,
				acctest.ExpectWrites(address, "Suspends acme.example's Business Standard."),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "suspensions": 1}),
				g.ExpectWarning("Planned: ", "makes 1 write", "birch.example's Business Standard"),
				g.ExpectWarning("1 changed cell, 1 subscription with no row", "seats is 25 at Google, and 20 in the book", "-out=pullplan"),
			),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
			Check:             g.Wrote("suspend"),
		},
		// A refresh alone mends in_sync, and the destroy that follows this step writes nothing.
		resource.TestStep{
			PreConfig:         g.Changes(atGoogle("acme", `"seats": 20`), atGoogle("birch", `"removed": true`)),
			Config:            book.config(),
			ConfigPlanChecks:  acctest.Plans(address, noop, g.ExpectOnlyWarnings()),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.True}),
			Check:             g.Wrote(),
		},
	)
}

func TestAccBook_HoldsEditsUntilTheirDate(t *testing.T) {
	g, book := acctest.New(t, holds("acme")), newFile(t, "book.csv")
	const header = "customer,sku_id,suspended,apply_on\n"
	g.Run(
		resource.TestStep{PreConfig: book.has(header + "acme.example,1010020028,no,"), Config: book.config()},
		resource.TestStep{
			PreConfig: book.has(header + "acme.example,1010020028,yes,2027-02-01"),
			Config:    book.config(),
			ConfigPlanChecks: acctest.Plans(address, update,
				acctest.ExpectTotals(address, acctest.Totals{}), g.ExpectWarning("2027-02-01, row 2: Suspends acme.example's Business Standard")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.True}),
			Check:             g.Wrote(),
		},
		resource.TestStep{
			PreConfig:        g.Advances(42 * acctest.Day),
			Config:           book.config(),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, "Suspends acme.example's Business Standard.")),
			Check:            g.Wrote("suspend"),
		},
	)
}

func TestAccBook_WaitsForGooglesOwnSuspensionToEnd(t *testing.T) {
	g, book := acctest.New(t, holds("acme")), newFile(t, "book.csv")
	const row = "customer,sku_id,suspended\nacme.example,1010020028,"
	g.Run(
		resource.TestStep{PreConfig: book.has(row + "no"), Config: book.config()},
		resource.TestStep{
			PreConfig: book.has(row + "yes"),
			Config:    book.config(),
			ConfigPlanChecks: acctest.Plans(address, update,
				acctest.BeforeApply(g.Changes(atGoogle("acme", `"suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]`)))),
			Check: resource.ComposeTestCheckFunc(g.Wrote(), g.Warned("row 2", "The edit waits", "PENDING_TOS_ACCEPTANCE")),
		},
		resource.TestStep{
			Config:            book.config(),
			ConfigPlanChecks:  acctest.Plans(address, noop, g.ExpectWarning("row 2", "The edit waits")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
		resource.TestStep{PreConfig: g.Changes(atGoogle("acme", `"suspension_reasons": []`)), Config: book.config(), Check: g.Wrote("suspend")},
	)
}

func TestAccBook_MendingAHeaderMakesNoEdit(t *testing.T) {
	g, book := acctest.New(t, holds("acme")), newFile(t, "book.csv")
	g.Run(
		resource.TestStep{PreConfig: book.has("customer,sku_id,seats,suspended\nacme.example,1010020028,20,no"), Config: book.config()},
		resource.TestStep{
			PreConfig:        book.has("customer,sku_id,seats,suspend\nacme.example,1010020028,22,no"),
			Config:           book.config(),
			ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("looks like suspended")),
			Check:            g.Wrote("changeSeats"),
		},
		resource.TestStep{
			PreConfig: book.has("customer,sku_id,seats,suspended\nacme.example,1010020028,22,no",
				g.Changes(atGoogle("acme", `"suspension_reasons": ["RESELLER_INITIATED"]`))),
			Config:           book.config(),
			ConfigPlanChecks: acctest.Plans(address, noop, g.ExpectWarning("suspended is yes at Google")),
		},
	)
}

func TestAccBook_MovesWithWhatItHasAccepted(t *testing.T) {
	g, book, moved := acctest.New(t, holds("acme"), holds("birch")), newFile(t, "book.csv"), newFile(t, "moved.csv")
	const rows = "customer,sku_id,seats\nacme.example,1010020028,20"
	g.Run(
		resource.TestStep{PreConfig: book.has(rows), Config: book.config("whole_book = false")},
		resource.TestStep{
			PreConfig: moved.has(rows+"\nbirch.example,1010020028,30", book.has(""), g.Changes(atGoogle("acme", `"seats": 25`))),
			Config:    moved.config(),
			ConfigPlanChecks: acctest.Plans(address, update,
				g.ExpectWarning("row 3", "wait for the next plan"), g.ExpectWarning("seats is 25 at Google, and 20 in the book")),
			Check:              g.Wrote(),
			ExpectNonEmptyPlan: true,
		},
		resource.TestStep{
			Config: moved.config(),
			ConfigPlanChecks: acctest.Plans(address, update,
				acctest.ExpectWrites(address, "Sets the seat limit of birch.example's Business Standard to 30 seats, from 20 "+
					"(the row has no pull_record, so seats may be an old pulled value and no edit).")),
			Check: g.Wrote("changeSeats"),
		},
	)
}

func TestAccBook_StartsWithNoFile(t *testing.T) {
	g, book := acctest.New(t, holds("acme")), newFile(t, "book.csv")
	remove := func() {
		if err := os.Remove(book.path); err != nil {
			t.Fatal(err)
		}
	}
	g.Run(
		resource.TestStep{
			Config:           book.config(),
			ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("does not exist yet, and the first pull will make it")),
		},
		resource.TestStep{PreConfig: book.has("customer,sku_id\nacme.example,1010020028"), Config: book.config()},
		resource.TestStep{PreConfig: remove, Config: book.config(), ExpectError: acctest.Error("Cannot read the book", "does not exist")},
		resource.TestStep{Config: "# The block is removed, as the error advises.", Check: g.Wrote()},
	)
}

func TestAccBook_SaysWhatAFailedApplySent(t *testing.T) {
	g, book := acctest.New(t, holds("acme"), holds("birch")), newFile(t, "book.csv")
	const rows = "customer,sku_id,suspended\nacme.example,1010020028,%s\nbirch.example,1010020028,%[1]s"
	refuseBirch := func() {
		fault := emulator.Fault{Kind: emulator.Refuse, Status: 400, Method: "subscriptions.suspend", Match: "C0birch", Times: -1}
		if err := g.LoadWorld(emulator.World{Faults: []emulator.Fault{fault}}); err != nil {
			t.Fatal(err)
		}
	}
	g.Run(
		resource.TestStep{PreConfig: book.has(fmt.Sprintf(rows, "no")), Config: book.config()},
		resource.TestStep{
			PreConfig: book.has(fmt.Sprintf(rows, "yes"), refuseBirch),
			Config:    book.config(),
			ExpectError: acctest.Error("row 3, birch.example",
				"The plan had 2 writes. Only these have taken effect", "row 2: Suspends acme.example"),
		},
		resource.TestStep{
			PreConfig:        func() { g.ClearFaults(); g.NewWrites() },
			Config:           book.config(),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, "Suspends birch.example's Business Standard.")),
			Check:            g.Wrote("suspend"),
		},
	)
}
