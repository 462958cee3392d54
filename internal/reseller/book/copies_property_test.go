package book_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// Two branches of one book share a state, and are edited, pulled, merged and applied in any order.
//
//   - A cell is written only if someone typed it, if it is enforced, or if it goes back on an applied edit. The last is marked.
//   - What someone typed reaches Google, unless the plan says that it waits.
//   - A second pull changes nothing, and two branches that pull the same news write the same line.
func TestTwoCopiesOfABook(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, workAsATeam) })
}

// place names a subscription, whichever edition it has now.
type place struct {
	customer string
	isAddOn  bool
}

var watched = []book.Column{book.SKU, book.Seats, book.RenewalType, book.Suspended}

// copiedRow is a line of one branch, with where its cells came from. The test knows that from its own deeds, and not from the book.
type copiedRow struct {
	book.Row
	origins [book.Columns]origin
}

type origin struct {
	// typedAt is the event at which someone typed the value. It is 0 once a pull has found the cell in step.
	typedAt int
	// syncedAt is the last event at which this copy of the cell was pulled or applied, and synced is the value that it then had.
	syncedAt int
	synced   string
}

func (r copiedRow) line() string {
	return spell(book.File{Rows: []book.Row{r.Row}}) + " " + r.Record.String()
}

type branch map[place]copiedRow

type cellAt struct {
	place
	column book.Column
}

type team struct {
	*rig
	t        *rapid.T
	branches [2]branch
	// base is where the branches last met.
	base branch
	// now counts the events. Seats rise with it, so that no number is typed twice.
	now int
	// isApplied is by the event that typed a value, and lastEdit holds when an apply last may have taken an edit of a cell.
	isApplied map[int]bool
	lastEdit  map[cellAt]int
}

func workAsATeam(t *rapid.T) {
	w := &team{rig: newRig(t), t: t, isApplied: map[int]bool{}, lastEdit: map[cellAt]int{}, branches: [2]branch{{}, {}}}
	w.settings.Enforce = pick(t, "enforce", nil, nil, []book.Column{book.Suspended}, []book.Column{book.Seats, book.RenewalType})
	w.newCustomer("acme", "standard")
	w.newCustomer("birch", "standard")
	w.sell("birch", "standard", `"plan": "ANNUAL_MONTHLY_PAY", "renewal_type": "AUTO_RENEW_MONTHLY_PAY"`)
	w.adopt()
	w.pullInto(w.branches[0], false)
	w.base, w.branches[1] = maps.Clone(w.branches[0]), maps.Clone(w.branches[0])

	events := []func(branch){
		w.edit, w.edit, w.order, w.changeAtGoogle, w.changeAtGoogle, w.pullOne, w.pullBoth, w.merge, w.applyOne,
		w.applyOne,
	}
	for range rapid.IntRange(10, 30).Draw(t, "events") {
		w.now++
		side, event := rapid.IntRange(0, 1).Draw(t, "branch"), rapid.IntRange(0, len(events)-1).Draw(t, "event")
		t.Logf("event %d, on branch %d", w.now, side)
		events[event](w.branches[side])
	}
	w.now++
	w.applyOne(w.branches[0])
}

func (b branch) places() []place {
	return slices.SortedFunc(maps.Keys(b), func(x, y place) int { return strings.Compare(fmt.Sprint(x), fmt.Sprint(y)) })
}

func (w *team) checkOut(b branch) {
	w.file = book.File{}
	for i, at := range b.places() {
		row := b[at].Row
		row.Number = i + 2
		w.file.Rows = append(w.file.Rows, row)
	}
}

func placeOf(row book.Row) place {
	return place{strings.TrimSuffix(row.Customer, ".example"), row.SKU == skus["vault"]}
}

func (w *team) freshSeats() string { return strconv.Itoa(30 + w.now) }

func (w *team) edit(b branch) {
	at, column := pick(w.t, "row", b.places()...), pick(w.t, "column", watched...)
	row := b[at]
	switch {
	case column == book.Seats:
		row.Cells[column] = w.freshSeats()
	case column == book.Suspended:
		row.Cells[column] = book.Flag(row.Cells[column] != book.Yes)
	case column == book.RenewalType && at == place{"birch", false}:
		row.Cells[column] = pick(w.t, "renewal", choices[column][1:]...)
	case column == book.SKU && at == place{"acme", false}:
		row.SKU = skus[pick(w.t, "edition", editions...)]
	default:
		return
	}
	row.origins[column].typedAt = w.now
	b[at] = row
	w.t.Logf("typed %s: %s", column.Name(), row.line())
}

