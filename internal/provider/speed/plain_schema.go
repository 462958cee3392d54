package speed

import (
	"context"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/defaults"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// plainSchema is a schema in which the framework has nothing to do for an unchanged resource, except to fill in
// the defaults of strings. It has no block, plan modifier, custom type or write-only attribute.
type plainSchema struct {
	schema     schema.Schema
	objectType tftypes.Type
	defaults   map[string]tftypes.Value
}

// plainSchemasOf returns a look-up by resource type, which gives nil if the schema is not plain.
func plainSchemasOf(served provider.Provider) func(context.Context, string) *plainSchema {
	var once sync.Once
	schemas := map[string]*plainSchema{}
	return func(ctx context.Context, typeName string) *plainSchema {
		once.Do(func() {
			var about provider.MetadataResponse
			served.Metadata(ctx, provider.MetadataRequest{}, &about)
			for _, newResource := range served.Resources(ctx) {
				var metadata resource.MetadataResponse
				newResource().Metadata(ctx, resource.MetadataRequest{ProviderTypeName: about.TypeName}, &metadata)
				schemas[metadata.TypeName] = plainSchemaOf(ctx, newResource())
			}
		})
		return schemas[typeName]
	}
}

func plainSchemaOf(ctx context.Context, served resource.Resource) *plainSchema {
	var declared resource.SchemaResponse
	served.Schema(ctx, resource.SchemaRequest{}, &declared)
	// The second server is never configured, so it would have nothing to configure a resource with.
	_, needsConfigure := served.(resource.ResourceWithConfigure)
	if needsConfigure || len(declared.Schema.Blocks) > 0 {
		return nil
	}
	plain := &plainSchema{declared.Schema, declared.Schema.Type().TerraformType(ctx), map[string]tftypes.Value{}}
	for name, attribute := range declared.Schema.Attributes {
		if text, isString := attribute.(schema.StringAttribute); isString && text.Default != nil {
			var fallback defaults.StringResponse
			text.Default.DefaultString(ctx, defaults.StringRequest{}, &fallback)
			plain.defaults[name] = tftypes.NewValue(tftypes.String, fallback.PlanValue.ValueStringPointer())
			text.Default = nil
			attribute = text
		}
		if !isPlain(attribute) {
			return nil
		}
	}
	return plain
}

// isPlain is false for any kind of attribute that it does not know, so that a new one costs speed and never a result.
func isPlain(attribute schema.Attribute) bool {
	if attribute.IsWriteOnly() {
		return false
	}
	switch a := attribute.(type) {
	case schema.StringAttribute:
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	case schema.BoolAttribute:
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	case schema.Int64Attribute:
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	case schema.ListAttribute:
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	case schema.MapAttribute:
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	case schema.SingleNestedAttribute:
		for _, member := range a.Attributes {
			if !isPlain(member) {
				return false
			}
		}
		return hasNone(a.CustomType, a.Default, a.PlanModifiers)
	}
	return false
}

func hasNone[Type, Default comparable, Modifier any](customType Type, fallback Default, modifiers []Modifier) bool {
	return customType == *new(Type) && fallback == *new(Default) && len(modifiers) == 0
}

// defaultChanges reports whether a default would replace a value in the state. That happens
// when an argument is deleted from the configuration, for which Terraform proposes no change.
func (p *plainSchema) defaultChanges(config, state tftypes.Value) bool {
	var configured, stored map[string]tftypes.Value
	if config.As(&configured) != nil || state.As(&stored) != nil {
		return true
	}
	for name, fallback := range p.defaults {
		if configured[name].IsNull() && !stored[name].Equal(fallback) {
			return true
		}
	}
	return false
}
