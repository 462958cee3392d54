package book

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// CustomerPlan is the plan for a customer who is to be created, transferred in or given other details. A refresh
// makes it, since what a token offers cannot be asked again without storing the token.
type CustomerPlan struct {
	Writes []reconcile.Write `json:"writes,omitempty"`
	// Expected is what they should then hold.
	Expected reseller.Account `json:"expected,omitzero"`
	Errors   []string         `json:"errors,omitempty"`
	Notes    []string         `json:"notes,omitempty"`
	// Withheld is true if an earlier write is unconfirmed.
	Withheld bool `json:"withheld,omitempty"`
}

// newToken is the customer's transfer token, unless an apply has accepted it already.
func (a *account) newToken() string {
	for _, l := range a.lines {
		isUsed := func(e Entry) bool { return e.Cells[Token] == l.Cells[Token] }
		if l.TransferToken != "" && !slices.ContainsFunc(a.accepted, isUsed) {
			return l.TransferToken
		}
	}
	return ""
}

func (a *account) asksForTransfer() bool {
	return a.newToken() != "" || slices.ContainsFunc(a.lines, func(l *line) bool { return l.Cells[Transfer] == Yes && l.edited(Transfer) })
}

func (a *account) transferColumn() Column {
	if a.newToken() != "" {
		return Token
	}
	return Transfer
}

// customerTarget is nil unless an edit asks for the customer to be created, to be transferred in, or to have other details.
func (a *account) customerTarget(client *reseller.Client) *customer.Target {
	details, edited := a.askedDetails()
	goal := customer.Goal{Fields: reseller.Fields{reseller.FieldDomain: a.name}, TransferToken: a.newToken()}
	goal.Transfer = goal.TransferToken == "" && a.asksForTransfer()
	maps.Copy(goal.Fields, details)
	for _, l := range a.lines {
		goal.AllowCommitment = goal.AllowCommitment || l.Cells[AllowCommitment] == Yes
		goal.CreateIfMissing = goal.CreateIfMissing || l.base == nil && l.Cells[CreateIfMissing] == Yes
	}
	intent := reconcile.Intent{Origin: reconcile.Create, Applying: true}
	switch {
	case len(a.problems) > 0:
		return nil
	case a.asksForTransfer(), details != nil && goal.CreateIfMissing && a.atGoogle.Relation == reseller.Unknown:
	case details != nil && a.atGoogle.Relation == reseller.Managed:
		intent.Origin, intent.Edited = reconcile.Update, edited
	default:
		return nil
	}
	return &customer.Target{Client: client, CustomerID: a.id, Goal: goal, Intent: intent}
}

// bringsCustomer is true if the plan creates the customer, or transfers subscriptions of theirs.
func (p *planner) bringsCustomer() bool {
	return p.customerPlan != nil && p.customerPlan.Expected.Relation != ""
}

// customerRequest is the same before and after Google gives the customer an ID.
func (a *account) customerRequest() reconcile.Request { return request(a.name, "") }

func readCustomerPlan(ctx context.Context, target *customer.Target, guards reconcile.Guards) (CustomerPlan, customer.Plan, error) {
	observed, err := target.Read(ctx)
	if err != nil {
		return CustomerPlan{}, customer.Plan{}, err
	}
	plan := gate.Plan(guards, target, observed)
	customerPlan := CustomerPlan{Writes: reconcile.WithoutActions(plan.Steps), Withheld: len(plan.Withheld) > 0}
	for _, step := range plan.Steps {
		if step.Action.Expected.Relation != "" {
			customerPlan.Expected = step.Action.Expected
		}
	}
	for _, obstacle := range plan.Obstacles {
		if plan.IsMet() && (obstacle.Argument == customer.ArgTransferToken || obstacle.Argument == customer.ArgTransfer) {
			// The planner's advice is to remove the resource from the state, which here is the whole book.
			obstacle.Remedy = "If all their subscriptions have moved, clear the cell. If not, ask their administrator to allow the transfer again."
		}
		if obstacle.Fatal {
			customerPlan.Errors = append(customerPlan.Errors, sentences(obstacle))
		} else {
			customerPlan.Notes = append(customerPlan.Notes, sentences(obstacle))
		}
	}
	return customerPlan, plan, nil
}

// planCustomer reports whether the customer's rows can be planned.
func (p *planner) planCustomer(read Read) bool {
	target := p.customerTarget(nil)
	customerPlan, found := read.CustomerPlans[p.key]
	if target == nil {
		return true
	} else if !found {
		p.waitForRead()
		return false
	}
	lines, column := p.linesAskingFor(target)
	first := lines[0]
	for _, text := range customerPlan.Errors {
		p.refuse(first, column, text)
	}
	for _, text := range customerPlan.Notes {
		p.note(first, column, text)
	}
	if customerPlan.Withheld || len(customerPlan.Errors) > 0 {
		p.waits = true
		return false
	}
	if len(customerPlan.Writes) == 0 {
		p.transferMovesNothing = p.asksForTransfer()
		return true
	}
	if customerPlan.Expected.Relation != "" {
		p.atGoogle = customerPlan.Expected
		p.atGoogle.ReadAt = cmp.Or(read.Time, p.atGoogle.ReadAt)
		if due := p.firstDueRow(); due.waits[SKU] {
			for _, write := range customerPlan.Writes {
				p.waiting = append(p.waiting, WaitingEdit{Row: due.Number, Until: due.applyOn().Date, Summary: write.Sentence()})
			}
			return true
		}
	}
	p.customerPlan = &customerPlan
	var rows []int
	for _, l := range lines {
		rows = append(rows, l.Number)
	}
	for _, write := range customerPlan.Writes {
		p.writes = append(p.writes, Write{rows, write})
	}
	p.writes[len(p.writes)-1].addMark(p.markDetails())
	return true
}

// linesAskingFor gives the rows that ask for it, in the file's order, and the column to point at.
func (p *planner) linesAskingFor(target *customer.Target) (lines []*line, name reconcile.Argument) {
	lines, name = slices.Clone(p.lines), subscription.ArgCustomer
	switch {
	case p.asksForTransfer():
		name = p.transferColumn().Name()
	case target.Intent.Origin == reconcile.Update:
		lines = only(lines, func(l *line) bool {
			return slices.ContainsFunc(detailColumns, func(c Column) bool { return p.asksForDetail(l, c) })
		})
	}
	slices.SortFunc(lines, func(a, b *line) int { return cmp.Compare(a.Number, b.Number) })
	return lines, name
}
