package customer

import (
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// State is a customer as Google shows them, with what the provider knows beside that.
// Its JSON form is stored in private state, and must stay readable by every later release.
type State struct {
	reseller.Customer
	// Spellings is carried from read to read.
	Spellings Spellings `json:"spellings,omitempty"`

	// teamsAreNew is true if this run created every team on the domain.
	teamsAreNew bool
	// phoneDropped is true if Google has just ignored the number that was sent.
	phoneDropped bool
	// respelled lists the fields for which this run has found a new Spelling.
	respelled []reconcile.Argument
	// transfer is read only where one is to be made. Its exported fields are stored.
	transfer
}

// amongTeams is what a read gives for a domain that has teams. Google does not say which.
const amongTeams reseller.Relation = "AMONG_TEAMS"

const teamsShareIt = "the domain has teams, and does not name one of them"
