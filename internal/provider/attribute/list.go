package attribute

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// List is all the computed attributes of an object. Of two with one name, the later counts.
type List []Attribute

// KeepExcept makes Store skip all but the named attributes, so that the others keep their values in
// the state. That is how something that is gone goes on showing what Google last said.
func (all List) KeepExcept(names ...string) List {
	for i := range all {
		all[i].kept = !slices.Contains(names, all[i].Name)
	}
	return all
}

// Store sets the values.
func (all List) Store(values object.Object) {
	for _, a := range all {
		if !a.kept {
			values.Set(reconcile.Argument(a.Name), a.encode())
		}
	}
}

// StoreFixed sets only the values that cannot change, where the read gave them.
func (all List) StoreFixed(values object.Object) {
	for _, a := range all {
		if a.fixed && !a.kept && !a.value.IsNull() {
			values.Set(reconcile.Argument(a.Name), a.encode())
		}
	}
}

// Schema describes the attributes to Terraform.
func (all List) Schema() map[string]schema.Attribute {
	attributes := make(map[string]schema.Attribute, len(all))
	for _, a := range all {
		attributes[a.Name] = a.schema()
	}
	return attributes
}

func (all List) values() map[string]tftypes.Value {
	values := make(map[string]tftypes.Value, len(all))
	for _, a := range all {
		values[a.Name] = a.encode()
	}
	return values
}

func (all List) shape() tftypes.Object {
	shape := tftypes.Object{AttributeTypes: make(map[string]tftypes.Type, len(all))}
	for name, value := range all.values() {
		shape.AttributeTypes[name] = value.Type()
	}
	return shape
}
