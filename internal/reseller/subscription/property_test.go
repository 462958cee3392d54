package subscription_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reconcile"
	rt "terraform-provider-googlesubs/internal/reconcile/reconciletest"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
	"terraform-provider-googlesubs/internal/tally"
)

func TestSubscriptionProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkSubscription) })
}

func TestASubscriptionsPlanIsTheWholeStory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, checkSubscriptionPlan) })
}

const (
	starter, standard, plus = "1010020027", "1010020028", "1010020025"

	trialEnded, notRenewed = "TRIAL_ENDED", "RENEWAL_WITH_TYPE_CANCEL"
)

func drawSubscription(t *rapid.T) emulator.Subscription {
	held := emulator.Subscription{
		Customer: "acme.example", SKU: standard, Seats: 8, LicensedSeats: rapid.Int64Range(0, 8).Draw(t, "users"),
		OfflineBilling: rt.Flip(t, "offline"),
		Plan:           rt.Pick(t, "held plan", "FLEXIBLE", "ANNUAL_MONTHLY_PAY", "TRIAL", "ANNUAL_YEARLY_PAY", "FREE"),
		Removed:        rt.Pick(t, "missing", false, false, false, true),
		DealCode:       rt.Pick(t, "held deal", "", "OLD"), PurchaseOrderID: "PO-1",
	}
	held.InTrial = held.Plan != "FREE" && rt.Pick(t, "in trial", false, false, true)
	switch {
	case held.InTrial:
	case held.Plan == "TRIAL":
		held.SuspensionReasons = rt.Pick(t, "trial's reasons", []string{trialEnded}, nil, []string{trialEnded, "OTHER"})
	case catalog.PlanName(held.Plan).Annual() && rt.Pick(t, "not renewed", false, false, true):
		held.SuspensionReasons, held.RenewalType, held.CommitmentEndTime.Time = []string{notRenewed}, "CANCEL", time.Now().Add(-day)
	default:
		held.SuspensionReasons = rt.Pick(t, "reasons", nil, nil, []string{"RESELLER_INITIATED"},
			[]string{"OTHER"}, []string{"OTHER", "RESELLER_INITIATED"})
		if held.SuspensionReasons != nil {
			held.CommitmentEndTime.Time = time.Now().Add(rt.Pick(t, "term", -day, day))
		}
	}
	return held
}

func drawSubscriptionWorld(t *rapid.T, given emulator.Subscription) emulator.World {
	switches := rt.DrawSwitches(t)
	switches.EndedTrialPlan = rt.Pick(t, "ended trial", "needs_start", "starts_billing", "refused")
	switches.RenewalAfterCancel = rt.Pick(t, "renewal after cancel", "restores", "stored", "refused")
	switches.DefaultRenewal = rt.Pick(t, "default renewal", "to_flexible", "current_users")
	switches.TrialPlanSeats = rt.Pick(t, "trial's seats", "accepted", "capped", "refused")
	switches.SwitchTrial = rt.Pick(t, "switched trial", "kept", "ended", "restarted")
	switches.SwitchDealCode = rt.Pick(t, "switched deal", "accepted", "ignored", "refused")
	switches.SwitchKeepsPurchaseOrder, switches.RefuseSecondDealCode = rt.Flip(t, "keeps order"), rt.Flip(t, "one deal")
	switches.NoSeatCap, switches.OnlyListedSwitches = rt.Flip(t, "no cap"), rt.Flip(t, "listed switches")
	switches.ChangesOmitStatus, switches.AnnualOmitsMaximum = rt.Flip(t, "no status"), rt.Flip(t, "no maximum")
	return emulator.World{
		Switches: switches, Customers: []emulator.Customer{{Domain: given.Customer}},
		Subscriptions: []emulator.Subscription{given},
	}
}

func drawGoal(t *rapid.T, given emulator.Subscription) (subscription.Goal, reconcile.Intent) {
	goal := subscription.Goal{
		Customer: given.Customer, SKU: rt.Pick(t, "SKU", standard, standard, plus, starter),
		Suspended:        rt.Pick(t, "suspended", nil, new(true), new(false)),
		Seats:            rt.Pick[int64](t, "seats", 0, 25, 9, 8, 4, 350),
		Plan:             rt.Pick(t, "plan", "", catalog.AnnualMonthlyPay, catalog.Flexible, catalog.AnnualYearlyPay, catalog.Trial),
		StartPaidService: rt.Flip(t, "start"), CreateIfMissing: rt.Flip(t, "order"), AllowCommitment: rt.Pick(t, "consent", true, true, false),
		DealCode: rt.Pick(t, "deal", "", "", "OLD", "NEW"),
	}
	// The resource refuses the other pairs before it plans.
	goal.StartPaidService = goal.StartPaidService && goal.Plan != catalog.Trial
	if goal.Plan == "" || goal.Plan.Annual() {
		goal.RenewalType = rt.Pick(t, "renewal", "", "AUTO_RENEW_MONTHLY_PAY", "CANCEL",
			"RENEW_CURRENT_USERS_YEARLY_PAY", "SWITCH_TO_PAY_AS_YOU_GO")
	}
	intent := rt.DrawIntent(t, subscription.ArgSuspended, subscription.ArgSeats, subscription.ArgPlan,
		subscription.ArgRenewalType, subscription.ArgStartPaidService, subscription.ArgAllowCommitment)
	switch {
	case goal.SKU == standard:
	case intent.Origin == reconcile.Update:
		goal.FormerSKU, intent.Edited = standard, append(intent.Edited, subscription.ArgSKU)
	case intent.Origin == reconcile.Create:
		goal.FormerSKU = rt.Pick(t, "switch from", standard, "")
	}
	return goal, intent
}

