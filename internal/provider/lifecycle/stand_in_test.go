package lifecycle_test

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
)

// standIn is a resource that asks for one listed step, with that step's real flags
// and costs, and has no guard of its own. A read of it gives the effects that show.
type standIn struct {
	step    reconcile.Step[struct{}]
	subject reconcile.Subject

	// answer is the reply to every write, and loses says that none takes effect.
	answer error
	loses  bool
	// lag is how many reads each effect is hidden from.
	lag int
	// insatiable takes each effect for someone else's, and asks again under a new key.
	insatiable bool

	sent, effects, shown, hiddenFor int
}

const argWanted reconcile.Argument = "wanted"

func (s *standIn) kind() lifecycle.Kind[int, struct{}] {
	return lifecycle.Kind[int, struct{}]{
		Name:    "stand_in",
		New:     func() lifecycle.Model[int, struct{}] { return &standInModel{standIn: s} },
		Changes: func(reconcile.Step[struct{}]) []string { return []string{"done"} },
	}
}

type standInModel struct {
	*standIn
	wanted bool
	policy string
}

func (m *standInModel) Arguments() argument.List {
	return argument.List{argument.Bool(argWanted, &m.wanted, ""), lifecycle.DeletionPolicy(&m.policy, []string{"SEND"}, "")}
}

func (m *standInModel) Attributes(shown int) attribute.List {
	return attribute.List{attribute.Bool("done", shown > 0, "")}
}

func (m *standInModel) Validate([]reconcile.Argument) []reconcile.Obstacle { return nil }

func (m *standInModel) Target(_ *connection.Connection, request lifecycle.Request[int]) lifecycle.Target[int, struct{}] {
	return lifecycle.Target[int, struct{}]{Planner: standInTarget{m.standIn, m.wanted || request.Origin == reconcile.Destroy}}
}

type standInTarget struct {
	*standIn
	wanted bool
}

func (t standInTarget) String() string { return "the stand-in" }

func (t standInTarget) Subject(int) reconcile.Subject { return t.subject }

func (t standInTarget) Read(context.Context) (int, error) {
	if t.hiddenFor > 0 {
		t.hiddenFor--
	} else if !t.step.Invisible || t.answer == nil {
		t.shown = t.effects
	}
	return t.shown, nil
}

func (t standInTarget) Plan(shown int) reconcile.Plan[struct{}] {
	if !t.wanted || shown > 0 && !t.insatiable {
		return reconcile.Plan[struct{}]{}
	}
	step := t.step
	step.Key, step.Precondition = fmt.Sprint(step.Key, " after ", shown), fmt.Sprint(shown)
	step.Argument, step.Repairs = argWanted, []reconcile.Difference{{Argument: argWanted, Found: "false"}}
	return reconcile.Plan[struct{}]{Steps: []reconcile.Step[struct{}]{step}}
}

func (t standInTarget) Variants(shown *int) iter.Seq[reconcile.Plan[struct{}]] {
	if shown == nil {
		shown = new(0)
	}
	return slices.Values([]reconcile.Plan[struct{}]{t.Plan(*shown)})
}

// Write takes the step at its word: unless it is marked Once, Google ignores a copy.
func (t standInTarget) Write(_ context.Context, shown *int, _ struct{}) error {
	const runaway = 100
	t.sent++
	if t.sent > runaway {
		panic("there is no end to the step to " + t.step.Kind.Does)
	}
	if !t.loses && (t.step.Once || *shown == t.effects) {
		t.effects++
		t.hiddenFor = t.lag
	}
	return t.answer
}
