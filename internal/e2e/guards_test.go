package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestADeferralThatIsCarriedOutAndRefusedGivesItsDaysOnce(t *testing.T) {
	w := newWorld(t)
	var config string
	var tokens []string
	add := func(name string, status int, resource func(string, ...string) string, arguments ...string) {
		own := fmt.Sprintf("%s-%d", name, status)
		w.load(aPurchase(`"token": "` + own + `"`))
		w.inject(emulator.Fault{Kind: emulator.FailAfter, Match: own + ":defer", Status: status, Times: -1})
		config, tokens = config+resource(own, append(arguments, `purchase_token = "`+own+`"`)...), append(tokens, own)
	}
	for _, status := range []int{400, 403, 409, 412, 429} {
		add("grant", status, namedGrant)
		add("old", status, namedGrant, "provider = googlesubs.v1", premium)
		add("date", status, namedPurchase, `defer_until = "2027-01-08"`)
	}
	w.configure(limits("deferred_days = 70, writes = 10"), providerBlock(`alias = "v1"`, onV1), config).apply().succeeds()
	w.apply().isEmpty().succeeds()
	equal(t, "deferrals", len(w.newWrites()), len(tokens))
	for _, own := range tokens {
		w.expiresOn(own, "2027-01-08")
	}
}

func TestARenewalBetweenTheReadAndTheWriteStillGetsItsDays(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	// Neither write goes in until both have been planned, and the purchases have renewed.
	var arrived sync.WaitGroup
	arrived.Add(2)
	renew := sync.OnceFunc(func() { w.google.Advance(12 * day) })
	var seen sync.Map
	w.intercept(func(_ http.ResponseWriter, request *http.Request) bool {
		if _, again := seen.LoadOrStore(request.URL.Path, true); isWrite(request) && !again {
			arrived.Done()
			arrived.Wait()
			renew()
		}
		return false
	})
	w.configure(limits("deferred_days = 66, writes = 2"), grant(), purchase(theOtherToken, deferToMarch)).apply().succeeds()
	equal(t, "deferrals", len(w.newWrites()), 4)
	w.expiresOn(token, "2027-02-07")
	w.expiresOn(otherToken, "2027-03-01")
	w.hasState(theGrant, "confirmed=true", "days_given=7")
}

func TestTheAdviceAfterAGrantsLostReplyHoldsFortyDaysLater(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.loseContact(token, emulator.Drop)
	w.configure(providerBlock(noRetry), grant()).apply().warns("Run terraform apply again within a day")
	w.google.ClearFaults()
	w.google.Advance(day)
	w.apply().isEmpty()

	w.google.Advance(40 * day)
	w.apply().isEmpty().isSilent()
	w.wrote("defer")
	w.hasState(theGrant, "confirmed=true", "expiry_time_after=2027-01-08T00:00:00Z")
}

func TestAShiftedListOfGrantsGivesNoDaysAgain(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	listOf := func(tokens ...string) string {
		return block("locals", `tokens = ["`+strings.Join(tokens, `", "`)+`"]`) +
			grant("count = length(local.tokens)", "purchase_token = local.tokens[count.index]")
	}
	w.configure(listOf(token, otherToken)).apply().succeeds()
	w.wrote("defer", "defer")
	w.configure(listOf(otherToken)).
		apply().
		fails("forgets a write, and could make it again: the deferral of "+otherPurchaseName, "moved block")
	w.configure(namedGrant("renamed"), later("token", `"`+otherToken+`"`),
		namedGrant("unknown", "purchase_token = terraform_data.token.output")).
		apply().
		fails(purchaseName, "writes to the same thing").
		fails("may write to the same thing")
	w.configure(namedGrant("stays", theOtherToken), block("moved", "from = "+theGrant+"[1]", "to = googlesubs_play_deferral.stays")).
		apply().
		isSilent()
	w.wrote()
}

func TestSwitchesThatDependOnTheirOrderAreRefused(t *testing.T) {
	const contested = "Another resource replaces what this one relies on: "
	w := newWorld(t, acme, aSubscription(), aCustomer("chain"),
		aSubscription(`"customer": "C0chain"`), aSubscription(`"customer": "C0chain"`, `"sku_id": "`+starter+`"`))
	switchTo := func(name, customer, from, to string) string {
		return namedSubscription(name, `customer = "`+customer+`"`, `switch_from = "`+from+`"`, sku(to), mayOrder, flexible, "seats = 20")
	}
	firstLink, secondLink := switchTo("first", "chain.example", standard, plus), switchTo("second", "chain.example", starter, standard)
	refused := w.configure(switchTo("up", "acme.example", standard, plus), switchTo("down", "C0acme", standard, starter), firstLink,
		secondLink).
		apply().
		fails(contested + "chain.example")
	equal(t, "errors, of which one is acme's by either name", len(refused.errors()), 2)
	w.wrote()

	// The advice: one link at a time.
	w.configure(firstLink).apply().names("Switches chain.example from Business Standard to Business Plus")
	w.configure(firstLink, secondLink).apply().names("Switches chain.example from Business Starter to Business Standard")
	for _, write := range w.wrote("insert", "insert") {
		contains(t, write.URL, "action=switch")
	}
}

