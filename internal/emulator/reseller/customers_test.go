package reseller_test

import (
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const address = `"postalAddress": {"contactName": "IT", "organizationName": "Org", "postalCode": "10011", ` +
	`"countryCode": "us", "region": "New York"}`

func customerBody(domain string) string {
	return `{"customerDomain": "` + domain + `", "alternateEmail": "it@mail.example", "phoneNumber": "+1 (212) 555-0100", ` + address + `}`
}

func newCustomer(domain string) string { return "POST CUSTOMERS " + customerBody(domain) }

func newTeam(domain string) string {
	return `POST CUSTOMERS {"customerDomain": "` + domain + `", "customerType": "team", "primaryAdmin": {"primaryEmail": "lead@` +
		domain + `"}, ` + address + `}`
}

func TestCustomers(t *testing.T) {
	const multiple = "Multiple teams exist on this domain"
	team, respell := newTeam("t.example"), switched(`"respell_customers": true`)
	checkRules(t, oneCustomer, []rule{
		{calls(newCustomer("www.b.example")), 400, "www"},
		{calls(switched(`"www_domain": "stripped"`), newCustomer("WWW.b.example")), 200, `"b.example"`},
		{calls(switched(`"www_domain": "kept"`), newCustomer("www.b.example")), 200, `"www.b.example"`},
		{calls(newCustomer("a.example")), 409, "duplicate"},

		{calls(team, "GET CUSTOMERS/t.example"), 400, multiple},
		{calls(team, team, "GET CUSTOMERS/C0e000002"), 200, "lead@t.example"},
		{calls(team, "GET LIST?customerId=t.example"), 200, ""},
		{calls(team, team, "GET LIST?customerId=t.example"), 400, multiple},
		{calls(switched(`"teams_need_id": true`), team, "GET LIST?customerId=t.example"), 400, multiple},
		{
			calls(switched(`"teams_refusal": "email_verified"`), team, "GET CUSTOMERS/t.example"),
			400, "[t.example] is linked to one or more email verified",
		},
		{calls(newTeam("a.example")), 409, "duplicate"},
		{
			calls(team, `POST /emulator/world {"customers": [{"id": "T2", "domain": "t.example", "customer_type": "team"}]}`, "GET CUSTOMERS/T2"),
			200, "team",
		},
		{calls(team, team, `POST /emulator/world {"subscriptions": [{"customer": "t.example", "sku_id": "x"}]}`), 400, "C0e000001, C0e000002"},

		{calls(newCustomer("b.example")), 200, `"region":"New York"`},
		{calls(respell, newCustomer("b.example"), "GET CUSTOMERS/b.example"), 200, `"region":"NY","postalCode":"10011","countryCode":"US"`},
		{calls(respell, newCustomer("b.example")), 200, `"+12125550100"`},
		{calls(switched(`"omit_customer_field": "primary_admin_email"`), team), 200, `"countryCode":"us"}}`},
		{
			calls(switched(`"omit_customer_field": "region"`), newCustomer("b.example"), `PATCH CUSTOMERS/b.example {"phoneNumber": ""}`, world),
			200, "New York",
		},

		{calls("PUT CUSTOMERS/C1 "+customerBody("a.example"), "GET CUSTOMERS/C1"), 200, "it@mail.example"},
		{calls(`PUT CUSTOMERS/C1 {"alternateEmail": "it@mail.example"}`), 400, "required"},
		{calls(`PATCH CUSTOMERS/C1 {"postalAddress": {"locality": "` + strings.Repeat("é", 256) + `"}}`), 400, "too long"},
		{calls(customerHas(`"access_disabled": true`), "GET CUSTOMERS/C1", "GET LIST?customerId=C1"), 403, "forbidden"},
	})
}

func TestANewCustomerIsNotSeenAtOnce(t *testing.T) {
	script := emulatortest.NewScript(t, emulator.New(),
		`{"switches": {"new_customer_lag": 1, "new_customer_subscription_lag": 2}}`, shorthand...)
	script.Run(newCustomer("b.example"))
	get, order := "GET CUSTOMERS/b.example", "POST CUSTOMERS/b.example/subscriptions "+orderOf(standard, flexible, 1)
	for i, step := range []struct{ call, status string }{
		{get, "404"},
		{get, "200"},
		{"GET LIST?customerId=b.example", "404"},
		{order, "404"},
		{order, "200"},
	} {
		if got := script.Exchange(step.call); !strings.HasPrefix(got, step.status) {
			t.Errorf("call %d, %s: got %s, want %s", i, step.call, got, step.status)
		}
	}
}
