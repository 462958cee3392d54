package subscription

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

const (
	suspendOnDestroy  = "SUSPEND"
	cancelOnDestroy   = "CANCEL"
	transferOnDestroy = "TRANSFER_TO_DIRECT"
)

func (m *model) Arguments() argument.List {
	const names = argument.Required | argument.Identifies
	goal := &m.goal
	return argument.List{
		argument.Text(subscription.ArgCustomer, &goal.Customer,
			"The customer's primary domain or unique ID. You can change it to another name for the same customer, "+
				"but not to a different customer.",
		).As(names).Clean(reseller.ParseCustomer),
		argument.Text(subscription.ArgSKU, &goal.SKU,
			"The SKU, such as `1010020028`. If you edit it, the provider switches the subscription to the new SKU, or adopts that SKU "+
				"if the customer already has it. A switch ends any discount. On `ANNUAL_MONTHLY_PAY` it must be an upgrade, and it starts "+
				"a new term, which cannot be undone. This API cannot switch an `ANNUAL_YEARLY_PAY` subscription.",
		).As(names).Clean(reseller.ParseSKU).Changes(ofAnotherSubscription...),
		argument.Text(subscription.ArgSwitchFrom, &m.switchFrom,
			"The SKU to switch from when this resource is created, if the customer has that one and lacks `sku_id`. Use it when an "+
				"upgrade also changes a `for_each` key. The provider then switches rather than buys, even with `create_if_missing`. "+
				"It does nothing once the resource is in state. None by default.",
		).Clean(reseller.ParseSKU).AlsoNames(subscription.ArgSKU),
		argument.OptionalBool(subscription.ArgSuspended, &goal.Suspended,
			"`true` suspends the subscription, unless it is already suspended for any reason. `false` lifts your own suspension. "+
				"An annual plan is still billed while it is suspended, and activating it after its renewal date starts a new term. "+
				"Google may cancel a subscription after 60 days of suspension. Not managed by default.",
		).As(argument.Exclusive),
		argument.Number(subscription.ArgSeats, &goal.Seats,
			"The seats to pay for on an annual plan, or the seat limit on any other. You need it to buy a subscription, and to move "+
				"to an annual plan. Annual seats cannot be reduced before the term ends, so the provider adds them only when you edit "+
				"this argument, and never to repair drift. Not managed by default.",
		).As(argument.Exclusive).Clean(checkSeats),
		argument.Text(subscription.ArgPlan, &goal.Plan,
			"The payment plan: `FLEXIBLE`, `ANNUAL_MONTHLY_PAY` (or `ANNUAL`), `ANNUAL_YEARLY_PAY`, `TRIAL` or `FREE`. A trial can move "+
				"to any paid plan, and a flexible plan can become annual, which cannot be undone before the term ends. "+
				"Setting it on a trial that has ended starts billing. Not managed by default.",
		).As(argument.Exclusive).Clean(reseller.ParsePlan),
		argument.Enum(subscription.ArgRenewalType, &goal.RenewalType, reseller.RenewalTypes,
			"What happens at the end of an annual term: `"+strings.Join(reseller.RenewalTypes, "`, `")+"`. You can change it until then. "+
				"Once a term has ended with `CANCEL`, another value may start a new term, so it needs `allow_commitment`. "+
				"Not managed by default.",
		).As(argument.Exclusive),
		argument.Bool(subscription.ArgStartPaidService, &goal.StartPaidService,
			"`true` ends a trial that has a paid plan, and starts billing. It cannot be undone. Defaults to false."),
		argument.Text(subscription.ArgPurchaseOrderID, &goal.PurchaseOrderID,
			"Your own reference, of at most 80 characters, which appears on Google's invoice. "+sentOnlyWithAnotherChange+
				" If it is not set, a switch keeps the one that Google has.",
		).Clean(atMost(reseller.MaxPurchaseOrderID)),
		argument.Text(subscription.ArgDealCode, &goal.DealCode,
			"A discount code from Google, of at most 100 characters. "+sentOnlyWithAnotherChange+" None by default.",
		).Clean(atMost(reseller.MaxDealCode)),
		argument.Bool(subscription.ArgCreateIfMissing, &goal.CreateIfMissing,
			"`true` buys the subscription, with `plan` and `seats`, if the customer lacks it when this resource is created or replaced. "+
				"One that disappears later is not bought again. The API cannot cancel most subscriptions. Defaults to false."),
		argument.Bool(subscription.ArgAllowCommitment, &goal.AllowCommitment,
			"`true` allows a write that starts an annual term, which cannot be undone. It covers only an apply that creates the resource, "+
				"sets this argument, or edits the argument that starts the term, such as `plan`. Remove it once the term has started, "+
				"because a new `for_each` key creates the resource again. Defaults to false."),
		argument.Func(subscription.ArgApplyOn, m.setApplyOn, applyOnDescription).Clean(subscription.CleanApplyOn),
		lifecycle.DeletionPolicy(&m.policy, []string{suspendOnDestroy, cancelOnDestroy, transferOnDestroy},
			"`SUSPEND` suspends it. `CANCEL` ends it for good, which Google refuses for Workspace editions. `TRANSFER_TO_DIRECT` hands "+
				"a customer who has no other subscription to Google, and they cannot come back to you for 18 months."),
	}
}

