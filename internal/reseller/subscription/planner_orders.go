package subscription

import (
	"fmt"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

// order plans a new subscription, and reports whether there will be one.
func (p *planner) order() bool {
	goal := p.goal
	if p.holdings.Standing == reseller.Unknown {
		// Another resource in the same apply may be about to create the customer.
		if p.Applying || !reseller.IsDomain(goal.Customer) {
			problem, remedy := reseller.Unknown.Explain()
			p.Block(ArgCustomer, "cannot be ordered: "+problem, remedy)
			return false
		}
		p.Note(ArgCustomer, "is for a customer who does not exist yet",
			"The order fails unless a googlesubs_reseller_customer creates them earlier in the same apply. Refer to that resource's domain or customer_id, so that it runs first.")
	}
	if goal.Plan == "" || goal.Seats == 0 {
		remedy := "To order it, set both plan and seats."
		if edition := p.otherEdition(); edition != "" {
			remedy = switchAdvice(edition) + " Only to buy a second edition beside it, set both plan and seats."
		}
		p.Block(ArgCreateIfMissing, "cannot be ordered without plan and seats", "The customer does not hold this SKU. "+remedy)
		return false
	}

	p.current = reseller.Subscription{SKU: goal.SKU, Status: reseller.Active, Plan: goal.Plan, Seats: &goal.Seats, RenewalType: goal.RenewalType, InTrial: new(goal.Plan == reseller.Trial)}
	order := step{
		Action:  p.terms(Buy, goal.Plan, goal.Seats),
		Kind:    reconcile.Kind{Name: "buy", Does: "order it"},
		Sending: reconcile.Sending{Key: p.insertKey(), Once: true},
		Cause:   reconcile.Cause{Argument: ArgCreateIfMissing},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Orders: 1}, Serious: true},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Orders %s: %s, %s", p.title(), goal.Plan, reseller.CountSeats(goal.Seats)),
			Explanation: "Google bills you for it according to the plan, and most subscriptions cannot be canceled through the API.",
		},
	}
	if !p.mayBuy() || !p.planIsSold(goal.Plan, ArgPlan) || !p.seatsFit(goal.Seats, goal.Plan == reseller.Trial) || !p.commit(&order, ArgPlan, "Ordering "+string(goal.Plan)) {
		return false
	}
	order.Action.RenewalType = goal.RenewalType
	if reseller.ProductOf(goal.SKU).NeedsVerifiedDomain {
		order.Explanation += " Google refuses the order unless the customer's domain is verified."
	}
	if edition := p.otherEdition(); edition != "" {
		order.Explanation = sentences(switchAdvice(edition), order.Explanation)
		order.AddCaution(reconcile.Caution{Key: "second edition " + edition, Text: "The customer already holds " + reseller.Label(edition) + ", and this buys another edition beside it."})
	}
	p.cautionUnknownSKU(&order)
	p.add(order)
	return true
}

// insertKey is the same for an order and a switch: after either, the other would buy the SKU twice.
func (p *planner) insertKey() string { return "insert " + p.holdings.CustomerID + "/" + p.goal.SKU }

// terms describes a write that carries a whole order.
func (p *planner) terms(call Call, plan reseller.PlanName, seats int64) Action {
	return Action{Call: call, SKU: p.goal.SKU, Plan: plan, Seats: seats, PurchaseOrderID: p.goal.PurchaseOrderID, DealCode: p.goal.DealCode}
}

// checkRemoval objects to a deletion policy that can never work, when it is set
// rather than when it is needed.
func (p *planner) checkRemoval() {
	if p.goal.Removal == reseller.Cancel && reseller.IsEdition(p.goal.SKU) && (p.Origin != reconcile.Destroy || len(p.holdings.Of(p.goal.SKU)) > 0) {
		p.Block(ArgDeletionPolicy, "cannot be canceled: Google refuses that for Workspace editions",
			`Set deletion_policy to "SUSPEND", "TRANSFER_TO_DIRECT" or "ABANDON". On an annual plan, renewal_type = "CANCEL" ends it with its term.`)
	}
}

func (p *planner) remove() {
	if p.goal.Removal == "" || p.Origin != reconcile.Destroy {
		return
	}
	removal := step{
		Action:  Action{Call: Remove, Removal: p.goal.Removal},
		Kind:    reconcile.Kind{Name: "cancel", Does: "cancel it"},
		Sending: reconcile.Sending{Key: "remove"},
		Cause:   reconcile.Cause{Argument: ArgDeletionPolicy},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Cancellations: 1}, Serious: true},
		Wording: reconcile.Wording{
			Summary:     "Cancels " + p.title() + " for good",
			Explanation: "Its users lose the service. This cannot be undone.",
		},
	}
	if p.goal.Removal == reseller.TransferToDirect {
		removal.Kind, removal.Costs, removal.Summary = reconcile.Kind{Name: "transfer_to_google", Does: "transfer it"}, tally.Costs{tally.Transfers: 1}, "Transfers "+p.title()+" to Google"
		removal.Explanation = "The customer leaves you, and Google bills them from then on. You cannot undo this."
		if len(p.holdings.Subscriptions) > 1 {
			_, held := p.holdings.Absence(p.goal.SKU)
			p.Block(ArgDeletionPolicy, "cannot be transferred alone: the customer holds other subscriptions",
				held+` Google moves them only all at once: set deletion_policy = "TRANSFER_TO_DIRECT" on their googlesubs_reseller_customer, and destroy that.`)
			return
		}
	}
	p.add(removal)
}
