// Package provider is the provider block, and the list of what it serves.
package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/book"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/customer"
	"terraform-provider-googlesubs/internal/provider/deferral"
	"terraform-provider-googlesubs/internal/provider/order"
	"terraform-provider-googlesubs/internal/provider/purchase"
	"terraform-provider-googlesubs/internal/provider/roster"
	"terraform-provider-googlesubs/internal/provider/subscribers"
	"terraform-provider-googlesubs/internal/provider/subscription"
	"terraform-provider-googlesubs/internal/provider/voided"
)

const typeName = "googlesubs"

type googlesubs struct {
	version string
	getenv  func(string) string
	// connection is shared with every resource and data source, and is filled
	// in by Configure.
	connection *connection.Connection
}

var _ interface {
	provider.ProviderWithValidateConfig
	provider.ProviderWithEphemeralResources
	provider.ProviderWithListResources
} = (*googlesubs)(nil)

func (p *googlesubs) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = typeName, p.version
}

func (p *googlesubs) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = providerSchema
}

func (p *googlesubs) ValidateConfig(ctx context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse) {
	readLimits(ctx, req.Config, &resp.Diagnostics)
}

func (p *googlesubs) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	*p.connection = connection.NewPending()
	var block providerModel
	// Guessing at an unknown argument could mean calling as someone else.
	if req.Config.Raw.IsFullyKnown() {
		resp.Diagnostics.Append(req.Config.Get(ctx, &block)...)
		if resp.Diagnostics.HasError() {
			return
		}
		settings := settings{block, p.getenv, &resp.Diagnostics}
		*p.connection = settings.connect(ctx, "terraform-provider-googlesubs/"+p.version+" Terraform/"+req.TerraformVersion)
	}
	p.connection.Gate.Limits = readLimits(ctx, req.Config, &resp.Diagnostics)
}

func (p *googlesubs) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		purchase.Resource.Serve(p.connection),
		deferral.Resource().Serve(p.connection),
		order.Resource.Serve(p.connection),
		subscription.Resource.Serve(p.connection),
		customer.Resource.Serve(p.connection),
		book.Resource(p.connection),
	}
}

func (p *googlesubs) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		purchase.DataSource.Serve(p.connection),
		order.DataSource.Serve(p.connection),
		subscribers.DataSource.Serve(p.connection),
		voided.DataSource.Serve(p.connection),
		subscription.DataSource.Serve(p.connection),
		subscription.ListDataSource.Serve(p.connection),
		customer.DataSource.Serve(p.connection),
		roster.DataSource.Serve(p.connection),
	}
}

func (p *googlesubs) EphemeralResources(context.Context) []func() ephemeral.EphemeralResource {
	return []func() ephemeral.EphemeralResource{
		purchase.Ephemeral.ServeEphemeral(p.connection),
	}
}

func (p *googlesubs) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{
		subscription.ListResource(p.connection),
	}
}
