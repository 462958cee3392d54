// Package review turns the output of terraform plan -json into a summary of the
// writes that the plan would send to Google.
package review

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/tally"
)

// Summary is what a reviewer needs to know of a plan.
type Summary struct {
	// Problem is why the plan must not be approved: it failed, or the input is not
	// one whole plan. The rest is then partial, or empty.
	Problem error
	// Totals adds up Steps.
	Totals tally.Costs
	// Steps are the writes, with the marked ones first.
	Steps []Step
	// Possible are the writes that the plan cannot show exactly.
	Possible         []Step
	Warnings, Errors []Notice
	Unwritten        Unwritten
	// Rows is the part of Unwritten that counts rows of a book, and not resources.
	Rows Unwritten
	// Forgotten names the resources that Unwritten counts as forgotten, as far as the plan tells.
	Forgotten []string
	// OtherChanges counts the changes of other providers.
	OtherChanges int

	// dataChanges is the part of OtherChanges that is terraform_data.
	dataChanges int
	// books holds the address of each resource that gave a list, and is true if the
	// configuration has more of its type.
	books map[string]bool
}

// Step is a write, from a warning of its own or from a book's list.
type Step struct {
	Notice
	tally.Line
	// Rows is empty unless the write is a book's.
	Rows     string
	Cautions []string
}

// Marked reports whether an approver should look at the write.
func (s Step) Marked() bool { return s.Line.Marked() || len(s.Cautions) > 0 }

// Notice is a warning or an error.
type Notice struct {
	// Address is empty if Terraform names no resource.
	Address string `json:"address"`
	Summary string `json:"summary"`
	Detail  string `json:"detail"`
	// Location is a file and line, if Terraform gives them.
	Location string `json:"location,omitempty"`
}

// Unwritten counts this provider's resources, and a book's rows, that change in
// Terraform's state alone. A replacement can be both forgotten and adopted.
type Unwritten struct {
	Adopted   int `json:"adopted"`
	Forgotten int `json:"forgotten"`
	Updated   int `json:"updated"`
	Moved     int `json:"moved"`
}

// ErrPlanFailed is the Problem of a plan that has errors.
var ErrPlanFailed = errors.New("the plan failed")

// Read sums up a plan's stream. Whatever goes wrong is in the summary's Problem,
// so that there is always a page to post in place of an older one.
func Read(input io.Reader) Summary {
	s, err := readStream(input)
	if err != nil {
		return Summary{Problem: err}
	}
	summary := Summary{OtherChanges: s.otherChanges, dataChanges: s.dataChanges, books: map[string]bool{}}
	if err := summary.addDiagnostics(s); err != nil {
		return Summary{Problem: fmt.Errorf("the plan comes from a newer provider: %w. Install the googlesubs-review of the provider's release", err)}
	}
	summary.cautionDestroys()
	summary.addSums()
	summary.sort()
	for _, step := range summary.Steps {
		summary.Totals = summary.Totals.Plus(step.Costs)
	}
	steps := slices.Concat(summary.Steps, summary.Possible)
	summary.Unwritten, summary.Forgotten = countUnwritten(s.changes, steps, summary.books), forgottenAddresses(s.changes, steps)
	summary.Unwritten.Adopted += summary.Rows.Adopted
	summary.Unwritten.Forgotten += summary.Rows.Forgotten
	if s.failed {
		summary.Problem = fmt.Errorf("%w: %s", ErrPlanFailed, summary.Errors[0].Summary)
	}
	return summary
}

// addDiagnostics believes a tally only where this provider can have put it.
func (s *Summary) addDiagnostics(from *stream) error {
	var steps, unaddressed []Step
	var extraTimes []int
	destroys := destroyedAddresses(from.changes)
	for _, d := range from.diagnostics {
		notice := noticeOf(d)
		if d.isError() {
			s.Errors = append(s.Errors, notice)
			continue
		}
		// A destroy whose block is gone has neither address nor location. A check
		// block's warning always has a location.
		ours, blockGone := ourResource.MatchString(d.Address), d.Address == "" && notice.Location == "" && len(destroys) > 0
		if !ours && !blockGone {
			s.Warnings = append(s.Warnings, notice)
			continue
		}
		list, isList, err := tally.ParseList(d.Detail)
		if err != nil {
			return err
		}
		if isList {
			s.addList(notice, list, len(from.ofType[typeOf(d.Address)]) > 1)
			continue
		}
		text, line, found, err := tally.Cut(d.Detail)
		step := Step{Notice: notice, Line: line, Cautions: tally.Labelled(text, tally.CautionPrefix)}
		step.Summary, step.Detail = strings.TrimPrefix(d.Summary, tally.PlannedPrefix), text
		switch {
		case err != nil:
			return err
		case found && ours:
			steps = append(steps, step)
		case found && line.Destroy:
			unaddressed, extraTimes = append(unaddressed, step), append(extraTimes, from.times[d]-1)
		default:
			s.Warnings = append(s.Warnings, notice)
		}
	}
	matched, strays := matchDestroys(unaddressed, extraTimes, withoutDestroyStep(destroys, steps))
	for _, stray := range strays {
		stray.Detail = strings.TrimSpace(stray.Detail + "\n" + stray.String())
		s.Warnings = append(s.Warnings, stray.Notice)
	}
	for _, step := range slices.Concat(steps, matched) {
		s.addStep(step)
	}
	return nil
}

func (s *Summary) addList(from Notice, list tally.List, oneOfSeveral bool) {
	s.books[from.Address] = oneOfSeveral
	s.Rows.Adopted += list.Adopted
	s.Rows.Forgotten += list.Forgotten
	for _, entry := range list.Entries {
		notice := Notice{Address: from.Address, Summary: entry.Summary, Location: from.Location}
		s.addStep(Step{Notice: notice, Line: entry.Line, Rows: entry.Rows, Cautions: entry.Cautions})
	}
}

func (s *Summary) addStep(step Step) {
	if step.Possible {
		s.Possible = append(s.Possible, step)
	} else {
		s.Steps = append(s.Steps, step)
	}
}

func noticeOf(d diagnostic) Notice {
	notice := Notice{Address: d.Address, Summary: d.Summary, Detail: d.Detail}
	if d.Range.Filename != "" {
		notice.Location = fmt.Sprint(d.Range.Filename, ":", d.Range.Start.Line)
	}
	return notice
}

// sort makes the page the same however Terraform's threads ran. The steps of one
// resource keep their order, but that the marked ones come first.
func (s *Summary) sort() {
	for _, steps := range [][]Step{s.Steps, s.Possible} {
		slices.SortStableFunc(steps, func(a, b Step) int {
			switch {
			case a.Marked() && !b.Marked():
				return -1
			case b.Marked() && !a.Marked():
				return 1
			case a.Address == "" && b.Address == "":
				return compareNotices(a.Notice, b.Notice)
			}
			return cmp.Compare(a.Address, b.Address)
		})
	}
	slices.SortFunc(s.Warnings, compareNotices)
	slices.SortFunc(s.Errors, compareNotices)
}

func compareNotices(a, b Notice) int {
	return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.Summary, b.Summary), cmp.Compare(a.Location, b.Location), cmp.Compare(a.Detail, b.Detail))
}
