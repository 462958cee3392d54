package book

import "slices"

// cell is all that is known of one cell, apart from what Google has.
type cell struct {
	column Column
	// file is the cell's value now.
	file string
	// accepted is its value when an apply last took it as typed, and edit says how that came about.
	accepted string
	edit     Edit
	// recorded is what the record in the row says of the cell. hasRecord is false if the row has no record at all.
	recorded  RecordedCell
	hasRecord bool
	// newest is what the newest record that the state has seen says of it. That record may be from another copy of the file.
	newest RecordedCell
	// waits is true if apply_on holds an edit of the cell back.
	waits bool
}

// finding is what has happened to a cell.
type finding int

const (
	// unchanged is a cell that nobody has edited, and that Google does not contradict.
	unchanged finding = iota
	// changedAtGoogle is a cell that nobody has edited, and that Google contradicts.
	changedAtGoogle
	// outOfDate is the same, but a newer copy of the file has another value. So this one is not even enforced.
	outOfDate
	// blanked is a cell that has been cleared, which writes nothing.
	blanked
	// edited is an edit that has to be written.
	edited
	// editedAndChanged is an edit of a value that has changed at Google too.
	editedAndChanged
	// editedToMatch is an edit that Google has already.
	editedToMatch
	// waiting is an edit that apply_on holds back.
	waiting
)

// reversal is the reason to suspect that an edit comes from an old copy of the file.
type reversal int

const (
	noReversal reversal = iota
	undoesEdit
	undoesBlanking
	undoesPull
)

// verdict is what compare makes of a cell. A plan, its warnings, an adoption, an apply and a pull all act on it.
type verdict struct {
	finding finding
	// ancestor is the value on which the file and Google last agreed.
	ancestor string
	reversal reversal
}

func (v verdict) isEdit() bool { return v.finding >= edited }

func (v verdict) needsWrite() bool { return v.finding == edited || v.finding == editedAndChanged }

func (v verdict) isDrift() bool { return v.finding == changedAtGoogle || v.finding == outOfDate }

// compare is the book's one comparison. It is pure.
func compare(c cell, g *google) verdict {
	recorded := c.record()
	isCurrent := c.isCurrent(recorded)
	v := verdict{ancestor: c.accepted}
	if isCurrent {
		v.ancestor = recorded.Value
	}
	// After a write that no read has confirmed, Google may have either value. Putting the old one back is then an edit too.
	isUnconfirmed := !isCurrent && c.edit.Unconfirmed != "" && c.file != ""

	switch {
	case c.wasPulledBesideEdit():
		// Nobody has taken the edit back in this copy.
		v.finding = c.drift(g, outOfDate)
	case c.file == v.ancestor && !isUnconfirmed && c.isBehind():
		v.finding = c.drift(g, outOfDate)
	case c.file == v.ancestor && !isUnconfirmed:
		v.finding = c.drift(g, changedAtGoogle)
	case c.file == "":
		v.finding = blanked
	default:
		v.finding = c.kindOfEdit(g, v.ancestor)
		v.reversal = c.reversal(recorded)
	}
	return v
}

// record is the row's own, unless the row has lost it. The state's copy then still tells a pulled value from an edit.
// A cell that holds what was last typed there has not been pulled: it is from a copy that is older than every pull.
func (c *cell) record() RecordedCell {
	if !c.hasRecord && c.file != c.accepted && c.isCurrent(c.newest) {
		return c.newest
	}
	return c.recorded
}

// wasPulledBesideEdit is true if a pull put the value into a copy that never had the applied edit.
func (c *cell) wasPulledBesideEdit() bool {
	recorded := c.record()
	isOther := c.file != c.accepted || c.edit.Unconfirmed != ""
	return isOther && !c.isCurrent(recorded) && recorded.holds(c.file) && recorded.Pulls > c.edit.TypedAfterPull
}

// isCurrent reports whether a pull recorded the cell after its last edit was applied.
func (c *cell) isCurrent(recorded RecordedCell) bool {
	return recorded.exists() && recorded.Applies >= c.edit.Apply
}

// isBehind reports whether a later pull, into another copy of the file, has replaced the cell's value.
func (c *cell) isBehind() bool {
	return c.isCurrent(c.newest) && c.newest.Pulls > c.recorded.Pulls && c.newest.Value != c.file
}

func (c *cell) drift(g *google, ifDifferent finding) finding {
	// Where Google has no such detail, the cell is most likely somebody's own note, which a pull must not erase.
	if !g.differs(c.column, c.file) || c.column.isDetail() && (g.value(c.column) == "" || isUnreadable(c.file)) {
		return unchanged
	}
	return ifDifferent
}

func (c *cell) kindOfEdit(g *google, ancestor string) finding {
	switch {
	case c.waits:
		return waiting
	case !g.knows(c.column) || g.holdsUp(c.column, c.file):
		return edited
	case !g.differs(c.column, c.file):
		return editedToMatch
	case c.edit.Unconfirmed != "" && c.edit.Unconfirmed == g.value(c.column):
		// The change at Google is the book's own write.
		return edited
	case g.differs(c.column, ancestor) && !isUnreadable(ancestor):
		return editedAndChanged
	}
	return edited
}

// reversal finds an edit that brings an earlier value back. The file cannot tell whether someone typed it, or an old copy came back.
func (c *cell) reversal(recorded RecordedCell) reversal {
	isEarlier := recorded.holds(c.file) || slices.Contains(c.edit.Earlier, c.file)
	switch {
	case c.isCurrent(recorded) && c.file == c.accepted:
		return undoesPull
	case c.isCurrent(recorded) || c.file == c.accepted || !isEarlier:
		return noReversal
	case c.edit.Apply == 0:
		// Only a pull of the first release replaced a value without an apply.
		return undoesPull
	case c.accepted == "":
		return undoesBlanking
	}
	return undoesEdit
}
