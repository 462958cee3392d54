package reconcile

import (
	"iter"
	"slices"
)

// Forecast is what can be said of an apply while something is not known. It comes
// from running the planner on each way that the unknown could turn out, so there
// is no second set of rules to keep in step with the first.
type Forecast[A any] struct {
	// Plan holds what is the same in every variant.
	Plan[A]
	// Possible holds the steps that only some variants take, or take differently.
	Possible []Step[A]
}

// Foresee compares the variants of a plan. A blocked variant would write nothing,
// so its steps do not count.
func Foresee[A any](variants iter.Seq[Plan[A]]) Forecast[A] {
	var forecast Forecast[A]
	var all []Step[A]
	first, firstUnblocked := true, true
	for variant := range variants {
		if first {
			forecast.Obstacles, first = variant.Obstacles, false
		}
		forecast.Obstacles = slices.DeleteFunc(forecast.Obstacles, func(o Obstacle) bool { return !slices.Contains(variant.Obstacles, o) })
		if variant.Blocked() {
			continue
		}
		if firstUnblocked {
			forecast.Steps, forecast.Withheld = slices.Clone(variant.Steps), slices.Clone(variant.Withheld)
			forecast.Waiting, firstUnblocked = variant.Waiting, false
		}
		forecast.Withheld = slices.DeleteFunc(
			forecast.Withheld,
			func(s Step[A]) bool { return !slices.ContainsFunc(variant.Withheld, s.SameKind) },
		)
		forecast.Steps = slices.DeleteFunc(forecast.Steps, func(s Step[A]) bool { return !slices.ContainsFunc(variant.Steps, s.readsLike) })
		for _, step := range variant.Steps {
			if i := slices.IndexFunc(forecast.Steps, step.readsLike); i >= 0 {
				forecast.Steps[i].AddCaution(step.Cautions...)
			}
			if !slices.ContainsFunc(all, step.countsLike) {
				all = append(all, step)
			}
		}
	}
	return forecast.With(all)
}

func (s Step[A]) readsLike(other Step[A]) bool {
	return s.Summary == other.Summary && s.Costs == other.Costs && s.Assumes == other.Assumes
}

// countsLike reports whether two steps are of one kind, are equally serious, and add to the same
// counters. It ignores the amounts, because a plan does not show them for a possible step.
func (s Step[A]) countsLike(other Step[A]) bool {
	return s.SameKind(other) && s.Serious == other.Serious &&
		slices.EqualFunc(s.Costs[:], other.Costs[:], func(a, b int64) bool { return (a > 0) == (b > 0) })
}

// With adds possible steps, except those that the forecast already shows as certain.
func (f Forecast[A]) With(possible []Step[A]) Forecast[A] {
	for _, step := range possible {
		if !slices.ContainsFunc(f.Steps, step.countsLike) {
			f.Possible = append(slices.Clip(f.Possible), step)
		}
	}
	return f
}

// All lists the certain steps, and then the possible ones.
func (f Forecast[A]) All() []Step[A] { return slices.Concat(f.Steps, f.Possible) }

// Approval names the certain steps exactly, and the possible ones in any amount.
func (f Forecast[A]) Approval() Approval {
	approval := Approve(f.Steps)
	for _, step := range f.Possible {
		approval = append(approval, Approved{Kind: step.Kind.Name, Open: true})
	}
	return approval
}

// Vary returns the values, and if the condition holds, also a copy of each for
// every choice.
func Vary[T, Choice any](values []T, condition bool, set func(*T, Choice), choices ...Choice) []T {
	if !condition {
		return values
	}
	varied := slices.Clone(values)
	for _, choice := range choices {
		for _, value := range values {
			set(&value, choice)
			varied = append(varied, value)
		}
	}
	return varied
}

// Plans gives the variants of a plan: one for each read, and each goal for that read.
func Plans[G, O, A any](reads []O, goals func(O) []G, plan func(G, O) Plan[A]) iter.Seq[Plan[A]] {
	return func(yield func(Plan[A]) bool) {
		for _, read := range reads {
			for _, goal := range goals(read) {
				if !yield(plan(goal, read)) {
					return
				}
			}
		}
	}
}
