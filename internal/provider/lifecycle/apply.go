package lifecycle

import (
	"context"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/provider/run"
	"terraform-provider-googlesubs/internal/reconcile"
)

func (m *managed[O, A]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	planned := m.decode(req.Plan.Raw)
	planned.values.FillUnknown(object.Decode(req.Config.Raw))
	// A replacement by what has turned out to be the same thing carries on where that left off.
	before, intent := decodePrivateState[O](m.connection.Run.HandedOver(m.spelling(planned)), diags), creating
	if before.Phase != unborn {
		intent = planned.intentOf(before)
	}
	intent.Applying = true
	target := m.target(planned, before, intent)
	result := m.converge(ctx, target, before.last(), nil)

	var outcome diag.Diagnostics
	planned.reportResult(&outcome, target.String(), result)
	private := privateState[O]{Phase: adopted, Accepted: planned.texts(), Observed: result.Observed}
	private.Unsettled = reconcile.RecordAfter(target.guards, result, target.request)
	if outcome.HasError() {
		// Terraform would taint any state stored with an error, and the next apply
		// would run the deletion policy. With none, it adopts and finishes instead.
		interrupted := ctx.Err() != nil && slices.ContainsFunc(result.Unconfirmed, func(step reconcile.Step[A]) bool { return step.Serious })
		cannotBeAdoptedAgain := before.Phase != unborn && result.Plan.Blocked()
		mustRemember := len(private.Unsettled) > 0 || result.NeedsStoredRead || interrupted || cannotBeAdoptedAgain
		if result.Observed == nil || !mustRemember {
			diags.Append(outcome...)
			return
		}
		outcome = asWarnings(outcome)
		if intent.Origin == reconcile.Create {
			private.Phase, private.Left = unfinished, leftBy(result.Plan, private.Unsettled)
		} else {
			leaveUnfinished(private.Accepted, before.Accepted, result.Plan)
		}
	}
	diags.Append(outcome...)
	planned.observe(*result.Observed)
	resp.State.Raw = planned.values.Encode()
	m.Identity.store(planned.values, resp.Identity)
	private.store(ctx, resp.Private, diags)
}

func asWarnings(outcome diag.Diagnostics) (warnings diag.Diagnostics) {
	for _, diagnostic := range outcome {
		warnings.AddWarning(diagnostic.Summary(), run.Paragraphs(diagnostic.Detail(),
			"The resource is stored all the same, so that the provider's record of it is not lost. It does not meet its goal yet."))
	}
	return warnings
}

// leftBy lists what a plan still has to bring about once the unsettled writes show.
func leftBy[A any](plan reconcile.Plan[A], unsettled reconcile.Record) (left []reconcile.Argument) {
	for _, step := range plan.Steps {
		if !unsettled.Has(step.Key) {
			for _, repair := range step.Repairs {
				left = append(left, repair.Argument)
			}
		}
	}
	return left
}

// leaveUnfinished keeps what is still to be done an edit, so that the next plan
// counts it as asked for.
func leaveUnfinished[A any](accepted, before argument.Texts, left reconcile.Plan[A]) {
	for name := range accepted {
		if left.Leaves(name) {
			accepted[name] = before[name]
		}
	}
	maps.DeleteFunc(accepted, func(_ reconcile.Argument, text string) bool { return text == "" })
}

func (m *managed[O, A]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	stored, planned := m.decode(req.State.Raw), m.decode(req.Plan.Raw)
	private := m.load(ctx, req.Private, stored, diags).atRest(stored.texts)
	if diags.HasError() {
		return
	}
	defer func() {
		m.Identity.store(object.Decode(resp.State.Raw), resp.Identity)
		private.store(ctx, resp.Private, diags)
	}()

	planned.values.FillUnknown(stored.values)
	intent := planned.intentOf(private)
	shown, _ := foreseeUpdate(m.target(planned, private, intent), private)
	intent.Applying = true
	target := m.target(planned, private, intent)
	result := m.converge(ctx, target, private.last(), new(shown.Approval()))
	planned.reportResult(diags, target.String(), result)
	if result.Observed == nil {
		return
	}
	private.Observed = result.Observed
	private.Unsettled = reconcile.RecordAfter(target.guards, result, target.request)
	if diags.HasError() {
		m.showFailedUpdate(stored, private, planned.texts(), result.Finished)
		resp.State.Raw = stored.values.Encode()
		return
	}
	// What the plan gave as known must stay so. If Google has changed it since, the next refresh shows that.
	planned.observe(*result.Observed)
	final := object.Decode(req.Plan.Raw)
	final.FillUnknown(planned.values)
	resp.State.Raw = final.Encode()
	private.Phase, private.Accepted, private.Left = adopted, planned.texts(), nil
}

// showFailedUpdate makes the state say what really happened. Edits that were not
// finished stay edits, so that the next plan still counts them as asked for.
func (m *managed[O, A]) showFailedUpdate(stored block[O, A], private privateState[O], asked argument.Texts, finished []reconcile.Argument) {
	if private.Phase == adopted {
		for _, name := range finished {
			if asked[name] != "" {
				private.Accepted[name] = asked[name]
			}
		}
		stored.arguments.Restore(stored.values, private.Accepted)
	}
	drift := m.target(stored, private, reconcile.Intent{}).guardedPlan(*private.Observed)
	stored.observe(*private.Observed)
	stored.showDrift(drift)
}

// converge runs the loop. named is the reviewed plan, or nil if that cannot be known.
func (m *managed[O, A]) converge(ctx context.Context, target Target[O, A], last O, named *reconcile.Approval) reconcile.Result[O, A] {
	if m.connection.Pending {
		return reconcile.Result[O, A]{Err: connection.ErrPending}
	}
	// Where nothing is to be written, the shared read will do. That keeps the
	// adoption of a whole book as cheap as its refresh.
	if target.ReadShared != nil && len(target.guards.Unconfirmed) == 0 && (named == nil || len(*named) == 0) || target.Subject(last).Owner == "" {
		var err error
		if last, err = target.readForPlan(ctx); err != nil {
			return reconcile.Result[O, A]{Err: err}
		}
		if plan := target.guardedPlan(last); plan.IsMet() {
			return reconcile.Result[O, A]{Observed: &last, Plan: plan}
		}
	}

	turn, err := m.connection.Run.Turns.Take(ctx, target.Subject(last).Owner)
	if err != nil {
		return reconcile.Result[O, A]{Err: err}
	}
	defer turn.Release()
	return reconcile.Run(ctx, target, m.connection.Options(target.guards, named, turn))
}

func (b block[O, A]) reportResult(diags *diag.Diagnostics, name string, result reconcile.Result[O, A]) {
	if result.Err != nil {
		report.Error(diags, "apply "+name, result.Err)
		return
	}
	b.reportObstacles(diags, result.Plan.Obstacles)
	for _, step := range reconcile.Merge(result.Skipped) {
		diags.AddWarning(name+" changed after the plan was made, so the apply did not "+step.Kind.Does,
			"Reaching the goal now takes a step that the plan did not show: "+step.Summary+". It was not sent. The next plan that refreshes will show it.")
	}
}
