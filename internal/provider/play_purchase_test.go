package provider_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

func TestPlayPurchase(t *testing.T) {
	t.Parallel()
	const address = "googlesubs_play_purchase.it"
	for version, calls := range map[string]struct{ deferral, byUser, byDeveloper string }{
		"v2": {
			`purchases.subscriptionsv2.defer {"deferralContext":{"deferDuration":"3456000s","etag":"…"}}`,
			`purchases.subscriptionsv2.cancel {"cancellationContext":{"cancellationType":"USER_REQUESTED_STOP_RENEWALS","etag":"…"}}`,
			`purchases.subscriptionsv2.cancel {"cancellationContext":{"cancellationType":"DEVELOPER_REQUESTED_STOP_PAYMENTS","etag":"…"}}`,
		},
		"v1": {
			`purchases.subscriptions.defer {"deferralInfo":{"expectedExpiryTimeMillis":"1800446400000","desiredExpiryTimeMillis":"1803902400000"}}`,
			`purchases.subscriptions.cancel {"cancellationType":"USER_REQUESTED_STOP_RENEWALS"}`,
			`purchases.subscriptions.cancel {"cancellationType":"DEVELOPER_REQUESTED_STOP_PAYMENTS"}`,
		},
	} {
		t.Run(version, func(t *testing.T) {
			config := func(more string) string {
				return fmt.Sprintf(`
					provider "googlesubs" { play_api_version = %q }
					resource "googlesubs_play_purchase" "it" {
						package_name      = "com.example.app"
						product_id        = "premium"
						purchase_token    = "token-new"
						acknowledged      = true
						developer_payload = " user 7 "
						defer_until       = "2027-03-01"
						%s
					}`, version, more)
			}
			g := newGoogle(t)
			restore := g.changes(`{"purchases": [{"token": "token-new", "state": "ACTIVE"}]}`)
			g.run(
				resource.TestStep{
					Config: config(""), ConfigPlanChecks: plans(address, plancheck.ResourceActionCreate),
					Check: g.received(`purchases.subscriptions.acknowledge {"developerPayload":" user 7 "}`, calls.deferral),
					ConfigStateChecks: has(address, values{
						"id": text("com.example.app/d2b1077d"), "state": text("ACTIVE"), "acknowledgement_state": text("ACKNOWLEDGED"), "test_purchase": knownvalue.Bool(true),
						"start_time": text("2026-12-21T12:00:00Z"), "expiry_time": text("2027-03-01T12:00:00Z"), "auto_renewing": knownvalue.Bool(true),
					}),
				},
				resource.TestStep{
					PreConfig: func() { g.Advance(75 * 24 * time.Hour) },
					Config:    config("canceled = true\ncancellation_type = \"USER_REQUESTED_STOP_RENEWALS\""),
					ConfigPlanChecks: plans(address, plancheck.ResourceActionUpdate, plancheck.ExpectUnknownValue(address, tfjsonpath.New("auto_renewing")),
						plancheck.ExpectKnownValue(address, tfjsonpath.New("start_time"), text("2026-12-21T12:00:00Z"))),
					Check:             g.received(calls.byUser),
					ConfigStateChecks: has(address, values{"state": text("CANCELED"), "expiry_time": text("2027-03-31T12:00:00Z"), "auto_renewing": knownvalue.Bool(false)}),
				},
				resource.TestStep{
					PreConfig: restore, Config: config("canceled = true"),
					ConfigPlanChecks: plans(address, plancheck.ResourceActionUpdate), Check: g.received(calls.byDeveloper),
				},
				resource.TestStep{
					ResourceName: address, ImportState: true, ImportStateId: "com.example.app/premium/token-new", ImportStateVerify: true,
					ImportStateVerifyIgnore: []string{"writes", "totals", "acknowledged", "developer_payload", "defer_until", "canceled"},
				},
			)
		})
	}
}

func TestPlayPurchaseDataSource(t *testing.T) {
	const address = "data.googlesubs_play_purchase.it"
	const config = `
		data "googlesubs_play_purchase" "it" {
			package_name   = "com.example.app"
			purchase_token = "token-expired"
		}`
	g := newGoogle(t)
	g.run(
		resource.TestStep{Config: config, ConfigStateChecks: has(address, values{"state": text("EXPIRED"), "canceled_by": text("USER"), "line_items": knownvalue.ListSizeExact(1)})},
		resource.TestStep{
			PreConfig: func() { g.Advance(60 * 24 * time.Hour) }, Config: config,
			ConfigStateChecks: has(address, values{"state": text("GONE"), "expiry_time": null, "raw_json": null, "line_items": knownvalue.ListSizeExact(0)}),
		},
	)
}
