package book

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// rowGoal is what one row asks of Google.
type rowGoal struct {
	// cells holds only those that were edited, are enforced and differ, or describe a new term.
	cells  Cells
	intent reconcile.Intent
	former string
}

func (r *rowGoal) asksNothing() bool {
	asks := func(c Column) bool { return r.cells[c] != "" }
	return r.former == "" && r.intent.Origin == reconcile.Update && r.intent.Waited == nil &&
		!slices.ContainsFunc(goals, asks) && !asks(PurchaseOrderID) && !asks(DealCode) && !asks(ApplyOn)
}

// goalOf works out a row's goal. ok is false if it has none, or if a problem stands in the way.
func (p *planner) goalOf(l *line) (r rowGoal, ok bool) {
	// No other resource will step in between this plan and its apply.
	r.intent.Applying, r.intent.Waited = true, l.waited()
	g := p.google(p.atGoogle, l.SKU)
	if len(p.atGoogle.Of(l.SKU)) == 0 {
		if g = p.google(p.atGoogle, l.former); !g.isHeld {
			return p.goalOfAbsent(l, r)
		}
		r.former, r.intent.Edited = l.former, []reconcile.Argument{subscription.ArgSKU}
	}
	for column := range Columns {
		if l.Cells[column] == "" || column.Definition().goal == nil {
			continue
		}
		switch v := l.verdict(column, g); {
		case v.isEdit():
			r.cells[column], r.intent.Edited = l.Cells[column], append(r.intent.Edited, column.Name())
		case v.finding == changedAtGoogle && slices.Contains(p.settings.Enforce, column),
			l.describesNextTerm(column) && (l.awaitsRenewal() || g.held.Plan.Annual()):
			r.cells[column] = l.Cells[column]
		}
	}
	p.checkSuspension(l, &r, g)
	if g.isHeld && !l.describesNextTerm(Plan) {
		p.describeNewTerm(l, &r, g.held)
	}
	return r, !r.asksNothing() && p.checkApplyOn(l)
}

// checkApplyOn reports whether the row's apply_on lets it be planned.
func (p *planner) checkApplyOn(l *line) bool {
	switch {
	case isUnreadable(l.Cells[ApplyOn]):
		p.note(l, ApplyOn.Name(), "The row's edits wait, because this cell cannot be read as a date. "+
			"Write one such as 2027-02-01, or clear the cell. If the column holds notes of your own, give it another header.")
		p.unfinished = append(p.unfinished, l)
	case l.awaitsRenewal() && l.former != "" && !l.ownsBase:
		p.refuse(l, ApplyOn.Name(), "To switch the edition at its renewal, write the new SKU in that edition's own row, and delete this one.")
	default:
		return true
	}
	return false
}

// checkSuspension speaks up where the cell does less than it seems to.
func (p *planner) checkSuspension(l *line, r *rowGoal, g *google) {
	current := g.held
	if v := l.verdict(Suspended, g); v.finding == blanked && v.ancestor == Yes && current.IsSuspendedByReseller() {
		p.note(l, Suspended.Name(), "It stays suspended: a blank cell only stops managing it. To lift the suspension, write no.")
	}
	staysUnpaid := isUnpaid(current) && r.cells[StartPaidService] != Yes && !l.waits[Suspended]
	if r.cells[Suspended] == Yes && staysUnpaid && (p.suspendsAll() || current.IsSuspended()) {
		r.cells[Suspended] = ""
		text := p.title(current) + " is passed over: Google does not suspend what is free or on trial."
		if current.IsInTrial() && current.Plan != catalog.Trial {
			text += " When the trial ends, its plan " + string(current.Plan) + " starts, and is billed."
		}
		p.note(l, Suspended.Name(), text)
	}
}

