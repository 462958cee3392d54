package provider

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/reconcile"
)

// The deletion policies that every resource with one has.
const (
	argDeletionPolicy reconcile.Argument = "deletion_policy"

	abandon = "ABANDON"
	prevent = "PREVENT"
)

const howToAbandon = `To only forget it, set deletion_policy = "ABANDON" and apply that first: a destroy uses the policy in state, not an edit that is waiting.`

var destroying = reconcile.Intent{Origin: reconcile.Destroy}

func (l *lifecycle[O, A]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	stored, remembered := l.decode(ctx, req.State.Raw, diags), recall[O](ctx, req.Private, diags)
	if diags.HasError() || !deletionActs(stored, diags) {
		return
	}
	current := remembered.situation(destroying)
	current.Applying = true
	result := l.converge(ctx, stored.target(l.connection, current), nil)
	if result.Err != nil {
		reportError(diags, "destroy "+stored.name(), result.Err)
		return
	}
	// After a removal that worked, the planner's word that it is gone would mislead.
	if result.Plan.Blocked() || !result.Wrote {
		reportDeletionObstacles(diags, result.Plan.Obstacles)
	}
}

// deletionActs reports whether destroying calls Google. PREVENT is an error.
func deletionActs[O, A any](stored subject[O, A], diags *diag.Diagnostics) bool {
	policy, effect := stored.deletion()
	if policy == prevent {
		diags.AddError(stored.name()+" cannot be destroyed: its deletion_policy is PREVENT", howToAbandon)
	}
	return effect != ""
}

func (l *lifecycle[O, A]) planDeletion(ctx context.Context, stored subject[O, A], remembered memory[O], diags *diag.Diagnostics) {
	if !deletionActs(stored, diags) {
		return
	}
	policy, effect := stored.deletion()
	summary, detail := "Destroying "+stored.name()+" "+effect, "Its deletion_policy is "+policy+". "+howToAbandon

	current := remembered.situation(destroying)
	target, observed := stored.target(l.connection, current), remembered.Observed
	if stored.outgrew(current) && !l.connection.pending {
		live, err := target.Read(ctx)
		if err != nil {
			reportError(diags, "read "+stored.name(), err)
			return
		}
		observed = &live
	}
	if observed != nil {
		plan := target.Plan(*observed)
		if reportDeletionObstacles(diags, plan.Obstacles); plan.Blocked() {
			return
		}
		if len(plan.Steps) == 0 {
			summary, detail = "Destroying "+stored.name()+" has nothing to do at present", "If that changes before the apply, the destroy "+effect+". "+detail
		}
	}
	diags.AddWarning(summary, detail)
}

// reportDeletionObstacles points at no argument, since the block may be gone.
func reportDeletionObstacles(diags *diag.Diagnostics, obstacles []reconcile.Obstacle) {
	obstacles = slices.Clone(obstacles)
	for i := range obstacles {
		if obstacles[i].Argument = ""; obstacles[i].Fatal {
			obstacles[i].Remedy += "\n\nThe deletion policy asks for this. " + howToAbandon
		}
	}
	reportObstacles(diags, obstacles)
}
