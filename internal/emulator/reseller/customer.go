package reseller

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Customer is a reseller's customer, as a scenario writes them.
type Customer struct {
	// ID is made up if it is left out. Give it to rename the domain.
	ID     string `json:"id,omitempty"`
	Domain string `json:"domain,omitempty"`
	// Foreign customers have left, or belong to another reseller.
	Foreign           bool    `json:"foreign,omitempty"`
	Type              string  `json:"customer_type,omitempty"`
	AlternateEmail    string  `json:"alternate_email,omitempty"`
	PhoneNumber       string  `json:"phone_number,omitempty"`
	PrimaryAdminEmail string  `json:"primary_admin_email,omitempty"`
	DomainVerified    bool    `json:"domain_verified,omitempty"`
	PostalAddress     Address `json:"postal_address,omitzero"`

	// AccessDisabled customers have switched off their reseller's access.
	AccessDisabled bool `json:"access_disabled,omitempty"`
	// NoAdministrator keeps a customer from being handed to Google.
	NoAdministrator bool `json:"no_administrator,omitempty"`
	// TransferAuthorized customers have named this reseller in their Admin console, in place of giving a token.
	TransferAuthorized bool `json:"transfer_authorized,omitempty"`
	// TransferToken lets the reseller take over what is foreign.
	TransferToken       string   `json:"transfer_token,omitempty"`
	TransferTokenExpiry api.Time `json:"transfer_token_expiry,omitzero"`
}

// Address is a postal address, as a scenario writes it.
type Address struct {
	ContactName      string `json:"contact_name,omitempty"`
	OrganizationName string `json:"organization_name,omitempty"`
	AddressLine1     string `json:"address_line1,omitempty"`
	AddressLine2     string `json:"address_line2,omitempty"`
	AddressLine3     string `json:"address_line3,omitempty"`
	Locality         string `json:"locality,omitempty"`
	Region           string `json:"region,omitempty"`
	PostalCode       string `json:"postal_code,omitempty"`
	CountryCode      string `json:"country_code,omitempty"`
}

const (
	typeDomain      = "domain"
	typeTeam        = "team"
	typeUnspecified = "customerTypeUnspecified"
)

var customerTypes = []string{typeDomain, typeTeam}

// MergeCustomer adds a scenario's entry, or lays it over the customer that it names.
func (s *Service) MergeCustomer(entry []byte, now time.Time) error {
	var given Customer
	if err := api.DecodeEntry(entry, &given); err != nil {
		return err
	}
	merged, err := s.namedInScenario(cmp.Or(given.ID, given.Domain), now)
	if err != nil {
		return err
	}
	if given.TransferToken != "" && api.Trim(given.TransferToken) != merged.TransferToken {
		merged.TransferTokenExpiry = api.At(now.Add(transferTokenLasts))
	}
	if err := api.DecodeEntry(entry, &merged.Customer); err != nil {
		return err
	}
	merged.ID, merged.Domain = api.Trim(merged.ID), cleanName(merged.Domain)
	merged.Type = cmp.Or(strings.ToLower(api.Trim(merged.Type)), typeDomain)
	merged.TransferToken = api.Trim(merged.TransferToken)
	api.Resolve(now, &merged.TransferTokenExpiry)
	if merged.ID == "" {
		merged.ID = s.nextCustomerID()
	}
	switch owner, taken := s.rivalOf(merged.Customer); {
	case !isDomain(merged.Domain):
		return errors.New("a new customer needs a domain, such as acme.example")
	case taken:
		return fmt.Errorf("the domain %s already belongs to %s", merged.Domain, owner)
	}
	s.putAccount(merged)
	return api.OneOf("customer_type", merged.Type, customerTypes...)
}

// namedInScenario returns the customer of an ID or a domain. Their ID is empty if there is none.
func (s *Service) namedInScenario(name string, now time.Time) (account, error) {
	name = cleanName(name)
	if teams := s.byDomain[name]; len(teams) > 1 {
		return account{}, fmt.Errorf("several teams share %s; name one by its ID: %s", name, strings.Join(teams, ", "))
	}
	return s.account(name, now), nil
}

func (s *Service) nextCustomerID() string {
	for {
		id := fmt.Sprintf("C0e%06d", s.nextID())
		if _, taken := s.accounts[id]; !taken {
			return id
		}
	}
}

// cleanName tidies a domain, and leaves a unique ID its capitals.
func cleanName(name string) string {
	name = api.Trim(name)
	if isDomain(name) {
		return strings.ToLower(strings.TrimSuffix(name, "."))
	}
	return name
}

func isDomain(name string) bool { return strings.Contains(name, ".") }
