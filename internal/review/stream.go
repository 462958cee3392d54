package review

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	planCommand = "terraform plan -out=tfplan -json"
	showCommand = "terraform show -json tfplan"
	bothInputs  = planCommand + ", or of " + showCommand
)

var (
	errEmpty = errors.New("the input is empty. Terraform may have failed before it began, so see its standard error. " +
		"The input must be the output of " + bothInputs)
	errOtherJSON = errors.New("the input is JSON, but not a plan. Use the output of " + bothInputs)
	errPlanFile  = errors.New("the input is a saved plan, which only Terraform can open. Use the output of " + showCommand)
	errApply     = errors.New("the input comes from an apply, so its writes may have been made already. Use the output of " + bothInputs)
	errTwoRuns   = errors.New("the input holds more than one run of Terraform. Review each plan by itself")
	errNoStart   = errors.New("the stream is cut off: its first lines are missing. Plan again, and pass on all of the output")
	errNoEnd     = errors.New("the stream is cut off: it ends before the plan's summary. Plan again, and let Terraform finish")
	errGaps      = errors.New("the stream lacks some of the changes that its summary counts. Plan again, and pass on all of the output")

	// errDocument says that the input's next line begins the output of terraform show -json, which is not a stream.
	errDocument = errors.New("the input is one JSON document")
)

// The types of message that matter, of Terraform's machine-readable UI.
const (
	typeVersion    = "version"
	typeDiagnostic = "diagnostic"
	typeChange     = "planned_change"
	typeInvocation = "planned_action_invocation"
	typeSummary    = "change_summary"
	typeApplyStart = "apply_start"
	typeRefresh    = "refresh_start"
)

type message struct {
	Type       string     `json:"type"`
	UI         string     `json:"ui"`
	Diagnostic diagnostic `json:"diagnostic"`
	Change     change     `json:"change"`
	Counts     counts     `json:"changes"`
	Hook       struct {
		Action   action   `json:"action"`
		Resource resource `json:"resource"`
	} `json:"hook"`
}

// diagnostic leaves out the quoted source line, which may hold a purchase token.
type diagnostic struct {
	Severity string `json:"severity"`
	Summary  string `json:"summary"`
	Detail   string `json:"detail"`
	Address  string `json:"address"`
	Range    struct {
		Filename string `json:"filename"`
		Start    struct {
			Line int `json:"line"`
		} `json:"start"`
	} `json:"range"`
}

type counts struct {
	Add       int    `json:"add"`
	Change    int    `json:"change"`
	Remove    int    `json:"remove"`
	Operation string `json:"operation"`
}

// stream is what a review needs from the output of terraform plan -json.
type stream struct {
	changeList
	// diagnostics holds each distinct one once, and times says how often it came.
	diagnostics []diagnostic
	times       map[diagnostic]int

	begun, started, failed bool
	summary                *counts
	// firstText is the first line that is not a message.
	firstText string
}

var (
	// Terraform puts format_version first. The other keys come first once a tool has sorted them.
	documentStart = regexp.MustCompile(`^\s*\{\s*"(format_version|applyable|checks|configuration)"`)
	// decoration matches the colors and boxes of Terraform's output for people.
	decoration = regexp.MustCompile(`\x1b\[[\d;]*m|[╷│╵]`)
	// Terraform sorts a message's keys, which puts the type last.
	typeAtEnd = regexp.MustCompile(`"type":\s*"(\w+)"\s*\}$`)
)

func readStream(lines *lineReader) (*stream, error) {
	if bytes.HasPrefix(lines.start(), []byte("PK\x03\x04")) {
		return nil, errPlanFile
	}
	s := &stream{changeList: newChangeList(), times: map[diagnostic]int{}}
	for {
		if !s.begun && documentStart.Match(lines.start()) {
			return nil, errDocument
		}
		next, err := lines.next()
		if errors.Is(err, io.EOF) {
			return s, s.checkWhole()
		}
		if err != nil {
			return nil, fmt.Errorf("the input cannot be read: %w", err)
		}
		// JSON escapes a carriage return, so a bare one ends a line.
		for next.text = range bytes.SplitSeq(next.text, []byte("\r")) {
			if err := s.addLine(next); err != nil {
				return nil, err
			}
		}
	}
}

