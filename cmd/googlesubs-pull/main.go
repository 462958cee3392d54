// Command googlesubs-pull brings the changes at Google into a book's own file.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/review"
)

const usage = `Usage:
  terraform plan -out=pullplan
  terraform show -json pullplan | googlesubs-pull [flags]

Brings the changes at Google into the file of each googlesubs_reseller_book. It reads
the JSON of a plan or of the state, from standard input or a named file, and needs no
credentials. Run it in the folder in which Terraform ran. Do not apply the plan.

If an edit in the book makes the plan fail, make the plan with -refresh-only.

Flags:
`

func main() {
	// At a terminal, nobody means to type a plan.
	if info, err := os.Stdin.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
		os.Exit(run(os.Args[1:], strings.NewReader(""), os.Stdout, os.Stderr))
	}
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

type options struct{ overwrite, dryRun bool }

func run(arguments []string, stdin io.Reader, stdout, stderr io.Writer) (exitCode int) {
	var o options
	flags := flag.NewFlagSet("googlesubs-pull", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.BoolVar(&o.overwrite, "overwrite", false, "also take back unapplied edits and purchases, and give enforced cells Google's values")
	flags.BoolVar(&o.dryRun, "dry-run", false, "only print what would change")
	flags.Usage = func() {
		_, _ = fmt.Fprint(stderr, usage)
		flags.PrintDefaults()
	}
	switch err := flags.Parse(arguments); {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case flags.NArg() > 1:
		flags.Usage()
		return 2
	}
	books, err := readBooks(flags.Arg(0), stdin)
	failures := []error{err}
	for _, f := range filesOf(books) {
		if err := f.check(); err != nil {
			failures = append(failures, err)
			continue
		}
		for _, b := range f.books {
			failures = append(failures, pull(b, o, stdout))
		}
	}
	if err := errors.Join(failures...); err != nil {
		_, _ = fmt.Fprintln(stderr, "googlesubs-pull:", err)
		return 1
	}
	return 0
}

func pull(b storedBook, o options, stdout io.Writer) error {
	state, err := book.Unpack(b.Snapshot)
	if err != nil {
		return err
	}
	source := b.source()
	file, err := sheet.Read(source)
	if err != nil {
		return err
	}
	pulled, err := file.Pull(state, b.settings(), o.overwrite)
	if err != nil {
		return err
	}
	// An apply may have followed the plan, and then a cell that the plan takes for accepted can be an edit that waits.
	if !o.overwrite && len(pulled.Changed)+len(pulled.Met) > 0 && !b.plannedAt.IsZero() && source.SavedAfter(b.plannedAt) {
		return fmt.Errorf("%s was saved after the plan was made, so the plan cannot tell which cells are edits; make a new plan, and pull from that", file.Name())
	}
	ending, err := save(pulled, o.dryRun)
	if err == nil {
		_, err = fmt.Fprintf(stdout, "%s\n%s%s\n", file.Name(), describe(pulled), ending)
	}
	return err
}

// save returns the last words of the report.
func save(pulled *sheet.Pull, dryRun bool) (string, error) {
	if !pulled.Changes() {
		return "Nothing to pull.", nil
	}
	if dryRun {
		return "This is a dry run: the file was not changed.", nil
	}
	backup, err := pulled.Save()
	var lines []string
	if backup != "" {
		lines = append(lines, "The old file is "+backup+".")
	}
	if backup != "" && pulled.HasFormulas {
		lines = append(lines, "The workbook's formulas keep their old results until they are recalculated: Excel is asked to on opening, and in LibreOffice, press Ctrl+Shift+F9.")
	}
	return strings.Join(lines, "\n"), err
}

func describe(pulled *sheet.Pull) string {
	var text strings.Builder
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(&text, "%s (%d):\n", heading, len(lines))
		}
		for _, line := range lines {
			fmt.Fprintf(&text, "  %s\n", review.Printable(line))
		}
	}
	list("Changed", pulled.Changed)
	list("Added", pulled.Added)
	list("Edits that Google has already", pulled.Met)
	list("Left as it is", pulled.Kept)
	if pulled.Facts > 0 {
		fmt.Fprintf(&text, "Cells of names, statuses, licensed seats and term ends that were brought up to date: %d\n", pulled.Facts)
	}
	return text.String()
}
