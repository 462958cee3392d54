package book

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// addRecord keeps one record for each SKU. Where a row was copied, that is the one in the subscription's own row.
func (a *account) addRecord(record *Record) {
	i := slices.IndexFunc(a.records, func(other *Record) bool { return other.sku() == record.sku() })
	switch {
	case i < 0:
		a.records = append(a.records, record)
	case a.isInOwnRow(record) || !a.isInOwnRow(a.records[i]) && record.Pulls > a.records[i].Pulls:
		a.records[i] = record
	}
}

func (a *account) isInOwnRow(record *Record) bool {
	return slices.ContainsFunc(a.lines, func(l *line) bool { return l.Record == record && l.SKU == record.sku() })
}

// pairing gives each of a customer's rows its entry and its record.
type pairing struct {
	*account
	// recordOf and isTaken are by the place of the entry in accepted.
	recordOf map[int]*Record
	isTaken  map[int]bool
}

// pair sorts the rows by SKU, and pairs them. It adopts the cells of an entry from format 1 only if the file is the real one.
func (a *account) pair(isRealFile bool) {
	slices.SortStableFunc(a.lines, func(x, y *line) int { return cmp.Compare(x.SKU, y.SKU) })
	p := pairing{a, map[int]*Record{}, map[int]bool{}}
	p.takeInRecords()

	for _, l := range a.lines {
		p.take(l, func(i int, e *Entry) bool {
			return e.SKU == l.SKU && (!e.Deleted || a.holds(e.SKU) || p.recordOf[i] != nil)
		})
	}
	for _, l := range a.lines {
		p.take(l, func(i int, _ *Entry) bool { return p.recordOf[i].sku() == l.SKU })
	}
	for _, l := range a.lines {
		p.pairBySwitchFrom(l)
	}
	p.pairEditions()

	for _, l := range a.lines {
		a.findSwitch(l)
		l.lacksRecord = l.record == nil &&
			(l.pulled() != nil || l.base == nil && a.holds(l.SKU) && l.TransferToken == "" && l.Cells[Transfer] != Yes)
		if l.ownsBase && isRealFile {
			a.adoptNewColumns(l)
			l.adoptDetailsOfReturningRow()
			l.catchUpWithRecord()
		}
	}
	for i, entry := range a.accepted {
		if !p.isTaken[i] {
			a.vanished = append(a.vanished, entry)
		}
	}
}

// takeInRecords gives each record its entry. It makes one for a row that a pull has added.
func (p pairing) takeInRecords() {
	slices.SortFunc(p.records, func(x, y *Record) int { return cmp.Compare(x.sku(), y.sku()) })
	attach := func(record *Record, matches func(*Entry) bool) bool {
		for i := range p.accepted {
			if p.recordOf[i] == nil && matches(&p.accepted[i]) {
				p.recordOf[i] = record
				p.hasNewRecord = p.hasNewRecord || record.isNewerThan(p.accepted[i].Pulled)
				p.accepted[i].takeIn(record)
				return true
			}
		}
		return false
	}
	inUse := only(p.records, p.isInUse)
	others := only(inUse, func(record *Record) bool {
		return !attach(record, func(e *Entry) bool { return e.SKU == record.sku() && (!e.Deleted || p.lists(e.SKU)) })
	})
	for _, record := range others {
		isSameRow := func(e *Entry) bool {
			isRelated := slices.Contains(e.FormerSKUs, record.sku()) || slices.Contains(record.FormerSKUs, e.SKU)
			return isRelated && (!p.lists(e.SKU) || !p.lists(record.sku()))
		}
		if attach(record, isSameRow) || !p.lists(record.sku()) && !p.isSwitchedFrom(record, p.lacksEntry) {
			continue
		}
		p.recordOf[len(p.accepted)], p.hasNewRecord = record, true
		p.accepted = append(p.accepted, Entry{
			Customer: record.Customer, CustomerID: p.id, SKU: record.sku(), FormerSKUs: record.FormerSKUs,
			Cells: Cells{SKU: record.sku()}, Pulled: record,
		})
	}
}

// isInUse is false of a record that was copied along with a row, once its own row has been deleted.
func (p pairing) isInUse(record *Record) bool {
	hasEntry := slices.ContainsFunc(p.accepted, func(e Entry) bool { return e.SKU == record.sku() && !e.Deleted })
	return p.lists(record.sku()) || hasEntry || p.isSwitchedFrom(record, func(*line) bool { return true })
}

// isSwitchedFrom reports whether the record stands in a row whose SKU has been edited.
func (p pairing) isSwitchedFrom(record *Record, matches func(*line) bool) bool {
	return slices.ContainsFunc(p.lines, func(l *line) bool {
		isSwitch := catalog.IsEdition(l.SKU) && catalog.IsEdition(record.sku()) || l.Cells[SwitchFrom] == record.sku()
		return l.Record.sku() == record.sku() && l.Record.CustomerID == p.id && isSwitch && matches(l)
	})
}

func (p pairing) lacksEntry(l *line) bool {
	return !slices.ContainsFunc(p.accepted, func(e Entry) bool { return e.SKU == l.SKU && !e.Deleted })
}

