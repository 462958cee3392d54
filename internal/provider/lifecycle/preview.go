package lifecycle

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// preview is what a plan can say of a create or an update.
//
// Terraform plans each resource again during the apply, and stops if a value that was known has
// changed. So known writes tie the second plan to the first, and the apply is held to the second.
type preview[O, A any] struct {
	reconcile.Forecast[A]
	target Target[O, A]
	// observed and subject are zero if nothing could be read yet.
	observed *O
	subject  reconcile.Subject
	// isLive is true if it rests on a read of its own, and not on the one in the state.
	isLive bool
	// isExact is true if the second plan will have the same writes, unless Google changes.
	isExact bool
	// anySteps holds every step that an update could take. The plan leaves unknown the attributes that those steps can change.
	anySteps []reconcile.Step[A]
	approval reconcile.Approval
}

func (p preview[O, A]) writes() []reconcile.Write {
	return reconcile.WithoutActions(reconcile.Merge(p.Steps))
}

// storeWrites fills in the attributes writes and totals.
func (p preview[O, A]) storeWrites(planned block[O, A]) {
	switch {
	case !p.isExact && p.isLive:
		planned.setWritesUnknown()
		planned.setSomeTotals(p.writes(), reconcile.Total(p.Possible))
	case !p.isExact:
		planned.setWritesUnknown()
	case p.isLive:
		planned.setWrites(gate.WithoutPassingCautions(p.writes()))
	default:
		planned.setWrites(p.writes())
	}
}

func (m *managed[O, A]) previewCreate(ctx context.Context, planned block[O, A], diags *diag.Diagnostics) preview[O, A] {
	intent := creating
	intent.Repeated = true
	target := m.target(planned, privateState[O]{}, intent)
	if !m.cannotRead(planned) {
		m.check(ctx, planned, target, diags)
	}
	return m.previewLive(ctx, planned, target, diags)
}

// previewUpdate rests on the stored read, so that it comes out the same however much later the apply
// runs. Only if that read does not show what the goal is now about does it ask Google.
func (m *managed[O, A]) previewUpdate(
	ctx context.Context,
	planned block[O, A],
	private privateState[O],
	diags *diag.Diagnostics,
) preview[O, A] {
	intent := planned.intentOf(private)
	target := m.target(planned, private, intent)
	m.check(ctx, planned, target, diags)
	if target.isShownBy(private.Observed) {
		p := previewOf(target, private.Observed)
		p.anySteps = p.All()
		p.isExact = p.isExact && !m.connection.Pending && !planned.hasUnknown(argument.Identifies) &&
			m.holdsIfUnedited(planned, private, p)
		return p
	}

	intent.Repeated = true
	live := m.target(planned, private, intent)
	p := m.previewLive(ctx, planned, live, diags)
	p.isExact = p.isExact && len(planned.arguments.Unknown(planned.values)) == 0
	p.anySteps = append(live.anySteps(), p.All()...)
	if p.observed == nil {
		p.subject = target.Subject(private.last())
	}
	// If writes is unknown, Terraform cannot notice that the live read has changed since the plan. The stored read cannot
	// change, so a step that replaces something in it is approved only for the costs that the stored read gives.
	if private.Observed != nil {
		replacing := slices.DeleteFunc(target.foresee(private.Observed).Steps, func(step reconcile.Step[A]) bool { return !step.Replaces })
		p.approval = p.approval.Overrule(reconcile.Approve(replacing))
	}
	return p
}

// holdsIfUnedited reports whether the writes stay the same if the unknown arguments turn out to have their old values.
func (m *managed[O, A]) holdsIfUnedited(planned block[O, A], private privateState[O], p preview[O, A]) bool {
	unknown := planned.arguments.Unknown(planned.values)
	if len(unknown) == 0 {
		return true
	}
	intent := planned.intentOf(private)
	intent.Edited = slices.DeleteFunc(intent.Edited, func(name reconcile.Argument) bool { return slices.Contains(unknown, name) })
	unedited := previewOf(m.target(planned, private, intent), private.Observed)
	return unedited.isExact && slices.Equal(gate.Sentences(unedited.writes()), gate.Sentences(p.writes()))
}

func (m *managed[O, A]) previewLive(ctx context.Context, planned block[O, A], target Target[O, A], diags *diag.Diagnostics) preview[O, A] {
	if diags.HasError() {
		return preview[O, A]{target: target}
	}
	if m.cannotRead(planned) {
		forecast := reconcile.Forecast[A]{}.With(target.anySteps())
		return preview[O, A]{Forecast: forecast, target: target, approval: forecast.Approval(), isExact: len(forecast.Possible) == 0}
	}
	observed, err := target.readForPlan(ctx)
	if err != nil {
		report.Error(diags, "read "+target.String(), err)
		return preview[O, A]{target: target}
	}
	p := previewOf(target, &observed)
	p.isLive = true
	if !p.isExact {
		p.Forecast = p.With(unguardedSteps(target.anySteps(), reconcile.Total(p.Possible)))
	}
	return p
}

// unguardedSteps returns the steps that a plan with unknown writes must also list as possible. If a step
// adds to a counter that is known in totals, Terraform stops the apply when that step appears. Nothing
// would stop the other steps, should a change at Google call for them before the apply.
func unguardedSteps[A any](steps []reconcile.Step[A], planned tally.Costs) []reconcile.Step[A] {
	for i := range steps {
		steps[i].Cautions = nil // They describe a made-up read, and not this subscription.
	}
	return slices.DeleteFunc(steps, func(step reconcile.Step[A]) bool {
		for counter, amount := range step.Costs {
			if amount > 0 && planned[counter] == 0 && tally.Counter(counter) != tally.Repairs {
				return true
			}
		}
		return false
	})
}

func previewOf[O, A any](target Target[O, A], observed *O) preview[O, A] {
	forecast := target.foresee(observed)
	return preview[O, A]{
		Forecast: forecast, target: target, observed: observed, subject: target.Subject(*observed),
		isExact: len(forecast.Possible) == 0, approval: forecast.Approval(),
	}
}

func (m *managed[O, A]) cannotRead(planned block[O, A]) bool {
	return m.connection.Pending || planned.hasUnknown(argument.Identifies)
}

func (m *managed[O, A]) check(ctx context.Context, b block[O, A], target Target[O, A], diags *diag.Diagnostics) {
	if target.Check == nil || m.connection.Pending {
		return
	}
	obstacles, err := target.Check(ctx)
	b.reportObstacles(diags, obstacles)
	if err != nil {
		report.Error(diags, "read "+target.String(), err)
	}
}
