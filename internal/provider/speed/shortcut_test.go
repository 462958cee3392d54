package speed

import (
	"context"
	"maps"
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// toy is a resource that does what its argument "does" says.
type toy struct {
	resource.Resource
	modifiers []planmodifier.String
}

func (toy) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = "test_toy"
}

func (r toy) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema.Attributes = map[string]schema.Attribute{
		"does":   schema.StringAttribute{Required: true, PlanModifiers: r.modifiers},
		"policy": schema.StringAttribute{Optional: true, Computed: true, Default: stringdefault.StaticString("ABANDON")},
		"status": schema.StringAttribute{Computed: true},
	}
}

func (toy) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema.Attributes = map[string]identityschema.Attribute{"id": identityschema.StringAttribute{RequiredForImport: true}}
}

func (toy) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	var does string
	resp.Diagnostics.Append(req.State.GetAttribute(ctx, path.Root("does"), &does)...)
	resp.Diagnostics.Append(resp.Identity.SetAttribute(ctx, path.Root("id"), does)...)
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, "read", []byte("true"))...)
	switch does {
	case "change":
		resp.Diagnostics.Append(resp.State.SetAttribute(ctx, path.Root("status"), "SUSPENDED")...)
	case "vanish":
		resp.State.RemoveResource(ctx)
	case "fail":
		resp.Diagnostics.AddAttributeError(path.Root("does"), "It failed", "It was told to.")
	}
}

func (toy) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	var does string
	resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root("does"), &does)...)
	resp.Diagnostics.Append(resp.Private.SetKey(ctx, "planned", []byte("true"))...)
	switch does {
	case "change":
		resp.Diagnostics.Append(resp.Plan.SetAttribute(ctx, path.Root("status"), types.StringUnknown())...)
	case "vanish":
		resp.RequiresReplace.Append(path.Root("does"))
	case "fail":
		resp.Diagnostics.AddAttributeError(path.Root("does"), "It failed", "It was told to.")
	}
}

type toyProvider struct {
	provider.Provider
	toy toy
}

func (toyProvider) Metadata(context.Context, provider.MetadataRequest, *provider.MetadataResponse) {}

func (toyProvider) DataSources(context.Context) []func() datasource.DataSource { return nil }

func (p toyProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{func() resource.Resource { return p.toy }}
}

var toyType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{
	"does": tftypes.String, "policy": tftypes.String, "status": tftypes.String,
}}

// encode leaves the attributes that it is not given null.
func encode(t *testing.T, attributes ...map[string]string) *tfprotov6.DynamicValue {
	t.Helper()
	texts, object := map[string]string{}, map[string]tftypes.Value{}
	for _, more := range attributes {
		maps.Copy(texts, more)
	}
	for name := range toyType.AttributeTypes {
		object[name] = tftypes.NewValue(tftypes.String, nil)
		if text, isGiven := texts[name]; isGiven {
			object[name] = tftypes.NewValue(tftypes.String, text)
		}
	}
	encoded, err := tfprotov6.NewDynamicValue(toyType, tftypes.NewValue(toyType, object))
	if err != nil {
		t.Fatal(err)
	}
	return &encoded
}

// counting counts the calls that do not take the shortcut.
type counting struct {
	FullServer
	reads, plans int
}

func (c *counting) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	c.reads++
	return c.FullServer.ReadResource(ctx, req)
}

func (c *counting) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	c.plans++
	return c.FullServer.PlanResourceChange(ctx, req)
}

func TestTheShortcutAnswersAsTheFrameworkDoes(t *testing.T) {
	type texts = map[string]string
	replaces := toy{modifiers: []planmodifier.String{stringplanmodifier.RequiresReplace()}}
	for name, test := range map[string]struct {
		toy                  toy
		config, state, edit  texts
		slowReads, slowPlans int
	}{
		"nothing changes":       {config: texts{"does": "nothing"}},
		"the resource changes":  {config: texts{"does": "change"}},
		"it is gone":            {config: texts{"does": "vanish"}},
		"it fails":              {config: texts{"does": "fail"}},
		"a default is replaced": {config: texts{"does": "nothing", "policy": "CANCEL"}},
		"a default comes back":  {config: texts{"does": "nothing"}, state: texts{"policy": "CANCEL"}, slowPlans: 1},
		"an argument is edited": {config: texts{"does": "nothing"}, edit: texts{"does": "more"}, slowPlans: 1},
		"a plan modifier":       {toy: replaces, config: texts{"does": "nothing"}, slowReads: 1, slowPlans: 1},
	} {
		t.Run(name, func(t *testing.T) {
			served := toyProvider{toy: test.toy}
			framework := providerserver.NewProtocol6(served)().(FullServer)
			slow := &counting{FullServer: framework}
			fast := Shortcut(slow, served)
			applied, private := texts{"policy": "ABANDON", "status": "ACTIVE"}, []byte(`{"earlier":"dHJ1ZQ=="}`)
			state := encode(t, applied, test.config, test.state)

			read := &tfprotov6.ReadResourceRequest{TypeName: "test_toy", CurrentState: state, Private: private}
			same(t, framework.ReadResource, fast.ReadResource, read)
			same(t, framework.PlanResourceChange, fast.PlanResourceChange, &tfprotov6.PlanResourceChangeRequest{
				TypeName: "test_toy", PriorState: state, PriorPrivate: private,
				Config: encode(t, test.config, test.edit), ProposedNewState: encode(t, applied, test.config, test.state, test.edit),
			})
			if slow.reads != test.slowReads || slow.plans != test.slowPlans {
				t.Errorf("%d reads and %d plans went the long way, want %d and %d", slow.reads, slow.plans, test.slowReads, test.slowPlans)
			}
		})
	}
}

func same[Request, Response any](t *testing.T, framework, fast func(context.Context, Request) (Response, error), request Request) {
	t.Helper()
	want, wantErr := framework(t.Context(), request)
	got, err := fast(t.Context(), request)
	if err != nil || wantErr != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v and %v", got, err, want, wantErr)
	}
}
