package purchase_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	address = "googlesubs_play_purchase.it"
	name    = acctest.PurchaseName

	premium      = `product_id = "premium"`
	deferToMarch = `defer_until = "2027-03-01"`

	create = plancheck.ResourceActionCreate
	update = plancheck.ResourceActionUpdate
	noOp   = plancheck.ResourceActionNoop
)

var all = resource.ComposeAggregateTestCheckFunc

func purchase(arguments ...string) string { return named("it", arguments...) }

func named(label string, arguments ...string) string {
	return acctest.PlayBlock(`resource "googlesubs_play_purchase" "`+label+`"`, arguments...)
}

func providerOn(version string) string {
	return fmt.Sprintf("provider \"googlesubs\" { play_api_version = %q }\n", version)
}

func onBothVersions(t *testing.T, test func(t *testing.T, version string)) {
	t.Helper()
	t.Parallel()
	for _, version := range []string{"v2", "v1"} {
		t.Run(version, func(t *testing.T) { test(t, version) })
	}
}

func TestAccPurchase(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		deferral := `purchases.subscriptionsv2.defer {"deferralContext":{"deferDuration":"3456000s","etag":"…"}}`
		cancellation := `purchases.subscriptionsv2.cancel {"cancellationContext":{"cancellationType":%q,"etag":"…"}}`
		if version == "v1" {
			deferral = `purchases.subscriptions.defer ` +
				`{"deferralInfo":{"expectedExpiryTimeMillis":"1800446400000","desiredExpiryTimeMillis":"1803902400000"}}`
			cancellation = `purchases.subscriptions.cancel {"cancellationType":%q}`
		}
		config := func(more string) string {
			return providerOn(version) + `
				resource "googlesubs_play_purchase" "it" {
					package_name      = "com.example.app"
					product_id        = "premium"
					purchase_token    = "token-new"
					acknowledged      = true
					developer_payload = " user 7 "
					defer_until       = "2027-03-01"
					` + more + "\n}"
		}
		const id = "com.example.app/d2b1077d"
		g := acctest.New(t, emulator.DefaultScenario)
		g.Run(
			resource.TestStep{
				Config: config(""),
				ConfigPlanChecks: acctest.Plans(address, create,
					acctest.ExpectWrites(address, "Acknowledges "+id+", unless that is done already.", "Defers "+id+" by 40 days."),
					acctest.ExpectTotals(address, acctest.Totals{"writes": 2, "deferred_days": 40}),
					plancheck.ExpectKnownValue(address, tfjsonpath.New("id"), acctest.Text(id))),
				Check: g.Received(`purchases.subscriptions.acknowledge {"developerPayload":" user 7 "}`, deferral),
				ConfigStateChecks: acctest.Has(address, acctest.Values{
					"id": acctest.Text(id), "state": acctest.Text("ACTIVE"), "acknowledgement_state": acctest.Text("ACKNOWLEDGED"),
					"start_time": acctest.Text("2026-12-21T12:00:00Z"), "expiry_time": acctest.Text("2027-03-01T12:00:00Z"),
					"test_purchase": acctest.True, "auto_renewing": acctest.True, "in_sync": acctest.True,
				}),
			},
			resource.TestStep{
				PreConfig: g.Advances(75 * acctest.Day),
				Config:    config("canceled = true\ncancellation_type = \"USER_REQUESTED_STOP_RENEWALS\""),
				ConfigPlanChecks: acctest.Plans(address, update,
					acctest.ExpectWrites(address, "Cancels "+id+", which the user can restore."),
					acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "cancellations": 1}),
					g.ExpectWarning("with access until 2027-03-31"), acctest.ExpectUnknown(address, "auto_renewing"),
					plancheck.ExpectKnownValue(address, tfjsonpath.New("start_time"), acctest.Text("2026-12-21T12:00:00Z"))),
				Check: g.Received(fmt.Sprintf(cancellation, "USER_REQUESTED_STOP_RENEWALS")),
				ConfigStateChecks: acctest.Has(address, acctest.Values{
					"state": acctest.Text("CANCELED"), "expiry_time": acctest.Text("2027-03-31T12:00:00Z"), "auto_renewing": acctest.False,
				}),
			},
			resource.TestStep{ // The user restores it.
				PreConfig: g.Changes(`{"purchases": [{"token": "token-new", "state": "ACTIVE"}]}`),
				Config:    config("canceled = true\ndeletion_policy = \"REVOKE\"\nrefund_type = \"PRORATED\""),
				ConfigPlanChecks: acctest.Plans(address, update,
					acctest.ExpectWrites(address, "Cancels "+id+" for good; this undoes a change made outside Terraform."),
					acctest.ExpectTotals(address, acctest.Totals{"writes": 1, "cancellations": 1, "repairs": 1})),
				Check: g.Received(fmt.Sprintf(cancellation, "DEVELOPER_REQUESTED_STOP_PAYMENTS")),
			},
			resource.TestStep{
				ResourceName: address, ImportState: true, ImportStateId: "com.example.app/premium/token-new", ImportStateVerify: true,
				ImportStateVerifyIgnore: []string{
					"acknowledged", "developer_payload", "defer_until", "canceled", "deletion_policy", "refund_type", "writes", "totals",
				},
			},
			resource.TestStep{
				Config:           providerOn(version),
				ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionDestroy, g.ExpectWarning("Revokes "+id, "is destroyed")),
				Check:            g.Received(`purchases.subscriptionsv2.revoke {"revocationContext":{"etag":"…","proratedRefund":{}}}`),
			},
		)
	})
}

