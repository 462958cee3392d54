package reseller

import (
	"context"
	"net/http"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

// AnotherCustomersRows is the cause of the error when Google is asked about one customer, and lists another's subscriptions.
const AnotherCustomersRows = "Google answered with the subscriptions of another customer"

// ReadAccount asks Google now what a customer, named by domain or ID, holds.
func (c *Client) ReadAccount(ctx context.Context, customer string) (observed Account, err error) {
	err = c.awaitNewCustomer(ctx, customer, func(ctx context.Context, customer string) (_ Relation, err error) {
		observed, err = c.readAccount(ctx, customer)
		return observed.Relation, err
	})
	return observed, err
}

func (c *Client) readAccount(ctx context.Context, customer string) (Account, error) {
	all, _, err := c.readAllOf(ctx, Filter{Customer: customer})
	if err != nil {
		relation, err := c.refusedCustomer(ctx, customer, err)
		return Account{Relation: relation}, err
	}
	observed := Account{Relation: Managed, ReadAt: all.readAt}
	// The filter may be lost on the way, and a write to the wrong customer would
	// cost somebody else money. The rows are sorted by customer, so comparing the
	// first with the last compares them all.
	observed.Subscriptions = slices.DeleteFunc(all.rows, func(row Subscription) bool { return belongsToAnother(row, customer) })
	kept := observed.Subscriptions
	if len(kept) == 0 && len(all.rows) > 0 || len(kept) > 0 && kept[0].CustomerID != kept[len(kept)-1].CustomerID {
		return Account{}, &gapi.Error{
			Cause: AnotherCustomersRows,
			Remedy: "Name the customer by their primary domain, not a secondary one, or by their unique ID. " +
				"If you did, check any proxy or custom endpoint.",
		}
	}
	if IsDomain(customer) {
		observed.Domain = customer
	} else {
		observed.CustomerID = customer
	}
	return c.withNames(ctx, observed)
}

// readAllOf is readAll for one customer. subscriptions.list may learn of a new customer later than customers.get
// does, whoever created them. So if only customers.get shows the customer, it waits and tries again.
func (c *Client) readAllOf(ctx context.Context, filter Filter) (all page, shifted bool, err error) {
	ctx, retryBudget := gapi.WithRetryBudget(ctx, c.retryTimeout)
	id := c.NewCustomers.idOf(filter.Customer)
	filter.withOffers = true
	for attempt := 1; ; attempt++ {
		all, shifted, err = c.readAll(ctx, filter)
		if err == nil {
			err = c.refuseOffers(ctx, all.rows)
		}
		if gapi.StatusOf(err) != http.StatusNotFound {
			return all, shifted, err
		}
		if id == "" {
			customer, getErr := c.getCustomer(ctx, filter.Customer)
			if getErr != nil && gapi.ClassOf(getErr) != gapi.Refused {
				return page{}, false, getErr
			}
			if customer.Relation != Managed {
				return page{}, false, err
			}
			id = customer.ID
			c.NewCustomers.noteNew(id)
		}
		if gaveUp := retryBudget.Wait(ctx, notShownYet(id), attempt); gaveUp != nil {
			return page{}, false, gaveUp
		}
	}
}

// refuseOffers returns a 403 if the rows are only offered for a transfer, and the customer is not the reseller's. Google may
// list such rows once a customer has authorized a transfer, whereas it answers 403 for anyone else's customer.
func (c *Client) refuseOffers(ctx context.Context, rows []Subscription) error {
	i := slices.IndexFunc(rows, func(row Subscription) bool { return row.Offered })
	if i < 0 {
		return nil
	}
	found, err := c.ReadCustomerOnce(ctx, rows[i].CustomerID)
	if err != nil || found.Relation == Managed {
		return err
	}
	problem, remedy := Foreign.Explain()
	return &gapi.Error{Class: gapi.Refused, Status: http.StatusForbidden, Cause: problem, Remedy: remedy}
}

func belongsToAnother(row Subscription, customer string) bool {
	if IsDomain(customer) {
		return row.CustomerDomain != "" && row.CustomerDomain != customer
	}
	return row.CustomerID != customer
}

// ReadSharedAccount is ReadAccount from the listing. Its answer
// may be Partial, and no write may rest on it.
func (c *Client) ReadSharedAccount(ctx context.Context, customer, sku string) (Account, error) {
	if observed, found := c.listing.lookUp(ctx, customer, sku); found {
		return c.withNames(ctx, observed)
	}
	observed, err := c.ReadAccount(ctx, customer)
	if err == nil {
		c.listing.remember(observed)
	}
	return observed, err
}

// withNames fills in the customer's ID and domain, which Google's rows may lack.
func (c *Client) withNames(ctx context.Context, observed Account) (Account, error) {
	for _, row := range observed.Subscriptions {
		observed.CustomerID = row.CustomerID
		if row.CustomerDomain != "" {
			observed.Domain = row.CustomerDomain
		}
	}
	if observed.CustomerID != "" && observed.Domain != "" {
		return observed, nil
	}
	customer, err := c.getCustomer(ctx, observed.CustomerID+observed.Domain)
	switch {
	case gapi.ClassOf(err) == gapi.Refused && len(observed.Subscriptions) > 0:
		return observed, nil
	case gapi.StatusOf(err) == http.StatusNotFound:
		return Account{Relation: Unknown}, nil
	case RefusedForTeams(err):
		_, err = c.relationAfter(ctx, err)
		return Account{}, err
	case err != nil:
		return Account{}, err
	}
	observed.CustomerID, observed.Domain, observed.CustomerType = customer.ID, customer.Fields[FieldDomain], customer.Fields[FieldType]
	return observed, nil
}

// WithType fills in the customer's type, which the list of subscriptions does not give. If Google refuses to
// tell it, the type stays empty, and the plan does not check what that type of customer may buy.
func (c *Client) WithType(ctx context.Context, observed Account) (Account, error) {
	if observed.Relation != Managed || observed.CustomerType != "" {
		return observed, nil
	}
	customer, err := c.getCustomer(ctx, observed.CustomerID)
	if gapi.ClassOf(err) == gapi.Refused {
		return observed, nil
	}
	observed.CustomerType = customer.Fields[FieldType]
	return observed, err
}

// Now asks Google for its time.
func (c *Client) Now(ctx context.Context) (time.Time, error) {
	first, err := c.readPage(ctx, Filter{}, "", 1)
	return first.readAt, err
}

// refusedCustomer works out why a customer's subscriptions could not be listed.
func (c *Client) refusedCustomer(ctx context.Context, customer string, refusal error) (Relation, error) {
	relation, err := c.relationAfter(ctx, refusal)
	// Google may also answer 403 for a domain that no customer has. A customer can be created there, so it counts as Unknown.
	if relation == Foreign && IsDomain(customer) {
		if _, err := c.getCustomer(ctx, customer); gapi.StatusOf(err) == http.StatusNotFound {
			return Unknown, nil
		}
	}
	return relation, err
}
