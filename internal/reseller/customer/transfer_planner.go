package customer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

// A transfer is believed to have failed in part only after this many reads, since
// a read can lag.
const readsAfterTransfer = 4

const howToTransferInTheConsole = "This API may not take a transfer without a token. " +
	"If so, transfer the customer in the Partner Sales Console, and then apply again, which adopts them."

// transferIn plans the move of all that the token offers, and reports whether the customer is then the reseller's. After a
// transfer that failed in part, a customer may be the reseller's already and still have subscriptions to move.
func (p *planner) transferIn() bool {
	state, ours := p.customer.transfer, p.customer.Relation == reseller.Managed
	switch {
	case ours && len(state.offers) == 0 && len(state.held.Subscriptions) > 0:
		return p.allHasMoved()
	case len(state.offers) == 0 || state.refusal != "":
		problem, remedy := p.whyNothingMoves()
		p.Block(p.goal.transferArgument(), problem, remedy)
		return false
	}
	move := p.moveIn(state.offers)
	if !p.mayMove(move) || !p.suspensionsAllowMove(state.offers) {
		return false
	}
	if !ours && !state.registered && state.sent == nil && len(missingDetails(p.goal.Fields)) == 0 {
		p.Add(step{
			Action:  Action{Call: Register, Fields: p.goal.Fields},
			Kind:    kindRegister,
			Sending: reconcile.Sending{Key: "register"},
			Cause:   reconcile.Cause{Argument: p.goal.transferArgument()},
			Wording: reconcile.Wording{
				Summary:     "Registers " + p.Name + " for their transfer",
				Explanation: "Google may need their details before it moves their subscriptions.",
			},
		})
	}
	p.Add(move)
	return true
}

// whyNothingMoves explains a transfer for which Google lists no subscription. That is an error
// even for a customer who reads as the reseller's. Once in state, the resource would never
// transfer, and the subscriptions that have not moved could be bought a second time.
func (p *planner) whyNothingMoves() (problem, remedy string) {
	ours, refusal := p.customer.Relation == reseller.Managed, p.customer.refusal
	switch {
	case p.customer.ID == "":
		return "cannot be transferred: Google does not give their unique ID",
			"Check that this is their primary domain, or use the Partner Sales Console."
	case p.goal.TransferToken == "" && ours:
		return "is yours but holds no subscription, and Google lists none to transfer",
			howToTransferInTheConsole + " If there is nothing to transfer, remove transfer."
	case p.goal.TransferToken == "":
		return "cannot be transferred: Google lists nothing to transfer without a token", strings.TrimSpace(refusal +
			"\n\nCheck that the customer's administrator has authorized you as their reseller in the Admin console. " + howToTransferInTheConsole)
	case ours && refusal != "":
		problem = "is yours but holds no subscription, and " + reseller.TokenRefused
	case ours:
		problem = "is yours but holds no subscription, and the transfer token offers none"
	case refusal != "":
		return "cannot be transferred: " + reseller.TokenRefused, refusal + "\n\n" + reseller.TokenRemedy
	default:
		return "cannot be transferred: the transfer token offers no subscription",
			"Ask the customer's administrator for a new token that covers their subscriptions, or use the Partner Sales Console."
	}
	return problem, reseller.TokenRemedy + " If there is nothing to transfer, remove transfer_token."
}

// allHasMoved judges a customer who holds subscriptions, and whose token offers no more.
func (p *planner) allHasMoved() bool {
	state := p.customer.transfer
	why := "transfer_token offers no more"
	if state.refusal != "" {
		why = "Google does not accept transfer_token"
	}
	switch {
	case len(state.Unmoved) > 0 && p.goal.TransferToken == "":
		p.Block(ArgTransfer, "was transferred only in part, and Google lists no more to transfer", describeProgress(state.moved(), state.Unmoved)+
			"\n\nMove the rest in the Partner Sales Console, and apply again. To leave it behind, remove transfer.")
		return false
	case p.goal.TransferToken == "":
	case len(state.Unmoved) > 0:
		p.Block(ArgTransferToken, "was transferred only in part, and "+why,
			strings.TrimSpace(describeProgress(state.moved(), state.Unmoved)+"\n\n"+state.refusal)+
				"\n\nTo move the rest, ask the customer's administrator for a new token, and set transfer_token to that. "+
				"To leave it behind, remove transfer_token.")
		return false
	case state.Offered == nil && state.refusal != "":
		p.Note(ArgTransferToken, "is yours already, and "+why,
			"That is as it should be if the token has been used. They hold "+labels(skusOf(state.held.Subscriptions))+
				". If anything has not moved, run terraform state rm, and apply with a new token.")
	}
	return true
}

func describeProgress(moved, left []string) string {
	return "Moved: " + cmp.Or(labels(moved), "nothing") + ". Not moved: " + labels(left) + "."
}

func labels(skus []string) string {
	names := make([]string, len(skus))
	for i, sku := range skus {
		names[i] = catalog.Label(sku)
	}
	return strings.Join(names, ", ")
}

