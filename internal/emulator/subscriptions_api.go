package emulator

import (
	"cmp"
	"net/http"
	"reflect"
	"slices"
	"time"
	"unicode/utf8"
)

const (
	maxPurchaseOrderID = 80
	maxDealCode        = 100
)

var (
	whileSuspended = refuse(http.StatusBadRequest, "badRequest", "The subscription is suspended.")
	wrongPlan      = invalid("Plan is either invalid or not applicable")
)

// findSubscription returns the customer and the place of the subscription that
// the path names, or a refusal.
func (e *Emulator) findSubscription(r *request) (account, int, reply) {
	holder, found := e.findAccount(r, r.PathValue("customerId"))
	if !found.ok() {
		return holder, 0, found
	}
	id, staleStatus := r.PathValue("subscriptionId"), e.state.switches.StaleIDStatus
	for i, held := range holder.subscriptions {
		stale := slices.Contains(held.formerIDs, id)
		switch {
		case held.ID == id || stale && staleStatus == http.StatusOK:
			return holder, i, noContent
		case stale && staleStatus == http.StatusBadRequest:
			return holder, 0, invalid("The subscription ID is not valid.")
		case stale && staleStatus == http.StatusForbidden:
			return holder, 0, forbidden
		}
	}
	return holder, 0, refuse(http.StatusNotFound, "notFound", "Subscription not found.")
}

func (e *Emulator) getSubscription(r *request) reply {
	holder, i, found := e.findSubscription(r)
	if !found.ok() {
		return found
	}
	return respond(http.StatusOK, holder.subscriptions[i].wire(holder.Customer, e.state.switches))
}

// subscriptionChange is what a rule for a write has to work with.
type subscriptionChange struct {
	*Subscription
	holder   account
	now      time.Time
	switches Switches
}

// noBody is the body of a call that takes none.
type noBody struct{}

// changeSubscription makes a handler of a rule, whose changes count only if it succeeds.
func changeSubscription[Body any](rule func(subscriptionChange, Body) reply) func(*Emulator, *request) reply {
	return func(e *Emulator, r *request) reply {
		holder, i, found := e.findSubscription(r)
		if !found.ok() {
			return found
		}
		var body Body
		if err := decodeStrictly(r.body, &body); err != nil {
			return badBody(err)
		}
		switches, before, after := e.state.switches, holder.subscriptions[i], &holder.subscriptions[i]
		answer := rule(subscriptionChange{after, holder, r.now, switches}, body)
		if !answer.ok() {
			return answer
		}
		if !reflect.DeepEqual(before, *after) {
			if policy := cmp.Or(switches.IDChanges, "always"); policy == "always" || policy == "plan" && after.Plan != before.Plan {
				after.ID, after.formerIDs = e.state.nextSubscriptionID(), append(slices.Clone(before.formerIDs), before.ID)
			}
			e.saveAccount(r, holder)
		}
		return respond(answer.status, after.wire(holder.Customer, switches))
	}
}

// A rule gives only the status of a success. Google's examples answer the
// change calls with 201.
var (
	done    = reply{status: http.StatusOK}
	changed = reply{status: http.StatusCreated}
)

func (c subscriptionChange) repeated() reply {
	if c.switches.RefuseRepeats {
		return invalid("The subscription is already in that state.")
	}
	return done
}

func suspend(c subscriptionChange, _ noBody) reply {
	activeAddOn := slices.ContainsFunc(c.holder.subscriptions, func(other Subscription) bool { return other.SKU.isAddOn() && !other.suspended() })
	switch {
	case c.suspendedByReseller():
		return c.repeated()
	case c.InTrial || c.Plan == planTrial || c.Plan == planFree || c.suspended():
		return invalid("Only a paid, active subscription can be suspended.")
	case c.switches.AddOnsBlockSuspension && c.SKU.edition() > 0 && activeAddOn:
		return invalid("Vault and Drive subscriptions must be ended first.")
	}
	c.addSuspension(byReseller)
	c.SuspendedTime = at(c.now)
	return done
}

func activate(c subscriptionChange, _ noBody) reply {
	if !c.suspendedByReseller() {
		return c.repeated()
	}
	c.SuspensionReasons = slices.DeleteFunc(slices.Clone(c.SuspensionReasons), func(reason string) bool { return reason == byReseller })
	c.SuspendedTime = Time{}
	if c.annual() && !c.CommitmentEndTime.After(c.now) {
		c.startTerm(c.now)
	}
	return done
}

func changePlan(c subscriptionChange, body changePlanRequest) reply {
	switch {
	case c.suspended():
		return whileSuspended
	case c.InTrial && (isAnnual(body.PlanName) || body.PlanName == planFlexible):
	case c.Plan != planFlexible || !isAnnual(body.PlanName):
		return wrongPlan
	}
	c.Plan = body.PlanName
	if answer := c.takeTerms(body.Seats, body.PurchaseOrderID, body.DealCode); !answer.ok() {
		return answer
	}
	if c.annual() && !c.InTrial {
		c.startTerm(c.now)
	}
	c.fillIn(c.now)
	return changed
}

// takeTerms sets what an order and a plan change have in common.
func (s *Subscription) takeTerms(seats seatsOnWire, purchaseOrderID, dealCode string) reply {
	if utf8.RuneCountInString(purchaseOrderID) > maxPurchaseOrderID || utf8.RuneCountInString(dealCode) > maxDealCode {
		return invalid("purchaseOrderId or dealCode is too long.")
	}
	s.PurchaseOrderID, s.DealCode = cmp.Or(purchaseOrderID, s.PurchaseOrderID), cmp.Or(dealCode, s.DealCode)
	return s.takeSeats(seats)
}

func (s *Subscription) takeSeats(seats seatsOnWire) reply {
	wanted, other := seats.MaximumNumberOfSeats, seats.NumberOfSeats
	if s.annual() {
		wanted, other = other, wanted
	}
	switch {
	case wanted == nil || other != nil || seats.LicensedNumberOfSeats != nil:
		return invalid("Annual plans take numberOfSeats alone, and the other plans maximumNumberOfSeats alone.")
	case *wanted < max(s.LicensedSeats, 1):
		return invalid("The seats cannot be fewer than one, or than the licensed users.")
	case s.InTrial && !s.annual() && *wanted > trialSeatLimit:
		return invalid("A trial has at most 10 seats.")
	}
	s.Seats = *wanted
	return changed
}

func changeSeats(c subscriptionChange, body seatsOnWire) reply {
	switch {
	case c.suspended():
		return whileSuspended
	case c.annual() && body.NumberOfSeats != nil && *body.NumberOfSeats < c.Seats:
		return invalid("The seats of an annual plan cannot be reduced.")
	}
	return c.takeSeats(body)
}

func changeRenewal(c subscriptionChange, body renewalSettings) reply {
	switch {
	case !c.annual():
		return refuse(http.StatusPreconditionFailed, "conditionNotMet", "Renewal settings apply only to annual plans.")
	case !slices.Contains(renewalTypes, body.RenewalType):
		return invalid("renewalType is not valid.")
	}
	c.RenewalType = body.RenewalType
	return changed
}

func startPaidService(c subscriptionChange, _ noBody) reply {
	switch {
	case c.suspended():
		return whileSuspended
	case !c.InTrial || c.Plan == planTrial:
		return invalid("Only a trial with a payment plan can start paid service.")
	}
	c.InTrial, c.TrialEndTime = false, at(c.now)
	if c.annual() {
		c.startTerm(c.now)
	}
	return changed
}
