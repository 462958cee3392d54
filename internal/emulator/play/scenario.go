package play

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	usualPeriod    = 30 * api.Day
	shortestPeriod = time.Minute
	// maxRenewals is beyond what the clock can reach, and keeps sums from overflowing.
	maxRenewals = 2_000_000_000
)

var (
	currencyCode = regexp.MustCompile(`^[A-Z]{3}$`)
	regionCode   = regexp.MustCompile(`^[A-Z]{2}$`)
)

// MergePurchase adds a scenario's entry, or lays it over the purchase that it names.
func (s *Service) MergePurchase(entry []byte, instant time.Time) error {
	var given Purchase
	if err := api.DecodeEntry(entry, &given); err != nil {
		return err
	}
	now := api.At(instant)
	before, _ := s.open(api.Trim(given.Token), instant)
	p, err := before.overlay(entry, given, now)
	if err != nil {
		return err
	}
	// A payment uses the entry's price and period. The entry is then laid over the result again, so that its fields win.
	if paid := p; paid.takePayment(before, given, now) {
		p, err = paid.overlay(entry, given, now)
		if err != nil {
			return err
		}
		p.State, before = stateActive, paid
	}
	p.restoreToGrace(before, given, now, s.Switches)
	if p.resizeGrace(before, given, now) {
		before.ExpiryTime = p.ExpiryTime // A longer grace period must not be announced as a deferral.
	}
	p.fillIn(before, given, now)
	s.topUp(&p, given, now)
	if err := cmp.Or(p.check(), s.reserveOrderID(&p, before)); err != nil {
		return err
	}
	p.fillInOrders(before, now)
	p.announce(before, now, s.Switches)
	var replaced string
	p.LinkedToken, p.revision = cmp.Or(p.Replaces, p.LinkedToken), p.revision+1
	if p.paid() {
		// While the payment is pending, the user keeps the old plan.
		replaced, p.Replaces = p.Replaces, ""
	}
	s.packages[p.PackageName] = true
	s.save(p, instant)
	return s.replace(replaced, p, now)
}

// overlay returns the purchase with the fields of an entry, tidied.
func (p Purchase) overlay(entry []byte, given Purchase, now api.Time) (Purchase, error) {
	// Decoding would write into slices and pointers that the stored purchase shares, so they are copied or cleared.
	p.AddOns, p.EndedItems = slices.Clone(p.AddOns), slices.Clone(p.EndedItems)
	grace, hold := p.GracePeriod, p.HoldPeriod
	p.GracePeriod, p.HoldPeriod = nil, nil
	if given.EndedItems != nil {
		p.EndedItems = nil
	}
	if err := api.DecodeEntry(entry, &p); err != nil {
		return p, err
	}
	p.GracePeriod, p.HoldPeriod = cmp.Or(p.GracePeriod, grace), cmp.Or(p.HoldPeriod, hold)

	api.Resolve(now.Time, &p.StartTime, &p.ExpiryTime, &p.AutoResumeTime, &p.PaidUntil, &p.CancelTime)
	trimAll(&p.Token, &p.PackageName, &p.ProductID, &p.NextProductID, &p.BasePlanID, &p.OfferID, &p.OrderID, &p.AccountID, &p.ProfileID)
	trimAll(&p.LinkedToken, &p.Replaces, &p.Resubscribes)
	p.AddOns = api.TidyList(p.AddOns, api.Trim)
	for i := range p.EndedItems {
		item := &p.EndedItems[i]
		api.Resolve(now.Time, &item.ExpiryTime)
		trimAll(&item.ProductID, &item.OrderID)
		item.ExpiryTime = cmp.Or(item.ExpiryTime, wholeSecond(now))
	}
	p.State = cmp.Or(strings.TrimPrefix(api.Upper(p.State), statePrefix), stateActive)
	p.CanceledBy, p.Refund = api.Upper(p.CanceledBy), api.Upper(p.Refund)
	p.Period, p.BasePlanID, p.Price = cmp.Or(p.Period, api.Duration(usualPeriod)), cmp.Or(p.BasePlanID, "base"), cmp.Or(p.Price, "9.99")
	p.Currency, p.Region = cmp.Or(api.Upper(p.Currency), "USD"), cmp.Or(api.Upper(p.Region), "US")
	p.Renewals = min(max(p.Renewals, 0), maxRenewals)
	return p, nil
}

func trimAll(texts ...*string) {
	for _, text := range texts {
		*text = api.Trim(*text)
	}
}

