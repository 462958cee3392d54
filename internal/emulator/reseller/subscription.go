package reseller

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	planFlexible      = "FLEXIBLE"
	planAnnualMonthly = "ANNUAL_MONTHLY_PAY"
	planAnnualYearly  = "ANNUAL_YEARLY_PAY"
	planTrial         = "TRIAL"
	planFree          = "FREE"

	byReseller    = "RESELLER_INITIATED"
	awaitingTerms = "PENDING_TOS_ACCEPTANCE"
	trialEnded    = "TRIAL_ENDED"
	notRenewed    = "RENEWAL_WITH_TYPE_CANCEL"

	renewToFlexible = "SWITCH_TO_PAY_AS_YOU_GO"
	renewCancel     = "CANCEL"

	longSuspension = 60 * api.Day
	// highestSeatLimit stands in for a SKU that has no documented maximum.
	highestSeatLimit = 50_000
)

var (
	plans             = []string{planFlexible, planAnnualMonthly, planAnnualYearly, planTrial, planFree}
	suspensionReasons = []string{byReseller, awaitingTerms, trialEnded, notRenewed, "OTHER"}
	renewalTypes      = []string{
		"AUTO_RENEW_MONTHLY_PAY", "AUTO_RENEW_YEARLY_PAY", "RENEW_CURRENT_USERS_MONTHLY_PAY", "RENEW_CURRENT_USERS_YEARLY_PAY",
		"RENEW_ON_PROPOSED_OFFER", renewToFlexible, renewCancel,
	}
)

// Subscription is a reseller subscription, as a scenario writes it.
type Subscription struct {
	// Customer is a domain or a unique ID.
	Customer string `json:"customer"`
	SKU      SKU    `json:"sku_id"`
	// ID is needed only to give a customer two subscriptions of one SKU.
	ID string `json:"id,omitempty"`
	// SwitchFrom is the SKU whose subscription this one takes over, as after an upgrade in the console. It is not kept.
	SwitchFrom SKU `json:"switch_from,omitempty"`

	Plan              string   `json:"plan,omitempty"`
	Seats             int64    `json:"seats,omitempty"`
	LicensedSeats     int64    `json:"licensed_seats,omitempty"`
	RenewalType       string   `json:"renewal_type,omitempty"`
	SuspensionReasons []string `json:"suspension_reasons,omitempty"`
	SuspendedTime     api.Time `json:"suspended_time,omitzero"`
	InTrial           bool     `json:"in_trial,omitempty"`
	TrialEndTime      api.Time `json:"trial_end_time,omitzero"`
	CommitmentEndTime api.Time `json:"commitment_end_time,omitzero"`
	CreationTime      api.Time `json:"creation_time,omitzero"`
	// OfflineBilling hides the commitment's dates.
	OfflineBilling  bool   `json:"offline_billing,omitempty"`
	PurchaseOrderID string `json:"purchase_order_id,omitempty"`
	DealCode        string `json:"deal_code,omitempty"`
	// TermsStarted counts the annual terms that calls to the API have started.
	TermsStarted int  `json:"terms_started,omitempty"`
	Removed      bool `json:"removed,omitempty"`
	// ReportedRenewalType is a value that replies give until the renewal is changed. It may be one that Google does not list.
	ReportedRenewalType string `json:"reported_renewal_type,omitempty"`

	// Foreign marks one that has not been transferred, though its customer has.
	Foreign bool `json:"foreign,omitempty"`
	// MinimumTransferSeats counts only where it is more than the licensed seats.
	MinimumTransferSeats int64 `json:"minimum_transfer_seats,omitempty"`
	// TransferSKU is what a transfer must order in place of a legacy SKU.
	TransferSKU SKU `json:"transfer_sku_id,omitempty"`

	formerIDs []string
}

