package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook writes book.xlsx in a new working folder. A cell is "value", or "result=formula".
func workbook(t *testing.T, sheets map[string]string, merged ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	file := excelize.NewFile()
	for name, rows := range sheets {
		must(file.NewSheet(name))
		for row, line := range strings.Split(rows, "\n") {
			for column, text := range strings.Split(line, ",") {
				cell := must(excelize.CoordinatesToCellName(column+1, row+1))
				value, formula, _ := strings.Cut(text, "=")
				check(t, file.SetCellDefault(name, cell, value))
				if formula != "" {
					check(t, file.SetCellFormula(name, cell, formula))
				}
			}
		}
	}
	if len(merged) > 0 {
		check(t, file.MergeCell("Book", merged[0], merged[1]))
	}
	check(t, file.SaveAs("book.xlsx"))
}

func sheetHolds(t *testing.T, name string, want ...string) {
	t.Helper()
	file := must(excelize.OpenFile("book.xlsx"))
	defer func() { check(t, file.Close()) }()
	var got []string
	for _, row := range must(file.GetRows(name)) {
		got = append(got, strings.TrimRight(record.ReplaceAllString(strings.Join(row, ","), ""), ","))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the sheet %s holds %q, want %q", name, got, want)
	}
}

func TestAWorkbookKeepsItsFormulasAndOtherSheets(t *testing.T) {
	workbook(t, map[string]string{
		"Book":   "customer,sku_id,seats,sku_name\nacme.example,1010020028,30=20+10\nacme.example,Google-Vault,5",
		"Prices": "Total,35=SUM(Book!C:C)",
	})
	b := applied(sheet.Source{Path: "book.xlsx"}, acme(flexible(standard, 35), flexible(vault, 6), named(flexible("1019990001", 2), "=1+1")))
	contains(t, exits(t, 0, stateOf(b)),
		"row 2, seats should be 35, but it holds a formula", "seats 5 -> 6", "in LibreOffice, press Ctrl+Shift+F9")
	sheetHolds(t, "Book", "customer,sku_id,seats,sku_name",
		"acme.example,1010020028,30,Google Workspace Business Standard", "acme.example,Google-Vault,6,Google Vault",
		"acme.example,1019990001,2,=1+1")

	file := must(excelize.OpenFile("book.xlsx"))
	defer func() { check(t, file.Close()) }()
	formulas := []string{
		must(file.GetCellFormula("Book", "C2")), must(file.GetCellFormula("Prices", "B1")), must(file.GetCellFormula("Book", "D4")),
	}
	if !slices.Equal(formulas, []string{"20+10", "SUM(Book!C:C)", ""}) {
		t.Errorf("the formulas are %q", formulas)
	}
	leavesNoEdit(t, b)
}

func TestANewRowIsAddedWholeOrNotAtAll(t *testing.T) {
	for _, merged := range [][]string{{"A2", "B2"}, {"B2", "C2"}} {
		workbook(t, map[string]string{"Book": "customer,sku_id,notes,seats"}, merged...)
		b := applied(sheet.Source{Path: "book.xlsx"}, acme(flexible(standard, 35)), birch(flexible(standard, 9)))
		printed := exits(t, 0, stateOf(b))
		contains(t, printed, "acme.example's Google Workspace Business Standard (1010020028) is not added", "row 2: it is merged", "Added (1)")
		if strings.Contains(printed, "formula") {
			t.Errorf("there is no formula, yet:\n%s", printed)
		}
		sheetHolds(t, "Book", "customer,sku_id,notes,seats", "", "birch.example,1010020028,,9")
	}
}

func TestTwoBooksInOneWorkbookArePulledTogether(t *testing.T) {
	const header = "customer,sku_id,seats"
	const row = "\nacme.example,1010020028,30"
	workbook(t, map[string]string{"North": header + row, "South": header + row})
	north := applied(sheet.Source{Path: "book.xlsx", Sheet: "North"}, acme(flexible(standard, 35)))
	south := applied(sheet.Source{Path: "./book.xlsx", Sheet: "South"}, acme(flexible(standard, 9)))
	original := read("book.xlsx")

	missing := south
	missing.Sheet = "West"
	contains(t, exits(t, 1, stateOf(north, missing)), "none of the 2 books", `no sheet "West"`)
	equalFiles(t, "book.xlsx", original)

	// Saving the first book must not make the plan look out of date for the second.
	planned := time.Now().Add(-time.Hour)
	check(t, os.Chtimes("book.xlsx", planned, planned))
	plan := `{"format_version": "1.2", "timestamp": "` + planned.Format(time.RFC3339) + `", "prior_state": ` + stateOf(north, south) + "}"
	contains(t, exits(t, 0, plan), `sheet "North"`, `sheet "South"`, "book.xlsx.South.bak")
	sheetHolds(t, "North", header, "acme.example,1010020028,35")
	sheetHolds(t, "South", header, "acme.example,1010020028,9")
	equalFiles(t, "book.xlsx.South.bak", original)
	leavesNoEdit(t, north)
	leavesNoEdit(t, south)
}

func equalFiles(t *testing.T, name, want string) {
	t.Helper()
	if read(name) != want {
		t.Errorf("%s has other bytes than the original", name)
	}
}

// withNoFile is a book that was applied before its file existed.
func withNoFile(path, sheet string, google reseller.Account) storedBook {
	state := book.State{AwaitsFile: true, Read: book.Read{Customers: map[string]reseller.Account{google.CustomerID: google}}}
	return storedBook{Path: path, Sheet: sheet, Snapshot: must(state.Pack())}
}

func TestThePullMakesANewBooksFile(t *testing.T) {
	t.Chdir(t.TempDir())
	b := withNoFile("book.xlsx", "", acme(annual(standard, 35)))
	contains(t, exits(t, 0, stateOf(b), "-dry-run"), "dry run")
	contains(t, exits(t, 0, stateOf(b)), "Added (1)", "Made book.xlsx.")
	if rows := must(sheet.Read(b.source())).Rows; len(rows) != 1 || rows[0].Cells[book.Seats] != "35" {
		t.Errorf("the new file has the rows %+v", rows)
	}
	leavesNoEdit(t, b)
}

func TestThePullSaysWhatItCouldNotCarryDown(t *testing.T) {
	workbook(t, map[string]string{
		"Book":    "customer,sku_id,seats,cost\nacme.example,1010020028,30,360=C2*12\nacme.example,Google-Vault,5,60=C3*12",
		"Summary": "35=SUM(Book!C2:C3)",
	})
	b := applied(sheet.Source{Path: "book.xlsx"}, acme(flexible(standard, 30), flexible(vault, 5)), birch(flexible(standard, 9)))
	contains(t, exits(t, 0, stateOf(b)), "Not carried down to the new rows (1)", `the range C2:C3, as in the formula in A1 of sheet "Summary"`)
	file := must(excelize.OpenFile("book.xlsx"))
	defer func() { check(t, file.Close()) }()
	if formula := must(file.GetCellFormula("Book", "D4")); formula != "C4*12" {
		t.Errorf("the new row has the formula %q", formula)
	}
	leavesNoEdit(t, b)
}
