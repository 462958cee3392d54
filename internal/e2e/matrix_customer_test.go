package e2e

import "strings"

// customersTheOtherWay flips every switch for what Google leaves unsaid of a reseller's customers.
const customersTheOtherWay = `{"switches": {
	"new_customers_await_terms": true, "new_customer_lag": 2, "new_customer_subscription_lag": 2,
	"www_domain": "stripped", "teams_need_id": true,
	"respell_customers": true, "omit_customer_field": "alternate_email",
	"transfer_customer_insert": "refused", "foreign_until_transfer": true, "transfer_seats_as_string": true, "transfer_keeps_term": true,
	"used_token_lists_nothing": true, "partial_batch": "undone_silently", "teams_refusal": "email_verified",
	"transfer_without_token": "refused"}}`

func customerWrites() []matrixWrite {
	const (
		ours    = `{"customers": [{"id": "NAME", "domain": "NAME.example"}]`
		foreign = `{"customers": [{"id": "NAME", "domain": "NAME.example", "foreign": true, "transfer_token": "5EC2E7"}]`
		hasTeam = `{"customers": [{"id": "NAME", "domain": "NAME.example", "customer_type": "team"}]}`
		one     = `, "subscriptions": [{"customer": "NAME", "sku_id": "` + standard + `"}]}`
		two     = `, "subscriptions": [{"customer": "NAME", "sku_id": "` + standard + `"}, {"customer": "NAME", "sku_id": "Google-Vault"}]}`
	)
	declared := func(argument string) string { return namedCustomer("NAME", `domain = "NAME.example"`, argument) }
	newCustomer, won, lost := declared(newCustomerDetails), declared(`transfer_token = "5EC2E7"`), declared(handBack)
	team := declared(strings.ReplaceAll(newTeam, "acme", "NAME"))
	registered := declared(`transfer_token = "5EC2E7"` + strings.TrimPrefix(newCustomerDetails, mayOrder))
	const create, register, win, lose = "create the customer", "register them for a transfer",
		"transfer them to you", "transfer them to Google"
	return []matrixWrite{
		{name: "create-customer", does: create, method: "customers.insert", world: "{}", after: newCustomer, once: true},
		{name: "create-first-team", does: create, method: "customers.insert", world: "{}", after: team, once: true, blindOnceDone: true},
		{name: "create-second-team", does: create, method: "customers.insert", world: hasTeam, after: team, once: true, blind: true},
		{name: "patch-customer", does: "update their details", method: "customers.patch", world: ours + "}", after: newCustomer},
		{
			name: "register-to-win", does: register, method: "customers.insert", world: foreign + one,
			after: registered, leadsTo: "subscriptions.insert",
		},
		{name: "won-alone", does: win, method: "subscriptions.insert", world: foreign + one, after: won, once: true},
		{name: "won-together", does: win, method: "batch", world: foreign + two, after: won, once: true},
		{name: "lost-alone", does: lose, method: "subscriptions.delete", world: ours + one, before: lost, once: true},
		{name: "lost-together", does: lose, method: "batch", world: ours + two, before: lost, once: true},
	}
}
