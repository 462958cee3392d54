package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

var decoder = decode.Decoder{
	IsHeader: func(r decode.Row) bool { return catalog.IsHeader(r) }, Header: columns.HeaderNeeded,
	MayBeSecret: func(file, line string) bool { return cells.MentionsToken(file) || cells.HoldsToken(line) },
}

// reader turns the rows below a header into subscriptions.
type reader struct {
	Vocabulary
	columns.Header
	purpose purpose
	findings
	separator rune
	customers customers
	// lastRow is the last that is neither prepared nor a table's totals.
	lastRow int
}

// entry is a subscription with the row that it was read from.
type entry struct {
	Subscription
	row decode.Row
}

func readRows(t decode.Table, purpose purpose, vocabulary Vocabulary) (Book, error) {
	if len(t.Rows) == 0 {
		return Book{}, errEmpty
	}
	at := slices.IndexFunc(t.Rows[:min(len(t.Rows), decode.HeaderRows)], catalog.IsHeader)
	if at < 0 {
		return Book{}, noHeader(t.Rows[0])
	}
	above, below := t.Rows[:at], t.Rows[at+1:]
	r := &reader{Vocabulary: vocabulary, purpose: purpose, separator: t.Separator, customers: customers{index: map[string]int{}}}
	r.readHeader(t.Rows[at], below)
	if err := r.checkSize(len(below)); err != nil {
		return Book{}, err
	} else if len(r.problems) > 0 {
		return Book{}, errors.New(JoinProblems(r.problems))
	}
	if r.FromGAM {
		if err := r.UndoGAM(below); err != nil {
			return Book{}, err
		}
	}
	r.secrets = cells.FindSecrets(r.Row, t)
	r.checkTitle(above)

	entries := make([]entry, 0, len(below))
	unused := r.findUnused(t, below)
	r.lastRow = r.Number
	for i, row := range below {
		if !r.IsRepeatedBy(row) && r.fits(row, t.Unfinished && i == len(below)-1) && !r.holdsNothing(row) {
			if unused.isTotals(row) || unused.isPrepared(i) {
				continue
			}
			if column, begun := unused.begunAt(i); begun {
				r.refuseBegun(row, column)
			} else if s := r.subscription(row); s.SKU != "" {
				entries = append(entries, entry{s, row})
			}
		}
		r.lastRow = row.Number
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

func (r *reader) readHeader(row decode.Row, below []decode.Row) {
	if r.purpose == asBook {
		r.Header = catalog.BookHeader(row, r.Vocabulary.BookColumns)
	} else {
		r.Header = catalog.RosterHeader(row, below)
	}
	for _, text := range r.Problems {
		r.problem(row, "%s", text)
	}
	for _, text := range r.Warnings {
		r.warn(row, "%s", text)
	}
}

// book leaves out what has a problem, and says whose each problem is.
func (r *reader) book(t decode.Table, entries []entry) Book {
	book := Book{Problems: r.problems, rows: t.Rows, secrets: r.secrets, Layout: Layout{
		Sheet: t.Sheet, Separator: t.Separator, HeaderRow: r.Number, LastRow: r.lastRow,
		FromGAM: r.FromGAM, FromConsole: r.FromConsole, header: r.Header,
	}}
	slices.SortStableFunc(book.Problems, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
	badRows := map[int]bool{}
	badCustomers := map[string]bool{}
	for i := range book.Problems {
		p := &book.Problems[i]
		at, _ := decode.FindRow(t.Rows, p.Row)
		p.Customer, p.CustomerID = r.whose(t.Rows[at])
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

var errEmpty = errors.New("it is empty; it needs " + columns.HeaderNeeded + ", and a row for each subscription")

func noHeader(first decode.Row) error {
	texts := make([]string, min(len(first.Cells), 10))
	for i := range texts {
		texts[i] = decode.Quote(first.Cells[i].Text)
		if cells.HoldsToken(first.Cells[i].Text) {
			texts[i] = cells.Hidden
		}
	}
	return fmt.Errorf("it must have %s, but starts with %s", columns.HeaderNeeded, strings.Join(texts, ", "))
}
