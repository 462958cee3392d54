package subscription

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

func (p *planner) switchSKU() {
	if p.current.SKU == p.goal.SKU {
		return
	}
	p.makeTrialFlexible()
	current, to := p.current, p.goal.SKU
	if !p.switchExists() || !p.running(ArgSKU) || !p.mayBuy() {
		return
	}
	plan, seats, askedBy, deed := current.Plan, current.SeatCount(), ArgSKU, "Switching the SKU of an annual plan"
	switch {
	case p.switchChangesPlan():
		// The new SKU may not have the old plan, so one call changes both.
		if p.Asks(ArgPlan) {
			askedBy = ArgPlan
		}
		if !p.planReachable(askedBy) {
			return
		}
		p.ask(ArgPlan)
		plan, seats, deed = p.goal.Plan, p.seatsForNewPlan(), "Switching to "+string(p.goal.Plan)
	case !p.planIsSold(plan, ArgSKU):
		return
	case !plan.Annual() && !current.IsInTrial() && p.goal.Seats >= current.LicensedCount():
		// The old seat limit may be far above what the new edition allows.
		seats = cmp.Or(p.goal.Seats, seats)
	}
	change := p.switchStep(plan, seats)
	if p.seatsFitStep(change, "switch from "+current.ProductName()) && p.commit(&change, askedBy, deed) {
		p.add(change)
		p.current.SKU, p.current.Plan, p.current.Seats, p.current.DealCode = to, plan, &seats, p.goal.DealCode
		p.current.SKUName, p.current.RenewalType = "", cmp.Or(change.Action.RenewalType, current.RenewalType)
	}
}

// makeTrialFlexible goes before a switch that is to leave a trial's annual plan. The switch
// may end the trial, and that plan would then hold for a year.
func (p *planner) makeTrialFlexible() {
	current := p.current
	if !current.Plan.Annual() || !current.IsInTrial() || current.IsSuspended() ||
		!p.asksForAnotherPlan() || !catalog.HasPlan(current.SKU, catalog.Flexible) {
		return
	}
	seats := min(current.SeatCount(), max(catalog.TrialSeats(current.SKU), current.LicensedCount()))
	var cautions []reconcile.Caution
	if p.goal.Plan.Annual() && p.goal.RenewalType == "" && current.RenewalType != "" {
		cautions = append(cautions, reconcile.Caution{
			Key:  "loses renewal type " + current.RenewalType,
			Text: "It leaves its annual plan, and its renewal type, " + current.RenewalType + ", goes with that plan. To keep it, set renewal_type.",
		})
	}
	p.add(step{
		Action:  Action{Call: ChangePlan, Plan: catalog.Flexible, Seats: seats},
		Kind:    kindChangePlan,
		Sending: reconcile.Sending{Key: "flexible trial"},
		Cause:   reconcile.Cause{Argument: ArgSKU},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Moves the trial of %s from %s to %s, before its switch", p.title(), current.Plan, catalog.Flexible),
			Explanation: "The switch may end the trial, which must not start a year of the old plan.",
			Cautions:    cautions,
		},
	})
	p.current.Plan, p.current.Seats, p.current.RenewalType = catalog.Flexible, &seats, ""
}

// switchChangesPlan reports whether the switch is to carry the goal's plan.
func (p *planner) switchChangesPlan() bool { return p.asksForAnotherPlan() && !p.current.Plan.Annual() }

// asksForAnotherPlan reports whether the user asks, now, for another paid plan.
func (p *planner) asksForAnotherPlan() bool {
	from, to := p.current.Plan, p.goal.Plan
	asked := p.Asks(ArgPlan) || to.Annual() && p.goal.AllowCommitment && p.Asks(ArgAllowCommitment)
	return asked && to != from && (to == catalog.Flexible || to.Annual())
}

