package emulator

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// state is everything that a scenario sets. Its maps hold values whose slices
// are never changed in place, so a shallow clone is a snapshot.
//
// Purchases and subscriptions are stored as they were last written. What time
// has done to them since is worked out on each read.
type state struct {
	clockOffset time.Duration
	switches    Switches
	faults      []Fault

	purchases map[string]Purchase
	packages  map[string]bool
	accounts  map[string]account
	// customerIDs holds the accounts' keys, oldest first.
	customerIDs []string
	byDomain    map[string]string
	lastID      int
}

// account is a customer with their subscriptions.
type account struct {
	Customer
	subscriptions []Subscription
	// awaitsTerms is true for a customer who was created through the API.
	awaitsTerms bool
}

func newState() state {
	return state{purchases: map[string]Purchase{}, packages: map[string]bool{}, accounts: map[string]account{}, byDomain: map[string]string{}}
}

func (s *state) clone() state {
	clone := *s
	clone.faults, clone.customerIDs = slices.Clone(s.faults), slices.Clone(s.customerIDs)
	clone.purchases, clone.packages = maps.Clone(s.purchases), maps.Clone(s.packages)
	clone.accounts, clone.byDomain = maps.Clone(s.accounts), maps.Clone(s.byDomain)
	return clone
}

func (s *state) now() time.Time { return time.Now().Add(s.clockOffset).UTC() }

func (s *state) nextID() int {
	s.lastID++
	return s.lastID
}

// account finds a customer by unique ID or by present domain, and returns a
// copy that is brought up to now.
func (s *state) account(name string, now time.Time) (account, bool) {
	if id, found := s.byDomain[strings.ToLower(name)]; found {
		name = id
	}
	stored, found := s.accounts[name]
	current := stored
	current.subscriptions = nil
	for _, subscription := range stored.subscriptions {
		if subscription = subscription.at(now, s.switches); !subscription.Removed {
			current.subscriptions = append(current.subscriptions, subscription)
		}
	}
	return current, found
}

func (s *state) putAccount(changed account) {
	if old, exists := s.accounts[changed.ID]; exists {
		delete(s.byDomain, old.Domain)
	} else {
		s.customerIDs = append(s.customerIDs, changed.ID)
	}
	s.accounts[changed.ID], s.byDomain[changed.Domain] = changed, changed.ID
}
