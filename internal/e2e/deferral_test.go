package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/review"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	theGrant = "googlesubs_play_deferral.it"
	noRetry  = `retry_timeout = "0s"`
)

func grant(arguments ...string) string { return namedGrant("it", arguments...) }

func namedGrant(name string, arguments ...string) string {
	return withDefaults(`resource "googlesubs_play_deferral" "`+name+`"`, arguments,
		`package_name = "com.example.app"`, `purchase_token = "`+token+`"`, "days = 7")
}

func (w *world) expiresOn(token, date string) {
	w.Helper()
	equal(w.T, "expiry", w.purchase(token).ExpiryTime.Format(time.DateOnly), date)
}

// loseContact makes the purchase's next deferral meet the fault, and every read
// after the two of the plan and the one before the write fail.
func (w *world) loseContact(token string, kind emulator.FaultKind) {
	w.Helper()
	w.inject(
		emulator.Fault{Kind: kind, Match: token + ":defer"},
		emulator.Fault{Kind: emulator.Refuse, Status: 503, Method: "purchases.subscriptionsv2.get", Match: token, Skip: 3, Times: -1},
	)
}

func TestGoodwillExample(t *testing.T) {
	w := newExample(t, "goodwill")
	w.setenv("TF_VAR_free_until="+inDays(400), `TF_VAR_tokens={T-101 = "token-real", T-102 = "token-active"}`)
	w.plan().fails("max_deferral_days (90)")
	w.setenv("TF_VAR_free_until=" + inDays(60))
	w.converge().apply().succeeds()
	w.wrote("defer", "defer")
}

func TestFortyUsersGetSevenDaysOnce(t *testing.T) {
	w := newExample(t, "goodwill")
	tickets, want := []string{`ended = "token-expired"`, `unpaid = "unpaid"`}, map[string]time.Time{}
	w.load(aPurchase(`"token": "unpaid", "state": "PENDING"`))
	for i := range 40 {
		user := fmt.Sprintf("user-%02d", i)
		w.load(aPurchase(fmt.Sprintf(`"token": %q, "start_time": "now-1d", "expiry_time": "now+%dd"`, user, 1+i*3/4)))
		tickets, want[user] = append(tickets, fmt.Sprintf("T-%d = %q", i, user)), w.purchase(user).ExpiryTime.AddDate(0, 0, 7)
	}
	w.setenv("TF_VAR_days=7", "TF_VAR_tokens={"+strings.Join(tickets, ", ")+"}")
	w.plan("-var=max_days_in_all=279").fails("deferred_days is limited to 279")
	w.plan("-var=max_days_in_all=280").reviewsAs(tally.Costs{tally.Writes: 40, tally.DeferredDays: 280}, review.Unwritten{Adopted: 2})
	contains(t, w.applySaved().succeeds().Stdout, `"ended":"EXPIRED"`, `"unpaid":"PENDING"`)
	w.apply().isEmpty()
	w.wrote(slices.Repeat([]string{"defer"}, 40)...)
	for user, expiry := range want {
		equal(t, "expiry of "+user, w.purchase(user).ExpiryTime.Time, expiry)
	}
}

func TestADeferralCannotBeReplaced(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(grant()).apply().succeeds()
	w.plan("-replace="+theGrant).fails("cannot be replaced", "a second time")
}

func TestDeferralsOfOnePurchaseAddUp(t *testing.T) {
	w := newWorld(t, aPurchase(), `{"switches": {"read_lag": 2}}`)
	w.inject(emulator.Fault{Kind: emulator.Drop, Match: ":defer", Times: 2})
	grants := grant() + namedGrant("twin") + later("days", "366") + namedGrant("long", "days = terraform_data.days.output")
	w.configure(providerBlock("max_per_run = { deferred_days = 13 }"), grants).plan().fails("deferred_days is limited to 13")
	w.configure(grants).plan().warns("may give it free days", "May count: writes, deferred_days")
	w.converge().expiresOn(token, "2028-01-16")
}

func TestTheGuardsCoverADeferral(t *testing.T) {
	w := newWorld(t, aPurchase(`"ended_items": [{"product_id": "basic", "expiry_time": "2026-12-01"}]`),
		aPurchase(`"token": "over", "state": "EXPIRED"`))
	w.configure(grant("days = 0")).plan().fails("Invalid days", "from 1 to")
	w.configure(
		providerBlock("max_deferral_days = 30", "test_only = true"), providerBlock(`alias = "v1"`, onV1),
		grant(), namedGrant("long", "days = 31"), namedGrant("over", `purchase_token = "over"`),
		namedGrant("item", `product_id = "basic"`), namedGrant("typo", `product_id = "premum"`), namedGrant("old", "provider = googlesubs.v1"),
	).plan().fails(theGrant, "test_only is set").fails("31 days, more than max_deferral_days (30)").
		fails("cannot be given 7 days: it has ended").
		fails("basic ended on 2026-12-01").fails(`has no product "premum"`).fails("needs product_id")
	w.configure(providerBlock("read_only = true"), grant()).apply().fails("read-only")
	w.wrote()
	w.hasNoState()
}

