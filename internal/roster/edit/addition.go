package edit

import (
	"maps"
	"slices"
	"strconv"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// addRows gets rows below the book ready for their values, as a person who typed there would find them.
func (s *sheet) addRows(rows []int) {
	running := s.findRunningFormulas(rows)
	columns := slices.Collect(maps.Keys(running))
	for column := s.extent.Left; column <= s.extent.Right; column++ {
		if s.isOwn(column) {
			columns = append(columns, column)
		}
	}
	slices.Sort(columns)
	usual := s.usualLook(columns)

	last := rows[len(rows)-1]
	g := growth{sheet: s, lastRow: last, newTotalsRow: s.extent.totalsRow}
	if s.extent.Bottom < s.extent.totalsRow && s.extent.totalsRow <= last {
		g.newTotalsRow = last + 1
	}
	// The references go first, while every formula still stands where it was written.
	for column, formula := range running {
		formula.text = g.followInCell(formula.text, formula.row)
		running[column] = formula
	}
	g.extendAll()
	if g.newTotalsRow != s.extent.totalsRow {
		s.moveRow(s.extent.totalsRow, g.newTotalsRow)
	}
	s.coverInDimension(place{max(last, g.newTotalsRow), s.extent.Right})

	for _, row := range rows {
		s.giveLook(row, usual)
		for column, formula := range running {
			s.carry(formula, place{row, column})
		}
	}
}

// moveRow moves the book's part of a row to one that is empty.
func (s *sheet) moveRow(from, to int) {
	source := s.makeRow(from).parent
	lookOf(source).giveTo(s.makeRow(to).parent)
	rowLook{}.giveTo(source)
	for column := s.extent.Left; column <= s.extent.Right; column++ {
		old := s.cell(from, column)
		if old == nil || s.extent.inOtherTable(from, column) {
			continue
		}
		s.formulas.unshare(place{from, column})
		moved := s.makeCell(to, column)
		for _, name := range []string{"s", "t", "cm", "vm"} {
			moved.set(name, old.get(name))
		}
		moved.children, moved.startTag = old.children, ""
		if formula := moved.first("f"); isBlockFormula(formula) {
			formula.set("ref", xlsx.Shift(formula.get("ref"), to-from, 0))
		}
		s.empty(place{from, column}).set("s", s.column(column).get("style"))
	}
	delete(s.blocks, from)
}

// coverInDimension keeps the sheet's note of its size true. Some readers stop where that ends.
func (s *sheet) coverInDimension(at place) {
	dimension := s.root.first("dimension")
	if area, ok := xlsx.ParseArea(dimension.get("ref")); ok && !area.Contains(at.row, at.column) {
		area.Bottom, area.Right = max(area.Bottom, at.row), max(area.Right, at.column)
		dimension.set("ref", area.String())
	}
}

// filterName is the hidden name from which LibreOffice takes a filter's range.
const filterName = "_xlnm._FilterDatabase"

func (s *sheet) copyFilterToName() {
	filtered, ok := xlsx.ParseArea(s.root.first("autoFilter").get("ref"))
	for _, name := range s.main.root.all("definedNames", "definedName") {
		if ok && name.get("name") == filterName && name.get("localSheetId") == strconv.Itoa(s.position) {
			name.setValue(xlsx.Rewrite(name.value(), func(r xlsx.Reference) xlsx.Reference {
				r.Area = filtered
				return r
			}))
		}
	}
}
