package deferral

import (
	"fmt"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

var giveDays = reconcile.Kind{Name: "give_days", Does: "give it free days"}

// Action is one call, as plain data.
type Action struct {
	ProductID string
	Days      int64
}

// Plan is the planner's answer for a deferral.
type Plan = reconcile.Plan[Action]

type planner struct {
	reconcile.Draft[Action]
	Observed
	goal   Goal
	limits play.Limits
}

// NewPlan returns the writes that give the days which are still owed, and what stands in the way.
func NewPlan(goal Goal, observed Observed, limits play.Limits, intent reconcile.Intent) Plan {
	p := &planner{reconcile.Draft[Action]{Intent: intent, Name: goal.String()}, observed, goal, limits}
	switch sent := p.Ledger.Unconfirmed; {
	case goal.Days < p.Ledger.daysSent():
		p.refuseFewer()
	case sent != nil && (!sent.StillAtStart(p.Purchase) || !sent.Accepted && sent.MovedOnlyOthers(p.Purchase)):
		p.reportUnclear(*sent)
	case sent != nil && sent.Accepted && !p.sentNow:
		p.reportUnseen(*sent)
	case goal.Days > p.Ledger.Days() && !goal.Withhold:
		p.give(goal.Days - p.Ledger.Days())
	}
	p.Missed = observed.missed
	return p.Plan
}

func (p *planner) refuseFewer() {
	verb, days := "has been given", p.Ledger.daysSent()
	if p.Ledger.Unconfirmed != nil {
		verb = "has been sent"
	}
	p.Block(ArgDays, fmt.Sprintf("%s %s, which cannot be taken back", verb, play.CountDays(days)),
		fmt.Sprintf("Set days to %d or more. To stop managing the deferral, remove the resource: the user keeps the days.", days))
}

func (p *planner) reportUnclear(sent play.SentDeferral) {
	now := "Google no longer shows the product"
	if item, found := p.Purchase.Item(sent.ProductID); found {
		now = fmt.Sprintf("The purchase is now %s, and the product expires at %s", p.Purchase.State, input.FormatTime(item.Expiry))
	}
	p.reportUnconfirmed(fmt.Sprintf("may or may not have been given %s: the provider cannot tell", play.CountDays(sent.Days)), fmt.Sprintf(
		"A deferral of the product %s was sent at %s, and Google did not confirm it. The product's expiry was then %s. %s. "+
			"That does not show whether the deferral took effect, so this resource sends nothing more.\n\n"+
			"In Play Console, under Order management, look at the purchase's orders to see whether the next charge moved. %s",
		sent.ProductID, input.FormatTime(sent.SentAt), input.FormatTime(sent.From), now, howToStartAgain(p.goal.Days-p.Ledger.Days())))
}

// reportUnseen never repeats what Google accepted. If that moved only the other
// items, a copy would pass its precondition, and give them the days again.
func (p *planner) reportUnseen(sent play.SentDeferral) {
	p.reportUnconfirmed(fmt.Sprintf("does not show the %s that Google accepted", play.CountDays(sent.Days)), fmt.Sprintf(
		"The product %s still expires at %s. The deferral is not sent again. Reads can lag, so plan again in a few minutes.\n\n"+
			"If this warning stays, look at the purchase in Play Console, under Order management. %s",
		sent.ProductID, input.FormatTime(sent.From), howToStartAgain(p.goal.Days-p.Ledger.Days())))
}

func howToStartAgain(days int64) string {
	return fmt.Sprintf("Then remove this resource and apply, which sends nothing. "+
		"If the days are missing, add one with days = %d in the apply after that.", days)
}

// reportUnconfirmed fails only a plan that asks for more days on top.
func (p *planner) reportUnconfirmed(problem, remedy string) {
	switch {
	case p.Applying:
		// An obstacle that named days would keep it an unapplied edit, and every later plan would fail on it.
		p.NoteUnmet("", problem, remedy)
	case p.goal.Days > p.Ledger.daysSent() && !p.goal.Withhold:
		p.Block(ArgDays, problem, remedy)
	default:
		p.NoteUnmet(ArgDays, problem, remedy)
	}
}

func (p *planner) give(days int64) {
	productID := p.goal.ProductID
	if p.Ledger.Unconfirmed != nil {
		productID = p.Ledger.Unconfirmed.ProductID
	}
	item, _ := p.Purchase.Item(productID)
	cannot := "cannot be given " + play.CountDays(days) + ": "
	const pickProduct = "Set product_id to the product that the user has now."
	switch {
	case p.Purchase.State == play.Pending:
		p.Block(ArgDays, cannot+"its first payment is still pending", "Apply again when the payment has gone through.")
	case p.Purchase.TokenInvalid:
		p.Block(ArgDays, cannot+"Google no longer accepts its token",
			"That is usual when the user has deleted their account. If so, remove the resource. If the purchase is new, try again later.")
	case p.Purchase.Ended():
		p.Block(ArgDays, cannot+"it has ended", fmt.Sprintf("It is %s, and Google defers only a purchase that is still running. "+
			"Remove the resource, or set withhold = true to keep its record. "+
			"A user who subscribes again gets a new purchase token.", p.Purchase.State))
	case p.Purchase.Lacks(productID):
		problem, remedy := p.Purchase.ExplainLack(productID)
		p.BlockAll([]reconcile.Argument{play.ArgProductID, ArgDays}, problem, remedy)
	case item.Expiry.IsZero():
		p.Block(ArgDays, cannot+item.ProductID+" has not started, and has no expiry", pickProduct)
	case item.Ended:
		p.Block(ArgDays, cannot+item.ProductID+" ended on "+item.Expiry.Format(time.DateOnly), pickProduct)
	case p.goal.Days > p.limits.MaxDeferralDays:
		p.Block(ArgDays,
			fmt.Sprintf("would be given %s, more than max_deferral_days (%d)", play.CountDays(p.goal.Days), p.limits.MaxDeferralDays),
			"Check days. If that many are meant, raise max_deferral_days in the provider block.")
	case p.mustWait() && (p.Applying || p.Origin != reconcile.Create):
		p.NoteUnmet("", fmt.Sprintf("is not given %s yet: it is %s", play.CountDays(days), p.Purchase.State),
			"The days would count from an expiry that has passed, so some or all would be lost. "+
				"Keep the resource: the first apply after the purchase is active again gives them.")
	default:
		// The plan of a create lists even days that must wait, since the purchase may be active again by the apply.
		p.addCalls(item, days)
	}
}

// mustWait is true while the user has no access, and may come back.
func (p *planner) mustWait() bool {
	return p.Purchase.State == play.OnHold || p.Purchase.State == play.Paused
}

// addCalls names no Repairs, because days says what was asked for, and never shows drift.
func (p *planner) addCalls(item play.LineItem, days int64) {
	calls, accepted := play.SplitDeferral(item.Expiry, days), false
	if sent := p.Ledger.Unconfirmed; sent != nil {
		// The unconfirmed write is repeated exactly, so that it does not matter which copy takes effect.
		again := play.DeferralCall{From: item.Expiry, Days: sent.Days}
		calls, accepted = append([]play.DeferralCall{again}, play.SplitDeferral(again.To(), days-sent.Days)...), sent.Accepted
	}
	whole := p.wording(play.DeferralCall{From: item.Expiry, Days: days}, item)
	for i, call := range calls {
		wording := p.wording(call, item)
		wording.Whole = &whole
		p.Add(reconcile.Step[Action]{
			Action: Action{item.ProductID, call.Days},
			Kind:   giveDays,
			Sending: reconcile.Sending{
				Key: writeKey(call.From), Precondition: p.Purchase.Etag, Once: accepted && i == 0, NeedsStoredRead: true,
			},
			Cause:   reconcile.Cause{Argument: ArgDays},
			Effect:  call.Effect(),
			Wording: wording,
		})
	}
}

// writeKey is stored with an unconfirmed write, so its text cannot change.
func writeKey(from time.Time) string { return "grant from " + input.FormatTime(from) }

var mayBeARepeat = reconcile.Caution{
	Key: "new deferral",
	Text: "This is a new deferral. If the resource was renamed or tainted, or its state was lost, " +
		"the user may have had these days already.",
}

func (p *planner) wording(call play.DeferralCall, item play.LineItem) reconcile.Wording {
	wording := call.Wording(p.Name)
	wording.Explanation = p.explanation()
	if p.mustWait() {
		wording.Detail = ", once it is active again"
	}
	// A resource that has never sent anything may have lost its record, however long it has waited.
	if p.Ledger.ID == "" && p.Ledger.Days() == 0 {
		wording.AddCaution(mayBeARepeat)
	}
	wording.AddCaution(p.Purchase.DeferralCautions(item, "Google does not say whether the days outlast a payment that then goes through.")...)
	return wording
}

func (p *planner) explanation() string {
	text := play.DaysAreFree + "If the expiry moves before the apply, the days are added to the new expiry."
	switch given := p.Ledger.Days(); {
	case p.Ledger.Unconfirmed != nil:
		text += " An earlier apply sent this deferral, and it does not show. It is sent again in a way that Google carries out only once."
	case given > 0:
		text += fmt.Sprintf(" This resource has given %s already.", play.CountDays(given))
	case p.Ledger.ID != "":
		text += " An earlier apply sent this deferral, and the purchase proves that it did not take effect."
	}
	switch state := p.Purchase.State; {
	case p.mustWait():
		text += fmt.Sprintf(" The purchase is %s. While it is, the apply only stores the resource, and a later apply gives the days.", state)
	case state != play.Active && state != play.InGracePeriod:
		text += fmt.Sprintf(" The purchase is %s, and Google may refuse to defer it.", state)
	}
	return text
}
