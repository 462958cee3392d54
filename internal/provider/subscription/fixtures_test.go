package subscription_test

import (
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

const (
	address = "googlesubs_reseller_subscription.it"

	starter  = "1010020027"
	standard = "1010020028"
	plus     = "1010020025"

	// acme has Business Standard, flexible, with a limit of 20 seats and 15 users.
	acme = `{
		"customers": [{"id": "C0acme", "domain": "acme.example"}],
		"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "seats": 20, "licensed_seats": 15}]}`
	annual = `"plan": "ANNUAL_MONTHLY_PAY", "commitment_end_time": "2027-01-21", "renewal_type": "AUTO_RENEW_MONTHLY_PAY"`
)

// becomes is a scenario that changes acme's Business Standard.
func becomes(fields ...string) string {
	return fmt.Sprintf(`{"subscriptions": [{"customer": "C0acme", "sku_id": %q, %s}]}`, standard, strings.Join(fields, ", "))
}

// config declares acme's Business Standard with the arguments.
func config(arguments ...string) string { return configOf(standard, arguments...) }

func configOf(sku string, arguments ...string) string {
	return fmt.Sprintf(`
		resource "googlesubs_reseller_subscription" "it" {
			customer = "acme.example"
			sku_id   = %q
			%s
		}`, sku, strings.Join(arguments, "\n"))
}

func creates(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return acctest.Plans(address, plancheck.ResourceActionCreate, checks...)
}

func updates(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return acctest.Plans(address, plancheck.ResourceActionUpdate, checks...)
}

func changesNothing(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return acctest.Plans(address, plancheck.ResourceActionNoop, checks...)
}

// thenSilent also checks that the plan after the apply has no warning.
func thenSilent(g *acctest.Google, checks resource.ConfigPlanChecks) resource.ConfigPlanChecks {
	checks.PostApplyPostRefresh = []plancheck.PlanCheck{g.ExpectOnlyWarnings()}
	return checks
}

func writes(sentences ...string) plancheck.PlanCheck {
	return acctest.ExpectWrites(address, sentences...)
}

func totals(amounts acctest.Totals) plancheck.PlanCheck {
	return acctest.ExpectTotals(address, amounts)
}

// startedTerms checks how many annual terms the provider has started for the first subscription.
func startedTerms(g *acctest.Google, want int) resource.TestCheckFunc {
	return func(*terraform.State) error {
		if got := g.World().Subscriptions[0].TermsStarted; got != want {
			return fmt.Errorf("%d annual terms were started, want %d", got, want)
		}
		return nil
	}
}

// sentTo checks that the URL of the latest write holds the parts.
func sentTo(g *acctest.Google, parts ...string) resource.TestCheckFunc {
	return func(*terraform.State) error {
		var url string
		for _, call := range g.Calls() {
			if call.Write {
				url = call.URL
			}
		}
		for _, part := range parts {
			if !strings.Contains(url, part) {
				return fmt.Errorf("the last write went to %q, which lacks %q", url, part)
			}
		}
		return nil
	}
}

var all = resource.ComposeAggregateTestCheckFunc
