package reseller

import (
	"context"
	"fmt"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reseller/listing"
)

// MaxPages allows 200,000 subscriptions.
const MaxPages = 2000

// Filter narrows the list at Google. Empty fields match everything.
type Filter struct {
	Customer   string
	NamePrefix string
	// transferToken, if set, lists the subscriptions that the token can transfer. Customer must then be a unique ID.
	transferToken string
	// withOffers sets Offered on the rows that the reseller does not hold, and that are only offered for a transfer.
	withOffers bool
}

type page struct {
	rows   []Subscription
	next   string
	readAt time.Time
	// offers has the rows of a list that was asked for with a transfer token.
	offers []Offer
}

func (c *Client) readPage(ctx context.Context, filter Filter, token string, size int64) (page, error) {
	if filter.transferToken != "" || filter.withOffers {
		return c.readOfferPage(ctx, filter, token, size)
	}
	call := c.service.Subscriptions.List().MaxResults(size)
	if filter.Customer != "" {
		call.CustomerId(filter.Customer)
	}
	if filter.NamePrefix != "" {
		call.CustomerNamePrefix(filter.NamePrefix)
	}
	if token != "" {
		call.PageToken(token)
	}
	var result page
	reply, err := c.api.Read(ctx, gapi.Call{Send: func(ctx context.Context) error {
		wire, err := call.Context(ctx).Do()
		if err == nil {
			result, err = pageFromWire(wire, gapi.ReplyBody(ctx))
		}
		return err
	}})
	result.readAt = reply.Time
	for i := range result.rows {
		result.rows[i].ReadAt = reply.Time
	}
	return result, err
}

// pager walks the list one page at a time, and refuses one that has no end.
type pager struct {
	client *Client
	filter Filter
	size   int64
	token  string
	seen   map[string]bool
	done   bool
}

func (c *Client) newPager(filter Filter) *pager {
	return &pager{client: c, filter: filter, size: listing.PageSize, seen: map[string]bool{}}
}

func (p *pager) next(ctx context.Context) (page, error) {
	const remedy = "Narrow the list with customer or customer_name_prefix, and check any proxy or custom endpoint."
	switch {
	case p.seen[p.token]:
		return page{}, &gapi.Error{Cause: "the list never ends: a page token repeats", Remedy: remedy}
	case len(p.seen) == MaxPages:
		return page{}, &gapi.Error{Cause: fmt.Sprintf("the list has more than %d pages", MaxPages), Remedy: remedy}
	}
	p.seen[p.token] = true
	result, err := p.client.readPage(ctx, p.filter, p.token, p.size)
	p.token, p.done = result.next, result.next == ""
	return result, err
}

// rest returns all remaining pages as one.
func (p *pager) rest(ctx context.Context) (all page, err error) {
	for !p.done {
		next, err := p.next(ctx)
		if err != nil {
			return page{}, err
		}
		all.rows, all.offers, all.readAt = append(all.rows, next.rows...), append(all.offers, next.offers...), next.readAt
	}
	return all, nil
}

// ListAsSent returns the whole list in Google's own order, repeats included.
func (c *Client) ListAsSent(ctx context.Context) ([]Subscription, error) {
	all, err := c.newPager(Filter{}).rest(ctx)
	return all.rows, err
}

// readAll returns every page's rows, sorted.
func (c *Client) readAll(ctx context.Context, filter Filter) (all page, shifted bool, err error) {
	all, err = c.newPager(filter).rest(ctx)
	if err != nil {
		return page{}, false, err
	}
	all.rows, shifted = listing.Sort(all.rows)
	return all, shifted, nil
}

func compareRows(a, b Subscription) int { return listing.Compare(a, b) }

// List returns the subscriptions that match, ordered by customer ID and SKU.
// shifted is true if the list changed while it was read, so that a row may be missing.
func (c *Client) List(ctx context.Context, filter Filter) (rows []Subscription, shifted bool, err error) {
	read := c.readAll
	if filter.Customer != "" {
		read = c.readAllOf
	}
	all, shifted, err := read(ctx, filter)
	if err != nil && filter.Customer != "" {
		relation, err := c.refusedCustomer(ctx, filter.Customer, err)
		if err != nil {
			return nil, false, err
		}
		problem, remedy := relation.Explain()
		return nil, false, &gapi.Error{Cause: problem, Remedy: remedy}
	}
	if err == nil && filter == (Filter{}) {
		c.listing.list.Adopt(all.rows, shifted)
	}
	return all.rows, shifted, err
}
