package roster

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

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
			r.problem(entries[i].row, "%s: it is part of the merged cell %s, which starts in another column; unmerge it",
				r.describe(r.index[f]), area)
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
