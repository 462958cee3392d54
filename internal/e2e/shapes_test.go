package e2e

import (
	"io"
	"net/http"
	"path"
	"strings"
	"testing"
)

// These replies have the shapes that Google has been seen to send, and that the
// emulator does not.

type shape struct {
	reply, argument string
	want            []string
}

// serve answers each request with the reply of the shape that it names.
func (w *world) serve(shapes map[string]shape, nameOf func(*http.Request) string) {
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		response.Header().Set("Date", "Mon, 21 Dec 2026 12:00:00 GMT")
		_, _ = io.WriteString(response, shapes[nameOf(request)].reply)
		return true
	})
}

func checkPurchaseShapes(t *testing.T, settings string, shapes map[string]shape) *world {
	t.Helper()
	w := newWorld(t)
	w.serve(shapes, func(request *http.Request) string { return path.Base(request.URL.Path) })
	config := []string{settings}
	for name, shape := range shapes {
		config = append(config, purchaseBlock(`data "googlesubs_play_purchase" "`+name+`"`, `purchase_token = "`+name+`"`, shape.argument))
	}
	w.configure(config...).apply().succeeds()
	for name, shape := range shapes {
		w.hasState("data.googlesubs_play_purchase."+name, shape.want...)
	}
	return w
}

func TestPlayV2Shapes(t *testing.T) {
	const twoItems = `{"subscriptionState": "SUBSCRIPTION_STATE_ACTIVE", "lineItems": [{"productId": "next",
		"autoRenewingPlan": {"autoRenewEnabled": true}},
		{"productId": "short", "expiryTime": "2027-01-01T00:00:00Z", "autoRenewingPlan": {}, "latestSuccessfulOrderId": "GPA.1",
			"deferredItemReplacement": {"productId": "next"}},
		{"productId": "long", "expiryTime": "2027-02-01T01:02:03.123456789Z", "prepaidPlan": {}, "latestSuccessfulOrderId": "GPA.2"}]}`
	w := checkPurchaseShapes(t, "", map[string]shape{
		"full": {
			reply: `{"startTime": "2026-01-02T03:04:05.600Z", "regionCode": "NZ",
				"subscriptionState": "SUBSCRIPTION_STATE_CANCELED", "testPurchase": {},
			"latestOrderId": "GPA.9..1", "acknowledgementState": "ACKNOWLEDGEMENT_STATE_PENDING", "linkedPurchaseToken": "older", "addedLater": 7,
			"canceledStateContext": {"userInitiatedCancellation": {"cancelTime": "2026-12-01T00:00:00Z",
				"cancelSurveyResult": {"reason": "CANCEL_SURVEY_REASON_COST_RELATED"}}},
			"lineItems": [{"productId": "p", "expiryTime": "2027-01-01T00:00:00Z", "latestSuccessfulOrderId": "GPA.9..0",
				"offerDetails": {"basePlanId": "b", "offerId": "o", "offerTags": ["t"]},
			"autoRenewingPlan": {"recurringPrice": {"currencyCode": "NZD", "units": "4", "nanos": 500000000},
				"installmentDetails": {"pendingCancellation": {}}}}]}`,
			want: []string{
				"state=CANCELED",
				"start_time=2026-01-02T03:04:05.6Z",
				"region_code=NZ",
				"test_purchase=true",
				"acknowledgement_state=PENDING",
				"auto_renewing=false",
				"order_id=GPA.9..0",
				"canceled_by=USER",
				"cancel_time=2026-12-01T00:00:00Z",
				"cancel_survey_reason=COST_RELATED",
				"linked_purchase_token=older",
				"developer_payload=null",
				`line_items=[{"auto_renewing":false,"base_plan_id":"b","expiry_time":"2027-01-01T00:00:00Z",` +
					`"offer_id":"o","offer_tags":["t"],"order_id":"GPA.9..0",` +
					`"pending_cancellation":true,"prepaid":false,"price_currency":"NZD","price_micros":4500000,"product_id":"p","replaced_by":null}]`,
			},
		},
		"pending": {
			reply: `{"subscriptionState": "SUBSCRIPTION_STATE_PENDING", "lineItems": [{"productId": "p"}]}`,
			want: []string{
				"state=PENDING",
				"start_time=null",
				"expiry_time=null",
				"order_id=null",
				"test_purchase=false",
				"auto_renewing=false",
				"canceled_by=null",
			},
		},
		"paused": {
			reply: `{"subscriptionState": "SUBSCRIPTION_STATE_PAUSED", "pausedStateContext": {"autoResumeTime": "2027-05-01T00:00:00Z"}}`,
			want:  []string{"auto_resume_time=2027-05-01T00:00:00Z", "line_items=[]"},
		},
		"replaced": {
			reply: `{"subscriptionState": "SUBSCRIPTION_STATE_EXPIRED", "canceledStateContext": {"replacementCancellation": {}}}`,
			want:  []string{"canceled_by=REPLACEMENT"},
		},
		"future": {reply: `{"subscriptionState": "SUBSCRIPTION_STATE_HIBERNATING"}`, want: []string{"state=HIBERNATING"}},
		"latest": {reply: twoItems, want: []string{"expiry_time=2027-02-01T01:02:03.123456789Z", "order_id=GPA.2", "auto_renewing=true"}},
		"chosen": {twoItems, `product_id = "short"`, []string{"expiry_time=2027-01-01T00:00:00Z", "order_id=GPA.1", "auto_renewing=false"}},
		"coming": {twoItems, `product_id = "next"`, []string{"expiry_time=null"}},
	})
	contains(t, string(w.instances()["data.googlesubs_play_purchase.full"]["raw_json"]), `\"addedLater\": 7`)
}

