package listing

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryDomainHasOnePrefix(t *testing.T) {
	ascii, accented := prefixesFor(slices.Repeat([]string{"ab.example", "ab.example.org"}, rowsPerPrefix))
	for _, domain := range []string{
		"a.example", "a-b.example", "ab.example", "abc.example", "ab.e", "0.example", "élan.example", "aß.example", "xn--lan-9la.example",
	} {
		matches := slices.DeleteFunc(slices.Concat(ascii, accented), func(prefix string) bool { return !strings.HasPrefix(domain, prefix) })
		if len(matches) != 1 {
			t.Errorf("%s has the prefixes %q", domain, matches)
		}
	}
}
