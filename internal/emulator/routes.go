package emulator

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

// bucket is the quota that a call counts against.
type bucket int

const (
	unmetered bucket = iota
	playReads
	playChanges
	resellerCalls
)

const playRequestsPerMinute = 3000

type route struct {
	// name is the method's ID in Google's discovery document, less the API's name.
	name     string
	verb     string
	template string
	bucket   bucket
	handle   func(*Emulator, *request) reply
	pattern  *regexp.Regexp
}

const (
	purchasesPath = "androidpublisher/v3/applications/{packageName}/purchases/"
	v1Path        = purchasesPath + "subscriptions/{subscriptionId}/tokens/{token}"
	v2Path        = purchasesPath + "subscriptionsv2/tokens/{token}"
	customerPath  = "apps/reseller/v1/customers/{customerId}"
	heldPath      = customerPath + "/subscriptions/{subscriptionId}"
	iamPath       = "v1/projects/-/serviceAccounts/{account}"
)

// http.ServeMux cannot serve these: it has no ":verb" suffix, and it redirects
// the empty segment that acknowledge allows.
var routes = []*route{
	newRoute("purchases.subscriptions.get", "GET "+v1Path, playReads, (*Emulator).getV1),
	newRoute("purchases.subscriptions.acknowledge", "POST "+v1Path+":acknowledge", playReads, changePurchase(acknowledge)),
	newRoute("purchases.subscriptions.defer", "POST "+v1Path+":defer", playChanges, changePurchase(deferV1)),
	newRoute("purchases.subscriptions.cancel", "POST "+v1Path+":cancel", playChanges, changePurchase(cancelV1)),
	newRoute("purchases.subscriptionsv2.get", "GET "+v2Path, playReads, (*Emulator).getV2),
	newRoute("purchases.subscriptionsv2.defer", "POST "+v2Path+":defer", playChanges, changePurchase(deferV2)),
	newRoute("purchases.subscriptionsv2.cancel", "POST "+v2Path+":cancel", playChanges, changePurchase(cancelV2)),
	newRoute("purchases.subscriptionsv2.revoke", "POST "+v2Path+":revoke", playChanges, changePurchase(revoke)),

	newRoute("customers.get", "GET "+customerPath, resellerCalls, (*Emulator).getCustomer),
	newRoute("customers.insert", "POST apps/reseller/v1/customers", resellerCalls, (*Emulator).insertCustomer),
	newRoute("customers.patch", "PATCH "+customerPath, resellerCalls, (*Emulator).patchCustomer),
	newRoute("subscriptions.list", "GET apps/reseller/v1/subscriptions", resellerCalls, (*Emulator).listSubscriptions),
	newRoute("subscriptions.get", "GET "+heldPath, resellerCalls, (*Emulator).getSubscription),
	newRoute("subscriptions.insert", "POST "+customerPath+"/subscriptions", resellerCalls, (*Emulator).insertSubscription),
	newRoute("subscriptions.delete", "DELETE "+heldPath, resellerCalls, (*Emulator).deleteSubscription),
	newRoute("subscriptions.suspend", "POST "+heldPath+"/suspend", resellerCalls, changeSubscription(suspend)),
	newRoute("subscriptions.activate", "POST "+heldPath+"/activate", resellerCalls, changeSubscription(activate)),
	newRoute("subscriptions.changePlan", "POST "+heldPath+"/changePlan", resellerCalls, changeSubscription(changePlan)),
	newRoute("subscriptions.changeSeats", "POST "+heldPath+"/changeSeats", resellerCalls, changeSubscription(changeSeats)),
	newRoute("subscriptions.changeRenewalSettings", "POST "+heldPath+"/changeRenewalSettings", resellerCalls, changeSubscription(changeRenewal)),
	newRoute("subscriptions.startPaidService", "POST "+heldPath+"/startPaidService", resellerCalls, changeSubscription(startPaidService)),

	newRoute("oauth.token", "POST token", unmetered, (*Emulator).issueToken),
	newRoute("oauth.token", "POST o/oauth2/token", unmetered, (*Emulator).issueToken),
	newRoute("sts.token", "POST v1/token", unmetered, (*Emulator).issueToken),
	newRoute("iam.generateAccessToken", "POST "+iamPath+":generateAccessToken", unmetered, (*Emulator).generateAccessToken),
	newRoute("iam.signJwt", "POST "+iamPath+":signJwt", unmetered, (*Emulator).signJWT),
}

var noRoute = &route{name: "unknown", handle: func(_ *Emulator, r *request) reply {
	return refuse(http.StatusNotImplemented, "notImplemented", "The emulator does not serve "+r.Method+" at this path.")
}}

func newRoute(name, call string, quota bucket, handle func(*Emulator, *request) reply) *route {
	verb, template, _ := strings.Cut(call, " ")
	pattern := strings.NewReplacer("{", "(?P<", "}", ">[^/:]*)").Replace(template)
	return &route{name, verb, template, quota, handle, regexp.MustCompile("^/" + pattern + "$")}
}

// findRoute also sets the request's path values.
func findRoute(r *http.Request) *route {
	for _, candidate := range routes {
		if candidate.verb != r.Method {
			continue
		}
		if match := candidate.pattern.FindStringSubmatch(r.URL.EscapedPath()); match != nil {
			for i, name := range candidate.pattern.SubexpNames()[1:] {
				value, _ := url.PathUnescape(match[i+1]) // EscapedPath is always valid.
				r.SetPathValue(name, value)
			}
			return candidate
		}
	}
	return noRoute
}
