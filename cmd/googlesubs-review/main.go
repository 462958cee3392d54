// Command googlesubs-review sums up what a Terraform plan would write to Google,
// as a page for a reviewer or as JSON for a policy check.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"terraform-provider-googlesubs/internal/review"
)

const usage = `Usage: terraform plan -out=tfplan -json | googlesubs-review [-json] [-full]
       terraform show -json tfplan | googlesubs-review [-json] [-full]
       googlesubs-review [-json] [-full] FILE

Sums up the writes that a plan would send to Google, as Markdown. It exits with 1
if the plan failed, or if the input is not one whole plan.

`

const (
	exitProblem = 1
	exitUsage   = 2
)

func main() {
	var stdin io.Reader = os.Stdin
	if isTerminal(os.Stdin) {
		stdin = nil
	}
	os.Exit(run(os.Args[1:], stdin, os.Stdout, os.Stderr))
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// run takes a nil stdin for a terminal, at which nobody means to type a plan.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	complain := func(problem any) {
		_, _ = fmt.Fprintln(stderr, "googlesubs-review:", review.Printable(fmt.Sprint(problem)))
	}
	flags := flag.NewFlagSet("googlesubs-review", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "write JSON, for a policy check")
	full := flags.Bool("full", false, "leave nothing out, even if the page is then too long for a GitHub comment")
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	files, err := parse(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return exitUsage
	case len(files) > 1:
		complain(fmt.Sprintf("unexpected argument %q; it reviews one plan at a time", files[1]))
		return exitUsage
	}

	var summary review.Summary
	switch {
	case len(files) == 1 && files[0] != "-":
		summary = readFile(files[0])
	case stdin == nil:
		flags.Usage()
		return exitUsage
	default:
		summary = review.Read(stdin)
		// Terraform may be in the middle of an apply, and a closed pipe would kill it.
		_, _ = io.Copy(io.Discard, stdin)
	}

	switch {
	case *asJSON:
		err = summary.WriteJSON(stdout)
	case *full:
		_, err = io.WriteString(stdout, summary.Markdown(review.NoLimit))
	default:
		_, err = io.WriteString(stdout, summary.Markdown(review.CommentLimit))
	}
	status := 0
	for _, problem := range []error{summary.Problem, err} {
		if problem != nil {
			complain(problem)
			status = exitProblem
		}
	}
	return status
}

// parse takes flags on either side of a file's name.
func parse(flags *flag.FlagSet, args []string) (files []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return files, err
		}
		files, args = append(files, flags.Arg(0)), flags.Args()[1:]
	}
}

func readFile(path string) review.Summary {
	file, err := os.Open(path) //nolint:gosec // The user names the file.
	if err != nil {
		return review.Summary{Problem: err}
	}
	defer file.Close()
	return review.Read(file)
}
