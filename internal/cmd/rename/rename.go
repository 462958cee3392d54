package main

import (
	"bytes"
	"fmt"
	"go/format"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// edit is the new content of a file, whose name is a path from the top of the checkout.
type edit struct {
	name    string
	content []byte
}

// rename returns how many files it changed. It works out every edit before it makes one.
func rename(root string, wanted names) (int, error) {
	current, err := currentNames(root)
	if err != nil {
		return 0, err
	}
	edits, err := newRewriter(current, wanted).edits(os.DirFS(root))
	if err != nil {
		return 0, fmt.Errorf("nothing was changed: %w", err)
	}
	for _, e := range edits {
		// The file exists, so it keeps its mode.
		if err := os.WriteFile(filepath.Join(root, e.name), e.content, 0o600); err != nil {
			return 0, fmt.Errorf("%w\nMend that, and run the same command again to finish", err)
		}
	}
	return len(edits), nil
}

// isRecord says whether Git or Terraform wrote a file or folder. State keeps the
// address that it was written under, until terraform state replace-provider moves it.
func isRecord(name string) bool {
	base := path.Base(name)
	return name == "internal/e2e/testdata" || base == ".git" || strings.HasPrefix(base, ".terraform") || strings.Contains(base, ".tfstate")
}

type rewriter struct {
	wanted names
	// anyModule matches the module path wherever it stands.
	anyModule *regexp.Regexp
	// packageOrAddress matches the module path only at the start of a package's
	// path. Elsewhere the same text may be the executable's name, which stays.
	packageOrAddress *regexp.Regexp
}

func newRewriter(current, wanted names) rewriter {
	module := `(^|[^\w./-])` + regexp.QuoteMeta(current.module)
	return rewriter{
		wanted:           wanted,
		anyModule:        regexp.MustCompile(module + `(/|[^\w.-]|$)`),
		packageOrAddress: regexp.MustCompile(module + `(/(?:cmd|internal)/)|\b` + regexp.QuoteMeta(current.address) + `\b`),
	}
}

// edits ends with the two files that the current names are read from, so that
// a run that stops halfway can be repeated.
func (r rewriter) edits(checkout fs.FS) ([]edit, error) {
	var first, last []edit
	err := fs.WalkDir(checkout, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case isRecord(name) && entry.IsDir():
			return fs.SkipDir
		case isRecord(name) || !entry.Type().IsRegular():
			return nil
		}
		before, err := fs.ReadFile(checkout, name)
		if err != nil {
			return err
		}
		after, err := r.rewrite(name, before)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case bytes.Equal(before, after):
		case name == addressFile || name == moduleFile:
			last = append(last, edit{name, after})
		default:
			first = append(first, edit{name, after})
		}
		return nil
	})
	return slices.Concat(first, last), err
}

func (r rewriter) rewrite(name string, before []byte) ([]byte, error) {
	isBinary := bytes.IndexByte(before, 0) >= 0
	if isBinary {
		return before, nil
	}
	newModule := []byte("${1}" + r.wanted.module + "${2}")
	if path.Base(name) == moduleFile || name == ".golangci.yml" {
		return r.anyModule.ReplaceAll(before, newModule), nil
	}
	// All names are replaced in one pass, so that a new name is never taken for an old one.
	after := r.packageOrAddress.ReplaceAllFunc(before, func(match []byte) []byte {
		isPackage := bytes.HasSuffix(match, []byte("/"))
		if isPackage {
			return r.packageOrAddress.ReplaceAll(match, newModule)
		}
		return []byte(r.wanted.address)
	})
	if path.Ext(name) == ".go" && !bytes.Equal(before, after) {
		return format.Source(after)
	}
	return after, nil
}
