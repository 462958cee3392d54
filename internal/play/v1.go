package play

// The older get, defer and cancel. They are written by hand because Google's
// library has dropped the first, will drop the others, and cannot send a
// cancellation type.

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"strconv"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// V1Shutdown says when Google turns the older calls off.
const V1Shutdown = "Google shuts down the v1 get on 2027-08-31, and the v1 defer and cancel on 2028-08-31."

// v1Purchase uses pointers where 0 is a value.
type v1Purchase struct {
	StartTimeMillis            int64  `json:"startTimeMillis,string"`
	ExpiryTimeMillis           int64  `json:"expiryTimeMillis,string"`
	AutoResumeTimeMillis       int64  `json:"autoResumeTimeMillis,string"`
	UserCancellationTimeMillis int64  `json:"userCancellationTimeMillis,string"`
	PriceAmountMicros          int64  `json:"priceAmountMicros,string"`
	PriceCurrencyCode          string `json:"priceCurrencyCode"`
	AutoRenewing               bool   `json:"autoRenewing"`
	CountryCode                string `json:"countryCode"`
	DeveloperPayload           string `json:"developerPayload"`
	OrderID                    string `json:"orderId"`
	LinkedPurchaseToken        string `json:"linkedPurchaseToken"`
	AcknowledgementState       *int   `json:"acknowledgementState"`
	PaymentState               *int   `json:"paymentState"`
	PurchaseType               *int   `json:"purchaseType"`
	CancelReason               *int   `json:"cancelReason"`
	CancelSurveyResult         struct {
		CancelSurveyReason *int `json:"cancelSurveyReason"`
	} `json:"cancelSurveyResult"`
}

// CheckV1Product objects to a reference that v1 cannot look up.
func (c *Client) CheckV1Product(reference Reference, intent reconcile.Intent) []reconcile.Obstacle {
	if !c.useV1 || reference.ProductID != "" || !intent.Knows(ArgProductID) {
		return nil
	}
	return []reconcile.Obstacle{{
		Summary: reference.String() + " needs product_id", Fatal: true,
		Remedy: "Play API v1 finds a purchase by its product. Set product_id, or remove play_api_version from the provider block.",
	}}
}

func (c *Client) getV1(ctx context.Context, reference Reference) (Purchase, error) {
	var wire v1Purchase
	reply, err := c.api.Read(ctx, gapi.Call{Secret: reference.Token, Quota: c.readQuota, Send: func(ctx context.Context) error {
		body, err := c.sendV1(ctx, http.MethodGet, reference, "", nil)
		wire = v1Purchase{}
		if err == nil {
			err = json.Unmarshal(body, &wire)
		}
		if err == nil && wire.ExpiryTimeMillis == 0 && wire.PaymentState == nil {
			return errNoPurchase
		}
		return err
	}})
	if status := gapi.StatusOf(err); status == http.StatusBadRequest || status == http.StatusNotFound {
		// If the product is wrong or may have ended, only v2 can list the right ones.
		purchase, v2Err := c.getV2(ctx, reference)
		item, found := purchase.Item(reference.ProductID)
		if v2Err == nil && (!found || item.Ended || !item.AutoRenewing && len(purchase.Items) > 1) {
			return purchase, nil
		}
	}
	if err != nil {
		return Purchase{}, err
	}
	return wire.purchase(reference.ProductID, reply), nil
}

func (c *Client) deferV1(ctx context.Context, reference Reference, item LineItem, days int64) error {
	var request struct {
		DeferralInfo struct {
			Expected int64 `json:"expectedExpiryTimeMillis,string"`
			Desired  int64 `json:"desiredExpiryTimeMillis,string"`
		} `json:"deferralInfo"`
	}
	request.DeferralInfo.Expected = item.Expiry.UnixMilli()
	request.DeferralInfo.Desired = item.Expiry.AddDate(0, 0, int(days)).UnixMilli()
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	reference.ProductID = item.ProductID
	return c.change(ctx, reference, func(ctx context.Context) error {
		reply, err := c.sendV1(ctx, http.MethodPost, reference, ":defer", body)
		if err == nil && !bytes.Contains(reply, []byte(`"newExpiryTimeMillis"`)) {
			return errNoExpiry
		}
		return err
	})
}

