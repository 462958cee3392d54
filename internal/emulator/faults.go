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

	"terraform-provider-googlesubs/internal/emulator/api"
)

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
	// CarryOut makes the faults html and empty carry the call out before they answer.
	CarryOut bool `json:"carry_out,omitempty"`
}

func (f Fault) check(routes []route) error {
	var methods []string
	for _, route := range routes {
		methods = append(methods, route.Name)
	}
	switch {
	case f.Kind == "":
		return errors.New("kind is missing")
	case f.Status != 0 && (f.Status < 200 || f.Status > 599):
		return fmt.Errorf("status is %d, and must be from 200 to 599", f.Status)
	}
	return errors.Join(
		api.OneOf("kind", f.Kind, Refuse, Quota, FailAfter, Drop, Late, Lag, ProxyPage, Truncate, Empty, Shift),
		api.OneOf("method", f.Method, slices.Compact(methods)...),
	)
}

func (f Fault) matches(call *Call, forAPI bool) bool {
	return (f.Method == call.Method || f.Method == "" && forAPI) && strings.Contains(call.URL+"\n"+call.Body, f.Match)
}

// takeFault finds the first fault that matches the call, and counts the call against its Skip or its Times.
func (s *state) takeFault(call *Call, forAPI bool) Fault {
	for i := range s.faults {
		fault := &s.faults[i]
		switch {
		case !fault.matches(call, forAPI):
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
func (f Fault) intercept(r *request) (answer api.Reply, intercepted bool) {
	switch {
	case f.Kind == Refuse:
		answer = r.service.Refusal(&r.Request, f.Status, f.Reason, f.Message)
	case f.Kind == Quota:
		answer = r.service.OverQuota(&r.Request)
	case f.Kind == ProxyPage && !f.CarryOut:
		answer = api.Reply{Status: cmp.Or(f.Status, http.StatusBadGateway)}
	case f.Kind == Empty && !f.CarryOut:
		answer = api.EmptyObject
	default:
		return api.Reply{}, false
	}
	return f.withRetryAfter(answer), true
}

func (f Fault) withRetryAfter(answer api.Reply) api.Reply {
	if f.RetryAfter > 0 {
		answer.RetryAfter = strconv.Itoa(int(time.Duration(f.RetryAfter).Seconds()))
	}
	return answer
}

func (f Fault) failure() api.Reply {
	return f.withRetryAfter(api.Failure(cmp.Or(f.Status, http.StatusInternalServerError), f.Reason, f.Message))
}

// deliverPart is deliver for one part of a batch. The parts share a connection,
// so a fault that spoils it passes to the batch.
func (f Fault) deliverPart(batch *request, answer api.Reply) api.Reply {
	switch f.Kind {
	case FailAfter:
		return f.failure()
	case Empty:
		return api.EmptyObject
	case Drop, Late, ProxyPage, Truncate:
		batch.fault = f
	case Refuse, Quota, Lag, Shift:
	}
	return answer
}

// deliver sends the answer, or spoils it on the way.
func (f Fault) deliver(w http.ResponseWriter, r *request, answer api.Reply) {
	switch f.Kind {
	case FailAfter:
		f.failure().Send(w)
	case Drop, Late:
		panic(http.ErrAbortHandler)
	case ProxyPage:
		w.Header().Set("Content-Type", "text/html")
		w.WriteHeader(cmp.Or(f.Status, http.StatusBadGateway))
		_, _ = fmt.Fprintf(w, "<html><body><h1>Proxy error</h1>Could not fetch %s</body></html>", html.EscapeString(r.Call.URL))
	case Truncate:
		// The server closes the connection if the body is shorter than its Content-Length.
		w.Header().Set("Content-Length", strconv.Itoa(len(answer.Body)+1))
		api.Reply{Status: http.StatusOK, ContentType: answer.ContentType, Body: answer.Body[:len(answer.Body)/2]}.Send(w)
	case Empty:
		api.EmptyObject.Send(w)
	case Refuse, Quota, Lag, Shift:
		fallthrough
	default:
		answer.Send(w)
	}
}
