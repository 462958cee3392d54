package customer

import (
	"cmp"
	"context"

	"terraform-provider-googlesubs/internal/reseller"
)

// ReadBeforeWrites gives the customer as they were before this run first wrote to them.
func (t *Target) ReadBeforeWrites(ctx context.Context) (State, error) {
	probe := *t // A read moves a transfer's record on, and this one must leave no trace.
	customer, err := probe.Read(ctx)
	// This looks only after the read, since a write may have started during it.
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

// keepFirstRead leaves the read behind a write for the plans that Terraform repeats after it.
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
