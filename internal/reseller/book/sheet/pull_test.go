package sheet_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

const twoCustomers = `{
	"now": "2030-06-01T00:00:00Z",
	"customers": [{"id": "C0acme", "domain": "acme.example"}, {"id": "C0birch", "domain": "birch.example"}],
	"subscriptions": [
		{"customer": "C0acme", "sku_id": "1010020028", "plan": "FLEXIBLE", "seats": 30, "licensed_seats": 5},
		{"customer": "C0birch", "sku_id": "1010020028", "plan": "FLEXIBLE", "seats": 30, "licensed_seats": 5}
	]}`

const twoRows = "customer,sku_id,seats\nacme.example,1010020028,30\nbirch.example,1010020028,30\n"

// desk is a real file with its adopted state, and an emulator.
type desk struct {
	*testing.T
	google *emulator.Emulator
	config gapi.Config
	source sheet.Source
	state  book.State
}

func newDesk(t *testing.T, name, content string) *desk {
	t.Helper()
	d := &desk{T: t, google: emulator.New(), source: sheet.Source{Path: filepath.Join(t.TempDir(), name)}}
	network, stop := emulatortest.Network(d.google)
	t.Cleanup(stop)
	d.config = gapi.Config{
		Credentials: gapi.Credentials{AccessToken: "test"}, EmulatorHost: emulatortest.Host, Network: network,
		RequestTimeout: time.Minute, RetryTimeout: time.Minute,
	}
	d.must(d.google.Load(strings.NewReader(twoCustomers)))
	if d.state.AwaitsFile = content == ""; content != "" {
		d.write(content)
	}
	d.state = book.Adopt(d.open().File, d.refresh()).State
	return d
}

func (d *desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) write(content string) { d.must(os.WriteFile(d.source.Path, []byte(content), 0o600)) }

func (d *desk) read() string {
	content, err := os.ReadFile(d.source.Path)
	d.must(err)
	return string(content)
}

func (d *desk) changes(name, fields string) {
	d.must(d.google.Load(strings.NewReader(`{"subscriptions": [{"customer": "C0` + name + `", "sku_id": "1010020028", ` + fields + `}]}`)))
}

func (d *desk) open() *sheet.Sheet {
	file, err := sheet.ReadOrStart(d.source, d.state)
	d.must(err)
	return file
}

func (d *desk) refresh() book.State {
	client, err := reseller.NewClient(d.Context(), d.config, "")
	d.must(err)
	state, err := book.Refresh(d.Context(), client, d.open().File, d.state, book.Settings{})
	d.must(err)
	return state
}

func (d *desk) pull() *sheet.Pull {
	d.Helper()
	pulled, err := d.open().Pull(d.refresh(), book.Settings{}, false)
	d.must(err)
	_, err = pulled.Save()
	d.must(err)
	return pulled
}

func (d *desk) plan() book.Comparison {
	return book.Compare(d.open().File, d.refresh(), book.Settings{})
}

