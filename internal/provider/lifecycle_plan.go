package provider

import (
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/reconcile"
)

// risk is a costly step that a configuration could lead to.
type risk struct {
	cost reconcile.Cost
	// deed completes "it may …".
	deed string
	// standing marks a consent that a create acts on whatever its plan showed,
	// because a create cannot know what that was.
	standing reconcile.Argument
}

// ModifyPlan is called again during apply, and must then give the same known
// values. So those depend on the configuration and the prior state alone, and a
// live read leads to diagnostics and nothing else.
func (l *lifecycle[O, A]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	remembered := recall[O](ctx, req.Private, diags)
	if req.Plan.Raw.IsNull() {
		if stored := l.decode(ctx, req.State.Raw, diags); !diags.HasError() {
			l.planDeletion(ctx, stored, remembered, diags)
		}
		return
	}
	planned := l.decode(ctx, l.withPriorComputed(req.Plan.Raw, req.State.Raw), diags)
	switch {
	case diags.HasError():
	case !req.State.Raw.IsNull():
		l.planChange(ctx, req, resp, planned, remembered)
	case !remembered.exists():
		l.planCreate(ctx, planned, diags)
	case !remembered.Replacing:
		l.checkForcedReplacement(ctx, planned, remembered, diags)
	}
}

// planCreate returns the plan that it reported.
func (l *lifecycle[O, A]) planCreate(ctx context.Context, planned subject[O, A], diags *diag.Diagnostics) (plan reconcile.Plan[A]) {
	creating := situation[O]{Intent: reconcile.Intent{Origin: reconcile.Create}}
	readable := !l.connection.pending && !planned.arguments().anyUnknown(identifies)
	if readable {
		if planned.precheck(ctx, l.connection, creating, diags); diags.HasError() {
			return plan
		}
		target := planned.target(l.connection, creating)
		observed, err := glance(ctx, target)
		if err != nil {
			reportError(diags, "read "+planned.name(), err)
			return plan
		}
		plan = target.Plan(observed)
	}
	if l.report(planned, creating.Intent, plan, readable, diags) {
		for _, risk := range planned.risks(creating.Intent) {
			if risk.standing != "" && plan.Costs()[risk.cost] == 0 {
				diags.AddAttributeWarning(pathOf(risk.standing), "Applying "+planned.name()+" may "+risk.deed,
					"As things stand it will not. But a new resource acts on what it finds during apply, and "+string(risk.standing)+
						" allows this if the subscription has changed by then. Remove that argument to rule it out.")
			}
		}
	}
	return plan
}

func (l *lifecycle[O, A]) planChange(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse,
	planned subject[O, A], remembered memory[O],
) {
	diags, all := &resp.Diagnostics, planned.arguments()
	stored, differs := planned, !req.Plan.Raw.Equal(req.State.Raw)
	if differs {
		stored = l.decode(ctx, req.State.Raw, diags)
		differs = all.keepSpelling(stored.arguments()) || !sameShape(req.Plan.Raw, req.State.Raw)
		if l.planReplacement(ctx, resp, stored, planned, remembered) {
			return
		}
	}
	current := remembered.situation(remembered.intentOf(all))
	shown := l.shownPlan(planned, remembered, current)
	l.reportChange(ctx, planned, remembered, current, shown, diags)

	// An edit that happens to match the drift gives no diff, yet it must be accepted.
	if !differs && len(current.Edited) == 0 && len(shown.Steps) == 0 {
		resp.Plan.Raw = req.State.Raw
		return
	}
	stable := planned.stable(current.Intent)
	resp.Plan.Raw = mapAttributes(l.encode(ctx, planned, diags), req.State.Raw, func(name string, own, prior tftypes.Value) tftypes.Value {
		if l.isArgument(name) || slices.Contains(stable, name) && !prior.IsNull() {
			return own
		}
		return tftypes.NewValue(own.Type(), tftypes.UnknownValue)
	})
}

