// Package emulator plays Google's side of the Play subscription and Workspace
// Reseller APIs. It imports nothing from the provider, so that it cannot share
// the provider's mistakes.
package emulator

import (
	"net/http"
	"slices"
	"sync"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
	"terraform-provider-googlesubs/internal/emulator/play"
	"terraform-provider-googlesubs/internal/emulator/pubsub"
	"terraform-provider-googlesubs/internal/emulator/reseller"
	"terraform-provider-googlesubs/internal/emulator/tokens"
)

// Scenarios and tests use these types, so that they need import only this package.
type (
	// Purchase is a Play subscription purchase.
	Purchase = play.Purchase
	// EndedItem is a line item of a purchase that has ended.
	EndedItem = play.EndedItem
	// Order is one charge of a purchase.
	Order = play.Order
	// QuantityRefund is a partial refund of an order by quantity.
	QuantityRefund = play.QuantityRefund
	// Customer is a reseller's customer.
	Customer = reseller.Customer
	// Address is a customer's postal address.
	Address = reseller.Address
	// Subscription is a reseller subscription.
	Subscription = reseller.Subscription
	// SKU names what a subscription is for.
	SKU = reseller.SKU
	// Time is an instant, or one relative to the moment of loading.
	Time = api.Time
	// Duration is a length of time, which may be written in days.
	Duration = api.Duration
	// Call is one request that reached Google's side.
	Call = api.Call
	// FaultKind is a way for a call to go wrong.
	FaultKind = api.FaultKind
)

// Emulator is an http.Handler for both APIs, the token endpoints and the control API.
type Emulator struct {
	control http.Handler
	// routes point into state, which is therefore only ever replaced in place.
	routes []route
	pubsub *pubsub.Service

	mu    sync.Mutex
	state state
	calls []*Call
	// notifying is true once there is a receiver.
	notifying bool
	// recent holds, for each quota bucket, when the requests within its window came.
	recent map[string][]time.Time
}

// state is everything that a scenario sets.
type state struct {
	clockOffset time.Duration
	// aged is how far the times have been moved back.
	aged     time.Duration
	switches Switches
	faults   []Fault

	play     play.Service
	reseller reseller.Service
	tokens   tokens.Service
}

// New returns an emulator with nothing in it.
func New() *Emulator {
	e := &Emulator{state: state{play: play.New(), reseller: reseller.New(), tokens: tokens.New()}, recent: map[string][]time.Time{}}
	e.pubsub = pubsub.New()
	e.control, e.routes = e.controlAPI(), routesOf(&e.state.play, &e.state.reseller, &e.state.tokens, e.pubsub)
	return e
}

func (s *state) clone() state {
	clone := *s
	clone.faults, clone.play, clone.reseller = slices.Clone(s.faults), s.play.Clone(), s.reseller.Clone()
	return clone
}

// Calls returns the calls received, oldest first.
func (e *Emulator) Calls() []Call {
	e.mu.Lock()
	defer e.mu.Unlock()
	calls := make([]Call, len(e.calls))
	for i, call := range e.calls {
		calls[i] = *call
	}
	return calls
}

// ClearCalls empties the list of calls, and the quota that they used.
func (e *Emulator) ClearCalls() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.calls = nil
	clear(e.recent)
}
