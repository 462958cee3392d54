// Package reseller is the client of the Google Workspace Reseller API. It also holds
// the read of the list of subscriptions that a run's resources share.
package reseller

import (
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"
)

// RenewalTypes are the values that Google takes. Its replies hold others too.
var RenewalTypes = []string{
	"AUTO_RENEW_MONTHLY_PAY", "AUTO_RENEW_YEARLY_PAY", "RENEW_CURRENT_USERS_MONTHLY_PAY", "RENEW_CURRENT_USERS_YEARLY_PAY",
	"RENEW_ON_PROPOSED_OFFER", RenewalToFlexible, RenewalCancel,
}

// The renewal types that start no new term.
const (
	RenewalToFlexible = "SWITCH_TO_PAY_AS_YOU_GO"
	RenewalCancel     = "CANCEL"
)

// The statuses that the planner knows. Gone is the provider's own word.
const (
	Active    = "ACTIVE"
	Suspended = "SUSPENDED"
	Gone      = "GONE"
)

// The reasons for a suspension that the planner knows.
const (
	ByReseller    = "RESELLER_INITIATED"
	AwaitingTerms = "PENDING_TOS_ACCEPTANCE"
	TrialEnded    = "TRIAL_ENDED"
	NotRenewed    = "RENEWAL_WITH_TYPE_CANCEL"
)

// Subscription is what Google said of one subscription.
//
// The JSON form is stored in Terraform's private state. It keeps only what the
// planner needs, and must stay readable by every later release.
type Subscription struct {
	ID                string           `json:"id"`
	SKU               string           `json:"sku"`
	SKUName           string           `json:"sku_name,omitempty"`
	Status            string           `json:"status,omitempty"`
	SuspensionReasons []string         `json:"suspension_reasons,omitempty"`
	Plan              catalog.PlanName `json:"plan,omitempty"`
	// Seats is the number bought on an annual plan, and the seat limit on the others.
	Seats           *int64    `json:"seats,omitempty"`
	LicensedSeats   *int64    `json:"licensed_seats,omitempty"`
	RenewalType     string    `json:"renewal_type,omitempty"`
	InTrial         *bool     `json:"in_trial,omitempty"`
	CommitmentEnd   time.Time `json:"commitment_end,omitzero"`
	PurchaseOrderID string    `json:"purchase_order_id,omitempty"`
	DealCode        string    `json:"deal_code,omitempty"`

	CustomerID      string    `json:"-"`
	CustomerDomain  string    `json:"-"`
	BillingMethod   string    `json:"-"`
	ConsoleURL      string    `json:"-"`
	Created         time.Time `json:"-"`
	TrialEnd        time.Time `json:"-"`
	CommitmentStart time.Time `json:"-"`
	// Offered is true if Google lists it as one that can be transferred to the reseller.
	Offered bool `json:"-"`
	// ReadAt is Google's time at the reply that listed it.
	ReadAt time.Time `json:"-"`
}

// IsSuspended reports whether it is suspended for any reason.
func (s Subscription) IsSuspended() bool {
	return s.Status == Suspended || len(s.SuspensionReasons) > 0
}

// SuspendedFor reports whether Google gives this reason for a suspension.
func (s Subscription) SuspendedFor(reason string) bool {
	return slices.Contains(s.SuspensionReasons, reason)
}

// IsSuspendedByReseller reports whether the reseller's own suspension is among the reasons.
func (s Subscription) IsSuspendedByReseller() bool { return s.SuspendedFor(ByReseller) }

// Lift takes one reason for a suspension away.
func (s *Subscription) Lift(reason string) {
	if !s.SuspendedFor(reason) {
		return
	}
	s.SuspensionReasons = slices.DeleteFunc(slices.Clone(s.SuspensionReasons), func(other string) bool { return other == reason })
	if len(s.SuspensionReasons) == 0 {
		s.Status = Active
	}
}

// AwaitsStart reports whether it is a trial that has ended, and has been given a payment plan since.
func (s Subscription) AwaitsStart() bool {
	return s.SuspendedFor(TrialEnded) && s.IsInTrial() && s.Plan != catalog.Trial
}

// AwaitsPlan reports whether it is a trial that has ended and still needs a payment plan, whatever its Plan field says.
func (s Subscription) AwaitsPlan() bool { return s.SuspendedFor(TrialEnded) && !s.AwaitsStart() }

// IsInTrial is false if Google did not say.
func (s Subscription) IsInTrial() bool { return orZero(s.InTrial) }

// SeatCount is Seats, or 0 if Google did not say.
func (s Subscription) SeatCount() int64 { return orZero(s.Seats) }

// LicensedCount is LicensedSeats, or 0 if Google did not say.
func (s Subscription) LicensedCount() int64 { return orZero(s.LicensedSeats) }

func orZero[T any](pointer *T) (value T) {
	if pointer != nil {
		value = *pointer
	}
	return value
}

// Relation is how a customer relates to the reseller.
type Relation string

// The relations.
const (
	Managed Relation = "MANAGED"
	// Unknown means that the customer does not exist at Google.
	Unknown Relation = "UNKNOWN"
	// Foreign means that the customer has left, has switched off reseller access, or never was the reseller's.
	Foreign Relation = "FOREIGN"
)

// Account is what one customer holds. Its JSON form is stored like Subscription's.
type Account struct {
	Relation   Relation `json:"standing"`
	CustomerID string   `json:"customer_id,omitempty"`
	Domain     string   `json:"domain,omitempty"`
	// CustomerType is "domain" or "team", or "" if it is not known.
	CustomerType  string         `json:"customer_type,omitempty"`
	Subscriptions []Subscription `json:"subscriptions,omitempty"`
	ReadAt        time.Time      `json:"read_at,omitzero"`
	// Partial is true if the customer may hold subscriptions that this read did not see.
	Partial bool `json:"partial,omitempty"`
	// SuspendedAt is when this provider suspended the subscription that the read was made
	// for. The provider has to remember that, because Google keeps no such time.
	SuspendedAt time.Time `json:"suspended_at,omitzero"`
	// Coming lists the SKUs that other resources of the same plan bring.
	Coming []string `json:"-"`
	// AwaitsTransfer is true if this run was to transfer in the subscription that the read was made for, and has not done so.
	AwaitsTransfer bool `json:"-"`
}

// Of returns the subscriptions of one SKU. There should be at most one.
func (a Account) Of(sku string) []Subscription {
	var matches []Subscription
	for _, subscription := range a.Subscriptions {
		if subscription.SKU == sku {
			matches = append(matches, subscription)
		}
	}
	return matches
}
