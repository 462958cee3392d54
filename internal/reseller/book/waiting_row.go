package book

import "slices"

// WaitingRow is a new row that waits for its date, such as a purchase. It has no Entry until then, so its date is kept here.
type WaitingRow struct {
	Customer   string `json:"customer"`
	CustomerID string `json:"id,omitempty"`
	SKU        string `json:"sku"`
	ApplyOn    string `json:"apply_on"`
}

// isOf goes by either name, since a new customer has no ID yet, and another's domain may be renamed.
func (w WaitingRow) isOf(a *account) bool {
	return w.Customer == a.name || w.CustomerID != "" && w.CustomerID == a.id
}

// waitingRows lists the customer's new rows whose date has not come.
func (a *account) waitingRows() (rows []WaitingRow) {
	for _, l := range a.lines {
		if !l.ownsBase && l.waits[SKU] {
			rows = append(rows, WaitingRow{a.name, a.id, l.SKU, l.applyOn().String()})
		}
	}
	return rows
}

// lastApplyOn is the row's apply_on as the last apply had it.
func (a *account) lastApplyOn(l *line, waitingRows []WaitingRow) string {
	if l.ownsBase {
		return l.base.Cells[ApplyOn]
	}
	if i := slices.IndexFunc(waitingRows, func(w WaitingRow) bool { return w.SKU == l.SKU && w.isOf(a) }); i >= 0 {
		return waitingRows[i].ApplyOn
	}
	return ""
}

// hasNewWaitingRow is true if there is a date for an apply to store.
func (a *account) hasNewWaitingRow(stored []WaitingRow) bool {
	return slices.ContainsFunc(a.waitingRows(), func(w WaitingRow) bool { return !slices.Contains(stored, w) })
}

// waitingRowsAfterApply keeps the stored dates of a customer of whom nothing is accepted.
func (c Comparison) waitingRowsAfterApply() (rows []WaitingRow) {
	for _, p := range c.planners {
		if p.waits {
			rows = append(rows, only(c.state.WaitingRows, func(w WaitingRow) bool { return w.isOf(p.account) })...)
		} else {
			rows = append(rows, p.waitingRows()...)
		}
	}
	return rows
}
