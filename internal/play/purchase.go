// Package play calls the Play Developer API, and says what its replies mean. The
// goals, planners and targets are in the packages below it.
package play

import (
	"slices"
	"time"
)

// State is a purchase's state without Google's prefix. Values that Google adds
// later pass through.
type State string

// The states that the planner knows.
const (
	Pending         State = "PENDING"
	PendingCanceled State = "PENDING_PURCHASE_CANCELED"
	Active          State = "ACTIVE"
	Paused          State = "PAUSED"
	InGracePeriod   State = "IN_GRACE_PERIOD"
	OnHold          State = "ON_HOLD"
	Canceled        State = "CANCELED"
	Expired         State = "EXPIRED"
	// Gone is the provider's own word for a purchase that Google answers 410 for.
	Gone State = "GONE"
)

const (
	canceledByReplacement = "REPLACEMENT"
	canceledByDeveloper   = "DEVELOPER"
)

// The states of acknowledgement.
const (
	AcknowledgementPending = "PENDING"
	Acknowledged           = "ACKNOWLEDGED"
)

const (
	// Day is the unit of a deferral.
	Day = 24 * time.Hour
	// maxDaysPerCall is the longest deferral that Google takes at once.
	maxDaysPerCall = 365

	// A renewal that is due takes Google up to a day to show.
	renewalShowsWithin = Day
	// LongestSilentGrace is how long a purchase whose payment has failed can read Active.
	LongestSilentGrace = 2 * Day
)

// Purchase is what Google said of a purchase, on either API version.
//
// The JSON form is stored in Terraform's private state. It keeps only what the
// planner needs, and must stay readable by every later release.
type Purchase struct {
	State           State      `json:"state"`
	Acknowledgement string     `json:"acknowledgement,omitempty"`
	Test            bool       `json:"test,omitempty"`
	Items           []LineItem `json:"items,omitempty"`
	// Time is Google's clock at the read.
	Time time.Time `json:"time,omitzero"`
	// Partial is true of a v1 read, which shows only one of the items.
	Partial bool `json:"partial,omitempty"`
	// TokenInvalid is true if the purchase is Gone for a reason that does not prove
	// that it has ended.
	TokenInvalid bool `json:"token_invalid,omitempty"`

	Etag               string    `json:"-"`
	StartTime          time.Time `json:"-"`
	RegionCode         string    `json:"-"`
	CanceledBy         string    `json:"-"`
	CancelTime         time.Time `json:"-"`
	CancelSurveyReason string    `json:"-"`
	AutoResumeTime     time.Time `json:"-"`
	LinkedToken        string    `json:"-"`
	DeveloperPayload   string    `json:"-"`
	Raw                []byte    `json:"-"`
	// ExpiredToken is the purchase that the user bought again in the Play Store. Google
	// gives it only until this one is acknowledged.
	ExpiredToken string `json:"-"`
}

// LineItem is one product within a purchase.
type LineItem struct {
	ProductID string `json:"product_id"`
	// Expiry is zero for an item that a deferred plan change has yet to start.
	Expiry              time.Time `json:"expiry,omitzero"`
	AutoRenewing        bool      `json:"auto_renewing,omitempty"`
	Prepaid             bool      `json:"prepaid,omitempty"`
	PendingCancellation bool      `json:"pending_cancellation,omitempty"`
	// Ended marks an item that the purchase has gone on without, after a change of
	// plan or a refund. Google keeps it in the list.
	Ended bool `json:"ended,omitempty"`
	// OrderID is that of the latest order that was paid.
	OrderID string `json:"order_id,omitempty"`

	BasePlanID string   `json:"-"`
	OfferID    string   `json:"-"`
	OfferTags  []string `json:"-"`
	ReplacedBy string   `json:"-"`
	Currency   string   `json:"-"`
	// PriceMicros means something only if there is a currency.
	PriceMicros int64 `json:"-"`
}

// Item returns the line item whose expiry counts: the given product's, or
// without a product the one that expires last. One that has ended counts only if
// there is no other.
func (p Purchase) Item(productID string) (LineItem, bool) {
	var best LineItem
	found := false
	for _, item := range p.Items {
		better := best.Ended && !item.Ended || best.Ended == item.Ended && item.Expiry.After(best.Expiry)
		if (productID == "" || item.ProductID == productID) && (!found || better) {
			best, found = item, true
		}
	}
	return best, found
}

