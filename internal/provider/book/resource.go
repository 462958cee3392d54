package book

import (
	"context"
	"errors"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/roster"
)

// managed is no lifecycle.Kind, since its goals are in a file and not in its
// arguments. It plans and sends through the same gate.
type managed struct{ connection *connection.Connection }

var _ interface {
	resource.ResourceWithValidateConfig
	resource.ResourceWithModifyPlan
} = (*managed)(nil)

// Resource serves the book.
func Resource(connected *connection.Connection) func() resource.Resource {
	return func() resource.Resource { return &managed{connected} }
}

func (r *managed) Metadata(_ context.Context, req resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_reseller_book"
}

// newBook is the state before the first apply. Such a book may start with no file.
var newBook = book.State{AwaitsFile: true}

// open returns nil if the file cannot be read.
func open(m model, state book.State, diags *diag.Diagnostics) *sheet.Sheet {
	file, err := sheet.ReadOrStart(m.source(), state)
	if err == nil {
		return file
	}
	advice := ""
	if errors.Is(err, roster.ErrNoFile) {
		advice = "Put the file back, or correct path. To stop managing the book, remove its resource block, which changes nothing at Google."
	}
	diags.AddError("Cannot read the book "+m.source().Path, report.Paragraphs(err.Error(), advice))
	return nil
}

// takeIn accepts what a .pulled note from the first release of the book says was pulled.
func takeIn(m model, state book.State, diags *diag.Diagnostics) book.State {
	pulls, err := m.source().Pulls()
	if err != nil {
		diags.AddError("Cannot read the notes of the book's pulls", err.Error())
	}
	return state.TakeIn(pulls)
}

// refreshedState also has the notes that have moved with the book, since a refresh knows only the old path.
func refreshedState(m, stored model, diags *diag.Diagnostics) book.State {
	if m.source() == stored.source() {
		return stored.state(diags)
	}
	return takeIn(m, stored.state(diags), diags)
}

// refresh takes in the pulls, and asks Google about the file's rows.
func (r *managed) refresh(ctx context.Context, m model, file book.File, state book.State, diags *diag.Diagnostics) book.State {
	state = takeIn(m, state, diags)
	if diags.HasError() {
		return state
	}
	state, err := book.Refresh(ctx, r.connection.Reseller, file, state, m.settings(r.connection))
	if err != nil {
		report.Error(diags, "read the book's subscriptions", err)
	}
	return state
}

// Read looks at the file too, since a plan may ask Google nothing that changes its values.
func (r *managed) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var m model
	diags.Append(req.State.Get(ctx, &m)...)
	state := m.state(diags)
	if diags.HasError() {
		return
	}
	if r.connection.Pending {
		diags.AddWarning("The book was not refreshed",
			"The provider block is not known until apply, so this plan rests on the last read, and shows no drift since then.")
		return
	}
	// The plan reports a file that cannot be read, unless its path has changed or its block has been removed.
	file := state.AcceptedFile()
	if read, err := sheet.Read(m.source()); err == nil {
		file, state.AwaitsFile = read.File, false
	}
	state = r.refresh(ctx, m, file, state, diags)
	if diags.HasError() {
		return
	}
	m.setWrites(nil)
	m.InSync = types.BoolValue(book.Compare(file, state, m.settings(r.connection)).InSync)
	m.setState(state, diags)
	diags.Append(resp.State.Set(ctx, m)...)
}

// Create only adopts. It has no state to hold a plan's writes to.
func (r *managed) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var m model
	diags.Append(req.Plan.Get(ctx, &m)...)
	if r.connection.Pending {
		report.Error(diags, "adopt the book", connection.ErrPending)
	}
	file := open(m, newBook, diags)
	if diags.HasError() {
		return
	}
	state := book.State{AwaitsFile: !file.Exists()}
	if pulls, _ := m.source().Pulls(); len(pulls) > 0 { // The refresh reports an error.
		state.LastNote = pulls[len(pulls)-1].Number // They were for an earlier state.
	}
	state = r.refresh(ctx, m, file.File, state, diags)
	if diags.HasError() {
		return
	}
	adoption := book.Adopt(file.File, state)
	reportProblems(diags, file, adoption.Problems, m.SkipBadRows.ValueBool())
	if diags.HasError() {
		return
	}
	reportAdoption(diags, file, adoption)
	comparison := book.Compare(file.File, adoption.State, m.settings(r.connection))
	reportDrift(diags, file, comparison.Drift)
	m.Digest, m.InSync = types.StringValue(state.Read.Digest), types.BoolValue(comparison.InSync)
	m.setState(adoption.State, diags)
	diags.Append(resp.State.Set(ctx, m)...)
}

// Update works out again what its plan named, from the same file and the same state.
func (r *managed) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var stored, m model
	diags.Append(req.State.Get(ctx, &stored)...)
	diags.Append(req.Plan.Get(ctx, &m)...)
	if r.connection.Pending {
		report.Error(diags, "apply the book", connection.ErrPending)
	}
	state := refreshedState(m, stored, diags)
	file := open(m, state, diags)
	if diags.HasError() {
		return
	}
	comparison := book.Compare(file.File, state, m.settings(r.connection))
	named := m.Writes
	m.setWrites(comparison.Planned())
	if file.Digest() != m.Digest.ValueString() || !named.Equal(m.Writes) {
		reportChangedFile(diags, file)
		return
	}
	outcome := comparison.Apply(ctx, r.connection.Reseller, r.connection.Gate)
	outcome.State.Read.Digest = m.Digest.ValueString() // It was another file's if the path has changed.
	outcome.State.AppliedAt = time.Now().UTC()
	if err := m.source().NoteApply(outcome.State.AppliedAt); err != nil {
		diags.AddWarning("Cannot note the time of the book's apply", report.Paragraphs(err.Error(),
			"The apply is not affected. But googlesubs-pull may not refuse an older plan, so make a new plan before you pull."))
	}
	reportApplyNotes(diags, file, outcome.Notes)
	reportFailures(diags, file, len(comparison.Writes), outcome)
	if diags.HasError() {
		// Only with an error does Terraform take other values than those of the plan.
		m.setWrites(book.Comparison{Writes: outcome.Sent}.Planned())
	}
	m.InSync = types.BoolValue(len(outcome.Failures) == 0 && book.Compare(file.File, outcome.State, m.settings(r.connection)).InSync)
	m.setState(outcome.State, diags)
	diags.Append(resp.State.Set(ctx, m)...)
}

// Delete only forgets.
func (r *managed) Delete(context.Context, resource.DeleteRequest, *resource.DeleteResponse) {}
