package roster

import (
	"cmp"
	"fmt"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// cell is blank if the table has no such column, or a dash stands in it.
func (r *reader) cell(row decode.Row, f columns.Field) decode.Cell {
	if index, ok := r.Index[f]; ok && !cells.IsDash(row.At(index).Text) {
		return row.At(index)
	}
	return decode.Cell{}
}

func (r *reader) refuse(row decode.Row, f columns.Field, err error) {
	r.problem(row, "%s: %v", r.Describe(r.Index[f]), err)
}

// read parses a field's cell. It gives the zero value for a blank cell, and for one that it refuses.
func read[T any](r *reader, row decode.Row, f columns.Field, parse func(decode.Cell) (T, error)) (value T) {
	c := r.cell(row, f)
	if c.Blank() {
		return value
	}
	err := cells.Check(c)
	if err == nil {
		var parsed T
		if parsed, err = parse(c); err == nil {
			return parsed
		}
	}
	r.refuse(row, f, err)
	return value
}

// subscription has no SKU if the row does not say which one it is.
func (r *reader) subscription(row decode.Row) Subscription {
	s := Subscription{Row: row.Number, Customer: r.customer(row)}
	if s.Customer != "" {
		s.Domain, s.CustomerID = r.domain(row, s.Customer), r.uniqueID(row, s.Customer)
		s.SKU = r.sku(row)
	}
	for _, d := range definitions {
		if d.read != nil {
			d.read(r, row, d.Field, &s)
		}
	}
	s.TransferToken = read(r, row, columns.TransferToken, cells.ParseToken)
	if r.purpose == asRoster {
		s.Columns = r.otherCells(row)
	}
	return s
}

func (r *reader) otherCells(row decode.Row) map[string]string {
	others := make(map[string]string, len(r.Others))
	for _, column := range r.Others {
		c := row.At(column.Index)
		others[column.Key] = cells.Unguard(c.Text)
		if c.Uncalculated {
			r.warn(row, "%s is read as blank: %v", r.Describe(column.Index), cells.ErrUncalculated)
		}
	}
	return others
}

func (r *reader) plan(row decode.Row) string {
	parseExported := cells.OrUnlisted(cells.Plans, cells.ParsePlan)
	return cmp.Or(read(r, row, columns.Plan, cells.ParsePlan), read(r, row, columns.ExportedPlan, parseExported))
}

// seats are those that the plan uses. An export writes 0 where there is no such number.
func (r *reader) seats(row decode.Row, planName string) int64 {
	parse := func(c decode.Cell) (int64, error) { return cells.ParseSeats(c, r.separator) }
	if _, ok := r.Index[columns.Seats]; ok {
		return read(r, row, columns.Seats, func(c decode.Cell) (int64, error) {
			count, err := parse(c)
			if err == nil && count == 0 && !r.FromConsole {
				err = fmt.Errorf("%s is too few. To stop paying, suspend the subscription. To leave the seats as they are, clear the cell",
					decode.Quote(c.Text))
			}
			return count, err
		})
	}
	annual, maximum := read(r, row, columns.AnnualSeats, parse), read(r, row, columns.MaximumSeats, parse)
	switch {
	case cells.IsAnnual(planName):
		return annual
	case planName == "" && annual != 0 && maximum != 0 && annual != maximum:
		r.refuse(row, columns.AnnualSeats,
			fmt.Errorf("it is %d, the maximum is %d, and no plan says which counts; add the plan, or clear one", annual, maximum))
	case planName == "":
		return max(annual, maximum)
	}
	return maximum
}

func (r *reader) renewalType(row decode.Row, planName string) string {
	parse := func(c decode.Cell) (string, error) { return cells.ParseEnum(c, r.RenewalTypes) }
	if _, ok := r.Index[columns.RenewalType]; ok {
		return read(r, row, columns.RenewalType, parse)
	} else if planName == "" || cells.IsAnnual(planName) {
		return read(r, row, columns.ExportedRenewalType, cells.OrUnlisted(r.RenewalTypes, parse))
	}
	return ""
}

// checkSwitches finds an upgrade that was added as a new row, beside the row that it replaces.
func (r *reader) checkSwitches(entries []entry) {
	rowOf := make(map[string]int, len(entries))
	for _, e := range entries {
		rowOf[e.Key()] = e.Row
	}
	for _, e := range entries {
		if e.SwitchFrom == "" || e.SwitchFrom == e.SKU {
			continue
		}
		old := Subscription{Customer: e.Customer, SKU: e.SwitchFrom}.Key()
		if number, listed := rowOf[old]; listed {
			r.warn(e.row, "%s: the switch ends %s, which row %d still lists; delete that row, or clear this cell if the switch is done",
				r.Describe(r.Index[columns.SwitchFrom]), old, number)
		}
	}
}
