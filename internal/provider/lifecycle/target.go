package lifecycle

import (
	"context"
	"iter"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Planner is one goal for one thing at Google.
type Planner[O, A any] interface {
	reconcile.Target[O, A]
	// Variants is pure. It plans for each way that Intent.Unknown could turn out.
	// Given nil, it also plans for everything that a read could find.
	Variants(*O) iter.Seq[reconcile.Plan[A]]
}

// Target is a planner, with what only some resources have. Those are fields and not
// optional interfaces, so that the compiler notices a method that is renamed.
type Target[O, A any] struct {
	Planner[O, A]
	// ReadShared answers from a read that the run shares. It is never the ground for a write.
	ReadShared func(context.Context) (O, error)
	// ReadBeforeWrites gives the subject as it was before this run first wrote to its customer or
	// purchase. A plan that Terraform repeats during the apply rests on it, so that the writes of
	// other resources do not change that plan. Without it, the shared or the plain read is used.
	ReadBeforeWrites func(context.Context) (O, error)
	// AsArguments is pure. It gives Google's values as arguments, for generated configuration.
	AsArguments func(O) argument.Texts
	// Shows is pure. It is false if the last read may have left out what the goal is
	// now about, in any way that Intent.Unknown could turn out.
	Shows func(last O) bool
	// Check raises objections that the planner cannot see. A plan asks it first.
	Check func(context.Context) ([]reconcile.Obstacle, error)
	// Announce tells the resources that are planned later what this one's create brings.
	Announce func(reconcile.Plan[A])

	guards  reconcile.Guards
	request reconcile.Request
}

// readForPlan reads for a refresh or a plan, never for a write.
func (t Target[O, A]) readForPlan(ctx context.Context) (O, error) {
	if t.ReadShared != nil {
		return t.ReadShared(ctx)
	}
	return t.Read(ctx)
}

func (t Target[O, A]) isShownBy(last *O) bool {
	return last != nil && (t.Shows == nil || t.Shows(*last))
}

// guardedPlan is the planner's answer, less what the guards forbid.
func (t Target[O, A]) guardedPlan(observed O) reconcile.Plan[A] {
	return reconcile.Guard(t.guards, t, observed, t.Plan(observed))
}

// foresee compares the guarded variants for a read, or for any read if that is nil.
func (t Target[O, A]) foresee(observed *O) reconcile.Forecast[A] {
	return reconcile.Foresee(func(yield func(reconcile.Plan[A]) bool) {
		for plan := range t.Variants(observed) {
			if observed == nil {
				plan = reconcile.Withhold(t.guards, plan)
			} else {
				plan = reconcile.Guard(t.guards, t, *observed, plan)
			}
			if !yield(plan) {
				return
			}
		}
	})
}

// anySteps lists the steps that the goal could lead to, whatever a read finds.
func (t Target[O, A]) anySteps() []reconcile.Step[A] { return t.foresee(nil).All() }