func checkSubscription(t *rapid.T) {
	given := drawSubscription(t)
	world := drawSubscriptionWorld(t, given)
	world.Faults = rt.DrawFaults(t, "subscriptions.insert", "subscriptions.changePlan", "subscriptions.activate",
		"subscriptions.changeSeats", "subscriptions.changeRenewalSettings")
	r := newRig(t, world)
	goal, intent := drawGoal(t, given)
	newTarget := func() reconcile.Target[reseller.Account, subscription.Action] {
		return &subscription.Target{Client: r.client, Goal: goal, Intent: intent}
	}
	result := rt.Settle(t, r.Rig, newTarget, func(step reconcile.Step[subscription.Action]) bool {
		return step.Once || refusedByASwitch(step, given, world.Switches)
	})
	checkNothingBoughtUnasked(t, r, goal, intent, given)
	if result.Err != nil {
		if !refusedByASwitch(result.Plan.Steps[0], given, world.Switches) {
			t.Fatalf("the second apply failed too: %v", result.Err)
		}
		return
	}

	// A switch that ends a trial can make a repair of drift possible, which waits for the next plan.
	if len(result.Skipped) > 0 && given.InTrial && world.Switches.SwitchTrial == "ended" {
		return
	}
	rt.RunAgain(t, r.Rig, newTarget(), 0)
	checkNoRefusalBeforeAFault(t, r.Google.Calls())
	checkMetOrExplained(t, r, goal, result)
}

// checkSubscriptionPlan holds a run to the plan that a stored read gives, as an update is held.
func checkSubscriptionPlan(t *rapid.T) {
	given := drawSubscription(t)
	world := drawSubscriptionWorld(t, given)
	r := newRig(t, world)
	goal, intent := drawGoal(t, given)
	// Most goals are blocked, so this takes the nearest one that is not.
	target := &subscription.Target{Client: r.client, Goal: goal, Intent: intent}
	stored := storedRead(t, target)
	for _, relax := range []func(*subscription.Goal){
		func(g *subscription.Goal) { g.AllowCommitment = true },
		func(g *subscription.Goal) { g.Suspended = new(false) },
		func(g *subscription.Goal) { g.Seats = 25 },
		func(g *subscription.Goal) { g.SKU, g.FormerSKU = standard, "" },
		func(g *subscription.Goal) { g.Plan = "" },
	} {
		if target.Plan(stored).Blocked() {
			relax(&target.Goal)
		}
	}
	planned, held := target.Plan(stored), rt.Options
	held.Approved = new(reconcile.Approve(planned.Steps))
	result := reconcile.Run(t.Context(), target, held)

	switch {
	case result.Err != nil && !refusedByASwitch(result.Plan.Steps[0], given, world.Switches):
		t.Fatalf("the plan %+v ended in: %v", planned.Steps, result.Err)
	case result.Err == nil && result.Plan.Blocked() && !planned.Blocked() && !stoppedByASwitch(given, world.Switches):
		t.Fatalf("the plan %+v did not foresee %+v", planned.Steps, result.Plan.Obstacles)
	case len(result.Skipped) > 0 && !stoppedByASwitch(given, world.Switches):
		t.Fatalf("the plan %+v did not name %+v", planned.Steps, result.Skipped)
	}
	checkNothingBoughtUnasked(t, r, target.Goal, intent, given)
	checkTerms(t, r, given, planned, result.Err == nil)
	for _, after := range r.Google.World().Subscriptions {
		if target.Goal.FormerSKU != "" && !given.Removed && after.PurchaseOrderID != given.PurchaseOrderID {
			t.Fatalf("a switch lost the purchase order ID: %+v", after)
		}
	}
	if result.Err == nil {
		checkMetOrExplained(t, r, target.Goal, result)
	}
}

func checkTerms(t *rapid.T, r *rig, given emulator.Subscription, planned subscription.Plan, finished bool) {
	terms := 0
	for _, after := range r.Google.World().Subscriptions {
		terms += after.TermsStarted
	}
	// A trial's term may begin later. The count is only a bound where a term has ended, or its date is not known.
	counted := int(planned.Costs()[tally.AnnualTerms])
	exact := !planned.Blocked() && finished && !slices.Contains(given.SuspensionReasons, notRenewed) &&
		(!given.OfflineBilling || !slices.Contains(given.SuspensionReasons, "RESELLER_INITIATED"))
	if terms > counted || exact && counted > max(terms, 1) {
		t.Fatalf("%d terms were started, and the plan counted %d: %+v", terms, counted, planned.Steps)
	}
}

