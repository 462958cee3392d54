package tally

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const rowsEnd = ": "

// labelRows returns the start of a line that is about some rows of a book, as "row 7: ".
func labelRows(rows string) string {
	if strings.Contains(rows, rowsEnd) {
		return strconv.Quote(rows) + rowsEnd
	}
	return quote(rows) + rowsEnd
}

// cutRows takes off the label that labelRows made.
func cutRows(line string) (rows, rest string, found bool) {
	rows, _, _ = strings.Cut(line, rowsEnd)
	if strings.HasPrefix(line, `"`) {
		rows, _ = strconv.QuotedPrefix(line) // If this fails, the line does not start with the label, and found is false.
	}
	rest, found = strings.CutPrefix(line, rows+rowsEnd)
	return unquote(rows), rest, found
}

// quote puts text in quotes, as Go does, if it could break a line or steer a terminal. It leaves ordinary text as it is.
func quote(text string) string {
	hidden := strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) || r == utf8.RuneError })
	if hidden || strings.HasPrefix(text, `"`) || text != strings.TrimSpace(text) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}

func unquote(text string) string {
	if plain, err := strconv.Unquote(text); err == nil && text[0] == '"' {
		return plain
	}
	return text
}
