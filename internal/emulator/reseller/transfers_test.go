package reseller_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const (
	foreignCustomer = `{"now": "2026-12-21T00:00:00Z",
		"customers": [{"id": "C1", "domain": "a.example", "foreign": true, "transfer_token": "AB12"}],
		"subscriptions": [{"customer": "C1", "id": "s", "sku_id": 1010020028, "plan": "ANNUAL_MONTHLY_PAY",
			"seats": 8, "licensed_seats": 5, "commitment_end_time": "2027-03-01"}]}`
	listOffers = "GET LIST?customerId=C1&customerAuthToken=AB12"
	addOns     = `POST /emulator/world {"subscriptions": [{"customer": "C1", "id": "v", "sku_id": "Google-Vault"}, ` +
		`{"customer": "C1", "id": "x", "sku_id": "x"}]}`
)

func transfer(sku, plan string, seats int, fields ...string) string {
	return "POST HELD?customerAuthToken=AB12 " + orderOf(sku, plan, seats, fields...)
}

func TestTransfersOfOneSubscription(t *testing.T) {
	move, insert := transfer(standard, monthly, 5), "POST CUSTOMERS?customerAuthToken=AB12 "+customerBody("a.example")
	legacy, required := holds(standard, monthly, `"transfer_sku_id": "`+plus+`"`), switched(`"transfer_customer_insert": "required"`)
	const empty, minimal, toGoogle = `{"kind":"reseller#subscriptions"}`, `"customerType":"domain"}`,
		"DELETE HELD/s?deletionType=transfer_to_direct"
	checkRules(t, foreignCustomer, []rule{
		{calls(listOffers), 200, `"transferInfo":{"minimumTransferableSeats":5,"transferabilityExpirationTime":"1799020800000"}`},
		{
			calls(switched(`"transfer_seats_as_string": true`), listOffers), 200,
			`"status":"ACTIVE","transferInfo":{"minimumTransferableSeats":"5",`,
		},
		{calls(listOffers + "3"), 403, "forbidden"},
		{calls(advance("15d"), listOffers), 403, "forbidden"},
		{calls(advance("15d"), move), 403, "forbidden"},
		{calls(advance("15d"), insert), 403, "forbidden"},
		{calls(customerHas(`"transfer_token_expiry": "now+30d"`), advance("15d"), listOffers), 200, standard},
		{calls("GET LIST?customerId=a.example&customerAuthToken=AB12"), 400, "unique ID"},
		{calls(legacy, listOffers), 200, `"currentLegacySkuId":"` + standard},
		{calls(legacy, move), 400, "no transferable"},
		{calls(legacy, transfer(plus, monthly, 5)), 200, "Business Plus"},

		{calls(move, "GET LIST"), 200, `"numberOfSeats":5`},
		{calls(move, world), 200, `"terms_started":1`},
		{calls(switched(`"transfer_keeps_term": true`), move, world), 200, `"commitment_end_time":"2027-03-01`},
		{calls(move, move), 403, "forbidden"},
		{calls(move, listOffers), 403, "forbidden"},
		{calls(switched(`"used_token_lists_nothing": true`), move, listOffers), 200, empty},
		{calls(holds(standard, monthly, `"minimum_transfer_seats": 20`), transfer(standard, monthly, 19)), 400, "at least 20"},
		{calls(transfer(standard, flexible, 5)), 400, "Plan is either"},
		{calls(transfer(standard, monthly, 5, `"dealCode": "D"`)), 400, "dealCode"},
		{calls(strings.Replace(move, "?", "?action=buy&", 1)), 400, "no action"},
		{calls(strings.Replace(move, `"numberOfSeats"`, `"licensedNumberOfSeats": 5, "numberOfSeats"`, 1)), 400, "alone"},
		{calls(addOns, move), 400, "one batch"},
		{calls(holds(standard, monthly, `"suspension_reasons": ["RESELLER_INITIATED"]`), move), 400, "suspended for this reason"},
		{calls(holds(standard, monthly, `"suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]`), move), 200, "PENDING_TOS_ACCEPTANCE"},

		{calls(insert, "GET CUSTOMERS/C1"), 200, "it@mail.example"},
		{calls(insert, "GET LIST?customerId=C1"), 200, empty},
		{calls(insert, "GET HELD/s"), 404, "notFound"},
		{calls(insert, insert), 409, "duplicate"},
		{calls(required, move), 403, "forbidden"},
		{calls(required, insert, listOffers, move), 200, standard},
		{calls(required, switched(`"foreign_until_transfer": true`), insert, "GET CUSTOMERS/C1"), 200, minimal},
		{calls(required, switched(`"foreign_until_transfer": true`), insert, move), 200, standard},
		{calls(switched(`"transfer_customer_insert": "refused"`), insert), 409, "duplicate"},

		{calls(customerHas(`"foreign": false`), toGoogle, "GET CUSTOMERS/C1"), 200, minimal},
		{calls(customerHas(`"foreign": false, "no_administrator": true`), toGoogle), 412, "conditionNotMet"},
	})
}

