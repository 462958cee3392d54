package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// zero matches what a formula shows for a row with nothing in it, such as 0, $0.00 or 0,00 €.
var zero = regexp.MustCompile(`^[^\pL\pN]*0[0.,]*[^\pL\pN]*$`)

// unusedRows tells the rows that are not meant to be subscriptions: a table's totals, and rows that were only prepared.
//
// A prepared row has no customer and no SKU. It holds only what was filled down in advance: a formula, an unticked box,
// a running number, or a default such as FLEXIBLE.
type unusedRows struct {
	*reader
	rows []decode.Row
	// table is the range formatted as a table that holds the subscriptions, if there is one.
	table       xlsx.Table
	otherTables []xlsx.Table
	// copies counts the cells of each column that have the same formula.
	copies map[formulaInColumn]int
}

type formulaInColumn struct {
	formula string
	column  int
}

func (r *reader) findUnused(t decode.Table, below []decode.Row) unusedRows {
	u := unusedRows{reader: r, rows: below, copies: map[formulaInColumn]int{}}
	for _, table := range t.Ranges {
		if xlsx.HoldsColumn(table.Area, r.Number, r.CustomerColumn()) {
			u.table = table
		} else {
			u.otherTables = append(u.otherTables, table)
		}
	}
	for _, row := range below {
		for column, c := range row.Cells {
			if c.Formula != "" {
				u.copies[formulaInColumn{c.Formula, column}]++
			}
		}
	}
	return u
}

func (u unusedRows) isTotals(r decode.Row) bool {
	return u.table.HasTotals && r.Number == u.table.Bottom
}

func (u unusedRows) isInOtherTable(r decode.Row, column int) bool {
	return slices.ContainsFunc(u.otherTables, func(table xlsx.Table) bool { return table.Contains(r.Number, column) })
}

// isUnnamed is true of a row with no customer and no SKU. A lookup of the SKU gives an error or 0 in such a row.
func (u unusedRows) isUnnamed(r decode.Row) bool {
	names := func(f columns.Field) bool {
		c := u.cell(r, f)
		isFailedLookup := slices.Contains(catalog.SKUNames, f) && (cells.IsError(c.Text) || c.Uncalculated)
		return !c.Blank() && !isFailedLookup && (c.Formula == "" || c.Text != "0") && !u.isInOtherTable(r, u.Index[f])
	}
	return !slices.ContainsFunc(u.CustomerNames(), names) && !slices.ContainsFunc(catalog.SKUNames, names)
}

// isPrepared and begunAt take the row's index among the rows.
func (u unusedRows) isPrepared(i int) bool {
	_, begun := u.begunAt(i)
	return !begun && u.isUnnamed(u.rows[i])
}

// begunAt finds the first cell that someone has typed in a row with no customer and no SKU.
func (u unusedRows) begunAt(i int) (column int, begun bool) {
	if r := u.rows[i]; u.isUnnamed(r) {
		for column, c := range r.Cells {
			// The pull's record stays behind when someone clears the cells that they can see.
			if !c.Blank() && !u.isInOtherTable(r, column) && column != u.RecordColumn && !u.wasFilledDown(i, column) {
				return column, true
			}
		}
	}
	return 0, false
}

func (u unusedRows) wasFilledDown(i, column int) bool {
	c := u.rows[i].At(column)
	isTicked, err := cells.ParseFlag(c)
	switch {
	case err == nil && !*isTicked, cells.IsDash(c.Text):
		return true
	case c.Formula != "":
		// A formula that stands alone is rather a total.
		return u.copies[formulaInColumn{c.Formula, column}] > 1 || slices.Contains(u.table.Calculated, column)
	case zero.MatchString(c.Text), cells.IsError(c.Text):
		return true // A CSV file has only the results of formulas.
	}
	return u.continues(i, i-1, column) || u.continues(i, i+1, column)
}

// continues reports whether a cell repeats the one in the row next to it, or counts on from it.
func (u unusedRows) continues(i, neighbour, column int) bool {
	step := neighbour - i
	if neighbour < 0 || neighbour >= len(u.rows) || u.rows[neighbour].Number != u.rows[i].Number+step || u.isTotals(u.rows[neighbour]) {
		return false
	}
	own, other := u.rows[i].At(column).Text, u.rows[neighbour].At(column).Text
	// Whoever begins a row is likely to type the same plan or seats as the subscription above has.
	if slices.Contains(slices.Collect(maps.Values(u.Index)), column) {
		return own == other && u.isUnnamed(u.rows[neighbour])
	}
	number, err := strconv.Atoi(own)
	return own == other || err == nil && other == strconv.Itoa(number+step)
}

// refuseBegun does not show the cell's text, which may be a token.
func (r *reader) refuseBegun(row decode.Row, column int) {
	r.problem(row, "%s: cell %s is filled in, but the row has no customer and no SKU; complete the row, or clear it",
		r.Describe(column), xlsx.CellName(row.Number, column))
}
