package edit

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestANewRowGoesIntoTheFirstPreparedRow(t *testing.T) {
	f := newFixture(t, header+"|cost", acme+"|=C2*12", birch+"|=C3*12", "||||=C4*14", "||||=C5*14")
	after := f.pulled(3)
	equal(t, after.shows("Book", "A4")+after.shows("Book", "E4")+after.shows("Book", "E5"), "new3.example=C4*14=C5*14")
	equal(t, after.shows("Book", "E6"), "=C6*14")
}

func TestWhatWasPreparedDoesNotBecomeAnEdit(t *testing.T) {
	const prepared = "||1|ANNUAL_YEARLY_PAY|yes|mine"
	rows := []string{header + "|allow_commitment|note", acme + "||", prepared, prepared, prepared}
	for _, content := range []string{newFixture(t, rows...).content(), strings.Join(rows, "\n") + "\n"} {
		// The second new row leaves a single prepared row, and the third uses that.
		for row := 3; row <= 5; row++ {
			content = apply(t, content, newRow(row, Text(strings.Repeat("n", row)+".example"), Text("1010020025")))
			book := read(t, content)
			equal(t, len(book.Problems), 0)
			equal(t, book.Layout.LastRow, row)
			equal(t, book.Text(row, 2)+book.Text(row, 3)+book.Text(row, 4)+book.Text(row, 5), "mine")
		}
	}
}

func TestAValueReplacesOneCellOfAPreparedSharedFormula(t *testing.T) {
	f := newFixture(t, header, acme, "||1", "||1", "||1")
	f.check(f.SetCellFormula("Book", "C3", "Summary!A3", excelize.FormulaOpts{Type: new("shared"), Ref: new("C3:C5")}))
	after := f.pulled(1)
	equal(t, after.shows("Book", "C3")+after.shows("Book", "C5"), "7=Summary!A5")

	equal(t, addRows(t, string(after.result.Data), 1).shows("Book", "C4"), "7")
}
