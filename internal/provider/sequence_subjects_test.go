package provider_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/customer"
	"terraform-provider-googlesubs/internal/provider/deferral"
	"terraform-provider-googlesubs/internal/provider/order"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/provider/purchase"
	"terraform-provider-googlesubs/internal/provider/subscription"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

const twoPurchases = `{"purchases": [{"token": "first", "package_name": "com.example.app",
	"product_id": "premium", "add_ons": ["extra"], "expiry_time": "2027-01-01"},
	{"token": "second", "package_name": "com.example.app", "product_id": "premium", "expiry_time": "2027-02-01"}]}`

var flagValues = []string{"true", "", "false"}

// changesTo makes a scenario of each set of fields, for one entry.
func changesTo(section, entry string, changes ...string) (scenarios []string) {
	for _, fields := range changes {
		scenarios = append(scenarios, `{"`+section+`": [{`+entry+`, `+fields+`}]}`)
	}
	return scenarios
}

func TestSequencesForAPurchase(t *testing.T) {
	defers, cancels := byCounter(tally.DeferredDays), byCounter(tally.Cancellations)
	checkSequences(t, subject{
		name:     "play_purchase",
		serve:    purchase.Resource.Serve,
		importID: "com.example.app/premium/first",
		world:    twoPurchases,
		base: protocoltest.Config{
			"package_name":   "com.example.app",
			"purchase_token": "first",
			"product_id":     "premium",
			"refund_type":    "FULL",
		},
		edits: map[reconcile.Argument][]string{
			"purchase_token": {
				"first",
				"second",
			},
			"product_id":        {"premium", "extra", ""},
			"acknowledged":      flagValues,
			"canceled":          flagValues,
			"revoked":           flagValues,
			"defer_until":       {"2027-03-01", "2027-01-15", "2027-09-01", ""},
			"refund_type":       {"FULL", "PRORATED"},
			"cancellation_type": {"USER_REQUESTED_STOP_RENEWALS", ""},
			"deletion_policy":   {"REVOKE", "CANCEL", "", "PREVENT"},
		},
		drifts: changesTo(
			"purchases",
			`"token": "first"`,
			`"state": "ACTIVE", "expiry_time": "2026-12-25"`,
			`"state": "ACTIVE", "expiry_time": "2027-06-01"`,
			`"state": "CANCELED"`,
			`"state": "EXPIRED"`,
			`"state": "ON_HOLD"`,
			`"acknowledged": true`,
			`"installments": 3`,
		),
		named: map[string]naming{
			"purchases.subscriptions.acknowledge": byWord("acknowledg"),
			"purchases.subscriptions.defer":       defers, "purchases.subscriptionsv2.defer": defers,
			"purchases.subscriptions.cancel": cancels, "purchases.subscriptionsv2.cancel": cancels,
			"purchases.subscriptionsv2.revoke": byCounter(tally.Refunds),
		},
	})
}

func TestSequencesForAGrant(t *testing.T) {
	checkSequences(t, subject{
		name:        "play_deferral",
		importID:    "com.example.app/premium/first/7",
		exactCreate: true,
		allDays:     "days",
		serve: func(connected *connection.Connection) func() resource.Resource {
			return deferral.Resource().Serve(connected)
		},
		world: twoPurchases,
		base:  protocoltest.Config{"package_name": "com.example.app", "purchase_token": "first", "product_id": "premium", "days": "7"},
		edits: map[reconcile.Argument][]string{
			"purchase_token": {"first", "second"}, "product_id": {"premium", "extra", ""}, "days": {"7", "10", "3", "366"},
		},
		drifts: changesTo(
			"purchases",
			`"token": "first"`,
			`"state": "ACTIVE", "expiry_time": "2026-12-25"`,
			`"state": "ACTIVE", "expiry_time": "2027-06-01"`,
			`"state": "CANCELED"`,
			`"state": "EXPIRED"`,
			`"state": "ON_HOLD"`,
			`"acknowledged": true`,
		),
		named: map[string]naming{
			"purchases.subscriptions.defer":   byCounter(tally.DeferredDays),
			"purchases.subscriptionsv2.defer": byCounter(tally.DeferredDays),
		},
	})
}

func TestSequencesForAnOrder(t *testing.T) {
	const first, latest = "GPA.1", "GPA.1..0"
	checkSequences(t, subject{
		name:        "play_order",
		serve:       order.Resource.Serve,
		importID:    "com.example.app/" + latest,
		exactCreate: true,
		world: `{"purchases": [{"token": "first", "package_name": "com.example.app", "product_id": "premium", "order_id": "` + first + `",
			"acknowledged": true, "start_time": "2026-11-02", "renewals": 1, "expiry_time": "2027-01-01"}]}`,
		base:  protocoltest.Config{"package_name": "com.example.app", "order_id": latest, "refunded": "true"},
		edits: map[reconcile.Argument][]string{"order_id": {latest, first}, "refunded": flagValues, "revoke": flagValues},
		drifts: append(
			changesTo("purchases", `"token": "first"`, `"state": "ACTIVE"`, `"state": "CANCELED"`, `"state": "ON_HOLD"`, `"state": "EXPIRED"`),
			changesTo("orders", `"order_id": "`+latest+`"`, `"state": "REFUNDED"`, `"partial_refund": "1.00"`)...),
		named: map[string]naming{"orders.refund": byCounter(tally.Refunds)},
	})
}

