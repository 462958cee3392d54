package provider

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	argDeveloperPayload reconcile.Argument = "developer_payload"
	argCancellationType reconcile.Argument = "cancellation_type"
	argRefundType       reconcile.Argument = "refund_type"

	cancelOnDestroy = "CANCEL"
	revokeOnDestroy = "REVOKE"
)

var purchaseSchema = schema.Schema{
	MarkdownDescription: "Adopts a Google Play subscription purchase, and acknowledges, defers, cancels or revokes it. " +
		"An argument that is left out is not managed. A change of `package_name` or `purchase_token` replaces the resource.",
	Attributes: purchaseAttributes.with(attributes{
		"acknowledged": optionalBool("`true` acknowledges the purchase, without which Google refunds it after three days. " +
			"Cannot be undone. Unset or `false`, nothing is done."),
		"developer_payload": optionalString("Text that is attached when this resource acknowledges the purchase. None by default. It cannot be changed afterwards."),
		"defer_until": optionalString("The purchase is deferred, by whole days and free of charge, until its expiry is **at least** this instant. " +
			"Takes RFC 3339, a date (meaning 00:00 UTC) or epoch milliseconds. Cannot be undone. Unset, nothing is deferred."),
		"canceled": optionalBool("`true` stops renewal; access lasts until the expiry and nothing is refunded. " +
			"The provider cannot undo it. Unset or `false`, nothing is done."),
		"cancellation_type": optionalString("`DEVELOPER_REQUESTED_STOP_PAYMENTS` (the default), which nobody can undo and which releases an instalment commitment, " +
			"or `USER_REQUESTED_STOP_RENEWALS`, which the user can undo in the Play Store."),
		"revoked": optionalBool("`true` ends access now and refunds the latest payment, in place of every other step. " +
			"Needs `refund_type`. Cannot be undone. Unset or `false`, nothing is done."),
		"refund_type":     optionalString("`PRORATED` or `FULL`. It has no default, and is required to revoke."),
		"deletion_policy": deletionPolicyAttribute("`CANCEL` cancels it, with `cancellation_type`, and `REVOKE` revokes it, with `refund_type`; neither can be undone."),
	}),
}

var purchaseCodec = newCodec[purchaseModel](purchaseSchema.Attributes)

func newPurchaseResource(connection *connection) resource.Resource {
	return &lifecycle[play.Purchase, play.Action]{
		"_play_purchase", purchaseSchema, purchaseCodec, connection,
		func() subject[play.Purchase, play.Action] { return &purchaseModel{} },
	}
}

type purchaseModel struct {
	purchaseFields
	Acknowledged     types.Bool   `tfsdk:"acknowledged"`
	DeveloperPayload types.String `tfsdk:"developer_payload"`
	DeferUntil       types.String `tfsdk:"defer_until"`
	Canceled         types.Bool   `tfsdk:"canceled"`
	CancellationType types.String `tfsdk:"cancellation_type"`
	Revoked          types.Bool   `tfsdk:"revoked"`
	RefundType       types.String `tfsdk:"refund_type"`
	DeletionPolicy   types.String `tfsdk:"deletion_policy"`
}

func (m *purchaseModel) arguments() arguments {
	return append(m.purchaseFields.arguments(),
		bind(play.ArgAcknowledged, &m.Acknowledged, plain, nil),
		bind(argDeveloperPayload, &m.DeveloperPayload, plain, nil),
		bind(play.ArgDeferUntil, &m.DeferUntil, decides, cleanTime),
		bind(play.ArgCanceled, &m.Canceled, decides, nil),
		bind(argCancellationType, &m.CancellationType, decides, enum(play.StopPayments, play.StopRenewals)),
		bind(play.ArgRevoked, &m.Revoked, decides, nil),
		bind(argRefundType, &m.RefundType, decides, enum(play.ProratedRefund, play.FullRefund)),
		bind(argDeletionPolicy, &m.DeletionPolicy, plain, enum(abandon, cancelOnDestroy, revokeOnDestroy, prevent)),
	)
}

func cleanTime(text string) (string, error) {
	instant, err := input.Time(text)
	return input.FormatTime(instant), err
}