func (p *planner) moveIn(offers []reseller.Offer) step {
	move := step{
		Action:  Action{Call: TransferIn},
		Kind:    kindTransferIn,
		Sending: reconcile.Sending{Key: "transfer in " + p.customer.ID, Once: true, NeedsStoredRead: true},
		Cause:   reconcile.Cause{Argument: p.goal.transferArgument()},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Transfers: 1}, Serious: true},
	}
	held := p.customer.held
	// An add-on needs its edition, so that goes first.
	offers = slices.SortedStableFunc(slices.Values(offers), func(a, b reseller.Offer) int {
		return editionsFirst(a.Subscription, b.Subscription)
	})
	var terms, lines []string
	for _, offer := range offers {
		moved := asMoved(offer)
		move.Action.Moves, move.Parts = append(move.Action.Moves, moved), append(move.Parts, moved.SKU)
		terms = append(terms, fmt.Sprintf("%s (%s, %s)", moved.ProductName(), moved.Plan, reseller.CountSeats(moved.SeatCount())))
		lines = append(lines, describeOffer(moved))
		move.AddCaution(changesOnTheWay(offer, moved)...)
		if moved.Plan.Annual() {
			move.Costs[tally.AnnualTerms]++
			move.Costs[tally.AnnualSeats] += moved.SeatCount()
		}
	}
	move.Summary = "Transfers " + p.Name + " to you: " + strings.Join(terms, ", ")
	move.Explanation = strings.Join(lines, "\n") + "\n\nGoogle bills you for these from then on."
	if seats := move.Costs[tally.AnnualSeats]; seats > 0 {
		move.Summary += ", and starts an annual term"
		move.Explanation += " Expect each annual plan to start anew, which commits you to pay for " +
			reseller.CountSeats(seats) + " for a year, and cannot be undone."
	}
	if expires := offers[0].Expires; !expires.IsZero() {
		move.Explanation += " They can be transferred until " + input.FormatTime(expires) + "."
	}
	move.Action.Expected = reseller.Account{
		Relation: reseller.Managed, CustomerID: p.customer.ID, Domain: cmp.Or(p.customer.Fields[reseller.FieldDomain], p.Name),
		CustomerType:  p.customer.Fields[reseller.FieldType],
		Subscriptions: slices.Concat(held.Subscriptions, move.Action.Moves), ReadAt: held.ReadAt,
	}
	return move
}

// asMoved is the subscription as the transfer asks for it, and so as Google should show it afterwards.
func asMoved(o reseller.Offer) reseller.Subscription {
	moved := o.Subscription
	moved.Seats, moved.DealCode, moved.PurchaseOrderID = new(o.SeatsToOrder()), "", ""
	if !moved.Plan.Annual() || !slices.Contains(reseller.RenewalTypes, moved.RenewalType) {
		moved.RenewalType = ""
	}
	moved.ID, moved.CommitmentEnd = "", time.Time{} // It gets a new ID. Google may start a new term, or keep the one that runs.
	return moved
}

func describeOffer(moved reseller.Subscription) string {
	line := describeHeld(moved)
	if moved.RenewalType != "" {
		line += ", renewal " + moved.RenewalType
	}
	return line + "."
}

// changesOnTheWay says what the customer will not keep.
func changesOnTheWay(o reseller.Offer, moved reseller.Subscription) (cautions []reconcile.Caution) {
	add := func(key, text string) {
		cautions = append(cautions, reconcile.Caution{Key: moved.SKU + " " + key, Text: moved.ProductName() + ": " + text})
	}
	if o.SeatCount() > 0 && moved.SeatCount() > o.SeatCount() {
		add(fmt.Sprint("minimum seats ", o.MinimumSeats),
			fmt.Sprintf("They have %s now, and Google's minimum is %d.", reseller.CountSeats(o.SeatCount()), o.MinimumSeats))
	}
	if o.LegacySKU != "" && o.LegacySKU != o.SKU {
		add("replaces "+o.LegacySKU, "They have "+o.LegacySKU+" now, so this changes their edition and its price.")
	}
	if moved.Plan.Annual() && o.RenewalType != moved.RenewalType {
		add("loses renewal type "+o.RenewalType, reseller.LostRenewalWarning(o.RenewalType))
	}
	if o.DealCode != "" {
		add("loses discount", "Its discount does not move with it.")
	}
	return cautions
}

func describeHeld(s reseller.Subscription) string {
	name := s.SKU
	if title := cmp.Or(s.SKUName, catalog.SKUName(s.SKU)); title != "" {
		name = title + " (" + s.SKU + ")"
	}
	return fmt.Sprintf("%s: %s, %s", name, s.Plan, reseller.CountSeats(s.SeatCount()))
}

func editionsFirst(a, b reseller.Subscription) int {
	switch {
	case catalog.IsEdition(a.SKU) == catalog.IsEdition(b.SKU):
		return 0
	case catalog.IsEdition(a.SKU):
		return -1
	}
	return 1
}

