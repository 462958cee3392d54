package subscription

import (
	"context"
	"slices"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

const argSubscriptionID reconcile.Argument = "subscription_id"

// DataSource reads one subscription.
var DataSource = query.Kind{
	Name: name, Description: "Reads one subscription of a reseller's customer.",
	New: func() query.Query { return &lookup{} },
}

type lookup struct {
	customer, sku, id string
	found             reseller.Subscription
}

func (l *lookup) String() string { return l.customer + "/" + l.sku + l.id }

func (l *lookup) Arguments() argument.List {
	return argument.List{
		argument.Text(subscription.ArgCustomer, &l.customer, "The customer's primary domain or unique ID.").
			As(argument.Required).Clean(reseller.ParseCustomer),
		argument.Text(subscription.ArgSKU, &l.sku, "The SKU. Give either this or `subscription_id`.").Clean(reseller.ParseSKU),
		argument.Text(argSubscriptionID, &l.id,
			"Google's ID for the subscription, which changes when the subscription does. Give either this or `sku_id`.").
			Clean(reseller.ParseSubscriptionID),
	}
}

func (l *lookup) Validate(unknown []reconcile.Argument) []reconcile.Obstacle {
	if slices.Contains(unknown, subscription.ArgSKU) || slices.Contains(unknown, argSubscriptionID) || (l.sku == "") != (l.id == "") {
		return nil
	}
	return []reconcile.Obstacle{{
		Summary: "Give exactly one of sku_id and subscription_id", Fatal: true,
		Remedy: "Prefer sku_id: Google changes subscription_id whenever the subscription is updated.",
	}}
}

func (l *lookup) Read(ctx context.Context, connected *connection.Connection) ([]reconcile.Obstacle, error) {
	observed, err := connected.Reseller.ReadSharedAccount(ctx, l.customer, l.sku)
	if err != nil {
		return nil, err
	}
	matches := slices.DeleteFunc(slices.Clone(observed.Subscriptions), func(s reseller.Subscription) bool {
		return s.SKU != l.sku && s.ID != l.id
	})
	switch {
	case len(matches) > 1:
		return nil, &gapi.Error{Cause: "it is ambiguous", Remedy: reseller.Ambiguity(matches) + " Pick one with subscription_id."}
	case len(matches) == 0 && l.id != "":
		problem, remedy := observed.Absence("a subscription with that ID")
		return nil, &gapi.Error{Cause: problem, Remedy: remedy + " Google changes the ID when a subscription is updated, so prefer sku_id."}
	case len(matches) == 0:
		problem, remedy := observed.Absence(l.sku)
		return nil, &gapi.Error{Cause: problem, Remedy: remedy}
	}
	l.found = matches[0]
	l.found.CustomerDomain = observed.Domain
	return nil, nil
}

func (l *lookup) Attributes() attribute.List { return rowAttributes(l.found) }
