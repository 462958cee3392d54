package subscription

import (
	"iter"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Variants plans for each way that the unknown arguments could turn out. With no
// read, it does so for each kind of subscription that a read could find.
func (t *Target) Variants(observed *reseller.Account) iter.Seq[Plan] {
	goal, intent := t.Goal, t.Intent
	var reads []reseller.Account
	if observed != nil {
		reads = []reseller.Account{*observed}
	} else {
		// No step is certain without a read, and allow_commitment only ever adds steps, so
		// there is no need to try it both ways.
		goal.AllowCommitment = goal.AllowCommitment || !intent.Knows(ArgAllowCommitment)
		goal.CreateIfMissing = goal.CreateIfMissing || !intent.Knows(ArgCreateIfMissing)
		// Only a read gives Google's time, so the edits may be due.
		goal.ApplyOn.Date = time.Time{}
		if switchFromIsUnknown(intent) {
			goal.FormerSKU = anySKU
		}
		reads = exampleReads(goal)
	}
	return reconcile.Plans(reads,
		func(read reseller.Account) []Goal { return possibleGoals(goal, read, intent) },
		func(goal Goal, read reseller.Account) Plan { return PlanFor(goal, read, intent) })
}

// anySKU stands for one that is not known. The table lacks it, so it meets no obstacle.
const anySKU = "(another SKU)"

// switch_from counts only on a create.
func switchFromIsUnknown(intent reconcile.Intent) bool {
	return intent.Origin == reconcile.Create && !intent.Knows(ArgSwitchFrom)
}

func possibleGoals(goal Goal, observed reseller.Account, intent reconcile.Intent) []Goal {
	unknown := func(argument reconcile.Argument) bool { return !intent.Knows(argument) }
	// One number on each side of every bound that the planner has for seats. Past the
	// SKU's maximum there are obstacles and no other steps.
	seats := []int64{1, catalog.TrialSeats(goal.SKU) + 1}
	// One that buys a term, and one that does not. Only where a term has ended do the others differ.
	renewals := []string{reseller.RenewalTypes[0], reseller.RenewalCancel}
	// An edit that is a mistake during a term may be fine after it.
	times := []ApplyOn{{Renewal: true}, {Date: observed.ReadAt.Add(time.Second)}}
	var sources []string
	for _, held := range observed.Subscriptions {
		if switchFromIsUnknown(intent) && held.SKU != goal.SKU && held.SKU != goal.FormerSKU {
			sources = append(sources, held.SKU)
		} else if held.SKU != goal.SKU && held.SKU != goal.FormerSKU {
			continue
		}
		seats = append(seats, max(held.LicensedCount(), 1), max(held.LicensedCount(), 1)+1, max(held.SeatCount(), held.LicensedCount())+1)
		if held.CommitmentEnd.After(observed.ReadAt) {
			times = append(times, ApplyOn{Date: held.CommitmentEnd})
		}
		if held.SuspendedFor(reseller.NotRenewed) {
			renewals = reseller.RenewalTypes
		}
	}
	slices.Sort(seats)

	goals := []Goal{goal}
	goals = reconcile.Vary(goals, len(observed.Of(goal.SKU)) == 0, func(g *Goal, sku string) { g.FormerSKU = sku }, sources...)
	goals = reconcile.Vary(goals, unknown(ArgApplyOn), func(g *Goal, on ApplyOn) { g.ApplyOn = on }, times...)
	goals = reconcile.Vary(goals, unknown(ArgSuspended), func(g *Goal, suspended bool) { g.Suspended = &suspended }, true, false)
	goals = reconcile.Vary(goals, unknown(ArgPlan), func(g *Goal, plan catalog.PlanName) { g.Plan = plan }, catalog.PlanNames...)
	goals = reconcile.Vary(goals, unknown(ArgSeats), func(g *Goal, seats int64) { g.Seats = seats }, slices.Compact(seats)...)
	goals = reconcile.Vary(goals, unknown(ArgRenewalType), func(g *Goal, renewal string) { g.RenewalType = renewal }, renewals...)
	goals = reconcile.Vary(goals, unknown(ArgStartPaidService), func(g *Goal, yes bool) { g.StartPaidService = yes }, true)
	goals = reconcile.Vary(goals, unknown(ArgAllowCommitment) && !goal.AllowCommitment,
		func(g *Goal, yes bool) { g.AllowCommitment = yes }, true)
	return reconcile.Vary(goals, unknown(ArgCreateIfMissing) && !goal.CreateIfMissing,
		func(g *Goal, yes bool) { g.CreateIfMissing = yes }, true)
}

// exampleReads gives subscriptions in enough states that, between them, they call for every step that the goal can lead to.
func exampleReads(goal Goal) []reseller.Account {
	now := time.Unix(0, 0)
	example := func(plan catalog.PlanName, inTrial bool, termEnd time.Time, reasons ...string) reseller.Subscription {
		s := reseller.Subscription{
			SKU: goal.SKU, Status: reseller.Active, Plan: plan,
			Seats: new(max(goal.Seats-1, 0)), InTrial: &inTrial, CommitmentEnd: termEnd,
		}
		s.SuspensionReasons = reasons
		if len(reasons) > 0 {
			s.Status = reseller.Suspended
		}
		return s
	}
	later := now.AddDate(1, 0, 0)
	held := []reseller.Subscription{
		example(catalog.Free, false, later), example(catalog.Trial, true, later),
		example(catalog.Trial, false, later, reseller.TrialEnded),
	}
	for _, plan := range []catalog.PlanName{catalog.Flexible, catalog.AnnualMonthlyPay, catalog.AnnualYearlyPay} {
		held = append(held, example(plan, false, later), example(plan, true, later), example(plan, false, later, reseller.ByReseller))
		if plan.Annual() {
			ending := example(plan, false, later)
			ending.RenewalType = reseller.RenewalCancel
			held = append(held, ending)
			held = append(held, example(plan, false, now, reseller.ByReseller), example(plan, false, now, reseller.NotRenewed))
		}
	}
	// More seats than the goal has may also be past the SKU's maximum, which then does not apply.
	held = reconcile.Vary(held, goal.Seats > 0, func(s *reseller.Subscription, seats int64) { s.Seats = &seats }, goal.Seats, goal.Seats+1)
	held = reconcile.Vary(held, goal.FormerSKU != "", func(s *reseller.Subscription, sku string) { s.SKU = sku }, goal.FormerSKU)

	examples := []reseller.Account{{Relation: reseller.Managed, ReadAt: now}}
	for _, subscription := range held {
		examples = append(examples,
			reseller.Account{Relation: reseller.Managed, ReadAt: now, Subscriptions: []reseller.Subscription{subscription}})
	}
	return examples
}
