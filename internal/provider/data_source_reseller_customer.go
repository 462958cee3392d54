package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

var customerQueryAttributes = customerAttributes.with(attributes{
	"customer":            requiredString("The customer's primary domain or unique ID."),
	"managed":             computedBool("Whether they are your customer. Of anyone else, Google gives only the ID, the domain and the type."),
	"domain":              computedString("The primary domain."),
	"customer_type":       computedString("`domain` or `team`."),
	"alternate_email":     computedString("The contact address outside their domain."),
	"phone_number":        computedString("The contact number."),
	"primary_admin_email": computedString("The first administrator of a `team` customer."),
	"postal_address":      schema.SingleNestedAttribute{Computed: true, Attributes: addressAttributes(computedString), MarkdownDescription: "The postal address."},
})

func newCustomerDataSource(connection *connection) *dataSource {
	return &dataSource{
		"_reseller_customer", "Reads a Google Workspace customer, and tells whether they are yours.",
		customerQueryAttributes, connection, func() query { return &customerQuery{} },
	}
}

type customerQuery struct {
	Customer types.String `tfsdk:"customer"`
	Managed  types.Bool   `tfsdk:"managed"`
	customerFields
}

func (q *customerQuery) arguments() arguments {
	return arguments{bind(reseller.ArgCustomer, &q.Customer, required, reseller.ParseCustomer)}
}

func (q *customerQuery) name() string { return q.arguments().text(reseller.ArgCustomer) }

func (q *customerQuery) read(ctx context.Context, connection *connection, diags *diag.Diagnostics) {
	customer, err := connection.reseller.ReadCustomer(ctx, q.name())
	if customer.Standing == reseller.Unknown {
		problem, remedy := customer.Standing.Explain()
		err = &gapi.Error{Cause: problem, Remedy: remedy}
	}
	if err != nil {
		reportError(diags, "read "+q.name(), err)
		return
	}
	q.observeIdentity(customer)
	field := func(name reconcile.Argument) types.String { return stringOrNull(customer.Fields[name]) }
	q.Managed, q.Domain, q.CustomerType = types.BoolValue(customer.Standing == reseller.Managed), field(reseller.FieldDomain), field(reseller.FieldType)
	q.AlternateEmail, q.PhoneNumber, q.PrimaryAdminEmail = field(reseller.FieldAlternateEmail), field(reseller.FieldPhoneNumber), field(reseller.FieldPrimaryAdmin)
	if customer.Fields.HasAddress() {
		q.PostalAddress = addressValue(func(name reconcile.Argument) attr.Value { return field(name) })
	}
}
