package main

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

const (
	thirty     = "customer,sku_id,seats\nacme.example,1010020028,30\n"
	thirtyFive = "customer,sku_id,seats\nacme.example,1010020028,35\n"
)

func drifted(t *testing.T) storedBook {
	t.Helper()
	return csvBook(t, thirty, acme(flexible(standard, 35)))
}

func TestBadInputChangesNothing(t *testing.T) {
	b := drifted(t)
	with := func(change func(*storedBook)) storedBook {
		other := b
		change(&other)
		return other
	}
	for name, c := range map[string]struct{ stdin, message string }{
		"nothing":             {"", "not what terraform show -json prints"},
		"a saved plan itself": {"PK\x03\x04", "not what terraform show -json prints"},
		"plan -json":          {`{"@level": "info", "type": "version"}` + "\n", "not what terraform show -json prints"},
		"the state's file":    {`{"version": 4, "resources": []}`, "not what terraform show -json prints"},
		"cut short":           {stateOf(b)[:80], "not what terraform show -json prints"},
		"no state":            {`{"format_version": "1.0"}`, "apply it once"},
		"no book":             {strings.Replace(stateOf(b), bookType, "googlesubs_reseller_subscription", 1), "apply it once"},
		"a damaged snapshot":  {stateOf(with(func(b *storedBook) { b.Snapshot = b.Snapshot[:40] })), "restore the state"},
		"another folder":      {stateOf(with(func(b *storedBook) { b.Path = "elsewhere.csv" })), "the folder in which Terraform runs"},
		"a new path":          {planOf(b, with(func(b *storedBook) { b.Path = "new.csv" }).json()), "apply that first"},
		"a new enforce":       {planOf(b, with(func(b *storedBook) { b.Enforce = []string{"seats"} }).json()), "apply that first"},
		"a new whole_book":    {planOf(b, with(func(b *storedBook) { b.WholeBook = new(false) }).json()), "apply that first"},
	} {
		t.Run(name, func(t *testing.T) { contains(t, exits(t, 1, c.stdin), c.message) })
	}
	contains(t, exits(t, 1, "", "missing.json"), "missing.json")
	contains(t, exits(t, 2, stateOf(b), "-force"), "Usage:")
	contains(t, exits(t, 2, stateOf(b), "a.json", "b.json"), "Usage:")
	contains(t, exits(t, 0, stateOf(b), "-h"), "-overwrite")
	contains(t, exits(t, 0, stateOf(b), "-dry-run"), "seats 30 -> 35", "dry run")
	isUntouched(t, "book.csv")
}

// isUntouched checks the book, and that the folder holds the named files alone.
func isUntouched(t *testing.T, files ...string) {
	t.Helper()
	holds(t, "book.csv", thirty)
	var names []string
	for _, entry := range must(os.ReadDir(".")) {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, files) {
		t.Errorf("the folder holds %q", names)
	}
}

func TestEachFormOfInput(t *testing.T) {
	for name, shown := range map[string]func(storedBook) string{
		"a state":   func(b storedBook) string { return stateOf(b) },
		"a plan":    func(b storedBook) string { return planOf(b, b.json()) },
		"a destroy": func(b storedBook) string { return planOf(b, "null") },
		"a module in a module": func(b storedBook) string {
			return `{"format_version": "1.0", "values": {"root_module": {"child_modules": [{"child_modules": [
				{"resources": [` + b.resource() + `]}]}]}}}`
		},
		"from PowerShell": func(b storedBook) string {
			return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(stateOf(b) + "\r\n"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := drifted(t)
			write(t, "shown.json", shown(b))
			contains(t, exits(t, 0, "", "shown.json"), "row 2, acme.example's Business Standard: seats 30 -> 35", "book.csv.bak")
			holds(t, "book.csv", thirtyFive)
			holds(t, "book.csv.bak", thirty)
			leavesNoEdit(t, b)
		})
	}
}

func TestOneBooksFailureDoesNotStopAnother(t *testing.T) {
	first := drifted(t)
	write(t, "second.csv", thirty)
	second := applied(sheet.Source{Path: "second.csv"}, acme(flexible(standard, 35)))
	write(t, "book.csv", "")
	contains(t, exits(t, 1, stateOf(first, second)), "book.csv: it is empty", "second.csv\nChanged (1)")
	holds(t, "second.csv", thirtyFive)
}

func TestAnEditIsKeptUnlessOverwritten(t *testing.T) {
	b := drifted(t)
	write(t, "book.csv", strings.Replace(thirty, "30", "40", 1))
	contains(t, exits(t, 0, stateOf(b)), "seats is 40, and is not applied yet")
	holds(t, "book.csv", strings.Replace(thirty, "30", "40", 1))
	exits(t, 0, stateOf(b), "-overwrite")
	holds(t, "book.csv", thirtyFive)
	leavesNoEdit(t, b)
}

