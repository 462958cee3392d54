package listing

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// About 8% of domains start with each of these letters. If both have more than probeRows
// rows, the whole list is probably longer than a page, and its domains do not all start alike.
var probeLetters = []string{"s", "m"}

// probeRows is small, so that the answer takes no longer than a direct read.
const probeRows = 8

// splitPays reports whether to list each first letter, side by side, instead of reading the plain list.
// It is also false if Google refuses the prefix, ignores it, or does not match it against the domain.
func splitPays[R Row[R]](ctx context.Context, source Source[R]) bool {
	isLong := make([]bool, len(probeLetters))
	var probes errgroup.Group
	for i, letter := range probeLetters {
		probes.Go(func() error {
			page, err := source.Pages(letter, probeRows)(ctx)
			isLong[i] = !page.Last && allStartWith(letter, page.Rows)
			return err
		})
	}
	return probes.Wait() == nil && !slices.Contains(isLong, false)
}

func firstLetters() []string { return strings.Split(firstCharacters, "") }

func allStartWith[R Row[R]](prefix string, rows []R) bool {
	return !slices.ContainsFunc(rows, func(row R) bool { return !strings.HasPrefix(row.ListKey().Domain, prefix) })
}
