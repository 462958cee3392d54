package edit

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

var newColumns = []Column{
	{Name: "customer"},
	{Name: "sku_id"},
	{Name: "seats", Kind: NumberColumn},
	{Name: "plan", Kind: ChoiceColumn, Choices: []string{"FLEXIBLE", "ANNUAL_YEARLY_PAY"}},
	{Name: "suspended", Kind: FlagColumn},
	{Name: "term_end", Kind: DateColumn},
	{Name: "postal_code"},
}

func newFile(t *testing.T, path, sheet string) string {
	t.Helper()
	data, err := NewFile(path, sheet, newColumns)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestANewWorkbookIsPleasantToWorkIn(t *testing.T) {
	values := newRow(2, Text("n.example"), Text("1010020025"), Number(7), Choice("FLEXIBLE"), Flag(false), thirdOfApril, Text("02134"))
	content := apply(t, newFile(t, "book.xlsx", ""), values)
	f := opened(t, content)
	rows, err := f.GetRows("Book")
	f.check(err)
	equal(t, fmt.Sprint(rows[1]), "[n.example 1010020025 7 FLEXIBLE no 2027-04-03 02134]")
	for _, cell := range []string{"B2", "G2", "G900"} {
		style, err := f.GetStyle(f.styleOf(cell))
		f.check(err)
		equal(t, style.NumFmt, textFormat)
	}
	all := unzipped(t, content)
	mentions(t, all[sheetPart], `state="frozen"`, `ySplit="1"`, `<autoFilter ref="A1:G2"`, `width="26"`,
		`sqref="D2:D1048576"`, `FLEXIBLE,ANNUAL_YEARLY_PAY`, `sqref="E2:E1048576"`, `yes,no`)
	mentions(t, all[mainPart], "!$A$1:$G$2")
}

func TestThePathsEndingChoosesTheFormat(t *testing.T) {
	equal(t, newFile(t, "book.csv", ""), "customer,sku_id,seats,plan,suspended,term_end,postal_code\n")
	equal(t, read(t, newFile(t, "book.TSV", "")).Layout.Separator, '\t')
	withMacros := newFile(t, "book.xlsm", "North & South")
	equal(t, read(t, withMacros).Layout.Sheet, "North & South")
	mentions(t, unzipped(t, withMacros)["[Content_Types].xml"], "macroEnabled")

	for path, phrase := range map[string]string{"book.ods": "end its path in .xlsx", "book.csv": "remove sheet", "book.xlsx": `sheet "a/b"`} {
		_, err := NewFile(path, "a/b", newColumns)
		refused(t, err, phrase)
	}
}

func TestANewFileReplacesNothing(t *testing.T) {
	path, accept := filepath.Join(t.TempDir(), "book.csv"), func([]byte) error { return nil }
	backup, err := Save(path, ".bak", nil, []byte("first"), accept)
	equal(t, fmt.Sprint(backup, err), "<nil>")
	_, err = Save(path, ".bak", nil, []byte("second"), accept)
	refused(t, err, "in the meantime")
	content, _ := os.ReadFile(path)
	equal(t, string(content), "first")
}
