package emulator

import (
	"net/http"
	"slices"
)

const (
	actionBuy      = "buy"
	actionSwitch   = "switch"
	deleteCancel   = "cancel"
	deleteTransfer = "transfer_to_direct"
)

func (e *Emulator) insertSubscription(r *request) reply {
	holder, found := e.findAccount(r, r.PathValue("customerId"))
	if !found.ok() {
		return found
	}
	var body subscriptionOnWire
	if err := decodeStrictly(r.body, &body); err != nil {
		return badBody(err)
	}
	renewal := body.RenewalSettings.RenewalType
	ordered := Subscription{Customer: holder.ID, SKU: body.SKU, Plan: body.Plan.PlanName, RenewalType: renewal, InTrial: body.Plan.PlanName == planTrial}
	switch {
	case body.SKU == "":
		return refuse(http.StatusBadRequest, "required", "skuId is required.")
	case !slices.Contains(plans, ordered.Plan):
		return wrongPlan
	case renewal != "" && (!ordered.annual() || !slices.Contains(renewalTypes, renewal)):
		return invalid("renewalType is not valid for this plan.")
	}

	source, answer := sourceOf(r, holder, ordered.SKU)
	if answer.ok() && source >= 0 {
		answer = ordered.takeOver(holder.subscriptions[source])
	}
	if answer.ok() {
		answer = ordered.takeTerms(body.Seats, body.PurchaseOrderID, body.DealCode)
	}
	if !answer.ok() {
		return answer
	}
	ordered.ID = e.state.nextSubscriptionID()
	if ordered.annual() && !ordered.InTrial {
		ordered.startTerm(r.now)
	}
	if holder.awaitsTerms {
		ordered.addSuspension(awaitingTerms)
	}
	ordered.fillIn(r.now)
	// Nothing stops a second purchase of one SKU: an order has no precondition.
	if source >= 0 {
		holder.subscriptions[source] = ordered
	} else {
		holder.subscriptions = append(holder.subscriptions, ordered)
	}
	e.saveAccount(r, holder)
	return respond(http.StatusOK, ordered.wire(holder.Customer, e.state.switches))
}

// sourceOf returns the place of the subscription that an insert replaces, or -1.
func sourceOf(r *request, holder account, sku SKU) (int, reply) {
	query := r.URL.Query()
	switch query.Get("action") {
	case actionBuy:
		return -1, noContent
	case actionSwitch:
		source := slices.IndexFunc(holder.subscriptions, func(held Subscription) bool { return string(held.SKU) == query.Get("sourceSkuId") })
		if source < 0 {
			return -1, invalid("The customer does not hold sourceSkuId.")
		}
		return source, noContent
	case "", "actionUnspecified":
		// The trap that Google documents: an edition silently replaces another.
		return slices.IndexFunc(holder.subscriptions, func(held Subscription) bool { return held.SKU.edition() > 0 && sku.edition() > 0 }), noContent
	}
	return -1, invalid("action is not valid.")
}

// takeOver carries over what a switch keeps, or refuses the switch.
func (s *Subscription) takeOver(source Subscription) reply {
	from, to := source.SKU, s.SKU
	switch {
	case source.suspended():
		return whileSuspended
	case from == to || from.isAddOn() && to.edition() > 0 || from.edition() > 0 && to.isAddOn():
		return invalid("There is no switch between these SKUs.")
	case source.annual() && (!s.annual() || to.edition() > 0 && to.edition() < from.edition()):
		return invalid("An annual plan cannot be downgraded.")
	case s.InTrial && !source.InTrial:
		return wrongPlan
	}
	s.LicensedSeats, s.InTrial, s.TrialEndTime = source.LicensedSeats, source.InTrial, source.TrialEndTime
	s.OfflineBilling, s.TermsStarted = source.OfflineBilling, source.TermsStarted
	return noContent
}

func (e *Emulator) deleteSubscription(r *request) reply {
	holder, i, found := e.findSubscription(r)
	if !found.ok() {
		return found
	}
	switch r.URL.Query().Get("deletionType") {
	case deleteCancel:
		if holder.subscriptions[i].SKU.edition() > 0 {
			return invalid("A Google Workspace subscription cannot be canceled.")
		}
	case deleteTransfer:
		if len(holder.subscriptions) > 1 {
			return invalid("All of a customer's subscriptions must be transferred in one batch.")
		}
		holder.Foreign = true
	default:
		return invalid("deletionType is missing or not valid.")
	}
	holder.subscriptions = slices.Delete(holder.subscriptions, i, i+1)
	e.saveAccount(r, holder)
	return noContent
}
