package e2e

import (
	"strings"
	"testing"
)

// A rename reaches the provider as a destroy and a create. These tests check that it runs no deletion policy.

func TestAShiftedCountListRefundsNothing(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	listOf := func(tokens ...string) string {
		return block("locals", `tokens = ["`+strings.Join(tokens, `", "`)+`"]`) +
			purchase(revokeOnDestroy, "count = length(local.tokens)", "purchase_token = local.tokens[count.index]")
	}
	w.configure(listOf(token, otherToken)).apply().succeeds()
	w.configure(listOf(otherToken)).apply().fails("still declares: "+otherPurchaseName, "moved block")
	w.wrote()

	// The advice: give the purchase that stays an address that does not shift.
	w.configure(namedPurchase("stays", revokeOnDestroy, theOtherToken),
		block("moved", "from = "+thePurchase+"[1]", "to = googlesubs_play_purchase.stays")).
		apply().
		names("Revokes " + purchaseName)
	w.wrote("revoke")
	equal(t, "refund of the one that stays", w.purchase(otherToken).Refund, "")
}

func TestUnknownValuesHideNoRename(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	const suspendOnDestroy = `deletion_policy = "SUSPEND"`
	w.configure(purchase(revokeOnDestroy), subscription(suspendOnDestroy)).apply().succeeds()
	w.configure(later("timeout", `"30s"`), providerBlock("request_timeout = terraform_data.timeout.output"),
		namedPurchase("renamed", revokeOnDestroy), namedSubscription("renamed", suspendOnDestroy)).plan().
		fails("still declares: "+purchaseName, "moved block").fails("still declares: acme.example", "moved block")

	unknown := later("token", `"`+token+`"`) + later("customer", `"C0acme"`)
	w.configure(unknown, namedPurchase("renamed", revokeOnDestroy, "purchase_token = terraform_data.token.output"),
		namedSubscription("renamed", suspendOnDestroy, "customer = terraform_data.customer.output")).plan().
		fails("may still declare", "REVOKE", "moved block").fails("may still declare", "SUSPEND")

	w.configure(unknown, purchase(revokeOnDestroy),
		namedSubscription("upgraded", sku(plus), `switch_from = "`+standard+`"`, "customer = terraform_data.customer.output")).
		plan().
		fails("may still declare", "SUSPEND")

	// Another SKU cannot be the same subscription.
	w.configure(unknown, purchase(revokeOnDestroy),
		namedSubscription("other", suspendOnDestroy, sku(plus), "customer = terraform_data.customer.output")).
		plan().
		names("Suspends")
}