// order copies the edition's row, with its record, as a person would.
func (w *team) order(b branch) {
	name := pick(w.t, "customer", names...)
	if _, isListed := b[place{name, true}]; isListed {
		return
	}
	row := copiedRow{Row: b[place{name, false}].Row}
	row.SKU = skus["vault"]
	row.Cells = book.Cells{book.Seats: w.freshSeats(), book.Plan: "FLEXIBLE", book.CreateIfMissing: book.Yes}
	row.origins[book.SKU].typedAt = w.now
	w.now++
	row.origins[book.Seats].typedAt = w.now
	b[place{name, true}] = row
	w.t.Logf("ordered: %s", row.line())
}

func atPlace(all []emulator.Subscription, at place) *emulator.Subscription {
	i := slices.IndexFunc(all, func(s emulator.Subscription) bool {
		return s.Customer == "C0"+at.customer && !s.Removed && (string(s.SKU) == skus["vault"]) == at.isAddOn
	})
	if i < 0 {
		return nil
	}
	return &all[i]
}

func watchedValue(s *emulator.Subscription, column book.Column) string {
	switch {
	case s == nil:
		return ""
	case column == book.SKU:
		return string(s.SKU)
	}
	return valueOf(s, column)
}

func (w *team) changeAtGoogle(branch) {
	at := place{pick(w.t, "customer", names...), pick(w.t, "add-on", false, false, true)}
	held := atPlace(w.google.World().Subscriptions, at)
	sku, fields := skus["vault"], `"seats": `+w.freshSeats()
	if held != nil {
		sku = string(held.SKU)
	}
	switch change := pick(w.t, "change", watched...); {
	case held == nil:
	case change == book.Suspended:
		fields = `"suspension_reasons": ` + pick(w.t, "reasons", `[]`, `["RESELLER_INITIATED"]`)
	case change == book.RenewalType && at == place{"birch", false}:
		fields = fmt.Sprintf(`"renewal_type": %q`, pick(w.t, "renewal", choices[change][1:]...))
	case change == book.SKU && at == place{"acme", false}:
		if to := skus[pick(w.t, "edition", editions...)]; to != sku {
			sku, fields = to, fmt.Sprintf(`"switch_from": %q`, sku)
		}
	}
	w.load(`{"subscriptions": [{"customer": "C0%s", "sku_id": %q, %s}]}`, at.customer, sku, fields)
	w.t.Logf("at Google: %v %s %s", at, sku, fields)
}

func (w *team) pullOne(b branch) { w.pullInto(b, pick(w.t, "overwrite", false, false, false, true)) }

func (w *team) pullInto(b branch, overwrite bool) {
	w.checkOut(b)
	w.pull(w.refresh(), overwrite)
	atGoogle := w.google.World().Subscriptions
	for _, pulled := range w.file.Rows {
		at := placeOf(pulled)
		before, row := b[at], copiedRow{pulled, b[at].origins}
		held := atPlace(atGoogle, at)
		isInStep := !slices.ContainsFunc(watched, func(c book.Column) bool { return row.Cell(c) != "" && row.Cell(c) != watchedValue(held, c) })
		for _, column := range watched {
			isChanged := row.Cell(column) != before.Cell(column)
			if isChanged && !overwrite && w.isOwed(at, before, column) {
				w.t.Fatalf("the pull has replaced an edit of %s:\n%s\n%s", column.Name(), before.line(), row.line())
			}
			if isChanged || isInStep {
				row.origins[column] = origin{syncedAt: w.now, synced: row.Cell(column)}
			}
		}
		b[at] = row
		w.t.Logf("pulled with overwrite = %t: %s", overwrite, row.line())
	}
	digest := w.file.Digest()
	if w.pull(w.refresh(), false); w.file.Digest() != digest {
		w.t.Fatalf("a second pull has changed the file to:\n%s", spell(w.file))
	}
}

