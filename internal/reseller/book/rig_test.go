package book_test

import (
	"context"
	"flag"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
)

const retryTimeout = time.Minute

// TestMain fixes the seed. Flags on the command line still win: -rapid.seed=0 picks a random one.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "200", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(cleanup func())
	Context() context.Context
}

// rig plays Terraform and the pull, with the real client, loop and emulator. It needs a fake clock.
type rig struct {
	t        tester
	google   *emulator.Emulator
	config   gapi.Config
	settings book.Settings

	file book.File
	// state is what Terraform has stored.
	state book.State
	// beforeApply, if set, runs between a plan and its apply.
	beforeApply func()
}

func newRig(t tester) *rig {
	r := &rig{t: t, google: emulator.New()}
	network, stop := emulatortest.Network(r.google)
	t.Cleanup(stop)
	r.config = gapi.Config{
		Credentials: gapi.Credentials{AccessToken: "test"}, EmulatorHost: emulatortest.Host, Network: network,
		RequestTimeout: 10 * time.Second, RetryTimeout: retryTimeout,
	}
	return r
}

func (r *rig) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("%v", err)
	}
}

func (r *rig) load(format string, args ...any) {
	r.t.Helper()
	r.must(r.google.Load(strings.NewReader(fmt.Sprintf(format, args...))))
}

// sell gives a customer a subscription, or changes one.
func (r *rig) sell(name, sku, fields string) {
	r.t.Helper()
	r.load(`{"subscriptions": [{"customer": "C0%s", "sku_id": %q, %s}]}`, name, skus[sku], fields)
}

// newCustomer holds each SKU on the flexible plan, with 30 seats and 5 users.
func (r *rig) newCustomer(name string, skus ...string) {
	r.t.Helper()
	r.load(`{"customers": [{"id": "C0%s", "domain": "%[1]s.example", "domain_verified": true}]}`, name)
	for _, sku := range skus {
		r.sell(name, sku, `"plan": "FLEXIBLE", "seats": 30, "licensed_seats": 5`)
	}
}

// client is new for each run, as the provider is.
func (r *rig) client() *reseller.Client {
	client, err := reseller.NewClient(r.t.Context(), r.config, "")
	r.must(err)
	return client
}

func (r *rig) stored(state book.State) book.State {
	packed, err := state.Pack()
	r.must(err)
	state, err = book.Unpack(packed)
	r.must(err)
	return state
}

// refresh stores nothing.
func (r *rig) refresh() book.State {
	r.t.Helper()
	state, err := book.Refresh(r.t.Context(), r.client(), r.file, r.state, r.settings)
	r.must(err)
	return r.stored(state)
}

func (r *rig) adopt() { r.state = r.stored(book.Adopt(r.file, r.refresh()).State) }

// apply is a plan and its apply, with skip_bad_rows. The faults strike only the apply, whose calls the emulator then holds.
func (r *rig) apply(faults ...emulator.Fault) (book.Comparison, book.Outcome) {
	r.t.Helper()
	r.state = r.refresh()
	r.google.ClearCalls()
	plan := book.Compare(r.file, r.state, r.settings)
	if !plan.Changes {
		return plan, book.Outcome{}
	}
	if r.beforeApply != nil {
		r.beforeApply()
	}
	r.must(r.google.LoadWorld(emulator.World{Switches: r.google.World().Switches, Faults: faults}))
	outcome := plan.Apply(r.t.Context(), r.client(), gate.New(gate.Settings{RetryTimeout: retryTimeout}))
	time.Sleep(time.Minute) // Late writes land.
	r.google.ClearFaults()
	r.state = r.stored(outcome.State)
	return plan, outcome
}

// pull gives no updates for a read that the sheet would refuse.
func (r *rig) pull(shown book.State, overwrite bool) []book.Update {
	updates := book.Pull(r.file, shown, r.settings, overwrite)
	if shown.Read.PredatesWrite || slices.ContainsFunc(updates, func(u book.Update) bool { return u.WasPulledSinceRead }) {
		return nil
	}
	r.file = pulledInto(r.file, updates)
	return updates
}

// types gives the file's rows these cells, and leaves each its record, as editing a spreadsheet does.
func (r *rig) types(rows string) {
	typed := fileOf(rows)
	for i := range min(len(typed.Rows), len(r.file.Rows)) {
		typed.Rows[i].Record = r.file.Rows[i].Record
	}
	r.file = typed
}
