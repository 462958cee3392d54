package book

import (
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"
)

// Adoption is what a first apply makes of a file.
type Adoption struct {
	State State
	// Differences are the cells that the next plan takes for edits.
	Differences []Difference
	// Waiting holds the rows that ask for a subscription which the customer lacks.
	Waiting []Difference
	// Problems are those of the customers who were not adopted.
	Problems []Problem
}

// Adopt accepts the cells that Google bears out, and those that a pull has recorded. The next plan shows any other as an edit.
func Adopt(file File, state State) Adoption {
	adoption := Adoption{State: state}
	adoption.State.Accepted = nil
	for _, a := range match(file, State{Read: state.Read}) {
		if len(a.problems) > 0 {
			adoption.Problems = append(adoption.Problems, a.problems...)
			continue
		}
		adoption.State.WaitingRows = append(adoption.State.WaitingRows, a.waitingRows()...)
		hasMoreToMove := slices.ContainsFunc(a.lines, a.asksForSubscription)
		for _, l := range a.lines {
			if !a.asksForSubscription(l) {
				adoption.adopt(a, l, hasMoreToMove)
				continue
			}
			adoption.Waiting = append(adoption.Waiting, Difference{l.Number, a.name + " does not hold " + catalog.Label(l.SKU)})
			if l.ownsBase {
				adoption.State.Accepted = append(adoption.State.Accepted, *l.base)
			}
		}
	}
	return adoption
}

// asksForSubscription is true of a row that buys, switches to or transfers a subscription which the customer lacks.
func (a *account) asksForSubscription(l *line) bool {
	asks := l.Cells[CreateIfMissing] == Yes || l.Cells[Transfer] == Yes || l.TransferToken != ""
	return !a.holds(l.SKU) && (l.former != "" || l.base == nil && asks)
}

func (adoption *Adoption) adopt(a *account, l *line, hasMoreToMove bool) {
	entry, g := a.entryBefore(l), a.google(a.atGoogle, l.SKU)
	entry.moveTo(l.SKU)
	for column := range Columns {
		cell, v := l.Cell(column), l.verdict(column, g)
		isRecorded := l.record.cell(column).exists()
		switch {
		case !v.isEdit() && v.finding != blanked:
		case (column == Token || column == Transfer) && hasMoreToMove, column == ApplyOn && l.applyOn().Renewal:
			// The cell still asks for something, so it stays an edit.
		case v.isEdit() && column.Definition().asks && (g.differs(column, cell) || g.holdsUp(column, cell)):
			// With Google's value as its ancestor, the cell is an edit.
			entry.Cells[column] = g.value(column)
			adoption.Differences = append(adoption.Differences, a.difference(l, column, g))
		case isRecorded:
			entry.setCell(column, cell, v.ancestor, Edit{Apply: l.version().Applies + 1, TypedAfterPull: l.record.Pulls})
		default:
			entry.Cells[column] = cell
		}
	}
	adoption.State.Accepted = append(adoption.State.Accepted, entry)
}
