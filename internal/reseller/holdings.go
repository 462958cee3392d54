package reseller

import (
	"context"
	"net/http"
	"slices"

	"terraform-provider-googlesubs/internal/gapi"
)

// ReadHoldings asks Google now what a customer, named by domain or ID, holds.
func (c *Client) ReadHoldings(ctx context.Context, customer string) (Holdings, error) {
	all, _, err := c.readAll(ctx, Filter{Customer: customer})
	if err != nil {
		standing, err := c.refusedCustomer(ctx, customer, err)
		return Holdings{Standing: standing}, err
	}
	holdings := Holdings{Standing: Managed, Subscriptions: all.rows, ReadAt: all.readAt}
	// Rows of several customers mean that the filter was lost on the way, and
	// acting on the wrong one would cost somebody else money.
	if len(all.rows) > 0 && all.rows[0].CustomerID != all.rows[len(all.rows)-1].CustomerID {
		holdings.Subscriptions = slices.DeleteFunc(all.rows, func(row Subscription) bool {
			return row.CustomerID != customer && row.CustomerDomain != customer
		})
	}
	if IsDomain(customer) {
		holdings.Domain = customer
	} else {
		holdings.CustomerID = customer
	}
	return c.withNames(ctx, holdings)
}

// RecallHoldings is ReadHoldings from the shared read of the book. It may leave
// out SKUs other than the given one, and must never be the ground for a write.
func (c *Client) RecallHoldings(ctx context.Context, customer, sku string) (Holdings, error) {
	if holdings, found := c.book.lookUp(ctx, customer, sku); found {
		return c.withNames(ctx, holdings)
	}
	holdings, err := c.ReadHoldings(ctx, customer)
	if err == nil {
		c.book.remember(holdings)
	}
	return holdings, err
}

// withNames fills in the customer's ID and domain, which Google's rows may lack.
func (c *Client) withNames(ctx context.Context, holdings Holdings) (Holdings, error) {
	for _, row := range holdings.Subscriptions {
		holdings.CustomerID = row.CustomerID
		if row.CustomerDomain != "" {
			holdings.Domain = row.CustomerDomain
		}
	}
	if holdings.CustomerID != "" && holdings.Domain != "" {
		return holdings, nil
	}
	customer, err := c.getCustomer(ctx, holdings.CustomerID+holdings.Domain)
	switch {
	case gapi.ClassOf(err) == gapi.Refused && len(holdings.Subscriptions) > 0:
		return holdings, nil
	case gapi.StatusOf(err) == http.StatusNotFound:
		return Holdings{Standing: Unknown}, nil
	case err != nil:
		return Holdings{}, err
	}
	holdings.CustomerID, holdings.Domain = customer.ID, customer.Fields[FieldDomain]
	return holdings, nil
}

// refusedCustomer works out why a customer's subscriptions could not be listed.
func (c *Client) refusedCustomer(ctx context.Context, customer string, refusal error) (Standing, error) {
	standing, err := c.standingAfter(ctx, refusal)
	// A domain that nobody has may be forbidden too, and can still be ordered for.
	if standing == Foreign && IsDomain(customer) {
		if _, err := c.getCustomer(ctx, customer); gapi.StatusOf(err) == http.StatusNotFound {
			return Unknown, nil
		}
	}
	return standing, err
}
