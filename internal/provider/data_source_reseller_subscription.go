package provider

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const argSubscriptionID reconcile.Argument = "subscription_id"

var subscriptionRowAttributes = subscriptionAttributes.with(attributes{
	"sku_id":                computedString("The SKU."),
	"plan":                  planAttribute,
	"seats":                 seatsAttribute,
	"renewal_type":          renewalTypeAttribute,
	"suspended":             computedBool("Whether it is suspended, for any reason."),
	"purchase_order_id":     computedString("The reseller's own reference."),
	"deal_code":             computedString("The discount code."),
	"billing_method":        computedString("`ONLINE` or `OFFLINE`."),
	"creation_time":         computedString("When it was created."),
	"commitment_start_time": computedString("When the annual term began."),
	"resource_ui_url":       computedString("The customer's subscriptions page in the Admin console."),
})

// subscriptionRow is every field of a subscription.
type subscriptionRow struct {
	subscriptionFields
	SKUID               types.String `tfsdk:"sku_id"`
	Plan                types.String `tfsdk:"plan"`
	Seats               types.Int64  `tfsdk:"seats"`
	RenewalType         types.String `tfsdk:"renewal_type"`
	Suspended           types.Bool   `tfsdk:"suspended"`
	PurchaseOrderID     types.String `tfsdk:"purchase_order_id"`
	DealCode            types.String `tfsdk:"deal_code"`
	BillingMethod       types.String `tfsdk:"billing_method"`
	CreationTime        types.String `tfsdk:"creation_time"`
	CommitmentStartTime types.String `tfsdk:"commitment_start_time"`
	ResourceUIURL       types.String `tfsdk:"resource_ui_url"`
}

func newSubscriptionRow(s reseller.Subscription) subscriptionRow {
	return subscriptionRow{
		subscriptionFields: newSubscriptionFields(s), SKUID: stringOrNull(s.SKU),
		Plan: stringOrNull(s.Plan), Seats: types.Int64PointerValue(s.Seats), RenewalType: stringOrNull(s.RenewalType),
		Suspended:       types.BoolPointerValue(unlessBlank(s.Status, s.IsSuspended())),
		PurchaseOrderID: stringOrNull(s.PurchaseOrderID), DealCode: stringOrNull(s.DealCode), BillingMethod: stringOrNull(s.BillingMethod),
		CreationTime: timeOrNull(s.Created), CommitmentStartTime: timeOrNull(s.CommitmentStart), ResourceUIURL: stringOrNull(s.ConsoleURL),
	}
}

var subscriptionQueryAttributes = subscriptionRowAttributes.with(attributes{
	"customer": requiredString("The customer's primary domain or unique ID."),
	"sku_id":   schema.StringAttribute{Optional: true, Computed: true, MarkdownDescription: "The SKU. Give either this or `subscription_id`."},
	"subscription_id": schema.StringAttribute{
		Optional: true, Computed: true, MarkdownDescription: "Google's ID for the subscription, which changes when the subscription does. Give either this or `sku_id`.",
	},
})

func newSubscriptionDataSource(connection *connection) *dataSource {
	return &dataSource{
		"_reseller_subscription", "Reads one subscription of a reseller's customer.",
		subscriptionQueryAttributes, connection, func() query { return &subscriptionQuery{} },
	}
}

type subscriptionQuery struct {
	Customer types.String `tfsdk:"customer"`
	subscriptionRow
}

func (q *subscriptionQuery) arguments() arguments {
	return arguments{
		bind(reseller.ArgCustomer, &q.Customer, required, reseller.ParseCustomer),
		bind(reseller.ArgSKU, &q.SKUID, identifies, reseller.ParseSKU),
		bind(argSubscriptionID, &q.SubscriptionID, identifies, reseller.ParseSubscriptionID),
	}
}

func (q *subscriptionQuery) name() string {
	all := q.arguments()
	return all.text(reseller.ArgCustomer) + "/" + all.text(reseller.ArgSKU) + all.text(argSubscriptionID)
}

func (q *subscriptionQuery) validate(diags *diag.Diagnostics) {
	if all := q.arguments(); !all.anyUnknown(identifies) && (all.text(reseller.ArgSKU) == "") == (all.text(argSubscriptionID) == "") {
		diags.AddError("Give exactly one of sku_id and subscription_id", "Prefer sku_id: Google changes subscription_id whenever the subscription is updated.")
	}
}

func (q *subscriptionQuery) read(ctx context.Context, connection *connection, diags *diag.Diagnostics) {
	subscription, err := q.find(ctx, connection.reseller)
	if err != nil {
		reportError(diags, "read "+q.name(), err)
		return
	}
	q.subscriptionRow = newSubscriptionRow(subscription)
}

func (q *subscriptionQuery) find(ctx context.Context, client *reseller.Client) (reseller.Subscription, error) {
	all := q.arguments()
	sku, id := all.text(reseller.ArgSKU), all.text(argSubscriptionID)
	holdings, err := client.RecallHoldings(ctx, all.text(reseller.ArgCustomer), sku)
	if err != nil {
		return reseller.Subscription{}, err
	}
	matches := slices.DeleteFunc(slices.Clone(holdings.Subscriptions), func(s reseller.Subscription) bool { return s.SKU != sku && s.ID != id })
	switch {
	case len(matches) > 1:
		return reseller.Subscription{}, &gapi.Error{Cause: "it is ambiguous", Remedy: reseller.Ambiguity(matches) + " Pick one with subscription_id."}
	case len(matches) == 0 && id != "":
		problem, remedy := holdings.Absence("a subscription with that ID")
		return reseller.Subscription{}, &gapi.Error{Cause: problem, Remedy: remedy + " Google changes the ID when a subscription is updated, so prefer sku_id."}
	case len(matches) == 0:
		problem, remedy := holdings.Absence(sku)
		return reseller.Subscription{}, &gapi.Error{Cause: problem, Remedy: remedy}
	}
	matches[0].CustomerDomain = holdings.Domain
	return matches[0], nil
}
