package provider

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	memoryKey     = "googlesubs"
	memoryVersion = 1
)

// memory is a resource's private state. Every later release must read it.
type memory[O any] struct {
	// Version is 0 if nothing is stored.
	Version int `json:"version"`
	// Accepted is the goal that the last apply took on. It is nil after an import.
	Accepted acceptedGoal `json:"accepted"`
	// Observed is the last read. A plan for an update is made from it alone, so
	// that the apply can work out exactly what that plan showed.
	Observed *O `json:"observed,omitempty"`
	// Replacing passes from the first to the second planning call of a
	// replacement that the provider asked for. It never reaches a state file.
	Replacing bool `json:"replacing,omitempty"`
}

type privateState interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func recall[O any](ctx context.Context, private privateState, diags *diag.Diagnostics) (stored memory[O]) {
	data, problems := private.GetKey(ctx, memoryKey)
	if diags.Append(problems...); data == nil {
		return stored
	}
	if err := json.Unmarshal(data, &stored); stored.Version > memoryVersion {
		diags.AddError("The state was written by a newer provider",
			fmt.Sprintf("Its private data has format %d, and this release reads up to %d. Upgrade the provider.", stored.Version, memoryVersion))
	} else if err != nil {
		diags.AddError("The resource's private state is damaged",
			sentence(err.Error())+" Restore the state from a backup, or run terraform state rm and apply to adopt the subscription again.")
	}
	return stored
}

func (m memory[O]) store(ctx context.Context, private privateState, diags *diag.Diagnostics) {
	m.Version = memoryVersion
	data, err := json.Marshal(m)
	if err != nil {
		diags.AddError("Cannot store the resource's private state", sentence(err.Error()))
		return
	}
	diags.Append(private.SetKey(ctx, memoryKey, data)...)
}

func (m memory[O]) exists() bool { return m.Version > 0 }

// situation is what a subject needs, besides its own arguments, to build its target.
type situation[O any] struct {
	reconcile.Intent
	accepted acceptedGoal
	// last is the last read, or the zero value.
	last O
}

func (m memory[O]) situation(intent reconcile.Intent) situation[O] {
	s := situation[O]{Intent: intent, accepted: m.Accepted}
	if m.Observed != nil {
		s.last = *m.Observed
	}
	return s
}

// intentOf tells what the planned arguments ask for that was not accepted before.
func (m memory[O]) intentOf(planned arguments) reconcile.Intent {
	if m.Accepted == nil {
		return reconcile.Intent{Origin: reconcile.Import}
	}
	intent := reconcile.Intent{Origin: reconcile.Update}
	for _, a := range planned {
		if !a.is(secret) && (a.get().IsUnknown() || a.text() != m.Accepted[a.name]) {
			intent.Edited = append(intent.Edited, a.name)
		}
	}
	return intent
}

// acceptedGoal holds the text of each argument that is set. State cannot serve
// for this, because Read overwrites arguments there to show drift.
type acceptedGoal map[reconcile.Argument]string

func accept(all arguments) acceptedGoal {
	goal := acceptedGoal{}
	for _, a := range all {
		if text := a.text(); text != "" && !a.is(secret) {
			goal[a.name] = text
		}
	}
	return goal
}

// restore sets the arguments to the accepted goal, if there is one.
func (g acceptedGoal) restore(all arguments) {
	for _, a := range all {
		if g != nil && !a.is(secret) {
			a.setText(g[a.name])
		}
	}
}
