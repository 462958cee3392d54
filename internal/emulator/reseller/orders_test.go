package reseller_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

const (
	starter, standard, plus, enterprise = "1010020027", "1010020028", "1010020025", "1010020026"
	essentials, enterpriseEssentials    = "1010060001", "1010060003"
	frontline, chrome, vault            = "1010020030", "Google-Chrome-Device-Management", "Google-Vault"
	identityFree, identityPremium       = "1010010001", "1010050001"

	flexible, monthly, yearly, trial = "FLEXIBLE", "ANNUAL_MONTHLY_PAY", "ANNUAL_YEARLY_PAY", "TRIAL"

	oneCustomer = `{"now": "2026-12-21T00:00:00Z", "switches": {"id_changes": "never"}, "customers": [{"id": "C1", "domain": "a.example"}]}`
	world       = "GET /emulator/world"
)

// rule is a script whose last call must give the status, and contain the text.
type rule struct {
	calls  []string
	status int
	text   string
}

func checkRules(t *testing.T, start string, rules []rule) {
	t.Helper()
	script := emulatortest.NewScript(t, emulator.New(), start, shorthand...)
	for _, r := range rules {
		script.Check(r.calls, r.status, r.text)
	}
}

func calls(list ...string) []string { return list }

// holds gives C1 a subscription with the ID s, and more fields if any.
func holds(sku, plan string, fields ...string) string {
	return fmt.Sprintf(`POST /emulator/world {"subscriptions": [{"customer": "C1", "id": "s", "sku_id": %q, %s}]}`,
		sku, strings.Join(append(fields, `"plan": "`+plan+`"`), ", "))
}

func customerHas(fields string) string {
	return `POST /emulator/world {"customers": [{"id": "C1", ` + fields + `}]}`
}

func seatsOn(plan string, seats int) string {
	if strings.HasPrefix(plan, "ANNUAL") {
		return fmt.Sprintf(`"seats": {"numberOfSeats": %d}`, seats)
	}
	return fmt.Sprintf(`"seats": {"maximumNumberOfSeats": %d}`, seats)
}

func orderOf(sku, plan string, seats int, fields ...string) string {
	return fmt.Sprintf(`{"skuId": %q, "plan": {"planName": %q}, %s}`, sku, plan, strings.Join(append(fields, seatsOn(plan, seats)), ", "))
}

func buy(sku, plan string, seats int) string {
	return "POST HELD?action=buy " + orderOf(sku, plan, seats)
}

func switchSKU(from, to, plan string, fields ...string) string {
	return "POST HELD?action=switch&sourceSkuId=" + from + " " + orderOf(to, plan, 10, fields...)
}

func changePlan(plan string, seats int, fields ...string) string {
	return fmt.Sprintf(`POST HELD/s/changePlan {"planName": %q, %s}`, plan, strings.Join(append(fields, seatsOn(plan, seats)), ", "))
}

