// Package provider is the Terraform side: schemas, models and diagnostics.
package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
)

const typeName = "googlesubs"

type googlesubs struct {
	version string
	getenv  func(string) string
	// connection is shared with every resource and data source, and is filled
	// in by Configure.
	connection *connection
}

var _ provider.ProviderWithEphemeralResources = (*googlesubs)(nil)

func (p *googlesubs) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = typeName, p.version
}

func (p *googlesubs) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = providerSchema
}

func (p *googlesubs) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	// Guessing at an unknown argument could mean calling as someone else.
	if *p.connection = pendingConnection(); !req.Config.Raw.IsFullyKnown() {
		return
	}
	var block providerModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &block)...); resp.Diagnostics.HasError() {
		return
	}
	settings := settings{block, p.getenv, &resp.Diagnostics}
	*p.connection = settings.connect(ctx, "terraform-provider-googlesubs/"+p.version+" Terraform/"+req.TerraformVersion)
}

func (p *googlesubs) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		func() resource.Resource { return newPurchaseResource(p.connection) },
		func() resource.Resource { return newSubscriptionResource(p.connection) },
		func() resource.Resource { return newCustomerResource(p.connection) },
	}
}

func (p *googlesubs) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		func() datasource.DataSource { return newPurchaseDataSource(p.connection) },
		func() datasource.DataSource { return newSubscriptionDataSource(p.connection) },
		func() datasource.DataSource { return newSubscriptionsDataSource(p.connection) },
		func() datasource.DataSource { return newCustomerDataSource(p.connection) },
	}
}

func (p *googlesubs) EphemeralResources(context.Context) []func() ephemeral.EphemeralResource {
	return []func() ephemeral.EphemeralResource{
		func() ephemeral.EphemeralResource { return &purchaseEphemeral{newPurchaseDataSource(p.connection)} },
	}
}
