package subscription

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// mayBuy reports whether the customer can have the goal's SKU, by buying it or by a
// switch, and blocks it if not.
func (p *planner) mayBuy() bool {
	sold := catalog.ProductOf(p.goal.SKU)
	if sold.Edition && !sold.ForTeams && p.observed.CustomerType == reseller.TeamCustomer {
		p.Block(ArgSKU, "cannot be bought by a team customer",
			"Of the editions, a team can buy only "+strings.Join(catalog.EditionsForTeams(), " and ")+
				". For another, its administrator must first verify the domain.")
		return false
	}
	if sold.Closed && p.observed.IsOfANewCustomer() {
		p.Note(ArgSKU, "is closed to new customers", "Google will probably refuse to sell it. Choose another SKU.")
	}
	restsOn := func(held reseller.Subscription) bool { return sold.MayRestOn(held.SKU, held.IsSuspended()) }
	if sold.Needs == "" || slices.ContainsFunc(p.observed.Subscriptions, restsOn) {
		return true
	}
	isNeeded := func(sku string) bool { return sold.MayRestOn(sku, false) }
	if !p.Applying && slices.ContainsFunc(p.observed.Coming, isNeeded) {
		return true
	}
	problem := "needs " + catalog.Label(sold.Needs) + ", which the customer does not hold"
	const remedy = "Google refuses it without that. " +
		"If another resource brings it about in the same apply, name that one in depends_on, so that it runs first."
	if p.Applying {
		p.Block(ArgSKU, problem, remedy)
	} else {
		p.Note(ArgSKU, problem, remedy)
	}
	return !p.Applying
}

// cautionUnknownSKU is for a write that buys the SKU or switches to it. The customer does not hold that SKU yet,
// so Google has given no name for it either.
func (p *planner) cautionUnknownSKU(s *step) {
	if catalog.SKUName(p.goal.SKU) == "" {
		s.AddCaution(reconcile.Caution{Key: "unknown SKU", Text: "The provider does not know the SKU " + p.goal.SKU +
			", so it cannot say which product this buys. Check the ID against Google's list of SKUs."})
	}
}

// planIsSold reports whether the goal's SKU may have the plan, and otherwise blocks the argument that asks.
func (p *planner) planIsSold(plan catalog.PlanName, askedBy reconcile.Argument) bool {
	// A plan that Google adds later is not in the table.
	if !slices.Contains(catalog.PlanNames, plan) || catalog.HasPlan(p.goal.SKU, plan) {
		return true
	}
	sold, remedy := catalog.ProductOf(p.goal.SKU), "Only Cloud Identity Free has that payment plan. Set plan to a paid one."
	if len(sold.Plans) > 0 {
		names := make([]string, len(sold.Plans))
		for i, name := range sold.Plans {
			names[i] = string(name)
		}
		remedy = fmt.Sprintf("The plans of %s: %s. Set plan to one of them.", sold.Name, strings.Join(names, ", "))
	}
	p.Block(askedBy, "is not sold on "+string(plan), remedy)
	return false
}
