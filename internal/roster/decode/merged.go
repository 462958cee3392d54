package decode

import (
	"slices"
)

// fillMerged repeats a cell in each row that it is merged over, which is how a person reads it.
// What it covers in other columns is not shown, and is cleared.
func (t *Table) fillMerged() error {
	for _, area := range t.Merged {
		shown := t.CellAt(area.Top, area.Left)
		first, _ := FindRow(t.Rows, area.Top)
		for i := first; i < len(t.Rows) && t.Rows[i].Number <= area.Bottom; i++ {
			r := &t.Rows[i]
			missing := max(area.Left+1-len(r.Cells), 0)
			r.Cells = append(r.Cells, make([]Cell, missing)...)
			covered := r.Cells[area.Left:min(area.Right+1, len(r.Cells))]
			t.cellCount += missing + len(covered)
			if t.cellCount > MaxCells {
				return ErrTooWide
			}
			clear(covered)
			covered[0] = shown
		}
	}
	t.Rows = slices.DeleteFunc(t.Rows, Row.Blank)
	return nil
}

// CellAt is blank in a row that is empty.
func (t *Table) CellAt(number, column int) Cell {
	if at, found := FindRow(t.Rows, number); found {
		return t.Rows[at].At(column)
	}
	return Cell{}
}
