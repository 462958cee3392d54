// Package book is googlesubs_reseller_book: a whole spreadsheet as one resource.
package book

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/roster"
)

type model struct {
	Path        types.String `tfsdk:"path"`
	Sheet       types.String `tfsdk:"sheet"`
	Enforce     types.List   `tfsdk:"enforce"`
	SkipBadRows types.Bool   `tfsdk:"skip_bad_rows"`
	WholeBook   types.Bool   `tfsdk:"whole_book"`

	Writes   types.List   `tfsdk:"writes"`
	Totals   types.Map    `tfsdk:"totals"`
	InSync   types.Bool   `tfsdk:"in_sync"`
	Digest   types.String `tfsdk:"digest"`
	Snapshot types.String `tfsdk:"snapshot"`
}

func (r *managed) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages a reseller's subscriptions from a spreadsheet that has a row for each. " +
			"An apply writes the cells that were edited, and no others. " +
			"A plan warns of what has changed at Google, and `googlesubs-pull` brings those changes into the file. " +
			"The first apply only adopts the file. A blank cell, a deleted row and a destroy write nothing. See [The book](../guides/book.md).",
		Attributes: map[string]schema.Attribute{
			"path": schema.StringAttribute{
				Required: true,
				MarkdownDescription: "The CSV, TSV or .xlsx file. [Spreadsheets](../guides/roster.md) lists its columns. " +
					"A relative path starts from the folder in which Terraform runs. For a new book the file need not exist: the first pull makes it.",
			},
			"sheet": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: "The sheet of a workbook. By default, the only visible sheet that has columns for the customer and the SKU.",
			},
			"enforce": schema.ListAttribute{
				Optional: true, ElementType: types.StringType,
				MarkdownDescription: "The columns in which an apply undoes a change that was made at Google: " +
					"any of `seats`, `plan`, `renewal_type` and `suspended`. By default there are none. " +
					"Even so, the provider never buys seats, starts an annual term or turns a renewal on unless a cell was edited.",
			},
			"skip_bad_rows": schema.BoolAttribute{
				Optional: true,
				MarkdownDescription: "Set this to `true` to leave out each customer who has an error, and to apply the other customers' edits. " +
					"By default, any error fails the plan.",
			},
			"whole_book": schema.BoolAttribute{
				Optional: true,
				MarkdownDescription: "Set this to `false` if the file covers only some of your customers. " +
					"No other customer is then read, reported or pulled. Defaults to `true`.",
			},
			"writes": schema.ListAttribute{
				Computed: true, ElementType: types.StringType,
				MarkdownDescription: "One sentence for each write to Google. It is known in the plan, and the apply sends no other write. " +
					"After an apply that partly failed, it lists only what was sent. A refresh empties it.",
			},
			"totals": schema.MapAttribute{
				Computed: true, ElementType: types.Int64Type,
				MarkdownDescription: "What `writes` adds up to, for every counter of `max_per_run`. It is known in the plan.",
			},
			"in_sync": schema.BoolAttribute{
				Computed: true,
				MarkdownDescription: "Whether Google matches the file, or will after the apply. It is `false` while there is something to pull, " +
					"a row is gone at Google, or an edit cannot be written. An edit that waits for its `apply_on` does not make it `false`. " +
					"It never causes a change in the plan.",
			},
			"digest": schema.StringAttribute{
				Computed: true,
				MarkdownDescription: "A digest of the cells that the last apply was planned from. " +
					"Your own columns, formats and the order of the rows do not change it.",
			},
			"snapshot": schema.StringAttribute{
				Computed: true, Sensitive: true,
				MarkdownDescription: "The cells as they were last applied, and the last read of Google, packed for the provider and " +
					"`googlesubs-pull`. It holds no secret, and is marked sensitive only to keep it off the screen.",
			},
		},
	}
}

func (r *managed) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	var m model
	resp.Diagnostics.Append(req.Config.Get(ctx, &m)...)
	if _, err := roster.CleanPath(m.Path.ValueString()); err != nil && !m.Path.IsUnknown() {
		resp.Diagnostics.AddAttributeError(path.Root("path"), "Invalid path", report.Sentence(err.Error()))
	}
	if _, err := book.ParseEnforced(m.enforced()); err != nil {
		resp.Diagnostics.AddAttributeError(path.Root("enforce"), "Invalid enforce", report.Sentence(err.Error()))
	}
}

func (m model) enforced() (names []string) {
	for _, element := range m.Enforce.Elements() {
		if name, _ := element.(types.String); !name.IsUnknown() && !name.IsNull() {
			names = append(names, name.ValueString())
		}
	}
	return names
}

func (m model) source() sheet.Source {
	return sheet.Source{Path: input.Trim(m.Path.ValueString()), Sheet: input.Trim(m.Sheet.ValueString())}
}

func (m model) settings(connected *connection.Connection) book.Settings {
	enforce, _ := book.ParseEnforced(m.enforced()) // It has been validated.
	isPartial := m.WholeBook.Equal(types.BoolValue(false))
	return book.Settings{Enforce: enforce, Partial: isPartial, TestOnly: connected.Gate.TestOnly, SendAgain: connected.Gate.SendAgain}
}

func (m model) sameArguments(other model) bool {
	return m.Path.Equal(other.Path) && m.Sheet.Equal(other.Sheet) && m.Enforce.Equal(other.Enforce) &&
		m.SkipBadRows.Equal(other.SkipBadRows) && m.WholeBook.Equal(other.WholeBook)
}

// setWrites leaves the rows' numbers out, so that sorting the file changes no planned value.
func (m *model) setWrites(planned []reconcile.Write) {
	writes := make([]attr.Value, len(planned))
	for i, sentence := range gate.Sentences(planned) {
		writes[i] = types.StringValue(sentence)
	}
	totals := map[string]attr.Value{}
	for name, amount := range gate.Totals(planned) {
		totals[name] = types.Int64Value(amount)
	}
	m.Writes, m.Totals = types.ListValueMust(types.StringType, writes), types.MapValueMust(types.Int64Type, totals)
}

func (m model) state(diags *diag.Diagnostics) book.State {
	state, err := book.Unpack(m.Snapshot.ValueString())
	if err != nil {
		diags.AddError("Cannot open the book's state", report.Sentence(err.Error()))
	}
	return state
}

func (m *model) setState(state book.State, diags *diag.Diagnostics) {
	packed, err := state.Pack()
	if err != nil {
		diags.AddError("Cannot store the book's state", report.Sentence(err.Error()))
	}
	m.Snapshot = types.StringValue(packed)
}
