package book

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// Engine is what an apply takes from the provider.
type Engine struct {
	Client *reseller.Client
	Turns  *reconcile.Turns
	// Options gives those of one run of the loop, which is held to the approval.
	Options func(reconcile.Guards, *reconcile.Approval, *reconcile.Turn) reconcile.Options
}

// Outcome is what came of an apply.
type Outcome struct {
	State State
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
func (c Comparison) Apply(ctx context.Context, engine Engine) Outcome {
	a := &applier{Engine: engine, guards: c.guards, outcome: Outcome{State: c.state}}
	state := &a.outcome.State
	state.StoredPull = state.LastPull
	state.Read.Customers = maps.Clone(state.Read.Customers)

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
	state.Accepted = slices.Concat(entries...)
	state.noteSuspensions()
	slices.SortFunc(a.outcome.Failures, func(x, y Failure) int { return cmp.Compare(x.Row, y.Row) })
	return a.outcome
}

type applier struct {
	Engine
	guards reconcile.Guards

	mu      sync.Mutex
	outcome Outcome
}

// applyCustomer stops at the first row that fails, since the later ones may rest on it.
func (a *applier) applyCustomer(ctx context.Context, p *planner) []Entry {
	holdings := p.account.holdings
	if len(p.writes) == 0 {
		return p.entries(p.unfinished, holdings)
	}
	turn, err := a.Turns.Take(ctx, cmp.Or(holdings.Domain, p.name))
	if err != nil {
		a.fail(p, p.lines[0], err)
		return p.accepted
	}
	defer turn.Release()

	if p.arrival != nil {
		if holdings, err = a.arrive(ctx, p, turn); err != nil {
			a.fail(p, p.lines[0], err)
			return p.accepted
		}
	}
	unfinished := slices.Clone(p.unfinished)
	for _, t := range p.tasks {
		if err == nil {
			if holdings, err = a.applyRow(ctx, p, t, holdings, turn); err != nil {
				a.fail(p, t.line, err)
			}
		}
		if err != nil {
			unfinished = append(unfinished, t.line)
		}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if holdings.Standing == reseller.Managed {
		a.outcome.State.Read.store(holdings)
	}
	return p.entries(unfinished, holdings)
}

func (a *applier) arrive(ctx context.Context, p *planner, turn *reconcile.Turn) (reseller.Holdings, error) {
	result := reconcile.Run(ctx, p.arrivalTarget(a.Client, p.details), a.Options(a.guards, &p.arrival.Approval, turn))
	record(a, result, p.arrivalRequest())
	if err := failureOf(result, true); err != nil {
		return reseller.Holdings{}, err
	}
	return a.Client.ReadHoldings(ctx, result.Observed.ID)
}

// applyRow returns the last holdings that it knows of, also if it fails.
func (a *applier) applyRow(ctx context.Context, p *planner, t task, holdings reseller.Holdings, turn *reconcile.Turn) (reseller.Holdings, error) {
	target := &subscription.Target{Client: a.Client, CustomerID: holdings.CustomerID, Domain: holdings.Domain, Goal: t.goal, Intent: t.intent}
	result := reconcile.Run(ctx, target, a.Options(a.guards, new(reconcile.Approve(t.steps)), turn))
	record(a, result, request(holdings.CustomerID, t.SKU))
	t.isUnconfirmed = len(result.Unconfirmed) > 0
	if result.Observed != nil && result.Observed.Standing == reseller.Managed {
		holdings = *result.Observed
	}
	err := failureOf(result, false)
	if err == nil {
		a.noteNews(p, t, result, holdings)
	}
	return holdings, err
}

func (a *applier) noteNews(p *planner, t task, result reconcile.Result[reseller.Holdings, subscription.Action], holdings reseller.Holdings) {
	notes := p.heldUp(t.line, holdings)
	for _, obstacle := range result.Plan.Obstacles {
		notes = append(notes, p.problem(t.line, cmp.Or(obstacle.Argument, subscription.ArgSKU), sentences(obstacle)))
	}
	for _, step := range result.Skipped {
		notes = append(notes, p.problem(t.line, step.Argument, "This was not sent, since the plan did not show it: "+step.Summary+"."))
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcome.Notes = append(a.outcome.Notes, slices.DeleteFunc(notes, func(note Problem) bool { return slices.Contains(p.notes, note) })...)
}

// record updates the one record of unsettled writes, of which a run changes only its own.
func record[O, A any](a *applier, result reconcile.Result[O, A], request reconcile.Request) {
	a.mu.Lock()
	defer a.mu.Unlock()
	own := a.guards
	isOwn := func(sent reconcile.Sent) bool { return sent.Request == request("") }
	own.Unconfirmed = only(a.outcome.State.Unsettled, isOwn)
	others := slices.DeleteFunc(slices.Clone(a.outcome.State.Unsettled), isOwn)
	a.outcome.State.Unsettled = slices.Concat(others, reconcile.RecordAfter(own, result, request))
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
