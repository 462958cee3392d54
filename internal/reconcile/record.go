package reconcile

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/tally"
)

// Record lists the unconfirmed writes that Google would carry out twice if they were sent
// again. It is stored in Terraform's private state, and is never changed in place.
type Record []Sent

// Sent is one unconfirmed write.
type Sent struct {
	// ID is what users give in send_again. Each attempt gets a new ID, so one that
	// is left in send_again cannot release the write a second time.
	ID       string   `json:"id"`
	Key      string   `json:"key"`
	Summary  string   `json:"summary"`
	Argument Argument `json:"argument"`
	// Request describes the goal that asked for the write. Only a plan for the same goal can confirm the write,
	// because a plan for another goal may lack the step simply because it is no longer wanted.
	Request string `json:"request"`
}

// Request describes what a goal asks of one argument, as text that is only ever compared.
type Request func(Argument) string

// Settle drops the writes whose outcome a plan shows. The plan must rest on a new read.
func Settle[A any](record Record, plan Plan[A], request Request) Record {
	return slices.DeleteFunc(slices.Clone(record), func(sent Sent) bool {
		// A key may contain an ID that a lagging read lacks, so the same write can come back under another key.
		isLeft := slices.ContainsFunc(plan.Steps, func(step Step[A]) bool { return step.Once && step.Argument == sent.Argument })
		return sent.Request == request(sent.Argument) && plan.settles(sent.Key) && !plan.Leaves(sent.Argument) && !isLeft
	})
}

// RecordAfter gives the record as a run leaves it.
func RecordAfter[O, A any](guards Guards, result Result[O, A], request Request) Record {
	if result.Observed == nil {
		return guards.Unconfirmed
	}
	record := slices.DeleteFunc(Settle(guards.Unconfirmed, result.Plan, request), func(sent Sent) bool {
		return slices.Contains(guards.SendAgain, sent.ID)
	})
	for _, step := range result.Unconfirmed {
		if step.Once {
			id := strings.ToLower(rand.Text()[:8])
			record = append(record, Sent{id, step.Key, step.Summary, step.Argument, request(step.Argument)})
		}
	}
	return record
}

// Has reports whether the write with the key is unconfirmed.
func (r Record) Has(key string) bool {
	_, found := r.find(key)
	return found
}

func (r Record) find(key string) (Sent, bool) {
	if i := slices.IndexFunc(r, func(sent Sent) bool { return sent.Key == key }); i >= 0 {
		return r[i], true
	}
	return Sent{}, false
}

// refusal returns the error for a run that stopped at an unconfirmed write. It returns nil if no withheld step is in the record.
func refusal[A any](record Record, withheld []Step[A]) error {
	for _, step := range withheld {
		if sent, found := record.find(step.Key); found {
			return &gapi.Error{Cause: "an earlier " + tally.UnconfirmedWords, Evidence: sent.Summary + ".", Remedy: sent.wayOut(step.WhereToLook)}
		}
	}
	return nil
}

func (s Sent) wayOut(whereToLook string) string {
	return fmt.Sprintf("An earlier apply sent it, and no read has shown its result. Google could carry it out twice, so it waits, "+
		"with any writes after it. "+
		"Reads can lag: plan again in a few minutes.\n\n%s If it did not take effect, set send_again = [%q] in the provider block, and apply.",
		cmp.Or(whereToLook, "If this stays, look in Google's console."), s.ID)
}

func keysOf[A any](steps []Step[A]) []string {
	keys := make([]string, len(steps))
	for i, step := range steps {
		keys[i] = step.Key
	}
	return keys
}