func TestWhatCanBeBought(t *testing.T) {
	verified, team := customerHas(`"domain_verified": true`), customerHas(`"customer_type": "team"`)
	const wrongPlan = "Plan is either invalid"
	checkRules(t, oneCustomer, []rule{
		{calls(buy(standard, flexible, 300)), 200, "Business Standard"},
		{calls(buy(standard, flexible, 301)), 400, "at most 300"},
		{calls(switched(`"no_seat_cap": true`), buy(standard, flexible, 301)), 200, ":301"},
		{calls(buy(enterprise, yearly, 301)), 200, ":301"},
		{calls(buy(standard, "FREE", 1)), 400, wrongPlan},
		{calls(buy(standard, trial, 11)), 400, "at most 10"},
		{calls(buy(identityPremium, trial, 50)), 200, ":50"},
		{calls(buy(identityFree, "FREE", 50)), 200, "FREE"},
		{calls(switched(`"no_seat_cap": true`), buy(identityFree, "FREE", 51)), 400, "at most 50"},
		{calls(buy(identityFree, flexible, 1)), 400, wrongPlan},
		{calls(buy(chrome, flexible, 1)), 400, wrongPlan},
		{calls(buy(chrome, trial, 1), advance("59d"), "GET LIST"), 200, `"isInTrial":true`},
		{calls(buy("unheard-of", yearly, 9000)), 200, ":9000"},

		{calls(holds(standard, flexible), verified, buy(vault, flexible, 1)), 200, "Vault"},
		{calls(holds(standard, flexible), verified, buy(vault, monthly, 1)), 400, wrongPlan},
		{calls(holds(standard, flexible), buy(vault, flexible, 1)), 400, "verified domain"},
		{calls(holds(standard, flexible, `"suspension_reasons": ["OTHER"]`), verified, buy(vault, flexible, 1)), 400, "active edition"},
		{calls(holds(standard, flexible), buy("1010340006", flexible, 1)), 200, "Archived"},
		{calls(holds(standard, flexible), buy("1010340005", flexible, 1)), 400, starter},

		{calls(buy(frontline, yearly, 1)), 200, "Frontline"},
		{calls(switched(`"unknown_plans": "flexible"`), buy(frontline, yearly, 1)), 400, wrongPlan},
		{calls(switched(`"unknown_plans": "flexible"`), buy(enterpriseEssentials, monthly, 1)), 200, "Essentials"},
		{calls(switched(`"unknown_plans": "annual"`), buy(enterpriseEssentials, flexible, 1)), 400, wrongPlan},
		{calls(switched(`"unknown_plans": "documented"`), buy(frontline, yearly, 1), buy(enterpriseEssentials, yearly, 1)), 400, wrongPlan},

		{calls(team, buy(standard, flexible, 1)), 400, "team"},
		{calls(team, buy(essentials, flexible, 1), buy(chrome, monthly, 1)), 200, "Chrome"},
		{calls(newCustomer("b.example"), "POST CUSTOMERS/b.example/subscriptions "+orderOf(essentials, flexible, 1)), 412, "closed"},
		{calls(switched(`"sell_closed_skus": true`), newCustomer("b.example"),
			"POST CUSTOMERS/b.example/subscriptions "+orderOf(essentials, flexible, 1)), 200, "Essentials"},
		{calls(switched(`"unauthorized_sku": `+plus), buy(plus, flexible, 1)), 412, "conditionNotMet"},
	})
}

func TestSwitchingSKUs(t *testing.T) {
	const oldCode = `"dealCode": "DEAL"`
	discounted := holds(starter, flexible, `"deal_code": "DEAL", "purchase_order_id": "PO"`)
	shortTrial := holds(starter, trial, `"trial_end_time": "2026-12-25"`)
	// The two references would come between these.
	const noReferences = `{"isInTrial":false},"status"`
	checkRules(t, oneCustomer, []rule{
		{calls(holds(starter, yearly), switchSKU(starter, plus, yearly)), 400, "ANNUAL_YEARLY_PAY"},
		{calls(holds(starter, monthly), switchSKU(starter, plus, monthly), world), 200, `"terms_started":1`},
		{calls(holds("Google-Apps-Unlimited", monthly), switchSKU("Google-Apps-Unlimited", starter, monthly)), 400, "downgraded"},
		{calls(holds("Google-Apps-Unlimited", monthly), switchSKU("Google-Apps-Unlimited", standard, monthly)), 200, standard},
		{calls(holds("Google-Apps-For-Business", monthly), switchSKU("Google-Apps-For-Business", starter, monthly)), 200, starter},
		{calls(holds(essentials, flexible), switchSKU(essentials, enterpriseEssentials, monthly)), 200, `"ANNUAL"`},
		{calls(holds(enterpriseEssentials, monthly), switchSKU(enterpriseEssentials, plus, monthly)), 400, "no switch"},
		{calls(holds(enterpriseEssentials, monthly), switchSKU(enterpriseEssentials, enterprise, monthly)), 200, enterprise},
		{calls(holds(identityFree, "FREE"), switchSKU(identityFree, identityPremium, flexible)), 400, "no switch"},
		{calls(holds(starter, flexible), switchSKU(starter, identityPremium, flexible)), 400, "no switch"},
		{calls(holds(starter, flexible), switchSKU(starter, frontline, flexible)), 200, frontline},
		{calls(switched(`"only_listed_switches": true`), holds(starter, flexible), switchSKU(starter, frontline, flexible)), 400, "no switch"},

		{calls(discounted, switchSKU(starter, plus, flexible)), 200, noReferences},
		{
			calls(switched(`"switch_keeps_purchase_order": true`), discounted, switchSKU(starter, plus, flexible)),
			200, `"purchaseOrderId":"PO","status"`,
		},
		{calls(discounted, switchSKU(starter, plus, flexible, oldCode)), 200, "DEAL"},
		{calls(switched(`"switch_deal_code": "refused"`), discounted, switchSKU(starter, plus, flexible, oldCode)), 400, "deal code"},
		{calls(switched(`"switch_deal_code": "refused"`), discounted, switchSKU(starter, plus, flexible, `"dealCode": "NEW"`)), 200, "NEW"},
		{calls(switched(`"switch_deal_code": "ignored"`), discounted, switchSKU(starter, plus, flexible, oldCode)), 200, noReferences},

		{calls(shortTrial, switchSKU(starter, plus, trial), world), 200, `"trial_end_time":"2026-12-25`},
		{calls(switched(`"switch_trial": "restarted"`), shortTrial, switchSKU(starter, plus, trial), world), 200, `"trial_end_time":"2027-01-20`},
		{calls(switched(`"switch_trial": "ended"`), shortTrial, switchSKU(starter, plus, trial)), 400, "Plan is either"},
		{calls(switched(`"switch_trial": "ended"`), shortTrial, switchSKU(starter, plus, monthly), world), 200, `"terms_started":1`},
	})
}

