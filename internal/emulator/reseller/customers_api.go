package reseller

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const maxAddressField = 255

var (
	duplicateCustomer = api.Refuse(http.StatusConflict, "duplicate", "The customer already exists.")

	// Google drops any other number. No country has the code 999.
	realPhoneNumber = regexp.MustCompile(`^\+(?:[1-8]|9[0-8]|99[0-8])[\d ()./-]{5,20}$`)
)

func (s *Service) getCustomer(r *api.Request) api.Reply {
	found, answer := s.lookUp(r, r.PathValue("customerId"), customerCalls)
	if !answer.OK() {
		return answer
	}
	return api.Respond(http.StatusOK, found.wire(s.Switches))
}

func (s *Service) insertCustomer(r *api.Request) api.Reply {
	var body customerOnWire
	if err := api.DecodeStrictly(r.Payload, &body); err != nil {
		return api.BadBody(err)
	}
	if s.isTransfer(r.Request, cmp.Or(body.CustomerID, body.CustomerDomain), r.Now) {
		return s.insertExistingCustomer(r, body)
	}
	created := Customer{
		Domain: strings.ToLower(body.CustomerDomain), Type: body.typeOr(typeDomain),
		PrimaryAdminEmail: body.PrimaryAdmin.PrimaryEmail,
	}
	switch bare, www := strings.CutPrefix(created.Domain, "www."); {
	case !www || s.Switches.WWWDomain == kept:
	case s.Switches.WWWDomain == "stripped":
		created.Domain = bare
	default:
		return api.Invalid("customerDomain must not start with www.")
	}
	if !isDomain(created.Domain) || !slices.Contains(customerTypes, created.Type) {
		return api.Invalid("customerDomain or customerType is not valid.")
	}
	if answer := created.takeFirstDetails(body); !answer.OK() {
		return answer
	}
	// Nothing stops a second team that is the same as the first.
	if _, taken := s.rivalOf(created); taken {
		return duplicateCustomer
	}
	created.ID = s.nextCustomerID()
	s.saveAccount(r, account{Customer: created, isNew: true, awaitsTerms: s.Switches.NewCustomersAwaitTerms})
	s.unseen[unseenKey{created.ID, customerCalls}] = s.Switches.NewCustomerLag
	s.unseen[unseenKey{created.ID, subscriptionCalls}] = s.Switches.NewCustomerSubscriptionLag
	return api.Respond(http.StatusOK, created.wire(s.Switches))
}

// changeCustomer serves patch, which lays its body over the customer, and update, which replaces them.
func (s *Service) changeCustomer(r *api.Request) api.Reply {
	holder, found := s.lookUp(r, r.PathValue("customerId"), customerCalls)
	switch {
	case !found.OK():
		return found
	case holder.Foreign:
		return forbidden
	}
	before, body, take := holder.Customer, customerOnWire{}, holder.takeFirstDetails
	if r.Method == http.MethodPatch {
		body, take = before.wire(Switches{}), holder.takeDetails
	}
	if err := api.DecodeStrictly(r.Payload, &body); err != nil {
		return api.BadBody(err)
	}
	if body.typeOr(before.Type) != before.Type {
		return api.Invalid("customerType cannot be changed.")
	}
	if answer := take(body); !answer.OK() {
		return answer
	}
	if holder.Customer != before {
		s.saveAccount(r, holder)
	}
	return api.Respond(http.StatusOK, holder.wire(s.Switches))
}

// takeFirstDetails is takeDetails for a body that must be whole.
func (c *Customer) takeFirstDetails(body customerOnWire) api.Reply {
	address, contact := body.PostalAddress, body.AlternateEmail
	if c.Type == typeTeam {
		contact = body.PrimaryAdmin.PrimaryEmail
	}
	if slices.Contains([]string{contact, address.ContactName, address.OrganizationName, address.PostalCode, address.CountryCode}, "") {
		return api.Refuse(http.StatusBadRequest, "required",
			"A contact email, contactName, organizationName, postalCode and countryCode are required.")
	}
	return c.takeDetails(body)
}

func (c *Customer) takeDetails(body customerOnWire) api.Reply {
	a := body.PostalAddress
	fields := []string{
		a.ContactName, a.OrganizationName, a.AddressLine1, a.AddressLine2,
		a.AddressLine3, a.Locality, a.Region, a.PostalCode, a.CountryCode,
	}
	switch {
	case strings.HasSuffix(strings.ToLower(body.AlternateEmail), "@"+c.Domain):
		return api.Invalid("alternateEmail must be outside the customer's domain.")
	case slices.ContainsFunc(fields, func(field string) bool { return utf8.RuneCountInString(field) > maxAddressField }):
		return api.Invalid("A field of postalAddress is too long.")
	}
	c.AlternateEmail, c.PostalAddress = body.AlternateEmail, Address(a.addressFields)
	if body.PhoneNumber == "" || realPhoneNumber.MatchString(body.PhoneNumber) {
		c.PhoneNumber = body.PhoneNumber
	}
	return api.NoContent
}