func TestAnEditThatGoogleHasAlreadyIsRecorded(t *testing.T) {
	b := drifted(t)
	write(t, "book.csv", thirtyFive)
	// Google was read before the edit.
	contains(t, exits(t, 0, stateOf(b), "-dry-run"), "seats is 35, and is not applied yet")

	state := must(book.Unpack(b.Snapshot))
	state.Read.Digest = must(sheet.Read(b.source())).Digest()
	b.Snapshot = must(state.Pack())
	contains(t, exits(t, 0, stateOf(b)), "Edits that Google has already (1)", "seats is 35")
	holds(t, "book.csv", thirtyFive)
	leavesNoEdit(t, b)
}

func TestAnOrderIsKeptUnlessOverwritten(t *testing.T) {
	const before = "customer,sku_id,seats,plan,create_if_missing\nacme.example,1010020028,30,,\n"
	b := csvBook(t, before, acme(flexible(standard, 30)))
	write(t, "book.csv", before+"acme.example,Google-Vault,9,FLEXIBLE,yes\n")
	contains(t, exits(t, 0, stateOf(b)), "acme.example's Google Vault: create_if_missing is yes, and is not applied yet")
	contains(t, exits(t, 0, stateOf(b), "-overwrite"), "create_if_missing yes -> blank", "acme.example's Google Vault: it is gone")
	holds(t, "book.csv", before+"acme.example,Google-Vault,9,FLEXIBLE,,\n")
}

func TestAFileThatIsOpenInExcel(t *testing.T) {
	b := drifted(t)
	write(t, "~$book.csv", "")
	contains(t, exits(t, 1, stateOf(b)), "it is open in Excel; close it")
	isUntouched(t, "book.csv", "~$book.csv")
}

func TestAReadOnlyFolder(t *testing.T) {
	if runtime.GOOS == "windows" || os.Geteuid() == 0 {
		t.Skip("a folder's mode does not bind this user")
	}
	b := drifted(t)
	if err := os.Chmod(".", 0o500); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Chmod(".", 0o700) })
	contains(t, exits(t, 1, stateOf(b)), "check that you may write there")
	isUntouched(t, "book.csv")
}

func TestDamagedNotesStopAPull(t *testing.T) {
	b := drifted(t)
	for notes, message := range map[string]string{
		"": "restore it", "{}": "restore it", `{"version": 1, "pulls": [`: "restore it",
		"<<<<<<< HEAD\n": "restore it", `{"version": 2}`: "install the newer release",
	} {
		write(t, "book.csv.pulled", notes)
		contains(t, exits(t, 1, stateOf(b)), "book.csv.pulled", message)
		isUntouched(t, "book.csv", "book.csv.pulled")
	}
}

func TestAReadFromBeforeTheLastPullIsRefused(t *testing.T) {
	newer := drifted(t)
	older := applied(newer.source(), acme(flexible(standard, 32)))
	exits(t, 0, stateOf(newer))
	for _, arguments := range [][]string{nil, {"-overwrite"}} {
		contains(t, exits(t, 1, stateOf(older), arguments...), "has been pulled since", "make a new plan")
	}
	holds(t, "book.csv", thirtyFive)
}

func TestAPlanFromBeforeTheLastSaveReplacesNoCell(t *testing.T) {
	b := drifted(t)
	planned := time.Now().Add(-time.Hour).Truncate(time.Second)
	plan := strings.Replace(planOf(b, b.json()), "{", `{"timestamp": "`+planned.Format(time.RFC3339)+`", `, 1)
	contains(t, exits(t, 1, plan), "saved after the plan was made", "make a new plan")
	isUntouched(t, "book.csv")
	contains(t, exits(t, 0, plan, "-dry-run", "-overwrite"), "seats 30 -> 35")
	for _, saved := range []time.Time{planned.Add(time.Second / 2), time.Now().Add(time.Hour)} {
		if err := os.Chtimes("book.csv", saved, saved); err != nil {
			t.Fatal(err)
		}
		contains(t, exits(t, 0, plan, "-dry-run"), "seats 30 -> 35")
	}
}

func TestNotesThatGitOrAnEditorHasSavedAreReadAndLeftInPlace(t *testing.T) {
	const notes = "\ufeff{\"version\": 1,\r\n\"pulls\": []}\r\n"
	b := drifted(t)
	write(t, "book.csv.pulled", notes)
	exits(t, 0, stateOf(b))
	holds(t, "book.csv.pulled", notes)
	leavesNoEdit(t, b)
}

func TestTheReportNamesStoppedServicesAndLicensedSeats(t *testing.T) {
	stopped := flexible(standard, 30)
	stopped.Status, stopped.SuspensionReasons = reseller.Suspended, []string{"TRIAL_ENDED"}
	b := csvBook(t, "customer,sku_id,status,licensed_seats\nacme.example,1010020028,ACTIVE,5\n", acme(stopped))
	contains(t, exits(t, 0, stateOf(b)), "Service has stopped (1)", "TRIAL_ENDED", "Licensed seats (1)", "5 -> 7")
}

func TestAPlanThatOnlyRefreshesSaysWhatItCannotShow(t *testing.T) {
	contains(t, exits(t, 0, refreshOnly(drifted(t), `"path": {"references": ["path.module"]}`)), "used the last applied path")
}
