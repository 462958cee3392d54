package reconcile

// Cost is a kind of effect that cannot be undone or costs money. A plan must
// show each one before an apply may incur it.
type Cost int

// The kinds of cost. Deferrals are counted in days, annual seats in seats, and
// the others in calls.
const (
	DeferredDays Cost = iota
	Cancellation
	Refund
	Order
	Switch
	AnnualTerm
	AnnualSeats
	PaidService
	costKinds
)

// Costs holds an amount for each kind of cost.
type Costs [costKinds]int64

// Plus returns the sum.
func (c Costs) Plus(other Costs) Costs {
	for kind, amount := range other {
		c[kind] += amount
	}
	return c
}

// Within reports whether no amount is above its limit.
func (c Costs) Within(limits Costs) bool {
	for kind, amount := range c {
		if amount > limits[kind] {
			return false
		}
	}
	return true
}

// None reports whether nothing is at stake.
func (c Costs) None() bool { return c == Costs{} }
