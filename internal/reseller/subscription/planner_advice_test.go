package subscription

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

func TestAdviceOffersTheWayThatBuysNothing(t *testing.T) {
	for want, test := range map[string]struct {
		goal   Goal
		origin reconcile.Origin
	}{
		`To accept that, set plan = "FLEXIBLE"`: {
			Goal{SKU: standard, Plan: catalog.AnnualYearlyPay, Seats: 8},
			reconcile.Update,
		},
		`To keep what they hold, set sku_id = "` + standard + `"`: {Goal{SKU: starter}, reconcile.Create},
	} {
		plan := PlanFor(test.goal, having(catalog.Flexible), reconcile.Intent{Origin: test.origin})
		if got := fmt.Sprint(plan.Obstacles); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatTheUserIsTold(t *testing.T) {
	annual, flexible := catalog.AnnualMonthlyPay, having(catalog.Flexible)
	create, destroy := reconcile.Intent{Origin: reconcile.Create}, reconcile.Intent{Origin: reconcile.Destroy}
	withStorage := having(catalog.Flexible)
	withStorage.Subscriptions = append(withStorage.Subscriptions, reseller.Subscription{SKU: "1010430001"},
		reseller.Subscription{SKU: "1010430002"}, reseller.Subscription{SKU: "1010340006"})
	editionIsComing := reseller.Account{Relation: reseller.Managed, Coming: []string{standard}}
	buyVault := Goal{SKU: vault, CreateIfMissing: true, Plan: catalog.Flexible, Seats: 3}
	for name, test := range map[string]struct {
		goal       Goal
		held       reseller.Account
		intent     reconcile.Intent
		want, says string
	}{
		"a reference alone": {Goal{PurchaseOrderID: "PO-2"}, flexible, edited(ArgPurchaseOrderID), "warning:purchase_order_id", "cannot be sent"},
		"a reference that is carried": {
			Goal{SKU: plus, FormerSKU: standard, DealCode: "D"}, flexible, edited(ArgSKU, ArgDealCode), "switch8", "",
		},
		"stale seats below Google's": {
			Goal{Plan: annual, Seats: 6, AllowCommitment: true}, flexible, edited(ArgPlan), "error:plan", "6 seats, and Google has 8",
		},
		"storage is still billed": {
			Goal{Suspended: new(true)},
			withStorage, create,
			"suspend warning:suspended warning:suspended warning:suspended", "Additional Storage",
		},
		"the console can upgrade": {
			Goal{SKU: plus, FormerSKU: standard}, having(catalog.AnnualYearlyPay), create, "error:sku_id", "can upgrade it during the term",
		},
		"the edition is coming":  {buyVault, editionIsComing, create, "buy3", ""},
		"the edition never came": {buyVault, editionIsComing, reconcile.Intent{Origin: reconcile.Create, Applying: true}, "error:sku_id", ""},
		"a prepaid term":         {Goal{Removal: reseller.TransferToDirect}, having(catalog.AnnualYearlyPay), destroy, "remove", "no refund"},
		"a running term": {
			Goal{Removal: reseller.TransferToDirect}, having(annual), destroy, "remove", "still running, until 2027-01-21",
		},
	} {
		test.goal.SKU = cmp.Or(test.goal.SKU, standard)
		plan := PlanFor(test.goal, test.held, test.intent)
		if got := describe(plan); got != test.want || !strings.Contains(wordsOf(plan), test.says) {
			t.Errorf("%s: got %q, want %q with %q in:\n%s", name, got, test.want, test.says, wordsOf(plan))
		}
	}
}

func TestANewTermsRenewalTypeIsNoRepairOfDrift(t *testing.T) {
	goal := Goal{SKU: standard, Plan: catalog.AnnualMonthlyPay, Seats: 8, RenewalType: reseller.RenewalToFlexible, AllowCommitment: true}
	// The second read is the one after the write that starts the term.
	for _, held := range []reseller.Account{having(catalog.Flexible), having(catalog.AnnualMonthlyPay, renewing(usersMonthly))} {
		plan := PlanFor(goal, held, edited(ArgPlan))
		last := plan.Steps[len(plan.Steps)-1]
		if last.Action.RenewalType != goal.RenewalType || last.Drift || plan.Costs()[tally.Repairs] > 0 {
			t.Errorf("the last step is %+v", last)
		}
	}
}
