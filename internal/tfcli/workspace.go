package tfcli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Workspace is a folder in which the CLI runs.
type Workspace struct {
	Dir string
	// Env is the CLI's whole environment. Of two entries for a name, the later wins.
	Env   []string
	tools *Toolchain
}

// Workspace returns one that sees none of the caller's credentials, and talks
// only to the emulator at the given address.
func (t *Toolchain) Workspace(dir, emulator string) *Workspace {
	return &Workspace{dir, []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + dir, "GOOGLESUBS_EMULATOR_HOST=" + emulator,
		"CHECKPOINT_DISABLE=1", "TF_IN_AUTOMATION=1", "TF_INPUT=0", "TF_CLI_CONFIG_FILE=" + t.config,
		// These keep a search for default credentials, or any other unexpected request, on loopback.
		"GCE_METADATA_HOST=" + emulator, "HTTPS_PROXY=http://" + emulator, "HTTP_PROXY=http://" + emulator,
	}, t}
}

// ShortRunEnv saves about a fifth of the CPU of a command that has only a few resources, which then collects
// no garbage and wakes no idle threads. It is for tests: the benchmark runs the CLI as users do.
var ShortRunEnv = []string{"TF_DISABLE_PLUGIN_TLS=1", "GOGC=off", "GOMEMLIMIT=256MiB", "GOMAXPROCS=1"}

// Requirement is the block that tells the CLI the provider's source address.
func Requirement(address string) string {
	return fmt.Sprintf("terraform {\n  required_providers {\n    googlesubs = { source = %q }\n  }\n}\n", address)
}

// Configure makes hcl the whole configuration, but for the provider's source.
func (w *Workspace) Configure(hcl string) error {
	return os.WriteFile(filepath.Join(w.Dir, "main.tf"), []byte(Requirement(w.tools.address)+hcl), 0o600)
}

// Command prepares a run of the CLI.
func (w *Workspace) Command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, w.tools.CLI, args...) //nolint:gosec // Running it is the point.
	command.Dir, command.Env = w.Dir, w.Env
	return command
}

// Result is what a run of the CLI did.
type Result struct {
	ExitCode int
	// Stdout is as printed, and Log is the standard error.
	Stdout, Log string
	// The rest is filled in only with -json.
	Diagnostics []Diagnostic
	// Changes maps the address of each planned change to its action.
	Changes map[string]string
}

// Diagnostic is an error or a warning.
type Diagnostic struct {
	Severity string `json:"severity"`
	Summary  string `json:"summary"`
	Detail   string `json:"detail"`
	Address  string `json:"address"`
	Snippet  struct {
		// Code is the source that the diagnostic points at.
		Code string `json:"code"`
	} `json:"snippet"`
}

func (d Diagnostic) String() string {
	return fmt.Sprintf("%s: %s\n  %s\n  at %s: %s", d.Severity, d.Summary, d.Detail, d.Address, strings.TrimSpace(d.Snippet.Code))
}

// Run runs the CLI. A failure of the command is in the result, not the error.
func (w *Workspace) Run(ctx context.Context, args ...string) (Result, error) {
	var stdout, stderr bytes.Buffer
	command := w.Command(ctx, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		return Result{}, err
	}
	result := Result{ExitCode: command.ProcessState.ExitCode(), Stdout: stdout.String(), Log: stderr.String(), Changes: map[string]string{}}
	for line := range bytes.Lines(stdout.Bytes()) {
		var event struct {
			Type       string     `json:"type"`
			Diagnostic Diagnostic `json:"diagnostic"`
			Change     struct {
				Action   string `json:"action"`
				Resource struct {
					Address string `json:"addr"`
				} `json:"resource"`
			} `json:"change"`
		}
		switch {
		case json.Unmarshal(line, &event) != nil:
		case event.Type == "diagnostic" && !strings.Contains(event.Diagnostic.Summary, "development overrides"):
			result.Diagnostics = append(result.Diagnostics, event.Diagnostic)
		case event.Type == "planned_change":
			result.Changes[event.Change.Resource.Address] = event.Change.Action
		}
	}
	return result, nil
}

// Succeed is Run for a command that must not fail.
func (w *Workspace) Succeed(ctx context.Context, args ...string) (Result, error) {
	result, err := w.Run(ctx, args...)
	if err == nil && result.ExitCode != 0 {
		err = fmt.Errorf("terraform %s exited with %d: %v\n%s", args[0], result.ExitCode, result.Diagnostics, result.Log)
	}
	return result, err
}
