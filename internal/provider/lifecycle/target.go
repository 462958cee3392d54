package lifecycle

import (
	"context"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is a planner, together with functions that only some resources have. Those are fields and
// not optional interfaces, so that the compiler notices a method that is renamed.
type Target[O, A any] struct {
	gate.Planner[O, A]
	// ReadShared answers from a read that the run shares. That read may be out of date, so no write is based on it.
	ReadShared func(context.Context) (O, error)
	// ReadBeforeWrites gives the subject as it was before this run first wrote to its customer or
	// purchase. A plan that Terraform repeats during the apply rests on it, so that the writes of
	// other resources do not change that plan. Without it, the shared or the plain read is used.
	ReadBeforeWrites func(context.Context) (O, error)
	// AsArguments is pure. It gives Google's values as arguments, for generated configuration.
	AsArguments func(O) argument.Texts
	// Shows is pure. It reports whether the last read has all that the goal now needs, whatever the
	// unknown arguments turn out to be. If it does not, the plan reads Google again.
	Shows func(last O) bool
	// Check raises objections that the planner cannot see. A plan asks it first.
	Check func(context.Context) ([]reconcile.Obstacle, error)
	// Announce tells the resources that are planned later what this one's writes bring.
	Announce func(reconcile.Plan[A])

	guards  reconcile.Guards
	request reconcile.Request
}

// readForRefresh uses the shared read if there is one, so no write may be based on its answer.
func (t Target[O, A]) readForRefresh(ctx context.Context) (O, error) {
	if t.ReadShared != nil {
		return t.ReadShared(ctx)
	}
	return t.Read(ctx)
}

// readForPlan is for a plan that has no stored read to rest on.
func (t Target[O, A]) readForPlan(ctx context.Context) (O, error) {
	if t.ReadBeforeWrites != nil {
		return t.ReadBeforeWrites(ctx)
	}
	return t.readForRefresh(ctx)
}

func (t Target[O, A]) isShownBy(last *O) bool {
	return last != nil && (t.Shows == nil || t.Shows(*last))
}

func (t Target[O, A]) guardedPlan(observed O) reconcile.Plan[A] {
	return gate.Plan(t.guards, t.Planner, observed)
}

func (t Target[O, A]) foresee(observed *O) reconcile.Forecast[A] {
	return gate.Foresee(t.guards, t.Planner, observed)
}

// anySteps lists the steps that the goal could lead to, whatever a read finds.
func (t Target[O, A]) anySteps() []reconcile.Step[A] { return t.foresee(nil).All() }
