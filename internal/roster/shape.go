package roster

import "slices"

// checkSize counts what Columns will hold, since every row repeats every header.
func (r *reader) checkSize(rows int) error {
	keyBytes := 0
	for _, column := range r.others {
		keyBytes += len(column.key)
	}
	switch {
	case rows > maxRows:
		return errTooManyRows
	case len(r.others) > maxColumns || rows*len(r.others) > maxCells || rows*keyBytes > 20*maxCells:
		return errTooWide
	}
	return nil
}

// checkTitle finds subscriptions above the header, where a sort can leave them.
func (r *reader) checkTitle(above []row) {
	for _, row := range above {
		trial := reader{Vocabulary: r.Vocabulary, header: r.header}
		if name, sku := trial.customer(row), trial.sku(row); isDomain(name) && sku != "" {
			r.problem(row, "%s/%s stands above the header in row %d; move the header to the top", name, sku, r.number)
		}
	}
}

// fits refuses a line of text whose cells may have slipped into the wrong columns.
func (r *reader) fits(row row, unfinished bool) bool {
	missing := r.width() - len(row.cells)
	switch {
	case r.separator == 0:
		return true
	case r.recordHasSlipped(row):
		r.problem(row, "which starts %s, has its %s in another column, so its cells have slipped; add the missing %q, or remove an extra one",
			quote(row.cells[0].text), pullRecord, r.separator)
		return false
	case missing <= 0:
		if r.hasExtraCell(row) {
			r.problem(row, "which starts %s, has more cells than the header; put quotes around any cell with a %q in it%s",
				quote(row.cells[0].text), r.separator, r.adviceOnRecord())
			return false
		}
	case unfinished && r.lacksNamedCell(row):
		r.problem(row, "which starts %s, has fewer cells than the header and no line end, so the file may be cut short; "+
			"save it again, or add the missing %q",
			quote(row.cells[0].text), r.separator)
		return false
	case r.mayHaveSlipped(row, missing):
		r.problem(row, "which starts %s, has fewer cells than the header, so a cell may be in the wrong column; add the missing %q",
			quote(row.cells[0].text), r.separator)
		return false
	}
	return true
}

func (r *reader) adviceOnRecord() string {
	if r.width() == len(r.cells) {
		return ""
	}
	return ". Nothing but what a pull wrote belongs under " + string(pullRecord)
}

// width leaves out the pull's record if that comes last, since people and scripts append rows that lack it.
func (r *reader) width() int {
	if last := len(r.cells) - 1; r.isRecord(last) {
		return last
	}
	return len(r.cells)
}

func (r *reader) hasExtraCell(row row) bool {
	for column := r.width(); column < len(row.cells); column++ {
		if c := row.cells[column]; !c.blank() && (!r.isRecord(column) || !looksLikeRecord(c.text)) {
			return true
		}
	}
	return false
}

func (r *reader) recordHasSlipped(row row) bool {
	column := slices.IndexFunc(row.cells, func(c cell) bool { return looksLikeRecord(c.text) })
	return column >= 0 && column < len(r.cells) && !r.isRecord(column) && slices.ContainsFunc(r.cells, isRecordsHeader)
}

func (r *reader) lacksNamedCell(row row) bool {
	return slices.ContainsFunc(r.cells[len(row.cells):r.width()], func(c cell) bool { return !c.blank() })
}

// mayHaveSlipped reports whether a goal in a short row would make as much sense further to the right.
func (r *reader) mayHaveSlipped(row row, missing int) bool {
	for _, f := range goals {
		index, ok := r.index[f]
		if !ok || row.at(index).blank() {
			continue
		} else if (f == purchaseOrderID || f == dealCode) && r.lacksNamedCell(row) {
			return true
		}
		for _, other := range flags {
			if distance := r.index[other] - index; slices.Contains(flags, f) && distance > 0 && distance <= missing {
				return true
			}
		}
	}
	return false
}

// holdsNothing is true of the console's row for a customer with no subscription.
func (r *reader) holdsNothing(row row) bool {
	index, ok := r.index[skuID]
	if !r.fromConsole || !ok || !isDash(row.at(index).text) {
		return false
	}
	if payment := r.cell(row, plan); !payment.blank() {
		r.warn(row, "%s: the row is left out because it has no SKU, though it has the plan %s; "+
			"write the SKU's ID, or delete the row", r.describe(index), quote(payment.text))
	}
	return true
}
