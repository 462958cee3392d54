package gate

import (
	"iter"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Planner is a target that can also plan while some of its arguments are unknown.
type Planner[O, A any] interface {
	reconcile.Target[O, A]
	// Variants is pure. It plans for each way that Intent.Unknown could turn out.
	// Given nil, it also plans for everything that a read could find.
	Variants(*O) iter.Seq[reconcile.Plan[A]]
}

// Plan is the planner's answer for a read, less what the guards forbid. It is pure.
func Plan[O, A any](guards reconcile.Guards, target reconcile.Target[O, A], observed O) reconcile.Plan[A] {
	return reconcile.Guard(guards, target, observed, target.Plan(observed))
}

// Foresee is Plan for a goal that may have unknown values. Given no read, it covers all that a read could find.
func Foresee[O, A any](guards reconcile.Guards, target Planner[O, A], observed *O) reconcile.Forecast[A] {
	return reconcile.Foresee(func(yield func(reconcile.Plan[A]) bool) {
		for plan := range target.Variants(observed) {
			if observed == nil {
				plan = reconcile.Withhold(guards, plan)
			} else {
				plan = reconcile.Guard(guards, target, *observed, plan)
			}
			if !yield(plan) {
				return
			}
		}
	})
}

// Sentences gives the elements of the attribute writes, one for each write.
func Sentences(writes []reconcile.Write) []string {
	sentences := make([]string, len(writes))
	for i, write := range writes {
		sentences[i] = tally.Sentence(write.Summary, write.CautionTexts())
	}
	return sentences
}

// WithoutPassingCautions leaves out what could differ when Terraform makes the plan again from a new read.
func WithoutPassingCautions(writes []reconcile.Write) []reconcile.Write {
	writes = slices.Clone(writes)
	for i := range writes {
		writes[i].Cautions = slices.DeleteFunc(slices.Clone(writes[i].Cautions), func(c reconcile.Caution) bool { return c.Passing })
	}
	return writes
}

// Totals gives the attribute totals, which has every counter, by its name.
func Totals(writes []reconcile.Write) map[string]int64 {
	totals := make(map[string]int64, len(tally.Names))
	for counter, amount := range reconcile.Total(writes) {
		totals[tally.Names[counter]] = amount
	}
	return totals
}
