package subscription

import (
	"context"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

var identity = &lifecycle.Identity{
	Parts: []lifecycle.Part{
		{Name: "customer_id", Description: "The customer's unique ID. An import also takes their primary domain."},
		{Name: subscription.ArgSKU, Description: "The SKU.", Clean: reseller.CleanSKU},
	},
	// A switch keeps the resource, and changes its SKU.
	Import: importIdentity,
}

func importID(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
	customer, sku, err := reseller.ParseImportID(id)
	return argument.Texts{subscription.ArgCustomer: customer, subscription.ArgSKU: sku}, err
}

// importIdentity names the customer as terraform query does, so that the
// configuration which that writes imports with no diff.
func importIdentity(ctx context.Context, connected *connection.Connection, identity argument.Texts) (argument.Texts, error) {
	customer, sku, err := reseller.ParseImportID(identity["customer_id"] + "/" + identity[subscription.ArgSKU])
	if err != nil {
		return nil, err
	}
	observed, err := connected.Reseller.ReadSharedAccount(ctx, customer, sku)
	if held := observed.Of(sku); len(held) == 1 {
		return nameOf(held[0]), err
	}
	return argument.Texts{subscription.ArgCustomer: customer, subscription.ArgSKU: sku}, err
}

// nameOf prefers the domain, which people can read. The ID goes with it, since teams can share a domain.
func nameOf(s reseller.Subscription) argument.Texts {
	texts := argument.Texts{
		subscription.ArgCustomer: s.CustomerID, subscription.ArgSKU: s.SKU,
		"customer_id": s.CustomerID, "customer_domain": s.CustomerDomain,
	}
	if s.CustomerDomain != "" {
		texts[subscription.ArgCustomer] = s.CustomerDomain
	}
	return texts
}
