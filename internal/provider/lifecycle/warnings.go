package lifecycle

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/provider/run"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// A provider is not told of -target, so only a review can say that it was used.
const targetHidesRenames = "Under -target, the check for a renamed resource cannot be made."

// show reports a create or an update: its obstacles, and unless one blocks them, a
// warning for each step. It also tells the rest of the run.
func (m *managed[O, A]) show(planned block[O, A], target Target[O, A], subject reconcile.Subject, forecast reconcile.Forecast[A], diags *diag.Diagnostics) {
	m.declare(planned, target.String(), subject, len(forecast.All()) > 0, diags)
	if subject.Key != "" {
		m.shareRecord(target, subject, forecast.All(), diags)
	}
	planned.reportObstacles(diags, forecast.Obstacles)
	if forecast.Blocked() {
		return
	}
	for _, step := range reconcile.Merge(forecast.Steps) {
		line := tally.Line{Costs: step.Costs, Serious: step.Serious}
		if m.Cumulative {
			step.Explanation = run.Paragraphs(step.Explanation, tally.PartPrefix+target.String())
		}
		planned.reportObstacles(diags, []reconcile.Obstacle{run.Warning(step, line)})
		m.count(planned, subject, step, diags)
	}
	if m.Cumulative && len(forecast.Steps) > 0 {
		m.addUp(target.String(), subject, reconcile.Plan[A]{Steps: forecast.Steps}.Costs(), diags)
	}
	if len(forecast.Possible) > 0 {
		possible, line := describePossible("Applying "+target.String(), forecast)
		possible.Explanation = m.explainPossible(planned)
		report.Obstacles(diags, run.Warning(possible, line))
	}
}

// addUp warns from the second resource on. None can know that it is the last.
func (m *managed[O, A]) addUp(name string, subject reconcile.Subject, costs tally.Costs, diags *diag.Diagnostics) {
	sum := m.connection.Run.AddTo(subject.Key, costs)
	if sum.Resources > 1 {
		diags.AddWarning(sum.Describe(name), tally.SumAdvice+" Of several such warnings, the one with the most resources has the whole sum.")
	}
}

func (m *managed[O, A]) explainPossible(planned block[O, A]) string {
	if m.connection.Pending || len(planned.arguments.Unknown(planned.values)) > 0 {
		return "Some values are not known until apply, so this plan cannot show the exact steps. " +
			"To review them, first apply what those values come from, with -target, and then plan again."
	}
	return "This apply cannot be held to the exact steps that the plan shows. It reads again, and acts on what it finds then. " +
		"To bound that, set max_per_run in the provider block."
}

// describePossible words the possible steps as one, which says what the deed may do.
func describePossible[A any](deed string, forecast reconcile.Forecast[A]) (reconcile.Step[A], tally.Line) {
	line := tally.Line{Possible: true}
	var does []string
	var all reconcile.Step[A]
	for _, step := range reconcile.Merge(forecast.Possible) {
		line.Costs = line.Costs.Plus(step.Costs)
		all.AddCaution(step.Cautions...)
		// Of a step that is shown already, only the commitment is news.
		if step.Costs.Commitment() == "" || !slices.ContainsFunc(forecast.Steps, step.SameKind) {
			does = append(does, step.Kind.Does)
		}
	}
	if commitment := line.Costs.Commitment(); commitment != "" {
		does = slices.Insert(does, 0, commitment)
	}
	line.Serious = slices.ContainsFunc(forecast.Possible, func(step reconcile.Step[A]) bool { return step.Serious })
	all.Summary = deed + " may " + strings.Join(does, ", or ")
	return all, line
}

// count counts a step once if several resources ask for the very same.
func (m *managed[O, A]) count(b block[O, A], subject reconcile.Subject, step reconcile.Step[A], diags *diag.Diagnostics) {
	key, texts := fmt.Sprint(subject.Key, " ", step.Kind.Does, step.Parts), b.texts()
	for _, repair := range step.Repairs {
		key += " " + texts[repair.Argument]
	}
	if m.Cumulative {
		key = ""
	}
	report.Obstacles(diags, m.connection.Run.Limiter.Plan(key, step.Costs)...)
}
