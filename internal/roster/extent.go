package roster

import (
	"maps"
	"slices"
)

// ReadColumns lists the columns that mean something to the provider, from the left. The rest are the user's own.
func (l Layout) ReadColumns() []int { return slices.Sorted(maps.Values(l.header.index)) }

// CustomerColumn is the column that names the customer. If several do, it is the one that is tried first.
func (l Layout) CustomerColumn() int { return l.header.customerColumn() }

func (h *header) customerColumn() int { return h.index[h.firstOf(h.customerNames())] }

// Size gives the last row that holds anything, and the number of columns up to the last that does from the header down.
func (b Book) Size() (rows, columns int) {
	for _, r := range b.rows {
		for column, c := range r.cells {
			if !c.blank() && r.number >= b.Layout.HeaderRow {
				rows, columns = r.number, max(columns, column+1)
			}
		}
	}
	return rows, columns
}
