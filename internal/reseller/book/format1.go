package book

import (
	"encoding/json"
	"slices"

	"terraform-provider-googlesubs/internal/reseller"
)

// entryInFormat1 has the fields of an Entry that format 2 keeps in Edits.
type entryInFormat1 struct {
	// BeforePull holds what a pull replaced, in each cell that has not been edited since.
	BeforePull     Cells  `json:"before_pull"`
	Unconfirmed    Cells  `json:"unconfirmed"`
	UnconfirmedSKU string `json:"unconfirmed_sku"`
}

// migrateFormat1 completes a state that was decoded from data in format 1.
func (s *State) migrateFormat1(data []byte) error {
	var old struct {
		Accepted []entryInFormat1 `json:"accepted"`
	}
	if err := json.Unmarshal(data, &old); err != nil {
		return err
	}
	for i, was := range old.Accepted {
		entry := &s.Accepted[i]
		entry.Cells[SKU], entry.FromFormat1, was.Unconfirmed[SKU] = entry.SKU, true, was.UnconfirmedSKU
		entry.WasAnnual = slices.ContainsFunc(s.Read.Customers[entry.CustomerID].Of(entry.SKU), func(held reseller.Subscription) bool {
			return held.Plan.Annual()
		})
		for column := range Columns {
			if was.BeforePull[column] != "" || was.Unconfirmed[column] != "" {
				entry.setCell(column, entry.Cells[column], was.BeforePull[column], Edit{Unconfirmed: was.Unconfirmed[column]})
			}
		}
	}
	// Every refresh makes these plans anew.
	s.Version, s.Read.CustomerPlans = stateVersion, nil
	return nil
}
