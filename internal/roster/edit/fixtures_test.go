package edit

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

const (
	header = "customer|sku_id|seats|plan"
	acme   = "acme.example|1010020028|25|FLEXIBLE"
	birch  = "birch.example|1010020027|10|FLEXIBLE"
	elm    = "elm.example|1010020027|3|FLEXIBLE"
)

// fixture is a workbook with the sheets Book and Summary. excelize makes it and reads it back, so it shares no code with the editor.
type fixture struct {
	*excelize.File
	t *testing.T
	// result is that of the edit which gave this workbook.
	result Result
}

// newFixture takes the rows of Book, with | between the cells. A cell that starts with = is a formula.
func newFixture(t *testing.T, rows ...string) fixture {
	t.Helper()
	f := fixture{File: excelize.NewFile(), t: t}
	f.check(f.SetSheetName("Sheet1", "Book"))
	_, err := f.NewSheet("Summary")
	f.check(err)
	for i, row := range rows {
		for column, text := range strings.Split(row, "|") {
			f.put("Book", xlsx.CellName(i+1, column), text)
		}
	}
	return f
}

func (f fixture) check(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f fixture) put(sheet, cell, text string) {
	f.t.Helper()
	if formula, found := strings.CutPrefix(text, "="); found {
		f.check(f.SetCellInt(sheet, cell, 1))
		f.check(f.SetCellFormula(sheet, cell, formula))
	} else if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		f.check(f.SetCellInt(sheet, cell, n))
	} else if text != "" {
		f.check(f.SetCellStr(sheet, cell, text))
	}
}

func (f fixture) paint(from, to string, style excelize.Style) {
	f.t.Helper()
	id, err := f.NewStyle(&style)
	f.check(err)
	f.check(f.SetCellStyle("Book", from, to, id))
}

func (f fixture) table(name, cells string) {
	f.t.Helper()
	f.check(f.AddTable("Book", &excelize.Table{Name: name, Range: cells}))
}

func (f fixture) define(name, refersTo string) {
	f.t.Helper()
	scope := ""
	if strings.HasPrefix(name, "_xlnm") {
		scope = "Book"
	}
	f.check(f.SetDefinedName(&excelize.DefinedName{Name: name, RefersTo: refersTo, Scope: scope}))
}

func (f fixture) content() string {
	f.t.Helper()
	out, err := f.WriteToBuffer()
	f.check(err)
	return out.String()
}

func opened(t *testing.T, content string) fixture {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return fixture{File: file, t: t}
}

// replacing changes a part's XML, for what excelize cannot make.
func (f fixture) replacing(part string, oldAndNew ...string) string {
	f.t.Helper()
	all := unzipped(f.t, f.content())
	for i := 0; i < len(oldAndNew); i += 2 {
		mentions(f.t, all[part], oldAndNew[i])
		all[part] = strings.Replace(all[part], oldAndNew[i], oldAndNew[i+1], 1)
	}
	return zipped(f.t, all)
}

// withTotals makes the last of four rows the totals of a table.
func (f fixture) withTotals() string {
	f.t.Helper()
	f.table("Book", "A1:D4")
	return f.replacing(tablePart, `<table `, `<table totalsRowCount="1" `, `<autoFilter ref="A1:D4"`, `<autoFilter ref="A1:D3"`)
}

// addRows adds so many subscriptions of 7 seats, as a pull does, and checks that those not kept read back.
func addRows(t *testing.T, content string, count int) fixture {
	t.Helper()
	before := read(t, content)
	var changes []Change
	for i := range count {
		customer := Text(fmt.Sprintf("new%d.example", before.Layout.LastRow+i))
		changes = append(changes, newRow(before.Layout.LastRow+1+i, customer, Text("1010020025"), Number(7))...)
	}
	result, err := Cells([]byte(content), before, changes)
	if err != nil {
		t.Fatal(err)
	}
	after := read(t, string(result.Data))
	if len(after.Problems) > 0 || len(after.Subscriptions) != len(before.Subscriptions)+count-len(result.Kept)/3 {
		t.Fatalf("the result has the rows %v, and the problems %v", after.Subscriptions, after.Problems)
	}
	f := opened(t, string(result.Data))
	f.result = result
	return f
}

func (f fixture) pulled(rows int) fixture {
	f.t.Helper()
	return addRows(f.t, f.content(), rows)
}

// shows gives a cell's formula, or else its value.
func (f fixture) shows(sheet, cell string) string {
	f.t.Helper()
	formula, err := f.GetCellFormula(sheet, cell)
	f.check(err)
	if formula != "" {
		return "=" + formula
	}
	value, err := f.GetCellValue(sheet, cell)
	f.check(err)
	return value
}

func (f fixture) styleOf(cell string) int {
	f.t.Helper()
	id, err := f.GetCellStyle("Book", cell)
	f.check(err)
	return id
}

func (f fixture) part(name string) string { return unzipped(f.t, string(f.result.Data))[name] }

func (f fixture) reports(want ...NotCarried) {
	f.t.Helper()
	equal(f.t, fmt.Sprint(f.result.NotCarried), fmt.Sprint(want))
}
