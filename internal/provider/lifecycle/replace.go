package lifecycle

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

// planReplacement plans one if the arguments now name something else, and
// reports whether they do.
//
// Terraform plans a replacement twice and drops the second call's warnings, so
// both halves are reported here, in the first.
func (m *managed[O, A]) planReplacement(ctx context.Context, resp *resource.ModifyPlanResponse, stored, planned block[O, A], private privateState[O]) bool {
	diags := &resp.Diagnostics
	for _, a := range planned.arguments.With(argument.Replaces) {
		if !planned.values.Get(a.Name).Equal(stored.values.Get(a.Name)) {
			resp.RequiresReplace.Append(report.Path(a.Name))
		}
	}
	if len(resp.RequiresReplace) == 0 {
		return false
	}

	name, policy := m.target(stored, private, destroyingIntent).String(), stored.policy()
	deciding, next := planned.arguments.With(argument.Destroys), replacing
	if planned.hasUnknown(argument.Replaces) {
		next = replacingByUnknown
	}
	consequence := "A replacement runs the deletion_policy in state, " + policy + ". "
	switch {
	case m.Cumulative && next == replacingByUnknown:
		diags.AddError(report.Opening(name)+" cannot be replaced by something that is not known until apply",
			"The new value may turn out to be the same one, and the write would then be made twice. Apply what it comes from first, with -target.")
	case acts(policy) && next == replacingByUnknown:
		diags.AddError(report.Opening(name)+" cannot be replaced by something that is not known until apply",
			consequence+"The new value may turn out to be the same one. Apply what it comes from first, with -target. "+howToAbandon)
	case acts(policy) && !maps.Equal(deciding.Texts(planned.values), deciding.Texts(stored.values)):
		diags.AddError(report.Opening(name)+" cannot be replaced while its deletion policy changes",
			consequence+"That is not what the configuration now says. Apply the change of policy by itself first.")
	default:
		private.Named = m.planDestroy(ctx, stored, private, diags)
		m.planCreate(ctx, m.decode(resp.Plan.Raw), diags)
	}
	private.Phase = next
	private.store(ctx, resp.Private, diags)
	return true
}

// checkForcedReplacement handles the second planning call under -replace or
// replace_triggered_by. Only an error can reach the user from here, so any step
// that the first call did not name is one.
func (m *managed[O, A]) checkForcedReplacement(ctx context.Context, planned block[O, A], private privateState[O], diags *diag.Diagnostics) {
	target := m.target(planned, privateState[O]{}, creating)
	if m.Cumulative {
		diags.AddError(report.Opening(target.String())+" cannot be replaced: that would make its write a second time",
			"A replacement forgets what the resource has done, and undoes none of it. Leave out -replace or replace_triggered_by. "+
				"If a second write is meant, add another resource.")
		return
	}
	refuse := func(reason string) {
		diags.AddError(report.Opening(target.String())+" cannot be replaced: "+reason,
			"A replacement recreates nothing at Google: it runs the deletion policy, and then adopts the same subscription again. "+
				"Leave out -replace or replace_triggered_by; a normal apply repairs whatever can be repaired.")
	}
	if policy := private.Accepted[argDeletionPolicy]; policy != "" && policy != Abandon {
		refuse("its deletion_policy is " + policy)
		return
	}
	forecast, _ := m.foreseeCreate(ctx, planned, target, diags)
	forecast = withCommitments(forecast, target.anySteps)
	_, unnamed := reconcile.SplitByApproval(private.Named, forecast.Steps)
	switch {
	case forecast.Blocked():
		planned.reportObstacles(diags, forecast.Obstacles)
	case len(unnamed) > 0:
		refuse("adopting it again would take a step unannounced (" + unnamed[0].Summary + ")")
	case len(forecast.Possible) > 0:
		refuse("adopting it again could " + forecast.Possible[0].Kind.Does + " unannounced")
	}
}
