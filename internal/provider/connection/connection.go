// Package connection holds the configured provider, as resources and data sources see it.
package connection

import (
	"math"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/run"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Connection serves one provider block for one run of Terraform.
type Connection struct {
	// Pending is true while the provider block holds values that are known only
	// after apply. There are no clients then.
	Pending bool

	Play         *play.Client
	PlayLimits   play.Limits
	Reseller     *reseller.Client
	RetryTimeout time.Duration
	TestOnly     bool
	// SendAgain lists the unsettled writes that the user has found did not land.
	SendAgain []string
	Run       *run.Run
}

// Guards are those of one target. wasTestOnly is true if the refresh before its plan ran under test_only.
func (c *Connection) Guards(unsettled reconcile.Record, wasTestOnly bool) reconcile.Guards {
	guards := reconcile.Guards{TestOnly: c.TestOnly || wasTestOnly, SendAgain: c.SendAgain}
	// While send_again is not known, a plan must name the write that it may release.
	if !c.Pending {
		guards.Unconfirmed = unsettled
	}
	return guards
}

// Options hold one run of the loop to the provider block, and to what its plan named.
func (c *Connection) Options(guards reconcile.Guards, named *reconcile.Approval, turn *reconcile.Turn) reconcile.Options {
	return reconcile.Options{Guards: guards, RetryTimeout: c.RetryTimeout, Approved: named, Reserve: c.Run.Limiter.Reserve, Turn: turn}
}

// NewPending has no limits on a step, so that a plan shows every one that the
// real limits could allow.
func NewPending() Connection {
	return Connection{Pending: true, PlayLimits: play.Limits{MaxDeferralDays: math.MaxInt64}, Run: &run.Run{}}
}

// ErrPending is for what cannot wait until the provider block is known.
var ErrPending = &gapi.Error{
	Cause: "the provider block is not known until apply",
	Remedy: "Add depends_on, naming the resource that the provider block refers to, so that Terraform waits for it. " +
		"Or create that resource first, with -target.",
}
