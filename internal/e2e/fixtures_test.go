package e2e

import (
	"fmt"
	"strings"
)

// Most tests need one purchase or one subscription. Each helper takes the
// fields or arguments that make it differ from the plain one.

const (
	token        = "pqrstuvwxyzabcdefghijklm.AO-J1OxTheFirstPurchaseToken_0123456789"
	otherToken   = "abcdefghijklmnopqrstuvwx.AO-J1OxTheOtherPurchaseToken_9876543210"
	purchaseName = "com.example.app/603328f1"
	thePurchase  = "googlesubs_play_purchase.it"

	starter         = "1010020027"
	standard        = "1010020028"
	plus            = "1010020025"
	identity        = "1010050001"
	theSubscription = "googlesubs_reseller_subscription.it"
	theCustomer     = "googlesubs_reseller_customer.it"

	acme      = `{"customers": [{"id": "C0acme", "domain": "acme.example"}]}`
	annual    = `"plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "2027-01-21"`
	suspended = `"suspension_reasons": ["RESELLER_INITIATED"]`
	lifted    = `"suspension_reasons": []`
)

// A later field of the same name wins.
func entry(section, base string, fields []string) string {
	return fmt.Sprintf(`{%q: [{%s}]}`, section, strings.Join(append([]string{base}, fields...), ", "))
}

// aPurchase is acknowledged, and expires on 2027-01-01.
func aPurchase(fields ...string) string {
	return entry("purchases", `"token": "`+token+`", "package_name": "com.example.app", "product_id": "premium", `+
		`"acknowledged": true, "start_time": "2026-12-21T11:00:00Z", "expiry_time": "2027-01-01"`, fields)
}

func purchaseBecomes(fields ...string) string {
	return entry("purchases", `"token": "`+token+`"`, fields)
}

// aSubscription is acme's: flexible, with 20 seats and 15 users.
func aSubscription(fields ...string) string {
	return subscriptionBecomes(append([]string{`"seats": 20, "licensed_seats": 15`}, fields...)...)
}

func subscriptionBecomes(fields ...string) string {
	return entry("subscriptions", `"customer": "C0acme", "sku_id": "`+standard+`"`, fields)
}

// withDefaults adds each default whose argument is not among the given ones.
func withDefaults(header string, arguments []string, defaults ...string) string {
	given := "\n" + strings.Join(arguments, "\n")
	for _, argument := range defaults {
		if name, _, _ := strings.Cut(argument, "="); !strings.Contains(given, "\n"+name+"=") {
			arguments = append([]string{argument}, arguments...)
		}
	}
	return block(header, arguments...)
}

func purchaseBlock(header string, arguments ...string) string {
	return withDefaults(header, arguments, `package_name = "com.example.app"`, `purchase_token = "`+token+`"`)
}

func purchase(arguments ...string) string { return namedPurchase("it", arguments...) }

func namedPurchase(name string, arguments ...string) string {
	return purchaseBlock(`resource "googlesubs_play_purchase" "`+name+`"`, arguments...)
}

func subscriptionBlock(header string, arguments ...string) string {
	return withDefaults(header, arguments, `customer = "acme.example"`, sku(standard))
}

func subscription(arguments ...string) string { return namedSubscription("it", arguments...) }

func namedSubscription(name string, arguments ...string) string {
	return subscriptionBlock(`resource "googlesubs_reseller_subscription" "`+name+`"`, arguments...)
}

func customer(arguments ...string) string { return namedCustomer("it", arguments...) }

func namedCustomer(name string, arguments ...string) string {
	return withDefaults(`resource "googlesubs_reseller_customer" "`+name+`"`, arguments, `domain = "acme.example"`)
}

func sku(id string) string { return `sku_id = "` + id + `"` }

const newCustomerDetails = `create_if_missing = true
alternate_email = "it@mail.example"
postal_address = { contact_name = "IT desk", organization_name = "New Ltd", postal_code = "94043", country_code = "us" }`

const (
	theOtherToken     = `purchase_token = "` + otherToken + `"`
	otherPurchaseName = "com.example.app/e758b233"
	revokeInFull      = "revoked = true\nrefund_type = \"FULL\""
)

func anotherPurchase(fields ...string) string {
	return aPurchase(append([]string{`"token": "` + otherToken + `"`}, fields...)...)
}
