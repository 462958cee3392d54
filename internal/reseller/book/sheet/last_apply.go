package sheet

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"terraform-provider-googlesubs/internal/reseller/book"
)

// lastApplyPath is in Terraform's own folder, which nobody commits. Each book has a file there.
func (s Source) lastApplyPath() string {
	sum := sha256.Sum256([]byte(s.Path + "\x00" + s.Sheet))
	return filepath.Join(cmp.Or(os.Getenv("TF_DATA_DIR"), ".terraform"), fmt.Sprintf("googlesubs-book-%x.applied", sum[:8]))
}

// NoteApply leaves the time of an apply where a pull can find it, since a pull sees only a plan and not today's state.
// It does nothing if Terraform has no folder here.
func (s Source) NoteApply(appliedAt time.Time) error {
	err := os.WriteFile(s.lastApplyPath(), []byte(appliedAt.Format(time.RFC3339Nano)), 0o600)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// CheckLastApply refuses a read from before the last apply in this folder. Pass the zero time if the input was the state itself.
func (s Source) CheckLastApply(state book.State, plannedAt time.Time) error {
	// With no time that can be read, the folder knows of no apply, and the next one writes the file again.
	text, _ := os.ReadFile(s.lastApplyPath())
	appliedAt, _ := time.Parse(time.RFC3339Nano, string(text))
	// A later plan has a later read, even if its state has been restored from a backup, or is another workspace's.
	if !state.AppliedAt.Before(appliedAt) || plannedAt.After(appliedAt) {
		return nil
	}
	return fmt.Errorf("this read of Google is older than the last apply of %s, and would put older values back; %s", s.Path, planAgain)
}
