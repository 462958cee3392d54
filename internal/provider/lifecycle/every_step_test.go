package lifecycle_test

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/kindtest"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// forEveryStep gives the test a stand-in for each kind of step that the provider or
// the lamp has, on a fake clock.
func forEveryStep(t *testing.T, test func(*testing.T, standIn)) {
	t.Helper()
	theLamp := kindtest.Describe(new(shop).kind())
	for _, kind := range append(slices.Clone(servedKinds(t)), theLamp) {
		if len(kind.Steps) == 0 {
			t.Errorf("%s lists no step: its Variants must reach each one with no read, and with every argument unknown", kind.Name)
		}
		for _, step := range kind.Steps {
			t.Run(kind.Name+"/"+step.Kind.Does, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) { test(t, standIn{step: step.Write, subject: kind.Subject}) })
			})
		}
	}
}

// trigger is one way to make a resource write: by going from one configuration to the next.
type trigger struct {
	name          string
	before, after protocoltest.Config
}

var triggers = []trigger{
	{"a create", nil, protocoltest.Config{argWanted: "true"}},
	{"an update", protocoltest.Config{}, protocoltest.Config{argWanted: "true"}},
	{"a destroy", protocoltest.Config{"deletion_policy": "SEND"}, nil},
}

// setUp applies the first configuration. Each later run takes its settings from the given block.
func (tr trigger) setUp(t *testing.T, s *standIn, block *gate.Settings) *protocoltest.Terraform {
	t.Helper()
	terraform := protocoltest.New(t, protocoltest.Serve(s.kind().Serve, func() connection.Connection {
		block.RetryTimeout = time.Minute
		return connection.New(*block)
	}), "test_stand_in")
	if said := planAndApply(terraform, tr.before); said.HasError() || s.sent > 0 {
		t.Fatalf("before %s, %d writes were sent:\n%v", tr.name, s.sent, said)
	}
	return terraform
}

func planAndApply(terraform *protocoltest.Terraform, config protocoltest.Config) protocoltest.Diagnostics {
	plan := terraform.Plan(config, protocoltest.Options{})
	if plan.Action == "" {
		return plan.Diagnostics
	}
	return append(plan.Diagnostics, terraform.Apply(plan)...)
}

func TestNoStepIsSentUnderTestOnlyUnlessItsSubjectIsATest(t *testing.T) {
	forEveryStep(t, func(t *testing.T, listed standIn) {
		for _, trigger := range triggers {
			s, block := listed, gate.Settings{}
			terraform := trigger.setUp(t, &s, &block)
			saved := terraform.Plan(trigger.after, protocoltest.Options{})

			block.TestOnly = true
			for _, said := range []protocoltest.Diagnostics{
				terraform.Plan(trigger.after, protocoltest.Options{}).Diagnostics,
				terraform.Apply(saved),
			} {
				if s.sent > 0 || !strings.Contains(said.String(), "test_only") {
					t.Fatalf("%s sent %d writes, want none and a word of test_only:\n%v", trigger.name, s.sent, said)
				}
			}

			s = listed
			s.subject.Test = true
			said := planAndApply(trigger.setUp(t, &s, &block), trigger.after)
			if s.effects != 1 || said.HasError() {
				t.Fatalf("%s of a test subject had %d effects, want 1:\n%v", trigger.name, s.effects, said)
			}
		}
	})
}

// answersByStatus holds what a real client makes of each status.
func answersByStatus(t *testing.T) map[int]error {
	t.Helper()
	google := emulator.New()
	network, stop := emulatortest.Network(google)
	defer stop()
	config := gapi.Config{
		Credentials:    gapi.Credentials{AccessToken: "test"},
		EmulatorHost:   emulatortest.Host,
		Network:        network,
		RequestTimeout: time.Minute,
	}
	client, err := play.NewClient(t.Context(), config, "", false)
	if err != nil {
		t.Fatal(err)
	}
	answers := map[int]error{http.StatusOK: nil}
	for _, status := range []int{400, 401, 403, 404, 408, 409, 410, 412, 429, 500, 503} {
		if err := google.LoadWorld(emulator.World{Faults: []emulator.Fault{{Kind: emulator.FailAfter, Status: status}}}); err != nil {
			t.Fatal(err)
		}
		answers[status] = client.Revoke(
			t.Context(),
			play.Reference{PackageName: "com.example.app", Token: "token"},
			play.Purchase{},
			play.RefundTypes[0],
		)
		if got := gapi.StatusOf(answers[status]); got != status {
			t.Fatalf("got status %d, want %d: %v", got, status, answers[status])
		}
	}
	return answers
}

