package gapi

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"golang.org/x/oauth2/google"
)

// explain says why no token could be had. The API call was never sent, so the
// error is Busy or Fatal, and carries no status that could pass for the API's.
func (c *tokenCache) explain(last *tokenTransport, wanted accessToken, err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	record := last.record
	record.secrets = append(record.secrets, wanted.origin.PrivateKey, wanted.origin.RefreshToken, wanted.origin.ClientSecret)
	if record.method == "" {
		return &Error{
			Class: Fatal, Cause: "the credentials gave no access token", Evidence: record.secrets.redact(err.Error()),
			Remedy: "Check the credentials file, and any file or command that it names as the source of its token.",
		}
	}

	failure := classifyExchange(record, c.config)
	if record.err == nil && !isTemporary(record.status) {
		readOAuthError(record, failure)
		if blocked := perimeterRefusal(failure); blocked != nil {
			return blocked
		}
		switch {
		case failure.HasReason(rateLimitReasons...):
			failure.Class, failure.Cause, failure.Remedy = Busy, "Google's rate limit was reached", quotaRemedy
		case failure.Class == Refused || last.step == fetchJobToken:
			refused := refusedStep{failure: failure, accessToken: wanted, user: c.credentials.User, scope: c.scope, target: last.account}
			failure.Cause, failure.Remedy = refused.advise(last.step)
			failure.Class = Fatal
		}
	}
	if failure.Class == Uncertain {
		failure.Class = Busy
	}
	failure.Status, failure.Reasons = 0, nil
	return failure
}

// readOAuthError fills in a refusal from OAuth or STS, whose errors have another shape than those of the APIs.
func readOAuthError(record *exchange, failure *Error) {
	var refusal struct {
		Code        string `json:"error"`
		Description string `json:"error_description"`
	}
	if json.Unmarshal(record.body, &refusal) == nil && refusal.Code != "" {
		failure.Class, failure.Reasons, failure.message = Refused, []string{refusal.Code}, record.secrets.redact(refusal.Description)
		failure.Evidence = record.evidence("HTTP %d, %s: %s", record.status, refusal.Code, refusal.Description)
	}
}

// refusedStep is a request for a token that Google refused, with all that the advice needs to know.
type refusedStep struct {
	accessToken
	failure     *Error
	user, scope string
	// target is the service account that IAM was asked about, if it was asked.
	target string
}

const credentialsRefused = "Google refused the credentials"

func (r refusedStep) advise(step tokenStep) (cause, remedy string) {
	switch step {
	case fetchJobToken:
		return "the job's own token cannot be fetched", "Check credential_source in the credentials file. In GitHub Actions, " +
			"the job needs the permission id-token: write, and the file works only in the job that wrote it."
	case exchangeJobToken:
		return r.adviseOnSTS()
	case refreshLogin:
		return "the gcloud login has expired or was revoked", "Run `gcloud auth application-default login` again."
	case generateAccessToken, signJWT:
		return r.adviseOnIAM(step)
	case redeemKey, redeemSignedJWT:
	}
	return r.adviseOnOAuth(step)
}

func (r refusedStep) adviseOnSTS() (cause, remedy string) {
	switch provider := r.origin.Audience; {
	case strings.Contains(r.failure.message, "attribute condition"):
		return "the workload identity provider's attribute condition rejects this job", fmt.Sprintf(
			"Compare the condition of %s with the claims of this job's token, such as its repository, branch and event. "+
				"Run from a job that meets the condition, or change it.", provider)
	case r.failure.HasReason("invalid_target"):
		return "the workload identity provider was not found", fmt.Sprintf(
			"The audience in the credentials is %s. Check the project's number, which is not its ID, and the names of the pool and the provider, "+
				"and that neither is disabled or deleted. A new one can take five minutes to work.", provider)
	default:
		return "the workload identity provider refused this job's token", fmt.Sprintf(
			"Check that the token has not expired, and that %s accepts its issuer and audience and can map its attributes.", provider)
	}
}

func (r refusedStep) adviseOnIAM(step tokenStep) (cause, remedy string) {
	const cannotImpersonate, delay = "the service account cannot be impersonated", " A new role can take five minutes to work."
	switch {
	case strings.Contains(r.failure.message, "same service account"):
		return "the service account cannot impersonate itself", fmt.Sprintf(
			"The credentials already are %s, and no role changes that. "+
				"Remove impersonate_service_account if they are its key, or a file that names it. "+
				"Otherwise let the external identity or another account call.",
			r.target,
		)
	case r.failure.HasReason(switchedOffReasons...):
		return "the IAM Service Account Credentials API is switched off",
			"Enable iamcredentials.googleapis.com in the project that Google's message names."
	case r.failure.HasReason(missingScopeReasons...):
		return cannotImpersonate, "The caller's own token needs the scope " + cloudPlatformScope +
			". On Compute Engine, add it to the machine's access scopes."
	case r.failure.Status == http.StatusUnauthorized:
		return expiredCredentials.Cause, expiredCredentials.Remedy
	case r.failure.Status != http.StatusForbidden:
		return cannotImpersonate, "Check that " + r.target + " exists and is not disabled."
	case step == signJWT:
		return cannotImpersonate, "Check its address, and grant the caller roles/iam.serviceAccountTokenCreator on " + r.target +
			". Acting as a user needs signJwt, so roles/iam.workloadIdentityUser is not enough." + delay
	case r.origin.Type == google.ExternalAccount:
		return cannotImpersonate, "Check its address, and grant the job's external identity roles/iam.workloadIdentityUser on " + r.target +
			". If the caller is another service account, grant that one roles/iam.serviceAccountTokenCreator." + delay
	}
	return cannotImpersonate, "Check its address, and grant the caller roles/iam.serviceAccountTokenCreator on " + r.target + "." + delay
}

func (r refusedStep) adviseOnOAuth(step tokenStep) (cause, remedy string) {
	// A key that only calls IAM does not act as the user.
	keyActsAlone := step == redeemKey && !r.impersonated
	asUser := r.user != "" && (keyActsAlone || step == redeemSignedJWT)
	if asUser && r.failure.HasReason("unauthorized_client", "access_denied") {
		client := "the client ID (its Unique ID in the Google Cloud console) of " + r.account
		if keyActsAlone && r.origin.ClientID != "" {
			client = "client ID " + r.origin.ClientID
		}
		return "domain-wide delegation is not granted", fmt.Sprintf(
			"In the Admin console of the domain of %s, open Security > Access and data control > API controls > Manage Domain Wide Delegation, "+
				"and grant the scope %s to %s. A new delegation can take some minutes to work.", r.user, r.scope, client)
	}
	if r.failure.HasReason("invalid_scope") && (keyActsAlone || step == redeemSignedJWT) {
		return credentialsRefused, fmt.Sprintf("They must be able to get a token with the scope %s.", r.scope)
	}
	var checks []string
	if asUser {
		checks = append(checks, r.user+" (impersonated_user_email) is an active user of the reseller's own domain")
	}
	if step == redeemKey {
		checks = append(checks, "the key of "+r.origin.ClientEmail+" has not been deleted or disabled")
	}
	return credentialsRefused, "Check that " + strings.Join(append(checks, "this machine's clock is right"), ", and that ") + "."
}
