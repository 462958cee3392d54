package provider_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

// These tests take each real resource through sequences of edits, drift, unknown
// values, imports, replacements and failed calls, on a fake clock.

// subject is a resource, and what can happen to it.
type subject struct {
	name  string
	serve func(*connection.Connection) func() resource.Resource
	world string
	// base is the configuration at first, and edits what each argument can become. "" removes it.
	base     protocoltest.Config
	edits    map[reconcile.Argument][]string
	importID string
	// drifts are scenarios that the outside world lays over the emulator.
	drifts []string
	// named holds, for each of Google's methods, how a warning names it.
	named map[string]naming
	// exactCreate is true if a create costs what its plan named even when the world has moved.
	exactCreate bool
	// allDays is the argument, if any, that bounds the days of all applies together.
	allDays reconcile.Argument
}

// naming tells whether a warning is about a certain write.
type naming func(summary string, line tally.Line) bool

// byCounter goes by the warning's counts, which no rewording changes.
func byCounter(counters ...tally.Counter) naming {
	return func(_ string, line tally.Line) bool {
		return slices.ContainsFunc(counters, func(counter tally.Counter) bool { return line.Costs[counter] > 0 })
	}
}

// byWord is for a write with no counter of its own. A word may have any ending, in any place.
func byWord(stems string) naming {
	pattern := regexp.MustCompile(`(?i)\b(` + stems + `)`)
	return func(summary string, _ tally.Line) bool { return pattern.MatchString(summary) }
}

type sequence struct {
	subject
	*protocoltest.Terraform
	t      *rapid.T
	google *emulator.Emulator
	config protocoltest.Config
	// daysGiven counts from the last destroy.
	daysGiven int64
}

func checkSequences(t *testing.T, of subject) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			s := newSequence(t, of)
			for range rapid.IntRange(1, 6).Draw(t, "rounds") {
				s.round()
			}
		})
	})
}

func newSequence(t *rapid.T, of subject) *sequence {
	s := &sequence{subject: of, t: t, google: emulator.New(), config: maps.Clone(of.base)}
	network, stop := emulatortest.Network(s.google)
	t.Cleanup(stop)
	s.load(`{"now": "2026-12-21T12:00:00Z"}`)
	s.load(of.world)
	s.drift()

	config := gapi.Config{
		Credentials: gapi.Credentials{
			AccessToken: "test",
		},
		EmulatorHost:   emulatortest.Host,
		Network:        network,
		RequestTimeout: time.Second,
		RetryTimeout:   20 * time.Second,
	}
	useV1 := s.chance(4, "v1")
	s.Terraform = protocoltest.New(t, protocoltest.Serve(of.serve, func() connection.Connection {
		connected := connection.New(gate.Settings{RetryTimeout: config.RetryTimeout})
		connected.PlayLimits = play.Limits{MaxDeferralDays: 366}
		var err error
		if connected.Play, err = play.NewClient(t.Context(), config, "", useV1); err == nil {
			connected.Reseller, err = reseller.NewClient(t.Context(), config, "")
		}
		if err != nil {
			t.Fatal(err)
		}
		return connected
	}), "test_"+of.name)
	return s
}

// chance is true one time in so many, and shrinks to false.
func (s *sequence) chance(in int, label string) bool {
	return rapid.SampledFrom(append(make([]bool, in-1), true)).Draw(s.t, label)
}

func (s *sequence) load(scenario string) {
	if err := s.google.Load(strings.NewReader(scenario)); err != nil {
		s.t.Fatal(err)
	}
}

func (s *sequence) drift() (drifted bool) {
	for _, scenario := range rapid.SliceOfN(rapid.SampledFrom(s.drifts), 0, 2).Draw(s.t, "drift") {
		s.load(scenario)
		drifted = true
	}
	return drifted
}

