package subscription

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reseller"
)

// ListResource finds subscriptions for terraform query.
func ListResource(connected *connection.Connection) func() list.ListResource {
	return func() list.ListResource { return listResource{connected} }
}

type listResource struct{ connection *connection.Connection }

var _ list.ListResourceWithValidateConfig = listResource{}

// search is a query whose answer goes out as results, and not as attributes.
type search struct{ filter }

func (*search) Attributes() attribute.List { return nil }

var searchKind = query.Kind{New: func() query.Query { return &search{} }}

func (listResource) Metadata(_ context.Context, req resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + name
}

func (listResource) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds a reseller's subscriptions for `terraform query`, which needs Terraform 1.14 or later. " +
			"Terraform's `limit` is 100 by default: raise it if you have more subscriptions.",
		Attributes: map[string]schema.Attribute{},
	}
	for name, filter := range new(search).Arguments().Schema(attribute.List{}.Schema()) {
		resp.Schema.Attributes[name] = schema.StringAttribute{Optional: true, MarkdownDescription: filter.GetMarkdownDescription()}
	}
}

func (listResource) ValidateListResourceConfig(_ context.Context, req list.ValidateConfigRequest, resp *list.ValidateConfigResponse) {
	searchKind.Decode(object.Decode(req.Config.Raw), &resp.Diagnostics)
}

func (l listResource) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var diags diag.Diagnostics
	asked, _ := searchKind.Decode(object.Decode(req.Config.Raw), &diags).(*search)
	searchKind.Read(ctx, l.connection, asked, &diags)
	if diags.HasError() {
		stream.Results = list.ListResultsStreamDiagnostics(diags)
		return
	}
	found := asked.found
	if req.Limit > 0 && int64(len(found)) > req.Limit {
		diags.AddWarning(fmt.Sprintf("Only %d of %d subscriptions are listed", req.Limit, len(found)),
			fmt.Sprintf("Terraform's limit is 100 by default. To list them all, set limit = %d or more in the list block.", len(found)))
		found = found[:req.Limit]
	}
	stream.Results = func(yield func(list.ListResult) bool) {
		for _, s := range found {
			result := req.NewListResult(ctx)
			result.DisplayName = cmp.Or(s.CustomerDomain, s.CustomerID) + ": " + cmp.Or(s.SKUName, s.SKU)
			observed := reseller.Account{
				Relation: reseller.Managed, CustomerID: s.CustomerID,
				Domain: s.CustomerDomain, Subscriptions: []reseller.Subscription{s},
			}
			Resource.Listed(nameOf(s), observed, result.Resource, result.Identity)
			// The warnings travel with the first result.
			result.Diagnostics, diags = diags, nil
			if !yield(result) {
				return
			}
		}
	}
}
