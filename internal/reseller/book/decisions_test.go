package book_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/book"
)

// decision is one row of the table. A blank file is as accepted.
type decision struct {
	name                   string
	accepted, file, google string
	enforce                []book.Column
	partial                bool
	// plan has a line for each finding, with " | " between two.
	plan string
	// pulled is the file after a pull, and overwritten after one with -overwrite. Blank is unchanged, and not checked, in that order.
	pulled, overwritten string
	// afterPull is the next plan, if its writes and errors are others than before.
	afterPull string
}

const whole = "seats=30 plan=flexible suspended=no"

var cellDecisions = []decision{
	{name: "in step", accepted: "acme standard " + whole, google: "acme standard"},
	{
		name: "edited", accepted: "acme standard seats=30", file: "acme standard seats=40", google: "acme standard",
		plan: "write: to 40 seats, from 30. ", overwritten: "acme standard seats=30",
	},
	{
		name: "edited, and changed at Google", accepted: "acme standard seats=30", file: "acme standard seats=40",
		google: "acme standard seats=35",
		plan:   "serious: it was 30, Google has 35, and the book says 40", overwritten: "acme standard seats=35",
	},
	{name: "edited to match", accepted: "acme standard seats=30", file: "acme standard seats=35", google: "acme standard seats=35"},
	{
		name: "changed at Google", accepted: "acme standard seats=30 plan=annual renewal=renew suspended=no",
		google: "acme standard seats=35 plan=annual renewal=CANCEL suspended",
		plan:   "drift: seats is 35 | drift: renewal_type is CANCEL | drift: suspended is yes",
		pulled: "acme standard seats=35 plan=annual renewal=CANCEL suspended",
	},
	{
		name: "one cell edited and another changed", accepted: "acme standard seats=30 suspended=no", file: "acme standard seats=30 suspended",
		google: "acme standard seats=35",
		plan:   "write: Suspends | drift: seats is 35", pulled: "acme standard seats=35 suspended",
	},
	{
		name: "a term that ended as flexible", accepted: "acme standard plan=annual renewal=renew", google: "acme standard",
		plan: "drift: plan is FLEXIBLE | drift: renewal_type is not set", pulled: "acme standard plan=flexible",
	},
	{name: "blank", accepted: "acme standard", google: "acme standard seats=35 suspended"},
	{
		name: "blanked", accepted: "acme standard seats=30 suspended", file: "acme standard", google: "acme standard seats=35 suspended",
		plan: "note: It stays suspended",
	},
	{name: "filled in", accepted: "acme standard", file: "acme standard seats=40", google: "acme standard", plan: "write: to 40 seats"},
	{
		name: "references and allow_commitment ask for nothing", accepted: "acme standard seats=20",
		file: "acme standard seats=20 commit order=PO deal=D create", google: "acme standard",
		plan:   "note: purchase_order_id that cannot be sent | note: deal_code that cannot be sent | drift: seats is 30",
		pulled: "acme standard seats=30 commit order=PO deal=D",
	},
	{
		name: "an edit that Google would refuse", accepted: "acme standard seats=30", file: "acme standard seats=20",
		google: "acme standard plan=annual", plan: "error: cannot be reduced",
	},

	{
		name: "a new term takes seats that agree", accepted: "acme standard seats=30 plan=flexible commit",
		file: "acme standard seats=30 plan=annual commit", google: "acme standard",
		plan: "serious: annual term of 30 seats",
	},
	{
		name: "a new term takes edited seats", accepted: "acme standard seats=30 plan=flexible commit",
		file: "acme standard seats=12 plan=annual commit", google: "acme standard",
		plan: "serious: annual term of 12 seats",
	},
	{
		name: "a new term takes no stale seats", accepted: "acme standard seats=40 plan=flexible commit",
		file: "acme standard seats=40 plan=annual commit", google: "acme standard",
		plan: "error: seats was not edited | drift: seats is 30", pulled: "acme standard seats=30 plan=annual commit",
		afterPull: "serious: annual term of 30 seats",
	},
	{
		name: "a new term needs consent", accepted: "acme standard seats=30 plan=flexible", file: "acme standard seats=30 plan=annual",
		google: "acme standard", plan: "error: allow_commitment",
	},

	{name: "a trial that has a plan is still a trial", accepted: "acme standard plan=TRIAL", google: "acme standard trial seats=10"},
	{
		name: "a trial that has become paid", accepted: "acme standard plan=TRIAL start=no", google: "acme standard",
		plan: "drift: plan is FLEXIBLE", pulled: "acme standard plan=flexible start=no",
	},
	{
		name: "a trial is converted", accepted: "acme standard plan=TRIAL", file: "acme standard plan=flexible start",
		google: "acme standard plan=TRIAL trial seats=10",
		plan:   "serious: Moves | serious: Starts paid service",
	},
	{name: "a stale start converts no trial", accepted: "acme standard plan=flexible start", google: "acme standard trial seats=10"},
	{
		name: "an ended trial that names its plan", accepted: "acme standard seats=10 plan=annual commit",
		file:   "acme standard seats=10 plan=annual commit start",
		google: "acme standard seats=10 plan=annual suspended=TRIAL_ENDED", plan: "serious: Moves | serious: annual term of 10 seats",
	},
}