func TestAccTheBackEndMayAcknowledgeBetweenPlanAndApply(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"acknowledged": false`))
	g.Run(resource.TestStep{
		Config:           purchase("acknowledged = true", deferToMarch),
		ConfigPlanChecks: acctest.Plans(address, create, acctest.BeforeApply(g.Changes(acctest.PurchaseBecomes(`"acknowledged": true`)))),
		Check:            g.Wrote("defer"),
	})
}

func TestAccTestOnlyAdoptsARealPurchaseThatIsAcknowledged(t *testing.T) {
	g := acctest.New(t, acctest.Purchase())
	g.Run(resource.TestStep{Config: `provider "googlesubs" { test_only = true }` + "\n" + purchase("acknowledged = true"), Check: g.Wrote()})
}

func TestAccAnUnacknowledgedPurchaseIsLostAfterThreeDays(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"acknowledged": false`))
	g.Run(
		resource.TestStep{
			Config: purchase("acknowledged = true"),
			ConfigPlanChecks: acctest.Plans(address, create,
				g.ExpectOnlyWarnings("Acknowledges "+name), acctest.BeforeApply(g.Advances(3*acctest.Day+time.Hour))),
			ExpectError: acctest.Error("cannot be acknowledged: it expired on 2026-12-24"),
		},
		resource.TestStep{Config: purchase(), ConfigPlanChecks: acctest.Plans(address, create)}, // Nothing was stored.
	)
}

