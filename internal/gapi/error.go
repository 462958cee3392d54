package gapi

import (
	"errors"
	"slices"
	"strings"
	"time"
)

// Class says what a caller may conclude from an error.
type Class int

const (
	// Fatal errors do not go away if the caller waits or reads again.
	Fatal Class = iota
	// Refused calls would be refused again, unless the subscription has changed
	// since it was read.
	Refused
	// Busy calls may work later.
	Busy
	// Uncertain calls had no clear answer, and may still be on their way.
	Uncertain
)

// Error is a failure in words that are safe to show.
type Error struct {
	Class Class
	// Cause completes a sentence such as "Cannot read the purchase: …".
	Cause    string
	Evidence string
	Remedy   string
	// NotSent is true if a write is known never to have left this machine.
	NotSent bool

	// Status and Reasons are set only if the reply came in Google's envelope, or
	// is a 410 with no body, so that a proxy's page is never taken for Google's word.
	Status  int
	Reasons []string

	// message is Google's own text, redacted.
	message    string
	retryAfter time.Duration
	// maxAttempts, if set, cuts retries short for a fault that is more likely a
	// wrong setting than an outage.
	maxAttempts int
}

func (e *Error) Error() string {
	return strings.TrimSuffix(e.Cause+": "+strings.ReplaceAll(e.Detail(), "\n\n", " "), ": ")
}

// Detail is the evidence and the remedy, as paragraphs.
func (e *Error) Detail() string {
	return strings.TrimSpace(e.Evidence + "\n\n" + e.Remedy)
}

// HasReason reports whether Google gave any of these reasons.
func (e *Error) HasReason(reasons ...string) bool {
	return slices.ContainsFunc(e.Reasons, func(reason string) bool { return slices.Contains(reasons, reason) })
}

// AsError returns the *Error in err's chain, or wraps err in a fatal one.
func AsError(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	return &Error{Class: Fatal, Cause: err.Error()}
}

// ClassOf returns an error's class. Errors from elsewhere, and nil, are Fatal.
func ClassOf(err error) Class {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Class
	}
	return Fatal
}

// StatusOf returns the HTTP status with which Google refused a call, or 0.
func StatusOf(err error) int {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Status
	}
	return 0
}

// MayHaveLanded reports whether a write that ended with err was, or may have been,
// carried out. No status rules that out, because a proxy may send a call twice. Only a read does.
func MayHaveLanded(err error) bool { return err == nil || !AsError(err).NotSent }

// Declined reports whether a write never left, or was answered with a plain no.
func Declined(err error) bool {
	return err != nil && (ClassOf(err) != Uncertain || !MayHaveLanded(err))
}

// Interrupted is the error of a call whose context ended.
func Interrupted() *Error {
	return &Error{Class: Fatal, Cause: "interrupted", Remedy: "Run terraform plan to see what is left to do."}
}
