// Package play plays the subscription and order calls of the Google Play
// Developer API, and says which notifications follow from each change.
package play

import (
	"maps"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Service is the API and its purchases. They are stored as they were last
// written, and what time has done to them since is worked out on each read.
type Service struct {
	Switches Switches

	purchases map[string]Purchase
	packages  map[string]bool
	// byOrder gives the token for the ID of a first order.
	byOrder        map[string]string
	stalePurchases api.Stale[Purchase]
	staleOrders    api.Stale[Order]

	listening bool
	events    []event
	// quietUntil is a time before which the clock changes no purchase.
	quietUntil time.Time
}

// New returns a service with no purchases.
func New() Service {
	return Service{
		purchases: map[string]Purchase{}, packages: map[string]bool{}, byOrder: map[string]string{},
		stalePurchases: api.Stale[Purchase]{}, staleOrders: api.Stale[Order]{},
	}
}

// Clone returns a copy that a scenario can change without touching this one.
func (s *Service) Clone() Service {
	clone := *s
	clone.purchases, clone.packages, clone.byOrder = maps.Clone(s.purchases), maps.Clone(s.packages), maps.Clone(s.byOrder)
	// A scenario's settings can make a purchase change earlier than was worked out.
	clone.events, clone.quietUntil = slices.Clone(s.events), time.Time{}
	return clone
}

// Entries returns every purchase and order as it is now, in the order of the tokens.
func (s *Service) Entries(now time.Time) ([]Purchase, []Order) {
	purchases, orders := []Purchase{}, []Order{}
	for _, token := range s.tokens() {
		p := s.purchases[token].at(now, s.Switches)
		for _, order := range p.orders {
			orders = append(orders, order.at(now))
		}
		p.orders, p.events = nil, nil
		purchases = append(purchases, p)
	}
	return purchases, orders
}

func (s *Service) tokens() []string { return slices.Sorted(maps.Keys(s.purchases)) }

// purchase returns a purchase as it is now.
func (s *Service) purchase(token string, now time.Time) (Purchase, bool) {
	p, found := s.purchases[token]
	if found {
		p = p.at(now, s.Switches)
	}
	return p, found
}

// open is purchase for a write, which save then stores.
func (s *Service) open(token string, now time.Time) (Purchase, bool) {
	p, found := s.purchase(token, now)
	if found {
		s.store(p)
	}
	return s.purchases[token], found
}

// save stores a write. What follows from it happens now, even if the write
// puts its cause in the past.
func (s *Service) save(p Purchase, now time.Time) {
	p = p.at(now, s.Switches)
	for i := range p.events {
		p.events[i].time, p.events[i].every = api.At(now), 0
	}
	s.store(p)
}

func (s *Service) store(p Purchase) {
	for _, happened := range p.events {
		happened.place = len(s.events)
		if s.listening {
			s.events = append(s.events, happened)
		}
	}
	if next := p.nextChange(s.Switches); !next.IsZero() && next.Before(s.quietUntil) {
		s.quietUntil = next.Time
	}
	p.events = nil
	s.purchases[p.Token] = p
}
