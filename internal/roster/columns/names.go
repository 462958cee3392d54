package columns

import (
	"slices"
	"strings"
	"unicode"

	"terraform-provider-googlesubs/internal/roster/cells"
)

// reports are words that make a header a fact about a goal, as in "Seats used".
var reports = []string{"used", "assigned", "licensed", "price", "cost", "date", "time", "since", "current", "kind", "commitment"}

// fieldNamed finds what a header means. "Seats ($)" is a price, whatever its letters.
func (c *Catalog) fieldNamed(header string) Field {
	if strings.ContainsFunc(header, func(r rune) bool { return r == '%' || unicode.Is(unicode.Sc, r) }) {
		return ""
	}
	return c.byName[cells.Squash(header)]
}

// match is how close a header is to a field's own name.
type match int

const (
	// exact allows only for letter case, and for spaces or dashes between the words.
	exact match = iota
	respelled
	otherName
)

func (c *Catalog) match(f Field, header string) match {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return r == '-' || unicode.IsSpace(r) })
	switch {
	case c.goal(f) != f || cells.Squash(header) != cells.Squash(string(f)):
		return otherName
	case strings.Join(words, "_") == string(f):
		return exact
	}
	return respelled
}

// resembles reports whether a header is a slip of the hand, or a rewording, away from a field's name.
func (f Field) resembles(header string, lookalikes []string) bool {
	name, squashed := cells.Squash(string(f)), cells.Squash(header)
	if cells.IsNear(squashed, name) || slices.ContainsFunc(lookalikes, func(other string) bool { return cells.Squash(other) == squashed }) {
		return true
	}
	words := "_" + cells.SnakeCase(header) + "_"
	isReport := func(word string) bool { return !strings.Contains(name, word) && strings.Contains(words, "_"+word+"_") }
	return strings.Contains(words, "_"+string(f)+"_") && !slices.ContainsFunc(reports, isReport)
}
