package customer

import (
	"context"
	"strings"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// DataSource reads a customer.
var DataSource = query.Kind{
	Name: name, Description: "Reads a Google Workspace customer, and tells whether they are yours.",
	New: func() query.Query { return &lookup{} },
}

type lookup struct {
	name  string
	found reseller.Customer
}

func (l *lookup) String() string { return l.name }

func (l *lookup) Arguments() argument.List {
	return argument.List{
		argument.Text("customer", &l.name, "The customer's primary domain or unique ID.").As(argument.Required).Clean(reseller.ParseCustomer),
	}
}

func (l *lookup) Read(ctx context.Context, connected *connection.Connection) (_ []reconcile.Obstacle, err error) {
	l.found, err = find(ctx, connected, l.name)
	return nil, err
}

func (l *lookup) Attributes() attribute.List {
	field := func(name reconcile.Argument, description string) attribute.Attribute {
		return attribute.Text(strings.TrimPrefix(string(name), "postal_address."), l.found.Fields[name], description)
	}
	var address attribute.List
	for _, name := range reseller.AddressFields {
		address = append(address, field(name, addressDescriptions[name]))
	}
	return append(attributes(l.found),
		attribute.Bool("managed", l.found.Relation == reseller.Managed,
			"Whether they are your customer. Of anyone else, Google gives only the ID, the domain and the type."),
		field(reseller.FieldDomain, "The primary domain."),
		field(reseller.FieldType, "`domain` or `team`."),
		field(reseller.FieldAlternateEmail, "The contact address outside their domain."),
		field(reseller.FieldPhoneNumber, "The contact number."),
		field(reseller.FieldPrimaryAdmin, "The first administrator of a `team` customer."),
		attribute.Object("postal_address", address, l.found.Fields.HasAddress(), "The postal address."),
	)
}
