package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

var customerAttributes = attributes{
	"id":              computedString("The same as `customer_id`."),
	"customer_id":     computedString("The customer's unique ID, which outlasts a change of domain."),
	"domain_verified": computedBool("Whether the customer has proved that they own the domain."),
	"resource_ui_url": computedString("The customer's Admin console."),
}

var addressDescriptions = map[reconcile.Argument]string{
	reseller.FieldContactName:      "The contact's name.",
	reseller.FieldOrganizationName: "The company or division.",
	reseller.FieldAddressLine1:     "The first line of the street address.",
	reseller.FieldAddressLine2:     "The second line.",
	reseller.FieldAddressLine3:     "The third line.",
	reseller.FieldLocality:         "The city.",
	reseller.FieldRegion:           "The state or province.",
	reseller.FieldPostalCode:       "The postal code.",
	reseller.FieldCountryCode:      "The country, as a two-letter ISO 3166 code.",
}

func addressKey(field reconcile.Argument) string {
	return strings.TrimPrefix(string(field), "postal_address.")
}

func addressAttributes(attribute func(description string) schema.StringAttribute) attributes {
	all := attributes{}
	for field, description := range addressDescriptions {
		all[addressKey(field)] = attribute(description)
	}
	return all
}

func addressValue(valueOf func(reconcile.Argument) attr.Value) types.Object {
	fieldTypes, values := map[string]attr.Type{}, map[string]attr.Value{}
	for _, field := range reseller.AddressFields {
		fieldTypes[addressKey(field)], values[addressKey(field)] = types.StringType, valueOf(field)
	}
	return types.ObjectValueMust(fieldTypes, values)
}

// customerFields is what the resource and the data source have in common.
type customerFields struct {
	Domain            types.String `tfsdk:"domain"`
	CustomerType      types.String `tfsdk:"customer_type"`
	AlternateEmail    types.String `tfsdk:"alternate_email"`
	PhoneNumber       types.String `tfsdk:"phone_number"`
	PrimaryAdminEmail types.String `tfsdk:"primary_admin_email"`
	PostalAddress     types.Object `tfsdk:"postal_address"`

	ID             types.String `tfsdk:"id"`
	CustomerID     types.String `tfsdk:"customer_id"`
	DomainVerified types.Bool   `tfsdk:"domain_verified"`
	ResourceUIURL  types.String `tfsdk:"resource_ui_url"`
}

func (f *customerFields) observeIdentity(customer reseller.Customer) {
	f.ID, f.CustomerID = stringOrNull(customer.ID), stringOrNull(customer.ID)
	f.DomainVerified, f.ResourceUIURL = types.BoolPointerValue(customer.DomainVerified), stringOrNull(customer.ConsoleURL)
}

// checkSameCustomer lets an edit give the customer in state another name, and
// nothing more. To follow the edit to someone else would aim the goal, and
// later the deletion policy, at a customer whom nobody has reviewed.
func checkSameCustomer(ctx context.Context, connection *connection, edited argument, id, domain string, diags *diag.Diagnostics) {
	name := edited.text()
	if name == id || name == domain {
		return
	}
	customer, err := connection.reseller.ReadCustomer(ctx, name)
	if err != nil {
		reportError(diags, "read "+name, err)
	} else if customer.ID != id {
		diags.AddAttributeError(pathOf(edited.name), name+" is a different customer than the one that this resource manages",
			"The resource belongs to "+id+" ("+domain+"), and "+string(edited.name)+" can only change to another name for them. "+
				"The API cannot rename a domain. For a different customer, declare a new resource.")
	}
}
