package order

import (
	"context"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/order"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Resource refunds an order.
var Resource = lifecycle.Kind[order.Observed, order.Refund]{
	Name: name,
	Description: "Adopts a Google Play order, and refunds it in full. A destroy only forgets it. " +
		"A change of `package_name` or `order_id` replaces the resource.",
	New:    func() lifecycle.Model[order.Observed, order.Refund] { return &model{} },
	Import: importID,
	Changes: func(reconcile.Step[order.Refund]) []string {
		return []string{"state", "last_event_time", "refund_time"}
	},
	Migrate: unconfirmedRefund,
}

type model struct{ goal order.Goal }

func (m *model) Arguments() argument.List {
	return append(referenceArguments(&m.goal.OrderReference),
		argument.Bool(order.ArgRefunded, &m.goal.Refunded, "`true` refunds the whole order, which cannot be undone. "+
			"The order may be up to three years old. Access and renewals go on, unless `revoke` is set. "+
			"Nothing is sent for an order that is already `PENDING_REFUND` or `REFUNDED`, or if this is unset or `false`."),
		argument.Bool(order.ArgRevoke, &m.goal.Revoke, "`true` makes the refund also end access and renewals at once. "+
			"The order must be the latest of its subscription, and must not have been refunded yet. "+
			"If the purchase is on hold, paused or in its grace period, or its items have different orders, "+
			"Google may refund the order without ending access. The plan warns of that. Defaults to `false`."),
	)
}

func (m *model) Attributes(observed order.Observed) attribute.List {
	return attributes(m.goal.OrderReference, observed.Order)
}

func (m *model) Validate(unknown []reconcile.Argument) []reconcile.Obstacle {
	if !m.goal.Revoke || m.goal.Refunded || slices.Contains(unknown, order.ArgRefunded) {
		return nil
	}
	return []reconcile.Obstacle{{
		Argument: order.ArgRevoke, Fatal: true, Summary: "revoke needs refunded = true",
		Remedy: "Google revokes an order only as part of its refund. Set refunded = true, or remove revoke.",
	}}
}

type target = lifecycle.Target[order.Observed, order.Refund]

func (m *model) Target(connected *connection.Connection, request lifecycle.Request[order.Observed]) target {
	goal := m.goal
	goal.Withdrawn = request.Withdraws(order.ArgRefunded)
	t := &order.Target{Client: connected.Play, Goal: goal, Intent: request.Intent, Sent: request.Last.Sent}
	return target{Planner: t, ReadBeforeWrites: t.ReadBeforeWrites}
}

// unconfirmedRefund gives the refund that was sent, unless the last read showed it.
func unconfirmedRefund(stored lifecycle.Request[order.Observed]) reconcile.Record {
	if stored.Last.Sent == nil || stored.Last.Refunded() {
		return nil
	}
	id := stored.Accepted[order.ArgOrderID]
	return reconcile.Record{{
		ID: strings.ToLower(id), Key: order.RefundKey(id), Summary: "Refunds order " + id, Argument: order.ArgRefunded, Request: "true",
	}}
}

func importID(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
	reference, err := play.ParseOrderImportID(id)
	return argument.Texts{"package_name": reference.PackageName, order.ArgOrderID: reference.OrderID}, err
}
