package subscription

import (
	"context"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// ListDataSource reads many subscriptions.
var ListDataSource = query.Kind{
	Name: name + "s", Description: "Lists a reseller's subscriptions, from every page, or those that a transfer token can move.",
	New: func() query.Query { return &listing{} },
}

type listing struct {
	filter
	token string
	// offers is keyed by subscription ID.
	offers map[string]reseller.Offer
}

func (l *listing) Arguments() argument.List {
	return append(l.filter.Arguments(), argument.Text(customer.ArgTransferToken, &l.token,
		"Lists what this token can move to you, and moves nothing. It needs `customer`. Google may refuse a token that has been used, "+
			"so remove the data source before you transfer. None by default.").As(argument.Secret).Clean(reseller.ParseTransferToken))
}

func (l *listing) Validate(unknown []reconcile.Argument) []reconcile.Obstacle {
	if l.token == "" || l.Customer != "" || slices.Contains(unknown, subscription.ArgCustomer) {
		return nil
	}
	return []reconcile.Obstacle{{
		Summary: "transfer_token needs customer", Fatal: true,
		Remedy: "Set customer to the primary domain or the unique ID of the customer who made the token.",
	}}
}

func (l *listing) Read(ctx context.Context, connected *connection.Connection) ([]reconcile.Obstacle, error) {
	if l.token == "" {
		return l.filter.Read(ctx, connected)
	}
	offers, err := connected.Reseller.ListOffers(ctx, l.Customer, l.token)
	l.offers = map[string]reseller.Offer{}
	for _, offer := range offers {
		if l.keeps(offer.Subscription) && strings.HasPrefix(offer.CustomerDomain, l.NamePrefix) {
			l.found, l.offers[offer.ID] = append(l.found, offer.Subscription), offer
		}
	}
	return nil, err
}

func (l *listing) Attributes() attribute.List {
	// The rows of a long list all share this one value.
	notOffered := transferInfo(reseller.Offer{}, false)
	row := func(s reseller.Subscription) attribute.List {
		if offer, offered := l.offers[s.ID]; offered {
			return append(rowAttributes(s), transferInfo(offer, true))
		}
		return append(rowAttributes(s), notOffered)
	}
	return attribute.List{
		attribute.Objects("subscriptions", l.found, row, "The subscriptions, ordered by `customer_id` and then `sku_id`. Empty if none matches."),
		rosterCSV(l.found),
	}
}

func transferInfo(offer reseller.Offer, offered bool) attribute.Attribute {
	return attribute.Object("transfer_info", attribute.List{
		attribute.Number("minimum_transferable_seats", &offer.MinimumSeats, "The fewest seats that a transfer can have."),
		attribute.Text("current_legacy_sku_id", offer.LegacySKU, "The SKU that the customer has now, if a transfer changes it to `sku_id`."),
		attribute.Time("transferability_expiration_time", offer.Expires, "When the token can no longer move it."),
	}, offered, "The terms of a transfer. Null without `transfer_token`.")
}
