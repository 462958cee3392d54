package lifecycle

import (
	"context"
	"slices"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

var creating = reconcile.Intent{Origin: reconcile.Create}

// ModifyPlan is called again during apply, and must then give the same known
// values. So those depend on the configuration and the prior state alone, and a
// live read leads to diagnostics and nothing else.
func (m *managed[O, A]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	stored := m.decode(req.State.Raw)
	private := m.load(ctx, req.Private, stored, diags)
	switch {
	case diags.HasError():
	case req.Plan.Raw.IsNull():
		private = private.atRest(stored.texts)
		private.Phase, private.Named = destroying, m.planDestroy(ctx, stored, private, diags)
		private.store(ctx, resp.Private, diags)
	case !req.State.Raw.IsNull():
		m.planUpdate(ctx, req, resp, private)
	case private.Phase == unborn:
		m.planCreate(ctx, m.decode(req.Plan.Raw), diags)
	case !private.Phase.isPlannedDestroy():
		m.checkForcedReplacement(ctx, m.decode(req.Plan.Raw), private, diags)
		if private.Phase == adopted {
			// The create then carries on from this record, so that drift stays drift.
			private.Phase = replacingByUnknown
			private.store(ctx, resp.Private, diags)
		}
	}
}

func (m *managed[O, A]) planCreate(ctx context.Context, planned block[O, A], diags *diag.Diagnostics) {
	if m.connection.Run.HandedOver(m.spelling(planned)) != nil {
		return // The apply is planning again, and this has turned out not to be new.
	}
	target := m.target(planned, privateState[O]{}, creating)
	forecast, subject := m.foreseeCreate(ctx, planned, target, diags)
	if diags.HasError() {
		return
	}
	anySteps := sync.OnceValue(target.anySteps) // It runs the planner on every kind of read.
	forecast = withCommitments(forecast, anySteps)
	m.show(planned, target, subject, forecast, diags)
	if diags.HasError() {
		return
	}
	if target.Announce != nil {
		target.Announce(reconcile.Plan[A]{Steps: forecast.All()})
	}
}

// foreseeCreate gives the zero subject if there is nothing to read yet.
func (m *managed[O, A]) foreseeCreate(ctx context.Context, planned block[O, A], target Target[O, A], diags *diag.Diagnostics) (forecast reconcile.Forecast[A], subject reconcile.Subject) {
	if m.connection.Pending || planned.hasUnknown(argument.Identifies) {
		return forecast.With(target.anySteps()), subject
	}
	m.check(ctx, planned, target, diags)
	if diags.HasError() {
		return forecast, subject
	}
	observed, err := target.readForPlan(ctx)
	if err != nil {
		report.Error(diags, "read "+target.String(), err)
		return forecast, subject
	}
	return target.foresee(&observed), target.Subject(observed)
}

// withCommitments adds the commitments that a create could make. It acts on what it
// finds, and time alone can bring one about where the plan found nothing to do.
func withCommitments[A any](forecast reconcile.Forecast[A], anySteps func() []reconcile.Step[A]) reconcile.Forecast[A] {
	if (reconcile.Plan[A]{Steps: forecast.All()}).Costs().Commitment() != "" {
		return forecast
	}
	for _, step := range anySteps() {
		if step.Costs.Commitment() != "" {
			forecast.Possible = append(forecast.Possible, step)
		}
	}
	return forecast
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

func (m *managed[O, A]) planUpdate(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, private privateState[O]) {
	diags := &resp.Diagnostics
	stored, planned := m.decode(req.State.Raw), m.decode(req.Plan.Raw)
	private = private.atRest(stored.texts)
	differs := planned.arguments.KeepSpelling(planned.values, stored.values)
	// The framework has made every computed attribute unknown. Which can change is decided below.
	for _, computed := range planned.model.Attributes(*new(O)) {
		name := reconcile.Argument(computed.Name)
		planned.values.Set(name, stored.values.Get(name))
	}
	if differs && m.planReplacement(ctx, resp, stored, planned, private) {
		return
	}

	intent := planned.intentOf(private)
	target := m.target(planned, private, intent)
	m.check(ctx, planned, target, diags)
	if diags.HasError() {
		return
	}
	held, exact := foreseeUpdate(target, private)
	shown, observed := held, private.last()
	if !exact {
		shown = reconcile.Forecast[A]{Possible: held.All()}
	}
	if !exact && !m.connection.Pending && !planned.hasUnknown(argument.Identifies) {
		var err error
		if observed, err = target.Read(ctx); err != nil {
			report.Error(diags, "read "+target.String(), err)
			return
		}
		shown = target.foresee(&observed)
		shown = shown.With(slices.DeleteFunc(held.All(), func(step reconcile.Step[A]) bool {
			return slices.ContainsFunc(shown.Withheld, step.SameKind)
		}))
		// The apply is not held to the sizes that this read gives.
		for _, step := range held.Possible {
			if step.Costs.HasSize() {
				shown.Possible = append(shown.Possible, step)
			}
		}
	}
	m.show(planned, target, target.Subject(observed), shown, diags)
	if private.Phase == unfinished && target.Announce != nil && !diags.HasError() {
		target.Announce(reconcile.Plan[A]{Steps: slices.Concat(shown.All(), shown.Withheld)})
	}
	private.Named = shown.Approval()
	private.store(ctx, resp.Private, diags)

	// An edit that happens to match the drift gives no diff, yet it must be accepted.
	// An unknown argument may turn out to be such an edit.
	if !differs && len(intent.Edited)+len(held.All()) > 0 || len(planned.arguments.Unknown(planned.values)) > 0 {
		planned.values.SetUnknown(reconcile.Argument(m.ForcesUpdate))
	}
	m.markChanges(planned, stored, held)
	// Even with nothing to send, it is applied. That fails while a write is unsettled,
	// so what depends on it cannot order what that write is bringing.
	if private.Phase == unfinished {
		for _, computed := range planned.model.Attributes(*new(O)) {
			planned.values.SetUnknown(reconcile.Argument(computed.Name))
		}
	}
	resp.Plan.Raw = planned.values.Encode()
}

// foreseeUpdate gives what an update is held to. It is pure, so Update gets the same
// answer as the plan that was reviewed, however much later it runs. If the last read
// does not show what the goal is about, the answer is every step that is possible.
func foreseeUpdate[O, A any](target Target[O, A], private privateState[O]) (forecast reconcile.Forecast[A], exact bool) {
	if target.isShownBy(private.Observed) {
		return target.foresee(private.Observed), true
	}
	// A step that replaces what the last read does show is held to its costs all the same.
	if private.Observed != nil {
		forecast.Steps = slices.DeleteFunc(target.foresee(private.Observed).Steps, func(step reconcile.Step[A]) bool {
			return !step.Replaces
		})
	}
	forecast.Possible = slices.DeleteFunc(target.anySteps(), func(step reconcile.Step[A]) bool { return slices.ContainsFunc(forecast.Steps, step.SameKind) })
	return forecast, false
}

// markChanges makes unknown what the steps, or the edits themselves, can change.
func (m *managed[O, A]) markChanges(planned, stored block[O, A], forecast reconcile.Forecast[A]) {
	var changed []string
	for _, step := range forecast.All() {
		changed = append(changed, m.Changes(step)...)
	}
	for _, a := range planned.arguments {
		if len(a.Changed) > 0 && !planned.values.Get(a.Name).Equal(stored.values.Get(a.Name)) {
			changed = append(changed, a.Changed...)
		}
	}
	for _, name := range changed {
		planned.values.SetUnknown(reconcile.Argument(name))
	}
}
