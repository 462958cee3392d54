package customer

import (
	"iter"
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const notKnown = "(known after apply)"

// Variants plans for each way that the unknown arguments could turn out. With no
// read, it does so for each kind of customer that a read could find.
func (t *Target) Variants(customer *State) iter.Seq[Plan] {
	customers := exampleCustomers()
	if customer != nil {
		customers = []State{*customer}
	}
	// Without the token, the read could not ask what it offers.
	offersUnknown := t.Intent.Origin == reconcile.Create && (customer == nil || !t.knowsTransfer())
	customers = reconcile.Vary(customers, offersUnknown, func(c *State, offer reseller.Offer) { c.offers = []reseller.Offer{offer} },
		// There are two different flexible offers, because the step of a lone unblocked variant would be shown as certain.
		exampleOffer(catalog.Flexible, 1), exampleOffer(catalog.Flexible, 2), exampleOffer(catalog.AnnualMonthlyPay, 1))
	goals := t.possibleGoals()
	return reconcile.Plans(customers, func(State) []Goal { return goals }, func(goal Goal, customer State) Plan {
		return PlanFor(goal, customer, t.Intent)
	})
}

// possibleGoals lists the goals that the unknown arguments could give. The unknown details are either all left out or all set.
func (t *Target) possibleGoals() []Goal {
	unknown := func(argument reconcile.Argument) bool { return !t.Intent.Knows(argument) }
	set := func(name reconcile.Argument) func(*Goal, string) {
		return func(g *Goal, text string) {
			g.Fields = maps.Clone(g.Fields)
			g.Fields[name] = text
		}
	}
	filled := t.Goal
	for _, name := range t.Intent.Unknown {
		if slices.Contains(patchableFields, name) {
			set(name)(&filled, notKnown)
		}
	}
	goals := []Goal{t.Goal, filled}
	goals = reconcile.Vary(goals, unknown(reseller.FieldType), set(reseller.FieldType), reseller.TeamCustomer)
	goals = reconcile.Vary(goals, unknown(reseller.FieldPrimaryAdmin), set(reseller.FieldPrimaryAdmin), notKnown)
	goals = reconcile.Vary(goals, unknown(ArgTransferToken), func(g *Goal, token string) { g.TransferToken = token }, notKnown)
	goals = reconcile.Vary(goals, unknown(ArgTransfer), func(g *Goal, yes bool) { g.Transfer = yes }, true)
	goals = reconcile.Vary(goals, unknown(ArgAllowCommitment), func(g *Goal, yes bool) { g.AllowCommitment = yes }, true)
	return reconcile.Vary(goals, unknown(ArgCreateIfMissing), func(g *Goal, yes bool) { g.CreateIfMissing = yes }, true)
}

// exampleCustomers gives enough customers that, between them, they call for every step that a goal can lead to.
func exampleCustomers() []State {
	observed := reseller.Account{Relation: reseller.Managed, Subscriptions: []reseller.Subscription{{SKU: notKnown}}}
	return []State{
		{Customer: reseller.Customer{Relation: reseller.Unknown}},
		{Customer: reseller.Customer{Relation: amongTeams}},
		{Customer: reseller.Customer{Relation: reseller.Foreign}},
		{Customer: reseller.Customer{Relation: reseller.Managed}, transfer: transfer{held: observed}},
	}
}

func exampleOffer(plan catalog.PlanName, seats int64) reseller.Offer {
	return reseller.Offer{Subscription: reseller.Subscription{SKU: notKnown, Plan: plan, Seats: &seats}}
}
