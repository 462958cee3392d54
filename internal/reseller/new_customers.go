package reseller

import (
	"context"
	"sync"

	"terraform-provider-googlesubs/internal/gapi"
)

// NewCustomers holds the customers whom this run creates or transfers in.
//
// Terraform handles a subscription after the customer that it refers to. So the subscription's plan can use
// what the customer's plan expects, and its apply knows to wait if Google does not show the customer yet.
type NewCustomers struct {
	mu sync.Mutex
	// expected and added are keyed by domain, and by unique ID.
	expected map[string]Expectation
	// added gives the unique ID of a customer who is new in this run, or "" for a domain that several customers share.
	added map[string]string
}

// Expectation is what a new customer will hold, according to the plan that creates or transfers them.
// Only plans use it. No write and no stored state depends on it.
type Expectation struct {
	// Step is the key of the write that creates or transfers them.
	Step    string
	Account Account
	// Problem, if set, is why no subscription can be planned under this name.
	Problem error
}

// These are the values that Expectation.Problem can have.
var (
	ErrSharedDomain = &gapi.Error{
		Cause:  "this plan creates a team on a domain that other teams share",
		Remedy: "The domain does not name one of them. Refer to the customer_id of the googlesubs_reseller_customer.",
	}
	ErrUnknownOffer = &gapi.Error{
		Cause: "what the customer's transfer brings is not known until apply",
		Remedy: "Their transfer_token is not known yet. Apply what it comes from first, with -target, " +
			"or refer to the customer_id of the googlesubs_reseller_customer, so that this waits too.",
	}
)

// IsOfANewCustomer is true if the customer does not exist, or only a plan expects them.
// A real read that gives a type also gives an ID, so a type with no ID must come from an Expectation.
func (a Account) IsOfANewCustomer() bool {
	return a.Relation == Unknown || a.Domain != "" && a.CustomerType != "" && a.CustomerID == ""
}

func trackNewCustomers() *NewCustomers {
	return &NewCustomers{expected: map[string]Expectation{}, added: map[string]string{}}
}

// Expect notes a customer whom the plan creates or transfers in.
func (n *NewCustomers) Expect(next Expectation) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if id := next.Account.CustomerID; id != "" {
		n.expected[id] = next
	}
	if earlier, found := n.expected[next.Account.Domain]; found && earlier.Step != next.Step {
		next.Problem = ErrSharedDomain
	}
	n.expected[next.Account.Domain] = next
}

// ExpectationOf finds an expected customer by domain or unique ID.
func (n *NewCustomers) ExpectationOf(name string) (Expectation, bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	expected, found := n.expected[name]
	return expected, found
}

// NoteAdded notes that the customer now exists, and drops what was expected of them.
// The caller sets alone to false if other customers share the domain.
func (n *NewCustomers) NoteAdded(id, domain string, alone bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	delete(n.expected, id)
	delete(n.expected, domain)
	earlier, taken := n.added[domain]
	n.added[id], n.added[domain] = id, id
	if !alone || taken && earlier != id {
		n.added[domain] = ""
	}
}

// noteNew marks a customer whom somebody else has just added: one of Google's calls shows them, and another does not yet.
func (n *NewCustomers) noteNew(id string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.added[id] = id
}

// idOf returns "" unless the name is that of a customer who is new in this run.
func (n *NewCustomers) idOf(name string) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.added[name]
}

func notShownYet(id string) *gapi.Error {
	return &gapi.Error{
		Class: gapi.Busy,
		Cause: "Google does not show the new customer yet",
		Remedy: "The customer is yours, with the unique ID " + id + ", but not all of Google's calls know of them yet. " +
			"Try again in a few minutes, or raise retry_timeout.",
	}
}

// awaitNewCustomer reads a customer. If they are new in this run, it reads by their unique ID, and repeats that until Google shows them.
func (c *Client) awaitNewCustomer(ctx context.Context, name string, read func(ctx context.Context, name string) (Relation, error)) error {
	id := c.NewCustomers.idOf(name)
	if id == "" {
		_, err := read(ctx, name)
		return err
	}
	ctx, retryBudget := gapi.WithRetryBudget(ctx, c.retryTimeout)
	for attempt := 1; ; attempt++ {
		if relation, err := read(ctx, id); err != nil || relation == Managed {
			return err
		}
		if gaveUp := retryBudget.Wait(ctx, notShownYet(id), attempt); gaveUp != nil {
			return gaveUp
		}
	}
}
