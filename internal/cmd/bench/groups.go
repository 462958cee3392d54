//go:build unix

package main

import (
	"context"
	"fmt"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tfcli"
)

// plans are the same plan with no changes, without latency and with it.
type plans struct{ idle, slow measurement }

// overIdle is the idle time, a tenth more for the noise of the machine, and the given wait for Google.
func (p plans) overIdle(wait time.Duration) target { return wallAtMost(p.idle.wall*11/10 + wait) }

// directReads is the least time that so many requests take, ten at a time.
func directReads(count int) time.Duration {
	return time.Duration((count+parallelism-1)/parallelism) * latency
}

// noChange adopts everything in a configuration, and then plans it.
func (b bench) noChange(ctx context.Context, world emulator.World, config tfcli.ForEach) (plans, error) {
	r, err := b.adopt(ctx, world, config)
	if err != nil {
		return plans{}, err
	}
	defer r.server.Close()
	return r.plans(ctx)
}

func (b bench) someOf(ctx context.Context, book emulator.World, managed int) (plans, error) {
	return b.noChange(ctx, book, tfcli.EachSubscription(book, managed, false))
}

// terraformAlone is what Terraform takes to plan so many resources of its own.
func (b bench) terraformAlone(ctx context.Context, t *table, count int) (measurement, error) {
	r, err := b.adopt(ctx, emulator.World{}, tfcli.EachNothing(count))
	if err != nil {
		return measurement{}, err
	}
	defer r.server.Close()
	alone, err := r.medianPlan(ctx, false)
	if err == nil {
		t.row(fmt.Sprintf("Baseline: %d `terraform_data`", count), alone)
	}
	return alone, err
}

// samples manages a small part of the customers, for whom the whole list would cost more than it saves.
func (b bench) samples(ctx context.Context, t *table) error {
	if err := b.againstDirectReads(ctx, t); err != nil {
		return err
	}
	p, err := b.someOf(ctx, tfcli.SpreadBook(20_000), 300)
	if err == nil {
		t.pair("300 of 20000", p, requestsAtMost(360), p.overIdle(9*time.Second))
	}
	return err
}

// againstDirectReads compares two plans that are close, so each is the median of several runs.
func (b bench) againstDirectReads(ctx context.Context, t *table) error {
	const managed = 50
	world := tfcli.SpreadBook(1000)
	r, err := b.adopt(ctx, world, tfcli.EachSubscription(world, managed, false))
	if err != nil {
		return err
	}
	defer r.server.Close()
	r.runs = 2*b.runs - 1
	shared, err := r.medianPlan(ctx, true)
	if err != nil {
		return err
	}
	r.refuseListing.Store(true)
	direct, err := r.medianPlan(ctx, true)
	if err == nil {
		t.row("Baseline: 50 of 1000, each read directly", direct, requestsAtMost(managed), noListing)
		t.row("**50 of 1000**", shared, requestsAtMost(60), wallAtMost(direct.wall))
	}
	return err
}

// alikeNames is the worst case: every domain starts with the same letter, so the list cannot be split by it.
func (b bench) alikeNames(ctx context.Context, t *table) error {
	const tenPages = 10 * (latency + 100*latencyPerRow)
	world := tfcli.Book(1000)
	b.runs = 1
	rows, err := b.someOf(ctx, world, 1000)
	if err != nil {
		return err
	}
	t.pair("1000 of 1000, alike", rows, requestsAtMost(40), wallAtMost((rows.idle.wall+tenPages)*115/100))

	long := tfcli.Book(20_000)
	if rows, err = b.someOf(ctx, long, 5); err != nil {
		return err
	}
	t.pair("5 of 20000, alike", rows, requestsAtMost(10), wallAtMost(directReads(5)+time.Second))
	if rows, err = b.someOf(ctx, long, 300); err != nil {
		return err
	}
	t.pair("300 of 20000, alike", rows, requestsAtMost(330), wallAtMost(rows.idle.wall+directReads(300)+3*time.Second))

	book, err := b.planBook(ctx, world)
	if err == nil {
		t.pair("Book of 1000, alike", book, book.overIdle(tenPages+time.Second))
	}
	return err
}

// manyRows has no target: it shows how a resource for each row scales.
func (b bench) manyRows(ctx context.Context, t *table) error {
	const size = 5000
	book := tfcli.SpreadBook(size)
	r, err := b.adopt(ctx, book, tfcli.EachSubscription(book, size, false))
	if err != nil {
		return err
	}
	defer r.server.Close()
	planning, err := r.planOnce(ctx, true)
	if err == nil {
		t.row("**5000 of 5000**", planning)
	}
	return err
}

func (b bench) suspensions(ctx context.Context, t *table) error {
	const size = 200
	book := tfcli.SpreadBook(size)
	r, err := b.adopt(ctx, book, tfcli.EachSubscription(book, size, false))
	if err != nil {
		return err
	}
	defer r.server.Close()
	if err := r.workspace.Configure(tfcli.Manage(book, size, true)); err != nil {
		return err
	}
	suspending, err := r.apply(ctx, true)
	if err == nil {
		t.row("**Suspending 200**", suspending, writesExactly(size))
	}
	return err
}

// purchases has a target only for requests, so one run is enough.
func (b bench) purchases(ctx context.Context, t *table) error {
	const size = 1000
	b.runs = 1
	p, err := b.noChange(ctx, tfcli.Purchases(size), tfcli.EachPurchase(size))
	if err == nil {
		t.pair("1000 Play purchases", p, requestsAtMost(size))
	}
	return err
}

// lists has a target only for memory, so one run is enough.
func (b bench) lists(ctx context.Context, t *table) error {
	for _, size := range []int{2000, 20_000} {
		r, err := b.newRig(tfcli.Book(size), `data "googlesubs_reseller_subscriptions" "all" {}`)
		if err != nil {
			return err
		}
		listing, err := r.planOnce(ctx, false)
		r.server.Close()
		if err != nil {
			return err
		}
		t.row(fmt.Sprintf("**Listing %d, idle**", size), listing, memoryAtMost(150*megabyte))
	}
	return nil
}
