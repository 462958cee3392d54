// Package reconciletest helps to test a planner with the real loop, a real client and the
// emulator. Nothing uses a socket, so the tests can run on the fake clock of testing/synctest.
package reconciletest

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"log"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// RetryTimeout is that of the clients and of the loop.
const RetryTimeout = 5 * time.Minute

// Options are the loop's, with no guard.
var Options = reconcile.Options{RetryTimeout: RetryTimeout}

// Main is a TestMain that fixes the seed. Flags on the command line still win: -rapid.seed=0 picks a random one.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// T is what testing.T and rapid.T have in common.
type T interface {
	Fatal(args ...any)
	Cleanup(cleanup func())
	Context() context.Context
}

// Rig is an emulator, with the configuration for a client that talks to it.
type Rig struct {
	Google *emulator.Emulator
	Config gapi.Config

	mu           sync.Mutex
	requestTimes []time.Time
}

// New starts an emulator with the world.
func New(t T, world emulator.World) *Rig {
	r := &Rig{Google: emulator.New()}
	network, stop := emulatortest.Network(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.mu.Lock()
		r.requestTimes = append(r.requestTimes, time.Now())
		r.mu.Unlock()
		r.Google.ServeHTTP(w, request)
	}))
	t.Cleanup(stop)
	r.Config = gapi.Config{
		Credentials: gapi.Credentials{AccessToken: "test"}, EmulatorHost: emulatortest.Host, Network: network,
		RequestTimeout: 10 * time.Second, RetryTimeout: RetryTimeout,
	}
	if err := r.Google.LoadWorld(world); err != nil {
		t.Fatal(err)
	}
	return r
}

// RequestTimes gives the time at which each request came.
func (r *Rig) RequestTimes() []time.Time {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.requestTimes)
}

// Writes counts the writes that were sent, and those of them that changed something.
func (r *Rig) Writes() (sent, effective int) {
	for _, call := range r.Google.Calls() {
		if call.Write {
			sent++
		}
		if call.Changed {
			effective++
		}
	}
	return sent, effective
}

// Stored gives a value as the next run finds it in private state.
func Stored[V any](t T, value V) (loaded V) {
	data, err := json.Marshal(value)
	if err = errors.Join(err, json.Unmarshal(data, &loaded)); err != nil {
		t.Fatal(err)
	}
	return loaded
}
