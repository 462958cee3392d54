package lifecycle_test

import (
	"regexp"
	"testing"

	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	withheld  = "WARNING: An earlier write is unconfirmed, and is not sent again: Will buy bulbs"
	unsettled = "an earlier write is unconfirmed"
)

// losesItsOrder applies a goal of two bulbs, whose order has no answer.
func (r *room) losesItsOrder(text string) *room {
	r.t.Helper()
	r.loses = "buy"
	r.Apply(r.Plan(config(text+" bulbs=2"), options{}))
	if len(r.sent) != 1 || r.State == nil || r.State.Tainted {
		r.t.Fatalf("sent %q, and stored %v", r.sent, r.State)
	}
	r.loses, r.sent = "", nil
	return r
}

func TestAnUnconfirmedWriteWaitsForAReadOrItsID(t *testing.T) {
	for name, start := range map[string]func(*room) *room{
		"create": func(r *room) *room { return r },
		"update": func(r *room) *room { return r.adopts("") },
	} {
		t.Run(name+", and it shows", func(t *testing.T) {
			r := start(newRoom(t)).losesItsOrder("")
			r.applies(r.plans("bulbs=2", options{NoRefresh: true}, protocoltest.Update, withheld), "", unsettled)
			r.lamps["A"].Bulbs = 2
			r.adopts("bulbs=2")
			r.applies(r.plans("bulbs=3", options{}, protocoltest.Update, "Will buy"), "buy A", "")
		})
		t.Run(name+", and it never does", func(t *testing.T) {
			r := start(newRoom(t)).losesItsOrder("")
			plan := r.plans("bulbs=2", options{}, protocoltest.Update, withheld)
			r.applies(plan, "", unsettled)
			r.sendAgain = regexp.MustCompile(`send_again = \["(\w+)"`).FindStringSubmatch(plan.Diagnostics.String())[1:]
			r.applies(r.plans("bulbs=2", options{}, protocoltest.Update, "did not take effect"), "buy A", "")
			r.plans("bulbs=2", options{}, protocoltest.NoOp)
		})
		t.Run(name+", and the edit is taken back and made again", func(t *testing.T) {
			r := start(newRoom(t)).losesItsOrder("").adopts("lit=true")
			r.applies(r.plans("lit=true bulbs=2", options{}, protocoltest.Update, withheld), "", unsettled)
		})
	}
}

func TestAReplacementDoesNotLoseAnUnconfirmedWrite(t *testing.T) {
	r := newRoom(t).losesItsOrder("")
	r.plans("bulbs=2", options{Replace: true}, "", withheld, "unannounced (Will buy bulbs")
	r.plans(
		"bulbs=2",
		options{Unknown: []reconcile.Argument{"serial"}},
		"",
		"is forgotten",
		"may buy bulbs",
		"ERROR: This plan forgets a write",
	)
}

func TestADestroyWarnsOfTheUnconfirmedWriteThatItForgets(t *testing.T) {
	const forgotten = "lamp A is forgotten while it is unconfirmed"
	newRoom(t).losesItsOrder("").plans("none", options{}, protocoltest.Delete, forgotten)
	newRoom(t).losesItsOrder("deletion_policy=SCRAP").plans("none", options{}, protocoltest.Delete, forgotten, "Will scrap it")
}
