package e2e

import "testing"

const (
	trialEnded = `"plan": "TRIAL", "seats": 10, "licensed_seats": 4, "suspension_reasons": ["TRIAL_ENDED"]`
	termEnded  = `"plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "2026-12-01", "renewal_type": "CANCEL", "suspension_reasons": ` +
		`["RENEWAL_WITH_TYPE_CANCEL"]`
)

func TestAnEndedTrialIsConverted(t *testing.T) {
	for way, writes := range map[string][]string{
		"starts_billing": {"changePlan", "changeSeats"},
		"needs_start":    {"changePlan", "startPaidService", "changeSeats"},
	} {
		t.Run(way, func(t *testing.T) {
			w := newWorld(t, acme, subscriptionBecomes(trialEnded), `{"switches": {"trial_plan_seats": "capped", "ended_trial_plan": "`+way+`"}}`)
			w.configure(subscription(resume)).apply().warns("its trial has ended", startPaid)
			w.configure(providerBlock("max_per_run = { annual_terms = 1, annual_seats = 25 }"),
				subscription(resume, toAnnual, consent, startPaid, "seats = 25"))
			w.plan().names("Moves", "Starts paid service", "Adds 15 seats").warns("Moves", "billing starts at once")
			w.applySaved().succeeds()
			w.wrote(writes...)
			w.hasState(theSubscription, "status=ACTIVE", "suspension_reasons=[]", "in_trial=false", "current_seats=25")
			equal(t, "terms", w.google.World().Subscriptions[0].TermsStarted, 1)
		})
	}
}

func TestRenewingAnEndedTermNeedsConsent(t *testing.T) {
	w := newWorld(t, acme, aSubscription(termEnded))
	w.configure(subscription()).apply().isSilent()
	const fewer = `renewal_type = "RENEW_CURRENT_USERS_YEARLY_PAY"`
	w.configure(subscription(fewer)).plan().fails("needs allow_commitment", "renewal_type =")
	w.configure(subscription(fewer, consent)).apply().warns("may start a new annual term")
	w.wrote("changeRenewalSettings")
	w.hasState(theSubscription, "status=ACTIVE", "current_plan=ANNUAL_YEARLY_PAY", "current_seats=15")

	w.load(subscriptionBecomes(termEnded))
	w.plan().isEmpty().warns("which drift never does")
}
