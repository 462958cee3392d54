package provider

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const (
	argPurchaseOrderID reconcile.Argument = "purchase_order_id"
	argDealCode        reconcile.Argument = "deal_code"

	suspendOnDestroy  = "SUSPEND"
	transferOnDestroy = "TRANSFER_TO_DIRECT"

	maxPurchaseOrderID = 80
	maxDealCode        = 100
)

var subscriptionCodec = newCodec[subscriptionModel](subscriptionSchema.Attributes)

func newSubscriptionResource(connection *connection) resource.Resource {
	return &lifecycle[reseller.Holdings, reseller.Action]{
		"_reseller_subscription", subscriptionSchema, subscriptionCodec, connection,
		func() subject[reseller.Holdings, reseller.Action] { return &subscriptionModel{} },
	}
}

type subscriptionModel struct {
	Customer         types.String `tfsdk:"customer"`
	SKUID            types.String `tfsdk:"sku_id"`
	Suspended        types.Bool   `tfsdk:"suspended"`
	Seats            types.Int64  `tfsdk:"seats"`
	Plan             types.String `tfsdk:"plan"`
	RenewalType      types.String `tfsdk:"renewal_type"`
	StartPaidService types.Bool   `tfsdk:"start_paid_service"`
	PurchaseOrderID  types.String `tfsdk:"purchase_order_id"`
	DealCode         types.String `tfsdk:"deal_code"`
	CreateIfMissing  types.Bool   `tfsdk:"create_if_missing"`
	AllowCommitment  types.Bool   `tfsdk:"allow_commitment"`
	DeletionPolicy   types.String `tfsdk:"deletion_policy"`

	subscriptionFields
	SuspendedTime      types.String `tfsdk:"suspended_time"`
	CurrentPlan        types.String `tfsdk:"current_plan"`
	CurrentSeats       types.Int64  `tfsdk:"current_seats"`
	CurrentRenewalType types.String `tfsdk:"current_renewal_type"`
}

func (m *subscriptionModel) arguments() arguments {
	return arguments{
		bind(reseller.ArgCustomer, &m.Customer, required|identifies, reseller.ParseCustomer),
		bind(reseller.ArgSKU, &m.SKUID, required|identifies, reseller.ParseSKU),
		bind(reseller.ArgSuspended, &m.Suspended, decides, nil),
		bind(reseller.ArgSeats, &m.Seats, decides, checkSeats),
		bind(reseller.ArgPlan, &m.Plan, decides, enum(reseller.Flexible, reseller.AnnualMonthlyPay, reseller.AnnualYearlyPay, reseller.Trial, reseller.Free)),
		bind(reseller.ArgRenewalType, &m.RenewalType, plain, enum(reseller.RenewalTypes...)),
		bind(reseller.ArgStartPaidService, &m.StartPaidService, decides, nil),
		bind(argPurchaseOrderID, &m.PurchaseOrderID, plain, func(text string) (string, error) { return input.Limited(text, maxPurchaseOrderID) }),
		bind(argDealCode, &m.DealCode, plain, func(text string) (string, error) { return input.Limited(text, maxDealCode) }),
		bind(reseller.ArgCreateIfMissing, &m.CreateIfMissing, identifies, nil),
		bind(reseller.ArgAllowCommitment, &m.AllowCommitment, decides, nil),
		bind(argDeletionPolicy, &m.DeletionPolicy, plain, enum(abandon, suspendOnDestroy, cancelOnDestroy, transferOnDestroy, prevent)),
	}
}

func checkSeats(text string) (string, error) {
	switch seats, _ := strconv.ParseInt(text, 10, 64); {
	case seats < 1:
		return "", errors.New("a subscription has at least 1 seat. To stop paying, set suspended = true; to leave the seats alone, remove the argument")
	case seats > math.MaxInt32:
		return "", errors.New("it is more than Google can count; check the number")
	}
	return text, nil
}

func (m *subscriptionModel) name() string {
	all := m.arguments()
	return all.label(reseller.ArgCustomer) + "/" + all.label(reseller.ArgSKU)
}

func (m *subscriptionModel) validate(diags *diag.Diagnostics) {
	all := m.arguments()
	plan := reseller.PlanName(all.text(reseller.ArgPlan))
	if plan != "" && !plan.Annual() && all.text(reseller.ArgRenewalType) != "" {
		diags.AddAttributeError(pathOf(reseller.ArgRenewalType), "Only annual plans have a renewal type",
			"The plan is "+string(plan)+". Remove renewal_type, or set plan to an annual plan. "+
				`To leave an annual plan, keep it in plan, and set renewal_type = "SWITCH_TO_PAY_AS_YOU_GO".`)
	}
	if plan == reseller.Trial && m.StartPaidService.ValueBool() {
		diags.AddAttributeError(pathOf(reseller.ArgStartPaidService), "Paid service needs a paid plan", "Set plan to FLEXIBLE or an annual plan, or remove start_paid_service.")
	}
}

func (m *subscriptionModel) takeImportID(id string) error {
	customer, sku, err := reseller.ParseImportID(id)
	m.Customer, m.SKUID, m.DeletionPolicy = stringOrNull(customer), stringOrNull(sku), types.StringValue(abandon)
	return err
}

