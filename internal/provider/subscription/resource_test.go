package subscription_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

func TestAccSubscription_CreateDriftUpdateImport(t *testing.T) {
	const suspends = "Suspends acme.example's Business Standard"
	g := acctest.New(t, acme)
	g.Run(
		resource.TestStep{
			Config: config("suspended = true"),
			ConfigPlanChecks: creates(writes(suspends+"."), totals(acctest.Totals{"writes": 1, "suspensions": 1}),
				plancheck.ExpectKnownValue(address, tfjsonpath.New("customer_id"), acctest.Text("C0acme"))),
			Check: g.Received("subscriptions.suspend"),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"id": acctest.Text("C0acme/" + standard), "status": acctest.Text("SUSPENDED"), "in_sync": acctest.True,
				"suspension_reasons": acctest.Texts("RESELLER_INITIATED"), "suspended_time": knownvalue.NotNull(),
				"current_plan": acctest.Text("FLEXIBLE"), "current_seats": acctest.Number(20), "commitment_end_time": acctest.Null,
			}),
		},
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"suspension_reasons": []`)),
			Config:    config("suspended = true"),
			ConfigPlanChecks: updates(writes(suspends+"; this undoes a change made outside Terraform."),
				totals(acctest.Totals{"writes": 1, "suspensions": 1, "repairs": 1})),
			Check: g.Received("subscriptions.suspend"),
		},
		resource.TestStep{
			Config: config("suspended = false", `plan = "ANNUAL_YEARLY_PAY"`, "seats = 18", `renewal_type = "CANCEL"`,
				"allow_commitment = true", `purchase_order_id = "PO-1"`),
			ConfigPlanChecks: updates(totals(acctest.Totals{"writes": 3, "annual_terms": 1, "annual_seats": 18, "renewal_changes": 1})),
			Check: g.Received(
				"subscriptions.activate",
				`subscriptions.changePlan {"planName":"ANNUAL_YEARLY_PAY","purchaseOrderId":"PO-1","seats":{"numberOfSeats":18}}`,
				`subscriptions.changeRenewalSettings {"renewalType":"CANCEL"}`),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"status": acctest.Text("ACTIVE"), "suspended_time": acctest.Null,
				"current_seats": acctest.Number(18), "commitment_end_time": knownvalue.NotNull(),
			}),
		},
		resource.TestStep{
			ResourceName: address, ImportState: true, ImportStateId: "acme.example/" + standard, ImportStateVerify: true,
			// An import knows nothing of the goal, or of the writes that reached it.
			ImportStateVerifyIgnore: []string{
				"suspended", "plan", "seats", "renewal_type", "allow_commitment", "purchase_order_id", "writes", "totals",
			},
		},
	)
}

func TestAccSubscription_AnImportBlockListsItsWrites(t *testing.T) {
	g := acctest.New(t, acme)
	g.Run(resource.TestStep{
		Config: config("seats = 30") + `
			import {
				to = googlesubs_reseller_subscription.it
				id = "acme.example/1010020028"
			}`,
		ConfigPlanChecks: updates(writes("Sets the seat limit of acme.example's Business Standard to 30 seats, from 20.")),
		Check:            g.Received(`subscriptions.changeSeats {"maximumNumberOfSeats":30}`),
	})
}

func TestAccSubscription_DownAndUpAgain(t *testing.T) {
	const policy = `deletion_policy = "SUSPEND"`
	g := acctest.New(t, acme)
	g.Run(
		resource.TestStep{Config: config(policy), ConfigPlanChecks: creates(writes(), totals(nil), g.ExpectOnlyWarnings())},
		resource.TestStep{Config: config(policy), Destroy: true},
		resource.TestStep{
			PreConfig:        g.Verifies(g.Wrote("suspend")),
			Config:           config(policy),
			ConfigPlanChecks: creates(writes(), g.ExpectWarning("adopting it leaves it so", "suspended = false")),
		},
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]`)),
			Config:    config(policy), Destroy: true,
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionDestroy,
				g.ExpectWarning("its service will start if the customer accepts Google's terms")),
		},
	)
}

func TestAccSubscription_HandingItToGoogle(t *testing.T) {
	goal := config(`deletion_policy = "TRANSFER_TO_DIRECT"`)
	g := acctest.New(t, acme, becomes(annual, `"offline_billing": true`))
	g.Run(
		resource.TestStep{Config: goal},
		resource.TestStep{
			Config: goal, Destroy: true, Check: g.Wrote("delete"),
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionDestroy,
				g.ExpectWarning("18 months", "billed offline", "still running", "only up to the transfer")),
		},
	)
}

