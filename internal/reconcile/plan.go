// Package reconcile holds the vocabulary of the planners, and the one
// read-plan-act loop that carries their plans out.
package reconcile

import (
	"slices"

	"terraform-provider-googlesubs/internal/tally"
)

// Argument is the name of one part of a goal, as users write it.
type Argument string

// Plan is a planner's answer: the steps from what was observed to the goal, in
// order, and why any part of the goal cannot be reached. A is the API's own
// description of a write.
type Plan[A any] struct {
	Steps     []Step[A]
	Obstacles []Obstacle
	// Withheld holds the steps that a guard has taken out.
	Withheld []Step[A]
	// Missed lists the keys of this run's writes that the read proves did not take
	// effect. Any other write whose step is gone counts as carried out.
	Missed []string
	// Settled lists the keys of this run's writes whose outcome the read shows,
	// though the plan is blocked.
	Settled []string
	// Waiting is nil unless apply_on holds some edits back.
	Waiting *Waiting
}

// Difference is an argument whose goal is not met.
type Difference struct {
	Argument Argument
	// Found is what Google has, written as a value of the argument.
	Found string
}

// Obstacle is something that the user must know of.
type Obstacle struct {
	// Argument is empty if the obstacle concerns the whole subscription.
	Argument Argument
	Summary  string
	Remedy   string
	// Fatal is true if the user newly asks for what cannot be done. Otherwise the
	// obstacle comes from a change at Google, and is only a warning.
	Fatal bool
	// Unmet is true if it stands for a difference between Google and the goal that no write will mend.
	Unmet bool
}

// Blocked reports whether an obstacle forbids every step.
func (p Plan[A]) Blocked() bool {
	return slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Fatal })
}

// IsMet reports whether nothing is left to do, and nothing stands in the way.
func (p Plan[A]) IsMet() bool { return len(p.Steps)+len(p.Withheld) == 0 && !p.Blocked() }

// Costs adds up the costs of all steps.
func (p Plan[A]) Costs() tally.Costs { return Total(p.Steps) }

// InSync reports whether Google matches the goal, or will once the steps have been taken.
func (p Plan[A]) InSync() bool {
	return len(p.Withheld) == 0 && !slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Unmet })
}

// Leaves reports whether the plan still has a step or an obstacle for the argument. A step that is withheld counts too.
func (p Plan[A]) Leaves(argument Argument) bool {
	return slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Argument == argument }) ||
		slices.ContainsFunc(slices.Concat(p.Steps, p.Withheld), func(s Step[A]) bool {
			return slices.ContainsFunc(s.Repairs, func(d Difference) bool { return d.Argument == argument })
		})
}

func (p Plan[A]) has(key string) bool {
	return slices.Contains(keysOf(p.Steps), key) || slices.Contains(keysOf(p.Withheld), key)
}

// settles reports whether the read behind the plan shows what came of a write. A
// blocked plan may lack the step only because the planner never got to it.
func (p Plan[A]) settles(key string) bool {
	return slices.Contains(p.Settled, key) || !p.has(key) && !p.Blocked()
}
