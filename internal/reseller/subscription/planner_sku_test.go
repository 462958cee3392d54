package subscription

import (
	"encoding/json"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

const (
	essentials, enterpriseEssentials = "1010060001", "1010060003"
	vault, identityFree, premium     = "Google-Vault", "1010010001", "1010050001"
	archivedPlus, notInTheTable      = "1010340003", "1010470008"
	chrome                           = "Google-Chrome-Device-Management"
	enterprisePlus                   = "1010020020"
)

func wordsOf(plan Plan) (words string) {
	for _, step := range plan.Steps {
		words += step.Summary + ". " + step.Explanation + " " + strings.Join(step.CautionTexts(), " ") + "\n"
	}
	for _, obstacle := range plan.Obstacles {
		words += obstacle.Summary + ". " + obstacle.Remedy + "\n"
	}
	return words
}

func TestOrdersAndSwitches(t *testing.T) {
	annual, inTrial := catalog.AnnualMonthlyPay, func(s *reseller.Subscription) { s.InTrial = new(true) }
	order := func(sku string, plan catalog.PlanName, seats int64) Goal {
		return Goal{SKU: sku, Plan: plan, Seats: seats, CreateIfMissing: true, AllowCommitment: true}
	}
	move := func(from, to string, plan catalog.PlanName, seats int64) Goal {
		return Goal{FormerSKU: from, SKU: to, Plan: plan, Seats: seats, AllowCommitment: true}
	}
	with := func(goal Goal, change func(*Goal)) Goal {
		change(&goal)
		return goal
	}
	nothing, team := reseller.Account{Relation: reseller.Managed},
		reseller.Account{Relation: reseller.Managed, CustomerType: reseller.TeamCustomer}
	discounted := having(catalog.Flexible, func(s *reseller.Subscription) { s.DealCode = "OLD" })
	for name, test := range map[string]struct {
		goal       Goal
		observed   reseller.Account
		want, says string
	}{
		"a plan that it lacks":     {order(vault, annual, 5), having(catalog.Flexible), "error:plan", "Google Vault: FLEXIBLE, TRIAL"},
		"only one SKU is free":     {order(premium, catalog.Free, 5), nothing, "error:plan", "Only Cloud Identity Free"},
		"plans that are not known": {order(enterpriseEssentials, catalog.Flexible, 5), nothing, "buy5", ""},
		"a SKU that is not known":  {order(notInTheTable, catalog.Free, 5000), team, "buy5000", ""},
		"past the cap":             {order(plus, catalog.Flexible, 301), nothing, "error:seats", "Business Plus has at most 300"},
		"past the free cap":        {order(identityFree, catalog.Free, 51), nothing, "error:seats", "at most 50"},
		"a larger trial":           {order(premium, catalog.Trial, 50), nothing, "buy50", ""},
		"past the larger trial":    {order(premium, catalog.Trial, 51), nothing, "error:seats", "a trial has at most 50"},
		"a team":                   {order(standard, catalog.Flexible, 5), team, "error:sku_id", enterpriseEssentials},
		"a team's edition":         {order(essentials, catalog.Flexible, 5), team, "buy5", ""},
		"closed": {
			order(essentials, catalog.Flexible, 5),
			reseller.Account{Relation: reseller.Unknown},
			"buy5 warning:customer warning:sku_id", "closed to new customers",
		},
		"an add-on": {order(vault, catalog.Flexible, 5), having(catalog.Flexible), "buy5", "domain is verified"},
		"an add-on, alone": {
			order(vault, catalog.Flexible, 5), having(catalog.Flexible, suspendedFor(reseller.ByReseller)),
			"buy5 warning:sku_id", "needs an active edition",
		},
		"an add-on, unknown edition": {order(vault, catalog.Flexible, 5), having(catalog.Flexible, ofSKU(notInTheTable)), "buy5", ""},
		"archived, another edition": {
			order(archivedPlus, catalog.Flexible, 5), having(catalog.Flexible),
			"buy5 warning:sku_id", "Business Plus (1010020025)",
		},
		"a vague second edition": {order(plus, "", 0), having(catalog.Flexible), "error:create_if_missing", "set switch_from"},
		"a second edition": {
			order(plus, catalog.Flexible, 5), having(catalog.Flexible), "buy5",
			`. To switch from Google Workspace Business Standard (1010020028), set switch_from = "1010020028"`,
		},

		"switch, not order": {
			with(order(plus, catalog.Flexible, 6), func(g *Goal) { g.FormerSKU = standard }),
			having(catalog.Flexible), "switch6", "",
		},
		"nothing to switch": {with(order(plus, catalog.Flexible, 6), func(g *Goal) { g.FormerSKU = standard }), nothing, "buy6", ""},
		"already switched":  {move(starter, standard, "", 0), having(catalog.Flexible), "", ""},
		"the wrong source": {
			move(starter, plus, "", 0), having(catalog.Flexible), "error:sku_id",
			`nor 1010020027 to switch from. The SKUs that they hold: 1010020028. To switch from`,
		},
		"no consent": {Goal{FormerSKU: standard, SKU: plus}, having(annual), "error:sku_id", "allow_commitment"},
		"yearly":     {move(standard, plus, "", 0), having(catalog.AnnualYearlyPay), "error:sku_id", "SWITCH_TO_PAY_AS_YOU_GO"},
		"with the new plan": {
			move(essentials, enterpriseEssentials, annual, 12),
			having(catalog.Flexible, ofSKU(essentials)), "switch12!", "on ANNUAL_MONTHLY_PAY",
		},
		"new plan, no seats":  {move(standard, plus, annual, 0), having(catalog.Flexible), "error:plan", "without seats"},
		"a plan that is lost": {move(standard, essentials, "", 0), having(annual), "error:sku_id", "Essentials: FLEXIBLE"},
		"annual stays annual": {move(standard, plus, catalog.Flexible, 0), having(annual), "switch8! error:plan", ""},
		"an unlisted target": {
			move(enterpriseEssentials, plus, "", 0),
			having(annual, ofSKU(enterpriseEssentials)), "error:sku_id", enterprisePlus,
		},
		"a listed target": {
			move(enterpriseEssentials, enterprisePlus, "", 0),
			having(annual, ofSKU(enterpriseEssentials)), "switch8!", "",
		},
		"G Suite, down": {
			move("Google-Apps-Unlimited", starter, "", 0),
			having(annual, ofSKU("Google-Apps-Unlimited")), "error:sku_id", "downgrade",
		},
		"G Suite, up": {
			move("Google-Apps-Unlimited", standard, "", 0),
			having(annual, ofSKU("Google-Apps-Unlimited")), "switch8!", "",
		},
		"free to premium": {
			move(identityFree, premium, catalog.Flexible, 8),
			having(catalog.Free, ofSKU(identityFree)), "error:sku_id", "resource of its own",
		},
		"too many for the SKU": {
			move(enterprisePlus, plus, "", 0),
			having(catalog.Flexible, ofSKU(enterprisePlus), withSeats(301)), "error:seats", "at most 300",
		},
		"few enough": {
			move(enterprisePlus, plus, "", 300),
			having(catalog.Flexible, ofSKU(enterprisePlus), withSeats(301)), "switch300", "",
		},
		"a discount": {move(standard, plus, "", 0), discounted, "switch8", `discount of deal code "OLD" ends`},
		"the old deal code": {
			with(move(standard, plus, "", 0), func(g *Goal) { g.DealCode = "OLD" }),
			discounted, "switch8", "sends that code again",
		},
		"a trial": {move(standard, plus, "", 0), having(catalog.Flexible, inTrial), "switch8", "billing may start at once"},
		"a trial, one term": {
			with(move(standard, plus, annual, 25), func(g *Goal) { g.StartPaidService = true }),
			having(catalog.Trial), "switch10 start! seats25", "",
		},
		"a trial leaves annual": {move(standard, plus, catalog.Flexible, 0), having(annual, inTrial), "plan8 switch8", "before its switch"},
		"a trial leaves yearly": {
			move(standard, starter, annual, 9), having(catalog.AnnualYearlyPay, inTrial),
			"plan8 switch9!", "renewal type, CANCEL, goes with that plan",
		},
		"no flexible trial": {
			move(chrome, notInTheTable, catalog.Flexible, 0),
			having(annual, inTrial, ofSKU(chrome)), "error:sku_id", "apply the plan first",
		},
		"an unlisted renewal": {
			move(standard, plus, "", 0), having(annual, func(s *reseller.Subscription) { s.RenewalType = "AUTO_RENEW" }),
			"switch8!", "Google's default",
		},
		"an ended trial": {move(standard, plus, "", 0), having(catalog.Trial, trialOver), "error:sku_id", "start_paid_service = true"},

		"suspend annual":   {Goal{SKU: standard, Suspended: new(true)}, having(annual), "suspend", "Billing goes on"},
		"suspend flexible": {Goal{SKU: standard, Suspended: new(true)}, having(catalog.Flexible), "suspend", "billing pauses"},
		"not yours": {
			Goal{SKU: standard},
			reseller.Account{Relation: reseller.Foreign},
			"error:customer", "googlesubs_reseller_customer with transfer = true",
		},
		"no reference": {
			Goal{SKU: standard},
			reseller.Account{Relation: reseller.Foreign},
			"error:customer", "a reference to that resource's domain",
		},
	} {
		test.goal.Customer = "acme.example"
		plan := PlanFor(test.goal, test.observed, reconcile.Intent{Origin: reconcile.Create})
		if got := describe(plan); got != test.want || !strings.Contains(wordsOf(plan), test.says) {
			t.Errorf("%s: got %q, want %q with %q in:\n%s", name, got, test.want, test.says, wordsOf(plan))
		}
	}
}

func TestAnAddOnWithoutItsEditionIsNeverSent(t *testing.T) {
	goal := Goal{SKU: vault, Plan: catalog.Flexible, Seats: 5, CreateIfMissing: true}
	if got := describe(PlanFor(goal, reseller.Account{Relation: reseller.Managed},
		reconcile.Intent{Origin: reconcile.Create, Applying: true})); got != "error:sku_id" {
		t.Errorf("got %q", got)
	}
}

func TestASwitchIsHeldToWhatItSaidOfTheDiscount(t *testing.T) {
	goal, intent := Goal{SKU: plus, FormerSKU: standard}, reconcile.Intent{Edited: []reconcile.Argument{ArgSKU}}
	var stored reseller.Account
	if err := json.Unmarshal(
		[]byte(`{"standing":"MANAGED",`+
			`"subscriptions":[{"id":"1","sku":"1010020028","status":"ACTIVE","plan":"FLEXIBLE","seats":8}]}`), &stored); err != nil {
		t.Fatal(err)
	}
	approval := reconcile.Approve(PlanFor(goal, stored, intent).Steps)
	for code, want := range map[string]int{"": 1, "OLD": 0} {
		now := having(catalog.Flexible, func(s *reseller.Subscription) { s.DealCode = code })
		if named, _ := reconcile.SplitByApproval(approval, PlanFor(goal, now, intent).Steps); len(named) != want {
			t.Errorf("with deal code %q, %d steps are approved, want %d", code, len(named), want)
		}
	}
}
