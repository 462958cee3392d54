package reseller

import (
	"slices"
	"sync"
	"time"
)

// Notes holds what the resources and books of one run tell each other about a customer.
// Its zero value is ready for use.
//
// Terraform plans a create again during the apply, and stops unless the writes come out the
// same. By then another resource may have written to the customer. So the read that the
// first such write rested on is kept here, and the second plan is made from it.
type Notes struct {
	// Subscriptions and Details hold each customer as they were before the run first changed them.
	Subscriptions FirstReads[Account]
	Details       FirstReads[CustomerRead]

	mu sync.Mutex
	// coming lists, by customer, the SKUs that the plan buys, switches to or activates.
	coming map[string][]string
}

// CustomerRead is a customer with what a transfer of theirs would move, if that was read too.
type CustomerRead struct {
	Customer Customer
	Offers   []Offer
	Held     Account
}

// FirstReads keeps the first read that it is given of each customer.
type FirstReads[T any] struct{ byName sync.Map }

// Keep files a read under the customer's domain and unique ID, either of which may be empty.
func (f *FirstReads[T]) Keep(read T, names ...string) {
	for _, name := range names {
		if name != "" {
			f.byName.LoadOrStore(name, read)
		}
	}
}

// Find looks a customer up by domain or unique ID.
func (f *FirstReads[T]) Find(name string) (read T, found bool) {
	stored, _ := f.byName.Load(name)
	read, found = stored.(T)
	return read, found
}

// KeepSubscriptions keeps the read unless there is an earlier one.
func (n *Notes) KeepSubscriptions(read Account) {
	// These two fields describe one subscription. They are cleared because the customer's other subscriptions use this read too.
	read.SuspendedAt, read.AwaitsTransfer = time.Time{}, false
	n.Subscriptions.Keep(read, read.CustomerID, read.Domain)
}

// AddComing notes that the plan leaves a customer with an active subscription of the SKU.
func (n *Notes) AddComing(sku string, names ...string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.coming == nil {
		n.coming = map[string][]string{}
	}
	for _, name := range names {
		if name != "" {
			n.coming[name] = append(n.coming[name], sku)
		}
	}
}

// Coming lists the SKUs that were noted under any of a customer's names.
func (n *Notes) Coming(names ...string) (skus []string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, name := range names {
		skus = slices.Concat(skus, n.coming[name])
	}
	return skus
}
