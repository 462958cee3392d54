package tally

import "fmt"

// Sum is what several resources of one plan add to the same thing.
type Sum struct {
	Resources int
	Costs     Costs
}

// SumAdvice opens the detail of a warning about a Sum. Each provider process knows only its own resources,
// so a review finds their warnings by this text, and replaces them with one sum for the whole plan.
const SumAdvice = "Each of them is sent. If only one is meant, as when two orders belong to one subscriber, remove the others."

// Add counts one more resource.
func (s Sum) Add(costs Costs) Sum { return Sum{s.Resources + 1, s.Costs.Plus(costs)} }

// Describe gives the summary of the warning.
func (s Sum) Describe(name string) string {
	amount := Line{Costs: s.Costs}.counts()
	if days := s.Costs[DeferredDays]; days > 0 {
		amount = fmt.Sprint(days, " days")
	}
	return fmt.Sprintf("Together, %d resources add %s to %s", s.Resources, amount, name)
}
