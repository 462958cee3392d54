package e2e

import (
	"testing"
	"time"
)

const autoRenew = `renewal_type = "AUTO_RENEW_MONTHLY_PAY"`

func TestASavedPlanIsNotAppliedOverWhatItDidNotShow(t *testing.T) {
	t.Parallel()
	const renewing = annual + `, "renewal_type": "AUTO_RENEW_MONTHLY_PAY"`
	orderBecomes := func(state string) string {
		return `{"orders": [{"order_id": "` + latestOrder + `", "state": "` + state + `"}]}`
	}
	for name, test := range map[string]struct{ world, before, after, meanwhile, call string }{
		"a raise that has become a cut": {
			aSubscription(), subscription(), subscription("seats = 25"), subscriptionBecomes(`"seats": 50`), "changeSeats",
		},
		"a term for a cap that was lowered": {
			aSubscription(), subscription("seats = 20"), subscription("seats = 18", toAnnual, consent), subscriptionBecomes(`"seats": 15`),
			"changePlan",
		},
		"seats for another year": {
			aSubscription(renewing), subscription(), subscription("seats = 25"), subscriptionBecomes(`"commitment_end_time": "2028-01-21"`),
			"changeSeats",
		},
		"a renewal that was turned off": {
			aSubscription(renewing), subscription(), subscription(`renewal_type = "SWITCH_TO_PAY_AS_YOU_GO"`),
			subscriptionBecomes(`"renewal_type": "CANCEL"`), "changeRenewalSettings",
		},
		"an order that was refunded in part": {
			aRenewedPurchase(), playOrder(), playOrder(refunded), orderBecomes("PARTIALLY_REFUNDED"), "refund",
		},
		"a purchase whose order was refunded": {
			aRenewedPurchase(), purchase(), purchase("revoked = true", `refund_type = "FULL"`), orderBecomes("REFUNDED"), "revoke",
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, acme, test.world)
			w.configure(test.before).apply().succeeds()
			w.configure(test.after).plan().succeeds()
			w.google.Advance(time.Hour)
			w.load(test.meanwhile)
			w.applySaved().fails("changed after the plan was made", "Run terraform plan again")
			w.wrote()
			w.apply().succeeds()
			w.wrote(test.call)
		})
	}
}

func TestAdoptingAnAnnualPlanAddsNothingThatItsPlanDidNotList(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual, `"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`), aSubscription(annual, `"sku_id": "`+plus+`"`))
	w.configure(subscription("seats = 20", autoRenew), namedSubscription("other", sku(plus), "seats = 20")).plan().isSilent()
	w.load(subscriptionBecomes(`"seats": 15`, `"renewal_type": "CANCEL"`))
	w.applySaved().fails(inconsistentPlan)
	w.wrote()
}

func TestDriftStaysDriftUnderReplace(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual, `"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`))
	w.configure(subscription("seats = 20", autoRenew)).apply().succeeds()
	w.plan("-replace=" + theSubscription).succeeds()
	w.load(subscriptionBecomes(`"seats": 15`, `"renewal_type": "CANCEL"`))
	w.applySaved().succeeds().warns("has CANCEL as its renewal type").warns("Drift never buys seats")
	w.wrote()
}

func TestASwitchThatPutsACapBackIsARepair(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription("seats = 20")).apply().succeeds()
	w.load(subscriptionBecomes(`"seats": 60`))
	switched := subscription(sku(plus), "seats = 20")
	w.configure(switched, limits("repairs = 0")).apply().fails("repairs is limited to 0")
	w.wrote()
	w.configure(switched).apply().warns("Switches", "this undoes a change made outside Terraform", "seats is 60")
	w.wrote("insert")
}
