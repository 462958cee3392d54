package order

import (
	"context"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
)

// DataSource reads an order.
var DataSource = query.Kind{
	Name: name,
	Description: "Reads a Google Play order by the ID on its receipt. " +
		"It gives the purchase token that the other Play resources take, which is then stored in state.",
	New: func() query.Query { return &lookup{} },
}

type lookup struct {
	reference play.OrderReference
	found     play.Order
}

func (l *lookup) String() string { return l.reference.String() }

func (l *lookup) Arguments() argument.List { return referenceArguments(&l.reference) }

func (l *lookup) Read(ctx context.Context, connected *connection.Connection) (_ []reconcile.Obstacle, err error) {
	l.found, err = connected.Play.GetOrder(ctx, l.reference, "")
	return nil, err
}

func (l *lookup) Attributes() attribute.List {
	o := l.found
	return append(attributes(l.reference, o),
		attribute.Text("purchase_token", o.Token, "The token of the purchase that the order paid for.").Sensitive(),
		attribute.Text("partially_refunded", o.PartlyRefunded.Decimal(), "The sum of its partial refunds, as a decimal."),
		attribute.Text("refund_reason", o.RefundReason, "Why it was refunded in full, such as `CHARGEBACK` or `OTHER`."),
		attribute.Time("processed_time", o.ProcessedTime, "When the payment went through."),
		attribute.Time("cancel_time", o.CancelTime, "When it was canceled without being paid."),
		attribute.Text("region_code", o.RegionCode, "The buyer's country, as an ISO 3166 code."),
		attribute.Text("raw_json", string(o.Raw),
			"Google's whole reply, for `jsondecode`. It holds the token, and may hold personal data.").Sensitive(),
		attribute.Objects("line_items", o.Items, itemAttributes, "The products in the order, in Google's order."),
	)
}

func itemAttributes(item play.OrderItem) attribute.List {
	return attribute.List{
		attribute.Text("product_id", item.ProductID, "The product's ID."),
		attribute.Text("product_title", item.Title, "Its name, in the buyer's language."),
		attribute.Text("total", item.Total.Decimal(), "What the user paid for it, tax included, as a decimal."),
		attribute.Text("tax", item.Tax.Decimal(), "The tax within `total`, as a decimal."),
		attribute.Text("base_plan_id", item.BasePlanID, "The base plan."),
		attribute.Text("offer_id", item.OfferID, "The discounted offer, if any."),
		attribute.Time("service_period_start_time", item.PeriodStart, "The start of the period that was paid for."),
		attribute.Time("service_period_end_time", item.PeriodEnd, "The end of the period that was paid for, as it stood at the payment."),
	}
}
