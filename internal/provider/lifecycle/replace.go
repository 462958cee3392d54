package lifecycle

import (
	"context"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

// planReplacement plans a replacement if the arguments now name something else, and reports whether they do.
//
// Terraform plans a replacement twice and drops the second call's warnings, so the
// destroy and the create are both reported here, in the first call.
func (m *managed[O, A]) planReplacement(
	ctx context.Context,
	resp *resource.ModifyPlanResponse,
	stored, planned block[O, A],
	private privateState[O],
) bool {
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
			consequence+"The new value may turn out to be the same one. Apply what it comes from first, with -target. "+gate.HowToAbandon)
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

// planForcedReplacement handles the second planning call under -replace or replace_triggered_by,
// and returns the private state for the destroy. The first call took it for an update.
func (m *managed[O, A]) planForcedReplacement(
	ctx context.Context,
	planned block[O, A],
	private privateState[O],
	diags *diag.Diagnostics,
) privateState[O] {
	policy := private.Accepted[argDeletionPolicy]
	if policy != Prevent && m.isGone(planned, private) {
		// The policy has nothing to act on, so this is a plain create, whose writes are in the plan.
		m.planCreate(ctx, planned, diags)
		if !diags.HasError() && !planned.values.Get(attrWrites).IsKnown() {
			diags.AddError("A resource cannot be replaced while its writes are not known",
				"Terraform would not show what the replacement may buy. First apply what its unknown values come from, with -target.")
		}
		private.Phase, private.Named = replacing, nil
		return private
	}

	name := report.Opening(m.target(planned, privateState[O]{}, creating).String())
	refuse := func(reason string) {
		diags.AddError(name+" cannot be replaced: "+reason,
			"A replacement recreates nothing at Google: it runs the deletion policy, and then adopts the same subscription again. "+
				"Leave out -replace or replace_triggered_by. A normal apply repairs whatever can be repaired.")
	}
	if m.Cumulative {
		diags.AddError(name+" cannot be replaced: that would make its write a second time",
			"A replacement forgets what the resource has done, and undoes none of it. Leave out -replace or replace_triggered_by. "+
				"If a second write is meant, add another resource.")
		return private
	}
	if policy != "" && policy != Abandon {
		refuse("its deletion_policy is " + policy)
		return private
	}

	// Terraform drops the warnings of this call, so a write that the first call did not name is an error.
	p := m.previewCreate(ctx, planned, diags)
	listed := slices.DeleteFunc(slices.Clone(p.Steps), reconcile.Step[A].IsOnlyListed)
	switch _, unnamed := reconcile.SplitByApproval(private.Named, listed); {
	case p.Blocked():
		planned.reportObstacles(diags, p.Obstacles)
	case len(unnamed) > 0:
		refuse("adopting it again would send a write unannounced (" + unnamed[0].Sentence() + ")")
	case len(p.Possible) > 0:
		refuse("adopting it again could " + p.Possible[0].Kind.Does + " unannounced")
	case private.Phase == adopted:
		// The create will carry on from this private state, as an update would.
		p = m.previewUpdate(ctx, planned, private, diags)
		private.Phase = replacingByUnknown
	}
	p.storeWrites(planned)
	return private
}

// isGone reports whether the last read shows that what the resource managed no longer exists.
func (m *managed[O, A]) isGone(planned block[O, A], private privateState[O]) bool {
	if private.origin() != reconcile.Update || len(private.Unconfirmed) > 0 {
		return false
	}
	managed := planned.clone()
	managed.arguments.Restore(managed.values, private.Accepted)
	return m.target(managed, private, reconcile.Intent{}).Subject(private.last()).Gone
}