// bound is one thing that must hold a run to a single step, with nothing else to help it.
type bound struct {
	name     string
	approval reconcile.Approval
	limits   gate.Limits
}

func boundsOf(step reconcile.Step[struct{}]) []bound {
	one := []reconcile.Step[struct{}]{step}
	bounds := []bound{
		{name: "its plan", approval: reconcile.Approve(one)},
		{name: "a plan that says only that it may", approval: reconcile.Forecast[struct{}]{Possible: one}.Approval()},
	}
	for i, amount := range step.Costs {
		if counter := tally.Counter(i); amount > 0 {
			bounds = append(
				bounds,
				bound{"max_per_run." + counter.String(), reconcile.Approve(slices.Repeat(one, 10)), gate.Limits{counter: amount}},
			)
		}
	}
	return bounds
}

func TestNoStepPassesItsPlanOrALimitWhateverGoogleAnswers(t *testing.T) {
	answers := answersByStatus(t)
	forEveryStep(t, func(t *testing.T, listed standIn) {
		worlds := reconcile.Vary([]standIn{listed}, true, func(s *standIn, reads int) { s.lag = reads }, 2, 4)
		worlds = reconcile.Vary(worlds, true, func(s *standIn, yes bool) { s.insatiable = yes }, true)
		for _, bound := range boundsOf(listed.step) {
			for status, answer := range answers {
				for _, s := range worlds {
					s.answer = answer
					through := gate.New(gate.Settings{RetryTimeout: time.Minute, Limits: bound.limits})
					result := gate.Apply(t.Context(), through, gate.Job[int, struct{}]{
						Target: standInTarget{&s, true}, Approved: bound.approval, Request: func(reconcile.Argument) string { return "" },
					})
					if s.effects != 1 {
						t.Errorf("held by %s, and answered %d, with a lag of %d reads (insatiable: %t): %d effects, want 1; the run ended in %v",
							bound.name, status, s.lag, s.insatiable, s.effects, result.Err)
					}
				}
			}
		}
	})
}

var sendAgainAdvice = regexp.MustCompile(`send_again = \["([^"]+)"\]`)

func TestAnUnconfirmedStepWaitsForSendAgain(t *testing.T) {
	noAnswer := answersByStatus(t)[http.StatusServiceUnavailable]
	tried := 0
	forEveryStep(t, func(t *testing.T, listed standIn) {
		if !listed.step.Once {
			return
		}
		tried++
		for _, trigger := range triggers {
			s, block := listed, gate.Settings{}
			terraform := trigger.setUp(t, &s, &block)
			applies := func(when string, sent int) string {
				said := planAndApply(terraform, trigger.after).String()
				if s.sent != sent {
					t.Fatalf("%s, %s: %d writes so far, want %d:\n%s", trigger.name, when, s.sent, sent, said)
				}
				return said
			}
			followAdvice := func(said string) {
				advice := sendAgainAdvice.FindStringSubmatch(said)
				if advice == nil {
					t.Fatalf("%s gives no way out:\n%s", trigger.name, said)
				}
				block.SendAgain = append(block.SendAgain, advice[1])
			}

			s.answer, s.loses = noAnswer, true
			applies("when the write is lost", 1)
			followAdvice(applies("in the next run", 1))
			applies("when it is released, and lost again", 2)
			s.answer, s.loses = nil, false
			followAdvice(applies("with the ID of the first attempt still set", 2))
			applies("when it is released again", 3)
			said := applies("after it has landed", 3)
			if s.effects != 1 || said != "" {
				t.Fatalf("%s had %d effects, want 1 and no more to say:\n%s", trigger.name, s.effects, said)
			}
		}
	})
	if tried == 0 {
		t.Error("no listed step is sent once")
	}
}