func post(t *testing.T, google http.Handler, contentType, body string) *httptest.ResponseRecorder {
	t.Helper()
	request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/batch", strings.NewReader(body))
	request.Header.Set("Authorization", "Bearer any")
	request.Header.Set("Content-Type", contentType)
	recorder := httptest.NewRecorder()
	google.ServeHTTP(recorder, request)
	return recorder
}

// sendBatch returns the status and the Content-ID of each part, or the status of a batch that failed whole.
func sendBatch(t *testing.T, google http.Handler, parts ...string) string {
	t.Helper()
	var body strings.Builder
	for i, call := range parts {
		words := append(strings.SplitN(call, " ", 3), "")
		fmt.Fprintf(&body,
			"--b\r\nContent-Type: application/http\r\nContent-ID: <%d>\r\n\r\n%s %s\r\nContent-Type: application/json\r\n\r\n%s\r\n",
			i, words[0], strings.NewReplacer(shorthand...).Replace(words[1]), words[2])
	}
	answer := post(t, google, "multipart/mixed; boundary=b", body.String()+"--b--\r\n")
	if answer.Code != http.StatusOK {
		return fmt.Sprint("whole ", answer.Code)
	}
	_, parameters, _ := mime.ParseMediaType(answer.Header().Get("Content-Type"))
	var statuses []string
	for reader := multipart.NewReader(answer.Body, parameters["boundary"]); ; {
		section, err := reader.NextPart()
		if errors.Is(err, io.EOF) {
			return strings.Join(statuses, " ")
		} else if err != nil {
			t.Fatal(err)
		}
		response, err := http.ReadResponse(bufio.NewReader(section), nil)
		if err != nil {
			t.Fatal(err)
		}
		statuses = append(statuses, fmt.Sprint(response.StatusCode, section.Header.Get("Content-ID")))
		_ = response.Body.Close()
	}
}

func TestBatches(t *testing.T) {
	in := calls(transfer(standard, monthly, 8), transfer(vault, flexible, 10), transfer("x", flexible, 10))
	out := calls("DELETE HELD/s?deletionType=transfer_to_direct", "DELETE HELD/v?deletionType=transfer_to_direct",
		"DELETE HELD/x?deletionType=transfer_to_direct")
	ours := customerHas(`"foreign": false`)
	fault := func(fields string) string { return "POST /emulator/faults {" + fields + "}" }
	secondIn := fault(`"kind": "refuse", "method": "subscriptions.insert", "match": "Google-Vault"`)
	secondOut := fault(`"kind": "refuse", "method": "subscriptions.delete", "skip": 1`)
	partial := func(way string) string { return switched(`"partial_batch": "` + way + `"`) }
	for _, test := range []struct {
		name         string
		first, parts []string
		answers      string
		// held is how many the reseller has afterwards, or -1 if the customer is foreign.
		held int
		// listed has a letter for each call: c if it changed something, w for another write, r for a read.
		listed string
	}{
		{"in", nil, in, "200 200 200", 3, "cccc"},
		{"in, one left out", nil, in[:2], "400 400", -1, "www"},
		{"in, one fails", calls(secondIn), in, "200 503 200", 2, "ccwc"},
		{"in, stopped", calls(secondIn, partial("stopped")), in, "200 503 400", 1, "ccw"},
		{"in, undone", calls(secondIn, partial("undone")), in, "400 503 400", -1, "wwww"},
		{"in, undone silently", calls(secondIn, partial("undone_silently")), in, "200 503 200", -1, "wwww"},
		{"in, nothing to undo", calls(partial("undone")), in, "200 200 200", 3, "cccc"},
		{"in, refused whole", calls(fault(`"kind": "refuse", "method": "batch"`)), in, "whole 503", -1, "w"},
		{"in, reply lost", calls(fault(`"kind": "fail_after"`)), in, "whole 500", 3, "cccc"},
		{"in, read lags", calls(fault(`"kind": "lag", "method": "batch"`)), in, "200 200 200", -1, "cccc"},
		{"out", calls(ours), out, "204 204 204", -1, "cccc"},
		{"out, one left out", calls(ours), out[1:], "400 400", 3, "www"},
		{"out, one fails", calls(ours, secondOut), out, "204 503 204", 1, "ccwc"},
		{"out, undone", calls(ours, secondOut, partial("undone")), out, "400 503 400", 3, "wwww"},
		{"reads", calls(ours), calls("GET HELD/s", "GET HELD/none"), "200<response-0> 404<response-1>", 3, "rrr"},
		{"nested", calls(ours), calls(out[0], "POST /batch"), "whole 400", 3, "w"},
		{"empty", calls(ours), nil, "whole 400", 3, "w"},
	} {
		t.Run(test.name, func(t *testing.T) {
			google := emulator.New()
			script := emulatortest.NewScript(t, google, foreignCustomer, shorthand...)
			script.Run(append(calls(addOns), test.first...)...)
			answers, listed := sendBatch(t, google, test.parts...), ""
			for _, call := range google.Calls() {
				listed += map[[2]bool]string{{true, true}: "c", {true, false}: "w", {false, false}: "r"}[[2]bool{call.Write, call.Changed}]
			}
			list := script.Exchange("GET LIST?customerId=C1")
			held := strings.Count(list, `"skuId"`)
			if strings.HasPrefix(list, "403") {
				held = -1
			}
			if answers != test.answers || held != test.held || listed != test.listed {
				t.Errorf("got %q, %d held and calls %q; want %q, %d and %q", answers, held, listed, test.answers, test.held, test.listed)
			}
		})
	}
}

