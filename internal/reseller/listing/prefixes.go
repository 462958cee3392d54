package listing

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// A prefix's pages come one after another, so one with more rows than this is split.
	rowsPerPrefix = 20 * PageSize

	// In ASCII, which spells an internationalised domain with "xn--", a domain starts
	// with one of firstCharacters and goes on with laterCharacters.
	firstCharacters = "abcdefghijklmnopqrstuvwxyz0123456789"
	laterCharacters = firstCharacters + "-._"
	// accentedLetters are those of Europe's Latin alphabets. They are listed only if a known domain has one.
	accentedLetters = "ßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿāăąćĉċčďđēĕėęěĝğġģĥħĩīĭįıĵķĺļľłńņňŋōŏőœŕŗřśŝşšţťŧũūŭůűųŵŷźżžșț"
)

var errPrefixInDoubt = errors.New("the prefixes may not cover the list")

// allByPrefix reads the whole list in parts, side by side. It fails as soon as anything
// shows that they may not cover every domain. sample is a page of the plain list.
func allByPrefix[R Row[R]](ctx context.Context, source Source[R], sample []R, expected []string) ([]R, error) {
	if len(sample) == 0 || !allAreUnder("", sample) {
		return nil, errPrefixInDoubt
	}
	// Google may match the prefix against the company's name, which often starts as the domain does.
	// It seldom starts with the whole domain, so three whole domains show which of the two Google matches.
	probes := []R{sample[0], sample[len(sample)/2], sample[len(sample)-1]}
	rows, err := listPrefixes(ctx, source, domainsOf(probes))
	if err != nil || !includes(rows, probes) {
		return nil, errPrefixInDoubt
	}

	prefixes, accented := prefixesFor(expected)
	rows, err = listPrefixes(ctx, source, prefixes)
	if err == nil && slices.ContainsFunc(slices.Concat(expected, domainsOf(sample), domainsOf(rows)), hasAccent) {
		var more []R
		more, err = listPrefixes(ctx, source, accented)
		rows = append(rows, more...)
	}
	if err != nil {
		return nil, err
	}
	missed, err := findMissed(ctx, source, rows, expected)
	if len(missed) > 0 {
		return nil, errPrefixInDoubt
	}
	return rows, err
}

func listPrefixes[R Row[R]](ctx context.Context, source Source[R], prefixes []string) ([]R, error) {
	lists, err := sideBySide(ctx, prefixes, func(ctx context.Context, prefix string) (rows []R, err error) {
		for nextPage, page := source.Pages(prefix, PageSize), (Page[R]{}); !page.Last; {
			if page, err = nextPage(ctx); err != nil {
				return nil, err
			}
			if !allAreUnder(prefix, page.Rows) {
				return nil, errPrefixInDoubt
			}
			rows = append(rows, page.Rows...)
		}
		return rows, nil
	})
	return slices.Concat(lists...), err
}

// prefixesFor returns prefixes of which every ASCII domain has exactly one, and those that accented
// letters add. The ones that should have the most rows come first, because they take longest.
func prefixesFor(expected []string) (ascii, accented []string) {
	sizes := map[string]int{}
	var split func(prefix, characters string, domains []string)
	split = func(prefix, characters string, domains []string) {
		for _, letter := range accentedLetters {
			accented = append(accented, prefix+string(letter))
		}
		for _, character := range characters {
			longer := prefix + string(character)
			under := slices.DeleteFunc(slices.Clone(domains), func(domain string) bool { return !strings.HasPrefix(domain, longer) })
			// Past a dot, the prefix may be a whole domain, which no longer prefix would match.
			if len(under) > rowsPerPrefix && character != '.' {
				split(longer, laterCharacters, under)
			} else {
				sizes[longer] = len(under)
			}
		}
	}
	isUniqueID := func(name string) bool { return !strings.Contains(name, ".") }
	split("", firstCharacters, slices.DeleteFunc(slices.Clone(expected), isUniqueID))
	largestFirst := func(a, b string) int { return cmp.Or(sizes[b]-sizes[a], strings.Compare(a, b)) }
	return slices.SortedFunc(maps.Keys(sizes), largestFirst), accented
}

// allAreUnder reports whether every row has a domain with the prefix. It is false for a domain in a
// script that this file does not list, because another domain could then start with any letter in the world.
func allAreUnder[R Row[R]](prefix string, rows []R) bool {
	isUnlisted := func(letter rune) bool {
		return letter >= utf8.RuneSelf && !strings.ContainsRune(accentedLetters, letter)
	}
	return !slices.ContainsFunc(domainsOf(rows), func(domain string) bool {
		return domain == "" || !strings.HasPrefix(domain, prefix) || strings.ContainsFunc(domain, isUnlisted)
	})
}

func hasAccent(domain string) bool { return strings.ContainsAny(domain, accentedLetters) }

func domainsOf[R Row[R]](rows []R) []string {
	domains := make([]string, len(rows))
	for i, row := range rows {
		domains[i] = row.ListKey().Domain
	}
	return domains
}