func TestTimeAloneMakesNoCreateStartATerm(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual))
	w.configure(subscription(toAnnual, consent, "seats = 20")).plan().isSilent()
	w.google.Advance(40 * day)
	w.applySaved().fails(inconsistentPlan, "annual_terms")
	w.wrote()
}

func TestAPlanUnderTestOnlyHoldsForItsApply(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aPurchase())
	goals := func(policy string) []string {
		return []string{customer(`phone_number = "+1 650 555 0100"`, policy), subscription(resume, policy), purchase("canceled = true", policy)}
	}
	w.configure(goals("")...).apply().succeeds()
	w.newWrites()
	w.load(`{"customers": [{"id": "C0acme", "phone_number": "+1 650 555 0199"}]}`)
	w.load(subscriptionBecomes(suspended))
	w.load(purchaseBecomes(`"state": "ACTIVE"`))

	// The edit makes Terraform apply each of them.
	w.setenv("GOOGLESUBS_TEST_ONLY=true")
	w.configure(goals(`deletion_policy = "PREVENT"`)...).plan().plans("update", theCustomer).warns(theCustomer, "test_only is set")
	w.setenv("GOOGLESUBS_TEST_ONLY=")
	w.applySaved().succeeds()
	w.wrote()

	// The next plan names the repairs, and counts them.
	w.configure(append(goals(`deletion_policy = "PREVENT"`), limits("repairs = 2"))...).apply().fails("repairs is limited to 2")
	w.wrote()
	const undoes = "this undoes a change made outside Terraform"
	w.configure(append(goals(`deletion_policy = "PREVENT"`), limits("repairs = 3"))...).apply().
		warns(theCustomer, undoes, "phone_number is +1 650 555 0199", "repairs 1").
		warns(theSubscription, undoes, "suspended is true", "repairs 1").
		warns(thePurchase, undoes, "canceled is false", "repairs 1")
	w.sent("customers.patch", "subscriptions.activate", "purchases.subscriptionsv2.cancel")
}

func TestARenameToAnUnknownTokenRefundsNothing(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.configure(later("token", `"`+token+`"`), namedPurchase("renamed", "purchase_token = terraform_data.token.output")).apply().
		fails("may still declare", "REVOKE", "moved block")
	w.wrote()
}

func TestCancelPastedDownAColumnOfTheRosterExample(t *testing.T) {
	w := newExample(t, "roster")
	const rows = 21
	for i := range rows {
		name := fmt.Sprint("row", i)
		w.load(aCustomer(name))
		w.load(aSubscription(`"customer": "C0`+name+`"`, `"plan": "ANNUAL_MONTHLY_PAY"`, `"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`))
	}
	cancel := func(canceled int) {
		roster := "customer,sku_id,renewal_type\n"
		for i := range rows {
			renewal := "AUTO_RENEW_MONTHLY_PAY"
			if i < canceled {
				renewal = "CANCEL"
			}
			roster += fmt.Sprintf("row%d.example,%s,%s\n", i, standard, renewal)
		}
		w.write("roster.csv", roster)
	}
	cancel(rows)
	w.apply().fails("renewal_changes is limited to 20")
	w.wrote()
	cancel(rows - 1)
	edits := w.apply().warns("to CANCEL", "renewal_changes 1")
	equal(t, "an edit counts as a repair", edits.find("warning", []string{"repairs"}), false)
	w.wrote(slices.Repeat([]string{"changeRenewalSettings"}, rows-1)...)
}

func TestARefusalThatReadsHideForLongRepeatsNothing(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, `{"switches": {"read_lag": 13}}`)
	w.inject(emulator.Fault{Kind: emulator.FailAfter, Match: ":defer", Status: 400, Times: -1},
		emulator.Fault{Kind: emulator.FailAfter, Method: "subscriptions.insert", Status: 429, Times: -1})
	w.configure(grant(), subscription(mayOrder, toAnnual, consent, "seats = 5")).apply().fails("Reads show no effect", "wait a few minutes")
	equal(t, "writes", len(w.newWrites()), 2)
	for range 4 {
		w.plan().succeeds() // The reads catch up.
	}
	// The grant may be sent again from a stale read, on a precondition that no longer holds.
	for _, call := range w.converge().newWrites() {
		equal(t, call.Method+" is an order, or took effect", call.Changed || call.Method == "subscriptions.insert", false)
	}
	w.expiresOn(token, "2027-01-08")
}
