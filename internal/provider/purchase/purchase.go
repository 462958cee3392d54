// Package purchase is googlesubs_play_purchase: the resource, the data source and
// the ephemeral resource.
package purchase

import (
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
)

const name = "play_purchase"

func referenceArguments(reference *play.Reference) argument.List {
	const names = argument.Required | argument.Identifies | argument.Replaces
	return argument.List{
		argument.Text("package_name", &reference.PackageName, "The app's ID, such as `com.example.app`.").
			As(names).Clean(play.ParsePackageName),
		argument.Text(play.ArgPurchaseToken, &reference.Token, "The token that the app received for the purchase.").
			As(names | argument.Secret).Clean(play.ParseToken),
		argument.Text(play.ArgProductID, &reference.ProductID, "The line item whose expiry counts. "+
			"By default it is the one that expires last. Required if `play_api_version` is `v1`.").
			As(argument.Identifies).Clean(play.ParseProductID).Changes("expiry_time", "auto_renewing", "order_id"),
	}
}

func attributes(reference play.Reference, purchase play.Purchase) attribute.List {
	item, _ := purchase.Item(reference.ProductID)
	all := attribute.List{
		attribute.Text("id", reference.String(), "The package name and a hash of the token. Messages name the purchase by it.").Fixed(),
		attribute.Text("state", purchase.State, "`PENDING`, `ACTIVE`, `PAUSED`, `IN_GRACE_PERIOD`, `ON_HOLD`, `CANCELED`, `EXPIRED`, "+
			"another of Google's states, or `GONE` once Google no longer keeps the purchase or accepts its token. "+
			"`GONE` alone does not prove that billing has ended."),
		attribute.Text("acknowledgement_state", purchase.Acknowledgement, "`PENDING` or `ACKNOWLEDGED`."),
		attribute.Time("start_time", purchase.StartTime,
			"When the subscription began, in RFC 3339 and UTC. Null while it is `PENDING`.").Fixed(),
		attribute.Time("expiry_time", item.Expiry,
			"When it expires or next renews. In a grace period it is the end of grace, which is not paid time."),
		attribute.Bool("auto_renewing", purchase.AutoRenewing(reference.ProductID), "Whether it is set to renew."),
		attribute.Bool("test_purchase", purchase.Test, "Whether a licence tester made the purchase.").Fixed(),
		attribute.Text("order_id", item.OrderID,
			"The ID of the latest order that was paid. After a failed payment, v1 may give the declined one."),
	}
	if purchase.State == play.Gone {
		return all.KeepExcept("id", "state", "auto_renewing")
	}
	return all
}
