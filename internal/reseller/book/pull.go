package book

import (
	"cmp"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
)

// Update is how a pull would have one row read.
type Update struct {
	// Before is the row as the file has it. Its Number is 0 for a row that is to be added.
	Before Row
	// After differs from it in what is pulled.
	After Row
	// Held is the row's subscription at Google. Its Status is Gone if there is none.
	Held reseller.Subscription
	// Unapplied lists the cells that an apply would write, unless they are overwritten.
	Unapplied []Column
	// Met lists the edits that Google has already. They count as pulled, or they would be written once Google changed again.
	Met []Column

	// WasPulledSinceRead is true if the row's customer has been pulled since Google was read, so that the read may be older than the file.
	WasPulledSinceRead bool
	// WasEditedSinceRead is true if the row has an edit that the read did not see. An apply may have written it since.
	WasEditedSinceRead bool

	line *line
	// isHeld is true if the customer has the SKU that the row is about after the pull. For a new row, only a later read counts.
	isHeld         bool
	suspendedSince time.Time
}

// puller pulls one customer.
type puller struct {
	*planner
	state     *State
	overwrite bool
	// sawEdits is false if Google was read before the file's last edit, so that what Google had then meets no edit.
	sawEdits bool
}

// Pull says how each row must read to agree with Google, and which rows to add. With
// overwrite, it also takes back the edits that have not been applied.
func Pull(file File, state State, settings Settings, overwrite bool) (updates []Update) {
	planners := compareUnguarded(file, state, settings).planners // An enforced cell is kept though a guard holds up its repair.
	users := usersOfNames(planners)
	hasUnknownName := slices.ContainsFunc(planners, func(p *planner) bool { return p.isUnknown() })
	sawEdits := overwrite || state.Read.Digest == file.Digest()
	for _, p := range planners {
		a := p.account
		if a.atGoogle.Relation == "" || len(a.lines) == 0 && settings.Partial {
			continue
		}
		name := a.atGoogle.Domain
		if name == "" || users[name] > 1 {
			name = a.id
		}
		updates = append(updates, puller{p, &state, overwrite, sawEdits}.pull(name, hasUnknownName)...)
	}
	return updates
}

// pull adds no row that one of the file's may stand for, since that would turn a switch into a purchase.
func (p puller) pull(name string, hasUnknownName bool) (updates []Update) {
	if p.hasUnclearRow() {
		return nil // A record would settle which customer a name stands for, and only the user can.
	}
	unlisted := p.unlisted()
	editionWaits := false
	for _, l := range p.lines {
		sku := p.follow(l)
		updates = append(updates, p.update(l, name, sku))
		unlisted = only(unlisted, func(s reseller.Subscription) bool { return s.SKU != sku })
		editionWaits = editionWaits || l.hasNewSKU() && catalog.IsEdition(sku) && !p.holds(sku)
	}
	for _, sku := range skusOf(unlisted) {
		wasThere := slices.ContainsFunc(p.vanished, func(e Entry) bool { return e.SKU == sku })
		switch {
		case wasThere && hasUnknownName: // Its row may have a name that is misspelt, or newer than the read.
		case editionWaits && catalog.IsEdition(sku):
		default:
			updates = append(updates, p.newRow(name, sku))
		}
	}
	return updates
}

// usersOfNames counts the customers whom each domain would name after a pull. The rows of one who has left keep theirs.
func usersOfNames(planners []*planner) map[string]int {
	users := make(map[string]int, len(planners))
	for _, p := range planners {
		if domain := p.account.atGoogle.Domain; domain != "" {
			users[domain]++
		} else if len(p.lines) > 0 {
			users[p.name]++
		}
		for _, l := range only(p.lines, func(l *line) bool { return l.isUnclear && l.Customer != p.account.atGoogle.Domain }) {
			users[l.Customer]++
		}
	}
	return users
}

func skusOf(subscriptions []reseller.Subscription) (skus []string) {
	for _, s := range subscriptions {
		if !slices.Contains(skus, s.SKU) {
			skus = append(skus, s.SKU)
		}
	}
	return skus
}

// takesBack reports whether the pull replaces an edit of the cell. It never replaces one that waits for its date or its renewal.
func (p puller) takesBack(l *line, column Column) bool {
	return p.overwrite && !l.waits[column] && !l.describesNextTerm(column)
}

// follow gives the SKU that a row is about now: its own, or the one edition that has taken its place.
func (p puller) follow(l *line) string {
	switch {
	case p.holds(l.SKU) || l.hasNewSKU() && !p.takesBack(l, SKU):
		return l.SKU
	case p.holds(l.former) && !p.lists(l.former):
		return l.former
	}
	return cmp.Or(p.successor(l), l.SKU)
}

func (p puller) update(l *line, name, sku string) Update {
	g := p.google(p.account.atGoogle, sku, l.former)
	u := Update{Before: l.Row, After: l.Row, Held: g.held, WasPulledSinceRead: p.hasNewRecord, line: l}
	u.isHeld = p.holds(sku) && (l.ownsBase || p.sawEdits)
	u.After.CustomerID, u.After.SKU = p.id, sku
	u.WasEditedSinceRead = slices.ContainsFunc(l.fingerprintEdits(p.key), func(edit string) bool {
		_, isSeen := slices.BinarySearch(p.state.Read.Edits, edit)
		return !isSeen
	})
	u.suspendedSince = p.state.SuspendedSince[subscriptionKey(p.id, g.held.SKU)]
	if p.isRenamed(l) {
		u.After.Customer = name
	}
	if l.former != "" && sku == l.SKU && !p.holds(sku) {
		u.Unapplied = append(u.Unapplied, SKU)
	}
	p.pullCells(&u, g)
	if !g.isHeld {
		p.pullAbsent(&u)
		return u
	}
	p.settleEdits(&u, g)
	p.fillRenewalType(&u, g)
	p.clearUsedCells(&u)
	return u
}