func TestARefreshSettlesAnUnconfirmedDeferral(t *testing.T) {
	faults := map[string]emulator.FaultKind{
		"landed": emulator.Drop, "lost": emulator.Refuse, "renewed": emulator.Refuse, "unclear": emulator.Drop,
	}
	w := newWorld(t)
	config := providerBlock(noRetry)
	for name, kind := range faults {
		w.load(aPurchase(`"token": "` + name + `-secret", "expiry_time": "2027-01-20"`))
		w.loseContact(name+"-secret", kind)
		config += namedGrant(name, `purchase_token = "`+name+`-secret"`)
	}
	w.load(`{"purchases": [{"token": "renewed-secret", "expiry_time": "2027-01-01"}]}`)
	w.setenv("TF_LOG_PROVIDER=TRACE")
	first := w.configure(config).apply().warns("It is unconfirmed", "stored all the same")
	equal(t, "a token is shown", strings.Contains(first.Stdout+first.Log, "-secret"), false)
	equal(t, "writes", len(w.newWrites()), 4)
	w.hasState("googlesubs_play_deferral.landed", "confirmed=false", "days_given=0",
		"expiry_time_before=2027-01-20T00:00:00Z", "expiry_time_after=null")

	w.google.ClearFaults()
	w.google.Advance(12 * day)
	w.load(`{"purchases": [{"token": "unclear-secret", "expiry_time": "2027-01-30"}]}`) // Someone else adds three days.
	second := w.apply().warns("deferral.lost", "it does not show").warns("deferral.renewed", "did not take effect").
		warns("deferral.unclear", "the provider cannot tell", "add one with days = 7")
	equal(t, "changes", len(second.Changes), 2)
	w.wrote("defer", "defer")
	for name, date := range map[string]string{"landed": "2027-01-27", "lost": "2027-01-27", "renewed": "2027-02-07"} {
		w.expiresOn(name+"-secret", date)
		w.hasState("googlesubs_play_deferral."+name, "confirmed=true", "days_given=7", "expiry_time_after="+date+"T00:00:00Z")
	}
	w.hasState("googlesubs_play_deferral.unclear", "confirmed=false")
	w.plan().isEmpty().warns("the provider cannot tell")
}

func TestAnAcceptedDeferralThatMovesNothingIsNotRepeated(t *testing.T) {
	w := newWorld(t, aPurchase())
	var sent atomic.Int32
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		if request.Method != http.MethodPost {
			return false
		}
		sent.Add(1)
		_, _ = fmt.Fprint(response, `{"itemExpiryTimeDetails": [{"productId": "extra", "expiryTime": "2027-01-08T00:00:00Z"}]}`)
		return true
	})
	w.configure(providerBlock(`retry_timeout = "1s"`), grant()).apply().warns("stored all the same")
	w.apply().warns("does not show the 7 days that Google accepted")
	equal(t, "deferrals", sent.Load(), 1)

	w.load(purchaseBecomes(`"expiry_time": "2027-01-08"`))
	w.apply().isSilent()
	w.hasState(theGrant, "confirmed=true", "days_given=7")
	equal(t, "deferrals", sent.Load(), 1)
}

func TestCtrlCLeavesADeferralUnconfirmed(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(grant()).interruptAt(":defer")
	w.hasState(theGrant, "confirmed=false")
	w.plan("-destroy", "-refresh=false").warns("is forgotten while it is unconfirmed")
	w.apply().isEmpty().isSilent()
	w.hasState(theGrant, "confirmed=true")
	w.wrote("defer")
}

func TestADeferralComesOnTopOfAShorterDeferralThatBeatIt(t *testing.T) {
	w := newWorld(t, aPurchase())
	var once sync.Once
	w.intercept(func(_ http.ResponseWriter, request *http.Request) bool {
		if request.Method == http.MethodPost {
			once.Do(func() { w.load(purchaseBecomes(`"expiry_time": "2027-01-04"`)) })
		}
		return false
	})
	w.configure(grant()).apply().succeeds()
	w.wrote("defer (HTTP 409, no change)", "defer")
	w.hasState(theGrant, "expiry_time_before=2027-01-04T00:00:00Z", "expiry_time_after=2027-01-11T00:00:00Z")
}

func TestADeferralThatTakesAnothersDaysForItsOwnIsReported(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.loseContact(token, emulator.Refuse)
	w.configure(providerBlock(noRetry), grant()).apply().warns("It is unconfirmed")
	w.google.ClearFaults()
	w.configure(grant(), namedGrant("twin")).apply("-target=googlesubs_play_deferral.twin").succeeds()
	w.plan().warns("lacks 7 days: two resources count the same deferral", "in the apply after that")
	w.configure(grant()).apply().succeeds()
	w.configure(grant(), namedGrant("again")).apply().succeeds()
	w.plan().isEmpty().isSilent()
	w.expiresOn(token, "2027-01-15")
}

func TestARaiseThatLosesItsReplyIsGivenOnce(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(providerBlock(noRetry), grant()).apply().succeeds()
	w.inject(emulator.Fault{Kind: emulator.Drop, Match: ":defer"},
		emulator.Fault{Kind: emulator.Refuse, Status: 503, Method: "purchases.subscriptionsv2.get", Skip: 2, Times: -1})
	w.configure(providerBlock(noRetry), grant("days = 14")).apply().fails("It is unconfirmed")
	w.hasState(theGrant, "confirmed=false", "days_given=7")
	w.google.ClearFaults()
	w.converge().wrote("defer", "defer")
	w.hasState(theGrant, "confirmed=true", "days=14", "days_given=14", "expiry_time_after=2027-01-15T00:00:00Z")
}