func TestAccSubscription_ATrialBecomesAPaidAnnualPlanInOneApply(t *testing.T) {
	const limits = `provider "googlesubs" { max_per_run = { annual_terms = 1, annual_seats = 25 } }`
	g := acctest.New(t, acme, becomes(`"plan": "TRIAL", "seats": 10, "licensed_seats": 4`))
	g.Run(
		resource.TestStep{Config: config()},
		resource.TestStep{
			Config: limits + config(`plan = "annual"`, "allow_commitment = true", "start_paid_service = true", "seats = 25", "suspended = true",
				`renewal_type = "AUTO_RENEW_MONTHLY_PAY"`, `purchase_order_id = "PO 7/ü&x"`, `deal_code = "DEAL"`),
			ConfigPlanChecks: thenSilent(g, updates(
				totals(acctest.Totals{"writes": 5, "annual_terms": 1, "annual_seats": 25, "renewal_changes": 1, "suspensions": 1}),
				g.ExpectWarning("from TRIAL to ANNUAL_MONTHLY_PAY"), g.ExpectWarning("Starts paid service"),
				g.ExpectWarning("Adds 15 seats", "10 to 25"), g.ExpectWarning("Suspends", "Billing goes on"))),
			Check: all(startedTerms(g, 1), g.Received(
				`subscriptions.changePlan {"dealCode":"DEAL","planName":"ANNUAL_MONTHLY_PAY","purchaseOrderId":"PO 7/ü\u0026x",`+
					`"seats":{"numberOfSeats":10}}`,
				"subscriptions.startPaidService",
				`subscriptions.changeSeats {"numberOfSeats":25}`,
				`subscriptions.changeRenewalSettings {"renewalType":"AUTO_RENEW_MONTHLY_PAY"}`,
				"subscriptions.suspend")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"current_plan": acctest.Text("ANNUAL_MONTHLY_PAY"), "current_seats": acctest.Number(25), "in_trial": acctest.False,
				"status": acctest.Text("SUSPENDED"), "current_renewal_type": acctest.Text("AUTO_RENEW_MONTHLY_PAY"),
			}),
		},
	)
}

func TestAccSubscription_EditingTheSKU(t *testing.T) {
	const identity = "1010050001"
	g := acctest.New(t, acme, becomes(annual), `{"subscriptions": [{"customer": "C0acme", "sku_id": "`+identity+`"}]}`)
	g.Run(
		resource.TestStep{Config: configOf(identity)},
		// The customer has this SKU already, so the edit only adopts it.
		resource.TestStep{Config: config(), ConfigPlanChecks: updates(writes(), g.ExpectOnlyWarnings()), Check: g.Wrote()},
		resource.TestStep{Config: configOf(starter, "allow_commitment = true"), ExpectError: acctest.Error("is a downgrade", "sku_id =")},
		resource.TestStep{Config: configOf(plus), ExpectError: acctest.Error("needs allow_commitment", "sku_id =")},
		resource.TestStep{
			Config: configOf(plus, "allow_commitment = true"),
			ConfigPlanChecks: updates(
				writes("Switches acme.example from Business Standard to Business Plus, an upgrade, "+
					"and starts an annual term of 20 seats, binding for a year."),
				totals(acctest.Totals{"writes": 1, "switches": 1, "annual_terms": 1, "annual_seats": 20})),
			Check: all(sentTo(g, "action=switch", "sourceSkuId="+standard), g.Wrote("insert")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"id": acctest.Text("C0acme/" + plus), "current_seats": acctest.Number(20),
				"current_renewal_type": acctest.Text("AUTO_RENEW_MONTHLY_PAY"),
			}),
		},
	)
}