func (w *team) pullBoth(branch) {
	first, second := w.branches[0], w.branches[1]
	wereEqual := maps.EqualFunc(first, second, func(x, y copiedRow) bool { return x.line() == y.line() })
	w.pullInto(first, false)
	w.google.Advance(day / 100)
	w.pullInto(second, false)
	for _, at := range first.places() {
		if wereEqual && first[at].line() != second[at].line() {
			w.t.Fatalf("two pulls of the same news conflict:\n%s\n%s", first[at].line(), second[at].line())
		}
	}
}

// merge goes line by line, as Git does. A conflict is resolved by taking either line whole.
func (w *team) merge(branch) {
	ours, theirs := w.branches[0], w.branches[1]
	for _, at := range theirs.places() {
		own, isListed := ours[at]
		switch base := w.base[at].line(); {
		case isListed && theirs[at].line() == base:
		case !isListed || own.line() == base || flip(w.t, "theirs"):
			ours[at] = theirs[at]
		}
		w.t.Logf("merged: %s", ours[at].line())
	}
	w.base, w.branches[1] = maps.Clone(ours), maps.Clone(ours)
}

func (w *team) isUnapplied(o origin) bool { return o.typedAt != 0 && !w.isApplied[o.typedAt] }

// isOwed is true of an edit that the book must not lose. A value that the cell has had before may be taken for that earlier one.
func (w *team) isOwed(at place, row copiedRow, column book.Column) bool {
	o := row.origins[column]
	return w.isUnapplied(o) && (column == book.Seats || row.Cell(column) != o.synced && w.lastEdit[cellAt{at, column}] <= o.syncedAt)
}

func (w *team) applyOne(b branch) {
	w.checkOut(b)
	before := w.google.World().Subscriptions
	plan, outcome := w.apply()
	after := w.google.World().Subscriptions
	w.t.Logf("applied:\n%s\n%s", spell(w.file), strings.Join(findings(plan), "\n"))
	if len(outcome.Failures) > 0 {
		w.t.Fatalf("the apply has failed: %+v", *outcome.Failures[0].Err)
	}

	for _, name := range names {
		if at := (place{name, true}); b[at].SKU == "" && (atPlace(before, at) == nil) != (atPlace(after, at) == nil) {
			w.t.Fatalf("nobody asked for %v", at)
		}
	}
	for i, at := range b.places() {
		isWaiting := slices.ContainsFunc(plan.Problems, func(p book.Problem) bool { return p.Customer == b[at].Customer })
		row := b[at]
		for _, column := range watched {
			was, now := watchedValue(atPlace(before, at), column), watchedValue(atPlace(after, at), column)
			if was != now && was != "" {
				w.checkWrite(at, row, column, slices.DeleteFunc(slices.Clone(plan.Writes), func(x book.Write) bool { return x.Rows[0] != i+2 }))
			}
			if !isWaiting && w.isOwed(at, row, column) && now != row.Cell(column) {
				w.t.Fatalf("the edit of %s is lost: %s", column.Name(), row.line())
			}
		}
		if !isWaiting {
			w.noteApplied(b, at)
		}
	}
}

func (w *team) checkWrite(at place, row copiedRow, column book.Column, writes []book.Write) {
	o := row.origins[column]
	isMarked := func(write book.Write) bool {
		return write.Serious && strings.Contains(write.Summary, "goes back on an edit") && strings.Contains(write.Summary, string(column.Name()))
	}
	switch {
	case w.isUnapplied(o) || slices.Contains(w.settings.Enforce, column):
	case w.lastEdit[cellAt{at, column}] <= o.syncedAt:
		w.t.Fatalf("nobody asked to change %s: %s", column.Name(), row.line())
	case !slices.ContainsFunc(writes, isMarked):
		w.t.Fatalf("the write of %s goes back on an edit, and is not marked: %s", column.Name(), row.line())
	}
}

func (w *team) noteApplied(b branch, at place) {
	row := b[at]
	for _, column := range watched {
		o, cell := &row.origins[column], cellAt{at, column}
		if w.isUnapplied(*o) || w.lastEdit[cell] > o.syncedAt {
			w.lastEdit[cell] = w.now
		}
		if w.isUnapplied(*o) {
			o.syncedAt, o.synced, w.isApplied[o.typedAt] = w.now, row.Cell(column), true
		}
	}
	b[at] = row
}