var enforceDecisions = []decision{
	{
		name: "suspended", enforce: []book.Column{book.Suspended}, accepted: "acme standard seats=20 suspended", google: "acme standard",
		plan: "write: undoes a change | drift: seats is 30", pulled: "acme standard seats=30 suspended",
		overwritten: "acme standard seats=30 suspended=no",
	},
	{
		name: "a cap", enforce: []book.Column{book.Seats}, accepted: "acme standard seats=20", google: "acme standard",
		plan: "write: to 20 seats",
	},
	{
		name: "annual seats are not bought", enforce: []book.Column{book.Seats}, accepted: "acme standard seats=40",
		google: "acme standard plan=annual",
		plan:   "note: Drift never buys seats | drift: seats is 30", pulled: "acme standard seats=30",
	},
	{
		name: "a term is not started", enforce: []book.Column{book.Plan, book.Seats}, accepted: "acme standard seats=30 plan=annual commit",
		google: "acme standard",
		plan:   "note: annual | drift: plan is FLEXIBLE", pulled: "acme standard seats=30 plan=flexible",
	},
	{
		name: "nor by new consent", enforce: []book.Column{book.Plan}, accepted: "acme standard seats=30 plan=annual",
		file: "acme standard seats=30 plan=annual commit", google: "acme standard",
		plan: "note: annual | drift: plan is FLEXIBLE", pulled: "acme standard seats=30 plan=flexible commit",
	},
	{
		name: "a renewal is turned off", enforce: []book.Column{book.RenewalType}, accepted: "acme standard renewal=CANCEL",
		google: "acme standard plan=annual renewal=renew", plan: "serious: to CANCEL",
	},
	{
		name: "a renewal is not turned on", enforce: []book.Column{book.RenewalType}, accepted: "acme standard renewal=renew",
		google: "acme standard plan=annual renewal=CANCEL",
		plan:   "note: Drift never turns on | drift: renewal_type is CANCEL", pulled: "acme standard renewal=CANCEL",
	},
	{
		name: "a repair that waits is not pulled away", enforce: []book.Column{book.Suspended}, accepted: "acme standard suspended; acme vault",
		file:   "acme standard suspended; acme vault bad",
		google: "acme standard; acme vault", plan: "error: unreadable | drift: suspended is no",
	},
}

