// Package tally holds the counters that plans add up, and the line that carries
// them from the provider to googlesubs-review.
package tally

import "slices"

// Counter is a kind of effect that plans add up and max_per_run limits.
type Counter int

// The counters. Private state holds amounts in this order, so add only at the end.
const (
	// Writes counts every call that changes something at Google.
	Writes Counter = iota
	Suspensions
	Cancellations
	Refunds
	DeferredDays
	Orders
	Switches
	AnnualTerms
	AnnualSeats
	Transfers
	// Repairs counts the writes that undo a change made outside Terraform.
	Repairs
	RenewalChanges
	counters
)

// Names holds the name by which users know each counter, in the counters' order.
var Names = []string{
	"writes", "suspensions", "cancellations", "refunds", "deferred_days", "orders", "switches", "annual_terms", "annual_seats", "transfers",
	"repairs", "renewal_changes",
}

func (c Counter) String() string { return Names[c] }

// Named finds a counter by its name.
func Named(name string) (Counter, bool) {
	i := slices.Index(Names, name)
	return Counter(i), i >= 0
}

// Costs holds an amount for each counter.
type Costs [counters]int64

// Plus returns the sum.
func (c Costs) Plus(other Costs) Costs {
	for counter, amount := range other {
		c[counter] += amount
	}
	return c
}

// Within reports whether no amount is above its limit.
func (c Costs) Within(limits Costs) bool { return c.Beyond(limits) == Costs{} }

// Beyond returns how far each amount is above the other's, or 0 where it is not.
func (c Costs) Beyond(other Costs) Costs {
	for counter, amount := range other {
		c[counter] = max(c[counter]-amount, 0)
	}
	return c
}

// Commitment says what the costs bind the user to beyond the call itself, in words
// that complete "it may …". It is empty if they bind to nothing.
func (c Costs) Commitment() string {
	if c[AnnualTerms] > 0 {
		return "start an annual term"
	}
	return ""
}