func (s *stream) addLine(l line) error {
	if l.tooLong {
		if found := typeAtEnd.FindSubmatch(l.text); found != nil && !matters(string(found[1])) {
			return nil
		}
		return fmt.Errorf("line %d is longer than %d MiB. If the configuration is a .tf.json file on one line, indent it", l.number, maxLine>>20)
	}
	// Wrappers and standard error add lines of text, which are skipped. A line of text with a message in it is an error.
	if !bytes.HasPrefix(l.text, []byte("{")) && !bytes.Contains(l.text, []byte(`"@level"`)) {
		if s.firstText == "" {
			s.firstText = clip(string(bytes.TrimSpace(decoration.ReplaceAll(l.text, nil))), 80)
		}
		return nil
	}
	var m message
	switch err := json.Unmarshal(l.text, &m); {
	case errors.As(err, new(*json.UnmarshalTypeError)) && m.Type != "" && !matters(m.Type):
		// Other types of message are free to use the same keys in other ways.
	case err != nil && !l.ended:
		return fmt.Errorf("the stream is cut off in line %d. Plan again, and let Terraform finish", l.number)
	case err != nil:
		return fmt.Errorf("line %d is not one whole JSON message (%w). Pass on the output of %s with nothing wrapped, indented or added",
			l.number, err, planCommand)
	case !utf8.Valid(l.text):
		return fmt.Errorf("line %d is neither UTF-8 nor UTF-16. Save the output as one of those, or pipe it straight in", l.number)
	case m.Type == "" && !s.begun:
		return errOtherJSON
	}
	return s.add(m)
}

func matters(messageType string) bool {
	switch messageType {
	case typeVersion, typeDiagnostic, typeChange, typeInvocation, typeSummary, typeApplyStart:
		return true
	}
	return false
}

func (s *stream) add(m message) error {
	s.begun = true
	switch m.Type {
	case typeVersion:
		return s.addVersion(m.UI)
	case typeDiagnostic:
		s.failed = s.failed || m.Diagnostic.isError()
		s.times[m.Diagnostic]++
		if s.times[m.Diagnostic] == 1 {
			s.diagnostics = append(s.diagnostics, m.Diagnostic)
		}
	case typeRefresh:
		s.addAddress(m.Hook.Resource.Address)
	case typeChange:
		s.addChange(m.Change)
	case typeInvocation:
		s.otherChanges++
	case typeApplyStart:
		// A plan has these too, for the data sources that it reads.
		if m.Hook.Action.changesSomething() {
			return errApply
		}
	case typeSummary:
		if m.Counts.Operation != "plan" {
			return errApply
		}
		if s.summary != nil {
			return errTwoRuns
		}
		counted := m.Counts
		s.summary = &counted
	}
	return nil
}

func (s *stream) addVersion(ui string) error {
	// A remote run has two before its plan: the local CLI's and the remote one's.
	if s.summary != nil || len(s.actions) > 0 {
		return errTwoRuns
	}
	digits, _, _ := strings.Cut(ui, ".")
	if major, err := strconv.Atoi(digits); err == nil && major > 1 {
		return fmt.Errorf("the stream has format %q, and this release reads only 1.x. Install a newer googlesubs-review", clip(ui, 20))
	}
	s.started = true
	return nil
}

func (d diagnostic) isError() bool { return d.Severity != "warning" }

// checkWhole reports a stream that has lost lines. Nothing marks the end of a stream,
// so the loss of whole lines after the summary cannot be seen.
func (s *stream) checkWhole() error {
	switch {
	case !s.begun && s.firstText == "":
		return errEmpty
	case !s.begun:
		return fmt.Errorf("the input is not JSON: it starts with %q. Add -json, as in %s", s.firstText, planCommand)
	case s.failed:
		// A failed plan may stop anywhere, and its errors say more than we could.
		return nil
	case !s.started:
		return errNoStart
	case s.summary == nil:
		return errNoEnd
	case s.actions[create]+s.actions[replace] < s.summary.Add,
		s.actions[update] < s.summary.Change,
		s.actions[destroy]+s.actions[replace] < s.summary.Remove:
		return errGaps
	}
	return nil
}
