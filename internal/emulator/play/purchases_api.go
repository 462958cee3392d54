package play

import (
	"cmp"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	stopRenewals    = "USER_REQUESTED_STOP_RENEWALS"
	stopPayments    = "DEVELOPER_REQUESTED_STOP_PAYMENTS"
	stopUnspecified = "CANCELLATION_TYPE_UNSPECIFIED"

	maxAccountID = 64
)

var callsThatNeedTheProduct = []string{
	"purchases.subscriptions.get", "purchases.subscriptions.defer", "purchases.subscriptions.refund", "purchases.subscriptions.revoke",
}

// findPurchase returns the purchase that the path names, or a refusal.
func (s *Service) findPurchase(r *api.Request) (Purchase, api.Reply) {
	token, packageName, product := r.PathValue("token"), r.PathValue("packageName"), r.PathValue("subscriptionId")
	p, found := s.purchase(token, r.Now)
	productRequired := slices.Contains(callsThatNeedTheProduct, r.Route.Name)
	switch {
	case strings.HasPrefix(token, "GPA.") || strings.ContainsAny(token, `{"`):
		return p, s.refuse(malformedToken)
	case found && p.PackageName != packageName:
		return p, s.refuse(otherPackage)
	case !s.packages[packageName]:
		return p, s.refuse(unknownApp)
	case !found:
		return p, s.refuse(unknownToken)
	case p.AccountDeleted:
		return p, deletedAccount
	case p.State == stateExpired && r.Now.After(p.ExpiryTime.Add(tokenOutlives)):
		return p, s.refuse(longExpired)
	case (product != "" || productRequired) && !slices.Contains(p.products(), product):
		return p, s.refuse(otherProduct)
	}
	return p, api.NoContent
}

func (s *Service) getV1(r *api.Request) api.Reply {
	p, found := s.findPurchase(r)
	if !found.OK() {
		return found
	}
	return api.Respond(http.StatusOK, s.stalePurchases.Seen(p.Token, p).v1())
}

func (s *Service) getV2(r *api.Request) api.Reply {
	p, found := s.findPurchase(r)
	if !found.OK() {
		return found
	}
	p = s.stalePurchases.Seen(p.Token, p)
	wire := purchaseV2AsSent{purchaseV2: s.v2(p)}
	if !s.Switches.OmitLatestOrderID {
		wire.LatestOrderID = p.newestOrderID()
	}
	return api.Respond(http.StatusOK, wire)
}

// purchaseChange is what a rule for a write has to work with.
type purchaseChange struct {
	*Purchase
	now           api.Time
	switches      Switches
	refuseRepeats bool
}

// changePurchase makes a handler of a rule.
func changePurchase[Body any](s *Service, rule func(purchaseChange, Body) api.Reply) api.Handler {
	return func(r *api.Request) api.Reply {
		p, found := s.findPurchase(r)
		if !found.OK() {
			return found
		}
		var body Body
		if err := api.DecodeStrictly(r.Payload, &body); err != nil {
			return api.BadBody(err)
		}
		return s.write(r, p.Token, func(c purchaseChange) api.Reply { return rule(c, body) })
	}
}

// write runs a rule, whose changes count only if it succeeds.
func (s *Service) write(r *api.Request, token string, rule func(purchaseChange) api.Reply) api.Reply {
	before, _ := s.open(token, r.Now)
	after := before
	answer := rule(purchaseChange{&after, api.At(r.Now), s.Switches, r.RefuseRepeats})
	if !answer.OK() {
		return answer
	}
	if after.etag() != before.etag() {
		after.revision++
		s.stalePurchases.Hide(r, token, before)
	}
	for i, old := range before.orders[:min(len(before.orders), len(after.orders))] {
		if !reflect.DeepEqual(old, after.orders[i]) {
			s.staleOrders.Hide(r, old.OrderID, old.at(r.Now))
		}
	}
	s.save(after, r.Now)
	return answer
}

// repeated answers a write that has been done before.
func (c purchaseChange) repeated(success api.Reply) api.Reply {
	if c.refuseRepeats {
		return wrongState
	}
	return success
}

func (c purchaseChange) isStale(etag string) bool { return etag != "" && etag != c.etag() }

func (c purchaseChange) staleEtag() api.Reply {
	status := cmp.Or(c.switches.StaleEtagStatus, http.StatusConflict)
	reasons := map[int]string{
		http.StatusBadRequest: "invalid", http.StatusConflict: "concurrentUpdate", http.StatusPreconditionFailed: "conditionNotMet",
	}
	return api.Refuse(status, reasons[status], "The etag does not match the latest etag of the subscription.")
}

