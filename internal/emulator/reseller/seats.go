package reseller

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	maxPurchaseOrderID = 80
	maxDealCode        = 100
)

// takeTerms sets what an order and a plan change have in common.
func (s *Subscription) takeTerms(seats seatsOnWire, purchaseOrderID, dealCode string, switches Switches) api.Reply {
	if answer := s.takeReferences(purchaseOrderID, dealCode); !answer.OK() {
		return answer
	}
	if s.Plan == planTrial {
		return s.takeSeats(seats, refused, switches)
	}
	return s.takeSeats(seats, switches.TrialPlanSeats, switches)
}

func (s *Subscription) takeReferences(purchaseOrderID, dealCode string) api.Reply {
	if utf8.RuneCountInString(purchaseOrderID) > maxPurchaseOrderID || utf8.RuneCountInString(dealCode) > maxDealCode {
		return api.Invalid("purchaseOrderId or dealCode is too long.")
	}
	s.PurchaseOrderID, s.DealCode = cmp.Or(purchaseOrderID, s.PurchaseOrderID), cmp.Or(dealCode, s.DealCode)
	return changed
}

// seatsIn returns the number in the one field that the plan takes.
func (s *Subscription) seatsIn(seats seatsOnWire) (int64, api.Reply) {
	wanted, other := seats.MaximumNumberOfSeats, seats.NumberOfSeats
	if s.annual() {
		wanted, other = other, wanted
	}
	if wanted == nil || other != nil || seats.LicensedNumberOfSeats != nil {
		return 0, api.Invalid("Annual plans take numberOfSeats alone, and the other plans maximumNumberOfSeats alone.")
	}
	return *wanted, changed
}

// takeSeats sets the seats. overTrialCap is a value of the switch trial_plan_seats.
func (s *Subscription) takeSeats(seats seatsOnWire, overTrialCap string, switches Switches) api.Reply {
	wanted, answer := s.seatsIn(seats)
	seatCap, trialCap := s.SKU.seatCap(switches), s.SKU.trialSeats()
	switch {
	case !answer.OK():
		return answer
	case wanted < max(s.LicensedSeats, 1):
		return api.Invalid("The seats cannot be fewer than one, or than the licensed users.")
	// A subscription that is already over the maximum may keep its seats, or shed some.
	case seatCap > 0 && wanted > max(seatCap, s.Seats):
		return api.Invalid(fmt.Sprintf("This SKU has at most %d seats.", seatCap))
	case s.InTrial && wanted > trialCap && overTrialCap == refused:
		return api.Invalid(fmt.Sprintf("A trial has at most %d seats.", trialCap))
	case s.InTrial && wanted > trialCap && overTrialCap == "capped":
		wanted = trialCap
	}
	s.Seats = wanted
	return changed
}
