package subscription

import (
	"context"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// filter is what the list data source and the list resource share.
type filter struct {
	reseller.Filter
	sku, status string
	found       []reseller.Subscription
}

func (f *filter) String() string { return "the list of subscriptions" }

func (f *filter) Arguments() argument.List {
	return argument.List{
		argument.Text(subscription.ArgCustomer, &f.Customer,
			"Only this customer's subscriptions, by primary domain or unique ID. All customers by default.").Clean(reseller.ParseCustomer),
		argument.Text("customer_name_prefix", &f.NamePrefix, "Only customers whose domain starts with this. All customers by default.").
			Clean(inCase(strings.ToLower)),
		argument.Text(subscription.ArgSKU, &f.sku, "Only this SKU. All SKUs by default.").Clean(reseller.ParseSKU),
		argument.Text("status", &f.status, "Only this status, such as `ACTIVE` or `SUSPENDED`. Any status by default.").
			Clean(inCase(strings.ToUpper)),
	}
}

func inCase(change func(string) string) func(string) (string, error) {
	return func(text string) (string, error) { return change(input.Trim(text)), nil }
}

// keeps applies the filters that Google's list lacks.
func (f *filter) keeps(s reseller.Subscription) bool {
	return (f.sku == "" || s.SKU == f.sku) && (f.status == "" || s.Status == f.status)
}

func (f *filter) Read(ctx context.Context, connected *connection.Connection) ([]reconcile.Obstacle, error) {
	listed, shifted, err := connected.Reseller.List(ctx, f.Filter)
	// The listing keeps the list, so it must not be changed in place.
	f.found = listed
	if f.sku+f.status != "" {
		f.found = slices.DeleteFunc(slices.Clone(listed), func(s reseller.Subscription) bool { return !f.keeps(s) })
	}
	if shifted {
		return []reconcile.Obstacle{{
			Summary: "The list of subscriptions changed while it was read",
			Remedy: "A row came twice, so another may have been missed. " +
				"If this plan destroys resources that are made from the list, plan again first.",
		}}, err
	}
	return nil, err
}
