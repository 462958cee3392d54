package gapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"golang.org/x/oauth2/google"
)

// explain says why no token could be had. The API call was never sent, so the
// error is Busy or Fatal, and carries no status that could pass for the API's.
func (c *tokenCache) explain(record *exchange, key keyFields, err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	record.secrets = append(record.secrets, key.PrivateKey, key.RefreshToken, key.ClientSecret)
	if record.method == "" {
		return &Error{
			Class: Fatal, Cause: "the credentials gave no access token", Evidence: record.secrets.redact(err.Error()),
			Remedy: "Check the credentials file, and any file or command that it names as the source of its token.",
		}
	}

	var refusal struct {
		Code        string `json:"error"`
		Description string `json:"error_description"`
	}
	passing := record.status >= http.StatusInternalServerError || record.status == http.StatusTooManyRequests
	if json.Unmarshal(record.body, &refusal) == nil && refusal.Code != "" && !passing {
		failure := &Error{Class: Fatal, Evidence: record.evidence("HTTP %d, %s: %s", record.status, refusal.Code, refusal.Description)}
		failure.Cause, failure.Remedy = c.explainRefusedGrant(refusal.Code, key)
		return failure
	}

	failure := classifyExchange(record, c.config)
	switch failure.Class {
	case Refused:
		failure.Class, failure.Cause = Fatal, "the service account cannot be impersonated"
		failure.Remedy = "Check its address, grant the caller roles/iam.serviceAccountTokenCreator on it " +
			"(roles/iam.workloadIdentityUser for workload identity), and enable the IAM Service Account Credentials API."
	case Uncertain:
		failure.Class = Busy
	case Fatal, Busy:
	}
	failure.Status, failure.Reasons = 0, nil
	return failure
}

func (c *tokenCache) explainRefusedGrant(code string, key keyFields) (cause, remedy string) {
	user := c.credentials.User
	switch {
	case user != "" && (code == "unauthorized_client" || code == "access_denied"):
		client := "client ID " + key.ClientID
		if c.credentials.ServiceAccount != "" || key.ClientID == "" {
			client = "the client ID (its Unique ID in the Google Cloud console) of " + cmp.Or(c.credentials.ServiceAccount, key.ClientEmail)
		}
		return "domain-wide delegation is not granted", fmt.Sprintf(
			"In the Admin console of the domain of %s, open Security > Access and data control > API controls > Manage Domain Wide Delegation, "+
				"and grant the scope %s to %s. A new grant can take some minutes to work.", user, c.scope, client)
	case key.Type == google.AuthorizedUser && (user == "" || c.credentials.ServiceAccount == ""):
		return "the gcloud login has expired or was revoked", "Run `gcloud auth application-default login` again."
	case code == "invalid_grant" || code == "invalid_client":
		return "Google refused the credentials", c.grantChecklist(key)
	}
	return "Google refused the credentials", fmt.Sprintf("They must be able to get a token with the scope %s.", c.scope)
}

func (c *tokenCache) grantChecklist(key keyFields) string {
	var checks []string
	if c.credentials.User != "" {
		checks = append(checks, c.credentials.User+" (impersonated_user_email) is an active user of the reseller's own domain")
	}
	switch key.Type { //nolint:exhaustive // The other types have nothing of their own to check.
	case google.ServiceAccount:
		checks = append(checks, "the key of "+key.ClientEmail+" has not been deleted or disabled")
	case google.AuthorizedUser:
		checks = append(checks, "the gcloud login has not expired")
	case google.ExternalAccount:
		checks = append(checks, "the workload identity provider accepts this token's issuer, audience and attributes")
	}
	return "Check that " + strings.Join(append(checks, "this machine's clock is right"), ", and that ") + "."
}
