package customer

import (
	"cmp"
	"context"
	"net/http"
	"slices"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Target is one customer with their goal, as the reconcile loop takes it.
type Target struct {
	Client *reseller.Client
	// CustomerID is used once it is known, since it outlasts a change of domain.
	CustomerID string
	// Domain and Spellings are the customer's, as last read.
	Domain    string
	Spellings Spellings
	Goal      Goal
	Intent    reconcile.Intent

	// The rest is what this target's own writes have shown.
	sent     map[reconcile.Argument]sentField
	transfer transfer
	// created is true if the customer was, or may have been, created.
	created bool
}

func (t *Target) String() string { return t.Goal.Fields[reseller.FieldDomain] }

// Subject goes by the unique ID, once there is one. Until then, teams on one domain
// are told apart by their administrators.
func (t *Target) Subject(customer State) reconcile.Subject {
	domain := cmp.Or(customer.Fields[reseller.FieldDomain], t.String())
	nameBeforeID := domain
	if t.Goal.isTeam() {
		nameBeforeID += " " + t.Goal.Fields[reseller.FieldPrimaryAdmin]
	}
	subject := reconcile.Subject{Key: reseller.CustomerKey(cmp.Or(customer.ID, t.CustomerID, nameBeforeID)), Owner: domain}
	subject.Aliases = reseller.CustomerAliases(domain)
	return reseller.MarkTest(subject, t.String(), domain)
}

// Check refuses an edit of the domain that names someone else.
func (t *Target) Check(ctx context.Context) ([]reconcile.Obstacle, error) {
	return t.Client.CheckSameCustomer(ctx, t.Intent, reseller.FieldDomain, t.String(), t.CustomerID, t.Domain)
}

// Shows is false for a transfer, because the stored read does not list the subscriptions that would move.
func (t *Target) Shows(State) bool { return !t.transfersIn() && !t.transfersOut() }

// Read asks Google now.
func (t *Target) Read(ctx context.Context) (State, error) {
	name := cmp.Or(t.CustomerID, t.String())
	customer, err := t.readCustomer(ctx, name)
	if err == nil && (t.transfersIn() || t.transfersOut()) {
		err = t.readTransfer(ctx, customer)
	}
	if err != nil {
		return State{}, err
	}
	if t.created && customer.Relation == reseller.Managed && reseller.IsDomain(name) {
		t.Client.NewCustomers.NoteAdded(customer.ID, name, true)
	}
	customer.ID = cmp.Or(customer.ID, t.CustomerID) // Reads may not show a new customer yet.
	t.learnSpellings(&customer)
	customer.transfer = t.transfer
	return customer, nil
}

func (t *Target) readCustomer(ctx context.Context, name string) (customer State, err error) {
	switch {
	case t.Goal.isTeam() && reseller.IsDomain(name):
		// If this run has created a team on the domain, it belongs to another resource, so NewCustomers must not be consulted.
		customer.Customer, err = t.Client.ReadCustomerOnce(ctx, name)
	default:
		customer.Customer, err = t.Client.ReadCustomer(ctx, name)
	}
	admin := customer.Fields[reseller.FieldPrimaryAdmin]
	// After a reply that was lost, the one team on the domain need not be this one.
	mayBeAnother := t.created && t.Goal.isTeam() && customer.Relation == reseller.Managed &&
		!sameField(reseller.FieldPrimaryAdmin, t.Goal.Fields[reseller.FieldPrimaryAdmin], admin)
	if reseller.IsDomain(name) && (mayBeAnother || reseller.RefusedForTeams(err)) {
		return State{Customer: reseller.Customer{Relation: amongTeams}, teamsAreNew: t.hadNoTeams(name)}, nil
	}
	return customer, err
}

// Plan runs the planner.
func (t *Target) Plan(customer State) Plan {
	return PlanFor(t.Goal, customer, t.Intent)
}

// Announce tells the subscriptions that are planned later about a customer whom the plan creates or transfers in.
func (t *Target) Announce(plan Plan) {
	i := slices.IndexFunc(plan.Steps, func(s step) bool { return s.Action.Call == Create || s.Action.Call == TransferIn })
	if i < 0 || t.Client == nil || !t.Intent.Knows(reseller.FieldDomain) {
		return
	}
	action := plan.Steps[i].Action
	expected := reseller.Expectation{Step: plan.Steps[i].Key, Account: action.Expected}
	if action.AmongTeams {
		expected.Problem = reseller.ErrSharedDomain
	} else if action.Call == TransferIn && !t.knowsTransfer() {
		expected.Problem = reseller.ErrUnknownOffer
	}
	t.Client.NewCustomers.Expect(expected)
}

// Write sends one action.
func (t *Target) Write(ctx context.Context, customer *State, action Action) error {
	t.keepFirstRead(*customer, action)
	switch action.Call {
	case Create:
		return t.create(ctx, customer, action)
	case Register:
		return t.register(ctx, *customer, action.Fields)
	case TransferIn, TransferOut:
		return t.sendTransfer(ctx, *customer, action)
	case Patch:
	}
	reply, err := t.Client.PatchCustomer(ctx, customer.ID, action.Fields)
	if err == nil {
		t.recordSent(action, customer.Fields, reply.Fields)
	}
	return err
}

func (t *Target) create(ctx context.Context, customer *State, action Action) error {
	reply, err := t.Client.CreateCustomer(ctx, action.Fields)
	t.created = t.created || gapi.MayHaveLanded(err)
	// After a refusal or a conflict, the details that show may be somebody else's.
	if !gapi.Declined(err) && gapi.StatusOf(err) != http.StatusConflict {
		t.recordSent(action, nil, reply.Fields)
	}
	if err == nil {
		// A domain does not identify a team, so the ID in the reply must be kept.
		t.CustomerID, customer.ID = reply.ID, reply.ID
		t.Client.NewCustomers.NoteAdded(reply.ID, t.String(), !action.AmongTeams)
	}
	return err
}
