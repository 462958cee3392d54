package edit

import (
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// runningFormula is a formula that runs down a column, as it is written in one row.
type runningFormula struct {
	text string
	row  int
	// isArray is true if it was entered as an array formula, and dynamic is the attribute that marks Excel's newer kind.
	isArray bool
	dynamic string
}

// findRunningFormulas looks for a formula in each column that is the user's own, and notes those that cannot be carried down.
// Beyond an empty column, a formula counts only if it uses its row of the book.
func (s *sheet) findRunningFormulas(added []int) map[int]runningFormula {
	// The new rows count too, for the formulas that were prepared in them.
	rowsOf := map[int][]int{}
	for _, row := range slices.Concat(s.bookRows, added) {
		for _, column := range s.makeRow(row).places {
			if at := (place{row, column}); s.formulas.text(at) != "" && !s.formulas.isTypedFlag(at) && row != s.extent.totalsRow {
				rowsOf[column] = append(rowsOf[column], row)
			}
		}
	}
	found := s.calculatedColumns()
	for _, column := range slices.Sorted(maps.Keys(rowsOf)) {
		rows := rowsOf[column]
		last := place{rows[len(rows)-1], column}
		if s.extent.inOtherTable(last.row, column) || !s.isOwn(column) && !s.usesItsRow(last) {
			continue
		}
		formula, reason := s.usualFormula(column, rows)
		_, isCalculated := found[column]
		switch {
		case formula.text != "":
			found[column] = formula
			s.outlyingColumns = append(s.outlyingColumns, column)
		case reason != "" && !isCalculated:
			s.notCarry("the formula in "+s.book.Layout.DescribeColumn(column), reason)
		}
	}
	for _, column := range s.book.Layout.ReadColumns() {
		if _, runs := found[column]; runs {
			delete(found, column)
			s.notCarry("the formula in "+s.book.Layout.DescribeColumn(column), ColumnIsRead)
		}
	}
	return found
}

// calculatedColumns gives the formulas that the book's table fills in, which it stores as they stand in its first row.
func (s *sheet) calculatedColumns() map[int]runningFormula {
	found := map[int]runningFormula{}
	for i, column := range s.extent.table.all("tableColumns", "tableColumn") {
		if formula := column.first("calculatedColumnFormula"); formula.value() != "" {
			found[rangeOf(s.extent.table).Left+i] = runningFormula{
				text: formula.value(), row: s.extent.Top + 1, isArray: isTrue(formula.get("array")),
			}
		}
	}
	return found
}

func (s *sheet) usesItsRow(at place) bool {
	return slices.ContainsFunc(xlsx.References(s.formulas.text(at)), func(r xlsx.Reference) bool {
		return s.isOnSheet(r, s.book.Layout.Sheet) && r.Bottom == at.row && !r.Fixed.Bottom && s.touches(r.Area)
	})
}

// usualFormula takes the rows in which a column has a formula. It gives neither a formula nor a reason if they are exceptions.
func (s *sheet) usualFormula(column int, rows []int) (runningFormula, Reason) {
	patterns := make([]string, len(rows))
	for i, row := range rows {
		formula := s.cell(row, column).first("f")
		if filled := rangeOf(formula); isBlockFormula(formula) && (filled.Top != filled.Bottom || filled.Left != filled.Right) {
			return runningFormula{}, FillsABlock
		}
		patterns[i] = xlsx.Pattern(s.formulas.text(place{row, column}), row)
	}
	last := len(rows) - 1
	pattern, uses := commonest(patterns, unmarked)
	switch {
	case last > 0 && patterns[last] == patterns[last-1] && rows[last] >= s.extent.Bottom:
		// If the formula was changed part of the way down, a person would copy the newer one.
		pattern = patterns[last]
	case 2*uses > len(s.bookRows):
	case uses > 1 && uses == len(rows) && 2*uses > s.countFilled(column):
		// Most of the rows that lack it are blank, so it was only not filled down that far.
	case 2*len(rows) >= len(s.bookRows) || uses > 1:
		return runningFormula{}, NoUsualFormula
	default:
		return runningFormula{}, ""
	}
	row := rows[slices.Index(patterns, pattern)]
	cell := s.cell(row, column)
	return runningFormula{s.formulas.text(place{row, column}), row, cell.first("f").get("t") == "array", cell.get("cm")}, ""
}

func (s *sheet) countFilled(column int) (n int) {
	for _, row := range s.bookRows {
		n += count(isFilled(s.cell(row, column)))
	}
	return n
}

// carry writes a formula into a new row, unless that cell was prepared. It stores no result, so a spreadsheet works it out on opening.
func (s *sheet) carry(formula runningFormula, to place) {
	if isFilled(s.cell(to.row, to.column)) || s.blocked(to) != "" {
		return
	}
	cell := s.empty(to)
	added := cell.add("f")
	added.setValue(xlsx.Shift(formula.text, to.row-formula.row, 0))
	if formula.isArray {
		added.set("t", "array")
		added.set("ref", to.String())
		cell.set("cm", formula.dynamic)
	}
}
