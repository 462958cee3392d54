package purchase_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	revoked    = "revoked = true"
	fullRefund = `refund_type = "FULL"`
	itemRefund = `refund_type = "ITEM"`
	extra      = `product_id = "extra"`
)

// isQuiet checks that no warning of the latest command names the purchase.
func isQuiet(g *acctest.Google) resource.TestCheckFunc {
	return func(*terraform.State) error {
		if warnings := strings.Join(g.Warnings(), "\n"); strings.Contains(warnings, name) {
			return errors.New("a purchase that was revoked here should cause no warning: " + warnings)
		}
		return nil
	}
}

func TestAccRevoking(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		g := acctest.New(t, acctest.Purchase(`"acknowledged": false`))
		settings := providerOn(version)
		config := settings + purchase(premium, "acknowledged = true", deferToMarch, revoked, `refund_type = "prorated"`)
		g.Run(
			resource.TestStep{Config: settings + purchase(premium, revoked), ExpectError: acctest.Error("needs refund_type")},
			resource.TestStep{
				Config: config,
				ConfigPlanChecks: acctest.Plans(address, create, acctest.ExpectWrites(address, "Revokes "+name+" with a prorated refund."),
					acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "refunds": 1})),
				Check:         g.Received(`purchases.subscriptionsv2.revoke {"revocationContext":{"etag":"…","proratedRefund":{}}}`),
				PostApplyFunc: g.Verifies(isQuiet(g)),
			},
			resource.TestStep{
				PreConfig:         g.Changes(acctest.PurchaseBecomes(`"state": "ACTIVE", "expiry_time": "2027-01-01"`)),
				Config:            config,
				ConfigPlanChecks:  acctest.Plans(address, noOp, g.ExpectWarning("Drift never sends a refund")),
				ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
			},
		)
	})
}

func TestAccARevocationOutlastsARenewal(t *testing.T) {
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(resource.TestStep{
		Config: purchase(revoked, fullRefund),
		ConfigPlanChecks: acctest.Plans(address, create, g.ExpectWarning("of order "+acctest.LatestOrder+" (12.05 USD)", "the new payment"),
			acctest.BeforeApply(g.Advances(12*acctest.Day))),
		Check: g.Wrote("revoke"),
	})
}

func TestAccARevocationStopsIfItsOrderWasRefundedAfterThePlan(t *testing.T) {
	t.Parallel()
	for action, test := range map[plancheck.ResourceActionType]struct{ before, config, failure string }{
		create: {"", purchase(revoked, fullRefund), "inconsistent final plan"},
		update: {purchase(), purchase(revoked, fullRefund), "changed after the plan was made: order " + acctest.LatestOrder + " was refunded"},

		plancheck.ResourceActionDestroy: {purchase(`deletion_policy = "REVOKE"`, fullRefund), providerOn("v2"), "changed after the plan"},
	} {
		t.Run(string(action), func(t *testing.T) {
			g := acctest.New(t, acctest.RenewedPurchase())
			refund := func() {
				g.Advance(time.Minute)
				g.Changes(`{"orders": [{"order_id": "` + acctest.LatestOrder + `", "state": "REFUNDED"}]}`)()
			}
			steps := []resource.TestStep{
				{
					Config: test.config, ConfigPlanChecks: acctest.Plans(address, action, acctest.BeforeApply(refund)),
					ExpectError: acctest.Error(test.failure),
				},
				{ // A plan that shows the caution may go ahead.
					PreConfig: g.Verifies(g.Wrote()), Config: test.config,
					ConfigPlanChecks: acctest.Plans(address, action, g.ExpectWarning("refunded already", "a cancellation refunds nothing")),
					Check:            g.Wrote("revoke"),
				},
			}
			if test.before != "" {
				steps = slices.Insert(steps, 0, resource.TestStep{Config: test.before})
			}
			g.Run(steps...)
		})
	}
}

func TestAccAWholeRefundNamesEveryItem(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		g := acctest.New(t, acctest.Purchase(`"add_ons": ["extra"], "ended_items": [{"product_id": "basic", "expiry_time": "now-9d"}]`))
		settings := providerOn(version)
		g.Run(
			resource.TestStep{Config: settings + purchase(extra)},
			resource.TestStep{
				Config: settings + purchase(extra, revoked, fullRefund),
				ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("Revokes "+name, "every item", ": premium, extra."),
					acctest.BeforeApply(g.Changes(acctest.PurchaseBecomes(`"add_ons": ["extra", "later"]`)))),
				// On v1 the plan rests on a live read, so Terraform notices the change before the provider does.
				ExpectError: acctest.Error(map[string]string{"v2": "changed after the plan", "v1": "inconsistent final plan"}[version]),
			},
			resource.TestStep{
				PreConfig: g.Verifies(g.Wrote()), Config: settings + purchase(extra, revoked, fullRefund),
				ConfigPlanChecks: acctest.Plans(address, update, g.ExpectWarning("premium, extra, later")), Check: g.Wrote("revoke"),
			},
		)
	})
}

func TestAccAnItemRefundEndsOneItem(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		const call = `purchases.subscriptionsv2.revoke {"revocationContext":{"etag":"…","itemBasedRefund":{"productId":"extra"}}}`
		g := acctest.New(t,
			acctest.Purchase(`"add_ons": ["extra"], "acknowledged": false`), acctest.Purchase(`"token": "other", "add_ons": ["extra"]`))
		settings := providerOn(version)
		config := settings + purchase(extra, "acknowledged = true", revoked, itemRefund)
		onlyPremiumIsLeft := func(*terraform.State) error {
			all := g.World().Purchases
			left := all[slices.IndexFunc(all, func(p emulator.Purchase) bool { return p.Token == "other" })]
			if left.State != "ACTIVE" || left.ProductID != "premium" || len(left.AddOns) > 0 {
				return fmt.Errorf("what is left is %+v", left)
			}
			return nil
		}
		g.Run(
			resource.TestStep{Config: settings + purchase(revoked, itemRefund), ExpectError: acctest.Error("An ITEM refund needs product_id")},
			resource.TestStep{
				Config:            config + named("leaver", `purchase_token = "other"`, extra, itemRefund, `deletion_policy = "REVOKE"`),
				ConfigPlanChecks:  acctest.Plans(address, create, g.ExpectWarning("Revokes extra of "+name, "goes on with premium")),
				Check:             g.Received("purchases.subscriptions.acknowledge {}", call),
				ConfigStateChecks: acctest.Has(address, acctest.Values{"state": acctest.Text("ACTIVE"), "auto_renewing": acctest.False}),
			},
			resource.TestStep{
				Config:           config,
				ConfigPlanChecks: acctest.Plans(address, noOp, g.ExpectWarning("Revokes extra of", "as its resource is destroyed")),
				Check:            all(g.Received(call), onlyPremiumIsLeft), PostApplyFunc: g.Verifies(isQuiet(g)),
			},
			resource.TestStep{
				Config:      settings + purchase(extra, revoked, fullRefund),
				ExpectError: acctest.Error("refund_type =", "remove the revoked argument"),
			},
		)
	})
}
