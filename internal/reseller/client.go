package reseller

import (
	"cmp"
	"context"
	"net/http"
	"sync"
	"time"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
)

const defaultRoot = "https://reseller.googleapis.com/"

var diagnoses = []gapi.Diagnosis{
	{
		// The class is Refused and not Fatal, because Google also answers so for a single customer who has left.
		Statuses: []int{http.StatusForbidden},
		Class:    gapi.Refused,
		Cause:    "the caller has no reseller access",
		Remedy: "Google sees {principal} calling. The caller must be an administrator of the reseller's own domain, " +
			"with access to the Partner Sales Console. Set impersonated_user_email to one, " +
			"and grant the service account domain-wide delegation for {scope}.",
	},
	{
		Statuses: []int{http.StatusPreconditionFailed},
		Class:    gapi.Refused,
		Cause:    "the account does not meet a condition of this call",
		Remedy: "Trying again does not help. To buy or switch to a SKU, check in the Partner Sales Console " +
			"that you may sell it to this customer. " +
			"For a cancellation or a transfer, the customer's account needs an administrator.",
	},
}

// Client calls the Reseller API. It serves one run of Terraform.
type Client struct {
	api     *gapi.Client
	service *api.Service
	listing *sharedRead

	// Notes is what the run's resources and books tell each other.
	Notes        Notes
	NewCustomers *NewCustomers
	retryTimeout time.Duration
	// switchedFrom holds the customer_id/sku_id of each subscription that this run has switched.
	switchedFrom sync.Map
}

// NewClient does no I/O. An empty root means Google's.
func NewClient(ctx context.Context, config gapi.Config, root string) (*Client, error) {
	scope := api.AppsOrderScope
	if config.ReadOnly {
		scope = api.AppsOrderReadonlyScope
	}
	client := &Client{
		api: gapi.NewClient(config, gapi.API{Root: cmp.Or(root, defaultRoot), Scope: scope, Delegated: true, Diagnoses: diagnoses}),
	}
	client.listing, client.NewCustomers, client.retryTimeout = newSharedRead(client), trackNewCustomers(), config.RetryTimeout
	var err error
	client.service, err = api.NewService(ctx, client.api.ServiceOptions()...)
	return client, err
}

// write sends one change for a customer, whom the shared read then stops serving.
func (c *Client) write(ctx context.Context, customerID string, send func(context.Context) error) error {
	c.listing.invalidate(customerID)
	_, err := c.api.Write(ctx, gapi.Call{Send: send})
	// Google can answer 404 for a customer who was just created, even after another call has shown them.
	if gapi.StatusOf(err) == http.StatusNotFound && c.NewCustomers.idOf(customerID) == customerID && customerID != "" {
		failure := notShownYet(customerID)
		failure.Evidence = gapi.AsError(err).Evidence
		return failure
	}
	return err
}

// relationAfter says what a refusal to read one customer means, or returns the
// error if it means nothing about that customer.
func (c *Client) relationAfter(ctx context.Context, refusal error) (Relation, error) {
	status := gapi.StatusOf(refusal)
	if status == http.StatusBadRequest || RefusedForTeams(refusal) {
		failure := *gapi.AsError(refusal)
		failure.Remedy = "Check the customer's name. A domain that several customers share, as team customers can, " +
			"does not name one of them: use the unique ID."
		return "", &failure
	}
	if gapi.ClassOf(refusal) != gapi.Refused || (status != http.StatusForbidden && status != http.StatusNotFound) {
		return "", refusal
	}
	// Bad credentials and a wrong endpoint get the same answers, for everyone.
	if _, err := c.readPage(ctx, Filter{}, "", 1); err != nil {
		return "", err
	}
	if status == http.StatusNotFound {
		return Unknown, nil
	}
	return Foreign, nil
}
