package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/reseller"
)

var subscriptionAttributes = attributes{
	"id":              computedString("`customer_id/sku_id`."),
	"customer_id":     computedString("The customer's unique ID, which outlasts a change of domain."),
	"customer_domain": computedString("The customer's primary domain."),
	"subscription_id": computedString("Google's ID for the subscription. It changes when the subscription does, so do not keep it."),
	"sku_name":        computedString("The SKU's display name."),
	"status":          computedString("`ACTIVE` or `SUSPENDED`."),
	"suspension_reasons": computedStrings("Why it is suspended: `RESELLER_INITIATED`, `PENDING_TOS_ACCEPTANCE`, `TRIAL_ENDED`, " +
		"`RENEWAL_WITH_TYPE_CANCEL` or `OTHER`. Empty if it is not."),
	"licensed_seats":      computedNumber("How many users have a licence."),
	"in_trial":            computedBool("Whether it is in its trial, which it can be with a paid plan already chosen."),
	"trial_end_time":      computedString("When the trial ends or ended, in RFC 3339 and UTC."),
	"commitment_end_time": computedString("When the annual term ends. Null on other plans, and with offline billing."),
}

// The resource has these three under current_ names, since its arguments take the plain ones.
var (
	planAttribute        = computedString("The plan. Google's `ANNUAL` is shown as `ANNUAL_MONTHLY_PAY`.")
	seatsAttribute       = computedNumber("The seats bought on an annual plan, or the cap on another.")
	renewalTypeAttribute = computedString("What happens at the end of an annual term.")
)

// subscriptionFields is what the resource and the data sources have in common.
type subscriptionFields struct {
	ID                types.String `tfsdk:"id"`
	CustomerID        types.String `tfsdk:"customer_id"`
	CustomerDomain    types.String `tfsdk:"customer_domain"`
	SubscriptionID    types.String `tfsdk:"subscription_id"`
	SKUName           types.String `tfsdk:"sku_name"`
	Status            types.String `tfsdk:"status"`
	SuspensionReasons types.List   `tfsdk:"suspension_reasons"`
	LicensedSeats     types.Int64  `tfsdk:"licensed_seats"`
	InTrial           types.Bool   `tfsdk:"in_trial"`
	TrialEndTime      types.String `tfsdk:"trial_end_time"`
	CommitmentEndTime types.String `tfsdk:"commitment_end_time"`
}

func newSubscriptionFields(s reseller.Subscription) subscriptionFields {
	return subscriptionFields{
		ID: types.StringValue(s.CustomerID + "/" + s.SKU), CustomerID: stringOrNull(s.CustomerID), CustomerDomain: stringOrNull(s.CustomerDomain),
		SubscriptionID: stringOrNull(s.ID), SKUName: stringOrNull(s.SKUName),
		Status: stringOrNull(s.Status), SuspensionReasons: stringList(s.SuspensionReasons),
		LicensedSeats: types.Int64PointerValue(s.LicensedSeats), InTrial: types.BoolPointerValue(s.InTrial),
		TrialEndTime: timeOrNull(s.TrialEnd), CommitmentEndTime: timeOrNull(s.CommitmentEnd),
	}
}
