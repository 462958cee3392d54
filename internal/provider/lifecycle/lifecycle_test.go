package lifecycle_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

type options = protocoltest.Options

// room is two dark lamps, A and B, with one bulb each, and a resource for one of them.
type room struct {
	*protocoltest.Terraform
	*shop
	t      *testing.T
	limits gate.Limits
	// sendAgain stands for the provider block's send_again.
	sendAgain []string
}

func newRoom(t *testing.T) *room {
	r := &room{t: t, shop: &shop{lamps: map[string]*lamp{"A": {Exists: true, Bulbs: 1}, "B": {Exists: true, Bulbs: 1}}}}
	r.Terraform = protocoltest.New(t, protocoltest.Serve(r.kind().Serve, func() connection.Connection {
		return connection.New(gate.Settings{SendAgain: r.sendAgain, Limits: r.limits})
	}), "test_lamp")
	return r
}

// config reads "name=value" pairs, for lamp A unless they say otherwise. "none" has no resource.
func config(text string) protocoltest.Config {
	if text == "none" {
		return nil
	}
	parsed := protocoltest.Config{"serial": "A"}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		parsed[reconcile.Argument(name)] = value
	}
	return parsed
}

// says checks that there is one diagnostic for each text, which holds it.
func (r *room) says(got protocoltest.Diagnostics, want ...string) {
	r.t.Helper()
	for i := range max(len(got), len(want)) {
		if len(got) != len(want) || !strings.Contains(got[i:i+1].String(), want[i]) {
			r.t.Fatalf("got:\n%v\nwant: %q", got, want)
		}
	}
}

func (r *room) plans(text string, how options, action protocoltest.Action, diagnostics ...string) protocoltest.Plan {
	r.t.Helper()
	plan := r.Plan(config(text), how)
	r.says(plan.Diagnostics, diagnostics...)
	if plan.Action != action || len(r.sent) > 0 {
		r.t.Fatalf("planned %q and sent %q, want %q and nothing", plan.Action, r.sent, action)
	}
	return plan
}

// applies checks the writes, and that the apply ends in the error, or in none if that is "".
func (r *room) applies(plan protocoltest.Plan, writes, failure string) {
	r.t.Helper()
	got := r.Apply(plan)
	if sent := strings.Join(r.sent, ", "); sent != writes || got.HasError() != (failure != "") || !strings.Contains(got.String(), failure) {
		r.t.Fatalf("sent %q, want %q and the error %q:\n%v", sent, writes, failure, got)
	}
	r.sent = nil
}

func (r *room) adopts(text string) *room {
	r.t.Helper()
	if got := r.Apply(r.Plan(config(text), options{})); got.HasError() {
		r.t.Fatal(got)
	}
	r.sent = nil
	return r
}

func TestEveryWriteHasAWarning(t *testing.T) {
	r := newRoom(t)
	r.applies(
		r.plans("lit=true deletion_policy=SCRAP", options{}, protocoltest.Create, "Will switch it: lamp A: Counts: writes 1."),
		"switch A",
		"",
	)
	r.plans("lit=true deletion_policy=SCRAP", options{}, protocoltest.NoOp)
	r.applies(
		r.plans("lit=true bulbs=4 deletion_policy=SCRAP", options{}, protocoltest.Update, "Counts: writes 1, annual_seats 3."),
		"buy A",
		"",
	)
	r.applies(r.plans("none", options{}, protocoltest.Delete, "cancellations 1 (on destroy)."), "scrap A", "")
	r.applies(r.plans("serial=B lit=true", options{ImportID: "B"}, protocoltest.Update, "Will switch it: lamp B"), "switch B", "")
	r.applies(r.plans("none", options{}, protocoltest.Delete), "", "")
}

func TestAnUpdateIsHeldToItsPlan(t *testing.T) {
	for name, test := range map[string]struct {
		before, after   string
		warnings        []string
		meanwhile       lamp
		writes, failure string
	}{
		"less is fine":         {"", "bulbs=4", []string{"annual_seats 3"}, lamp{Bulbs: 2}, "buy A", ""},
		"more is not":          {"", "bulbs=4", []string{"annual_seats 3"}, lamp{}, "", "did not show: Will buy bulbs"},
		"an edit that was met": {"", "lit=false", nil, lamp{Lit: true}, "", "did not show: Will switch it"},
		"drift before the edit": {
			"lit=false", "lit=false bulbs=2",
			[]string{"buy"},
			lamp{Lit: true, Bulbs: 1},
			"",
			"did not show: Will switch it",
		},
		"drift after the edit": {"bulbs=1", "bulbs=1 lit=true", []string{"switch"}, lamp{}, "switch A", ""},
		"drift alone":          {"bulbs=1", "bulbs=1 deletion_policy=SCRAP", nil, lamp{}, "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRoom(t).adopts(test.before)
			plan := r.plans(test.after, options{}, protocoltest.Update, test.warnings...)
			r.lamps["A"] = &lamp{true, test.meanwhile.Lit, test.meanwhile.Bulbs}
			r.applies(plan, test.writes, test.failure)
		})
	}
}