func (c *Client) cancelV1(ctx context.Context, reference Reference, cancellationType CancellationType) error {
	body, err := json.Marshal(struct {
		CancellationType CancellationType `json:"cancellationType"`
	}{cancellationType})
	if err != nil {
		return err
	}
	return c.change(ctx, reference, func(ctx context.Context) error {
		_, err := c.sendV1(ctx, http.MethodPost, reference, ":cancel", body)
		return err
	})
}

func (c *Client) sendV1(ctx context.Context, method string, reference Reference, verb string, body []byte) ([]byte, error) {
	path := "purchases/subscriptions/" + pathSegment(reference.ProductID) + "/tokens/" + pathSegment(reference.Token) + verb
	return c.request(ctx, method, reference.PackageName, path, body)
}

func (w v1Purchase) purchase(productID string, reply gapi.Reply) Purchase {
	state := w.state(reply.Time)
	return Purchase{
		State:           state,
		Time:            reply.Time,
		Partial:         true,
		Acknowledgement: enumName(w.AcknowledgementState, AcknowledgementPending, Acknowledged),
		Test:            isZero(w.PurchaseType),
		Items: []LineItem{{
			ProductID: productID, Expiry: fromMillis(w.ExpiryTimeMillis), AutoRenewing: w.AutoRenewing,
			// v1 has no mark for prepaid, but nothing else runs without renewing or being canceled.
			Prepaid: state == Active && !w.AutoRenewing,
			OrderID: w.OrderID, Currency: w.PriceCurrencyCode, PriceMicros: w.PriceAmountMicros,
		}},
		StartTime:  fromMillis(w.StartTimeMillis),
		RegionCode: w.CountryCode,
		CanceledBy: enumName(w.CancelReason, "USER", "SYSTEM", canceledByReplacement, "DEVELOPER"),
		CancelTime: fromMillis(w.UserCancellationTimeMillis),
		CancelSurveyReason: enumName(w.CancelSurveyResult.CancelSurveyReason,
			"OTHERS", "NOT_ENOUGH_USAGE", "TECHNICAL_ISSUES", "COST_RELATED", "FOUND_BETTER_APP"),
		AutoResumeTime:   fromMillis(w.AutoResumeTimeMillis),
		LinkedToken:      w.LinkedPurchaseToken,
		DeveloperPayload: w.DeveloperPayload,
		Raw:              reply.Body,
	}
}

// state works out what v2 would say, since v1 has no such field.
func (w v1Purchase) state(now time.Time) State {
	expiry := fromMillis(w.ExpiryTimeMillis)
	running, unpaid := expiry.After(now), isZero(w.PaymentState)
	switch {
	case unpaid && (w.StartTimeMillis == 0 || w.ExpiryTimeMillis == 0):
		return Pending
	case !w.AutoRenewing && !running:
		return Expired
	case !w.AutoRenewing && w.CancelReason != nil:
		return Canceled
	case !running && w.AutoResumeTimeMillis != 0:
		return Paused
	case unpaid && running:
		return InGracePeriod
	case unpaid:
		return OnHold
	case now.Sub(expiry) < renewalShowsWithin:
		return Active
	}
	return Expired
}

func isZero(code *int) bool { return code != nil && *code == 0 }

// enumName gives v2's name for one of v1's numbers. A number that Google adds
// later passes through.
func enumName(code *int, names ...string) string {
	switch {
	case code == nil:
		return ""
	case *code >= 0 && *code < len(names):
		return names[*code]
	}
	return strconv.Itoa(*code)
}

func fromMillis(millis int64) time.Time {
	if millis == 0 {
		return time.Time{}
	}
	return time.UnixMilli(millis).UTC()
}
