package play

import (
	"math"
	"time"
)

type ordersOnWire struct {
	Orders []orderOnWire `json:"orders"`
}

type orderOnWire struct {
	OrderID       string    `json:"orderId"`
	PurchaseToken string    `json:"purchaseToken"`
	State         string    `json:"state"`
	CreateTime    time.Time `json:"createTime"`
	LastEventTime time.Time `json:"lastEventTime"`
	BuyerAddress  struct {
		BuyerCountry string `json:"buyerCountry"`
	} `json:"buyerAddress"`
	sums
	OrderDetails marker       `json:"orderDetails"`
	LineItems    []orderLine  `json:"lineItems"`
	OrderHistory orderHistory `json:"orderHistory"`
}

type sums struct {
	Total money `json:"total"`
	Tax   money `json:"tax"`
}

type orderLine struct {
	ProductID    string `json:"productId"`
	ProductTitle string `json:"productTitle"`
	ListingPrice money  `json:"listingPrice"`
	sums
	SubscriptionDetails subscriptionDetails `json:"subscriptionDetails"`
}

type subscriptionDetails struct {
	offerDetails
	ServicePeriodStartTime time.Time `json:"servicePeriodStartTime"`
	ServicePeriodEndTime   time.Time `json:"servicePeriodEndTime,omitzero"`
}

type orderHistory struct {
	ProcessedEvent      orderEvent      `json:"processedEvent,omitzero"`
	CancellationEvent   orderEvent      `json:"cancellationEvent,omitzero"`
	RefundEvent         refundEvent     `json:"refundEvent,omitzero"`
	PartialRefundEvents []partialRefund `json:"partialRefundEvents,omitempty"`
}

type orderEvent struct {
	EventTime time.Time `json:"eventTime"`
}

type refundEvent struct {
	EventTime     time.Time `json:"eventTime"`
	RefundDetails sums      `json:"refundDetails"`
	RefundReason  string    `json:"refundReason"`
}

type partialRefund struct {
	CreateTime    time.Time `json:"createTime"`
	ProcessTime   time.Time `json:"processTime"`
	State         string    `json:"state"`
	RefundDetails sums      `json:"refundDetails"`
}

func (o Order) wire(p Purchase, switches Switches) orderOnWire {
	wire := orderOnWire{OrderID: o.OrderID, PurchaseToken: o.Token, State: o.State, CreateTime: o.CreateTime.Time, sums: o.share(o.total())}
	wire.BuyerAddress.BuyerCountry = p.Region
	for _, product := range o.Products {
		wire.LineItems = append(wire.LineItems, orderLine{
			ProductID: product, ProductTitle: product, ListingPrice: moneyOf(o.Currency, o.Price.micros()), sums: o.share(o.itemTotal()),
			SubscriptionDetails: subscriptionDetails{offerDetails{p.BasePlanID, p.OfferID}, o.CreateTime.Time, o.PeriodEndTime.Time},
		})
	}
	history, last := &wire.OrderHistory, o.CreateTime
	if o.charged() {
		history.ProcessedEvent.EventTime = o.CreateTime.Time
	}
	if o.State == orderCanceled {
		history.CancellationEvent.EventTime, last = o.CancelTime.Time, later(last, o.CancelTime)
	}
	if o.PartialRefund != "" {
		when := o.PartialRefundTime.Time
		history.PartialRefundEvents = []partialRefund{{when, when, "PROCESSED_SUCCESSFULLY", o.share(o.PartialRefund.micros())}}
		last = later(last, o.PartialRefundTime)
	}
	if o.State == orderRefunded {
		paid := o.total() - o.PartialRefund.micros()
		if switches.RefundAfterPartial == paysTotal {
			paid = o.total()
		}
		history.RefundEvent, last = refundEvent{o.RefundTime.Time, o.share(paid), reasonOther}, later(last, o.RefundTime)
		if o.VoidedReason == reasonChargeback {
			history.RefundEvent.RefundReason = reasonChargeback
		}
	}
	wire.LastEventTime = last.Time
	return wire
}

// share gives a part of the order's total, with the tax that is in it.
func (o Order) share(micros int64) sums {
	tax := math.Round(float64(o.totalTax()) * float64(micros) / float64(max(o.total(), 1)))
	return sums{moneyOf(o.Currency, micros), moneyOf(o.Currency, int64(tax))}
}

// voidedOnWire has its codes as numbers in the discovery document, and as
// strings in Google's example.
type voidedOnWire[Code int | string] struct {
	TokenPagination struct {
		NextPageToken string `json:"nextPageToken"`
	} `json:"tokenPagination,omitzero"`
	VoidedPurchases []voidedPurchase[Code] `json:"voidedPurchases,omitempty"`
}

type voidedPurchase[Code int | string] struct {
	Kind               string `json:"kind"`
	PurchaseToken      string `json:"purchaseToken"`
	OrderID            string `json:"orderId"`
	PurchaseTimeMillis int64  `json:"purchaseTimeMillis,string"`
	VoidedTimeMillis   int64  `json:"voidedTimeMillis,string"`
	VoidedSource       Code   `json:"voidedSource"`
	VoidedReason       Code   `json:"voidedReason"`
	VoidedQuantity     int    `json:"voidedQuantity,omitempty"`
}
