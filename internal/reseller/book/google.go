package book

import (
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/catalog"
)

// google is what Google has for one row. Its zero value stands for a row of which nothing is known.
type google struct {
	held   reseller.Subscription
	isHeld bool
	// details is nil if the customer's details were not read.
	details reseller.Fields
}

// held finds the subscription of the first of the SKUs that the customer has exactly one of.
func held(atGoogle reseller.Account, skus ...string) (found reseller.Subscription, ok bool) {
	for _, sku := range skus {
		matches := 0
		for _, s := range atGoogle.Subscriptions {
			if s.SKU == sku {
				found, matches = s, matches+1
			}
		}
		if matches == 1 {
			return found, true
		}
	}
	return reseller.Subscription{}, false
}

// knows is false if Google has no value for the column, or if the value was not read.
func (g *google) knows(column Column) bool {
	if column.isDetail() {
		return g.details != nil
	}
	return g.isHeld && definitions[column].differs != nil
}

// value is what Google has, as a cell would hold it.
func (g *google) value(column Column) string {
	switch d := column.Definition(); {
	case !g.knows(column):
	case d.detail != "":
		// Google may format a value in its own way, as it does with phone numbers.
		if clean, err := d.Parse(g.details[d.detail]); err == nil {
			return clean
		}
		return g.details[d.detail]
	case d.atGoogle != nil:
		return d.atGoogle(g.held)
	}
	return ""
}

// differs reports whether a cell is known to say something that is not so at Google.
func (g *google) differs(column Column, cell string) bool {
	if cell == "" || !g.knows(column) || cell == g.value(column) {
		return false
	}
	return column.isDetail() || definitions[column].differs(g.held, cell)
}

// shows is stricter than the opposite of differs: a flexible plan does not contradict the renewal type
// SWITCH_TO_PAY_AS_YOU_GO, but it does not show that the renewal type was written either.
func (g *google) shows(column Column, cell string) bool {
	if column.Definition().atGoogle != nil {
		return g.isHeld && cell == g.value(column)
	}
	return g.knows(column) && !g.differs(column, cell)
}

// holdsUp is true of a cell that asks for a suspension while Google has only its own, which may end at any time.
func (g *google) holdsUp(column Column, cell string) bool {
	return column == Suspended && cell == Yes && g.held.IsSuspended() && !g.held.IsSuspendedByReseller() && !isUnpaid(g.held)
}

// isUnpaid is true of what Google does not suspend.
func isUnpaid(held reseller.Subscription) bool {
	return held.IsInTrial() || held.Plan == catalog.Trial || held.Plan == catalog.Free
}
