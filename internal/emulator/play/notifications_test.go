package play_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/emulator/play"
)

// In quietWorld, t renews after 11 days and every 30 from then on.
const quietWorld = `{"now": "2026-12-21", "purchases": [
	{"token": "t", "package_name": "app", "product_id": "p", "acknowledged": true, "expiry_time": "2027-01-01", "order_id": "GPA.1"}]}`

type notificationLog struct {
	Waiting, Dropped int
	Notifications    []struct {
		Data      play.Notification
		LastError string `json:"last_error"`
	}
}

// withReceiver runs a test on the fake clock, with a receiver that always gives one status.
func withReceiver(t *testing.T, status int, test func(emulatortest.Script, func() notificationLog)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		network, stop := emulatortest.Network(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }))
		defer stop()
		google := emulator.New()
		if err := google.Notify(t.Context(), emulator.Receiver{URL: "http://" + emulatortest.Host, Transport: network}); err != nil {
			t.Fatal(err)
		}
		script := emulatortest.NewScript(t, google, quietWorld, shorthand...)
		test(script, func() (log notificationLog) {
			if err := json.Unmarshal([]byte(strings.TrimPrefix(script.Exchange("GET /emulator/notifications?wait=2s"), "200 ")), &log); err != nil {
				t.Error(err)
			}
			return log
		})
	})
}

// String gives each notification's type, after its token unless that is t.
func (log notificationLog) String() string {
	var words []string
	for _, sent := range log.Notifications {
		n := sent.Data.Subscription
		switch {
		case sent.Data.Test.Version != "":
			words = append(words, "test")
		case n.NotificationType == 0:
			words = append(words, "voided:"+sent.Data.Voided.OrderID)
		default:
			words = append(words, strings.TrimPrefix(fmt.Sprint(n.PurchaseToken, ":", n.NotificationType), "t:"))
		}
	}
	return strings.Join(words, " ")
}

func TestGooglesSequences(t *testing.T) {
	const full = `"fullRefund": {}`
	withReceiver(t, http.StatusNoContent, func(script emulatortest.Script, log func() notificationLog) {
		for _, test := range []struct {
			want  string
			calls []string
		}{
			{"", []string{"GET V2/t", edit("t", `"account_id": "a"`), failing, fixed, "POST ORDERS/GPA.1:refund"}},
			{"n:4", []string{edit("n", `"test": false`), "POST V1/n:acknowledge"}},
			{"n:4 n:3", []string{edit("n", `"state": "CANCELED"`)}},
			{"n:4", []string{edit("n", `"state": "PENDING"`), edit("n", `"state": "ACTIVE"`)}},
			{"n:20", []string{edit("n", `"state": "PENDING"`), edit("n", `"state": "PENDING_PURCHASE_CANCELED"`)}},
			{"n:4 n:12 n:13 voided:N", []string{edit("n", `"order_id": "N"`), advance("4d")}},
			{"n:4 13", []string{edit("n", `"replaces": "t"`)}},
			{"2 2 2", []string{advance("72d")}},
			{"n:4 2 n:2 n:2 2 n:2", []string{edit("n", `"acknowledged": true, "period": "15d"`), advance("46d")}},
			{"9 9", []string{deferOneDay("t"), edit("t", `"expiry_time": "2027-02-01"`)}},
			{"3 13", []string{cancel("developer"), cancel("developer"), advance("400d")}},
			{"3 7 2", []string{cancel("user"), edit("t", `"state": "ACTIVE"`), advance("12d")}},
			{"3 13", []string{edit("t", `"state": "EXPIRED"`)}},
			{"18 2 2 3 13", []string{edit("t", `"installments": 2`), cancel("user"), advance("400d")}},
			{"6 5 3 13", []string{failing, advance("400d")}},
			{"6 5 3 13", []string{switched(`"silent_grace": true`), failing, advance("400d")}},
			{"5 3 13", []string{edit("t", `"grace_period": "0s"`), failing, advance("400d")}},
			{"6 3 13", []string{edit("t", `"hold_period": "0s"`), failing, advance("400d")}},
			{"6 2", []string{failing, advance("12d"), fixed}},
			{"6 5 1", []string{failing, advance("30d"), fixed}},
			{"6 5 1", []string{edit("t", `"state": "IN_GRACE_PERIOD"`), edit("t", `"state": "ON_HOLD"`), edit("t", `"state": "ACTIVE"`)}},
			{"11 10 1", []string{edit("t", `"pause_for": "7d"`), advance("20d")}},
			{"2 2 2 2 2 2 3 13", []string{edit("t", `"test": true`), advance("400d")}},
			{"13", []string{edit("t", `"prepaid": true`), advance("400d")}},
			{"12 13 voided:GPA.1", []string{revoke("t", full)}},
			{"voided:GPA.1 12 13", []string{switched(`"voided_notification_first": true`), revoke("t", full)}},
			{"2 12 13 voided:GPA.1..0", []string{advance("12d"), "POST ORDERS/GPA.1..0:refund?revoke=true"}},
			{"12 13 voided:GPA.1", []string{edit("t", `"state": "EXPIRED", "refund": "FULL"`)}},
			{"17", []string{edit("t", `"add_ons": ["extra"]`), revokeItem("t", "extra")}},
			{"12", []string{switched(`"item_refund_sends_revoked": true`), edit("t", `"add_ons": ["extra"]`), revokeItem("t", "extra")}},
			{"12 13 voided:GPA.1", []string{chargeback}},
			{"6 3 7 5", []string{failing, advance("12d"), cancel("user"), restored, advance("7d")}},
			{"6 3 7 2", []string{failing, advance("12d"), cancel("user"), restored, fixed}},
			{"6 3 7 2", []string{failing, advance("12d"), cancel("user"), fixed, restored}},
			{"6", []string{failing, advance("12d"), edit("t", `"grace_period": "14d"`), advance("12d")}},
			{"6 5", []string{failing, advance("15d"), edit("t", `"grace_period": "3d"`)}},
			{"n:20", []string{edit("n", `"replaces": "t", "state": "PENDING"`), edit("n", `"state": "PENDING_PURCHASE_CANCELED"`)}},
			{"n:4 13", []string{edit("n", `"replaces": "t", "state": "PENDING"`), edit("n", `"state": "ACTIVE"`)}},
			{"3", []string{edit("t", `"state": "SUBSCRIPTION_STATE_CANCELED"`)}},
			{"voided:GPA.1", []string{editOrder(`"token": "t", "voided_reason": "FRAUD"`)}},
			{"2", []string{`POST /emulator/world {"now": "2027-01-02"}`}},
			{"13 3", []string{switched(`"reorder_notifications": true`), cancel("user"), advance("12d")}},
			{"test", []string{cancel("user"), "DELETE /emulator/notifications", `POST /emulator/notifications {"package_name": "app"}`}},
		} {
			script.Run("PUT /emulator/world " + quietWorld)
			script.Run(test.calls...)
			if got := log(); got.String() != test.want || got.Waiting != 0 {
				t.Errorf("%q:\n got %s, of which %d wait\nwant %s", test.calls, got, got.Waiting, test.want)
			}
		}
	})
}

