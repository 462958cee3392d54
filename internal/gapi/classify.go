package gapi

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// A wrong address should not take the whole of retry_timeout to report.
const attemptsOnLikelyMistake = 5

// Diagnosis explains one kind of refusal.
type Diagnosis struct {
	// Each list that is not empty must hold a match.
	Statuses []int
	Reasons  []string

	Class Class
	Cause string
	// Remedy may name the {principal} that calls and the {scope} that it needs.
	Remedy string
}

func (d Diagnosis) matches(e *Error) bool {
	return (len(d.Statuses) == 0 || slices.Contains(d.Statuses, e.Status)) && (len(d.Reasons) == 0 || e.HasReason(d.Reasons...))
}

const quotaRemedy = "Lower -parallelism, raise retry_timeout, or ask for more quota in the Google Cloud console."

// Google's older APIs and its Cloud APIs have different words for the same thing.
var (
	rateLimitReasons    = []string{"rateLimitExceeded", "userRateLimitExceeded", "quotaExceeded", "RATE_LIMIT_EXCEEDED"}
	switchedOffReasons  = []string{"accessNotConfigured", "SERVICE_DISABLED"}
	missingScopeReasons = []string{"ACCESS_TOKEN_SCOPE_INSUFFICIENT", "insufficientPermissions"}
)

// sharedDiagnoses mean the same on every Google API, so they are tried first.
var sharedDiagnoses = []Diagnosis{
	{
		Reasons: []string{"dailyLimitExceeded"}, Class: Fatal, Cause: "the daily quota is used up",
		Remedy: "Waiting a few minutes does not help. Run again tomorrow, or ask for more quota in the Google Cloud console.",
	},
	{Statuses: []int{http.StatusTooManyRequests}, Class: Busy, Cause: "Google's rate limit was reached", Remedy: quotaRemedy},
	{
		Statuses: []int{http.StatusForbidden}, Reasons: rateLimitReasons,
		Class: Busy, Cause: "Google's rate limit was reached", Remedy: quotaRemedy,
	},
	{
		Reasons: switchedOffReasons, Class: Fatal, Cause: "the API is switched off",
		Remedy: "Enable the API in the Google Cloud project that owns the credentials, under APIs & Services. " +
			"With gcloud user credentials, set billing_project to a project where it is enabled.",
	},
	{
		Reasons: []string{"USER_PROJECT_DENIED"}, Class: Fatal, Cause: "the billing project cannot be used",
		Remedy: "Grant {principal} roles/serviceusage.serviceUsageConsumer on the project, or stop naming it. " +
			"It comes from billing_project, GOOGLE_BILLING_PROJECT, GOOGLE_CLOUD_QUOTA_PROJECT " +
			"or quota_project_id in the credentials, in that order.",
	},
	{
		Reasons: missingScopeReasons, Class: Fatal, Cause: "the access token lacks a scope",
		Remedy: "The token needs {scope}. Set impersonate_service_account, or add it to --scopes in `gcloud auth application-default login`, " +
			"which then needs an OAuth client of your own in --client-id-file.",
	},
	{
		Statuses: []int{http.StatusConflict}, Class: Uncertain, Cause: "something else changed it at the same moment",
		Remedy: "Run again when the other change has finished.",
	},
}

var expiredCredentials = Diagnosis{
	Statuses: []int{http.StatusUnauthorized}, Class: Fatal, Cause: "Google does not accept the access token",
	Remedy: "An access_token lasts an hour at most: fetch a new one, or use credentials, which the provider renews by itself.",
}

// classify turns a failed call into an Error. The err that Send returned is
// used only where it cannot hold the URL.
func (c *Client) classify(record *exchange, err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	if record.method == "" {
		return &Error{Class: Fatal, Cause: "the request could not be built", Evidence: record.secrets.redact(fmt.Sprint(err))}
	}
	failure := classifyExchange(record, c.config)
	if blocked := perimeterRefusal(failure); blocked != nil {
		return blocked
	}
	if failure.Status == 0 || failure.Status >= http.StatusInternalServerError && !failure.HasReason("dailyLimitExceeded") {
		return failure
	}
	for _, diagnosis := range slices.Concat(sharedDiagnoses, c.api.Diagnoses, []Diagnosis{expiredCredentials}) {
		if diagnosis.matches(failure) {
			failure.Class, failure.Cause = diagnosis.Class, diagnosis.Cause
			failure.Remedy = strings.NewReplacer("{principal}", c.tokens.principal(), "{scope}", c.api.Scope).Replace(diagnosis.Remedy)
			break
		}
	}
	return failure
}

var perimeterID = regexp.MustCompile(`vpcServiceControlsUniqueIdentifier:\s*([\w-]+)`)

// perimeterRefusal recognizes VPC Service Controls, which may stop any request.
// The error has no status, since the API itself never saw the call.
func perimeterRefusal(failure *Error) *Error {
	identifier := "Google's message above"
	if match := perimeterID.FindStringSubmatch(failure.message); match != nil {
		identifier = "the ID " + match[1]
	} else if !failure.HasReason("SECURITY_POLICY_VIOLATED") {
		return nil
	}
	return &Error{
		Class:    Fatal,
		Cause:    "a VPC Service Controls perimeter blocks the call",
		Evidence: failure.Evidence,
		Remedy: "No role or scope helps. Run from inside the perimeter, or give its administrator " + identifier +
			", which finds the refusal in the audit log.",
	}
}

