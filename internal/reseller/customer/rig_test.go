package customer

import (
	"maps"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const rigRetryTimeout = 5 * time.Minute

// rig runs the real loop and client against the emulator, on a fake clock.
type rig struct {
	*testing.T
	google *emulator.Emulator
	config gapi.Config
	client *reseller.Client
	guards reconcile.Guards
}

func withCustomers(t *testing.T, name string, scenarios []string, play func(*rig)) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			r := &rig{T: t, google: emulator.New()}
			network, stop := emulatortest.Network(r.google)
			defer stop()
			r.config = gapi.Config{
				Credentials: gapi.Credentials{AccessToken: "access"}, EmulatorHost: emulatortest.Host, Network: network,
				RequestTimeout: 10 * time.Second, RetryTimeout: rigRetryTimeout,
			}
			r.load(scenarios...)
			r.start()
			play(r)
			time.Sleep(time.Minute) // A late call may still be on its way.
		})
	})
}

func (r *rig) load(scenarios ...string) {
	r.Helper()
	for _, scenario := range scenarios {
		if err := r.google.Load(strings.NewReader(scenario)); err != nil {
			r.Fatal(err)
		}
	}
}

// start begins a run of Terraform, which knows nothing of the one before.
func (r *rig) start() {
	r.Helper()
	var err error
	r.client, err = reseller.NewClient(r.Context(), r.config, "")
	if err != nil {
		r.Fatal(err)
	}
	r.google.ClearCalls()
}

func (r *rig) target(goal Goal, origin reconcile.Origin) *Target {
	return &Target{Client: r.client, Goal: goal, Intent: reconcile.Intent{Origin: origin, Applying: true}}
}

// converge returns the last read, and all that the user is told. A failure starts with "error".
func converge[O, A any](r *rig, target reconcile.Target[O, A]) (last O, told string) {
	result := reconcile.Run(r.Context(), target, reconcile.Options{Guards: r.guards, RetryTimeout: rigRetryTimeout})
	if result.Observed != nil {
		last = *result.Observed
	}
	if result.Err != nil {
		return last, "error: " + result.Err.Error()
	}
	if result.Plan.Blocked() {
		told = "error: "
	}
	for _, obstacle := range result.Plan.Obstacles {
		told += obstacle.Summary + ". " + obstacle.Remedy + "\n"
	}
	return last, told
}

// apply checks that a run is silent, or says all the parts. It may fail only if the first is "error".
func (r *rig) apply(target *Target, parts ...string) State {
	r.Helper()
	last, told := converge(r, target)
	if len(parts) == 0 && told != "" || len(parts) > 0 && strings.HasPrefix(told, "error") != (parts[0] == "error") {
		r.Fatalf("told %q, want %q", told, parts)
	}
	for _, part := range parts {
		if !strings.Contains(told, part) {
			r.Errorf("%q is missing from %q", part, told)
		}
	}
	return last
}

// sent checks the methods of this run's writes, with a batch before its parts.
func (r *rig) sent(want string) (writes []emulator.Call) {
	r.Helper()
	var got []string
	for _, call := range r.google.Calls() {
		if call.Write {
			writes, got = append(writes, call), append(got, strings.TrimPrefix(call.Method, "subscriptions."))
		}
	}
	if strings.Join(got, " ") != want {
		r.Fatalf("sent %q, want %q", got, want)
	}
	return writes
}

func switched(switches string) string { return `{"switches": {` + switches + `}}` }

func faulty(fault string) string { return `{"faults": [{` + fault + `}]}` }

// detailed has all that customers.insert needs.
func detailed(more reseller.Fields) reseller.Fields {
	fields := reseller.Fields{
		reseller.FieldDomain: "acme.example", reseller.FieldAlternateEmail: "it@mail.example",
		reseller.FieldContactName: "IT", reseller.FieldOrganizationName: "Acme",
		reseller.FieldPostalCode: "94043", reseller.FieldCountryCode: "US",
	}
	maps.Copy(fields, more)
	return fields
}