func TestWhatABatchLeftBehindSurvivesADumpAndCanFollow(t *testing.T) {
	first, second := emulator.New(), emulator.New()
	emulatortest.NewScript(t, first, foreignCustomer, shorthand...).Run(addOns)
	sendBatch(t, first, transfer(standard, monthly, 8), transfer(vault, flexible, 0), transfer("x", flexible, 10))
	script := emulatortest.NewScript(t, second, "{}", shorthand...)
	if err := second.LoadWorld(first.World()); err != nil {
		t.Fatal(err)
	}
	if offers := script.Exchange(listOffers); strings.Count(offers, `"skuId"`) != 1 || !strings.Contains(offers, vault) {
		t.Errorf("the token offers %s, want Vault alone", offers)
	}
	script.Run(transfer(vault, flexible, 10))
	if list := script.Exchange("GET LIST"); strings.Count(list, `"skuId"`) != 3 {
		t.Errorf("the book is %s, want all three", list)
	}
}

func TestAMalformedBatchIsRefusedWhole(t *testing.T) {
	const mixed, header = "multipart/mixed; boundary=b", "--b\r\nContent-Type: application/http\r\n\r\n"
	const get = "GET /apps/reseller/v1/subscriptions HTTP/1.1\r\n\r\n"
	for _, test := range []struct{ contentType, body, text string }{
		{"application/json", "{}", "multipart/mixed"},
		{mixed, "--b\r\n\r\n" + get + "\r\n--b--", "application/http"},
		{mixed, header + "GET\r\n--b--", "a verb and a path"},
		{mixed, header + get, "part 1"},
		{mixed, strings.Repeat(header+get+"\r\n", 1001) + "--b--", "1000 parts"},
	} {
		google := emulator.New()
		if got := post(t, google, test.contentType, test.body); got.Code != http.StatusBadRequest ||
			!strings.Contains(got.Body.String(), test.text) || len(google.Calls()) != 1 {
			t.Errorf("got %d %s after %d calls, want 400 with %q", got.Code, got.Body, len(google.Calls()), test.text)
		}
	}
}

func TestTransfersWithoutAToken(t *testing.T) {
	const list = "GET LIST?customerId=C1"
	authorized, move := customerHas(`"transfer_authorized": true`), "POST HELD "+orderOf(standard, monthly, 5)
	listedOnly, refused := switched(`"transfer_without_token": "listed_only"`), switched(`"transfer_without_token": "refused"`)
	checkRules(t, foreignCustomer, []rule{
		{calls(list), 403, "forbidden"},
		{calls(move), 403, "forbidden"},
		{calls(authorized, list), 200, "transferInfo"},
		{calls(authorized, move, world), 200, `"terms_started":1`},
		{calls(authorized, "POST HELD?action=buy "+orderOf(standard, monthly, 5)), 403, "forbidden"},
		{calls(authorized, listedOnly, list), 200, "transferInfo"},
		{calls(authorized, listedOnly, move), 403, "forbidden"},
		{calls(authorized, refused, list), 403, "forbidden"},
	})
}
