package play

import (
	"net/http"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// refusal is an error that has been reported with one reason, and is documented with another.
type refusal struct {
	status               int
	reported, documented string
	message              string
}

var (
	malformedToken = refusal{http.StatusBadRequest, "invalid", "invalidValue", "Invalid Value"}
	otherPackage   = refusal{
		http.StatusBadRequest, "purchaseTokenDoesNotMatchPackageName", "purchaseTokenMismatch",
		"The purchase token does not match the package name.",
	}
	otherProduct = refusal{
		http.StatusBadRequest, "purchaseTokenDoesNotMatchSubscriptionId", "purchaseTokenMismatch",
		"The purchase token does not match the subscription ID.",
	}
	unknownApp   = refusal{http.StatusNotFound, "applicationNotFound", "notFound", "No application was found for the given package name."}
	unknownToken = refusal{http.StatusNotFound, "purchaseTokenNotFound", "notFound", "The purchase token was not found."}
	longExpired  = refusal{
		http.StatusGone, "subscriptionPurchaseNoLongerAvailable", "subscriptionNoLongerAvailable",
		"The subscription purchase expired too long ago.",
	}
)

// These have one form.
var (
	deletedAccount = api.Refuse(http.StatusGone, "purchaseTokenNoLongerValid", "The purchase token is no longer valid.")
	wrongState     = api.Refuse(http.StatusBadRequest, "invalidPurchaseState",
		"The purchase is not in a valid state to perform the desired operation.")
	unknownOrder = api.Refuse(http.StatusNotFound, "notFound", "The order was not found.")
)

func (s *Service) refuse(r refusal) api.Reply {
	switch {
	case r == longExpired && s.Switches.GoneWithoutBody:
		return api.Reply{Status: r.status}
	case s.Switches.DocumentedReasons:
		return api.Refuse(r.status, r.documented, r.message)
	}
	return api.Refuse(r.status, r.reported, r.message)
}

// OverQuota implements api.Service.
func (s *Service) OverQuota(*api.Request) api.Reply {
	if s.Switches.PlayQuotaIs429 {
		return api.TooManyRequests()
	}
	// Google gives a quota that is used up the same status as a missing permission.
	return api.RefuseWithStatus(http.StatusForbidden, "PERMISSION_DENIED", "rateLimitExceeded", "Quota exceeded for queries per minute.")
}

// Refusal implements api.Service.
func (*Service) Refusal(_ *api.Request, status int, reason, message string) api.Reply {
	return api.Failure(status, reason, message)
}
