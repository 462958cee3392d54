package book

import (
	"cmp"
	"slices"
	"strconv"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Submission tells the gate of every row and every write, so that it can check them against the rest of the run.
func (c Comparison) Submission(name string) gate.Submission {
	submission := gate.Submission{Book: name, Unconfirmed: c.guards.Unconfirmed}
	for _, p := range c.planners {
		submission.Proposals = append(submission.Proposals, p.proposals()...)
	}
	return submission
}

// Submission is for a book that has not read Google yet. It names each row as the file does.
func (f File) Submission(name string) gate.Submission {
	submission := gate.Submission{Book: name}
	for _, row := range f.Rows {
		submission.Proposals = append(submission.Proposals, listed(row.Customer, cmp.Or(row.CustomerID, row.Customer), row.SKU))
	}
	for _, problem := range f.Problems {
		submission.Proposals = append(submission.Proposals, unreadable(problem.Customer, cmp.Or(problem.CustomerID, problem.Customer)))
	}
	return submission
}

// UnknownSubmission is for a book whose file is not known until apply, and so may list anyone.
func UnknownSubmission() gate.Submission {
	anyone := gate.Proposal{Name: "any customer", MaybeKeys: []string{reseller.CustomerKey(reseller.AnyCustomer)}}
	return gate.Submission{Book: "a book", Proposals: []gate.Proposal{anyone}}
}

func listed(name, key, sku string) gate.Proposal {
	subject := reconcile.Subject{Key: reseller.SubscriptionKey(key, sku), Needs: []string{reseller.CustomerKey(key)}}
	return gate.Proposal{Name: name + "/" + sku, Subject: subject}
}

func unreadable(name, key string) gate.Proposal {
	anySKU := reseller.SubscriptionKey(key, reseller.AnySKU)
	return gate.Proposal{Name: name, Keys: []string{reseller.CustomerKey(key)}, MaybeKeys: []string{anySKU}}
}

func (p *planner) proposals() (proposals []gate.Proposal) {
	if p.waits {
		// Nothing of the customer is forgotten while they wait, so every accepted row still counts.
		for _, entry := range p.accepted {
			if !entry.Deleted {
				proposals = append(proposals, listed(p.name, p.key, entry.SKU))
			}
		}
	}
	if len(p.problems) > 0 {
		proposals = append(proposals, unreadable(p.name, p.key))
	}
	if p.customerPlan != nil && !p.waits {
		subject := reconcile.Subject{Key: reseller.CustomerKey(p.key)}
		proposal := gate.Proposal{Name: p.name, Subject: subject, Writes: p.customerPlan.Writes}
		details, fields := p.askedDetails()
		for _, field := range fields {
			ask(&proposal, field, details[field])
		}
		proposals = append(proposals, proposal)
	}
	for _, l := range p.lines {
		proposal := listed(p.name, p.key, l.SKU)
		if i := slices.IndexFunc(p.tasks, func(t task) bool { return t.line == l }); i >= 0 && !p.waits {
			proposal.Subject, proposal.Writes = p.tasks[i].subject, reconcile.WithoutActions(reconcile.Merge(p.tasks[i].steps))
		}
		p.addGoals(&proposal, l)
		proposals = append(proposals, proposal)
	}
	return proposals
}

// addGoals gives the cells that the book would write over another resource's value, spelt as arguments are.
func (p *planner) addGoals(proposal *gate.Proposal, l *line) {
	for _, column := range Followed {
		cell := l.Cells[column]
		isAsked := l.edited(column) || slices.Contains(p.settings.Enforce, column)
		if cell == "" || !isAsked || l.waits[column] && (l.edited(column) || l.describesNextTerm(column)) {
			continue
		}
		if column == Suspended {
			cell = strconv.FormatBool(cell == Yes)
		}
		ask(proposal, column.Name(), cell)
	}
}

func ask(proposal *gate.Proposal, argument reconcile.Argument, value string) {
	if proposal.Asked == nil {
		proposal.Asked = map[reconcile.Argument]string{}
	}
	proposal.Asked[argument], proposal.Exclusive = value, append(proposal.Exclusive, argument)
}
