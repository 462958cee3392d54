// Package api is what the emulated APIs share: routes, requests, replies, times
// and decoding.
package api

import (
	"net/http"
	"time"
)

// Service is one of Google's APIs, as the server sees it.
type Service interface {
	Routes() []Route
	// Access says who may call it.
	Access() Access
	// Quotas returns the limits that a request counts against.
	Quotas(*Request) []Quota
	// OverQuota answers a request that is past one of them.
	OverQuota(*Request) Reply
	// Refusal gives an injected refusal the shape of this service's errors.
	// An argument is zero if the fault does not set it.
	Refusal(r *Request, status int, reason, message string) Reply
}

// Access is what a service asks of a bearer token. It is zero for the token
// endpoints, which check their own callers.
type Access struct {
	// Scope allows every call, and ReadScope those that change nothing. Both
	// are given without https://www.googleapis.com/auth/.
	Scope, ReadScope string
	// NeedsUser refuses a service account that does not act as a user.
	NeedsUser bool
}

// Quota limits the requests of a bucket within a window of real time. A limit
// of 0 is none.
type Quota struct {
	Bucket string
	Limit  int
	Window time.Duration
}

// Request is a call on its way through a handler.
type Request struct {
	*http.Request
	Route   Route
	Payload []byte
	// Call is its entry in the list of calls.
	Call *Call
	Now  time.Time

	// RefuseRepeats is the emulator setting of that name.
	RefuseRepeats bool
	// Lag is how many reads will not see what this request writes.
	Lag int
	// Shift is how many rows late a fault starts this page of a list.
	Shift int

	// Serve runs one part of a batch as a call of its own: it is listed, authorized
	// with the batch's token unless it has one, counted and open to faults. A
	// fault that spoils the connection hits the whole batch.
	Serve func(part *http.Request) Reply
}

// FaultKind is a way for a call to go wrong.
type FaultKind string

// Call is one request that reached Google's side.
type Call struct {
	// Method is Google's name for it, such as subscriptions.suspend.
	Method string `json:"method"`
	Verb   string `json:"verb"`
	URL    string `json:"url"`
	// Body is left out for the token endpoints, where it is a credential.
	Body string `json:"body,omitempty"`
	// Status is what Google's side answered, before any fault in delivery.
	Status int `json:"status"`
	// Write is true for a call that asks for a change, and Changed if it made one.
	Write   bool      `json:"write"`
	Changed bool      `json:"changed"`
	Fault   FaultKind `json:"fault,omitempty"`

	// Caller and Scope are known only for tokens that the emulator issued.
	Caller         string `json:"caller,omitempty"`
	Scope          string `json:"scope,omitempty"`
	BillingProject string `json:"billing_project,omitempty"`
	UserAgent      string `json:"user_agent,omitempty"`
}
