package roster

import (
	"slices"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// checkSize counts what Columns will hold, since every row repeats every header.
func (r *reader) checkSize(rows int) error {
	keyBytes := 0
	for _, column := range r.Others {
		keyBytes += len(column.Key)
	}
	switch {
	case rows > decode.MaxRows:
		return decode.ErrTooManyRows
	case len(r.Others) > decode.MaxColumns || rows*len(r.Others) > decode.MaxCells || rows*keyBytes > 20*decode.MaxCells:
		return decode.ErrTooWide
	}
	return nil
}

// checkTitle finds subscriptions above the header, where a sort can leave them.
func (r *reader) checkTitle(above []decode.Row) {
	for _, row := range above {
		trial := reader{Vocabulary: r.Vocabulary, Header: r.Header}
		if name, sku := trial.customer(row), trial.sku(row); cells.IsDomain(name) && sku != "" {
			r.problem(row, "%s/%s stands above the header in row %d; move the header to the top", name, sku, r.Number)
		}
	}
}

// fits refuses a line of text whose cells may have slipped into the wrong columns.
func (r *reader) fits(row decode.Row, unfinished bool) bool {
	missing := r.width() - len(row.Cells)
	switch {
	case r.separator == 0:
		return true
	case r.recordHasSlipped(row):
		r.problem(row, "which starts %s, has its %s in another column, so its cells have slipped; add the missing %q, or remove an extra one",
			decode.Quote(row.Cells[0].Text), columns.PullRecord, r.separator)
		return false
	case missing <= 0:
		if r.hasExtraCell(row) {
			r.problem(row, "which starts %s, has more cells than the header; put quotes around any cell with a %q in it%s",
				decode.Quote(row.Cells[0].Text), r.separator, r.adviceOnRecord())
			return false
		}
	case unfinished && r.lacksNamedCell(row):
		r.problem(row, "which starts %s, has fewer cells than the header and no line end, so the file may be cut short; "+
			"save it again, or add the missing %q",
			decode.Quote(row.Cells[0].Text), r.separator)
		return false
	case r.mayHaveSlipped(row, missing):
		r.problem(row, "which starts %s, has fewer cells than the header, so a cell may be in the wrong column; add the missing %q",
			decode.Quote(row.Cells[0].Text), r.separator)
		return false
	}
	return true
}

func (r *reader) adviceOnRecord() string {
	if r.width() == len(r.Cells) {
		return ""
	}
	return ". Nothing but what a pull wrote belongs under " + string(columns.PullRecord)
}

// width leaves out the pull's record if that comes last, since people and scripts append rows that lack it.
func (r *reader) width() int {
	if last := len(r.Cells) - 1; last == r.RecordColumn {
		return last
	}
	return len(r.Cells)
}

func (r *reader) hasExtraCell(row decode.Row) bool {
	for column := r.width(); column < len(row.Cells); column++ {
		if c := row.Cells[column]; !c.Blank() && (column != r.RecordColumn || !looksLikeRecord(c.Text)) {
			return true
		}
	}
	return false
}

func (r *reader) recordHasSlipped(row decode.Row) bool {
	column := slices.IndexFunc(row.Cells, func(c decode.Cell) bool { return looksLikeRecord(c.Text) })
	return column >= 0 && column < len(r.Cells) && r.RecordColumn >= 0 && column != r.RecordColumn
}

func (r *reader) lacksNamedCell(row decode.Row) bool {
	return slices.ContainsFunc(r.Cells[len(row.Cells):r.width()], func(c decode.Cell) bool { return !c.Blank() })
}

// mayHaveSlipped reports whether a goal in a short row would make as much sense further to the right.
func (r *reader) mayHaveSlipped(row decode.Row, missing int) bool {
	for _, f := range catalog.Goals {
		index, ok := r.Index[f]
		if !ok || row.At(index).Blank() {
			continue
		} else if (f == columns.PurchaseOrderID || f == columns.DealCode) && r.lacksNamedCell(row) {
			return true
		}
		for _, other := range catalog.Flags {
			if distance := r.Index[other] - index; slices.Contains(catalog.Flags, f) && distance > 0 && distance <= missing {
				return true
			}
		}
	}
	return false
}

// holdsNothing is true of the console's row for a customer with no subscription.
func (r *reader) holdsNothing(row decode.Row) bool {
	index, ok := r.Index[columns.SKUID]
	if !r.FromConsole || !ok || !cells.IsDash(row.At(index).Text) {
		return false
	}
	if payment := r.cell(row, columns.Plan); !payment.Blank() {
		r.warn(row, "%s: the row is left out because it has no SKU, though it has the plan %s; "+
			"write the SKU's ID, or delete the row", r.Describe(index), decode.Quote(payment.Text))
	}
	return true
}
