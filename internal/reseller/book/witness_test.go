package book_test

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// witness knows, by the number of the row, what the user has done. It goes by their deeds and by the emulator, and never by the
// book's state.
type witness map[int]*seenRow

type seenRow struct {
	id                string
	switched, ordered bool
	// returned is true of a row that was forgotten, and is not yet accepted again. With another SKU it would be a new row.
	returned bool
	cells    [book.Suspended + 1]seenCell
}

type seenCell struct {
	// touched allows a write, and owed demands one. A cell that is put back to an earlier value is only touched.
	touched, owed bool
	// earlier lists what the cell has held since its customer was last applied in full.
	earlier []string
	// readsBefore counts the reads of Google that came before its last edit.
	readsBefore int
}

func (w witness) add(row book.Row, id string) *seenRow {
	w[row.Number] = &seenRow{id: id}
	w[row.Number].accept(row.Cells)
	return w[row.Number]
}

func (w witness) hasEdits() bool {
	for _, seen := range w {
		if seen.switched || seen.ordered || slices.ContainsFunc(seen.cells[:], func(c seenCell) bool { return c.touched }) {
			return true
		}
	}
	return false
}

func (s *seenRow) accept(cells book.Cells) {
	*s = seenRow{id: s.id}
	for _, column := range book.Followed {
		s.cells[column].earlier = []string{cells[column]}
	}
}

func (s *seenRow) order(cells book.Cells) {
	s.ordered = true
	for _, column := range book.Followed {
		s.cells[column] = seenCell{touched: true, owed: cells[column] != "", earlier: []string{cells[column]}}
	}
}

func (s *seenRow) edit(column book.Column, value string, reads int) {
	c := &s.cells[column]
	c.readsBefore = reads
	c.touched, c.owed = true, value != "" && !slices.Contains(c.earlier, value)
	c.earlier = append(c.earlier, value)
}

func (s *seenRow) pull(column book.Column, value string) (wasOwed bool) {
	wasOwed = s.cells[column].owed
	s.cells[column] = seenCell{earlier: []string{value}}
	return wasOwed
}

func find(all []emulator.Subscription, id, sku string) *emulator.Subscription {
	if i := slices.IndexFunc(all, func(s emulator.Subscription) bool {
		return s.Customer == id && string(s.SKU) == sku &&
			!s.Removed
	}); i >= 0 {
		return &all[i]
	}
	return nil
}

func valueOf(s *emulator.Subscription, column book.Column) string {
	return []string{
		strconv.FormatInt(s.Seats, 10), s.Plan, s.RenewalType,
		book.Flag(slices.Contains(s.SuspensionReasons, reseller.ByReseller)),
	}[column]
}

// checkNamed fails if a call changed anything that no write of the plan stands for.
func (l *life) checkNamed(plan book.Comparison) {
	verbs := map[string][]string{
		"insert": {"Buys", "Switches"}, "changeSeats": {"Sets the seat limit", "Adds"}, "changePlan": {"Moves"},
		"changeRenewalSettings": {"Sets the renewal"}, "suspend": {"Suspends"}, "activate": {"Activates"},
	}
	left := slices.Clone(plan.Writes)
	for _, call := range l.google.Calls() {
		if !call.Write {
			continue
		}
		isNamed := func(w book.Write) bool {
			starts := func(verb string) bool { return strings.HasPrefix(w.Summary, verb) }
			return strings.Contains(call.URL, l.witness[w.Rows[0]].id) &&
				slices.ContainsFunc(verbs[strings.TrimPrefix(call.Method, "subscriptions.")], starts)
		}
		i := slices.IndexFunc(left, isNamed)
		if call.Changed && i < 0 || !slices.ContainsFunc(plan.Writes, isNamed) {
			l.t.Fatalf("the plan did not name %+v", call)
		}
		if call.Changed {
			left = slices.Delete(left, i, i+1)
		}
	}
}

// checkAsked fails if an apply has changed a value whose cell was neither edited nor enforced.
func (l *life) checkAsked(before, after []emulator.Subscription) {
	for i := range after {
		now := &after[i]
		seen, cells := &seenRow{}, book.Cells{}
		for _, row := range l.file.Rows {
			if l.witness[row.Number].id == now.Customer && row.SKU == string(now.SKU) {
				seen, cells = l.witness[row.Number], row.Cells
			}
		}
		was := find(before, now.Customer, string(now.SKU))
		switch {
		case now.Removed, was == nil && seen.ordered:
			continue
		case was == nil && seen.switched:
			was = l.sourceOf(now, before, after)
		case was == nil:
			l.t.Fatalf("nobody asked for %+v", *now)
		}
		l.checkValues(was, now, seen, cells)
	}
}

