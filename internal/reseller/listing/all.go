package listing

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
)

// ListsInFlight is how many lists All reads side by side, besides the plain one.
const ListsInFlight = 20

// All returns every subscription, in no particular order.
//
// It reads the list in two ways at once. The plain list is the only one that proves itself complete, but its pages
// come one after another. The lists by prefix are quicker. They are the answer if they end first, and have every
// row that the plain list has shown so far.
//
// expected names the customers that the caller knows of, by domain or unique ID, and best once for each
// subscription. The domains show where to split the list. A customer whom the list lacks is asked for by name.
func All[R Row[R]](ctx context.Context, source Source[R], expected []string) ([]R, error) {
	nextPlainPage := source.Pages("", PageSize)
	page, err := nextPlainPage(ctx)
	if err != nil {
		return nil, err
	}
	racing, endRace := context.WithCancel(ctx)
	defer endRace()
	byPrefix := make(chan []R, 1)
	if firstRows := page.Rows; !page.Last {
		go func() {
			// After a failure the plain list goes on, and meets the same failure if it matters.
			if rows, err := allByPrefix(racing, source, firstRows, expected); err == nil {
				byPrefix <- rows
			}
		}()
	}
	rows := slices.Clone(page.Rows)
	for !page.Last {
		select {
		case all := <-byPrefix:
			if includes(all, rows) {
				return all, nil
			}
		default:
		}
		if page, err = nextPlainPage(ctx); err != nil {
			return nil, err
		}
		rows = append(rows, page.Rows...)
	}
	endRace()
	missed, err := findMissed(ctx, source, rows, expected)
	return append(rows, missed...), err
}

// findMissed asks for each expected customer whom no row names. It returns the rows of those who
// are not listed under their other name either, and fills in the domains that it learns.
func findMissed[R Row[R]](ctx context.Context, source Source[R], rows []R, expected []string) (missed []R, err error) {
	listed := map[string]bool{"": true}
	for _, row := range rows {
		key := row.ListKey()
		listed[key.CustomerID], listed[key.Domain] = true, true
	}
	names := slices.Compact(slices.Sorted(slices.Values(expected)))
	names = slices.DeleteFunc(names, func(name string) bool { return listed[name] })
	lists, err := sideBySide(ctx, names, source.OfCustomer)

	domains := map[string]string{}
	for _, list := range lists {
		for _, row := range list {
			key := row.ListKey()
			domains[key.CustomerID] = cmp.Or(key.Domain, domains[key.CustomerID])
		}
		if len(list) > 0 && !listed[list[0].ListKey().CustomerID] {
			missed = append(missed, list...)
			listed[list[0].ListKey().CustomerID] = true
		}
	}
	for i, row := range rows {
		if key := row.ListKey(); key.Domain == "" {
			rows[i] = row.WithDomain(domains[key.CustomerID])
		}
	}
	return missed, err
}

// sideBySide reads one list for each name, starting them in order, and stops at the first error.
func sideBySide[R any](ctx context.Context, names []string, list func(context.Context, string) ([]R, error)) ([][]R, error) {
	lists := make([][]R, len(names))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(ListsInFlight)
	for i, name := range names {
		group.Go(func() (err error) {
			lists[i], err = list(ctx, name)
			return err
		})
	}
	return lists, group.Wait()
}

// includes compares by customer and SKU, because a subscription's ID may have changed between the two lists.
func includes[R Row[R]](rows, known []R) bool {
	customerAndSKU := func(row R) Key {
		key := row.ListKey()
		return Key{CustomerID: key.CustomerID, SKU: key.SKU}
	}
	listed := make(map[Key]bool, len(rows))
	for _, row := range rows {
		listed[customerAndSKU(row)] = true
	}
	return !slices.ContainsFunc(known, func(row R) bool { return !listed[customerAndSKU(row)] })
}