func (m *purchaseModel) validate(diags *diag.Diagnostics) {
	all := m.arguments()
	if m.RefundType.IsUnknown() || all.text(argRefundType) != "" {
		return
	}
	const remedy = `Set refund_type to "PRORATED" or "FULL". It has no default, because it decides how much is paid back.`
	if m.Revoked.ValueBool() {
		diags.AddAttributeError(pathOf(play.ArgRevoked), "Revoking needs refund_type", remedy)
	} else if all.text(argDeletionPolicy) == revokeOnDestroy {
		diags.AddAttributeError(pathOf(argDeletionPolicy), "Revoking needs refund_type", remedy)
	}
}

func (m *purchaseModel) takeImportID(id string) error {
	reference, err := play.ParseImportID(id)
	m.PackageName, m.PurchaseToken, m.ProductID = stringOrNull(reference.PackageName), stringOrNull(reference.Token), stringOrNull(reference.ProductID)
	m.DeletionPolicy = types.StringValue(abandon)
	return err
}

func (m *purchaseModel) goal(current situation[play.Purchase]) play.Goal {
	all := m.arguments()
	goal := play.Goal{
		Reference:        m.reference(),
		CancellationType: play.CancellationType(all.text(argCancellationType)),
		RefundType:       play.RefundType(all.text(argRefundType)),
	}
	if current.Origin == reconcile.Destroy {
		policy := all.text(argDeletionPolicy)
		goal.Canceled, goal.Revoked = policy == cancelOnDestroy, policy == revokeOnDestroy
		return goal
	}
	goal.Acknowledged, goal.DeveloperPayload = m.Acknowledged.ValueBool(), m.DeveloperPayload.ValueString()
	// A step whose kind is not known yet is warned of as a risk, not described wrongly.
	goal.Canceled, goal.Revoked = m.Canceled.ValueBool() && !m.CancellationType.IsUnknown(), m.Revoked.ValueBool() && !m.RefundType.IsUnknown()
	goal.DeferUntil, _ = time.Parse(time.RFC3339, all.text(play.ArgDeferUntil)) // Unset gives the zero time.
	for _, name := range []reconcile.Argument{play.ArgAcknowledged, play.ArgCanceled, play.ArgRevoked} {
		if current.accepted[name] == "true" && all.text(name) == "false" {
			goal.Withdrawn = append(goal.Withdrawn, name)
		}
	}
	return goal
}

func (m *purchaseModel) target(connection *connection, current situation[play.Purchase]) reconcile.Target[play.Purchase, play.Action] {
	return &play.Target{Client: connection.play, Goal: m.goal(current), Limits: connection.playLimits, Intent: current.Intent, RefundSent: current.last.RefundSent}
}

func (m *purchaseModel) stable(reconcile.Intent) []string {
	return []string{"id", "start_time", "test_purchase"}
}

func (m *purchaseModel) precheck(_ context.Context, connection *connection, _ situation[play.Purchase], diags *diag.Diagnostics) {
	m.checkAPIVersion(connection, diags)
}

// outgrew is for v1, which shows only the product that it is asked for.
func (m *purchaseModel) outgrew(current situation[play.Purchase]) bool {
	return current.Origin != reconcile.Destroy && current.Asks(play.ArgProductID) && current.last.Lacks(m.reference().ProductID)
}

func (m *purchaseModel) risks(reconcile.Intent) []risk {
	var risks []risk
	if m.DeferUntil.IsUnknown() || m.arguments().text(play.ArgDeferUntil) != "" {
		risks = append(risks, risk{cost: reconcile.DeferredDays, deed: "defer it"})
	}
	if mayBeTrue(m.Canceled) {
		risks = append(risks, risk{cost: reconcile.Cancellation, deed: "cancel it"})
	}
	if mayBeTrue(m.Revoked) {
		risks = append(risks, risk{cost: reconcile.Refund, deed: "revoke and refund it"})
	}
	return risks
}

func (m *purchaseModel) deletion() (policy, effect string) {
	all := m.arguments()
	switch policy = all.text(argDeletionPolicy); policy {
	case cancelOnDestroy:
		effect = fmt.Sprintf("cancels it (%s)", cmp.Or(all.text(argCancellationType), string(play.StopPayments)))
	case revokeOnDestroy:
		effect = fmt.Sprintf("revokes it with a %s refund", strings.ToLower(all.text(argRefundType)))
	}
	return policy, effect
}
