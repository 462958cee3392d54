package purchase

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	silentGrace   = "It expires within two days, and for that long Google can show a failed payment as ACTIVE. "
	graceIsUnpaid = "Grace is not paid time: Google keeps trying to charge the user, and after a payment the purchase renews on its original date."
)

func (p *planner) deferExpiry() {
	item, _ := p.purchase.Item(p.goal.ProductID)
	if p.purchase.Lacks(p.goal.ProductID) {
		return
	}
	if met := !item.Expiry.Before(p.goal.DeferUntil); met {
		p.noteGrace(item)
		return
	}
	// A date that moves on every run must not let one dead purchase fail them all.
	if p.goal.DateMoved && p.purchase.State != play.Active {
		defer p.WarnOnly(ArgDeferUntil)
	}
	if !p.writable(ArgDeferUntil, "deferred") || !p.measurable(item) {
		return
	}
	// Google does not say whether these can be deferred. A user who asks may find out.
	doubtful := p.purchase.State != play.Active && p.purchase.State != play.InGracePeriod
	days := daysUntil(item.Expiry, p.goal.DeferUntil)
	switch {
	case !p.Asks(ArgDeferUntil) && (p.purchase.State != play.Active || p.purchase.MayBeInGrace(item)):
		p.withholdDays(item, days)
	case days > p.limits.MaxDeferralDays:
		p.Block(ArgDeferUntil, fmt.Sprintf("would be deferred by %s, more than max_deferral_days (%d)", play.CountDays(days), p.limits.MaxDeferralDays),
			fmt.Sprintf("It expires on %s. Check the year in defer_until; if %s is meant, raise max_deferral_days in the provider block.",
				item.Expiry.Format(time.DateOnly), p.goal.DeferUntil.Format(time.DateOnly)))
	case doubtful && p.goal.DateMoved && p.purchase.thisRun.deferralRefused:
		p.Block(ArgDeferUntil, fmt.Sprintf("was not deferred: Google refused while it is %s", p.purchase.State),
			"Move defer_until again when the purchase is active.")
	default:
		p.addDeferral(item, days, doubtful)
	}
}

// withholdDays stands in for a repair that would give days to a user who may not be paying.
func (p *planner) withholdDays(item play.LineItem, days int64) {
	state, why := "is "+string(p.purchase.State), ""
	if p.purchase.State == play.Active {
		state, why = "may be in its grace period", silentGrace
	}
	p.Block(ArgDeferUntil, "now expires before defer_until, and "+state, why+fmt.Sprintf(
		"Drift gives days only to a user who is known to be paying, so it still expires on %s. "+
			"The first plan after their next payment shows any days that are missing. To give the %s now, edit defer_until.",
		item.Expiry.Format(time.DateOnly), play.CountDays(days)))
}

// measurable blocks a deferral that is measured from an expiry which it would not
// move. The other items would get the days, and again on every apply.
func (p *planner) measurable(item play.LineItem) bool {
	sent := p.purchase.deferralOf(item)
	arguments := []reconcile.Argument{ArgDeferUntil, play.ArgProductID}
	switch {
	case item.Expiry.IsZero():
		p.Block(ArgDeferUntil, fmt.Sprintf("cannot be deferred: %s has not started, and has no expiry", item.ProductID),
			"Set product_id to the product that the user has now.")
	case item.Ended:
		p.BlockAll(arguments, fmt.Sprintf("cannot be deferred: %s has ended, and the user now has %s", item.ProductID, strings.Join(p.purchase.LiveProducts(), ", ")),
			"Set product_id to a product that the user has now, or on v2 leave it out.")
	case sent.othersMoved(p.purchase.Purchase):
		p.BlockAll(arguments, fmt.Sprintf("is not deferred again: a deferral moved its other items, and left %s at %s", item.ProductID, item.Expiry.Format(time.DateOnly)),
			"Another would give the other items the same days again. Set product_id to one of them, or remove defer_until.")
	case sent.Confirmed && !p.purchase.thisRun.deferralSent:
		p.BlockAll(arguments, fmt.Sprintf("is not deferred again: Google accepted a deferral from %s, and the expiry has not moved", item.Expiry.Format(time.DateOnly)),
			"Reads can lag, so plan again in a few minutes. If Play Console then shows that no days were given, run terraform state rm on the resource and apply.")
	default:
		return true
	}
	return false
}

