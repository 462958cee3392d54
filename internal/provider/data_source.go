package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
)

// query is a data source's model.
type query interface {
	arguments() arguments
	name() string
	// read fills in the computed attributes.
	read(context.Context, *connection, *diag.Diagnostics)
}

// dataSource is the one implementation of Terraform's data source protocol.
type dataSource struct {
	suffix      string
	description string
	attributes  attributes
	connection  *connection
	newQuery    func() query
}

var _ datasource.DataSourceWithValidateConfig = (*dataSource)(nil)

func (d *dataSource) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + d.suffix
}

func (d *dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: d.description, Attributes: map[string]schema.Attribute{}}
	for name, attribute := range d.attributes {
		resp.Schema.Attributes[name] = attribute
	}
}

func (d *dataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	d.decode(ctx, req.Config, &resp.Diagnostics)
}

func (d *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	if answered := d.answer(ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(resp.State.Set(ctx, answered)...)
	}
}

func (d *dataSource) decode(ctx context.Context, config tfsdk.Config, diags *diag.Diagnostics) query {
	asked := d.newQuery()
	if diags.Append(config.Get(ctx, asked)...); !diags.HasError() {
		asked.arguments().validate(diags)
	}
	if checked, ok := asked.(interface{ validate(*diag.Diagnostics) }); ok && !diags.HasError() {
		checked.validate(diags)
	}
	return asked
}

func (d *dataSource) answer(ctx context.Context, config tfsdk.Config, diags *diag.Diagnostics) query {
	asked := d.decode(ctx, config, diags)
	switch {
	case diags.HasError():
	case d.connection.pending:
		reportError(diags, "read "+asked.name(), errPending)
	default:
		asked.read(ctx, d.connection, diags)
	}
	return asked
}
