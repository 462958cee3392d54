package reseller

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Switches are the emulator settings that choose a behaviour where Google's is not known. Of a list of
// values, the first is the default.
type Switches struct {
	// IDChanges is which updates change a subscriptionId: always, plan or never.
	IDChanges string `json:"id_changes,omitempty"`
	// StaleIDStatus answers a former subscriptionId: 404, 400, 403, or 200 if it still works.
	StaleIDStatus int `json:"stale_id_status,omitempty"`
	// ListOrder is oldest, newest or scattered, which parts a customer's rows.
	ListOrder string `json:"list_order,omitempty"`
	// NamePrefix is what customerNamePrefix is matched against: domain, ignored or organization.
	NamePrefix string `json:"name_prefix,omitempty"`
	// ListShifts moves the rows at every page boundary, so that one is lost or repeated.
	ListShifts         bool `json:"list_shifts,omitempty"`
	OmitCustomerDomain bool `json:"omit_customer_domain,omitempty"`
	// ChangesOmitStatus leaves status and more out of the reply to a change, as Google's examples do.
	ChangesOmitStatus bool `json:"changes_omit_status,omitempty"`
	// AnnualOmitsMaximum gives an annual plan numberOfSeats alone.
	AnnualOmitsMaximum bool `json:"annual_omits_maximum,omitempty"`

	AddOnsBlockSuspension bool `json:"add_ons_block_suspension,omitempty"`
	// CancelLongSuspensions removes a subscription after 60 days of suspension.
	CancelLongSuspensions bool `json:"cancel_long_suspensions,omitempty"`
	// AfterLongSuspension is what else those 60 days do: nothing, activation_refused or customer_leaves.
	AfterLongSuspension string `json:"after_long_suspension,omitempty"`
	// EndedTrialPlan is what changePlan does on TRIAL_ENDED: starts_billing, needs_start or refused.
	EndedTrialPlan string `json:"ended_trial_plan,omitempty"`
	// RenewalAfterCancel is what changeRenewalSettings does on RENEWAL_WITH_TYPE_CANCEL: restores, refused or stored.
	RenewalAfterCancel string `json:"renewal_after_cancel,omitempty"`
	// DefaultRenewal is the renewal type of an annual plan that a call starts without one: to_flexible or current_users.
	DefaultRenewal string `json:"default_renewal,omitempty"`
	// FlexibleLagDays is how long after its term a SWITCH_TO_PAY_AS_YOU_GO subscription still reads as annual.
	FlexibleLagDays int `json:"flexible_lag_days,omitempty"`
	// SeatLimitAfterTerm is the seat limit that it then has: kept, licensed or highest.
	SeatLimitAfterTerm string `json:"seat_limit_after_term,omitempty"`
	// TrialPlanSeats is what becomes of seats over a trial's maximum that come with a plan: accepted, refused or capped.
	TrialPlanSeats string `json:"trial_plan_seats,omitempty"`
	// RefuseSecondDealCode refuses a changePlan whose deal code is not the one that the subscription has.
	RefuseSecondDealCode bool `json:"refuse_second_deal_code,omitempty"`

	// UnknownPlans is which plans a SKU has where Google does not say: all, flexible, annual or documented.
	UnknownPlans string `json:"unknown_plans,omitempty"`
	// NoSeatCap plays a region where the Business editions have no maximum of seats.
	NoSeatCap bool `json:"no_seat_cap,omitempty"`
	// SellClosedSKUs sells a SKU that is closed to new customers to them too.
	SellClosedSKUs bool `json:"sell_closed_skus,omitempty"`
	// UnauthorizedSKU is one that this reseller may not sell.
	UnauthorizedSKU SKU `json:"unauthorized_sku,omitempty"`
	// OnlyListedSwitches refuses a switch between known SKUs that Google does not list.
	OnlyListedSwitches bool `json:"only_listed_switches,omitempty"`
	// SwitchDealCode is what becomes of the old deal code when a switch sends it: accepted, refused or ignored.
	SwitchDealCode           string `json:"switch_deal_code,omitempty"`
	SwitchKeepsPurchaseOrder bool   `json:"switch_keeps_purchase_order,omitempty"`
	// SwitchTrial is what a switch does to a trial: kept, ended or restarted.
	SwitchTrial string `json:"switch_trial,omitempty"`

	// NewCustomersAwaitTerms starts a new customer's orders suspended.
	NewCustomersAwaitTerms bool `json:"new_customers_await_terms,omitempty"`
	// NewCustomerLag is how many customer calls answer 404 for a new customer.
	NewCustomerLag int `json:"new_customer_lag,omitempty"`
	// NewCustomerSubscriptionLag is how many subscription calls do.
	NewCustomerSubscriptionLag int `json:"new_customer_subscription_lag,omitempty"`
	// WWWDomain is what becomes of a new domain that starts with www.: refused, stripped or kept.
	WWWDomain string `json:"www_domain,omitempty"`
	// TeamsNeedID refuses a team's domain in every call, and not only in customers.get.
	TeamsNeedID bool `json:"teams_need_id,omitempty"`
	// TeamsRefusal is the wording of that refusal: multiple_teams or email_verified.
	TeamsRefusal string `json:"teams_refusal,omitempty"`
	// RespellCustomers answers with Google's own spelling of an address and a phone number.
	RespellCustomers bool `json:"respell_customers,omitempty"`
	// OmitCustomerField is a field that replies leave out, as a scenario names it.
	OmitCustomerField string `json:"omit_customer_field,omitempty"`

	// TransferWithoutToken is what a customer's authorization allows with no token: accepted, listed_only or refused.
	TransferWithoutToken string `json:"transfer_without_token,omitempty"`
	// TransferCustomerInsert is whether customers.insert comes before a transfer: optional, required or refused.
	TransferCustomerInsert string `json:"transfer_customer_insert,omitempty"`
	// ForeignUntilTransfer keeps a customer foreign after that call, until a subscription moves.
	ForeignUntilTransfer  bool `json:"foreign_until_transfer,omitempty"`
	TransferSeatsAsString bool `json:"transfer_seats_as_string,omitempty"`
	// TransferKeepsTerm lets an annual plan keep its end, in place of starting a new term.
	TransferKeepsTerm bool `json:"transfer_keeps_term,omitempty"`
	// UsedTokenListsNothing answers an empty list, in place of 403, once all has moved.
	UsedTokenListsNothing bool `json:"used_token_lists_nothing,omitempty"`
	// BatchNeedsActive refuses a suspended subscription in a batch, and takes it by itself.
	BatchNeedsActive bool `json:"batch_needs_active,omitempty"`
	// PartialBatch is what a failed part does to the rest of a transfer: kept, stopped, undone or undone_silently.
	PartialBatch string `json:"partial_batch,omitempty"`

	// ResellerRequestsPerMinute is not limited if it is 0.
	ResellerRequestsPerMinute int `json:"reseller_requests_per_minute,omitempty"`
	// ResellerQuotaReason is how a quota that is used up shows: one of quotaReasons.
	ResellerQuotaReason string `json:"reseller_quota_reason,omitempty"`
}

