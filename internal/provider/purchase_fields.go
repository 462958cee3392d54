package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

const (
	argPackageName   reconcile.Argument = "package_name"
	argPurchaseToken reconcile.Argument = "purchase_token"
)

var purchaseAttributes = attributes{
	"package_name":   requiredString("The app's ID, such as `com.example.app`."),
	"purchase_token": sensitive(requiredString("The token that the app received for the purchase.")),
	"product_id": optionalString("The line item whose expiry counts. By default it is the one that expires last. " +
		"Required if `play_api_version` is `v1`."),

	"id": computedString("The package name and a hash of the token. Messages name the purchase by it."),
	"state": computedString("`PENDING`, `ACTIVE`, `PAUSED`, `IN_GRACE_PERIOD`, `ON_HOLD`, `CANCELED`, `EXPIRED`, another of Google's states, " +
		"or `GONE` once Google no longer keeps the purchase."),
	"acknowledgement_state": computedString("`PENDING` or `ACKNOWLEDGED`."),
	"start_time":            computedString("When the subscription began, in RFC 3339 and UTC. Null while it is `PENDING`."),
	"expiry_time":           computedString("When it expires or next renews."),
	"auto_renewing":         computedBool("Whether it is set to renew."),
	"test_purchase":         computedBool("Whether a licence tester made the purchase."),
	"order_id":              computedString("The ID of the latest order that was paid."),
}

// purchaseFields is what the resource, the data source and the ephemeral
// resource have in common.
type purchaseFields struct {
	PackageName   types.String `tfsdk:"package_name"`
	PurchaseToken types.String `tfsdk:"purchase_token"`
	ProductID     types.String `tfsdk:"product_id"`

	ID                   types.String `tfsdk:"id"`
	State                types.String `tfsdk:"state"`
	AcknowledgementState types.String `tfsdk:"acknowledgement_state"`
	StartTime            types.String `tfsdk:"start_time"`
	ExpiryTime           types.String `tfsdk:"expiry_time"`
	AutoRenewing         types.Bool   `tfsdk:"auto_renewing"`
	TestPurchase         types.Bool   `tfsdk:"test_purchase"`
	OrderID              types.String `tfsdk:"order_id"`
}

func (f *purchaseFields) arguments() arguments {
	return arguments{
		bind(argPackageName, &f.PackageName, required|identifies|replaces, play.ParsePackageName),
		bind(argPurchaseToken, &f.PurchaseToken, required|secret|identifies|replaces, play.ParseToken),
		bind(play.ArgProductID, &f.ProductID, identifies, play.ParseProductID),
	}
}

func (f *purchaseFields) reference() play.Reference {
	all := f.arguments()
	return play.Reference{PackageName: all.label(argPackageName), Token: all.text(argPurchaseToken), ProductID: all.text(play.ArgProductID)}
}

func (f *purchaseFields) name() string {
	if f.PurchaseToken.IsUnknown() {
		return "a purchase in " + f.reference().PackageName
	}
	return f.reference().String()
}

func (f *purchaseFields) checkAPIVersion(connection *connection, diags *diag.Diagnostics) {
	if connection.play.UsesV1() && f.reference().ProductID == "" {
		diags.AddError(f.name()+" needs product_id", "Play API v1 finds a purchase by its product. Set product_id, or remove play_api_version from the provider block.")
	}
}

func (f *purchaseFields) observe(purchase play.Purchase) {
	reference := f.reference()
	f.ID, f.State = types.StringValue(reference.String()), stringOrNull(purchase.State)
	if purchase.State == play.Gone {
		f.AutoRenewing = types.BoolValue(false)
		return
	}
	item, _ := purchase.Item(reference.ProductID)
	f.AcknowledgementState, f.TestPurchase = stringOrNull(purchase.Acknowledgement), types.BoolValue(purchase.Test)
	f.StartTime, f.ExpiryTime = timeOrNull(purchase.StartTime), timeOrNull(item.Expiry)
	f.AutoRenewing, f.OrderID = types.BoolValue(purchase.AutoRenewing(reference.ProductID)), stringOrNull(item.OrderID)
}
