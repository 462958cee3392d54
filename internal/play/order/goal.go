// Package order refunds an order, once.
package order

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile"
)

// The arguments of an order.
const (
	ArgOrderID  reconcile.Argument = "order_id"
	ArgRefunded reconcile.Argument = "refunded"
	ArgRevoke   reconcile.Argument = "revoke"
)

// Goal is what an order should be.
type Goal struct {
	play.OrderReference
	Refunded bool
	// Revoke makes the refund end access too.
	Revoke bool
	// Withdrawn is true if Refunded was just edited from true to false.
	Withdrawn bool
}

// The kinds of write that a plan approves. The last two differ so that an apply stops
// if it has become doubtful since the plan whether access will end.
var (
	refundOnly           = reconcile.Kind{Name: "refund", Does: "refund it"}
	refundAndRevoke      = reconcile.Kind{Name: "refund_and_revoke", Does: "refund it and end access"}
	refundAndTryToRevoke = reconcile.Kind{Name: "refund_and_try_to_revoke", Does: "refund it and try to end access"}
)

// Refund is the one write to an order.
type Refund struct{ Revoke bool }

// Plan is the planner's answer for an order.
type Plan = reconcile.Plan[Refund]

// Observed is a read of an order and its purchase, with what the provider has sent.
//
// The JSON form is stored in Terraform's private state, and must stay readable
// by every later release.
type Observed struct {
	play.Order
	Purchase Purchase `json:"purchase,omitzero"`
	// Sent is the provider's own memory, and nil if it has sent no refund.
	Sent *SentRefund `json:"sent,omitempty"`
	// wholePurchase is the read that Purchase sums up.
	wholePurchase play.Purchase
}

// Purchase is what the order's purchase says about the order. It is zero if there
// is no subscription purchase that Google knows.
type Purchase struct {
	State        play.State `json:"state,omitempty"`
	TokenInvalid bool       `json:"token_invalid,omitempty"`
	Test         bool       `json:"test,omitempty"`
	// Products and LatestOrders are those of the items that have not ended.
	Products     []string `json:"products,omitempty"`
	LatestOrders []string `json:"latest_orders,omitempty"`
	// OrdersDiffer is true if an item, even one that has ended, may have a later order than another that has not.
	OrdersDiffer bool `json:"orders_differ,omitempty"`
	MayBeInGrace bool `json:"may_be_in_grace,omitempty"`
	Prepaid      bool `json:"prepaid,omitempty"`
}

func summarize(purchase play.Purchase) Purchase {
	products := purchase.LiveProducts()
	latest := purchase.LatestOrders(products)
	hasLaterOrder := func(item play.LineItem) bool { return len(latest) > 0 && isLaterRenewal(item.OrderID, latest[0]) }
	return Purchase{
		State: purchase.State, TokenInvalid: purchase.TokenInvalid, Test: purchase.Test, Prepaid: purchase.Prepaid(),
		Products: products, LatestOrders: latest,
		OrdersDiffer: len(latest) > 1 || slices.ContainsFunc(purchase.Items, hasLaterOrder),
		MayBeInGrace: purchase.Has(func(item play.LineItem) bool { return item.Live() && purchase.MayBeInGrace(item) }),
	}
}

// isLaterRenewal compares the numbers after the two dots, in IDs that are otherwise the same.
func isLaterRenewal(id, other string) bool {
	first, number, _ := strings.Cut(id, "..")
	otherFirst, otherNumber, _ := strings.Cut(other, "..")
	return first == otherFirst && cmp.Or(cmp.Compare(len(number), len(otherNumber)), cmp.Compare(number, otherNumber)) > 0
}

// SentRefund is a refund that Google has, or may have, carried out.
type SentRefund struct {
	Revoke bool `json:"revoke,omitempty"`
}

// accessEnded is true only if Google's answer proves it.
func (p Purchase) accessEnded() bool { return play.Purchase{State: p.State}.Ended() && !p.TokenInvalid }
