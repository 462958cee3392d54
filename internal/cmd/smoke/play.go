package main

import (
	"context"
	"fmt"
	"time"

	"terraform-provider-googlesubs/internal/play"
)

func (s smoke) probePlay(ctx context.Context, client *play.Client) error {
	if s.getenv("SMOKE_PURCHASE") == "" {
		s.report("Play", "skipped; set SMOKE_PURCHASE to package_name/purchase_token")
		return nil
	}
	reference, err := play.ParseImportID(s.getenv("SMOKE_PURCHASE"))
	if err != nil {
		return fmt.Errorf("SMOKE_PURCHASE: %w", err)
	}
	target := &play.Target{Client: client, Goal: play.Goal{Reference: reference, Canceled: true}, Limits: play.Limits{TestOnly: true}, Intent: asking}
	purchase, err := target.Read(ctx)
	if err != nil {
		return err
	}
	s.report("A purchase has an etag", fmt.Sprint(purchase.Etag != ""))
	if !s.writes {
		return nil
	}
	if err := permitted(target.Plan(purchase)); err != nil {
		return err
	}

	for _, probe := range []func(context.Context, *play.Target, play.Purchase) (play.Purchase, error){s.acknowledge, s.deferOneDay, s.cancel} {
		if purchase, err = probe(ctx, target, purchase); err != nil {
			return err
		}
	}
	return nil
}

var oneDay = play.Action{Call: play.Defer, Days: 1}

func (s smoke) acknowledge(ctx context.Context, target *play.Target, purchase play.Purchase) (play.Purchase, error) {
	action, done := play.Action{Call: play.Acknowledge}, func(p play.Purchase) bool { return p.Acknowledgement == "ACKNOWLEDGED" }
	if !done(purchase) {
		err := target.Write(ctx, purchase, action)
		if err == nil {
			purchase, err = await(ctx, s, "an acknowledgement", target, done)
		}
		if err != nil {
			return purchase, err
		}
	}
	s.report("A second acknowledgement", answer(target.Write(ctx, purchase, action)))
	return purchase, nil
}

func (s smoke) deferOneDay(ctx context.Context, target *play.Target, before play.Purchase) (play.Purchase, error) {
	expiry := func(p play.Purchase) time.Time {
		item, _ := p.Item(target.Goal.ProductID)
		return item.Expiry
	}
	err := target.Write(ctx, before, oneDay)
	if s.report("A deferral while "+string(before.State), answer(err)); err != nil {
		return before, nil //nolint:nilerr // The refusal is the finding.
	}
	after, err := await(ctx, s, "a deferral", target, func(p play.Purchase) bool { return expiry(p).Sub(expiry(before)) >= 24*time.Hour })
	if err != nil {
		return after, err
	}
	s.report("A deferral of 24h moved the expiry by", expiry(after).Sub(expiry(before)).String())
	if before.State != play.Canceled {
		s.report("A deferral with a stale precondition", answer(target.Write(ctx, before, oneDay)))
	}
	return after, nil
}

// cancel uses the type that the tester can undo in the Play Store.
func (s smoke) cancel(ctx context.Context, target *play.Target, purchase play.Purchase) (play.Purchase, error) {
	action := play.Action{Call: play.Cancel, CancellationType: play.StopRenewals}
	err := target.Write(ctx, purchase, action)
	if err == nil {
		purchase, err = await(ctx, s, "a cancellation", target, func(p play.Purchase) bool { return len(target.Plan(p).Steps) == 0 })
	}
	if err != nil {
		return purchase, err
	}
	s.report("A second cancellation", answer(target.Write(ctx, purchase, action)))
	return s.deferOneDay(ctx, target, purchase)
}
