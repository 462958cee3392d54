package play

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	orderPending       = "PENDING"
	orderProcessed     = "PROCESSED"
	orderCanceled      = "CANCELED"
	orderPendingRefund = "PENDING_REFUND"
	orderPartlyRefund  = "PARTIALLY_REFUNDED"
	orderRefunded      = "REFUNDED"

	// renewalMark separates a first order's ID from the number of a renewal.
	renewalMark = ".."
	// keptOrders bounds a purchase's memory, however far the clock is moved.
	keptOrders = 1000

	sourceGoogle         = "GOOGLE"
	reasonOther          = "OTHER"
	reasonChargeback     = "CHARGEBACK"
	reasonUnacknowledged = "UNACKNOWLEDGED_PURCHASE"
)

var (
	orderStates = []string{orderPending, orderProcessed, orderCanceled, orderPendingRefund, orderPartlyRefund, orderRefunded}
	// The index of each value is its number in the API.
	voidedSources = []string{byUser, byDeveloper, sourceGoogle}
	voidedReasons = []string{
		reasonOther, "REMORSE", "NOT_RECEIVED", "DEFECTIVE", "ACCIDENTAL_PURCHASE", "FRAUD",
		"FRIENDLY_FRAUD", reasonChargeback, reasonUnacknowledged,
	}
)

// Order is one charge of a purchase, as a scenario writes it.
type Order struct {
	OrderID string `json:"order_id,omitempty"`
	// Token is the purchase's token. Without OrderID, it names the latest order that was paid.
	Token string `json:"token,omitempty"`

	State         string   `json:"state,omitempty"`
	CreateTime    api.Time `json:"create_time,omitzero"`
	PeriodEndTime api.Time `json:"period_end_time,omitzero"`
	CancelTime    api.Time `json:"cancel_time,omitzero"`
	Products      []string `json:"products,omitempty"`
	// Price is what each product cost, and Tax comes on top.
	Price    Amount `json:"price,omitempty"`
	Tax      Amount `json:"tax,omitempty"`
	Currency string `json:"currency,omitempty"`

	// PartialRefund includes tax.
	PartialRefund     Amount   `json:"partial_refund,omitempty"`
	PartialRefundTime api.Time `json:"partial_refund_time,omitzero"`
	// RefundTime is when the full refund was finished, or will be.
	RefundTime api.Time `json:"refund_time,omitzero"`

	VoidedTime   api.Time `json:"voided_time,omitzero"`
	VoidedSource string   `json:"voided_source,omitempty"`
	VoidedReason string   `json:"voided_reason,omitempty"`
	// QuantityRefunds are voided purchases of their own, which leave the rest of the order standing.
	QuantityRefunds []QuantityRefund `json:"quantity_refunds,omitempty"`

	// renewal is 0 for the first order.
	renewal int
}

// QuantityRefund is a partial refund by quantity.
type QuantityRefund struct {
	VoidedQuantity int      `json:"voided_quantity"`
	VoidedTime     api.Time `json:"voided_time,omitzero"`
}

// at returns the order as time has left it.
func (o Order) at(now time.Time) Order {
	if o.State == orderPendingRefund && !o.RefundTime.IsZero() && !o.RefundTime.After(now) {
		o.State = orderRefunded
	}
	return o
}

func (o Order) charged() bool  { return o.State != orderPending && o.State != orderCanceled }
func (o Order) refunded() bool { return o.State == orderRefunded || o.State == orderPendingRefund }
func (o Order) voided() bool   { return !o.VoidedTime.IsZero() }

// itemTotal, total and totalTax are in micros.
func (o Order) itemTotal() int64 { return o.Price.micros() + o.Tax.micros() }
func (o Order) total() int64     { return o.itemTotal() * int64(len(o.Products)) }
func (o Order) totalTax() int64  { return o.Tax.micros() * int64(len(o.Products)) }

func (o *Order) refund(now api.Time, switches Switches) {
	if !o.refunded() {
		o.State, o.RefundTime = orderPendingRefund, now.Plus(time.Duration(switches.RefundTakes))
		*o = o.at(now.Time)
	}
}

func (o *Order) refundPart(now api.Time, micros int64, switches Switches) {
	switch sum := o.PartialRefund.micros() + micros; {
	case o.refunded():
	case sum >= o.total():
		o.refund(now, switches)
	case micros > 0:
		o.State, o.PartialRefund, o.PartialRefundTime = orderPartlyRefund, amountOf(sum), now
	}
}