func TestPlayV1Shapes(t *testing.T) {
	const ahead, past = `"startTimeMillis": "1700000000000", "expiryTimeMillis": "1798761600123"`,
		`"startTimeMillis": "1700000000000", "expiryTimeMillis": "1790000000000"`
	checkPurchaseShapes(t, providerBlock(onV1), map[string]shape{
		"zeros": {
			`{` + ahead + `, "autoRenewing": false, "cancelReason": 0, "purchaseType": 0, "acknowledgementState": 0,
				"userCancellationTimeMillis": "1790000000000",
			"cancelSurveyResult": {"cancelSurveyReason": 0}, "developerPayload": "{\"a\": 1}", "countryCode": "NZ", "orderId": "GPA.1"}`,
			premium,
			[]string{
				"state=CANCELED",
				"canceled_by=USER",
				"test_purchase=true",
				"acknowledgement_state=PENDING",
				"cancel_survey_reason=OTHERS",
				"region_code=NZ",
				"expiry_time=2027-01-01T00:00:00.123Z",
				"cancel_time=2026-09-21T14:13:20Z",
				`developer_payload={\"a\": 1}`,
				"order_id=GPA.1",
			},
		},
		"nulls": {
			`{` + ahead + `, "autoRenewing": true, "paymentState": 2, "purchaseType": 1, "acknowledgementState": 1, "cancelReason": null,
			"developerPayload": null, "autoResumeTimeMillis": null, "linkedPurchaseToken": null, "cancelSurveyResult": null}`,
			premium,
			[]string{
				"state=ACTIVE",
				"canceled_by=null",
				"test_purchase=false",
				"acknowledgement_state=ACKNOWLEDGED",
				"developer_payload=null",
				"auto_resume_time=null",
				"cancel_time=null",
			},
		},
		"grace": {`{` + ahead + `, "autoRenewing": true, "paymentState": 0}`, premium, []string{"state=IN_GRACE_PERIOD"}},
		"hold":  {`{` + past + `, "autoRenewing": true, "paymentState": 0}`, premium, []string{"state=ON_HOLD"}},
		"paused": {
			`{` + past + `, "autoRenewing": true, "paymentState": 1, "autoResumeTimeMillis": "1803859200000"}`,
			premium,
			[]string{"state=PAUSED", "auto_resume_time=2027-03-01T00:00:00Z"},
		},
		"expired": {`{` + past + `, "autoRenewing": false, "cancelReason": 1}`, premium, []string{"state=EXPIRED", "canceled_by=SYSTEM"}},
		"renewing": {
			`{"startTimeMillis": "1700000000000", "expiryTimeMillis": "1797850000000", "autoRenewing": true, "paymentState": 1}`,
			premium,
			[]string{"state=ACTIVE"},
		},
		"pending": {`{"paymentState": 0}`, premium, []string{"state=PENDING", "start_time=null", "expiry_time=null"}},
	})
}

