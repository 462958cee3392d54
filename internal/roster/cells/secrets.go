package cells

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/roster/decode"
)

const (
	// Hidden stands in a message in place of a token.
	Hidden = "(hidden, since it may be a transfer token)"
	// Google documents no form for a token. A word that is shorter than this is taken for one only on other grounds.
	minTokenLength = 8
	maxTokenLength = 1000
)

var (
	word = regexp.MustCompile(`[\w-]+(\.[\w-]+)*`)
	// notToken matches words, domains, SKUs and customers' IDs.
	notToken   = regexp.MustCompile(`^\D*$|\.|^\d{1,11}$|^Google-|^[Cc][0-9a-z]{8}$`)
	shortToken = regexp.MustCompile(`^[0-9A-F]{6,}$`)
)

// MentionsToken is true of a header such as "Transfer token".
func MentionsToken(text string) bool { return strings.Contains(strings.ToLower(text), "token") }

func looksLikeToken(text string) bool {
	return (len(text) >= minTokenLength || shortToken.MatchString(text)) && word.FindString(text) == text && !notToken.MatchString(text)
}

// mayBeToken is for a cell whose place suggests a token. It leaves out short words and numbers, such as yes and 30.
func mayBeToken(text string) bool { return len(text) >= minTokenLength || !notToken.MatchString(text) }

// HoldsToken reports whether any word of a text looks like a token.
func HoldsToken(text string) bool {
	return slices.ContainsFunc(word.FindAllString(text, -1), looksLikeToken)
}

// Secrets keeps transfer tokens out of messages, also where one stands in the wrong column.
type Secrets struct {
	// columns are all those whose header speaks of a token, whether or not they are read.
	columns []int
	known   map[string]bool
	// width is how many cells a row of a text file should have. It is 0 for a workbook.
	width int
}

// FindSecrets gathers the tokens in a table, given its header.
func FindSecrets(head decode.Row, t decode.Table) Secrets {
	s := Secrets{known: map[string]bool{}}
	if t.Separator != 0 {
		s.width = len(head.Cells)
	}
	for i, c := range head.Cells {
		if MentionsToken(c.Text) {
			s.columns = append(s.columns, i)
		}
	}
	for _, r := range t.Rows {
		for _, column := range s.columns {
			if text := r.At(column).Text; mayBeToken(text) && r.Number != head.Number && !IsDomain(text) {
				s.known[text] = true
			}
		}
	}
	return s
}

// IsToken reports whether some row has this text in a column of tokens.
func (s Secrets) IsToken(text string) bool { return s.known[text] }

// Hide takes what may be a token out of a text about a row.
func (s Secrets) Hide(r decode.Row, text string) string {
	if len(s.columns) == 0 {
		return text
	}
	for i, c := range r.Cells {
		if !c.Blank() && (slices.Contains(s.columns, i) || s.known[c.Text] || s.mayHaveSlippedTo(r, i)) {
			text = strings.ReplaceAll(text, decode.Quote(c.Text), Hidden)
		}
	}
	return word.ReplaceAllStringFunc(text, func(found string) string {
		if s.known[found] || looksLikeToken(found) {
			return Hidden
		}
		return found
	})
}

// StandsForCustomer reports whether a customer's name is rather a token, which must not be sent as one.
func (s Secrets) StandsForCustomer(name string) bool {
	return len(s.columns) > 0 && !IsUniqueID(name) && !notToken.MatchString(name) && (s.known[name] || looksLikeToken(name))
}

// mayHaveSlippedTo reports whether a missing or an extra separator can have moved a token to a cell.
func (s Secrets) mayHaveSlippedTo(r decode.Row, index int) bool {
	if text := r.Cells[index].Text; s.width == 0 || !mayBeToken(text) || IsDomain(text) && word.FindString(text) == text {
		return false
	}
	shift := len(r.Cells) - s.width
	return slices.ContainsFunc(s.columns, func(column int) bool {
		return shift != 0 && min(column, column+shift) <= index && index <= max(column, column+shift)
	})
}

// ParseToken reads a transfer token. Its errors do not show the cell.
func ParseToken(c decode.Cell) (string, error) {
	text, err := ParseText(c)
	if err != nil {
		return "", errors.New("a spreadsheet has taken it for a number; format the column as text, and enter it again")
	}
	return input.Identifier(text, maxTokenLength)
}