var rowDecisions = []decision{
	{
		name: "only a header", file: " ", google: "acme standard; birch vault plan=annual renewal=CANCEL suspended",
		plan:   "unlisted: acme.example | unlisted: birch.example",
		pulled: "acme standard " + whole + "; birch vault seats=30 plan=annual renewal=CANCEL suspended",
	},
	{
		name: "a SKU that is held twice", file: " ", google: "acme standard; acme standard seats=9", plan: "unlisted: acme | unlisted: acme",
		pulled: "acme standard",
	},
	{
		name: "part of the book", partial: true, accepted: "acme standard", google: "acme standard; acme vault; birch standard",
		plan: "unlisted: Vault", pulled: "acme standard; acme vault " + whole,
	},
	{
		name: "deleted", accepted: "acme standard seats=20 suspended", file: " ", google: "acme standard", plan: "unlisted: has no row",
		pulled: "acme standard " + whole,
	},
	{
		name: "deleted and brought back", accepted: "acme standard seats=20 suspended deleted", file: "acme standard seats=20 suspended",
		google: "acme standard",
		plan:   "drift: seats | drift: suspended", pulled: "acme standard seats=30 suspended=no",
	},
	{
		name: "brought back with a cell that still agrees", accepted: "acme standard seats=20 suspended=no deleted",
		file: "acme standard seats=20 suspended=no", google: "acme standard",
		plan: "drift: seats", pulled: "acme standard seats=30 suspended=no",
	},
	{
		name: "brought back under a domain that is no more", accepted: "acme standard deleted", file: "acme standard",
		google: "apex standard id=C0acme",
		plan:   "error: no such customer | unlisted: apex.example",
	},
	{name: "gone", accepted: "acme standard; acme vault seats=9 plan=flexible create", google: "acme standard", plan: "gone: Vault"},
	{
		name: "gone, and edited", accepted: "acme standard; acme vault seats=9", file: "acme standard; acme vault seats=10",
		google: "acme standard", plan: "error: is gone | gone: Vault",
	},
	{name: "the customer has left", accepted: "acme standard seats=20 plan=flexible create", plan: "gone: acme.example"},
	{
		name: "added for what is held", file: "acme standard seats=40", google: "acme standard",
		plan: "serious: to 40 seats, from 30 (the row has no pull_record", afterPull: "write: to 40 seats",

		overwritten: "acme standard seats=30",
	},
	{
		name: "added without create_if_missing", accepted: "acme standard", file: "acme standard; acme vault seats=9 plan=flexible",
		google: "acme standard", plan: "error: write yes under create_if_missing",
	},
	{
		name: "ordered", accepted: "acme standard", file: "acme standard; acme vault seats=9 plan=flexible create", google: "acme standard",
		plan: "serious: Buys",
	},
	{name: "an unknown customer", file: "acne standard seats=9", plan: "error: no such customer"},

	{
		name: "a suspension takes add-ons first", accepted: "acme standard; acme vault; acme free",
		file:   "acme standard suspended; acme vault suspended; acme free suspended",
		google: "acme standard; acme vault; acme free plan=FREE", plan: "write: Vault | write: Standard | note: is passed over",
	},
	{
		name: "also before a switch", accepted: "acme standard; acme vault", file: "acme plus suspended; acme vault suspended",
		google: "acme standard; acme vault",
		plan:   "write: Vault | serious: Switches | write: Suspends acme.example's Business Plus",
	},
	{
		name: "a restore takes the edition first", accepted: "acme vault suspended; acme standard suspended",
		file:   "acme vault suspended=no; acme standard suspended=no",
		google: "acme standard suspended; acme vault suspended", plan: "write: Standard | write: Vault",
	},
	{
		name: "a trial is passed over", accepted: "acme standard; acme vault", file: "acme standard suspended; acme vault suspended",
		google: "acme standard; acme vault trial",
		plan:   "write: Standard | note: active add-on | note: is passed over",
	},
	{
		name: "a trial alone is not", accepted: "acme standard; acme vault", file: "acme standard; acme vault suspended",
		google: "acme standard; acme vault trial", plan: "error: it is a trial",
	},

	{
		name: "a bad row holds up only its customer", accepted: "acme standard; acme vault; birch standard",
		file:   "acme standard suspended; acme vault bad; birch standard suspended",
		google: "acme standard; acme vault; birch standard", plan: "write: birch | error: unreadable",
	},
	{
		name: "a bad row that names nobody", accepted: "acme standard; birch standard", file: "? standard bad; birch standard suspended",
		google: "acme standard; birch standard",
		plan:   "write: birch | error: unreadable | note: acme.example waits until row 2",
	},
	{
		name: "beside it, a switch is no order", accepted: "acme standard seats=30 plan=flexible create",
		file: "? standard bad; acme plus seats=30 plan=flexible create", google: "acme standard",
		plan: "error: unreadable | note: acme.example waits",
	},
	{
		name: "a misspelt customer gets no second row", accepted: "acme standard", file: "acne standard", google: "acme standard",
		plan: "error: no such customer | unlisted: acme",
	},
}

