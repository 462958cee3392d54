package emulator

import (
	"cmp"
	"net/http"
	"regexp"
	"strings"
)

var (
	unknownCustomer = refuse(http.StatusNotFound, "notFound", "Customer not found.")
	forbidden       = refuse(http.StatusForbidden, "forbidden", "Forbidden")

	// Google drops any other number. No country has the code 999.
	realPhoneNumber = regexp.MustCompile(`^\+(?:[1-8]|9[0-8]|99[0-8])[\d ()./-]{5,20}$`)
)

// findAccount returns one of the reseller's customers, or a refusal. A read may lag.
func (e *Emulator) findAccount(r *request, name string) (account, reply) {
	found, _ := e.state.account(name, r.now)
	if r.Method == http.MethodGet {
		found = seen(e.staleAccounts, found.ID, found)
	}
	switch {
	case found.ID == "":
		return found, unknownCustomer
	case found.Foreign:
		return found, forbidden
	}
	return found, noContent
}

func (e *Emulator) saveAccount(r *request, changed account) {
	before, _ := e.state.account(changed.ID, r.now)
	hide(r, e.state.switches, e.staleAccounts, changed.ID, before)
	e.state.putAccount(changed)
}

func (e *Emulator) getCustomer(r *request) reply {
	found, _ := e.findAccount(r, r.PathValue("customerId"))
	if found.ID == "" {
		return unknownCustomer
	}
	return respond(http.StatusOK, found.wire())
}

func (e *Emulator) insertCustomer(r *request) reply {
	var body customerOnWire
	if err := decodeStrictly(r.body, &body); err != nil {
		return badBody(err)
	}
	created := Customer{Domain: strings.ToLower(body.CustomerDomain), Type: cmp.Or(body.CustomerType, "domain"), PrimaryAdminEmail: body.PrimaryAdmin.PrimaryEmail}
	address, contact := body.PostalAddress, body.AlternateEmail
	if created.Type == "team" {
		contact = created.PrimaryAdminEmail
	}
	switch _, taken := e.state.byDomain[created.Domain]; {
	case !strings.Contains(created.Domain, ".") || oneOf("customerType", created.Type, customerTypes...) != nil:
		return invalid("customerDomain or customerType is not valid.")
	case contact == "" || address.ContactName == "" || address.OrganizationName == "" || address.PostalCode == "" || address.CountryCode == "":
		return refuse(http.StatusBadRequest, "required", "A contact email, contactName, organizationName, postalCode and countryCode are required.")
	case taken:
		return refuse(http.StatusConflict, "duplicate", "The customer already exists.")
	}
	if answer := created.takeDetails(body); !answer.ok() {
		return answer
	}
	created.ID = e.state.nextCustomerID()
	e.saveAccount(r, account{Customer: created, awaitsTerms: e.state.switches.NewCustomersAwaitTerms})
	return respond(http.StatusOK, created.wire())
}

func (e *Emulator) patchCustomer(r *request) reply {
	patched, found := e.findAccount(r, r.PathValue("customerId"))
	if !found.ok() {
		return found
	}
	before, body := patched.Customer, patched.wire()
	body.CustomerDomainVerified = nil
	if err := decodeStrictly(r.body, &body); err != nil {
		return badBody(err)
	}
	if body.CustomerType != before.Type {
		return invalid("customerType cannot be changed.")
	}
	if answer := patched.takeDetails(body); !answer.ok() {
		return answer
	}
	if patched.Customer != before {
		e.saveAccount(r, patched)
	}
	return respond(http.StatusOK, patched.wire())
}

func (c *Customer) takeDetails(body customerOnWire) reply {
	if strings.HasSuffix(strings.ToLower(body.AlternateEmail), "@"+c.Domain) {
		return invalid("alternateEmail must be outside the customer's domain.")
	}
	c.AlternateEmail, c.PostalAddress = body.AlternateEmail, Address(body.PostalAddress.addressFields)
	if realPhoneNumber.MatchString(body.PhoneNumber) {
		c.PhoneNumber = body.PhoneNumber
	}
	return noContent
}
