package subscription

import (
	"fmt"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

// buy plans a new subscription, and reports whether there will be one.
func (p *planner) buy() bool {
	goal := p.goal
	if p.observed.AwaitsTransfer {
		p.Block(ArgCreateIfMissing, "cannot be bought: the customer's transfer has not brought this subscription",
			"It was not bought, since that would buy a second one. If the transfer has failed, mend that. "+
				"If it has yet to run, refer to the domain of the googlesubs_reseller_customer, so that this waits for it.")
		return false
	}
	if p.observed.Relation == reseller.Unknown {
		// Another resource in the same apply may be about to create the customer.
		if p.Applying || !reseller.IsDomain(goal.Customer) {
			problem, remedy := reseller.Unknown.Explain()
			p.Block(ArgCustomer, "cannot be bought: "+problem, remedy)
			return false
		}
		p.Note(ArgCustomer, "is for a customer who does not exist yet",
			"Buying it fails unless a googlesubs_reseller_customer creates them earlier in the same apply. "+
				"Refer to that resource's domain or customer_id, so that it runs first.")
	}
	if goal.Plan == "" || goal.Seats == 0 {
		remedy := "To buy it, set both plan and seats."
		if edition := p.otherEdition(); edition != "" {
			remedy = switchAdvice(edition) + " Only to buy a second edition beside it, set both plan and seats."
		}
		p.Block(ArgCreateIfMissing, "cannot be bought without plan and seats", "The customer does not hold this SKU. "+remedy)
		return false
	}

	p.current = reseller.Subscription{
		SKU: goal.SKU, Status: reseller.Active, Plan: goal.Plan, Seats: &goal.Seats,
		RenewalType: goal.RenewalType, InTrial: new(goal.Plan == catalog.Trial),
	}
	purchase := step{
		Action:  p.terms(Buy, goal.Plan, goal.Seats),
		Kind:    kindBuy,
		Sending: reconcile.Sending{Key: p.insertKey(), Once: true},
		Cause:   reconcile.Cause{Argument: ArgCreateIfMissing},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Orders: 1}, Serious: true},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Buys %s: %s, %s", p.title(), goal.Plan, reseller.CountSeats(goal.Seats)),
			Explanation: "Google bills you for it according to its payment plan, and most subscriptions cannot be canceled through the API.",
		},
	}
	if !p.mayBuy() || !p.planIsSold(goal.Plan, ArgPlan) || !p.seatsFit(goal.Seats, goal.Plan == catalog.Trial) ||
		!p.commit(&purchase, ArgPlan, "Buying "+string(goal.Plan)) {
		return false
	}
	purchase.Action.RenewalType = goal.RenewalType
	if catalog.ProductOf(goal.SKU).NeedsVerifiedDomain {
		purchase.Explanation += " Google refuses to sell it unless the customer's domain is verified."
	}
	if edition := p.otherEdition(); edition != "" {
		purchase.Explanation = sentences(switchAdvice(edition), purchase.Explanation)
		purchase.AddCaution(reconcile.Caution{
			Key:  "second edition " + edition,
			Text: "The customer already holds " + catalog.Label(edition) + ", and this buys another edition beside it.",
		})
	}
	p.cautionUnknownSKU(&purchase)
	p.add(purchase)
	return true
}

// insertKey is the same for buying a SKU and for switching to it. After either one, the other would buy it twice.
func (p *planner) insertKey() string { return "insert " + p.observed.CustomerID + "/" + p.goal.SKU }

// terms describes a write that carries the SKU, the payment plan, the seats and the references.
func (p *planner) terms(call Call, plan catalog.PlanName, seats int64) Action {
	return Action{Call: call, SKU: p.goal.SKU, Plan: plan, Seats: seats, PurchaseOrderID: p.goal.PurchaseOrderID, DealCode: p.goal.DealCode}
}

// checkRemoval refuses a deletion policy that can never work as soon as it is set,
// so that the user does not find out only at the destroy.
func (p *planner) checkRemoval() {
	if p.goal.Removal == reseller.Cancel && catalog.IsEdition(p.goal.SKU) &&
		(p.Origin != reconcile.Destroy || len(p.observed.Of(p.goal.SKU)) > 0) {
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
		Kind:    kindCancel,
		Sending: reconcile.Sending{Key: "remove"},
		Cause:   reconcile.Cause{Argument: ArgDeletionPolicy},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Cancellations: 1}, Serious: true},
		Wording: reconcile.Wording{
			Summary:     "Cancels " + p.title() + " for good",
			Explanation: "Its users lose the service. This cannot be undone.",
		},
	}
	if p.goal.Removal == reseller.TransferToDirect {
		removal.Kind, removal.Costs, removal.Summary = kindTransferToGoogle, tally.Costs{tally.Transfers: 1}, "Transfers "+p.title()+" to Google"
		removal.Explanation = "The customer leaves you, and Google bills them from then on. You cannot undo this."
		removal.AddCaution(reseller.CautionsOnLeaving([]reseller.Subscription{p.current}, p.observed.ReadAt)...)
		if len(p.observed.Subscriptions) > 1 {
			_, held := p.observed.Absence(p.goal.SKU)
			p.Block(ArgDeletionPolicy, "cannot be transferred alone: the customer holds other subscriptions",
				held+` Google moves them only all at once. `+
					`Set deletion_policy = "TRANSFER_TO_DIRECT" on their googlesubs_reseller_customer, and destroy that.`)
			return
		}
	}
	p.add(removal)
}
