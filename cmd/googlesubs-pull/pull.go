package main

import (
	"fmt"
	"io"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

// pull works out the pull of each of a file's books before it saves, so the file gets all of them or none.
func (f file) pull(o options, stdout io.Writer) error {
	if err := f.check(); err != nil {
		return err
	}
	var (
		report  strings.Builder
		last    *sheet.Pull
		changes bool
	)
	for _, b := range f.books {
		name, pulled, err := b.pull(last, o.overwrite)
		if err != nil && len(f.books) > 1 {
			err = fmt.Errorf("none of the %d books in %s was pulled: %w", len(f.books), b.Path, err)
		}
		if err != nil {
			return err
		}
		report.WriteString(name + "\n" + describe(b, pulled))
		last, changes = pulled, changes || pulled.Changes()
	}
	ending := "Nothing to pull."
	switch {
	case changes && o.dryRun:
		ending = "This is a dry run: the file was not changed."
	case changes:
		backup, err := last.Save()
		if err != nil {
			return err
		}
		ending = describeSave(f.books[0].Path, backup, last.HasFormulas)
	}
	_, err := fmt.Fprintln(stdout, report.String()+ending)
	return err
}

// pull goes on from the pull of the previous book in the same file, if there is one.
func (b storedBook) pull(previous *sheet.Pull, overwrite bool) (name string, pulled *sheet.Pull, err error) {
	state, err := book.Unpack(b.Snapshot)
	if err != nil {
		return "", nil, err
	}
	if err := b.source().CheckLastApply(state, b.plannedAt); err != nil {
		return "", nil, err
	}
	var read *sheet.Sheet
	if previous == nil {
		read, err = sheet.ReadOrStart(b.source(), state)
	} else {
		read, err = previous.Then(b.source())
	}
	if err != nil {
		return "", nil, err
	}
	pulled, err = read.Pull(state, b.settings(), overwrite)
	if err != nil {
		return "", nil, err
	}
	return read.Name(), pulled, pulled.CheckPlan(b.plannedAt)
}
