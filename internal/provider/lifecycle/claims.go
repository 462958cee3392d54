package lifecycle

import (
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

// A rename reaches a provider as a destroy and a create, with nothing to link them
// but what they are about. A hazard is one way in which such a pair does harm.
type hazard struct {
	// scope keeps the claims of each hazard apart.
	scope string
	// report is given the destroyed resource's deletion policy. certain is false if
	// the other resource only may turn out to be about the same thing.
	report func(diags *diag.Diagnostics, name, policy string, certain bool)
}

var (
	// policyRuns is a deletion policy that acts on what the plan still declares.
	policyRuns = hazard{"", reportPolicyRuns}
	// recordIsLost is a write to something whose record of writes the plan forgets.
	recordIsLost = hazard{"record of ", reportRecordIsLost}
)

// declare tells the run of a resource that the plan keeps or adds. The subject is
// zero if nothing could be read.
func (m *managed[O, A]) declare(planned block[O, A], name string, subject reconcile.Subject, writes bool, diags *diag.Diagnostics) {
	m.declareAgainst(policyRuns, planned, name, subject, diags)
	if writes {
		m.declareAgainst(recordIsLost, planned, name, reconcile.Subject{Key: subject.Key}, diags)
	}
	if subject.Key == "" {
		return
	}
	claims := &m.connection.Run.Claims
	if claims.Contest(subject) {
		diags.AddError("Another resource replaces what this one relies on: "+name,
			"What each of them sends would depend on which is applied first, so the plan cannot name it. "+
				"Give each thing that is replaced to one resource only, and apply a chain of replacements one link at a time.")
	}
	for _, conflict := range claims.Ask(subject.Key, planned.arguments.With(argument.Exclusive).Texts(planned.values)) {
		diags.AddAttributeWarning(report.Path(conflict.Argument), fmt.Sprintf("Two resources give %s opposite goals for %s", name, conflict.Argument),
			fmt.Sprintf("This one asks for %s, and another for %s, so each apply undoes the one before. Keep one resource for it, or make them agree.",
				conflict.Ours, conflict.Theirs))
	}
}

// shareRecord keeps a write that one resource has left unsettled from being sent by another.
func (m *managed[O, A]) shareRecord(target Target[O, A], subject reconcile.Subject, steps []reconcile.Step[A], diags *diag.Diagnostics) {
	claims, scope := &m.connection.Run.Claims, "unsettled "+subject.Key+" "
	repeats := false
	for _, sent := range target.guards.Unconfirmed {
		repeats = claims.Destroy(scope+sent.Key, Abandon) || repeats
	}
	for _, step := range steps {
		if step.Once && !target.guards.Unconfirmed.Has(step.Key) {
			repeats = claims.Declare(scope+step.Key) != "" || repeats
		}
	}
	if repeats {
		diags.AddError("One resource would repeat a write that another has left unsettled: "+target.String(),
			"Google could carry it out twice. Leave the second resource out until the plan of the first has no warning.")
	}
}

func (m *managed[O, A]) declareAgainst(h hazard, planned block[O, A], name string, subject reconcile.Subject, diags *diag.Diagnostics) {
	declare := func(key string, certain bool) {
		if policy := m.connection.Run.Claims.Declare(h.scope + key); policy != "" {
			h.report(diags, name, policy, certain)
		}
	}
	if subject.Key != "" {
		for _, key := range append([]string{subject.Key}, subject.Needs...) {
			declare(key, true)
		}
		if !m.connection.Pending {
			return
		}
	}
	// With no read, the arguments as they are written are all there is to go by.
	written := []block[O, A]{planned}
	for _, a := range planned.arguments {
		if a.InPlaceOf != "" && (a.TextIn(planned.values) != "" || !planned.values.Get(a.Name).IsKnown()) {
			reliedOn := block[O, A]{planned.model, planned.arguments, planned.values.Clone()}
			reliedOn.values.Set(a.InPlaceOf, planned.values.Get(a.Name))
			written = append(written, reliedOn)
		}
	}
	for _, b := range written {
		key := m.spelling(b)
		declare(key, !strings.Contains(key, unknownPart))
	}
}

// claimDestroy tells the run of a destroy that is one half of the hazard.
func (m *managed[O, A]) claimDestroy(h hazard, stored block[O, A], name string, subject reconcile.Subject, diags *diag.Diagnostics) {
	for _, key := range append([]string{subject.Key}, m.spellings(stored)...) {
		if m.connection.Run.Claims.Destroy(h.scope+key, stored.policy()) {
			h.report(diags, name, stored.policy(), !strings.Contains(key, unknownPart))
		}
	}
}

const unknownPart = "\x00"

// spelling is a key for the arguments that name a block's subject.
func (m *managed[O, A]) spelling(b block[O, A]) string { return m.spellings(b)[0] }

// spellings returns that key, and after it those that the block would have with more
// of the arguments unknown.
func (m *managed[O, A]) spellings(b block[O, A]) []string {
	keys := []string{m.Name}
	for _, a := range b.arguments.With(argument.Identifies).With(argument.Required) {
		choices := []string{a.TextIn(b.values), unknownPart}
		if !b.values.Get(a.Name).IsKnown() {
			choices = choices[1:]
		}
		var longer []string
		for _, choice := range choices {
			for _, key := range keys {
				longer = append(longer, key+"\n"+choice)
			}
		}
		keys = longer
	}
	return keys
}

const (
	howToMove     = "That happens when a resource or a for_each key is renamed, or when a count list shifts. Add a moved block from the old address to the new one. "
	howToSeparate = "If they are different things, remove the one and add the other in separate applies."
)

func reportPolicyRuns(diags *diag.Diagnostics, name, policy string, certain bool) {
	destroyed := "One resource is destroyed with deletion_policy = " + policy
	if certain {
		diags.AddError("This plan runs a deletion policy on something that it still declares: "+name,
			destroyed+", while another relies on the same thing. "+howToMove+howToAbandon+howToDropDeposed)
	} else {
		diags.AddError("This plan runs a deletion policy on something that it may still declare: "+name,
			destroyed+", and a new one like it has a value that is not known until apply, so it may turn out the same. "+howToMove+howToSeparate)
	}
}

func reportRecordIsLost(diags *diag.Diagnostics, name, _ string, certain bool) {
	other := "another writes to the same thing"
	if !certain {
		other = "another, with a value that is not known until apply, may write to the same thing"
	}
	diags.AddError("This plan forgets a write, and could make it again: "+name,
		"One resource is destroyed, with the only record of what it has sent, while "+other+". "+howToMove+howToSeparate)
}
