package reseller

import (
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
)

// A customer's fields, under the names of their arguments.
const (
	FieldDomain           reconcile.Argument = "domain"
	FieldType             reconcile.Argument = "customer_type"
	FieldAlternateEmail   reconcile.Argument = "alternate_email"
	FieldPhoneNumber      reconcile.Argument = "phone_number"
	FieldPrimaryAdmin     reconcile.Argument = "primary_admin_email"
	FieldContactName      reconcile.Argument = "postal_address.contact_name"
	FieldOrganizationName reconcile.Argument = "postal_address.organization_name"
	FieldAddressLine1     reconcile.Argument = "postal_address.address_line1"
	FieldAddressLine2     reconcile.Argument = "postal_address.address_line2"
	FieldAddressLine3     reconcile.Argument = "postal_address.address_line3"
	FieldLocality         reconcile.Argument = "postal_address.locality"
	FieldRegion           reconcile.Argument = "postal_address.region"
	FieldPostalCode       reconcile.Argument = "postal_address.postal_code"
	FieldCountryCode      reconcile.Argument = "postal_address.country_code"
)

// The customer types.
const (
	DomainCustomer = "domain"
	TeamCustomer   = "team"
)

// AddressFields are the parts of a postal address.
var AddressFields = []reconcile.Argument{
	FieldContactName, FieldOrganizationName, FieldAddressLine1, FieldAddressLine2, FieldAddressLine3,
	FieldLocality, FieldRegion, FieldPostalCode, FieldCountryCode,
}

// Fields holds a customer's details. They are all text, and are compared,
// patched and reported one by one, so they are keyed by name. An absent field is "".
type Fields map[reconcile.Argument]string

// Customer is what Google said of a customer. Its JSON form is stored like Subscription's.
type Customer struct {
	Relation Relation `json:"standing"`
	ID       string   `json:"id,omitempty"`
	Fields   Fields   `json:"fields,omitempty"`

	DomainVerified *bool  `json:"-"`
	ConsoleURL     string `json:"-"`
}

// RefusedForTeams reports whether Google refused a domain because teams share it. It
// matches the message, since Google documents that and not the status.
func RefusedForTeams(err error) bool {
	return gapi.StatusOf(err) != 0 && teamsRefusal.MatchString(gapi.AsError(err).Evidence)
}

var teamsRefusal = regexp.MustCompile(`(?i)multiple teams|email.verified customers`)

var errNoCustomer = errors.New("the reply is not a customer")

// ReadCustomer asks Google now for a customer, named by domain or ID.
func (c *Client) ReadCustomer(ctx context.Context, name string) (customer Customer, err error) {
	err = c.awaitNewCustomer(ctx, name, func(ctx context.Context, name string) (_ Relation, err error) {
		customer, err = c.ReadCustomerOnce(ctx, name)
		return customer.Relation, err
	})
	return customer, err
}

// ReadCustomerOnce is like ReadCustomer, but it does not consult NewCustomers, and so does not wait for Google to show one.
func (c *Client) ReadCustomerOnce(ctx context.Context, name string) (Customer, error) {
	customer, err := c.getCustomer(ctx, name)
	if err != nil {
		customer.Relation, err = c.relationAfter(ctx, err)
	}
	return customer, err
}

func (c *Client) getCustomer(ctx context.Context, name string) (Customer, error) {
	var customer Customer
	_, err := c.api.Read(ctx, gapi.Call{Send: func(ctx context.Context) error {
		wire, err := c.service.Customers.Get(name).Context(ctx).Do()
		if err == nil {
			customer, err = customerFromWire(wire, gapi.ReplyBody(ctx))
		}
		return err
	}})
	return customer, err
}

// wireFields pairs each field with its place in Google's type.
func wireFields(wire *api.Customer, address *api.Address, admin *api.PrimaryAdmin) map[reconcile.Argument]*string {
	return map[reconcile.Argument]*string{
		FieldDomain: &wire.CustomerDomain, FieldType: &wire.CustomerType, FieldAlternateEmail: &wire.AlternateEmail,
		FieldPhoneNumber: &wire.PhoneNumber, FieldPrimaryAdmin: &admin.PrimaryEmail,
		FieldContactName: &address.ContactName, FieldOrganizationName: &address.OrganizationName,
		FieldAddressLine1: &address.AddressLine1, FieldAddressLine2: &address.AddressLine2, FieldAddressLine3: &address.AddressLine3,
		FieldLocality: &address.Locality, FieldRegion: &address.Region,
		FieldPostalCode: &address.PostalCode, FieldCountryCode: &address.CountryCode,
	}
}

func customerFromWire(wire *api.Customer, body []byte) (Customer, error) {
	if wire == nil || wire.CustomerId == "" {
		return Customer{}, errNoCustomer
	}
	var exact struct {
		Verified *bool `json:"customerDomainVerified"`
	}
	if err := json.Unmarshal(body, &exact); err != nil {
		return Customer{}, err
	}
	customer := Customer{
		Relation: Managed, ID: wire.CustomerId, Fields: Fields{},
		DomainVerified: exact.Verified, ConsoleURL: wire.ResourceUiUrl,
	}
	wire.CustomerDomain = strings.ToLower(wire.CustomerDomain)
	for name, value := range wireFields(wire, new(orZero(wire.PostalAddress)), new(orZero(wire.PrimaryAdmin))) {
		if *value != "" {
			customer.Fields[name] = *value
		}
	}
	// Of someone else's customer, Google gives only the ID, the domain and the type.
	if wire.PostalAddress == nil && wire.PrimaryAdmin == nil && exact.Verified == nil &&
		wire.AlternateEmail+wire.PhoneNumber+wire.ResourceUiUrl == "" {
		customer.Relation = Foreign
	}
	return customer, nil
}

func customerToWire(fields Fields) *api.Customer {
	wire, address, admin := &api.Customer{}, &api.Address{}, &api.PrimaryAdmin{}
	for name, place := range wireFields(wire, address, admin) {
		*place = fields[name]
	}
	if fields.HasAddress() {
		wire.PostalAddress = address
	}
	if admin.PrimaryEmail != "" {
		wire.PrimaryAdmin = admin
	}
	return wire
}

// HasAddress reports whether any part of the postal address is set.
func (f Fields) HasAddress() bool {
	return slices.ContainsFunc(AddressFields, func(name reconcile.Argument) bool { return f[name] != "" })
}

// ParseField cleans and checks the value of one of a customer's fields.
func ParseField(name reconcile.Argument, text string) (string, error) {
	const maxAddressLength = 255
	switch name {
	case FieldDomain:
		return ParseDomain(text)
	case FieldType:
		return input.Enum(text, DomainCustomer, TeamCustomer)
	case FieldAlternateEmail, FieldPrimaryAdmin:
		return ParseEmail(text)
	case FieldPhoneNumber:
		return ParsePhoneNumber(text)
	case FieldCountryCode:
		return ParseCountryCode(text)
	}
	return input.Limited(text, maxAddressLength)
}
