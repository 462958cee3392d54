package roster

import (
	"cmp"

	"terraform-provider-googlesubs/internal/roster/cells"
)

// separateTeams finds the domains that several customers share, as teams can. If two of them hold
// one SKU, the domain cannot be a key, and its rows go by their IDs. Otherwise the keys stay as they are.
func separateTeams(entries []entry) {
	firstID := map[string]string{}
	holder := map[string]string{}
	shared := map[string]bool{}
	clashing := map[string]bool{}
	for _, e := range entries {
		if e.CustomerID == "" || !cells.IsDomain(e.Customer) {
			continue
		}
		key := e.Key()
		firstID[e.Customer] = cmp.Or(firstID[e.Customer], e.CustomerID)
		holder[key] = cmp.Or(holder[key], e.CustomerID)
		if firstID[e.Customer] != e.CustomerID {
			shared[e.Customer] = true
		}
		if holder[key] != e.CustomerID {
			clashing[e.Customer] = true
		}
	}
	for i := range entries {
		e := &entries[i]
		e.SharesDomain = shared[e.Customer]
		if clashing[e.Customer] && e.CustomerID != "" {
			e.Customer = e.CustomerID
		}
	}
}

// owner is the same in all rows of one customer, and differs between the teams of a domain.
func (s Subscription) owner() string {
	if s.SharesDomain && s.CustomerID != "" {
		return s.CustomerID
	}
	return s.Customer
}
