package e2e

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const impatient = `retry_timeout = "300ms"`

func TestAFaultyReadPassesOrIsAnErrorButNeverGone(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		fault emulator.Fault
		cause string
	}{
		"503":       {emulator.Fault{Kind: emulator.Refuse}, "Google is unavailable"},
		"quota":     {emulator.Fault{Kind: emulator.Quota}, "rate limit"},
		"dropped":   {emulator.Fault{Kind: emulator.Drop}, "connection broke"},
		"cut short": {emulator.Fault{Kind: emulator.Truncate}, "connection broke"},
		"empty":     {emulator.Fault{Kind: emulator.Empty}, "garbled"},
		"HTML 200":  {emulator.Fault{Kind: emulator.ProxyPage, Status: 200}, "garbled"},
		"HTML 403":  {emulator.Fault{Kind: emulator.ProxyPage, Status: 403}, "not from Google"},
		"HTML 404":  {emulator.Fault{Kind: emulator.ProxyPage, Status: 404}, "not from Google"},
		"HTML 410":  {emulator.Fault{Kind: emulator.ProxyPage, Status: 410}, "not from Google"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, aPurchase(), acme, aSubscription())
			adopted := purchase() + subscription(mayOrder, flexible, "seats = 20")
			test.fault.Times = 3
			w.inject(test.fault)
			w.configure(adopted).apply().succeeds()

			test.fault.Times = -1
			w.inject(test.fault)
			w.configure(providerBlock(impatient), adopted).apply().fails(thePurchase, test.cause, "retry_timeout").fails(theSubscription, test.cause)
			w.hasState(thePurchase, "state=ACTIVE")
			w.hasState(theSubscription, "status=ACTIVE")
			w.wrote()
		})
	}
}

func TestARefusalOfEveryoneIsAnError(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(), customer()).apply().succeeds()
	for status, cause := range map[int]string{401: "does not accept the access token", 403: "no reseller access", 404: "Google refused"} {
		w.google.ClearFaults()
		w.inject(emulator.Fault{Kind: emulator.Refuse, Status: status, Reason: "forbidden", Times: -1})
		w.plan().fails(theSubscription, cause).fails(theCustomer, cause)
	}
}

func TestAReplyThatIsNoSubscriptionLeadsToNoWrite(t *testing.T) {
	w := newWorld(t)
	w.configure(providerBlock(`retry_timeout = "0s"`), providerBlock(`alias = "v1"`, `retry_timeout = "0s"`, onV1),
		purchase(deferToMarch), namedPurchase("v1", "provider = googlesubs.v1", premium, deferToMarch),
		subscription(mayOrder, flexible, "seats = 1"), customer(newCustomerDetails))
	for _, body := range []string{
		"", "null", "[]", `{"status": "ok"}`, `{"subscriptions": [{}], "lineItems": [{}]}`,
		`{"subscriptions": [null]}`,
	} {
		w.answerWith(body)
		w.plan().fails(thePurchase, "garbled").fails(".v1", "garbled").fails(theSubscription, "garbled").fails(theCustomer, "garbled")
	}
}

func TestTwoAppliesOfOneDeferralDeferOnce(t *testing.T) {
	t.Parallel()
	for _, switches := range []string{
		`"stale_etag_status": 400`, `"stale_etag_status": 409`, `"stale_etag_status": 412, "read_lag": 1`,
		`"omit_etag": true`,
	} {
		t.Run(switches, func(t *testing.T) {
			w := newWorld(t, aPurchase(), `{"switches": {`+switches+`}}`)
			rival := tools.Workspace(t.TempDir(), w.host)
			w.must(rival.Configure(purchase(deferToMarch)))
			// Neither write goes in until both have been planned from the same read.
			var arrived atomic.Int32
			both := make(chan struct{})
			w.intercept(func(_ http.ResponseWriter, request *http.Request) bool {
				if strings.HasSuffix(request.URL.Path, ":defer") {
					if arrived.Add(1) == 2 {
						close(both)
					}
					select {
					case <-both:
					case <-request.Context().Done():
					}
				}
				return false
			})
			var applies sync.WaitGroup
			applies.Go(func() {
				if _, err := rival.Succeed(t.Context(), "apply", "-json", "-auto-approve"); err != nil {
					t.Error(err)
				}
			})
			result := w.configure(purchase(deferToMarch)).apply()
			applies.Wait()
			result.succeeds()
			equal(t, "expiry", w.purchase(token).ExpiryTime.Format("2006-01-02"), "2027-03-01")
		})
	}
}

func TestCtrlCStopsTheRetries(t *testing.T) {
	w := newWorld(t, aPurchase())
	// If the signal were ignored, the test would time out in this wait.
	w.inject(emulator.Fault{Kind: emulator.Quota, Match: ":defer", Times: -1, RetryAfter: emulator.Duration(day / 24)})
	w.configure(providerBlock(`retry_timeout = "2h"`), purchase(deferToMarch))
	waiting := make(chan struct{})
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		w.google.ServeHTTP(response, request)
		if request.Method == http.MethodPost {
			close(waiting)
		}
		return true
	})
	var output bytes.Buffer
	apply := w.Command(t.Context(), "apply", "-auto-approve", "-no-color")
	apply.Stdout, apply.Stderr = &output, &output
	w.must(apply.Start())
	<-waiting
	w.must(apply.Process.Signal(os.Interrupt))
	if apply.Wait() == nil {
		t.Error("the apply succeeded")
	}
	contains(t, output.String(), "Cannot apply "+purchaseName+": interrupted")
	w.wrote("defer (HTTP 403, no change)")
	w.hasState(thePurchase, "expiry_time=2027-01-01T00:00:00Z") // No read has borne the refusal out.
}

func TestAnEmulatorThatIsNotRunningSaysSo(t *testing.T) {
	w := newWorld(t)
	stopped := httptest.NewServer(nil)
	stopped.Close()
	w.setenv("GOOGLESUBS_EMULATOR_HOST=" + stopped.Listener.Addr().String())
	w.configure(purchase()).plan().fails("the emulator cannot be reached", "Start googlesubs-emulator")
}

func TestLimitsOnWhatGoogleSends(t *testing.T) {
	w := newWorld(t)
	w.configure(`data "googlesubs_reseller_subscriptions" "all" {}`)
	w.answerWith(`{"kind": "reseller#subscriptions", "nextPageToken": "again"}`)
	w.plan().fails("a page token repeats")
	w.answerWith(strings.Repeat(" ", 17<<20))
	w.plan().fails("larger than 16 MiB")

	var page atomic.Int32
	w.intercept(func(response http.ResponseWriter, _ *http.Request) bool {
		_, _ = fmt.Fprintf(response, `{"nextPageToken": "%d"}`, page.Add(1))
		return true
	})
	w.plan().fails("more than 2000 pages")
}
