package book

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// account is one customer, as the file, the state and Google each have them.
type account struct {
	// key is the unique ID, or the name if that is not known.
	key, id, name string
	// atGoogle has no Relation if the last read did not cover the customer.
	atGoogle reseller.Account
	// details is nil unless a row gives some, since each customer's details take a request.
	details reseller.Fields
	lines   []*line
	// records holds the file's records of the customer, one for each SKU.
	records []*Record
	// accepted holds all their entries, and vanished those that no line continues.
	accepted, vanished []Entry
	problems           []Problem
	// unreadableRow is the number of a row that names no known customer, and may be one of those which have vanished.
	unreadableRow int
	// hasNewRecord is true if the file has a record that is newer than any which the state has seen.
	hasNewRecord bool
	// hasAdoptedCells is true if cells were adopted just now, in columns that format 1 lacked.
	hasAdoptedCells bool
}

func (a *account) holds(sku string) bool {
	return slices.ContainsFunc(a.atGoogle.Subscriptions, func(s reseller.Subscription) bool { return s.SKU == sku })
}

// google gives the customer's details, and their subscription of the first SKU that they hold.
func (a *account) google(atGoogle reseller.Account, skus ...string) *google {
	g := &google{details: a.details}
	g.held, g.isHeld = held(atGoogle, skus...)
	return g
}

func (a *account) lists(sku string) bool {
	return slices.ContainsFunc(a.lines, func(l *line) bool { return l.SKU == sku })
}

func (a *account) problem(l *line, column reconcile.Argument, text string) Problem {
	return Problem{Row: l.Number, Customer: a.name, Column: column, Text: text}
}

func (a *account) refuse(l *line, column reconcile.Argument, text string) {
	a.problems = append(a.problems, a.problem(l, column, text))
}

func (a *account) refuseAsUnclear(l *line, column reconcile.Argument, text string) {
	l.isUnclear = true
	a.refuse(l, column, text)
}

// isUnknown is true of a name that neither Google nor the state ties to one of the reseller's customers.
func (a *account) isUnknown() bool {
	return len(a.accepted) == 0 && a.atGoogle.Relation != reseller.Managed
}

// match gives each customer's account, with every row paired with its entry and its record.
func match(file File, state State) []*account {
	d := newDirectory(file, state)
	accounts := group(file, state, d)
	unreadableRow := 0
	for _, a := range accounts {
		if len(a.problems) > 0 && a.isUnknown() && (unreadableRow == 0 || a.problems[0].Row < unreadableRow) {
			unreadableRow = a.problems[0].Row
		}
	}
	for _, a := range accounts {
		a.pair(!file.isFromState)
		a.checkNames(d)
		a.checkCells()
		a.findWaitingCells(state.Read.Time, state.WaitingRows)
		a.checkDetails()
		if a.hasLostRow() {
			a.unreadableRow = unreadableRow
		}
	}
	return accounts
}

// group sorts the rows, their records and the entries by customer. Every customer at Google
// has an account too. The accounts are in order of name.
func group(file File, state State, d directory) []*account {
	accounts := make(map[string]*account, len(state.Read.Customers))
	of := func(name, id, sku string) *account {
		if id == "" {
			id = d.idOf(name, sku)
		}
		key := cmp.Or(id, name)
		if accounts[key] == nil {
			accounts[key] = &account{key: key, id: id, name: name, atGoogle: d.accountOf(key), details: state.Read.Details[key]}
		}
		return accounts[key]
	}
	for _, row := range file.Rows {
		a := of(row.Customer, row.CustomerID, row.SKU)
		a.name = min(a.name, row.Customer) // This gives the same name however the rows are sorted.
		a.lines = append(a.lines, &line{Row: row, missing: &file.Missing})
	}
	for _, row := range file.Rows {
		if row.Record != nil && accounts[row.Record.CustomerID] != nil {
			accounts[row.Record.CustomerID].addRecord(row.Record)
		}
	}
	for _, entry := range state.Accepted {
		a := of(entry.Customer, entry.CustomerID, entry.SKU)
		entry.CustomerID = a.id
		a.accepted = append(a.accepted, entry)
	}
	for id, atGoogle := range state.Read.Customers {
		name := cmp.Or(atGoogle.Domain, id)
		if a := of(name, id, ""); len(a.lines) == 0 {
			a.name = name // The name in a deleted row may be long out of date.
		}
	}
	for _, problem := range file.Problems {
		a := of(problem.Customer, problem.CustomerID, "")
		a.problems = append(a.problems, problem)
	}
	byName := func(a, b *account) int { return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.key, b.key)) }
	return slices.SortedFunc(maps.Values(accounts), byName)
}

// checkCells refuses the cells that cannot be read, unless they are notes that the book has adopted.
func (a *account) checkCells() {
	for _, l := range a.lines {
		for _, unreadable := range l.Unreadable {
			isNeeded := a.atGoogle.Relation != reseller.Managed && a.asksForSubscription(l) && l.base == nil
			if column := unreadable.Column; l.edited(column) || isNeeded {
				a.refuse(l, column.Name(), unreadable.Reason+". If the column holds notes of your own, give it another header.")
			}
		}
	}
}

func count[T any](all []T, matches func(T) bool) (n int) {
	for _, one := range all {
		if matches(one) {
			n++
		}
	}
	return n
}

func only[T any](all []T, matches func(T) bool) (some []T) {
	for _, one := range all {
		if matches(one) {
			some = append(some, one)
		}
	}
	return some
}
