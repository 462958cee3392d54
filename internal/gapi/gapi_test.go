package gapi

import (
	"context"
	"encoding/base64"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/input"
)

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(request *http.Request) (*http.Response, error) { return f(request) }

func TestReadOnlyHoldsForAnyRequest(t *testing.T) {
	network := roundTripFunc(func(request *http.Request) (*http.Response, error) {
		t.Errorf("%s reached the network", request.Method)
		return nil, errors.New("no network")
	})
	client := NewClient(
		Config{ReadOnly: true, Credentials: Credentials{AccessToken: "x"}, RequestTimeout: time.Second, Network: network},
		API{},
	)
	for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
		send := func(ctx context.Context) error {
			request, _ := http.NewRequestWithContext(ctx, method, "http://127.0.0.1/", nil)
			response, err := client.HTTP().Do(request)
			if err == nil {
				err = response.Body.Close()
			}
			return err
		}
		// Neither passing a write off as a read, nor going round Call, gets it through.
		if _, err := client.Read(t.Context(), Call{Send: send}); err == nil || !strings.Contains(err.Error(), "read-only") {
			t.Errorf("%s: got %v", method, err)
		}
		if send(t.Context()) == nil {
			t.Errorf("%s succeeded outside a Call", method)
		}
	}
}

func TestAWriteThatIsInterruptedBeforeItBeginsIsNotSent(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	_, err := NewClient(Config{}, API{}).Write(ctx, Call{Send: func(context.Context) error {
		t.Error("the write was begun")
		return nil
	}})
	if MayHaveLanded(err) {
		t.Errorf("got %v, which does not say that nothing was sent", err)
	}
}

func TestRedact(t *testing.T) {
	known := secrets{"long/secret+0123456789abcdefghij", "token", ""}
	for text, want := range map[string]string{
		"no long/secret+0123456789abcdefghij here":       "no [redacted] here",
		"long%2Fsecret%2B0123456789abcdefghij":           "[redacted]",
		"starts ret+0123456789abcdefg... and is cut":     "starts [redacted] and is cut",
		"purchaseTokenNotFound: 'token' is among tokens": "purchaseTokenNotFound: '[redacted]' is among tokens",
		`Get "https://h/tokens/other:defer": EOF`:        `Get "https://h/tokens/[redacted]:defer": EOF`,
		"ya29.a0Af-H6 and eyJhbGc.eyJpc3M.c2ln":          "[redacted] and [redacted]",
		"/list?customerAuthToken=x1&alt=json":            "/list?customerAuthToken=[redacted]&alt=json",
		"list%3FcustomerAuthToken%3Dx1 failed":           "list%3FcustomerAuthToken%3D[redacted] failed",
		`{"customerAuthToken": "x1"}`:                    `{"customerAuthToken": "[redacted]"}`,
		"linked to abc.AO-J1Oxyz_1":                      "linked to [redacted]",
		"key -----BEGIN PRIVATE KEY-----\nMIIE":          "key [redacted]",
	} {
		if got := known.redact(text); got != want {
			t.Errorf("redact(%q) = %q, want %q", text, got, want)
		}
	}
}

func FuzzLoadKey(f *testing.F) {
	const marker = "SECRETMATERIAL"
	user := `{"type": "authorized_user", "refresh_token": "` + marker + `"}`
	for _, seed := range []string{
		user, user[:50], user[5:], "\ufeff" + user, base64.StdEncoding.EncodeToString([]byte(user)), "\xff\xfe{\x00}\x00",
		`{"type": "` + marker + `"}`, `{"type": "service_account", "client_email": "a", "private_key": "` + marker + `"}`, `{"web": {}}`, marker,
		strconv.Quote(user), strconv.Quote(user)[:60], "'" + user + "'", impersonating(target, user), `{"universe_domain": "` + marker + `"}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// Left to itself, the fuzzer could name a device that never ends, or any other file.
		t.Chdir(t.TempDir())
		if _, inline := keyJSON([]byte(text)); !inline && strings.ContainsAny(text, `/\`) {
			t.Skip()
		}
		key, err := LoadKey(text)
		if err == nil && key.fields.Type == "" {
			t.Errorf("%q was accepted without a type", text)
		}
		if err != nil && strings.Contains(err.Error(), marker) && !quotablePath.MatchString(unquote(input.Trim(text))) {
			t.Errorf("the error quotes the key: %v", err)
		}
	})
}
