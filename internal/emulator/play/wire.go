package play

import (
	"cmp"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

type marker struct{}

// markIf gives the {} with which v2 says yes.
func markIf(condition bool) *marker {
	if condition {
		return &marker{}
	}
	return nil
}

type purchaseV2 struct {
	Kind                       string             `json:"kind"`
	Etag                       string             `json:"etag,omitempty"`
	StartTime                  time.Time          `json:"startTime,omitzero"`
	RegionCode                 string             `json:"regionCode"`
	SubscriptionState          string             `json:"subscriptionState"`
	AcknowledgementState       string             `json:"acknowledgementState"`
	LinkedPurchaseToken        string             `json:"linkedPurchaseToken,omitempty"`
	TestPurchase               *marker            `json:"testPurchase,omitempty"`
	CanceledStateContext       canceledContext    `json:"canceledStateContext,omitzero"`
	PausedStateContext         pausedContext      `json:"pausedStateContext,omitzero"`
	InGracePeriodStateContext  declinedContext    `json:"inGracePeriodStateContext,omitzero"`
	OnHoldStateContext         declinedContext    `json:"onHoldStateContext,omitzero"`
	ExternalAccountIdentifiers accountIdentifiers `json:"externalAccountIdentifiers,omitzero"`
	OutOfAppPurchaseContext    outOfAppContext    `json:"outOfAppPurchaseContext,omitzero"`
	LineItems                  []lineItemOnWire   `json:"lineItems"`
}

// purchaseV2AsSent adds what the discovery document has dropped, and Google still sends.
type purchaseV2AsSent struct {
	purchaseV2
	LatestOrderID string `json:"latestOrderId,omitempty"`
}

type canceledContext struct {
	User        *userCancellation `json:"userInitiatedCancellation,omitempty"`
	System      *marker           `json:"systemInitiatedCancellation,omitempty"`
	Replacement *marker           `json:"replacementCancellation,omitempty"`
	Developer   *marker           `json:"developerInitiatedCancellation,omitempty"`
}

type userCancellation struct {
	CancelTime time.Time `json:"cancelTime,omitzero"`
}

type declinedContext struct {
	RenewalDeclined struct {
		PendingOrderID string `json:"pendingOrderId"`
	} `json:"renewalDeclined"`
}

type accountIdentifiers struct {
	Account string `json:"obfuscatedExternalAccountId,omitempty"`
	Profile string `json:"obfuscatedExternalProfileId,omitempty"`
}

type outOfAppContext struct {
	ExpiredPurchaseToken string             `json:"expiredPurchaseToken"`
	ExpiredIdentifiers   accountIdentifiers `json:"expiredExternalAccountIdentifiers,omitzero"`
}

type offerDetails struct {
	BasePlanID string `json:"basePlanId"`
	OfferID    string `json:"offerId,omitempty"`
}

type pausedContext struct {
	AutoResumeTime time.Time `json:"autoResumeTime"`
}

type lineItemOnWire struct {
	ProductID               string        `json:"productId"`
	ExpiryTime              time.Time     `json:"expiryTime,omitzero"`
	LatestSuccessfulOrderID string        `json:"latestSuccessfulOrderId,omitempty"`
	AutoRenewingPlan        *renewingPlan `json:"autoRenewingPlan,omitempty"`
	PrepaidPlan             *prepaidPlan  `json:"prepaidPlan,omitempty"`
	OfferDetails            offerDetails  `json:"offerDetails"`
	DeferredItemReplacement struct {
		ProductID string `json:"productId"`
	} `json:"deferredItemReplacement,omitzero"`
	OfferPhase struct {
		BasePrice *marker `json:"basePrice"`
	} `json:"offerPhase,omitzero"`
}

type prepaidPlan struct {
	AllowExtendAfterTime time.Time `json:"allowExtendAfterTime,omitzero"`
}

type renewingPlan struct {
	AutoRenewEnabled   bool  `json:"autoRenewEnabled,omitempty"`
	RecurringPrice     money `json:"recurringPrice"`
	InstallmentDetails struct {
		RemainingCommittedPaymentsCount int     `json:"remainingCommittedPaymentsCount,omitempty"`
		PendingCancellation             *marker `json:"pendingCancellation,omitempty"`
	} `json:"installmentDetails,omitzero"`
}

func (s *Service) v2(p Purchase) purchaseV2 {
	wire := purchaseV2{
		Kind: "androidpublisher#subscriptionPurchaseV2", RegionCode: p.Region, LinkedPurchaseToken: p.LinkedToken, TestPurchase: markIf(p.Test),
		SubscriptionState: statePrefix + p.State, AcknowledgementState: "ACKNOWLEDGEMENT_STATE_PENDING",
		CanceledStateContext: canceledContext{
			System: markIf(p.CanceledBy == bySystem), Replacement: markIf(p.CanceledBy == byReplacement),
			Developer: markIf(p.CanceledBy == byDeveloper),
		},
		ExternalAccountIdentifiers: accountIdentifiers{p.AccountID, p.ProfileID}, LineItems: p.lineItems(),
	}
	if p.CanceledBy == byUser {
		wire.CanceledStateContext.User = &userCancellation{p.CancelTime.Time}
	}
	if p.Prepaid {
		// Google documents that a prepaid plan never has one.
		wire.CanceledStateContext = canceledContext{}
	}
	if p.Acknowledged {
		wire.AcknowledgementState = "ACKNOWLEDGEMENT_STATE_ACKNOWLEDGED"
	} else if expired := s.purchases[p.Resubscribes]; p.Resubscribes != "" {
		wire.OutOfAppPurchaseContext = outOfAppContext{p.Resubscribes, accountIdentifiers{expired.AccountID, expired.ProfileID}}
	}
	if !s.Switches.OmitEtag {
		wire.Etag = p.etag()
	}
	if p.paid() {
		wire.StartTime = p.StartTime.Time
	}
	switch p.State {
	case statePaused:
		wire.PausedStateContext.AutoResumeTime = p.AutoResumeTime.Time
	case stateInGrace:
		wire.InGracePeriodStateContext.RenewalDeclined.PendingOrderID = p.orderID(p.Renewals + 1)
	case stateOnHold:
		wire.OnHoldStateContext.RenewalDeclined.PendingOrderID = p.orderID(p.Renewals + 1)
	}
	return wire
}

// lineItems puts the live items last, since a client must not count on the first.
func (p Purchase) lineItems() []lineItemOnWire {
	var items []lineItemOnWire
	if p.NextProductID != "" {
		items = append(items, p.lineItem(p.NextProductID))
	}
	for _, ended := range p.EndedItems {
		item := p.lineItem(ended.ProductID)
		item.ExpiryTime, item.LatestSuccessfulOrderID = ended.ExpiryTime.Time, cmp.Or(ended.OrderID, p.OrderID)
		if !p.Prepaid {
			item.AutoRenewingPlan = &renewingPlan{RecurringPrice: item.AutoRenewingPlan.RecurringPrice}
		}
		items = append(items, item)
	}
	for _, product := range p.products() {
		item := p.lineItem(product)
		if p.paid() {
			item.ExpiryTime, item.LatestSuccessfulOrderID = p.ExpiryTime.Time, p.latestOrderOf(product)
		}
		item.OfferPhase.BasePrice = markIf(p.live())
		if p.Prepaid && p.live() {
			// A user can hold only one top-up that has not begun.
			item.PrepaidPlan.AllowExtendAfterTime = later(p.StartTime, p.ExpiryTime.Plus(-p.period())).Time
		}
		if product == p.ProductID {
			item.DeferredItemReplacement.ProductID = p.NextProductID
		}
		items = append(items, item)
	}
	return items
}

func (p Purchase) lineItem(product string) lineItemOnWire {
	item := lineItemOnWire{ProductID: product, OfferDetails: offerDetails{p.BasePlanID, p.OfferID}}
	if p.Prepaid {
		item.PrepaidPlan = &prepaidPlan{}
	} else {
		plan := &renewingPlan{AutoRenewEnabled: p.autoRenewing(), RecurringPrice: moneyOf(p.Currency, p.Price.micros())}
		plan.InstallmentDetails.RemainingCommittedPaymentsCount = p.Installments
		plan.InstallmentDetails.PendingCancellation = markIf(p.PendingCancellation)
		item.AutoRenewingPlan = plan
	}
	return item
}

type purchaseV1 struct {
	Kind                       string  `json:"kind"`
	StartTimeMillis            int64   `json:"startTimeMillis,string,omitempty"`
	ExpiryTimeMillis           int64   `json:"expiryTimeMillis,string,omitempty"`
	AutoResumeTimeMillis       int64   `json:"autoResumeTimeMillis,string,omitempty"`
	AutoRenewing               bool    `json:"autoRenewing"`
	PriceCurrencyCode          string  `json:"priceCurrencyCode"`
	PriceAmountMicros          int64   `json:"priceAmountMicros,string"`
	CountryCode                string  `json:"countryCode"`
	DeveloperPayload           *string `json:"developerPayload"`
	OrderID                    string  `json:"orderId"`
	LinkedPurchaseToken        string  `json:"linkedPurchaseToken,omitempty"`
	AcknowledgementState       int     `json:"acknowledgementState"`
	PaymentState               *int    `json:"paymentState,omitempty"`
	CancelReason               *int    `json:"cancelReason,omitempty"`
	PurchaseType               *int    `json:"purchaseType,omitempty"`
	UserCancellationTimeMillis int64   `json:"userCancellationTimeMillis,string,omitempty"`
	accountIdentifiers
}

func (p Purchase) v1() purchaseV1 {
	wire := purchaseV1{
		Kind: "androidpublisher#subscriptionPurchase", AutoResumeTimeMillis: p.AutoResumeTime.Millis(), AutoRenewing: p.autoRenewing(),
		PriceCurrencyCode: p.Currency, PriceAmountMicros: p.Price.micros(), CountryCode: p.Region, OrderID: p.newestOrderID(),
		LinkedPurchaseToken: p.LinkedToken, accountIdentifiers: accountIdentifiers{p.AccountID, p.ProfileID},
	}
	if p.CanceledBy == byUser {
		wire.UserCancellationTimeMillis = p.CancelTime.Millis()
	}
	if p.paid() {
		wire.StartTimeMillis, wire.ExpiryTimeMillis = p.StartTime.Millis(), p.ExpiryTime.Millis()
	}
	if p.DeveloperPayload != "" {
		wire.DeveloperPayload = &p.DeveloperPayload
	}
	if p.Acknowledged {
		wire.AcknowledgementState = 1
	}
	if p.Test {
		wire.PurchaseType = new(0)
	}
	switch {
	case p.CanceledBy != "":
		wire.CancelReason = new(slices.Index(cancelers, p.CanceledBy))
	case p.State == stateActive || p.State == statePaused:
		wire.PaymentState = new(1)
	default:
		wire.PaymentState = new(0)
	}
	return wire
}

type acknowledgeRequest struct {
	ExternalAccountIDs struct {
		Account string `json:"obfuscatedAccountId"`
		Profile string `json:"obfuscatedProfileId"`
	} `json:"externalAccountIds"`
	DeveloperPayload string `json:"developerPayload"`
}

type deferV1Request struct {
	DeferralInfo struct {
		Expected api.Int64 `json:"expectedExpiryTimeMillis"`
		Desired  api.Int64 `json:"desiredExpiryTimeMillis"`
	} `json:"deferralInfo"`
}

type deferV1Reply struct {
	NewExpiryTimeMillis int64 `json:"newExpiryTimeMillis,string"`
}

type cancelV1Request struct {
	CancellationType string `json:"cancellationType"`
}

type deferV2Request struct {
	DeferralContext struct {
		Etag          string `json:"etag"`
		DeferDuration string `json:"deferDuration"`
		ValidateOnly  bool   `json:"validateOnly"`
	} `json:"deferralContext"`
}

type deferV2Reply struct {
	ItemExpiryTimeDetails []itemExpiry `json:"itemExpiryTimeDetails"`
}

type itemExpiry struct {
	ProductID  string    `json:"productId"`
	ExpiryTime time.Time `json:"expiryTime"`
}

type cancelV2Request struct {
	CancellationContext struct {
		CancellationType string `json:"cancellationType"`
		Etag             string `json:"etag"`
	} `json:"cancellationContext"`
}

type revokeRequest struct {
	RevocationContext struct {
		Etag            string  `json:"etag"`
		FullRefund      *marker `json:"fullRefund"`
		ProratedRefund  *marker `json:"proratedRefund"`
		ItemBasedRefund *struct {
			ProductID string `json:"productId"`
		} `json:"itemBasedRefund"`
	} `json:"revocationContext"`
}