// heldUp has a note if the row asks for a suspension that must wait for Google to lift its own.
func (p *planner) heldUp(l *line, atGoogle reseller.Account) []Problem {
	g := p.google(atGoogle, l.SKU, l.former)
	if !g.holdsUp(Suspended, l.Cells[Suspended]) || l.verdict(Suspended, g).finding != edited {
		return nil
	}
	text := fmt.Sprintf("The edit waits: Google itself has suspended %s (%s), and takes your suspension only once it is active. "+
		"Service resumes when Google lifts its own, so apply again then. To drop the edit, write no.", p.title(g.held), reasonsOf(g.held))
	return []Problem{p.problem(l, Suspended.Name(), text)}
}

func reasonsOf(held reseller.Subscription) string {
	return cmp.Or(strings.Join(held.SuspensionReasons, ", "), "no reason given")
}

func (p *planner) suspendsAll() bool {
	return !slices.ContainsFunc(p.lines, func(l *line) bool { return l.Cells[Suspended] != Yes })
}

// describeNewTerm adds the cells that a new annual term needs, though nobody has edited them. The planner decides whether they count.
func (p *planner) describeNewTerm(l *line, r *rowGoal, current reseller.Subscription) {
	endsTrial := r.cells[StartPaidService] == Yes && (isUnpaid(current) || current.AwaitsPlan())
	if endsTrial && current.AwaitsPlan() && l.Cells[Plan] == string(current.Plan) {
		r.cells[Plan] = l.Cells[Plan] // An ended trial must be given its plan again, though it names it.
	}
	becomesAnnual := startsAnnualTerm(catalog.PlanName(r.cells[Plan]), current)
	switch renewal := l.Cells[RenewalType]; {
	case becomesAnnual && !l.edited(Plan) && (!endsTrial || !current.AwaitsPlan()):
		r.cells[Plan] = ""
		p.note(l, Plan.Name(), "It is not enforced, since drift never starts an annual term. To start one, pull, and then write the plan again.")
	case l.waits[Plan]:
		// Until the date, an unedited cell must cause no write. The check of the waiting edit goes by Google's seats, as a pull will.
		if becomesAnnual && r.cells[Seats] == "" && l.Cells[Seats] != "" {
			r.cells[Seats] = seatsAtGoogle(current)
		}
	case becomesAnnual:
		r.cells[Seats], r.cells[RenewalType] = l.Cells[Seats], renewal
	case current.Plan.Annual() && (r.former != "" || endsTrial) && endsWithTerm(renewal) && !endsWithTerm(current.RenewalType):
		r.cells[RenewalType] = renewal
	}
}

func startsAnnualTerm(plan catalog.PlanName, current reseller.Subscription) bool {
	return plan.Annual() && (current.AwaitsPlan() || plan != current.Plan && (!current.Plan.Annual() || current.IsInTrial()))
}

// noteCarried remembers a renewal type that nobody has edited, and that a step gives to a new term.
func (l *line) noteCarried(r rowGoal, steps []step) {
	isCarried := func(s step) bool { return repairs(s, RenewalType) && !s.Drift }
	if r.cells[RenewalType] != "" && !l.edited(RenewalType) && !l.describesNextTerm(RenewalType) && slices.ContainsFunc(steps, isCarried) {
		l.carried = []Column{RenewalType}
	}
}

func endsWithTerm(renewal string) bool {
	return renewal == reseller.RenewalCancel || renewal == reseller.RenewalToFlexible
}

