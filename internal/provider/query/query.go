// Package query implements Terraform's protocol once, for all data sources and ephemeral resources.
package query

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/provider/speed"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Kind describes one data source.
type Kind struct {
	// Name follows the provider's name, as in googlesubs_<Name>.
	Name        string
	Description string
	New         func() Query
	// Offline is true if it calls nobody, and so need not wait for the provider block.
	Offline bool
}

// Query is one block. Its String completes "Cannot read …", and holds no secret.
type Query interface {
	String() string
	// Arguments are bound to the query's own fields.
	Arguments() argument.List
	// Read finds the answer and keeps it. The obstacles are reported as they are.
	Read(context.Context, *connection.Connection) ([]reconcile.Obstacle, error)
	// Attributes gives the answer. Before Read, it serves only for the schema.
	Attributes() attribute.List
}

// Validator is a query that checks its arguments against each other.
type Validator interface {
	Validate(unknown []reconcile.Argument) []reconcile.Obstacle
}

type source struct {
	Kind
	connection *connection.Connection
}

func (s source) attributes() map[string]schema.Attribute {
	blank := s.New()
	return blank.Arguments().Schema(blank.Attributes().Schema())
}

// Decode checks a block, and fills in a new query from it.
func (k Kind) Decode(values object.Object, diags *diag.Diagnostics) Query {
	asked := k.New()
	arguments := asked.Arguments()
	arguments.Validate(values, diags)
	arguments.Fill(values)
	if validator, ok := asked.(Validator); ok && !diags.HasError() {
		report.Obstacles(diags, validator.Validate(arguments.Unknown(values))...)
	}
	return asked
}

// Read runs a query that has been decoded, unless there are errors already.
func (k Kind) Read(ctx context.Context, connected *connection.Connection, asked Query, diags *diag.Diagnostics) {
	switch {
	case diags.HasError():
	case connected.Pending && !k.Offline:
		report.Error(diags, "read "+asked.String(), connection.ErrPending)
	default:
		obstacles, err := asked.Read(ctx, connected)
		report.Obstacles(diags, obstacles...)
		if err != nil {
			report.Error(diags, "read "+asked.String(), err)
		}
	}
}

func (s source) answer(ctx context.Context, config tftypes.Value, diags *diag.Diagnostics) tftypes.Value {
	values := object.Decode(config)
	asked := s.Decode(values, diags)
	s.Read(ctx, s.connection, asked, diags)
	if diags.HasError() {
		return config
	}
	for _, computed := range asked.Attributes() {
		sent, err := false, error(nil)
		if elements, isMap := computed.Elements(); elements != nil {
			sent, err = speed.SendLongList(ctx, computed.Name, elements, isMap)
		}
		if err != nil {
			report.Error(diags, "encode "+asked.String(), err)
		} else if !sent {
			attribute.List{computed}.Store(values)
		}
	}
	return values.Encode()
}