// take gives a row that has no entry yet the first matching one that no other row has.
func (p pairing) take(l *line, matches func(int, *Entry) bool) {
	for i := range p.accepted {
		if l.base == nil && !p.isTaken[i] && matches(i, &p.accepted[i]) {
			l.base, l.ownsBase, l.record, p.isTaken[i] = &p.accepted[i], true, p.recordOf[i], true
		}
	}
}

// untaken lists the places of the entries that no row has, less those that were deleted before.
func (p pairing) untaken(matches func(*Entry) bool) (places []int) {
	for i := range p.accepted {
		if !p.isTaken[i] && !p.accepted[i].Deleted && matches(&p.accepted[i]) {
			places = append(places, i)
		}
	}
	return places
}

// pairBySwitchFrom lets a new row carry over the cells of the SKU that it names.
func (p pairing) pairBySwitchFrom(l *line) {
	from := l.Cells[SwitchFrom]
	if !l.edited(SwitchFrom) || from == l.SKU {
		return
	}
	if l.base == nil && !p.holds(from) && len(p.untaken(func(e *Entry) bool { return e.Cells[SwitchFrom] == from })) > 0 {
		return // The cell is left over from the row's last switch.
	}
	l.former = from
	p.take(l, func(_ int, e *Entry) bool { return e.SKU == from })
	if i := slices.IndexFunc(p.accepted, func(e Entry) bool { return e.SKU == from }); l.base == nil && i >= 0 {
		l.base, l.record = &p.accepted[i], p.recordOf[i]
	}
}

// pairEditions finds one edition that has taken the place of another, and lets it continue that one's cells.
func (p pairing) pairEditions() {
	added := only(p.lines, func(l *line) bool { return l.base == nil && l.former == "" && catalog.IsEdition(l.SKU) })
	if len(added) == 0 {
		return
	}
	// The row of an edition that is gone may have been tidied away in the same edit.
	replaced := p.untaken(func(e *Entry) bool { return catalog.IsEdition(e.SKU) && p.holds(e.SKU) })
	if len(replaced) == 0 {
		replaced = p.untaken(func(e *Entry) bool { return catalog.IsEdition(e.SKU) })
	}
	switch {
	case len(replaced) == 0:
	case len(added) == 1 && len(replaced) == 1:
		p.take(added[0], func(i int, _ *Entry) bool { return i == replaced[0] })
	default:
		for _, l := range added {
			p.refuseAsUnclear(l, subscription.ArgSKU, "Several of the customer's editions were added or replaced at once, "+
				"so it cannot be told which takes the place of which. Apply one at a time, or name the old SKU in a column switch_from.")
		}
	}
}

// findSwitch sets the SKU to switch from, if the row's SKU is an edit. It is none if a pull put it there, or the file is out of date.
func (a *account) findSwitch(l *line) {
	if !l.ownsBase || !l.edited(SKU) {
		return
	}
	// The entry has the newest SKU of any copy of the file. Google may have gone back to the one that this copy was typed over.
	from, ancestor := l.base.SKU, l.verdict(SKU, &google{}).ancestor
	if from == l.SKU || !a.holds(from) && a.holds(ancestor) {
		from = ancestor
	}
	if from != l.SKU {
		l.former = cmp.Or(l.former, from)
	}
	if unconfirmed := l.base.Edits[SKU].Unconfirmed; a.holds(unconfirmed) && !a.holds(l.SKU) {
		l.former = unconfirmed // That switch has landed, and the row has been changed since.
	}
}

// adoptNewColumns takes the cells that the first release passed over as they stand. They may be stale, or somebody's own notes.
func (a *account) adoptNewColumns(l *line) {
	// A pull has recorded those cells, so one that was blank then has been typed since.
	isNew := l.base.FromFormat1 && l.record == nil
	l.base.FromFormat1 = false
	for column := range Columns {
		if isNew && column.MayHoldNotes() && l.Cells[column] != "" {
			l.base.Cells[column], a.hasAdoptedCells = l.Cells[column], true
		}
	}
}

// adoptDetailsOfReturningRow treats a row that was deleted once like a new one: it may be a copy of another customer's.
func (l *line) adoptDetailsOfReturningRow() {
	if l.base.Deleted && l.record == nil {
		for _, column := range detailColumns {
			l.base.Cells[column] = l.Cells[column]
		}
	}
}

// catchUpWithRecord notes that an applied edit now stands beside another branch's record. Typing the recorded value is then an edit.
func (l *line) catchUpWithRecord() {
	for column, edit := range l.base.Edits {
		c := l.cell(column)
		if c.file == c.accepted && edit.Unconfirmed == "" && !c.isCurrent(c.recorded) && !c.recorded.holds(c.file) &&
			c.recorded.Pulls > edit.TypedAfterPull {
			l.base.setCell(column, c.accepted, "", Edit{Apply: edit.Apply, TypedAfterPull: c.recorded.Pulls})
		}
	}
}

// hasLostRow reports whether an accepted row is no longer there under its SKU.
func (a *account) hasLostRow() bool {
	return slices.ContainsFunc(a.accepted, func(e Entry) bool { return !e.Deleted && !a.lists(e.SKU) })
}
