package e2e

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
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

func TestRequestsForABook(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ managed, size, limit int }{{1000, 1000, 40}, {5, 20_000, 10}, {300, 20_000, 330}} {
		t.Run(fmt.Sprintf("%d of %d", test.managed, test.size), func(t *testing.T) {
			w := newBook(t, test.size)
			w.configure(tfcli.ManageBook(test.managed, test.size, false))
			equal(t, "adoptions", len(w.plan().isSilent().Changes), test.managed)
			w.costsAtMost(test.limit, "the plan to adopt")
			w.applySaved().succeeds()
			w.costsAtMost(test.limit, "the apply to adopt")
			w.plan().isEmpty()
			w.costsAtMost(test.limit, "a plan with no change")
		})
	}
}

func TestRequestsForPurchases(t *testing.T) {
	w, purchases := newWorld(t), tfcli.Purchases(1000)
	w.must(w.google.LoadWorld(purchases))
	// Copying one instance is much quicker than applying a thousand.
	w.configure(tfcli.ManagePurchases(1)).apply().succeeds()
	w.cloneOnlyInstance(purchases)
	w.costsAtMost(3, "adopting one purchase")
	w.configure(tfcli.ManagePurchases(1000)).plan().isEmpty()
	equal(t, "requests", len(w.google.Calls()), 1000)
}

// cloneOnlyInstance gives every purchase a copy of the one instance in state.
func (w *world) cloneOnlyInstance(purchases emulator.World) {
	w.Helper()
	state := w.read("terraform.tfstate")
	var parsed struct {
		Resources []struct{ Instances []json.RawMessage }
	}
	w.must(json.Unmarshal([]byte(state), &parsed))
	original := string(parsed.Resources[0].Instances[0])
	var clones []string
	for _, purchase := range purchases.Purchases {
		clones = append(clones, strings.ReplaceAll(original, purchases.Purchases[0].Token, purchase.Token))
	}
	w.write("terraform.tfstate", strings.Replace(state, original, strings.Join(clones, ","), 1))
}

func TestSuspendingTwoHundredTakesOneWriteEach(t *testing.T) {
	w := newBook(t, 200)
	w.configure(tfcli.ManageBook(200, 200, true)).converge()
	w.wrote(slices.Repeat([]string{"suspend"}, 200)...)
}

func TestAnswersAreRightWhateverTheListDoes(t *testing.T) {
	t.Parallel()
	for name, scenario := range map[string]string{
		"shifting":   `{"switches": {"list_shifts": true, "list_order": "scattered"}}`,
		"no domains": `{"switches": {"omit_customer_domain": true, "list_order": "newest"}}`,
		"rows lost":  `{"faults": [{"kind": "shift", "match": "pageToken", "rows": 60, "times": -1}]}`,
		"page fails": `{"faults": [{"kind": "refuse", "match": "pageToken", "status": 400, "times": -1}]}`,
	} {
		t.Run(name, func(t *testing.T) {
			w := newBook(t, 250, scenario)
			w.configure(tfcli.ManageBook(50, 250, false)).apply().isSilent()
			w.load(`{"subscriptions": [{"customer": "customer00100.example", "sku_id": 1010020028, ` + suspended + `},
				{"customer": "customer00105.example", "sku_id": 1010020028, "removed": true}]}`)
			result := w.apply().plans("update", `googlesubs_reseller_subscription.all["customer00100.example"]`).warns("customer00105.example", "is gone")
			equal(t, "changes", len(result.Changes), 1)
			equal(t, "warnings", len(result.Diagnostics), 1)
			w.wrote("activate")
			w.hasState(`googlesubs_reseller_subscription.all["customer00200.example"]`, "customer_domain=customer00200.example", "status=ACTIVE")
		})
	}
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
	w.configure(subscription(suspend), subscriptionBlock(`data "googlesubs_reseller_subscription" "it"`, "depends_on = ["+theSubscription+"]")).apply().succeeds()
	w.hasState("data."+theSubscription, "status=SUSPENDED")
}

func TestAListThatShiftsWarns(t *testing.T) {
	w := newBook(t, 150, `{"faults": [{"kind": "shift", "match": "pageToken", "rows": -2}]}`)
	w.configure(`data "googlesubs_reseller_subscriptions" "all" {}`).apply().warns("changed while it was read")
	rows := string(w.instances()["data.googlesubs_reseller_subscriptions.all"]["subscriptions"])
	equal(t, "rows", strings.Count(rows, `"customer_id"`), 150)
}
