package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

func TestAReadFromBeforeTheLastApplyIsRefused(t *testing.T) {
	for name, dataDir := range map[string]string{"the usual folder": "", "TF_DATA_DIR": t.TempDir()} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("TF_DATA_DIR", dataDir)
			before := drifted(t)
			check(t, os.Mkdir(".terraform", 0o700))
			// Terraform gives a plan's time in whole seconds, so one second can hold plans from before and after an apply.
			second := time.Now().Add(time.Hour).Truncate(time.Second)
			state := must(book.Unpack(before.Snapshot))
			state.AppliedAt = second.Add(time.Second / 2)
			after := before
			after.Snapshot = must(state.Pack())
			planAt := func(b storedBook, at time.Time) string {
				return strings.Replace(planOf(b, b.json()), "{", fmt.Sprintf(`{"timestamp": %q, `, at.Format(time.RFC3339)), 1)
			}

			check(t, sheet.Source{Path: "other.csv"}.NoteApply(state.AppliedAt))
			contains(t, exits(t, 0, stateOf(before), "-dry-run"), "seats 30 -> 35")

			check(t, before.source().NoteApply(state.AppliedAt))
			for _, old := range []string{stateOf(before), planAt(before, second)} {
				contains(t, exits(t, 1, old), "older than the last apply", "make a new plan")
				contains(t, exits(t, 1, old, "-overwrite"), "older than the last apply")
				isUntouched(t, ".terraform", "book.csv")
			}
			ofRestoredState := planAt(before, second.Add(time.Second))
			for _, current := range []string{stateOf(after), planAt(after, second), ofRestoredState} {
				contains(t, exits(t, 0, current, "-dry-run"), "seats 30 -> 35")
			}
		})
	}
}
