package purchase

import (
	"encoding/json"
	"maps"

	"terraform-provider-googlesubs/internal/play"
)

// Observed is a read of a purchase, with its history.
//
// The JSON form is stored in Terraform's private state, and must stay readable
// by every later release.
type Observed struct {
	play.Purchase
	History
	// Orders holds those that a revocation would refund, by ID, as far as they could be read.
	Orders map[string]play.Order `json:"-"`
	// missed holds the keys of the deferrals that this read proves did not take effect.
	missed []string
}

// History is what the provider knows of its own writes to a purchase, and Google
// does not tell. It is stored with each read, and carried to the next. Its maps
// are never changed in place, since earlier reads share them.
type History struct {
	// RefundSent is needed because Google shows a revoked purchase as merely expired.
	RefundSent bool `json:"refund_sent,omitempty"`
	// RefundUnconfirmed is true if an apply ended before it learnt what came of its revocation.
	RefundUnconfirmed bool `json:"refund_in_doubt,omitempty"`
	// ItemRefunds holds the revocations of one item, by product.
	ItemRefunds map[string]SentRefund `json:"item_refunds,omitempty"`
	// Deferrals holds those whose expiry no read has yet shown to move.
	Deferrals DeferralsByProduct `json:"deferrals,omitempty"`
	// CancelRefused is true if Google would not cancel on top of a pending cancellation.
	CancelRefused bool `json:"cancel_refused,omitempty"`

	thisRun attempts
}

// attempts is the part of a history that is forgotten when the run ends.
type attempts struct {
	deferralSent, deferralRefused bool
	cancelSent, cancelRefused     bool
	// revokeSent is true of a revocation that Google did not refuse.
	revokeSent bool
}

// SentRefund is a refund that Google has, or may have, carried out.
type SentRefund struct {
	Confirmed bool `json:"confirmed,omitempty"`
}

// DeferralsByProduct holds the latest deferral that was measured from each product's expiry.
type DeferralsByProduct map[string]play.SentDeferral

// UnmarshalJSON also reads private state 2 and 3, which have the product only as the key, and
// say "confirmed" for a deferral that Google accepted.
func (d *DeferralsByProduct) UnmarshalJSON(data []byte) error {
	var stored map[string]struct {
		play.SentDeferral
		Confirmed bool `json:"confirmed"`
	}
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*d = DeferralsByProduct{}
	for product, sent := range stored {
		sent.ProductID, sent.Accepted = product, sent.Accepted || sent.Confirmed
		(*d)[product] = sent.SentDeferral
	}
	return nil
}

// deferralOf returns the deferral that was sent from the item's present expiry, or the zero value.
func (p *Observed) deferralOf(item play.LineItem) play.SentDeferral {
	if sent, found := p.Deferrals[item.ProductID]; found && sent.StillAtStart(p.Purchase) {
		return sent
	}
	return play.SentDeferral{}
}

// judgeDeferrals notes the deferrals that did not take effect, and forgets each whose expiry has moved.
// The goal is a date, so the expiry alone then tells how many days are still missing.
func (p *Observed) judgeDeferrals(deferrer play.Deferrer) {
	p.Deferrals = maps.Clone(p.Deferrals)
	for product, sent := range p.Deferrals {
		if deferrer.Judge(sent, p.Purchase) == play.Missed {
			p.missed = append(p.missed, deferralKey(sent.From))
		}
		if _, found := p.Item(product); found && !sent.StillAtStart(p.Purchase) {
			delete(p.Deferrals, product)
		}
	}
}

func withEntry[M ~map[string]V, V any](entries M, key string, value V) M {
	changed := M{}
	maps.Copy(changed, entries)
	changed[key] = value
	return changed
}

// keepEnded marks what had ended at an earlier read. A deferral may move such an
// item's expiry into the future, and that does not bring it back.
func (p *Observed) keepEnded(earlier Observed) {
	for i, item := range p.Items {
		before, _ := earlier.Item(item.ProductID)
		outlived := p.Has(func(other play.LineItem) bool { return other.Live() && other.ProductID != item.ProductID })
		p.Items[i].Ended = item.Ended || before.Ended && !item.AutoRenewing && outlived
	}
}
