package lifecycle

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/provider/run"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

const howToAbandon = `To only forget it, set deletion_policy = "ABANDON" and apply that first: a destroy uses the policy in state, not an edit that is waiting.`

// No edit reaches the object that create_before_destroy leaves behind when its destroy fails.
const howToDropDeposed = " If the plan calls it a deposed object, run terraform state rm on the resource, and apply to adopt it again."

var destroyingIntent = reconcile.Intent{Origin: reconcile.Destroy}

func (b block[O, A]) policy() string {
	if policy, found := b.arguments.Named(argDeletionPolicy); found {
		return policy.TextIn(b.values)
	}
	return Abandon
}

func acts(policy string) bool { return policy != "" && policy != Abandon && policy != Prevent }

func reportPrevented(diags *diag.Diagnostics, name string) {
	diags.AddError(name+" cannot be destroyed: its deletion_policy is PREVENT", howToAbandon+howToDropDeposed)
}

// planDestroy returns the steps that it named. Terraform does not plan a destroy
// again, so unlike an update it gets those handed back.
func (m *managed[O, A]) planDestroy(ctx context.Context, stored block[O, A], private privateState[O], diags *diag.Diagnostics) reconcile.Approval {
	target, policy := m.target(stored, private, destroyingIntent), stored.policy()
	if policy == Prevent {
		reportPrevented(diags, target.String())
	}
	if !acts(policy) {
		m.planForgetting(stored, private, diags)
		return nil
	}
	// The policy's own write keeps the resource in state until it is settled. Any other does not.
	others := slices.DeleteFunc(slices.Clone(private.Unsettled), func(sent reconcile.Sent) bool { return sent.Request == target.request(sent.Argument) })
	warnOfForgetting(diags, target.String(), describeUnsettled(others))
	if !target.isShownBy(private.Observed) && !m.connection.Pending {
		live, err := target.Read(ctx)
		if err != nil {
			report.Error(diags, "read "+target.String(), err)
			return nil
		}
		private.Observed = &live
	}
	subject := target.Subject(private.last())
	m.claimDestroy(policyRuns, stored, target.String(), subject, diags)

	forecast := target.foresee(private.Observed)
	if private.Observed == nil {
		forecast = reconcile.Forecast[A]{Possible: forecast.All()}
	}
	reportDestroyObstacles(diags, forecast.Obstacles)
	if forecast.Blocked() {
		return nil
	}
	why := "Its deletion_policy is " + policy + ". " + howToAbandon + " " + targetHidesRenames
	for _, step := range reconcile.Merge(forecast.Steps) {
		line := tally.Line{Costs: step.Costs, Serious: step.Serious, Destroy: true}
		step.Argument = "" // The block may be gone.
		step.Summary += ", as its resource is destroyed"
		step.Explanation = run.Paragraphs(step.Explanation, why)
		report.Obstacles(diags, run.Warning(step, line))
		m.count(stored, subject, step, diags)
	}
	if len(forecast.Possible) > 0 {
		possible, line := describePossible("Destroying "+target.String(), forecast)
		possible.Explanation, line.Destroy = why, true
		report.Obstacles(diags, run.Warning(possible, line))
	}
	return forecast.Approval()
}

// planForgetting speaks up if a destroy that sends nothing loses the only record of a write.
func (m *managed[O, A]) planForgetting(stored block[O, A], private privateState[O], diags *diag.Diagnostics) {
	if !m.Cumulative && len(private.Unsettled) == 0 {
		return
	}
	target := m.target(stored, private, reconcile.Intent{})
	m.claimDestroy(recordIsLost, stored, target.String(), target.Subject(private.last()), diags)
	open := describeUnsettled(private.Unsettled)
	if left := target.Plan(private.last()); m.Cumulative && private.Observed != nil && len(left.Steps)+len(left.Obstacles) > 0 {
		open = append(open, "Not all that it asks for is known to have been done.")
	}
	warnOfForgetting(diags, target.String(), open)
}

func describeUnsettled(record reconcile.Record) (open []string) {
	for _, sent := range record {
		open = append(open, "This was sent, and no read has shown its result: "+sent.Summary+".")
	}
	return open
}

func warnOfForgetting(diags *diag.Diagnostics, name string, open []string) {
	if len(open) > 0 {
		diags.AddWarning(report.Opening(name)+" is forgotten while it is unconfirmed", run.Paragraphs(open...)+
			" Nothing will settle that now, and a new resource would send it again. Keep this one until its plan has no warning, or look in Google's console.")
	}
}

func (m *managed[O, A]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	stored := m.decode(req.State.Raw)
	planned := m.load(ctx, req.Private, stored, diags)
	if diags.HasError() {
		return
	}
	// Terraform keeps the private state of a destroy that fails.
	private := planned.atRest(stored.texts)
	defer func() { private.store(ctx, resp.Private, diags) }()

	intent := destroyingIntent
	intent.Applying = true
	target, policy := m.target(stored, private, intent), stored.policy()
	switch {
	case policy == Prevent:
		reportPrevented(diags, target.String())
		return
	case !acts(policy):
		if planned.Phase == replacingByUnknown {
			m.connection.Run.HandOver(m.spelling(stored), private.encode(diags))
		}
		return
	case !planned.Phase.isPlannedDestroy():
		diags.AddError(target.String()+" was not destroyed: the plan did not show its deletion policy",
			"Terraform does not ask a provider about the destroy of a tainted resource, so nobody has reviewed deletion_policy = "+policy+
				". Nothing was sent. Run terraform untaint on it.")
		return
	}

	result := m.converge(ctx, target, private.last(), &planned.Named)
	if result.Observed != nil {
		private.Observed = result.Observed
		private.Unsettled = reconcile.RecordAfter(target.guards, result, target.request)
	}
	if result.Err != nil {
		report.Error(diags, "destroy "+target.String(), result.Err)
	} else if result.Plan.Blocked() || !result.Wrote {
		// After a removal that worked, the planner's word that it is gone would mislead.
		reportDestroyObstacles(diags, result.Plan.Obstacles)
	}
}

// reportDestroyObstacles points at no argument, since the block may be gone.
func reportDestroyObstacles(diags *diag.Diagnostics, obstacles []reconcile.Obstacle) {
	obstacles = slices.Clone(obstacles)
	for i := range obstacles {
		obstacles[i].Argument = ""
		if obstacles[i].Fatal {
			obstacles[i].Remedy += "\n\nThe deletion policy asks for this. " + howToAbandon
		}
	}
	report.Obstacles(diags, obstacles...)
}
