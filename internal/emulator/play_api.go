package emulator

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"time"
)

const (
	stopRenewals = "USER_REQUESTED_STOP_RENEWALS"
	stopPayments = "DEVELOPER_REQUESTED_STOP_PAYMENTS"
)

// findPurchase returns the purchase that the path names, or a refusal.
func (e *Emulator) findPurchase(r *request) (Purchase, reply) {
	token, packageName, product := r.PathValue("token"), r.PathValue("packageName"), r.PathValue("subscriptionId")
	p, found := e.state.purchases[token]
	p = p.at(r.now)
	productRequired := r.route.name == "purchases.subscriptions.get" || r.route.name == "purchases.subscriptions.defer"
	switch {
	case strings.HasPrefix(token, "GPA.") || strings.ContainsAny(token, `{"`):
		return p, invalid("Invalid Value")
	case found && p.PackageName != packageName:
		return p, refuse(http.StatusBadRequest, "purchaseTokenDoesNotMatchPackageName", "The purchase token does not match the package name.")
	case !e.state.packages[packageName]:
		return p, refuse(http.StatusNotFound, "applicationNotFound", "No application was found for the given package name.")
	case !found:
		return p, refuse(http.StatusNotFound, "purchaseTokenNotFound", "The purchase token was not found.")
	case p.AccountDeleted:
		return p, refuse(http.StatusGone, "purchaseTokenNoLongerValid", "The purchase token is no longer valid.")
	case p.State == stateExpired && r.now.After(p.ExpiryTime.Add(tokenOutlives)):
		return p, refuse(http.StatusGone, "subscriptionPurchaseNoLongerAvailable", "The subscription purchase expired too long ago.")
	case (product != "" || productRequired) && !slices.Contains(p.products(), product):
		return p, refuse(http.StatusBadRequest, "purchaseTokenDoesNotMatchSubscriptionId", "The purchase token does not match the subscription ID.")
	}
	return p, noContent
}

func (e *Emulator) getV1(r *request) reply {
	p, found := e.findPurchase(r)
	if !found.ok() {
		return found
	}
	return respond(http.StatusOK, seen(e.stalePurchases, p.Token, p).v1())
}

func (e *Emulator) getV2(r *request) reply {
	p, found := e.findPurchase(r)
	if !found.ok() {
		return found
	}
	return respond(http.StatusOK, seen(e.stalePurchases, p.Token, p).v2(e.state.switches))
}

// purchaseChange is what a rule for a write has to work with.
type purchaseChange struct {
	*Purchase
	now      time.Time
	switches Switches
}

// changePurchase makes a handler of a rule, whose changes count only if it succeeds.
func changePurchase[Body any](rule func(purchaseChange, Body) reply) func(*Emulator, *request) reply {
	return func(e *Emulator, r *request) reply {
		before, found := e.findPurchase(r)
		if !found.ok() {
			return found
		}
		var body Body
		if err := decodeStrictly(r.body, &body); err != nil {
			return badBody(err)
		}
		after := before
		answer := rule(purchaseChange{&after, r.now, e.state.switches}, body)
		if answer.ok() && after.etag() != before.etag() {
			after.revision++
			e.state.purchases[after.Token] = after
			hide(r, e.state.switches, e.stalePurchases, after.Token, before)
		}
		return answer
	}
}

func (c purchaseChange) wrongState() reply {
	return refuse(http.StatusBadRequest, "invalidPurchaseState", "The purchase is not in a valid state to perform the desired operation.")
}

// repeated answers a write that has been done before.
func (c purchaseChange) repeated(success reply) reply {
	if c.switches.RefuseRepeats {
		return c.wrongState()
	}
	return success
}

func (c purchaseChange) isStale(etag string) bool { return etag != "" && etag != c.etag() }

func (c purchaseChange) staleEtag() reply {
	status := cmp.Or(c.switches.StaleEtagStatus, http.StatusConflict)
	reasons := map[int]string{http.StatusBadRequest: "invalid", http.StatusConflict: "concurrentUpdate", http.StatusPreconditionFailed: "conditionNotMet"}
	return refuse(status, reasons[status], "The etag does not match the latest etag of the subscription.")
}

func acknowledge(c purchaseChange, body acknowledgeRequest) reply {
	switch {
	case c.Acknowledged:
		return c.repeated(noContent)
	case !c.live():
		return c.wrongState()
	}
	c.Acknowledged, c.DeveloperPayload = true, body.DeveloperPayload
	return noContent
}