const outageRemedy = "Run again later, or raise retry_timeout."

// classifyExchange judges by what happened on the wire, with no knowledge of the API.
func classifyExchange(record *exchange, config Config) *Error {
	if record.err != nil {
		return classifyNetworkError(record, config)
	}
	failure := &Error{retryAfter: record.retryAfter()}
	message, fromGoogle := readEnvelope(record, failure)
	if !fromGoogle {
		// The body is not quoted: a proxy's page tends to repeat the URL.
		message = fmt.Sprintf("%d bytes of %q that are not the expected reply", len(record.body), record.header.Get("Content-Type"))
	}
	failure.message, failure.Evidence = record.secrets.redact(message), record.evidence("HTTP %d, %s", record.status, message)

	const proxyRemedy = "Check HTTPS_PROXY and any custom endpoint: something other than Google may be answering."
	switch {
	case record.status >= http.StatusInternalServerError || record.status == http.StatusRequestTimeout:
		failure.Class, failure.Cause, failure.Remedy = Uncertain, "Google is unavailable", outageRemedy
	case record.status == http.StatusTooManyRequests:
		failure.Class, failure.Cause, failure.Remedy = Busy, "Google's rate limit was reached", quotaRemedy
	case fromGoogle:
		failure.Class, failure.Cause = Refused, "Google refused the call"
		failure.Remedy = "Google's message above gives the reason. Run terraform plan to see the present state."
	case record.statusOK():
		failure.Class, failure.Cause, failure.Remedy = Uncertain, "the reply is garbled", proxyRemedy
	case record.status < http.StatusBadRequest:
		failure.Class, failure.Cause = Uncertain, "the reply is a redirect"
		failure.Remedy, failure.maxAttempts = "Credentials never follow one. "+proxyRemedy, attemptsOnLikelyMistake
	default:
		failure.Class, failure.Cause = Uncertain, "the reply is not from Google"
		failure.Remedy, failure.maxAttempts = proxyRemedy, attemptsOnLikelyMistake
	}
	return failure
}

func classifyNetworkError(record *exchange, config Config) *Error {
	cause := record.err
	if withURL, ok := errors.AsType[*url.Error](cause); ok {
		cause = withURL.Err
	}
	failure := &Error{Class: Uncertain, Cause: "the connection broke", Evidence: record.evidence("%v", cause), Remedy: outageRemedy}
	if refusal, ok := errors.AsType[*proxyRefusal](cause); ok {
		return refusal.explain(failure.Evidence)
	}
	operation, _ := errors.AsType[*net.OpError](cause)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](cause)
	neverSent := operation != nil && (operation.Op == "dial" || operation.Op == "proxyconnect" || operation.Op == "socks connect")
	switch {
	case untrusted:
		failure.Class, failure.Cause = Fatal, "the server's certificate is not trusted"
		failure.Remedy = "If a proxy inspects TLS, add its certificate to this machine's trust store."
	case neverSent && record.host == config.EmulatorHost:
		failure.Class, failure.Cause, failure.maxAttempts = Busy, "the emulator cannot be reached", attemptsOnLikelyMistake
		failure.Remedy = "Start googlesubs-emulator, or unset GOOGLESUBS_EMULATOR_HOST to talk to Google."
	case neverSent:
		failure.Class, failure.Cause = Busy, "Google cannot be reached"
		failure.Remedy = "Check the network, HTTPS_PROXY and any custom endpoint."
	case errors.Is(cause, errReplyTooLarge):
		failure.Cause, failure.maxAttempts = fmt.Sprintf("the reply is larger than %d MiB", MaxReplyBytes>>20), 1
		failure.Remedy = "Google sends nothing of that size. Check HTTPS_PROXY and any custom endpoint."
	case errors.Is(cause, context.DeadlineExceeded):
		failure.Cause = fmt.Sprintf("no reply came within %s", config.RequestTimeout)
		failure.Remedy = "Run again later, or raise request_timeout."
	}
	return failure
}

// readEnvelope fills in the status and reasons of a reply in Google's error
// envelope, and returns its message. A 410 with no body counts as Google's too:
// Play is documented to send one, and a proxy sends a page.
func readEnvelope(record *exchange, failure *Error) (message string, found bool) {
	type reasoned struct {
		Reason string `json:"reason"`
	}
	var envelope struct {
		Error *struct {
			Message string     `json:"message"`
			Errors  []reasoned `json:"errors"`
			Details []reasoned `json:"details"`
		} `json:"error"`
	}
	if record.status == http.StatusGone && len(bytes.TrimSpace(record.body)) == 0 {
		failure.Status = record.status
		return "with no body", true
	}
	if record.statusOK() || json.Unmarshal(record.body, &envelope) != nil || envelope.Error == nil {
		return "", false
	}
	failure.Status = record.status
	for _, entry := range slices.Concat(envelope.Error.Errors, envelope.Error.Details) {
		if entry.Reason != "" {
			failure.Reasons = append(failure.Reasons, entry.Reason)
		}
	}
	return strings.Trim(strings.Join(failure.Reasons, ", ")+": "+envelope.Error.Message, ": "), true
}
