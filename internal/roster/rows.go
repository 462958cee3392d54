package roster

import (
	"cmp"
	"errors"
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
	r.header = readHeader(t.rows[at], below, purpose, vocabulary.BookColumns, &r.findings)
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