func deferV1(c purchaseChange, body deferV1Request) reply {
	info := body.DeferralInfo
	if info.Expected != c.ExpiryTime.millis() {
		return refuse(http.StatusBadRequest, "subscriptionDeferInvalidTime", "The expected expiry time is not the current expiry time.")
	}
	if answer := c.postpone(time.UnixMilli(info.Desired).Sub(c.ExpiryTime.Time)); !answer.ok() {
		return answer
	}
	return respond(http.StatusOK, deferV1Reply{c.ExpiryTime.millis()})
}

func deferV2(c purchaseChange, body deferV2Request) reply {
	deferral := body.DeferralContext
	duration, err := time.ParseDuration(deferral.DeferDuration)
	switch {
	case err != nil || strings.Trim(deferral.DeferDuration, "0123456789.") != "s":
		return invalid("deferDuration must be a number of seconds, such as 86400s.")
	case deferral.Etag == "":
		return refuse(http.StatusBadRequest, "required", "The etag is required.")
	case c.isStale(deferral.Etag):
		return c.staleEtag()
	case deferral.ValidateOnly:
		c.Purchase = new(*c.Purchase)
	}
	if answer := c.postpone(duration); !answer.ok() {
		return answer
	}
	var result deferV2Reply
	for _, product := range c.products() {
		result.ItemExpiryTimeDetails = append(result.ItemExpiryTimeDetails, itemExpiry{product, c.ExpiryTime.Time})
	}
	return respond(http.StatusOK, result)
}

func (c purchaseChange) postpone(duration time.Duration) reply {
	switch {
	case !c.live() || c.switches.DeferNeedsActive && c.State != stateActive && c.State != stateInGrace:
		return c.wrongState()
	case duration < day || duration > 365*day:
		return refuse(http.StatusBadRequest, "subscriptionDeferInvalidTime", "A deferral must be from one day to one year.")
	case c.switches.DeferRoundsUp:
		duration = (duration + day - 1).Truncate(day)
	}
	c.ExpiryTime = c.ExpiryTime.plus(duration + time.Duration(c.switches.DeferAdds))
	if c.State == statePaused {
		c.AutoResumeTime = c.AutoResumeTime.plus(duration)
	}
	if (c.State == stateOnHold || c.State == statePaused) && c.ExpiryTime.After(c.now) {
		c.State, c.AutoResumeTime = stateActive, Time{}
	}
	return noContent
}

func cancelV1(c purchaseChange, body cancelV1Request) reply {
	return c.cancel(cmp.Or(body.CancellationType, stopPayments), noContent)
}

func cancelV2(c purchaseChange, body cancelV2Request) reply {
	if c.isStale(body.CancellationContext.Etag) {
		return c.staleEtag()
	}
	return c.cancel(body.CancellationContext.CancellationType, emptyObject)
}

func (c purchaseChange) cancel(cancellationType string, success reply) reply {
	switch {
	case cancellationType != stopRenewals && cancellationType != stopPayments:
		return invalid("cancellationType is missing or unknown.")
	case !c.live():
		return c.wrongState()
	case c.Prepaid:
		return refuse(http.StatusBadRequest, "prepaidSubscriptionNotSupported", "A prepaid subscription cannot be canceled.")
	case c.State == stateCanceled || c.PendingCancellation && cancellationType == stopRenewals:
		return c.repeated(success)
	case cancellationType == stopPayments:
		c.State, c.CanceledBy, c.Installments, c.PendingCancellation = stateCanceled, "DEVELOPER", 0, false
	case c.Installments > 0:
		c.PendingCancellation = true
	default:
		c.State, c.CanceledBy = stateCanceled, "USER"
	}
	return success
}

func revoke(c purchaseChange, body revokeRequest) reply {
	revocation := body.RevocationContext
	switch {
	case (revocation.FullRefund == nil) == (revocation.ProratedRefund == nil):
		return invalid("Give exactly one of fullRefund and proratedRefund.")
	case c.isStale(revocation.Etag):
		return c.staleEtag()
	case !c.live():
		return c.wrongState()
	}
	c.expire("DEVELOPER")
	// A reply's Date has whole seconds, and must not read as before the expiry.
	if end := at(c.now.Truncate(time.Second)); end.Before(c.ExpiryTime.Time) {
		c.ExpiryTime = end
	}
	c.Refund = "PRORATED"
	if revocation.FullRefund != nil {
		c.Refund = "FULL"
	}
	return emptyObject
}
