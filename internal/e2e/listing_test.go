package e2e

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tfcli"
)

func newBook(t *testing.T, size int, scenarios ...string) *world {
	t.Helper()
	w := newWorld(t)
	w.must(w.google.LoadWorld(tfcli.Book(size)))
	for _, scenario := range scenarios {
		w.load(scenario)
	}
	return w
}

// costsAtMost checks the requests since it was last called.
func (w *world) costsAtMost(limit int, work string) {
	w.Helper()
	if calls := w.google.Calls(); len(calls) > limit {
		w.Errorf("%s took %d requests, want at most %d", work, len(calls), limit)
	}
	w.wrote()
	w.google.ClearCalls()
	w.checked = 0
}

// The shared read's own tests cover other sizes, and whatever the list may do.
// This shows that each command goes through it.
func TestRequestsForABook(t *testing.T) {
	// Ten customers are read directly, two small requests show that the list is short, and it has one page.
	const size, requests = 100, 10 + 2 + 1
	w, book := newWorld(t), tfcli.SpreadBook(size)
	w.must(w.google.LoadWorld(book))
	w.configure(tfcli.Manage(book, size, false))
	equal(t, "adoptions", len(w.plan().isSilent().Changes), size)
	w.costsAtMost(requests, "the plan to adopt")
	w.applySaved().succeeds()
	w.costsAtMost(requests, "the apply to adopt")
	w.plan().isEmpty()
	w.costsAtMost(requests, "a plan with no change")
}

func TestRequestsForPurchases(t *testing.T) {
	const size = 30
	w := newWorld(t)
	w.must(w.google.LoadWorld(tfcli.Purchases(size)))
	w.configure(tfcli.EachPurchase(size).HCL()).apply().succeeds()
	w.costsAtMost(3*size, "adopting the purchases")
	w.plan().isEmpty()
	equal(t, "requests", len(w.google.Calls()), size)
}

// Forty is enough for most of them to be planned from the list.
func TestSuspendingManyTakesOneWriteEach(t *testing.T) {
	const size = 40
	w := newBook(t, size)
	w.configure(tfcli.ManageBook(size, size, true)).converge()
	w.wrote(slices.Repeat([]string{"suspend"}, size)...)
}

func TestDriftIsFoundThroughAnUnreliableList(t *testing.T) {
	w := newBook(t, 250, `{"switches": {"list_shifts": true, "list_order": "scattered", "omit_customer_domain": true}}`)
	w.configure(tfcli.ManageBook(50, 250, false)).apply().isSilent()
	w.load(`{"subscriptions": [{"customer": "customer00100.example", "sku_id": 1010020028, ` + suspended + `},
		{"customer": "customer00105.example", "sku_id": 1010020028, "removed": true}]}`)
	result := w.apply().
		plans("update", `googlesubs_reseller_subscription.all["customer00100.example"]`).
		warns("customer00105.example", "is gone")
	equal(t, "changes", len(result.Changes), 1)
	result.warns("Activates customer00100.example")
	for _, warning := range result.Diagnostics {
		if !strings.Contains(warning.Summary, "Activates customer00100.example") &&
			!strings.Contains(warning.Summary, "customer00105.example/1010020028 is gone") {
			t.Errorf("unexpected %s", warning)
		}
	}
	w.wrote("activate")
	w.hasState(`googlesubs_reseller_subscription.all["customer00200.example"]`, "customer_domain=customer00200.example", "status=ACTIVE")
}

func TestASecondSubscriptionOnALaterPageIsNoticed(t *testing.T) {
	w := newBook(t, 150, `{"subscriptions": [{"customer": "customer00099.example", "sku_id": 1010020028, "id": "twin"}]}`)
	// The list is read first, so that it is what serves the resource.
	w.configure(`data "googlesubs_reseller_subscriptions" "all" {}`,
		subscription(`customer = "customer00099.example"`, "count = min(1, length(data.googlesubs_reseller_subscriptions.all.subscriptions))"))
	w.plan().fails("is ambiguous", "twin")
}

func TestADataSourceSeesAWriteOfTheSameApply(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	readAfter := subscriptionBlock(`data "googlesubs_reseller_subscription" "it"`, "depends_on = ["+theSubscription+"]")
	w.configure(subscription(suspend), readAfter).apply().succeeds()
	w.hasState("data."+theSubscription, "status=SUSPENDED")
}

func TestAListThatShiftsWarns(t *testing.T) {
	w := newBook(t, 150, `{"faults": [{"kind": "shift", "match": "pageToken", "rows": -2}]}`)
	w.configure(`data "googlesubs_reseller_subscriptions" "all" {}`).apply().warns("changed while it was read")
	rows := string(w.instances()["data.googlesubs_reseller_subscriptions.all"]["subscriptions"])
	equal(t, "rows", strings.Count(rows, `"customer_id"`), 150)
}
