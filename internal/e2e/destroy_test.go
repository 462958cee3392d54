package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const revokeOnDestroy = "deletion_policy = \"REVOKE\"\nrefund_type = \"FULL\""

func TestDeletionPolicies(t *testing.T) {
	for name, test := range map[string]struct{ config, warning, call, sent string }{
		"Play CANCEL": {
			purchase(`deletion_policy = "cancel"`, `cancellation_type = "USER_REQUESTED_STOP_RENEWALS"`),
			"Cancels " + purchaseName, "cancel", "USER_REQUESTED_STOP_RENEWALS",
		},
		"REVOKE": {
			purchase(revokeOnDestroy, "acknowledged = true"), "Revokes " + purchaseName + " with a full refund", "revoke",
			"fullRefund",
		},
		"SUSPEND": {
			subscription(sku(identity), resume, `deletion_policy = "SUSPEND"`), "Suspends acme.example", "suspend",
			"/suspend",
		},
		"Reseller CANCEL": {
			subscription(sku(identity), `deletion_policy = "CANCEL"`),
			"Cancels acme.example's Cloud Identity Premium for good", "delete", "deletionType=cancel",
		},
		"TRANSFER_TO_DIRECT": {
			subscription(sku(identity), `deletion_policy = "TRANSFER_TO_DIRECT"`), "Transfers acme.example", "delete",
			"deletionType=transfer_to_direct",
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, aPurchase(), acme, aSubscription(`"sku_id": "`+identity+`"`))
			w.configure(test.config).apply().succeeds()
			w.wrote()
			w.plan().isSilent()
			w.configure().plan().names(test.warning)
			w.applySaved().isSilent()
			call := w.wrote(test.call)[0]
			contains(t, call.URL+call.Body, test.sent)
			w.hasNoState()
		})
	}
}

func TestDestroyUsesTheStoredPolicy(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	w.configure(purchase(`deletion_policy = "PREVENT"`), subscription(`deletion_policy = "PREVENT"`)).apply().succeeds()
	w.configure(purchase(), subscription()).
		apply("-destroy").
		fails(purchaseName, "PREVENT", "apply that first").
		fails("acme.example", "PREVENT")
	w.apply().succeeds()
	w.configure(purchase(revokeOnDestroy), subscription(`deletion_policy = "SUSPEND"`)).apply("-destroy").isSilent()
	w.wrote()
	w.hasNoState()
}

func TestATransferNeedsTheCustomersOnlySubscription(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aSubscription(`"sku_id": "`+identity+`"`))
	w.configure(subscription(`deletion_policy = "TRANSFER_TO_DIRECT"`)).apply().succeeds()
	w.plan("-destroy").fails("holds other subscriptions", identity)
}

func TestAFailedCreateLeavesNoStateAndRunsNoPolicy(t *testing.T) {
	w := newWorld(t, aPurchase(`"acknowledged": false`))
	w.inject(emulator.Fault{Kind: emulator.Refuse, Match: ":defer", Status: 400, Reason: "invalidPurchaseState"})
	w.configure(purchase("acknowledged = true", deferToMarch, revokeOnDestroy)).apply().fails("invalidPurchaseState")
	w.hasNoState()
	w.apply().plans("create", thePurchase)
	w.wrote("acknowledge", "defer (HTTP 400, no change)", "defer")
}

func TestReplacingAPurchaseWhosePolicyActs(t *testing.T) {
	w := newWorld(t, aPurchase(), aPurchase(`"token": "`+otherToken+`"`))
	other := `purchase_token = "` + otherToken + `"`
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()

	w.apply("-replace="+thePurchase).fails("cannot be replaced", "deletion_policy is REVOKE")
	w.configure(later("token", `"`+token+`"`), purchase(revokeOnDestroy, "purchase_token = terraform_data.token.output")).
		apply().
		fails("not known until apply")
	w.configure(purchase(other)).apply().fails("while its deletion policy changes")
	w.configure(purchase(other, `deletion_policy = "REVOKE"`, `refund_type = "PRORATED"`)).apply().fails("while its deletion policy changes")
	w.wrote()

	w.configure(purchase(other, revokeOnDestroy, deferToMarch)).plan().plans("replace", thePurchase).
		names("Revokes "+purchaseName, "Defers com.example.app/e758b233 by 59 days")
	w.applySaved().succeeds()
	w.wrote("revoke", "defer")
	equal(t, "old refund", w.purchase(token).Refund, "FULL")
	equal(t, "new refund", w.purchase(otherToken).Refund, "")

	// Nothing from the replacement may linger to let the next one through.
	w.apply("-replace=" + thePurchase).fails("cannot be replaced")
}

func TestReplacingWithoutAPolicy(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription(annual))
	w.configure(purchase(deferToMarch), subscription("seats = 20")).apply().succeeds()
	w.wrote("defer")
	w.apply("-replace="+thePurchase, "-replace="+theSubscription).plans("replace", thePurchase).plans("replace", theSubscription)
	w.configure(later("token", `"`+token+`"`), purchase(deferToMarch, "purchase_token = terraform_data.token.output"),
		subscription("seats = 20")).
		apply().
		plans("replace", thePurchase)

	w.load(subscriptionBecomes(`"seats": 15`))
	w.apply("-replace="+theSubscription).fails("unannounced", "Adds 5 seats")
	w.wrote()
}

func TestAMovedResourceIsNotDestroyed(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.configure(namedPurchase("renamed", revokeOnDestroy)).plan().fails("still declares", "moved block")
	w.configure(namedPurchase("renamed", revokeOnDestroy), block("moved", "from = "+thePurchase, "to = googlesubs_play_purchase.renamed")).
		apply().
		isSilent()
	w.wrote()
}