func (d *desk) equal(what string, got []string, want ...string) {
	d.Helper()
	if !slices.Equal(got, want) {
		d.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

func (d *desk) mentions(text, part string) {
	d.Helper()
	if !strings.Contains(text, part) {
		d.Errorf("%q is not in: %s", part, text)
	}
}

// plans checks the sentences of the next plan's writes, and that it has no error.
func (d *desk) plans(want ...string) {
	d.Helper()
	var got []string
	plan := d.plan()
	for _, write := range plan.Writes {
		got = append(got, write.Sentence())
	}
	for _, problem := range plan.Problems {
		got = append(got, d.open().Describe(problem))
	}
	d.equal("the plan", got, want...)
}

func TestTwoBranchesThatPullTheSameNewsWriteTheSameLine(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.pull()
	base := d.read()
	if d.pull().Changes() || d.read() != base {
		t.Fatalf("a pull with no news has changed the file to:\n%s", d.read())
	}

	d.changes("acme", `"seats": 35`)
	d.pull()
	monday := strings.Split(d.read(), "\n")
	d.google.Advance(24 * time.Hour)
	d.changes("birch", `"seats": 40`)
	d.write(base)
	d.pull()
	tuesday := strings.Split(d.read(), "\n")
	d.equal("the lines that both have changed, or neither", tuesday[:2], monday[:2]...)
	d.equal("the line that only one has changed", monday[2:], strings.Split(base, "\n")[2:]...)
}

func TestReplacingTextAllThroughTheFileIsAnEdit(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.changes("acme", `"seats": 35`)
	d.pull()
	d.write(strings.ReplaceAll(d.read(), "35", "36"))
	d.plans("Sets the seat limit of acme.example's Business Standard to 36 seats, from 35")
	d.equal("the warnings", d.open().Warnings)
}

func TestADamagedRecordIsNamedAndWrittenAnew(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.pull()
	whole := d.read()
	d.write(regexp.MustCompile(`(?m)[a-zA-Z]{5}(\nbirch)`).ReplaceAllString(whole, "$1"))
	d.mentions(strings.Join(d.open().Warnings, ""), "row 2, column D (pull_record): The pull's record has been changed by hand")
	d.plans()
	d.pull()
	d.equal("the file", []string{d.read()}, whole)
}

func TestAReadFromBeforeTheLastPullIsRefused(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.changes("acme", `"seats": 35`)
	old := d.refresh()
	d.changes("acme", `"seats": 40`)
	last := d.refresh()
	d.pull()
	for _, overwrite := range []bool{false, true} {
		if _, err := d.open().Pull(old, book.Settings{}, overwrite); err == nil || !strings.Contains(err.Error(), "has been pulled since") {
			t.Errorf("with overwrite = %t, the old read gives %v", overwrite, err)
		}
		if again, err := d.open().Pull(last, book.Settings{}, overwrite); err != nil || again.Changes() {
			t.Errorf("with overwrite = %t, the read that was pulled gives %+v, %v", overwrite, again, err)
		}
	}
}

func TestAPlanFromBeforeAnEditIsRefused(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.pull()
	old, plannedAt := d.refresh(), time.Now()
	d.write(strings.Replace(d.read(), ",30,", ",40,", 1))
	for _, overwrite := range []bool{false, true} {
		pulled, err := d.open().Pull(old, book.Settings{}, overwrite)
		d.must(err)
		if err := pulled.CheckPlan(plannedAt); err == nil || !strings.Contains(err.Error(), "older than the last apply") {
			t.Errorf("with overwrite = %t, the plan gives %v", overwrite, err)
		}
		d.must(pulled.CheckPlan(time.Time{}))
	}
}

func TestAPullNamesStoppedServicesAndLicensedSeats(t *testing.T) {
	d := newDesk(t, "book.csv", "customer,sku_id,suspended,licensed_seats\nacme.example,1010020028,no,5\nbirch.example,1010020028,no,5\n")
	d.changes("acme", `"licensed_seats": 9, "suspension_reasons": ["RESELLER_INITIATED"]`)
	d.changes("birch", `"suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]`)
	const byGoogle = "row 3, birch.example's Business Standard: PENDING_TOS_ACCEPTANCE (the customer has not accepted Google's terms)"
	pulled := d.pull()
	d.equal("stopped", pulled.Stopped, "row 2, acme.example's Business Standard: RESELLER_INITIATED (you or a colleague suspended it)",
		byGoogle)
	d.equal("licensed", pulled.Licensed, "row 2, acme.example's Business Standard: 5 -> 9")
	d.equal("stopped, a night later", d.pull().Stopped, byGoogle)
}

func TestApplyOnIsReadOrRefused(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.write("customer,sku_id,seats,apply_on\nacme.example,1010020028,40,03/04/2031\nbirch.example,1010020028,30,\n")
	d.mentions(d.open().Describe(d.plan().Problems[0]), `row 2, column D (apply_on), "03/04/2031": "03/04/2031" is ambiguous`)

	d.write("customer,sku_id,seats,Effective date\n")
	d.mentions(strings.Join(d.open().Warnings, ""), "column D (Effective date) is not read, but looks like apply_on")
}

func TestANewWorkbookIsMadeByThePullAndTakesADateCell(t *testing.T) {
	d := newDesk(t, "book.xlsx", "")
	if pulled := d.pull(); len(pulled.Added) != 2 || d.plan().Changes {
		t.Fatalf("the pull gives %+v, and the plan %+v", pulled, d.plan())
	}
	workbook, err := excelize.OpenFile(d.source.Path)
	d.must(err)
	name := workbook.GetSheetName(0)
	rows, err := workbook.GetRows(name)
	d.must(err)
	for header, value := range map[string]any{"seats": 40, "apply_on": time.Date(2031, time.April, 3, 0, 0, 0, 0, time.UTC)} {
		cell, err := excelize.CoordinatesToCellName(slices.Index(rows[0], header)+1, 2)
		d.must(err)
		d.must(workbook.SetCellValue(name, cell, value))
	}
	d.must(workbook.Save())
	d.plans()
	if waiting := d.plan().Waiting; len(waiting) != 1 || waiting[0].Until.Format(time.DateOnly) != "2031-04-03" {
		t.Fatalf("these edits wait: %+v", waiting)
	}
}

func TestAnUnreadableDetailIsAnErrorOnceItIsEdited(t *testing.T) {
	d := newDesk(t, "book.csv", twoRows)
	d.write("customer,sku_id,postal_code,country_code\nacme.example,1010020028,2134,US\nbirch.example,1010020028,,\n")
	d.mentions(d.open().Describe(d.plan().Problems[0]), "may have lost a leading zero")
}
