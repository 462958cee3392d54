package reseller

import (
	"context"
	"sync"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reseller/listing"
)

// ListAll returns every subscription, ordered by customer ID and SKU. The rows also serve the run's single
// resources, so they must not be changed in place. See listing.All for the meaning of expected.
//
// Rows can shift between the pages of any list, so read the customer before a write.
func (c *Client) ListAll(ctx context.Context, expected []string) ([]Subscription, error) {
	rows, err := listing.All(ctx, listSource{c}, expected)
	if err != nil {
		return nil, err
	}
	rows, shifted := listing.Sort(rows)
	c.listing.list.Adopt(rows, shifted)
	return rows, nil
}

// sharedRead saves each resource from making a request of its own. It answers from an earlier direct
// read of the customer if there is one, and otherwise from the list of all subscriptions.
type sharedRead struct {
	list *listing.Shared[Subscription]

	mu sync.Mutex
	// direct holds the customers who were read by themselves, by unique ID and by domain.
	direct map[string]Account
	// written holds the customers whom this run has written to. What was read of them may be out of date, so it is not used again.
	written map[string]bool
}

func newSharedRead(client *Client) *sharedRead {
	return &sharedRead{list: listing.NewShared(listSource{client}), direct: map[string]Account{}, written: map[string]bool{}}
}

// lookUp finds a customer who has exactly one subscription of the SKU. The caller
// should read any other directly, because rows can shift between pages.
func (s *sharedRead) lookUp(ctx context.Context, name, sku string) (Account, bool) {
	s.mu.Lock()
	customer, wasRead := s.direct[name]
	s.mu.Unlock()
	if !wasRead {
		listed, found := s.list.LookUp(ctx, name)
		if !found {
			return Account{}, false
		}
		customer = Account{
			Relation: Managed, CustomerID: listed.ID, Domain: listed.Domain,
			Subscriptions: listed.Rows, ReadAt: listed.Rows[0].ReadAt, Partial: listed.Partial,
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return customer, len(customer.Of(sku)) == 1 && !s.written[customer.CustomerID] && !s.written[customer.Domain]
}

// remember keeps a direct read for the rest of the run.
func (s *sharedRead) remember(customer Account) {
	if customer.Relation != Managed {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.direct[customer.CustomerID], s.direct[customer.Domain] = customer, customer
}

// invalidate stops serving a customer, because a write is about to change them.
func (s *sharedRead) invalidate(customerID string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.written[customerID] = true
}

// listSource makes the requests that package listing decides on.
type listSource struct{ client *Client }

func (s listSource) Pages(prefix string, pageSize int64) listing.NextPage[Subscription] {
	pages := s.client.newPager(Filter{NamePrefix: prefix})
	pages.size = pageSize
	return func(ctx context.Context) (listing.Page[Subscription], error) {
		next, err := pages.next(ctx)
		return listing.Page[Subscription]{Rows: next.rows, Last: pages.done}, err
	}
}

// OfCustomer returns no rows and no error if Google refuses the name, or answers with the rows of several customers. One
// bad name must not fail the whole list, and the caller can read that customer directly to find out why.
func (s listSource) OfCustomer(ctx context.Context, name string) ([]Subscription, error) {
	all, _, err := s.client.readAll(ctx, Filter{Customer: name, withOffers: true})
	if err == nil {
		err = s.client.refuseOffers(ctx, all.rows)
	}
	rows := all.rows
	if gapi.ClassOf(err) == gapi.Refused || len(rows) > 0 && rows[0].CustomerID != rows[len(rows)-1].CustomerID {
		return nil, nil
	}
	for i := range rows {
		if IsDomain(name) && rows[i].CustomerDomain == "" {
			rows[i].CustomerDomain = name
		}
	}
	return rows, err
}

// ListKey implements listing.Row.
func (s Subscription) ListKey() listing.Key {
	return listing.Key{CustomerID: s.CustomerID, SKU: s.SKU, SubscriptionID: s.ID, Domain: s.CustomerDomain}
}

// WithDomain implements listing.Row.
func (s Subscription) WithDomain(domain string) Subscription {
	s.CustomerDomain = domain
	return s
}
