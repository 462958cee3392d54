package roster

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/input"
)

const (
	hidden = "(hidden, since it may be a transfer token)"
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

func mentionsToken(text string) bool { return strings.Contains(strings.ToLower(text), "token") }

func looksLikeToken(text string) bool {
	return (len(text) >= minTokenLength || shortToken.MatchString(text)) && word.FindString(text) == text && !notToken.MatchString(text)
}

// mayBeToken is for a cell whose place suggests a token. It leaves out short words and numbers, such as yes and 30.
func mayBeToken(text string) bool { return len(text) >= minTokenLength || !notToken.MatchString(text) }

func holdsToken(text string) bool {
	return slices.ContainsFunc(word.FindAllString(text, -1), looksLikeToken)
}

// secrets keeps transfer tokens out of messages, also where one stands in the wrong column.
type secrets struct {
	// columns are all those whose header speaks of a token, whether or not they are read.
	columns []int
	known   map[string]bool
	// width is how many cells a row of a text file should have. It is 0 for a workbook.
	width int
}

func findSecrets(head row, t table) secrets {
	s := secrets{known: map[string]bool{}}
	if t.separator != 0 {
		s.width = len(head.cells)
	}
	for i, c := range head.cells {
		if mentionsToken(c.text) {
			s.columns = append(s.columns, i)
		}
	}
	for _, r := range t.rows {
		for _, column := range s.columns {
			if text := r.at(column).text; mayBeToken(text) && r.number != head.number && !isDomain(text) {
				s.known[text] = true
			}
		}
	}
	return s
}

// hide takes what may be a token out of a text about a row.
func (s secrets) hide(r row, text string) string {
	if len(s.columns) == 0 {
		return text
	}
	for i, c := range r.cells {
		if !c.blank() && (slices.Contains(s.columns, i) || s.known[c.text] || s.mayHaveSlippedTo(r, i)) {
			text = strings.ReplaceAll(text, quote(c.text), hidden)
		}
	}
	return word.ReplaceAllStringFunc(text, func(found string) string {
		if s.known[found] || looksLikeToken(found) {
			return hidden
		}
		return found
	})
}

// standsForCustomer reports whether a customer's name is rather a token, which must not be sent as one.
func (s secrets) standsForCustomer(name string) bool {
	return len(s.columns) > 0 && !googlesID.MatchString(name) && !notToken.MatchString(name) && (s.known[name] || looksLikeToken(name))
}

// mayHaveSlippedTo reports whether a missing or an extra separator can have moved a token to a cell.
func (s secrets) mayHaveSlippedTo(r row, index int) bool {
	if text := r.cells[index].text; s.width == 0 || !mayBeToken(text) || isDomain(text) && word.FindString(text) == text {
		return false
	}
	shift := len(r.cells) - s.width
	return slices.ContainsFunc(s.columns, func(column int) bool {
		return shift != 0 && min(column, column+shift) <= index && index <= max(column, column+shift)
	})
}

func parseToken(c cell) (string, error) {
	text, err := parseText(c)
	if err != nil {
		return "", errors.New("a spreadsheet has taken it for a number; format the column as text, and enter it again")
	}
	return input.Identifier(text, maxTokenLength)
}

var errSameAsToken = errors.New("it is the same as a transfer token; clear one of the two")

// parseReference reads text that a plan prints, and that Google keeps.
func (r *reader) parseReference(c cell) (string, error) {
	if r.purpose == asBook && r.secrets.known[c.text] {
		return "", errSameAsToken
	}
	return parseText(c)
}

// shareTokens gives each of a customer's rows the token that stands in one of them.
func (r *reader) shareTokens(entries []entry) {
	holders := map[string]Subscription{}
	for _, e := range entries {
		if e.TransferToken == "" {
			continue
		}
		if first, found := holders[e.owner()]; !found {
			holders[e.owner()] = e.Subscription
		} else if first.TransferToken != e.TransferToken {
			r.refuse(e.row, transferToken, fmt.Errorf("it differs from this customer's token in row %d; keep only the newer one", first.Row))
		}
	}
	for i := range entries {
		entries[i].TransferToken = holders[entries[i].owner()].TransferToken
	}
}
