package reseller

import (
	"cmp"
	"net/http"
	"reflect"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

var (
	whileSuspended = api.Refuse(http.StatusBadRequest, "badRequest", "The subscription is suspended.")
	wrongPlan      = api.Invalid("Plan is either invalid or not applicable")
)

// findSubscription returns the customer and the place of the subscription that
// the path names, or a refusal.
func (s *Service) findSubscription(r *api.Request) (account, int, api.Reply) {
	holder, found := s.findHolder(r, r.PathValue("customerId"))
	if !found.OK() {
		return holder, 0, found
	}
	id, staleStatus := r.PathValue("subscriptionId"), s.Switches.StaleIDStatus
	for i, held := range holder.subscriptions {
		stale := slices.Contains(held.formerIDs, id)
		switch {
		case held.Foreign:
		case held.ID == id || stale && staleStatus == http.StatusOK:
			return holder, i, api.NoContent
		case stale && staleStatus == http.StatusBadRequest:
			return holder, 0, api.Invalid("The subscription ID is not valid.")
		case stale && staleStatus == http.StatusForbidden:
			return holder, 0, forbidden
		}
	}
	return holder, 0, api.Refuse(http.StatusNotFound, "notFound", "Subscription not found.")
}

func (s *Service) getSubscription(r *api.Request) api.Reply {
	holder, i, found := s.findSubscription(r)
	if !found.OK() {
		return found
	}
	return api.Respond(http.StatusOK, holder.subscriptions[i].wire(holder.Customer, s.Switches))
}

// subscriptionChange is what a rule for a write has to work with.
type subscriptionChange struct {
	*Subscription
	holder        account
	now           time.Time
	switches      Switches
	refuseRepeats bool
}

// noBody is the body of a call that takes none.
type noBody struct{}

// changeSubscription makes a handler of a rule, whose changes count only if it succeeds.
func changeSubscription[Body any](s *Service, rule func(subscriptionChange, Body) api.Reply) api.Handler {
	return func(r *api.Request) api.Reply {
		holder, i, found := s.findSubscription(r)
		if !found.OK() {
			return found
		}
		var body Body
		if err := api.DecodeStrictly(r.Payload, &body); err != nil {
			return api.BadBody(err)
		}
		switches, before, after := s.Switches, holder.subscriptions[i], &holder.subscriptions[i]
		answer := rule(subscriptionChange{after, holder, r.Now, switches, r.RefuseRepeats}, body)
		if !answer.OK() {
			return answer
		}
		if !reflect.DeepEqual(before, *after) {
			if policy := cmp.Or(switches.IDChanges, "always"); policy == "always" || policy == "plan" && after.Plan != before.Plan {
				after.ID, after.formerIDs = s.nextSubscriptionID(), append(slices.Clone(before.formerIDs), before.ID)
			}
			s.saveAccount(r, holder)
		}
		wire := after.wire(holder.Customer, switches)
		if switches.ChangesOmitStatus && answer.Status == changed.Status {
			wire = wire.brief()
		}
		return api.Respond(answer.Status, wire)
	}
}

// A rule gives only the status of a success. Google's examples answer the
// change calls with 201.
var (
	done    = api.Reply{Status: http.StatusOK}
	changed = api.Reply{Status: http.StatusCreated}
)

func (c subscriptionChange) repeated() api.Reply {
	if c.refuseRepeats {
		return api.Invalid("The subscription is already in that state.")
	}
	return done
}

func suspend(c subscriptionChange, _ noBody) api.Reply {
	activeAddOn := c.holder.find(func(other Subscription) bool { return other.SKU.isAddOn() && !other.suspended() }) >= 0
	switch {
	case c.suspendedFor(byReseller):
		return c.repeated()
	case c.InTrial || c.Plan == planTrial || c.Plan == planFree || c.suspended():
		return api.Invalid("Only a paid, active subscription can be suspended.")
	case c.switches.AddOnsBlockSuspension && c.SKU.isEdition() && activeAddOn:
		return api.Invalid("Vault and Drive subscriptions must be ended first.")
	}
	c.addSuspension(byReseller)
	c.SuspendedTime = api.At(c.now)
	return done
}

func activate(c subscriptionChange, _ noBody) api.Reply {
	switch {
	case !c.suspendedFor(byReseller):
		return c.repeated()
	case c.switches.AfterLongSuspension == "activation_refused" && c.longSuspended(c.now):
		return api.Invalid("The subscription has been suspended for too long.")
	}
	c.liftSuspension(byReseller)
	c.SuspendedTime = api.Time{}
	if c.annual() && !c.CommitmentEndTime.After(c.now) {
		c.startTerm(c.now)
	}
	return done
}

func changePlan(c subscriptionChange, body changePlanRequest) api.Reply {
	endedTrial := c.suspendedOnlyFor(trialEnded) && c.switches.EndedTrialPlan != refused
	allowed := isAnnual(body.PlanName) && c.Plan == planFlexible
	if c.InTrial || endedTrial {
		allowed = isAnnual(body.PlanName) || body.PlanName == planFlexible
	}
	switch {
	case c.suspended() && !endedTrial:
		return whileSuspended
	case !allowed || !c.SKU.hasPlan(body.PlanName, c.switches):
		return wrongPlan
	case c.switches.RefuseSecondDealCode && c.DealCode != "" && cmp.Or(body.DealCode, c.DealCode) != c.DealCode:
		return api.Invalid("The subscription already has another deal code.")
	}
	if endedTrial {
		c.InTrial = c.switches.EndedTrialPlan == "needs_start"
		if !c.InTrial {
			c.liftSuspension(trialEnded)
		}
	}
	c.Plan = body.PlanName
	if answer := c.takeTerms(body.Seats, body.PurchaseOrderID, body.DealCode, c.switches); !answer.OK() {
		return answer
	}
	if c.annual() && !c.InTrial {
		c.startTerm(c.now)
	}
	c.takeDefaultRenewal(c.switches)
	c.fillIn(c.now)
	return changed
}

func changeSeats(c subscriptionChange, body seatsOnWire) api.Reply {
	switch {
	case c.suspended():
		return whileSuspended
	case c.annual() && body.NumberOfSeats != nil && *body.NumberOfSeats < c.Seats:
		return api.Invalid("The seats of an annual plan cannot be reduced.")
	}
	return c.takeSeats(body, refused, c.switches)
}

func changeRenewal(c subscriptionChange, body renewalSettings) api.Reply {
	switch {
	case !c.annual():
		return conditionNotMet("Renewal settings apply only to annual plans.")
	case !slices.Contains(renewalTypes, body.RenewalType):
		return api.Invalid("renewalType is not valid.")
	case c.suspendedFor(notRenewed) && c.switches.RenewalAfterCancel == refused:
		return whileSuspended
	}
	c.RenewalType, c.ReportedRenewalType = body.RenewalType, ""
	if !c.suspendedFor(notRenewed) || c.RenewalType == renewCancel || c.switches.RenewalAfterCancel == "stored" {
		return changed
	}
	c.liftSuspension(notRenewed)
	if c.RenewalType == renewToFlexible {
		c.renew(c.switches)
	} else {
		c.takeRenewalTerms()
		c.startTerm(c.now)
	}
	return changed
}

func startPaidService(c subscriptionChange, _ noBody) api.Reply {
	switch {
	case c.suspended() && !c.suspendedOnlyFor(trialEnded):
		return whileSuspended
	case !c.InTrial || c.Plan == planTrial:
		return api.Invalid("Only a trial with a payment plan can start paid service.")
	}
	c.liftSuspension(trialEnded)
	c.InTrial = false
	if c.TrialEndTime.After(c.now) {
		c.TrialEndTime = api.At(c.now)
	}
	if c.annual() {
		c.startTerm(c.now)
	}
	return changed
}
