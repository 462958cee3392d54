// Package review sums up the writes that a plan would send to Google. It reads the stream
// from terraform plan -json, or the document that terraform show -json makes of a saved plan.
package review

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"terraform-provider-googlesubs/internal/tally"
)

// Summary is what a reviewer needs to know of a plan.
type Summary struct {
	// Problem is why the plan must not be approved: it failed, or the input is not
	// one whole plan. The rest is then partial, or empty.
	Problem error
	// Saved is true if the input was a saved plan, which has none of the provider's warnings.
	Saved bool
	// Totals adds up Steps.
	Totals tally.Costs
	// Steps are the writes, with the marked ones first.
	Steps []Step
	// Possible are the writes that the plan cannot show exactly.
	Possible []Step
	// Waiting are the edits that apply_on holds back, soonest first. They are not in Totals.
	Waiting          []WaitingEdit
	Warnings, Errors []Notice
	Unwritten        Unwritten
	// Rows is the part of Unwritten that counts rows of a book, and not resources.
	Rows Unwritten
	// Forgotten names the resources that Unwritten counts as forgotten, as far as the plan tells.
	Forgotten []string
	// DeletedRows names the rows that Rows counts as forgotten, if the provider is new enough to name them.
	DeletedRows []DeletedRow
	// OtherChanges counts the changes of other providers.
	OtherChanges int

	// dataChanges is the part of OtherChanges that is terraform_data.
	dataChanges int
	// books holds the address of each resource that gave a list of writes.
	books map[string]bool
	// ofType holds up to two addresses of each type. A row's number says enough where there is only one book.
	ofType map[string][]string
}

// Step is a write, from a warning of its own, from a book's list or from a saved plan.
type Step struct {
	Notice
	tally.Line
	// Rows is empty unless the write is a book's.
	Rows     string
	Cautions []string
	// ResourceCosts is set in place of Costs where a saved plan has only the sum of a resource's several writes.
	ResourceCosts *tally.Costs
}

// WaitingEdit is an edit that a later plan will send, and the resource that asks for it.
type WaitingEdit struct {
	Address string
	tally.WaitingEdit
}

// DeletedRow is a subscription that a book no longer lists. Address is the book's.
type DeletedRow struct {
	Address string `json:"address"`
	Name    string `json:"name"`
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

// Read sums up a plan. Whatever goes wrong is in the summary's Problem,
// so that there is always a page to post in place of an older one.
func Read(input io.Reader) Summary {
	lines := newLineReader(input)
	var summary Summary
	messages, err := readStream(lines)
	switch {
	case errors.Is(err, errDocument):
		summary, err = sumUpSavedPlan(lines.source)
	case err == nil:
		summary, err = sumUpStream(messages)
	}
	if err != nil {
		return Summary{Problem: err}
	}
	return summary
}

func fromNewerProvider(err error) error {
	return fmt.Errorf("the plan comes from a newer provider: %w. Install the googlesubs-review of the provider's release", err)
}

// finish works out what follows from the writes and the errors, once they have all been added.
func (s *Summary) finish(from changeList) {
	s.sort()
	steps := slices.Concat(s.Steps, s.Possible)
	s.Unwritten, s.Forgotten = countUnwritten(from.changes, steps, s.books), forgottenAddresses(from.changes, steps)
	s.Unwritten.Adopted += s.Rows.Adopted
	s.Unwritten.Forgotten += s.Rows.Forgotten
	s.OtherChanges, s.dataChanges, s.ofType = from.otherChanges, from.dataChanges, from.ofType
	if len(s.Errors) > 0 {
		s.Problem = fmt.Errorf("%w: %s", ErrPlanFailed, s.Errors[0].Summary)
	}
}

func (s *Summary) addStep(step Step) {
	if step.Possible {
		s.Possible = append(s.Possible, step)
	} else {
		s.Steps = append(s.Steps, step)
		s.Totals = s.Totals.Plus(step.Costs)
	}
}

// sort makes the page the same however Terraform's threads ran. The marked writes
// come first. Apart from that, the writes of one resource keep their order.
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
	slices.SortStableFunc(s.Waiting, func(a, b WaitingEdit) int { return cmp.Or(a.Due.Compare(b.Due), cmp.Compare(a.Address, b.Address)) })
	slices.SortStableFunc(s.DeletedRows, func(a, b DeletedRow) int { return cmp.Compare(a.Address, b.Address) })
	slices.SortFunc(s.Warnings, compareNotices)
	slices.SortFunc(s.Errors, compareNotices)
}

func compareNotices(a, b Notice) int {
	return cmp.Or(
		cmp.Compare(a.Address, b.Address), cmp.Compare(a.Summary, b.Summary),
		cmp.Compare(a.Location, b.Location), cmp.Compare(a.Detail, b.Detail),
	)
}
