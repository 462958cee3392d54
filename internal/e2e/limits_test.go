package e2e

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tfcli"
)

func limits(counters string) string { return providerBlock("max_per_run = { " + counters + " }") }

func (o outcome) errors() []tfcli.Diagnostic {
	return slices.DeleteFunc(slices.Clone(o.Diagnostics), func(d tfcli.Diagnostic) bool { return d.Severity != "error" })
}

func TestAPlanOverItsLimitsFailsOnceForEach(t *testing.T) {
	w := newBook(t, 12)
	w.configure(limits("suspensions = 5, writes = 8, refunds = 0"), tfcli.ManageBook(12, 12, true))
	result := w.apply().fails("max_per_run: suspensions is limited to 5", "raise suspensions").fails("max_per_run: writes is limited to 8")
	equal(t, "errors", len(result.errors()), 2)
	w.wrote()

	// A run exactly at its limit goes through, though each step is planned twice and some are retried.
	w.load(`{"faults": [{"kind": "refuse", "method": "subscriptions.suspend", "times": 3}]}`)
	w.configure(limits("suspensions = 12, writes = 12, refunds = 0"), tfcli.ManageBook(12, 12, true)).converge()
	equal(t, "tries", len(w.newWrites()), 15)
}

func TestUpdatesAndDestroysCount(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual), aPurchase(), anotherPurchase())
	w.configure(subscription(), purchase(), namedPurchase("other", theOtherToken, revokeOnDestroy)).apply().succeeds()
	next := subscription("seats = 25") + purchase(deferToMarch)
	w.configure(limits("annual_seats = 4, deferred_days = 58, refunds = 0"), next).
		apply().
		fails("annual_seats is limited").
		fails("deferred_days is limited").
		fails("refunds is limited")
	w.wrote()
	w.configure(limits("annual_seats = 5, deferred_days = 59, refunds = 1, orders = null"), next).apply().succeeds()
	equal(t, "writes", len(w.newWrites()), 3)
}

func TestAnApplyCountsWhatItsPlanCouldNotKnow(t *testing.T) {
	w := newBook(t, 4)
	hcl := []string{limits("suspensions = 1"), later("suspend", "true")}
	for _, held := range w.google.World().Subscriptions {
		hcl = append(hcl, namedSubscription(held.Customer, `customer = "`+held.Customer+`"`, "suspended = terraform_data.suspend.output"))
	}
	w.configure(hcl...).plan().warns("may suspend it")
	w.applySaved().fails("max_per_run: suspensions")
	w.wrote("suspend")
}

func TestAMisspeltCounterIsAnError(t *testing.T) {
	w := newWorld(t)
	w.configure(limits("suspension = 1, refunds = -1"), purchase()).
		plan().
		fails(`"suspension" is not a counter`, "suspensions").
		fails("refunds is -1")
}

func TestAnUpdateShowsOnlyWhatItsStepsCanChange(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aPurchase())
	changedIn := func(hcl ...string) string {
		t.Helper()
		var names []string
		shown := w.configure(hcl...).run("plan", "-no-color", "-out=saved.plan").succeeds().Stdout
		for _, match := range regexp.MustCompile(`(?m)^ {6}[~+-] (\w+) +=`).FindAllStringSubmatch(shown, -1) {
			names = append(names, match[1])
		}
		return strings.Join(names, " ")
	}
	w.configure(subscription(resume), purchase()).apply().succeeds()
	equal(t, "a policy", changedIn(subscription(resume, `deletion_policy = "PREVENT"`), purchase()), "deletion_policy in_sync")
	equal(t, "a cap", changedIn(subscription(resume, "seats = 30"), purchase()), "current_seats in_sync seats subscription_id totals writes")
	equal(t, "a suspension", changedIn(subscription(suspend), purchase()),
		"in_sync status subscription_id suspended suspended_time suspension_reasons totals writes")

	// What Google changes meanwhile waits for the next refresh.
	w.load(subscriptionBecomes(`"seats": 40, "licensed_seats": 17`))
	w.applySaved().succeeds()
	w.hasState(theSubscription, "status=SUSPENDED", "current_seats=20", "licensed_seats=15")
	w.apply().isEmpty()
	w.hasState(theSubscription, "current_seats=40", "licensed_seats=17")
	w.wrote("suspend")
}

func TestDifferentWritesToOneCustomerEachCount(t *testing.T) {
	w := newWorld(t, acme)
	w.configure(limits("writes = 1"), customer(`phone_number = "+1 650 555 0100"`),
		namedCustomer("mail", `alternate_email = "it@mail.example"`)).
		apply().
		fails("writes is limited to 1")
	w.wrote()
}