func storedRead(t *rapid.T, target *subscription.Target) reseller.Account {
	read, err := target.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return rt.Stored(t, read)
}

// refusedByASwitch reports whether the step meets a refusal that Google may or may not make.
// The step's warning must have said so, wherever another configuration could avoid it.
func refusedByASwitch(step reconcile.Step[subscription.Action], given emulator.Subscription, switches emulator.Switches) bool {
	action, warns := step.Action, func(text string) bool {
		return strings.Contains(step.Explanation+strings.Join(step.CautionTexts(), " "), text)
	}
	overTrialCap := switches.TrialPlanSeats == "refused" && warns("A trial has at most 10 seats")
	switch action.Call { //nolint:exhaustive // No other call has such a refusal.
	case subscription.ChangePlan:
		return overTrialCap || switches.EndedTrialPlan == "refused" && slices.Contains(given.SuspensionReasons, trialEnded) ||
			switches.RefuseSecondDealCode && warns("may refuse or ignore another")
	case subscription.SwitchSKU:
		return overTrialCap || switches.SwitchDealCode == "refused" && warns("sends that code again") ||
			switches.SwitchTrial == "ended" && action.Plan == catalog.Trial && warns("whether a trial outlasts a switch")
	case subscription.ChangeRenewal:
		return switches.RenewalAfterCancel == "refused" && warns("Google may also refuse")
	}
	return false
}

// stoppedByASwitch reports whether Google may take a step and do less, or more, than the plan hoped.
func stoppedByASwitch(given emulator.Subscription, switches emulator.Switches) bool {
	trial := given.InTrial || given.Plan == "TRIAL"
	return trial && (switches.TrialPlanSeats == "capped" || switches.SwitchTrial == "ended") ||
		slices.Contains(given.SuspensionReasons, notRenewed) && switches.RenewalAfterCancel == "stored"
}

func checkMetOrExplained(t *rapid.T, r *rig, goal subscription.Goal, result reconcile.Result[reseller.Account, subscription.Action]) {
	held := slices.DeleteFunc(r.Google.World().Subscriptions, func(s emulator.Subscription) bool { return string(s.SKU) != goal.SKU })
	if len(held) == 0 {
		rt.MetOrExplained(t, result, map[reconcile.Argument]bool{subscription.ArgSKU: false})
		return
	}
	after := held[0]
	onTrial := after.InTrial || slices.Contains(after.SuspensionReasons, trialEnded)
	rt.MetOrExplained(t, result, map[reconcile.Argument]bool{
		subscription.ArgSuspended: goal.Suspended == nil || *goal.Suspended == (len(after.SuspensionReasons) > 0),
		subscription.ArgSeats:     goal.Seats == 0 || goal.Seats == after.Seats,
		subscription.ArgPlan:      goal.Plan == "" || string(goal.Plan) == after.Plan || goal.Plan == catalog.Trial && onTrial,
		subscription.ArgRenewalType: goal.RenewalType == "" || goal.RenewalType == after.RenewalType ||
			goal.RenewalType == "SWITCH_TO_PAY_AS_YOU_GO" && after.Plan == "FLEXIBLE",
		subscription.ArgStartPaidService: !goal.StartPaidService || !onTrial,
	})
}

func checkNoRefusalBeforeAFault(t *rapid.T, calls []emulator.Call) {
	for _, call := range calls {
		if call.Fault != "" {
			return
		}
		if call.Write && !call.Changed {
			t.Fatalf("Google refused a call that no fault explains: %+v", call)
		}
	}
}

func checkNothingBoughtUnasked(t *rapid.T, r *rig, goal subscription.Goal, intent reconcile.Intent, before emulator.Subscription) {
	inserts := len(slices.DeleteFunc(r.Google.Calls(), func(call emulator.Call) bool {
		return call.Method != "subscriptions.insert" || !call.Changed
	}))
	if mayInsert := goal.FormerSKU != "" || goal.CreateIfMissing && intent.Origin == reconcile.Create; inserts > 1 ||
		inserts == 1 && !mayInsert {
		t.Fatalf("there were %d orders or switches", inserts)
	}
	drift := intent.Origin == reconcile.Update && len(intent.Edited) == 0
	for _, after := range r.Google.World().Subscriptions {
		if after.TermsStarted > 0 && (!goal.AllowCommitment || drift) {
			t.Fatalf("an annual term was started without consent: %+v", after)
		}
		if catalog.PlanName(before.Plan).Annual() && after.Plan == before.Plan && inserts == 0 &&
			after.Seats > before.Seats && !intent.Asks(subscription.ArgSeats) {
			t.Fatalf("drift bought annual seats: %+v", after)
		}
	}
}
