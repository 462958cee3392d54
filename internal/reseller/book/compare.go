package book

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
)

// Settings are the resource's arguments, and the provider's guards.
type Settings struct {
	// Enforce lists the columns whose drift is repaired.
	Enforce []Column
	// Partial is true if the file covers only a part of the reseller's customers.
	Partial   bool
	TestOnly  bool
	SendAgain []string
}

func (s Settings) guards(state State) reconcile.Guards {
	return reconcile.Guards{TestOnly: s.TestOnly || state.Read.TestOnly, Unconfirmed: state.Unconfirmed, SendAgain: s.SendAgain}
}

// Comparison is what an apply would do, and what it leaves alone.
type Comparison struct {
	// Writes are in order of customer, and then in the order in which they are sent.
	Writes []Write
	// Problems keep their customers from being applied. Notes block nothing.
	Problems, Notes []Problem
	// Waiting lists the writes that apply_on holds back.
	Waiting []WaitingEdit
	// Adopted counts the new rows that need no write, and Deleted names the rows that are only forgotten.
	Adopted int
	Deleted []string
	// Changes is true if an apply would write, or accept anything.
	Changes bool
	Drift   Drift
	// InSync is false if Google differs from the file in a way that an apply will not mend.
	InSync bool

	partial  bool
	state    State
	guards   reconcile.Guards
	planners []*planner
}

// Write is a planned write, with the rows that ask for it.
type Write struct {
	Rows []int
	reconcile.Write
}

// Planned gives the writes without their rows.
func (c Comparison) Planned() []reconcile.Write {
	writes := make([]reconcile.Write, len(c.Writes))
	for i, write := range c.Writes {
		writes[i] = write.Write
	}
	return writes
}

// Compare plans an apply. The state must have been refreshed for this file.
func Compare(file File, state State, settings Settings) Comparison {
	c := Comparison{InSync: true, partial: settings.Partial, state: state, guards: settings.guards(state)}
	for _, a := range match(file, state) {
		p := &planner{account: a, settings: settings, guards: c.guards, atGoogle: a.atGoogle}
		p.plan(state.Read)
		c.planners = append(c.planners, p)
		c.Problems = append(c.Problems, a.problems...)
		if len(a.problems) == 0 {
			c.Notes = append(c.Notes, p.notes...)
		}
		if !p.waits {
			c.add(p)
		}
		c.Drift.add(p, state)
		c.InSync = c.InSync && p.mendsEveryEdit()
	}
	c.InSync = c.InSync && c.Drift.IsEmpty()
	byRow := func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) }
	slices.SortStableFunc(c.Problems, byRow)
	slices.SortStableFunc(c.Notes, byRow)
	return c
}

// compareUnguarded is Compare for a caller that sends nothing.
func compareUnguarded(file File, state State, settings Settings) Comparison {
	state.Read.TestOnly, settings.TestOnly = false, false
	return Compare(file, state, settings)
}

func (c *Comparison) add(p *planner) {
	c.Writes = append(c.Writes, p.writes...)
	c.Changes = c.Changes || len(p.writes) > 0 || !sameEntries(p.entries(p.unfinished, p.account.atGoogle), p.accepted) ||
		p.hasNewWaitingRow(c.state.WaitingRows)
	c.Waiting = append(c.Waiting, p.waiting...)
	for _, entry := range only(p.vanished, func(e Entry) bool { return !e.Deleted }) {
		name := p.name + "'s " + productName(entry.SKU)
		if entry.Waiting != nil && entry.Waiting.ForRenewal {
			name += ", whose term the book has set to end in flexible prices, and whose next term will now not be started"
		}
		c.Deleted = append(c.Deleted, name)
	}
	c.Adopted += count(p.lines, func(l *line) bool {
		return (l.base == nil || l.base.Deleted) && p.holds(l.SKU) && !p.hasTask(l)
	})
}

// mendsEveryEdit is false if an edit is neither met, nor written, nor held back by apply_on.
func (p *planner) mendsEveryEdit() bool {
	if p.waits || p.hasUnmetGoal || len(p.unfinished) > 0 {
		return false
	}
	return !slices.ContainsFunc(p.lines, func(l *line) bool {
		g := p.google(p.atGoogle, l.SKU)
		return g.isHeld && !p.hasTask(l) && slices.ContainsFunc(goals, func(c Column) bool { return l.verdict(c, g).needsWrite() })
	})
}
