package listing

import "cmp"

// Customer is what a list has of one customer.
type Customer[R any] struct {
	// Domain is empty if Google left it out of every row.
	ID, Domain string
	// Rows has at least one row.
	Rows []R
	// Partial is true if the list shifted while it was read, so that a row may be missing.
	Partial bool
}

// index finds customers by unique ID and by domain. A domain that several customers share gives nil.
type index[R Row[R]] map[string]*Customer[R]

// add takes the rows of a list that has ended, as Sort left them.
func (x index[R]) add(sorted []R, shifted bool) {
	for start, end := 0, 0; start < len(sorted); start = end {
		customer := &Customer[R]{ID: sorted[start].ListKey().CustomerID, Partial: shifted}
		for ; end < len(sorted) && sorted[end].ListKey().CustomerID == customer.ID; end++ {
			customer.Domain = cmp.Or(sorted[end].ListKey().Domain, customer.Domain)
		}
		customer.Rows = sorted[start:end:end]
		x[customer.ID] = customer
		if _, isShared := x[customer.Domain]; isShared {
			x[customer.Domain] = nil
		} else {
			x[customer.Domain] = customer
		}
	}
}
