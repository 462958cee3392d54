package play

import (
	"slices"
	"sync"
)

// BeforeWrites returns a client that reads each purchase and order as it was before this run first
// wrote to it. Terraform plans a new resource again during the apply, when other resources may have
// written already, and stops unless the two plans agree.
func (c *Client) BeforeWrites() *Client {
	earlier := *c
	earlier.readsBefore = true
	return &earlier
}

// readsBeforeWrites holds the read on which this run's first write to each purchase and order rested.
// A read is kept before its write is sent.
type readsBeforeWrites struct {
	mu        sync.Mutex
	purchases map[string]Purchase
	orders    map[OrderReference]Order
}

func newReadsBeforeWrites() *readsBeforeWrites {
	return &readsBeforeWrites{purchases: map[string]Purchase{}, orders: map[OrderReference]Order{}}
}

func (r *readsBeforeWrites) keepPurchase(reference Reference, purchase Purchase) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, kept := r.purchases[reference.Key()]; !kept {
		purchase.Items = slices.Clone(purchase.Items)
		r.purchases[reference.Key()] = purchase
	}
}

func (r *readsBeforeWrites) keepOrder(reference OrderReference, order Order) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, kept := r.orders[reference]; !kept {
		r.orders[reference] = order
	}
}

// purchase returns the kept read only if it shows what the reader would see. A v1 read shows just one
// product, so on v1 a resource that names another product than the first writer did gets nothing.
func (r *readsBeforeWrites) purchase(reference Reference, onV1 bool) (Purchase, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	purchase, kept := r.purchases[reference.Key()]
	purchase.Items = slices.Clone(purchase.Items)
	return purchase, kept && purchase.Partial == onV1 && (!onV1 || !purchase.Lacks(reference.ProductID))
}

func (r *readsBeforeWrites) order(reference OrderReference) (Order, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	order, kept := r.orders[reference]
	return order, kept
}

func (c *Client) readPurchase(reference Reference, onV1 bool, live func() (Purchase, error)) (Purchase, error) {
	if !c.readsBefore {
		return live()
	}
	return keptOrLive(func() (Purchase, bool) { return c.before.purchase(reference, onV1) }, live)
}

func (c *Client) readOrder(reference OrderReference, live func() (Order, error)) (Order, error) {
	if !c.readsBefore {
		return live()
	}
	return keptOrLive(func() (Order, bool) { return c.before.order(reference) }, live)
}

// keptOrLive looks for a kept read a second time, since a write may have started while the live read was on its way.
func keptOrLive[T any](kept func() (T, bool), live func() (T, error)) (T, error) {
	if earlier, found := kept(); found {
		return earlier, nil
	}
	now, err := live()
	if earlier, found := kept(); found {
		return earlier, nil
	}
	return now, err
}
