// Package voided is the data source googlesubs_play_voided_purchases.
package voided

import (
	"context"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
)

const argStart, argEnd reconcile.Argument = "start_time", "end_time"

// DataSource lists voided purchases.
var DataSource = query.Kind{
	Name: "play_voided_purchases",
	Description: "Lists an app's orders that were voided in the last 30 days: charged back, refunded with a revocation, " +
		"or refunded in part by quantity. It covers subscriptions and one-time products. " +
		"Google does not list any other refund that leaves access in place. The purchase tokens are stored in state.",
	New: func() query.Query { return &listing{} },
}

type listing struct {
	query play.VoidedQuery
	found play.VoidedList
}

func (l *listing) String() string { return "the voided purchases of " + l.query.PackageName }

func (l *listing) Arguments() argument.List {
	return argument.List{
		argument.Text("package_name", &l.query.PackageName, "The app's ID, such as `com.example.app`.").
			As(argument.Required).Clean(play.ParsePackageName),
		argument.Time(argStart, &l.query.Start, "Lists only what Google recorded as voided from this instant on. "+
			"Google may record an order later than its `voided_time`. "+
			"Takes RFC 3339, a date (meaning 00:00 UTC) or epoch milliseconds. By default, and at the earliest, 30 days ago."),
		argument.Time(argEnd, &l.query.End, "Lists only what Google recorded up to this instant. By default, and at the latest, now."),
	}
}

func (l *listing) Validate([]reconcile.Argument) []reconcile.Obstacle {
	if l.query.End.IsZero() || !l.query.End.Before(l.query.Start) {
		return nil
	}
	return []reconcile.Obstacle{
		{Argument: argEnd, Fatal: true, Summary: "end_time is before start_time", Remedy: "Swap them, or leave one out."},
	}
}

func (l *listing) Read(ctx context.Context, connected *connection.Connection) (_ []reconcile.Obstacle, err error) {
	if l.found, err = connected.Play.ListVoided(ctx, l.query); err != nil || l.found.CutAt.IsZero() {
		return nil, err
	}
	return []reconcile.Obstacle{{
		Argument: argStart, Summary: "The voided purchases of " + l.query.PackageName + " go back only 30 days",
		Remedy: "Google's list begins at " + input.FormatTime(l.found.CutAt) +
			", so whatever was voided between start_time and then is missing. " +
			"For that, see Order management in Play Console. Remove start_time to end this warning.",
	}}, nil
}

func (l *listing) Attributes() attribute.List {
	return attribute.List{
		attribute.Objects("voided_purchases", l.found.Rows, rowAttributes,
			"One for each order and for each partial refund, oldest first. Empty if there is none."),
	}
}

func rowAttributes(row play.Voided) attribute.List {
	return attribute.List{
		attribute.Text("order_id", row.OrderID, "The order that was voided."),
		attribute.Text("purchase_token", row.Token, "The token of its purchase. All the renewals of a subscription share one.").Sensitive(),
		attribute.Time("purchase_time", row.PurchaseTime, "When it was bought, in RFC 3339 and UTC."),
		attribute.Time("voided_time", row.VoidedTime, "When it was voided."),
		attribute.Text("source", row.Source,
			"Who voided it: `USER`, `DEVELOPER` or `GOOGLE`. A code that Google adds later is given as its number."),
		attribute.Text("reason", row.Reason,
			"`OTHER`, `REMORSE`, `NOT_RECEIVED`, `DEFECTIVE`, `ACCIDENTAL_PURCHASE`, `FRAUD`, `FRIENDLY_FRAUD`, `CHARGEBACK`, "+
				"`UNACKNOWLEDGED_PURCHASE`, or a newer code's number."),
		attribute.Number("voided_quantity", attribute.If(row.Quantity > 0, row.Quantity),
			"How many units a partial refund by quantity paid back. Null if the whole order was voided."),
	}
}