func (p *planner) switchStep(plan catalog.PlanName, seats int64) step {
	current, wanted := p.current, reseller.Subscription{SKU: p.goal.SKU}
	change := step{
		Action:  p.terms(SwitchSKU, plan, seats),
		Kind:    kindSwitchSKU,
		Sending: reconcile.Sending{Key: p.insertKey(), Once: true},
		Cause:   reconcile.Cause{Argument: ArgSKU, Repairs: differs(ArgSKU, current.SKU)},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Switches: 1}, Serious: true, Replaces: true},
		Wording: reconcile.Wording{
			Summary:     fmt.Sprintf("Switches %s from %s to %s", p.customerName(), current.ProductName(), wanted.ProductName()),
			Explanation: "Every licensed user moves from " + catalog.Label(current.SKU) + " to " + catalog.Label(wanted.SKU) + ", at its price.",
		},
	}
	// A switch makes a new subscription. What the call leaves out may fall back to a default.
	change.Action.SourceSKU, change.Action.PurchaseOrderID = current.SKU, cmp.Or(p.goal.PurchaseOrderID, current.PurchaseOrderID)
	if renewal := p.renewalToCarry(); plan.Annual() && slices.Contains(reseller.RenewalTypes, renewal) {
		change.Action.RenewalType = renewal
		if current.Plan.Annual() && renewal != current.RenewalType {
			change.Costs[tally.RenewalChanges] = 1
		}
	} else if plan.Annual() && current.Plan.Annual() && renewal != "" {
		change.AddCaution(reconcile.Caution{Key: "loses renewal type " + renewal, Text: reseller.LostRenewalWarning(renewal)})
	}
	if plan != current.Plan {
		change.Summary += " on " + string(plan)
		change.Repairs = append(change.Repairs, differs(ArgPlan, string(current.Plan))...)
	}
	if seats == p.goal.Seats && seats != current.SeatCount() {
		change.Repairs = append(change.Repairs, seatsDiffer(current)...)
	}
	switch {
	case catalog.IsDowngrade(current.SKU, wanted.SKU):
		change.Summary += ", a downgrade"
	case catalog.IsDowngrade(wanted.SKU, current.SKU):
		change.Summary += ", an upgrade"
	}
	if current.DealCode != "" {
		change.Summary += ", without its discount"
		change.Parts = append(change.Parts, "discount")
		change.Explanation += " " + discountWarning(current.DealCode, p.goal.DealCode)
	}
	if change.Costs[tally.RenewalChanges] > 0 {
		renewal := change.Action.RenewalType
		change.Summary += fmt.Sprintf(", and sets the renewal type to %s, from %s: when its term ends it %s",
			renewal, nameOfRenewal(current.RenewalType), outcomeOf(renewal))
	}
	if current.IsInTrial() {
		change.AddCaution(reconcile.Caution{
			Key: "trial may end", Text: "Google does not say whether a trial outlasts a switch, so billing may start at once.",
		})
		change.Explanation = sentences(change.Explanation, p.trialSeatsCaveat(seats))
	}
	p.cautionUnknownSKU(&change)
	return change
}

func discountWarning(held, asked string) string {
	ends := fmt.Sprintf("The discount of deal code %q ends with the switch.", held)
	switch asked {
	case "":
		return ends + " If Google has given you a code for the new SKU, set deal_code."
	case held:
		return ends + " deal_code sends that code again, and Google may ignore it, or refuse the switch until you change or remove it."
	}
	return fmt.Sprintf("%s The switch sends %q in its place.", ends, asked)
}

// switchExists blocks a switch that Google is documented to refuse.
func (p *planner) switchExists() bool {
	current, from, to := p.current, p.current.SKU, p.goal.SKU
	only := catalog.ProductOf(from).SwitchesOnlyTo
	wayOut := `Keep the SKU, set renewal_type = "SWITCH_TO_PAY_AS_YOU_GO", and switch when the term has ended.`
	if current.IsInTrial() {
		wayOut = `It is still a trial: keep the SKU and apply plan = "FLEXIBLE", and then switch.`
	}
	switch {
	case catalog.AreDifferentProducts(from, to) || current.Plan == catalog.Free && !catalog.HasPlan(to, catalog.Free):
		p.Block(ArgSKU, "is another product than "+from+", so there is no switch between them",
			"Give the new SKU a resource of its own, with create_if_missing = true.")
	case only != nil && catalog.ProductOf(to).Name != "" && !slices.Contains(only, to):
		labels := make([]string, len(only))
		for i, sku := range only {
			labels[i] = catalog.Label(sku)
		}
		p.Block(ArgSKU, "cannot be reached by a switch from "+catalog.Label(from), "That switches only to "+strings.Join(labels, " or ")+".")
	case current.Plan == catalog.AnnualYearlyPay:
		p.Block(ArgSKU, "is a switch from "+from+", and ANNUAL_YEARLY_PAY allows neither an upgrade nor a downgrade",
			"That holds for this API. The Partner Sales Console can upgrade it during the term, which makes it ANNUAL_MONTHLY_PAY. "+
				"The same edit then adopts the result, once plan, if you set it, says so too. "+wayOut)
	case current.Plan.Annual() && catalog.IsDowngrade(from, to):
		p.Block(ArgSKU, "is a downgrade from "+from+", which an annual plan does not allow", wayOut)
	case current.Plan.Annual() && current.IsInTrial() && !current.IsSuspended() && p.asksForAnotherPlan():
		p.Block(ArgSKU, fmt.Sprintf("cannot switch and leave %s in one change", current.Plan),
			"The switch may end the trial, and that plan would then hold for a year. Keep the SKU and apply the plan first, and then switch.")
	default:
		return true
	}
	return false
}
