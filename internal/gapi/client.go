// Package gapi is what both Google APIs share: credentials, throttling,
// retries, error classes and redaction.
package gapi

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"google.golang.org/api/option"
)

// Config says how to reach Google. It is the same for both APIs.
type Config struct {
	Credentials    Credentials
	BillingProject string
	// EmulatorHost, if set, receives everything that is addressed to Google.
	EmulatorHost   string
	UserAgent      string
	ReadOnly       bool
	RequestTimeout time.Duration
	RetryTimeout   time.Duration
	// Log, if set, is told of every request.
	Log func(context.Context, Event)
	// Network replaces the real network, for tests on a fake clock.
	Network http.RoundTripper
}

// Event describes one request. It holds no secret.
type Event struct {
	Method, Path string
	// Status is 0 if no reply arrived.
	Status  int
	Elapsed time.Duration
	Attempt int
}

// API describes one of Google's APIs.
type API struct {
	Root  string
	Scope string
	// Delegated is true if calls act as the impersonated user.
	Delegated bool
	// Diagnoses explain the API's own errors. The first match wins.
	Diagnoses []Diagnosis
}

// Client sends requests to one API.
type Client struct {
	config Config
	api    API
	tokens *tokenCache
	http   *http.Client
}

// NewClient does no I/O: the first request fetches the first token.
func NewClient(config Config, api API) *Client {
	network := newNetwork(config)
	tokens := newTokenCache(config, api, network)
	return &Client{config: config, api: api, tokens: tokens, http: withoutRedirects(&apiTransport{config, tokens, network})}
}

// HTTP is for requests that no generated client covers. They must be sent from
// a Call.
func (c *Client) HTTP() *http.Client { return c.http }

// Root is the URL that request paths follow. It ends in a slash.
func (c *Client) Root() string { return c.api.Root }

// ServiceOptions puts one of Google's generated clients on top of this one.
func (c *Client) ServiceOptions() []option.ClientOption {
	return []option.ClientOption{
		option.WithHTTPClient(c.http),
		option.WithEndpoint(c.api.Root),
		// The generated clients' own debug log prints whole URLs, tokens included.
		option.WithLogger(slog.New(slog.DiscardHandler)),
	}
}

// Call is one request.
type Call struct {
	// Send makes the request with the given context. If it fails after a 2xx
	// reply, the reply counts as garbled.
	Send func(context.Context) error
	// Secret is kept out of errors and logs.
	Secret string
	// Batch is true if the reply must be multipart/mixed instead of JSON. Its
	// parts are judged one by one, with Client.ClassifyPart.
	Batch bool
	// Quota, if set, is waited for before each try.
	Quota *Quota
}

// Reply is a successful answer.
type Reply struct {
	Body []byte
	// Time is Google's clock, which is the one that ends terms and purchases.
	Time time.Time
	// Header has a batch's boundary, in Content-Type.
	Header http.Header

	record *exchange
}

// Read makes a call that changes nothing, and repeats it while waiting may help.
func (c *Client) Read(ctx context.Context, call Call) (Reply, error) {
	ctx, retryBudget := WithRetryBudget(ctx, c.config.RetryTimeout)
	for attempt := 1; ; attempt++ {
		reply, err := c.send(WithAttempt(ctx, attempt), call)
		if class := ClassOf(err); err == nil || class == Fatal || class == Refused {
			return reply, err
		}
		if gaveUp := retryBudget.Wait(ctx, err, attempt); gaveUp != nil {
			return Reply{}, gaveUp
		}
	}
}

// Write makes a call exactly once. Whether to repeat it is decided after
// reading again, never here.
func (c *Client) Write(ctx context.Context, call Call) (Reply, error) {
	return c.send(ctx, call)
}

func (c *Client) send(ctx context.Context, call Call) (Reply, error) {
	record := &exchange{secrets: secrets{call.Secret}}
	// A call that was interrupted before it began is known not to have been sent.
	err := ctx.Err()
	if err == nil && call.Quota != nil {
		err = call.Quota.Wait(ctx)
	}
	if err == nil {
		err = call.Send(context.WithValue(ctx, exchangeKey{}, record))
	}
	var failure Error
	switch {
	case err == nil && (call.Batch && record.holdsBatch() || !call.Batch && record.succeeded()):
		return Reply{Body: record.body, Time: record.serverTime(), Header: record.header, record: record}, nil
	case ctx.Err() != nil:
		failure = *Interrupted()
		if record.method != "" {
			failure.Class = Uncertain // The request had left.
		}
	default:
		failure = *c.classify(record, err)
	}
	failure.NotSent = record.method == "" || record.status == 0 && failure.Class != Uncertain
	return Reply{}, &failure
}
