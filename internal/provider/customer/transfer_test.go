package customer_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

// elsewhere is a customer of another reseller, who has authorized a transfer.
const elsewhere = `{
	"customers": [{"id": "C0acme", "domain": "acme.example", "foreign": true, "transfer_authorized": true}],
	"subscriptions": [
		{"customer": "C0acme", "sku_id": "1010020028", "plan": "ANNUAL_MONTHLY_PAY", "seats": 20, "commitment_end_time": "2027-03-01"},
		{"customer": "C0acme", "sku_id": "Google-Vault", "seats": 20}]}`

func TestAccCustomer_TransferWithoutATokenAndHandToGoogle(t *testing.T) {
	const edition = "googlesubs_reseller_subscription.edition"
	const declared = `
		resource "googlesubs_reseller_subscription" "early" {
			customer = "acme.example"
			sku_id   = "1010020028"
		}`
	goal := config("transfer = true", "allow_commitment = true", `deletion_policy = "TRANSFER_TO_DIRECT"`) +
		subscription("edition", "1010020028", "seats = 25")
	g := acctest.New(t, elsewhere, `{"switches": {"transfer_keeps_term": true, "transfer_seats_as_string": true}}`)
	g.Run(
		// Google lists their subscriptions already, and those must not pass for the reseller's own.
		resource.TestStep{Config: declared, ExpectError: acctest.Error("the customer is not yours", "transfer = true")},
		resource.TestStep{
			Config:      `data "googlesubs_reseller_subscriptions" "theirs" { customer = "acme.example" }`,
			ExpectError: acctest.Error("the customer is not yours"),
		},
		resource.TestStep{Config: config("transfer = true"), ExpectError: acctest.Error("needs allow_commitment")},
		resource.TestStep{
			Config: goal,
			ConfigPlanChecks: creates(
				writes("Transfers acme.example to you: Business Standard (ANNUAL_MONTHLY_PAY, 20 seats), Google Vault (FLEXIBLE, 20 seats), "+
					"and starts an annual term."),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "transfers": 1, "annual_terms": 1, "annual_seats": 20}),
				acctest.ExpectTotals(edition, acctest.Totals{"writes": 1, "annual_seats": 5})),
			Check: g.Wrote("batch", "insert", "insert", "changeSeats"),
		},
		resource.TestStep{
			Config: goal, Destroy: true,
			ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionDestroy, g.ExpectWarning("Transfers acme.example to Google",
				"cannot come back to you for 18 months", "annual term of 25 seats that is still running, until 2027-03-01")),
			Check: g.Wrote("batch", "delete", "delete"),
		},
	)
}

func TestAccCustomer_ARefusedTransferIsAdoptedAfterTheConsole(t *testing.T) {
	goal := config("transfer = true", "allow_commitment = true")
	toTheConsole := acctest.Error("transfer the customer in the Partner Sales Console")
	g := acctest.New(t, elsewhere, `{"switches": {"transfer_without_token": "refused"}}`)
	g.Run(
		resource.TestStep{Config: goal, ExpectError: toTheConsole},
		resource.TestStep{
			PreConfig: g.Changes(`{"switches": {"transfer_without_token": "listed_only"}}`),
			Config:    goal, ExpectError: toTheConsole,
		},
		resource.TestStep{
			PreConfig: func() {
				g.Verifies(g.Wrote("batch (HTTP 200, no change)", "insert (HTTP 403, no change)", "insert (HTTP 403, no change)"))()
				g.Changes(`{"customers": [{"id": "C0acme", "foreign": false}]}`)()
			},
			Config: goal, ConfigPlanChecks: creates(writes(), g.ExpectOnlyWarnings()), Check: g.Wrote(),
		},
	)
}