func TestResellerShapes(t *testing.T) {
	shapes := map[string]shape{
		"annual": {
			reply: `"status": "ACTIVE", "plan": {"planName": "ANNUAL",
				"commitmentInterval": {"startTime": "1767225600000", "endTime": "1798761600000"}},
			"seats": {"numberOfSeats": 7, "maximumNumberOfSeats": 50000, "licensedNumberOfSeats": 0},
				"trialSettings": {"isInTrial": false, "trialEndTime": "1767225600000"},
			"renewalSettings": {"renewalType": "AUTO_RENEW"}, "purchaseOrderId": "", "billingMethod": "ONLINE", "creationTime": "1700000000001"`,
			want: []string{
				"plan=ANNUAL_MONTHLY_PAY",
				"seats=7",
				"licensed_seats=0",
				"in_trial=false",
				"trial_end_time=2026-01-01T00:00:00Z",
				"renewal_type=AUTO_RENEW",
				"commitment_start_time=2026-01-01T00:00:00Z",
				"commitment_end_time=2027-01-01T00:00:00Z",
				"purchase_order_id=null",
				"suspended=false",
				"suspension_reasons=[]",
				"customer_domain=annual.example",
				"id=id-annual/Google-Legacy",
				"creation_time=2023-11-14T22:13:20.001Z",
				"sku_name=null",
			},
		},
		"bare": {reply: `"plan": {"planName": "FLEXIBLE"}, "seats": {"maximumNumberOfSeats": 15}`, want: []string{
			"status=null",
			"suspended=null",
			"seats=15",
			"licensed_seats=null",
			"in_trial=null",
			"trial_end_time=null",
			"commitment_end_time=null",
			"billing_method=null",
		}},
		"future": {reply: `"status": "SUSPENDED", "suspensionReasons": ["NEW_REASON"], "plan": {"planName": "WEEKLY"}`, want: []string{
			"plan=WEEKLY", `suspension_reasons=["NEW_REASON"]`, "suspended=true", "seats=null",
		}},
	}
	w := newWorld(t)
	var config []string
	for name, shape := range shapes {
		shape.reply = `{"subscriptions": [{"customerId": "id-` + name + `", "subscriptionId": "1", "skuId": "Google-Legacy", ` + shape.reply +
			`}]}`
		shapes[name] = shape
		config = append(
			config,
			subscriptionBlock(`data "googlesubs_reseller_subscription" "`+name+`"`, `customer = "`+name+`.example"`, sku("Google-Legacy")),
		)
	}
	w.serve(shapes, func(request *http.Request) string {
		return strings.TrimSuffix(request.URL.Query().Get("customerId"), ".example")
	})
	w.configure(config...).apply().succeeds()
	for name, shape := range shapes {
		w.hasState("data.googlesubs_reseller_subscription."+name, shape.want...)
	}
}

func TestRowsOfOtherCustomersAreNeverTakenForOurs(t *testing.T) {
	w := newWorld(t)
	w.answerWith(`{"customerId": "C0acme", "customerDomain": "acme.example", "subscriptions": [
		{"customerId": "C0other", "customerDomain": "other.example", "subscriptionId": "1", "skuId": "` + standard + `", "status": "ACTIVE"}]}`)
	w.configure(subscription(suspend, `customer = "C0acme"`), namedSubscription("domain", suspend)).plan().
		fails(theSubscription, "another customer").fails(".domain", "another customer")
}
