package reseller

import (
	"cmp"
	"strings"
)

type customerOnWire struct {
	Kind                   string        `json:"kind,omitempty"`
	CustomerID             string        `json:"customerId"`
	CustomerDomain         string        `json:"customerDomain"`
	CustomerType           string        `json:"customerType"`
	CustomerDomainVerified *bool         `json:"customerDomainVerified,omitempty"`
	AlternateEmail         string        `json:"alternateEmail,omitempty"`
	PhoneNumber            string        `json:"phoneNumber,omitempty"`
	PostalAddress          addressOnWire `json:"postalAddress,omitzero"`
	PrimaryAdmin           struct {
		PrimaryEmail string `json:"primaryEmail"`
	} `json:"primaryAdmin,omitzero"`
	ResourceUIURL string `json:"resourceUiUrl,omitempty"`
}

func (c customerOnWire) typeOr(unspecified string) string {
	if c.CustomerType == "" || c.CustomerType == typeUnspecified {
		return unspecified
	}
	return c.CustomerType
}

type addressOnWire struct {
	Kind string `json:"kind,omitempty"`
	addressFields
}

// addressFields is Address under Google's names.
type addressFields struct {
	ContactName      string `json:"contactName,omitempty"`
	OrganizationName string `json:"organizationName,omitempty"`
	AddressLine1     string `json:"addressLine1,omitempty"`
	AddressLine2     string `json:"addressLine2,omitempty"`
	AddressLine3     string `json:"addressLine3,omitempty"`
	Locality         string `json:"locality,omitempty"`
	Region           string `json:"region,omitempty"`
	PostalCode       string `json:"postalCode,omitempty"`
	CountryCode      string `json:"countryCode,omitempty"`
}

func (c Customer) wire(switches Switches) customerOnWire {
	wire := customerOnWire{CustomerID: c.ID, CustomerDomain: c.Domain, CustomerType: c.Type}
	if c.Foreign {
		return wire
	}
	if switches.RespellCustomers {
		c.respell()
	}
	if field := c.optionalFields()[switches.OmitCustomerField]; field != nil {
		*field = ""
	}
	wire.Kind, wire.CustomerDomainVerified = "reseller#customer", &c.DomainVerified
	wire.AlternateEmail, wire.PhoneNumber = c.AlternateEmail, c.PhoneNumber
	wire.PostalAddress.addressFields, wire.PrimaryAdmin.PrimaryEmail = addressFields(c.PostalAddress), c.PrimaryAdminEmail
	return wire
}

// optionalFields are those that a reply can be made to leave out, by their names in a scenario.
func (c *Customer) optionalFields() map[string]*string {
	a := &c.PostalAddress
	return map[string]*string{
		"primary_admin_email": &c.PrimaryAdminEmail, "alternate_email": &c.AlternateEmail, "phone_number": &c.PhoneNumber,
		"address_line1": &a.AddressLine1, "address_line2": &a.AddressLine2, "address_line3": &a.AddressLine3,
		"locality": &a.Locality, "region": &a.Region,
	}
}

var (
	regionCodes = map[string]string{
		"new york": "NY", "california": "CA", "texas": "TX",
		"washington": "WA", "ontario": "ON", "new south wales": "NSW",
	}
	phonePunctuation = strings.NewReplacer(" ", "", "(", "", ")", "", ".", "", "/", "", "-", "")
)

// respell writes what was typed as an address checker would.
func (c *Customer) respell() {
	a := &c.PostalAddress
	a.Region = cmp.Or(regionCodes[strings.ToLower(a.Region)], a.Region)
	a.PostalCode, a.CountryCode = strings.ToUpper(a.PostalCode), strings.ToUpper(a.CountryCode)
	c.PhoneNumber = phonePunctuation.Replace(c.PhoneNumber)
}
