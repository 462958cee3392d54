package tally_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/tally"
)

var february = time.Date(2027, 2, 1, 0, 0, 0, 0, time.UTC)

var waiting = tally.Waiting{
	{Due: tally.Due{Renewal: true}, Summary: "Renews c.example"},
	{Due: tally.Due{Renewal: true, At: february.Add(1000 * time.Hour)}, Rows: "row 7", Summary: "Renews a.example"},
	{Due: tally.Due{At: time.Date(2027, 2, 1, 9, 0, 0, 0, time.FixedZone("", 3600))}, Summary: "Activates d.example"},
	{Due: tally.Due{At: february}, Rows: "rows 2, 3", Summary: "Suspends b.example"},
}

func TestWaitingEditsAreListedSoonestFirst(t *testing.T) {
	const want = `   2027-02-01, rows 2, 3: Suspends b.example
   2027-02-01T08:00:00Z: Activates d.example
   the renewal on 2027-03-14, row 7: Renews a.example
   the renewal: Renews c.example
Waiting edits, which this plan does not send: 4. [ref `
	if got := waiting.String(); !strings.HasPrefix(got, want) {
		t.Errorf("got:\n%s", got)
	}
}

func TestWaitingEditsAreReadBackWhateverTheirTextsHold(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	dues := []tally.Due{{At: february}, {At: february.Add(time.Minute)}, {At: february.AddDate(0, 1, 0), Renewal: true}, {Renewal: true}}
	var want tally.Waiting
	for _, due := range dues {
		for range 500 {
			want = append(want, tally.WaitingEdit{Due: due, Rows: awkwardText(random), Summary: awkwardText(random)})
		}
	}
	got, found, err := tally.ParseWaiting(want.String())
	if err != nil || !found || !reflect.DeepEqual(got, want) {
		t.Errorf("found %t, error %v, equal %t", found, err, reflect.DeepEqual(got, want))
	}
}

func TestADamagedListOfWaitingEditsIsAnError(t *testing.T) {
	for old, changed := range map[string]string{"   the renewal: Renews c.example\n": "", "2027-03-14": "Easter", "renewal: ": "renewal "} {
		if _, _, err := tally.ParseWaiting(strings.Replace(waiting.String(), old, changed, 1)); err == nil {
			t.Errorf("no error with %q in place of %q", changed, old)
		}
	}
}
