package emulator_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/oauth2"
	"google.golang.org/api/androidpublisher/v3"
	"google.golang.org/api/idtoken"
	"google.golang.org/api/option"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

// backEnd is what an app's server does with a notification, written with Google's own libraries.
type backEnd struct {
	play      *androidpublisher.Service
	validator *idtoken.Validator
	audience  string

	mu   sync.Mutex
	seen []string
}

func (b *backEnd) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	payload, err := b.validator.Validate(r.Context(), strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "), b.audience)
	if err != nil || payload.Claims["email"] != "push@emulator.iam.gserviceaccount.com" {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	seen, err := b.handle(r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.seen = append(b.seen, seen)
}

func (b *backEnd) handle(r *http.Request) (string, error) {
	var push struct{ Message struct{ Data []byte } }
	var n struct {
		PackageName              string
		SubscriptionNotification struct {
			NotificationType int
			PurchaseToken    string
		}
		VoidedPurchaseNotification struct{ OrderID string }
	}
	if err := errors.Join(json.NewDecoder(r.Body).Decode(&push), json.Unmarshal(push.Message.Data, &n)); err != nil {
		return "", err
	}
	if id := n.VoidedPurchaseNotification.OrderID; id != "" {
		order, err := b.play.Orders.Get(n.PackageName, id).Do()
		if err != nil {
			return "", err
		}
		return fmt.Sprint(order.OrderId, " ", order.State), nil
	}
	token := n.SubscriptionNotification.PurchaseToken
	purchase, err := b.play.Purchases.Subscriptionsv2.Get(n.PackageName, token).Do()
	if err != nil {
		return "", err
	}
	if purchase.AcknowledgementState == "ACKNOWLEDGEMENT_STATE_PENDING" {
		request := &androidpublisher.SubscriptionPurchasesAcknowledgeRequest{}
		err = b.play.Purchases.Subscriptions.Acknowledge(n.PackageName, "premium", token, request).Do()
	}
	state := strings.TrimPrefix(purchase.SubscriptionState, "SUBSCRIPTION_STATE_")
	account := purchase.ExternalAccountIdentifiers.ObfuscatedExternalAccountId
	return fmt.Sprint(n.SubscriptionNotification.NotificationType, " ", account, " ", state), err
}

// toEmulator sends the validator's request for Google's keys to the emulator.
type toEmulator struct{ host string }

func (e toEmulator) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.URL.Scheme, r.URL.Host = "http", e.host
	return http.DefaultTransport.RoundTrip(r)
}

func TestABackEndWithGooglesGoClient(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	google, app := emulator.New(), &backEnd{}
	server, receiver := httptest.NewServer(google), httptest.NewUnstartedServer(app)
	defer server.Close()
	defer receiver.Close()
	var err error
	client := oauth2.NewClient(t.Context(), oauth2.StaticTokenSource(&oauth2.Token{AccessToken: "any"}))
	app.play, err = androidpublisher.NewService(t.Context(), option.WithEndpoint(server.URL+"/"), option.WithHTTPClient(client))
	must(err)
	app.validator, err = idtoken.NewValidator(
		t.Context(),
		option.WithHTTPClient(&http.Client{Transport: toEmulator{server.Listener.Addr().String()}}),
	)
	must(err)
	app.audience = "http://" + receiver.Listener.Addr().String() + "/play"
	receiver.Start()
	must(google.Notify(t.Context(), emulator.Receiver{URL: app.audience}))

	// The emulator's clock is years off, and the tokens are valid all the same.
	script := emulatortest.NewScript(t, google, `{"now": "2040-01-01"}`)
	step := func(calls ...string) { script.Run(append(calls, "GET /emulator/notifications?wait=30s")...) }
	purchase := func(fields string) string {
		return `POST /emulator/world {"purchases": [{"token": "t-1", ` + fields + `}]}`
	}
	step(`POST /emulator/faults {"kind": "refuse", "times": 2}`,
		purchase(`"package_name": "com.example.app", "product_id": "premium", "account_id": "user-1", "order_id": "GPA.1"`))
	step(emulatortest.Advance("31d"))
	step(purchase(`"payment_fails": true`), emulatortest.Advance("30d"))
	step(emulatortest.Advance("7d"))
	step(purchase(`"payment_fails": false`))
	must(app.play.Orders.Refund("com.example.app", "GPA.1..1").Revoke(true).Do())
	step()

	app.mu.Lock()
	defer app.mu.Unlock()
	want := []string{
		"4 user-1 ACTIVE", "2 user-1 ACTIVE", "6 user-1 IN_GRACE_PERIOD", "5 user-1 ON_HOLD", "1 user-1 ACTIVE",
		"12 user-1 EXPIRED", "13 user-1 EXPIRED", "GPA.1..1 REFUNDED",
	}
	if !slices.Equal(app.seen, want) {
		t.Errorf("the back end saw\n%q\nwant\n%q\n%s", app.seen, want, script.Exchange("GET /emulator/notifications"))
	}
	if log := script.Exchange("GET /emulator/notifications"); !strings.Contains(log, `"attempts":3`) {
		t.Errorf("the first push did not come again while Google was failing: %s", log)
	}
	voided, err := app.play.Purchases.Voidedpurchases.List("com.example.app").Type(1).Do()
	must(err)
	orders, err := app.play.Orders.Batchget("com.example.app").OrderIds("GPA.1", "GPA.1..0").Do()
	must(err)
	if len(voided.VoidedPurchases) != 1 || voided.VoidedPurchases[0].OrderId != "GPA.1..1" || len(orders.Orders) != 2 ||
		orders.Orders[1].Total.Units != 9 {
		t.Errorf("got the voided purchases %+v, and the orders %+v", voided.VoidedPurchases, orders.Orders)
	}
}
