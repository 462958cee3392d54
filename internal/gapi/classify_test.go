package gapi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"
)

// answering returns a client whose every request gets this reply.
func answering(status int, contentType, body string, diagnoses ...Diagnosis) *Client {
	network := roundTripFunc(func(*http.Request) (*http.Response, error) {
		return &http.Response{
			StatusCode: status,
			Header:     http.Header{"Content-Type": {contentType}},
			Body:       io.NopCloser(strings.NewReader(body)),
		}, nil
	})
	return NewClient(
		Config{Credentials: Credentials{AccessToken: "the-access-token"}, RequestTimeout: time.Minute, Network: network},
		API{Diagnoses: diagnoses},
	)
}

func get(client *Client, address string) func(context.Context) error {
	return func(ctx context.Context) error {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
		if err != nil {
			return err
		}
		response, err := client.HTTP().Do(request)
		if err != nil {
			return err
		}
		return response.Body.Close()
	}
}

func envelope(reason, message string) string {
	return fmt.Sprintf(`{"error": {"message": %q, "errors": [{"reason": %q}]}}`, message, reason)
}

func TestOnlyAnEnvelopeOrABare410IsGooglesWord(t *testing.T) {
	for _, test := range []struct {
		status     int
		body       string
		wantClass  Class
		wantStatus int
	}{
		{410, "", Refused, 410},
		{410, "\r\n", Refused, 410},
		{410, "<html>Gone</html>", Uncertain, 0},
		{410, "Gone", Uncertain, 0},
		{404, "", Uncertain, 0},
	} {
		client := answering(test.status, "text/html", test.body)
		_, err := client.Write(t.Context(), Call{Send: get(client, "http://127.0.0.1/")})
		if failure := AsError(err); failure.Class != test.wantClass || failure.Status != test.wantStatus || failure.Reasons != nil {
			t.Errorf("%d %q gave %#v", test.status, test.body, failure)
		}
	}
}

func TestATransferTokenReachesNoErrorOrLog(t *testing.T) {
	for _, token := range []string{"Z", "Zq7", "Z+q/7", "Zq7Zq7Zq7", "Zq7Zq7Zq7Zq7Zq7Zq7Zq7"} {
		address := "http://127.0.0.1/list?customerAuthToken=" + url.QueryEscape(token) + "&alt=json"
		echo := strings.Join(
			[]string{address, url.QueryEscape(address), token, token, "bad_" + token, "%22" + token, strings.ToLower(token)},
			" ",
		)
		broken := answering(0, "", "")
		broken.tokens.network.next = roundTripFunc(func(*http.Request) (*http.Response, error) { return nil, errors.New(echo) })
		for _, client := range []*Client{answering(403, "", envelope("forbidden", echo)), answering(502, echo, echo), broken} {
			var logged string
			client.tokens.network.config.Log = func(_ context.Context, event Event) { logged += event.Method + event.Path }
			for _, call := range []Call{
				{Send: get(client, address), Secret: token},
				{Send: get(client, address)},
				{Send: get(client, "http://127.0.0.1/batch"), Secret: token, Batch: true},
				{Send: get(client, "http://127.0.0.1:port/?customerAuthToken="+url.QueryEscape(token))},
			} {
				_, err := client.Write(t.Context(), call)
				if shown := err.Error() + logged; strings.ContainsAny(shown, "Zz") || !strings.Contains(shown, redacted) {
					t.Errorf("%q: %s", token, shown)
				}
			}
		}
	}
}

func TestABatchMustBeWholeMultipart(t *testing.T) {
	const mixed, whole = "multipart/mixed; boundary=b", "--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 200 OK\r\n\r\n{}\r\n--b--\r\n"
	check := func(contentType, body string, batch, want bool) {
		t.Helper()
		client := answering(200, contentType, body)
		_, err := client.Write(t.Context(), Call{Send: get(client, "http://127.0.0.1/batch"), Batch: batch})
		if want != (err == nil) || !want && ClassOf(err) != Uncertain {
			t.Errorf("%s %q, batch %t: %v", contentType, body, batch, err)
		}
	}
	check(mixed, whole, true, true)
	check(mixed, whole, false, false)
	check("multipart/mixed", whole, true, false)
	check("text/html", whole, true, false)
	check("application/json", "{}", true, false)
	for length := range len(whole) - len("\r\n") {
		check(mixed, whole[:length], true, false)
	}
}

func TestAPartIsJudgedLikeAReply(t *testing.T) {
	client := answering(
		200,
		"multipart/mixed; boundary=b",
		"--b\r\n\r\n\r\n--b--\r\n",
		Diagnosis{Reasons: []string{"forbidden"}, Class: Fatal, Cause: "no access"},
	)
	reply, err := client.Write(t.Context(), Call{Send: get(client, "http://127.0.0.1/batch"), Batch: true, Secret: "Zq7"})
	if err != nil {
		t.Fatal(err)
	}
	if failure := client.ClassifyPart(reply, Part{Status: 200, Body: []byte("{}")}); failure != nil {
		t.Errorf("a success gave %v", failure)
	}
	refused := client.ClassifyPart(reply, Part{Index: 1, Status: 403, Body: []byte(envelope("forbidden", "Zq7 with the-access-token"))})
	want := "no access: GET 127.0.0.1/batch, part 2: HTTP 403, forbidden: [redacted] with [redacted]"
	if refused.Error() != want || refused.Status != 403 {
		t.Errorf("got %q, want %q", refused, want)
	}
	for status, want := range map[int]Class{200: Uncertain, 429: Busy, 503: Uncertain} {
		if failure := client.ClassifyPart(reply, Part{Status: status, Body: []byte("<html>")}); failure.Class != want {
			t.Errorf("%d gave %#v", status, failure)
		}
	}
}
