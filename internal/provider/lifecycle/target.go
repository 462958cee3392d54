package lifecycle

import (
	"context"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Target is a planner, with what only some resources have. Those are fields and not
// optional interfaces, so that the compiler notices a method that is renamed.
type Target[O, A any] struct {
	gate.Planner[O, A]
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
	// Announce tells the resources that are planned later what this one's writes bring.
	Announce func(reconcile.Plan[A])

	guards  reconcile.Guards
	request reconcile.Request
}

// readForRefresh is never the ground for a write.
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
