package grant

import (
	"fmt"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Action is one call of a grant, as plain data.
type Action struct {
	ProductID string
	Days      int64
}

// Plan is the planner's answer for a grant.
type Plan = reconcile.Plan[Action]

type planner struct {
	reconcile.Draft[Action]
	Observed
	goal   Goal
	limits play.Limits
}

// NewPlan returns the deferrals that a grant still owes, and what stands in the way.
func NewPlan(goal Goal, grant Observed, limits play.Limits, intent reconcile.Intent) Plan {
	p := &planner{reconcile.Draft[Action]{Intent: intent, Name: goal.String()}, grant, goal, limits}
	switch unsettled := p.Ledger.Unsettled; {
	case goal.Days < p.Ledger.committed():
		p.refuseFewer()
	case unsettled != nil && !unsettled.pending(p.Purchase):
		p.reportUnclear(*unsettled)
	case unsettled != nil && unsettled.Accepted && !p.sentNow:
		p.reportUnseen(*unsettled)
	case goal.Days > p.Ledger.Days() && !goal.Withhold:
		p.give(goal.Days - p.Ledger.Days())
	}
	p.Missed = grant.missed
	return p.Plan
}

func (p *planner) refuseFewer() {
	verb, days := "has been given", p.Ledger.committed()
	if p.Ledger.Unsettled != nil {
		verb = "has been sent"
	}
	p.Block(ArgDays, fmt.Sprintf("%s %s, which cannot be taken back", verb, play.CountDays(days)),
		fmt.Sprintf("Set days to %d or more. To stop managing the grant, remove the resource: that only forgets it.", days))
}

func (p *planner) reportUnclear(attempt Attempt) {
	now := "Google no longer shows it"
	if item, found := p.Purchase.Item(attempt.ProductID); found {
		now = fmt.Sprintf("It is now %s, and expires at %s", p.Purchase.State, input.FormatTime(item.Expiry))
	}
	p.reportUnsettled(fmt.Sprintf("may or may not have been given %s: the provider cannot tell", play.CountDays(attempt.Days)), fmt.Sprintf(
		"A deferral of the product %s was sent at %s, when it expired at %s, and the reply was lost. %s, which could be so with or without the deferral. "+
			"This resource sends nothing more.\n\n"+
			"Look at the purchase's orders in Play Console, under Order management, to see whether the next charge moved. "+
			"Then remove this resource, which only forgets it. If the days are missing, add one with days = %d in the apply after that.",
		attempt.ProductID, input.FormatTime(attempt.SentAt), input.FormatTime(attempt.From), now, p.goal.Days-p.Ledger.Days()))
}

// reportUnseen never repeats what Google accepted. If that moved only the other
// items, a copy would pass its precondition, and give them the days again.
func (p *planner) reportUnseen(attempt Attempt) {
	p.reportUnsettled(fmt.Sprintf("does not show the %s that Google accepted", play.CountDays(attempt.Days)), fmt.Sprintf(
		"The product %s still expires at %s. The deferral is not sent again. Reads can lag, so plan again in a few minutes.\n\n"+
			"If this stays, look at the purchase in Play Console, under Order management, and remove this resource, which only forgets it. "+
			"If the days are missing, add one with days = %d in the apply after that.",
		attempt.ProductID, input.FormatTime(attempt.From), p.goal.Days-p.Ledger.Days()))
}

// reportUnsettled fails only a plan that asks for more days on top.
func (p *planner) reportUnsettled(problem, remedy string) {
	switch {
	case p.Applying:
		// With no argument, it does not leave days an edit that every later plan fails on.
		p.Note("", problem, remedy)
	case p.goal.Days > p.Ledger.committed() && !p.goal.Withhold:
		p.Block(ArgDays, problem, remedy)
	default:
		p.Note(ArgDays, problem, remedy)
	}
}

func (p *planner) give(days int64) {
	productID := p.goal.ProductID
	if p.Ledger.Unsettled != nil {
		productID = p.Ledger.Unsettled.ProductID
	}
	item, _ := p.Purchase.Item(productID)
	cannot := "cannot be given " + play.CountDays(days) + ": "
	const pickProduct = "Set product_id to the product that the user has now."
	switch {
	case p.Purchase.State == play.Pending:
		p.Block(ArgDays, cannot+"its first payment is still pending", "Apply again when the payment has gone through.")
	case p.Purchase.TokenInvalid:
		p.Block(ArgDays, cannot+"Google no longer accepts its token",
			"That is usual when the user has deleted their account: then leave it out. If the purchase is new, try again later.")
	case p.Purchase.Ended():
		p.Block(ArgDays, cannot+"it has ended", fmt.Sprintf("It is %s, and Google defers only a purchase that is still running. "+
			"Leave it out, or set withhold = true to keep its record. A user who subscribes again gets a new purchase token.", p.Purchase.State))
	case p.Purchase.Lacks(productID):
		problem, remedy := p.Purchase.ExplainLack(productID)
		p.BlockAll([]reconcile.Argument{play.ArgProductID, ArgDays}, problem, remedy)
	case item.Expiry.IsZero():
		p.Block(ArgDays, cannot+item.ProductID+" has not started, and has no expiry", pickProduct)
	case item.Ended:
		p.Block(ArgDays, cannot+item.ProductID+" ended on "+item.Expiry.Format(time.DateOnly), pickProduct)
	case p.goal.Days > p.limits.MaxDeferralDays:
		p.Block(ArgDays, fmt.Sprintf("would be given %s, more than max_deferral_days (%d)", play.CountDays(p.goal.Days), p.limits.MaxDeferralDays),
			"Check days. If that many are meant, raise max_deferral_days in the provider block.")
	case p.waits() && (p.Applying || p.Origin != reconcile.Create):
		p.Note("", fmt.Sprintf("is not given %s yet: it is %s", play.CountDays(days), p.Purchase.State),
			"They would count from an expiry that has passed, so some or all would be lost. "+
				"Keep the resource: the first plan after the purchase is active again gives them.")
	default:
		// A create acts on what it finds, so its plan counts even days that wait for now.
		p.addDeferrals(item, days)
	}
}

// waits is true while the user has no access, and may come back.
func (p *planner) waits() bool {
	return p.Purchase.State == play.OnHold || p.Purchase.State == play.Paused
}

// addDeferrals names no Repairs: days says what was asked for, and never shows drift.
func (p *planner) addDeferrals(item play.LineItem, days int64) {
	for from := item.Expiry; days > 0; {
		part, accepted := min(days, play.MaxDaysPerCall), false
		if unsettled := p.Ledger.Unsettled; unsettled != nil && len(p.Steps) == 0 {
			part, accepted = unsettled.Days, unsettled.Accepted // Whichever copy takes effect must give the same.
		}
		span := ", " + from.Format(time.DateOnly) + " to " + from.AddDate(0, 0, int(days)).Format(time.DateOnly)
		if p.waits() {
			span = ", once it is active again"
		}
		p.Add(reconcile.Step[Action]{
			Action:  Action{item.ProductID, part},
			Kind:    reconcile.Kind{Name: "give_days", Does: "give it free days"},
			Sending: reconcile.Sending{Key: stepKey(from), Precondition: p.Purchase.Etag, Once: accepted, NeedsStoredRead: true},
			Cause:   reconcile.Cause{Argument: ArgDays},
			Effect:  reconcile.Effect{Costs: tally.Costs{tally.DeferredDays: part}, Serious: true},
			Wording: reconcile.Wording{
				Summary:     fmt.Sprintf("Defers %s by %s%s", p.Name, play.CountDays(days), span),
				Explanation: p.warning(),
				Cautions:    p.caution(item),
			},
		})
		from, days = from.AddDate(0, 0, int(part)), days-part
	}
}

func stepKey(from time.Time) string { return "grant from " + input.FormatTime(from) }

// caution speaks up until a grant has given days, however long it waited, since it may have lost its record.
func (p *planner) caution(item play.LineItem) []reconcile.Caution {
	var wording reconcile.Wording
	if p.Ledger.ID == "" && p.Ledger.Days() == 0 {
		wording.AddCaution(reconcile.Caution{Key: "new deferral", Text: "This is a new grant. If the resource was renamed or tainted, or its state was lost, the user may have had these days already."})
	}
	switch {
	case p.Purchase.State == play.InGracePeriod:
		wording.AddCaution(reconcile.Caution{Key: "in grace", Text: "The purchase is in its grace period, and Google does not say whether the days outlast a payment that then goes through."})
	case p.Purchase.MayBeInGrace(item):
		wording.AddCaution(reconcile.Caution{Key: "may be in grace", Text: "So close to its expiry, it may be in a grace period that Google still shows as ACTIVE. Google does not say whether the days outlast one.", Passing: true})
	}
	wording.AddCaution(p.Purchase.MoveTogether())
	return wording.Cautions
}

func (p *planner) warning() string {
	text := play.DaysAreFree + "If the expiry moves before the apply, the days come on top. "
	switch given := p.Ledger.Days(); {
	case p.Ledger.Unsettled != nil:
		text += "An earlier apply sent this deferral, and it does not show. It is sent again in a way that Google carries out only once."
	case given > 0:
		text += fmt.Sprintf("This grant has given %s already.", play.CountDays(given))
	case p.Ledger.ID != "":
		text += "An earlier apply sent this deferral, and the purchase proves that it did not take effect."
	}
	switch state := p.Purchase.State; {
	case p.waits():
		text += fmt.Sprintf(" The purchase is %s. While it is, the apply only records the grant, and a later plan gives the days.", state)
	case state != play.Active && state != play.InGracePeriod:
		text += fmt.Sprintf(" The purchase is %s, and Google may refuse to defer it.", state)
	}
	return text
}
