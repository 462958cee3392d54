package book

import (
	"cmp"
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
	applyOn, _ := subscription.ParseApplyOn(cmp.Or(l.impliedApplyOn, l.Cells[ApplyOn]))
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

// awaitsRenewal is true from the edit that asks for the next term until that term has started, or is called off.
// A cell that is merely left there starts no term.
func (l *line) awaitsRenewal() bool {
	if l.Cells[ApplyOn]+l.impliedApplyOn == "" || !l.applyOn().Renewal {
		return false
	}
	waited := l.waited()
	return l.edited(ApplyOn) || slices.ContainsFunc(nextTerm, l.edited) || waited != nil && slices.Contains(waited.Arguments, ApplyOn.Name())
}

// hasSetTermToLapse is true while Google has the renewal type that the book set in order to start another term.
func (l *line) hasSetTermToLapse() bool {
	return l.ownsBase && l.base.Waiting != nil && l.base.Waiting.ForRenewal
}

// describesNextTerm is true of a cell that says nothing of the present term, and so can neither drift nor be pulled.
// Once the change is called off, that is only the renewal type, which the apply puts back.
func (l *line) describesNextTerm(column Column) bool {
	return slices.Contains(nextTerm, column) && l.awaitsRenewal() || column == RenewalType && l.hasSetTermToLapse()
}

// findWaitingCells marks the rows whose date has not come. This does not rest on the planner, which a row with an error never reaches.
func (a *account) findWaitingCells(now time.Time, waitingRows []WaitingRow) {
	for _, l := range a.lines {
		if l.ownsBase {
			l.waiting = l.base.Waiting
		}
		if !l.missing[ApplyOn] {
			continue
		}
		// Deleting or renaming a column writes nothing.
		last := a.lastApplyOn(l, waitingRows)
		if applyOn, _ := subscription.ParseApplyOn(last); l.waiting != nil || applyOn.Date.After(now) {
			l.impliedApplyOn = last
		}
	}
	a.delayTransfer(now)
	for _, l := range a.lines {
		if l.applyOn().Date.After(now) {
			for column := range Columns {
				l.waits[column] = column != ApplyOn
			}
		}
	}
}

// delayTransfer gives all the rows of a transfer the latest date among them, since the subscriptions move together.
func (a *account) delayTransfer(now time.Time) {
	if !a.asksForTransfer() {
		return
	}
	moving := only(a.lines, func(l *line) bool { return !a.holds(l.SKU) })
	asking := only(moving, func(l *line) bool { return l.edited(Token) || l.edited(Transfer) })
	if len(asking) == 0 {
		return
	}
	last := slices.MaxFunc(asking, byDate).applyOn()
	if !last.Date.After(now) {
		return
	}
	for _, l := range a.lines {
		l.waits[Token], l.waits[Transfer] = true, true
		if slices.Contains(moving, l) && l.applyOn().Date.Before(last.Date) {
			l.impliedApplyOn = last.String()
		}
	}
}

func byDate(x, y *line) int { return x.applyOn().Date.Compare(y.applyOn().Date) }

// noteSchedule speaks up where a waiting edit is no longer as the last apply had it.
func (p *planner) noteSchedule(l *line) {
	switch waited := l.waited(); {
	case l.missing[ApplyOn] && l.impliedApplyOn != "":
		p.note(l, ApplyOn.Name(), "The file has lost its column apply_on, so this row's edits keep the last one: "+l.impliedApplyOn+
			". To send them now, put the column back, with a blank cell.")
	case waited != nil && len(waited.Arguments) == 0 && !p.hasTask(l):
		p.note(l, ApplyOn.Name(), "The change that was waiting is called off, because its cells have been put back. "+
			"If you did not mean that, this may be an older copy of the file.")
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
	lines := only(a.lines, func(l *line) bool { return !a.holds(l.SKU) })
	if len(lines) == 0 {
		lines = a.lines
	}
	return slices.MinFunc(lines, byDate)
}
