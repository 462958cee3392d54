//go:build unix

// Command bench times the real CLI against the emulator, and prints a table.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/tfcli"
)

// group is some rows of the table, which -only can choose.
type group struct {
	name string
	run  func(bench, context.Context, *table) error
	// onRequest keeps a group that takes minutes out of the whole run.
	onRequest bool
}

var groups = []group{
	{name: "book", run: bench.bookAgainstRows},
	{name: "huge", run: bench.hugeBook},
	{name: "sample", run: bench.samples},
	{name: "alike", run: bench.alikeNames},
	{name: "large", run: bench.manyRows, onRequest: true},
	{name: "suspend", run: bench.suspensions},
	{name: "play", run: bench.purchases},
	{name: "list", run: bench.lists},
	{name: "roster", run: bench.rosters},
}

func (g group) isChosenBy(only string) bool {
	return strings.EqualFold(only, g.name) || only == "" && !g.onRequest
}

func groupNames() string {
	var names []string
	for _, group := range groups {
		names = append(names, group.name)
	}
	return strings.Join(names, ", ")
}

func main() {
	log.SetFlags(0)
	var err error
	if executable := os.Getenv(realProviderVariable); executable != "" {
		err = meter(executable, os.Getenv(usageFileVariable))
	} else {
		runs := flag.Int("runs", 3, "times to run an idle plan; the median is shown")
		only := flag.String("only", "", "run only the group with this name: "+groupNames())
		executable := flag.String("provider", "", "measure the provider at this absolute path, such as an earlier release")
		flag.Parse()
		err = run(max(*runs, 1), *only, *executable)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run(runs int, only, executable string) error {
	chosen := slices.DeleteFunc(slices.Clone(groups), func(g group) bool { return !g.isChosenBy(only) })
	if len(chosen) == 0 {
		return fmt.Errorf("there is no group %q; give -only one of %s", only, groupNames())
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	dir, err := os.MkdirTemp("", "googlesubs-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := bench{dir: dir, runs: runs}
	if b.tools, err = tfcli.Build(ctx, dir, provider.Address); err != nil {
		return err
	}
	if b.provider, err = standIn(b.tools.Provider, dir); err != nil {
		return err
	}
	b.provider = cmp.Or(executable, b.provider)
	version, err := b.tools.Workspace(dir, "").Succeed(ctx, "version")
	if err != nil {
		return err
	}

	started, results := time.Now(), newTable()
	for _, group := range chosen {
		if err := group.run(b, ctx, results); err != nil {
			return err
		}
	}
	cli, _, _ := strings.Cut(version.Stdout, "\n")
	took := time.Since(started).Round(time.Second)
	fmt.Printf("\nMeasured with %s on %s/%s with %d cores, in %s.\n", cli, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), took)
	if results.missed {
		return errors.New("a target was missed")
	}
	return nil
}
