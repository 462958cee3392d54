package reseller

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Google says both 14 and 30 days.
const transferTokenLasts = 14 * api.Day

var needsBatch = api.Invalid("All of a customer's subscriptions must be transferred in one batch.")

func transferToken(r *http.Request) string { return r.URL.Query().Get("customerAuthToken") }

// offers reports whether a subscription is still with Google or another reseller.
func (a account) offers(held Subscription) bool { return a.Foreign || held.Foreign }

// transferable reports whether there is anything left for a token to move.
func (a account) transferable() bool {
	return a.Foreign || slices.ContainsFunc(a.subscriptions, a.offers)
}

func (a account) acceptsToken(token string, now time.Time) bool {
	if token == "" {
		return a.TransferAuthorized
	}
	return token == a.TransferToken && a.TransferTokenExpiry.After(now)
}

// isTransfer reports whether a call about the named customer is a part of their transfer.
// It is if it has a token, or if they have authorized one and have something left to move.
func (s *Service) isTransfer(r *http.Request, name string, now time.Time) bool {
	if transferToken(r) != "" {
		return true
	}
	if name == "" || s.Switches.TransferWithoutToken == refused || r.URL.Query().Has("action") {
		return false
	}
	holder := s.account(name, now)
	return holder.TransferAuthorized && holder.transferable() &&
		(r.Method == http.MethodGet || s.Switches.TransferWithoutToken != "listed_only")
}

// join makes a foreign customer the reseller's. Their subscriptions move one by one.
func (a *account) join(switches Switches) {
	if !a.Foreign {
		return
	}
	for i := range a.subscriptions {
		a.subscriptions[i].Foreign = true
	}
	a.Foreign, a.awaitsTerms = false, switches.NewCustomersAwaitTerms
}

// offeredSKU is the SKU that a transfer must order.
func (s Subscription) offeredSKU() SKU { return cmp.Or(s.TransferSKU, s.SKU) }

func (s Subscription) minimumTransferSeats() int64 {
	return max(s.MinimumTransferSeats, s.LicensedSeats, 1)
}

func (s Subscription) barredFromTransfer() bool {
	return slices.ContainsFunc(s.SuspensionReasons, func(reason string) bool {
		return reason != awaitingTerms && reason != trialEnded && reason != notRenewed
	})
}

func (s *Service) staysOutOfBatch(held Subscription) bool {
	return s.Switches.BatchNeedsActive && held.suspended()
}

// listTransferable is subscriptions.list for a transfer.
func (s *Service) listTransferable(r *api.Request, wanted page) api.Reply {
	name := r.URL.Query().Get("customerId")
	hasToken := transferToken(r.Request) != ""
	if name == "" || isDomain(name) && hasToken {
		return api.Invalid("customerAuthToken needs the customer's unique ID in customerId.")
	}
	holder, found := s.lookUp(r, name, subscriptionCalls)
	switch {
	case !found.OK():
		return found
	case !holder.acceptsToken(transferToken(r.Request), r.Now) || !holder.transferable() && !s.Switches.UsedTokenListsNothing:
		return forbidden
	}
	// With no token this is the ordinary list too, so it also has what has moved already.
	rows := slices.DeleteFunc(slices.Clone(holder.subscriptions), func(held Subscription) bool { return hasToken && !holder.offers(held) })
	return respondWithPage(wanted, rows, func(held Subscription) any {
		switch {
		case !holder.offers(held):
			return held.wire(holder.Customer, s.Switches)
		case s.Switches.TransferSeatsAsString:
			return held.offer(holder.Customer, s.Switches).quoted()
		}
		return held.offer(holder.Customer, s.Switches)
	})
}

// insertExistingCustomer is customers.insert for a transfer.
func (s *Service) insertExistingCustomer(r *api.Request, body customerOnWire) api.Reply {
	holder, answer := s.lookUp(r, cmp.Or(body.CustomerID, body.CustomerDomain), customerCalls)
	switch {
	case !answer.OK():
		return answer
	case !holder.acceptsToken(transferToken(r.Request), r.Now):
		return forbidden
	case !holder.Foreign || holder.inserted || s.Switches.TransferCustomerInsert == refused:
		return duplicateCustomer
	}
	if answer := holder.takeFirstDetails(body); !answer.OK() {
		return answer
	}
	holder.inserted = true
	if !s.Switches.ForeignUntilTransfer {
		holder.join(s.Switches)
	}
	s.saveAccount(r, holder)
	return api.Respond(http.StatusOK, holder.wire(s.Switches))
}

