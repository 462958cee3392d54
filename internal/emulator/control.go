package emulator

import (
	"errors"
	"io"
	"net/http"
	"time"
)

const controlPrefix = "/emulator/"

// controlAPI lets a test act as the outside world.
func (e *Emulator) controlAPI() http.Handler {
	mux := http.NewServeMux()
	handle := func(verb, path string, handler func(*http.Request) reply) {
		mux.HandleFunc(verb+" "+controlPrefix+path, func(w http.ResponseWriter, r *http.Request) { handler(r).send(w) })
	}
	handle("GET", "world", func(*http.Request) reply { return respond(http.StatusOK, e.World()) })
	handle("POST", "world", func(r *http.Request) reply { return outcome(e.Load(r.Body)) })
	handle("PUT", "world", func(r *http.Request) reply { return outcome(e.replace(r.Body)) })
	handle("GET", "clock", func(*http.Request) reply { return e.clock() })
	handle("POST", "clock", e.moveClock)
	handle("GET", "calls", func(*http.Request) reply { return respond(http.StatusOK, e.Calls()) })
	handle("DELETE", "calls", func(*http.Request) reply { e.ClearCalls(); return noContent })
	handle("POST", "faults", func(r *http.Request) reply { return outcome(e.postFault(r.Body)) })
	handle("DELETE", "faults", func(*http.Request) reply { e.ClearFaults(); return noContent })
	return mux
}

func outcome(err error) reply {
	if err != nil {
		return invalid(err.Error())
	}
	return noContent
}

// replace starts again from a scenario.
func (e *Emulator) replace(source io.Reader) error {
	fresh := New()
	if err := fresh.Load(source); err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.state, e.calls, e.recent = fresh.state, nil, fresh.recent
	e.stalePurchases, e.staleAccounts = fresh.stalePurchases, fresh.staleAccounts
	return nil
}

func (e *Emulator) clock() reply {
	return respond(http.StatusOK, struct {
		Now Time `json:"now"`
	}{at(e.Now())})
}

func (e *Emulator) moveClock(r *http.Request) reply {
	var body struct {
		Advance Duration `json:"advance"`
	}
	if err := readControlBody(r.Body, &body); err != nil {
		return outcome(err)
	}
	if body.Advance == 0 {
		return outcome(errors.New(`give a duration, as in {"advance": "30d"}`))
	}
	e.Advance(time.Duration(body.Advance))
	return e.clock()
}

func (e *Emulator) postFault(source io.Reader) error {
	var fault Fault
	if err := readControlBody(source, &fault); err != nil {
		return err
	}
	return e.LoadWorld(World{Faults: []Fault{fault}})
}

// ClearFaults removes the faults that have not been used up.
func (e *Emulator) ClearFaults() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.state.faults = nil
}

func readControlBody[T any](source io.Reader, into *T) error {
	data, err := io.ReadAll(io.LimitReader(source, maxRequestBytes))
	if err == nil {
		data, err = toUTF8(data)
	}
	if err != nil {
		return err
	}
	return decodeEntry(data, into)
}
