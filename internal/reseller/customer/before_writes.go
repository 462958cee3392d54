package customer

import (
	"cmp"
	"context"

	"terraform-provider-googlesubs/internal/reseller"
)

// ReadBeforeWrites gives the customer as they were before this run first wrote to them.
func (t *Target) ReadBeforeWrites(ctx context.Context) (State, error) {
	probe := *t // Read updates the target's record of a transfer, so this reads through a copy.
	customer, err := probe.Read(ctx)
	// The kept read is looked up only now, because another resource may have started a write during the read above.
	kept, found := t.Client.Notes.Details.Find(cmp.Or(t.CustomerID, t.String()))
	if !found {
		return customer, err
	}
	customer.Customer = kept.Customer
	if t.transfersIn() && len(kept.Offers) > 0 {
		customer.transfer = transfer{offers: kept.Offers, held: kept.Held}
	}
	return customer, nil
}

// keepFirstRead saves the read that a write is based on. The plans that Terraform repeats
// later in the apply are made from it, so that the write does not change them.
func (t *Target) keepFirstRead(customer State, action Action) {
	notes, domain := &t.Client.Notes, t.String()
	read := reseller.CustomerRead{Customer: customer.Customer, Offers: customer.offers, Held: customer.held}
	notes.Details.Keep(read, customer.ID)
	// A read by domain would not have found a team that was read by its ID.
	if customer.Fields[reseller.FieldType] != reseller.TeamCustomer || t.CustomerID == "" {
		notes.Details.Keep(read, domain)
	}
	// Their subscriptions were planned from what the create or the transfer announced.
	if expected, found := t.Client.NewCustomers.ExpectationOf(domain); found && expected.Problem == nil && action.Call != Patch {
		notes.KeepSubscriptions(expected.Account)
	}
}

// hadNoTeams reports whether this run has seen the domain with no customer at all, so
// that any team on it now is one that the run has created.
func (t *Target) hadNoTeams(domain string) bool {
	kept, found := t.Client.Notes.Details.Find(domain)
	return found && kept.Customer.Relation == reseller.Unknown
}
