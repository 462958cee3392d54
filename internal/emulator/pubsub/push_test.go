package pubsub

import (
	"context"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const address = "http://" + emulatortest.Host + "/push"

// deliverTo runs a subscription on the fake clock, and returns the data of each attempt.
func deliverTo(t *testing.T, answer http.HandlerFunc, publish func(*Service)) (attempts []string) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		arrived := make(chan string, 100)
		network, stop := emulatortest.Network(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			var got envelope
			if err := json.NewDecoder(r.Body).Decode(&got); err != nil {
				t.Error(err)
			}
			arrived <- string(got.Message.Data)
			answer(w, r)
		}))
		defer stop()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		s := New()
		go s.Deliver(ctx, Receiver{URL: address, Transport: network})
		publish(s)
		s.Wait(ctx)
		for len(arrived) > 0 {
			attempts = append(attempts, <-arrived)
		}
	})
	return attempts
}

func numbers(count int, switches Switches) func(*Service) {
	return func(s *Service) {
		for i := range count {
			s.Publish(json.RawMessage(strconv.Itoa(i+1)), switches)
			time.Sleep(time.Millisecond)
		}
	}
}

func TestARefusedPushComesAgainInOrder(t *testing.T) {
	const silence, hangUp = 0, 1
	answers := make(chan int, 20)
	for _, status := range []int{500, 302, 203, 200, silence, hangUp, 201, 202, 204, 102} {
		answers <- status
	}
	got := deliverTo(t, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", "/elsewhere")
		switch status := <-answers; status {
		case silence:
			<-r.Context().Done()
		case hangUp:
			panic(http.ErrAbortHandler)
		case http.StatusProcessing:
			w.WriteHeader(status)
			<-r.Context().Done()
		default:
			w.WriteHeader(status)
		}
	}, numbers(5, Switches{}))
	if want := strings.Fields("1 1 1 1 2 2 2 3 4 5"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheLogSaysWhyAReceiverRefuses(t *testing.T) {
	deliverTo(t, func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "Quota\nexceeded"+strings.Repeat(".", 1000), http.StatusInternalServerError)
	}, func(s *Service) {
		numbers(1, Switches{})(s)
		if got := s.Log().Messages[0].LastError; !strings.Contains(got, "500 Internal Server Error: Quota exceeded.") || len(got) > 400 {
			t.Errorf("got %q", got)
		}
	})
}

func TestTheSwitches(t *testing.T) {
	for want, switches := range map[string]Switches{
		"1 1 2 2 3 3": {DuplicateNotifications: true},
		"2 1 3":       {ReorderNotifications: true},
	} {
		if got := strings.Join(deliverTo(t, func(http.ResponseWriter, *http.Request) {}, numbers(3, switches)), " "); got != want {
			t.Errorf("%+v: got %s, want %s", switches, got, want)
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	s := New()
	for range maxWaiting + 5 {
		s.Publish(json.RawMessage("1"), Switches{})
	}
	if log := s.Log(); log.Waiting != maxWaiting || log.Dropped != 5 {
		t.Errorf("%d wait, and %d were dropped", log.Waiting, log.Dropped)
	}
	for range maxWaiting {
		s.recordAttempt(s.next(t.Context()), nil)
	}
	if log := s.Log(); log.Waiting != 0 || len(log.Messages) != maxListed {
		t.Errorf("%d wait, and %d are listed", log.Waiting, len(log.Messages))
	}
}

func TestOnlyLoopbackReceives(t *testing.T) {
	for address, good := range map[string]bool{
		"http://127.0.0.1:8080/a?b=c": true, "http://LOCALHOST/": true, "https://[::1]:1": true,
		"http://receiver.example/": false, "http://localhost@receiver.example/": false, "http://:8080/": false,
		"127.0.0.1:8080": false, "ftp://localhost/": false,
	} {
		if err := (Receiver{URL: address}).Check(); (err == nil) != good {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

// These checks only read text: nothing is resolved or dialed.
func TestAllowRemoteLiftsBothChecks(t *testing.T) {
	for _, allowed := range []bool{false, true} {
		receiver := Receiver{URL: "http://receiver.example/", AllowRemote: allowed}
		if err := receiver.Check(); (err == nil) != allowed {
			t.Errorf("the URL, allowed %t: got %v", allowed, err)
		}
		if err := receiver.checkResolved("tcp", "192.0.2.1:80", nil); (err == nil) != allowed {
			t.Errorf("the address, allowed %t: got %v", allowed, err)
		}
	}
	if err := (Receiver{URL: "http://:8080/", AllowRemote: true}).Check(); err == nil {
		t.Error("a URL with no host was taken")
	}
}

func TestTheCertificateVerifiesTheToken(t *testing.T) {
	s := New()
	signed, err := (&identity{signer: s.signer, audience: address, email: DefaultEmail}).token()
	if err != nil {
		t.Fatal(err)
	}
	var certificates map[string]string
	if err := json.Unmarshal(s.serveKey((*signer).certificates)(nil).Body, &certificates); err != nil {
		t.Fatal(err)
	}
	got := jwt.MapClaims{}
	if _, err := jwt.ParseWithClaims(signed, got, func(token *jwt.Token) (any, error) {
		block, _ := pem.Decode([]byte(certificates[token.Header["kid"].(string)]))
		certificate, err := x509.ParseCertificate(block.Bytes)
		if err != nil {
			return nil, err
		}
		return certificate.PublicKey, nil
	}, jwt.WithValidMethods([]string{"RS256"}), jwt.WithIssuer("https://accounts.google.com"), jwt.WithIssuedAt()); err != nil {
		t.Fatal(err)
	}
	if got["aud"] != address || got["email_verified"] != true || got["sub"] == nil || got["azp"] != got["sub"] ||
		got["exp"].(float64)-got["iat"].(float64) != 3600 {
		t.Errorf("got the claims %v", got)
	}
}
