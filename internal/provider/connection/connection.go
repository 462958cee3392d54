// Package connection holds the configured provider, as resources and data sources see it.
package connection

import (
	"math"
	"sync"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Connection serves one provider block for one run of Terraform.
type Connection struct {
	// Pending is true while the provider block holds values that are known only
	// after apply. There are no clients then.
	Pending bool

	Play       *play.Client
	PlayLimits play.Limits
	Reseller   *reseller.Client
	Gate       *gate.Gate

	// Terraform hands a create no private state, so these two carry what it needs from earlier calls of the run.
	// Approvals holds what its plan named. Predecessors holds the private state of a resource that was just
	// destroyed, in case its replacement turns out to be the same thing.
	Approvals    *Memory[reconcile.Approval]
	Predecessors *Memory[[]byte]
}

// New returns a connection that has no clients yet.
func New(settings gate.Settings) Connection {
	return Connection{Gate: gate.New(settings), Approvals: &Memory[reconcile.Approval]{}, Predecessors: &Memory[[]byte]{}}
}

// NewPending returns the connection for a provider block that is not known yet. It has no limit
// on a deferral, so that a plan shows every write that the real limit could allow.
func NewPending() Connection {
	pending := New(gate.Settings{})
	pending.Pending, pending.PlayLimits = true, play.Limits{MaxDeferralDays: math.MaxInt64}
	return pending
}

// ErrPending is for what cannot wait until the provider block is known.
var ErrPending = &gapi.Error{
	Cause: "the provider block is not known until apply",
	Remedy: "Add depends_on, naming the resource that the provider block refers to, so that Terraform waits for it. " +
		"Or create that resource first, with -target.",
}

// Memory passes values from one call of a run to a later one.
type Memory[V any] struct{ values sync.Map }

// Put stores a value.
func (m *Memory[V]) Put(key string, value V) { m.values.Store(key, value) }

// Get returns the zero value if nothing is stored under the key.
func (m *Memory[V]) Get(key string) V {
	stored, _ := m.values.Load(key)
	value, _ := stored.(V)
	return value
}
