package subscription

import (
	"fmt"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

func (p *planner) blockAbsent() {
	problem, remedy := p.observed.Absence(p.goal.SKU)
	arguments, verb := p.goal.arguments(), "cannot be adopted: "
	edition := p.otherEdition()
	switch {
	case p.Origin == reconcile.Update && !p.Asks(ArgSKU):
		verb = "is gone: "
		if edition != "" {
			remedy += fmt.Sprintf(" If it was switched elsewhere, follow that with sku_id = %q, and copy its seats and plan from Google too. "+
				"The provider never switches it back by itself.", edition)
		}
		remedy += " It stays in state, and recovers if the subscription comes back. Drift never buys anything. " +
			"To buy it again, set create_if_missing = true, and run terraform apply with -replace and this resource's address."
	case p.observed.Relation != reseller.Managed && p.Origin != reconcile.Update:
		arguments = []reconcile.Argument{ArgCustomer}
		if p.observed.Relation == reseller.Foreign && p.Origin == reconcile.Create {
			remedy += " Then set customer to a reference to that resource's domain, so that this waits for the transfer."
		}
	case p.Origin == reconcile.Import:
		remedy += " The first apply after an import never buys or switches. To switch, declare the resource with switch_from and no import, " +
			"or apply the import with the SKU that they hold, and then edit sku_id."
	case p.Origin == reconcile.Create:
		if p.goal.FormerSKU != "" {
			problem += ", nor " + p.goal.FormerSKU + " to switch from"
		}
		if edition != "" {
			remedy += " " + switchAdvice(edition) + fmt.Sprintf(" To keep what they hold, set sku_id = %q.", edition) +
				" Only to buy a second edition beside it, set create_if_missing = true, with plan and seats."
		} else {
			remedy += " To buy it, set create_if_missing = true, with plan and seats."
		}
	}
	p.BlockAll(arguments, verb+problem, remedy)
}

// otherEdition is the edition that the customer holds in place of the one asked for, if any.
func (p *planner) otherEdition() string {
	for _, other := range p.observed.Subscriptions {
		if catalog.IsEdition(p.goal.SKU) && catalog.IsEdition(other.SKU) {
			return other.SKU
		}
	}
	return ""
}

func switchAdvice(edition string) string {
	return fmt.Sprintf("To switch from %s, set switch_from = %q.", catalog.Label(edition), edition)
}