// AutoRenewing reports whether the product renews, or without one, any item.
func (p Purchase) AutoRenewing(productID string) bool {
	return p.Has(func(item LineItem) bool { return item.AutoRenewing && (productID == "" || item.ProductID == productID) })
}

// Has looks only at the items that have not ended.
func (p Purchase) Has(match func(LineItem) bool) bool {
	return slices.ContainsFunc(p.Items, func(item LineItem) bool { return !item.Ended && match(item) })
}

// Lacks reports whether a product is named that the purchase is known not to have.
func (p Purchase) Lacks(productID string) bool {
	_, found := p.Item(productID)
	return productID != "" && !found && p.State != Gone
}

// ProductIDs lists the purchase's products.
func (p Purchase) ProductIDs() []string { return p.products(func(LineItem) bool { return true }) }

// LiveProducts lists the products that have started and not ended.
func (p Purchase) LiveProducts() []string { return p.products(LineItem.Live) }

// LatestOrders lists the last order that paid for each of the products, once each.
func (p Purchase) LatestOrders(products []string) (ids []string) {
	for _, product := range products {
		if item, _ := p.Item(product); item.OrderID != "" && !slices.Contains(ids, item.OrderID) {
			ids = append(ids, item.OrderID)
		}
	}
	return ids
}

func (p Purchase) products(match func(LineItem) bool) (ids []string) {
	for _, item := range p.Items {
		if match(item) && !slices.Contains(ids, item.ProductID) {
			ids = append(ids, item.ProductID)
		}
	}
	return ids
}

// Live reports whether the item has started and not ended.
func (item LineItem) Live() bool { return !item.Ended && !item.Expiry.IsZero() }

// markEnded finds the items that have ended, for which Google has no field. A past
// expiry is not enough: on hold, in a pause and while a renewal is due, live items
// have one too.
func (p *Purchase) markEnded() {
	now := p.Time.Add(time.Second) // The Date header drops the fraction.
	for i, item := range p.Items {
		if item.Expiry.IsZero() || !item.Expiry.Before(now) {
			continue
		}
		p.Items[i].Ended = slices.ContainsFunc(p.Items, func(other LineItem) bool {
			if item.AutoRenewing {
				return other.Expiry.After(now) && now.Sub(item.Expiry) > renewalShowsWithin
			}
			return other.Expiry.After(item.Expiry) || other.AutoRenewing && !other.Expiry.IsZero()
		})
	}
}

// Ended reports whether nothing more can be done with the purchase.
func (p Purchase) Ended() bool {
	return p.State == Expired || p.State == Gone || p.State == PendingCanceled
}

// Replaced reports whether a change of plan has put another purchase in its place.
func (p Purchase) Replaced() bool { return p.CanceledBy == canceledByReplacement }

// CanceledByDeveloper reports whether the app's side stopped renewal. Google does not say with which type.
func (p Purchase) CanceledByDeveloper() bool { return p.CanceledBy == canceledByDeveloper }

// Prepaid reports whether the purchase has a prepaid plan.
func (p Purchase) Prepaid() bool { return p.Has(func(item LineItem) bool { return item.Prepaid }) }

// CancellationPending is true of an instalment plan that the user goes on paying
// to the end of its commitment.
func (p Purchase) CancellationPending() bool {
	return p.State != Canceled && !p.Ended() && p.Has(func(item LineItem) bool { return item.PendingCancellation })
}

// RenewalStopped reports whether the purchase is known to be canceled, or to have ended.
func (p Purchase) RenewalStopped() bool {
	return p.State == Canceled || p.Ended() && !p.TokenInvalid || p.CancellationPending()
}

// MayBeInGrace leaves out test purchases, whose periods are always that short.
func (p Purchase) MayBeInGrace(item LineItem) bool {
	return p.State == Active && item.AutoRenewing && !p.Test && item.Expiry.Sub(p.Time) <= LongestSilentGrace
}
