package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const (
	toAnnual  = `plan = "ANNUAL_MONTHLY_PAY"`
	flexible  = `plan = "FLEXIBLE"`
	mayOrder  = "create_if_missing = true"
	startPaid = "start_paid_service = true"
	renews    = `renewal_type = "AUTO_RENEW_MONTHLY_PAY"`
)

func TestWhatGoogleWouldRefuseFailsInPlanWithTheWayOut(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aSubscription(`"sku_id": "`+plus+`"`, annual),
		aSubscription(`"sku_id": "`+identity+`"`, suspended))
	w.configure(
		namedSubscription("reduce", sku(plus), "seats = 18"),
		namedSubscription("licensed", "seats = 14"),
		namedSubscription("flexible", sku(plus), flexible),
		namedSubscription("renewal", `renewal_type = "CANCEL"`),
		namedSubscription("commit", toAnnual, "seats = 15"),
		namedSubscription("cap", toAnnual, consent),
		namedSubscription("order", sku(starter), mayOrder, toAnnual, "seats = 5"),
		namedSubscription("vague", sku(starter), mayOrder),
		namedSubscription("suspended", sku(identity), "seats = 30"),
		namedSubscription("vault", sku("Google-Vault"), mayOrder, toAnnual, consent, "seats = 5"),
		namedSubscription("big", toAnnual, consent, "seats = 350"),
		namedSubscription("none", sku(starter), "suspended = true"),
		namedSubscription("cancel", `deletion_policy = "CANCEL"`),
	).plan().
		fails(".reduce", "cannot be reduced", "RENEW_CURRENT_USERS", "seats =").
		fails(".licensed", "15 users have a licence", "Admin console", "seats =").
		fails(".flexible", "SWITCH_TO_PAY_AS_YOU_GO", "plan =").
		fails(".renewal", "Remove renewal_type", "renewal_type =").
		fails(".commit", "set allow_commitment = true", "plan =").
		fails(".cap", "without seats").
		fails(".order", "set allow_commitment = true").
		fails(".vague", "without plan and seats").
		fails(".suspended", "Set suspended = false").
		fails(".vault", "FLEXIBLE, TRIAL", "plan =").
		fails(".big", "at most 300", "seats =").
		fails(".none", "set switch_from =", "Only to buy a second edition").
		fails(".cancel", "Workspace editions", "deletion_policy =")
}

func TestAPlannedAdoptionNeverTurnsIntoASwitch(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aSubscription(`"sku_id": "`+plus+`"`))
	w.configure(subscription()).apply().succeeds()
	w.configure(subscription(sku(plus))).plan().isSilent()
	w.load(subscriptionBecomes(`"sku_id": "` + plus + `", "removed": true`))
	w.applySaved().fails("changed after the plan", "Switches")
	w.wrote()
	w.hasState(theSubscription, "sku_id="+standard)
}

func TestDriftAndUnrelatedEditsBuyNothing(t *testing.T) {
	goal := []string{mayOrder, toAnnual, consent, "seats = 20"}
	for name, test := range map[string]struct{ drift, warning string }{
		"gone": {subscriptionBecomes(`"removed": true`), "is gone"},
		"switched": {
			`{"subscriptions": [{"customer": "C0acme", "sku_id": 1010020028, "removed": true}, {"customer": "C0acme", "sku_id": 1010020027}]}`,
			"is gone",
		},
		"flexible again": {subscriptionBecomes(`"plan": "FLEXIBLE"`), "which drift never does"},
		"fewer seats":    {subscriptionBecomes(`"seats": 15`), "Drift never buys seats"},
		"more seats":     {subscriptionBecomes(`"seats": 30`), "cannot be reduced"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, acme, aSubscription(annual))
			w.configure(subscription(goal...)).apply().succeeds()
			w.load(test.drift)
			w.plan().isEmpty().warns(test.warning)
			w.configure(subscription(append([]string{`purchase_order_id = "PO-2"`}, goal...)...)).converge()
			w.wrote()
		})
	}
}

func TestAPlannedSeatLimitNeverTurnsIntoAnnualSeats(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription()).apply().succeeds()
	w.configure(subscription("seats = 300")).plan().names("Sets the seat limit")
	w.load(subscriptionBecomes(annual))
	w.applySaved().fails("changed after the plan", "Adds 280 seats")
	w.wrote()
}

func TestAFailedUpdateStoresWhatHappened(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription("seats = 20", resume)).apply().succeeds()
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.changeSeats", Status: 400, Reason: "invalid", Message: "Not today"})
	w.configure(subscription(sku(plus), "seats = 20", resume)).apply().succeeds()
	w.wrote("insert")

	w.load(subscriptionBecomes(`"sku_id": "`+plus+`"`, annual))
	w.configure(subscription(sku("1010020026"), consent, "seats = 30", suspend)).apply().fails("Not today")
	w.hasState(theSubscription, "sku_id=1010020026", "id=C0acme/1010020026", "seats=20",
		"current_seats=20", "suspended=false", "allow_commitment=null")
	equal(t, "writes", len(w.newWrites()), 2)

	// Had the seats been accepted, they would now count as drift, which buys none.
	w.plan().warns("Adds 10 seats")
	w.converge().wrote("changeSeats", "suspend")
}
