package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/reconcile"
)

// planReplacement plans one if the arguments now name something else, and
// reports whether they do.
//
// Terraform plans a replacement twice and drops the second call's warnings, so
// both halves are reported here, in the first.
func (l *lifecycle[O, A]) planReplacement(ctx context.Context, resp *resource.ModifyPlanResponse, stored, planned subject[O, A], remembered memory[O]) bool {
	diags, all, before := &resp.Diagnostics, planned.arguments(), stored.arguments()
	for i, a := range all {
		if a.is(replaces) && !a.get().Equal(before[i].get()) {
			resp.RequiresReplace.Append(pathOf(a.name))
		}
	}
	if len(resp.RequiresReplace) == 0 {
		return false
	}

	policy, effect := stored.deletion()
	_, plannedEffect := planned.deletion()
	consequence := "A replacement runs the deletion_policy in state, " + policy + ", which " + effect + ". "
	switch {
	case effect != "" && all.anyUnknown(replaces):
		diags.AddError(stored.name()+" cannot be replaced by something that is not known until apply",
			consequence+"The new value may turn out to be the same one. Apply what it comes from first, with -target. "+howToAbandon)
	case effect != "" && plannedEffect != effect:
		diags.AddError(stored.name()+" cannot be replaced while its deletion policy changes",
			consequence+"That is not what the configuration now says. Apply the change of policy by itself first.")
	default:
		l.planDeletion(ctx, stored, remembered, diags)
		l.planCreate(ctx, planned, diags)
	}
	memory[O]{Replacing: true}.store(ctx, resp.Private, diags)
	return true
}

// checkForcedReplacement handles the second planning call under -replace or
// replace_triggered_by. Only an error can reach the user from here, so anything
// that would need a warning is one.
func (l *lifecycle[O, A]) checkForcedReplacement(ctx context.Context, planned subject[O, A], remembered memory[O], diags *diag.Diagnostics) {
	refuse := func(reason string) {
		diags.AddError(planned.name()+" cannot be replaced: "+reason,
			"A replacement recreates nothing at Google: it runs the deletion policy, and then adopts the same subscription again. "+
				"Leave out -replace or replace_triggered_by; a normal apply repairs whatever can be repaired.")
	}
	if policy := remembered.Accepted[argDeletionPolicy]; policy != "" && policy != abandon {
		refuse("its deletion_policy is " + policy)
		return
	}
	creating := reconcile.Intent{Origin: reconcile.Create}
	blind := l.connection.pending || planned.arguments().anyUnknown(identifies|decides)
	for _, risk := range planned.risks(creating) {
		if risk.standing != "" || blind {
			refuse("adopting it again could " + risk.deed + " unannounced")
			return
		}
	}
	for _, step := range l.planCreate(ctx, planned, diags).Steps {
		if !step.Costs.None() {
			refuse("adopting it again would take a step unannounced (" + step.Summary + ")")
			return
		}
	}
}