func TestOnlyWhatAStepCanChangeIsUnknown(t *testing.T) {
	r := newRoom(t).adopts("")
	for text, want := range map[string]string{
		"lit=true": "in_sync is_lit", "bulbs=2": "has_bulbs in_sync", "lit=false": "in_sync", "deletion_policy=SCRAP": "in_sync",
	} {
		if got := strings.Join(r.Unknown(r.Plan(config(text), options{})), " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestUnknownValuesAreWarnedOfByWhatThePlannerCouldDo(t *testing.T) {
	r := newRoom(t)
	unknown := func(names ...reconcile.Argument) options { return options{Unknown: names} }
	r.plans("", unknown("serial"), protocoltest.Create)
	r.applies(r.plans("lit=false", unknown("serial"), protocoltest.Create, "may switch it: Some values are not known"), "", "")
	r.applies(
		r.plans("lit=true bulbs=9", unknown("bulbs"), protocoltest.Update, "Will switch it", "May count: writes, annual_seats, repairs."),
		"switch A, buy A",
		"",
	)

	// The value may turn out to be an edit that matches the drift, which has no diff of its own.
	r.lamps["A"].Lit = false
	r.applies(r.plans("lit=false bulbs=9", unknown("lit"), protocoltest.Update, "may switch it"), "", "")
	r.plans("lit=false bulbs=9", options{}, protocoltest.NoOp)
}

func TestAFailedUpdateKeepsWhatWasFinished(t *testing.T) {
	r := newRoom(t).adopts("")
	r.refuses = "buy"
	r.applies(r.plans("lit=true bulbs=2", options{}, protocoltest.Update, "switch", "buy"), "switch A", "the shop is shut")
	if got := r.Text("lit") + "," + r.Text("bulbs"); got != "true," {
		t.Errorf("lit and bulbs in state: %s", got)
	}
}

func TestAFailedCreateStoresNothing(t *testing.T) {
	r := newRoom(t)
	r.refuses = "buy"
	r.applies(r.plans("lit=true bulbs=2", options{}, protocoltest.Create, "switch", "buy"), "switch A", "the shop is shut")
	if r.State != nil {
		t.Errorf("state holds %v", r.State.Value)
	}
}

func TestReplacements(t *testing.T) {
	const scrap = " deletion_policy=SCRAP"
	r := newRoom(t).adopts("lit=true")
	r.lamps["A"].Lit = false
	r.applies(r.plans("lit=true", options{Replace: true}, protocoltest.Replace, "Will switch it"), "switch A", "")
	r.lamps["A"].Lit = false
	r.plans("lit=true", options{Replace: true, NoRefresh: true}, "", "unannounced (Will switch it")

	r.adopts(scrap)
	r.plans(scrap, options{Replace: true}, "", "its deletion_policy is SCRAP")
	r.plans("serial=B", options{}, "", "while its deletion policy changes")
	r.plans("serial=B"+scrap, options{Unknown: []reconcile.Argument{"serial"}}, "", "not known until apply")

	r.refuses = "scrap"
	r.applies(r.plans("serial=B"+scrap, options{}, protocoltest.Replace, "Will scrap it: lamp A"), "", "the shop is shut")
	r.plans(scrap, options{Replace: true, NoRefresh: true}, "", "its deletion_policy is SCRAP")

	r.refuses, r.State.Tainted = "", true
	r.applies(r.plans(scrap, options{}, protocoltest.Replace), "", "terraform untaint")
	r.State.Tainted = false
	r.applies(
		r.plans("serial=B lit=true"+scrap, options{}, protocoltest.Replace, "Will scrap it: lamp A", "Will switch it: lamp B"),
		"scrap A, switch B",
		"",
	)
}

func TestAReplacementByTheSameThingIsNoNewRequest(t *testing.T) {
	r := newRoom(t).adopts("")
	r.lamps["A"].Exists = false
	r.applies(r.plans("", options{Unknown: []reconcile.Argument{"serial"}}, protocoltest.Replace), "", "")
	r.plans("", options{}, protocoltest.NoOp, "WARNING: lamp A is gone")
}

func TestAnImportEndsWithItsApply(t *testing.T) {
	r := newRoom(t)
	r.lamps["B"].Exists = false
	r.plans("serial=B", options{ImportID: "B"}, "", "ERROR: lamp B is gone")
	r.applies(r.plans("", options{ImportID: "A"}, protocoltest.NoOp), "", "")
	r.lamps["A"].Exists = false
	r.plans("", options{}, protocoltest.NoOp, "WARNING: lamp A is gone")
}

func TestLimitsHoldInPlanAndInApply(t *testing.T) {
	r := newRoom(t)
	r.limits = gate.Limits{tally.AnnualSeats: 2, tally.Writes: 2}
	r.plans("bulbs=4", options{}, "", "Will buy", "ERROR: This run goes over max_per_run: annual_seats is limited to 2")
	plan := r.plans("bulbs=3 lit=true", options{}, protocoltest.Create, "Will switch", "Will buy")
	r.lamps["A"].Bulbs = 0
	r.applies(plan, "", "annual_seats is limited to 2")
	r.lamps["A"].Bulbs = 1
	r.applies(plan, "switch A, buy A", "")
}

func TestPrivateStateOfFormat1(t *testing.T) {
	const read = `"observed": {"exists": true, "bulbs": 1}`
	for name, stored := range map[string]string{
		"adopted":                 `{"version": 1, "accepted": {"serial": "A", "deletion_policy": "SCRAP"}, ` + read + `}`,
		"stuck as an import":      `{"version": 1, "accepted": null, ` + read + `}`,
		"cut off while replacing": `{"version": 1, "accepted": null, "replacing": true}`,
	} {
		t.Run(name, func(t *testing.T) {
			r := newRoom(t).adopts("deletion_policy=SCRAP")
			r.State.Private = []byte(`{"googlesubs": "` + base64.StdEncoding.EncodeToString([]byte(stored)) + `"}`)
			r.plans("deletion_policy=SCRAP", options{NoRefresh: true}, protocoltest.NoOp)
			r.plans("deletion_policy=SCRAP", options{Replace: true}, "", "its deletion_policy is SCRAP")
			r.lamps["A"].Exists = false
			r.plans("deletion_policy=SCRAP", options{}, protocoltest.NoOp, "WARNING: lamp A is gone")
		})
	}
}
