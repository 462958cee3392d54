package book

import "cmp"

// Pulled is one pull in the note that the first release of the book left beside the file, in place of a Record.
// Such a note is still read, and is never written.
type Pulled struct {
	// Number counts the pulls of one book.
	Number int         `json:"number"`
	Rows   []PulledRow `json:"rows"`
}

// PulledRow is one row that a pull changed or added. It holds only the changes, since
// the pull may have been given an older state than the one that takes them in.
type PulledRow struct {
	CustomerID string `json:"customer_id"`
	Customer   string `json:"customer"`
	SKU        string `json:"sku_id"`
	// Added is true of a row that the pull made.
	Added bool `json:"added,omitempty"`
	// FormerSKU is that of the accepted row which this one continues, if it is another.
	FormerSKU string `json:"former_sku_id,omitempty"`
	// Waits is true if the switch from FormerSKU has yet to be made, and FormerStays if that still has its own row.
	Waits       bool `json:"waits,omitempty"`
	FormerStays bool `json:"former_stays,omitempty"`
	// Cells holds the new values by the names of their columns.
	Cells map[string]string `json:"cells,omitempty"`
}

// TakeIn accepts what the pulls since the last one have put in the file.
func (s State) TakeIn(pulls []Pulled) State {
	pulls = only(pulls, func(pull Pulled) bool { return pull.Number > s.LastNote })
	if len(pulls) == 0 {
		return s
	}
	s.Read.Digest = "" // The read was made for other accepted cells.
	l := newLedger(s.Accepted)
	for _, pull := range pulls {
		s.LastNote = max(s.LastNote, pull.Number)
		for _, row := range pull.Rows {
			l.takeIn(row)
		}
	}
	s.Accepted = only(l.entries, func(e Entry) bool { return e.SKU != "" })
	return s
}

// ledger is the accepted entries, with an index. One that is removed stays behind as a zero Entry.
type ledger struct {
	entries []Entry
	index   map[string]int
}

func newLedger(accepted []Entry) *ledger {
	l := &ledger{index: make(map[string]int, len(accepted))}
	for _, entry := range accepted {
		l.add(entry)
	}
	return l
}

func (l *ledger) add(entry Entry) {
	l.index[subscriptionKey(cmp.Or(entry.CustomerID, entry.Customer), entry.SKU)] = len(l.entries)
	l.entries = append(l.entries, entry)
}

// find also goes by name, for a row that was accepted before Google knew its customer. It gives a zero Entry if there is none.
func (l *ledger) find(row PulledRow, sku string) *Entry {
	for _, customer := range []string{row.CustomerID, row.Customer} {
		if i, found := l.index[subscriptionKey(customer, sku)]; found {
			return &l.entries[i]
		}
	}
	return &Entry{}
}

func (l *ledger) takeIn(row PulledRow) {
	own, former := l.find(row, row.SKU), l.find(row, row.FormerSKU)
	continuesFormer := former.SKU != "" && (own.SKU == "" || own.Deleted)
	entry := *own
	switch {
	case row.Added:
		entry = Entry{FromFormat1: true}
	case continuesFormer && row.Waits:
		row.amend(former)
		return
	case continuesFormer:
		entry = *former
		entry.moveTo(row.SKU)
		entry.setCell(SKU, row.SKU, "", Edit{})
		if !row.FormerStays {
			*former = Entry{}
		}
	}
	*own = Entry{}
	entry.SKU, entry.Cells[SKU], entry.Deleted = row.SKU, row.SKU, false
	row.amend(&entry)
	l.add(entry)
}

func (r PulledRow) amend(entry *Entry) {
	entry.Customer, entry.CustomerID = r.Customer, r.CustomerID
	for _, column := range Followed {
		if value, pulled := r.Cells[string(column.Name())]; pulled {
			entry.setCell(column, value, "", Edit{})
		}
	}
}