// takePayment charges the user, if the entry stands for that: it sets
// payment_fails back, or makes a purchase active that was waiting.
func (p *Purchase) takePayment(before, given Purchase, now api.Time) bool {
	activated := p.State == stateActive && before.State != stateActive
	fixed := before.PaymentFails && !p.PaymentFails && p.State == before.State
	switch {
	case given.PaymentFails || !activated && !fixed:
		return false
	case before.State == stateOnHold || before.State == statePaused && activated:
		p.Renewals = before.Renewals
		p.restart(now)
	case before.declined() && before.State == stateCanceled && activated && !p.PaymentFails:
		p.notify(now, typeRestarted)
		fallthrough
	case before.declined() && before.autoRenewing():
		p.Renewals, p.PaidUntil = before.Renewals, before.PaidUntil
		p.payInGrace(now)
	default:
		return false
	}
	p.PaymentFails = false
	return true
}

// restoreToGrace undoes a cancellation that was made in grace. The renewal is still owed.
func (p *Purchase) restoreToGrace(before, given Purchase, now api.Time, switches Switches) {
	restored := before.State == stateCanceled && p.State == stateActive && given.ExpiryTime.IsZero()
	if !restored || !p.declined() || !p.PaymentFails || p.grace() == 0 {
		return
	}
	silent := now.Before(p.PaidUntil.Add(silentAtFirst)) || !now.Before(p.PaidUntil.Add(p.grace()))
	if !switches.SilentGrace || !silent {
		p.State = stateInGrace
	}
}

// resizeGrace gives a new grace period to a purchase that is in it, and reports whether it did.
func (p *Purchase) resizeGrace(before, given Purchase, now api.Time) bool {
	resized := before.State == stateInGrace && p.State == stateInGrace && p.grace() != before.grace() && given.ExpiryTime.IsZero()
	if resized {
		p.ExpiryTime = later(before.PaidUntil.Plus(p.grace()), wholeSecond(now))
	}
	return resized
}

// topUp adds a prepaid period to what is left of the prepaid plan that it replaces.
func (s *Service) topUp(p *Purchase, given Purchase, now api.Time) {
	old, found := s.purchase(p.Replaces, now.Time)
	if found && old.live() && old.Prepaid && p.Prepaid && p.live() && old.ProductID == p.ProductID && given.ExpiryTime.IsZero() {
		p.ExpiryTime = old.ExpiryTime.Plus(p.period())
	}
}

// fillIn gives what was left out values that agree with the state.
func (p *Purchase) fillIn(before, given Purchase, now api.Time) {
	if before.State == statePending && p.paid() && given.StartTime.IsZero() {
		// The time to acknowledge, and the first period, run from the payment.
		p.StartTime = api.Time{}
		if given.ExpiryTime.IsZero() {
			p.ExpiryTime = api.Time{}
		}
	}
	p.fillInTimes(now)
	switch p.State {
	case stateInGrace, stateOnHold:
		p.PaymentFails, p.PaidUntil = true, cmp.Or(p.PaidUntil, earlier(now, p.ExpiryTime.Plus(-p.grace())))
	case statePaused, statePending, stateLapsed:
		p.PaidUntil = api.Time{}
	case stateActive:
		if !p.PaymentFails {
			p.PaidUntil = api.Time{}
		}
	}
	if p.State != stateCanceled && p.State != stateExpired {
		p.CanceledBy, p.CancelTime = "", api.Time{}
		return
	}
	p.CanceledBy = cmp.Or(p.CanceledBy, byUser)
	if p.CanceledBy == byUser {
		if before.State == stateOnHold || before.State == statePaused {
			// The purchase expired before it was canceled, so its expiry cannot stand in for the time of the cancellation.
			p.CancelTime = cmp.Or(p.CancelTime, now)
		}
		p.CancelTime = cmp.Or(p.CancelTime, earlier(now, p.ExpiryTime))
	}
}

func (p *Purchase) fillInTimes(now api.Time) {
	lapsed := p.State == stateExpired || p.State == stateOnHold || p.State == statePaused
	switch {
	case lapsed && (p.ExpiryTime.IsZero() || p.ExpiryTime.After(now.Time)):
		p.ExpiryTime = wholeSecond(now)
	case p.ExpiryTime.IsZero() && p.State == stateInGrace && p.GracePeriod != nil:
		p.ExpiryTime = now.Plus(p.grace())
	case p.ExpiryTime.IsZero():
		p.ExpiryTime = now.Plus(p.period())
	}
	if p.StartTime.IsZero() {
		p.StartTime = now
		if !p.ExpiryTime.After(now.Time) {
			p.StartTime = p.ExpiryTime.Plus(-p.period())
		}
	}
	if p.State == statePaused && p.AutoResumeTime.IsZero() {
		p.AutoResumeTime = now.Plus(p.period())
	}
}