func (s *sequence) edit() (config protocoltest.Config, options protocoltest.Options) {
	config = maps.Clone(s.config)
	for _, name := range rapid.SliceOfN(rapid.SampledFrom(slices.Sorted(maps.Keys(s.edits))), 0, 4).Draw(s.t, "edits") {
		config[name] = rapid.SampledFrom(s.edits[name]).Draw(s.t, string(name))
		if s.chance(3, "unknown") {
			options.Unknown = append(options.Unknown, name)
		}
	}
	options.NoRefresh, options.Replace = s.chance(4, "no refresh"), s.chance(8, "replace")
	if s.chance(2, "import") {
		options.ImportID = s.importID
	}
	if s.State != nil && s.chance(8, "destroy") {
		return nil, options
	}
	return config, options
}

func (s *sequence) round() {
	drifted := s.drift()
	config, options := s.edit()
	s.google.ClearCalls()
	plan := s.Plan(config, options)
	s.t.Logf("plan of %v with %+v: %s\n%v", config, options, plan.Action, plan.Diagnostics)
	if writes := s.writes(); len(writes) > 0 {
		s.t.Fatalf("the plan sent %+v", writes)
	}
	if plan.Action == "" {
		return
	}
	if config != nil {
		s.config = config
	}

	moved, faulty := s.chance(3, "drift before the apply") && s.drift(), s.chance(4, "fault")
	if faulty {
		s.injectFault()
	}
	before := s.google.World()
	applied := s.Apply(plan)
	s.google.ClearFaults()
	s.t.Logf("apply:\n%v", applied)

	s.checkEffects(plan, s.effectsSince(before), moved)
	stopped := strings.Contains(applied.String(), "changed after the plan")
	if strings.Contains(applied.String(), protocoltest.WritesChanged) && !moved {
		s.t.Fatal("nothing changed after the plan, yet the apply planned other writes")
	}
	if stopped && !moved && !options.NoRefresh && !faulty {
		s.t.Fatalf("nothing changed after the plan (drift before it: %t), yet the apply says so", drifted)
	}
	if s.State != nil && s.State.Tainted {
		s.t.Fatal("the resource is tainted")
	}
	// A create that has something to remember reports its failure as a warning.
	failed := applied.HasError() || strings.Contains(applied.String(), "stored all the same")
	if !failed && !stopped && !options.NoRefresh && !moved {
		s.checkSettled(config)
	}
}

func (s *sequence) injectFault() {
	fault := rapid.SampledFrom([]emulator.Fault{
		{Kind: emulator.Refuse, Status: 400}, {Kind: emulator.Refuse, Times: -1}, {Kind: emulator.Drop}, {Kind: emulator.FailAfter},
	}).Draw(s.t, "kind")
	if s.chance(2, "carried out, and always refused") {
		fault = emulator.Fault{
			Kind:   emulator.FailAfter,
			Times:  -1,
			Status: rapid.SampledFrom([]int{400, 401, 403, 404, 408, 409, 410, 412, 429}).Draw(s.t, "status"),
		}
	}
	// A fault on one method alone would seldom meet a call.
	spared := rapid.SampledFrom(append([]string{""}, slices.Sorted(maps.Keys(s.named))...)).Draw(s.t, "spared")
	for method := range s.named {
		if method == spared {
			continue
		}
		fault.Method = method
		if err := s.google.LoadWorld(emulator.World{Faults: []emulator.Fault{fault}}); err != nil {
			s.t.Fatal(err)
		}
	}
}

func (s *sequence) writes() []emulator.Call {
	return slices.DeleteFunc(s.google.Calls(), func(call emulator.Call) bool { return !call.Write })
}

func (s *sequence) checkSettled(config protocoltest.Config) {
	s.google.ClearCalls()
	again := s.Plan(config, protocoltest.Options{})
	if again.Action != protocoltest.NoOp {
		s.t.Fatalf("after an apply that went through, the next plan is %q:\n%v", again.Action, again.Diagnostics)
	}
	s.Apply(again)
	if len(s.writes()) > 0 {
		s.t.Fatalf("a second apply sent %+v", s.writes())
	}
}
