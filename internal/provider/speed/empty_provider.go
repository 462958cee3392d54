package speed

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
)

// emptyProvider is what the shortcut's second server serves: the provider's resources, each with no attributes.
type emptyProvider struct{ provider.Provider }

func (p emptyProvider) Resources(ctx context.Context) (emptied []func() resource.Resource) {
	for _, newResource := range p.Provider.Resources(ctx) {
		emptied = append(emptied, func() resource.Resource {
			inner := newResource()
			if identified, hasIdentity := inner.(resource.ResourceWithIdentity); hasIdentity {
				return emptyWithIdentity{emptyResource{inner}, identified}
			}
			return emptyResource{inner}
		})
	}
	return emptied
}

// emptyResource gives the resource the values from the context, in place of the empty ones that the framework has.
type emptyResource struct{ resource.Resource }

func (emptyResource) Schema(context.Context, resource.SchemaRequest, *resource.SchemaResponse) {}

func (r emptyResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	call, empty := ctx.Value(valuesKey{}).(*values), resp.State
	req.State = tfsdk.State{Schema: call.schema, Raw: call.state.Copy()}
	resp.State = tfsdk.State{Schema: call.schema, Raw: call.result}
	r.Resource.Read(ctx, req, resp)
	call.result, resp.State = resp.State.Raw, empty
}

func (r emptyResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	planner, modifiesPlans := r.Resource.(resource.ResourceWithModifyPlan)
	if !modifiesPlans {
		return
	}
	call, empty := ctx.Value(valuesKey{}).(*values), resp.Plan
	req.Config = tfsdk.Config{Schema: call.schema, Raw: call.config}
	req.State = tfsdk.State{Schema: call.schema, Raw: call.state.Copy()}
	req.Plan = tfsdk.Plan{Schema: call.schema, Raw: call.state.Copy()}
	resp.Plan = tfsdk.Plan{Schema: call.schema, Raw: call.result}
	planner.ModifyPlan(ctx, req, resp)
	call.result, resp.Plan = resp.Plan.Raw, empty
}

// emptyWithIdentity is a type of its own, because the framework looks for the method to tell whether a resource has an identity.
type emptyWithIdentity struct {
	emptyResource
	identified resource.ResourceWithIdentity
}

func (r emptyWithIdentity) IdentitySchema(ctx context.Context, req resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	r.identified.IdentitySchema(ctx, req, resp)
}
