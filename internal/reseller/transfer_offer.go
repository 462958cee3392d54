package reseller

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/input"
)

const tokenParameter = "customerAuthToken"

// The words for a token that Google refuses.
const (
	TokenRefused = "Google does not accept the transfer token"
	TokenRemedy  = "It is mistyped, has expired, has been used, or was made for another customer or reseller. " +
		"A token may last only 14 days. Ask the customer's administrator for a new one, and set transfer_token to that."
)

// Offer is a subscription that a transfer token can move.
type Offer struct {
	Subscription
	MinimumSeats int64
	// LegacySKU, if set, is what the customer has now. SKU is then what a transfer turns it into.
	LegacySKU string
	// Expires is when it can no longer be moved with this token.
	Expires time.Time
}

// SeatsToOrder is its seats, or Google's minimum if that is more.
func (o Offer) SeatsToOrder() int64 { return max(o.SeatCount(), o.MinimumSeats, 1) }

// ParseTransferToken cleans a transfer token. Its errors do not quote it.
func ParseTransferToken(text string) (string, error) { return input.Identifier(text, maxNameLength) }

// ListOffers returns what a token can move, ordered by SKU. The customer is named by domain or ID.
func (c *Client) ListOffers(ctx context.Context, name, token string) ([]Offer, error) {
	customer, err := c.ReadCustomer(ctx, name)
	if err != nil {
		return nil, err
	}
	if customer.ID == "" {
		problem, remedy := customer.Relation.Explain()
		return nil, &gapi.Error{Cause: problem, Remedy: remedy}
	}
	listed, err := c.ReadOffers(ctx, customer.ID, token)
	if listed.Refusal != "" {
		return nil, &gapi.Error{Cause: TokenRefused, Evidence: listed.Refusal, Remedy: TokenRemedy}
	}
	for i := range listed.Offers {
		listed.Offers[i].CustomerDomain = customer.Fields[FieldDomain] // Google's rows may lack it.
	}
	return listed.Offers, err
}

// OfferList is Google's answer to a transfer token.
type OfferList struct {
	Offers []Offer
	ReadAt time.Time
	// Refusal has Google's words if it does not accept the token.
	Refusal string
}

// ReadOffers asks Google now what a token can move. With no token, it asks what the
// customer has authorized the reseller to take over.
func (c *Client) ReadOffers(ctx context.Context, customerID, token string) (OfferList, error) {
	all, err := c.newPager(Filter{Customer: customerID, transferToken: token, withOffers: true}).rest(ctx)
	if gapi.ClassOf(err) == gapi.Refused && gapi.StatusOf(err) == http.StatusForbidden {
		// Bad credentials get the same answer.
		if _, err := c.readPage(ctx, Filter{}, "", 1); err != nil {
			return OfferList{}, err
		}
		return OfferList{Refusal: gapi.AsError(err).Evidence}, nil
	}
	if slices.ContainsFunc(all.offers, func(offer Offer) bool { return offer.CustomerID != customerID }) {
		return OfferList{}, &gapi.Error{Cause: AnotherCustomersRows, Remedy: "Check any proxy or custom endpoint."}
	}
	if token == "" {
		all.offers = slices.DeleteFunc(all.offers, func(offer Offer) bool { return !offer.Offered })
	}
	slices.SortStableFunc(all.offers, func(a, b Offer) int { return compareRows(a.Subscription, b.Subscription) })
	all.offers = slices.CompactFunc(all.offers, func(a, b Offer) bool { return compareRows(a.Subscription, b.Subscription) == 0 })
	return OfferList{Offers: all.offers, ReadAt: all.readAt}, err
}

// readOfferPage does not use the generated client, which fails if minimumTransferableSeats comes as a string.
func (c *Client) readOfferPage(ctx context.Context, filter Filter, pageToken string, size int64) (page, error) {
	list := request{path: "subscriptions", query: tokenQuery(filter.transferToken)}
	list.query.Set("customerId", filter.Customer)
	list.query.Set("maxResults", strconv.FormatInt(size, 10))
	if filter.NamePrefix != "" {
		list.query.Set("customerNamePrefix", filter.NamePrefix)
	}
	if pageToken != "" {
		list.query.Set("pageToken", pageToken)
	}
	var result page
	reply, err := c.api.Read(ctx, gapi.Call{Secret: filter.transferToken, Send: func(ctx context.Context) error {
		err := c.do(ctx, http.MethodGet, list.target(), "", nil)
		if err == nil {
			result, err = offersFromWire(gapi.ReplyBody(ctx))
		}
		return err
	}})
	result.readAt = reply.Time
	for i := range result.rows {
		result.rows[i].ReadAt = reply.Time
	}
	return result, err
}

// tokenQuery leaves the parameter out if there is no token.
func tokenQuery(token string) url.Values {
	if token == "" {
		return url.Values{}
	}
	return url.Values{tokenParameter: {token}}
}

func offersFromWire(body []byte) (page, error) {
	var wire struct {
		api.Subscriptions
		Rows []struct {
			api.Subscription
			Info struct {
				MinimumSeats json.Number `json:"minimumTransferableSeats"`
				Expires      json.Number `json:"transferabilityExpirationTime"`
				LegacySKU    string      `json:"currentLegacySkuId"`
			} `json:"transferInfo"`
		} `json:"subscriptions"`
	}
	if err := json.Unmarshal(body, &wire); err != nil {
		return page{}, err
	}
	list := wire.Subscriptions
	for _, row := range wire.Rows {
		list.Subscriptions = append(list.Subscriptions, &row.Subscription)
	}
	result, err := pageFromWire(&list, body)
	for i := range result.rows {
		row, info := &result.rows[i], wire.Rows[i].Info
		row.Offered = info.MinimumSeats != "" || info.Expires != ""
		seats, seatsErr := wholeNumber(info.MinimumSeats)
		expires, expiresErr := wholeNumber(info.Expires)
		err = errors.Join(err, seatsErr, expiresErr)
		result.offers = append(result.offers, Offer{*row, seats, info.LegacySKU, fromMillis(expires)})
	}
	return result, err
}

func wholeNumber(number json.Number) (int64, error) {
	if number == "" {
		return 0, nil
	}
	return number.Int64()
}
