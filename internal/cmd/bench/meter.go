//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// The provider is Terraform's child, so its cost is hidden from the benchmark.
// The benchmark therefore takes the provider's place, runs it, and logs its usage.
const (
	realProviderVariable = "BENCH_PROVIDER"
	usageFileVariable    = "BENCH_USAGE"
)

type usage struct {
	CPU       time.Duration `json:"cpu"`
	PeakBytes int64         `json:"peak_bytes"`
}

// standIn puts this program where the provider was, and returns the provider's new path.
func standIn(provider, dir string) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	moved := dir + "/provider"
	return moved, errors.Join(os.Rename(provider, moved), os.Symlink(self, provider))
}

func meter(provider, usageFile string) error {
	command := exec.Command(provider) //nolint:gosec,noctx // It is the provider, and Terraform ends it.
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := command.Run(); err != nil {
		return err
	}
	used := usage{CPU: command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
	if rusage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		used.PeakBytes = rusage.Maxrss
		if runtime.GOOS != "darwin" {
			used.PeakBytes *= 1024
		}
	}
	file, err := os.OpenFile(usageFile, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600) //nolint:gosec // The benchmark names it.
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(used), file.Close())
}

// collect adds up the several provider processes of one command, and resets the log.
func collect(usageFile string) (total usage, err error) {
	file, err := os.Open(usageFile) //nolint:gosec // The benchmark names it.
	if errors.Is(err, os.ErrNotExist) {
		return total, nil
	} else if err != nil {
		return total, err
	}
	defer file.Close()
	for decoder := json.NewDecoder(file); ; {
		var used usage
		if err := decoder.Decode(&used); errors.Is(err, io.EOF) {
			return total, os.Remove(usageFile)
		} else if err != nil {
			return total, err
		}
		total.CPU, total.PeakBytes = total.CPU+used.CPU, max(total.PeakBytes, used.PeakBytes)
	}
}