func (m *subscriptionModel) goal(current situation[reseller.Holdings]) reseller.Goal {
	all := m.arguments()
	policy := all.text(argDeletionPolicy)
	goal := reseller.Goal{Customer: all.text(reseller.ArgCustomer), SKU: all.text(reseller.ArgSKU)}
	switch policy {
	case cancelOnDestroy:
		goal.Removal = reseller.Cancel
	case transferOnDestroy:
		goal.Removal = reseller.TransferToDirect
	}
	if current.Origin == reconcile.Destroy {
		if policy == suspendOnDestroy {
			goal.Suspended = new(true)
		}
		return goal
	}

	if former := current.accepted[reseller.ArgSKU]; former != goal.SKU {
		goal.FormerSKU = former
	}
	goal.Suspended = unlessBlank(all.text(reseller.ArgSuspended), m.Suspended.ValueBool())
	goal.Seats, goal.Plan, goal.RenewalType = m.Seats.ValueInt64(), reseller.PlanName(all.text(reseller.ArgPlan)), all.text(reseller.ArgRenewalType)
	goal.PurchaseOrderID, goal.DealCode = all.text(argPurchaseOrderID), all.text(argDealCode)
	goal.StartPaidService, goal.CreateIfMissing = m.StartPaidService.ValueBool(), m.CreateIfMissing.ValueBool()
	// While consent is unknown, a plan shows what it would allow.
	goal.AllowCommitment = mayBeTrue(m.AllowCommitment)
	return goal
}

func (m *subscriptionModel) target(connection *connection, current situation[reseller.Holdings]) reconcile.Target[reseller.Holdings, reseller.Action] {
	target := &reseller.Target{
		Client: connection.reseller, CustomerID: m.CustomerID.ValueString(),
		Goal: m.goal(current), Limits: connection.resellerLimits, Intent: current.Intent,
	}
	if target.Goal.FormerSKU == "" {
		target.SuspendedAt = current.last.SuspendedAt
	}
	return target
}

func (m *subscriptionModel) observe(holdings reseller.Holdings) {
	sku := m.arguments().text(reseller.ArgSKU)
	switch held := holdings.Of(sku); len(held) {
	case 0:
		m.Status = types.StringValue(reseller.Gone)
	case 1:
		subscription := held[0]
		subscription.CustomerDomain = holdings.Domain
		m.subscriptionFields, m.SuspendedTime = newSubscriptionFields(subscription), timeOrNull(holdings.SuspendedAt)
		m.CurrentPlan, m.CurrentRenewalType = stringOrNull(subscription.Plan), stringOrNull(subscription.RenewalType)
		m.CurrentSeats = types.Int64PointerValue(subscription.Seats)
	}
}

func (m *subscriptionModel) stable(intent reconcile.Intent) []string {
	if intent.Asks(reseller.ArgSKU) {
		return []string{"customer_id"}
	}
	return []string{"customer_id", "id"}
}

func (m *subscriptionModel) precheck(ctx context.Context, connection *connection, current situation[reseller.Holdings], diags *diag.Diagnostics) {
	if current.Origin != reconcile.Create && current.Asks(reseller.ArgCustomer) {
		checkSameCustomer(ctx, connection, m.arguments().named(reseller.ArgCustomer), m.CustomerID.ValueString(), m.CustomerDomain.ValueString(), diags)
	}
}

// outgrew allows for a row from the shared read, which may have come without
// the customer's other subscriptions.
func (m *subscriptionModel) outgrew(current situation[reseller.Holdings]) bool {
	goal := m.goal(current)
	if current.Origin == reconcile.Destroy {
		return goal.Removal == reseller.TransferToDirect
	}
	return current.Asks(reseller.ArgSKU) && len(current.last.Of(goal.SKU)) == 0
}

func (m *subscriptionModel) risks(intent reconcile.Intent) []risk {
	var risks []risk
	if intent.Origin == reconcile.Create && mayBeTrue(m.CreateIfMissing) {
		risks = append(risks, risk{reconcile.Order, "order it", reseller.ArgCreateIfMissing})
	}
	if intent.Origin == reconcile.Update && intent.Asks(reseller.ArgSKU) {
		risks = append(risks, risk{cost: reconcile.Switch, deed: "switch its SKU"})
	}
	if mayBeTrue(m.AllowCommitment) {
		risks = append(risks, risk{reconcile.AnnualTerm, "start an annual term", reseller.ArgAllowCommitment})
	}
	if mayBeTrue(m.StartPaidService) {
		risks = append(risks, risk{cost: reconcile.PaidService, deed: "start paid service"})
	}
	plan := reseller.PlanName(m.arguments().text(reseller.ArgPlan))
	if !m.Seats.IsNull() && intent.Asks(reseller.ArgSeats) && (plan == "" || plan.Annual()) {
		risks = append(risks, risk{cost: reconcile.AnnualSeats, deed: "add annual seats"})
	}
	return risks
}

func (m *subscriptionModel) deletion() (policy, effect string) {
	switch policy = m.arguments().text(argDeletionPolicy); policy {
	case suspendOnDestroy:
		effect = "suspends it"
	case cancelOnDestroy:
		effect = "cancels it for good"
	case transferOnDestroy:
		effect = "transfers the customer to Google for good"
	}
	return policy, effect
}
