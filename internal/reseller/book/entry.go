package book

import (
	"maps"
	"reflect"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
)

// Entry is what the state knows of one row.
type Entry struct {
	// Customer is the name in the file. CustomerID is empty if Google knew no such customer.
	Customer   string `json:"customer"`
	CustomerID string `json:"id,omitempty"`
	// SKU is the newest that an apply or a pull has given the row, and FormerSKUs lists the earlier ones.
	SKU        string   `json:"sku"`
	FormerSKUs []string `json:"former_skus,omitempty"`
	// Cells holds what was typed, as an apply last accepted it. A pull never changes them: its values are in its record.
	Cells Cells `json:"cells"`
	// Edits has the history of each cell that has been edited since the row was adopted.
	Edits map[Column]Edit `json:"edits,omitempty"`
	// Pulled is the row's newest record, from whichever copy of the file.
	Pulled *Record `json:"pulled,omitempty"`
	// Waiting is set while apply_on holds edits back. For a renewal, it also says that the term has been set to end as flexible.
	Waiting *reconcile.Waiting `json:"waiting,omitempty"`
	// WasAnnual is true if the subscription was annual already when the book took it on.
	WasAnnual bool `json:"was_annual,omitempty"`
	// Deleted marks a row that has left the file. The entry is kept until its subscription is
	// seen to have ended, so that the stale cells of a row that comes back are no edits.
	Deleted bool `json:"deleted,omitempty"`
	// FromFormat1 is true until the row's cells have been adopted in the columns that format 1 lacked.
	FromFormat1 bool `json:"from_format_1,omitempty"`
}

// Edit is the last edit of a cell that an apply took.
type Edit struct {
	// Apply is the number of that apply, among those that have taken an edit of the row.
	Apply int `json:"apply,omitempty"`
	// TypedAfterPull is the number of the last pull that the edited row had had.
	TypedAfterPull int `json:"typed_after_pull,omitempty"`
	// Earlier lists the values that the cell has held before, oldest first.
	Earlier []string `json:"earlier,omitempty"`
	// Unconfirmed is a value that the apply may have written, though no read has shown it.
	Unconfirmed string `json:"unconfirmed,omitempty"`
}

// maxEarlier bounds the state of a cell that is edited every week. A copy of the file that is older still is written unmarked.
const maxEarlier = 20

// setCell stores what an apply has accepted of a cell, in place of its ancestor. It leaves other copies of the entry as they are.
func (e *Entry) setCell(column Column, value, ancestor string, edit Edit) {
	for _, earlier := range append(slices.Clip(e.Edits[column].Earlier), e.Cells[column], ancestor) {
		if earlier != "" && earlier != value && !slices.Contains(edit.Earlier, earlier) {
			edit.Earlier = append(edit.Earlier, earlier)
		}
	}
	edit.Earlier = edit.Earlier[max(len(edit.Earlier)-maxEarlier, 0):]

	edits := make(map[Column]Edit, len(e.Edits)+1)
	maps.Copy(edits, e.Edits)
	edits[column] = edit
	e.Cells[column], e.Edits = value, edits
}

// moveTo makes the entry that of another edition.
func (e *Entry) moveTo(sku string) {
	if sku != e.SKU {
		e.SKU, e.FormerSKUs = sku, without(sku, e.skus())
	}
}

func (e *Entry) skus() []string { return append(slices.Clip(e.FormerSKUs), e.SKU) }

// takeIn remembers a record from the file, unless the state has seen a newer one.
func (e *Entry) takeIn(record *Record) {
	known := e.Pulled.version().Pulls
	if record.Pulls < known {
		return
	}
	if record.Pulls > known {
		e.Customer = record.Customer
	}
	e.Pulled = record
	if sku := record.cell(SKU); sku.Applies >= e.Edits[SKU].Apply {
		e.moveTo(sku.Value)
	}
}

func sameEntries(a, b []Entry) bool {
	isLacking := func(e Entry) bool {
		i := slices.IndexFunc(b, func(other Entry) bool { return other.SKU == e.SKU && other.Deleted == e.Deleted })
		return i < 0 || !e.equals(&b[i])
	}
	return len(a) == len(b) && !slices.ContainsFunc(a, isLacking)
}

// equals looks only at what an apply changes.
func (e *Entry) equals(other *Entry) bool {
	return e.Customer == other.Customer && e.CustomerID == other.CustomerID && e.Cells == other.Cells &&
		reflect.DeepEqual(e.Edits, other.Edits) && sameWaiting(e.Waiting, other.Waiting)
}

func sameWaiting(a, b *reconcile.Waiting) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.ForRenewal == b.ForRenewal && a.Until.Equal(b.Until) && slices.Equal(a.Arguments, b.Arguments) &&
		a.DeclaredSeats == b.DeclaredSeats
}
