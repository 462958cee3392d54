package book_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reseller/book"
)

func TestOnlyEditsAreWrittenAndNoneIsLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { rapid.SyncTest(t, live) })
}

var (
	names    = []string{"acme", "birch"}
	editions = []string{"starter", "standard", "plus"}
	// choices are few, so that edits, pulls and Google's changes meet.
	choices = map[book.Column][]string{
		book.Seats: {"", "8", "10", "30", "40"}, book.Plan: {"", "FLEXIBLE", "ANNUAL_MONTHLY_PAY"},
		book.RenewalType: {"", "CANCEL", "AUTO_RENEW_MONTHLY_PAY", "SWITCH_TO_PAY_AS_YOU_GO"}, book.Suspended: {"", book.Yes, book.No},
	}
)

func pick[T any](t *rapid.T, label string, values ...T) T {
	return rapid.SampledFrom(values).Draw(t, label)
}

func flip(t *rapid.T, label string) bool { return rapid.Bool().Draw(t, label) }

// life is a book in use, with a witness of what its user has asked for.
type life struct {
	*rig
	t       *rapid.T
	witness witness
	// shown holds what terraform show has printed, and sinceApply counts those that no apply has outdated.
	shown      []book.State
	sinceApply int
	renames    int
}

func live(t *rapid.T) {
	l := &life{rig: newRig(t), t: t, witness: witness{}}
	l.load(`{"switches": {"omit_customer_domain": %t, "id_changes": %q}}`, flip(t, "no domain"), pick(t, "IDs", "always", "plan", "never"))
	l.settings.Enforce = pick(t, "enforce", nil, nil, nil, []book.Column{book.Suspended}, []book.Column{book.Seats}, book.Followed)
	for _, name := range names {
		l.newCustomer(name, "standard")
		l.sell(name, "standard", pick(t, "terms", `"seats": 30`, `"plan": "ANNUAL_MONTHLY_PAY"`, `"seats": 8, "in_trial": true`))
	}
	l.adopt()
	l.shown = append(l.shown, l.state)
	l.sinceApply++
	l.pullFrom(0, false)

	for range rapid.IntRange(4, 24).Draw(t, "events") {
		events := []func(){
			l.editCell, l.changeAtGoogle, l.editRow, l.planAndApply, l.pullNow, l.editCell, l.changeAtGoogle, l.editRow,
			l.planOnly, l.pullStale, l.wait,
		}
		events[rapid.IntRange(0, len(events)-1).Draw(t, "event")]()
	}
	l.applyAndCheck()
}

func (l *life) pickRow() *book.Row {
	if len(l.file.Rows) == 0 {
		return nil
	}
	return &l.file.Rows[rapid.IntRange(0, len(l.file.Rows)-1).Draw(l.t, "row")]
}

func (l *life) editCell() {
	if row := l.pickRow(); row != nil {
		column := pick(l.t, "column", book.Followed...)
		row.Cells[column], row.Cells[book.AllowCommitment] = pick(l.t, "value", choices[column]...), book.Yes
		l.witness[row.Number].edit(column, row.Cells[column], len(l.shown))
		l.t.Logf("edited:\n%s", spell(l.file))
	}
}

func (l *life) editRow() {
	row := l.pickRow()
	if row == nil {
		return
	}
	seen := l.witness[row.Number]
	isListed := func(sku string) bool {
		return slices.ContainsFunc(l.file.Rows, func(other book.Row) bool { return l.witness[other.Number].id == seen.id && other.SKU == sku })
	}
	switch sku := skus[pick(l.t, "edition", editions...)]; pick(l.t, "edit", "switch", "switch", "order", "correct", "hide", "header") {
	case "switch":
		if row.SKU != skus["vault"] && !isListed(sku) && !seen.returned {
			row.SKU, row.Cells[book.CreateIfMissing], row.Cells[book.AllowCommitment], seen.switched = sku, book.Yes, book.Yes, true
		}
	case "order":
		if !isListed(skus["vault"]) {
			order := fileOf("any vault seats=8 plan=flexible create").Rows[0]
			order.Number, order.Customer = l.file.Rows[len(l.file.Rows)-1].Number+1, row.Customer
			l.file.Rows = append(l.file.Rows, order)
			l.witness.add(order, seen.id).order(order.Cells)
		}
	case "correct":
		row.Customer = l.domainOf(seen.id)
	case "hide":
		l.leaveOutOnce(*row)
	case "header":
		l.mistypeHeaderOnce(pick(l.t, "column", book.Followed...))
	}
	l.t.Logf("edited:\n%s", spell(l.file))
}

