// Package reseller plays the Google Workspace Reseller API.
package reseller

import (
	"maps"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Service is the API and its customers. Its maps hold values whose slices are
// never changed in place, so a shallow clone is a snapshot.
//
// Subscriptions are stored as they were last written. What time has done to
// them since is worked out on each read.
type Service struct {
	Switches Switches

	accounts map[string]account
	// customerIDs holds the accounts' keys, oldest first.
	customerIDs []string
	// byDomain holds one ID, or those of several teams.
	byDomain      map[string][]string
	lastID        int
	staleAccounts api.Stale[account]
	// unseen counts the calls that will still not find a new customer.
	unseen map[unseenKey]int
	// batch is nil except while one is served.
	batch *batch
	// sortedRows is what book last returned, or nil after a change.
	sortedRows []row
}

// New returns a service with no customers.
func New() Service {
	return Service{
		accounts: map[string]account{}, byDomain: map[string][]string{},
		staleAccounts: api.Stale[account]{}, unseen: map[unseenKey]int{},
	}
}

// Clone returns a copy that a scenario can change without touching this one.
func (s *Service) Clone() Service {
	clone := *s
	clone.accounts, clone.byDomain, clone.customerIDs = maps.Clone(s.accounts), maps.Clone(s.byDomain), slices.Clone(s.customerIDs)
	clone.sortedRows = nil // The scenario may change the switches that shaped it.
	return clone
}

// Entries returns every customer and subscription as it is now, oldest customer first.
func (s *Service) Entries(now time.Time) ([]Customer, []Subscription) {
	customers, subscriptions := []Customer{}, []Subscription{}
	for _, id := range s.customerIDs {
		held := s.account(id, now)
		customers, subscriptions = append(customers, held.Customer), append(subscriptions, held.subscriptions...)
	}
	return customers, subscriptions
}

func (s *Service) nextID() int {
	s.lastID++
	return s.lastID
}
