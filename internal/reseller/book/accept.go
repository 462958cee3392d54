package book

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/reseller"
)

// entries is what an apply accepts of a customer, given its last read of them. An edit that the read does not bear out stays an edit.
func (a *account) entries(unfinished []*line, atGoogle reseller.Account) []Entry {
	var entries []Entry
	for _, l := range a.lines {
		g := a.google(atGoogle, l.SKU)
		hasEnded := a.holds(l.SKU) && len(atGoogle.Of(l.SKU)) == 0
		isDone := !slices.Contains(unfinished, l) && !hasEnded
		if isDone && !l.waits[SKU] || g.isHeld || l.ownsBase {
			entry := a.accept(l, g, isDone)
			entry.CustomerID = cmp.Or(a.id, atGoogle.CustomerID)
			entries = append(entries, entry)
		}
	}
	for _, entry := range a.vanished {
		entry.Deleted = true
		if !slices.ContainsFunc(entries, func(e Entry) bool { return e.SKU == entry.SKU }) {
			entries = append(entries, entry)
		}
	}
	return entries
}

func (a *account) accept(l *line, g *google, isDone bool) Entry {
	entry := a.entryBefore(l)
	if isDone {
		entry.Waiting = l.waiting
	}
	edit := Edit{Apply: l.version().Applies + 1, TypedAfterPull: l.record.version().Pulls}
	for column := range Columns {
		cell, v := l.Cell(column), l.verdict(column, g)
		switch {
		case slices.Contains(l.carried, column) && g.isHeld && !isDone && !g.shows(column, cell):
			// The term may have started without it. From now on it is an edit, so that the next apply still writes it.
			entry.setCell(column, v.ancestor, v.ancestor, edit.unconfirmed(cell))
		case slices.Contains(l.repaired, column) && (g.shows(column, cell) || l.isUnconfirmed):
			// A repair counts like an edit, so that a pull from an earlier read cannot make the value that it undid the enforced one.
			repair := Edit{Apply: edit.Apply}
			if c := l.cell(column); !c.isCurrent(c.record()) {
				repair.TypedAfterPull = c.edit.TypedAfterPull
			}
			entry.setCell(column, cell, cell, repair)
		case !v.isEdit() && v.finding != blanked:
		case isBorneOut(column, cell, v, g, isDone):
			entry.setCell(column, cell, v.ancestor, edit)
			if column == SKU {
				entry.moveTo(cell)
			}
		case l.isUnconfirmed && v.isEdit() && (column == SKU || slices.Contains(Followed, column)):
			entry.setCell(column, v.ancestor, v.ancestor, edit.unconfirmed(cell))
		}
	}
	return entry
}

func (e Edit) unconfirmed(value string) Edit {
	e.Unconfirmed = value
	return e
}

// isBorneOut reports whether an apply is through with a cell that was edited or blanked.
func isBorneOut(column Column, cell string, v verdict, g *google, isDone bool) bool {
	switch {
	case v.finding == waiting:
		return false
	case isDone:
		return v.finding == editedToMatch || v.finding == blanked || !g.knows(column)
	case v.finding == blanked:
		return g.isHeld && column.Definition().asks
	}
	return g.shows(column, cell)
}

// entryBefore is the row's entry before any of its edits is accepted.
func (a *account) entryBefore(l *line) Entry {
	if l.ownsBase {
		entry := *l.base
		entry.Deleted = false
		// A name that the record has too was not typed here, and may be older than the entry's.
		if l.record == nil || l.record.Customer != l.Customer {
			entry.Customer = l.Customer
		}
		return entry
	}
	before, _ := held(a.atGoogle, l.SKU, l.former)
	entry := Entry{Customer: l.Customer, CustomerID: a.id, SKU: l.SKU, WasAnnual: before.Plan.Annual()}
	for column := range Columns {
		entry.Cells[column] = l.Cell(column)
		if v := l.verdict(column, &google{}); v.isEdit() {
			entry.Cells[column] = v.ancestor
		}
	}
	return entry
}
