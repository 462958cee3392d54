// Package protocoltest plays Terraform's side of the plugin protocol for one
// resource, in memory. It makes the calls that the CLI makes, in the same order and
// with the same things dropped, and checks what the CLI checks. That is quick enough
// for thousands of runs, and works on a fake clock.
package protocoltest

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// T is what testing.T and rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
	Context() context.Context
}

// Config holds the text of each argument that is set. A nil one has no resource.
type Config map[reconcile.Argument]string

// Instance is a resource in state.
type Instance struct {
	Value    tftypes.Value
	Private  []byte
	Identity *tfprotov6.ResourceIdentityData
	Tainted  bool
}

// Terraform manages one resource.
type Terraform struct {
	// State is nil if the resource is not in state.
	State *Instance

	t        T
	server   tfprotov6.ProviderServer
	typeName string
	schema   *tfprotov6.Schema
	provider tftypes.Type
}

// New starts with nothing in state.
func New(t T, server tfprotov6.ProviderServer, typeName string) *Terraform {
	schemas, err := server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil || len(schemas.Diagnostics) > 0 || schemas.ResourceSchemas[typeName] == nil {
		t.Fatalf("no schema for %s: %v %v", typeName, err, Diagnostics(schemas.Diagnostics))
	}
	return &Terraform{
		t:        t,
		server:   server,
		typeName: typeName,
		schema:   schemas.ResourceSchemas[typeName],
		provider: schemas.Provider.ValueType(),
	}
}

// Configure begins a run, with an empty provider block. The CLI starts a new
// process for each plan and each apply.
func (tf *Terraform) Configure() {
	block := object.Decode(tftypes.NewValue(tf.provider, nil)).Encode()
	resp, err := tf.server.ConfigureProvider(tf.t.Context(), &tfprotov6.ConfigureProviderRequest{Config: tf.Wire(block)})
	tf.must(err)
	if len(resp.Diagnostics) > 0 {
		tf.t.Fatalf("configuring the provider: %v", Diagnostics(resp.Diagnostics))
	}
}

// Text returns an attribute in state.
func (tf *Terraform) Text(name reconcile.Argument) string {
	tf.t.Helper()
	if tf.State == nil {
		tf.t.Fatalf("the resource is not in state")
		return ""
	}
	return object.Decode(tf.State.Value).Text(name)
}

// Wire encodes a value for a call.
func (tf *Terraform) Wire(value tftypes.Value) *tfprotov6.DynamicValue {
	encoded, err := tfprotov6.NewDynamicValue(value.Type(), value)
	tf.must(err)
	return &encoded
}

func (tf *Terraform) must(err error) {
	tf.t.Helper()
	if err != nil {
		tf.t.Fatalf("%v", err)
	}
}

func (tf *Terraform) null() tftypes.Value { return tftypes.NewValue(tf.schema.ValueType(), nil) }

func (tf *Terraform) value(encoded *tfprotov6.DynamicValue) tftypes.Value {
	if encoded == nil {
		return tf.null()
	}
	value, err := encoded.Unmarshal(tf.schema.ValueType())
	tf.must(err)
	return value
}

func (tf *Terraform) configValue(config Config, unknown []reconcile.Argument) tftypes.Value {
	if config == nil {
		return tf.null()
	}
	values := object.Decode(tf.null())
	for name, text := range config {
		values.SetText(name, text)
		if slices.Contains(unknown, name) {
			values.SetUnknown(name)
		}
	}
	return values.Encode()
}
