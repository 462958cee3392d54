package play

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

// fillInOrders gives a purchase the orders that its fields imply: the first,
// one for each renewal, and one for a renewal that was declined.
func (p *Purchase) fillInOrders(before Purchase, now api.Time) {
	// An order that is still unpaid stays only as long as the same renewal is owed.
	p.orders = slices.DeleteFunc(slices.Clone(p.orders), func(o Order) bool {
		owed := p.declined() && p.Renewals == before.Renewals
		return !before.paid() || !p.paid() || o.renewal > min(p.Renewals, before.Renewals) && !owed
	})
	next := 1
	for i := range p.orders {
		p.orders[i].OrderID, next = p.orderID(p.orders[i].renewal), p.orders[i].renewal+1
	}
	if len(p.orders) == 0 {
		p.orders = []Order{p.firstOrder(now)}
	}
	paidUntil := cmp.Or(p.PaidUntil, p.ExpiryTime)
	for renewal := max(next, p.Renewals-keptOrders+1); renewal <= p.Renewals && p.paid(); renewal++ {
		// This counts in seconds, since that many periods may not fit in a Duration.
		ago := int64(p.Renewals-renewal+1) * int64(p.period().Seconds())
		created := api.At(time.Unix(paidUntil.Unix()-ago, int64(paidUntil.Nanosecond())))
		p.orders = append(p.orders, p.newOrder(renewal, earlier(later(created, p.StartTime), now), orderProcessed))
	}
	if p.declined() && next <= p.Renewals+1 {
		p.orders = append(p.orders, p.newOrder(p.Renewals+1, earlier(p.PaidUntil, now), orderPending))
	}
	if p.State == stateExpired {
		p.cancelUnpaidOrder(now)
	}
}

func (p Purchase) firstOrder(now api.Time) Order {
	first := p.newOrder(0, p.StartTime, orderProcessed)
	switch {
	case p.State == statePending:
		first.State = orderPending
	case p.State == stateLapsed:
		first.State, first.CancelTime = orderCanceled, now
	case p.Renewals == 0 && p.State != stateExpired:
		first.PeriodEndTime = cmp.Or(p.PaidUntil, p.ExpiryTime)
	}
	return first
}

// MergeOrder lays a scenario's entry over the order that it names. Orders come
// with purchases and renewals, so it adds none.
func (s *Service) MergeOrder(entry []byte, instant time.Time) error {
	var given Order
	if err := api.DecodeEntry(entry, &given); err != nil {
		return err
	}
	trimAll(&given.OrderID, &given.Token)
	p, found := s.open(cmp.Or(given.Token, s.byOrder[firstOrderID(given.OrderID)]), instant)
	if !found {
		return errors.New(`an order needs the order_id or the token of a purchase; add that under "purchases"`)
	}
	p.recallOrder(given.OrderID)
	before, found := p.order(cmp.Or(given.OrderID, p.orderID(p.Renewals)))
	if !found {
		return fmt.Errorf("the purchase has no order %s; its latest is %s, and raising its renewals adds more",
			given.OrderID, p.orderID(p.Renewals))
	}
	o, now := before.at(instant), api.At(instant)
	// Decoding would write into slices that the stored order shares, so they are copied or cleared.
	o.Products, o.QuantityRefunds = slices.Clone(o.Products), slices.Clone(o.QuantityRefunds)
	if given.QuantityRefunds != nil {
		o.QuantityRefunds = nil
	}
	if err := api.DecodeEntry(entry, &o); err != nil {
		return err
	}
	o.OrderID, o.Token = before.OrderID, before.Token
	o.fillIn(given, now)
	if err := o.check(); err != nil {
		return err
	}
	p.changeOrder(o.OrderID, func(stored *Order) { *stored = o })
	if added := len(o.QuantityRefunds) - len(before.QuantityRefunds); added > 0 {
		p.record(event{orderID: o.OrderID, refundType: refundTypeQuantity, time: now, count: added})
	}
	if o.voided() && !before.voided() {
		p.notifyVoided(now, o.OrderID)
	}
	s.save(p, instant)
	return nil
}

