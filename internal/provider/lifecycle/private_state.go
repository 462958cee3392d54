package lifecycle

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	privateKey     = "googlesubs"
	privateVersion = 4
)

// phase is where a resource stands.
type phase string

const (
	// notCreated has no private state: Terraform is planning or running a create.
	notCreated phase = ""
	// importing lasts from ImportState to the read that follows it.
	importing phase = "importing"
	// imported lasts until the next refresh or update. Terraform tells a provider
	// nothing of an import that is applied with no diff, so that refresh is the first
	// sign that it was.
	imported phase = "imported"
	// unfinished is a create that failed after a write which must be remembered. It
	// is in state, and plans as a create until that write shows, or its goal is met.
	unfinished phase = "unfinished"
	adopted    phase = "adopted"

	// The last three phases tell Delete that a plan has shown its destroy. They reach the
	// stored state only if that destroy is cut off, and then count as adopted.
	destroying phase = "destroying"
	replacing  phase = "replacing"
	// replacingByUnknown is a replacement whose new resource may turn out to manage the same thing. Under -replace it always does.
	replacingByUnknown phase = "replacing_by_unknown"
)

func (p phase) isPlannedDestroy() bool {
	return p == destroying || p == replacing || p == replacingByUnknown
}

// privateState is what Terraform keeps for the provider beside a resource. Every
// later release must read it.
type privateState[O any] struct {
	Version int   `json:"version"`
	Phase   phase `json:"phase"`
	// Accepted is the goal that the last apply took on. State cannot serve for this,
	// because a refresh overwrites arguments there to show drift.
	Accepted argument.Texts `json:"accepted"`
	// Observed is the last read. The plan of an update is made from it alone, so that
	// the apply can work out exactly what that plan showed.
	Observed *O `json:"observed,omitempty"`
	// Unconfirmed holds the writes that must not be sent again.
	Unconfirmed reconcile.Record `json:"unsettled,omitempty"`
	// Waiting is nil unless apply_on holds some edits back.
	Waiting *waitingEdits `json:"waiting,omitempty"`
	// Left lists the arguments that an unfinished create had yet to bring about.
	Left []reconcile.Argument `json:"left,omitempty"`
	// TestOnly is true if the last refresh ran under test_only. The plan after it named no write to a real
	// customer or purchase, so the guard stays on even if the apply runs without test_only.
	TestOnly bool `json:"test_only,omitempty"`
	// Named holds the writes that a plan named, for the Update, Delete or second planning call that follows it.
	Named reconcile.Approval `json:"named,omitempty"`
}

type privateData interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func loadPrivateState[O any](ctx context.Context, private privateData, diags *diag.Diagnostics) privateState[O] {
	data, problems := private.GetKey(ctx, privateKey)
	diags.Append(problems...)
	return decodePrivateState[O](data, diags)
}

func decodePrivateState[O any](data []byte, diags *diag.Diagnostics) (stored privateState[O]) {
	if data == nil {
		return stored
	}
	switch err := json.Unmarshal(data, &stored); {
	case stored.Version > privateVersion:
		diags.AddError("The state was written by a newer provider",
			fmt.Sprintf("Its private data has format %d, and this release reads up to %d. Upgrade the provider.", stored.Version, privateVersion))
	case err != nil:
		diags.AddError("The resource's private state is damaged",
			report.Sentence(err.Error())+" Restore the state from a backup, or run terraform state rm and apply to adopt the subscription again.")
	case stored.Version == 1:
		// Format 1 has no phase. It lacks the goal after an import, and both the goal and
		// the read after a replacement that was cut off.
		stored.Phase = adopted
		if stored.Accepted == nil && stored.Observed != nil {
			stored.Phase = imported
		}
	}
	return stored
}

func (s privateState[O]) encode(diags *diag.Diagnostics) []byte {
	s.Version = privateVersion
	data, err := json.Marshal(s)
	if err != nil {
		diags.AddError("Cannot store the resource's private state", report.Sentence(err.Error()))
	}
	return data
}

func (s privateState[O]) store(ctx context.Context, private privateData, diags *diag.Diagnostics) {
	if data := s.encode(diags); data != nil {
		diags.Append(private.SetKey(ctx, privateKey, data)...)
	}
}

// atRest returns the private state without the parts that belong to a single plan. If the
// accepted goal is missing, it is taken from the arguments in the state.
func (s privateState[O]) atRest(inState func() argument.Texts) privateState[O] {
	s.Named = nil
	if s.Phase != importing && s.Phase != imported && s.Phase != unfinished {
		s.Phase = adopted
	}
	if s.Phase == adopted && s.Accepted == nil {
		s.Accepted = inState()
	}
	return s
}

// finishCreate marks an unfinished create as adopted. The arguments that it had left to do are dropped from the accepted
// goal, so that they count as edits. The others were met once, so any later difference in them is drift.
func (s privateState[O]) finishCreate() privateState[O] {
	for _, name := range s.Left {
		delete(s.Accepted, name)
	}
	s.Phase, s.Left = adopted, nil
	return s
}

func (s privateState[O]) origin() reconcile.Origin {
	switch {
	case s.Phase == unfinished, s.Waiting != nil && s.Waiting.Creates:
		return reconcile.Create
	case s.Phase == adopted:
		return reconcile.Update
	}
	return reconcile.Import
}

func (s privateState[O]) last() (last O) {
	if s.Observed != nil {
		last = *s.Observed
	}
	return last
}
