package pubsub

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"net/url"
	"slices"
	"strings"
	"syscall"
	"time"
)

const (
	// DefaultEmail is the service account that pushes come from, unless another is given.
	DefaultEmail = "push@emulator.iam.gserviceaccount.com"

	subscriptionName = "projects/emulator/subscriptions/play"
	answerWithin     = 10 * time.Second
	// Pub/Sub waits up to a minute, which is long for a test.
	firstRetry, slowestRetry = 100 * time.Millisecond, 5 * time.Second
	maxAnswerBytes           = 1 << 16
)

var (
	acknowledging = []int{http.StatusOK, http.StatusCreated, http.StatusAccepted, http.StatusNoContent}
	errProcessing = errors.New("the receiver answered 102")
)

// Receiver is where messages go.
type Receiver struct {
	// URL must be on loopback, unless AllowRemote is set.
	URL         string
	AllowRemote bool
	// Audience is the token's aud, and URL by default.
	Audience string
	// Email is the token's email, and DefaultEmail by default.
	Email string
	// Transport stands in for the network in tests.
	Transport http.RoundTripper
}

// Check refuses a URL that cannot or may not be pushed to.
func (r Receiver) Check() error {
	parsed, err := url.Parse(r.URL)
	switch {
	case err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "":
		return fmt.Errorf("%q is not a URL such as http://127.0.0.1:8080/play", r.URL)
	case !r.AllowRemote && !IsLoopback(parsed.Hostname()):
		return fmt.Errorf("%q is not on loopback; give a URL such as http://127.0.0.1:8080/play, or add -allow-remote", r.URL)
	}
	return nil
}

// IsLoopback reports whether a host name or address is this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// checkResolved sees the address that a name has led to, before it is dialed.
func (r Receiver) checkResolved(_, address string, _ syscall.RawConn) error {
	host, _, _ := net.SplitHostPort(address) // The dialer made it.
	if !r.AllowRemote && !IsLoopback(host) {
		return fmt.Errorf("%s is not on loopback", host)
	}
	return nil
}

// client uses no proxy and follows no redirect, so a push goes only to the receiver.
func (r Receiver) client() *http.Client {
	dialer := net.Dialer{Control: r.checkResolved}
	client := &http.Client{
		Transport: r.Transport, Timeout: answerWithin,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	if r.Transport == nil {
		client.Transport = &http.Transport{DialContext: dialer.DialContext}
	}
	return client
}

// Deliver pushes messages one at a time, until the context ends. One that is
// refused comes again before any other.
func (s *Service) Deliver(ctx context.Context, receiver Receiver) {
	client, delay := receiver.client(), firstRetry
	defer client.CloseIdleConnections()
	bearer := identity{signer: s.signer, audience: cmp.Or(receiver.Audience, receiver.URL), email: cmp.Or(receiver.Email, DefaultEmail)}
	for message := s.next(ctx); message != nil; message = s.next(ctx) {
		token, err := bearer.token()
		if err == nil {
			err = push(ctx, client, receiver.URL, token, s.snapshot(message))
		}
		s.recordAttempt(message, err)
		if err == nil {
			delay = firstRetry
			continue
		}
		pause(ctx, nil, time.After(delay))
		delay = min(2*delay, slowestRetry)
	}
}

// envelope has two fields under two names each, as Pub/Sub's does.
type envelope struct {
	Message struct {
		Data             []byte    `json:"data"`
		ID               string    `json:"messageId"`
		SnakeID          string    `json:"message_id"`
		PublishTime      time.Time `json:"publishTime"`
		SnakePublishTime time.Time `json:"publish_time"`
	} `json:"message"`
	Subscription string `json:"subscription"`
}

func push(ctx context.Context, client *http.Client, address, token string, message Message) error {
	sent := envelope{Subscription: subscriptionName}
	sent.Message.Data, sent.Message.ID, sent.Message.SnakeID = message.Data, message.ID, message.ID
	sent.Message.PublishTime, sent.Message.SnakePublishTime = message.PublishTime, message.PublishTime
	body, err := json.Marshal(sent)
	if err != nil {
		return err
	}
	// 102 acknowledges too, and net/http shows it only to a trace.
	ctx, processing := context.WithCancelCause(ctx)
	defer processing(nil)
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{Got1xxResponse: func(status int, _ textproto.MIMEHeader) error {
		if status == http.StatusProcessing {
			processing(errProcessing)
		}
		return nil
	}})
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+token)
	answer, err := client.Do(request)
	var said []byte
	if err == nil {
		defer answer.Body.Close()
		said, _ = io.ReadAll(io.LimitReader(answer.Body, maxAnswerBytes)) // The status alone decides.
	}
	switch {
	case errors.Is(context.Cause(ctx), errProcessing):
		return nil
	case err != nil:
		return err
	case !slices.Contains(acknowledging, answer.StatusCode):
		return refusal(answer.Status, said)
	}
	return nil
}

// refusal quotes the start of the receiver's answer, which often says why it is stuck.
func refusal(status string, body []byte) error {
	if said := strings.Join(strings.Fields(string(body)), " "); said != "" {
		return fmt.Errorf("the receiver answered %s: %.300s", status, said)
	}
	return fmt.Errorf("the receiver answered %s", status)
}
