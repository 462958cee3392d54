package play

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
)

// These tests run the client against the emulator, on a fake clock.

var subscriber = Reference{PackageName: "com.example.app", Token: "the-token"}

// connect serves one purchase with the given further fields, and the rest of a scenario.
func connect(t *testing.T, fields, rest string) (*emulator.Emulator, *Client) {
	t.Helper()
	google := emulator.New()
	scenario := `{"purchases": [{"token": "the-token", "package_name": "com.example.app", "product_id": "premium", "order_id": "GPA.1", ` +
		fields + `}], ` + rest + `}`
	if err := google.Load(strings.NewReader(scenario)); err != nil {
		t.Fatal(err)
	}
	network, stop := emulatortest.Network(google)
	t.Cleanup(stop)
	client, err := NewClient(t.Context(), gapi.Config{
		Credentials: gapi.Credentials{AccessToken: "test"}, EmulatorHost: emulatortest.Host, Network: network,
		RequestTimeout: 10 * time.Second, RetryTimeout: time.Minute,
	}, "", false)
	if err != nil {
		t.Fatal(err)
	}
	return google, client
}

func bothWays(t *testing.T, test func(t *testing.T, on bool)) {
	t.Helper()
	for _, on := range []bool{false, true} {
		t.Run(fmt.Sprint(on), func(t *testing.T) { synctest.Test(t, func(t *testing.T) { test(t, on) }) })
	}
}

func callsWith(google *emulator.Emulator, match func(emulator.Call) bool) (calls []emulator.Call) {
	for _, call := range google.Calls() {
		if match(call) {
			calls = append(calls, call)
		}
	}
	return calls
}

func overQuota(call emulator.Call) bool { return call.Status == http.StatusForbidden }

func TestV2ChangesFitEitherQuota(t *testing.T) {
	bothWays(t, func(t *testing.T, withReads bool) {
		google, client := connect(t, `"acknowledged": true`,
			fmt.Sprintf(`"switches": {"v2_changes_use_read_quota": %t, "play_requests_per_minute": 3}`, withReads))
		client.readQuota, client.changeQuota = gapi.NewQuota(3, quotaWindow), gapi.NewQuota(3, quotaWindow)
		for range 3 {
			// Fill the bucket that this Google counts the cancel in.
			if withReads {
				_, _ = client.Get(t.Context(), subscriber)
			} else {
				_ = client.cancelV1(t.Context(), subscriber, StopPayments)
			}
		}
		if err := client.cancelV2(t.Context(), subscriber, "", StopPayments); err != nil || len(callsWith(google, overQuota)) > 0 {
			t.Errorf("%v, after %+v", err, google.Calls())
		}
	})
}

func TestOnlyOneKindOf410ProvesAnEnd(t *testing.T) {
	const longAgo = `"state": "EXPIRED", "expiry_time": "now-61d"`
	for _, test := range []struct {
		fields, switches string
		invalid          bool
	}{
		{longAgo, "", false},
		{longAgo, `"documented_reasons": true`, false},
		{longAgo, `"gone_without_body": true`, false},
		{`"account_deleted": true`, "", true},
	} {
		_, client := connect(t, test.fields, `"switches": {`+test.switches+`}`)
		if purchase, err := client.Get(t.Context(), subscriber); err != nil || purchase.State != Gone || purchase.TokenInvalid != test.invalid {
			t.Errorf("%+v: got %+v, %v", test, purchase, err)
		}
	}
}

func TestListVoided(t *testing.T) {
	bothWays(t, func(t *testing.T, otherWay bool) {
		_, client := connect(t, `"acknowledged": true, "renewals": 1`, fmt.Sprintf(`
			"switches": {"clamp_voided_times": %t, "voided_codes_as_strings": %[1]t},
			"orders": [{"order_id": "GPA.1", "voided_time": "now-20d", "voided_reason": "CHARGEBACK"},
				{"order_id": "GPA.1..0", "voided_time": "now-2d", "voided_source": "GOOGLE"}]`, otherWay))
		const first, second = "GPA.1 USER CHARGEBACK;", "GPA.1..0 GOOGLE OTHER;"
		in := func(days int) time.Time { return time.Now().AddDate(0, 0, days) }
		for _, test := range []struct {
			start, end time.Time
			want       string
		}{
			{want: first + second},
			{start: in(-10), want: second},
			{end: in(-10), want: first},
			{start: in(-30).Add(-time.Second), end: in(1), want: first + second},
			{start: in(-31), want: first + second + "cut"},
			{start: in(1)},
			{end: in(-31), want: "end_time is before Google's list begins"},
		} {
			list, err := client.ListVoided(t.Context(), VoidedQuery{subscriber.PackageName, test.start, test.end})
			var got strings.Builder
			for _, row := range list.Rows {
				fmt.Fprintf(&got, "%s %s %s;", row.OrderID, row.Source, row.Reason)
			}
			if !list.CutAt.IsZero() {
				got.WriteString("cut")
			}
			if err != nil {
				got.WriteString(gapi.AsError(err).Cause)
			}
			if got.String() != test.want {
				t.Errorf("%+v: got %q", test, &got)
			}
		}
	})
}

func TestALongListOfVoidedPurchasesKeepsItsQuota(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var orders []string
		for renewal := range 70 {
			orders = append(orders, fmt.Sprintf(`{"order_id": "GPA.1..%d", "voided_time": "now-1d"}`, renewal))
		}
		google, client := connect(t, `"acknowledged": true, "renewals": 70`,
			`"switches": {"voided_page_size": 1}, "orders": [`+strings.Join(orders, ",")+`]`)
		list, err := client.ListVoided(t.Context(), VoidedQuery{PackageName: subscriber.PackageName})
		if refused := len(callsWith(google, overQuota)); err != nil || len(list.Rows) != 70 || refused > 0 {
			t.Errorf("%d rows, %d calls refused, and the error %v", len(list.Rows), refused, err)
		}
	})
}