// noteGrace speaks up if the expiry that meets the goal may be the end of grace.
func (p *planner) noteGrace(item play.LineItem) {
	const remedy = graceIsUnpaid + " So the user may pay before defer_until. Plan again once the payment is settled: any days that are missing show then."
	switch {
	case !p.goal.DeferUntil.After(p.purchase.Time):
	case p.purchase.State == play.InGracePeriod:
		p.Note(ArgDeferUntil, "reaches defer_until only through its grace period, which is not paid time", remedy)
	case p.purchase.MayBeInGrace(item) && p.Asks(ArgDeferUntil) && !p.purchase.thisRun.deferralSent:
		p.Note(ArgDeferUntil, "reaches defer_until, but may be in its grace period", silentGrace+remedy)
	}
}

func (p *planner) addDeferral(item play.LineItem, days int64, doubtful bool) {
	warning := play.DaysAreFree + "If the purchase renews before the apply, only the days that are still missing are given."
	var wording reconcile.Wording
	switch {
	case p.purchase.State == play.Paused:
		warning += " The purchase is PAUSED, and Google may refuse to defer it."
		wording.AddCaution(reconcile.Caution{Key: "paused", Text: "Google does not say whether a deferral ends the pause, which could bring the next charge forward."})
	case doubtful:
		warning += fmt.Sprintf(" The purchase is %s, and Google may refuse to defer it.", p.purchase.State)
	case p.purchase.State == play.InGracePeriod:
		wording.AddCaution(reconcile.Caution{Key: "in grace", Text: "The days count from the end of its grace period. " + graceIsUnpaid})
	case p.purchase.MayBeInGrace(item):
		wording.AddCaution(reconcile.Caution{Key: "may be in grace", Text: "So close to its expiry, it may be in a grace period that Google still shows as ACTIVE. " + graceIsUnpaid, Passing: true})
	}
	wording.AddCaution(p.purchase.MoveTogether())
	// One that Google has confirmed is only waited for.
	sent := p.purchase.deferralOf(item)
	from, to := item.Expiry, item.Expiry.AddDate(0, 0, int(days))
	for days > 0 {
		part := min(days, play.MaxDaysPerCall)
		p.Add(step{
			Action: Action{Call: Defer, Days: part},
			Kind:   reconcile.Kind{Name: "defer", Does: "defer it"},
			Sending: reconcile.Sending{
				Key:             deferralKey(from),
				Precondition:    p.purchase.Etag,
				Once:            sent.Confirmed,
				NeedsStoredRead: len(p.purchase.LiveProducts()) > 1,
			},
			Cause: reconcile.Cause{
				Argument: ArgDeferUntil,
				Repairs:  []reconcile.Difference{{Argument: ArgDeferUntil, Found: input.FormatTime(from)}},
			},
			Effect: reconcile.Effect{Costs: tally.Costs{tally.DeferredDays: part}, Serious: true},
			Wording: reconcile.Wording{
				Summary:     fmt.Sprintf("Defers %s by %s, %s to %s", p.Name, play.CountDays(days), from.Format(time.DateOnly), to.Format(time.DateOnly)),
				Explanation: warning,
				Cautions:    wording.Cautions,
			},
		})
		from, days = from.AddDate(0, 0, int(part)), days-part
	}
}

func deferralKey(from time.Time) string { return "defer from " + input.FormatTime(from) }

// daysUntil rounds up. It counts in seconds, as a Duration overflows at 292 years.
func daysUntil(from, to time.Time) int64 {
	days := (to.Unix() - from.Unix()) / int64(play.Day/time.Second)
	if from.AddDate(0, 0, int(days)).Before(to) {
		days++
	}
	return days
}
