package play

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// DaysAreFree opens the explanation of every deferral.
const DaysAreFree = "The user keeps access for that time without paying, and the next charge moves with it. This cannot be undone. "

// DeferralCall is one call of a deferral. Google takes at most a year at once.
type DeferralCall struct {
	From time.Time
	Days int64
}

// SplitDeferral gives the calls that defer a purchase by the days.
func SplitDeferral(from time.Time, days int64) (calls []DeferralCall) {
	for days > 0 {
		call := DeferralCall{from, min(days, maxDaysPerCall)}
		calls = append(calls, call)
		from, days = call.To(), days-call.Days
	}
	return calls
}

// To is where the call puts the expiry.
func (c DeferralCall) To() time.Time { return c.From.AddDate(0, 0, int(c.Days)) }

// Effect is the same for defer_until and for googlesubs_play_deferral.
func (c DeferralCall) Effect() reconcile.Effect {
	return reconcile.Effect{Costs: tally.Costs{tally.DeferredDays: c.Days}, Serious: true}
}

// Wording says what the call does. The dates are only a detail, since a renewal moves them.
func (c DeferralCall) Wording(purchaseName string) reconcile.Wording {
	return reconcile.Wording{
		Summary: fmt.Sprintf("Defers %s by %s", purchaseName, CountDays(c.Days)),
		Detail:  fmt.Sprintf(", %s to %s", c.From.Format(time.DateOnly), c.To().Format(time.DateOnly)),
	}
}

// DeferralCautions gives the cautions of every deferral of the item. ifInGrace says what becomes of the
// days if the user's payment has failed.
func (p Purchase) DeferralCautions(item LineItem, ifInGrace string) (cautions []reconcile.Caution) {
	// A renewal or a payment ends grace, and neither may fail an apply, so these two cautions are passing.
	switch {
	case p.State == InGracePeriod:
		text := "The purchase is in its grace period. "
		cautions = append(cautions, reconcile.Caution{Key: "in grace", Text: text + ifInGrace, Passing: true})
	case p.MayBeInGrace(item):
		text := "So close to its expiry, it may be in a grace period that Google still shows as ACTIVE. "
		cautions = append(cautions, reconcile.Caution{Key: "may be in grace", Text: text + ifInGrace, Passing: true})
	}
	if products := p.LiveProducts(); len(products) > 1 {
		items := strings.Join(products, ", ")
		cautions = append(cautions, reconcile.Caution{Key: "moves " + items, Text: "All its items move together: " + items + "."})
	}
	return cautions
}
