package e2e

import "testing"

func TestDriftNeverTurnsOnARenewal(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual, `"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`))
	w.configure(subscription(autoRenew, consent)).apply().isSilent()
	for _, found := range []string{"RENEW_CURRENT_USERS_MONTHLY_PAY", "SWITCH_TO_PAY_AS_YOU_GO", "CANCEL"} {
		w.load(subscriptionBecomes(`"renewal_type": "` + found + `"`))
		w.apply().succeeds().warns("has "+found+" as its renewal type", `set renewal_type = "`+found+`"`)
	}
	w.wrote()

	// Nor does a switch, which carries a renewal type.
	w.configure(subscription(sku(plus), autoRenew, consent)).apply().succeeds().warns("has CANCEL as its renewal type")
	contains(t, w.wrote("insert")[0].Body, `"renewalType":"CANCEL"`)

	w.configure(subscription(sku(plus), `renewal_type = "CANCEL"`, consent)).apply().isSilent()
	w.configure(subscription(sku(plus), autoRenew, consent)).apply().succeeds().
		warns("acme.example's Business Plus to AUTO_RENEW_MONTHLY_PAY, from CANCEL: on 2027-12-21 it renews all its seats")
	w.wrote("changeRenewalSettings")
}
