package reseller

import (
	"context"
	"net/http"
	"net/url"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
)

// CreateCustomer creates a customer, and returns them as the reply gives them.
func (c *Client) CreateCustomer(ctx context.Context, fields Fields) (Customer, error) {
	return c.writeCustomer(ctx, fields[FieldDomain], func(ctx context.Context) (*api.Customer, error) {
		return c.service.Customers.Insert(customerToWire(fields)).Context(ctx).Do()
	})
}

// PatchCustomer sets the given fields, and returns the customer as the reply gives them.
func (c *Client) PatchCustomer(ctx context.Context, id string, fields Fields) (Customer, error) {
	return c.writeCustomer(ctx, id, func(ctx context.Context) (*api.Customer, error) {
		return c.service.Customers.Patch(id, customerToWire(fields)).Context(ctx).Do()
	})
}

// writeCustomer sends one change, and returns the customer as its reply gives them.
func (c *Client) writeCustomer(
	ctx context.Context, name string, send func(context.Context) (*api.Customer, error),
) (customer Customer, err error) {
	err = c.write(ctx, name, func(ctx context.Context) error {
		wire, err := send(ctx)
		if err == nil {
			customer, err = customerFromWire(wire, gapi.ReplyBody(ctx))
		}
		return err
	})
	return customer, err
}

// RegisterCustomer gives Google the details of a customer who is to be transferred.
func (c *Client) RegisterCustomer(ctx context.Context, id string, fields Fields, token string) error {
	return c.write(ctx, id, func(ctx context.Context) error {
		call := c.service.Customers.Insert(customerToWire(fields))
		if token != "" {
			call.CustomerAuthToken(token)
		}
		reply, err := call.Context(ctx).Do()
		if err == nil && (reply == nil || reply.CustomerId == "") {
			return errNoCustomer
		}
		return err
	})
}

// TransferIn moves subscriptions to the reseller, all in one call. It returns either the
// failure of the whole, or the outcome of each part, which is nil for one that succeeded.
func (c *Client) TransferIn(ctx context.Context, customerID, token string, moves []Subscription) (parts []*gapi.Error, err error) {
	var requests []request
	for _, moved := range moves {
		order := orderToWire(customerID, Terms{SKU: moved.SKU, Plan: moved.Plan, Seats: moved.SeatCount(), RenewalType: moved.RenewalType})
		requests = append(requests, request{method: http.MethodPost, path: subscriptionsPath(customerID), query: tokenQuery(token), body: order})
	}
	c.listing.invalidate(customerID)
	return c.sendTogether(ctx, requests, token)
}

// TransferOut moves subscriptions to Google, and answers as TransferIn does.
func (c *Client) TransferOut(ctx context.Context, customerID string, moves []Subscription) (parts []*gapi.Error, err error) {
	var requests []request
	for _, moved := range moves {
		path := subscriptionsPath(customerID) + "/" + url.PathEscape(moved.ID)
		requests = append(requests, request{method: http.MethodDelete, path: path, query: url.Values{"deletionType": {string(TransferToDirect)}}})
	}
	c.listing.invalidate(customerID)
	return c.sendTogether(ctx, requests, "")
}

func subscriptionsPath(customerID string) string {
	return "customers/" + url.PathEscape(customerID) + "/subscriptions"
}
