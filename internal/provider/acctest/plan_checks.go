package acctest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-googlesubs/internal/tally"
)

// Plans checks that the step's plan takes the action on the resource, and then makes the other checks in order.
func Plans(address string, action plancheck.ResourceActionType, more ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: append([]plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)}, more...)}
}

// ExpectWrites checks that the planned attribute writes holds exactly these sentences.
func ExpectWrites(address string, sentences ...string) plancheck.PlanCheck {
	return plancheck.ExpectKnownValue(address, tfjsonpath.New("writes"), Texts(sentences...))
}

// Totals holds amounts by the names of their counters.
type Totals map[string]int64

// ExpectTotals checks the planned attribute totals. Every counter that is left out must be 0.
func ExpectTotals(address string, totals Totals) plancheck.PlanCheck {
	want := Values{}
	for _, name := range tally.Names {
		want[name] = Number(0)
	}
	for name, amount := range totals {
		want[name] = Number(amount)
	}
	return plancheck.ExpectKnownValue(address, tfjsonpath.New("totals"), knownvalue.MapExact(want))
}

// ExpectUnknown checks that the plan leaves an attribute to be known after the apply.
func ExpectUnknown(address, attribute string) plancheck.PlanCheck {
	return plancheck.ExpectUnknownValue(address, tfjsonpath.New(attribute))
}

// ExpectWarning checks that one warning of the plan holds all the parts.
func (g *Google) ExpectWarning(parts ...string) plancheck.PlanCheck {
	return planCheck(func() error { return g.findWarning(parts) })
}

// ExpectOnlyWarnings checks that the plan has a warning that starts with each of the texts, and no other.
// With no texts, it checks that the plan is silent.
func (g *Google) ExpectOnlyWarnings(starts ...string) plancheck.PlanCheck {
	return planCheck(func() error {
		warnings := g.Warnings()
		isUnexpected := func(warning string) bool {
			return !slices.ContainsFunc(starts, func(start string) bool { return startsWith(warning, start) })
		}
		isMissing := func(start string) bool {
			return !slices.ContainsFunc(warnings, func(warning string) bool { return startsWith(warning, start) })
		}
		if slices.ContainsFunc(warnings, isUnexpected) || slices.ContainsFunc(starts, isMissing) {
			return fmt.Errorf("want only the warnings %q, and got:\n%s", starts, strings.Join(warnings, "\n\n"))
		}
		return nil
	})
}

// startsWith passes over the word that opens the warning of every write.
func startsWith(warning, start string) bool {
	return strings.HasPrefix(warning, start) || strings.HasPrefix(warning, "Planned: "+start)
}

// BeforeApply makes a change between the plan and its apply. It checks nothing: it is a plan check
// only because those run at that moment.
func BeforeApply(change func()) plancheck.PlanCheck {
	return planCheck(func() error {
		change()
		return nil
	})
}

type planCheck func() error

func (check planCheck) CheckPlan(_ context.Context, _ plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	resp.Error = check()
}

// Values holds what is expected of attributes, by their names.
type Values map[string]knownvalue.Check

// Short names for the usual expectations.
var (
	Text   = knownvalue.StringExact
	Number = knownvalue.Int64Exact
	True   = knownvalue.Bool(true)
	False  = knownvalue.Bool(false)
	Null   = knownvalue.Null()
)

// Texts expects a list of exactly these strings.
func Texts(texts ...string) knownvalue.Check {
	want := make([]knownvalue.Check, len(texts))
	for i, text := range texts {
		want[i] = Text(text)
	}
	return knownvalue.ListExact(want)
}

// Has checks attributes in the state after the apply.
func Has(address string, want Values) []statecheck.StateCheck {
	var checks []statecheck.StateCheck
	for name, value := range want {
		checks = append(checks, statecheck.ExpectKnownValue(address, tfjsonpath.New(name), value))
	}
	return checks
}
