// Package order is googlesubs_play_order: the resource and the data source.
package order

import (
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/order"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
)

const name = "play_order"

func referenceArguments(reference *play.OrderReference) argument.List {
	const names = argument.Required | argument.Identifies | argument.Replaces
	return argument.List{
		argument.Text("package_name", &reference.PackageName, "The app's ID, such as `com.example.app`.").As(names).Clean(play.ParsePackageName),
		argument.Text(order.ArgOrderID, &reference.OrderID, "The ID on the user's receipt, such as `GPA.1234-5678-9012-34567`. "+
			"Each renewal is an order of its own, whose ID adds `..0`, `..1` and so on.").As(names).Clean(play.ParseOrderID),
	}
}

func attributes(reference play.OrderReference, observed play.Order) attribute.List {
	return attribute.List{
		attribute.Text("id", reference.ID(), "The package name and the order ID, joined by a slash.").Fixed(),
		attribute.Text("state", observed.State,
			"`PENDING`, `PROCESSED`, `CANCELED`, `PENDING_REFUND`, `PARTIALLY_REFUNDED`, `REFUNDED`, or another of Google's states."),
		attribute.Text("total", observed.Total.Decimal(), "What the user paid, tax included, as an exact decimal such as `\"12.05\"`.").Fixed(),
		attribute.Text("tax", observed.Tax.Decimal(), "The tax within `total`, as a decimal.").Fixed(),
		attribute.Text("currency_code", observed.Total.Currency, "The currency of every amount, as an ISO 4217 code.").Fixed(),
		attribute.Time("create_time", observed.CreateTime, "When the order was made, in RFC 3339 and UTC.").Fixed(),
		attribute.Time("last_event_time", observed.LastEventTime, "When it last changed."),
		attribute.Time("refund_time", observed.RefundTime, "When its full refund was finished. Null until then."),
	}
}
