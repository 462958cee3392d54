// Package gate stands between the planners and Google. Single resources and books plan
// and send every write through it, so each guard is written once and holds between any
// two of them.
//
// Suppose that a user raises seats from 40 to 45:
//
//  1. Plan runs the planner, and takes out what test_only or an unconfirmed write forbids.
//  2. Gate.Admit compares the write with all else in the run, and counts it against max_per_run.
//  3. Sentences words it for the attribute writes, and a person approves the plan.
//  4. Apply locks the customer, sends what the plan named and nothing else, and keeps the journal.
//
// Terraform asks about one resource at a time, in no fixed order. So when two resources
// conflict, the one that comes second reports it.
package gate

import (
	"time"

	"terraform-provider-googlesubs/internal/reconcile"
)

// Settings are the guards that a provider block sets.
type Settings struct {
	TestOnly bool
	// SendAgain lists the IDs of the unconfirmed writes that the user has found did not take effect.
	SendAgain    []string
	Limits       Limits
	RetryTimeout time.Duration
	// JournalFile is empty if no journal is kept.
	JournalFile string
}

// Gate serves one provider block for one plan or one apply.
type Gate struct {
	Settings

	registry registry
	counter  counter
	locks    locks
	journal  journal
}

// New returns a gate that has seen nothing yet.
func New(settings Settings) *Gate { return &Gate{Settings: settings} }

// Guards returns the guards for one resource or book. wasTestOnly is true if the refresh before its plan ran under test_only. That
// plan named no write to a real customer or purchase, so the guard stays on even if the apply runs without test_only.
func (g *Gate) Guards(unconfirmed reconcile.Record, wasTestOnly bool) reconcile.Guards {
	return reconcile.Guards{TestOnly: g.TestOnly || wasTestOnly, Unconfirmed: unconfirmed, SendAgain: g.SendAgain}
}
