package reconcile

import (
	"slices"

	"terraform-provider-googlesubs/internal/tally"
)

// Step is one planned write. A is the API's own description of the call. The other
// fields are grouped by who reads them.
type Step[A any] struct {
	// Action is what the target's Write method sends.
	Action A    `json:"-"`
	Kind   Kind `json:"kind"`
	Sending
	Cause
	Effect
	Wording
}

// Write is a step without its action, for code that treats the writes of every API alike.
type Write = Step[struct{}]

// Kind says what sort of write a step is. A plan approves writes kind by kind.
type Kind struct {
	// Name identifies the kind, such as "add_annual_seats". The journal records it, so it never changes.
	Name string `json:"name"`
	// Does completes the sentence "it may …", such as "add annual seats". It is only ever shown.
	Does string `json:"does"`
}

// Sending tells the loop how to send a write safely.
type Sending struct {
	// Key is the same in two plans exactly if they mean the same write. If Once is set, the key
	// must also differ from that of every other write to the same customer or purchase.
	Key string `json:"key,omitempty"`
	// Precondition is the etag or ID that ties the write to the read before it.
	Precondition string `json:"-"`
	// Once marks a write that Google would carry out twice if it were sent twice.
	Once bool `json:"once,omitempty"`
	// NeedsStoredRead marks a write that a later run would plan again unless it has this
	// run's last read. Even a create that fails then stores that read.
	NeedsStoredRead bool `json:"-"`
	// Invisible marks a write that no read can show. Even after a refusal it stays unconfirmed, since no read can check the refusal.
	Invisible bool `json:"-"`
	// WhereToLook tells the user how to find out whether an unconfirmed write took effect.
	WhereToLook string `json:"-"`
}

// Cause tells a resource why the write is needed, so that it can tell an edit from drift.
type Cause struct {
	// Argument is the one that asks for the write.
	Argument Argument `json:"argument,omitempty"`
	// Repairs lists the arguments that the write brings about, each with what Google has now.
	Repairs []Difference `json:"-"`
	// Drift is true if the user did not newly ask for the write. Draft.Add sets it.
	Drift bool `json:"-"`
}

// Effect tells the gate what the write does, so that it can count it and hold an apply to it.
type Effect struct {
	Costs tally.Costs `json:"costs"`
	// Serious marks a write that costs money or cannot be undone.
	Serious bool `json:"serious,omitempty"`
	// Parts lists what the write acts on, if that can differ from one read to the
	// next, as the fields of a patch and the items of a refund can.
	Parts []string `json:"parts,omitempty"`
	// Assumes holds the value at Google that the write starts from, such as the present seats. An apply stops if that value has
	// changed, because the write would then mean something else. It is empty if the plan could not know the value.
	Assumes string `json:"assumes,omitempty"`
	// Replaces marks a write that ends what a read showed, and puts something else in its place.
	Replaces bool `json:"replaces,omitempty"`
	// PaysBack lists the IDs of the Play orders that the write refunds. Two different
	// writes in one run must not refund the same order.
	PaysBack []string `json:"-"`
	// IfNeeded marks a write that a plan lists although someone else may do it first.
	IfNeeded bool `json:"-"`
}

// Wording is what people read of a write. No decision rests on it.
type Wording struct {
	// Summary says what the write does, in a sentence that names its subject. It goes into the
	// attribute writes, so it must not change between a plan and its apply unless the write does.
	Summary string `json:"summary"`
	// Detail continues the summary in a plan's warning, with what may change harmlessly before
	// the apply, such as ", 2027-01-01 to 2027-01-08".
	Detail string `json:"detail,omitempty"`
	// Whole is set on the first of several steps of one kind, and describes them all together. Merge uses it as their wording.
	Whole *Wording `json:"-"`
	// Explanation stands below the summary in that warning.
	Explanation string    `json:"-"`
	Cautions    []Caution `json:"cautions,omitempty"`
}

// Caution is a sentence that whoever approves a write must not miss.
type Caution struct {
	// Key is the same for two cautions exactly if they warn of the same thing. An apply
	// stops if a write has gained a caution whose key its plan did not have.
	Key  string `json:"key"`
	Text string `json:"text"`
	// Passing marks a caution that can come and go between a plan and its apply, as one about
	// the time of day would. It is in the plan's warning, and not in the attribute writes.
	Passing bool `json:"passing,omitempty"`
}

// Sentence is the summary with its detail.
func (w Wording) Sentence() string { return w.Summary + w.Detail }

// CautionTexts gives the cautions as people read them.
func (w Wording) CautionTexts() []string {
	texts := make([]string, len(w.Cautions))
	for i, caution := range w.Cautions {
		texts[i] = caution.Text
	}
	return texts
}

// AddCaution adds the cautions that the write does not have yet. It passes over an empty one.
func (w *Wording) AddCaution(cautions ...Caution) {
	for _, caution := range cautions {
		isKnown := slices.ContainsFunc(w.Cautions, func(known Caution) bool { return known.Key == caution.Key })
		if caution.Text != "" && !isKnown {
			w.Cautions = append(slices.Clip(w.Cautions), caution)
		}
	}
}

// SameKind reports whether two steps do the same, in whatever amount.
func (s Step[A]) SameKind(other Step[A]) bool { return s.Kind.Name == other.Kind.Name }

// IsOnlyListed reports whether the plan lists the step although its read shows that it is not needed.
func (s Step[A]) IsOnlyListed() bool { return s.IfNeeded && len(s.Repairs) == 0 }

// WithoutAction gives the step as a Write.
func (s Step[A]) WithoutAction() Write {
	return Write{Kind: s.Kind, Sending: s.Sending, Cause: s.Cause, Effect: s.Effect, Wording: s.Wording}
}

// WithoutActions gives the steps as Writes.
func WithoutActions[A any](steps []Step[A]) []Write {
	var writes []Write
	for _, step := range steps {
		writes = append(writes, step.WithoutAction())
	}
	return writes
}

// Merge folds the steps of each kind into the first of them, whose wording then
// speaks for all. A long deferral, for example, takes several calls.
func Merge[A any](steps []Step[A]) []Step[A] {
	var merged []Step[A]
	for _, step := range steps {
		i := slices.IndexFunc(merged, step.SameKind)
		if i < 0 {
			merged = append(merged, step)
			continue
		}
		if whole := merged[i].Whole; whole != nil {
			merged[i].Summary, merged[i].Detail = whole.Summary, whole.Detail
		}
		merged[i].Costs = merged[i].Costs.Plus(step.Costs)
		merged[i].Parts = slices.Concat(merged[i].Parts, step.Parts)
		merged[i].PaysBack = slices.Concat(merged[i].PaysBack, step.PaysBack)
		merged[i].AddCaution(step.Cautions...)
	}
	return merged
}

// Total adds up the costs of the steps.
func Total[A any](steps []Step[A]) (total tally.Costs) {
	for _, step := range steps {
		total = total.Plus(step.Costs)
	}
	return total
}
