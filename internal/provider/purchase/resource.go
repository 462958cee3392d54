package purchase

import (
	"context"
	"slices"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/purchase"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	cancelOnDestroy = "CANCEL"
	revokeOnDestroy = "REVOKE"
)

// Resource manages a purchase.
var Resource = lifecycle.Kind[purchase.Observed, purchase.Action]{
	Name: name,
	Description: "Adopts a Google Play subscription purchase, and acknowledges, defers, cancels or revokes it. " +
		"An argument that is left out is not managed. A change of `package_name` or `purchase_token` replaces the resource.",
	New:     func() lifecycle.Model[purchase.Observed, purchase.Action] { return &model{} },
	Import:  importID,
	Changes: changes,
}

type model struct {
	goal   purchase.Goal
	policy string
}

func (m *model) Arguments() argument.List {
	goal := &m.goal
	return append(referenceArguments(&goal.Reference),
		argument.Bool(purchase.ArgAcknowledged, &goal.Acknowledged, "`true` acknowledges the purchase, which cannot be undone. "+
			"Google refunds a purchase that nobody acknowledges within three days, or within half of a prepaid plan that is shorter "+
			"than a week. If this is unset or `false`, nothing is done."),
		argument.Text("developer_payload", &goal.DeveloperPayload,
			"Text that is attached when this resource acknowledges the purchase. None by default. It cannot be changed afterwards."),
		argument.Time(purchase.ArgDeferUntil, &goal.DeferUntil,
			"Gives the purchase whole free days until its expiry is **at least** this instant, which cannot be undone. "+
				"All its items move together. Takes RFC 3339, a date (meaning 00:00 UTC) or epoch milliseconds. "+
				"If this is unset, nothing is deferred."),
		argument.Bool(purchase.ArgCanceled, &goal.Canceled, "`true` stops renewal. Access lasts until the expiry, and nothing is refunded. "+
			"The provider cannot undo it. If this is unset or `false`, nothing is done."),
		argument.Enum(purchase.ArgCancellationType, &goal.CancellationType, play.CancellationTypes,
			"In whose name the purchase is canceled. With `DEVELOPER_REQUESTED_STOP_PAYMENTS`, the default, nobody can restore it, "+
				"and the user is released from any instalments. With `USER_REQUESTED_STOP_RENEWALS`, the user can restore it in the "+
				"Play Store, and pays any instalments that are left.").As(argument.Destroys),
		argument.Bool(purchase.ArgRevoked, &goal.Revoked, "`true` ends access now and refunds the latest payment, which cannot be undone. "+
			"It needs `refund_type`. A purchase that is revoked is not also acknowledged, deferred or canceled. The exception is an `ITEM` "+
			"refund that leaves other items running: `acknowledged` and `canceled` still apply to those. "+
			"If this is unset or `false`, nothing is done."),
		argument.Enum(purchase.ArgRefundType, &goal.RefundType, play.RefundTypes, "How much a revocation pays back. It has no default. "+
			"`PRORATED` and `FULL` end **every** item, and refund the unused part of the latest payment or all of it. "+
			"`ITEM` ends only `product_id`, and refunds it in full.").As(argument.Destroys),
		lifecycle.DeletionPolicy(&m.policy, []string{cancelOnDestroy, revokeOnDestroy},
			"`CANCEL` cancels the purchase with `cancellation_type`, and `REVOKE` revokes it with `refund_type`. Neither can be undone."),
	)
}

func (m *model) Attributes(observed purchase.Observed) attribute.List {
	return attributes(m.goal.Reference, observed.Purchase)
}

func (m *model) Validate(unknown []reconcile.Argument) []reconcile.Obstacle {
	asking := purchase.ArgRevoked
	if !m.goal.Revoked {
		asking = "deletion_policy"
	}
	switch revokes := m.goal.Revoked || m.policy == revokeOnDestroy; {
	case revokes && m.goal.RefundType == "" && !slices.Contains(unknown, purchase.ArgRefundType):
		return []reconcile.Obstacle{{
			Argument: asking, Fatal: true, Summary: "Revoking needs refund_type",
			Remedy: `Set refund_type to "PRORATED", "FULL" or "ITEM". It has no default, because it decides how much is paid back.`,
		}}
	case m.goal.RefundType == play.ItemRefund && m.goal.ProductID == "" && !slices.Contains(unknown, play.ArgProductID):
		return []reconcile.Obstacle{{
			Argument: purchase.ArgRefundType, Fatal: true, Summary: "An ITEM refund needs product_id",
			Remedy: `Set product_id to the item that is to end. To revoke every item, set refund_type to "PRORATED" or "FULL".`,
		}}
	}
	return nil
}

type target = lifecycle.Target[purchase.Observed, purchase.Action]

func (m *model) Target(connected *connection.Connection, request lifecycle.Request[purchase.Observed]) target {
	t := &purchase.Target{
		Client: connected.Play, Goal: m.goalFor(request), Limits: connected.PlayLimits, Intent: request.Intent, Last: request.Last,
	}
	return target{Planner: t, ReadBeforeWrites: t.ReadBeforeWrites, Shows: t.Shows, Check: t.Check}
}

func (m *model) goalFor(request lifecycle.Request[purchase.Observed]) purchase.Goal {
	goal := m.goal
	if request.Origin == reconcile.Destroy {
		return purchase.Goal{
			Reference: goal.Reference, Canceled: m.policy == cancelOnDestroy, CancellationType: goal.CancellationType,
			Revoked: m.policy == revokeOnDestroy, RefundType: goal.RefundType,
		}
	}
	for _, name := range []reconcile.Argument{purchase.ArgAcknowledged, purchase.ArgCanceled, purchase.ArgRevoked} {
		if request.Withdraws(name) {
			goal.Withdrawn = append(goal.Withdrawn, name)
		}
	}
	goal.Removed, goal.DateMoved = request.Removed(purchase.ArgCanceled), request.Accepted[purchase.ArgDeferUntil] != ""
	return goal
}

func importID(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
	reference, err := play.ParseImportID(id)
	return argument.Texts{
		"package_name": reference.PackageName, play.ArgPurchaseToken: reference.Token, play.ArgProductID: reference.ProductID,
	}, err
}

func changes(step reconcile.Step[purchase.Action]) []string {
	switch step.Action.Call {
	case purchase.Acknowledge:
		return []string{"acknowledgement_state"}
	case purchase.Defer:
		return []string{"expiry_time", "state"}
	case purchase.Cancel:
		return []string{"state", "auto_renewing"}
	case purchase.Revoke:
	}
	return []string{"state", "auto_renewing", "expiry_time"}
}
