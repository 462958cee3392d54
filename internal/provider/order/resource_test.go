package order_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	address = "googlesubs_play_order.it"
	first   = acctest.FirstOrder
	latest  = acctest.LatestOrder
	refund  = "Refunds 12.05 USD for order " + latest + " of com.example.app"

	refunded = "refunded = true"
	revoke   = "revoke = true"

	create = plancheck.ResourceActionCreate
	update = plancheck.ResourceActionUpdate
	noOp   = plancheck.ResourceActionNoop
)

var all = resource.ComposeAggregateTestCheckFunc

func order(id string, arguments ...string) string { return named("it", id, arguments...) }

func named(label, id string, arguments ...string) string {
	return acctest.PlayBlock(`resource "googlesubs_play_order" "`+label+`"`, append(arguments, `order_id = "`+id+`"`)...)
}

func purchase(arguments ...string) string {
	return acctest.PlayBlock(`resource "googlesubs_play_purchase" "it"`, arguments...)
}

func TestAccOrder(t *testing.T) {
	g := acctest.New(t, acctest.RenewedPurchase(), `{"switches": {"refund_takes": "1h"}}`)
	hidesTheToken := func(state *terraform.State) error {
		if strings.Contains(state.String(), acctest.Token) {
			return errors.New("the token is in state")
		}
		return nil
	}
	g.Run(
		resource.TestStep{
			Config: order(latest),
			ConfigPlanChecks: acctest.Plans(address, create, acctest.ExpectWrites(address), acctest.ExpectTotals(address, nil),
				g.ExpectOnlyWarnings(), plancheck.ExpectKnownValue(address, tfjsonpath.New("total"), acctest.Text("12.05"))),
		},
		resource.TestStep{
			ResourceName: address, ImportState: true, ImportStateId: "com.example.app/" + latest, ImportStateVerify: true,
		},
		resource.TestStep{
			Config: order(latest, refunded),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, refund+"."),
				acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "refunds": 1}),
				g.ExpectWarning(refund, "Access and renewals go on", "Counts: writes 1, refunds 1")),
			Check: all(g.Wrote("refund"), g.SentURL("revoke=false"), g.PurchaseIs(acctest.Token, "ACTIVE until 2027-01-01"), hidesTheToken),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"state": acctest.Text("PENDING_REFUND"), "total": acctest.Text("12.05"), "in_sync": acctest.True,
			}),
		},
		resource.TestStep{Config: order(latest, "refunded = false"), ExpectError: acctest.Error("cannot be undone")},
		resource.TestStep{
			Config: order(latest, refunded, revoke), Check: g.Warned("revoke can no longer be had"),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
		resource.TestStep{
			PreConfig:         g.Changes(`{"orders": [{"order_id": "` + latest + `", "state": "PROCESSED"}]}`),
			Config:            order(latest, refunded, revoke),
			ConfigPlanChecks:  acctest.Plans(address, noOp, g.ExpectWarning("Drift never sends a refund")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
	)
}

func TestAccRevokeTakesOnlyTheLatestOrder(t *testing.T) {
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(
		resource.TestStep{Config: order(latest, revoke), ExpectError: acctest.Error("revoke needs refunded")},
		resource.TestStep{Config: order(first, refunded, revoke), ExpectError: acctest.Error("not the latest order", "revoke =", latest)},
		resource.TestStep{Config: order(latest)},
		resource.TestStep{
			Config: order(latest, refunded, revoke) + named("new", latest, refunded, revoke),
			ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address, refund+", and ends access."),
				g.ExpectWarning("lose access to premium"), acctest.BeforeApply(g.Advances(12*acctest.Day))),
			ExpectError: acctest.Error("not the latest order", address, "not the latest order", "order.new"),
		},
		resource.TestStep{
			PreConfig: g.Changes(`{"switches": {"read_lag": 2}}`), Config: order(first+"..1", refunded, revoke),
			ConfigPlanChecks: resource.ConfigPlanChecks{
				PreApply:             []plancheck.PlanCheck{g.ExpectOnlyWarnings("Refunds 12.05 USD")},
				PostApplyPostRefresh: []plancheck.PlanCheck{g.ExpectOnlyWarnings()},
			},
			Check: all(g.Wrote("refund"), g.SentURL("revoke=true"), g.PurchaseIs(acctest.Token, "EXPIRED until 2027-01-02")),
		},
	)
}

func TestAccTwoResourcesForOneOrderSendOneRefund(t *testing.T) {
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(resource.TestStep{
		Config: order(latest, refunded) + named("second", latest, refunded, "depends_on = ["+address+"]"), Check: g.Wrote("refund"),
	})
}

func TestAccAPlanCannotRefundAnOrderAndRevokeItsPurchase(t *testing.T) {
	const fullRefund, twice = `refund_type = "FULL"`, "This plan would refund order " + latest + " twice"
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(
		resource.TestStep{Config: order(latest, refunded) + purchase("revoked = true", fullRefund), ExpectError: acctest.Error(twice)},
		resource.TestStep{Config: order(latest) + purchase(`deletion_policy = "REVOKE"`, fullRefund)},
		resource.TestStep{Config: order(latest, refunded) + purchase("revoked = true", fullRefund), ExpectError: acctest.Error(twice)},
		resource.TestStep{Config: order(latest, refunded), ExpectError: acctest.Error(twice)}, // The deletion policy would revoke it.
		resource.TestStep{ // A revocation does not refund an earlier order.
			Config: order(first, refunded) + purchase("revoked = true", fullRefund, "depends_on = ["+address+"]"),
			Check:  g.Wrote("refund", "revoke"),
		},
	)
}

func TestAccOrderDataSource(t *testing.T) {
	lookUp := func(id string) string {
		return acctest.PlayBlock(`data "googlesubs_play_order" "it"`, `order_id = "`+id+`"`)
	}
	text := acctest.Text
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(
		resource.TestStep{
			Config: purchase(`purchase_token = "` + latest + `"`), ExpectError: acctest.Error("is an order ID", "googlesubs_play_order"),
		},
		resource.TestStep{Config: lookUp(first + "..7"), ExpectError: acctest.Error("Google does not know the order")},
		resource.TestStep{
			Config: lookUp(` gpa.3300-1000-2000-30001..0\n`) +
				purchase("purchase_token = data.googlesubs_play_order.it.purchase_token", "canceled = true"),
			ConfigPlanChecks: acctest.Plans("googlesubs_play_purchase.it", create, g.ExpectOnlyWarnings("Cancels "+acctest.PurchaseName)),
			Check:            g.Wrote("cancel"),
			ConfigStateChecks: acctest.Has("data."+address, acctest.Values{
				"state": text("PROCESSED"), "total": text("12.05"), "tax": text("1.10"), "currency_code": text("USD"),
				"partially_refunded": text("0.00"), "purchase_token": text(acctest.Token),
				"create_time": text("2026-12-02T00:00:00Z"), "refund_time": acctest.Null,
				"line_items": knownvalue.ListExact([]knownvalue.Check{knownvalue.ObjectExact(acctest.Values{
					"base_plan_id": text("base"), "offer_id": acctest.Null, "product_id": text("premium"), "product_title": text("premium"),
					"service_period_start_time": text("2026-12-02T00:00:00Z"), "service_period_end_time": text("2027-01-01T00:00:00Z"),
					"tax": text("1.10"), "total": text("12.05"),
				})}),
			}),
		},
	)
}
