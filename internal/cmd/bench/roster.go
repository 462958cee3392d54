//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tfcli"
)

// rosterExample is relative to the repository's root, where make runs the benchmark.
const rosterExample = "examples/roster/main.tf"

func (b bench) rosters(ctx context.Context, t *table) error {
	for _, name := range []string{"roster.csv", "roster.xlsx"} {
		few, err := b.readRoster(ctx, name, 2000)
		if err != nil {
			return err
		}
		many, err := b.readRoster(ctx, name, 20_000)
		if err != nil {
			return err
		}
		t.row("Reading 2000 rows of "+name, few)
		// Ten times the rows may cost ten times as much, and a fifth more for noise.
		t.row("**Reading 20000 rows of "+name+"**", many, providerCPUAtMost(12*few.CPU), memoryAtMost(10*few.PeakBytes))
	}
	return b.rosterAgainstMap(ctx, t)
}

func (b bench) readRoster(ctx context.Context, name string, size int) (measurement, error) {
	r, err := b.newRig(emulator.World{}, fmt.Sprintf(`data "googlesubs_roster" "book" { path = %q }`, name))
	if err != nil {
		return measurement{}, err
	}
	defer r.server.Close()
	if err := writeRoster(filepath.Join(r.workspace.Dir, name), tfcli.Book(size).Subscriptions, 0); err != nil {
		return measurement{}, err
	}
	return r.medianPlan(ctx, false)
}

// rosterAgainstMap compares the CPU time of Terraform and the provider together,
// since most of what a data source adds is spent in Terraform.
func (b bench) rosterAgainstMap(ctx context.Context, t *table) error {
	const size = 1000
	book := tfcli.Book(size)
	fromMap := tfcli.ForEach{
		Type: "googlesubs_reseller_subscription",
		Body: "customer = split(\"/\", each.key)[0]\nsku_id = split(\"/\", each.key)[1]\nseats = 25\nsuspended = false",
	}
	for _, subscription := range book.Subscriptions {
		fromMap.Keys = append(fromMap.Keys, fmt.Sprintf("%s/%s", subscription.Customer, subscription.SKU))
	}
	r, err := b.adopt(ctx, book, fromMap)
	if err != nil {
		return err
	}
	defer r.server.Close()
	baseline, baselineCPU, err := r.planWithCPU(ctx)
	if err != nil {
		return err
	}
	t.row("Baseline: 1000 from a map, idle; "+seconds(baselineCPU)+" of CPU in all", baseline)

	if err := r.moveToExample(ctx, book); err != nil {
		return err
	}
	planning, used, err := r.planWithCPU(ctx)
	if err != nil {
		return err
	}
	limit := baselineCPU * 13 / 10
	t.row("**1000 from the roster example, idle**; "+seconds(used)+" of CPU in all", planning, func(measurement) (string, bool) {
		return seconds(limit) + " of CPU in all", used <= limit
	})
	return nil
}

// moveToExample hands what is in state over to the example, which is quicker than adopting it again.
func (r *rig) moveToExample(ctx context.Context, book emulator.World) error {
	const moved = "moved {\nfrom = googlesubs_reseller_subscription.all\nto = googlesubs_reseller_subscription.roster\n}\n"
	example, err := os.ReadFile(rosterExample)
	if err != nil {
		return err
	}
	err = os.WriteFile(filepath.Join(r.workspace.Dir, "main.tf"), append(example, moved...), 0o600) //nolint:gosec // The benchmark names it.
	if err := errors.Join(err, writeRoster(filepath.Join(r.workspace.Dir, "roster.csv"), book.Subscriptions, 0)); err != nil {
		return err
	}
	_, err = r.apply(ctx, false)
	return err
}

// planWithCPU also gives the CPU time of a plan, over all its processes.
func (r *rig) planWithCPU(ctx context.Context) (measurement, time.Duration, error) {
	before, beforeErr := childrenCPU()
	planning, err := r.planOnce(ctx, false)
	after, afterErr := childrenCPU()
	return planning, after - before, errors.Join(err, beforeErr, afterErr)
}

func childrenCPU() (time.Duration, error) {
	var used syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_CHILDREN, &used)
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()), err
}

func providerCPUAtMost(limit time.Duration) target {
	return func(m measurement) (string, bool) { return seconds(limit) + " of CPU", m.CPU <= limit }
}

// writeRoster saves CSV, or a workbook if the path says so. It asks for the first few to be suspended.
func writeRoster(path string, subscriptions []emulator.Subscription, suspended int) error {
	rows := [][]any{{"customer", "sku_id", "seats", "suspended", "notes"}}
	for i, subscription := range subscriptions {
		rows = append(rows, []any{subscription.Customer, string(subscription.SKU), int(subscription.Seats), i < suspended, "Pays by card"})
	}
	if filepath.Ext(path) == ".xlsx" {
		workbook := excelize.NewFile()
		for i, row := range rows {
			if err := workbook.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
				return err
			}
		}
		return errors.Join(workbook.SaveAs(path), workbook.Close())
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%v,%v,%v,%v,%v\n", row...)
	}
	return os.WriteFile(path, []byte(text.String()), 0o600)
}
