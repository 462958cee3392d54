package review

import (
	"encoding/json"
	"io"
	"time"

	"terraform-provider-googlesubs/internal/tally"
)

// document is the output of -json. Its names are a contract with policy checks.
type document struct {
	OK        bool   `json:"ok"`
	Problem   string `json:"problem,omitempty"`
	SavedPlan bool   `json:"saved_plan"`
	// Totals is absent unless OK, so that no check can take a failure for zeros.
	Totals   map[string]int64 `json:"totals,omitempty"`
	Steps    []certainStep    `json:"steps"`
	Possible []possibleStep   `json:"possible_steps"`
	Waiting  []waitingEdit    `json:"waiting"`
	Warnings []Notice         `json:"warnings"`
	Errors   []Notice         `json:"errors"`
	Unwritten
	AdoptedRows        int          `json:"adopted_rows"`
	ForgottenRows      int          `json:"forgotten_rows"`
	OtherChanges       int          `json:"other_changes"`
	ForgottenAddresses []string     `json:"forgotten_addresses"`
	DeletedRows        []DeletedRow `json:"deleted_rows"`
}

type marks struct {
	Serious  bool     `json:"serious"`
	Destroy  bool     `json:"destroy"`
	Marked   bool     `json:"marked"`
	Cautions []string `json:"cautions"`
	Rows     string   `json:"rows,omitempty"`
}

func marksOf(step Step) marks {
	return marks{step.Serious, step.Destroy, step.Marked(), append([]string{}, step.Cautions...), step.Rows}
}

type certainStep struct {
	Notice
	marks
	// Exactly one of these two is present.
	Counts         map[string]int64 `json:"counts,omitzero"`
	ResourceCounts map[string]int64 `json:"resource_counts,omitzero"`
}

type waitingEdit struct {
	Address string    `json:"address"`
	Summary string    `json:"summary"`
	Rows    string    `json:"rows,omitempty"`
	Due     time.Time `json:"due,omitzero"`
	Renewal bool      `json:"renewal"`
}

type possibleStep struct {
	Notice
	marks
	MayCount []string `json:"may_count"`
}

// WriteJSON writes the whole summary, for a policy check. No list is ever null.
func (s Summary) WriteJSON(output io.Writer) error {
	doc := document{
		OK: s.Problem == nil, SavedPlan: s.Saved, Steps: []certainStep{}, Possible: []possibleStep{}, Waiting: []waitingEdit{},
		Warnings: append([]Notice{}, s.Warnings...), Errors: append([]Notice{}, s.Errors...),
		Unwritten: s.Unwritten, OtherChanges: s.OtherChanges, ForgottenAddresses: append([]string{}, s.Forgotten...),
		AdoptedRows: s.Rows.Adopted, ForgottenRows: s.Rows.Forgotten, DeletedRows: append([]DeletedRow{}, s.DeletedRows...),
	}
	if doc.OK {
		doc.Totals = map[string]int64{}
		for i, name := range tally.Names {
			doc.Totals[name] = s.Totals[i]
		}
	} else {
		doc.Problem = s.Problem.Error()
	}
	for _, step := range s.Steps {
		certain := certainStep{Notice: step.Notice, marks: marksOf(step), Counts: countsOf(step.Costs)}
		if step.ResourceCosts != nil {
			certain.Counts, certain.ResourceCounts = nil, countsOf(*step.ResourceCosts)
		}
		doc.Steps = append(doc.Steps, certain)
	}
	for _, edit := range s.Waiting {
		doc.Waiting = append(doc.Waiting, waitingEdit{edit.Address, edit.Summary, edit.Rows, edit.Due.At.UTC(), edit.Due.Renewal})
	}
	for _, step := range s.Possible {
		doc.Possible = append(doc.Possible, possibleStep{step.Notice, marksOf(step), counterNames(step.Costs)})
	}
	encoder := json.NewEncoder(output)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(doc)
}

func countsOf(costs tally.Costs) map[string]int64 {
	counts := map[string]int64{}
	for i, name := range tally.Names {
		if costs[i] != 0 {
			counts[name] = costs[i]
		}
	}
	return counts
}
