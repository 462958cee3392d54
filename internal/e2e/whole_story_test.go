package e2e

import (
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// These tests hold the provider to its rule: the plan names every write, and the
// apply sends nothing else.

const (
	theOtherToken     = `purchase_token = "` + otherToken + `"`
	otherPurchaseName = "com.example.app/e758b233"
	revokeInFull      = "revoked = true\nrefund_type = \"FULL\""
)

func anotherPurchase(fields ...string) string {
	return aPurchase(append([]string{`"token": "` + otherToken + `"`}, fields...)...)
}

func TestAFirstPlanNamesEveryWriteAndNothingElse(t *testing.T) {
	w := newWorld(t, acme, aPurchase(`"acknowledged": false`), anotherPurchase(), aSubscription(suspended),
		aSubscription(`"sku_id": "`+plus+`"`, annual), aSubscription(`"sku_id": "`+identity+`"`), aSubscription(`"sku_id": "`+starter+`"`))
	w.configure(purchase("acknowledged = true"), customer(`phone_number = "+1 650 555 0100"`), subscription(resume, "seats = 16"),
		namedSubscription("renewal", sku(plus), `renewal_type = "CANCEL"`), namedSubscription("imported", sku(identity), suspend),
		block("import", "to = googlesubs_reseller_subscription.imported", `id = "acme.example/`+identity+`"`),
		namedPurchase("met", theOtherToken, "acknowledged = true"), namedSubscription("met", sku(starter), mayOrder, consent, flexible, "seats = 20", resume))
	w.plan().names("Acknowledges "+purchaseName, "Updates acme.example: phone_number", "Activates acme.example's Business Standard",
		"Sets the seat limit of acme.example's Business Standard to 16", "Sets the renewal type of acme.example's Business Plus to CANCEL", "Suspends acme.example's Cloud Identity Premium")
	w.applySaved().succeeds()
	equal(t, "writes", len(w.newWrites()), 6)
}

func TestAFailedReplacementLeavesReplaceRefused(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.inject(emulator.Fault{Kind: emulator.Refuse, Match: ":revoke", Status: 403, Reason: "userInsufficientPermission"})
	w.configure(purchase(revokeOnDestroy, theOtherToken)).apply().fails("Cannot destroy " + purchaseName)
	w.configure(purchase(revokeOnDestroy)).plan("-refresh=false", "-replace="+thePurchase).fails("deletion_policy is REVOKE")
	w.apply().isEmpty()
	w.plan("-replace=" + thePurchase).fails("deletion_policy is REVOKE")
	equal(t, "refund", w.purchase(token).Refund, "")
}

func TestAnInterruptedReplacementCarriesOn(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	w.configure(purchase(revokeOnDestroy, deferToMarch)).apply().succeeds()
	w.configure(purchase(revokeOnDestroy, deferToMarch, theOtherToken)).interruptAt(":revoke")
	w.plan("-destroy").warns("a refund may have been sent")
	w.converge().wrote("defer", "revoke", "defer")
}

func TestAnInterruptedRevokeIsRemembered(t *testing.T) {
	t.Parallel()
	for name, before := range map[string]string{"create": "", "update": purchase()} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, aPurchase())
			w.configure(before).apply().succeeds()
			w.configure(purchase(revokeInFull)).interruptAt(":revoke")
			w.apply().warns("a refund may have been sent")
			w.wrote("revoke")
		})
	}
}

func TestATaintedResourceRunsNoPolicy(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.run("taint", thePurchase).succeeds()
	w.apply().fails("the plan did not show its deletion policy", "terraform untaint")
	w.run("untaint", thePurchase).succeeds()
	w.plan().isEmpty().isSilent()
	w.wrote()
}

func TestADestroySendsOnlyWhatItsPlanNamed(t *testing.T) {
	w := newWorld(t, acme, aSubscription(suspended))
	w.configure(subscription(`deletion_policy = "SUSPEND"`)).apply().succeeds()
	w.configure().plan().isSilent()
	w.load(subscriptionBecomes(lifted))
	w.applySaved().fails("changed after the plan", "Suspends")
	w.wrote()
	w.apply().names("Suspends")
	w.wrote("suspend")
}

func TestASwitchWithUnknownSeatsMayAddThem(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual, `"seats": 10, "licensed_seats": 8`))
	w.configure(subscription()).apply().succeeds()
	w.configure(later("seats", "250"), subscription(sku(plus), consent, "seats = terraform_data.seats.output")).plan().
		warns("Switches acme.example").warns("Applying acme.example/"+plus+" may add annual seats", "May count: writes, annual_seats")
	w.applySaved().succeeds()
	w.wrote("insert", "changeSeats")
}

func TestAnEditToAnotherHeldSKUNamesItsSteps(t *testing.T) {
	w := newWorld(t, acme, aSubscription(suspended, `"seats": 10, "licensed_seats": 5`), aSubscription(`"sku_id": "`+identity+`", "seats": 300, "licensed_seats": 5`))
	w.configure(subscription(suspend, "seats = 10")).apply().isSilent()
	w.configure(subscription(suspend, "seats = 10", sku(identity))).plan().
		names("Sets the seat limit of acme.example's Cloud Identity Premium to 10 seats, from 300", "Suspends acme.example's Cloud Identity Premium")
	w.applySaved().succeeds()
	w.wrote("changeSeats", "suspend")
}

