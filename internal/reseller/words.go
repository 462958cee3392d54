package reseller

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
)

// Absence says why the customer has no such subscription, and what to check.
func (a Account) Absence(wanted string) (problem, remedy string) {
	if a.Relation != Managed {
		return a.Relation.Explain()
	}
	held := make([]string, len(a.Subscriptions))
	for i, subscription := range a.Subscriptions {
		held[i] = subscription.SKU
	}
	if len(held) == 0 {
		return "the customer does not hold " + wanted, "They hold no subscription at all."
	}
	return "the customer does not hold " + wanted, "The SKUs that they hold: " + strings.Join(held, ", ") + "."
}

// Explain says what is wrong with a customer who is not Managed.
func (r Relation) Explain() (problem, remedy string) {
	if r == Unknown {
		return "Google knows no such customer", "Check the spelling. A former domain stops working after a rename; the unique ID always works."
	}
	return "the customer is not yours", "They belong to another reseller or to Google directly, or have switched off reseller access. " +
		"Their administrator can restore access, or authorize a transfer to you. " +
		"For a transfer, declare a googlesubs_reseller_customer with transfer = true, or with their token as transfer_token."
}

// Ambiguity names the subscriptions that share a SKU.
func Ambiguity(matches []Subscription) string {
	ids := make([]string, len(matches))
	for i, subscription := range matches {
		ids[i] = subscription.ID
	}
	return fmt.Sprintf("The customer holds %d subscriptions of SKU %s: %s.", len(matches), matches[0].SKU, strings.Join(ids, " and "))
}

// CountSeats gives a number of seats in words.
func CountSeats(seats int64) string {
	if seats == 1 {
		return "1 seat"
	}
	return fmt.Sprintf("%d seats", seats)
}

// LostRenewalWarning words the caution for a renewal type that Google shows in its replies, but does not accept in a write.
func LostRenewalWarning(renewal string) string {
	return "Google does not take its renewal type, " + renewal +
		", for a new subscription, so it gets Google's default. To choose one, set renewal_type."
}

// CautionsOnLeaving gives what the approver must know before the subscriptions are handed to Google.
func CautionsOnLeaving(subscriptions []Subscription, now time.Time) []reconcile.Caution {
	cautions := []reconcile.Caution{{Key: "no return", Text: "The customer cannot come back to you for 18 months."}}
	for _, s := range subscriptions {
		if s.BillingMethod == "OFFLINE" {
			cautions = append(cautions, reconcile.Caution{
				Key: "offline billing " + s.SKU, Text: "Their " + s.ProductName() + " is billed offline, so Google may refuse the transfer.",
			})
		}
		hasEnded := !s.CommitmentEnd.IsZero() && !s.CommitmentEnd.After(now)
		if !s.Plan.Annual() || s.IsInTrial() || hasEnded {
			continue
		}
		text := fmt.Sprintf("Their %s has an annual term of %s that is still running", s.ProductName(), CountSeats(s.SeatCount()))
		if !s.CommitmentEnd.IsZero() {
			text += ", until " + s.CommitmentEnd.Format(time.DateOnly)
		}
		if s.Plan == catalog.AnnualYearlyPay {
			text += ". You get no refund for the rest of it."
		} else {
			text += ". You are charged for it only up to the transfer."
		}
		cautions = append(cautions, reconcile.Caution{Key: "running term " + s.SKU, Text: text})
	}
	return cautions
}

// ProductName is what a person calls the subscription's SKU: its name in the table,
// or else Google's, less the "Google Workspace" that most of them share.
func (s Subscription) ProductName() string {
	name := strings.Join(strings.Fields(cmp.Or(catalog.SKUName(s.SKU), s.SKUName)), " ")
	return cmp.Or(strings.TrimPrefix(name, "Google Workspace "), "SKU "+s.SKU)
}
