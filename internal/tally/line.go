package tally

import (
	"fmt"
	"strconv"
	"strings"
)

// Line is the last line of every warning about a write. googlesubs-review reads
// the write's counts from it, so that it never has to parse a sentence:
//
//	Counts: writes 1, suspensions 1.
//	Counts: writes 1, refunds 1 (costs money or cannot be undone) (on destroy).
//	May count: writes, deferred_days (costs money or cannot be undone).
type Line struct {
	Costs Costs
	// Serious marks a write that costs money or cannot be undone.
	Serious bool
	// Destroy marks the write of a deletion policy. Terraform gives such a
	// warning no address once the resource's block is gone.
	Destroy bool
	// Possible marks writes that the plan cannot show exactly. They have no
	// amounts: each counter that they may touch is 1.
	Possible bool
}

// These open the paragraphs of a warning that a review reads.
const (
	// CautionPrefix opens a caution, which a review must never leave out.
	CautionPrefix = "Caution: "
	// PartPrefix comes before the name of a purchase to which several resources may each
	// add free days. A review sums up the writes that have the same name.
	PartPrefix = "Part of: "
)

// UnconfirmedWords are in every warning about an earlier write whose result no read has shown.
// A review finds such warnings by them, and puts them above the plan's writes.
const UnconfirmedWords = "write is unconfirmed"

// Labelled returns the paragraphs of a text that open with the prefix, less the prefix.
func Labelled(text, prefix string) []string {
	var found []string
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if rest, labelled := strings.CutPrefix(paragraph, prefix); labelled {
			found = append(found, rest)
		}
	}
	return found
}

// Marked reports whether an approver should look at the write, even if it has no caution.
func (t Line) Marked() bool { return t.Serious || t.Costs[Repairs] > 0 }

const (
	certainPrefix  = "Counts: "
	possiblePrefix = "May count: "
	seriousMark    = " (costs money or cannot be undone)"
	destroyMark    = " (on destroy)"
	noCounts       = "nothing"
)

func (t Line) String() string {
	line := certainPrefix
	if t.Possible {
		line = possiblePrefix
	}
	line += t.counts()
	if t.Serious {
		line += seriousMark
	}
	if t.Destroy {
		line += destroyMark
	}
	return line + "."
}

func (t Line) counts() string {
	var counts []string
	for i, name := range Names {
		switch amount := t.Costs[i]; {
		case amount == 0:
		case t.Possible:
			counts = append(counts, name)
		default:
			counts = append(counts, fmt.Sprint(name, " ", amount))
		}
	}
	if len(counts) == 0 {
		return noCounts
	}
	return strings.Join(counts, ", ")
}

func parseCounts(counts string, possible bool) (Costs, error) {
	var costs Costs
	if counts == noCounts {
		return costs, nil
	}
	for count := range strings.SplitSeq(counts, ", ") {
		if possible {
			count += " 1"
		}
		name, digits, _ := strings.Cut(count, " ")
		counter, known := Named(name)
		amount, err := strconv.ParseUint(digits, 10, 32)
		if !known || err != nil {
			return Costs{}, strconv.ErrSyntax
		}
		costs[counter] = int64(amount)
	}
	return costs, nil
}

// Cut splits a warning's detail into its text and its Line. found is false for a warning
// that is not about a write. It is an error if the last line starts like a Line but cannot
// be read, as happens when a newer provider has a new counter.
func Cut(detail string) (text string, tally Line, found bool, err error) {
	start := strings.LastIndexByte(detail, '\n') + 1
	line := unstamp(detail[start:])
	counts, certain := strings.CutPrefix(line, certainPrefix)
	if !certain {
		counts, tally.Possible = strings.CutPrefix(line, possiblePrefix)
	}
	if !certain && !tally.Possible {
		return detail, Line{}, false, nil
	}
	counts, tally.Destroy = strings.CutSuffix(strings.TrimSuffix(counts, "."), destroyMark)
	counts, tally.Serious = strings.CutSuffix(counts, seriousMark)
	tally.Costs, err = parseCounts(counts, tally.Possible)
	if err != nil {
		return detail, Line{}, false, fmt.Errorf("%q is not a count that this release knows", line)
	}
	return strings.TrimSpace(detail[:start]), tally, true, nil
}
