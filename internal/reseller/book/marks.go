package book

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// mark gives the words that a write needs if it goes over somebody else's change, or may come from an old copy of the file.
func (l *line) mark(column Column, g *google) string {
	v := l.verdict(column, g)
	name, before, atGoogle, inBook := column.Name(), v.ancestor, cmp.Or(g.value(column), "not set"), l.Cell(column)
	switch {
	case column == SKU:
		before, atGoogle, inBook = productName(before), g.held.ProductName(), productName(inBook)
	case column.isDetail():
		before, atGoogle, inBook = strconv.Quote(before), strconv.Quote(g.value(column)), strconv.Quote(inBook)
	}
	var mark string
	switch v.reversal {
	case undoesEdit:
		mark = fmt.Sprintf(" (this goes back on an edit that has been applied, as an older copy of the file would: %s became %s)", name, before)
	case undoesBlanking:
		mark = fmt.Sprintf(" (%s was blanked and has been put back, so the cell may be out of date)", name)
	case undoesPull:
		mark = fmt.Sprintf(" (this undoes a change at Google that a pull brought in: %s became %s)", name, before)
	case noReversal:
	}
	if l.lacksRecord && v.isEdit() && column != SKU && mark == "" {
		mark = fmt.Sprintf(" (the row has no pull_record, so %s may be an old pulled value and no edit)", name)
	}
	if v.finding == editedAndChanged && column != SKU {
		mark += fmt.Sprintf(" (%s changed at Google too: it was %s, Google has %s, and the book says %s)", name, before, atGoogle, inBook)
	}
	return mark
}

// markSchedule is for a row whose apply_on has gone back to what it was before an applied edit.
func (l *line) markSchedule() string {
	v, waited := l.verdict(ApplyOn, &google{}), l.waited()
	if waited == nil || v.reversal != undoesEdit && (v.finding != blanked || len(waited.Arguments) > 0) {
		return ""
	}
	return " (this goes back on an edit that has been applied, as an older copy of the file would: apply_on became " + v.ancestor + ")"
}

// markDetails is mark for the one write that changes a customer's details.
func (a *account) markDetails() (marks string) {
	for _, column := range detailColumns {
		if i := slices.IndexFunc(a.lines, func(l *line) bool { return a.asksForDetail(l, column) }); i >= 0 {
			marks += a.lines[i].mark(column, &google{details: a.details})
		}
	}
	return marks
}

// noteIgnoredEdits makes sure that a row's every edit is written, or that the plan says why it is not.
func (p *planner) noteIgnoredEdits(l *line) {
	p.noteUnwrittenDetails(l)
	isExplained := func(problem Problem) bool { return problem.Row == l.Number }
	if l.NamedSKU != "" && l.NamedSKU != l.SKU && !p.holds(l.NamedSKU) && !slices.Contains(l.formerSKUs(), l.NamedSKU) {
		p.note(l, "sku_name", "This cell only shows the name of sku_id, and changes nothing. To switch the edition, edit sku_id.")
	}
	for _, column := range Followed {
		if c := l.cell(column); c.wasPulledBesideEdit() && !l.missing[column] && p.google(p.atGoogle, l.SKU).differs(column, c.file) {
			p.note(l, column.Name(), fmt.Sprintf("It is not written: a pull put this value here without knowing that %s has been applied since. "+
				"If you want this value, pull, and then type it again.", c.accepted))
		}
	}
	if p.hasTask(l) || slices.ContainsFunc(p.notes, isExplained) || slices.ContainsFunc(p.problems, isExplained) {
		return
	}
	g := p.google(p.atGoogle, l.SKU)
	for _, column := range goals {
		if l.verdict(column, g).needsWrite() && g.differs(column, l.Cells[column]) {
			p.note(l, column.Name(), fmt.Sprintf("The edit waits: Google has %s, and no write changes that now. To drop the edit, undo it.",
				cmp.Or(g.value(column), "another value")))
		}
	}
}

func (l *line) formerSKUs() []string {
	if l.base == nil {
		return []string{l.former}
	}
	return append(l.base.skus(), l.former)
}

func (p *planner) hasTask(l *line) bool {
	return slices.ContainsFunc(p.tasks, func(t task) bool { return t.line == l })
}