func TestAccSubscription_ANewTermTakesNoStaleSeatsAndKeepsItsRenewalType(t *testing.T) {
	const toAnnual, renewal = "plan = \"ANNUAL_MONTHLY_PAY\"\nallow_commitment = true", `renewal_type = "CANCEL"`
	g := acctest.New(t, acme, becomes(`"seats": 25, "licensed_seats": 5`))
	g.Run(
		resource.TestStep{Config: config("seats = 25", renewal), ExpectError: acctest.Error("has no renewal type")},
		resource.TestStep{Config: config("seats = 25"), ConfigPlanChecks: creates(g.ExpectOnlyWarnings())},
		resource.TestStep{
			PreConfig:   g.Changes(becomes(`"seats": 10`)),
			Config:      config("seats = 25", toAnnual),
			ExpectError: acctest.Error("annual term of 25 seats, and Google has 10", "such as 10"),
		},
		resource.TestStep{
			Config: config("seats = 10", toAnnual, renewal),
			Check: g.Received(`subscriptions.changePlan {"planName":"ANNUAL_MONTHLY_PAY","seats":{"numberOfSeats":10}}`,
				`subscriptions.changeRenewalSettings {"renewalType":"CANCEL"}`),
		},
	)
}

func TestAccSubscription_InSync(t *testing.T) {
	goal := config("seats = 20", `plan = "FLEXIBLE"`, "suspended = false")
	inSync := func(want knownvalue.Check) acctest.Values { return acctest.Values{"in_sync": want} }
	g := acctest.New(t, acme, becomes(`"suspension_reasons": ["PENDING_TOS_ACCEPTANCE", "RESELLER_INITIATED"]`))
	g.Run(
		resource.TestStep{
			Config:            goal,
			Check:             all(g.Wrote("activate"), g.Warned("a reseller cannot lift", "PENDING_TOS_ACCEPTANCE")),
			ConfigStateChecks: acctest.Has(address, inSync(acctest.False)),
		},
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"suspension_reasons": []`)),
			Config:    goal, ConfigPlanChecks: changesNothing(g.ExpectOnlyWarnings()),
			ConfigStateChecks: acctest.Has(address, inSync(acctest.True)),
		},
		resource.TestStep{
			PreConfig: g.Changes(becomes(annual, `"seats": 50`)),
			Config:    goal, ConfigPlanChecks: changesNothing(g.ExpectWarning("cannot be reduced")),
			ConfigStateChecks: acctest.Has(address, inSync(acctest.False)),
		},
		resource.TestStep{
			PreConfig: g.Changes(becomes(`"removed": true`)),
			Config:    goal, ConfigPlanChecks: changesNothing(g.ExpectWarning("is gone", "-replace")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False, "status": acctest.Text("GONE")}),
		},
	)
}

func TestAccSubscription_TwoResourcesWriteToOneCustomer(t *testing.T) {
	const second = "googlesubs_reseller_subscription.second"
	g := acctest.New(t, `{"customers": [{"id": "C0acme", "domain": "acme.example"}]}`)
	g.Run(resource.TestStep{
		// If the last one were planned again from a live read, it would no longer list the write that its first plan had.
		Config: config("create_if_missing = true", `plan = "FLEXIBLE"`, "seats = 5") + `
			resource "googlesubs_reseller_subscription" "second" {
				customer          = "acme.example"
				sku_id            = "1010340006"
				plan              = "FLEXIBLE"
				seats             = 2
				create_if_missing = true
				depends_on        = [googlesubs_reseller_subscription.it]
			}
			resource "googlesubs_reseller_subscription" "same" {
				customer   = "C0acme"
				sku_id     = "1010020028"
				plan       = "FLEXIBLE"
				seats      = 5
				create_if_missing = true
				depends_on = [googlesubs_reseller_subscription.second]
			}`,
		ConfigPlanChecks: creates(
			writes("Buys acme.example's Business Standard: FLEXIBLE, 5 seats."),
			acctest.ExpectWrites(second, "Buys acme.example's Business Standard - Archived User: FLEXIBLE, 2 seats.")),
		Check: g.Wrote("insert", "insert"),
	})
}

func TestAccSubscription_ABookWritesToTheCustomerFirst(t *testing.T) {
	path := filepath.Join(t.TempDir(), "book.csv")
	saves := func(suspended string) func() {
		return func() {
			if err := os.WriteFile(path, []byte("customer,sku_id,suspended\nacme.example,1010020028,"+suspended+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	book := fmt.Sprintf(`resource "googlesubs_reseller_book" "it" { path = %q }`, path)
	g := acctest.New(t, acme)
	g.Run(
		resource.TestStep{PreConfig: saves("no"), Config: book},
		resource.TestStep{
			PreConfig:        saves("yes"),
			Config:           book + config("suspended = true", "depends_on = [googlesubs_reseller_book.it]"),
			ConfigPlanChecks: creates(writes("Suspends acme.example's Business Standard.")),
			Check:            g.Wrote("suspend"),
		},
	)
}
