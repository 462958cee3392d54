package cells

import (
	"slices"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"
	"golang.org/x/text/width"
)

// IsNear allows one slip or two swapped letters, and two slips in a long word.
func IsNear(text, word string) bool {
	if len(text) > len(word)+2 {
		return false
	}
	distance := levenshtein.Distance(text, word, nil)
	sameLetters := slices.Equal(slices.Sorted(slices.Values([]byte(text))), slices.Sorted(slices.Values([]byte(word))))
	return distance <= 1 || distance == 2 && (len(word) >= 8 || sameLetters)
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) }

// Squash leaves only letters and digits, in lower case.
func Squash(text string) string {
	return strings.Map(func(r rune) rune {
		if !isWordPart(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, width.Fold.String(text))
}

// SnakeCase gives account_manager for "Account Manager", "accountManager" and "ACCOUNT-MANAGER".
func SnakeCase(text string) string {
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