var nameDecisions = []decision{
	{
		name: "renamed", accepted: "acme standard", google: "apex standard id=C0acme", plan: "drift: acme.example is now apex.example",
		pulled: "apex standard",
	},
	{
		name: "a corrected domain", accepted: "acme standard seats=40 plan=annual commit", file: "apex standard seats=40 plan=annual commit",
		google: "apex standard id=C0acme plan=annual",
		plan:   "drift: seats is 30", pulled: "apex standard seats=30 plan=annual",
	},
	{name: "a domain replaced by the ID", accepted: "acme standard seats=30", file: "C0acme standard seats=30", google: "acme standard"},
	{
		name: "an edit under the old domain", accepted: "acme standard", file: "acme standard suspended", google: "apex standard id=C0acme",
		plan: "write: Suspends | drift: is now", pulled: "apex standard suspended",
	},
	{
		name: "an order under the old domain", accepted: "acme standard", file: "acme standard; acme vault seats=9 plan=flexible create",
		google: "apex standard id=C0acme",
		plan:   "serious: Buys | drift: is now", pulled: "apex standard; apex vault seats=9 plan=flexible create",
	},
	{
		name: "the old domain goes to another", accepted: "acme standard seats=30",
		google: "apex standard id=C0acme; acme standard id=C0new seats=9",
		plan:   "drift: is now apex.example | unlisted: acme.example",
		pulled: "apex standard seats=30; acme standard seats=9 plan=flexible suspended=no",
	},
	{
		name: "a new row under it could be for either", accepted: "acme standard", file: "apex standard; acme vault seats=9 plan=flexible create",
		google: "apex standard id=C0acme; acme standard id=C0new", plan: "error: gone to another customer, C0new | unlisted: acme.example",
		pulled: "apex standard; acme vault seats=9 plan=flexible create; C0new standard " + whole,
	},
	{
		name: "two domains swapped, and corrected", accepted: "acme standard seats=30; birch standard seats=9",
		file:   "birch standard seats=30; acme standard seats=9",
		google: "birch standard id=C0acme; acme standard id=C0birch seats=9", plan: "error: gone to another | error: gone to another",
	},
	{
		name: "the ID says who is meant", accepted: "acme standard", file: "C0acme standard suspended",
		google: "apex standard id=C0acme; acme standard id=C0new",
		plan:   "write: C0acme | unlisted: acme.example", pulled: "C0acme standard suspended; acme standard " + whole,
	},
	{
		name: "the domain of one who left goes to another", accepted: "acme standard seats=9", google: "acme standard id=C0new",
		plan: "unlisted: acme.example | gone: acme.example", pulled: "acme standard seats=9; C0new standard " + whole,
	},
	{
		name: "a row copied with its ID", accepted: "acme standard",
		file: "acme standard id=C0acme; birch vault id=C0acme seats=9 plan=flexible create", google: "acme standard",
		plan: "error: If the row was copied",
	},
	{
		name: "two names for one subscription", accepted: "acme standard", file: "acme standard; C0acme standard seats=9",
		google: "acme standard", plan: "error: same subscription",
	},
	{
		name: "teams are added by their IDs", file: " ", google: "acme standard id=C0one; acme standard id=C0two",
		plan:   "unlisted: acme | unlisted: acme",
		pulled: "C0one standard " + whole + "; C0two standard " + whole,
	},
	{
		name: "a team keeps its row when another joins", accepted: "acme standard id=C0one", file: "acme standard suspended",
		google: "acme standard id=C0one; acme standard id=C0two",
		plan:   "write: Suspends | unlisted: acme", pulled: "acme standard suspended; C0two standard " + whole,
	},
}

