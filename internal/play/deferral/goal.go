// Package deferral gives a purchase some free days, once.
package deferral

import (
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// The arguments of a deferral.
const (
	ArgDays     reconcile.Argument = "days"
	ArgWithhold reconcile.Argument = "withhold"
)

// Goal asks that a purchase be given some days, once.
type Goal struct {
	play.Reference
	Days int64
	// Withhold keeps the record, and sends nothing.
	Withhold bool
}

// Observed is a read of a purchase, with the record of what one resource has given it.
//
// The JSON form is stored in Terraform's private state, and must stay readable
// by every later release.
type Observed struct {
	Purchase play.Purchase `json:"purchase"`
	Ledger   Ledger        `json:"ledger"`
	// sentNow is true if this run has sent a deferral.
	sentNow bool
	// missed holds the key of a write that this read proves did not take effect.
	missed []string
}

// Ledger is what one resource has given. Google keeps no list of deferrals, so this is
// the only record of the days.
type Ledger struct {
	// ID tells this resource from others on the same purchase. Its first write sets it.
	ID string `json:"id,omitempty"`
	// Given holds the writes that are known to have taken effect, oldest first.
	Given []Entry `json:"given,omitempty"`
	// Unconfirmed was sent, and no read has shown what came of it. Nothing else is
	// sent until one does.
	Unconfirmed *play.SentDeferral `json:"unsettled,omitempty"`
}

// Entry is one move of the expiry. An imported one has no times.
type Entry struct {
	Days int64     `json:"days"`
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

// Days adds up what has been given.
func (l Ledger) Days() (days int64) {
	for _, entry := range l.Given {
		days += entry.Days
	}
	return days
}

// daysSent is Days, with those that are unconfirmed.
func (l Ledger) daysSent() int64 {
	if l.Unconfirmed == nil {
		return l.Days()
	}
	return l.Days() + l.Unconfirmed.Days
}

// movedExpiries lists the expiries from which days were given, as far as they are known.
func (l Ledger) movedExpiries() (expiries []time.Time) {
	for _, entry := range l.Given {
		expiries = append(expiries, entry.From)
	}
	return expiries
}

// Confirms reports whether that many days are known to have been given, and no write is unconfirmed.
func (l Ledger) Confirms(days int64) bool {
	return l.Unconfirmed == nil && l.Days() >= max(days, 1)
}

// ExpiryBefore is the expiry that the first write moved, or was sent to move.
func (l Ledger) ExpiryBefore() time.Time {
	switch {
	case len(l.Given) > 0:
		return l.Given[0].From
	case l.Unconfirmed != nil:
		return l.Unconfirmed.From
	}
	return time.Time{}
}

// ExpiryAfter is where the last write left the expiry.
func (l Ledger) ExpiryAfter() time.Time {
	if len(l.Given) == 0 {
		return time.Time{}
	}
	return l.Given[len(l.Given)-1].To
}
