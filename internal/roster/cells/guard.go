package cells

import "strings"

func startsLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "' \t\r\n")
	return text != "" && strings.ContainsRune("=+-@", rune(text[0]))
}

// Guard puts an apostrophe before what a spreadsheet would run as a formula. The reader takes it off again.
func Guard(text string) string {
	if startsLikeFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard.
func Unguard(text string) string {
	if rest, found := strings.CutPrefix(text, "'"); found && startsLikeFormula(rest) {
		return rest
	}
	return text
}
