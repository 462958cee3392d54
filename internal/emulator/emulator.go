// Package emulator plays Google's side of the Play subscription and Workspace
// Reseller APIs. It imports nothing from the provider, so that it cannot share
// the provider's mistakes.
package emulator

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

const maxRequestBytes = 1 << 20

// Emulator is an http.Handler for both APIs, the token endpoints and the control API.
type Emulator struct {
	control http.Handler

	mu     sync.Mutex
	state  state
	calls  []*Call
	grants map[string]grant
	// recent holds, for each quota bucket, when the last minute's requests came.
	recent map[bucket][]time.Time
	// stalePurchases and staleAccounts are what lagging reads still see.
	stalePurchases map[string]*stale[Purchase]
	staleAccounts  map[string]*stale[account]
}

// New returns an emulator with nothing in it.
func New() *Emulator {
	e := &Emulator{
		state: newState(), grants: map[string]grant{}, recent: map[bucket][]time.Time{},
		stalePurchases: map[string]*stale[Purchase]{}, staleAccounts: map[string]*stale[account]{},
	}
	e.control = e.controlAPI()
	return e
}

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

// Calls returns the calls received, oldest first.
func (e *Emulator) Calls() []Call {
	e.mu.Lock()
	defer e.mu.Unlock()
	calls := make([]Call, len(e.calls))
	for i, call := range e.calls {
		calls[i] = *call
	}
	return calls
}

// ClearCalls empties the list of calls, and the quota that they used.
func (e *Emulator) ClearCalls() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.calls = nil
	clear(e.recent)
}

// request is a call on its way through a handler.
type request struct {
	*http.Request
	route *route
	body  []byte
	call  *Call
	fault Fault
	now   time.Time
}

func (e *Emulator) ServeHTTP(w http.ResponseWriter, incoming *http.Request) {
	if strings.HasPrefix(incoming.URL.Path, controlPrefix) {
		e.control.ServeHTTP(w, incoming)
		return
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, incoming.Body, maxRequestBytes))
	if err != nil {
		refuse(http.StatusBadRequest, "badRequest", "The request body is too large or was cut short.").send(w)
		return
	}
	r := e.receive(incoming, body)
	if r.fault.Kind == Late {
		<-incoming.Context().Done()
		time.Sleep(time.Duration(r.fault.Delay))
	}
	answer, latency := e.perform(r)
	time.Sleep(latency)
	w.Header().Set("Date", r.now.UTC().Format(http.TimeFormat))
	r.fault.deliver(w, r, answer)
}

func (e *Emulator) receive(incoming *http.Request, body []byte) *request {
	route := findRoute(incoming)
	call := &Call{
		Method: route.name, Verb: incoming.Method, URL: incoming.URL.RequestURI(),
		BillingProject: incoming.Header.Get("X-Goog-User-Project"), UserAgent: incoming.UserAgent(),
	}
	if route.bucket != unmetered {
		call.Body, call.Write = strings.TrimSpace(string(body)), incoming.Method != http.MethodGet
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	fault := e.state.takeFault(call)
	call.Fault = fault.Kind
	e.calls = append(e.calls, call)
	return &request{Request: incoming, route: route, body: body, call: call, fault: fault}
}

func (e *Emulator) perform(r *request) (reply, time.Duration) {
	e.mu.Lock()
	defer e.mu.Unlock()
	r.now = e.state.now()
	answer, intercepted := r.fault.intercept(r, e.state.switches)
	if !intercepted {
		answer = e.admit(r)
	}
	r.call.Status = answer.status
	switches := e.state.switches
	return answer, time.Duration(switches.Latency) + time.Duration(answer.rows)*time.Duration(switches.LatencyPerRow)
}

func (e *Emulator) admit(r *request) reply {
	if r.route.bucket == unmetered {
		return r.route.handle(e, r)
	}
	if refusal, refused := e.authorize(r); refused {
		return refusal
	}
	// Quota runs on real time: moving the clock is about subscriptions.
	now, limit := time.Now(), playRequestsPerMinute
	if r.route.bucket == resellerCalls {
		limit = e.state.switches.ResellerRequestsPerMinute
	}
	if limit > 0 {
		recent := e.recent[r.route.bucket]
		expired, _ := slices.BinarySearchFunc(recent, now.Add(-time.Minute), time.Time.Compare)
		if recent = recent[expired:]; len(recent) >= limit {
			return overQuota(r.route.bucket, e.state.switches)
		}
		e.recent[r.route.bucket] = append(recent, now)
	}
	return r.route.handle(e, r)
}
