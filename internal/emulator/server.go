package emulator

import (
	"cmp"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const maxRequestBytes = 1 << 20

// route is a method, and the service that it belongs to.
type route struct {
	api.Route
	service api.Service
}

func routesOf(services ...api.Service) []route {
	var routes []route
	for _, service := range services {
		for _, served := range service.Routes() {
			routes = append(routes, route{served, service})
		}
	}
	return routes
}

func (e *Emulator) findRoute(r *http.Request) route {
	if i := slices.IndexFunc(e.routes, func(candidate route) bool { return candidate.Match(r) }); i >= 0 {
		return e.routes[i]
	}
	// As with a token endpoint, no token is asked for and the body is not kept.
	return route{api.Route{Name: "unknown", Handle: notServed}, &e.state.tokens}
}

func notServed(r *api.Request) api.Reply {
	return api.Refuse(http.StatusNotImplemented, "notImplemented", "The emulator does not serve "+r.Method+" at this path.")
}

// request is what a handler sees, and what only the server needs.
type request struct {
	api.Request
	service api.Service
	fault   Fault
}

var unreadableBody = api.Refuse(http.StatusBadRequest, "badRequest", "The request body is too large or was cut short.")

func (e *Emulator) ServeHTTP(w http.ResponseWriter, incoming *http.Request) {
	if strings.HasPrefix(incoming.URL.Path, controlPrefix) {
		e.control.ServeHTTP(w, incoming)
		return
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, incoming.Body, maxRequestBytes))
	if err != nil {
		unreadableBody.Send(w)
		return
	}
	var r *request
	e.locked(func() { r = e.receive(incoming, body) })
	if r.fault.Kind == Late {
		<-incoming.Context().Done()
		time.Sleep(time.Duration(r.fault.Delay))
	}
	var answer api.Reply
	var switches Switches
	e.locked(func() {
		answer, switches = e.perform(r), e.state.switches
		e.publish()
	})
	time.Sleep(time.Duration(switches.Latency) + time.Duration(answer.Rows)*time.Duration(switches.LatencyPerRow))
	w.Header().Set("Date", r.Now.Format(http.TimeFormat))
	r.fault.deliver(w, r, answer)
}

func (e *Emulator) locked(do func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	do()
}

// receive lists a call, and finds the fault that hits it.
func (e *Emulator) receive(incoming *http.Request, body []byte) *request {
	found := e.findRoute(incoming)
	call := &Call{
		Method: found.Name, Verb: incoming.Method, URL: incoming.URL.RequestURI(),
		BillingProject: incoming.Header.Get("X-Goog-User-Project"), UserAgent: incoming.UserAgent(),
	}
	forAPI := found.service.Access() != api.Access{}
	if forAPI {
		call.Body, call.Write = strings.TrimSpace(string(body)), incoming.Method != http.MethodGet
	}
	fault := e.state.takeFault(call, forAPI)
	call.Fault = fault.Kind
	e.calls = append(e.calls, call)
	return &request{api.Request{Request: incoming, Route: found.Route, Payload: body, Call: call}, found.service, fault}
}

func (e *Emulator) perform(r *request) api.Reply {
	r.Now, r.RefuseRepeats, r.Lag = e.state.now(), e.state.switches.RefuseRepeats, e.state.switches.ReadLag
	r.Serve = func(part *http.Request) api.Reply { return e.performPart(r, part) }
	if r.fault.Kind == Lag {
		r.Lag = cmp.Or(r.fault.Reads, 1)
	}
	if r.fault.Kind == Shift {
		r.Shift = cmp.Or(r.fault.Rows, 1)
	}
	answer, intercepted := r.fault.intercept(r)
	if !intercepted {
		answer = e.admit(r)
	}
	r.Call.Status = answer.Status
	return answer
}

func (e *Emulator) performPart(batch *request, part *http.Request) api.Reply {
	body, err := io.ReadAll(part.Body)
	if err != nil {
		return unreadableBody
	}
	for _, header := range []string{"Authorization", "X-Goog-User-Project", "User-Agent"} {
		part.Header.Set(header, cmp.Or(part.Header.Get(header), batch.Header.Get(header)))
	}
	r := e.receive(part, body)
	if r.fault.Kind == "" && batch.fault.Kind == Lag {
		r.fault = batch.fault
	}
	answer := e.perform(r)
	batch.Call.Changed = batch.Call.Changed || r.Call.Changed
	return r.fault.deliverPart(batch, answer)
}

func (e *Emulator) admit(r *request) api.Reply {
	if access := r.service.Access(); access != (api.Access{}) {
		if refusal, refused := e.state.tokens.Authorize(&r.Request, access); refused {
			return refusal
		}
	}
	if !e.useQuota(r.service.Quotas(&r.Request)) {
		return r.service.OverQuota(&r.Request)
	}
	return r.Route.Handle(&r.Request)
}

// useQuota counts a request against all of its quotas, or against none if one is
// used up. Quotas run on real time, because the emulator's clock is only for subscriptions.
func (e *Emulator) useQuota(quotas []api.Quota) bool {
	now := time.Now()
	quotas = slices.DeleteFunc(quotas, func(quota api.Quota) bool { return quota.Limit <= 0 })
	for _, quota := range quotas {
		recent := e.recent[quota.Bucket]
		expired, _ := slices.BinarySearchFunc(recent, now.Add(-quota.Window), time.Time.Compare)
		e.recent[quota.Bucket] = recent[expired:]
		if len(recent)-expired >= quota.Limit {
			return false
		}
	}
	for _, quota := range quotas {
		e.recent[quota.Bucket] = append(e.recent[quota.Bucket], now)
	}
	return true
}
