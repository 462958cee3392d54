package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/tally"
)

// Origin is why a plan is being made.
type Origin int

const (
	// Update is for something that was adopted before. If nothing was edited, every difference that it finds is drift.
	Update Origin = iota
	// Create adopts a subscription, and is the only origin that may buy one.
	Create
	// Import is like Create, but it never buys or switches.
	Import
	// Destroy carries out a deletion policy.
	Destroy
)

// Intent tells a planner what the user changed, so that it can tell edits from drift.
type Intent struct {
	Origin Origin
	// Edited lists the arguments that differ from the last accepted goal.
	Edited []Argument
	// Unknown lists the arguments that are not known until apply. A goal holds them as unset.
	Unknown []Argument
	// Applying is true if the plan is about to be carried out, not just shown.
	Applying bool
	// Repeated is true if the plan rests on a live read, as that of a create does. Terraform makes such
	// a plan again during the apply, and stops unless the summaries and costs come out the same.
	Repeated bool
	// Waited is what the last apply left waiting, or nil.
	Waited *Waiting
}

// Asks reports whether the user newly asks for any of the arguments.
func (i Intent) Asks(arguments ...Argument) bool {
	return i.Origin != Update || slices.ContainsFunc(arguments, func(a Argument) bool { return slices.Contains(i.Edited, a) })
}

// Knows reports whether the argument's value is known.
func (i Intent) Knows(argument Argument) bool { return !slices.Contains(i.Unknown, argument) }

// Draft is a plan that a planner is still writing.
type Draft[A any] struct {
	Plan[A]
	Intent
	// Name opens the summary of every obstacle, because Terraform folds
	// warnings that share a summary into one.
	Name string
}

// Add appends a step. If it puts back a value that nobody edited, it says so.
func (d *Draft[A]) Add(step Step[A]) {
	step.Costs[tally.Writes], step.Drift = 1, !d.Asks(step.Argument)
	var undone []string
	for _, repair := range step.Repairs {
		switch {
		case !d.Asks(repair.Argument):
			undone = append(undone, fmt.Sprintf("%s is %s", repair.Argument, cmp.Or(repair.Found, "not set")))
		case d.Origin == Update && !d.Knows(repair.Argument):
			step.Costs[tally.Repairs] = 1 // The value may turn out to be no edit.
		}
	}
	if len(undone) > 0 {
		step.Costs[tally.Repairs] = 1
		const undoes = "; this undoes a change made outside Terraform"
		step.Summary += undoes
		if whole := step.Whole; whole != nil {
			step.Whole = &Wording{Summary: whole.Summary + undoes, Detail: whole.Detail}
		}
		step.Explanation = fmt.Sprintf("You have not edited this, but at Google %s. To keep that, edit the configuration to match.\n\n%s",
			strings.Join(undone, " and "), step.Explanation)
	}
	d.Steps = append(d.Steps, step)
}

// Block records that an argument's goal cannot be reached. The problem
// completes a sentence that starts with the subscription's name.
func (d *Draft[A]) Block(argument Argument, problem, remedy string) {
	d.record(Obstacle{Argument: argument, Summary: d.Name + " " + problem, Remedy: remedy, Fatal: d.Asks(argument), Unmet: true})
}

// BlockAll records one problem that blocks several arguments. The obstacle points at the first
// argument that the user newly asks for, or at the first in the list if there is none.
func (d *Draft[A]) BlockAll(arguments []Argument, problem, remedy string) {
	asked := slices.IndexFunc(arguments, func(a Argument) bool { return d.Asks(a) })
	d.Block(arguments[max(asked, 0)], problem, remedy)
}

// Note records something that never blocks, whoever caused it.
func (d *Draft[A]) Note(argument Argument, problem, remedy string) {
	d.record(Obstacle{Argument: argument, Summary: d.Name + " " + problem, Remedy: remedy})
}

// NoteUnmet is Note for a part of the goal that Google does not match. It makes in_sync false.
func (d *Draft[A]) NoteUnmet(argument Argument, problem, remedy string) {
	d.record(Obstacle{Argument: argument, Summary: d.Name + " " + problem, Remedy: remedy, Unmet: true})
}

// WarnOnly turns the argument's obstacles so far into warnings.
func (d *Draft[A]) WarnOnly(argument Argument) {
	for i := range d.Obstacles {
		if d.Obstacles[i].Argument == argument {
			d.Obstacles[i].Fatal = false
		}
	}
}

// record keeps one of each obstacle, though several rules may run into it.
func (d *Draft[A]) record(obstacle Obstacle) {
	if !slices.Contains(d.Obstacles, obstacle) {
		d.Obstacles = append(d.Obstacles, obstacle)
	}
}
