package customer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-googlesubs/internal/provider/acctest"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	address = "googlesubs_reseller_customer.it"
	planned = tally.PlannedPrefix
	acme    = `{"customers": [{"id": "C0acme", "domain": "acme.example"}]}`
)

func config(arguments ...string) string {
	return fmt.Sprintf(`
		resource "googlesubs_reseller_customer" "it" {
			domain = "acme.example"
			%s
		}`, strings.Join(arguments, "\n"))
}

// subscription declares one of the customer's subscriptions.
func subscription(name, sku string, arguments ...string) string {
	return fmt.Sprintf(`
		resource "googlesubs_reseller_subscription" %q {
			customer = googlesubs_reseller_customer.it.domain
			sku_id   = %q
			%s
		}`, name, sku, strings.Join(arguments, "\n"))
}

func creates(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return acctest.Plans(address, plancheck.ResourceActionCreate, checks...)
}

func updates(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return acctest.Plans(address, plancheck.ResourceActionUpdate, checks...)
}

func writes(sentences ...string) plancheck.PlanCheck {
	return acctest.ExpectWrites(address, sentences...)
}

func TestAccCustomer_CreateUpdateDriftImport(t *testing.T) {
	goal := func(postalCode string) string {
		return config("create_if_missing = true", `alternate_email = "it@mail.example"`, `phone_number = "+1 650 555 0100"`,
			`postal_address = { contact_name = "IT", organization_name = "New", country_code = "us", postal_code = "`+postalCode+`" }`) + `
			resource "googlesubs_reseller_subscription" "it" {
				customer          = googlesubs_reseller_customer.it.customer_id
				sku_id            = 1010020027
				plan              = "trial"
				seats             = 5
				create_if_missing = true
			}`
	}
	const patch = `customers.patch {"postalAddress":{"contactName":"IT","countryCode":"US","organizationName":"New","postalCode":"10001"}}`
	g := acctest.New(t)
	g.Run(
		resource.TestStep{
			Config: goal("94043"),
			ConfigPlanChecks: creates(writes("Creates the customer acme.example."), acctest.ExpectTotals(address, acctest.Totals{"writes": 1}),
				acctest.ExpectUnknown("googlesubs_reseller_subscription.it", "writes")),
			Check: g.Received(
				`customers.insert {"alternateEmail":"it@mail.example","customerDomain":"acme.example","phoneNumber":"+16505550100",`+
					`"postalAddress":{"contactName":"IT","countryCode":"US","organizationName":"New","postalCode":"94043"}}`,
				`subscriptions.insert {"customerId":"C0e000001","plan":{"planName":"TRIAL"},"seats":{"maximumNumberOfSeats":5},"skuId":"1010020027"}`),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"customer_id": acctest.Text("C0e000001"), "domain_verified": acctest.False, "in_sync": acctest.True,
			}),
		},
		resource.TestStep{
			Config:           goal("10001"),
			ConfigPlanChecks: updates(writes(`Updates acme.example: postal_address.postal_code from "94043" to "10001".`)),
			Check:            g.Received(patch),
		},
		resource.TestStep{
			PreConfig:        g.Changes(`{"customers": [{"domain": "acme.example", "postal_address": {"postal_code": "33333"}}]}`),
			Config:           goal("10001"),
			ConfigPlanChecks: updates(acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "repairs": 1})),
			Check:            g.Received(patch),
		},
		resource.TestStep{
			ResourceName: address, ImportState: true, ImportStateId: "C0e000001", ImportStateVerify: true,
			// An import knows nothing of the goal, or of the writes that reached it.
			ImportStateVerifyIgnore: []string{"create_if_missing", "alternate_email", "phone_number", "postal_address", "writes", "totals"},
		},
		resource.TestStep{
			PreConfig:         g.Changes(`{"customers": [{"domain": "acme.example", "foreign": true}]}`),
			Config:            goal("10001"),
			ConfigPlanChecks:  acctest.Plans(address, plancheck.ResourceActionNoop, g.ExpectWarning("cannot be managed", "not yours")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
	)
}

func TestAccCustomer_WithTheirEditionAndAnAddOnInOneApply(t *testing.T) {
	const edition, addOn = "googlesubs_reseller_subscription.edition", "googlesubs_reseller_subscription.archive"
	const buys = "Buys acme.example's Business Standard"
	g := acctest.New(t, `{"switches": {"new_customer_lag": 1, "new_customer_subscription_lag": 1}}`)
	g.Run(resource.TestStep{
		Config: config("create_if_missing = true", `alternate_email = "it@mail.example"`,
			`postal_address = { contact_name = "IT", organization_name = "New", country_code = "US", postal_code = "94043" }`) +
			subscription("edition", "1010020028", "create_if_missing = true", `plan = "ANNUAL"`, "seats = 5", "allow_commitment = true") +
			subscription("archive", "1010340006", "create_if_missing = true", `plan = "FLEXIBLE"`, "seats = 2", "depends_on = ["+edition+"]"),
		ConfigPlanChecks: creates(
			acctest.ExpectWrites(edition, buys+": ANNUAL_MONTHLY_PAY, 5 seats, and starts an annual term, binding for a year."),
			acctest.ExpectWrites(addOn, buys+" - Archived User: FLEXIBLE, 2 seats."),
			g.ExpectOnlyWarnings(planned+"Creates the customer", planned+buys)),
		Check: g.Wrote("insert", "insert", "insert"),
	})
}

func TestAccCustomer_TwoResourcesForOneCustomer(t *testing.T) {
	g := acctest.New(t, acme)
	g.Run(resource.TestStep{
		Config: config(`phone_number = "+16505550100"`) + `
			resource "googlesubs_reseller_customer" "again" {
				domain       = "acme.example"
				phone_number = "+16505550100"
				depends_on   = [googlesubs_reseller_customer.it]
			}`,
		ConfigPlanChecks: creates(writes(`Updates acme.example: phone_number from nothing to "+16505550100".`),
			plancheck.ExpectKnownValue(address, tfjsonpath.New("customer_id"), acctest.Text("C0acme"))),
		Check: g.Wrote("patch"),
	})
}

func TestAccCustomer_AFieldThatGoogleRespellsOrLeavesOutWarnsOnce(t *testing.T) {
	goal := config(`postal_address = { region = "New York", locality = "Albany" }`)
	g := acctest.New(t, acme, `{"switches": {"respell_customers": true, "omit_customer_field": "locality"}}`)
	silent := []plancheck.PlanCheck{g.ExpectOnlyWarnings()}
	g.Run(
		resource.TestStep{
			Config: goal, ConfigPlanChecks: resource.ConfigPlanChecks{PostApplyPostRefresh: silent},
			Check: resource.ComposeAggregateTestCheckFunc(
				g.Wrote("patch"), g.Warned(`postal_address.region spelt "NY"`), g.Warned("with no postal_address.locality")),
		},
		resource.TestStep{
			PreConfig: g.Changes(`{"customers": [{"id": "C0acme", "postal_address": {"region": "TX"}}]}`),
			Config:    goal, Check: g.Wrote("patch"),
			ConfigPlanChecks: resource.ConfigPlanChecks{
				PreApply: []plancheck.PlanCheck{
					writes(`Updates acme.example: postal_address.region from "TX" to "New York"; this undoes a change made outside Terraform.`),
				},
				PostApplyPostRefresh: silent,
			},
		},
	)
}