const sentOnlyWithAnotherChange = "Google takes it only when the subscription is bought, is switched, or changes its payment plan, " +
	"so editing it alone gives a warning and sends nothing."

const applyOnDescription = "Holds this subscription's edits back. " +
	"With a date such as `2027-02-01`, which means the start of that day in UTC, " +
	"or a time with an offset, the first plan from then on has the edits. With `renewal`, the arguments `seats`, `plan`, `sku_id` and " +
	"`renewal_type` describe the next annual term. Nothing runs by itself: see the [scheduling guide](../guides/scheduling.md). " +
	"By default edits are applied at once."

func (m *model) setApplyOn(text string) {
	m.goal.ApplyOn, _ = subscription.ParseApplyOn(text) // Validation has already reported a bad value.
}

func atMost(length int) func(string) (string, error) {
	return func(text string) (string, error) { return input.Limited(text, length) }
}

func checkSeats(text string) (string, error) {
	switch seats, _ := strconv.ParseInt(text, 10, 64); {
	case seats < 1:
		return "", errors.New("a subscription has at least 1 seat. suspended = true pauses the billing of a flexible plan. " +
			`An annual plan is billed until its term ends, and renewal_type = "CANCEL" stops it then. ` +
			"To leave the seats alone, remove the argument")
	case seats > math.MaxInt32:
		return "", errors.New("it is more than Google can count; check the number")
	}
	return text, nil
}

func (m *model) Validate([]reconcile.Argument) (obstacles []reconcile.Obstacle) {
	plan := m.goal.Plan
	if plan != "" && !plan.Annual() && m.goal.RenewalType != "" {
		obstacles = append(obstacles, reconcile.Obstacle{
			Argument: subscription.ArgRenewalType, Fatal: true, Summary: "Only annual plans have a renewal type",
			Remedy: "The payment plan is " + string(plan) + ". Remove renewal_type, or set plan to an annual plan. " +
				`To leave an annual plan, keep it in plan, and set renewal_type = "SWITCH_TO_PAY_AS_YOU_GO".`,
		})
	}
	if plan == catalog.Trial && m.goal.StartPaidService {
		obstacles = append(obstacles, reconcile.Obstacle{
			Argument: subscription.ArgStartPaidService, Fatal: true, Summary: "Paid service needs a paid plan",
			Remedy: "Set plan to FLEXIBLE or an annual plan, or remove start_paid_service.",
		})
	}
	return obstacles
}