// unused is the value, in micros, of what is left of the order's period.
func (o Order) unused(now api.Time) int64 {
	const cent = microsPerUnit / 100
	share := min(max(o.PeriodEndTime.Sub(now.Time).Seconds()/max(o.PeriodEndTime.Sub(o.CreateTime.Time).Seconds(), 1), 0), 1)
	return int64(math.Floor(share*float64(o.total())/cent)) * cent
}

func (o *Order) void(now api.Time, source, reason string) {
	o.VoidedTime, o.VoidedSource, o.VoidedReason = cmp.Or(o.VoidedTime, now), cmp.Or(o.VoidedSource, source), cmp.Or(o.VoidedReason, reason)
}

// madeUpOrderID is the same for a token on every run.
func madeUpOrderID(seed string) string {
	sum := sha256.Sum256([]byte(seed))
	return fmt.Sprintf("GPA.3%03d-%04d-%04d-%05d", sum[0], sum[1], sum[2], sum[3])
}

func firstOrderID(id string) string {
	first, _, _ := strings.Cut(id, renewalMark)
	return first
}

func (p Purchase) orderID(renewal int) string {
	if renewal <= 0 {
		return p.OrderID
	}
	return fmt.Sprintf("%s%s%d", p.OrderID, renewalMark, renewal-1)
}

// newestOrderID counts a renewal that was declined.
func (p Purchase) newestOrderID() string {
	if p.declined() {
		return p.orderID(p.Renewals + 1)
	}
	return p.orderID(p.Renewals)
}

func (p Purchase) newOrder(renewal int, created api.Time, state string) Order {
	return Order{
		OrderID: p.orderID(renewal), Token: p.Token, State: state, CreateTime: created, PeriodEndTime: created.Plus(p.period()),
		Products: p.products(), Price: p.Price, Tax: p.Tax, Currency: p.Currency, renewal: renewal,
	}
}

func (p Purchase) order(id string) (Order, bool) {
	i := slices.IndexFunc(p.orders, func(o Order) bool { return o.OrderID == id })
	if i < 0 {
		return Order{}, false
	}
	return p.orders[i], true
}

// latestOrderOf returns the ID of the last order that paid for a product. It is
// not the purchase's latest if that paid only for another item.
func (p Purchase) latestOrderOf(product string) string {
	for _, o := range slices.Backward(p.orders) {
		if o.renewal <= p.Renewals && slices.Contains(o.Products, product) {
			return o.OrderID
		}
	}
	return p.orderID(p.Renewals)
}

// latestOrders returns the IDs of the latest charge of each item, once each.
func (p Purchase) latestOrders() []string {
	var ids []string
	for _, product := range p.products() {
		ids = append(ids, p.latestOrderOf(product))
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// addOrders forgets the oldest renewals once there are too many, but no order that was refunded.
func (p *Purchase) addOrders(orders ...Order) {
	p.orders = slices.Concat(p.orders, orders)
	newest := p.orders[len(p.orders)-1].renewal
	p.orders = slices.DeleteFunc(p.orders, func(o Order) bool {
		return o.State == orderProcessed && o.renewal > 0 && o.renewal <= newest-keptOrders
	})
}

func (p *Purchase) changeOrder(id string, change func(*Order)) {
	p.orders = slices.Clone(p.orders)
	for i := range p.orders {
		if p.orders[i].OrderID == id {
			change(&p.orders[i])
		}
	}
}

func (p *Purchase) dropUnpaidOrder() {
	p.orders = slices.DeleteFunc(slices.Clone(p.orders), func(o Order) bool { return o.renewal > p.Renewals })
}

func (p *Purchase) cancelUnpaidOrder(now api.Time) {
	p.changeOrder(p.orderID(p.Renewals+1), func(o *Order) { o.State, o.CancelTime = orderCanceled, cmp.Or(o.CancelTime, now) })
}

// refundAndVoid takes back one charge, as p.Refund says.
func (p *Purchase) refundAndVoid(id string, now api.Time, by string, switches Switches) {
	p.changeOrder(id, func(o *Order) {
		if p.Refund == refundFull {
			o.refund(now, switches)
		} else {
			o.refundPart(now, o.unused(now), switches)
		}
		switch {
		case by == bySystem && !p.Acknowledged:
			o.void(now, sourceGoogle, reasonUnacknowledged)
		case by == byUser || by == byDeveloper:
			o.void(now, by, reasonOther)
		default:
			o.void(now, sourceGoogle, reasonOther)
		}
	})
}
