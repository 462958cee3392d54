package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	emptyPlan = `{"type":"version","ui":"1.2"}` + "\n" + `{"changes":{"operation":"plan"},"type":"change_summary"}` + "\n"
	failure   = `{"diagnostic":{"severity":"error","summary":"No \u001b[2Jway"},"type":"diagnostic"}` + "\n"
)

func TestRun(t *testing.T) {
	file := filepath.Join(t.TempDir(), "plan.json")
	if err := os.WriteFile(file, []byte(emptyPlan), 0o600); err != nil {
		t.Fatal(err)
	}
	long := emptyPlan + `{"diagnostic":{"severity":"warning","summary":"` + strings.Repeat("a", 600) + `z"},"type":"diagnostic"}`
	for name, c := range map[string]struct {
		args           []string
		stdin          io.Reader
		status         int
		stdout, stderr string
	}{
		"a pipe":             {nil, strings.NewReader(emptyPlan), 0, "## No writes", ""},
		"a dash":             {[]string{"-"}, strings.NewReader(emptyPlan), 0, "## No writes", ""},
		"a file":             {[]string{file}, nil, 0, "## No writes", ""},
		"a flag after it":    {[]string{file, "-json"}, nil, 0, `"writes": 0`, ""},
		"a long text":        {nil, strings.NewReader(long), 0, "a…", ""},
		"in full":            {[]string{"-full"}, strings.NewReader(long), 0, "az\n", ""},
		"a failed plan":      {nil, strings.NewReader(emptyPlan + failure), 1, "## The plan failed", `the plan failed: No \u001b[2Jway`},
		"no input":           {[]string{"-json"}, strings.NewReader(""), 1, `"ok": false`, "the input is empty"},
		"a missing file":     {[]string{file + "x"}, nil, 1, "cannot be reviewed", "plan.jsonx"},
		"a folder":           {[]string{filepath.Dir(file)}, nil, 1, "cannot be reviewed", "cannot be read"},
		"two files":          {[]string{file, "b"}, nil, 2, "", `unexpected argument "b"`},
		"an unknown flag":    {[]string{"-yaml"}, nil, 2, "", "Usage:"},
		"a terminal's input": {nil, nil, 2, "", "Usage:"},
		"help":               {[]string{"-h"}, nil, 0, "", "-full"},
	} {
		t.Run(name, func(t *testing.T) {
			var stdout, stderr strings.Builder
			if status := run(c.args, c.stdin, &stdout, &stderr); status != c.status {
				t.Errorf("status: got %d, want %d", status, c.status)
			}
			for _, output := range [][2]string{{stdout.String(), c.stdout}, {stderr.String(), c.stderr}} {
				if got, want := output[0], output[1]; !strings.Contains(got, want) || want == "" && got != "" {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		})
	}
}

func TestAnApplyIsReadToItsEnd(t *testing.T) {
	stdin := strings.NewReader(`{"hook":{"action":"create"},"type":"apply_start"}` + strings.Repeat("\n", 1<<20))
	if status := run(nil, stdin, io.Discard, io.Discard); status != 1 || stdin.Len() > 0 {
		t.Errorf("status %d, with %d bytes unread", status, stdin.Len())
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAPageThatCannotBeWrittenFails(t *testing.T) {
	var stderr strings.Builder
	status := run(nil, strings.NewReader(emptyPlan), fullDisk{}, &stderr)
	if status != 1 || !strings.Contains(stderr.String(), "no space left") {
		t.Errorf("status %d, and %q", status, stderr.String())
	}
}
