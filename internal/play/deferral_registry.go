package play

import (
	"sync"
	"time"
)

// deferralRegistry is what the resources of one run know of each other's deferrals. Two equal
// deferrals leave the same trace on a purchase, so without it one resource could take another's
// days for its own.
type deferralRegistry struct {
	mu       sync.Mutex
	expiries map[purchaseExpiry]*expiryUse
}

// purchaseExpiry is one expiry of one purchase. At most one deferral moves it.
type purchaseExpiry struct {
	purchase string
	millis   int64
}

// expiryUse holds the IDs of deferrers.
type expiryUse struct {
	// movedBy sent the deferral that this run has found to have moved the expiry.
	movedBy string
	// awaitedBy has sent a deferral from the expiry in this run, and does not know the outcome.
	awaitedBy string
	// countedBy is the first in the plan to count that deferral as its own.
	countedBy string
}

// useOf must be called with the mutex held.
func (r *deferralRegistry) useOf(d Deferrer, expiry time.Time) *expiryUse {
	if r.expiries == nil {
		r.expiries = map[purchaseExpiry]*expiryUse{}
	}
	key := purchaseExpiry{d.Reference.Key(), expiry.UnixMilli()}
	if r.expiries[key] == nil {
		r.expiries[key] = &expiryUse{}
	}
	return r.expiries[key]
}

func (r *deferralRegistry) recordSent(d Deferrer, sent SentDeferral) {
	r.mu.Lock()
	defer r.mu.Unlock()
	use := r.useOf(d, sent.From)
	use.awaitedBy = d.ID
	if sent.Accepted {
		use.movedBy = d.ID
	}
}

// recordOutcome takes what a read alone says of a deferral. It returns Missed in its place if
// another resource is known to have moved that expiry.
func (r *deferralRegistry) recordOutcome(d Deferrer, sent SentDeferral, outcome Outcome) Outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	use := r.useOf(d, sent.From)
	if !sent.Accepted && use.movedBy != "" && use.movedBy != d.ID {
		outcome = Missed
	}
	if outcome == Landed {
		use.movedBy = d.ID
	}
	if use.awaitedBy == d.ID && (outcome == Landed || outcome == Missed) {
		use.awaitedBy = ""
	}
	return outcome
}

// awaitsAnother reports whether another resource has sent a deferral from the expiry, and has yet
// to see what came of it.
func (r *deferralRegistry) awaitsAnother(d Deferrer, expiry time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	use := r.useOf(d, expiry)
	return use.awaitedBy != "" && use.awaitedBy != d.ID
}

func (r *deferralRegistry) recordCounted(d Deferrer, from time.Time) (twice bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	use := r.useOf(d, from)
	if use.countedBy == "" {
		use.countedBy = d.ID
	}
	return use.countedBy != d.ID
}