// goalOfAbsent is for a row whose subscription the customer lacks. Only a new row buys one.
func (p *planner) goalOfAbsent(l *line, r rowGoal) (rowGoal, bool) {
	if l.waited() != nil {
		p.holdGoneRow(l)
		return r, false
	}
	if l.ownsBase && (l.former == "" || l.base.SKU == l.SKU && !l.edited(SKU)) {
		p.refuseEditOfGoneRow(l)
		return r, false
	}
	_, remedy := p.absence(l)
	switch {
	case p.atGoogle.Relation == reseller.Unknown:
		p.refuse(l, subscription.ArgCustomer, "Google knows no such customer. Check the spelling. To create them, write yes under "+
			"create_if_missing, and fill in alternate_email, contact_name, organization_name, postal_code and country_code.")
	case p.atGoogle.Relation == reseller.Foreign:
		p.refuse(l, subscription.ArgCustomer, "The customer is not yours. "+remedy)
	case p.transferMovesNothing:
		p.refuse(l, p.transferColumn().Name(),
			catalog.Label(l.SKU)+" has not moved, and the transfer offers nothing more: it may have expired. "+
				"Ask the customer's administrator for a new one. To buy the SKU instead, clear the cell.")
	case l.base != nil || l.former != "":
		p.refuse(l, subscription.ArgSKU, "There is nothing to switch from: the customer does not hold "+catalog.Label(l.former)+". "+remedy+
			" Undo the edit, and pull. To buy the new SKU instead, "+startOver)
	case l.Cells[CreateIfMissing] != Yes:
		p.refuse(l, subscription.ArgSKU, "The customer does not hold "+catalog.Label(l.SKU)+". "+remedy+
			" To buy it, write yes under create_if_missing, and fill in plan and seats. "+
			"To switch an edition, write the new SKU in that edition's row.")
	default:
		r.cells, r.intent.Origin = l.Cells, reconcile.Create
		if l.Cells[Suspended] == Yes && p.suspendsAll() && isUnpaid(reseller.Subscription{Plan: catalog.PlanName(l.Cells[Plan])}) {
			r.cells[Suspended] = ""
		}
		return r, true
	}
	return r, false
}

const startOver = "delete the row, apply, and add it again with nothing under pull_record."

func (p *planner) absence(l *line) (problem, remedy string) {
	problem, remedy = p.atGoogle.Absence(l.SKU)
	if p.atGoogle.Relation == reseller.Foreign {
		remedy = "To move them to you, have their administrator authorize the transfer, and write yes in a column transfer. " +
			"If they give you a token, put that in a column transfer_token instead."
	}
	return problem, remedy
}

// holdGoneRow only warns, because it is drift when a subscription goes while its accepted edits wait.
func (p *planner) holdGoneRow(l *line) {
	problem, _ := p.absence(l)
	p.note(l, ApplyOn.Name(), "The row's waiting edits are held, because its subscription is gone: "+problem+". "+
		"If its edition was switched at Google, pull, and check sku_id. Otherwise delete the row.")
	p.unfinished = append(p.unfinished, l)
}

func (p *planner) refuseEditOfGoneRow(l *line) {
	problem, remedy := p.absence(l)
	edits := only(slices.Concat(goals, []Column{CreateIfMissing, SwitchFrom, PurchaseOrderID, DealCode}), l.edited)
	switch {
	case len(edits) == 0:
	case p.successor(l) != "":
		p.refuse(l, edits[0].Name(), "It was switched to "+productName(p.successor(l))+" at Google. "+
			"Pull, which follows that and keeps this edit, and then plan again.")
	case slices.Equal(edits, []Column{Suspended}) && p.suspendsAll():
		p.note(l, Suspended.Name(), "The row is passed over: "+problem+".")
	default:
		p.refuse(l, edits[0].Name(), "The subscription is gone: "+problem+". "+remedy+" Undo the edit, and pull. To buy it anew, "+startOver)
	}
}

// goal is the row's goal as the planner takes it. A cell that asks for nothing by itself goes along whether or not it was edited.
func (r *rowGoal) goal(customer string, l *line, atGoogle reseller.Account) subscription.Goal {
	goal := subscription.Goal{
		Customer: customer, SKU: l.SKU, FormerSKU: r.former, CreateIfMissing: r.intent.Origin == reconcile.Create,
	}
	for column, definition := range definitions {
		cell := l.Cells[column]
		if definition.asks {
			cell = r.cells[column]
		}
		if cell != "" && definition.goal != nil {
			definition.goal(&goal, cell)
		}
	}
	goal.ApplyOn = l.applyOn()
	if old, switches := held(atGoogle, r.former); switches && old.DealCode == goal.DealCode {
		goal.DealCode = "" // It was carried over, and is for the old SKU.
	}
	return goal.PlannedFrom(atGoogle)
}
