// Package attribute declares what the provider computes. One declaration gives an
// attribute's schema and its value: a schema comes from the declarations for a
// zero value, so a function that returns them must always return them all.
package attribute

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/input"
)

// Attribute is one declaration.
type Attribute struct {
	Name        string
	description string
	sensitive   bool
	kept        bool
	fixed       bool
	value       tftypes.Value
	// nested is set for an object, and for a list or a map of objects.
	nested *nested
}

func optional[T any](name string, wire tftypes.Type, value *T, description string) Attribute {
	if value == nil {
		return Attribute{Name: name, description: description, value: tftypes.NewValue(wire, nil)}
	}
	return Attribute{Name: name, description: description, value: tftypes.NewValue(wire, *value)}
}

// If returns the value if the condition holds, and otherwise nil, which is null.
func If[T any](condition bool, value T) *T {
	if condition {
		return &value
	}
	return nil
}

// Text declares a string, which is null if it is empty.
func Text[T ~string](name string, value T, description string) Attribute {
	return optional(name, tftypes.String, If(value != "", string(value)), description)
}

// Time declares an instant in RFC 3339, which is null if it is zero.
func Time(name string, value time.Time, description string) Attribute {
	return Text(name, input.FormatTime(value), description)
}

// Bool declares a bool.
func Bool(name string, value bool, description string) Attribute {
	return OptionalBool(name, &value, description)
}

// OptionalBool declares a bool that may be null.
func OptionalBool(name string, value *bool, description string) Attribute {
	return optional(name, tftypes.Bool, value, description)
}

// Number declares a whole number that may be null.
func Number(name string, value *int64, description string) Attribute {
	return optional(name, tftypes.Number, value, description)
}

// Texts declares a list of strings. It is never null, so that length() and
// contains() always work.
func Texts(name string, texts []string, description string) Attribute {
	values := make([]tftypes.Value, len(texts))
	for i, text := range texts {
		values[i] = tftypes.NewValue(tftypes.String, text)
	}
	return optional(name, tftypes.List{ElementType: tftypes.String}, &values, description)
}

// TextMap declares a map of strings, which is never null.
func TextMap(name string, texts map[string]string, description string) Attribute {
	values := make(map[string]tftypes.Value, len(texts))
	for key, text := range texts {
		values[key] = tftypes.NewValue(tftypes.String, text)
	}
	return optional(name, tftypes.Map{ElementType: tftypes.String}, &values, description)
}

// NumberMap declares a map of whole numbers, which is never null.
func NumberMap(name string, numbers map[string]int64, description string) Attribute {
	values := make(map[string]tftypes.Value, len(numbers))
	for key, number := range numbers {
		values[key] = tftypes.NewValue(tftypes.Number, number)
	}
	return optional(name, tftypes.Map{ElementType: tftypes.Number}, &values, description)
}

// Sensitive keeps the value out of Terraform's output.
func (a Attribute) Sensitive() Attribute {
	a.sensitive = true
	return a
}

// Fixed marks a value that cannot change once it has been read, such as a customer's
// unique ID. The plan of a create shows it, in place of "(known after apply)".
func (a Attribute) Fixed() Attribute {
	a.fixed = true
	return a
}

func (a Attribute) schema() schema.Attribute {
	if a.nested != nil {
		return a.nested.schema(a.description)
	}
	switch wire := a.value.Type(); {
	case wire.Is(tftypes.Bool):
		return schema.BoolAttribute{Computed: true, Sensitive: a.sensitive, MarkdownDescription: a.description}
	case wire.Is(tftypes.Number):
		return schema.Int64Attribute{Computed: true, Sensitive: a.sensitive, MarkdownDescription: a.description}
	case wire.Is(tftypes.List{}):
		return schema.ListAttribute{Computed: true, Sensitive: a.sensitive, ElementType: types.StringType, MarkdownDescription: a.description}
	case wire.Equal(tftypes.Map{ElementType: tftypes.Number}):
		return schema.MapAttribute{Computed: true, Sensitive: a.sensitive, ElementType: types.Int64Type, MarkdownDescription: a.description}
	case wire.Is(tftypes.Map{}):
		return schema.MapAttribute{Computed: true, Sensitive: a.sensitive, ElementType: types.StringType, MarkdownDescription: a.description}
	}
	return schema.StringAttribute{Computed: true, Sensitive: a.sensitive, MarkdownDescription: a.description}
}
