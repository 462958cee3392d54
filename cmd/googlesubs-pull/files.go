package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster"
)

// file is a spreadsheet with its books. A workbook can have one on each sheet.
type file struct {
	// location is the full path, with links followed.
	location string
	books    []storedBook
}

func (b storedBook) hasRelativePath() bool {
	path, _ := roster.ExpandPath(b.source().Path) // Reading the file reports any error.
	return !filepath.IsAbs(path)
}

// locate goes as far as it can, since a new book has no file yet. Reading the file reports any error.
func locate(path string) string {
	path, _ = roster.ExpandPath(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, _ = filepath.Abs(path)
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}

func filesOf(books []storedBook) (files []file) {
	for _, b := range books {
		location := locate(b.source().Path)
		i := slices.IndexFunc(files, func(f file) bool { return f.location == location })
		if i < 0 {
			i, files = len(files), append(files, file{location: location})
		}
		files[i].books = append(files[i].books, b)
	}
	return files
}

// check refuses a file that is only a tool's copy, since the pull would be lost when the tool copies it again.
func (f file) check() error {
	switch location := filepath.ToSlash(f.location); {
	case strings.Contains(location, "/.terragrunt-cache/"):
		return fmt.Errorf("%s is Terragrunt's copy of the book, so a pull into it would be lost; "+
			`set path to the original, as in "${get_terragrunt_dir()}/%s", apply that, and then pull`, f.location, filepath.Base(f.location))
	case strings.Contains(location, "/.terraform/modules/"):
		return fmt.Errorf("%s is in a module that Terraform has downloaded, so a pull into it would be lost; "+
			"keep the book outside the module, apply its new path, and then pull", f.location)
	}
	for i, b := range f.books {
		if slices.ContainsFunc(f.books[:i], func(other storedBook) bool { return strings.EqualFold(other.source().Sheet, b.source().Sheet) }) {
			return fmt.Errorf("the input has two books that are both kept in %s; "+
				"give it each plan once, and each book its own file or sheet", b.Path)
		}
	}
	return nil
}
