package reseller

import (
	"cmp"
	"net/http"
	"slices"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	actionBuy         = "buy"
	actionSwitch      = "switch"
	actionUnspecified = "actionUnspecified"
	deleteCancel      = "cancel"
	deleteTransfer    = "transfer_to_direct"
)

func conditionNotMet(message string) api.Reply {
	return api.Refuse(http.StatusPreconditionFailed, "conditionNotMet", message)
}

// readOrder returns the body of an insert, and the subscription that it starts from.
func readOrder(r *api.Request, holder account, switches Switches) (subscriptionOnWire, Subscription, api.Reply) {
	var body subscriptionOnWire
	if err := api.DecodeStrictly(r.Payload, &body); err != nil {
		return body, Subscription{}, api.BadBody(err)
	}
	renewal := body.RenewalSettings.RenewalType
	ordered := Subscription{
		Customer: holder.ID, SKU: body.SKU, Plan: body.Plan.PlanName,
		RenewalType: renewal, InTrial: body.Plan.PlanName == planTrial,
	}
	switch {
	case body.SKU == "":
		return body, ordered, api.Refuse(http.StatusBadRequest, "required", "skuId is required.")
	case !slices.Contains(plans, ordered.Plan):
		return body, ordered, wrongPlan
	case renewal != "" && (!ordered.annual() || !slices.Contains(renewalTypes, renewal)):
		return body, ordered, api.Invalid("renewalType is not valid for this plan.")
	case body.SKU == switches.UnauthorizedSKU:
		return body, ordered, conditionNotMet("The reseller is not authorized to sell this SKU.")
	}
	return body, ordered, api.NoContent
}

func (s *Service) insertSubscription(r *api.Request) api.Reply {
	if s.isTransfer(r.Request, r.PathValue("customerId"), r.Now) {
		return s.transferIn(r)
	}
	holder, answer := s.findHolder(r, r.PathValue("customerId"))
	if !answer.OK() {
		return answer
	}
	body, ordered, answer := readOrder(r, holder, s.Switches)
	if !answer.OK() {
		return answer
	}
	source, answer := sourceOf(r, holder, ordered.SKU)
	if answer.OK() && source >= 0 {
		answer = ordered.takeOver(holder.subscriptions[source], &body, s.Switches)
	}
	if answer.OK() {
		answer = holder.mayBuy(ordered, s.Switches)
	}
	if answer.OK() {
		answer = ordered.takeTerms(body.Seats, body.PurchaseOrderID, body.DealCode, s.Switches)
	}
	if !answer.OK() {
		return answer
	}
	// Nothing stops a second purchase of one SKU: an order has no precondition.
	return s.placeOrder(r, holder, ordered, source)
}

// placeOrder starts a subscription, in the place of another unless that is -1.
func (s *Service) placeOrder(r *api.Request, holder account, ordered Subscription, place int) api.Reply {
	ordered.ID = s.nextSubscriptionID()
	if ordered.annual() && !ordered.InTrial && ordered.CommitmentEndTime.IsZero() {
		ordered.startTerm(r.Now)
	}
	if holder.awaitsTerms {
		ordered.addSuspension(awaitingTerms)
	}
	ordered.takeDefaultRenewal(s.Switches)
	ordered.fillIn(r.Now)
	if place >= 0 {
		holder.subscriptions[place] = ordered
	} else {
		holder.subscriptions = append(holder.subscriptions, ordered)
	}
	s.saveAccount(r, holder)
	return api.Respond(http.StatusOK, ordered.wire(holder.Customer, s.Switches))
}

// mayBuy applies the catalog to an order.
func (a account) mayBuy(ordered Subscription, switches Switches) api.Reply {
	sold := catalog[ordered.SKU]
	needed := func(held Subscription) bool {
		return held.SKU == sold.needs || sold.needs == anyEdition && held.SKU.isEdition() && !held.suspended()
	}
	switch {
	case !ordered.SKU.hasPlan(ordered.Plan, switches):
		return wrongPlan
	case sold.edition && a.Type == typeTeam && !sold.forTeams:
		return api.Invalid("This edition is not available to a team customer.")
	case sold.closed && a.isNew && !switches.SellClosedSKUs:
		return conditionNotMet("This SKU is closed to new customers.")
	case sold.needsVerifiedDomain && !a.DomainVerified:
		return api.Invalid("This SKU needs a verified domain.")
	case sold.needs != "" && a.find(needed) < 0:
		return api.Invalid("This SKU needs a subscription to " + string(sold.needs) + ".")
	}
	return api.NoContent
}

// sourceOf returns the place of the subscription that an insert replaces, or -1.
func sourceOf(r *api.Request, holder account, sku SKU) (int, api.Reply) {
	query := r.URL.Query()
	switch query.Get("action") {
	case actionBuy:
		return -1, api.NoContent
	case actionSwitch:
		source := holder.find(func(held Subscription) bool { return string(held.SKU) == query.Get("sourceSkuId") })
		if source < 0 {
			return -1, api.Invalid("The customer does not hold sourceSkuId.")
		}
		return source, api.NoContent
	case "", actionUnspecified:
		// The trap that Google documents: an edition silently replaces another.
		return holder.find(func(held Subscription) bool { return held.SKU.isEdition() && sku.isEdition() }), api.NoContent
	}
	return -1, api.Invalid("action is not valid.")
}

// takeOver carries over what a switch keeps, which is never the discount, or refuses the switch.
func (s *Subscription) takeOver(source Subscription, order *subscriptionOnWire, switches Switches) api.Reply {
	trial := cmp.Or(switches.SwitchTrial, kept)
	staysInTrial, oldDealCode := source.InTrial && trial != "ended", order.DealCode != "" && order.DealCode == source.DealCode
	switch {
	case source.suspended():
		return whileSuspended
	case !source.SKU.switchesTo(s.SKU, switches):
		return api.Invalid("There is no switch between these SKUs.")
	case source.Plan == planAnnualYearly:
		return api.Invalid("An ANNUAL_YEARLY_PAY subscription can be neither upgraded nor downgraded.")
	case source.annual() && (!s.annual() || source.SKU.outranks(s.SKU)):
		return api.Invalid("An annual plan cannot be downgraded.")
	case s.InTrial && !staysInTrial:
		return wrongPlan
	case oldDealCode && switches.SwitchDealCode == refused:
		return api.Invalid("The deal code is not valid for this SKU.")
	case oldDealCode && switches.SwitchDealCode == ignored:
		order.DealCode = ""
	}
	s.LicensedSeats, s.OfflineBilling = source.LicensedSeats, source.OfflineBilling
	s.TermsStarted, s.InTrial = source.TermsStarted, staysInTrial
	if staysInTrial && trial == kept {
		s.TrialEndTime = source.TrialEndTime
	}
	if switches.SwitchKeepsPurchaseOrder {
		s.PurchaseOrderID = source.PurchaseOrderID
	}
	return api.NoContent
}

func (s *Service) deleteSubscription(r *api.Request) api.Reply {
	holder, i, found := s.findSubscription(r)
	if !found.OK() {
		return found
	}
	switch r.URL.Query().Get("deletionType") {
	case deleteTransfer:
		return s.transferToDirect(r, holder, i)
	case deleteCancel:
		if holder.subscriptions[i].SKU.isEdition() {
			return api.Invalid("A Google Workspace subscription cannot be canceled.")
		}
		holder.subscriptions = slices.Delete(holder.subscriptions, i, i+1)
		s.saveAccount(r, holder)
		return api.NoContent
	}
	return api.Invalid("deletionType is missing or not valid.")
}
