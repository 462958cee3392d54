package book

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
)

// line is a row of the file together with its past.
type line struct {
	Row
	// missing marks the columns that the file lacks.
	missing *[Columns]bool
	// base is the entry that the row continues, or nil for a new row. While a switch is to be made, it has the old SKU.
	base *Entry
	// ownsBase is false if there is no base, or if it belongs to the row that switch_from names.
	ownsBase bool
	// record is the file's record of that entry. A sort may have left it in another row.
	record *Record
	// former is the SKU to switch from.
	former string
	// isUnclear is true if it cannot be told which subscription the row is about.
	isUnclear bool
	// lacksRecord is true if the row should have a record, so that a cell which was pulled may pass for an edit.
	lacksRecord bool
	// impliedApplyOn outranks the cell. It is the last value of a column that has gone, or the date of the customer's transfer.
	impliedApplyOn string
	// waits marks the columns whose edits apply_on holds back.
	waits [Columns]bool
	// waiting is what the entry's Waiting becomes if the row's writes succeed.
	waiting *reconcile.Waiting
	// repaired lists the enforced cells that the apply puts back at Google.
	repaired []Column
	// carried lists the cells that nobody has edited, but that go with a new term.
	carried []Column
	// isUnconfirmed is true once an apply has sent a write for it whose result no read has shown.
	isUnconfirmed bool
}

func (l *line) cell(column Column) cell {
	c := cell{column: column, file: l.Cell(column), waits: l.waits[column], recorded: l.record.cell(column), hasRecord: l.record != nil}
	switch {
	case l.base != nil:
		c.accepted, c.edit, c.newest = l.base.Cells[column], l.base.Edits[column], l.base.Pulled.cell(column)
	case column.isDetail():
		// A new row is often a copy of another customer's, so it changes nobody's details.
		c.accepted = c.file
	}
	return c
}

// verdict takes a column that the file lacks for unchanged, so that mending its header makes no edits.
func (l *line) verdict(column Column, g *google) verdict {
	if l.missing[column] {
		return verdict{}
	}
	return compare(l.cell(column), g)
}

func (l *line) edited(column Column) bool {
	return l.Cell(column) != "" && l.verdict(column, &google{}).isEdit()
}

// hasEdit reports whether the row is new, or asks for anything that was not accepted.
func (l *line) hasEdit() bool {
	return l.hasNewSKU() || l.edited(Token) || l.edited(Transfer) ||
		slices.ContainsFunc(goals, l.edited) || slices.ContainsFunc(detailColumns, l.edited)
}

// fingerprintEdits lets a pull tell whether the row was edited after Google was read.
func (l *line) fingerprintEdits(customer string) (prints []string) {
	for column := range Columns {
		if l.edited(column) && (column == SKU || column.Definition().asks || column.isDetail()) {
			sum := sha256.Sum256(fmt.Append(nil, customer, "/", l.SKU, "/", column, "/", l.Cell(column)))
			prints = append(prints, hex.EncodeToString(sum[:4]))
		}
	}
	return prints
}

// hasNewSKU is true of a new row, and of a switch.
func (l *line) hasNewSKU() bool { return l.base == nil || l.former != "" }

// startingSKU is the row's SKU before any edit of it.
func (l *line) startingSKU() string {
	if l.ownsBase {
		return l.base.SKU
	}
	return l.SKU
}

// version is the furthest that the row's history has got, in this copy of the file or in the state.
func (l *line) version() Version {
	v := l.record.version()
	if l.base == nil {
		return v
	}
	newest := l.base.Pulled.version()
	v = Version{max(v.Applies, newest.Applies), max(v.Pulls, newest.Pulls)}
	for _, edit := range l.base.Edits {
		v = Version{max(v.Applies, edit.Apply), max(v.Pulls, edit.TypedAfterPull)}
	}
	return v
}

// wasAnnual reports whether the subscription was annual when the book last looked. A new row says nothing of that.
func (l *line) wasAnnual() bool {
	if record := cmp.Or(l.record, l.pulled()); record != nil {
		return record.IsAnnual
	}
	return l.base == nil || l.base.WasAnnual
}

func (l *line) pulled() *Record {
	if l.base == nil {
		return nil
	}
	return l.base.Pulled
}
