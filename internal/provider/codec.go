package provider

import (
	"context"
	"fmt"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// codec converts between an object and a model whose fields are all framework
// values. The framework's Get and Set do the same, but compile a regular
// expression for every field of every call, which shows in a large plan.
type codec struct {
	objectType tftypes.Type
	fields     []codecField
}

type codecField struct {
	name      string
	index     []int
	valueType attr.Type
}

// newCodec pairs the model's tfsdk tags with the attributes, of which it must have all.
func newCodec[Model any](all attributes) codec {
	var c codec
	wireTypes := map[string]tftypes.Type{}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Model]()) {
		if name := field.Tag.Get("tfsdk"); name != "" {
			c.fields = append(c.fields, codecField{name, field.Index, all[name].GetType()})
			wireTypes[name] = all[name].GetType().TerraformType(context.Background())
		}
	}
	c.objectType = tftypes.Object{AttributeTypes: wireTypes}
	return c
}

// decode fills in the struct that model points to. A null object gives null fields.
func (c codec) decode(ctx context.Context, object tftypes.Value, model reflect.Value) error {
	var values map[string]tftypes.Value
	if err := object.As(&values); err != nil {
		return err
	}
	for _, field := range c.fields {
		raw, present := values[field.name]
		if !present {
			raw = tftypes.NewValue(field.valueType.TerraformType(ctx), nil)
		}
		value, err := field.valueType.ValueFromTerraform(ctx, raw)
		if err != nil {
			return fmt.Errorf("%s: %w", field.name, err)
		}
		model.Elem().FieldByIndex(field.index).Set(reflect.ValueOf(value))
	}
	return nil
}

func (c codec) encode(ctx context.Context, model reflect.Value) (tftypes.Value, error) {
	values := make(map[string]tftypes.Value, len(c.fields))
	for _, field := range c.fields {
		value, _ := reflect.TypeAssert[attr.Value](model.Elem().FieldByIndex(field.index))
		raw, err := value.ToTerraformValue(ctx)
		if err != nil {
			return tftypes.Value{}, fmt.Errorf("%s: %w", field.name, err)
		}
		values[field.name] = raw
	}
	return tftypes.NewValue(c.objectType, values), nil
}
