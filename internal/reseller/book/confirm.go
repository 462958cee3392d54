package book

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-googlesubs/internal/reseller"
)

// listFrom is the number of customers from which one list of the whole book is cheaper than a request for each.
const listFrom = 100

// confirmMatches reads Google again for the edits that needed no write in the plan. Google may have
// changed since, and an edit that was then accepted would never be written.
func (a *applier) confirmMatches(ctx context.Context, c Comparison) {
	var names []string
	unread := only(c.planners, func(p *planner) bool { return !p.waits && len(p.writes) == 0 && p.hasMatchingEdit(goals, SKU) })
	for _, p := range unread {
		names = append(names, p.atGoogle.Domain)
	}
	r := &refresh{client: a.client, state: State{Read: Read{Customers: map[string]reseller.Account{}}}}
	if len(unread) >= listFrom && !c.partial && r.list(ctx, names) != nil {
		clear(r.state.Read.Customers) // Each customer's own request then says what is wrong.
	}
	a.confirmed = make(map[string]*reseller.Account, len(unread))
	for _, p := range unread {
		a.confirmed[p.key] = new(r.state.Read.Customers[p.key])
	}
	// A customer's failure is in the outcome, and stops no other.
	_ = sideBySide(ctx, c.planners, func(ctx context.Context, p *planner) error {
		if err := a.confirm(ctx, p, r); err != nil {
			p.waits = true
			a.fail(p, p.lines[0], err)
		}
		return nil
	})
}

func (a *applier) confirm(ctx context.Context, p *planner, r *refresh) (err error) {
	if atGoogle := a.confirmed[p.key]; atGoogle != nil {
		isUnlisted := func(l *line) bool { return p.holds(l.SKU) && len(atGoogle.Of(l.SKU)) == 0 }
		if atGoogle.Domain == "" || slices.ContainsFunc(p.lines, isUnlisted) {
			*atGoogle, err = a.client.ReadAccount(ctx, p.key)
		}
	}
	// A write to the customer reads their details anyway, and must start from those that the plan saw.
	if err == nil && !p.waits && p.customerPlan == nil && p.hasMatchingEdit(detailColumns) {
		err = r.readDetails(ctx, p.account)
	}
	return err
}

func (p *planner) hasMatchingEdit(columns []Column, more ...Column) bool {
	columns = slices.Concat(columns, more)
	return slices.ContainsFunc(p.lines, func(l *line) bool {
		g := p.google(p.account.atGoogle, l.SKU)
		return slices.ContainsFunc(columns, func(c Column) bool { return l.verdict(c, g).finding == editedToMatch })
	})
}

// accept stores the apply's last read of a customer, and gives their entries. It names each edit that Google no longer matches.
func (a *applier) accept(p *planner, unfinished []*line, atGoogle *reseller.Account) []Entry {
	var notes []Problem
	for _, l := range only(p.lines, func(l *line) bool { return !p.hasTask(l) && !slices.Contains(unfinished, l) }) {
		then, now := p.google(p.account.atGoogle, l.SKU), p.google(*atGoogle, l.SKU)
		for _, column := range Followed {
			if l.verdict(column, then).finding == editedToMatch && now.differs(column, l.Cells[column]) {
				notes = append(notes, p.problem(l, column.Name(), fmt.Sprintf("The edit waits: Google had this value when the plan was made, "+
					"and has %s now. The next plan writes it.", now.value(column))))
			}
		}
	}
	entries := p.entries(unfinished, *atGoogle)
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcome.Notes = append(a.outcome.Notes, notes...)
	if atGoogle.Relation == reseller.Managed {
		a.outcome.State.Read.store(*atGoogle)
	}
	return entries
}