// leaveOutOnce has a row deleted, or unreadable, for one apply.
func (l *life) leaveOutOnce(row book.Row) {
	if seen := l.witness[row.Number]; seen.switched || seen.ordered || l.subscription(seen.id, row.SKU) == nil {
		return // That would take back the switch or the order, or be how a gone row is ordered anew.
	}
	all := l.file.Rows
	l.file.Rows = slices.DeleteFunc(slices.Clone(all), func(other book.Row) bool { return other.Number == row.Number })
	if flip(l.t, "unreadable") {
		l.file.Problems = []book.Problem{{Row: row.Number, Customer: pick(l.t, "names", "", row.Customer), Text: "unreadable"}}
	}
	l.applyAndCheck()
	l.file.Rows, l.file.Problems = all, nil
	l.witness[row.Number].returned = true
	l.correctUnaccepted(l.witness[row.Number].id)
}

// mistypeHeaderOnce has a column missing for one apply.
func (l *life) mistypeHeaderOnce(column book.Column) {
	if l.witness.hasEdits() {
		return // The witness would take them for applied.
	}
	all := l.file.Rows
	l.file.Rows, l.file.Missing[column] = slices.Clone(all), true
	for i := range l.file.Rows {
		l.file.Rows[i].Cells[column] = ""
	}
	l.applyAndCheck()
	l.file.Rows, l.file.Missing[column] = all, false
	for _, row := range all {
		l.witness[row.Number].pull(column, row.Cells[column])
	}
}

func (l *life) domainOf(id string) string {
	customers := l.google.World().Customers
	return customers[slices.IndexFunc(customers, func(c emulator.Customer) bool { return c.ID == id })].Domain
}

func (l *life) subscription(id, sku string) *emulator.Subscription {
	return find(l.google.World().Subscriptions, id, sku)
}

func (l *life) changeAtGoogle() {
	name := pick(l.t, "customer", names...)
	edition := editions[slices.IndexFunc(editions, func(edition string) bool { return l.subscription("C0"+name, skus[edition]) != nil })]
	switch pick(l.t, "change", "seats", "seats", "suspension", "renewal", "plan", "rename", "upgrade", "add-on") {
	case "seats":
		l.sell(name, edition, `"seats": `+pick(l.t, "seats", "8", "10", "30", "40"))
	case "suspension":
		l.sell(name, edition, `"in_trial": false, "suspension_reasons": `+pick(l.t, "reasons", `[]`, `["RESELLER_INITIATED"]`, `["OTHER"]`))
	case "renewal":
		l.sell(name, edition, `"plan": "ANNUAL_MONTHLY_PAY", "renewal_type": "`+pick(l.t, "renewal", choices[book.RenewalType][1:]...)+`"`)
	case "plan":
		l.sell(name, edition, `"plan": "FLEXIBLE", "renewal_type": ""`)
	case "rename":
		l.renames++
		l.load(`{"customers": [{"id": "C0%s", "domain": "%[1]s%d.example"}]}`, name, l.renames)
		l.correctUnaccepted("C0" + name)
	case "upgrade":
		if to := pick(l.t, "edition", editions...); to != edition {
			l.sell(name, to, fmt.Sprintf(`"switch_from": %q`, skus[edition]))
		}
	case "add-on":
		l.sell(name, "vault", fmt.Sprintf(`"seats": 10, "removed": %t`, l.subscription("C0"+name, skus["vault"]) != nil))
	}
}

// correctUnaccepted types the present domain in the rows that have one which no accepted row has, since nothing ties it to the customer.
func (l *life) correctUnaccepted(id string) {
	accepted := l.refresh().Accepted
	for i, row := range l.file.Rows {
		isKnown := slices.ContainsFunc(accepted, func(e book.Entry) bool { return e.Customer == row.Customer && !e.Deleted })
		if l.witness[row.Number].id == id && !isKnown {
			l.file.Rows[i].Customer = l.domainOf(id)
		}
	}
}