func acknowledge(c purchaseChange, body acknowledgeRequest) api.Reply {
	ids := body.ExternalAccountIDs
	switch {
	case max(utf8.RuneCountInString(ids.Account), utf8.RuneCountInString(ids.Profile)) > maxAccountID:
		return api.Invalid("An obfuscated ID has at most 64 characters.")
	case c.Acknowledged:
		return c.repeated(api.NoContent)
	case !c.live():
		return wrongState
	case c.Resubscribes != "":
		c.AccountID, c.ProfileID = cmp.Or(ids.Account, c.AccountID), cmp.Or(ids.Profile, c.ProfileID)
	}
	c.Acknowledged, c.DeveloperPayload = true, body.DeveloperPayload
	return api.NoContent
}

func deferV1(c purchaseChange, body deferV1Request) api.Reply {
	info := body.DeferralInfo
	if int64(info.Expected) != c.ExpiryTime.Millis() {
		return api.Refuse(http.StatusBadRequest, "subscriptionDeferInvalidTime", "The expected expiry time is not the current expiry time.")
	}
	if answer := c.postpone(time.UnixMilli(int64(info.Desired)).Sub(c.ExpiryTime.Time)); !answer.OK() {
		return answer
	}
	return api.Respond(http.StatusOK, deferV1Reply{c.ExpiryTime.Millis()})
}

func deferV2(c purchaseChange, body deferV2Request) api.Reply {
	deferral := body.DeferralContext
	duration, err := time.ParseDuration(deferral.DeferDuration)
	switch {
	case err != nil || strings.Trim(deferral.DeferDuration, "0123456789.") != "s":
		return api.Invalid("deferDuration must be a number of seconds, such as 86400s.")
	case deferral.Etag == "":
		return api.Refuse(http.StatusBadRequest, "required", "The etag is required.")
	case c.isStale(deferral.Etag):
		return c.staleEtag()
	case deferral.ValidateOnly:
		c.Purchase = new(*c.Purchase)
	}
	if answer := c.postpone(duration); !answer.OK() {
		return answer
	}
	var result deferV2Reply
	if c.switches.DeferMovesEndedItems {
		for _, item := range c.EndedItems {
			result.ItemExpiryTimeDetails = append(result.ItemExpiryTimeDetails, itemExpiry{item.ProductID, item.ExpiryTime.Time})
		}
	}
	for _, product := range c.products() {
		result.ItemExpiryTimeDetails = append(result.ItemExpiryTimeDetails, itemExpiry{product, c.ExpiryTime.Time})
	}
	return api.Respond(http.StatusOK, result)
}

func (c purchaseChange) postpone(duration time.Duration) api.Reply {
	switch {
	case !c.live() || c.switches.DeferNeedsActive && c.State != stateActive && c.State != stateInGrace:
		return wrongState
	case duration < api.Day || duration > 365*api.Day:
		return api.Refuse(http.StatusBadRequest, "subscriptionDeferInvalidTime", "A deferral must be from one day to one year.")
	case c.switches.DeferRoundsUp:
		duration = (duration + api.Day - 1).Truncate(api.Day)
	}
	duration += time.Duration(c.switches.DeferAdds)
	moved := []*api.Time{&c.ExpiryTime, &c.AutoResumeTime, &c.PaidUntil}
	if c.switches.DeferMovesEndedItems {
		c.EndedItems = slices.Clone(c.EndedItems)
		for i := range c.EndedItems {
			moved = append(moved, &c.EndedItems[i].ExpiryTime)
		}
	}
	for _, instant := range moved {
		if !instant.IsZero() {
			*instant = instant.Plus(duration)
		}
	}
	if (c.State == stateOnHold || c.State == statePaused) && c.ExpiryTime.After(c.now.Time) {
		c.State, c.AutoResumeTime, c.PaidUntil = stateActive, api.Time{}, api.Time{}
		c.dropUnpaidOrder()
	}
	c.notify(c.now, typeDeferred)
	return api.NoContent
}

func cancelV1(c purchaseChange, body cancelV1Request) api.Reply {
	if body.CancellationType == "" || body.CancellationType == stopUnspecified {
		return c.stop(stopPayments, api.NoContent)
	}
	return c.stop(body.CancellationType, api.NoContent)
}

