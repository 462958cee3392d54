package reseller

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	api "google.golang.org/api/reseller/v1"
)

var (
	errNoList         = errors.New("the reply is not a list of subscriptions")
	errNoSubscription = errors.New("the reply is not a subscription")
)

// presence is the part of a row in which the generated types cannot tell zero
// from absent.
type presence struct {
	Seats struct {
		NumberOfSeats         *int64 `json:"numberOfSeats"`
		MaximumNumberOfSeats  *int64 `json:"maximumNumberOfSeats"`
		LicensedNumberOfSeats *int64 `json:"licensedNumberOfSeats"`
	} `json:"seats"`
	TrialSettings *struct {
		IsInTrial bool `json:"isInTrial"`
	} `json:"trialSettings"`
}

func pageFromWire(wire *api.Subscriptions, body []byte) (page, error) {
	// An empty list may have no rows, but it still has the field kind. A bare {} must not be taken to mean
	// that the customer holds nothing, or a subscription that they have could be bought again.
	if wire == nil || (wire.Subscriptions == nil && wire.Kind != "reseller#subscriptions" && wire.NextPageToken == "") {
		return page{}, errNoList
	}
	var exact struct {
		Subscriptions []presence `json:"subscriptions"`
	}
	if err := json.Unmarshal(body, &exact); err != nil {
		return page{}, err
	}
	result := page{next: wire.NextPageToken, rows: make([]Subscription, len(wire.Subscriptions))}
	for i, row := range wire.Subscriptions {
		if !isSubscription(row) {
			return page{}, errNoSubscription
		}
		result.rows[i] = subscriptionFromWire(row, exact.Subscriptions[i])
	}
	return result, nil
}

func isSubscription(wire *api.Subscription) bool {
	return wire != nil && wire.CustomerId != "" && wire.SubscriptionId != "" && wire.SkuId != ""
}

func subscriptionFromWire(wire *api.Subscription, exact presence) Subscription {
	subscription := Subscription{
		ID: wire.SubscriptionId, SKU: wire.SkuId, SKUName: wire.SkuName,
		CustomerID: wire.CustomerId, CustomerDomain: strings.ToLower(wire.CustomerDomain),
		Status: wire.Status, SuspensionReasons: wire.SuspensionReasons,
		BillingMethod: wire.BillingMethod, PurchaseOrderID: wire.PurchaseOrderId, DealCode: wire.DealCode, ConsoleURL: wire.ResourceUiUrl,
		Created:       fromMillis(wire.CreationTime),
		RenewalType:   orZero(wire.RenewalSettings).RenewalType,
		TrialEnd:      fromMillis(orZero(wire.TrialSettings).TrialEndTime),
		LicensedSeats: exact.Seats.LicensedNumberOfSeats,
	}
	plan := orZero(wire.Plan)
	subscription.Plan = catalog.PlanName(plan.PlanName)
	if subscription.Plan == catalog.AnnualAsRead {
		subscription.Plan = catalog.AnnualMonthlyPay
	}
	term := orZero(plan.CommitmentInterval)
	subscription.CommitmentStart, subscription.CommitmentEnd = fromMillis(term.StartTime), fromMillis(term.EndTime)

	// A reply may hold both fields. The plan says which one counts.
	subscription.Seats = cmp.Or(exact.Seats.MaximumNumberOfSeats, exact.Seats.NumberOfSeats)
	if subscription.Plan.Annual() {
		subscription.Seats = cmp.Or(exact.Seats.NumberOfSeats, exact.Seats.MaximumNumberOfSeats)
	}
	if exact.TrialSettings != nil {
		subscription.InTrial = &exact.TrialSettings.IsInTrial
	}
	return subscription
}

func fromMillis(millis int64) time.Time {
	if millis == 0 {
		return time.Time{}
	}
	return time.UnixMilli(millis).UTC()
}

func seatsToWire(plan catalog.PlanName, seats int64) *api.Seats {
	if plan.Annual() {
		return &api.Seats{NumberOfSeats: seats}
	}
	return &api.Seats{MaximumNumberOfSeats: seats}
}

func orderToWire(customerID string, terms Terms) *api.Subscription {
	order := &api.Subscription{
		CustomerId: customerID, SkuId: terms.SKU, Plan: &api.SubscriptionPlan{PlanName: string(terms.Plan)},
		Seats:           seatsToWire(terms.Plan, terms.Seats),
		PurchaseOrderId: terms.PurchaseOrderID, DealCode: terms.DealCode,
	}
	if terms.RenewalType != "" {
		order.RenewalSettings = &api.RenewalSettings{RenewalType: terms.RenewalType}
	}
	return order
}
