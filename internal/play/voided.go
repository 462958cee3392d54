package play

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/input"
)

const (
	// VoidedWindow is how far back Google lists voided purchases.
	VoidedWindow = 30 * Day
	// windowSlack allows for a start that was worked out as 30 days ago when the run
	// began, and for the time that a request takes.
	windowSlack = 5 * time.Minute
	// maxVoidedPages is a third of the day's quota, and two million rows.
	maxVoidedPages = 2000
)

// The place of each name is its number in the API.
var (
	voidedSources = []string{"USER", "DEVELOPER", "GOOGLE"}
	voidedReasons = []string{
		"OTHER", "REMORSE", "NOT_RECEIVED", "DEFECTIVE", "ACCIDENTAL_PURCHASE", "FRAUD",
		"FRIENDLY_FRAUD", "CHARGEBACK", "UNACKNOWLEDGED_PURCHASE",
	}
)

// Voided is an order that was charged back, refunded with a revocation, or refunded in part by quantity.
type Voided struct {
	OrderID, Token           string
	PurchaseTime, VoidedTime time.Time
	Source, Reason           string
	// Quantity is 0 unless it is a partial refund by quantity.
	Quantity int64
}

// VoidedQuery asks for an app's voided purchases. A zero time is left to Google.
type VoidedQuery struct {
	PackageName string
	Start, End  time.Time
}

// VoidedList is the answer, oldest first.
type VoidedList struct {
	Rows []Voided
	// CutAt is where the list begins, if the query starts before Google's list does.
	CutAt time.Time
}

// voidedPage is decoded by hand: the codes are numbers in Google's library and
// strings in Google's example, and json.Number takes both.
type voidedPage struct {
	TokenPagination struct {
		NextPageToken string `json:"nextPageToken"`
	} `json:"tokenPagination"`
	VoidedPurchases []struct {
		OrderID            string      `json:"orderId"`
		PurchaseToken      string      `json:"purchaseToken"`
		PurchaseTimeMillis json.Number `json:"purchaseTimeMillis"`
		VoidedTimeMillis   json.Number `json:"voidedTimeMillis"`
		VoidedSource       json.Number `json:"voidedSource"`
		VoidedReason       json.Number `json:"voidedReason"`
		VoidedQuantity     json.Number `json:"voidedQuantity"`
	} `json:"voidedPurchases"`
}

// ListVoided reads every page.
func (c *Client) ListVoided(ctx context.Context, query VoidedQuery) (list VoidedList, err error) {
	if !query.Start.IsZero() || !query.End.IsZero() {
		// Google may refuse a time outside its window, which goes by its own clock.
		reply, err := c.SampleVoided(ctx, VoidedQuery{PackageName: query.PackageName})
		oldest := reply.Time.Add(-VoidedWindow)
		switch {
		case err != nil || query.Start.After(reply.Time):
			return list, err
		case !query.End.IsZero() && query.End.Before(oldest.Add(windowSlack)):
			return list, &gapi.Error{
				Cause: "end_time is before Google's list begins",
				Remedy: "The list covers the last 30 days, from " + input.FormatTime(oldest) +
					". For older refunds, see Order management in Play Console.",
			}
		case !query.Start.IsZero() && query.Start.Before(oldest.Add(-windowSlack)):
			list.CutAt = oldest
		}
		if query.Start.Before(oldest.Add(windowSlack)) {
			query.Start = time.Time{}
		}
		if query.End.After(reply.Time) {
			query.End = time.Time{}
		}
	}
	list.Rows, err = c.voidedRows(ctx, query)
	slices.SortStableFunc(list.Rows, func(a, b Voided) int {
		return cmp.Or(a.VoidedTime.Compare(b.VoidedTime), cmp.Compare(a.OrderID, b.OrderID))
	})
	return list, err
}

// SampleVoided asks for one row, with the times exactly as they are given.
func (c *Client) SampleVoided(ctx context.Context, query VoidedQuery) (gapi.Reply, error) {
	_, reply, err := c.voidedPage(ctx, query, url.Values{"maxResults": {"1"}})
	return reply, err
}

func (c *Client) voidedRows(ctx context.Context, query VoidedQuery) (rows []Voided, err error) {
	const remedy = "Check HTTPS_PROXY and any custom endpoint: something other than Google may be answering."
	parameters, seen := url.Values{}, map[string]bool{}
	for range maxVoidedPages {
		page, _, err := c.voidedPage(ctx, query, parameters)
		if err != nil {
			return nil, err
		}
		for _, row := range page.VoidedPurchases {
			rows = append(rows, Voided{
				OrderID: row.OrderID, Token: row.PurchaseToken,
				PurchaseTime: fromMillis(wholeNumber(row.PurchaseTimeMillis)), VoidedTime: fromMillis(wholeNumber(row.VoidedTimeMillis)),
				Source: codeName(row.VoidedSource, voidedSources), Reason: codeName(row.VoidedReason, voidedReasons),
				Quantity: wholeNumber(row.VoidedQuantity),
			})
		}
		next := page.TokenPagination.NextPageToken
		switch {
		case next == "":
			return rows, nil
		case seen[next]:
			return nil, &gapi.Error{Cause: "a page token repeats", Remedy: remedy}
		}
		seen[next], parameters = true, url.Values{"token": {next}}
	}
	return nil, &gapi.Error{
		Cause: fmt.Sprintf("it has more than %d pages", maxVoidedPages), Remedy: "Narrow it with start_time and end_time. " + remedy,
	}
}

func (c *Client) voidedPage(ctx context.Context, query VoidedQuery, parameters url.Values) (page voidedPage, reply gapi.Reply, err error) {
	parameters.Set("type", "1") // Without it, Google leaves subscriptions out.
	parameters.Set("includeQuantityBasedPartialRefund", "true")
	for name, instant := range map[string]time.Time{"startTime": query.Start, "endTime": query.End} {
		if !instant.IsZero() {
			parameters.Set(name, strconv.FormatInt(instant.UnixMilli(), 10))
		}
	}
	reply, err = c.api.Read(ctx, gapi.Call{Quota: c.voidedQuota, Send: func(ctx context.Context) error {
		body, err := c.request(ctx, http.MethodGet, query.PackageName, "purchases/voidedpurchases?"+parameters.Encode(), nil)
		page = voidedPage{}
		if err == nil {
			err = json.Unmarshal(body, &page)
		}
		return err
	}})
	if gapi.StatusOf(err) == http.StatusNotFound {
		// Nothing else is named that Google could fail to find.
		failure := *gapi.AsError(err)
		failure.Cause, failure.Remedy = unknownApp.Cause, unknownApp.Remedy
		return page, reply, &failure
	}
	return page, reply, reword(err, "Google refused the query",
		"Google's message above gives the reason. Check start_time and end_time, or leave them out.")
}

// wholeNumber reads a number that is absent as 0, which Google leaves out.
func wholeNumber(number json.Number) int64 {
	value, _ := number.Int64()
	return value
}

func codeName(code json.Number, names []string) string {
	return enumName(new(int(wholeNumber(code))), names...)
}
