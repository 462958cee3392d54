package roster

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// checkMerged refuses a cell that is merged sideways into a goal, since it may or may not be meant for that too.
func (r *reader) checkMerged(t decode.Table, entries []entry) {
	for _, area := range t.Merged {
		f, found := r.goalUnder(area)
		if !found || t.CellAt(area.Top, area.Left).Blank() {
			continue
		}
		first, _ := slices.BinarySearchFunc(entries, area.Top, func(e entry, number int) int { return cmp.Compare(e.Row, number) })
		for i := first; i < len(entries) && entries[i].Row <= area.Bottom && len(r.problems) < decode.MaxRows; i++ {
			r.problem(entries[i].row, "%s: it is part of the merged cell %s, which starts in another column; unmerge it",
				r.Describe(r.Index[f]), area)
		}
	}
}

func (r *reader) goalUnder(area xlsx.Area) (columns.Field, bool) {
	for _, f := range catalog.Goals {
		if index, ok := r.Index[f]; ok && area.Left < index && index <= area.Right {
			return f, true
		}
	}
	return "", false
}
