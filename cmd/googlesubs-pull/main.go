// Command googlesubs-pull brings the changes at Google into a book's own file.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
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
		failures = append(failures, f.pull(o, stdout))
	}
	if err := errors.Join(failures...); err != nil {
		_, _ = fmt.Fprintln(stderr, "googlesubs-pull:", err)
		return 1
	}
	return 0
}
