package lifecycle

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Identity is how import blocks and terraform query name a resource. It is taken from the
// state, so a resource keeps its identity even when it is gone at Google.
type Identity struct {
	// Parts share their names with arguments or attributes of the resource.
	Parts []Part
	// Import gives the arguments and attributes that an identity names.
	Import func(ctx context.Context, connected *connection.Connection, identity argument.Texts) (argument.Texts, error)
}

// Part is one string of an identity.
type Part struct {
	Name        reconcile.Argument
	Description string
	// Clean, if set, gives the one spelling of the value in state.
	Clean func(string) (string, error)
}

// identified is a separate type because the framework expects an identity from every resource that has an IdentitySchema method.
type identified[O, A any] struct{ *managed[O, A] }

var _ resource.ResourceWithIdentity = identified[struct{}, struct{}]{}

func (r identified[O, A]) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema.Attributes = map[string]identityschema.Attribute{}
	for _, part := range r.Identity.Parts {
		resp.IdentitySchema.Attributes[string(part.Name)] = identityschema.StringAttribute{RequiredForImport: true, Description: part.Description}
	}
}

func (i *Identity) texts(identity *tfsdk.ResourceIdentity) argument.Texts {
	given, texts := object.Decode(identity.Raw), argument.Texts{}
	for _, part := range i.Parts {
		texts[part.Name] = given.Text(part.Name)
	}
	return texts
}

func (i *Identity) store(state object.Object, identity *tfsdk.ResourceIdentity) {
	if i == nil || identity == nil {
		return
	}
	values := object.Decode(identity.Raw)
	for _, part := range i.Parts {
		text := state.Text(part.Name)
		if part.Clean != nil {
			text, _ = part.Clean(text) // State holds only values that passed.
		}
		// The framework refuses a null identity, which an unfinished create would have.
		values.Set(part.Name, tftypes.NewValue(tftypes.String, text))
	}
	identity.Raw = values.Encode()
}

// fromTexts builds the first state of a resource that is imported or listed, from the values that name it.
func (k Kind[O, A]) fromTexts(null tftypes.Value, given argument.Texts) block[O, A] {
	named := k.decode(null)
	if _, found := named.arguments.Named(argDeletionPolicy); found {
		named.values.SetText(argDeletionPolicy, Abandon)
	}
	for name, text := range given {
		named.values.SetText(name, text)
	}
	return named
}

// Listed fills in one result of terraform query, as an import of it would be.
func (k Kind[O, A]) Listed(given argument.Texts, observed O, state *tfsdk.Resource, identity *tfsdk.ResourceIdentity) {
	listed := k.fromTexts(state.Raw, given)
	listed.observe(observed, privateState[O]{}, reconcile.Plan[A]{})
	state.Raw = listed.values.Encode()
	k.Identity.store(listed.values, identity)
}