// MergeSubscription adds a scenario's entry, or lays it over the subscription that it names.
func (s *Service) MergeSubscription(entry []byte, now time.Time) error {
	var given Subscription
	if err := api.DecodeEntry(entry, &given); err != nil {
		return err
	}
	holder, err := s.namedInScenario(given.Customer, now)
	switch {
	case given.Customer == "" || given.SKU == "":
		return errors.New("a subscription needs customer and sku_id")
	case err != nil:
		return err
	case holder.ID == "":
		return fmt.Errorf(`the customer %q is not known; add them under "customers"`, given.Customer)
	}
	if given.SwitchFrom != "" {
		if err := s.switchInScenario(holder, given); err != nil {
			return err
		}
	}
	i := slices.IndexFunc(holder.subscriptions, func(held Subscription) bool {
		return held.SKU == given.SKU && (given.ID == "" || given.ID == held.ID)
	})
	if i < 0 {
		s.skipPast(given.ID)
		i, holder.subscriptions = len(holder.subscriptions), append(holder.subscriptions, Subscription{ID: s.nextSubscriptionID()})
	}
	held := &holder.subscriptions[i]
	held.SuspensionReasons = slices.Clone(held.SuspensionReasons)
	if err := api.DecodeEntry(entry, held); err != nil {
		return err
	}
	held.Customer, held.SwitchFrom = holder.ID, ""
	held.fillIn(now)

	problems := []error{api.OneOf("plan", held.Plan, plans...), api.OneOf("renewal_type", held.RenewalType, renewalTypes...)}
	for _, reason := range held.SuspensionReasons {
		problems = append(problems, api.OneOf("suspension_reasons", reason, suspensionReasons...))
	}
	if held.Seats < 1 || held.LicensedSeats < 0 {
		problems = append(problems, errors.New("seats must be at least 1, and licensed_seats at least 0"))
	}
	s.putAccount(holder)
	return errors.Join(problems...)
}

// switchInScenario moves a subscription to another SKU. As in a switch through
// the API, it gets a new ID and a new term, and its deal code ends.
func (s *Service) switchInScenario(holder account, given Subscription) error {
	place := func(sku SKU) int {
		return slices.IndexFunc(holder.subscriptions, func(held Subscription) bool { return held.SKU == sku })
	}
	switch {
	case place(given.SwitchFrom) < 0:
		return fmt.Errorf("switch_from is %s, which %s does not hold; leave it out to add a subscription", given.SwitchFrom, holder.Domain)
	case place(given.SKU) >= 0:
		return fmt.Errorf("%s already holds %s; leave switch_from out to change that subscription", holder.Domain, given.SKU)
	}
	held := &holder.subscriptions[place(given.SwitchFrom)]
	held.SKU, held.ID, held.formerIDs = given.SKU, cmp.Or(given.ID, s.nextSubscriptionID()), nil
	held.CreationTime, held.CommitmentEndTime, held.DealCode = api.Time{}, api.Time{}, ""
	if held.Plan == planAnnualYearly {
		held.Plan = planAnnualMonthly // The console upgrades a yearly plan to one that is paid monthly.
	}
	return nil
}

const subscriptionIDBase = 9_000_000

func (s *Service) nextSubscriptionID() string { return strconv.Itoa(subscriptionIDBase + s.nextID()) }

// skipPast keeps an ID that an earlier emulator made, and a saved scenario holds, from being made again.
func (s *Service) skipPast(id string) {
	if number, err := strconv.Atoi(id); err == nil && number < 2*subscriptionIDBase {
		s.lastID = max(s.lastID, number-subscriptionIDBase)
	}
}

// takeDefaultRenewal is for a call that starts an annual plan. Google's guide and its example disagree on the default.
func (s *Subscription) takeDefaultRenewal(switches Switches) {
	if s.annual() && s.RenewalType == "" && switches.DefaultRenewal == "current_users" {
		s.RenewalType = "RENEW_CURRENT_USERS_" + strings.TrimPrefix(s.Plan, "ANNUAL_")
	}
}

// fillIn cleans what was given, and gives the rest values that agree with it.
func (s *Subscription) fillIn(now time.Time) {
	api.Resolve(now, &s.SuspendedTime, &s.TrialEndTime, &s.CommitmentEndTime, &s.CreationTime)
	s.Plan, s.RenewalType, s.Seats = cmp.Or(api.Upper(s.Plan), planFlexible), api.Upper(s.RenewalType), cmp.Or(s.Seats, usualTrialSeats)
	s.SuspensionReasons = api.TidyList(s.SuspensionReasons, api.Upper)
	s.CreationTime = cmp.Or(s.CreationTime, api.At(now))
	if s.suspendedFor(byReseller) {
		s.SuspendedTime = cmp.Or(s.SuspendedTime, api.At(now))
	} else {
		s.SuspendedTime = api.Time{}
	}
	if s.suspendedFor(trialEnded) {
		s.TrialEndTime = cmp.Or(s.TrialEndTime, api.At(now))
	}
	trialRuns := s.Plan == planTrial && (s.TrialEndTime.IsZero() || s.TrialEndTime.After(now))
	if s.InTrial || trialRuns {
		s.InTrial, s.TrialEndTime = true, cmp.Or(s.TrialEndTime, api.At(now.Add(s.SKU.trialLasts())))
	}
	if !s.annual() {
		s.RenewalType, s.CommitmentEndTime = "", api.Time{}
		return
	}
	s.RenewalType = cmp.Or(s.RenewalType, renewToFlexible)
	if !s.InTrial {
		s.CommitmentEndTime = cmp.Or(s.CommitmentEndTime, yearAfter(now))
	}
}

