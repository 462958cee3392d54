package edit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// This file follows the ranges that formulas, charts and pivot tables spell out, such as C2:C9.
//
// Excel extends such a range if it covers a column of a table, and so does a pull. Outside a table nothing says that
// the range means the whole column, and a formula that is changed wrongly is worse than one that is short. So it is only reported.

// isOnSheet reports whether a reference that is written on the sheet called home points at the book's sheet.
func (s *sheet) isOnSheet(r xlsx.Reference, home string) bool {
	return strings.EqualFold(cmp.Or(r.Sheet, home), s.book.Layout.Sheet)
}

// user is something that refers to cells.
type user struct {
	// name is for a message, and home is the sheet that its references mean if they name none.
	name, home string
	// isInBookRow is true of a formula that is filled down the book, and row is where this copy stands.
	isInBookRow bool
	row         int
}

// follow gives a formula as the new rows leave it.
func (g growth) follow(formula string, u user) string {
	return xlsx.Rewrite(formula, func(r xlsx.Reference) xlsx.Reference {
		if !g.isOnSheet(r, u.home) {
			return r
		}
		// A running total ends at its own row, wherever that is.
		isRunning := u.isInBookRow && !r.Fixed.Bottom && (r.Bottom == u.row || r.Bottom == u.row-1)
		coversAllRows := r.IsRange && r.Top <= g.extent.Top+1 && r.Bottom > g.extent.Top && (r.Top < r.Bottom || r.Left == r.Right)
		table := rangeOf(g.extent.table)
		switch {
		case isRunning || !coversAllRows || !g.isOutgrown(r.Area):
			r.Area = g.moved(r.Area)
		case g.tableGrows() && r.Left <= table.Right && table.Left <= r.Right:
			r.Area = g.extended(r.Area)
		case u.name != "":
			g.noteShortRange(r.Area, u.name)
		}
		return r
	})
}

// followInCell is for a formula in a row of the book. It reports nothing, since followInFormulas comes to the same cell.
func (g growth) followInCell(formula string, row int) string {
	return g.follow(formula, user{home: g.book.Layout.Sheet, row: row, isInBookRow: row != g.extent.totalsRow})
}

// noteShortRange names only the first user of each range, since a whole column of formulas can share it.
func (g growth) noteShortRange(area xlsx.Area, usedBy string) {
	if !g.shortRanges[area] {
		g.shortRanges[area] = true
		g.notCarry(fmt.Sprintf("the range %s, as in %s", area, usedBy), StopsShort)
	}
}

func (g growth) followInFormulas() {
	for _, other := range g.openSheets() {
		home := g.sheetName(other.linkID)
		formulas := g.formulas
		if other.root.first("sheetData") == nil {
			continue
		} else if other.root != g.root {
			cells, err := newGrid(other.root)
			if err != nil {
				continue // A sheet that is damaged has no formulas to go by.
			}
			formulas = newFormulas(cells)
		}
		for at := range formulas.all {
			text := formulas.text(at)
			if text == "" {
				continue
			}
			u := user{name: fmt.Sprintf("the formula in %s of sheet %q", at, home), home: home}
			if other.root == g.root {
				u.row, u.isInBookRow = at.row, at.row > g.extent.Top && at.row != g.extent.totalsRow && g.isOwn(at.column)
			}
			formulas.setText(at, g.follow(text, u))
		}
		g.followInRules(other.root, home)
	}
	for _, column := range g.extent.table.all("tableColumns", "tableColumn") {
		if formula := column.first("calculatedColumnFormula"); formula != nil {
			formula.setValue(g.followInCell(formula.value(), g.extent.Top+1))
		}
		if formula := column.first("totalsRowFormula"); formula != nil {
			formula.setValue(g.followInCell(formula.value(), g.extent.totalsRow))
		}
	}
}

// followInRules takes the formulas of drop-down lists and conditional formats, which are written as for their first row.
func (g growth) followInRules(sheet *element, home string) {
	u := user{name: fmt.Sprintf("a list or a conditional format on sheet %q", home), home: home}
	u.row, u.isInBookRow = g.extent.Top+1, sheet == g.root
	for _, list := range slices.Concat(sheet.all("conditionalFormatting"), sheet.all("dataValidations"), sheet.all("extLst")) {
		for _, formula := range list.descendants("formula", "formula1", "formula2", "f") {
			formula.setValue(g.follow(formula.value(), u))
		}
	}
}

func (g growth) followInCharts() {
	for _, other := range slices.Concat(g.openSheets(), g.archive.openAll(g.main.name, "chartsheet")) {
		u := user{name: fmt.Sprintf("a chart on sheet %q", g.sheetName(other.linkID))}
		for _, drawing := range g.archive.openAll(other.name, "drawing") {
			for _, chart := range g.archive.openAll(drawing.name, "chart") {
				for _, series := range chart.root.descendants("f") {
					series.setValue(g.follow(series.value(), u))
				}
			}
		}
	}
}

func (g growth) followInPivotTables() {
	for _, cache := range g.archive.openAll(g.main.name, "pivotCacheDefinition") {
		// A source with an ID is in another workbook.
		if source := cache.root.first("cacheSource", "worksheetSource"); source.get("ref") != "" && source.get("id") == "" {
			source.set("ref", g.follow(source.get("ref"), user{name: "a pivot table", home: source.get("sheet")}))
		}
	}
}
