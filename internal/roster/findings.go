package roster

import (
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// Past these counts, a message gives only the numbers of the rows.
const (
	maxProblems = 200
	maxWarnings = 20
)

// Problem is one thing that is wrong with a row.
type Problem struct {
	Row int
	// Customer and CustomerID are as in a Subscription, or empty if the row does not tell.
	Customer, CustomerID string
	// Text names the row, the column and the cell.
	Text string
}

// JoinProblems words problems as one message.
func JoinProblems(problems []Problem) string {
	var listed notes
	for _, p := range problems {
		listed.add(maxProblems, p.Row, p.Text)
	}
	lines := listed.all()
	if len(lines) > 1 {
		return "these rows cannot be read:\n\n- " + strings.Join(lines, "\n- ")
	}
	return strings.Join(lines, "")
}

// findings gathers all that is wrong with a table, so that one round of edits can mend it.
type findings struct {
	secrets  cells.Secrets
	problems []Problem
	warnings notes
}

func (f *findings) problem(r decode.Row, format string, args ...any) {
	f.problems = append(f.problems, Problem{Row: r.Number, Text: f.word(r, format, args...)})
}

func (f *findings) warn(r decode.Row, format string, args ...any) {
	f.warnings.add(maxWarnings, r.Number, f.word(r, format, args...))
}

func (f *findings) word(r decode.Row, format string, args ...any) string {
	return fmt.Sprintf("row %d, %s", r.Number, f.secrets.Hide(r, fmt.Sprintf(format, args...)))
}

type notes struct {
	lines     []string
	laterRows []int
}

func (n *notes) add(limit, row int, text string) {
	if len(n.lines) < limit {
		n.lines = append(n.lines, text)
	} else if last := len(n.laterRows) - 1; last < 0 || n.laterRows[last] != row {
		n.laterRows = append(n.laterRows, row)
	}
}

func (n *notes) all() []string {
	if len(n.laterRows) == 0 {
		return n.lines
	}
	var ranges []string
	for rows := n.laterRows; len(rows) > 0; {
		length := 1
		for length < len(rows) && rows[length] == rows[0]+length {
			length++
		}
		text := strconv.Itoa(rows[0])
		if length > 1 {
			text += "-" + strconv.Itoa(rows[length-1])
		}
		ranges, rows = append(ranges, text), rows[length:]
	}
	return append(n.lines, "and more in rows "+strings.Join(ranges, ", "))
}