var editionDecisions = []decision{
	{
		name: "replaced", accepted: "acme standard seats=40 plan=flexible create", file: "acme plus seats=40 plan=flexible create",
		google: "acme standard",
		plan:   "serious: Switches", pulled: "acme plus seats=30 plan=flexible create", overwritten: "acme standard seats=30 plan=flexible",
	},
	{
		name: "stale seats do not set the new term", accepted: "acme standard seats=40 commit", file: "acme plus seats=40 commit",
		google: "acme standard plan=annual",
		plan:   "serious: annual term of 30 seats", pulled: "acme plus seats=30 commit",
	},
	{
		name: "replaced, with seats that both have changed", accepted: "acme standard seats=20", file: "acme plus seats=40",
		google: "acme standard", plan: "serious: it was 20, Google has 30, and the book says 40",
	},
	{
		name: "replaced under an old domain", accepted: "acme standard", file: "acme plus", google: "apex standard id=C0acme",
		plan: "serious: Switches | drift: is now", pulled: "apex plus",
	},
	{
		name: "Google has it already", accepted: "acme standard seats=40 suspended=no", file: "acme plus seats=40 suspended=no",
		google: "acme plus plan=annual",
		plan:   "drift: seats is 30", pulled: "acme plus seats=30 suspended=no",
	},
	{
		name: "upgraded at Google", accepted: "acme standard seats=40", google: "acme plus", plan: "drift: edition is Business Plus",
		pulled: "acme plus seats=30",
	},
	{
		name: "upgraded at Google to a third", accepted: "acme starter", file: "acme standard", google: "acme plus",
		plan:        "error: nothing to switch from | unlisted: Plus",
		overwritten: "acme plus",
	},
	{
		name: "one of two is replaced", accepted: "acme starter; acme standard", file: "acme starter; acme plus",
		google: "acme starter; acme standard", plan: "serious: from Business Standard to Business Plus",
	},
	{
		name: "a gone row is deleted in the same edit", accepted: "acme starter; acme standard seats=30 plan=flexible create",
		file: "acme plus seats=30 plan=flexible create", google: "acme standard",
		plan: "serious: from Business Standard to Business Plus",
	},
	{
		name: "two are replaced by one", accepted: "acme starter; acme standard", file: "acme plus seats=30 plan=flexible create",
		google: "acme starter; acme standard", plan: "error: which takes the place of which",
	},
	{
		name: "one is replaced by two", accepted: "acme standard",
		file: "acme plus seats=9 plan=flexible create; acme starter seats=9 plan=flexible create", google: "acme standard",
		plan: "error: which takes the place | error: which takes the place",
	},
	{
		name: "switch_from says which", accepted: "acme starter; acme standard", file: "acme plus from=starter",
		google: "acme starter; acme standard",
		plan:   "serious: from Business Starter | unlisted: Standard",
	},
	{
		name: "a second is ordered", accepted: "acme standard", file: "acme standard; acme plus seats=9 plan=flexible create",
		google: "acme standard", plan: "serious: buys another edition beside it",
	},
	{
		name: "switch_from beside the old row", accepted: "acme standard seats=40",
		file: "acme standard seats=40; acme plus seats=40 from=standard", google: "acme standard",
		plan: "serious: Switches | drift: seats is 30", pulled: "acme standard seats=30; acme plus seats=30 from=standard",
	},
	{
		name: "beside the old row, and Google has it already", accepted: "acme standard seats=40",
		file: "acme standard seats=40; acme plus seats=40 from=standard", google: "acme plus",
		plan: "drift: seats is 30 | gone: Standard", pulled: "acme standard seats=40; acme plus seats=30 from=standard",
	},
	{
		name: "switch_from is left from the last switch", accepted: "acme standard from=starter", file: "acme plus from=starter",
		google: "acme standard", plan: "serious: from Business Standard",
	},
	{
		name: "left over, and Google has it already", accepted: "acme standard seats=40 from=starter", file: "acme plus seats=40 from=starter",
		google: "acme plus",
		plan:   "drift: seats is 30", pulled: "acme plus seats=30 from=starter",
	},
}

func TestTheDecisionTable(t *testing.T) {
	for group, decisions := range map[string][]decision{
		"cells": cellDecisions, "enforce": enforceDecisions, "rows": rowDecisions, "names": nameDecisions, "editions": editionDecisions,
	} {
		for _, d := range decisions {
			t.Run(group+"/"+d.name, d.check)
		}
	}
}

func lines(text string) []string {
	return slices.DeleteFunc(strings.Split(text, " | "), func(line string) bool { return line == "" })
}

