package play

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	_ "google.golang.org/api/reseller/v1" // Makes sure that the module is downloaded.

	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

func TestAgainstGooglesDiscoveryDocument(t *testing.T) {
	g := emulatortest.LoadDiscovery(t, "androidpublisher/v3/androidpublisher-api.json")
	// These three, and the body of the v1 cancel, are no longer in the document.
	g.CheckRoutes(t, new(Service).Routes(), "purchases.subscriptions.get", "purchases.subscriptions.refund", "purchases.subscriptions.revoke")
	g.CheckNotServed(t, new(Service).Routes(), "../../../docs/emulator/play.md")
	g.CheckBodies(t, map[string][2]reflect.Type{
		"purchases.subscriptions.acknowledge": {reflect.TypeFor[acknowledgeRequest]()},
		"purchases.subscriptions.defer":       {reflect.TypeFor[deferV1Request](), reflect.TypeFor[deferV1Reply]()},
		"purchases.subscriptionsv2.get":       {nil, reflect.TypeFor[purchaseV2]()},
		"purchases.subscriptionsv2.defer":     {reflect.TypeFor[deferV2Request](), reflect.TypeFor[deferV2Reply]()},
		"purchases.subscriptionsv2.cancel":    {reflect.TypeFor[cancelV2Request]()},
		"purchases.subscriptionsv2.revoke":    {reflect.TypeFor[revokeRequest]()},
		"purchases.voidedpurchases.list":      {nil, reflect.TypeFor[voidedOnWire[int]]()},
		"orders.get":                          {nil, reflect.TypeFor[orderOnWire]()},
		"orders.batchget":                     {nil, reflect.TypeFor[ordersOnWire]()},
	})

	purchase := g.Schemas["SubscriptionPurchaseV2"].Properties
	emulatortest.CheckEnum(t, purchase["subscriptionState"], "SUBSCRIPTION_STATE_", purchaseStates...)
	emulatortest.CheckEnum(t, purchase["acknowledgementState"], "",
		new(Service).v2(Purchase{}).AcknowledgementState, new(Service).v2(Purchase{Acknowledged: true}).AcknowledgementState)
	emulatortest.CheckEnum(t, g.Schemas["CancellationContext"].Properties["cancellationType"], "", stopPayments, stopRenewals, stopUnspecified)
	emulatortest.CheckEnum(t, g.Schemas["Order"].Properties["state"], "", orderStates...)
	emulatortest.CheckEnum(t, g.Schemas["RefundEvent"].Properties["refundReason"], "", reasonOther, reasonChargeback)
	for field, names := range map[string][]string{"voidedSource": voidedSources, "voidedReason": voidedReasons} {
		for code, name := range names {
			if !strings.Contains(strings.ToUpper(g.Schemas["VoidedPurchase"].Properties[field].Description), fmt.Sprintf("%d. %s", code, name)) {
				t.Errorf("Google's %s %d is not %s", field, code, name)
			}
		}
	}
}
