// Package speed holds the work-arounds for thousands of resources, and for long lists.
// None changes a result. docs/contributing/benchmark.md has what each one saves.
package speed

import (
	"os"
	"slices"
	"strings"
)

// LogsWanted reports whether the user asked for any of Terraform's logs.
func LogsWanted() bool { return slices.ContainsFunc(os.Environ(), asksForLogs) }

func asksForLogs(environmentEntry string) bool {
	return strings.HasPrefix(environmentEntry, "TF_LOG") && !strings.HasSuffix(environmentEntry, "=")
}

// SilenceLibraries turns off the plugin libraries' logs. By default they trace every call,
// and Terraform parses each line only to throw it away. They take their level from the environment alone.
func SilenceLibraries() {
	_ = os.Setenv("TF_LOG_SDK", "off") // It fails only for a malformed name.
}
