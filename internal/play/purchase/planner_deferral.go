package purchase

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

const graceIsUnpaid = "Grace is not paid time: Google keeps trying to charge the user, " +
	"and after a payment the purchase renews on its original date."

var mayEndPause = reconcile.Caution{
	Key: "paused", Text: "Google does not say whether a deferral ends the pause, which could bring the next charge forward.",
}

func (p *planner) deferExpiry() {
	item, _ := p.purchase.Item(p.goal.ProductID)
	if p.purchase.Lacks(p.goal.ProductID) {
		return
	}
	if met := !item.Expiry.Before(p.goal.DeferUntil); met {
		p.noteGrace(item)
		return
	}
	// A date that is worked out from the clock is an edit on every run. One purchase that has lapsed must not fail every such run.
	if p.goal.DateMoved && p.purchase.State != play.Active {
		defer p.WarnOnly(ArgDeferUntil)
	}
	if !p.writable(ArgDeferUntil, "deferred") || !p.measurable(item) {
		return
	}
	// Google does not say whether a purchase in any other state can be deferred, so the write is tried if it is asked for.
	mayBeRefused := p.purchase.State != play.Active && p.purchase.State != play.InGracePeriod
	days := daysUntil(item.Expiry, p.goal.DeferUntil)
	switch {
	case !p.Asks(ArgDeferUntil) && (p.purchase.State != play.Active || p.purchase.MayBeInGrace(item)):
		p.withholdDays(item, days)
	case days > p.limits.MaxDeferralDays:
		p.Block(ArgDeferUntil,
			fmt.Sprintf("would be deferred by %s, more than max_deferral_days (%d)", play.CountDays(days), p.limits.MaxDeferralDays),
			fmt.Sprintf("It expires on %s. Check the year in defer_until; if %s is meant, raise max_deferral_days in the provider block.",
				item.Expiry.Format(time.DateOnly), p.goal.DeferUntil.Format(time.DateOnly)))
	case mayBeRefused && p.goal.DateMoved && p.purchase.thisRun.deferralRefused:
		p.Block(ArgDeferUntil, fmt.Sprintf("was not deferred: Google refused while it is %s", p.purchase.State),
			"Move defer_until again when the purchase is active.")
	default:
		p.addDeferral(item, days, mayBeRefused)
	}
}

// withholdDays stands in for a repair that would give days to a user who may not be paying.
func (p *planner) withholdDays(item play.LineItem, days int64) {
	state, why := "is "+string(p.purchase.State), ""
	if p.purchase.State == play.Active {
		state, why = "may be in its grace period", play.SilentGrace
	}
	p.Block(ArgDeferUntil, "now expires before defer_until, and "+state, why+fmt.Sprintf(
		"The provider repairs this only for a user who is known to be paying, so the purchase still expires on %s. "+
			"The first plan after their next payment shows any days that are missing. To give the %s now, edit defer_until.",
		item.Expiry.Format(time.DateOnly), play.CountDays(days)))
}

// measurable blocks a deferral that would not move the expiry from which it is measured. Such a
// deferral would give the days to the other items, and would do so again on every apply.
func (p *planner) measurable(item play.LineItem) bool {
	sent, expiry := p.purchase.deferralOf(item), item.Expiry.Format(time.DateOnly)
	arguments := []reconcile.Argument{ArgDeferUntil, play.ArgProductID}
	switch {
	case item.Expiry.IsZero():
		p.Block(ArgDeferUntil, fmt.Sprintf("cannot be deferred: %s has not started, and has no expiry", item.ProductID),
			"Set product_id to the product that the user has now.")
	case item.Ended:
		live := strings.Join(p.purchase.LiveProducts(), ", ")
		p.BlockAll(arguments, fmt.Sprintf("cannot be deferred: %s has ended, and the user now has %s", item.ProductID, live),
			"Set product_id to a product that the user has now, or on v2 leave it out.")
	case sent.MovedOnlyOthers(p.purchase.Purchase):
		p.BlockAll(arguments,
			fmt.Sprintf("is not deferred again: a deferral moved its other items, and left %s at %s", item.ProductID, expiry),
			"Another would give the other items the same days again. Set product_id to one of them, or remove defer_until.")
	case sent.Accepted && !p.purchase.thisRun.deferralSent:
		p.BlockAll(arguments, fmt.Sprintf("is not deferred again: Google accepted a deferral from %s, and the expiry has not moved", expiry),
			"Reads can lag, so plan again in a few minutes. "+
				"If Play Console then shows that no days were given, run terraform state rm on the resource and apply.")
	default:
		return true
	}
	return false
}

// noteGrace speaks up if the expiry that meets the goal may be the end of grace.
func (p *planner) noteGrace(item play.LineItem) {
	const remedy = graceIsUnpaid + " So the user may pay before defer_until. " +
		"Plan again once the payment is settled: any days that are missing show then."
	switch {
	case !p.goal.DeferUntil.After(p.purchase.Time):
	case p.purchase.State == play.InGracePeriod:
		p.Note(ArgDeferUntil, "reaches defer_until only through its grace period, which is not paid time", remedy)
	case p.purchase.MayBeInGrace(item) && p.Asks(ArgDeferUntil) && !p.purchase.thisRun.deferralSent:
		p.Note(ArgDeferUntil, "reaches defer_until, but may be in its grace period", play.SilentGrace+remedy)
	}
}

func (p *planner) addDeferral(item play.LineItem, days int64, mayBeRefused bool) {
	explanation := play.DaysAreFree + "If the purchase renews before the apply, only the days that are still missing are given."
	if p.Repeated {
		explanation = play.DaysAreFree + "If the purchase renews before the apply, fewer days are missing than this plan says. " +
			"Terraform then stops this resource before anything is sent, and you plan again."
	}
	if mayBeRefused {
		explanation += fmt.Sprintf(" The purchase is %s, and Google may refuse to defer it.", p.purchase.State)
	}
	cautions := p.purchase.DeferralCautions(item, "The days then count from the end of grace. "+graceIsUnpaid)
	if p.purchase.State == play.Paused {
		cautions = append(cautions, mayEndPause)
	}
	whole := play.DeferralCall{From: item.Expiry, Days: days}.Wording(p.Name)
	for _, call := range play.SplitDeferral(item.Expiry, days) {
		wording := call.Wording(p.Name)
		wording.Explanation, wording.Cautions, wording.Whole = explanation, cautions, &whole
		p.Add(step{
			Action: Action{Call: Defer, Days: call.Days},
			Kind:   deferral,
			Sending: reconcile.Sending{
				Key:          deferralKey(call.From),
				Precondition: p.purchase.Etag,
				// A deferral that Google has accepted is only waited for.
				Once:            p.purchase.deferralOf(item).Accepted,
				NeedsStoredRead: len(p.purchase.LiveProducts()) > 1,
			},
			Cause: reconcile.Cause{
				Argument: ArgDeferUntil,
				Repairs:  []reconcile.Difference{{Argument: ArgDeferUntil, Found: input.FormatTime(call.From)}},
			},
			Effect:  call.Effect(),
			Wording: wording,
		})
	}
}

// deferralKey is stored with an unconfirmed write, so its text cannot change.
func deferralKey(from time.Time) string { return "defer from " + input.FormatTime(from) }

// daysUntil rounds up. It counts in seconds, as a Duration overflows at 292 years.
func daysUntil(from, to time.Time) int64 {
	days := (to.Unix() - from.Unix()) / int64(play.Day/time.Second)
	if from.AddDate(0, 0, int(days)).Before(to) {
		days++
	}
	return days
}