func (p puller) pullCells(u *Update, g *google) {
	l := u.line
	// A renewal type that stands in the row goes with the term that an edit is about to start.
	startsTerm := l.edited(Plan) && catalog.PlanName(l.Cells[Plan]).Annual() && !g.held.Plan.Annual() && !p.takesBack(l, Plan)
	for _, column := range pulledColumns {
		switch v := l.verdict(column, g); {
		case !g.knows(column) || v.finding == editedToMatch && p.sawEdits:
		case v.isEdit() || v.finding == changedAtGoogle && p.mayRepair(l, column):
			u.Unapplied = append(u.Unapplied, column)
			if p.takesBack(l, column) {
				u.After.Cells[column] = g.value(column)
			}
		case l.describesNextTerm(column) || column == RenewalType && startsTerm && endsWithTerm(l.Cells[column]):
		case v.isDrift():
			u.After.Cells[column] = g.value(column)
		}
	}
}

// settleEdits finds the edits that Google has already. Beside one that it lacks, a cell may be meant for what that one leads to.
func (p puller) settleEdits(u *Update, g *google) {
	l := u.line
	isOpen := func(c Column) bool { return l.edited(c) && u.After.Cells[c] != "" && !g.shows(c, u.After.Cells[c]) }
	if !p.sawEdits || g.held.SKU != u.After.SKU || slices.ContainsFunc(goals, isOpen) {
		return
	}
	u.Met = only(append(slices.Clip(pulledColumns), SKU), func(c Column) bool {
		return l.verdict(c, g).finding == editedToMatch && u.After.Cell(c) == l.Cell(c) && !l.describesNextTerm(c)
	})
}

// fillRenewalType starts to watch the renewal type of a subscription that has become annual.
func (p puller) fillRenewalType(u *Update, g *google) {
	l := u.line
	isUnused := l.Cells[RenewalType] == "" && !l.missing[RenewalType] && l.verdict(RenewalType, g).finding != blanked
	if isUnused && !l.wasAnnual() && !l.describesNextTerm(RenewalType) {
		u.After.Cells[RenewalType] = g.value(RenewalType)
	}
}

// clearUsedCells takes away what has done its job, so that it cannot cover a later edit.
func (p puller) clearUsedCells(u *Update) {
	l := u.line
	isOpen := func(c Column) bool { return l.edited(c) && u.After.Cell(c) == l.Cell(c) && !slices.Contains(u.Met, c) }
	if !u.isHeld || p.asksForTransfer() || l.describesNextTerm(RenewalType) {
		return
	}
	clearIf := func(column Column, isUsed bool) {
		if isUsed && l.Cells[column] != "" && l.Cells[column] != No && !isUnreadable(l.Cells[column]) {
			u.After.Cells[column] = ""
		}
	}
	hasAllMoved := !slices.ContainsFunc(p.lines, func(other *line) bool { return other.base == nil && !p.holds(other.SKU) })
	clearIf(Token, hasAllMoved)
	clearIf(Transfer, hasAllMoved)
	clearIf(CreateIfMissing, true)
	if isOpen(SKU) || slices.ContainsFunc(goals, isOpen) || slices.ContainsFunc(detailColumns, isOpen) {
		return
	}
	hasHadTerm := u.Held.Plan.Annual() || catalog.PlanName(l.Cells[Plan]).Annual()
	clearIf(AllowCommitment, hasHadTerm && !l.edited(AllowCommitment))
	clearIf(ApplyOn, !l.applyOn().Date.After(p.state.Read.Time))
}

// pullAbsent is for a row with no one subscription. Buying one is an edit too, so overwrite takes it back.
func (p puller) pullAbsent(u *Update) {
	switch l := u.line; {
	case p.holds(l.SKU) || p.holds(l.former):
	case l.base != nil:
		u.Held.Status = reseller.Gone
	case l.Cells[CreateIfMissing] == Yes && !p.asksForTransfer():
		u.Unapplied = append(u.Unapplied, CreateIfMissing)
		if p.takesBack(l, CreateIfMissing) {
			u.After.Cells[CreateIfMissing], u.Held.Status = "", reseller.Gone
		}
	}
}

// mayRepair reports whether a cell is enforced, and not known to be beyond repair. While its row waits, that cannot be told.
func (p *planner) mayRepair(l *line, column Column) bool {
	isUnplanned := p.waits || slices.Contains(p.unfinished, l) || l.waits[column]
	return slices.Contains(p.settings.Enforce, column) && (isUnplanned || p.repairs(l, column))
}

// newRow has blank cells for a SKU that is held twice, since no one value is true of both.
func (p puller) newRow(name, sku string) Update {
	g := p.google(p.account.atGoogle, sku)
	u := Update{
		After: Row{Customer: name, CustomerID: p.id, SKU: sku}, Held: g.held, isHeld: true,
		line: &line{missing: &[Columns]bool{}}, suspendedSince: p.state.SuspendedSince[subscriptionKey(p.id, sku)],
	}
	for _, column := range Followed {
		u.After.Cells[column] = g.value(column)
	}
	// The row's history goes on if the state knows it: it was deleted, or it is in another copy of the file.
	if i := slices.IndexFunc(p.vanished, func(e Entry) bool { return e.SKU == sku }); i >= 0 {
		u.line.base, u.line.ownsBase = &p.vanished[i], true
	}
	return u
}
