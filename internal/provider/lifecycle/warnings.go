package lifecycle

import (
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// show submits a create or an update to the gate, and reports its obstacles. It also gives
// a warning for each write, unless the planner has found a fatal obstacle.
func (m *managed[O, A]) show(planned block[O, A], p preview[O, A], diags *diag.Diagnostics) {
	name := p.target.String()
	proposal := gate.Proposal{Name: name, Subject: p.subject, Asked: planned.texts(), Cumulative: m.Cumulative}
	for _, a := range planned.arguments.With(argument.Exclusive) {
		if p.Waiting == nil || !slices.Contains(p.Waiting.Arguments, a.Name) {
			proposal.Exclusive = append(proposal.Exclusive, a.Name)
		}
	}
	if p.subject.Key == "" || m.connection.Pending {
		m.addSpellings(&proposal, planned)
	}
	planned.reportObstacles(diags, p.Obstacles)
	if !p.Blocked() {
		proposal.Writes, proposal.Possible = p.writes(), reconcile.WithoutActions(p.Possible)
		m.warnOfWrites(planned, p, diags)
	}
	submission := gate.Submission{Unconfirmed: p.target.guards.Unconfirmed, Proposals: []gate.Proposal{proposal}}
	planned.reportObstacles(diags, m.connection.Gate.Admit(submission))
}

func (m *managed[O, A]) warnOfWrites(planned block[O, A], p preview[O, A], diags *diag.Diagnostics) {
	name := p.target.String()
	for _, write := range p.writes() {
		if m.Cumulative {
			write.Explanation = report.Paragraphs(write.Explanation, tally.PartPrefix+name)
		}
		line := tally.Line{Costs: write.Costs, Serious: write.Serious}
		planned.reportObstacles(diags, []reconcile.Obstacle{report.Planned(write, line)})
	}
	if len(p.Possible) > 0 {
		possible, line := describePossible("Applying "+name, p.Forecast)
		possible.Explanation = "Some values are not known until apply, so this plan cannot show the exact writes. " +
			"To review them, first apply what those values come from, with -target, and then plan again. " +
			"To limit them, set max_per_run in the provider block."
		report.Obstacles(diags, report.Planned(possible, line))
	}
	reportWaiting(diags, p.Waiting)
}

// describePossible sums up the possible steps in one sentence. deed starts it, as in "Applying acme.example may …".
func describePossible[A any](deed string, forecast reconcile.Forecast[A]) (reconcile.Write, tally.Line) {
	line := tally.Line{Possible: true}
	var does []string
	var all reconcile.Write
	for _, step := range reconcile.Merge(forecast.Possible) {
		line.Costs = line.Costs.Plus(step.Costs)
		all.AddCaution(step.Cautions...)
		// If a certain step of this kind is shown already, only its possible commitment needs to be mentioned.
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

func reportWaiting(diags *diag.Diagnostics, waiting *reconcile.Waiting) {
	if waiting == nil || len(waiting.Summaries) == 0 {
		return
	}
	var edits tally.Waiting
	for _, summary := range waiting.Summaries {
		edits = append(edits, tally.WaitingEdit{Due: tally.Due{At: waiting.Until, Renewal: waiting.ForRenewal}, Summary: summary})
	}
	diags.AddWarning(tally.WaitingSummary, edits.String())
}
