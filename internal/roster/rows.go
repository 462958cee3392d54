package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// reader turns the rows below a header into subscriptions.
type reader struct {
	Vocabulary
	header
	findings
	separator rune
	customers customers
	// lastRow is the last that is neither prepared nor a table's totals.
	lastRow int
}

// entry is a subscription with the row that it was read from.
type entry struct {
	Subscription
	row row
}

func readRows(t table, purpose purpose, vocabulary Vocabulary) (Book, error) {
	if len(t.rows) == 0 {
		return Book{}, errEmpty
	}
	at := slices.IndexFunc(t.rows[:min(len(t.rows), headerRows)], isHeader)
	if at < 0 {
		return Book{}, noHeader(t.rows[0])
	}
	above, below := t.rows[:at], t.rows[at+1:]
	r := &reader{Vocabulary: vocabulary, separator: t.separator, customers: customers{index: map[string]int{}}}
	r.header = readHeader(t.rows[at], below, purpose, &r.findings)
	if err := r.checkSize(len(below)); err != nil {
		return Book{}, err
	} else if len(r.problems) > 0 {
		return Book{}, errors.New(JoinProblems(r.problems))
	}
	if r.fromGAM {
		if err := r.undoGAM(below); err != nil {
			return Book{}, err
		}
	}
	r.secrets = findSecrets(r.row, t)
	r.checkTitle(above)

	entries := make([]entry, 0, len(below))
	unused := r.findUnused(t, below)
	r.lastRow = r.number
	for i, row := range below {
		if !r.isRepeatedBy(row) && r.fits(row, t.unfinished && i == len(below)-1) && !r.holdsNothing(row) {
			if unused.isTotals(row) || unused.isPrepared(i) {
				continue
			}
			if column, begun := unused.begunAt(i); begun {
				r.refuseBegun(row, column)
			} else if s := r.subscription(row); s.SKU != "" {
				entries = append(entries, entry{s, row})
			}
		}
		r.lastRow = row.number
	}
	r.checkTotals(entries)
	r.checkMerged(t, entries)
	separateTeams(entries)
	entries = r.dropRepeats(entries)
	r.shareTokens(entries)
	r.checkSwitches(entries)
	for _, e := range entries {
		r.takeCustomer(e.row, e.Subscription)
	}
	return r.book(t, entries), nil
}

// book leaves out what has a problem, and says whose each problem is.
func (r *reader) book(t table, entries []entry) Book {
	book := Book{Problems: r.problems, rows: t.rows, Layout: Layout{
		Sheet: t.sheet, Separator: t.separator, HeaderRow: r.number, LastRow: r.lastRow,
		FromGAM: r.fromGAM, FromConsole: r.fromConsole, header: r.header,
	}}
	slices.SortStableFunc(book.Problems, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
	badRows := map[int]bool{}
	badCustomers := map[string]bool{}
	for i := range book.Problems {
		p := &book.Problems[i]
		at, _ := findRow(t.rows, p.Row)
		p.Customer, p.CustomerID = r.whose(t.rows[at])
		badRows[p.Row] = true
		badCustomers[p.Customer] = true
	}
	book.Subscriptions = make([]Subscription, 0, len(entries))
	for _, e := range entries {
		if !badRows[e.Row] {
			book.Subscriptions = append(book.Subscriptions, e.Subscription)
		}
	}
	book.NewCustomers = slices.DeleteFunc(r.customers.all, func(c Customer) bool { return badCustomers[c.Domain] })
	book.Warnings = r.warnings.all()
	return book
}

// dropRepeats refuses a second row for a subscription. A book follows the ID, so there a second domain does not make it another.
func (r *reader) dropRepeats(entries []entry) []entry {
	rowOf := make(map[string]int, len(entries))
	return slices.DeleteFunc(entries, func(e entry) bool {
		keys := []string{e.Key()}
		if r.purpose == asBook && e.CustomerID != "" {
			keys = append(keys, Subscription{Customer: e.CustomerID, SKU: e.SKU}.Key())
		}
		for _, key := range keys {
			if first, repeated := rowOf[key]; repeated {
				r.problem(e.row, "%s is in row %d too, and there cannot be more than one row for a subscription; "+
					"delete one, or if they are two teams, give each its own customer_id", key, first)
				return true
			}
		}
		for _, key := range keys {
			rowOf[key] = e.Row
		}
		return false
	})
}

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
	s.SwitchFrom = read(r, row, switchFrom, r.parseSKU)
	s.Plan = cmp.Or(read(r, row, plan, parsePlan), read(r, row, exportedPlan, orUnlisted(plans, parsePlan)))
	s.Seats, s.RenewalType = r.seats(row, s.Plan), r.renewalType(row, s.Plan)
	s.Suspended, s.StartPaidService = read(r, row, suspended, parseFlag), read(r, row, startPaidService, parseFlag)
	s.CreateIfMissing, s.AllowCommitment = read(r, row, createIfMissing, parseFlag), read(r, row, allowCommitment, parseFlag)
	s.PurchaseOrderID, s.DealCode = read(r, row, purchaseOrderID, r.parseReference), read(r, row, dealCode, r.parseReference)
	s.DeletionPolicy = read(r, row, deletionPolicy, func(c cell) (string, error) { return parseEnum(c, deletionPolicies) })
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

// seats are those that the plan uses. An export writes 0 where there is no such number.
func (r *reader) seats(row row, planName string) int64 {
	parse := func(c cell) (int64, error) { return parseSeats(c, r.separator) }
	if _, ok := r.index[seats]; ok {
		return read(r, row, seats, func(c cell) (int64, error) {
			count, err := parse(c)
			if err == nil && count == 0 && !r.fromConsole {
				err = fmt.Errorf("%s is too few; to stop paying, suspend, and to leave the seats as they are, clear the cell", quote(c.text))
			}
			return count, err
		})
	}
	annual, maximum := read(r, row, annualSeats, parse), read(r, row, maximumSeats, parse)
	switch {
	case isAnnual(planName):
		return annual
	case planName == "" && annual != 0 && maximum != 0 && annual != maximum:
		r.refuse(row, annualSeats, fmt.Errorf("it is %d, the maximum is %d, and no plan says which counts; add the plan, or clear one", annual, maximum))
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
			r.warn(e.row, "%s: the switch ends %s, which row %d still lists; delete that row, or clear this cell if the switch is done", r.describe(r.index[switchFrom]), old, number)
		}
	}
}