func TestSequencesForASubscription(t *testing.T) {
	const standard, plus, identity = "1010020028", "1010020025", "1010050001"
	const paid = `"in_trial": false, "trial_end_time": "now-1d"`
	checkSequences(t, subject{
		name: "reseller_subscription", serve: subscription.Resource.Serve, importID: "acme.example/" + standard,
		world: `{"customers": [{"id": "C0acme", "domain": "acme.example"}], "subscriptions": [
			{"customer": "C0acme", "sku_id": "` + standard + `", "seats": 8, "licensed_seats": 4},
				{"customer": "C0acme", "sku_id": "` + identity + `", "seats": 30}]}`,
		base: protocoltest.Config{"customer": "acme.example", "sku_id": standard, "allow_commitment": "true"},
		edits: map[reconcile.Argument][]string{
			"customer": {
				"acme.example",
				"C0acme",
			},
			"sku_id":       {standard, plus, identity},
			"suspended":    flagValues,
			"seats":        {"9", "25", "8", "5", ""},
			"plan":         {"ANNUAL_MONTHLY_PAY", "FLEXIBLE", ""},
			"renewal_type": {"CANCEL", "AUTO_RENEW_MONTHLY_PAY", ""},
			"start_paid_service": {
				"true",
				"",
			},
			"create_if_missing": {"true", ""},
			"allow_commitment":  {"true", ""},
			"deletion_policy":   {"SUSPEND", "CANCEL", ""},
		},
		drifts: changesTo(
			"subscriptions",
			`"customer": "C0acme", "sku_id": "`+standard+`"`,
			`"suspension_reasons": []`,
			`"suspension_reasons": ["RESELLER_INITIATED"], "plan": "FLEXIBLE", `+paid,
			`"plan": "ANNUAL_MONTHLY_PAY", `+paid,
			`"plan": "FLEXIBLE", `+paid,
			`"seats": 6`,
			`"plan": "ANNUAL_MONTHLY_PAY", "suspension_reasons": ["RESELLER_INITIATED"], "commitment_end_time": "now-1d", `+paid,
			`"plan": "ANNUAL_MONTHLY_PAY", "renewal_type": "CANCEL", "commitment_end_time": "now-1d", `+paid,
			`"plan": "TRIAL", "seats": 8, "trial_end_time": "now+9d", "suspension_reasons": []`,
			`"plan": "TRIAL", "seats": 8, "suspension_reasons": ["TRIAL_ENDED"], `+paid,
			`"removed": true`,
		),
		named: map[string]naming{
			"subscriptions.suspend":               byCounter(tally.Suspensions),
			"subscriptions.activate":              byWord("activat"),
			"subscriptions.changeSeats":           byWord(`seat limit|add.* seat`),
			"subscriptions.changePlan":            byWord("move|change.* plan|convert"),
			"subscriptions.startPaidService":      byWord("paid service"),
			"subscriptions.changeRenewalSettings": byCounter(tally.RenewalChanges),
			"subscriptions.insert":                byCounter(tally.Orders, tally.Switches),
			"subscriptions.delete":                byCounter(tally.Cancellations),
		},
	})
}

// Among all that can happen to a subscription, a term seldom ends just after the plan of a create.
func TestSequencesForATermThatComesAndGoes(t *testing.T) {
	const held, annual = `"customer": "C0acme", "sku_id": "1010020028"`, `"plan": "ANNUAL_MONTHLY_PAY"`
	checkSequences(t, subject{
		name:  "reseller_subscription",
		serve: subscription.Resource.Serve,
		world: `{"customers": [{"id": "C0acme", "domain": "acme.example"}], "subscriptions": [{` + held + `, "seats": 8, ` + annual + `}]}`,
		base: protocoltest.Config{
			"customer":         "acme.example",
			"sku_id":           "1010020028",
			"allow_commitment": "true",
			"plan":             "ANNUAL_MONTHLY_PAY",
			"seats":            "8",
		},
		edits:  map[reconcile.Argument][]string{"customer": {"acme.example", "C0acme"}},
		drifts: changesTo("subscriptions", held, `"plan": "FLEXIBLE"`, annual),
		named:  map[string]naming{"subscriptions.changePlan": byCounter(tally.AnnualTerms)},
	})
}

func TestSequencesForACustomer(t *testing.T) {
	checkSequences(t, subject{
		name: "reseller_customer", serve: customer.Resource.Serve, importID: "C0acme",
		world: `{"customers": [{"id": "C0acme", "domain": "acme.example", "alternate_email": "old@mail.example"}]}`,
		base: protocoltest.Config{
			"domain": "acme.example", "create_if_missing": "true", "alternate_email": "it@mail.example", "postal_address.contact_name": "IT",
			"postal_address.organization_name": "Acme", "postal_address.postal_code": "94043", "postal_address.country_code": "US",
		},
		edits: map[reconcile.Argument][]string{
			"domain": {
				"acme.example",
				"new.example",
			},
			"alternate_email":         {"it@mail.example", "other@mail.example", ""},
			"phone_number":            {"+16505550100", ""},
			"postal_address.locality": {"Springfield", "Shelbyville", ""},
			"create_if_missing":       {"true", ""},
		},
		drifts: changesTo("customers", `"id": "C0acme"`, `"alternate_email": "drift@mail.example"`, `"phone_number": "+16505550199"`,
			`"postal_address": {"locality": "Ogdenville"}`, `"foreign": true`, `"foreign": false`),
		named: map[string]naming{
			"customers.insert": byWord("creat"),
			"customers.patch":  byWord("updat"),
		},
	})
}
