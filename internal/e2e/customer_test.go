package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestANewCustomerAndTheirFirstSubscriptionInOneApply(t *testing.T) {
	for _, reference := range []string{"domain", "customer_id"} {
		t.Run(reference, func(t *testing.T) {
			w := newWorld(t, customersTheOtherWay)
			w.configure(customer(`domain = "New.Example"`, newCustomerDetails),
				subscription("customer = "+theCustomer+"."+reference, mayOrder, toAnnual, consent, "seats = 5", `renewal_type = "CANCEL"`, resume))
			planned := w.plan().warns("Creates the customer new.example").warns("annual term")
			if reference == "domain" {
				planned.names("Creates the customer new.example", "Buys new.example's Business Standard: ANNUAL_MONTHLY_PAY, 5 seats")
			}
			applied := w.applySaved().warns("PENDING_TOS_ACCEPTANCE")
			equal(t, "the customer is said not to exist", applied.find("warning", []string{"does not exist yet"}), false)
			order := w.wrote("insert", "insert")[1]
			contains(t, order.URL+order.Body, "action=buy", `"numberOfSeats":5`, `"renewalType":"CANCEL"`)
			w.plan().isEmpty()
		})
	}
}

func TestBuyingForACustomerWhoNeverComesFails(t *testing.T) {
	w := newWorld(t)
	w.configure(subscription(mayOrder, flexible, "seats = 5")).plan().warns("does not exist yet")
	w.applySaved().fails("no such customer")
	w.wrote()
	w.hasNoState()
}

func TestCustomerDetails(t *testing.T) {
	w := newWorld(t, `{"customers": [{"id": "C0acme", "domain": "acme.example", "phone_number": "+1 (650) 555-0100",
		"postal_address": {"locality": "Springfield", "postal_code": "11111"}}, {"domain": "foreign.example", "foreign": true}]}`)
	details := []string{`phone_number = "+1 650 555 0100"`, `postal_address = { postal_code = "22222" }`}
	w.configure(customer(details...)).converge()
	equal(t, "patch", w.wrote("patch")[0].Body, `{"postalAddress":{"locality":"Springfield","postalCode":"22222"}}`)

	w.load(`{"customers": [{"id": "C0acme", "postal_address": {"postal_code": "33333"}}]}`)
	contains(t, w.run("plan", "-no-color").Stdout, `"33333" -> "22222"`)
	w.converge().wrote("patch")

	w.configure(customer(`phone_number = "+999 555 0100"`)).apply().fails("phone number that Google does not take")
	w.hasState(theCustomer, "phone_number=+1 650 555 0100")
	w.newWrites()
	w.configure(customer(`alternate_email = "it@acme.example"`, `customer_type = "Team"`)).plan().
		fails("own domain").fails("API cannot change", "customer_type =")
	w.configure(customer("postal_address = {}")).converge()
	w.configure(customer()).converge()

	w.apply("-destroy").isSilent()
	w.configure(customer(`domain = "foreign.example"`, newCustomerDetails)).plan().fails("another reseller")
	w.configure(customer(`domain = "new.example"`, mayOrder)).plan().fails("alternate_email, postal_address.contact_name")
	w.wrote()
}

const newTeam = `customer_type = "team"
primary_admin_email = "lead@acme.example"
create_if_missing = true
postal_address = { contact_name = "Lead", organization_name = "A team", postal_code = "94043", country_code = "US" }`

func TestATeamOnADomainThatHasTeams(t *testing.T) {
	w := newWorld(t, `{"customers": [{"id": "C0first", "domain": "acme.example", "customer_type": "team"}]}`)
	order := func(reference string) string {
		return subscription("customer = "+theCustomer+"."+reference, sku("1010060003"), mayOrder, toAnnual, consent, "seats = 5")
	}
	w.configure(customer(newTeam), order("domain")).plan().fails("other teams share", "customer_id")

	w.inject(emulator.Fault{Kind: emulator.Drop, Method: "customers.insert"})
	w.configure(customer(newTeam), order("customer_id")).apply().fails(theSubscription)
	w.apply().fails(theCustomer, "an earlier write is unconfirmed", "terraform state rm", "terraform import")
	w.wrote("insert")

	id := w.google.World().Customers[1].ID
	w.run("state", "rm", theCustomer).succeeds()
	w.run("import", theCustomer, id).succeeds()
	w.converge()
	contains(t, w.wrote("insert")[0].URL, id+"/subscriptions")
}

func TestANewTeamStaysInStateWhenItsCreateFails(t *testing.T) {
	w := newWorld(t, `{"switches": {"new_customer_lag": 1000}}`)
	w.configure(providerBlock(`retry_timeout = "1s"`), customer(newTeam)).apply().
		warns("does not show the new customer yet", "stored all the same")
	w.hasState(theCustomer, "customer_id="+w.google.World().Customers[0].ID)
	w.apply().fails("an earlier write is unconfirmed")
	w.wrote("insert")
	w.catchUp()
	w.converge().wrote()
}

func TestBuyingWaitsUntilTheListKnowsOfANewCustomer(t *testing.T) {
	w := newWorld(t, `{"switches": {"new_customer_subscription_lag": 2}}`)
	created := customer(newCustomerDetails)
	w.configure(created).apply().succeeds()
	w.wrote("insert")

	// This run did not create them, so only the get says that they exist.
	w.configure(created, subscription(theirs, mayOrder, flexible, "seats = 3")).plan().names("Buys acme.example")
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.list", Status: 404, Times: 2})
	w.applySaved().succeeds()
	w.wrote("insert")

	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.list", Status: 404, Times: 2})
	w.configure(block(`data "googlesubs_reseller_subscriptions" "it"`, `customer = "acme.example"`)).
		plan("-target=data.googlesubs_reseller_subscriptions.it").succeeds()
	equal(t, "faults left unused", len(w.google.World().Faults), 0)
}
