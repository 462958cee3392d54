package subscription

import (
	"cmp"
	"context"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Target is one subscription with its goal, as the reconcile loop takes it.
type Target struct {
	Client *reseller.Client
	// CustomerID is used once it is known, since it outlasts a change of domain.
	CustomerID string
	// Domain is the customer's, as last read.
	Domain string
	Goal   Goal
	Intent reconcile.Intent
	// SuspendedAt is carried from read to read; see Account.
	SuspendedAt time.Time
}

// Read asks Google now.
func (t *Target) Read(ctx context.Context) (reseller.Account, error) {
	observed, err := t.Client.ReadAccount(ctx, cmp.Or(t.CustomerID, t.Goal.Customer))
	if err != nil {
		return reseller.Account{}, err
	}
	return t.complete(ctx, observed)
}

// ReadShared answers from the listing. The plan of a create, which
// stores and sends nothing, also counts on a customer whom the same plan brings.
func (t *Target) ReadShared(ctx context.Context) (reseller.Account, error) {
	expected, found := t.Client.NewCustomers.ExpectationOf(t.Goal.Customer)
	if found && t.Intent.Origin == reconcile.Create && !t.Intent.Applying {
		if expected.Problem != nil {
			return reseller.Account{}, expected.Problem
		}
		return t.complete(ctx, expected.Account)
	}
	observed, err := t.Client.ReadSharedAccount(ctx, cmp.Or(t.CustomerID, t.Goal.Customer), t.Goal.SKU)
	if err != nil {
		return reseller.Account{}, err
	}
	return t.complete(ctx, observed)
}

// ReadBeforeWrites gives the customer's subscriptions as they were before this run first
// changed them, or as the plan of the customer's create or transfer expected them.
func (t *Target) ReadBeforeWrites(ctx context.Context) (reseller.Account, error) {
	name, kept := cmp.Or(t.CustomerID, t.Goal.Customer), &t.Client.Notes.Subscriptions
	if _, found := kept.Find(name); !found {
		observed, err := t.ReadShared(ctx)
		// A write may have started during that read, and the read may already show it.
		if _, found := kept.Find(name); !found {
			return observed, err
		}
	}
	observed, _ := kept.Find(name)
	return t.complete(ctx, observed)
}

// Announce tells the add-ons that are planned later that this plan brings their edition.
func (t *Target) Announce(plan Plan) {
	brings := func(s step) bool {
		return s.Action.Call == Buy || s.Action.Call == SwitchSKU || s.Action.Call == Activate
	}
	if t.Client != nil && slices.ContainsFunc(plan.Steps, brings) {
		t.Client.Notes.AddComing(t.Goal.SKU, t.Goal.Customer, t.CustomerID, t.Domain)
	}
}

// complete adds to a read what the list of subscriptions does not give. It asks Google
// only for what the goal needs.
func (t *Target) complete(ctx context.Context, observed reseller.Account) (_ reseller.Account, err error) {
	// The read of a customer who does not exist yet has no time.
	if observed.ReadAt.IsZero() && !t.Goal.ApplyOn.Date.IsZero() {
		if observed.ReadAt, err = t.Client.Now(ctx); err != nil {
			return reseller.Account{}, err
		}
	}
	if expected, found := t.Client.NewCustomers.ExpectationOf(observed.CustomerID); found && t.Intent.Applying {
		observed.AwaitsTransfer = len(expected.Account.Of(t.Goal.SKU)) > 0
	}
	observed.Coming = t.Client.Notes.Coming(t.Goal.Customer, observed.CustomerID, observed.Domain)
	mayBuy := t.Intent.Origin == reconcile.Create || t.Goal.FormerSKU != ""
	if slices.ContainsFunc(observed.Of(t.Goal.SKU), reseller.Subscription.IsSuspendedByReseller) {
		observed.SuspendedAt = t.SuspendedAt
	}
	if !mayBuy || observed.CustomerID == "" || !catalog.IsEdition(t.Goal.SKU) || len(observed.Of(t.Goal.SKU)) > 0 {
		return observed, nil
	}
	return t.Client.WithType(ctx, observed)
}

func (t *Target) String() string { return t.Goal.String() }

// Subject goes by the customer's unique ID, once there is one.
func (t *Target) Subject(observed reseller.Account) reconcile.Subject {
	customer := reseller.CustomerKey(cmp.Or(observed.CustomerID, t.CustomerID, t.Goal.Customer))
	subject := reconcile.Subject{
		Key: customer + "/" + t.Goal.SKU, Needs: []string{customer},
		Owner: cmp.Or(observed.Domain, t.Domain, observed.CustomerID),
	}
	if subject.Owner == "" && observed.Relation != "" {
		subject.Owner = t.Goal.Customer
	}
	subject.Aliases = reseller.SubscriptionAliases(observed.CustomerID, cmp.Or(observed.Domain, t.Domain), t.Goal.SKU)
	for _, sku := range t.switchSources(observed) {
		subject.Needs = append(subject.Needs, customer+"/"+sku)
	}
	held, former := len(observed.Of(t.Goal.SKU)) > 0, t.Goal.FormerSKU
	if !held && former != "" {
		subject.Ends = []string{customer + "/" + former}
	}
	subject.Gone = !held && observed.Relation != "" && !observed.Partial
	maySwitch := former != "" && (observed.Partial || len(observed.Of(former)) > 0)
	subject.Brings = maySwitch || t.Intent.Origin == reconcile.Create && (!held || t.Goal.CreateIfMissing)
	return reseller.MarkTest(subject, t.String(), cmp.Or(observed.Domain, t.Goal.Customer))
}

// switchSources lists the SKUs that a switch may start from.
func (t *Target) switchSources(observed reseller.Account) (skus []string) {
	switch {
	case len(observed.Of(t.Goal.SKU)) > 0:
	case t.Goal.FormerSKU != "":
		return []string{t.Goal.FormerSKU}
	case switchFromIsUnknown(t.Intent):
		for _, held := range observed.Subscriptions {
			if !catalog.AreDifferentProducts(held.SKU, t.Goal.SKU) {
				skus = append(skus, held.SKU)
			}
		}
	}
	return skus
}

// Shows allows for a read that came without the customer's other subscriptions.
func (t *Target) Shows(last reseller.Account) bool {
	if t.Intent.Origin == reconcile.Destroy {
		return t.Goal.Removal != reseller.TransferToDirect
	}
	return t.Intent.Knows(ArgSKU) && (!last.Partial || len(last.Of(t.Goal.SKU)) > 0)
}

// Check refuses an edit of the customer that names someone else.
func (t *Target) Check(ctx context.Context) ([]reconcile.Obstacle, error) {
	return t.Client.CheckSameCustomer(ctx, t.Intent, ArgCustomer, t.Goal.Customer, t.CustomerID, t.Domain)
}

// Plan runs the planner.
func (t *Target) Plan(observed reseller.Account) Plan {
	return PlanFor(t.Goal, observed, t.Intent)
}

// Write sends one action.
func (t *Target) Write(ctx context.Context, observed *reseller.Account, action Action) error {
	t.Client.Notes.KeepSubscriptions(*observed)
	err := send(ctx, t.Client, observed.CustomerID, action)
	if action.Call == Suspend && gapi.MayHaveLanded(err) {
		t.SuspendedAt, observed.SuspendedAt = observed.ReadAt, observed.ReadAt
	}
	return err
}