// at returns the subscription as time has left it.
func (s Subscription) at(now time.Time, switches Switches) Subscription {
	// An ended trial that has been given a plan since waits for startPaidService.
	awaitsStart := s.suspendedFor(trialEnded) && s.Plan != planTrial
	if s.InTrial && !s.TrialEndTime.After(now) && !awaitsStart {
		s.InTrial = false
		if s.annual() {
			s.CommitmentEndTime = yearAfter(s.TrialEndTime.Time)
		} else if s.Plan == planTrial {
			s.addSuspension(trialEnded)
		}
	}
	for s.annual() && !s.InTrial && !s.suspended() && !s.renewsAt(switches).After(now) {
		s.renew(switches)
	}
	if switches.CancelLongSuspensions && s.longSuspended(now) {
		s.Removed = true
	}
	return s
}

// renewsAt is when the end of the term shows.
func (s Subscription) renewsAt(switches Switches) time.Time {
	if s.RenewalType == renewToFlexible {
		return s.CommitmentEndTime.AddDate(0, 0, switches.FlexibleLagDays)
	}
	return s.CommitmentEndTime.Time
}

func (s *Subscription) renew(switches Switches) {
	switch s.RenewalType {
	case renewCancel:
		s.addSuspension(notRenewed)
		return
	case renewToFlexible:
		s.Plan, s.RenewalType, s.CommitmentEndTime = planFlexible, "", api.Time{}
		switch switches.SeatLimitAfterTerm {
		case "licensed":
			s.Seats = max(s.LicensedSeats, 1)
		case "highest":
			s.Seats = max(s.Seats, cmp.Or(catalog[s.SKU].seatCap, highestSeatLimit))
		}
		return
	}
	s.takeRenewalTerms()
	s.CommitmentEndTime = yearAfter(s.CommitmentEndTime.Time)
}

// takeRenewalTerms sets the seats and the plan that the renewal type gives a new term.
func (s *Subscription) takeRenewalTerms() {
	if strings.HasPrefix(s.RenewalType, "RENEW_CURRENT_USERS") {
		s.Seats = max(s.LicensedSeats, 1)
	}
	if strings.HasSuffix(s.RenewalType, "YEARLY_PAY") {
		s.Plan = planAnnualYearly
	} else if strings.HasSuffix(s.RenewalType, "MONTHLY_PAY") {
		s.Plan = planAnnualMonthly
	}
}

func (s *Subscription) startTerm(now time.Time) {
	s.CommitmentEndTime, s.TermsStarted = yearAfter(now), s.TermsStarted+1
}

func (s *Subscription) addSuspension(reason string) {
	if !s.suspendedFor(reason) {
		s.SuspensionReasons = append(slices.Clone(s.SuspensionReasons), reason)
	}
}

func (s *Subscription) liftSuspension(reason string) {
	s.SuspensionReasons = slices.DeleteFunc(slices.Clone(s.SuspensionReasons), func(other string) bool { return other == reason })
}

func (s Subscription) annual() bool    { return isAnnual(s.Plan) }
func (s Subscription) suspended() bool { return len(s.SuspensionReasons) > 0 }

func (s Subscription) suspendedFor(reason string) bool {
	return slices.Contains(s.SuspensionReasons, reason)
}

func (s Subscription) suspendedOnlyFor(reason string) bool {
	return len(s.SuspensionReasons) == 1 && s.suspendedFor(reason)
}

func (s Subscription) longSuspended(now time.Time) bool {
	return s.suspendedFor(byReseller) && now.After(s.SuspendedTime.Add(longSuspension))
}

func isAnnual(plan string) bool { return plan == planAnnualMonthly || plan == planAnnualYearly }

func yearAfter(instant time.Time) api.Time { return api.At(instant.AddDate(1, 0, 0)) }
