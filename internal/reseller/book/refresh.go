package book

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"sync"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
)

// customersInFlight is how many customers are read or changed side by side, as
// Terraform does with resources by default.
const customersInFlight = 10

// Refresh reads all that Compare will need for this file.
func Refresh(ctx context.Context, client *reseller.Client, file File, state State, settings Settings) (State, error) {
	expected := expectedNames(file, state)
	state.Read = Read{
		Digest: file.Digest(), TestOnly: settings.TestOnly,
		Customers: map[string]reseller.Account{}, Answers: map[string]Answer{}, CustomerPlans: map[string]CustomerPlan{},
	}
	r := &refresh{client: client, settings: settings, state: state}
	if !settings.Partial {
		if err := r.list(ctx, expected); err != nil {
			return State{}, err
		}
	}
	accounts := match(file, r.state)
	if unknown := only(accounts, func(a *account) bool { return !r.isKnown(a) }); len(unknown) > 0 {
		if err := sideBySide(ctx, unknown, r.ask); err != nil {
			return State{}, err
		}
		accounts = match(file, r.state)
	}
	// Google's time comes with a customer of the reseller's own. A book that has none needs it too, for apply_on.
	if r.state.Read.Time.IsZero() && slices.ContainsFunc(file.Rows, func(row Row) bool { return row.Cells[ApplyOn] != "" }) {
		var err error
		if r.state.Read.Time, err = client.Now(ctx); err != nil {
			return State{}, err
		}
		accounts = match(file, r.state)
	}
	if err := sideBySide(ctx, only(accounts, (*account).givesDetails), r.readDetails); err != nil {
		return State{}, err
	}
	r.state.Read.AdoptedCells = slices.ContainsFunc(accounts, func(a *account) bool { return a.hasAdoptedCells })
	for _, a := range accounts {
		for _, l := range a.lines {
			r.state.Read.Edits = append(r.state.Read.Edits, l.fingerprintEdits(a.key)...)
		}
	}
	slices.Sort(r.state.Read.Edits)
	guards := settings.guards(r.state)
	changing := only(accounts, func(a *account) bool { return a.customerTarget(nil) != nil })
	err := sideBySide(ctx, changing, func(ctx context.Context, a *account) error {
		customerPlan, plan, err := readCustomerPlan(ctx, a.customerTarget(client), guards)
		r.mu.Lock()
		defer r.mu.Unlock()
		if err == nil {
			r.state.Read.CustomerPlans[a.key] = customerPlan
			r.state.Unconfirmed = reconcile.Settle(r.state.Unconfirmed, plan, a.customerRequest())
		}
		return err
	})
	r.forgetWhatIsGone(accounts)
	r.settleWhatShows(accounts)
	r.state.noteSuspensions()
	r.state.backdateSuspensions()
	return r.state, err
}

// expectedNames tells the list where the rows will be. A customer's last known domain
// stands in for a name that may be stale.
func expectedNames(file File, state State) []string {
	var names []string
	for _, a := range group(file, state, newDirectory(file, state)) {
		for range max(len(a.lines), len(a.atGoogle.Subscriptions)) {
			names = append(names, cmp.Or(a.atGoogle.Domain, a.name))
		}
		if len(a.atGoogle.Subscriptions) > 0 {
			names = append(names, a.id)
		}
	}
	return names
}

type refresh struct {
	client   *reseller.Client
	settings Settings

	mu    sync.Mutex
	state State
}

func sideBySide[T any](ctx context.Context, customers []T, each func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(customersInFlight)
	for _, one := range customers {
		group.Go(func() error { return each(ctx, one) })
	}
	return group.Wait()
}

func (r *refresh) list(ctx context.Context, expected []string) error {
	rows, err := r.client.ListAll(ctx, expected)
	for _, row := range rows {
		atGoogle := r.state.Read.Customers[row.CustomerID]
		atGoogle.Relation, atGoogle.CustomerID = reseller.Managed, row.CustomerID
		atGoogle.Domain = cmp.Or(row.CustomerDomain, atGoogle.Domain)
		atGoogle.Subscriptions = append(atGoogle.Subscriptions, row)
		atGoogle.ReadAt = row.ReadAt
		r.state.Read.store(atGoogle)
	}
	return err
}

// store keeps one time for the whole read.
func (r *Read) store(atGoogle reseller.Account) {
	r.advance(atGoogle.ReadAt)
	atGoogle.ReadAt, atGoogle.SuspendedAt = time.Time{}, time.Time{}
	r.Customers[atGoogle.CustomerID] = atGoogle
}

func (r *Read) storeDetails(id string, details reseller.Fields) {
	if r.Details == nil {
		r.Details = map[string]reseller.Fields{}
	}
	r.Details[id] = details
}