// withPriorComputed puts back the computed attributes that the framework has
// made unknown. Which of them can change is decided here, afterwards.
func (l *lifecycle[O, A]) withPriorComputed(plan, state tftypes.Value) tftypes.Value {
	if state.IsNull() || plan.IsFullyKnown() {
		return plan
	}
	return mapAttributes(plan, state, func(name string, own, prior tftypes.Value) tftypes.Value {
		if l.isArgument(name) {
			return own
		}
		return prior
	})
}

func (l *lifecycle[O, A]) isArgument(name string) bool {
	return l.schema.Attributes[name].IsRequired() || l.schema.Attributes[name].IsOptional()
}

// sameShape catches an object argument that comes or goes with nothing set in it.
func sameShape(plan, state tftypes.Value) bool {
	same := true
	mapAttributes(plan, state, func(_ string, own, prior tftypes.Value) tftypes.Value {
		same = same && (!own.Type().Is(tftypes.Object{}) || own.IsNull() == prior.IsNull())
		return own
	})
	return same
}

// shownPlan is the plan of an update. It is pure, so Update gets the same answer
// as the plan that was reviewed, however much later it runs.
func (l *lifecycle[O, A]) shownPlan(planned subject[O, A], remembered memory[O], current situation[O]) reconcile.Plan[A] {
	if remembered.Observed == nil || planned.arguments().anyUnknown(identifies) {
		return reconcile.Plan[A]{}
	}
	return planned.target(l.connection, current).Plan(*remembered.Observed)
}

func (l *lifecycle[O, A]) reportChange(ctx context.Context, planned subject[O, A], remembered memory[O], current situation[O],
	shown reconcile.Plan[A], diags *diag.Diagnostics,
) {
	identified := remembered.Observed != nil && !planned.arguments().anyUnknown(identifies)
	if identified && !l.connection.pending {
		if planned.precheck(ctx, l.connection, current, diags); diags.HasError() {
			return
		}
	}
	switch {
	case !identified || !planned.outgrew(current):
		l.report(planned, current.Intent, shown, identified, diags)
		return
	case l.connection.pending:
		l.report(planned, current.Intent, reconcile.Plan[A]{}, false, diags)
		return
	}

	target := planned.target(l.connection, current)
	observed, err := target.Read(ctx)
	if err != nil {
		reportError(diags, "read "+planned.name(), err)
		return
	}
	live := target.Plan(observed)
	l.report(planned, current.Intent, live, true, diags)
	// The apply is held to the shown plan, so the user must see all of that too.
	if !shown.Costs().Within(live.Costs()) && !live.Blocked() {
		reportPlan(diags, reconcile.Plan[A]{Steps: shown.Steps})
	}
}

// report shows a plan, and warns of what unknown values may hide. It returns
// true if the plan stands and is the whole story.
func (l *lifecycle[O, A]) report(planned subject[O, A], intent reconcile.Intent, plan reconcile.Plan[A], read bool, diags *diag.Diagnostics) bool {
	all := planned.arguments()
	if read && !all.anyUnknown(decides) {
		reportPlan(diags, plan)
		return !plan.Blocked()
	}
	// The planner took the unknown arguments as unset, so its other objections may
	// fall away. They are raised during apply, before any write, if they hold.
	plan.Obstacles = slices.DeleteFunc(slices.Clone(plan.Obstacles), func(o reconcile.Obstacle) bool {
		return o.Fatal && (intent.Origin == reconcile.Update || !all.named(o.Argument).is(identifies))
	})
	reportPlan(diags, plan)

	var deeds []string
	for _, risk := range planned.risks(intent) {
		if plan.Costs()[risk.cost] == 0 {
			deeds = append(deeds, risk.deed)
		}
	}
	if len(deeds) > 0 && !plan.Blocked() {
		diags.AddWarning("Applying "+planned.name()+" may "+strings.Join(deeds, ", or "),
			"Some values are not known until apply, so this plan cannot show the exact steps, which cost money or cannot be undone. "+
				"To review them, first apply what those values come from, with -target, and then plan again.")
	}
	return false
}
