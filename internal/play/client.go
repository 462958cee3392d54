package play

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"google.golang.org/api/androidpublisher/v3"
	"google.golang.org/api/googleapi"

	"terraform-provider-googlesubs/internal/gapi"
)

const (
	defaultRoot = "https://androidpublisher.googleapis.com/"

	// Google allows 3,000 requests a minute in each bucket. The extra second
	// covers requests that arrive closer together than they left.
	quotaLimit  = 2999
	quotaWindow = time.Minute + time.Second

	voidedQuotaLimit  = 30
	voidedQuotaWindow = 31 * time.Second
)

// Client calls the Play Developer API. It serves one run of Terraform, and remembers what that run has written.
type Client struct {
	api       *gapi.Client
	purchases *androidpublisher.PurchasesService
	orders    *androidpublisher.OrdersService
	useV1     bool
	// Google counts gets and acknowledgements in one bucket, and revoke and v1's
	// cancel and defer in another. Orders and voided purchases have their own.
	readQuota, changeQuota, orderQuota, voidedQuota *gapi.Quota

	deferrals *deferralRegistry
	before    *readsBeforeWrites
	// readsBefore is true of the client that BeforeWrites returns.
	readsBefore bool
}

// NewClient does no I/O. An empty root means Google's.
func NewClient(ctx context.Context, config gapi.Config, root string, useV1 bool) (*Client, error) {
	api := gapi.NewClient(config, gapi.API{
		Root: cmp.Or(root, defaultRoot), Scope: androidpublisher.AndroidpublisherScope, Diagnoses: diagnoses,
	})
	service, err := androidpublisher.NewService(ctx, api.ServiceOptions()...)
	if err != nil {
		return nil, err
	}
	return &Client{
		api: api, purchases: service.Purchases, orders: service.Orders, useV1: useV1,
		readQuota: gapi.NewQuota(quotaLimit, quotaWindow), changeQuota: gapi.NewQuota(quotaLimit, quotaWindow),
		orderQuota: gapi.NewQuota(quotaLimit, quotaWindow), voidedQuota: gapi.NewQuota(voidedQuotaLimit, voidedQuotaWindow),
		deferrals: &deferralRegistry{}, before: newReadsBeforeWrites(),
	}, nil
}

// Get reads a purchase. One that Google no longer keeps comes back as Gone.
func (c *Client) Get(ctx context.Context, reference Reference) (Purchase, error) {
	if c.useV1 && reference.ProductID != "" {
		return c.readPurchase(reference, true, func() (Purchase, error) { return orGone(c.getV1(ctx, reference)) })
	}
	return c.GetV2(ctx, reference)
}

// GetV2 is Get on v2, whatever the provider block says.
func (c *Client) GetV2(ctx context.Context, reference Reference) (Purchase, error) {
	return c.readPurchase(reference, false, func() (Purchase, error) { return orGone(c.getV2(ctx, reference)) })
}

func orGone(purchase Purchase, err error) (Purchase, error) {
	if gapi.StatusOf(err) == http.StatusGone {
		// The 410 for a purchase that expired long ago may have no body.
		failure := gapi.AsError(err)
		return Purchase{State: Gone, TokenInvalid: len(failure.Reasons) > 0 && !failure.HasReason(longExpiredReasons...)}, nil
	}
	return purchase, err
}

// Acknowledge tells Google that the user has what they paid for.
func (c *Client) Acknowledge(ctx context.Context, reference Reference, purchase Purchase, payload string) error {
	c.before.keepPurchase(reference, purchase)
	// The product is optional here, and Google discourages it with add-ons.
	var productID string
	if products := purchase.products(func(item LineItem) bool { return !item.Ended }); len(products) == 1 {
		productID = products[0]
	}
	body := &androidpublisher.SubscriptionPurchasesAcknowledgeRequest{DeveloperPayload: payload}
	_, err := c.api.Write(ctx, gapi.Call{Secret: reference.Token, Quota: c.readQuota, Send: func(ctx context.Context) error {
		return c.purchases.Subscriptions.Acknowledge(reference.PackageName, productID, reference.Token, body).Context(ctx).Do()
	}})
	return err
}

// Cancel stops renewal. On v2 it is tied to the given read.
func (c *Client) Cancel(ctx context.Context, reference Reference, purchase Purchase, cancellationType CancellationType) error {
	c.before.keepPurchase(reference, purchase)
	// v1 would not find the purchase by an item that has ended.
	if item, _ := purchase.Item(reference.ProductID); c.useV1 && reference.ProductID != "" && !item.Ended {
		return c.cancelV1(ctx, reference, cancellationType)
	}
	return c.cancelV2(ctx, reference, purchase.Etag, cancellationType)
}

// change sends a revoke, or v1's cancel or defer.
func (c *Client) change(ctx context.Context, reference Reference, send func(context.Context) error) error {
	_, err := c.api.Write(ctx, gapi.Call{Secret: reference.Token, Quota: c.changeQuota, Send: send})
	return err
}

// changeInBothQuotas sends v2's cancel or defer. Google does not say which bucket
// counts them, so they take a place in each.
func (c *Client) changeInBothQuotas(ctx context.Context, reference Reference, send func(context.Context) error) error {
	_, err := c.api.Write(ctx, gapi.Call{Secret: reference.Token, Quota: c.readQuota, Send: func(ctx context.Context) error {
		if err := c.changeQuota.Wait(ctx); err != nil {
			return err
		}
		return send(ctx)
	}})
	return err
}

// pathSegment also escapes colons, since one would start the verb.
func pathSegment(text string) string { return strings.ReplaceAll(url.PathEscape(text), ":", "%3A") }

// request is for the calls that Google's library cannot make. The path follows the app's.
func (c *Client) request(ctx context.Context, method, packageName, path string, body []byte) ([]byte, error) {
	address := c.api.Root() + "androidpublisher/v3/applications/" + pathSegment(packageName) + "/" + path
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := c.api.HTTP().Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if err := googleapi.CheckResponse(response); err != nil {
		return nil, err
	}
	return io.ReadAll(response.Body)
}
