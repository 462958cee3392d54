package book

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/tally"
)

// ModifyPlan is called again during apply, and must then give the same writes. So
// they follow from the file and the refreshed state alone.
func (r *managed) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	var stored, m model
	if !req.State.Raw.IsNull() {
		diags.Append(req.State.Get(ctx, &stored)...)
	}
	if req.Plan.Raw.IsNull() {
		state := stored.state(diags)
		reportForgetting(diags, state)
		report.Obstacles(diags, r.connection.Gate.AdmitRemoval(gate.Removal{Unconfirmed: state.Unconfirmed})...)
		return
	}
	diags.Append(req.Plan.Get(ctx, &m)...)
	switch isKnown := req.Config.Raw.IsFullyKnown(); {
	case diags.HasError():
	case req.State.Raw.IsNull():
		r.planCreate(&m, isKnown, diags)
	case !isKnown:
		diags.AddError("The book's arguments are not known until apply",
			"Its plan must name every write, and cannot without them. Apply what they come from first, with -target.")
	default:
		r.planUpdate(&m, stored, diags)
	}
	if !diags.HasError() {
		diags.Append(resp.Plan.Set(ctx, m)...)
	}
}

func (r *managed) planCreate(m *model, isKnown bool, diags *diag.Diagnostics) {
	m.setWrites(nil)
	if !isKnown {
		r.admit(book.UnknownSubmission(), diags)
		return
	}
	if file := open(*m, newBook, diags); file != nil {
		reportMissingFile(diags, file)
		reportProblems(diags, file, file.Problems, m.SkipBadRows.ValueBool())
		r.admit(file.Submission(file.Name()), diags)
		if len(file.Rows) > 0 && !diags.HasError() {
			diags.AddWarning("The first apply of "+file.Name()+" only adopts it, and writes nothing",
				tally.List{Adopted: len(file.Rows)}.String())
		}
	}
}

// admit points at no argument, since what the gate objects to is in the file.
func (r *managed) admit(submission gate.Submission, diags *diag.Diagnostics) {
	for _, obstacle := range r.connection.Gate.Admit(submission) {
		obstacle.Argument = ""
		report.Obstacles(diags, obstacle)
	}
}

func (r *managed) planUpdate(m *model, stored model, diags *diag.Diagnostics) {
	state := refreshedState(*m, stored, diags)
	file := open(*m, state, diags)
	if diags.HasError() {
		return
	}
	digest := file.Digest()
	if m.source() == stored.source() && digest != state.Read.Digest {
		reportChangedFile(diags, file)
		return
	}
	comparison := book.Compare(file.File, state, m.settings(r.connection))
	reportProblems(diags, file, comparison.Problems, m.SkipBadRows.ValueBool())
	if !diags.HasError() {
		reportWrites(diags, file, comparison)
		r.admit(comparison.Submission(file.Name()), diags)
		reportWaiting(diags, comparison.Waiting)
		reportNotes(diags, file, comparison.Notes)
	}
	reportMissingFile(diags, file)
	reportUpgrade(diags, file, state)
	reportDrift(diags, file, comparison.Drift)
	if !comparison.Changes && m.sameArguments(stored) {
		*m = stored
		return
	}
	m.setWrites(comparison.Planned())
	m.Digest, m.InSync, m.Snapshot = types.StringValue(digest), types.BoolUnknown(), types.StringUnknown()
}
