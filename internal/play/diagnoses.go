package play

import (
	"net/http"

	"terraform-provider-googlesubs/internal/gapi"
)

var (
	// longExpiredReasons are those of the one 410 that proves that billing has ended.
	longExpiredReasons = []string{"subscriptionPurchaseNoLongerAvailable", "subscriptionNoLongerAvailable"}
	// staleEtagReasons go with 400 and 412. A 409 is never taken for a refusal.
	staleEtagReasons = []string{"invalid", "invalidValue", "conditionNotMet"}
)

var unknownApp = gapi.Diagnosis{
	Reasons: []string{"applicationNotFound"}, Class: gapi.Refused, Cause: "Google knows no app with this package name",
	Remedy: "Check package_name against the app's ID in Play Console.",
}

// diagnoses take both the reasons that Google documents and those that it has
// been seen to send.
var diagnoses = []gapi.Diagnosis{
	{
		Reasons: []string{"permissionDenied", "userInsufficientPermission"}, Class: gapi.Fatal,
		Cause: "Play Console has not granted access to this app",
		Remedy: `In Play Console, under Users and permissions, invite {principal} and give it "View financial data" and ` +
			`"Manage orders and subscriptions" for the app. New permissions can take 24 to 48 hours to work.`,
	},
	{
		Reasons: []string{"projectNotLinked"}, Class: gapi.Fatal, Cause: "the Google Cloud project is not linked to Play Console",
		Remedy: "Enable the Google Play Android Developer API in the project that owns the credentials, and in Play Console, " +
			"under Users and permissions, invite {principal}.",
	},
	{
		Reasons: []string{"purchaseTokenDoesNotMatchPackageName", "purchaseTokenMismatch"},
		Class:   gapi.Refused, Cause: "the purchase token belongs to another app",
		Remedy: "Set package_name to the app in which the purchase was made. Debug and release builds often differ in it.",
	},
	unknownApp,
	{
		Statuses: []int{http.StatusNotFound}, Class: gapi.Refused, Cause: "Google does not know the purchase token",
		Remedy: "Check that the token is whole, and that it is from a subscription in the app in package_name. " +
			"To forget a purchase that is already in state, run terraform state rm.",
	},
	{
		Statuses: []int{http.StatusBadRequest}, Reasons: []string{"invalid", "invalidValue"},
		Class: gapi.Refused, Cause: "Google finds the purchase token or another value malformed",
		Remedy: "Give the purchase token exactly as the app received it: not an order ID, a receipt or a part of the token.",
	},
}

// MayBeStaleEtag reports whether a refusal could be that of an etag that is out of date.
func MayBeStaleEtag(err error) bool { return gapi.AsError(err).HasReason(staleEtagReasons...) }
