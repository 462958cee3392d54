package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral/schema"
)

// purchaseEphemeral is the data source, under the protocol that stores nothing.
type purchaseEphemeral struct{ source *dataSource }

var _ ephemeral.EphemeralResourceWithValidateConfig = (*purchaseEphemeral)(nil)

func (e *purchaseEphemeral) Metadata(_ context.Context, req ephemeral.MetadataRequest, resp *ephemeral.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + e.source.suffix
}

func (e *purchaseEphemeral) Schema(_ context.Context, _ ephemeral.SchemaRequest, resp *ephemeral.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a Google Play subscription purchase without storing anything, its token included, in the plan or the state. " +
			"Needs Terraform 1.10 or OpenTofu 1.11, or later.",
		Attributes: map[string]schema.Attribute{},
	}
	for name, attribute := range e.source.attributes {
		resp.Schema.Attributes[name] = attribute
	}
}

func (e *purchaseEphemeral) ValidateConfig(ctx context.Context, req ephemeral.ValidateConfigRequest, resp *ephemeral.ValidateConfigResponse) {
	e.source.decode(ctx, req.Config, &resp.Diagnostics)
}

func (e *purchaseEphemeral) Open(ctx context.Context, req ephemeral.OpenRequest, resp *ephemeral.OpenResponse) {
	if answered := e.source.answer(ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(resp.Result.Set(ctx, answered)...)
	}
}