func (r *Read) advance(to time.Time) {
	if to.After(r.Time) {
		r.Time = to
	}
}

// isKnown reports whether the list says enough of a customer. Only their own answer
// proves that a row's subscription is missing, since rows can shift between pages.
func (r *refresh) isKnown(a *account) bool {
	if a.atGoogle.Relation == reseller.Managed {
		return a.atGoogle.Domain != "" && !slices.ContainsFunc(a.lines, func(l *line) bool { return !a.holds(l.SKU) }) &&
			!slices.ContainsFunc(a.vanished, func(e Entry) bool { return e.Deleted && !a.holds(e.SKU) })
	}
	return len(a.lines) == 0
}

func (r *refresh) ask(ctx context.Context, a *account) error {
	atGoogle, err := r.client.ReadAccount(ctx, a.key)
	mayOrder := slices.ContainsFunc(a.lines, func(l *line) bool {
		return len(atGoogle.Of(l.SKU)) == 0 && catalog.IsEdition(l.SKU) && l.hasNewSKU()
	})
	if err == nil && mayOrder {
		atGoogle, err = r.client.WithType(ctx, atGoogle)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case err == nil && atGoogle.Relation == reseller.Managed:
		r.state.Read.store(atGoogle)
		r.state.Read.Answers[a.key] = Answer{CustomerID: atGoogle.CustomerID, Relation: reseller.Managed}
	case err == nil:
		r.state.Read.advance(atGoogle.ReadAt)
		delete(r.state.Read.Customers, a.key)
		r.state.Read.Answers[a.key] = Answer{Relation: atGoogle.Relation}
	case gapi.StatusOf(err) == http.StatusBadRequest || reseller.RefusedForTeams(err) ||
		gapi.AsError(err).Cause == reseller.AnotherCustomersRows:
		r.state.Read.Answers[a.key] = Answer{Refusal: "Google does not take this for one customer's name. " + gapi.AsError(err).Remedy}
	default:
		return err
	}
	return nil
}

// readDetails leaves the details unknown if Google will not show them.
func (r *refresh) readDetails(ctx context.Context, a *account) error {
	found, err := r.client.ReadCustomer(ctx, a.id)
	if err != nil || found.Relation != reseller.Managed {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	a.details = found.Fields
	r.state.Read.storeDetails(a.id, found.Fields)
	return nil
}

// forgetWhatIsGone drops the deleted rows whose subscriptions have ended. Of a customer who is out of sight, that is not known.
func (r *refresh) forgetWhatIsGone(accounts []*account) {
	r.state.Accepted = make([]Entry, 0, len(r.state.Accepted))
	for _, a := range accounts {
		for _, entry := range a.accepted {
			isRecorded := slices.ContainsFunc(a.records, func(record *Record) bool { return record == entry.Pulled })
			if !entry.Deleted || isRecorded || a.holds(entry.SKU) || a.atGoogle.Relation != reseller.Managed {
				r.state.Accepted = append(r.state.Accepted, entry)
			}
		}
	}
}

// settleWhatShows drops the unconfirmed orders, switches and creations whose results have been read.
func (r *refresh) settleWhatShows(accounts []*account) {
	for _, a := range accounts {
		r.state.Unconfirmed = only(r.state.Unconfirmed, func(sent reconcile.Sent) bool { return !a.shows(sent) })
	}
}

func (a *account) shows(sent reconcile.Sent) bool {
	if sent.Request == a.customerRequest()(sent.Argument) {
		return sent.Argument == customer.ArgCreateIfMissing && a.atGoogle.Relation == reseller.Managed
	}
	isSubject := func(s reseller.Subscription) bool { return sent.Request == subscriptionKey(a.id, s.SKU) }
	return slices.ContainsFunc(a.atGoogle.Subscriptions, isSubject)
}

func (s *State) noteSuspensions() {
	before := s.SuspendedSince
	s.SuspendedSince = map[string]time.Time{}
	for id, atGoogle := range s.Read.Customers {
		for _, held := range atGoogle.Subscriptions {
			if key := subscriptionKey(id, held.SKU); held.IsSuspendedByReseller() {
				s.SuspendedSince[key] = cmp.Or(before[key], s.Read.Time)
			}
		}
	}
}

// backdateSuspensions counts a suspension from the pull that first saw it, since the refresh behind a pull is never stored.
func (s *State) backdateSuspensions() {
	for _, entry := range s.Accepted {
		key, record := subscriptionKey(entry.CustomerID, entry.SKU), entry.Pulled
		if record == nil || record.SuspendedSince.IsZero() || record.Applies < entry.Edits[Suspended].Apply {
			continue
		}
		if record.SuspendedSince.Before(s.SuspendedSince[key].Truncate(day)) {
			s.SuspendedSince[key] = record.SuspendedSince
		}
	}
}
