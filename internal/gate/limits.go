package gate

import (
	"fmt"
	"sync"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Limits holds max_per_run. A counter that it lacks has no limit.
type Limits map[tally.Counter]int64

func (l Limits) passedBy(total tally.Costs) (counters []tally.Counter) {
	for i, amount := range total {
		if limit, limited := l[tally.Counter(i)]; limited && amount > limit {
			counters = append(counters, tally.Counter(i))
		}
	}
	return counters
}

func (l Limits) describe(counter tally.Counter) string {
	return fmt.Sprintf("max_per_run: %s is limited to %d", counter, l[counter])
}

func howToRaise(counter tally.Counter) string {
	return fmt.Sprintf("The plan names every write, and googlesubs-review adds them up. "+
		"If they are all meant, raise %s in max_per_run in the provider block, or make the change in several smaller runs.", counter)
}

// counter adds up a run's writes. An apply plans each resource again before it
// writes, so what is planned and what is sent have a total each.
type counter struct {
	mu sync.Mutex
	// byWrite holds what is planned for each write, so that two goals which ask for the same one count it once.
	byWrite           table[string, tally.Costs]
	planned, reserved tally.Costs
}

// plan counts the writes of a submission, and returns an error for each limit that they exceed. Among single
// resources, only the one that takes the count over the limit reports it, so that a thousand resources do not give
// a thousand errors. A book that adds to the count always reports it, and says how much it adds.
func (c *counter) plan(limits Limits, submission Submission) (obstacles []reconcile.Obstacle) {
	if len(limits) == 0 {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	var own tally.Costs
	for _, proposal := range submission.Proposals {
		for _, write := range proposal.Writes {
			own = own.Plus(c.newCosts(proposal, write))
		}
	}
	before := c.planned
	c.planned = before.Plus(own)
	for _, counter := range limits.passedBy(c.planned) {
		summary := "This run goes over " + limits.describe(counter)
		switch {
		case submission.Book != "" && own[counter] > 0:
			summary += fmt.Sprintf(", and the book has %d", own[counter])
			if before[counter] > 0 {
				summary += fmt.Sprintf(", which makes %d with the resources planned before it", c.planned[counter])
			}
			obstacles = append(obstacles, fatal(summary, howToRaise(counter)))
		case before[counter] <= limits[counter]:
			obstacles = append(obstacles, fatal(summary,
				"The limit is for all resources together, and this is only the one at which the count passed it. "+howToRaise(counter)))
		}
	}
	return obstacles
}

// newCosts is what a write adds to the run. If several goals ask for the very same write, the largest counts.
func (c *counter) newCosts(proposal Proposal, write reconcile.Write) tally.Costs {
	if write.IsOnlyListed() {
		return tally.Costs{} // If it is needed after all, the apply counts it.
	}
	if proposal.Cumulative || proposal.Subject.Key == "" {
		return write.Costs
	}
	var asked []string
	for _, repair := range write.Repairs {
		asked = append(asked, proposal.Asked[repair.Argument])
	}
	key := fmt.Sprint(proposal.Subject.Key, " ", write.Kind.Name, write.Parts, asked)
	added := write.Costs.Beyond(c.byWrite[key])
	c.byWrite.set(key, c.byWrite[key].Plus(added))
	return added
}

// reserve counts writes that are about to be sent, or refuses them.
func (c *counter) reserve(limits Limits, costs tally.Costs) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if passed := limits.passedBy(c.reserved.Plus(costs)); len(passed) > 0 {
		return &gapi.Error{
			Cause:  "it would take this run over " + limits.describe(passed[0]),
			Remedy: "The apply found more to do than its plan could show, and did not send this. Plan again. " + howToRaise(passed[0]),
		}
	}
	c.reserved = c.reserved.Plus(costs)
	return nil
}
