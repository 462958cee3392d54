package e2e

import (
	"testing"
)

// These tests hold the provider to its rule: the plan names every write, and the apply sends nothing else.

func TestAFirstPlanNamesEveryWriteAndNothingElse(t *testing.T) {
	w := newWorld(t, acme, aPurchase(`"acknowledged": false`), anotherPurchase(), aSubscription(suspended),
		aSubscription(`"sku_id": "`+plus+`"`, annual), aSubscription(`"sku_id": "`+identity+`"`), aSubscription(`"sku_id": "`+starter+`"`))
	w.configure(
		purchase("acknowledged = true"),
		customer(`phone_number = "+1 650 555 0100"`),
		subscription(resume, "seats = 16"),
		namedSubscription("renewal", sku(plus), `renewal_type = "CANCEL"`),
		namedSubscription("imported", sku(identity), suspend),
		block("import", "to = googlesubs_reseller_subscription.imported", `id = "acme.example/`+identity+`"`),
		namedPurchase("met", theOtherToken, "acknowledged = true"),
		namedSubscription("met", sku(starter), mayOrder, consent, flexible, "seats = 20", resume),
	)
	w.plan().names("Acknowledges "+purchaseName, "Updates acme.example: phone_number", "Activates acme.example's Business Standard",
		"Sets the seat limit of acme.example's Business Standard to 16", "Sets the renewal type of acme.example's Business Plus to CANCEL",
		"Suspends acme.example's Cloud Identity Premium", "Acknowledges "+otherPurchaseName+", unless that is done already")
	w.applySaved().succeeds()
	equal(t, "writes", len(w.newWrites()), 6)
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
	w := newWorld(
		t,
		acme,
		aSubscription(suspended, `"seats": 10, "licensed_seats": 5`),
		aSubscription(`"sku_id": "`+identity+`", "seats": 300, "licensed_seats": 5`),
	)
	w.configure(subscription(suspend, "seats = 10")).apply().isSilent()
	w.configure(subscription(suspend, "seats = 10", sku(identity))).plan().
		names("Sets the seat limit of acme.example's Cloud Identity Premium to 10 seats, from 300",
			"Suspends acme.example's Cloud Identity Premium")
	w.applySaved().succeeds()
	w.wrote("changeSeats", "suspend")
}

func TestAnUnrelatedEditRepairsNoDriftThatItsPlanDidNotSee(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(resume)).apply().succeeds()
	w.load(subscriptionBecomes(suspended))
	w.configure(subscription(resume, `deletion_policy = "PREVENT"`)).
		apply("-refresh=false").
		warns("changed after the plan", "did not activate it")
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

func TestRemovingAnArgumentIsNotUndoingIt(t *testing.T) {
	w := newWorld(t, acme, aPurchase(), aSubscription(annual))
	w.configure(subscription(suspend, `renewal_type = "CANCEL"`), purchase("canceled = true")).apply().succeeds()
	w.newWrites()
	w.configure(subscription("suspended = null", `renewal_type = ""`), purchase()).apply().
		warns("stays suspended", "suspended = false").warns("still ends with its term").warns("stays canceled")
	w.plan().isEmpty().isSilent()
	w.wrote()
}
