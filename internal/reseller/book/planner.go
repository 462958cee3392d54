package book

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// planner plans for one customer.
type planner struct {
	*account
	settings Settings
	guards   reconcile.Guards
	// atGoogle is what the customer will hold after the tasks so far.
	atGoogle reseller.Account
	// transferMovesNothing is true if the customer has nothing to offer for a transfer that is asked for.
	transferMovesNothing bool

	// hasUnmetGoal is true if a row asks for something that no write can bring about.
	hasUnmetGoal bool

	customerPlan *CustomerPlan
	tasks        []task
	writes       []Write
	notes        []Problem
	waiting      []WaitingEdit
	// waits is true if nothing of the customer is sent or accepted, and unfinished lists single rows that wait.
	waits      bool
	unfinished []*line
}

type step = reconcile.Step[subscription.Action]

// task is a row that has steps.
type task struct {
	*line
	goal   subscription.Goal
	intent reconcile.Intent
	steps  []step
	// subject is what the row is about, as the gate knows it.
	subject reconcile.Subject
}

func (p *planner) note(l *line, column reconcile.Argument, text string) {
	p.notes = append(p.notes, p.problem(l, column, text))
}

func (p *planner) title(held reseller.Subscription) string {
	return p.name + "'s " + held.ProductName()
}

func (p *planner) plan(read Read) {
	switch {
	case len(p.problems) > 0:
	case p.unreadableRow != 0:
		p.waitForUnreadableRow()
	case len(p.lines) == 0:
	case p.atGoogle.Relation == "":
		p.waitForRead()
	case p.planCustomer(read):
		for _, l := range p.inOrder() {
			p.planRow(l)
			p.holdBackDetails(l)
			p.noteSchedule(l)
			p.noteIgnoredEdits(l)
		}
	}
	p.waits = p.waits || len(p.problems) > 0
}

// waitForRead is for a customer whom the refresh could not know of, as it saw another path.
func (p *planner) waitForRead() {
	p.waits = true
	p.note(p.lines[0], subscription.ArgCustomer,
		"Google was not asked about this customer before the resource's arguments changed. Their rows wait for the next plan.")
}

// waitForUnreadableRow keeps a row that only seems deleted from being forgotten, or taken for the source of a switch.
func (p *planner) waitForUnreadableRow() {
	p.waits = true
	text := fmt.Sprintf("%s waits until row %d is mended: one of their rows is missing, and that may be it.", p.name, p.unreadableRow)
	p.notes = append(p.notes, Problem{Row: p.unreadableRow, Customer: p.name, Text: text})
}

// inOrder puts an edition before what rests on it, and for a suspension the other way round.
func (p *planner) inOrder() []*line {
	rank := func(l *line) int {
		exists := len(p.atGoogle.Of(l.SKU))+len(p.atGoogle.Of(l.former)) > 0
		suspends, edition := exists && l.Cells[Suspended] == Yes, catalog.IsEdition(l.SKU)
		switch {
		case !suspends && edition:
			return 0
		case !suspends:
			return 1
		case !edition:
			return 2
		}
		return 3
	}
	return slices.SortedStableFunc(slices.Values(p.lines), func(a, b *line) int { return rank(a) - rank(b) })
}

func (p *planner) planRow(l *line) {
	r, ok := p.goalOf(l)
	if !ok {
		return
	}
	target := &subscription.Target{Goal: r.goal(p.name, l, p.atGoogle), Intent: r.intent}
	plan := gate.Plan(p.guards, target, p.atGoogle)
	for _, obstacle := range plan.Obstacles {
		text := sentences(obstacle)
		if column := cmp.Or(obstacle.Argument, subscription.ArgSKU); obstacle.Fatal {
			p.refuse(l, column, text)
		} else {
			p.note(l, column, text)
		}
	}
	if !slices.ContainsFunc(plan.Steps, func(s step) bool { return repairs(s, Suspended) }) {
		p.notes = append(p.notes, p.heldUp(l, p.atGoogle)...)
	}
	if slices.ContainsFunc(plan.Withheld, func(s step) bool { return !s.Drift }) {
		p.unfinished = append(p.unfinished, l)
		return
	}
	if plan.Blocked() {
		return
	}
	p.holdBack(l, plan.Waiting)
	p.hasUnmetGoal = p.hasUnmetGoal || !plan.InSync()
	if len(plan.Steps) == 0 {
		return
	}
	l.noteCarried(r, plan.Steps)
	l.repaired = only(p.settings.Enforce, func(c Column) bool {
		return !l.edited(c) && r.cells[c] != "" && slices.ContainsFunc(plan.Steps, func(s step) bool { return repairs(s, c) })
	})
	p.tasks = append(p.tasks, task{l, target.Goal, r.intent, plan.Steps, target.Subject(p.atGoogle)})
	p.addWrites(l, r, reconcile.Merge(plan.Steps))
}

func (p *planner) addWrites(l *line, r rowGoal, steps []step) {
	g := p.google(p.atGoogle, cmp.Or(r.former, l.SKU))
	for i, s := range steps {
		write := Write{[]int{l.Number}, s.WithoutAction()}
		for _, column := range append(slices.Clip(Followed), SKU) {
			if g.differs(column, l.Cell(column)) && carrierOf(column, steps) == i && !l.describesNextTerm(column) {
				write.addMark(l.mark(column, g))
			}
		}
		if i == 0 {
			write.addMark(l.markSchedule())
		}
		p.writes = append(p.writes, write)
		p.foresee(s.Action, l.SKU)
	}
}

// carrierOf finds the step that sets a column. A switch sets those that have no step of their own.
func carrierOf(column Column, steps []step) int {
	if i := slices.IndexFunc(steps, func(s step) bool { return repairs(s, column) }); i >= 0 {
		return i
	}
	return slices.IndexFunc(steps, func(s step) bool { return s.Replaces })
}

func repairs(s step, column Column) bool {
	return slices.ContainsFunc(s.Repairs, func(d reconcile.Difference) bool { return d.Argument == column.Name() })
}

// request tells the record of unconfirmed writes which row a plan is for.
func request(customer, sku string) reconcile.Request {
	return func(reconcile.Argument) string { return subscriptionKey(customer, sku) }
}

func (w *Write) addMark(mark string) {
	// The mark goes into the summary, since a saved plan's attribute writes holds nothing else.
	if mark != "" {
		w.Summary, w.Detail, w.Serious = w.Sentence()+mark, "", true
	}
}

// foresee tells the customer's later rows what they can rest on.
func (p *planner) foresee(action subscription.Action, sku string) {
	all := slices.Clone(p.atGoogle.Subscriptions)
	if action.Call == subscription.Buy {
		all = append(all, reseller.Subscription{SKU: sku, Status: reseller.Active, Plan: action.Plan})
	}
	for i := range all {
		switch s := &all[i]; {
		case action.Call == subscription.SwitchSKU && s.SKU == action.SourceSKU:
			s.SKU = sku
		case action.Call == subscription.Activate && s.SKU == sku:
			s.Lift(reseller.ByReseller)
		case action.Call == subscription.Suspend && s.SKU == sku:
			s.Status = reseller.Suspended
		}
	}
	p.atGoogle.Subscriptions = all
}