func (p Purchase) check() error {
	switch {
	case p.Token == "" || p.PackageName == "" || p.ProductID == "":
		return errors.New("a new purchase needs token, package_name and product_id")
	case p.period() < shortestPeriod:
		return fmt.Errorf("period must be at least %s", shortestPeriod)
	case !currencyCode.MatchString(p.Currency):
		return fmt.Errorf("currency is %q, and must be a code such as USD", p.Currency)
	case !regionCode.MatchString(p.Region):
		return fmt.Errorf("region is %q, and must be a code such as US", p.Region)
	case strings.Contains(p.OrderID, renewalMark):
		return fmt.Errorf("order_id is a renewal's; give the first order's, %s, and set renewals", firstOrderID(p.OrderID))
	case slices.ContainsFunc(p.EndedItems, func(item EndedItem) bool { return item.ProductID == "" }):
		return errors.New("each of ended_items needs product_id")
	}
	return errors.Join(
		api.OneOf("state", p.State, purchaseStates...), api.OneOf("canceled_by", p.CanceledBy, cancelers...),
		api.OneOf("refund", p.Refund, refundFull, refundProrated),
	)
}

func (s *Service) reserveOrderID(p *Purchase, before Purchase) error {
	delete(s.byOrder, before.OrderID)
	for seed := p.Token; p.OrderID == ""; seed += "+" {
		if id := madeUpOrderID(seed); s.byOrder[id] == "" {
			p.OrderID = id
		}
	}
	if s.byOrder[p.OrderID] != "" {
		return fmt.Errorf("the order_id %s already belongs to another purchase", p.OrderID)
	}
	s.byOrder[p.OrderID] = p.Token
	return nil
}

// announce records the notifications that Google would send for an edit. A new
// purchase is bought first, and then comes to its state.
func (p *Purchase) announce(before Purchase, now api.Time, switches Switches) {
	switch {
	case !p.paid():
		if p.State == stateLapsed && before.State != stateLapsed {
			p.notify(now, typePendingCanceled)
		}
		return
	case before.Token == "" || !before.paid():
		p.notify(now, typePurchased)
		before = Purchase{State: stateActive, ExpiryTime: p.ExpiryTime, Renewals: p.Renewals}
	}
	if p.Renewals > before.Renewals {
		p.record(event{kind: typeRenewed, time: now, count: p.Renewals - before.Renewals})
	} else if p.State == before.State && p.live() && p.ExpiryTime.After(before.ExpiryTime.Time) {
		p.notify(now, typeDeferred)
	}
	if p.PendingCancellation && !before.PendingCancellation {
		p.notify(now, typeCancellationScheduled)
	} else if before.PendingCancellation && !p.PendingCancellation && p.autoRenewing() {
		p.notify(now, typeRestarted)
	}
	if p.PauseFor != before.PauseFor {
		p.notify(now, typePauseScheduled)
	}
	if p.State != before.State {
		p.announceState(before, now, switches)
	}
}

func (p *Purchase) announceState(before Purchase, now api.Time, switches Switches) {
	switch {
	case p.State == stateActive && !before.autoRenewing(), p.State == stateInGrace && before.State == stateCanceled && before.declined():
		p.notify(now, typeRestarted)
	case p.State != stateExpired:
		kinds := map[string]int{
			stateActive: typeRecovered, stateInGrace: typeInGrace, stateOnHold: typeOnHold, statePaused: typePaused, stateCanceled: typeCanceled,
		}
		p.notify(now, kinds[p.State])
	case p.Refund != "":
		ended := p.ExpiryTime
		p.revoke(ended, p.CanceledBy, p.Refund, switches)
		p.ExpiryTime = ended
	default:
		if before.State != stateCanceled && !p.Prepaid && p.CanceledBy != byReplacement {
			p.notify(now, typeCanceled)
		}
		p.notify(now, typeExpired)
	}
}

// replace ends the old purchase of a plan change.
func (s *Service) replace(token string, successor Purchase, now api.Time) error {
	if token == "" {
		return nil
	}
	old, found := s.open(token, now.Time)
	if !found || token == successor.Token || old.PackageName != successor.PackageName {
		return errors.New("replaces must be the token of an earlier purchase of the same package")
	}
	if old.live() {
		old.CanceledBy = byReplacement
		old.endAccess(now)
		old.expire(now)
		s.save(old, now.Time)
	}
	return nil
}

func earlier(a, b api.Time) api.Time {
	if b.Before(a.Time) {
		return b
	}
	return a
}
