package book

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
)

// givesDetails is true of one of the reseller's customers who has a detail in any of their rows.
func (a *account) givesDetails() bool {
	return a.atGoogle.Relation == reseller.Managed && slices.ContainsFunc(a.lines, func(l *line) bool {
		return slices.ContainsFunc(detailColumns, func(c Column) bool { return l.Cells[c] != "" && !isUnreadable(l.Cells[c]) })
	})
}

// asksForDetail reports whether a cell goes to Google: it is an edit, or is in a new row of a customer who is not yet the reseller's.
func (a *account) asksForDetail(l *line, column Column) bool {
	if l.Cells[column] == "" {
		return false
	}
	if a.atGoogle.Relation != reseller.Managed {
		return l.base == nil
	}
	return l.verdict(column, &google{details: a.details}).needsWrite()
}

// askedDetails merges the details that the customer's rows ask for.
func (a *account) askedDetails() (fields reseller.Fields, edited []reconcile.Argument) {
	for _, column := range detailColumns {
		for _, l := range a.lines {
			if field := column.Definition().detail; fields[field] == "" && a.asksForDetail(l, column) {
				if fields == nil {
					fields = reseller.Fields{}
				}
				fields[field], edited = l.Cells[column], append(edited, field)
			}
		}
	}
	return fields, edited
}

// checkDetails refuses two rows that give one customer different details, and an edit for a customer who has left.
func (a *account) checkDetails() {
	isAway := a.atGoogle.Relation != reseller.Managed && a.atGoogle.Relation != ""
	for _, column := range detailColumns {
		var first *line
		for _, l := range a.lines {
			switch {
			case l.Cells[column] == "" || isUnreadable(l.Cells[column]):
			case isAway && l.edited(column) && !a.asksForTransfer():
				problem, _ := a.atGoogle.Relation.Explain()
				a.refuse(l, column.Name(), "The customer's details cannot be changed: "+problem+". Undo the edit.")
			case !a.asksForDetail(l, column) && !l.edited(column):
			case first == nil:
				first = l
			case !strings.EqualFold(first.Cells[column], l.Cells[column]):
				a.refuse(l, column.Name(), fmt.Sprintf("It differs from row %d, which is about the same customer. Make them agree, or clear one.",
					first.Number))
			}
		}
	}
}

// noteUnwrittenDetails speaks up for a new row whose details are not those that Google has.
func (p *planner) noteUnwrittenDetails(l *line) {
	g := &google{details: p.details}
	for _, column := range detailColumns {
		if cell := l.Cells[column]; l.base == nil && g.differs(column, cell) && !isUnreadable(cell) {
			p.note(l, column.Name(), fmt.Sprintf("It is not written, because a new row changes no details of an existing customer. "+
				"Google has %q. To change that, edit the cell after the row has been applied or pulled.", g.value(column)))
		}
	}
}

// noteDetails keeps a customer's details as a write has left them. An edit that Google took is accepted, however Google spells it.
func (a *applier) noteDetails(p *planner, observed customer.State) {
	p.details = maps.Clone(observed.Fields)
	for name, spelling := range observed.Spellings {
		p.details[name] = spelling.Sent
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcome.State.Read.storeDetails(observed.ID, observed.Fields)
}