func cancelV2(c purchaseChange, body cancelV2Request) api.Reply {
	if c.isStale(body.CancellationContext.Etag) {
		return c.staleEtag()
	}
	return c.stop(body.CancellationContext.CancellationType, api.EmptyObject)
}

func (c purchaseChange) stop(cancellationType string, success api.Reply) api.Reply {
	switch {
	case cancellationType != stopRenewals && cancellationType != stopPayments:
		return api.Invalid("cancellationType is missing or unknown.")
	case !c.live():
		return wrongState
	case c.Prepaid:
		return api.Refuse(http.StatusBadRequest, "prepaidSubscriptionNotSupported", "A prepaid subscription cannot be canceled.")
	case c.State == stateCanceled || c.PendingCancellation && cancellationType == stopRenewals:
		return c.repeated(success)
	case c.PendingCancellation && c.switches.RefuseCancelWhilePending:
		return wrongState
	case cancellationType == stopPayments:
		c.Installments = 0
		c.cancel(c.now, byDeveloper)
	case c.Installments > 0:
		c.PendingCancellation = true
		c.notify(c.now, typeCancellationScheduled)
	default:
		c.cancel(c.now, byUser)
	}
	return success
}

// refundV1 gives back the latest payment. Access and renewals go on.
func refundV1(c purchaseChange, _ marker) api.Reply {
	order, _ := c.order(c.orderID(c.Renewals))
	if answer := order.refundable(c.now.Time, c.switches); !answer.OK() {
		return answer
	}
	c.changeOrder(order.OrderID, func(o *Order) { o.refund(c.now, c.switches) })
	return api.NoContent
}

func revokeV1(c purchaseChange, _ marker) api.Reply {
	if !c.live() {
		return wrongState
	}
	c.revoke(c.now, byDeveloper, refundFull, c.switches)
	return api.NoContent
}

func revokeV2(c purchaseChange, body revokeRequest) api.Reply {
	revocation := body.RevocationContext
	kinds := []bool{revocation.FullRefund != nil, revocation.ProratedRefund != nil, revocation.ItemBasedRefund != nil}
	switch {
	case len(slices.DeleteFunc(kinds, func(given bool) bool { return !given })) != 1:
		return api.Invalid("Give exactly one of fullRefund, proratedRefund and itemBasedRefund.")
	case c.isStale(revocation.Etag):
		return c.staleEtag()
	case !c.live():
		return wrongState
	case revocation.ItemBasedRefund != nil:
		return c.revokeItem(revocation.ItemBasedRefund.ProductID)
	case revocation.FullRefund != nil:
		c.revoke(c.now, byDeveloper, refundFull, c.switches)
	default:
		c.revoke(c.now, byDeveloper, refundProrated, c.switches)
	}
	return api.EmptyObject
}

// revokeItem refunds one item in full. The purchase goes on while it has another.
func (c purchaseChange) revokeItem(product string) api.Reply {
	others := slices.DeleteFunc(c.products(), func(other string) bool { return other == product })
	held := slices.Contains(c.products(), product)
	switch {
	case c.Prepaid:
		return api.Refuse(http.StatusBadRequest, "prepaidSubscriptionNotSupported", "An item of a prepaid subscription cannot be revoked.")
	case c.State == stateInGrace || c.State == stateOnHold:
		return wrongState
	case !held && slices.ContainsFunc(c.EndedItems, func(item EndedItem) bool { return item.ProductID == product }):
		return api.Refuse(http.StatusBadRequest, "invalidPurchaseState", "The item has already ended.")
	case !held:
		return api.Invalid("productId is not an item that the user owns in this purchase.")
	case len(others) == 0:
		c.revoke(c.now, byDeveloper, refundFull, c.switches)
		return api.EmptyObject
	}
	c.changeOrder(c.latestOrderOf(product), func(o *Order) { o.refundPart(c.now, o.itemTotal(), c.switches) })
	c.endRefundedItem(product)
	return api.EmptyObject
}

// endRefundedItem ends one of several items.
func (c purchaseChange) endRefundedItem(product string) {
	if c.switches.ItemRefundSendsRevoked {
		c.notify(c.now, typeRevoked)
	} else {
		c.notify(c.now, typeItemsChanged)
	}
	others := slices.DeleteFunc(c.products(), func(other string) bool { return other == product })
	c.endItem(product, earlier(wholeSecond(c.now), c.ExpiryTime), true)
	if product == c.ProductID {
		c.NextProductID = ""
	}
	c.ProductID, c.AddOns = others[0], others[1:]
}
