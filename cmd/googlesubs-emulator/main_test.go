package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestMistakesOnTheCommandLine(t *testing.T) {
	for want, err := range map[string]error{
		"is not a loopback address": run(":8085", "", false, nil),
		"no such file":              run("127.0.0.1:0", filepath.Join(t.TempDir(), "missing.json"), false, nil),
		"with -scenario":            run("127.0.0.1:0", "", false, []string{"world.json"}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