// transferIn is subscriptions.insert for a transfer.
func (s *Service) transferIn(r *api.Request) api.Reply {
	holder, answer := s.lookUp(r, r.PathValue("customerId"), subscriptionCalls)
	switch {
	case !answer.OK():
		return answer
	case !holder.acceptsToken(transferToken(r.Request), r.Now) || !holder.transferable():
		return forbidden
	case holder.Foreign && !holder.inserted && s.Switches.TransferCustomerInsert == "required":
		return forbidden
	}
	body, ordered, answer := readOrder(r, holder, s.Switches)
	if !answer.OK() {
		return answer
	}
	place := slices.IndexFunc(holder.subscriptions, func(held Subscription) bool {
		return holder.offers(held) && held.offeredSKU() == ordered.SKU
	})
	leftBehind := func(held Subscription) bool {
		return holder.offers(held) && !s.staysOutOfBatch(held) && held.ID != holder.subscriptions[place].ID &&
			!s.batch.moves(holder.ID, string(held.offeredSKU()))
	}
	switch {
	case cmp.Or(r.URL.Query().Get("action"), actionUnspecified) != actionUnspecified:
		return api.Invalid("A transfer takes no action.")
	case body.DealCode != "":
		return api.Invalid("A transfer takes no dealCode.")
	case place < 0:
		return api.Invalid("The customer has no transferable subscription of this SKU.")
	case holder.subscriptions[place].barredFromTransfer():
		return api.Invalid("A subscription that is suspended for this reason cannot be transferred.")
	case s.batch != nil && s.staysOutOfBatch(holder.subscriptions[place]):
		return api.Invalid("A batch transfers only active subscriptions.")
	case slices.ContainsFunc(holder.subscriptions, leftBehind):
		return needsBatch
	}
	if answer := ordered.takeTransfer(holder.subscriptions[place], body, r.Now, s.Switches); !answer.OK() {
		return answer
	}
	holder.join(s.Switches)
	return s.placeOrder(r, holder, ordered, place)
}

// takeTransfer carries over what a transfer keeps, or refuses it.
func (s *Subscription) takeTransfer(source Subscription, order subscriptionOnWire, now time.Time, switches Switches) api.Reply {
	seats, answer := s.seatsIn(order.Seats)
	switch {
	case s.Plan != source.Plan:
		return wrongPlan
	case !answer.OK():
		return answer
	case seats < source.minimumTransferSeats():
		return api.Invalid(fmt.Sprintf("The transfer needs at least %d seats.", source.minimumTransferSeats()))
	}
	s.Seats, s.LicensedSeats, s.InTrial, s.TrialEndTime = seats, source.LicensedSeats, source.InTrial, source.TrialEndTime
	s.SuspensionReasons = source.SuspensionReasons
	if switches.TransferKeepsTerm && source.CommitmentEndTime.After(now) {
		s.CommitmentEndTime = source.CommitmentEndTime
	}
	return s.takeReferences(order.PurchaseOrderID, "")
}

// transferToDirect hands one subscription to Google. The customer goes with the last one.
func (s *Service) transferToDirect(r *api.Request, holder account, place int) api.Reply {
	if holder.NoAdministrator {
		return conditionNotMet("The customer has no administrator.")
	}
	holder.subscriptions = slices.Delete(holder.subscriptions, place, place+1)
	leftBehind := func(held Subscription) bool {
		return !s.batch.moves(holder.ID, held.ID) && !s.batch.moves(holder.ID, held.formerIDs...)
	}
	if holder.find(leftBehind) >= 0 {
		return needsBatch
	}
	if holder.find(func(Subscription) bool { return true }) < 0 {
		holder.Foreign, holder.inserted, holder.TransferAuthorized = true, false, false
	}
	s.saveAccount(r, holder)
	return api.NoContent
}
