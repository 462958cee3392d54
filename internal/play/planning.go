package play

import (
	"fmt"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
)

// The arguments that name a purchase.
const (
	ArgPurchaseToken reconcile.Argument = "purchase_token"
	ArgProductID     reconcile.Argument = "product_id"
)

// SilentGrace explains why a purchase that reads as active may be in its grace period.
const SilentGrace = "It expires within two days, and for that long Google can show a failed payment as ACTIVE. "

// Limits are what the operator allows of one write.
type Limits struct {
	MaxDeferralDays int64
}

// Subject is that of a goal for the purchase. Only one resource at a time writes to a purchase.
func (r Reference) Subject(key string, purchase Purchase) reconcile.Subject {
	return reconcile.Subject{Key: key, Owner: r.Key(), Test: purchase.Test, NotATest: reconcile.Reason{
		Problem: r.String() + " is a real purchase",
		Remedy:  "The provider changes only purchases that licence testers made. Check the token, or remove test_only.",
	}}
}

// ExplainLack words the obstacle for a product that the purchase does not have.
func (p Purchase) ExplainLack(productID string) (problem, remedy string) {
	return fmt.Sprintf("has no product %q", productID),
		fmt.Sprintf("Its products are: %s. Set product_id to one of them.", strings.Join(p.ProductIDs(), ", "))
}

// CountDays writes "1 day" or "7 days".
func CountDays(days int64) string {
	if days == 1 {
		return "1 day"
	}
	return fmt.Sprintf("%d days", days)
}

// NotDone is the difference for an argument that is true, and has yet to be carried out.
func NotDone(argument reconcile.Argument) []reconcile.Difference {
	return []reconcile.Difference{{Argument: argument, Found: "false"}}
}
