package review

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

var errState = errors.New("the input is a state, and not a plan. Name the saved plan, as in " + showCommand)

// savedPlan is what a review needs from the output of terraform show -json.
type savedPlan struct {
	Format string `json:"format_version"`
	// PlannedValues is absent from a state, which has the same format_version.
	PlannedValues *struct{}     `json:"planned_values"`
	Changes       []savedChange `json:"resource_changes"`
	Invocations   []struct{}    `json:"action_invocations"`
	Checks        []savedCheck  `json:"checks"`
	Errored       bool          `json:"errored"`
	// Complete is false under -target. OpenTofu, and Terraform before 1.8, leave it out.
	Complete *bool `json:"complete"`
}

type savedChange struct {
	Address         string `json:"address"`
	PreviousAddress string `json:"previous_address"`
	Change          struct {
		Actions   []string  `json:"actions"`
		Importing *struct{} `json:"importing"`
		// Other providers' attributes may have the same names as ours and other types, so these are decoded later.
		Before  json.RawMessage `json:"before"`
		After   json.RawMessage `json:"after"`
		Unknown json.RawMessage `json:"after_unknown"`
	} `json:"change"`
}

type savedCheck struct {
	Instances []struct {
		Address struct {
			Text string `json:"to_display"`
		} `json:"address"`
		Problems []struct {
			Message string `json:"message"`
		} `json:"problems"`
	} `json:"instances"`
}

// savedActions turns each list of actions in a saved plan into the actions that a stream would have.
var savedActions = map[string][]action{
	"no-op": nil, "read": nil,
	"create": {create}, "update": {update}, "delete": {destroy}, "forget": {forget},
	"delete create": {replace}, "create delete": {replace},
	"forget create": {forget, create}, "create forget": {forget, create},
}

// sumUpSavedPlan finds a plan's writes in the attributes of its resources.
func sumUpSavedPlan(input io.Reader) (Summary, error) {
	plan, err := readSavedPlan(input)
	if err != nil {
		return Summary{}, err
	}
	summary, changes := Summary{Saved: true}, newChangeList()
	changes.otherChanges = len(plan.Invocations)
	for _, saved := range plan.Changes {
		actions, known := saved.actions()
		changes.addAddress(saved.Address)
		for _, action := range actions {
			changes.addChange(change{Resource: resource{saved.Address}, Action: action, Importing: saved.Change.Importing})
		}
		switch {
		case !ourResource.MatchString(saved.Address):
		case !known:
			return Summary{}, fmt.Errorf("%s has the action %q, which this release does not know. Install a newer googlesubs-review",
				saved.Address, actions[0])
		default:
			if err := summary.addSavedResource(saved, actions); err != nil {
				return Summary{}, err
			}
		}
	}
	if plan.Complete != nil && !*plan.Complete && !plan.Errored {
		summary.cautionDestroys()
	}
	summary.addFailedChecks(plan.Checks)
	if plan.Errored {
		summary.Errors = []Notice{{Summary: "The plan has errors", Detail: "A saved plan does not hold them. " +
			"Read them in the output of terraform plan."}}
	}
	summary.finish(changes)
	return summary, nil
}

func readSavedPlan(input io.Reader) (plan savedPlan, err error) {
	input = transform.NewReader(input, encoding.UTF8Validator)
	decoder := json.NewDecoder(input)
	if err = decoder.Decode(&plan); err == nil {
		err = checkNoOtherPlan(io.MultiReader(decoder.Buffered(), input))
	}
	major, _, _ := strings.Cut(plan.Format, ".")
	switch {
	case errors.Is(err, errTwoRuns):
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the plan is cut off. Pass on all of the output of " + showCommand)
	case errors.Is(err, encoding.ErrInvalidUTF8):
		err = errors.New("the input is neither UTF-8 nor UTF-16. Save the output as one of those, or pipe it straight in")
	case err != nil:
		err = fmt.Errorf("the input cannot be read: %w. Pass on the output of %s with nothing wrapped or added", err, showCommand)
	case plan.Format == "":
		err = errOtherJSON
	case major != "1":
		err = fmt.Errorf("the plan has format %q, and this release reads only 1.x. Install a newer googlesubs-review", clip(plan.Format, 20))
	case plan.PlannedValues == nil:
		err = errState
	}
	return plan, err
}

// checkNoOtherPlan allows the lines of text that wrappers add after a plan.
func checkNoOtherPlan(rest io.Reader) error {
	lines := &lineReader{source: bufio.NewReader(rest)}
	for {
		switch next, err := lines.next(); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case next.tooLong, bytes.HasPrefix(next.text, []byte("{")):
			return errTwoRuns
		}
	}
}

// actions returns a list that this release does not know as one action, so that it still counts as a change.
func (c savedChange) actions() (actions []action, known bool) {
	joined := strings.Join(c.Change.Actions, " ")
	actions, known = savedActions[joined]
	switch {
	case !known:
		return []action{action(joined)}, false
	case joined == "no-op" && c.Change.Importing != nil:
		return []action{adopt}, true
	case joined == "no-op" && c.PreviousAddress != "":
		return []action{move}, true
	}
	return actions, true
}

// addFailedChecks adds the only warnings that Terraform saves: those of check blocks and conditions.
func (s *Summary) addFailedChecks(checks []savedCheck) {
	for _, check := range checks {
		for _, instance := range check.Instances {
			for _, problem := range instance.Problems {
				s.Warnings = append(s.Warnings, Notice{Address: instance.Address.Text, Summary: "A check failed", Detail: problem.Message})
			}
		}
	}
}
