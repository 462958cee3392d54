// Package reconcile holds the vocabulary of the planners, and the one
// read-plan-act loop that carries their plans out.
package reconcile

import "slices"

// Argument is the name of one part of a goal, as users write it.
type Argument string

// Plan is a planner's answer: the steps from what was observed to the goal, in
// order, and why any part of the goal cannot be reached. A is the API's own
// description of a write.
type Plan[A any] struct {
	Steps     []Step[A]
	Obstacles []Obstacle
}

// Step is one write.
type Step[A any] struct {
	Action A
	// Key is the same in two plans exactly if they mean the same write.
	Key string
	// Precondition is the etag or ID that ties the write to the read before it.
	Precondition string
	// Once marks a write that Google would carry out twice if it were sent twice.
	Once bool

	// Argument is what asks for the step.
	Argument Argument
	// Repairs lists the arguments that the step brings about.
	Repairs []Difference
	Costs   Costs
	// Summary says what the step does, as a sentence that names the subscription.
	Summary string
	// Warning, if set, makes the plan show the summary, with this below it.
	Warning string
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
	// world has moved, and the obstacle is only a warning.
	Fatal bool
}

// Blocked reports whether an obstacle forbids every step.
func (p Plan[A]) Blocked() bool {
	return slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Fatal })
}

// Costs adds up the costs of all steps.
func (p Plan[A]) Costs() Costs {
	var total Costs
	for _, step := range p.Steps {
		total = total.Plus(step.Costs)
	}
	return total
}

// Leaves reports whether a step or an obstacle still stands for the argument.
func (p Plan[A]) Leaves(argument Argument) bool {
	return slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Argument == argument }) ||
		slices.ContainsFunc(p.Steps, func(s Step[A]) bool {
			return slices.ContainsFunc(s.Repairs, func(d Difference) bool { return d.Argument == argument })
		})
}

func (p Plan[A]) has(key string) bool {
	return slices.ContainsFunc(p.Steps, func(s Step[A]) bool { return s.Key == key })
}
