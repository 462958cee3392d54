package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

var purchaseQueryAttributes = purchaseAttributes.with(attributes{
	"region_code":           computedString("The user's billing country, as an ISO 3166 code."),
	"canceled_by":           computedString("Who stopped renewal: `USER`, `DEVELOPER`, `SYSTEM`, or `REPLACEMENT` after a change of plan."),
	"cancel_time":           computedString("When the user canceled."),
	"cancel_survey_reason":  computedString("The reason that the user picked when canceling, such as `COST_RELATED`."),
	"auto_resume_time":      computedString("When a paused subscription resumes."),
	"linked_purchase_token": sensitive(computedString("The token of the purchase that this one replaced.")),
	"developer_payload":     computedString("The text attached at acknowledgement. Only v1 gives it."),
	"raw_json":              sensitive(computedString("Google's whole reply, for `jsondecode`. It may hold tokens and personal data.")),
	"line_items": computedObjects("The products in the purchase, in Google's order. v1 gives only the one in `product_id`.", attributes{
		"product_id":           computedString("The product's ID."),
		"expiry_time":          computedString("When it expires or next renews. Null for an item that has not started."),
		"auto_renewing":        computedBool("Whether it is set to renew."),
		"prepaid":              computedBool("Whether it is a prepaid plan."),
		"pending_cancellation": computedBool("Whether it is an instalment plan that ends with its commitment."),
		"order_id":             computedString("The ID of its latest order that was paid."),
		"base_plan_id":         computedString("The base plan."),
		"offer_id":             computedString("The discounted offer, if any."),
		"offer_tags":           computedStrings("The offer's tags."),
		"replaced_by":          computedString("The product that takes its place at the next renewal."),
		"price_currency":       computedString("The currency of the recurring price."),
		"price_micros":         computedNumber("The recurring price, in millionths of the currency."),
	}),
})

func newPurchaseDataSource(connection *connection) *dataSource {
	return &dataSource{
		"_play_purchase", "Reads a Google Play subscription purchase. The token is stored in state; the ephemeral resource of this name avoids that.",
		purchaseQueryAttributes, connection, func() query { return &purchaseQuery{} },
	}
}

type purchaseQuery struct {
	purchaseFields
	RegionCode          types.String `tfsdk:"region_code"`
	CanceledBy          types.String `tfsdk:"canceled_by"`
	CancelTime          types.String `tfsdk:"cancel_time"`
	CancelSurveyReason  types.String `tfsdk:"cancel_survey_reason"`
	AutoResumeTime      types.String `tfsdk:"auto_resume_time"`
	LinkedPurchaseToken types.String `tfsdk:"linked_purchase_token"`
	DeveloperPayload    types.String `tfsdk:"developer_payload"`
	RawJSON             types.String `tfsdk:"raw_json"`
	LineItems           types.List   `tfsdk:"line_items"`
}

type lineItemModel struct {
	ProductID           types.String `tfsdk:"product_id"`
	ExpiryTime          types.String `tfsdk:"expiry_time"`
	AutoRenewing        bool         `tfsdk:"auto_renewing"`
	Prepaid             bool         `tfsdk:"prepaid"`
	PendingCancellation bool         `tfsdk:"pending_cancellation"`
	OrderID             types.String `tfsdk:"order_id"`
	BasePlanID          types.String `tfsdk:"base_plan_id"`
	OfferID             types.String `tfsdk:"offer_id"`
	OfferTags           types.List   `tfsdk:"offer_tags"`
	ReplacedBy          types.String `tfsdk:"replaced_by"`
	PriceCurrency       types.String `tfsdk:"price_currency"`
	PriceMicros         *int64       `tfsdk:"price_micros"`
}

func (q *purchaseQuery) read(ctx context.Context, connection *connection, diags *diag.Diagnostics) {
	if q.checkAPIVersion(connection, diags); diags.HasError() {
		return
	}
	reference := q.reference()
	purchase, err := connection.play.Get(ctx, reference)
	if err != nil {
		reportError(diags, "read "+q.name(), err)
		return
	}
	// With no goal, all that the planner can object to is a product that is not there.
	if plan := play.PlanPurchase(play.Goal{Reference: reference}, purchase, play.Limits{}, reconcile.Intent{Origin: reconcile.Import}); plan.Blocked() {
		reportObstacles(diags, plan.Obstacles)
		return
	}

	q.observe(purchase)
	q.RegionCode, q.AutoResumeTime = stringOrNull(purchase.RegionCode), timeOrNull(purchase.AutoResumeTime)
	q.CanceledBy, q.CancelTime, q.CancelSurveyReason = stringOrNull(purchase.CanceledBy), timeOrNull(purchase.CancelTime), stringOrNull(purchase.CancelSurveyReason)
	q.LinkedPurchaseToken, q.DeveloperPayload, q.RawJSON = stringOrNull(purchase.LinkedToken), stringOrNull(purchase.DeveloperPayload), stringOrNull(string(purchase.Raw))
	items := make([]lineItemModel, len(purchase.Items))
	for i, item := range purchase.Items {
		items[i] = lineItemModel{
			ProductID: stringOrNull(item.ProductID), ExpiryTime: timeOrNull(item.Expiry), OrderID: stringOrNull(item.OrderID),
			AutoRenewing: item.AutoRenewing, Prepaid: item.Prepaid, PendingCancellation: item.PendingCancellation,
			BasePlanID: stringOrNull(item.BasePlanID), OfferID: stringOrNull(item.OfferID), OfferTags: stringList(item.OfferTags),
			ReplacedBy: stringOrNull(item.ReplacedBy), PriceCurrency: stringOrNull(item.Currency), PriceMicros: unlessBlank(item.Currency, item.PriceMicros),
		}
	}
	list, problems := types.ListValueFrom(ctx, q.LineItems.ElementType(ctx), items)
	q.LineItems = list
	diags.Append(problems...)
}
