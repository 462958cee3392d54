package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/order"
	"terraform-provider-googlesubs/internal/play/purchase"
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
	target := &purchase.Target{Client: client, Goal: purchase.Goal{Reference: reference, Canceled: true}, Intent: asking}
	observed, err := target.Read(ctx)
	if err != nil {
		return err
	}
	s.report("A purchase has an etag", fmt.Sprint(observed.Etag != ""))
	if ended, found := endedItem(observed); found {
		s.report("An item that has ended is said to renew", fmt.Sprint(ended.AutoRenewing))
	}
	s.probeVoided(ctx, client, reference.PackageName, observed.Time)
	refundable, readable := s.probeOrder(ctx, client, reference, observed)
	if !s.writes {
		return nil
	}
	if err := permitted(target, observed); err != nil {
		return err
	}

	type writeProbe func(context.Context, *purchase.Target, purchase.Observed) (purchase.Observed, error)
	for _, probe := range []writeProbe{s.acknowledge, s.deferOneDay, s.cancel} {
		if observed, err = probe(ctx, target, observed); err != nil {
			return err
		}
	}
	if !readable {
		return nil
	}
	return s.refund(ctx, refundable)
}

func endedItem(observed purchase.Observed) (play.LineItem, bool) {
	if i := slices.IndexFunc(observed.Items, func(item play.LineItem) bool { return item.Ended }); i >= 0 {
		return observed.Items[i], true
	}
	return play.LineItem{}, false
}

func (s smoke) probeVoided(ctx context.Context, client *play.Client, packageName string, now time.Time) {
	reply, err := client.SampleVoided(ctx, play.VoidedQuery{PackageName: packageName})
	s.report("A list of voided purchases", answer(err))
	if err != nil {
		return
	}
	if code := voidedCode.FindSubmatch(reply.Body); code != nil {
		s.report("Its codes are strings", fmt.Sprint(len(code[1]) > 0))
	}
	_, err = client.SampleVoided(ctx, play.VoidedQuery{PackageName: packageName, Start: now.Add(-play.VoidedWindow - 24*time.Hour)})
	s.report("A list that starts 31 days ago", answer(err))
}

var voidedCode = regexp.MustCompile(`"voided(?:Source|Reason)"\s*:\s*("?)`)

// probeOrder reads the purchase's latest order.
func (s smoke) probeOrder(
	ctx context.Context,
	client *play.Client,
	reference play.Reference,
	observed purchase.Observed,
) (_ *order.Target, readable bool) {
	item, _ := observed.Item(reference.ProductID)
	s.report("A purchase names its latest order", fmt.Sprint(item.OrderID != ""))
	if item.OrderID == "" {
		return nil, false
	}
	goal := order.Goal{OrderReference: play.OrderReference{PackageName: reference.PackageName, OrderID: item.OrderID}, Refunded: true}
	refundable, err := client.GetOrder(ctx, goal.OrderReference, reference.Token)
	s.report("A read of that order", answer(err))
	if err == nil {
		s.report("The order gives the purchase's token", fmt.Sprint(refundable.Token == reference.Token))
	}
	return &order.Target{Client: client, Goal: goal, Intent: asking}, err == nil
}

// refund moves no money, since the order is a test purchase's, and leaves access as it is.
func (s smoke) refund(ctx context.Context, target *order.Target) error {
	refundable, err := target.Read(ctx)
	if err != nil {
		return err
	}
	if len(target.Plan(refundable).Steps) == 0 {
		s.report("A refund", "not probed, since the order is "+string(refundable.State))
		return nil
	}
	err = target.Write(ctx, &refundable, order.Refund{})
	s.report("A refund", answer(err))
	if err != nil {
		return nil //nolint:nilerr // The refusal is the finding.
	}
	if refundable, err = await(ctx, s, "a refund", target, func(o order.Observed) bool { return len(target.Plan(o).Steps) == 0 }); err != nil {
		return err
	}
	s.report("A refunded order first reads", string(refundable.State))
	s.report("A second refund", answer(target.Write(ctx, &refundable, order.Refund{})))
	return nil
}

var oneDay = purchase.Action{Call: purchase.Defer, Days: 1}

func (s smoke) acknowledge(ctx context.Context, target *purchase.Target, observed purchase.Observed) (purchase.Observed, error) {
	action, done := purchase.Action{Call: purchase.Acknowledge}, func(p purchase.Observed) bool { return p.Acknowledgement == "ACKNOWLEDGED" }
	if !done(observed) {
		err := target.Write(ctx, &observed, action)
		if err == nil {
			observed, err = await(ctx, s, "an acknowledgement", target, done)
		}
		if err != nil {
			return observed, err
		}
	}
	s.report("A second acknowledgement", answer(target.Write(ctx, &observed, action)))
	return observed, nil
}

func (s smoke) deferOneDay(ctx context.Context, target *purchase.Target, before purchase.Observed) (purchase.Observed, error) {
	expiry := func(p purchase.Observed) time.Time {
		item, _ := p.Item(target.Goal.ProductID)
		return item.Expiry
	}
	err := target.Write(ctx, &before, oneDay)
	s.report("A deferral while "+string(before.State), answer(err))
	if err != nil {
		return before, nil //nolint:nilerr // The refusal is the finding.
	}
	after, err := await(ctx, s, "a deferral", target, func(p purchase.Observed) bool { return expiry(p).Sub(expiry(before)) >= 24*time.Hour })
	if err != nil {
		return after, err
	}
	s.report("A deferral of 24h moved the expiry by", expiry(after).Sub(expiry(before)).String())
	if ended, found := endedItem(before); found {
		now, _ := after.Item(ended.ProductID)
		s.report("A deferral moves an item that has ended", fmt.Sprint(now.Ended && now.Expiry.After(ended.Expiry)))
	}
	if before.State != play.Canceled {
		s.report("A deferral with a stale precondition", answer(target.Write(ctx, &before, oneDay)))
	}
	return after, nil
}

// cancel uses the type that the tester can undo in the Play Store.
func (s smoke) cancel(ctx context.Context, target *purchase.Target, observed purchase.Observed) (purchase.Observed, error) {
	action := purchase.Action{Call: purchase.Cancel, CancellationType: play.StopRenewals}
	err := target.Write(ctx, &observed, action)
	if err == nil {
		observed, err = await(ctx, s, "a cancellation", target, func(p purchase.Observed) bool { return len(target.Plan(p).Steps) == 0 })
	}
	if err != nil {
		return observed, err
	}
	s.report("A second cancellation", answer(target.Write(ctx, &observed, action)))
	return s.deferOneDay(ctx, target, observed)
}
