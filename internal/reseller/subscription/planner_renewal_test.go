package subscription

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

func TestDriftRepairsARenewalOnlyTowardsLess(t *testing.T) {
	const cancel, toFlexible, usersYearly = reseller.RenewalCancel, reseller.RenewalToFlexible, "RENEW_CURRENT_USERS_YEARLY_PAY"
	for found, repairs := range map[string][]string{
		cancel:                    nil,
		toFlexible:                {cancel},
		usersMonthly:              {cancel, toFlexible},
		usersYearly:               {cancel, toFlexible},
		autoMonthly:               {cancel, toFlexible, usersMonthly},
		autoYearly:                {cancel, toFlexible, usersYearly},
		"RENEW_ON_PROPOSED_OFFER": {cancel, toFlexible},
		"AN_UNLISTED_VALUE":       {cancel, toFlexible},
	} {
		observed := having(catalog.AnnualMonthlyPay, renewing(found))
		for _, wanted := range slices.DeleteFunc(slices.Clone(reseller.RenewalTypes), func(other string) bool { return other == found }) {
			want, carried := "warning:renewal_type", found
			if slices.Contains(repairs, wanted) {
				want, carried = "renewal", wanted
			}
			plan := PlanFor(Goal{SKU: standard, RenewalType: wanted}, observed, reconcile.Intent{})
			if got := describe(plan); got != want || !strings.Contains(wordsOf(plan), found) {
				t.Errorf("%s to %s: got %q, want %q: %s", found, wanted, got, want, wordsOf(plan))
			}

			goal := Goal{SKU: plus, FormerSKU: standard, RenewalType: wanted, AllowCommitment: true}
			plan = PlanFor(goal, observed, reconcile.Intent{Edited: []reconcile.Argument{ArgSKU}})
			if got := plan.Steps[0].Action.RenewalType; got != carried && slices.Contains(reseller.RenewalTypes, carried) ||
				got == wanted && wanted != carried {
				t.Errorf("%s to %s: a switch carries %q", found, wanted, got)
			}
		}
	}
}
