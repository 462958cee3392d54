package roster

import (
	"slices"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"
	"golang.org/x/text/width"
)

// reports are words that make a header a fact about a goal, as in "Seats used".
var reports = []string{"used", "assigned", "licensed", "price", "cost", "date", "time", "since", "current", "kind", "commitment"}

// fieldNamed finds what a header means. "Seats ($)" is a price, whatever its letters.
func fieldNamed(header string) field {
	if strings.ContainsFunc(header, func(r rune) bool { return r == '%' || unicode.Is(unicode.Sc, r) }) {
		return ""
	}
	return fieldsByName[squash(header)]
}

// match is how close a header is to a field's own name.
type match int

const (
	// exact allows only for letter case, and for spaces or dashes between the words.
	exact match = iota
	respelled
	otherName
)

func (f field) match(header string) match {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return r == '-' || unicode.IsSpace(r) })
	switch {
	case f.goal() != f || squash(header) != squash(string(f)):
		return otherName
	case strings.Join(words, "_") == string(f):
		return exact
	}
	return respelled
}

// resembles reports whether a header is a slip of the hand, or a rewording, away from a field's name.
func (f field) resembles(header string, lookalikes []string) bool {
	name, squashed := squash(string(f)), squash(header)
	if isNear(squashed, name) || slices.ContainsFunc(lookalikes, func(other string) bool { return squash(other) == squashed }) {
		return true
	}
	words := "_" + snakeCase(header) + "_"
	isReport := func(word string) bool { return !strings.Contains(name, word) && strings.Contains(words, "_"+word+"_") }
	return strings.Contains(words, "_"+string(f)+"_") && !slices.ContainsFunc(reports, isReport)
}

// isNear allows one slip or two swapped letters, and two slips in a long word.
func isNear(text, word string) bool {
	if len(text) > len(word)+2 {
		return false
	}
	distance := levenshtein.Distance(text, word, nil)
	sameLetters := slices.Equal(slices.Sorted(slices.Values([]byte(text))), slices.Sorted(slices.Values([]byte(word))))
	return distance <= 1 || distance == 2 && (len(word) >= 8 || sameLetters)
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) }

// squash leaves only letters and digits, in lower case.
func squash(text string) string {
	return strings.Map(func(r rune) rune {
		if !isWordPart(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, width.Fold.String(text))
}

// snakeCase gives account_manager for "Account Manager", "accountManager" and "ACCOUNT-MANAGER".
func snakeCase(text string) string {
	var spaced strings.Builder
	var previous rune
	for _, r := range text {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.Join(strings.FieldsFunc(spaced.String(), func(r rune) bool { return !isWordPart(r) }), "_")
}
