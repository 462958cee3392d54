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

// Arrival is the plan for a customer who is to be created or transferred in. A refresh
// makes it, since what a token offers cannot be asked again without storing the token.
type Arrival struct {
	Writes []reconcile.Write `json:"writes,omitempty"`
	// Expected is what they should then hold.
	Expected reseller.Holdings `json:"expected,omitzero"`
	Errors   []string          `json:"errors,omitempty"`
	Notes    []string          `json:"notes,omitempty"`
	// Withheld is true if an earlier write is unsettled.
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

// arrivalTarget is nil unless an edit asks for the customer to be created or transferred in.
func (a *account) arrivalTarget(client *reseller.Client, details reseller.Fields) *customer.Target {
	goal := customer.Goal{Fields: reseller.Fields{reseller.FieldDomain: a.name}, TransferToken: a.newToken()}
	maps.Copy(goal.Fields, details)
	for _, l := range a.lines {
		goal.AllowCommitment = goal.AllowCommitment || l.Cells[AllowCommitment] == Yes
		goal.CreateIfMissing = goal.CreateIfMissing || l.base == nil && l.Cells[CreateIfMissing] == Yes
	}
	creates := goal.CreateIfMissing && details != nil && a.holdings.Standing == reseller.Unknown
	if len(a.problems) > 0 || goal.TransferToken == "" && !creates {
		return nil
	}
	if a.holdings.Standing == reseller.Managed {
		goal.Fields = reseller.Fields{reseller.FieldDomain: a.name} // The book does not manage anyone's details.
	}
	return &customer.Target{Client: client, CustomerID: a.id, Goal: goal, Intent: reconcile.Intent{Origin: reconcile.Create, Applying: true}}
}

// arrivalRequest is the same before and after Google gives the customer an ID.
func (a *account) arrivalRequest() reconcile.Request { return request(a.name, "") }

func readArrival(ctx context.Context, target *customer.Target, guards reconcile.Guards) (Arrival, customer.Plan, error) {
	observed, err := target.Read(ctx)
	if err != nil {
		return Arrival{}, customer.Plan{}, err
	}
	plan := gate.Plan(guards, target, observed)
	arrival := Arrival{Writes: reconcile.WithoutActions(plan.Steps), Withheld: len(plan.Withheld) > 0}
	for _, step := range plan.Steps {
		if step.Action.Expected.Standing != "" {
			arrival.Expected = step.Action.Expected
		}
	}
	for _, obstacle := range plan.Obstacles {
		if plan.IsMet() && obstacle.Argument == customer.ArgTransferToken {
			// The planner's advice is to remove the resource from the state, which here is the whole book.
			obstacle.Remedy = "If all their subscriptions have moved, clear the cell. If not, ask for a new token."
		}
		if obstacle.Fatal {
			arrival.Errors = append(arrival.Errors, sentences(obstacle))
		} else {
			arrival.Notes = append(arrival.Notes, sentences(obstacle))
		}
	}
	return arrival, plan, nil
}

// planArrival reports whether the customer's rows can be planned.
func (p *planner) planArrival(read Read) bool {
	target := p.arrivalTarget(nil, p.details)
	arrival, found := read.Arrivals[p.key]
	if target == nil {
		return true
	} else if !found {
		p.waitForRead()
		return false
	}
	column := subscription.ArgCustomer
	if target.Goal.TransferToken != "" {
		column = Token.Name()
	}
	first := slices.MinFunc(p.lines, func(a, b *line) int { return cmp.Compare(a.Number, b.Number) })
	for _, text := range arrival.Errors {
		p.refuse(first, column, text)
	}
	for _, text := range arrival.Notes {
		p.note(first, column, text)
	}
	if arrival.Withheld || len(arrival.Errors) > 0 {
		p.waits = true
		return false
	}
	if len(arrival.Writes) == 0 {
		p.tokenIsSpent = target.Goal.TransferToken != ""
		return true
	}
	var rows []int
	for _, l := range p.lines {
		rows = append(rows, l.Number)
	}
	slices.Sort(rows)
	for _, write := range arrival.Writes {
		p.writes = append(p.writes, Write{rows, write})
	}
	p.arrival, p.holdings = &arrival, arrival.Expected
	p.holdings.ReadAt = cmp.Or(read.Time, p.holdings.ReadAt)
	return true
}
