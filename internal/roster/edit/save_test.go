package edit

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// listing gives each name in a folder, with its content.
func listing(t *testing.T, folder string) string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var files []string
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
		files = append(files, entry.Name()+"="+string(content))
	}
	return strings.Join(files, " ")
}

func TestSaveFollowsALinkAndKeepsABackup(t *testing.T) {
	folder, home := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	path := filepath.Join(folder, "book.csv")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	must(t, os.Chmod(path, 0o660))
	must(t, os.WriteFile(path+".bak", []byte("older"), 0o600))
	must(t, os.Symlink(path, filepath.Join(home, "link.csv")))

	var checked string
	check := func(written []byte) error {
		checked = string(written)
		return nil
	}
	backup, err := Save("~/link.csv", ".bak", []byte("old"), []byte("new"), check)
	must(t, err)
	equal(t, checked, "new")
	equal(t, listing(t, home), "link.csv=new")
	for _, name := range []string{path, backup} {
		info, err := os.Stat(name)
		must(t, err)
		equal(t, info.Mode(), fs.FileMode(0o660))
	}

	// With nothing to write, the older backup stays.
	backup, err = Save(path, ".bak", []byte("new"), []byte("new"), check)
	must(t, err)
	equal(t, backup, "")
	equal(t, listing(t, folder), "book.csv=new book.csv.bak=old")
}

func TestAFailedSaveLeavesTheFolderAsItWas(t *testing.T) {
	write := func(name string) func(string) error {
		return func(folder string) error { return os.WriteFile(filepath.Join(folder, name), []byte("other"), 0o600) }
	}
	for phrase, c := range map[string]struct {
		prepare  func(folder string) error
		checkErr error
	}{
		"open in Excel; close it":      {prepare: write("~$book.xlsx")},
		".~lock.book.xlsx#":            {prepare: write(".~lock.book.xlsx#")},
		"saved it since it was read":   {prepare: write("book.xlsx")},
		"as it should: row 2 is amiss": {write("book.xlsx.bak"), errors.New("row 2 is amiss")},
		"read-only":                    {prepare: func(folder string) error { return os.Chmod(folder+"/book.xlsx", 0o444) }},
		"its backup cannot be written": {prepare: func(folder string) error { return os.Mkdir(folder+"/book.xlsx.bak", 0o700) }},
		"no such file":                 {prepare: func(folder string) error { return os.Remove(folder + "/book.xlsx") }},
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, "book.xlsx")
		must(t, os.WriteFile(path, []byte("old"), 0o600))
		must(t, c.prepare(folder))
		before := listing(t, folder)
		_, err := Save(path, ".bak", []byte("old"), []byte("new"), func([]byte) error { return c.checkErr })
		refused(t, err, "was not changed", phrase)
		equal(t, listing(t, folder), before)
	}
}
