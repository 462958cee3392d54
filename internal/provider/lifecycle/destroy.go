package lifecycle

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

var destroyingIntent = reconcile.Intent{Origin: reconcile.Destroy}

func (b block[O, A]) policy() string {
	if policy, found := b.arguments.Named(argDeletionPolicy); found {
		return policy.TextIn(b.values)
	}
	return Abandon
}

func acts(policy string) bool { return policy != "" && policy != Abandon && policy != Prevent }

func reportPrevented(diags *diag.Diagnostics, name string) {
	diags.AddError(name+" cannot be destroyed: its deletion_policy is PREVENT", gate.HowToAbandon+gate.HowToDropDeposed)
}

// planDestroy plans the deletion policy, and returns the writes that it named. The caller stores them in the private
// state, because Terraform does not plan a destroy again, and gives Delete the private state of the saved plan.
func (m *managed[O, A]) planDestroy(
	ctx context.Context,
	stored block[O, A],
	private privateState[O],
	diags *diag.Diagnostics,
) reconcile.Approval {
	stored = stored.inEffect(private)
	target, policy := m.target(stored, private, destroyingIntent), stored.policy()
	if policy == Prevent {
		reportPrevented(diags, target.String())
	}
	warnOfDroppedEdits(diags, target.String(), private.Waiting)
	if !acts(policy) {
		m.planForgetting(stored, private, diags)
		return nil
	}
	// If the policy's own write is unconfirmed, the destroy fails and the record stays. Any other unconfirmed write is forgotten.
	others := slices.DeleteFunc(slices.Clone(private.Unconfirmed), func(sent reconcile.Sent) bool {
		return sent.Request == target.request(sent.Argument)
	})
	warnOfForgetting(diags, target.String(), describeUnconfirmed(others))
	if !target.isShownBy(private.Observed) && !m.connection.Pending {
		live, err := target.Read(ctx)
		if err != nil {
			report.Error(diags, "read "+target.String(), err)
			return nil
		}
		private.Observed = &live
	}
	forecast := target.foresee(private.Observed)
	if private.Observed == nil {
		forecast = reconcile.Forecast[A]{Possible: forecast.All()}
	}
	removal := gate.Removal{Proposal: m.removed(stored, target, private), Policy: policy, Unconfirmed: others}
	if !forecast.Blocked() {
		removal.Writes = reconcile.WithoutActions(reconcile.Merge(forecast.Steps))
	}
	report.Obstacles(diags, m.connection.Gate.AdmitRemoval(removal)...)
	reportDestroyObstacles(diags, forecast.Obstacles)
	if forecast.Blocked() {
		return nil
	}

	why := "Its deletion_policy is " + policy + ". " + gate.HowToAbandon
	for _, write := range removal.Writes {
		write.Argument = "" // The block may be gone.
		write.Detail += ", as its resource is destroyed"
		write.Explanation = report.Paragraphs(write.Explanation, why)
		report.Obstacles(diags, report.Planned(write, tally.Line{Costs: write.Costs, Serious: write.Serious, Destroy: true}))
	}
	if len(forecast.Possible) > 0 {
		possible, line := describePossible("Destroying "+target.String(), forecast)
		possible.Explanation, line.Destroy = why, true
		report.Obstacles(diags, report.Planned(possible, line))
	}
	return forecast.Approval()
}

func (m *managed[O, A]) removed(stored block[O, A], target Target[O, A], private privateState[O]) gate.Proposal {
	return gate.Proposal{Name: target.String(), Subject: target.Subject(private.last()), Keys: m.spellings(stored), Asked: stored.texts()}
}

// planForgetting plans a destroy that sends nothing. It warns if that would lose the only record of a write.
func (m *managed[O, A]) planForgetting(stored block[O, A], private privateState[O], diags *diag.Diagnostics) {
	if !m.Cumulative && len(private.Unconfirmed) == 0 {
		return
	}
	target := m.target(stored, private, reconcile.Intent{})
	removal := gate.Removal{Proposal: m.removed(stored, target, private), Unconfirmed: private.Unconfirmed, LosesRecord: true}
	report.Obstacles(diags, m.connection.Gate.AdmitRemoval(removal)...)
	open := describeUnconfirmed(private.Unconfirmed)
	if left := target.guardedPlan(private.last()); m.Cumulative && private.Observed != nil && len(left.Steps)+len(left.Obstacles) > 0 {
		open = append(open, "Not all that it asks for is known to have been done.")
	}
	warnOfForgetting(diags, target.String(), open)
}

func describeUnconfirmed(record reconcile.Record) (open []string) {
	for _, sent := range record {
		open = append(open, "This was sent, and no read has shown its result: "+sent.Summary+".")
	}
	return open
}

func warnOfForgetting(diags *diag.Diagnostics, name string, open []string) {
	if len(open) > 0 {
		diags.AddWarning(report.Opening(name)+" is forgotten while it is unconfirmed", report.Paragraphs(open...)+
			" Nothing will confirm that now, and a new resource would send it again. "+
			"Keep this one until its plan has no warning, or look in Google's console.")
	}
}

func (m *managed[O, A]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	stored := m.decode(req.State.Raw)
	fromPlan := m.load(ctx, req.Private, stored, diags)
	if diags.HasError() {
		return
	}
	// Terraform keeps the private state of a destroy that fails.
	private := fromPlan.atRest(stored.texts)
	defer func() { private.store(ctx, resp.Private, diags) }()

	existing := stored.inEffect(private)
	name := m.target(existing, private, destroyingIntent).String()
	switch policy := stored.policy(); {
	case policy == Prevent:
		reportPrevented(diags, name)
	case !acts(policy):
		if fromPlan.Phase == replacingByUnknown {
			m.connection.Predecessors.Put(m.spelling(stored), private.encode(diags))
		}
	case !fromPlan.Phase.isPlannedDestroy():
		diags.AddError(name+" was not destroyed: the plan did not show its deletion policy",
			"Terraform does not ask a provider about the destroy of a tainted resource, so nobody has reviewed deletion_policy = "+policy+
				". Nothing was sent. Run terraform untaint on it.")
	default:
		outcome, problems := m.apply(ctx, existing, private, destroyingIntent, fromPlan.Named)
		diags.Append(problems...)
		if outcome.Observed != nil {
			private.Observed, private.Unconfirmed = outcome.Observed, outcome.Record
		}
	}
}

// reportDestroyObstacles points at no argument, since the block may be gone.
func reportDestroyObstacles(diags *diag.Diagnostics, obstacles []reconcile.Obstacle) {
	obstacles = slices.Clone(obstacles)
	for i := range obstacles {
		obstacles[i].Argument = ""
		if obstacles[i].Fatal {
			obstacles[i].Remedy += "\n\nThe deletion policy asks for this. " + gate.HowToAbandon
		}
	}
	report.Obstacles(diags, obstacles...)
}
