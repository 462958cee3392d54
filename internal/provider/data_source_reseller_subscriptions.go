package provider

import (
	"context"
	"iter"
	"reflect"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const (
	argNamePrefix reconcile.Argument = "customer_name_prefix"
	argStatus     reconcile.Argument = "status"
)

var subscriptionsQueryAttributes = attributes{
	"customer":             optionalString("Only this customer's subscriptions, by primary domain or unique ID. All customers by default."),
	"customer_name_prefix": optionalString("Only customers whose domain starts with this. All customers by default."),
	"sku_id":               optionalString("Only this SKU. All SKUs by default."),
	"status":               optionalString("Only this status, such as `ACTIVE` or `SUSPENDED`. Any status by default."),
	"subscriptions":        computedObjects("The subscriptions, ordered by `customer_id` and then `sku_id`. Empty if none matches.", subscriptionRowAttributes),
}

func newSubscriptionsDataSource(connection *connection) *dataSource {
	return &dataSource{
		"_reseller_subscriptions", "Lists a reseller's subscriptions, from every page.",
		subscriptionsQueryAttributes, connection, func() query { return &subscriptionsQuery{} },
	}
}

type subscriptionsQuery struct {
	Customer      types.String `tfsdk:"customer"`
	NamePrefix    types.String `tfsdk:"customer_name_prefix"`
	SKUID         types.String `tfsdk:"sku_id"`
	Status        types.String `tfsdk:"status"`
	Subscriptions types.List   `tfsdk:"subscriptions"`
}

func (q *subscriptionsQuery) arguments() arguments {
	return arguments{
		bind(reseller.ArgCustomer, &q.Customer, plain, reseller.ParseCustomer),
		bind(argNamePrefix, &q.NamePrefix, plain, func(text string) (string, error) { return strings.ToLower(input.Trim(text)), nil }),
		bind(reseller.ArgSKU, &q.SKUID, plain, reseller.ParseSKU),
		bind(argStatus, &q.Status, plain, func(text string) (string, error) { return strings.ToUpper(input.Trim(text)), nil }),
	}
}

func (q *subscriptionsQuery) name() string { return "the list of subscriptions" }

func (q *subscriptionsQuery) read(ctx context.Context, connection *connection, diags *diag.Diagnostics) {
	all := q.arguments()
	listed, shifted, err := connection.reseller.List(ctx, reseller.Filter{Customer: all.text(reseller.ArgCustomer), NamePrefix: all.text(argNamePrefix)})
	if err != nil {
		reportError(diags, "read "+q.name(), err)
		return
	}
	if shifted {
		diags.AddWarning("The list of subscriptions changed while it was read",
			"A row came twice, so another may have been missed. If this plan destroys resources that are made from the list, plan again first.")
	}
	sku, status := all.text(reseller.ArgSKU), all.text(argStatus)
	matching := func(yield func(reseller.Subscription) bool) {
		for _, subscription := range listed {
			if (sku == "" || subscription.SKU == sku) && (status == "" || subscription.Status == status) && !yield(subscription) {
				return
			}
		}
	}
	if err := sendRows(ctx, matching); err != nil {
		reportError(diags, "encode "+q.name(), err)
	}
}

func sendRows(ctx context.Context, subscriptions iter.Seq[reseller.Subscription]) error {
	list, err := startLongList(ctx, "subscriptions")
	if err != nil {
		return err
	}
	rowCodec := newCodec[subscriptionRow](subscriptionRowAttributes)
	for subscription := range subscriptions {
		row, err := rowCodec.encode(ctx, reflect.ValueOf(new(newSubscriptionRow(subscription))))
		if err == nil {
			err = list.add(row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