// recallOrder brings back a renewal that is too old to have been kept.
func (p *Purchase) recallOrder(id string) {
	suffix, err := strconv.Atoi(strings.TrimPrefix(id, p.OrderID+renewalMark))
	place, kept := slices.BinarySearchFunc(p.orders, suffix+1, func(o Order, renewal int) int { return cmp.Compare(o.renewal, renewal) })
	if err == nil && !kept && suffix < p.Renewals && p.orderID(suffix+1) == id {
		p.orders = slices.Insert(slices.Clone(p.orders), place, p.newOrder(suffix+1, p.StartTime, orderProcessed))
	}
}

// fillIn tidies what was given, and gives the rest values that agree with it.
func (o *Order) fillIn(given Order, now api.Time) {
	api.Resolve(now.Time, &o.CreateTime, &o.PeriodEndTime, &o.CancelTime, &o.PartialRefundTime, &o.RefundTime, &o.VoidedTime)
	o.State, o.Currency = api.Upper(o.State), api.Upper(o.Currency)
	o.VoidedSource, o.VoidedReason = api.Upper(o.VoidedSource), api.Upper(o.VoidedReason)
	for i := range o.Products {
		trimAll(&o.Products[i])
	}
	for i := range o.QuantityRefunds {
		refund := &o.QuantityRefunds[i]
		api.Resolve(now.Time, &refund.VoidedTime)
		refund.VoidedTime = cmp.Or(refund.VoidedTime, now)
	}
	if o.voided() || o.VoidedSource != "" || o.VoidedReason != "" {
		o.void(now, byUser, reasonOther)
	}
	switch {
	case given.State != "" || o.State != orderProcessed:
	case o.PartialRefund != "":
		o.State = orderPartlyRefund
	case o.voided() || !o.RefundTime.IsZero():
		o.State = orderRefunded
	case len(o.QuantityRefunds) > 0:
		o.State = orderPartlyRefund
	}
	switch o.State {
	case orderRefunded:
		o.RefundTime = earlier(cmp.Or(o.RefundTime, o.VoidedTime, now), now)
	case orderPendingRefund:
		if given.State != "" && !o.RefundTime.After(now.Time) {
			o.RefundTime = api.Time{}
		}
	case orderPartlyRefund:
		o.PartialRefund, o.RefundTime = cmp.Or(o.PartialRefund, amountOf(half(o.total()))), api.Time{}
	case orderCanceled:
		o.CancelTime = cmp.Or(o.CancelTime, now)
		fallthrough
	default:
		o.PartialRefund, o.PartialRefundTime, o.RefundTime = "", api.Time{}, api.Time{}
	}
	if o.PartialRefund != "" {
		o.PartialRefundTime = cmp.Or(o.PartialRefundTime, o.VoidedTime, now)
	}
}

func (o Order) check() error {
	switch {
	case o.State == "" || o.CreateTime.IsZero() || len(o.Products) == 0:
		return errors.New("state, create_time and products cannot be empty; leave them out to keep their values")
	case !currencyCode.MatchString(o.Currency):
		return fmt.Errorf("currency is %q, and must be a code such as USD", o.Currency)
	case slices.ContainsFunc(o.QuantityRefunds, func(refund QuantityRefund) bool { return refund.VoidedQuantity < 1 }):
		return errors.New("each of quantity_refunds needs a voided_quantity of at least 1")
	case o.PartialRefund.micros() > o.total():
		return fmt.Errorf("partial_refund is more than the order's total of %s", amountOf(o.total()))
	}
	return errors.Join(
		api.OneOf("state", o.State, orderStates...),
		api.OneOf("voided_source", o.VoidedSource, voidedSources...), api.OneOf("voided_reason", o.VoidedReason, voidedReasons...),
	)
}
