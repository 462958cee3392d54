package customer

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// transfer is how far a customer's move has got, to the reseller or to Google.
type transfer struct {
	// Offered lists the SKUs that a token has offered. Unmoved lists those of them that no read has shown as the
	// reseller's yet. Both are carried from run to run, since Google lists nothing for a token that has been used.
	Offered []string `json:"offered,omitempty"`
	Unmoved []string `json:"unmoved,omitempty"`

	// held is the customer's account, with the subscriptions that are with the reseller already.
	held reseller.Account
	// offers is what their token can move, less what is held.
	offers []reseller.Offer
	// refusal has Google's words if it does not accept the token.
	refusal string

	// registered is true once Google has answered customers.insert, and
	// registration has its words if that was a refusal.
	registered   bool
	registration string

	// sent lists the SKUs of a transfer that has, or may have, been carried out.
	sent []string
	// answers has Google's word on each of them, if any of its parts failed.
	answers string
	// reads counts the reads since it was sent.
	reads int
}

func (t *Target) transfersIn() bool {
	return t.Intent.Origin == reconcile.Create && t.Goal.transfers()
}

// knowsTransfer is false if a read could not ask what the transfer would move.
func (t *Target) knowsTransfer() bool {
	return t.Intent.Knows(ArgTransferToken) && (t.Intent.Knows(ArgTransfer) || t.Goal.TransferToken != "")
}

func (t *Target) transfersOut() bool {
	return t.Intent.Origin == reconcile.Destroy && t.Goal.Removal == reseller.TransferToDirect
}

// ResumeTransfer takes over what the last run knew of a transfer that is not finished.
func (t *Target) ResumeTransfer(last State) {
	if t.transfersIn() {
		t.transfer.Offered, t.transfer.Unmoved = last.Offered, last.Unmoved
	}
}

// noteProgress brings Offered and Unmoved up to date. If the token offers anything now, those SKUs replace the old Unmoved.
func (s *transfer) noteProgress() {
	s.Unmoved = slices.DeleteFunc(slices.Clone(s.Unmoved), func(sku string) bool { return len(s.held.Of(sku)) > 0 })
	if len(s.offers) > 0 {
		s.Offered, s.Unmoved = s.moved(), nil
		for _, offer := range s.offers {
			s.Unmoved = append(s.Unmoved, offer.SKU)
		}
		s.Offered = append(s.Offered, s.Unmoved...)
	}
}

func (s *transfer) moved() []string {
	return slices.DeleteFunc(slices.Clone(s.Offered), func(sku string) bool { return slices.Contains(s.Unmoved, sku) })
}

// readTransfer brings t.transfer up to date.
func (t *Target) readTransfer(ctx context.Context, customer State) (err error) {
	state := &t.transfer
	state.held = reseller.Account{Relation: customer.Relation}
	if customer.Relation == reseller.Managed {
		state.held, err = t.Client.ReadAccount(ctx, customer.ID)
		if err != nil {
			return err
		}
		state.held.Subscriptions = slices.DeleteFunc(state.held.Subscriptions, func(s reseller.Subscription) bool { return s.Offered })
	}
	// Once the transfer is sent, the token is used up, and only what the reseller holds can show the result.
	if state.sent != nil {
		state.reads++
	} else if t.transfersIn() && customer.ID != "" {
		listed, err := t.Client.ReadOffers(ctx, customer.ID, t.Goal.TransferToken)
		if err != nil {
			return err
		}
		state.refusal = listed.Refusal
		if state.refusal == "" {
			state.offers, state.held.ReadAt = listed.Offers, listed.ReadAt
		}
	}
	// If it were sent again, a subscription that has moved could be bought twice.
	state.offers = slices.DeleteFunc(slices.Clone(state.offers), func(offer reseller.Offer) bool { return len(state.held.Of(offer.SKU)) > 0 })
	state.noteProgress()
	if t.transfersIn() && state.sent != nil && len(state.offers) == 0 {
		t.Client.NewCustomers.NoteAdded(customer.ID, customer.Fields[reseller.FieldDomain], true)
	}
	return nil
}

