package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
	"terraform-provider-googlesubs/internal/tfcli"
)

// outcome is one run of the CLI, with assertions that chain.
type outcome struct {
	t *testing.T
	tfcli.Result
}

func (o outcome) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "exit %d, changes %v\n", o.ExitCode, o.Changes)
	for _, diagnostic := range o.Diagnostics {
		fmt.Fprintln(&text, diagnostic)
	}
	if len(o.Diagnostics) == 0 && len(o.Stdout) < 10_000 {
		text.WriteString(o.Stdout + o.Log)
	}
	return text.String()
}

func (o outcome) succeeds() outcome {
	o.t.Helper()
	if o.ExitCode != 0 {
		o.t.Fatalf("the command failed: %s", o)
	}
	return o
}

// find looks for one diagnostic with all the parts. They may be in its summary,
// its detail, its address or the source line that it points at.
func (o outcome) find(severity string, parts []string) bool {
	return slices.ContainsFunc(o.Diagnostics, func(d tfcli.Diagnostic) bool {
		return d.Severity == severity && !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(d.String(), part) })
	})
}

func (o outcome) fails(parts ...string) outcome {
	o.t.Helper()
	if o.ExitCode != 1 || !o.find("error", parts) {
		o.t.Fatalf("want an error with %q: %s", parts, o)
	}
	return o
}

func (o outcome) warns(parts ...string) outcome {
	o.t.Helper()
	o.succeeds()
	if !o.find("warning", parts) {
		o.t.Fatalf("want a warning with %q: %s", parts, o)
	}
	return o
}

func (o outcome) isSilent() outcome {
	o.t.Helper()
	o.succeeds()
	if len(o.Diagnostics) > 0 {
		o.t.Fatalf("want no warning: %s", o)
	}
	return o
}

// names checks that the warnings are exactly of these writes, each given by the
// start of its summary. An apply repeats its plan's warnings.
func (o outcome) names(summaries ...string) outcome {
	o.t.Helper()
	o.succeeds()
	seen := map[string]bool{}
	for _, d := range o.Diagnostics {
		i := slices.IndexFunc(summaries, func(summary string) bool { return strings.HasPrefix(d.Summary, tally.PlannedPrefix+summary) })
		if _, _, isWrite, _ := tally.Cut(d.Detail); i < 0 || !isWrite {
			o.t.Fatalf("want warnings of exactly %q: %s", summaries, o)
		}
		seen[summaries[i]] = true
	}
	if len(seen) < len(summaries) {
		o.t.Fatalf("want warnings of all of %q: %s", summaries, o)
	}
	return o
}

func (o outcome) isEmpty() outcome {
	o.t.Helper()
	o.succeeds()
	if len(o.Changes) > 0 {
		o.t.Fatalf("want no change: %s", o)
	}
	return o
}

func (o outcome) plans(action, address string) outcome {
	o.t.Helper()
	o.succeeds()
	if o.Changes[address] != action {
		o.t.Fatalf("want to %s %s: %s", action, address, o)
	}
	return o
}
