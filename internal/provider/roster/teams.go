package roster

import (
	"cmp"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/roster"
)

// teams holds the unique IDs of the customers who may be teams. Only those go by ID when their row
// has a domain too: a row that was copied for someone else may still have the first customer's ID.
type teams map[string]bool

func findTeams(all []roster.Subscription) teams {
	found := teams{}
	for _, s := range all {
		if s.SharesDomain || catalog.ProductOf(s.SKU).ForTeams {
			found[s.CustomerID] = true
		}
	}
	// An ID beside two domains has been copied.
	domains := map[string]string{}
	for _, s := range all {
		domains[s.CustomerID] = cmp.Or(domains[s.CustomerID], s.Domain)
		if s.Domain != "" && s.Domain != domains[s.CustomerID] {
			delete(found, s.CustomerID)
		}
	}
	return found
}

func (t teams) idOf(s roster.Subscription) string {
	if t[s.CustomerID] {
		return s.CustomerID
	}
	return ""
}
