package play

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	statePending  = "PENDING"
	stateActive   = "ACTIVE"
	statePaused   = "PAUSED"
	stateInGrace  = "IN_GRACE_PERIOD"
	stateOnHold   = "ON_HOLD"
	stateCanceled = "CANCELED"
	stateExpired  = "EXPIRED"
	stateLapsed   = "PENDING_PURCHASE_CANCELED"

	// statePrefix comes before a state in the API.
	statePrefix = "SUBSCRIPTION_STATE_"

	byUser        = "USER"
	bySystem      = "SYSTEM"
	byReplacement = "REPLACEMENT"
	byDeveloper   = "DEVELOPER"

	refundFull     = "FULL"
	refundProrated = "PRORATED"

	usualGrace = 7 * api.Day
	// graceAndHold is how long Google tries to get a payment by default.
	graceAndHold = 60 * api.Day
)

var (
	purchaseStates = []string{statePending, stateActive, statePaused, stateInGrace, stateOnHold, stateCanceled, stateExpired, stateLapsed}
	// cancelers is in the order of v1's cancelReason.
	cancelers = []string{byUser, bySystem, byReplacement, byDeveloper}
)

// Purchase is a Play subscription purchase, as a scenario writes it. Its slices
// are never changed in place, so a copy is a snapshot.
type Purchase struct {
	Token       string   `json:"token"`
	PackageName string   `json:"package_name,omitempty"`
	ProductID   string   `json:"product_id,omitempty"`
	AddOns      []string `json:"add_ons,omitempty"`
	// NextProductID is a deferred plan change: a line item with no expiry.
	NextProductID string      `json:"next_product_id,omitempty"`
	EndedItems    []EndedItem `json:"ended_items,omitempty"`

	BasePlanID string `json:"base_plan_id,omitempty"`
	OfferID    string `json:"offer_id,omitempty"`
	// Price is what each item costs for one period, and Tax comes on top.
	Price    Amount `json:"price,omitempty"`
	Tax      Amount `json:"tax,omitempty"`
	Currency string `json:"currency,omitempty"`
	Region   string `json:"region,omitempty"`
	// OrderID is the ID of the first order. The IDs of the renewals are made from it.
	OrderID   string `json:"order_id,omitempty"`
	AccountID string `json:"account_id,omitempty"`
	ProfileID string `json:"profile_id,omitempty"`

	State            string       `json:"state,omitempty"`
	Acknowledged     bool         `json:"acknowledged,omitempty"`
	DeveloperPayload string       `json:"developer_payload,omitempty"`
	StartTime        api.Time     `json:"start_time,omitzero"`
	ExpiryTime       api.Time     `json:"expiry_time,omitzero"`
	AutoResumeTime   api.Time     `json:"auto_resume_time,omitzero"`
	Period           api.Duration `json:"period,omitempty"`
	Renewals         int          `json:"renewals,omitempty"`
	Test             bool         `json:"test,omitempty"`
	Prepaid          bool         `json:"prepaid,omitempty"`
	// PauseFor is a pause that begins in place of the next renewal.
	PauseFor api.Duration `json:"pause_for,omitempty"`

	// PaymentFails declines the next renewal, until it is set back.
	PaymentFails bool `json:"payment_fails,omitempty"`
	// PaidUntil is set while a declined renewal is unpaid. The time from then to the expiry is grace.
	PaidUntil   api.Time      `json:"paid_until,omitzero"`
	GracePeriod *api.Duration `json:"grace_period,omitempty"`
	HoldPeriod  *api.Duration `json:"hold_period,omitempty"`

	// Installments is the number of committed payments that remain.
	Installments        int      `json:"installments,omitempty"`
	PendingCancellation bool     `json:"pending_cancellation,omitempty"`
	CanceledBy          string   `json:"canceled_by,omitempty"`
	CancelTime          api.Time `json:"cancel_time,omitzero"`
	// Refund is FULL or PRORATED once the purchase has been revoked.
	Refund         string `json:"refund,omitempty"`
	AccountDeleted bool   `json:"account_deleted,omitempty"`

	LinkedToken string `json:"linked_token,omitempty"`
	// Replaces is the token of the purchase that a change of plan replaces. It becomes LinkedToken,
	// and that purchase ends once this one is paid.
	Replaces string `json:"replaces,omitempty"`
	// Resubscribes is the expired purchase that the user bought again in the Play Store.
	Resubscribes string `json:"resubscribes,omitempty"`

	// revision tells apart two states that look alike, such as before a
	// cancellation and after its restoration.
	revision int
	// orders are oldest first.
	orders []Order
	// events have happened since the purchase was last stored.
	events []event
}

// EndedItem is a line item that has ended, and stays in the purchase.
type EndedItem struct {
	ProductID  string   `json:"product_id"`
	ExpiryTime api.Time `json:"expiry_time,omitzero"`
	// OrderID is the last order that paid for it.
	OrderID string `json:"order_id,omitempty"`
	// Refunded is true if an item-based refund ended it.
	Refunded bool `json:"refunded,omitempty"`
}

// paid is false until the first payment has gone through.
func (p Purchase) paid() bool { return !strings.HasPrefix(p.State, statePending) }

func (p Purchase) live() bool { return p.paid() && p.State != stateExpired }

// declined is true from a failed renewal until it is paid.
func (p Purchase) declined() bool { return !p.PaidUntil.IsZero() }

func (p Purchase) autoRenewing() bool { return p.live() && p.State != stateCanceled && !p.Prepaid }

// products leaves out the items that have ended.
func (p Purchase) products() []string { return append([]string{p.ProductID}, p.AddOns...) }

func (p Purchase) period() time.Duration { return time.Duration(p.Period) }

func (p Purchase) grace() time.Duration {
	if p.GracePeriod != nil {
		return time.Duration(*p.GracePeriod)
	}
	return min(usualGrace, p.period())
}

func (p Purchase) hold() time.Duration {
	if p.HoldPeriod != nil {
		return time.Duration(*p.HoldPeriod)
	}
	return max(graceAndHold-p.grace(), 0)
}

func (p Purchase) etag() string {
	encoded, _ := json.Marshal(p) //nolint:errchkjson // Every field can be encoded.
	sum := sha256.Sum256(fmt.Append(encoded, p.revision))
	return fmt.Sprintf("%x", sum[:8])
}
