package provider

import (
	"context"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/reconcile"
)

func (l *lifecycle[O, A]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	planned := l.decode(ctx, fillUnknown(req.Plan.Raw, req.Config.Raw), diags)
	if diags.HasError() {
		return
	}
	target := planned.target(l.connection, situation[O]{Intent: reconcile.Intent{Origin: reconcile.Create, Applying: true}})
	result := l.converge(ctx, target, nil)
	// Terraform would taint any state stored with an error, and the next apply
	// would run the deletion policy. With none, it adopts and finishes instead.
	if reportResult(diags, planned.name(), result); diags.HasError() {
		return
	}
	planned.observe(*result.Observed)
	resp.State.Raw = l.encode(ctx, planned, diags)
	memory[O]{Accepted: accept(planned.arguments()), Observed: result.Observed}.store(ctx, resp.Private, diags)
}

func (l *lifecycle[O, A]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	planned, remembered := l.decode(ctx, fillUnknown(req.Plan.Raw, req.State.Raw), diags), recall[O](ctx, req.Private, diags)
	if diags.HasError() {
		return
	}
	current := remembered.situation(remembered.intentOf(planned.arguments()))
	shown := l.shownPlan(planned, remembered, current)
	current.Applying = true
	result := l.converge(ctx, planned.target(l.connection, current), &shown)
	if reportResult(diags, planned.name(), result); result.Observed == nil {
		return
	}
	remembered.Observed = result.Observed
	if diags.HasError() {
		l.storeFailedUpdate(ctx, req, resp, remembered, planned, result.Finished)
		return
	}
	planned.observe(*result.Observed)
	resp.State.Raw, remembered.Accepted = fillUnknown(req.Plan.Raw, l.encode(ctx, planned, diags)), accept(planned.arguments())
	remembered.store(ctx, resp.Private, diags)
}

// storeFailedUpdate stores what really happened. Edits that were not finished
// stay edits, so that the next plan still counts them as asked for.
func (l *lifecycle[O, A]) storeFailedUpdate(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse,
	remembered memory[O], planned subject[O, A], finished []reconcile.Argument,
) {
	diags := &resp.Diagnostics
	stored := l.decode(ctx, req.State.Raw, diags)
	// An import stays one until an apply has gone through.
	if remembered.Accepted != nil {
		done := accept(planned.arguments())
		maps.DeleteFunc(done, func(name reconcile.Argument, _ string) bool { return !slices.Contains(finished, name) })
		maps.Copy(remembered.Accepted, done)
		remembered.Accepted.restore(stored.arguments())
	}
	drift := stored.target(l.connection, remembered.situation(reconcile.Intent{})).Plan(*remembered.Observed)
	stored.observe(*remembered.Observed)
	showDrift(stored.arguments(), drift)
	resp.State.Raw = l.encode(ctx, stored, diags)
	remembered.store(ctx, resp.Private, diags)
}

// converge runs the loop. shown is the reviewed plan, or nil if it cannot be known.
func (l *lifecycle[O, A]) converge(ctx context.Context, target reconcile.Target[O, A], shown *reconcile.Plan[A]) reconcile.Result[O, A] {
	if l.connection.pending {
		return reconcile.Result[O, A]{Err: errPending}
	}
	options := reconcile.Options{RetryTimeout: l.connection.retryTimeout}
	if shown != nil {
		options.Approved = new(shown.Costs())
	}
	// Where nothing is to be written, the shared read will do. That keeps the
	// adoption of a whole book as cheap as its refresh.
	if shared, ok := target.(recaller[O]); ok && (shown == nil || len(shown.Steps) == 0) {
		observed, err := shared.Recall(ctx)
		if err != nil {
			return reconcile.Result[O, A]{Err: err}
		}
		if plan := target.Plan(observed); len(plan.Steps) == 0 && !plan.Blocked() {
			return reconcile.Result[O, A]{Observed: &observed, Plan: plan}
		}
	}
	return reconcile.Run(ctx, target, options)
}

func reportResult[O, A any](diags *diag.Diagnostics, name string, result reconcile.Result[O, A]) {
	if result.Err != nil {
		reportError(diags, "apply "+name, result.Err)
		return
	}
	reportObstacles(diags, result.Plan.Obstacles)
}
