package lifecycle

import (
	"maps"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/reconcile"
)

// waitingEdits are those that apply_on holds back. Suppose that seats goes from 10 to 20, from
// next month. The state then shows 20, so that plans are empty. The accepted goal keeps 10, so
// that 20 is still an edit when it comes due, and so that going back to 10 is none.
type waitingEdits struct {
	reconcile.Waiting
	// Values holds what the configuration says for the waiting arguments.
	Values argument.Texts `json:"values,omitempty"`
}

func (w *waitingEdits) holds(name reconcile.Argument) bool {
	return w != nil && slices.Contains(w.Arguments, name)
}

// accept stores the goal of an apply that has succeeded. A waiting edit keeps its old accepted value, so that it stays an edit.
func (s privateState[O]) accept(goal argument.Texts, waiting *reconcile.Waiting) privateState[O] {
	before := s.Accepted
	if s.origin() != reconcile.Update {
		before = nil
	}
	s.Phase, s.Accepted, s.Left, s.Waiting = adopted, goal, nil, nil
	if waiting == nil {
		return s
	}
	s.Waiting = &waitingEdits{Waiting: *waiting, Values: argument.Texts{}}
	if waiting.Creates {
		return s // A new resource asks for every argument, so there is no edit to keep.
	}
	for _, name := range waiting.Arguments {
		s.Waiting.Values[name] = goal[name]
		setText(s.Accepted, name, before[name])
	}
	return s
}

// declared is the goal as the configuration had it at the last apply.
func (s privateState[O]) declared() argument.Texts {
	if s.Waiting == nil {
		return s.Accepted
	}
	declared := maps.Clone(s.Accepted)
	for name, text := range s.Waiting.Values {
		setText(declared, name, text)
	}
	return declared
}

// hasNews reports whether an apply has something to store even if it sends nothing.
func (s privateState[O]) hasNews(goal argument.Texts, waiting *reconcile.Waiting) bool {
	switch {
	case s.origin() == reconcile.Import:
		return waiting != nil
	case !maps.Equal(goal, s.declared()):
		return true
	case s.Waiting == nil || waiting == nil:
		return s.Waiting != nil || waiting != nil
	}
	return !s.Waiting.Until.Equal(waiting.Until) || !slices.Equal(s.Waiting.Arguments, waiting.Arguments)
}

// inEffect gives the block without its waiting edits, which is what exists at Google.
func (b block[O, A]) inEffect(private privateState[O]) block[O, A] {
	if private.Waiting == nil {
		return b
	}
	b = b.clone()
	for name := range private.Waiting.Values {
		if a, found := b.arguments.Named(name); found && (private.Accepted[name] != "" || !a.Is(argument.Required)) {
			a.SetIn(b.values, private.Accepted[name])
		}
	}
	return b
}

func warnOfDroppedEdits(diags *diag.Diagnostics, name string, waiting *waitingEdits) {
	if waiting == nil {
		return
	}
	detail := "They were due on " + waiting.Until.Format(time.DateOnly) + ", and this resource will no longer send them."
	if waiting.ForRenewal {
		detail = "They were to start its next annual term. The subscription is set to be flexible from " + waiting.Until.Format(time.DateOnly) +
			", and stays so. To put the old renewal type back before that day, first undo the edits, remove apply_on, and apply."
	}
	diags.AddWarning("Destroying "+name+" drops its waiting edits", detail+" If you only renamed the resource, add a moved block.")
}

func setText(texts argument.Texts, name reconcile.Argument, text string) {
	if text == "" {
		delete(texts, name)
	} else {
		texts[name] = text
	}
}
