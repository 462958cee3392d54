package provider_test

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
)

func TestResellerSubscription(t *testing.T) {
	const address = "googlesubs_reseller_subscription.it"
	config := func(goal string) string {
		return `resource "googlesubs_reseller_subscription" "it" {
			customer = "acme.example"
			sku_id   = "1010020028"
			` + goal + "\n}"
	}
	g := newGoogle(t)
	g.run(
		resource.TestStep{
			Config: config("suspended = true"), ConfigPlanChecks: plans(address, plancheck.ResourceActionCreate), Check: g.received("subscriptions.suspend"),
			ConfigStateChecks: has(address, values{
				"id": text("C01acme00/1010020028"), "status": text("SUSPENDED"), "suspension_reasons": knownvalue.ListExact([]knownvalue.Check{text("RESELLER_INITIATED")}),
				"suspended_time": knownvalue.NotNull(), "current_plan": text("FLEXIBLE"), "current_seats": knownvalue.Int64Exact(25), "commitment_end_time": null,
			}),
		},
		resource.TestStep{
			PreConfig: g.changes(`{"subscriptions": [{"customer": "acme.example", "sku_id": "1010020028", "suspension_reasons": []}]}`),
			Config:    config("suspended = true"), ConfigPlanChecks: plans(address, plancheck.ResourceActionUpdate), Check: g.received("subscriptions.suspend"),
		},
		resource.TestStep{
			Config:           config("suspended = false\nplan = \"ANNUAL_YEARLY_PAY\"\nseats = 20\nrenewal_type = \"CANCEL\"\nallow_commitment = true\npurchase_order_id = \"PO-1\""),
			ConfigPlanChecks: plans(address, plancheck.ResourceActionUpdate),
			Check: g.received("subscriptions.activate", `subscriptions.changePlan {"planName":"ANNUAL_YEARLY_PAY","purchaseOrderId":"PO-1","seats":{"numberOfSeats":20}}`,
				`subscriptions.changeRenewalSettings {"renewalType":"CANCEL"}`),
			ConfigStateChecks: has(address, values{"status": text("ACTIVE"), "suspended_time": null, "current_seats": knownvalue.Int64Exact(20), "commitment_end_time": knownvalue.NotNull()}),
		},
		resource.TestStep{
			ResourceName: address, ImportState: true, ImportStateId: "acme.example/1010020028", ImportStateVerify: true,
			ImportStateVerifyIgnore: []string{"writes", "totals", "suspended", "plan", "seats", "renewal_type", "allow_commitment", "purchase_order_id"},
		},
	)
}

func TestResellerCustomerWithAFirstOrder(t *testing.T) {
	const address = "googlesubs_reseller_customer.it"
	g := newGoogle(t)
	g.run(resource.TestStep{
		Config: `
			resource "googlesubs_reseller_customer" "it" {
				domain            = "new.example"
				alternate_email   = "it@mail.example"
				phone_number      = "+1 650 555 0100"
				create_if_missing = true
				postal_address    = { contact_name = "IT", organization_name = "New", postal_code = "94043", country_code = "us" }
			}
			resource "googlesubs_reseller_subscription" "it" {
				customer          = googlesubs_reseller_customer.it.customer_id
				sku_id            = 1010020027
				plan              = "trial"
				seats             = 5
				create_if_missing = true
			}`,
		ConfigPlanChecks: plans(address, plancheck.ResourceActionCreate),
		Check: g.received(
			`customers.insert {"alternateEmail":"it@mail.example","customerDomain":"new.example","phoneNumber":"+16505550100",`+
				`"postalAddress":{"contactName":"IT","countryCode":"US","organizationName":"New","postalCode":"94043"}}`,
			`subscriptions.insert {"customerId":"C0e000006","plan":{"planName":"TRIAL"},"seats":{"maximumNumberOfSeats":5},"skuId":"1010020027"}`),
		ConfigStateChecks: has(address, values{"customer_id": text("C0e000006"), "domain_verified": knownvalue.Bool(false)}),
	})
}

func TestResellerDataSources(t *testing.T) {
	g := newGoogle(t)
	rows := func(name string, ids ...string) []statecheck.StateCheck {
		want := make([]knownvalue.Check, len(ids))
		for i, id := range ids {
			want[i] = knownvalue.ObjectPartial(values{"id": text(id)})
		}
		return has("data.googlesubs_reseller_subscriptions."+name, values{"subscriptions": knownvalue.ListExact(want)})
	}
	g.run(resource.TestStep{
		PreConfig: g.changes(`{"switches": {"list_order": "newest"}, "customers": [{"id": "C01acme00", "postal_address": {"locality": "Springfield"}}]}`),
		Config: `
			data "googlesubs_reseller_subscriptions" "all" {}
			data "googlesubs_reseller_subscriptions" "customer" { customer = "Birch.example" }
			data "googlesubs_reseller_subscriptions" "prefix" { customer_name_prefix = "AC" }
			data "googlesubs_reseller_subscriptions" "sku" { sku_id = 1010020027 }
			data "googlesubs_reseller_subscriptions" "none" { status = "suspended" }
			data "googlesubs_reseller_subscription" "by_id" {
				customer        = "C02birch0"
				subscription_id = data.googlesubs_reseller_subscriptions.customer.subscriptions[0].subscription_id
			}
			data "googlesubs_reseller_customer" "ours" { customer = "acme.example" }
			data "googlesubs_reseller_customer" "theirs" { customer = "C05other0" }`,
		ConfigStateChecks: slices.Concat(
			rows("all", "C01acme00/1010020028", "C02birch0/1010020025", "C02birch0/1010050001", "C03cedar0/1010020027", "C04test00/1010020027"),
			rows("customer", "C02birch0/1010020025", "C02birch0/1010050001"), rows("prefix", "C01acme00/1010020028"),
			rows("sku", "C03cedar0/1010020027", "C04test00/1010020027"), rows("none"),
			has("data.googlesubs_reseller_subscription.by_id", values{"sku_id": text("1010020025"), "plan": text("ANNUAL_MONTHLY_PAY"), "seats": knownvalue.Int64Exact(40)}),
			has("data.googlesubs_reseller_customer.ours", values{
				"managed": knownvalue.Bool(true), "customer_id": text("C01acme00"), "postal_address": knownvalue.ObjectPartial(values{"locality": text("Springfield"), "region": null}),
			}),
			has("data.googlesubs_reseller_customer.theirs", values{"managed": knownvalue.Bool(false), "domain": text("elsewhere.example"), "postal_address": null, "domain_verified": null}),
		),
	})
}
