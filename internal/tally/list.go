package tally

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// List is the detail of the one warning that a resource with many writes gives:
//
//	 ! rows 7, 9: Switches a.example from … [writes 1, switches 1, serious]
//	     Caution: …
//	   row 12: Suspends b.example's Business Standard [writes 1, suspensions 1]
//	Rows deleted, and only forgotten: 1
//	   c.example's Business Starter
//	Rows adopted with no write: 2
//	Counts: in all, writes 2, suspensions 1, switches 1. [ref k3vq7ma2]
//
// The lines are indented because Terraform does not wrap a line that starts with a space.
type List struct {
	Entries []Entry
	// Forgotten counts the rows that were deleted from the file, which ends nothing at Google.
	// It may be left at 0 if Deleted names them all.
	Forgotten int
	// Deleted names those rows, as "acme.example's Business Standard". Releases before 0.3.0 only counted them.
	Deleted []string
	// Adopted counts the rows that are adopted with no write.
	Adopted int
}

// Entry is one write of a List.
type Entry struct {
	// Rows says where the write was asked for, as "row 7" or "rows 7, 9".
	Rows     string
	Summary  string
	Cautions []string
	Line     Line
}

const (
	markedIndent   = " ! "
	plainIndent    = "   "
	cautionIndent  = "     " + CautionPrefix
	forgottenLabel = "Rows deleted, and only forgotten: "
	adoptedLabel   = "Rows adopted with no write: "
	totalPrefix    = certainPrefix + "in all, "

	possibleWords = "may count "
	seriousWords  = ", serious"
	destroyWords  = ", on destroy"
)

// String returns the warning's whole detail. It ends with a Stamp, so add nothing to it.
func (l List) String() string { return Stamp(strings.Join(l.lines(), "\n")) }

func (l List) lines() []string {
	var lines []string
	var total Costs
	for _, entry := range l.Entries {
		lines = append(lines, entry.firstLine())
		for _, caution := range entry.Cautions {
			lines = append(lines, cautionIndent+quote(caution))
		}
		if !entry.Line.Possible {
			total = total.Plus(entry.Line.Costs)
		}
	}
	if forgotten := max(l.Forgotten, len(l.Deleted)); forgotten > 0 {
		lines = append(lines, fmt.Sprint(forgottenLabel, forgotten))
	}
	for _, name := range l.Deleted {
		lines = append(lines, plainIndent+quote(name))
	}
	if l.Adopted > 0 {
		lines = append(lines, fmt.Sprint(adoptedLabel, l.Adopted))
	}
	return append(lines, totalPrefix+Line{Costs: total}.counts()+".")
}

func (e Entry) firstLine() string {
	indent, counts := plainIndent, e.Line.counts()
	if e.Line.Marked() || len(e.Cautions) > 0 {
		indent = markedIndent
	}
	if e.Line.Possible {
		counts = possibleWords + counts
	}
	if e.Line.Serious {
		counts += seriousWords
	}
	if e.Line.Destroy {
		counts += destroyWords
	}
	return indent + labelRows(e.Rows) + quote(e.Summary) + " [" + counts + "]"
}

// ParseList reads what List.String wrote. found is false for any other warning.
// Call it before Cut, which would take a list's last line for a damaged Line.
func ParseList(detail string) (list List, found bool, err error) {
	lines := strings.Split(unstamp(detail), "\n")
	if !strings.HasPrefix(lines[len(lines)-1], totalPrefix) {
		return List{}, false, nil
	}
	for _, line := range lines[:len(lines)-1] {
		if err := list.add(line); err != nil {
			return List{}, false, fmt.Errorf("%q is not a line that this release knows", line)
		}
	}
	// Writing the list again must give the same lines. That finds a lost entry too, since the last line has the totals.
	if !slices.Equal(list.lines(), lines) {
		return List{}, false, errors.New("a list of writes does not add up to its last line")
	}
	return list, true, nil
}

func (l *List) add(line string) (err error) {
	if digits, found := strings.CutPrefix(line, forgottenLabel); found {
		l.Forgotten, err = strconv.Atoi(digits)
		return err
	}
	if digits, found := strings.CutPrefix(line, adoptedLabel); found {
		l.Adopted, err = strconv.Atoi(digits)
		return err
	}
	if name, found := strings.CutPrefix(line, plainIndent); found && l.Forgotten > 0 {
		l.Deleted = append(l.Deleted, unquote(name))
		return nil
	}
	if caution, found := strings.CutPrefix(line, cautionIndent); found && len(l.Entries) > 0 {
		last := &l.Entries[len(l.Entries)-1]
		last.Cautions = append(last.Cautions, unquote(caution))
		return nil
	}
	entry, err := parseEntry(line)
	l.Entries = append(l.Entries, entry)
	return err
}

func parseEntry(line string) (entry Entry, err error) {
	rows, rest, found := cutRows(line[min(len(plainIndent), len(line)):])
	open := strings.LastIndex(rest, " [")
	if !found || open < 0 {
		return Entry{}, strconv.ErrSyntax
	}
	entry.Rows, entry.Summary = rows, unquote(rest[:open])
	counts := strings.TrimSuffix(rest[open+len(" ["):], "]")
	counts, entry.Line.Destroy = strings.CutSuffix(counts, destroyWords)
	counts, entry.Line.Serious = strings.CutSuffix(counts, seriousWords)
	counts, entry.Line.Possible = strings.CutPrefix(counts, possibleWords)
	entry.Line.Costs, err = parseCounts(counts, entry.Line.Possible)
	return entry, err
}
