package sheet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// notesVersion is the format of the notes. Every later release must read it.
const notesVersion = 1

// notes is the file beside a book in which the first release's pulls said what they changed. It is still read, so that
// those cells are no edits. It is never written or deleted, since scripts may name it.
type notes struct {
	Version int           `json:"version"`
	Pulls   []book.Pulled `json:"pulls"`
}

// notesPath is where a book's pulls are noted.
func (s Source) notesPath() string { return s.Path + s.suffix("pulled") }

// suffix keeps apart the files beside a workbook that holds several books.
func (s Source) suffix(extension string) string {
	if s.Sheet == "" {
		return "." + extension
	}
	return "." + url.PathEscape(s.Sheet) + "." + extension
}

// Pulls reads the notes, oldest first. A book that was never pulled has none.
func (s Source) Pulls() ([]book.Pulled, error) {
	path, err := roster.ExpandPath(s.notesPath())
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path) //nolint:gosec // The path follows from the one that the user names.
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var stored notes
	if err == nil {
		err = stored.parse(data)
	}
	switch {
	case stored.Version > notesVersion:
		return nil, fmt.Errorf("%s has format %d, and this release reads up to %d; install the newer release",
			s.notesPath(), stored.Version, notesVersion)
	case err != nil:
		return nil, fmt.Errorf("%s cannot be read (%w); restore it, or delete it and check the next plan, "+
			"which takes the cells of recent pulls for edits", s.notesPath(), err)
	}
	return stored.Pulls, nil
}

// parse allows for an editor that has saved the notes in another encoding.
func (n *notes) parse(data []byte) error {
	text, _, err := decode.Text(data)
	if err != nil {
		return err
	}
	if err := json.Unmarshal([]byte(text), n); err != nil {
		return err
	}
	if n.Version < 1 {
		return errors.New("it names no format")
	}
	return nil
}
