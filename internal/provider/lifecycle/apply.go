package lifecycle

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

func (m *managed[O, A]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	planned := m.decode(req.Plan.Raw)
	planned.values.FillUnknown(object.Decode(req.Config.Raw))
	before, intent := m.predecessor(planned, diags), creating
	if before.Phase != notCreated {
		intent = planned.intentOf(before)
	}
	outcome, problems := m.apply(ctx, planned, before, intent, m.connection.Approvals.Get(m.fingerprint(planned)))

	private := before.accept(planned.texts(), outcome.Plan.Waiting)
	private.Observed, private.Unconfirmed = outcome.Observed, outcome.Record
	if problems.HasError() {
		// Terraform would taint any state that is stored with an error, and the next apply would
		// then run the deletion policy. With no state, the next apply adopts and finishes instead.
		interrupted := ctx.Err() != nil && slices.ContainsFunc(outcome.Unconfirmed, func(step reconcile.Step[A]) bool { return step.Serious })
		cannotBeAdoptedAgain := before.Phase != notCreated && outcome.Plan.Blocked()
		mustRemember := len(private.Unconfirmed) > 0 || outcome.NeedsStoredRead || interrupted || cannotBeAdoptedAgain
		if outcome.Observed == nil || !mustRemember {
			diags.Append(problems...)
			return
		}
		problems = asWarnings(problems)
		if intent.Origin == reconcile.Create {
			private.Phase, private.Left = unfinished, leftBy(outcome.Plan, private.Unconfirmed)
		} else {
			keepAsEdits(private.Accepted, before.Accepted, outcome.Plan)
		}
	}
	diags.Append(problems...)
	resp.State.Raw = finalState(req.Plan.Raw, planned, private, outcome)
	m.Identity.store(m.decode(resp.State.Raw).inEffect(private).values, resp.Identity)
	private.store(ctx, resp.Private, diags)
}

// predecessor gives the private state of the resource that this one replaces, if the two have turned
// out to be the same thing. The create then carries on from there, so that drift stays drift.
func (m *managed[O, A]) predecessor(planned block[O, A], diags *diag.Diagnostics) privateState[O] {
	return decodePrivateState[O](m.connection.Predecessors.Get(m.spelling(planned)), diags)
}

// finalState fills in the plan's unknown values from the outcome. Terraform requires the known ones to
// stay as planned, so if Google has changed one since, only the next refresh shows it.
func finalState[O, A any](plan tftypes.Value, planned block[O, A], private privateState[O], outcome gate.Outcome[O, A]) tftypes.Value {
	planned.observe(*outcome.Observed, private, outcome.Plan)
	planned.setWrites(outcome.Sent)
	final := object.Decode(plan)
	final.FillUnknown(planned.values)
	return final.Encode()
}

func asWarnings(problems diag.Diagnostics) (warnings diag.Diagnostics) {
	for _, problem := range problems {
		detail := problem.Detail()
		if problem.Severity() == diag.SeverityError {
			detail = report.Paragraphs(detail,
				"The resource is stored all the same, so that the provider's record of it is not lost. It does not meet its goal yet.")
		}
		warnings.AddWarning(problem.Summary(), detail)
	}
	return warnings
}

// leftBy lists the arguments that the plan's steps still have to bring about, apart from the steps that are unconfirmed.
func leftBy[A any](plan reconcile.Plan[A], unconfirmed reconcile.Record) (left []reconcile.Argument) {
	for _, step := range plan.Steps {
		if !unconfirmed.Has(step.Key) {
			for _, repair := range step.Repairs {
				left = append(left, repair.Argument)
			}
		}
	}
	return left
}

// keepAsEdits restores the earlier accepted value of each argument that the apply
// did not finish, so that the next plan still sees an edit there.
func keepAsEdits[A any](accepted, before argument.Texts, left reconcile.Plan[A]) {
	for name := range accepted {
		if left.Leaves(name) {
			setText(accepted, name, before[name])
		}
	}
}

func (m *managed[O, A]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	stored, planned := m.decode(req.State.Raw), m.decode(req.Plan.Raw)
	fromPlan := m.load(ctx, req.Private, stored, diags)
	if diags.HasError() {
		return
	}
	private := fromPlan.atRest(stored.texts)
	defer func() {
		m.Identity.store(m.decode(resp.State.Raw).inEffect(private).values, resp.Identity)
		private.store(ctx, resp.Private, diags)
	}()

	planned.values.FillUnknown(stored.values)
	outcome, problems := m.apply(ctx, planned, private, planned.intentOf(private), fromPlan.Named)
	diags.Append(problems...)
	if outcome.Observed == nil {
		return
	}
	private.Observed, private.Unconfirmed = outcome.Observed, outcome.Record
	if diags.HasError() {
		m.showFailedUpdate(stored, private, planned.texts(), outcome)
		resp.State.Raw = stored.values.Encode()
		return
	}
	private = private.accept(planned.texts(), outcome.Plan.Waiting)
	resp.State.Raw = finalState(req.Plan.Raw, planned, private, outcome)
}

// showFailedUpdate makes the state say what really happened. Edits that were not
// finished stay edits, so that the next plan still counts them as asked for.
func (m *managed[O, A]) showFailedUpdate(stored block[O, A], private privateState[O], asked argument.Texts, outcome gate.Outcome[O, A]) {
	if private.Phase == adopted {
		for _, name := range outcome.Finished {
			if asked[name] == "" {
				continue
			}
			private.Accepted[name] = asked[name]
			if private.Waiting != nil {
				delete(private.Waiting.Values, name)
			}
		}
		stored.arguments.Restore(stored.values, private.declared())
	}
	drift := m.target(stored, private, stored.restingIntent(private, reconcile.Update)).guardedPlan(*private.Observed)
	stored.observe(*private.Observed, private, drift)
	stored.showDrift(drift)
	stored.setWrites(outcome.Sent)
}

// apply sends what the plan named through the gate, and words what came of it.
func (m *managed[O, A]) apply(
	ctx context.Context, b block[O, A], private privateState[O], intent reconcile.Intent, approved reconcile.Approval,
) (outcome gate.Outcome[O, A], problems diag.Diagnostics) {
	intent.Applying = true
	target := m.target(b, private, intent)
	if m.connection.Pending {
		outcome.Err = connection.ErrPending
	} else {
		outcome = gate.Apply(ctx, m.connection.Gate, gate.Job[O, A]{
			Target: target.Planner, Guards: target.guards, Request: target.request, Approved: approved,
			Last: private.last(), ReadShared: target.ReadShared,
		})
	}
	switch isDestroy := intent.Origin == reconcile.Destroy; {
	case outcome.Err != nil && isDestroy:
		report.Error(&problems, "destroy "+target.String(), outcome.Err)
	case outcome.Err != nil:
		report.Error(&problems, "apply "+target.String(), outcome.Err)
	case !isDestroy:
		b.reportObstacles(&problems, outcome.Plan.Obstacles)
	case outcome.Plan.Blocked() || !outcome.Wrote:
		// After a removal that worked, the planner's word that the subscription is gone would mislead.
		reportDestroyObstacles(&problems, outcome.Plan.Obstacles)
	}
	for _, warning := range outcome.Warnings {
		problems.AddWarning(report.Opening(warning.Summary), warning.Remedy)
	}
	return outcome, problems
}
