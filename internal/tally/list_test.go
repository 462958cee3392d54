package tally_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

var sample = tally.List{Deleted: []string{"c.example's Business Starter"}, Adopted: 2, Entries: []tally.Entry{
	{
		Rows: "rows 7, 9", Summary: "Switches a.example", Cautions: []string{"It ends the trial.", "It is billed at once."},
		Line: tally.Line{Serious: true, Costs: tally.Costs{tally.Writes: 1, tally.Switches: 1}},
	},
	{Rows: "row 12", Summary: "Suspends b.example", Line: tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.Suspensions: 1}}},
}}

func TestAListHasALineForEachWrite(t *testing.T) {
	const want = ` ! rows 7, 9: Switches a.example [writes 1, switches 1, serious]
     Caution: It ends the trial.
     Caution: It is billed at once.
   row 12: Suspends b.example [writes 1, suspensions 1]
Rows deleted, and only forgotten: 1
   c.example's Business Starter
Rows adopted with no write: 2
Counts: in all, writes 2, suspensions 1, switches 1. [ref `
	first, second := sample.String(), sample.String()
	if !strings.HasPrefix(first, want) {
		t.Errorf("got:\n%s", first)
	}
	if first == second {
		t.Error("two warnings are equal, so Terraform would drop one")
	}
}

// awkwardText returns text that is made of what the formats themselves use.
func awkwardText(random *rand.Rand) (text string) {
	pieces := []string{
		"a", "é", " ", "  ", "\n", "\r", "\x1b[31m", "\xff", "\u202e", "\u00a0", `"`, "'", "`", `\`, ":", ": ", ", ", " [", "]", "!",
		" [writes 9]", "Caution: ", "Counts: in all, nothing.", " [ref aaaaaaaa]", "Rows adopted with no write: 1", "the renewal",
	}
	for range random.IntN(4) {
		text += pieces[random.IntN(len(pieces))]
	}
	return text
}

func TestAListIsReadBackWhateverItsTextsHold(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() string { return awkwardText(random) }
	texts := func(most int) (texts []string) {
		for range random.IntN(most + 1) {
			texts = append(texts, text())
		}
		return texts
	}
	either := func() bool { return random.IntN(2) == 0 }
	for _, size := range []int{0, 0, 0, 1, 2, 5000} {
		list := tally.List{Deleted: texts(size), Adopted: random.IntN(2)}
		list.Forgotten = len(list.Deleted) + random.IntN(2)
		for range size {
			line := tally.Line{Serious: either(), Destroy: either(), Possible: either()}
			line.Costs[tally.Writes] = random.Int64N(2)
			line.Costs[random.IntN(len(line.Costs))] = random.Int64N(2)
			list.Entries = append(list.Entries, tally.Entry{Rows: text(), Summary: text(), Cautions: texts(2), Line: line})
		}
		detail := list.String()
		got, found, err := tally.ParseList(detail)
		if err != nil || !found || !reflect.DeepEqual(got, list) {
			t.Errorf("%d entries: found %t, error %v, equal %t", size, found, err, reflect.DeepEqual(got, list))
		}
		if strings.ContainsAny(detail, "\r\x1b\u202e") {
			t.Errorf("%d entries: the detail can steer a terminal", size)
		}
	}
}

func TestADamagedListIsAnError(t *testing.T) {
	for old, changed := range map[string]string{
		"   row 12: Suspends b.example [writes 1, suspensions 1]\n": "",
		"suspensions 1]": "surprises 1]",
		"Rows adopted":   "Rows admired",
		"writes 2":       "writes 3",
	} {
		if _, _, err := tally.ParseList(strings.Replace(sample.String(), old, changed, 1)); err == nil {
			t.Errorf("no error with %q in place of %q", changed, old)
		}
	}
}