// mayMove reports whether a transfer to the reseller may be sent, and blocks it if not.
func (p *planner) mayMove(move step) bool {
	switch {
	case p.failedInPart(move):
	case len(slices.Compact(slices.Sorted(slices.Values(move.Parts)))) < len(move.Parts):
		// Reads go by SKU, so they could not tell whether both had moved.
		p.Block(move.Argument, "cannot be transferred: they have one SKU twice",
			"They have "+strings.Join(move.Parts, ", ")+". Transfer them in the Partner Sales Console.")
	case move.Costs[tally.AnnualTerms] > 0 && !p.goal.AllowCommitment:
		p.Block(ArgAllowCommitment, "would start an annual term, which needs allow_commitment",
			strings.TrimSpace(move.Explanation+" "+strings.Join(move.CautionTexts(), " "))+"\n\nIf that is meant, set allow_commitment = true.")
	default:
		return true
	}
	return false
}

// suspensionsAllowMove blocks a transfer of what Google does not move while it is suspended.
func (p *planner) suspensionsAllowMove(offers []reseller.Offer) bool {
	movable := []string{reseller.AwaitingTerms, reseller.TrialEnded, reseller.NotRenewed}
	for _, offer := range offers {
		switch i := slices.IndexFunc(offer.SuspensionReasons, func(reason string) bool { return !slices.Contains(movable, reason) }); {
		case i >= 0:
			p.Block(p.goal.transferArgument(), fmt.Sprintf("cannot be transferred: %s is suspended with %s", offer.SKU, offer.SuspensionReasons[i]),
				"Google transfers a suspended subscription only if the reason is one of "+strings.Join(movable, ", ")+
					". Have their present reseller, or Google, lift the suspension first.")
			return false
		case offer.IsSuspended() && len(offers) > 1:
			// Google's pages allow this transfer, and also say that a batch moves only what is active.
			p.Note(p.goal.transferArgument(), "has a suspended subscription, "+offer.SKU+", which may be left behind",
				"Google may move only the active ones together. "+
					"The apply then says what is left: apply again, or transfer that in the Partner Sales Console.")
		}
	}
	return true
}

// transferOut plans the move of all that the customer holds to Google.
func (p *planner) transferOut() {
	const nothingToDo = "so their deletion policy does nothing"
	state := p.customer.transfer
	switch {
	case p.customer.Relation != reseller.Managed:
		problem, _ := p.customer.Relation.Explain()
		p.Note("", "is gone, "+nothingToDo, "They are only forgotten: "+problem+".")
		return
	case state.held.Relation != reseller.Managed && state.sent == nil:
		p.Block(ArgDeletionPolicy, "cannot be transferred: Google does not list their subscriptions",
			"They may have switched off reseller access, which their administrator can restore. You may still be billed for them.")
		return
	case len(state.held.Subscriptions) == 0:
		p.Note("", "holds no subscription, "+nothingToDo, "They are only forgotten.")
		return
	}
	move := step{
		Action:  Action{Call: TransferOut},
		Kind:    kindTransferToGoogle,
		Sending: reconcile.Sending{Key: "transfer out " + p.customer.ID, Once: true},
		Cause:   reconcile.Cause{Argument: ArgDeletionPolicy},
		Effect:  reconcile.Effect{Costs: tally.Costs{tally.Transfers: 1}, Serious: true},
	}
	// An add-on needs its edition, so that goes last.
	move.Action.Moves = slices.SortedStableFunc(slices.Values(state.held.Subscriptions), func(a, b reseller.Subscription) int {
		return editionsFirst(b, a)
	})
	var products []string
	for _, held := range move.Action.Moves {
		move.Parts = append(move.Parts, held.SKU)
		products = append(products, held.ProductName())
		move.Precondition += held.ID + " "
		move.Explanation += describeHeld(held) + ".\n"
	}
	move.Summary = "Transfers " + p.Name + " to Google: " + strings.Join(products, ", ")
	move.Explanation += "\nThe customer leaves you, and Google bills them from then on. You cannot undo this."
	move.AddCaution(reseller.CautionsOnLeaving(move.Action.Moves, state.held.ReadAt)...)
	if !p.failedInPart(move) {
		p.Add(move)
	}
}

// failedInPart blocks a transfer that was sent and has left some SKUs behind, and reports whether it did. If nothing
// has moved and Google reported no failure, the reads may only lag, so it lets the loop go on waiting.
func (p *planner) failedInPart(move step) bool {
	state, left := p.customer.transfer, move.Parts
	moved := slices.DeleteFunc(slices.Clone(state.sent), func(sku string) bool { return slices.Contains(left, sku) })
	if state.reads < readsAfterTransfer || len(moved) == 0 && state.answers == "" {
		return false
	}
	problem := "was transferred only in part"
	if len(moved) == 0 {
		problem = "was not transferred"
		p.Missed = []string{move.Key}
	}
	p.Settled = []string{move.Key}
	p.Block(move.Argument, problem, strings.TrimSpace(describeProgress(moved, left)+"\n\n"+state.answers)+
		"\n\nThe transfer was not sent again. Mend the cause, wait a few minutes, and plan again: that plan moves only what is left.")
	return true
}