func TestAnUnrelatedEditRepairsNoDriftThatItsPlanDidNotSee(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(resume)).apply().succeeds()
	w.load(subscriptionBecomes(suspended))
	w.configure(subscription(resume, `deletion_policy = "PREVENT"`)).apply("-refresh=false").warns("changed after the plan", "did not activate it")
	w.wrote()
	w.plan().names("Activates")
}

func TestAnIgnoredArgumentSendsNothing(t *testing.T) {
	w := newWorld(t, acme, aSubscription(suspended))
	w.configure(subscription(suspend, block("lifecycle", "ignore_changes = [suspended]"))).apply().succeeds()
	w.load(subscriptionBecomes(lifted))
	w.plan().isSilent()
	w.load(subscriptionBecomes(suspended))
	w.applySaved().fails("changed after the plan", "Activates")
	w.converge().wrote()
}

func TestTwoResourcesOrderOnce(t *testing.T) {
	w := newWorld(t, acme, `{"switches": {"latency": "100ms"}}`)
	order := []string{mayOrder, flexible, "seats = 5"}
	w.configure(providerBlock("max_per_run = { orders = 1 }"), subscription(order...), namedSubscription("twin", append(order, `customer = "C0acme"`)...)).converge()
	w.wrote("insert")
}

func TestAnOrderOfUnknownOutcomeIsNotSentByAnotherResource(t *testing.T) {
	w := newWorld(t, acme)
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.insert"})
	order := []string{mayOrder, flexible, "seats = 5"}
	w.configure(providerBlock(`retry_timeout = "2s"`), subscription(order...), namedSubscription("twin", order...)).apply().
		warns(theSubscription, "was not sent again").warns(".twin", "was not sent again").warns("another resource has sent the same write")
	w.apply().fails(theSubscription, "an earlier write is unconfirmed").fails(".twin", "an earlier write is unconfirmed")
	w.wrote("insert (HTTP 503, no change)")
}

func TestTwoResourcesForOneSubscription(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend), namedSubscription("twin", resume, `customer = "C0acme"`)).plan().warns("opposite goals for suspended")
	w.configure(subscription(suspend), namedSubscription("twin", suspend, "seats = 20")).apply().names("Suspends")
	w.plan().isEmpty().isSilent()
	w.wrote("suspend")
}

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
	w.configure(namedPurchase("stays", revokeOnDestroy, theOtherToken), block("moved", "from = "+thePurchase+"[1]", "to = googlesubs_play_purchase.stays")).
		apply().names("Revokes " + purchaseName)
	w.wrote("revoke")
	equal(t, "refund of the one that stays", w.purchase(otherToken).Refund, "")
}

func TestADateFromTheClockOutlivesOnePurchase(t *testing.T) {
	t.Parallel()
	for _, clock := range []string{"plantimestamp()", "timestamp()"} {
		t.Run(clock, func(t *testing.T) {
			soon := `"start_time": "now", "expiry_time": "now+5d"`
			w := newWorld(t, `{"now": "`+inDays(0)+`"}`, aPurchase(soon), anotherPurchase(soon))
			if clock == "plantimestamp()" {
				w.needsCLI(11, 12) // In Terraform 1.5 it is the year 1 while a configuration is validated.
			}
			both := func(hours string) []string {
				until := `defer_until = timeadd(` + clock + `, "` + hours + `")`
				return []string{purchase(until), namedPurchase("other", theOtherToken, until)}
			}
			w.configure(both("720h")...).apply().succeeds()
			w.wrote("defer", "defer")
			w.load(purchaseBecomes(`"state": "EXPIRED"`))
			w.configure(both("768h")...).apply().warns(thePurchase, "cannot be deferred: it expired")
			contains(t, w.wrote("defer")[0].URL, otherToken)
		})
	}
}

func TestAnUnknownTokenThatTurnsOutTheSameStaysInState(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(deferToMarch)).apply().succeeds()
	w.load(purchaseBecomes(`"state": "EXPIRED", "expiry_time": "2026-12-20"`))
	w.configure(later("token", `"`+token+`"`), purchase(deferToMarch, "purchase_token = terraform_data.token.output")).converge()
	w.hasState(thePurchase, "state=EXPIRED")
	w.wrote("defer")
}

func TestRemovingAnArgumentIsNotUndoingIt(t *testing.T) {
	w := newWorld(t, acme, aPurchase(), aSubscription(annual))
	w.configure(subscription(suspend, `renewal_type = "CANCEL"`), purchase("canceled = true")).apply().succeeds()
	w.newWrites()
	w.configure(subscription("suspended = null", `renewal_type = ""`), purchase()).apply().
		warns("stays suspended", "suspended = false").warns("still ends with its term").warns("stays canceled")
	w.plan().isEmpty().isSilent()
	w.wrote()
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

	w.configure(unknown, purchase(revokeOnDestroy), namedSubscription("upgraded", sku(plus), `switch_from = "`+standard+`"`, "customer = terraform_data.customer.output")).
		plan().fails("may still declare", "SUSPEND")

	// Another SKU cannot be the same subscription.
	w.configure(unknown, purchase(revokeOnDestroy), namedSubscription("other", suspendOnDestroy, sku(plus), "customer = terraform_data.customer.output")).plan().names("Suspends")
}
