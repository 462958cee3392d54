//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tfcli"
)

const (
	bookFile  = "book.csv"
	bookBlock = `resource "googlesubs_reseller_book" "this" { path = "` + bookFile + `" }`
)

// newBook is a rig whose book has a row for each of the subscriptions, and is not applied yet.
func (b bench) newBook(world emulator.World, rows []emulator.Subscription) (*rig, error) {
	r, err := b.newRig(world, bookBlock)
	if err != nil {
		return nil, err
	}
	return r, r.writeBook(rows, 0)
}

func (r *rig) writeBook(rows []emulator.Subscription, suspended int) error {
	return writeRoster(filepath.Join(r.workspace.Dir, bookFile), rows, suspended)
}

// adoptBook is a rig with the whole world in a book that has been applied.
func (b bench) adoptBook(ctx context.Context, world emulator.World) (*rig, error) {
	r, err := b.newBook(world, world.Subscriptions)
	if err != nil {
		return nil, err
	}
	if _, err := r.apply(ctx, false); err != nil {
		r.server.Close()
		return nil, err
	}
	return r, nil
}

func (b bench) planBook(ctx context.Context, world emulator.World) (plans, error) {
	r, err := b.adoptBook(ctx, world)
	if err != nil {
		return plans{}, err
	}
	defer r.server.Close()
	return r.plans(ctx)
}

// bookAgainstRows plans the same subscriptions with a resource for each row, and as a book.
func (b bench) bookAgainstRows(ctx context.Context, t *table) error {
	const size = 1000
	world := tfcli.SpreadBook(size)
	alone, err := b.terraformAlone(ctx, t, size)
	if err != nil {
		return err
	}
	rows, err := b.someOf(ctx, world, size)
	if err != nil {
		return err
	}
	t.row("1000 of 1000, idle", rows.idle, wallAtMost(alone.wall*5/2))
	t.row("**1000 of 1000**", rows.slow, requestsAtMost(50), rows.overIdle(2500*time.Millisecond))

	book, err := b.planBook(ctx, world)
	if err == nil {
		t.pair("Book of 1000", book, wallAtMost(rows.slow.wall/2))
	}
	return err
}

// hugeBook starts a book, plans it, and applies edits to it.
func (b bench) hugeBook(ctx context.Context, t *table) error {
	const size, wait = 20_000, 18 * time.Second
	memory := memoryAtMost(400 * megabyte)
	tenth, err := b.planBook(ctx, tfcli.SpreadBook(size/10))
	if err != nil {
		return err
	}
	t.pair("Book of 2000", tenth)

	world := tfcli.SpreadBook(size)
	r, err := b.adoptBook(ctx, world)
	if err != nil {
		return err
	}
	defer r.server.Close()
	whole, err := r.plans(ctx)
	if err != nil {
		return err
	}
	inTime := wallAtMost(whole.idle.wall + wait)
	t.row("Book of 20000, idle", whole.idle, wallAtMost(12*tenth.idle.wall), memory)
	t.row("**Book of 20000**", whole.slow, inTime, memory)
	return errors.Join(r.suspendInBook(ctx, t, world, memory), b.startBook(ctx, t, world, inTime, memory))
}

// suspendInBook measures the apply of a saved plan.
func (r *rig) suspendInBook(ctx context.Context, t *table, world emulator.World, memory target) error {
	const suspensions = 200
	if err := r.writeBook(world.Subscriptions, suspensions); err != nil {
		return err
	}
	if _, err := r.measure(ctx, false, "plan", "-out=saved.plan"); err != nil {
		return err
	}
	applying, err := r.measure(ctx, true, "apply", "saved.plan")
	if err == nil {
		work := fmt.Sprintf("**Book of %d, applying %d suspensions**", len(world.Subscriptions), suspensions)
		t.row(work, applying, writesExactly(suspensions), requestsAtMost(4*suspensions), noListing, memory)
	}
	return err
}

// startBook measures the first apply of a file that has only a header.
func (b bench) startBook(ctx context.Context, t *table, world emulator.World, targets ...target) error {
	r, err := b.newBook(world, nil)
	if err != nil {
		return err
	}
	defer r.server.Close()
	starting, err := r.apply(ctx, true)
	if err == nil {
		t.row(fmt.Sprintf("**Book of %d, started from a header**", len(world.Subscriptions)), starting, targets...)
	}
	return err
}