func TestTrialsAndRenewals(t *testing.T) {
	ended, needsStart := holds(standard, trial, `"suspension_reasons": ["TRIAL_ENDED"]`), switched(`"ended_trial_plan": "needs_start"`)
	lapsed := holds(standard, monthly, `"renewal_type": "CANCEL", "commitment_end_time": "now-5d"`)
	renew := func(kind string) string { return `POST HELD/s/changeRenewalSettings {"renewalType": "` + kind + `"}` }
	const active, suspended, start = `"status":"ACTIVE"`, `"status":"SUSPENDED"`, "POST HELD/s/startPaidService"
	checkRules(t, oneCustomer, []rule{
		{calls(holds(standard, monthly, `"in_trial": true`), `POST HELD/s/changeSeats {"numberOfSeats": 25}`), 400, "at most 10"},
		{calls(holds(standard, trial), changePlan(monthly, 350)), 400, "at most 300"},
		{calls(holds(standard, trial), changePlan(flexible, 25)), 201, ":25"},
		{calls(switched(`"trial_plan_seats": "refused"`), holds(standard, trial), changePlan(monthly, 25)), 400, "at most 10"},
		{calls(switched(`"trial_plan_seats": "capped"`), holds(standard, trial), changePlan(monthly, 25)), 201, `"numberOfSeats":10`},
		{calls(holds(vault, flexible), changePlan(monthly, 10)), 400, "Plan is either"},

		{calls(ended, changePlan(flexible, 25)), 201, active},
		{calls(holds(standard, trial), advance("31d"), changePlan(monthly, 25), world), 200, `"terms_started":1`},
		{calls(ended, changePlan(flexible, 25), start), 400, "Only a trial"},
		{calls(ended, start), 400, "payment plan"},
		{calls(needsStart, ended, changePlan(monthly, 25), advance("1d"), "GET HELD/s"), 200, `"isInTrial":true`},
		{calls(needsStart, ended, changePlan(monthly, 25)), 201, suspended},
		{calls(needsStart, ended, changePlan(monthly, 25), start), 201, active},
		{calls(needsStart, ended, changePlan(monthly, 25), start, world), 200, `"terms_started":1`},
		{calls(switched(`"ended_trial_plan": "refused"`), ended, changePlan(flexible, 5)), 400, "badRequest"},
		{calls(holds(standard, trial, `"suspension_reasons": ["TRIAL_ENDED", "OTHER"]`), changePlan(flexible, 5)), 400, "badRequest"},

		{calls(lapsed, renew("AUTO_RENEW_MONTHLY_PAY")), 201, active},
		{calls(lapsed, renew("AUTO_RENEW_MONTHLY_PAY"), world), 200, `"terms_started":1`},
		{calls(lapsed, renew("SWITCH_TO_PAY_AS_YOU_GO")), 201, flexible},
		{calls(lapsed, renew("CANCEL")), 201, suspended},
		{
			calls(switched(`"renewal_after_cancel": "stored"`), lapsed, renew("AUTO_RENEW_MONTHLY_PAY")),
			201, `"AUTO_RENEW_MONTHLY_PAY"},` + suspended,
		},
		{calls(switched(`"renewal_after_cancel": "refused"`), lapsed, renew("AUTO_RENEW_MONTHLY_PAY")), 400, "badRequest"},
		{calls(holds(standard, monthly, `"reported_renewal_type": "AUTO_RENEW"`), "GET HELD/s"), 200, `"AUTO_RENEW"`},
		{calls(holds(standard, monthly, `"reported_renewal_type": "AUTO_RENEW"`), renew("CANCEL")), 201, `"CANCEL"`},
	})
}

