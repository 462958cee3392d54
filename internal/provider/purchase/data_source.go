package purchase

import (
	"context"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
)

// DataSource reads a purchase.
var DataSource = query.Kind{
	Name: name,
	Description: "Reads a Google Play subscription purchase. The token is stored in state. " +
		"To avoid that, use the ephemeral resource of the same name.",
	New: func() query.Query { return &lookup{} },
}

// Ephemeral reads a purchase, and stores nothing.
var Ephemeral = query.Kind{
	Name: name,
	Description: "Reads a Google Play subscription purchase without storing anything, its token included, in the plan or the state. " +
		"Needs Terraform 1.10 or OpenTofu 1.11, or later.",
	New: DataSource.New,
}

type lookup struct {
	reference play.Reference
	found     play.Purchase
}

func (l *lookup) String() string { return l.reference.String() }

func (l *lookup) Arguments() argument.List { return referenceArguments(&l.reference) }

func (l *lookup) Read(ctx context.Context, connected *connection.Connection) (_ []reconcile.Obstacle, err error) {
	if obstacles := connected.Play.CheckV1Product(l.reference, reconcile.Intent{}); len(obstacles) > 0 {
		return obstacles, nil
	}
	if l.found, err = connected.Play.Get(ctx, l.reference); err != nil || !l.found.Lacks(l.reference.ProductID) {
		return nil, err
	}
	problem, remedy := l.found.ExplainLack(l.reference.ProductID)
	return []reconcile.Obstacle{{Argument: play.ArgProductID, Fatal: true, Summary: l.String() + " " + problem, Remedy: remedy}}, nil
}

func (l *lookup) Attributes() attribute.List {
	p := l.found
	return append(attributes(l.reference, p),
		attribute.Text("region_code", p.RegionCode, "The user's billing country, as an ISO 3166 code."),
		attribute.Text("canceled_by", p.CanceledBy,
			"Who stopped renewal: `USER`, `DEVELOPER`, `SYSTEM`, or `REPLACEMENT` after a change of plan."),
		attribute.Time("cancel_time", p.CancelTime, "When the user canceled."),
		attribute.Text("cancel_survey_reason", p.CancelSurveyReason, "The reason that the user picked when canceling, such as `COST_RELATED`."),
		attribute.Time("auto_resume_time", p.AutoResumeTime, "When a paused subscription resumes."),
		attribute.Text("linked_purchase_token", p.LinkedToken, "The token of the purchase that this one replaced.").Sensitive(),
		attribute.Text("developer_payload", p.DeveloperPayload, "The text attached at acknowledgement. Only v1 gives it."),
		attribute.Text("raw_json", string(p.Raw), "Google's whole reply, for `jsondecode`. It may hold tokens and personal data.").Sensitive(),
		attribute.Objects("line_items", p.Items, itemAttributes,
			"The products in the purchase, in Google's order. v1 gives only the one in `product_id`."),
	)
}

func itemAttributes(item play.LineItem) attribute.List {
	return attribute.List{
		attribute.Text("product_id", item.ProductID, "The product's ID."),
		attribute.Time("expiry_time", item.Expiry, "When it expires or next renews. Null for an item that has not started."),
		attribute.Bool("auto_renewing", item.AutoRenewing, "Whether it is set to renew."),
		attribute.Bool("prepaid", item.Prepaid, "Whether it is a prepaid plan."),
		attribute.Bool("pending_cancellation", item.PendingCancellation, "Whether it is an instalment plan that ends with its commitment."),
		attribute.Text("order_id", item.OrderID, "The ID of its latest order that was paid."),
		attribute.Text("base_plan_id", item.BasePlanID, "The base plan."),
		attribute.Text("offer_id", item.OfferID, "The discounted offer, if any."),
		attribute.Texts("offer_tags", item.OfferTags, "The offer's tags."),
		attribute.Text("replaced_by", item.ReplacedBy, "The product that takes its place at the next renewal."),
		attribute.Text("price_currency", item.Currency, "The currency of the recurring price."),
		attribute.Number("price_micros", attribute.If(item.Currency != "", item.PriceMicros),
			"The recurring price, in millionths of the currency."),
	}
}
