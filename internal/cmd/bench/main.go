//go:build unix

// Command bench times the real CLI against the emulator, and prints a table.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/tfcli"
)

const megabyte = 1_000_000

func main() {
	log.SetFlags(0)
	var err error
	if executable := os.Getenv(realProviderVariable); executable != "" {
		err = meter(executable, os.Getenv(usageFileVariable))
	} else {
		runs := flag.Int("runs", 3, "times to run each plan; the median is shown")
		only := flag.String("only", "", "run only the group with this name: book, sample, suspend, play or list")
		flag.Parse()
		err = run(max(*runs, 1), *only)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run(runs int, only string) error {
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

	results := newTable()
	for _, group := range []struct {
		name string
		run  func(context.Context, *table) error
	}{{"book", b.wholeBook}, {"sample", b.samples}, {"suspend", b.suspensions}, {"play", b.purchases}, {"list", b.lists}} {
		if only == "" || strings.EqualFold(only, group.name) {
			if err := group.run(ctx, results); err != nil {
				return err
			}
		}
	}
	if results.missed {
		return errors.New("a target was missed")
	}
	return nil
}

// idleAndSlow adopts everything, and then plans with and without latency.
func (b bench) idleAndSlow(ctx context.Context, world emulator.World, hcl string, gets int) (idle, slow, oneGetEach measurement, err error) {
	r, err := b.newRig(world, hcl)
	if err != nil {
		return idle, slow, oneGetEach, err
	}
	defer r.server.Close()
	if _, err = r.apply(ctx, false); err == nil {
		idle, err = r.plan(ctx, false)
	}
	if err == nil && len(world.Purchases)+len(world.Subscriptions) > 0 {
		slow, err = r.plan(ctx, true)
	}
	if err == nil && gets > 0 {
		oneGetEach, err = r.oneGetEach(ctx, gets)
	}
	return idle, slow, oneGetEach, err
}

// withBaselines measures a no-change plan, and prints the baselines for it.
func (b bench) withBaselines(ctx context.Context, t *table, world emulator.World, hcl string, managed int) (p plans, err error) {
	if p.terraformData, _, _, err = b.idleAndSlow(ctx, emulator.World{}, tfcli.ManageNothing(managed), 0); err != nil {
		return p, err
	}
	if p.idle, p.slow, p.oneGetEach, err = b.idleAndSlow(ctx, world, hcl, min(managed, len(world.Subscriptions))); err != nil {
		return p, err
	}
	t.row(fmt.Sprintf("Baseline: %d `terraform_data`", managed), p.terraformData)
	if p.oneGetEach.requests > 0 {
		t.row(fmt.Sprintf("Baseline: %d gets, ten at a time", managed), p.oneGetEach)
	}
	return p, nil
}

type plans struct{ idle, slow, terraformData, oneGetEach measurement }

func (b bench) wholeBook(ctx context.Context, t *table) error {
	const size, pages = 1000, 10
	p, err := b.withBaselines(ctx, t, tfcli.Book(size), tfcli.ManageBook(size, size, false), size)
	if err != nil {
		return err
	}
	t.row("1000 of 1000, idle", p.idle, wallAtMost(4*p.terraformData.wall))
	t.row("**1000 of 1000**", p.slow, requestsAtMost(40), wallAtMost((p.idle.wall+pages*(latency+100*latencyPerRow))*115/100))
	return nil
}

func (b bench) samples(ctx context.Context, t *table) error {
	const size = 20_000
	few, err := b.withBaselines(ctx, t, tfcli.Book(size), tfcli.ManageBook(5, size, false), 5)
	if err != nil {
		return err
	}
	t.row("5 of 20000, idle", few.idle)
	t.row("**5 of 20000**", few.slow, requestsAtMost(10), wallAtMost(few.oneGetEach.wall+time.Second))

	many, err := b.withBaselines(ctx, t, tfcli.Book(size), tfcli.ManageBook(300, size, false), 300)
	if err != nil {
		return err
	}
	t.row("300 of 20000, idle", many.idle)
	t.row("**300 of 20000**", many.slow, requestsAtMost(330), wallAtMost(many.idle.wall+many.oneGetEach.wall+3*time.Second))
	return nil
}

func (b bench) suspensions(ctx context.Context, t *table) error {
	const size = 200
	for _, withLatency := range []bool{false, true} {
		r, err := b.newRig(tfcli.Book(size), tfcli.ManageBook(size, size, false))
		if err != nil {
			return err
		}
		_, err = r.apply(ctx, false)
		err = errors.Join(err, r.workspace.Configure(tfcli.ManageBook(size, size, true)))
		suspending, applyErr := r.apply(ctx, withLatency)
		if r.server.Close(); errors.Join(err, applyErr) != nil {
			return errors.Join(err, applyErr)
		}
		if withLatency {
			t.row("**Suspending 200**", suspending, writesAtMost(size))
		} else {
			t.row("Suspending 200, idle", suspending)
		}
	}
	return nil
}

func (b bench) purchases(ctx context.Context, t *table) error {
	const size = 1000
	p, err := b.withBaselines(ctx, t, tfcli.Purchases(size), tfcli.ManagePurchases(size), size)
	if err != nil {
		return err
	}
	t.row("1000 Play purchases, idle", p.idle)
	t.row("**1000 Play purchases**", p.slow, requestsAtMost(size))
	return nil
}

func (b bench) lists(ctx context.Context, t *table) error {
	for _, size := range []int{2000, 20_000} {
		r, err := b.newRig(tfcli.Book(size), `data "googlesubs_reseller_subscriptions" "all" {}`)
		if err != nil {
			return err
		}
		listing, err := r.plan(ctx, false)
		if r.server.Close(); err != nil {
			return err
		}
		t.row(fmt.Sprintf("**Listing %d, idle**", size), listing, memoryAtMost(150*megabyte))
	}
	return nil
}