// register sends customers.insert with the token. Google may need that before a
// transfer, or may refuse it, so a refusal is left for the transfer to judge.
func (t *Target) register(ctx context.Context, customer State, fields reseller.Fields) error {
	err := t.Client.RegisterCustomer(ctx, customer.ID, fields, t.Goal.TransferToken)
	if gapi.ClassOf(err) == gapi.Refused || gapi.StatusOf(err) == http.StatusConflict {
		t.transfer.registration, err = gapi.AsError(err).Evidence, nil
	}
	t.transfer.registered = err == nil
	return err
}

func (t *Target) sendTransfer(ctx context.Context, customer State, action Action) error {
	skus := skusOf(action.Moves)
	var parts []*gapi.Error
	var err error
	if t.transfersOut() {
		parts, err = t.Client.TransferOut(ctx, customer.ID, action.Moves)
	} else {
		parts, err = t.Client.TransferIn(ctx, customer.ID, t.Goal.TransferToken, action.Moves)
	}
	var answers string
	if failure := failureOfBatch(skus, parts); failure != nil {
		err = failure
		if !gapi.Declined(failure) {
			answers = failure.Evidence
		}
	}
	if gapi.MayHaveLanded(err) {
		t.transfer.sent, t.transfer.answers, t.transfer.reads = skus, answers, 0
	}
	if gapi.ClassOf(err) == gapi.Refused {
		return t.explainRefusal(customer, *gapi.AsError(err))
	}
	return err
}

func skusOf(subscriptions []reseller.Subscription) (skus []string) {
	for _, subscription := range subscriptions {
		skus = append(skus, subscription.SKU)
	}
	return skus
}

// failureOfBatch sums up the parts, and is nil if none failed. Google does not say whether it undoes
// the parts that succeeded when another fails, so a mixed result counts as uncertain.
func failureOfBatch(skus []string, parts []*gapi.Error) *gapi.Error {
	failed := slices.DeleteFunc(slices.Clone(parts), func(part *gapi.Error) bool { return part == nil })
	if len(failed) == 0 {
		return nil
	}
	// The classes are in order of how little a second try would help.
	failure := *slices.MinFunc(failed, func(a, b *gapi.Error) int { return cmp.Compare(a.Class, b.Class) })
	if len(failed) < len(parts) || slices.ContainsFunc(failed, func(part *gapi.Error) bool { return part.Class == gapi.Uncertain }) {
		failure = gapi.Error{Class: gapi.Uncertain, Cause: "a part of the transfer failed"}
	}
	failure.Evidence = "Google's answer for each subscription:"
	for i, part := range parts {
		answer := "accepted"
		if part != nil {
			answer = part.Evidence
		}
		failure.Evidence += "\n" + skus[i] + ": " + answer
	}
	return &failure
}

func (t *Target) explainRefusal(customer State, refusal gapi.Error) error {
	remedy := "Google's message above gives the reason."
	switch {
	case t.transfersOut() && refusal.Status == http.StatusPreconditionFailed:
		remedy = "Google takes over only a customer who has an administrator. Have them set one up, and try again."
	case t.transfersIn() && t.Goal.TransferToken == "":
		remedy += " " + howToTransferInTheConsole
	case t.transfersOut() || refusal.Status != http.StatusForbidden:
	case t.transfer.registration != "":
		remedy = "Google may need the customer to be registered first, and it refused that too: " + t.transfer.registration
	case customer.Relation == reseller.Foreign && !t.transfer.registered:
		remedy = "The token is good, so Google may need the customer to be registered first. For that, also set " +
			strings.Join(missingDetails(t.Goal.Fields), ", ") + "."
	}
	refusal.Cause, refusal.Remedy = "Google refused the transfer", "Nothing has moved. "+remedy
	return &refusal
}
