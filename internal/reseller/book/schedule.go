package book

import (
	"fmt"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// WaitingEdit is a write that apply_on holds back.
type WaitingEdit struct {
	Row int
	// Until is the date, or the end of the term if ForRenewal is set.
	Until      time.Time
	ForRenewal bool
	Summary    string
}

// nextTerm lists the cells that describe the next term of a row whose apply_on is "renewal".
var nextTerm = []Column{Seats, Plan, RenewalType, SKU}

// applyOn is the zero value for a cell that cannot be read.
func (l *line) applyOn() subscription.ApplyOn {
	applyOn, _ := subscription.ParseApplyOn(l.Cells[ApplyOn])
	return applyOn
}

// waited is what the last apply held back, less the cells that have been put back since.
func (l *line) waited() *reconcile.Waiting {
	if !l.ownsBase || l.base.Waiting == nil {
		return nil
	}
	waited := *l.base.Waiting
	waited.Arguments = only(waited.Arguments, func(name reconcile.Argument) bool {
		column := Column(slices.IndexFunc(definitions[:], func(d Definition) bool { return d.Name == name }))
		return column >= 0 && (l.edited(column) || column == ApplyOn && l.applyOn().Renewal)
	})
	return &waited
}

// awaitsRenewal is true from the edit that asks for the next term until that term has started. A cell that is left there starts no other.
func (l *line) awaitsRenewal() bool {
	if l.ownsBase && l.base.Waiting != nil && l.base.Waiting.ForRenewal {
		return true
	}
	return l.Cells[ApplyOn] != "" && l.applyOn().Renewal && (l.edited(ApplyOn) || slices.ContainsFunc(nextTerm, l.edited))
}

// describesNextTerm is true of a cell that says nothing of the present term, and so can neither drift nor be pulled.
func (l *line) describesNextTerm(column Column) bool {
	return slices.Contains(nextTerm, column) && l.awaitsRenewal()
}

// findWaitingCells marks the rows whose date has not come. This does not rest on the planner, which a row with an error never reaches.
func (a *account) findWaitingCells(now time.Time) {
	for _, l := range a.lines {
		if l.ownsBase {
			l.waiting = l.base.Waiting
		}
		if l.applyOn().Date.After(now) {
			for column := range Columns {
				l.waits[column] = column != ApplyOn
			}
		}
	}
}

// holdBack takes in what the planner has said of a row's apply_on.
func (p *planner) holdBack(l *line, waiting *reconcile.Waiting) {
	if l.waiting = waiting; waiting == nil {
		return
	}
	for _, summary := range waiting.Summaries {
		p.waiting = append(p.waiting, WaitingEdit{l.Number, waiting.Until, waiting.ForRenewal, summary})
	}
	if !waiting.ForRenewal {
		return
	}
	for _, column := range append(slices.Clip(nextTerm), AllowCommitment, SwitchFrom) {
		l.waits[column] = true
	}
}

// holdBackDetails lists the edits of the customer's details that wait for a row's date.
func (p *planner) holdBackDetails(l *line) {
	g := &google{details: p.details}
	for _, column := range detailColumns {
		if cell := l.Cells[column]; l.waits[column] && l.edited(column) && g.differs(column, cell) {
			summary := fmt.Sprintf("Sets %s of %s to %q, from %q", column.Name(), p.name, cell, g.value(column))
			p.waiting = append(p.waiting, WaitingEdit{Row: l.Number, Until: l.applyOn().Date, Summary: summary})
		}
	}
}

// firstDueRow is the one with the earliest date among those that a new customer comes with. The customer waits as long as it does.
func (a *account) firstDueRow() *line {
	isNew := func(l *line) bool { return !a.holds(l.SKU) || l.edited(Token) || l.edited(Transfer) }
	lines := only(a.lines, isNew)
	if len(lines) == 0 {
		lines = a.lines
	}
	return slices.MinFunc(lines, func(x, y *line) int { return x.applyOn().Date.Compare(y.applyOn().Date) })
}
