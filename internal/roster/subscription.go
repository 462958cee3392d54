package roster

import (
	"cmp"
	"fmt"
)

// cell is blank if the table has no such column, or a dash stands in it.
func (r *reader) cell(row row, f field) cell {
	if index, ok := r.index[f]; ok && !isDash(row.at(index).text) {
		return row.at(index)
	}
	return cell{}
}

func (r *reader) refuse(row row, f field, err error) {
	r.problem(row, "%s: %v", r.describe(r.index[f]), err)
}

// read parses a field's cell. It gives the zero value for a blank cell, and for one that it refuses.
func read[T any](r *reader, row row, f field, parse func(cell) (T, error)) (value T) {
	c := r.cell(row, f)
	if c.blank() {
		return value
	}
	err := c.check()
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
func (r *reader) subscription(row row) Subscription {
	s := Subscription{Row: row.number, Customer: r.customer(row)}
	if s.Customer != "" {
		s.Domain, s.CustomerID = r.domain(row, s.Customer), r.uniqueID(row, s.Customer)
		s.SKU = r.sku(row)
	}
	for _, d := range definitions {
		if d.read != nil {
			d.read(r, row, d.field, &s)
		}
	}
	s.TransferToken = read(r, row, transferToken, parseToken)
	if r.purpose == asRoster {
		s.Columns = r.otherCells(row)
	}
	return s
}

func (r *reader) otherCells(row row) map[string]string {
	cells := make(map[string]string, len(r.others))
	for _, column := range r.others {
		c := row.at(column.index)
		cells[column.key] = unguard(c.text)
		if c.uncalculated {
			r.warn(row, "%s is read as blank: %v", r.describe(column.index), errUncalculated)
		}
	}
	return cells
}

func (r *reader) plan(row row) string {
	return cmp.Or(read(r, row, plan, parsePlan), read(r, row, exportedPlan, orUnlisted(plans, parsePlan)))
}

// seats are those that the plan uses. An export writes 0 where there is no such number.
func (r *reader) seats(row row, planName string) int64 {
	parse := func(c cell) (int64, error) { return parseSeats(c, r.separator) }
	if _, ok := r.index[seats]; ok {
		return read(r, row, seats, func(c cell) (int64, error) {
			count, err := parse(c)
			if err == nil && count == 0 && !r.fromConsole {
				err = fmt.Errorf("%s is too few. To stop paying, suspend the subscription. To leave the seats as they are, clear the cell",
					quote(c.text))
			}
			return count, err
		})
	}
	annual, maximum := read(r, row, annualSeats, parse), read(r, row, maximumSeats, parse)
	switch {
	case isAnnual(planName):
		return annual
	case planName == "" && annual != 0 && maximum != 0 && annual != maximum:
		r.refuse(row, annualSeats,
			fmt.Errorf("it is %d, the maximum is %d, and no plan says which counts; add the plan, or clear one", annual, maximum))
	case planName == "":
		return max(annual, maximum)
	}
	return maximum
}

func (r *reader) renewalType(row row, planName string) string {
	parse := func(c cell) (string, error) { return parseEnum(c, r.RenewalTypes) }
	if _, ok := r.index[renewalType]; ok {
		return read(r, row, renewalType, parse)
	} else if planName == "" || isAnnual(planName) {
		return read(r, row, exportedRenewalType, orUnlisted(r.RenewalTypes, parse))
	}
	return ""
}

func isAnnual(planName string) bool {
	return planName == annualMonthlyPay || planName == annualYearlyPay
}

// orUnlisted leaves a goal unmanaged if an export holds a value that cannot be sent back.
func orUnlisted(allowed []string, parse func(cell) (string, error)) func(cell) (string, error) {
	return func(c cell) (string, error) {
		value, err := parse(c)
		if err != nil && isUnlisted(c.text, allowed) {
			return "", nil
		}
		return value, err
	}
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
				r.describe(r.index[switchFrom]), old, number)
		}
	}
}
