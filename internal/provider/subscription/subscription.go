// Package subscription is googlesubs_reseller_subscription: the resource, the data
// sources for one and for many, and the list resource.
package subscription

import (
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/reseller"
)

const name = "reseller_subscription"

// attributes are those that the resource and the data sources share. The resource's
// arguments take three of the plain names, so it puts current_ before those.
func attributes(s reseller.Subscription, current string) attribute.List {
	return attribute.List{
		attribute.Text("id", s.CustomerID+"/"+s.SKU, "`customer_id/sku_id`.").Fixed(),
		attribute.Text("customer_id", s.CustomerID, "The customer's unique ID, which outlasts a change of domain.").Fixed(),
		attribute.Text("customer_domain", s.CustomerDomain, "The customer's primary domain."),
		attribute.Text("subscription_id", s.ID, "Google's ID for the subscription. It changes when the subscription does, so do not keep it."),
		attribute.Text("sku_name", s.SKUName, "The SKU's display name."),
		attribute.Texts("suspension_reasons", s.SuspensionReasons,
			"Why it is suspended: `RESELLER_INITIATED`, `PENDING_TOS_ACCEPTANCE`, `TRIAL_ENDED`, "+
				"`RENEWAL_WITH_TYPE_CANCEL` or `OTHER`. Empty if it is not."),
		attribute.Number("licensed_seats", s.LicensedSeats, "How many users have a licence."),
		attribute.OptionalBool("in_trial", s.InTrial, "Whether it is in its trial, which it can be with a paid plan already chosen."),
		attribute.Time("trial_end_time", s.TrialEnd, "When the trial ends or ended, in RFC 3339 and UTC."),
		attribute.Time("commitment_end_time", s.CommitmentEnd,
			"When the annual term ends. Null on other payment plans, and with offline billing."),
		attribute.Text(current+"plan", s.Plan, "The payment plan. Google's `ANNUAL` is shown as `ANNUAL_MONTHLY_PAY`."),
		attribute.Number(current+"seats", s.Seats, "The seats bought on an annual plan, or the seat limit on any other."),
		attribute.Text(current+"renewal_type", s.RenewalType, "What happens at the end of an annual term."),
	}
}

// rowAttributes is every field of a subscription, as the data sources give it.
func rowAttributes(s reseller.Subscription) attribute.List {
	return append(attributes(s, ""),
		attribute.Text("sku_id", s.SKU, "The SKU."),
		attribute.Text("status", s.Status, "`ACTIVE` or `SUSPENDED`."),
		attribute.OptionalBool("suspended", attribute.If(s.Status != "", s.IsSuspended()), "Whether it is suspended, for any reason."),
		attribute.Text("purchase_order_id", s.PurchaseOrderID, "The reseller's own reference."),
		attribute.Text("deal_code", s.DealCode, "The discount code."),
		attribute.Text("billing_method", s.BillingMethod, "`ONLINE` or `OFFLINE`."),
		attribute.Time("creation_time", s.Created, "When it was created."),
		attribute.Time("commitment_start_time", s.CommitmentStart, "When the annual term began."),
		attribute.Text("resource_ui_url", s.ConsoleURL, "The customer's subscriptions page in the Admin console."),
	)
}
