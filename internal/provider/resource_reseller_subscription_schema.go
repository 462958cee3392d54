package provider

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-googlesubs/internal/reseller"
)

var subscriptionSchema = schema.Schema{
	MarkdownDescription: "Adopts or orders a customer's Google Workspace subscription, and manages its suspension, seats, plan and renewal. " +
		"An argument that is left out is not managed.",
	Attributes: subscriptionAttributes.with(attributes{
		"customer": requiredString("The customer's primary domain or unique ID. It may change to another name for the same customer, " +
			"but not to a different customer."),
		"sku_id": requiredString("The SKU, such as `1010020028`. An edit adopts the new SKU if the customer holds it, and otherwise switches to it. " +
			"On an annual plan a switch starts a new term, and cannot be undone."),
		"suspended": optionalBool("`true` suspends it, unless it is suspended already for any reason. `false` lifts the reseller's own suspension. " +
			"Either can be undone, but Google may cancel a subscription after 60 days of suspension, " +
			"and activating an annual plan after its renewal date starts a new term. Not managed by default."),
		"seats": schema.Int64Attribute{
			Optional: true,
			MarkdownDescription: "The seats to buy on an annual plan, or the cap on another. Required to order, and to move to an annual plan. " +
				"Added annual seats cannot be taken back before the term ends, and drift never adds any. Not managed by default.",
		},
		"plan": optionalString("`FLEXIBLE`, `ANNUAL_MONTHLY_PAY`, `ANNUAL_YEARLY_PAY`, `TRIAL` or `FREE`. A trial can take any paid plan, " +
			"and a flexible plan can become annual, which cannot be undone before the term ends. Not managed by default."),
		"renewal_type": optionalString("What happens at the end of an annual term: `" + strings.Join(reseller.RenewalTypes, "`, `") + "`. " +
			"It can be changed until then. Not managed by default."),
		"start_paid_service": optionalBool("`true` ends a trial that has a paid plan, and billing begins. Cannot be undone. Defaults to false."),
		"purchase_order_id": optionalString("Your own reference, of at most 80 characters, which appears on Google's invoice. " +
			"It is sent with an order, a switch or a change of plan; an edit alone sends nothing. None by default."),
		"deal_code": optionalString("A discount code from Google, of at most 100 characters. " +
			"It is sent with an order, a switch or a change of plan; an edit alone sends nothing. None by default."),
		"create_if_missing": optionalBool("Lets the creation of this resource order the subscription, from `plan` and `seats`. " +
			"Drift never orders. Most orders cannot be undone through the API. Defaults to false."),
		"allow_commitment": optionalBool("Consents to a step that starts an annual term, which cannot be undone. It counts on create, " +
			"and when it or the argument behind the step is edited, so drift never buys a year. Defaults to false."),
		"deletion_policy": deletionPolicyAttribute("`SUSPEND` suspends it. `CANCEL` ends it, which Google refuses for Workspace editions, " +
			"and `TRANSFER_TO_DIRECT` hands a customer with no other subscription to Google; neither can be undone."),

		"status": computedString("`ACTIVE`, `SUSPENDED`, or `GONE` if the customer has left or no longer holds the SKU. " +
			"The other attributes then keep their last values."),
		"suspended_time":       computedString("When this provider suspended it. Plans warn from day 50 of Google's 60."),
		"current_plan":         planAttribute,
		"current_seats":        seatsAttribute,
		"current_renewal_type": renewalTypeAttribute,
	}),
}