// requests leaves the writes and errors, less the words that may change with a pull.
func requests(found []string) (kinds []string) {
	for _, line := range found {
		if kind, _, _ := strings.Cut(line, ": "); kind == "write" || kind == "serious" || kind == "error" {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

func (d decision) check(t *testing.T) {
	text := cmp.Or(d.file, d.accepted)
	file := fileOf(text)
	if d.file == "" {
		for i := range file.Rows {
			file.Rows[i].CustomerID = ""
		}
	}
	state, settings := stateOf(d.accepted, d.google, file), book.Settings{Enforce: d.enforce, Partial: d.partial}
	expect(t, "the plan", findings(book.Compare(file, state, settings)), lines(d.plan)...)

	pull := func(overwrite bool, want string) []string {
		pulled := pulledInto(file, book.Pull(file, state, settings, overwrite))
		if got, want := spell(pulled), spell(fileOf(want)); got != want {
			t.Fatalf("a pull with overwrite = %t gives:\n%s\nwant:\n%s", overwrite, got, want)
		}
		if edits := editsOf(pulled, state); len(editsOf(file, state)) == 0 && len(edits) > 0 {
			t.Fatalf("the pull has made an edit: %q", edits)
		}
		return findings(book.Compare(pulled, state, settings))
	}
	expect(t, "the plan after a pull", requests(pull(false, cmp.Or(d.pulled, text))), requests(lines(cmp.Or(d.afterPull, d.plan)))...)
	if d.overwritten != "" {
		expect(t, "the plan after a pull with -overwrite", pull(true, d.overwritten))
	}
}

// editsOf has Google change again, so that a cell which counts as an edit shows as a write or an error.
func editsOf(file book.File, state book.State) []string {
	packed, _ := state.Pack()
	state, _ = book.Unpack(packed)
	for _, atGoogle := range state.Read.Customers {
		for i := range atGoogle.Subscriptions {
			s := &atGoogle.Subscriptions[i]
			s.Seats, s.Status, s.SuspensionReasons = new(int64(77)), "SUSPENDED", []string{"RESELLER_INITIATED"}
		}
	}
	return requests(findings(book.Compare(file, state, book.Settings{})))
}

func TestAdoption(t *testing.T) {
	for _, c := range []struct {
		name, file, google   string
		differences, waiting int
		next                 string
	}{
		{"only a header", "", "acme standard", 0, 0, "unlisted: acme"},
		{"in step", "acme standard create commit from=starter " + whole, "acme standard", 0, 0, ""},
		{"cells that differ", "acme standard seats=40 suspended", "acme standard", 2, 0, "write: to 40 seats, from 30. | write: Suspends"},
		{"a cell that Google has no value for", "acme standard renewal=renew", "acme standard", 1, 0, "error: has no renewal type"},
		{"a trial to convert", "acme standard plan=flexible start", "acme standard trial seats=10", 1, 0, "serious: Starts paid service"},
		{"a row that is gone", "acme standard; acme vault seats=9; dune standard", "acme standard", 0, 0, "gone: Vault | gone: dune"},
		{"an order", "acme standard; acme vault seats=9 plan=flexible create", "acme standard", 0, 1, "serious: Buys"},
		{"a switch", "acme plus from=standard", "acme standard", 0, 1, "serious: Switches"},
		{"a token that is left over", "acme standard token=USED1234", "acme standard", 0, 0, ""},
		{"a bad row", "acme standard seats=40; acme vault bad", "acme standard; acme vault", 0, 0, "error: unreadable"},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := fileOf(c.file)
			adoption := book.Adopt(file, stateOf("", c.google, file))
			if len(adoption.Differences) != c.differences || len(adoption.Waiting) != c.waiting || len(adoption.Problems) != len(file.Problems) {
				t.Fatalf("got %+v", adoption)
			}
			next := book.Compare(file, adoption.State, book.Settings{})
			expect(t, "the next plan", findings(next), lines(c.next)...)
			if next.Changes != (len(next.Writes) > 0) {
				t.Fatalf("Changes is %t with %d writes", next.Changes, len(next.Writes))
			}
		})
	}
}

func TestASuspensionIsReportedFromDay50UnlessItIsLifted(t *testing.T) {
	for _, c := range []struct {
		days       time.Duration
		cell, plan string
	}{{48, "yes", ""}, {49, "yes", "long: day 50"}, {49, "no", "write: Activates"}} {
		file := fileOf("acme standard suspended=" + c.cell)
		state := stateOf("acme standard suspended", "acme standard suspended", file)
		state.SuspendedSince = map[string]time.Time{"C0acme/" + skus["standard"]: today.Add(-c.days * day)}
		expect(t, "the plan", findings(book.Compare(file, state, book.Settings{})), lines(c.plan)...)
	}
}

func TestTheDigestFollowsTheCellsAlone(t *testing.T) {
	digest := fileOf("acme standard seats=30; birch vault").Digest()
	for text, same := range map[string]bool{
		"birch vault; acme standard seats=30": true, "acme standard seats=31; birch vault": false, "acme plus seats=30; birch vault": false,
		"acme standard seats=30; birch vault token=NEW12345": false, "acme standard seats=30; birch vault details": false,
		"acme standard seats=30; birch vault bad": false,
	} {
		if (fileOf(text).Digest() == digest) != same {
			t.Errorf("%s: the digest is the same: %t", text, !same)
		}
	}
}
