package e2e

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
)

const (
	suspend = "suspended = true"
	resume  = "suspended = false"
	consent = "allow_commitment = true"
)

func TestDriftShowsAsADiffOnTheArgument(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend)).apply().names("Suspends acme.example's Business Standard")
	w.load(subscriptionBecomes(lifted))
	contains(t, w.run("plan", "-no-color").Stdout, "~ suspended          = false -> true")

	// A refresh stores the drift. When the world then comes back, so does the goal.
	w.apply("-refresh-only").succeeds()
	w.hasState(theSubscription, "suspended=false", "suspended_time=null")
	w.load(subscriptionBecomes(suspended))
	w.plan().isEmpty()
	w.wrote("suspend")
}

func TestAnEditThatMatchesTheDriftIsAccepted(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend)).apply().succeeds()
	w.load(subscriptionBecomes(lifted))
	w.configure(subscription(resume)).apply().plans("update", theSubscription)
	w.plan().isEmpty()
	w.wrote("suspend")
}

func TestATrialCannotBeSuspended(t *testing.T) {
	w := newWorld(t, acme, subscriptionBecomes(`"plan": "FLEXIBLE", "in_trial": true`))
	w.configure(subscription(suspend)).plan().fails("it is a trial", "suspended =")
}

func TestOtherSuspensionsOnlyWarn(t *testing.T) {
	w := newWorld(t, acme, aSubscription(`"suspension_reasons": ["PENDING_TOS_ACCEPTANCE", "RESELLER_INITIATED"]`))
	w.configure(subscription(resume)).apply().warns("a reseller cannot lift", "PENDING_TOS_ACCEPTANCE")
	w.plan().isEmpty()
	w.configure(subscription(suspend)).converge()
	w.wrote("activate")
}

func TestALongSuspensionWarnsFromDay50(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend)).apply().succeeds()
	contains(t, string(w.instances()[theSubscription]["suspended_time"]), "2026-12-21T12:0")
	w.google.Advance(48 * day)
	w.apply().isSilent()
	w.google.Advance(day)
	w.plan().isEmpty().warns("day 50 of its suspension", "2027-02-19")
}

func TestActivationAfterTheRenewalDateNeedsAllowCommitment(t *testing.T) {
	for name, fields := range map[string]string{"past": `"commitment_end_time": "2026-12-01"`, "unknown": `"offline_billing": true`} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, acme, aSubscription(annual, suspended, fields))
			w.configure(subscription(resume)).plan().fails("needs allow_commitment", "suspended =")
			w.configure(subscription(resume, consent)).plan().warns("starts a new annual term", "20 seats for a year")
			w.converge().wrote("activate")
		})
	}
}

func TestASavedPlanNeverStartsATermThatItDidNotShow(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual))
	w.configure(subscription(suspend, consent)).apply().succeeds()
	w.wrote("suspend")
	w.configure(subscription(resume, consent)).plan().names("Activates")
	w.google.Advance(40 * day)
	w.applySaved().fails("changed after the plan", "new annual term")
	w.wrote()

	// The edit was not accepted, so it still carries the consent.
	w.plan().warns("starts a new annual term")
	w.applySaved().succeeds()
	w.wrote("activate")
	equal(t, "terms", w.google.World().Subscriptions[0].TermsStarted, 1)
}

func TestASavedCreateNeverStartsATermThatItDidNotShow(t *testing.T) {
	for refusal, goal := range map[string]string{
		"inconsistent final plan": subscription(resume, consent),
		"needs allow_commitment":  subscription(resume),
	} {
		t.Run(refusal, func(t *testing.T) {
			w := newWorld(t, acme, aSubscription(annual, suspended))
			w.configure(goal).plan().names("Activates")
			w.google.Advance(40 * day)
			w.applySaved().fails(refusal)
			w.wrote()
		})
	}
}

func TestDriftNeverStartsATerm(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual))
	w.configure(subscription(resume, consent)).apply().succeeds()
	w.load(subscriptionBecomes(suspended))
	w.plan().plans("update", theSubscription).names("Activates")

	w.google.Advance(40 * day)
	w.applySaved().warns("which drift never does")
	w.plan().isEmpty().warns("which drift never does")
	w.configure(subscription(resume, consent, `renewal_type = "CANCEL"`)).converge()
	w.wrote("changeRenewalSettings")
}

func TestTheSubscriptionIDChangesBetweenReadAndWrite(t *testing.T) {
	for _, status := range []string{"200", "400", "403", "404"} {
		t.Run(status, func(t *testing.T) {
			w := newWorld(t, acme, aSubscription(), `{"switches": {"stale_id_status": `+status+`}}`)
			var once sync.Once
			w.intercept(func(_ http.ResponseWriter, request *http.Request) bool {
				if path, isWrite := strings.CutSuffix(request.URL.Path, "/suspend"); isWrite {
					once.Do(func() {
						rival := httptest.NewRequestWithContext(t.Context(), http.MethodPost,
							path+"/changeSeats", strings.NewReader(`{"maximumNumberOfSeats": 30}`))
						rival.Header.Set("Authorization", "Bearer rival")
						w.google.ServeHTTP(httptest.NewRecorder(), rival)
					})
				}
				return false
			})
			w.configure(subscription(suspend)).apply().names("Suspends acme.example's Business Standard")
			if status == "200" {
				w.wrote("changeSeats", "suspend")
			} else {
				w.wrote("changeSeats", "suspend (HTTP "+status+", no change)", "suspend")
			}
			w.hasState(theSubscription, "status=SUSPENDED", "subscription_id="+w.google.World().Subscriptions[0].ID)
		})
	}
}

