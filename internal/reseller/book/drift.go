package book

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// Drift is what has changed at Google, and leads to no write.
type Drift struct {
	// Cells differ though nobody edited them. Unlisted subscriptions have no row, and Gone rows no subscription.
	Cells, Unlisted, Gone []Difference
	// LongSuspensions are near the day from which Google may cancel them, or past it.
	LongSuspensions []Difference
}

// IsEmpty is true if Google has nothing that a pull would bring in.
func (d Drift) IsEmpty() bool { return len(d.Cells)+len(d.Unlisted)+len(d.Gone) == 0 }

// Difference is one finding. Row is 0 for a subscription that has none.
type Difference struct {
	Row  int
	Text string
}

func (a *account) difference(l *line, column Column, g *google) Difference {
	subject, atGoogle, inBook := a.name+"'s "+g.held.ProductName(), cmp.Or(g.value(column), "not set"), l.Cells[column]
	if column.isDetail() {
		subject, atGoogle, inBook = a.name, strconv.Quote(g.value(column)), strconv.Quote(inBook)
	}
	return Difference{l.Number, fmt.Sprintf("%s: %s is %s at Google, and %s in the book", subject, column.Name(), atGoogle, inBook)}
}

func (d *Drift) add(p *planner, state State) {
	a := p.account
	if a.atGoogle.Relation == "" || len(a.lines) == 0 && p.settings.Partial {
		return
	}
	for _, l := range a.lines {
		d.addRow(p, l)
	}
	for _, unlisted := range a.unlisted() {
		if !slices.ContainsFunc(a.lines, func(l *line) bool { return !l.hasNewSKU() && a.successor(l) == unlisted.SKU }) {
			d.Unlisted = append(d.Unlisted, Difference{Text: p.title(unlisted) + " has no row"})
		}
	}
	for _, s := range a.atGoogle.Subscriptions {
		since := state.SuspendedSince[subscriptionKey(a.id, s.SKU)]
		days := int(state.Read.Time.Sub(since)/day) + 1
		if since.IsZero() || days < subscription.SuspensionWarningDays || p.activates(s.SKU) {
			continue
		}
		long := Difference{Text: fmt.Sprintf("%s: day %d or later", p.title(s), days)}
		if i := slices.IndexFunc(a.lines, func(l *line) bool { return l.SKU == s.SKU }); i >= 0 {
			long.Row = a.lines[i].Number
		}
		d.LongSuspensions = append(d.LongSuspensions, long)
	}
}

func (d *Drift) addRow(p *planner, l *line) {
	a := p.account
	if l.base == nil || l.isUnclear {
		return
	}
	if a.isRenamed(l) {
		d.Cells = append(d.Cells, Difference{l.Number, fmt.Sprintf("%s is now %s", l.Customer, a.atGoogle.Domain)})
	}
	switch successor := a.successor(l); {
	case a.holds(l.SKU) || l.former != "" || p.bringsCustomer():
	case successor != "":
		d.Cells = append(d.Cells, Difference{l.Number, fmt.Sprintf("%s's edition is %s at Google, and %s in the book",
			a.name, productName(successor), productName(l.SKU))})
	default:
		problem, _ := a.atGoogle.Absence(catalog.Label(l.SKU))
		d.Gone = append(d.Gone, Difference{l.Number, a.name + ": " + problem})
	}
	g := a.google(a.atGoogle, l.SKU)
	for _, column := range pulledColumns {
		if l.verdict(column, g).isDrift() && !p.repairs(l, column) && !l.describesNextTerm(column) {
			d.Cells = append(d.Cells, a.difference(l, column, g))
		}
	}
}

func (a *account) isRenamed(l *line) bool {
	return reseller.IsDomain(l.Customer) && a.atGoogle.Domain != "" && l.Customer != a.atGoogle.Domain
}

// unlisted gives the subscriptions that no row is about. Of a customer with a row that
// cannot be read or placed, that is not known.
func (a *account) unlisted() []reseller.Subscription {
	isUnread := func(p Problem) bool { return p.Column == "" }
	if a.unreadableRow != 0 || slices.ContainsFunc(a.problems, isUnread) || a.hasUnclearRow() {
		return nil
	}
	return only(a.atGoogle.Subscriptions, func(s reseller.Subscription) bool {
		return !slices.ContainsFunc(a.lines, func(l *line) bool { return l.SKU == s.SKU || l.former == s.SKU && !a.holds(l.SKU) })
	})
}

func (a *account) hasUnclearRow() bool {
	return slices.ContainsFunc(a.lines, func(l *line) bool { return l.isUnclear })
}

func productName(sku string) string { return reseller.Subscription{SKU: sku}.ProductName() }

// successor is the edition that has taken the place of a row's own at Google, or "" if no one edition has.
func (a *account) successor(l *line) string {
	isLost := func(l *line) bool { return catalog.IsEdition(l.SKU) && !a.holds(l.SKU) }
	if !isLost(l) || count(a.lines, isLost) > 1 {
		return ""
	}
	if editions := only(a.unlisted(), func(s reseller.Subscription) bool { return catalog.IsEdition(s.SKU) }); len(editions) == 1 {
		return editions[0].SKU
	}
	return ""
}

// repairs reports whether a step sets the cell's value at Google.
func (p *planner) repairs(l *line, column Column) bool {
	return slices.ContainsFunc(p.tasks, func(t task) bool {
		return t.line == l && slices.ContainsFunc(t.steps, func(s step) bool { return repairs(s, column) })
	})
}

func (p *planner) activates(sku string) bool {
	return slices.ContainsFunc(p.lines, func(l *line) bool { return l.SKU == sku && l.Cells[Suspended] == No && p.repairs(l, Suspended) })
}