func TestUnknownsOfChangesAndReplies(t *testing.T) {
	discounted, long := holds(standard, flexible, `"deal_code": "DEAL"`),
		holds(standard, flexible, `"suspension_reasons": ["RESELLER_INITIATED"]`)
	leaves := switched(`"after_long_suspension": "customer_leaves"`)
	const overQuota = `POST /emulator/faults {"kind": "quota"}`
	checkRules(t, oneCustomer, []rule{
		{calls(discounted, changePlan(monthly, 10)), 201, "DEAL"},
		{calls(discounted, changePlan(monthly, 10, `"dealCode": "NEW"`)), 201, "NEW"},
		{calls(switched(`"refuse_second_deal_code": true`), discounted, changePlan(monthly, 10, `"dealCode": "NEW"`)), 400, "another deal code"},
		{calls(switched(`"changes_omit_status": true`), discounted, changePlan(monthly, 10)), 201, `"dealCode":"DEAL"}`},
		{calls(switched(`"annual_omits_maximum": true`), discounted, changePlan(monthly, 10)), 201, `"numberOfSeats":10,"licensed`},
		{calls(long, advance("61d"), "POST HELD/s/activate"), 200, "ACTIVE"},
		{calls(switched(`"after_long_suspension": "activation_refused"`), long, advance("61d"), "POST HELD/s/activate"), 400, "too long"},
		{calls(leaves, long, advance("59d"), "GET HELD/s"), 200, "SUSPENDED"},
		{calls(leaves, long, advance("61d"), "GET HELD/s"), 403, "forbidden"},
		{calls(leaves, long, "GET LIST", advance("61d"), "GET LIST"), 200, `{"kind":"reseller#subscriptions"}`},
		{calls(switched(`"reseller_quota_reason": "backendError"`), overQuota, "GET LIST"), 503, "backendError"},
		{calls(switched(`"reseller_quota_reason": "dailyLimitExceeded"`), overQuota, "GET LIST"), 403, "dailyLimitExceeded"},
		{calls(switched(`"partial_batch": "some"`)), 400, "must be one of"},
	})
}

func TestAScenarioMayHoldWhatCouldNotBeOrdered(t *testing.T) {
	checkRules(t, `{"version": 1,
		"customers": [{"domain": "www.t.example", "customer_type": "team"}, {"domain": "www.t.example", "phone_number": "1"}],
		"subscriptions": [
			{"customer": "www.t.example", "id": "big", "sku_id": 1010020027, "seats": 400},
			{"customer": "www.t.example", "sku_id": "Google-Vault", "plan": "ANNUAL_YEARLY_PAY"},
			{"customer": "www.t.example", "sku_id": 1010020028, "plan": "TRIAL", "seats": 99}]}`, []rule{
		{calls("GET LIST?customerId=www.t.example"), 200, yearly},
		{calls(`POST CUSTOMERS/www.t.example/subscriptions/big/changeSeats {"maximumNumberOfSeats": 350}`), 201, ":350"},
		{calls(`POST CUSTOMERS/www.t.example/subscriptions/big/changeSeats {"maximumNumberOfSeats": 401}`), 400, "at most 300"},
	})
}
