package e2e

import (
	"io"
	"net/http"
	"strings"
	"testing"
)

const (
	deferToMarch = `defer_until = "2027-03-01"`
	onV1         = `play_api_version = "v1"`
	premium      = `product_id = "premium"`
	itemRefund   = `refund_type = "ITEM"`
)

func onBothVersions(t *testing.T, test func(t *testing.T, settings string)) {
	t.Helper()
	t.Parallel()
	t.Run("v2", func(t *testing.T) { test(t, providerBlock()) })
	t.Run("v1", func(t *testing.T) { test(t, providerBlock(onV1)) })
}

func TestTestOnlyStopsWritesToWhatIsReal(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription(), aPurchase(`"token": "`+otherToken+`", "test": true`),
		`{"customers": [{"id": "C0test", "domain": "goog-test.acme.example"}], "subscriptions": [{"customer": "C0test", "sku_id": 1010020028}]}`)
	w.setenv("GOOGLESUBS_TEST_ONLY=1")
	w.configure(purchase("canceled = true"), subscription("suspended = true"), customer(`domain = "new.example"`, newCustomerDetails)).plan().
		fails(thePurchase, "real purchase", "canceled =").fails(theSubscription, "not a test customer").fails(theCustomer, "not a test customer")

	w.configure(purchase(`deletion_policy = "CANCEL"`), namedPurchase("test", `purchase_token = "`+otherToken+`"`, "canceled = true"),
		subscription(`customer = "C0test"`, "suspended = true", "depends_on = [googlesubs_play_purchase.test]")).converge()
	w.wrote("cancel", "suspend")
	w.apply("-destroy").fails("real purchase", "ABANDON")
	w.wrote()
}

func TestADeferralThatMovesNothingIsNotRepeatedByTheNextApply(t *testing.T) {
	w := newWorld(t, aPurchase(), aPurchase(`"token": "`+otherToken+`"`))
	settings, other := providerBlock(`retry_timeout = "2s"`), `purchase_token = "`+otherToken+`"`
	w.configure(settings, purchase()).apply().succeeds()
	sent := make(chan struct{}, 100)
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		if !strings.HasSuffix(request.URL.Path, ":defer") {
			return false
		}
		sent <- struct{}{}
		_, _ = io.WriteString(response, `{"itemExpiryTimeDetails": [{"productId": "hidden", "expiryTime": "2027-03-01T00:00:00Z"}]}`)
		return true
	})
	w.configure(settings, purchase(deferToMarch), namedPurchase("new", other, deferToMarch))
	if result := w.apply().fails(thePurchase, "its reads do not show yet"); !result.find("warning", []string{".new", "stored all the same"}) {
		t.Errorf("the create should keep its record: %s", result)
	}
	for _, address := range []string{thePurchase, "googlesubs_play_purchase.new"} {
		w.apply("-target="+address).fails(address, "is not deferred again")
	}
	equal(t, "deferrals", len(sent), 2)

	w.intercept(func(http.ResponseWriter, *http.Request) bool { return false })
	w.run("state", "rm", thePurchase).succeeds()
	w.configure(settings, purchase(deferToMarch)).converge().wrote("defer")
}
