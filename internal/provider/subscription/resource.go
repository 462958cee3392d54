package subscription

import (
	"cmp"

	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
	"terraform-provider-googlesubs/internal/tally"
)

// Resource manages a subscription.
var Resource = lifecycle.Kind[reseller.Account, subscription.Action]{
	Name: name,
	Description: "Adopts or buys a customer's Google Workspace subscription, and manages its suspension, seats, payment plan and renewal. " +
		"An argument that is left out is not managed.",
	New:      func() lifecycle.Model[reseller.Account, subscription.Action] { return &model{} },
	Import:   importID,
	Identity: identity,
	Changes:  changes,
}

type model struct {
	goal       subscription.Goal
	switchFrom string
	policy     string
}

func (m *model) Attributes(observed reseller.Account) attribute.List {
	held := observed.Of(m.goal.SKU)
	subscription := reseller.Subscription{CustomerID: observed.CustomerID, SKU: m.goal.SKU, Status: reseller.Gone}
	if len(held) == 1 {
		subscription = held[0]
		subscription.CustomerDomain = observed.Domain
	}
	all := append(attributes(subscription, "current_"),
		attribute.Text("status", subscription.Status, "`ACTIVE`, `SUSPENDED`, or `GONE` if the customer has left or does not have the SKU. "+
			"The other attributes then keep their last values. It is also `GONE` while `apply_on` holds back buying the subscription."),
		attribute.Time("suspended_time", observed.SuspendedAt,
			"When this provider suspended it. Google may cancel it after 60 days, and plans warn from day 50."),
	)
	switch {
	case len(held) == 0 && observed.CustomerID != "":
		return all.KeepExcept("status", "id", "customer_id")
	case len(held) == 0:
		return all.KeepExcept("status")
	case len(held) == 1:
		return all
	}
	return all.KeepExcept()
}

func (m *model) Target(
	connected *connection.Connection, request lifecycle.Request[reseller.Account],
) lifecycle.Target[reseller.Account, subscription.Action] {
	target := &subscription.Target{
		Client: connected.Reseller, CustomerID: request.Values.Text("customer_id"), Domain: request.Values.Text("customer_domain"),
		Goal: m.goalFor(request), Intent: request.Intent,
	}
	if target.Goal.FormerSKU == "" {
		target.SuspendedAt = request.Last.SuspendedAt
	}
	return lifecycle.Target[reseller.Account, subscription.Action]{
		Planner: target, ReadShared: target.ReadShared, ReadBeforeWrites: target.ReadBeforeWrites,
		Shows: target.Shows, Check: target.Check, Announce: target.Announce, AsArguments: m.asArguments,
	}
}

func (m *model) goalFor(request lifecycle.Request[reseller.Account]) subscription.Goal {
	goal := m.goal
	if !request.Knows(subscription.ArgCustomer) {
		// A resource that is in state can only be given another name for the same customer.
		goal.Customer = cmp.Or(request.Accepted[subscription.ArgCustomer], request.Last.Domain, goal.Customer)
	}
	switch m.policy {
	case cancelOnDestroy:
		goal.Removal = reseller.Cancel
	case transferOnDestroy:
		goal.Removal = reseller.TransferToDirect
	}
	if request.Origin == reconcile.Destroy {
		return subscription.Goal{
			Customer: goal.Customer, SKU: goal.SKU, Removal: goal.Removal,
			Suspended: attribute.If(m.policy == suspendOnDestroy, true),
		}
	}
	former := request.Accepted[subscription.ArgSKU]
	if request.Origin == reconcile.Create {
		former = m.switchFrom
	}
	if former != goal.SKU {
		goal.FormerSKU = former
	}
	if request.Applying || request.Repeated {
		goal = goal.PlannedFrom(request.Last)
	}
	goal.Removed = request.Removed(subscription.ArgSuspended, subscription.ArgRenewalType)
	return goal
}

// ofAnotherSubscription lists what an edit of the SKU changes: all but the customer.
var ofAnotherSubscription = []string{
	"id", "subscription_id", "sku_name", "status", "suspension_reasons", "suspended_time", "licensed_seats",
	"in_trial", "trial_end_time", "commitment_end_time", "current_plan", "current_seats", "current_renewal_type",
}

func changes(step reconcile.Step[subscription.Action]) []string {
	changed := []string{"subscription_id"}
	if step.Costs[tally.AnnualTerms] > 0 {
		changed = append(changed, "commitment_end_time")
	}
	if step.Action.Resumes {
		changed = append(changed, "status", "suspension_reasons")
	}
	switch step.Action.Call {
	case subscription.Suspend, subscription.Activate:
		return append(changed, "status", "suspension_reasons", "suspended_time")
	case subscription.ChangeSeats:
		return append(changed, "current_seats")
	case subscription.ChangeRenewal:
		if step.Action.Resumes {
			changed = append(changed, "current_plan", "current_seats")
		}
		return append(changed, "current_renewal_type")
	case subscription.ChangePlan:
		if step.Action.Resumes {
			changed = append(changed, "in_trial")
		}
		return append(changed, "current_plan", "current_seats", "current_renewal_type")
	case subscription.StartPaidService:
		return append(changed, "in_trial", "trial_end_time")
	case subscription.Buy, subscription.SwitchSKU, subscription.Remove:
	}
	return ofAnotherSubscription
}
