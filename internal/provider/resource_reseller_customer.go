package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

var customerSchema = schema.Schema{
	MarkdownDescription: "Adopts or creates a reseller's customer, and manages their contact details. An argument that is left out or blank is not managed. " +
		"Google cannot delete a customer, so destroying the resource only forgets them.",
	Attributes: customerAttributes.with(attributes{
		"domain": requiredString("The customer's primary domain. The API cannot change it; after the customer has, edit this to match."),
		"alternate_email": optionalString("A contact address outside the customer's domain. Required to create a `domain` customer. " +
			"It can be changed later. Not managed by default."),
		"phone_number":        optionalString("A contact number: `+`, the country code and the number. It can be changed later. Not managed by default."),
		"customer_type":       optionalString("`domain`, which is Google's default, or `team` for a customer verified by email. It cannot be changed later."),
		"primary_admin_email": optionalString("The first administrator of a `team` customer, and required to create one. It cannot be changed later. None by default."),
		"postal_address": schema.SingleNestedAttribute{
			Optional: true, Attributes: addressAttributes(optionalString),
			MarkdownDescription: "The postal address. To create a customer, `contact_name`, `organization_name`, `postal_code` and `country_code` are required. " +
				"Each field takes 255 characters, can be changed later, and is not managed by default.",
		},
		"create_if_missing": optionalBool("Lets the creation of this resource create the customer, which cannot be undone. Defaults to false."),
	}),
}

var customerCodec = newCodec[customerModel](customerSchema.Attributes)

func newCustomerResource(connection *connection) resource.Resource {
	return &lifecycle[reseller.Customer, reseller.CustomerAction]{
		"_reseller_customer", customerSchema, customerCodec, connection,
		func() subject[reseller.Customer, reseller.CustomerAction] { return &customerModel{} },
	}
}

type customerModel struct {
	customerFields
	CreateIfMissing types.Bool `tfsdk:"create_if_missing"`
}

func (m *customerModel) arguments() arguments {
	cleaner := func(field reconcile.Argument) func(string) (string, error) {
		return func(text string) (string, error) { return reseller.ParseField(field, text) }
	}
	field := func(name reconcile.Argument, value *types.String, role role) argument {
		return bind(name, value, role, cleaner(name))
	}
	all := arguments{
		bind(reseller.ArgCreateIfMissing, &m.CreateIfMissing, identifies, nil),
		field(reseller.FieldDomain, &m.Domain, required|identifies),
		field(reseller.FieldType, &m.CustomerType, decides),
		field(reseller.FieldAlternateEmail, &m.AlternateEmail, decides),
		field(reseller.FieldPhoneNumber, &m.PhoneNumber, plain),
		field(reseller.FieldPrimaryAdmin, &m.PrimaryAdminEmail, decides),
	}
	for _, name := range reseller.AddressFields {
		all = append(all, argument{
			name: name, role: decides, clean: cleaner(name),
			get: func() attr.Value { return m.addressField(name) },
			set: func(value attr.Value) { m.setAddressField(name, value) },
		})
	}
	return all
}

func (m *customerModel) addressField(name reconcile.Argument) attr.Value {
	switch {
	case m.PostalAddress.IsUnknown():
		return types.StringUnknown()
	case m.PostalAddress.IsNull():
		return types.StringNull()
	}
	return m.PostalAddress.Attributes()[addressKey(name)]
}

func (m *customerModel) setAddressField(name reconcile.Argument, value attr.Value) {
	m.PostalAddress = addressValue(func(field reconcile.Argument) attr.Value {
		if field == name {
			return value
		}
		return m.addressField(field)
	})
}

// name falls back on the ID for a customer who is being imported by it.
func (m *customerModel) name() string {
	return cmp.Or(m.arguments().label(reseller.FieldDomain), m.CustomerID.ValueString())
}

func (m *customerModel) validate(*diag.Diagnostics) {}

func (m *customerModel) takeImportID(id string) error {
	name, err := reseller.ParseCustomer(id)
	if reseller.IsDomain(name) {
		m.Domain = stringOrNull(name)
	} else {
		m.CustomerID = stringOrNull(name)
	}
	return err
}

func (m *customerModel) target(connection *connection, current situation[reseller.Customer]) reconcile.Target[reseller.Customer, reseller.CustomerAction] {
	fields := reseller.Fields(accept(m.arguments()))
	delete(fields, reseller.ArgCreateIfMissing)
	fields[reseller.FieldDomain] = m.name()
	return &reseller.CustomerTarget{
		Client: connection.reseller, CustomerID: m.CustomerID.ValueString(), Limits: connection.resellerLimits, Intent: current.Intent,
		Goal: reseller.CustomerGoal{Fields: fields, CreateIfMissing: m.CreateIfMissing.ValueBool()},
	}
}

func (m *customerModel) observe(customer reseller.Customer) {
	if customer.Standing != reseller.Managed {
		return
	}
	if m.observeIdentity(customer); m.Domain.IsNull() {
		m.Domain = stringOrNull(customer.Fields[reseller.FieldDomain])
	}
}

func (m *customerModel) stable(reconcile.Intent) []string {
	return []string{"id", "customer_id"}
}

func (m *customerModel) precheck(ctx context.Context, connection *connection, current situation[reseller.Customer], diags *diag.Diagnostics) {
	if current.Origin != reconcile.Create && current.Asks(reseller.FieldDomain) {
		checkSameCustomer(ctx, connection, m.arguments().named(reseller.FieldDomain), m.CustomerID.ValueString(), current.last.Fields[reseller.FieldDomain], diags)
	}
}

func (m *customerModel) outgrew(situation[reseller.Customer]) bool { return false }

func (m *customerModel) risks(intent reconcile.Intent) []risk {
	if intent.Origin == reconcile.Create && mayBeTrue(m.CreateIfMissing) {
		return []risk{{cost: reconcile.Order, deed: "create the customer"}}
	}
	return nil
}

func (m *customerModel) deletion() (policy, effect string) { return abandon, "" }
