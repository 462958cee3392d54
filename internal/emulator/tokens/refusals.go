package tokens

import (
	"cmp"
	"net/http"
	"strings"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// PerimeterID identifies every refusal by VPC Service Controls.
const PerimeterID = "emulator-Zk3_perimeter-7QxW"

var (
	unauthenticated = api.Refuse(http.StatusUnauthorized, "required", "Login Required. The emulator takes any bearer token.")

	notDelegated = refuseGrant(http.StatusUnauthorized, "unauthorized_client",
		"Client is unauthorized to retrieve access tokens using this method, or client not authorized for any of the scopes requested.")
	unknownUser     = refuseGrant(http.StatusBadRequest, "invalid_grant", "Invalid email or User ID")
	failedCondition = refuseGrant(http.StatusBadRequest, "unauthorized_client", "The given credential is rejected by the attribute condition.")
	unknownAudience = refuseGrant(
		http.StatusBadRequest,
		"invalid_target",
		`The target service indicated by the "audience" parameters is invalid. `+
			"This might either be because the pool or provider is disabled or deleted or because it doesn't exist.",
	)

	lacksCloudScope = refuseCall(
		http.StatusForbidden,
		"Request had insufficient authentication scopes.",
		errorInfo("ACCESS_TOKEN_SCOPE_INSUFFICIENT"),
	)
	sameAccount = refuseCall(
		http.StatusBadRequest,
		"You can't create a token for the same service account that you used to authenticate the request.",
	)

	outsidePerimeter = refuseCall(
		http.StatusForbidden,
		"Request is prohibited by organization's policy. vpcServiceControlsUniqueIdentifier: "+PerimeterID,
		detail{Type: detailPrefix + "PreconditionFailure", Violations: []violation{{"VPC_SERVICE_CONTROLS", PerimeterID}}},
		errorInfo("SECURITY_POLICY_VIOLATED"),
	)
)

func lacksPermission(permission string) api.Reply {
	return refuseCall(
		http.StatusForbidden,
		"Permission 'iam.serviceAccounts."+permission+"' denied on resource (or it may not exist).",
		errorInfo("IAM_PERMISSION_DENIED"),
	)
}

// Refusal implements api.Service.
func (*Service) Refusal(r *api.Request, status int, reason, message string) api.Reply {
	switch {
	case strings.HasSuffix(r.Route.Name, ".token"):
		return refuseGrant(cmp.Or(status, http.StatusBadRequest), cmp.Or(reason, "invalid_grant"), message)
	case status != 0 && reason != "":
		return refuseCall(status, cmp.Or(message, http.StatusText(status)), errorInfo(reason))
	}
	return api.Failure(status, reason, message)
}

// refuseGrant answers as OAuth and STS do.
func refuseGrant(status int, code, description string) api.Reply {
	return api.Respond(status, struct {
		Code        string `json:"error"`
		Description string `json:"error_description"`
	}{code, description})
}

const detailPrefix = "type.googleapis.com/google.rpc."

type detail struct {
	Type       string      `json:"@type"`
	Reason     string      `json:"reason,omitempty"`
	Violations []violation `json:"violations,omitempty"`
}

type violation struct {
	Type        string `json:"type"`
	Description string `json:"description"`
}

func errorInfo(reason string) detail { return detail{Type: detailPrefix + "ErrorInfo", Reason: reason} }

var statusNames = map[int]string{
	http.StatusBadRequest: "FAILED_PRECONDITION", http.StatusUnauthorized: "UNAUTHENTICATED",
	http.StatusForbidden: "PERMISSION_DENIED", http.StatusNotFound: "NOT_FOUND",
}

// refuseCall answers as Google Cloud's APIs do: with details, and no list of errors.
func refuseCall(status int, message string, details ...detail) api.Reply {
	type failure struct {
		Code    int      `json:"code"`
		Message string   `json:"message"`
		Status  string   `json:"status,omitempty"`
		Details []detail `json:"details,omitempty"`
	}
	return api.Respond(status, struct {
		Error failure `json:"error"`
	}{failure{status, message, statusNames[status], details}})
}
