package reconcile

import (
	"slices"

	"terraform-provider-googlesubs/internal/tally"
)

// Approval is what a plan named. An apply sends nothing else.
type Approval []Approved

// Approved is one kind of write, with how much of it the plan named.
type Approved struct {
	Kind    string      `json:"kind"`
	Costs   tally.Costs `json:"costs"`
	Parts   []string    `json:"parts,omitempty"`
	Assumes string      `json:"assumes,omitempty"`
	// Cautions holds the keys of the cautions that the plan showed.
	Cautions []string `json:"cautions,omitempty"`
	// IfNeeded is true if the plan said that someone else may do it first.
	IfNeeded bool `json:"if_needed,omitempty"`
	// Open is true if the plan could say only that the write may be sent, and not its amount.
	Open bool `json:"open,omitempty"`
}

// Approve returns an approval for exactly these steps.
func Approve[A any](steps []Step[A]) Approval {
	var approval Approval
	for _, step := range Merge(steps) {
		approved := Approved{Kind: step.Kind.Name, Costs: step.Costs, Parts: step.Parts, Assumes: step.Assumes, IfNeeded: step.IfNeeded}
		for _, caution := range step.Cautions {
			approved.Cautions = append(approved.Cautions, caution.Key)
		}
		approval = append(approval, approved)
	}
	return approval
}

func (a Approval) find(kind string) (Approved, bool) {
	if i := slices.IndexFunc(a, func(approved Approved) bool { return approved.Kind == kind }); i >= 0 {
		return a[i], true
	}
	return Approved{}, false
}

// Overrule returns a copy of the approval. Where others has an entry of the same kind, that entry replaces the approval's own.
func (a Approval) Overrule(others Approval) Approval {
	a = slices.Clone(a)
	for i, approved := range a {
		if other, found := others.find(approved.Kind); found {
			a[i] = other
		}
	}
	return a
}

// withoutOutdated takes out each kind of write that now assumes something other than
// the plan showed, or that has gained a caution which nobody has read.
func withoutOutdated[A any](approval Approval, steps []Step[A]) Approval {
	current := Approve(steps)
	return slices.DeleteFunc(slices.Clone(approval), func(shown Approved) bool {
		now, found := current.find(shown.Kind)
		hasMoved := shown.Assumes != "" && now.Assumes != shown.Assumes
		return found && !shown.Open && (hasMoved || !containsAll(shown.Cautions, now.Cautions))
	})
}

// narrow fixes the amount of each open kind of write as soon as the steps show one, so that it cannot grow later in the run.
func narrow[A any](approval Approval, steps []Step[A]) Approval {
	approval = slices.Clone(approval)
	current := Approve(steps)
	for i, approved := range approval {
		if now, found := current.find(approved.Kind); found && approved.Open {
			approval[i] = now
		}
	}
	return approval
}

// SplitByApproval separates the steps that stay within an approval from those that do not.
func SplitByApproval[A any](approval Approval, steps []Step[A]) (named, unnamed []Step[A]) {
	soFar := map[string]tally.Costs{}
	for _, step := range steps {
		kind := step.Kind.Name
		soFar[kind] = soFar[kind].Plus(step.Costs)
		if slices.ContainsFunc(approval, func(a Approved) bool { return a.Kind == kind && a.allows(soFar[kind], step.Parts) }) {
			named = append(named, step)
		} else {
			unnamed = append(unnamed, step)
		}
	}
	return named, unnamed
}

func (a Approved) allows(costs tally.Costs, parts []string) bool {
	return a.Open || costs.Within(a.Costs) && containsAll(a.Parts, parts)
}

func containsAll(all, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(one string) bool { return !slices.Contains(all, one) })
}
