package book

import (
	"slices"
	"time"
)

// Record is what a pull leaves in a row. Without it, a cell that was pulled would pass for an edit, and would be
// written back once Google changed again. A pull cannot reach Terraform's state, so the record travels in the file.
//
// It names its own customer and SKU, so one that is copied or sorted into another row misleads nobody. It counts
// pulls and applies instead of naming a time, so two branches that pull the same news write the same line, which Git merges.
type Record struct {
	CustomerID, Customer string
	Version
	// FormerSKUs lists the editions that the row was about before its present one.
	FormerSKUs []string
	// IsAnnual lets the next pull tell whether the subscription has become annual since.
	IsAnnual bool
	// SuspendedSince is the day on which the reseller's suspension was first seen.
	SuspendedSince time.Time
	// Cells holds the values that a pull put in, or found in step with Google. The SKU is always among them.
	Cells []RecordedCell

	// text is set if the record was read from it, and saves writing it again.
	text string
}

// Version places a record in the history of its row.
type Version struct {
	// Applies counts the applies that had taken an edit of the row, and Pulls the pulls that have changed the row.
	Applies, Pulls int
}

// RecordedCell has the Version of the pull that last changed it. The zero value stands for a cell that is not in the record.
type RecordedCell struct {
	Column Column
	Value  string
	Version
}

func (r RecordedCell) exists() bool { return r.Pulls > 0 }

func (r RecordedCell) holds(value string) bool { return r.exists() && r.Value == value }

func (r *Record) cell(column Column) RecordedCell {
	if r != nil {
		for _, recorded := range r.Cells {
			if recorded.Column == column {
				return recorded
			}
		}
	}
	return RecordedCell{}
}

func (r *Record) sku() string { return r.cell(SKU).Value }

func (r *Record) version() Version {
	if r == nil {
		return Version{}
	}
	return r.Version
}

// isNewerThan is also true of another branch's record that has the same number.
func (r *Record) isNewerThan(other *Record) bool {
	return r.Pulls > other.version().Pulls || r.Pulls == other.version().Pulls && !other.says(r)
}

// says reports whether two records are the same but for their versions.
func (r *Record) says(other *Record) bool {
	sameCell := func(a, b RecordedCell) bool {
		return a.Column == b.Column && a.Value == b.Value && a.Applies == b.Applies
	}
	return r != nil && r.CustomerID == other.CustomerID && r.Customer == other.Customer && r.IsAnnual == other.IsAnnual &&
		r.SuspendedSince.Equal(other.SuspendedSince) && slices.Equal(r.FormerSKUs, other.FormerSKUs) &&
		slices.EqualFunc(r.Cells, other.Cells, sameCell)
}

// Record gives the row's record after the pull, or nil if the row needs none. It goes by the row as the file reads back,
// because a cell may have kept its formula. factsChanged is true if the pull has changed a cell such as licensed_seats.
func (u Update) Record(now Row, factsChanged bool) *Record {
	l := u.line
	if u.After.CustomerID == "" || !l.ownsBase && !u.isHeld {
		return nil
	}
	next := &Record{
		CustomerID: u.After.CustomerID, Customer: now.Customer, Version: l.version(),
		IsAnnual: u.Held.Plan.Annual(), SuspendedSince: u.suspendedSince.Truncate(day),
	}
	next.Pulls++
	isRenewed := false
	for column := range Columns {
		c := l.cell(column)
		recorded := c.record()
		switch {
		case u.renews(&c, now.Cell(column)):
			recorded, isRenewed = RecordedCell{column, now.Cell(column), next.Version}, true
		case column == SKU && !recorded.exists():
			// The row's switch has not been applied, so the record only names the edition that it starts from.
			recorded = RecordedCell{Column: SKU, Value: l.startingSKU()}
		}
		if recorded.exists() || column == SKU {
			next.Cells = append(next.Cells, recorded)
		}
	}
	if l.ownsBase {
		next.FormerSKUs = without(next.sku(), slices.Concat(l.base.skus(), l.record.skus(), []string{u.replacedSKU(now)}))
	}
	switch {
	case l.record.says(next) && !isRenewed && !factsChanged:
		return l.record
	case l.ownsBase && l.base.Pulled.says(next) && l.base.Pulled.Pulls > l.record.version().Pulls:
		// Another branch has pulled the same news already.
		return l.base.Pulled
	}
	return next
}

// renews reports whether a pull records a cell anew. Otherwise the record keeps what it says of the cell,
// which is how an edit that has not been applied stays an edit.
func (u Update) renews(c *cell, now string) bool {
	v, recorded := compare(*c, &google{}), c.record()
	switch {
	case now != u.Before.Cell(c.column) || slices.Contains(u.Met, c.column) || c.column == SKU && !u.line.ownsBase:
		return true
	case u.Before.Number == 0:
		// The pull has left this cell of a new row blank, whatever a row of the same subscription once held there.
		return c.accepted != "" || recorded.exists()
	case v.isEdit() || now == "":
		return false
	case c.column.Definition().atGoogle == nil && c.column < SKU:
		// A pull only ever clears such a cell.
		return false
	}
	return !recorded.holds(now) || !c.isCurrent(recorded)
}

// replacedSKU is the one of a switch that -overwrite takes back. That switch may have been applied since Google was read.
func (u Update) replacedSKU(now Row) string {
	if u.Before.SKU == now.SKU {
		return ""
	}
	return u.Before.SKU
}

// skus lists the editions that the row has been about.
func (r *Record) skus() []string {
	if r == nil {
		return nil
	}
	return append(slices.Clip(r.FormerSKUs), r.sku())
}

// without sorts a list, and drops from it the given value, blanks and repeats.
func without(value string, values []string) []string {
	values = slices.DeleteFunc(slices.Clone(values), func(other string) bool { return other == value || other == "" })
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	return slices.Compact(values)
}

const day = 24 * time.Hour