// The values that several settings share.
const (
	accepted = "accepted"
	refused  = "refused"
	ignored  = "ignored"
	kept     = "kept"
)

const mostFlexibleLagDays = 365

// Check refuses a value that a setting does not have.
func (s Switches) Check() error {
	problems := []error{
		api.OneOf("stale_id_status", s.StaleIDStatus, http.StatusOK, http.StatusBadRequest, http.StatusForbidden, http.StatusNotFound),
		api.OneOf("teams_refusal", s.TeamsRefusal, "multiple_teams", "email_verified"),
		api.OneOf("id_changes", s.IDChanges, "always", "plan", "never"),
		api.OneOf("name_prefix", s.NamePrefix, "domain", ignored, "organization"),
		api.OneOf("list_order", s.ListOrder, "oldest", "newest", "scattered"),
		api.OneOf("after_long_suspension", s.AfterLongSuspension, "nothing", "activation_refused", "customer_leaves"),
		api.OneOf("ended_trial_plan", s.EndedTrialPlan, "starts_billing", "needs_start", refused),
		api.OneOf("renewal_after_cancel", s.RenewalAfterCancel, "restores", refused, "stored"),
		api.OneOf("trial_plan_seats", s.TrialPlanSeats, accepted, refused, "capped"),
		api.OneOf("unknown_plans", s.UnknownPlans, "all", "flexible", "annual", "documented"),
		api.OneOf("switch_deal_code", s.SwitchDealCode, accepted, refused, ignored),
		api.OneOf("switch_trial", s.SwitchTrial, kept, "ended", "restarted"),
		api.OneOf("www_domain", s.WWWDomain, refused, "stripped", kept),
		api.OneOf("omit_customer_field", s.OmitCustomerField, slices.Sorted(maps.Keys(new(Customer).optionalFields()))...),
		api.OneOf("transfer_customer_insert", s.TransferCustomerInsert, "optional", "required", refused),
		api.OneOf("transfer_without_token", s.TransferWithoutToken, accepted, "listed_only", refused),
		api.OneOf("default_renewal", s.DefaultRenewal, "to_flexible", "current_users"),
		api.OneOf("seat_limit_after_term", s.SeatLimitAfterTerm, kept, "licensed", "highest"),
		api.OneOf("partial_batch", s.PartialBatch, kept, "stopped", "undone", "undone_silently"),
		api.OneOf("reseller_quota_reason", s.ResellerQuotaReason, quotaReasons...),
	}
	if s.NewCustomerLag < 0 || s.NewCustomerSubscriptionLag < 0 {
		problems = append(problems, errors.New("new_customer_lag and new_customer_subscription_lag must be at least 0"))
	}
	if s.FlexibleLagDays < 0 || s.FlexibleLagDays > mostFlexibleLagDays {
		problems = append(problems, fmt.Errorf("flexible_lag_days must be from 0 to %d", mostFlexibleLagDays))
	}
	return errors.Join(problems...)
}
