package emulator

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// FaultKind is a way for a call to go wrong.
type FaultKind string

// The faults.
const (
	// Refuse answers with Status and Reason, and does nothing.
	Refuse FaultKind = "refuse"
	// Quota answers as the API does when its quota is used up.
	Quota FaultKind = "quota"
	// FailAfter carries the call out, and then answers 500, or Status.
	FailAfter FaultKind = "fail_after"
	// Drop carries the call out, and then closes the connection.
	Drop FaultKind = "drop"
	// Late waits until the client has given up, and Delay more, and then carries the call out.
	Late FaultKind = "late"
	// Lag carries a write out, and hides it from the next Reads reads.
	Lag FaultKind = "lag"
	// ProxyPage answers with HTML that quotes the URL, and status 502, or Status.
	ProxyPage FaultKind = "html"
	// Truncate carries the call out, and sends half of a 200.
	Truncate FaultKind = "truncate"
	// Empty answers 200 with {}.
	Empty FaultKind = "empty"
	// Shift starts a page of the list Rows rows late, or early if Rows is negative.
	Shift FaultKind = "shift"
)

// Fault makes matching calls go wrong.
type Fault struct {
	Kind FaultKind `json:"kind"`
	// Method is a Call's Method. Empty means any call to either API.
	Method string `json:"method,omitempty"`
	// Match must occur in the call's URL or body.
	Match string `json:"match,omitempty"`
	// Skip lets this many matching calls pass first.
	Skip int `json:"skip,omitempty"`
	// Times is how many calls go wrong: 1 by default, or -1 for all.
	Times int `json:"times,omitempty"`

	Status     int      `json:"status,omitempty"`
	Reason     string   `json:"reason,omitempty"`
	Message    string   `json:"message,omitempty"`
	RetryAfter Duration `json:"retry_after,omitempty"`
	Delay      Duration `json:"delay,omitempty"`
	Reads      int      `json:"reads,omitempty"`
	Rows       int      `json:"rows,omitempty"`
	// CarryOut makes html and empty hide a call that went through.
	CarryOut bool `json:"carry_out,omitempty"`
}

func (f Fault) check() error {
	var methods []string
	for _, route := range routes {
		methods = append(methods, route.name)
	}
	switch {
	case f.Kind == "":
		return errors.New("kind is missing")
	case f.Status != 0 && (f.Status < 200 || f.Status > 599):
		return fmt.Errorf("status is %d, and must be from 200 to 599", f.Status)
	}
	return errors.Join(
		oneOf("kind", f.Kind, Refuse, Quota, FailAfter, Drop, Late, Lag, ProxyPage, Truncate, Empty, Shift),
		oneOf("method", f.Method, slices.Compact(methods)...),
	)
}

func (f Fault) matches(call *Call) bool {
	forAPI := strings.HasPrefix(call.URL, "/androidpublisher/") || strings.HasPrefix(call.URL, "/apps/")
	return (f.Method == call.Method || f.Method == "" && forAPI) && strings.Contains(call.URL+"\n"+call.Body, f.Match)
}

// takeFault uses up one turn of the first fault that matches, if any does.
func (s *state) takeFault(call *Call) Fault {
	for i := range s.faults {
		fault := &s.faults[i]
		switch {
		case !fault.matches(call):
		case fault.Skip > 0:
			fault.Skip--
		case fault.Times == 0 || fault.Times == 1:
			taken := *fault
			s.faults = slices.Delete(s.faults, i, i+1)
			return taken
		default:
			fault.Times = max(fault.Times-1, -1)
			return *fault
		}
	}
	return Fault{}
}

// intercept answers in place of Google's side, for the faults that stop a call
// before it gets there.
func (f Fault) intercept(r *request, switches Switches) (answer reply, intercepted bool) {
	switch {
	case f.Kind == Refuse && strings.HasSuffix(r.route.name, ".token"):
		answer = refuseGrant(cmp.Or(f.Status, http.StatusBadRequest), cmp.Or(f.Reason, "invalid_grant"), f.Message)
	case f.Kind == Refuse:
		answer = f.refusal(http.StatusServiceUnavailable)
	case f.Kind == Quota:
		answer = overQuota(r.route.bucket, switches)
	case f.Kind == ProxyPage && !f.CarryOut:
		answer = reply{status: cmp.Or(f.Status, http.StatusBadGateway)}
	case f.Kind == Empty && !f.CarryOut:
		answer = emptyObject
	default:
		return reply{}, false
	}
	if f.RetryAfter > 0 {
		answer.retryAfter = strconv.Itoa(int(time.Duration(f.RetryAfter).Seconds()))
	}
	return answer, true
}

func (f Fault) refusal(defaultStatus int) reply {
	status := cmp.Or(f.Status, defaultStatus)
	return refuse(status, cmp.Or(f.Reason, "backendError"), cmp.Or(f.Message, http.StatusText(status)))
}

// deliver sends the answer, or spoils it on the way.
func (f Fault) deliver(w http.ResponseWriter, r *request, answer reply) {
	switch f.Kind {
	case FailAfter:
		f.refusal(http.StatusInternalServerError).send(w)
	case Drop, Late:
		panic(http.ErrAbortHandler)
	case ProxyPage:
		w.Header().Set("Content-Type", "text/html")
		w.WriteHeader(cmp.Or(f.Status, http.StatusBadGateway))
		_, _ = fmt.Fprintf(w, "<html><body><h1>Proxy error</h1>Could not fetch %s</body></html>", html.EscapeString(r.call.URL))
	case Truncate:
		// Promising more than is sent makes the server close the connection.
		w.Header().Set("Content-Length", strconv.Itoa(len(answer.body)+1))
		reply{status: http.StatusOK, body: answer.body[:len(answer.body)/2]}.send(w)
	case Empty:
		emptyObject.send(w)
	case Refuse, Quota, Lag, Shift:
		fallthrough
	default:
		answer.send(w)
	}
}

// stale is a value from before a write, which some reads still see.
type stale[T any] struct {
	value T
	reads int
}

// hide makes reads of the key lag the write in hand, if a fault or a switch says so.
func hide[T any](r *request, switches Switches, hidden map[string]*stale[T], key string, before T) {
	r.call.Changed = true
	reads := switches.ReadLag
	if r.fault.Kind == Lag {
		reads = cmp.Or(r.fault.Reads, 1)
	}
	if reads > 0 {
		hidden[key] = &stale[T]{before, reads}
	}
}

// seen returns what a read of the key sees.
func seen[T any](hidden map[string]*stale[T], key string, current T) T {
	old := hidden[key]
	if old == nil {
		return current
	}
	if old.reads--; old.reads == 0 {
		delete(hidden, key)
	}
	return old.value
}