func TestARefusedScenarioSendsNothing(t *testing.T) {
	withReceiver(t, http.StatusOK, func(script emulatortest.Script, log func() notificationLog) {
		script.Check([]string{`POST /emulator/world {"purchases": [{"token": "t", "state": "CANCELED"}, {"token": "n"}]}`}, 400, "needs")
		if got := log().String(); got != "" {
			t.Errorf("got %s", got)
		}
	})
}

func TestWhatANotificationSays(t *testing.T) {
	withReceiver(t, http.StatusOK, func(script emulatortest.Script, _ func() notificationLog) {
		const list = "GET /emulator/notifications"
		script.Check([]string{advance("12d"), list}, 200, `{"version":"1.0","packageName":"app","eventTimeMillis":"1798761600000",`+
			`"subscriptionNotification":{"version":"1.0","notificationType":2,"purchaseToken":"t","subscriptionId":"p"}}`)
		script.Check([]string{edit("t", `"add_ons": ["extra"]`), advance("12d"), list}, 200, `"purchaseToken":"t"}`)
		script.Check([]string{advance("300d"), list}, 200, `"purchaseToken":"t"}`)
		script.Check([]string{"POST ORDERS/GPA.1:refund?revoke=true", list}, 200,
			`"voidedPurchaseNotification":{"purchaseToken":"t","orderId":"GPA.1","productType":1,"refundType":1}`)
	})
}

func TestAReceiverThatIsDownCostsBoundedMemory(t *testing.T) {
	withReceiver(t, http.StatusServiceUnavailable, func(script emulatortest.Script, log func() notificationLog) {
		script.Run(edit("t", `"period": "1m"`), advance("1011d"), "GET V2/t")
		got := log()
		if got.Waiting != 100_000 || got.Dropped != 1000*24*60+1-100_000 || !strings.Contains(got.Notifications[0].LastError, "503") {
			t.Errorf("%d wait, %d were dropped, and the error is %q", got.Waiting, got.Dropped, got.Notifications[0].LastError)
		}
	})
}

func TestTheRunningClockNotifiesWithNoCallToPromptIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pushed := make(chan struct{}, 10)
		network, stop := emulatortest.Network(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { pushed <- struct{}{} }))
		defer stop()
		google := emulator.New()
		emulatortest.NewScript(t, google, quietWorld).Run(edit("t", `"period": "5m", "expiry_time": "now+5m"`))
		if err := google.Notify(t.Context(), emulator.Receiver{URL: "http://" + emulatortest.Host, Transport: network}); err != nil {
			t.Fatal(err)
		}
		time.Sleep(11 * time.Minute)
		if len(pushed) != 2 {
			t.Errorf("got %d pushes, want 2 renewals", len(pushed))
		}
	})
}