func TestARenamedDomain(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), `{"customers": [{"domain": "birch.example"}]}`)
	w.configure(subscription(suspend), customer()).apply().succeeds()
	w.load(`{"customers": [{"id": "C0acme", "domain": "acme-group.example"}]}`)
	w.apply().isEmpty().isSilent()
	w.hasState(theSubscription, "customer_domain=acme-group.example", "id=C0acme/"+standard)

	renamed := customer(`domain = "acme-group.example"`)
	w.configure(subscription(suspend, `customer = "acme-group.example"`), renamed).apply().
		plans("update", theSubscription).plans("update", theCustomer)
	w.configure(subscription(suspend, `customer = "C0acme"`), renamed).converge()
	w.configure(subscription(suspend, `customer = "birch.example"`), customer(`domain = "birch.example"`)).plan().
		fails("different customer", "customer =").fails("different customer", "domain =")
	w.wrote("suspend")
}

func TestACustomerWhoLeavesAndComesBack(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	policy := `deletion_policy = "SUSPEND"`
	w.configure(subscription(resume, policy), customer()).apply().succeeds()
	w.load(`{"customers": [{"id": "C0acme", "foreign": true}]}`)
	w.apply().isEmpty().warns(theSubscription, "is gone: the customer is not yours").warns(theCustomer, "not yours")
	w.hasState(theSubscription, "status=GONE", "customer_id=C0acme")
	w.configure(subscription(suspend, policy)).plan().fails("is gone", "suspended =")

	w.load(`{"customers": [{"id": "C0acme", "foreign": false}]}`)
	w.configure(subscription(resume, policy)).apply().isSilent()
	w.hasState(theSubscription, "status=ACTIVE")

	w.load(subscriptionBecomes(`"removed": true`))
	w.apply("-destroy").warns("its deletion policy does nothing")
	w.hasNoState()
	w.wrote()
}

func TestAWrongSubscriptionSaysWhatIsWrong(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aSubscription(`"sku_id": "`+identity+`", "id": "71"`),
		aSubscription(`"sku_id": "`+identity+`", "id": "72"`),
		`{"customers": [{"domain": "foreign.example", "foreign": true}]}`)
	w.configure(
		subscription(sku(plus), suspend),
		namedSubscription("unknown", `customer = "typo.example"`, suspend),
		namedSubscription("foreign", `customer = "foreign.example"`, "create_if_missing = true"),
		namedSubscription("twice", sku(identity), suspend),
	).apply().
		fails(theSubscription, "does not hold "+plus, standard+", "+identity, "sku_id =").
		fails(".unknown", "no such customer", "customer =").
		fails(".foreign", "not yours", "customer =").
		fails(".twice", "71 and 72")
	w.wrote()
	w.hasNoState()
}

func TestAnUnknownProviderBlock(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aPurchase())
	w.setenv("GOOGLESUBS_EMULATOR_HOST=")
	settings := func(accessToken string) string {
		return later("access", `"`+accessToken+`"`) + providerBlock("access_token = terraform_data.access.output",
			`play_custom_endpoint = "http://`+w.host+`"`, `reseller_custom_endpoint = "http://`+w.host+`/"`)
	}
	w.configure(settings("first"), subscription(suspend), purchase(deferToMarch)).plan().warns("may defer it")
	equal(t, "calls during plan", len(w.google.Calls()), 0)
	w.applySaved().succeeds()
	equal(t, "writes", len(w.newWrites()), 2)

	w.configure(settings("second"), subscription(resume), purchase(deferToMarch)).plan().
		warns("was not refreshed").plans("update", theSubscription)
	w.applySaved().succeeds()
	w.wrote("activate")

	const dataSource = `data "googlesubs_reseller_subscription" "it"`
	w.configure(settings("third"), subscriptionBlock(dataSource)).plan().fails("not known until apply", "depends_on")
	w.configure(settings("third"), subscriptionBlock(dataSource, "depends_on = [terraform_data.access]")).apply().succeeds()
	w.hasState("data."+theSubscription, "status=ACTIVE")
}

func TestUnknownSubscriptionArguments(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	config := func(values string) string {
		return later("goal", values) + subscription(`plan = "ANNUAL_YEARLY_PAY"`, "customer = terraform_data.goal.output.customer",
			"seats = terraform_data.goal.output.seats", "allow_commitment = terraform_data.goal.output.consent")
	}
	w.configure(config(`{ customer = "acme.example", seats = 16, consent = true }`)).plan().warns("may start an annual term")
	w.applySaved().succeeds()
	w.configure(config(`{ customer = "C0acme", seats = 18, consent = false }`)).plan().warns("add annual seats")
	w.applySaved().succeeds()
	w.wrote("changePlan", "changeSeats")
	w.plan().isEmpty()

	w.configure(config(`{ customer = "C0acme", seats = 17, consent = false }`)).apply().fails("cannot be reduced")
	w.wrote()
}
