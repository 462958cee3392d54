package e2e

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

const previewEdition = "googlesubs_reseller_subscription.edition"

// wroteSorted is for resources that Terraform applies at the same time. The methods must be sorted.
func (w *world) wroteSorted(methods ...string) {
	w.Helper()
	var got []string
	for _, call := range w.newWrites() {
		equal(w.T, call.Method+" changed something", call.Changed, true)
		got = append(got, strings.TrimPrefix(call.Method, "purchases."))
	}
	slices.Sort(got)
	if !slices.Equal(got, methods) {
		w.Fatalf("writes: got %q, want %q", got, methods)
	}
}

// warnsOnlyOfWrites checks that a run has no advice, which would be noise in every run of a pipeline.
func (o outcome) warnsOnlyOfWrites() outcome {
	o.t.Helper()
	for _, warning := range o.succeeds().Diagnostics {
		if !strings.HasPrefix(warning.Summary, tally.PlannedPrefix) {
			o.t.Errorf("want warnings only of writes, got %s", warning)
		}
	}
	return o
}

func TestPreviewEnvironmentGoesUpAndDownThreeTimes(t *testing.T) {
	w := newExample(t, "preview-environment")
	w.setenv("TF_VAR_active_until="+inDays(60), `TF_VAR_tokens={checkout = "token-new", renewal = "token-active"}`)
	for round := range 3 {
		w.plan().warnsOnlyOfWrites()
		contains(t, w.applySaved().warnsOnlyOfWrites().Stdout, `{"add_on":"ACTIVE","checkout":"ACTIVE","edition":"ACTIVE","renewal":"ACTIVE"}`)
		if round == 0 {
			w.wroteSorted("customers.insert", "subscriptions.acknowledge", "subscriptions.insert", "subscriptions.insert",
				"subscriptionsv2.defer", "subscriptionsv2.defer")
			w.plan().isEmpty().isSilent()
		} else {
			w.wrote("activate", "insert")
		}
		w.hasState(previewEdition, "customer_domain=goog-test.preview1.reseller.example", "current_seats=5")

		w.apply("-destroy").warnsOnlyOfWrites()
		w.wrote("delete", "suspend")
		w.hasNoState()
	}
}

func TestPreviewEnvironmentPassesItsOwnTestsTwice(t *testing.T) {
	w := newExample(t, "preview-environment")
	w.needsCLI(6, 6)
	contains(t, w.run("test", "-no-color").succeeds().Stdout, "2 passed, 0 failed")
	w.newWrites()
	contains(t, w.run("test", "-no-color").succeeds().Stdout, "2 passed, 0 failed")
	w.wrote("activate", "changeSeats", "insert", "changeSeats", "changeSeats", "delete", "suspend")
}

func TestPreviewEnvironmentRefusesARealPurchase(t *testing.T) {
	w := newExample(t, "preview-environment")
	w.apply("-var=active_until="+inDays(60), `-var=tokens={checkout = "token-new", renewal = "token-real"}`).fails(`["renewal"]`, "test_only")
	w.wrote()
}
