package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

func (s smoke) probeReseller(ctx context.Context, client *reseller.Client) error {
	if s.getenv("SMOKE_SUBSCRIPTION") == "" {
		s.report("Reseller", "skipped; set SMOKE_SUBSCRIPTION to customer/sku_id")
		return nil
	}
	customer, sku, err := reseller.ParseImportID(s.getenv("SMOKE_SUBSCRIPTION"))
	if err != nil {
		return fmt.Errorf("SMOKE_SUBSCRIPTION: %w", err)
	}
	if err := s.list(ctx, client); err != nil || !s.writes {
		return err
	}

	goal := subscription.Goal{Customer: customer, SKU: sku, Suspended: new(true)}
	target := &subscription.Target{Client: client, Goal: goal, Intent: asking}
	customerRead, err := target.Read(ctx)
	if err == nil {
		err = permitted(target, customerRead)
	}
	switch {
	case err != nil:
		return err
	case customerRead.Of(sku)[0].Plan != catalog.Flexible:
		return errors.New("nothing was written: the probes need a flexible plan, which no activation can turn into a commitment")
	}
	return s.suspendAndActivate(ctx, target, customerRead)
}

func (s smoke) list(ctx context.Context, client *reseller.Client) error {
	first, err := client.ListAsSent(ctx)
	if err != nil {
		return err
	}
	second, err := client.ListAsSent(ctx)
	if err != nil {
		return err
	}
	runs := slices.CompactFunc(slices.Clone(first), func(a, b reseller.Subscription) bool { return a.CustomerID == b.CustomerID })
	customers, rows := map[string]bool{}, map[string]bool{}
	for _, row := range first {
		customers[row.CustomerID], rows[row.CustomerID+"/"+row.ID] = true, true
	}
	s.report(
		"Listed rows have a domain",
		fmt.Sprint(!slices.ContainsFunc(first, func(row reseller.Subscription) bool { return row.CustomerDomain == "" })),
	)
	s.report("A customer's rows are together", fmt.Sprint(len(runs) == len(customers)))
	s.report("A row came twice", fmt.Sprint(len(rows) < len(first)))
	s.report(
		"Two lists had the same order",
		fmt.Sprint(slices.EqualFunc(first, second, func(a, b reseller.Subscription) bool { return a.ID == b.ID })),
	)
	s.reportRules(first)
	return nil
}

// reportRules infers Google's rules from the subscriptions that exist, because trying them out would cost money.
func (s smoke) reportRules(rows []reseller.Subscription) {
	gather := func(question string, finding func(reseller.Subscription) (text string, counts bool)) {
		var found []string
		for _, row := range rows {
			if text, counts := finding(row); counts {
				found = append(found, text)
			}
		}
		slices.Sort(found)
		s.report(question, cmp.Or(strings.Join(slices.Compact(found), "; "), "none seen"))
	}
	inTrial := func(row reseller.Subscription) bool { return row.InTrial != nil && *row.InTrial }
	over := func(row reseller.Subscription, seats int64) bool { return row.Seats != nil && *row.Seats > seats }

	gather("Plans in use", func(row reseller.Subscription) (string, bool) {
		return cmp.Or(row.SKUName, row.SKU) + " on " + string(row.Plan), true
	})
	gather("SKU names that the provider does not know", func(row reseller.Subscription) (string, bool) {
		id, _ := catalog.SKUNamed(row.SKUName)
		return fmt.Sprintf("%q for %s", row.SKUName, row.SKU), id != row.SKU
	})
	gather("Plans of Business editions with over 300 seats", func(row reseller.Subscription) (string, bool) {
		name := catalog.SKUName(row.SKU)
		return string(row.Plan), strings.Contains(name, "Workspace Business") && !strings.Contains(name, "Archived") && over(row, 300)
	})
	gather("Plans of trials with over 10 seats", func(row reseller.Subscription) (string, bool) {
		return string(row.Plan), inTrial(row) && over(row, 10)
	})
	gather("An ended trial reads as", func(row reseller.Subscription) (string, bool) {
		return fmt.Sprintf("%s with isInTrial %t", row.Plan, inTrial(row)), slices.Contains(row.SuspensionReasons, "TRIAL_ENDED")
	})
	gather("A term that was not renewed reads as", func(row reseller.Subscription) (string, bool) {
		ended := slices.Contains(row.SuspensionReasons, "RENEWAL_WITH_TYPE_CANCEL")
		return fmt.Sprintf("%s with renewal type %q", row.Plan, row.RenewalType), ended
	})
	gather("Renewal types that Google does not list", func(row reseller.Subscription) (string, bool) {
		return row.RenewalType, row.RenewalType != "" && !slices.Contains(reseller.RenewalTypes, row.RenewalType)
	})
}

func (s smoke) suspendAndActivate(ctx context.Context, target *subscription.Target, customerRead reseller.Account) error {
	current := customerRead.Of(target.Goal.SKU)[0]
	send := func(call subscription.Call, id string) error {
		return target.Write(ctx, &customerRead, subscription.Action{Call: call, SubscriptionID: id})
	}
	confirm := func(write string, suspended bool) error {
		after, err := await(ctx, s, write, target, func(h reseller.Account) bool {
			return slices.ContainsFunc(h.Of(current.SKU), func(held reseller.Subscription) bool { return held.IsSuspended() == suspended })
		})
		if err == nil {
			s.report("subscriptionId changed on "+write, fmt.Sprint(after.Of(current.SKU)[0].ID != current.ID))
			current = after.Of(current.SKU)[0]
		}
		return err
	}

	firstID := current.ID
	err := send(subscription.Suspend, firstID)
	s.report(fmt.Sprintf("A suspension beside %d other subscriptions", len(customerRead.Subscriptions)-1), answer(err))
	if err != nil {
		return nil //nolint:nilerr // The refusal is the finding.
	}
	const leftSuspended = "the subscription may still be suspended: %w"
	if err := confirm("a suspension", true); err != nil {
		return fmt.Errorf(leftSuspended, err)
	}
	s.report("A second suspension", answer(send(subscription.Suspend, current.ID)))
	if err := cmp.Or(send(subscription.Activate, current.ID), confirm("an activation", false)); err != nil {
		return fmt.Errorf(leftSuspended, err)
	}
	s.report("A second activation", answer(send(subscription.Activate, current.ID)))
	if current.ID != firstID {
		s.report("An activation with a stale subscriptionId", answer(send(subscription.Activate, firstID)))
	}
	return nil
}