func TestAccAddOnsAreAcknowledgedWithoutAProduct(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"acknowledged": false, "add_ons": ["storage"], "next_product_id": "gold"`))
	g.Run(
		resource.TestStep{Config: purchase("acknowledged = true"), Check: all(g.Wrote("acknowledge"), g.SentURL("/subscriptions//tokens/"))},
		resource.TestStep{Config: purchase("acknowledged = true", deferToMarch), Check: g.Wrote("defer")},
	)
}

func TestAccAnExpiredPurchaseFailsAnEditAndWarnsOfDrift(t *testing.T) {
	const deferToApril = `defer_until = "2027-04-01"`
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{Config: purchase(deferToMarch), Check: g.Wrote("defer")},
		resource.TestStep{
			PreConfig:         g.Changes(acctest.PurchaseBecomes(`"state": "EXPIRED", "expiry_time": "2026-12-20"`)),
			Config:            purchase(deferToMarch),
			ConfigPlanChecks:  acctest.Plans(address, noOp, g.ExpectWarning("cannot be deferred: it expired on 2026-12-20")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{"in_sync": acctest.False}),
		},
		resource.TestStep{
			Config:      purchase(deferToApril) + named("new", deferToApril),
			ExpectError: acctest.Error("it expired on 2026-12-20", "purchase.new", "defer_until ="),
		},
		resource.TestStep{
			PreConfig:        g.Advances(61 * acctest.Day),
			Config:           purchase(deferToMarch),
			ConfigPlanChecks: acctest.Plans(address, noOp, g.ExpectWarning("Google no longer keeps it")),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"state": acctest.Text("GONE"), "auto_renewing": acctest.False, "id": acctest.Text(name),
			}),
		},
	)
}

func TestAccAWrongPurchaseSaysWhatIsWrongAndLosesNoState(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		g := acctest.New(t, acctest.Purchase(`"add_ons": ["storage"]`), acctest.Purchase(`"token": "other", "package_name": "com.example.other"`))
		settings := providerOn(version)
		g.Run(
			resource.TestStep{Config: settings + purchase(premium)},
			resource.TestStep{
				Config: settings + purchase(premium, `purchase_token = "no-such-purchase"`) +
					named("foreign", premium, `purchase_token = "other"`) +
					strings.Replace(named("app", premium, `purchase_token = "any-purchase"`), "example.app", "example.typo", 1) +
					named("product", `product_id = "gold"`),
				ExpectError: acctest.Error(
					"does not know the purchase token", address, "belongs to another app", "purchase.foreign",
					"no app with this package name", "purchase.app", `has no product "gold"`, "purchase.product", "product_id =", "premium, storage"),
			},
			resource.TestStep{Config: settings + purchase(premium), ConfigPlanChecks: acctest.Plans(address, noOp)},
		)
	})
}

func TestAccWhatIsDoneCannotBeSetToFalse(t *testing.T) {
	g := acctest.New(t, acctest.Purchase())
	g.Run(
		resource.TestStep{Config: purchase("acknowledged = false", "canceled = false"), Check: g.Wrote()},
		resource.TestStep{Config: purchase("acknowledged = true", "canceled = true"), Check: g.Wrote("cancel")},
		resource.TestStep{
			Config:      purchase("acknowledged = false", "canceled = false"),
			ExpectError: acctest.Error("already acknowledged", "remove the acknowledged argument", "already canceled", "canceled ="),
		},
		resource.TestStep{Config: purchase(), ConfigPlanChecks: acctest.Plans(address, update, acctest.ExpectWrites(address))},
	)
}

func TestAccAnInstalmentPlansPendingCancellationMeetsOnlyTheUsersKind(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		g := acctest.New(t, acctest.Purchase(`"installments": 6`), acctest.Purchase(`"token": "prepaid", "prepaid": true`))
		settings, call := providerOn(version), `purchases.subscriptionsv2.cancel {"cancellationContext":{"cancellationType":%q,"etag":"…"}}`
		if version == "v1" {
			call = `purchases.subscriptions.cancel {"cancellationType":%q}`
		}
		g.Run(
			resource.TestStep{
				Config:      settings + purchase(premium, `purchase_token = "prepaid"`, "canceled = true"),
				ExpectError: acctest.Error("it is a prepaid plan", "canceled ="),
			},
			resource.TestStep{
				Config:            settings + purchase(premium, "canceled = true", `cancellation_type = "USER_REQUESTED_STOP_RENEWALS"`),
				Check:             g.Wrote("cancel"),
				ConfigStateChecks: acctest.Has(address, acctest.Values{"state": acctest.Text("ACTIVE"), "auto_renewing": acctest.True}),
			},
			resource.TestStep{
				Config:            settings + purchase(premium, "canceled = true"),
				ConfigPlanChecks:  acctest.Plans(address, update, g.ExpectWarning("Cancels "+name, "the user still pays")),
				Check:             g.Received(fmt.Sprintf(call, "DEVELOPER_REQUESTED_STOP_PAYMENTS")),
				ConfigStateChecks: acctest.Has(address, acctest.Values{"state": acctest.Text("CANCELED"), "auto_renewing": acctest.False}),
			},
		)
	})
}

func TestAccV1WarnsOfItsShutdownAndNeedsAProduct(t *testing.T) {
	g := acctest.New(t, acctest.Purchase(`"add_ons": ["storage"]`))
	v1 := providerOn("v1")
	g.Run(
		resource.TestStep{Config: purchase()},
		resource.TestStep{Config: v1 + purchase(), ExpectError: acctest.Error("needs product_id")},
		resource.TestStep{Config: v1 + purchase(premium), Check: g.Warned("2027-08-31", "2028-08-31")},
		resource.TestStep{Config: v1 + purchase(`product_id = "storage"`)},
	)
}

func TestAccWhatOnlyLooksLikeAGoalThatIsMet(t *testing.T) {
	onBothVersions(t, func(t *testing.T, version string) {
		const inTenDays = `defer_until = "2026-12-31"`
		g := acctest.New(t, acctest.Purchase(`"ended_items": [{"product_id": "basic", "expiry_time": "now-100d"}]`),
			acctest.Purchase(`"token": "in-grace", "state": "IN_GRACE_PERIOD", "expiry_time": "now+14d"`),
			acctest.Purchase(`"token": "deleted", "account_deleted": true`), acctest.Purchase(`"token": "over", "state": "EXPIRED"`))
		settings := providerOn(version)
		g.Run(
			resource.TestStep{
				Config:      settings + purchase(`product_id = "basic"`, inTenDays),
				ExpectError: acctest.Error("basic has ended, and the user now has premium", "defer_until ="),
			},
			resource.TestStep{
				Config: settings + named("grace", premium, `purchase_token = "in-grace"`, inTenDays) +
					named("deleted", premium, `purchase_token = "deleted"`, "canceled = true") +
					named("over", premium, `purchase_token = "over"`, "revoked = true", `refund_type = "FULL"`),
				Check: all(g.Wrote(), g.Warned("not paid time", "at defer_until"), g.Warned("this provider sent no refund", "at revoked"),
					g.Warned("Nothing was sent", "does not prove that billing has ended", "Play Console", "at canceled")),
				ConfigStateChecks: slices.Concat(
					acctest.Has("googlesubs_play_purchase.grace", acctest.Values{"in_sync": acctest.True}),
					acctest.Has("googlesubs_play_purchase.deleted", acctest.Values{"in_sync": acctest.False}),
					acctest.Has("googlesubs_play_purchase.over", acctest.Values{"in_sync": acctest.False}),
				),
			},
		)
	})
}
