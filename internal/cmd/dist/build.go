package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	providerName = "terraform-provider-googlesubs"
	toolsName    = "googlesubs-tools"
)

// product is what one archive holds.
type product struct {
	name string
	// packages is a pattern for the Go tool.
	packages string
}

var (
	provider = product{name: providerName, packages: "."}
	tools    = product{name: toolsName, packages: "./cmd/..."}
)

// build is one product at one version, for one platform.
type build struct {
	product
	version      string
	goos, goarch string
}

func newBuild(p product, version, platform string) (build, error) {
	goos, goarch, _ := strings.Cut(platform, "_")
	if goos == "" || goarch == "" {
		return build{}, fmt.Errorf("the platform %q is not of the form linux_amd64", platform)
	}
	return build{p, version, goos, goarch}, nil
}

// compile puts static executables in dir, which hold nothing of this machine or moment.
func (b build) compile(ctx context.Context, dir string) error {
	// Given a folder, the Go tool names each executable after its package.
	output := dir + string(filepath.Separator)
	if b.product == provider {
		output += providerName + "_v" + b.version
		if b.goos == "windows" {
			output += ".exe"
		}
	}
	linkerFlags := "-ldflags=-s -w -buildid= -X main.version=" + b.version
	_, err := b.goTool(ctx, "build", "-trimpath", "-buildvcs=false", linkerFlags, "-o", output, b.packages)
	return err
}

// goTool runs the Go tool for the build's platform, and returns what it printed.
func (b build) goTool(ctx context.Context, args ...string) ([]byte, error) {
	command := exec.CommandContext(ctx, "go", args...) //nolint:gosec // The version has been checked.
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+b.goos, "GOARCH="+b.goarch)
	command.Stderr = os.Stderr
	printed, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s of %s for %s_%s: %w", args[0], b.name, b.goos, b.goarch, err)
	}
	return printed, nil
}