func (l *life) checkValues(was, now *emulator.Subscription, seen *seenRow, cells book.Cells) {
	asks := func(column book.Column) bool {
		return cells[column] != "" && (seen.cells[column].touched || slices.Contains(l.settings.Enforce, column))
	}
	// A new plan has its own renewal type. Lifting a suspension after the term's end renews it, which can change all three.
	followsPlan := asks(book.Plan) && was.Plan != now.Plan
	// The term that a switch starts gets the renewal type in its row, if that does not renew.
	endsWithTerm := now.RenewalType == reseller.RenewalCancel || now.RenewalType == reseller.RenewalToFlexible
	followsRow := was.SKU != now.SKU && endsWithTerm && now.RenewalType == cells[book.RenewalType]
	renews := asks(book.Suspended) && now.TermsStarted > was.TermsStarted && len(was.SuspensionReasons) > 0 ||
		asks(book.RenewalType) && slices.Contains(was.SuspensionReasons, reseller.NotRenewed)
	for _, column := range book.Followed {
		follows := column == book.RenewalType && (followsPlan || followsRow) || column != book.Suspended && renews
		if valueOf(was, column) != valueOf(now, column) && !asks(column) && !follows {
			l.t.Fatalf("nobody asked to change %s:\n%+v\n%+v", column.Name(), *was, *now)
		}
	}
}

func (l *life) sourceOf(now *emulator.Subscription, before, after []emulator.Subscription) *emulator.Subscription {
	for _, edition := range editions {
		if was := find(before, now.Customer, skus[edition]); was != nil && find(after, now.Customer, skus[edition]) == nil {
			return was
		}
	}
	l.t.Fatalf("a switch has become an order of %+v", *now)
	return nil
}

// noteWhatLanded makes any other value an edit once a cell's has been written, also by an apply that failed.
func (l *life) noteWhatLanded(before, after []emulator.Subscription) {
	for _, row := range l.file.Rows {
		seen := l.witness[row.Number]
		was, now := find(before, seen.id, row.SKU), find(after, seen.id, row.SKU)
		for _, column := range book.Followed {
			if cell := row.Cells[column]; was != nil && now != nil && valueOf(was, column) != cell && valueOf(now, column) == cell &&
				seen.cells[column].owed {
				seen.cells[column].earlier = []string{cell}
			}
		}
	}
}

// checkNothingLost fails if an edit has not reached Google, and neither an error, a failure nor a note says that it waits.
func (l *life) checkNothingLost(plan book.Comparison, outcome book.Outcome, after []emulator.Subscription) {
	waits := map[string]bool{}
	for _, problem := range slices.Concat(plan.Problems, plan.Notes) {
		if slices.Contains(plan.Problems, problem) || strings.Contains(problem.Text, "waits") {
			waits[problem.Customer] = true
		}
	}
	for _, failure := range outcome.Failures {
		waits[failure.Customer] = true
	}
	for _, row := range l.file.Rows {
		seen := l.witness[row.Number]
		isWaiting := slices.ContainsFunc(names, func(name string) bool { return seen.id == "C0"+name && anyStartsWith(waits, name) })
		now := find(after, seen.id, row.SKU)
		if now == nil && seen.ordered && !isWaiting {
			l.t.Fatalf("the order in row %d is lost", row.Number)
		}
		for _, column := range book.Followed {
			cell := &seen.cells[column]
			cell.owed = cell.owed && (now == nil || valueOf(now, column) != row.Cells[column])
			if cell.owed && !isWaiting && now != nil && !isMoot(now, column, row.Cells[column]) {
				l.t.Fatalf("the edit of %s in row %d is lost: %+v", column.Name(), row.Number, *now)
			}
		}
		if !isWaiting {
			seen.accept(row.Cells)
		}
	}
}

func anyStartsWith(customers map[string]bool, name string) bool {
	for customer := range customers {
		if strings.HasPrefix(strings.TrimPrefix(customer, "C0"), name) {
			return true
		}
	}
	return false
}

// isMoot is true of an edit that is met without a write, or passed over.
func isMoot(s *emulator.Subscription, column book.Column, cell string) bool {
	return column == book.Suspended && cell == book.Yes && (s.InTrial || s.Plan == "TRIAL") || cell == reseller.RenewalToFlexible &&
		s.Plan == "FLEXIBLE"
}
