// Package listing reads a reseller's list of subscriptions with few requests and little waiting.
//
// Google gives 100 subscriptions a page, one page after another, and never says how long the list is.
// It can filter the list by the start of the customer's domain, so parts of it can be read side by side.
// All reads every row, for a book. Shared serves single resources, and reads only as much as they make worthwhile.
//
// The client in package reseller makes the requests. This package only decides which ones to make.
package listing

import (
	"cmp"
	"context"
	"slices"
	"strings"
)

// PageSize is the most rows that Google puts on a page.
const PageSize = 100

// Key identifies a subscription in the list.
type Key struct {
	CustomerID, SKU, SubscriptionID string
	// Domain is empty if Google left it out.
	Domain string
}

// Row is a listed subscription. R is the type that implements it.
type Row[R any] interface {
	ListKey() Key
	// WithDomain returns a copy that has the customer's domain.
	WithDomain(domain string) R
}

// Page is one reply from Google.
type Page[R any] struct {
	Rows []R
	Last bool
}

// NextPage asks Google for the next page of one list.
type NextPage[R any] func(context.Context) (Page[R], error)

// Source is Google's list.
type Source[R any] interface {
	// Pages starts a list of the domains that have the prefix. With an empty prefix, that is the plain list of everyone.
	Pages(prefix string, pageSize int64) NextPage[R]
	// OfCustomer lists one customer, named by domain or unique ID. It has no rows for a name that Google does not know.
	OfCustomer(ctx context.Context, name string) ([]R, error)
}

// Sort orders the rows by customer ID and SKU. If the list changed while it was read, a row can come on two
// pages. Sort keeps one copy and reports that the list shifted, because another row may not have come at all.
func Sort[R Row[R]](rows []R) (sorted []R, shifted bool) {
	slices.SortStableFunc(rows, Compare)
	sorted = slices.CompactFunc(rows, func(a, b R) bool { return Compare(a, b) == 0 })
	return sorted, len(sorted) < len(rows)
}

// Compare gives the order of Sort.
func Compare[R Row[R]](first, second R) int {
	a, b := first.ListKey(), second.ListKey()
	return cmp.Or(
		strings.Compare(a.CustomerID, b.CustomerID),
		strings.Compare(a.SKU, b.SKU),
		strings.Compare(a.SubscriptionID, b.SubscriptionID),
	)
}