func (l *life) wait() { l.google.Advance(pick[time.Duration](l.t, "days", 1, 40, 370) * day) }

func (l *life) planOnly() {
	l.shown = append(l.shown, l.refresh())
	l.sinceApply++
}

func (l *life) pullNow() {
	l.planOnly()
	l.pullFrom(len(l.shown)-1, pick(l.t, "overwrite", false, false, false, true))

	plan := book.Compare(l.file, l.refresh(), l.settings)
	if drift := plan.Drift; !l.witness.hasEdits() &&
		(len(drift.Cells)+len(drift.Unlisted)+len(plan.Problems) > 0 || len(plan.Writes) > 0 && l.settings.Enforce == nil) {
		l.t.Fatalf("a pull with no waiting edit has left: %q", findings(plan))
	}
}

func (l *life) pullStale() {
	l.pullFrom(rapid.IntRange(0, len(l.shown)-1).Draw(l.t, "shown"), false)
}

// pullFrom lets a pull replace an edit only if it overwrites, or if its state is from before an apply, and so cannot know what was
// accepted.
// It may settle one only by a read that came after the edit.
func (l *life) pullFrom(read int, overwrite bool) {
	shown, outdated := l.shown[read], read < len(l.shown)-l.sinceApply
	before := len(l.file.Rows)
	updates := l.pull(shown, overwrite)
	l.t.Logf("pulled:\n%s", spell(l.file))
	for _, u := range updates {
		if u.Before.Number == 0 {
			l.witness.add(l.file.Rows[before], u.After.CustomerID)
			before++
			continue
		}
		for _, column := range u.Met {
			if column != book.SKU && shows(shown, u.After, column) && (read >= l.witness[u.Before.Number].cells[column].readsBefore || outdated) {
				l.witness[u.Before.Number].pull(column, u.After.Cells[column])
			}
		}
		for _, column := range book.Followed {
			if u.After.Cells[column] != u.Before.Cells[column] && l.witness[u.Before.Number].pull(column, u.After.Cells[column]) && !overwrite &&
				!outdated {
				l.t.Fatalf("the pull has replaced an edit of %s in row %d", column.Name(), u.Before.Number)
			}
		}
	}
}

// shows reports whether Google had a cell's value at a read. Only then may a pull settle the edit.
func shows(shown book.State, row book.Row, column book.Column) bool {
	held := shown.Read.Customers[row.CustomerID].Of(row.SKU)[0]
	then := emulator.Subscription{
		Seats: held.SeatCount(), Plan: string(held.Plan), RenewalType: held.RenewalType,
		SuspensionReasons: held.SuspensionReasons,
	}
	return valueOf(&then, column) == row.Cells[column]
}

func (l *life) planAndApply() {
	l.applyAndCheck(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) emulator.Fault {
		return emulator.Fault{
			Kind: pick(t, "kind", emulator.Refuse, emulator.FailAfter, emulator.Drop, emulator.Late), Status: pick(t, "status", 400, 503),
			Method: "subscriptions." + pick(t, "method", "changeSeats", "insert", "list", "suspend", "changePlan", "changeRenewalSettings",
				"activate"),
			// Customers are applied side by side, so a fault that named none would strike by chance.
			Match: "C0" + pick(t, "victim", names...), Skip: pick(t, "skip", 0, 0, 1), Times: pick(t, "times", -1, 1),
		}
	}), 0, 4).Draw(l.t, "faults")...)
}

func (l *life) applyAndCheck(faults ...emulator.Fault) {
	before := l.google.World().Subscriptions
	plan, outcome := l.apply(faults...)
	after := l.google.World().Subscriptions
	l.t.Logf("applied: %s\nfailures: %+v", strings.Join(findings(plan), "\n"), outcome.Failures)
	l.shown, l.sinceApply = append(l.shown, l.state), 1

	l.checkNamed(plan)
	l.checkAsked(before, after)
	l.noteWhatLanded(before, after)
	l.checkNothingLost(plan, outcome, after)
}
