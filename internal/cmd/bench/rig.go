//go:build unix

package main

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tfcli"
)

const (
	latency       = 200 * time.Millisecond
	latencyPerRow = 4 * time.Millisecond
	parallelism   = 10
)

// bench holds what all measurements share. Any failure ends the benchmark.
type bench struct {
	tools    *tfcli.Toolchain
	dir      string
	provider string
	runs     int
}

// rig is one world with one configuration.
type rig struct {
	bench
	google    *emulator.Emulator
	server    *httptest.Server
	workspace *tfcli.Workspace
	// refuseListing makes the provider read each customer directly. The refusals take no time, and are not counted.
	refuseListing atomic.Bool
}

func (r *rig) ServeHTTP(response http.ResponseWriter, request *http.Request) {
	if r.refuseListing.Load() && tfcli.IsListing(emulator.Call{URL: request.URL.String()}) {
		http.Error(response, `{"error": {"message": "The benchmark refuses the list."}}`, http.StatusBadRequest)
		return
	}
	r.google.ServeHTTP(response, request)
}

type measurement struct {
	usage
	wall             time.Duration
	requests, writes int
	// pages counts the requests that list more than one customer.
	pages int
}

func (b bench) newRig(world emulator.World, hcl string) (*rig, error) {
	dir, err := os.MkdirTemp(b.dir, "workspace")
	if err != nil {
		return nil, err
	}
	r := &rig{bench: b, google: emulator.New()}
	r.server = httptest.NewServer(r)
	r.workspace = b.tools.Workspace(dir, r.server.Listener.Addr().String())
	r.workspace.Env = append(r.workspace.Env, realProviderVariable+"="+b.provider, usageFileVariable+"="+r.usageFile())
	return r, cmp.Or(r.google.LoadWorld(world), r.workspace.Configure(hcl))
}

func (r *rig) usageFile() string { return filepath.Join(r.workspace.Dir, "usage.jsonl") }

func (r *rig) setLatency(on bool) error {
	switches := `{"switches": {"latency": "0s", "latency_per_row": "0s"}}`
	if on {
		switches = fmt.Sprintf(`{"switches": {"latency": %q, "latency_per_row": %q}}`, latency, latencyPerRow)
	}
	return r.google.Load(strings.NewReader(switches))
}

func (r *rig) measure(ctx context.Context, withLatency bool, args ...string) (m measurement, err error) {
	if err := r.setLatency(withLatency); err != nil {
		return m, err
	}
	r.google.ClearCalls()
	started := time.Now()
	if _, err := r.workspace.Succeed(ctx, args...); err != nil {
		return m, err
	}
	m.wall = time.Since(started)
	for _, call := range r.google.Calls() {
		m.requests++
		if call.Write {
			m.writes++
		}
		if tfcli.IsListing(call) {
			m.pages++
		}
	}
	m.usage, err = collect(r.usageFile())
	return m, err
}

func (r *rig) apply(ctx context.Context, withLatency bool) (measurement, error) {
	return r.measure(ctx, withLatency, "apply", "-auto-approve")
}

// planOnce measures a plan that must find no change.
func (r *rig) planOnce(ctx context.Context, withLatency bool) (measurement, error) {
	return r.measure(ctx, withLatency, "plan", "-detailed-exitcode")
}

// medianPlan gives the median run, by wall time.
func (r *rig) medianPlan(ctx context.Context, withLatency bool) (measurement, error) {
	runs := make([]measurement, r.runs)
	for i := range runs {
		var err error
		if runs[i], err = r.planOnce(ctx, withLatency); err != nil {
			return measurement{}, err
		}
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
	return runs[len(runs)/2], nil
}

// plans runs the one with latency only once, since the waiting does not vary.
func (r *rig) plans(ctx context.Context) (p plans, err error) {
	if p.idle, err = r.medianPlan(ctx, false); err != nil {
		return plans{}, err
	}
	p.slow, err = r.planOnce(ctx, true)
	return p, err
}
