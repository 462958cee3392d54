// Package purchase takes a subscription purchase to its goal: acknowledged, deferred,
// canceled or revoked.
package purchase

import (
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// The arguments that steps and obstacles can point at.
const (
	ArgAcknowledged reconcile.Argument = "acknowledged"
	ArgDeferUntil   reconcile.Argument = "defer_until"
	ArgCanceled     reconcile.Argument = "canceled"
	ArgRevoked      reconcile.Argument = "revoked"

	ArgCancellationType reconcile.Argument = "cancellation_type"
	ArgRefundType       reconcile.Argument = "refund_type"
)

// Goal is what a purchase should be. A zero field asks for nothing.
type Goal struct {
	play.Reference
	Acknowledged     bool
	DeveloperPayload string
	DeferUntil       time.Time
	Canceled         bool
	// CancellationType defaults to StopPayments, as at Google.
	CancellationType play.CancellationType
	Revoked          bool
	RefundType       play.RefundType
	// Withdrawn lists the arguments that were just edited from true to false.
	Withdrawn []reconcile.Argument
	// Removed lists the arguments that asked for something, and were just left out.
	Removed []reconcile.Argument
	// DateMoved is true if DeferUntil takes the place of another date. One that is
	// worked out from the clock moves on every run, though nobody edits it.
	DateMoved bool
}

// Call names one of Google's methods.
type Call int

// The calls.
const (
	Acknowledge Call = iota
	Defer
	Cancel
	Revoke
)

// The kinds of write that a plan approves.
var (
	acknowledgement  = reconcile.Kind{Name: "acknowledge", Does: "acknowledge it"}
	deferral         = reconcile.Kind{Name: "defer", Does: "defer it"}
	cancellation     = reconcile.Kind{Name: "cancel", Does: "cancel it"}
	revocation       = reconcile.Kind{Name: "revoke", Does: "revoke and refund it"}
	revocationOfItem = reconcile.Kind{Name: "revoke_item", Does: "revoke and refund one item of it"}
)

// Action is one write, as plain data.
type Action struct {
	Call             Call
	Payload          string
	Days             int64
	CancellationType play.CancellationType
	RefundType       play.RefundType
}

// Plan is the planner's answer for a purchase.
type Plan = reconcile.Plan[Action]
