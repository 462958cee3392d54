// Package object holds a configuration, a plan or a state, and reaches its
// values by name.
package object

import (
	"maps"
	"math/big"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/reconcile"
)

// Object is a copy, so setting a value changes nothing that Terraform sent. A
// name with a dot, such as postal_address.region, reaches into a nested object.
type Object struct {
	shape  tftypes.Object
	values map[string]tftypes.Value
}

// Decode copies an object. If the object is null or unknown, so is each of its values.
func Decode(raw tftypes.Value) Object {
	shape, _ := raw.Type().(tftypes.Object)
	decoded := Object{shape, make(map[string]tftypes.Value, len(shape.AttributeTypes))}
	if raw.IsKnown() && !raw.IsNull() {
		var values map[string]tftypes.Value
		_ = raw.As(&values) // A known object always converts.
		maps.Copy(decoded.values, values)
		return decoded
	}
	for name, wire := range shape.AttributeTypes {
		decoded.values[name] = tftypes.NewValue(wire, nil)
		if !raw.IsKnown() {
			decoded.values[name] = tftypes.NewValue(wire, tftypes.UnknownValue)
		}
	}
	return decoded
}

// Encode returns the object as Terraform takes it.
func (o Object) Encode() tftypes.Value { return tftypes.NewValue(o.shape, maps.Clone(o.values)) }

// Clone returns a copy that can be changed by itself.
func (o Object) Clone() Object { return Object{o.shape, maps.Clone(o.values)} }

// Get returns a value.
func (o Object) Get(name reconcile.Argument) tftypes.Value {
	if outer, inner, nested := strings.Cut(string(name), "."); nested {
		return Decode(o.values[outer]).values[inner]
	}
	return o.values[string(name)]
}

// Set replaces a value.
func (o Object) Set(name reconcile.Argument, value tftypes.Value) {
	outer, inner, nested := strings.Cut(string(name), ".")
	if nested {
		parent := Decode(o.values[outer])
		parent.values[inner] = value
		value = parent.Encode()
	}
	o.values[outer] = value
}

// SetUnknown makes a value "known after apply".
func (o Object) SetUnknown(name reconcile.Argument) {
	o.Set(name, tftypes.NewValue(o.Get(name).Type(), tftypes.UnknownValue))
}

// FillUnknown takes each unknown value from the source.
func (o Object) FillUnknown(source Object) {
	for name, value := range o.values {
		if !value.IsKnown() {
			o.values[name] = source.values[name]
		}
	}
}

// Text returns a string, a number or a bool as text, and "" for any other value.
func (o Object) Text(name reconcile.Argument) string {
	value := o.Get(name)
	if !value.IsKnown() || value.IsNull() {
		return ""
	}
	var (
		text   string
		flag   bool
		number big.Float
	)
	switch wire := value.Type(); {
	case wire.Is(tftypes.String) && value.As(&text) == nil:
		return text
	case wire.Is(tftypes.Bool) && value.As(&flag) == nil:
		return strconv.FormatBool(flag)
	case wire.Is(tftypes.Number) && value.As(&number) == nil:
		return number.Text('f', -1)
	}
	return ""
}

// SetText is the reverse of Text.
func (o Object) SetText(name reconcile.Argument, text string) {
	switch wire := o.Get(name).Type(); {
	case text == "":
		o.Set(name, tftypes.NewValue(wire, nil))
	case wire.Is(tftypes.Bool):
		o.Set(name, tftypes.NewValue(wire, text == "true"))
	case wire.Is(tftypes.Number):
		number, _ := strconv.ParseInt(text, 10, 64) // The text came from a number.
		o.Set(name, tftypes.NewValue(wire, number))
	default:
		o.Set(name, tftypes.NewValue(wire, text))
	}
}
