package tally

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// WaitingSummary is the summary of every warning whose detail is a Waiting. Terraform
// folds warnings that share a summary, so a hundred resources that wait print only one.
const WaitingSummary = "Some edits wait for their apply_on"

// Waiting is the detail of the warning that lists the edits which apply_on holds back.
// A book gives one for all its rows, and a single resource gives one for itself:
//
//	   2027-02-01, row 12: Suspends b.example's Business Standard
//	   the renewal on 2027-03-15, row 7: Renews a.example's Business Plus with 60 seats
//	Waiting edits, which this plan does not send: 2. [ref k3vq7ma2]
type Waiting []WaitingEdit

// WaitingEdit is one edit that is not due yet.
type WaitingEdit struct {
	Due Due
	// Rows says where a book asks for the edit, as "row 7". It is empty for a single resource.
	Rows string
	// Summary says what will be done, and has no full stop.
	Summary string
}

// Due says what an edit waits for.
type Due struct {
	// At is the date of apply_on. For a renewal it is the end of the term, or zero if that is not known.
	At time.Time
	// Renewal is true if apply_on is "renewal".
	Renewal bool
}

const (
	renewalWords = "the renewal"
	renewalOn    = renewalWords + " on "
	waitingLabel = "Waiting edits, which this plan does not send: "
)

// String gives a time of day only if apply_on has one. All times are in UTC.
func (d Due) String() string {
	at := d.At.UTC()
	switch {
	case d.Renewal && at.IsZero():
		return renewalWords
	case d.Renewal:
		return renewalOn + at.Format(time.DateOnly)
	case at.Equal(at.Truncate(24 * time.Hour)):
		return at.Format(time.DateOnly)
	}
	return at.Format(time.RFC3339)
}

// Compare orders the sooner first. A renewal whose date is not known comes last.
func (d Due) Compare(other Due) int {
	if d.At.IsZero() != other.At.IsZero() {
		return other.At.Compare(d.At)
	}
	return d.At.Compare(other.At)
}

func parseDue(text string) (due Due, err error) {
	if text == renewalWords {
		return Due{Renewal: true}, nil
	}
	text, due.Renewal = strings.CutPrefix(text, renewalOn)
	if due.At, err = time.Parse(time.DateOnly, text); err != nil {
		due.At, err = time.Parse(time.RFC3339, text)
	}
	return due, err
}

// String returns the warning's whole detail, with the soonest edit first. It ends with a Stamp, so add nothing to it.
func (w Waiting) String() string {
	var detail strings.Builder
	for _, edit := range slices.SortedStableFunc(slices.Values(w), func(a, b WaitingEdit) int { return a.Due.Compare(b.Due) }) {
		where := rowsEnd
		if edit.Rows != "" {
			where = ", " + labelRows(edit.Rows)
		}
		detail.WriteString(plainIndent + edit.Due.String() + where + quote(edit.Summary) + "\n")
	}
	return Stamp(detail.String() + waitingTotal(len(w)))
}

func waitingTotal(edits int) string { return fmt.Sprint(waitingLabel, edits, ".") }

// ParseWaiting reads what Waiting.String wrote. found is false for any other warning.
func ParseWaiting(detail string) (waiting Waiting, found bool, err error) {
	lines := strings.Split(unstamp(detail), "\n")
	lines, last := lines[:len(lines)-1], lines[len(lines)-1]
	if !strings.HasPrefix(last, waitingLabel) {
		return nil, false, nil
	}
	if last != waitingTotal(len(lines)) {
		return nil, false, fmt.Errorf("a list of %d waiting edits ends with %q", len(lines), last)
	}
	for _, line := range lines {
		edit, err := parseWaitingEdit(strings.TrimPrefix(line, plainIndent))
		if err != nil {
			return nil, false, fmt.Errorf("%q is not a waiting edit that this release knows", line)
		}
		waiting = append(waiting, edit)
	}
	return waiting, true, nil
}

func parseWaitingEdit(line string) (edit WaitingEdit, err error) {
	head, summary, found := strings.Cut(line, rowsEnd)
	due, _, hasRows := strings.Cut(head, ", ")
	if hasRows {
		edit.Rows, summary, found = cutRows(strings.TrimPrefix(line, due+", "))
	}
	if !found {
		return WaitingEdit{}, strconv.ErrSyntax
	}
	edit.Summary = unquote(summary)
	edit.Due, err = parseDue(due)
	return edit, err
}
