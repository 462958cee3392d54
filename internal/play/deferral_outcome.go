package play

import (
	"slices"
	"time"
)

const (
	// earlyCharge allows for a renewal that is charged ahead of the expiry.
	earlyCharge = Day
	// clockSlack covers the time between Google's look at a purchase and the
	// date on its reply.
	clockSlack = time.Minute
)

// Outcome is what a read proves of a deferral that was sent.
type Outcome int

const (
	// Unclear means that it may have taken effect, and must not be sent again.
	Unclear Outcome = iota
	// Unmoved means that the read lags, or that the call was lost or is still on its way.
	// In each case, Google carries out at most one copy of it.
	Unmoved
	// Landed means that it has taken effect.
	Landed
	// Missed means that it has not taken effect, and never can.
	Missed
)

// StillAtStart reports whether the expiry is still the one that the deferral was sent from.
// It compares milliseconds, which is all that v1 gives.
func (d SentDeferral) StillAtStart(purchase Purchase) bool {
	item, found := purchase.Item(d.ProductID)
	return found && item.Expiry.UnixMilli() == d.From.UnixMilli()
}

// MovedOnlyOthers reports whether the purchase's other products have moved, and the deferral's own has
// not. A copy of the deferral would then pass its precondition, and give them the days again.
func (d SentDeferral) MovedOnlyOthers(purchase Purchase) bool {
	return d.StillAtStart(purchase) && slices.ContainsFunc(purchase.Items, func(item LineItem) bool {
		before, found := d.Others[item.ProductID]
		return found && item.Expiry.After(before)
	})
}

// outcomeIn answers Landed or Missed only where nothing that Google does
// by itself could look the same.
func (d SentDeferral) outcomeIn(purchase Purchase) Outcome {
	item, found := purchase.Item(d.ProductID)
	latest, _ := purchase.Item("")
	switch {
	case d.StillAtStart(purchase) && !d.Accepted && item.Ended && latest.Expiry.After(d.From):
		return Missed // The item ran out on its old date, and the purchase went on without it.
	case d.MovedOnlyOthers(purchase):
		return Unclear
	case d.StillAtStart(purchase):
		return Unmoved
	case d.Accepted:
		return Landed
	case !found || !item.Expiry.After(d.From):
		return Unclear
	case d.State != Active && d.State != Canceled:
		return Unclear // Grace, a recovery and the end of a pause all move the expiry by any amount.
	case d.showsIn(purchase, item):
		return Landed
	case d.isMissingFrom(purchase, item):
		return Missed
	}
	return Unclear
}

// fits allows for Google rounding a deferral up, or adding some hours.
func (d SentDeferral) fits(expiry time.Time) bool {
	extra := expiry.Sub(d.due())
	return extra > -time.Millisecond && extra < Day
}

// due is where the deferral would put the expiry.
func (d SentDeferral) due() time.Time { return d.From.AddDate(0, 0, int(d.Days)) }

// maybeUnpaid is true if the purchase could have been in silent grace. A payment
// that then goes through sets the expiry anew, deferred or not.
func (d SentDeferral) maybeUnpaid() bool {
	return d.Renewing && d.From.Sub(d.SentAt) <= LongestSilentGrace+clockSlack
}

// showsIn reports whether the expiry has moved by the days, with no other cause.
func (d SentDeferral) showsIn(purchase Purchase, item LineItem) bool {
	now := purchase.Time
	switch {
	case !d.fits(item.Expiry) || item.OrderID != d.OrderID:
		return false
	case d.OrderID == "" && !now.Before(d.From.Add(-earlyCharge)):
		return false // Nothing rules out a renewal.
	case d.ReadV1 && d.maybeUnpaid() && isBillingPeriod(d.Days+1):
		return false // A payment on the first day of grace looks just like this.
	case !d.Renewing && !item.AutoRenewing:
		return true // No payment was due, so none has failed.
	case now.Add(clockSlack).Before(d.From):
		return purchase.State == Active || purchase.State == Canceled
	}
	// The old expiry has passed, so the new one may be grace.
	return purchase.State == Active && item.Expiry.Sub(now) > LongestSilentGrace+clockSlack
}

// isMissingFrom reports whether the purchase would have to look different if it
// had been deferred.
func (d SentDeferral) isMissingFrom(purchase Purchase, item LineItem) bool {
	now := purchase.Time
	renewed := d.Renewing && d.OrderID != "" && item.OrderID != "" && item.OrderID != d.OrderID
	declined := d.Renewing && (purchase.State == InGracePeriod || purchase.State == OnHold)
	// A deferral moves the expiry by the days, and a renewal then adds to that.
	tooShort := item.Expiry.Before(d.due()) || renewed && item.Expiry.Equal(d.due())
	// A deferral also puts off the next charge.
	chargedTooSoon := (renewed || declined) && now.Before(d.due().Add(-earlyCharge))
	switch {
	case purchase.Ended() || item.Ended || !tooShort && !chargedTooSoon:
		return false // A revocation cuts the expiry short, deferred or not.
	case !d.maybeUnpaid():
		return true
	}
	// The deferral may have been sent in silent grace, so only a plain renewal proves that it is missing: one that
	// does not also fit a payment on the first day of that grace. A test purchase's periods round to no days.
	moved := int64(item.Expiry.Sub(d.From).Round(Day) / Day)
	isPeriod := func(days int64) bool { return isBillingPeriod(days) || purchase.Test && days == 0 }
	return renewed && !now.Before(d.From.Truncate(time.Second)) && isPeriod(moved) && !isPeriod(moved-d.Days+1)
}

// isBillingPeriod reports whether a base plan can renew after that many days: a
// week, four weeks, 1, 2, 3, 4, 6 or 8 months, or a year.
func isBillingPeriod(days int64) bool {
	type span struct{ least, most int64 }
	spans := []span{{7, 7}, {28, 31}, {59, 62}, {89, 92}, {120, 123}, {180, 184}, {240, 245}, {365, 366}}
	return slices.ContainsFunc(spans, func(s span) bool { return s.least <= days && days <= s.most })
}

// MovedTo is where a deferral that has landed put the expiry. That is Google's own expiry, unless
// something else has moved it since.
func (d SentDeferral) MovedTo(purchase Purchase) time.Time {
	if item, _ := purchase.Item(d.ProductID); d.fits(item.Expiry) && item.OrderID == d.OrderID {
		return item.Expiry
	}
	return d.due()
}
