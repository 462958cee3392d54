// Package customer is googlesubs_reseller_customer: the resource and the data source.
package customer

import (
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const name = "reseller_customer"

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

func attributes(customer reseller.Customer) attribute.List {
	return attribute.List{
		attribute.Text("id", customer.ID, "The same as `customer_id`.").Fixed(),
		attribute.Text("customer_id", customer.ID, "The customer's unique ID, which outlasts a change of domain.").Fixed(),
		attribute.OptionalBool("domain_verified", customer.DomainVerified, "Whether the customer has proved that they own the domain."),
		attribute.Text("resource_ui_url", customer.ConsoleURL, "The customer's Admin console."),
	}
}
