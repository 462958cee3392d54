// Package tfcli drives the real Terraform CLI, for the tests and the benchmark.
package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

// ProviderBinary is the name under which Terraform looks for the provider.
const ProviderBinary = "terraform-provider-googlesubs"

// Toolchain is a CLI, and a provider that was built from this checkout.
type Toolchain struct {
	CLI string
	// Provider is the path of the provider's executable.
	Provider string
	address  string
	config   string
	programs func() (string, error)
}

// Programs returns a folder that holds googlesubs-pull and the other programs of cmd. The first call builds them.
func (t *Toolchain) Programs() (string, error) { return t.programs() }

// Root returns the top folder of the checkout.
func Root(ctx context.Context) (string, error) {
	return output(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}"))
}

// FindCLI returns the path of terraform or tofu, which it installs if need be.
func FindCLI(ctx context.Context) (string, error) {
	root, err := Root(ctx)
	if err != nil {
		return "", err
	}
	script := filepath.Join(root, "scripts", "find-terraform.sh")
	return output(exec.CommandContext(ctx, "bash", script)) //nolint:gosec // It is our own script.
}

// Build compiles the provider into dir, to be found under the source address.
func Build(ctx context.Context, dir, address string) (*Toolchain, error) {
	cli, err := FindCLI(ctx)
	if err != nil {
		return nil, err
	}
	root, err := Root(ctx)
	if err != nil {
		return nil, err
	}
	mirror := filepath.Join(dir, "mirror")
	// A mirror needs some version. This one is no release's.
	plugins := filepath.Join(mirror, address, "0.0.1", runtime.GOOS+"_"+runtime.GOARCH)
	tools := &Toolchain{
		CLI: cli, Provider: filepath.Join(plugins, ProviderBinary),
		address: address, config: filepath.Join(dir, "terraformrc"),
	}
	tools.programs = sync.OnceValues(func() (string, error) {
		bin := filepath.Join(dir, "bin") + string(filepath.Separator)
		return bin, compile(ctx, filepath.Join(root, "cmd", "..."), bin)
	})
	if err := compile(ctx, root, tools.Provider); err != nil {
		return nil, err
	}
	return tools, os.WriteFile(tools.config, fmt.Appendf(nil, cliConfig, address, plugins, mirror), 0o600)
}

// The override spares each command an init and a checksum of the executable.
// The mirror is for the init that modules need, which must not go online.
const cliConfig = `provider_installation {
  dev_overrides {
    %q = %q
  }
  filesystem_mirror {
    path = %q
  }
}
`

// compile builds as a release does. make test compiles the tests in the same way, so that both share the build cache.
func compile(ctx context.Context, packages, target string) error {
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", target, packages) //nolint:gosec // They are ours.
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	_, err := output(build)
	return err
}

func output(command *exec.Cmd) (string, error) {
	command.Stderr = os.Stderr
	printed, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", strings.Join(command.Args, " "), err)
	}
	return strings.TrimSpace(string(printed)), nil
}
