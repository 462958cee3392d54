package edit

import (
	"slices"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// extent tells the book from whatever else is on its sheet, such as a list of prices beside it.
type extent struct {
	// Area reaches from the header to the book's last row. It has the columns that the book reads, and their neighbours.
	xlsx.Area
	// table is the one that holds the book, if any does, and totalsRow is 0 unless that has a row of totals.
	table     *element
	totalsRow int
	// otherTables are the ranges of the sheet's other tables.
	otherTables []xlsx.Area
}

func rangeOf(e *element) xlsx.Area {
	area, _ := xlsx.ParseArea(e.get("ref"))
	return area
}

func (s *sheet) findExtent() extent {
	layout := s.book.Layout
	// The pull's record may have had to go beyond a list that stands beside the book.
	read := slices.DeleteFunc(layout.ReadColumns(), s.isRecordColumn)
	e := extent{Area: xlsx.Area{Top: layout.HeaderRow, Bottom: layout.LastRow, Left: read[0], Right: read[len(read)-1]}}
	for _, table := range s.tables {
		if area := rangeOf(table); xlsx.HoldsColumn(area, layout.HeaderRow, layout.CustomerColumn()) {
			e.table = table
			if number(table.get("totalsRowCount")) > 0 {
				e.totalsRow = area.Bottom
			}
		} else {
			e.otherTables = append(e.otherTables, area)
		}
	}
	for _, bounds := range []*element{e.table, s.root.first("autoFilter")} {
		if area := rangeOf(bounds); bounds != nil && area.Left <= e.Right && e.Left <= area.Right {
			e.Left, e.Right = min(e.Left, area.Left), max(e.Right, area.Right)
		}
	}
	isNeighbour := func(column int) bool {
		return !e.inOtherTable(e.Top, column) && s.holdsAnything(column, e.Top, e.Bottom)
	}
	for isNeighbour(e.Left - 1) {
		e.Left--
	}
	for isNeighbour(e.Right + 1) {
		e.Right++
	}
	return e
}

func (s *sheet) isRecordColumn(column int) bool {
	record, found := s.book.Layout.Column(roster.RecordColumn)
	return found && column == record
}

func (e extent) inOtherTable(row, column int) bool {
	return slices.ContainsFunc(e.otherTables, func(table xlsx.Area) bool { return table.Contains(row, column) })
}

// isOwn is true of a column whose cells belong to the book's rows.
func (s *sheet) isOwn(column int) bool {
	e := s.extent
	return e.Left <= column && column <= e.Right && !e.inOtherTable(e.Top, column) || slices.Contains(s.outlyingColumns, column)
}

// touches reports whether a range has a column of the book's.
func (s *sheet) touches(a xlsx.Area) bool {
	for column := a.Left; column <= min(a.Right, s.extent.Right); column++ {
		if s.isOwn(column) {
			return true
		}
	}
	return slices.ContainsFunc(s.outlyingColumns, func(column int) bool { return a.Left <= column && column <= a.Right })
}

func (s *sheet) holdsAnything(column, top, bottom int) bool {
	return slices.ContainsFunc(s.rows.places, func(row int) bool {
		return top <= row && row <= bottom && isFilled(s.cell(row, column))
	})
}

// lastRowWithRoom is the last row that can be added before the book, or its row of totals, would run into something else.
func (s *sheet) lastRowWithRoom() int {
	e := s.extent
	taken := excelize.TotalRows + 1
	meet := func(other xlsx.Area) {
		if other.Top > max(e.Bottom, e.totalsRow) && other.Left <= e.Right && e.Left <= other.Right {
			taken = min(taken, other.Top)
		}
	}
	for _, table := range e.otherTables {
		meet(table)
	}
	if e.totalsRow <= e.Bottom {
		return taken - 1
	}
	for _, merged := range s.root.all("mergeCells", "mergeCell") {
		meet(rangeOf(merged))
	}
	for at, cell := range s.all {
		if at.row > e.totalsRow && isFilled(cell) {
			meet(xlsx.Area{Top: at.row, Left: at.column, Right: at.column})
		}
	}
	return taken - 2
}
