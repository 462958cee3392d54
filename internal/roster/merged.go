package roster

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// fillMerged repeats a cell in each row that it is merged over, which is how a person reads it.
// What it covers in other columns is not shown, and is cleared.
func (t *table) fillMerged() error {
	for _, area := range t.merged {
		shown := t.cellAt(area.Top, area.Left)
		first, _ := findRow(t.rows, area.Top)
		for i := first; i < len(t.rows) && t.rows[i].number <= area.Bottom; i++ {
			r := &t.rows[i]
			missing := max(area.Left+1-len(r.cells), 0)
			r.cells = append(r.cells, make([]cell, missing)...)
			covered := r.cells[area.Left:min(area.Right+1, len(r.cells))]
			t.cellCount += missing + len(covered)
			if t.cellCount > maxCells {
				return errTooWide
			}
			clear(covered)
			covered[0] = shown
		}
	}
	t.rows = slices.DeleteFunc(t.rows, row.blank)
	return nil
}

func (t *table) cellAt(number, column int) cell {
	if at, found := findRow(t.rows, number); found {
		return t.rows[at].at(column)
	}
	return cell{}
}

// checkMerged refuses a cell that is merged sideways into a goal, since it may or may not be meant for that too.
func (r *reader) checkMerged(t table, entries []entry) {
	for _, area := range t.merged {
		f, found := r.goalUnder(area)
		if !found || t.cellAt(area.Top, area.Left).blank() {
			continue
		}
		first, _ := slices.BinarySearchFunc(entries, area.Top, func(e entry, number int) int { return cmp.Compare(e.Row, number) })
		for i := first; i < len(entries) && entries[i].Row <= area.Bottom && len(r.problems) < maxRows; i++ {
			r.problem(entries[i].row, "%s: it is part of the merged cell %s, which starts in another column; unmerge it", r.describe(r.index[f]), area)
		}
	}
}

func (r *reader) goalUnder(area xlsx.Area) (field, bool) {
	for _, f := range goals {
		if index, ok := r.index[f]; ok && area.Left < index && index <= area.Right {
			return f, true
		}
	}
	return "", false
}
