package book

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// Outcome is what came of an apply.
type Outcome struct {
	State State
	// Sent lists the writes that took effect, or may have, in order of row.
	Sent []Write
	// Failures has one for each customer who was not finished. Their edits stay edits.
	Failures []Failure
	// Notes are those that the plan did not have.
	Notes []Problem
}

// Failure is why a customer's rows were not all applied.
type Failure struct {
	Row      int
	Customer string
	Err      *gapi.Error
}

// Apply sends the comparison's writes and no others. Each row's steps go through the
// loop, which reads the customer before and after every write.
func (c Comparison) Apply(ctx context.Context, client *reseller.Client, through *gate.Gate) Outcome {
	a := &applier{client: client, gate: through, guards: c.guards, outcome: Outcome{State: c.state}}
	state := &a.outcome.State
	state.Read.Customers = maps.Clone(state.Read.Customers)
	state.Read.Details = maps.Clone(state.Read.Details)
	a.confirmMatches(ctx, c)

	entries := make([][]Entry, len(c.planners))
	var group errgroup.Group
	group.SetLimit(customersInFlight)
	for i, p := range c.planners {
		if p.waits {
			entries[i] = p.accepted
			continue
		}
		group.Go(func() error {
			entries[i] = a.applyCustomer(ctx, p)
			return nil
		})
	}
	_ = group.Wait() // A customer's failure is in the outcome, and stops no other.
	state.Accepted, state.WaitingRows = slices.Concat(entries...), c.waitingRowsAfterApply()
	state.noteSuspensions()
	slices.SortFunc(a.outcome.Failures, func(x, y Failure) int { return cmp.Compare(x.Row, y.Row) })
	slices.SortStableFunc(a.outcome.Sent, func(x, y Write) int { return cmp.Compare(x.Rows[0], y.Rows[0]) })
	return a.outcome
}

type applier struct {
	client *reseller.Client
	gate   *gate.Gate
	guards reconcile.Guards

	mu      sync.Mutex
	outcome Outcome
	// confirmed holds the customers who were read again though nothing is sent for them.
	confirmed map[string]*reseller.Account
}

// applyCustomer stops at the first row that fails, since the later ones may rest on it.
func (a *applier) applyCustomer(ctx context.Context, p *planner) []Entry {
	atGoogle := p.account.atGoogle
	if len(p.writes) == 0 {
		return a.accept(p, p.unfinished, cmp.Or(a.confirmed[p.key], &atGoogle))
	}
	var err error
	if p.customerPlan != nil {
		if atGoogle, err = a.changeCustomer(ctx, p); err != nil {
			a.fail(p, p.lines[0], err)
			return p.accepted
		}
	}
	unfinished := slices.Clone(p.unfinished)
	for _, t := range p.tasks {
		if err == nil {
			if atGoogle, err = a.applyRow(ctx, p, t, atGoogle); err != nil {
				a.fail(p, t.line, err)
			}
		}
		if err != nil {
			unfinished = append(unfinished, t.line)
		}
	}
	return a.accept(p, unfinished, &atGoogle)
}

func (a *applier) changeCustomer(ctx context.Context, p *planner) (reseller.Account, error) {
	target := p.customerTarget(a.client)
	lines, _ := p.linesAskingFor(target)
	result := send(ctx, a, p, lines[0], gate.Job[customer.State, customer.Action]{
		Target: target, Approved: reconcile.Approve(p.customerPlan.Writes), Request: p.customerRequest(),
	})
	if err := failureOf(result, true); err != nil {
		return reseller.Account{}, err
	}
	a.noteDetails(p, *result.Observed)
	return a.client.ReadAccount(ctx, result.Observed.ID)
}

// applyRow returns the last read that it knows of, also if it fails.
func (a *applier) applyRow(ctx context.Context, p *planner, t task, atGoogle reseller.Account) (reseller.Account, error) {
	target := &subscription.Target{Client: a.client, CustomerID: atGoogle.CustomerID, Domain: atGoogle.Domain, Goal: t.goal, Intent: t.intent}
	result := send(ctx, a, p, t.line, gate.Job[reseller.Account, subscription.Action]{
		Target: target, Approved: reconcile.Approve(t.steps), Request: request(atGoogle.CustomerID, t.SKU), Last: atGoogle,
	})
	t.isUnconfirmed = len(result.Unconfirmed) > 0
	if result.Observed != nil && result.Observed.Relation == reseller.Managed {
		atGoogle = *result.Observed
	}
	err := failureOf(result, false)
	if err == nil {
		a.noteNews(p, t, result.Plan.Obstacles, atGoogle)
	}
	return atGoogle, err
}

func (a *applier) noteNews(p *planner, t task, obstacles []reconcile.Obstacle, atGoogle reseller.Account) {
	notes := p.heldUp(t.line, atGoogle)
	for _, obstacle := range obstacles {
		notes = append(notes, p.problem(t.line, cmp.Or(obstacle.Argument, subscription.ArgSKU), sentences(obstacle)))
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcome.Notes = append(a.outcome.Notes, slices.DeleteFunc(notes, func(note Problem) bool { return slices.Contains(p.notes, note) })...)
}

// send puts one job through the gate. The book has one record of unconfirmed writes. A job is
// held back by any write in it, and changes only the entries that are its own.
func send[O, A any](ctx context.Context, a *applier, p *planner, l *line, job gate.Job[O, A]) reconcile.Result[O, A] {
	job.Guards = a.guards
	result := gate.Apply(ctx, a.gate, job)

	a.mu.Lock()
	defer a.mu.Unlock()
	isOwn := func(sent reconcile.Sent) bool { return sent.Request == job.Request("") }
	state := &a.outcome.State
	state.Unconfirmed = slices.Concat(slices.DeleteFunc(slices.Clone(state.Unconfirmed), isOwn), only(result.Record, isOwn))
	state.Read.PredatesWrite = state.Read.PredatesWrite || len(result.Unconfirmed) > 0
	for _, write := range result.Sent {
		a.outcome.Sent = append(a.outcome.Sent, Write{[]int{l.Number}, write})
	}
	for _, warning := range result.Warnings {
		a.outcome.Notes = append(a.outcome.Notes, p.problem(l, cmp.Or(warning.Argument, subscription.ArgSKU), sentences(warning)))
	}
	return result.Result
}

// failureOf leaves out a subscription planner's advice, which is for a resource of its own.
// The next plan gives the book's.
func failureOf[O, A any](result reconcile.Result[O, A], withAdvice bool) error {
	i := slices.IndexFunc(result.Plan.Obstacles, func(o reconcile.Obstacle) bool { return o.Fatal })
	if result.Err != nil || i < 0 {
		return result.Err
	}
	failure := &gapi.Error{Cause: result.Plan.Obstacles[i].Summary, Remedy: "It changed after the plan was made. Plan again."}
	if withAdvice {
		failure.Remedy = result.Plan.Obstacles[i].Remedy
	}
	return failure
}

func (a *applier) fail(p *planner, l *line, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcome.Failures = append(a.outcome.Failures, Failure{l.Number, p.name, gapi.AsError(err)})
}
