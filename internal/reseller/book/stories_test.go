package book_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// These are the decisions that rest on what came of an earlier apply or pull.

func (r *rig) adopts(rows string) {
	r.file = fileOf(rows)
	r.adopt()
}

func (r *rig) plans(want ...string) {
	r.t.Helper()
	expect(r.t, "the plan", findings(book.Compare(r.file, r.refresh(), r.settings)), want...)
}

// applies lists the calls that changed anything, and then the failures.
func (r *rig) applies(rows, want string, faults ...emulator.Fault) {
	r.t.Helper()
	if rows != "" {
		r.types(rows)
	}
	plan, outcome := r.apply(faults...)
	var got []string
	for _, call := range r.google.Calls() {
		if call.Changed && call.Method != "batch" {
			got = append(got, strings.TrimPrefix(call.Method, "subscriptions."))
		}
	}
	for _, failure := range outcome.Failures {
		got = append(got, "failed:"+failure.Customer)
	}
	if strings.Join(got, " ") != want {
		r.t.Fatalf("the apply gave %q, want %q\nplan: %q\nfailures: %+v\nnotes: %+v", got, want, findings(plan), outcome.Failures, outcome.Notes)
	}
}

func refuse(method, match string) emulator.Fault {
	return emulator.Fault{Kind: emulator.Refuse, Status: 400, Method: "subscriptions." + method, Match: match, Times: -1}
}

// blackout carries out the first insert, loses its answer, and fails every read after it.
var blackout = []emulator.Fault{
	{Kind: emulator.Drop, Method: "subscriptions.insert"},
	{Kind: emulator.Refuse, Status: 503, Method: "subscriptions.list", Skip: 1, Times: -1},
}

func (r *rig) offers(token string) {
	r.load(`{"customers": [{"id": "C0acme", "foreign": true, "transfer_token": %q}]}`, token)
}

// Each story starts with acme.example on Business Standard.
var stories = map[string]func(*rig){
	"one customer's failure stops no other": func(r *rig) {
		r.newCustomer("birch", "standard")
		r.adopts("acme standard; birch standard")
		r.applies("acme standard suspended; birch standard suspended", "suspend failed:acme.example", refuse("suspend", "C0acme"))
		r.plans("write: Suspends acme.example")
	},
	"an enforced plan starts no term, whatever else is edited": func(r *rig) {
		r.settings.Enforce = []book.Column{book.Plan}
		r.sell("acme", "standard", `"plan": "ANNUAL_MONTHLY_PAY"`)
		r.adopts("acme standard seats=30 plan=annual")
		r.sell("acme", "standard", `"plan": "FLEXIBLE", "renewal_type": ""`)
		r.applies("acme standard seats=40 plan=annual commit", "changeSeats")
		r.plans("note: drift never starts an annual term", "drift: plan is FLEXIBLE")
	},
	"a switch that is refused": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible create")
		r.sell("acme", "standard", `"seats": 35`)
		r.applies("acme plus seats=30 plan=flexible create", "failed:acme.example", refuse("insert", ""))
		r.applies("", "insert")
		r.plans("drift: seats is 35")
	},
	"a switch whose second step fails": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.applies("acme plus seats=40 suspended", "insert failed:acme.example", refuse("suspend", ""))
		r.sell("acme", "plus", `"seats": 45`)
		r.plans("write: Suspends", "drift: seats is 45")
	},
	"a switch that lands unseen": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.applies("acme plus seats=30", "insert failed:acme.example", blackout...)
		r.applies("", "")
		r.applies("acme standard seats=30", "insert")
		r.applies("acme plus seats=30", "insert")
	},
	"an order whose second step fails": func(r *rig) {
		r.adopts("acme standard")
		r.applies("acme standard; acme vault seats=9 plan=flexible create suspended", "insert failed:acme.example", refuse("suspend", ""))
		r.applies("", "suspend")
		r.plans()
	},
	"an order that may have landed waits": func(r *rig) {
		r.adopts("acme standard")
		r.applies("acme standard; acme vault seats=9 plan=flexible create", "failed:acme.example",
			emulator.Fault{Kind: emulator.Refuse, Status: 503, Method: "subscriptions.insert"})
		r.plans("note: An earlier write is unconfirmed")
		r.applies("", "")
		r.settings.SendAgain = []string{r.state.Unconfirmed[0].ID}
		r.applies("", "insert")
		r.plans()
	},
	"a renewal type waits for the plan that it goes with": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible commit")
		r.applies("acme standard seats=30 plan=annual renewal=payg commit", "failed:acme.example", refuse("changePlan", ""))
		r.plans("serious: Moves", "write: Sets the renewal type")
	},
	"a suspension waits for the end of the trial": func(r *rig) {
		r.sell("acme", "standard", `"seats": 10, "in_trial": true`)
		r.adopts("acme standard")
		r.applies("acme standard start suspended", "failed:acme.example", refuse("startPaidService", ""))
		r.applies("", "startPaidService suspend")
	},
	"a new customer whose order fails": func(r *rig) {
		r.adopts("acme standard")
		r.applies("acme standard; new standard seats=5 plan=flexible create details", "customers.insert failed:new.example", refuse("insert", ""))
		r.applies("", "insert")
		r.plans()
	},
	"a transfer that moves one of two": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.offers("FIRST123")
		r.adopts("")
		r.applies("acme standard seats=35 token=FIRST123; acme vault seats=30 plan=flexible create token=FIRST123", "insert failed:acme.example",
			refuse("insert", "Vault"))
		r.plans("serious: Transfers acme.example to you: Google Vault", "write: to 35 seats")

		// The token runs out. What was left behind must not be bought in its place.
		r.load(`{"customers": [{"id": "C0acme", "transfer_token": "SECOND12"}]}`)
		r.plans("error: has not moved")
		r.applies("acme standard seats=35 token=SECOND12; acme vault seats=30 plan=flexible create token=SECOND12", "insert changeSeats")
		r.plans()
	},
	"a token that is left over, or replaced": func(r *rig) {
		r.offers("FIRST123")
		r.adopts("acme standard seats=30 token=FIRST123")
		r.applies("", "insert")
		r.applies("acme standard seats=30 token=FIRST123; acme vault seats=9 plan=flexible create token=FIRST123", "insert")
		r.sell("acme", "standard", `"seats": 35`)
		r.types("acme standard seats=30 token=OTHER123; acme vault seats=9 plan=flexible create token=OTHER123")
		r.plans("note: clear the cell", "drift: seats is 35")
		r.applies("", "")
		r.plans("drift: seats is 35")
	},
	"a customer who leaves and returns": func(r *rig) {
		r.offers("FIRST123")
		r.adopts("")
		r.applies("acme standard seats=30 plan=flexible create token=FIRST123", "insert")
		r.sell("acme", "standard", `"seats": 12`)
		r.offers("SECOND12")
		r.plans("gone: acme.example")
		r.applies("acme standard seats=30 plan=flexible create token=SECOND12", "insert")
		r.plans("drift: seats is 12")
	},
	"a customer who was away at the adoption": func(r *rig) {
		r.load(`{"customers": [{"id": "C0acme", "access_disabled": true}]}`)
		r.adopts("acme standard seats=20 suspended=no")
		r.load(`{"customers": [{"id": "C0acme", "access_disabled": false}]}`)
		r.pull(r.refresh(), false)
		r.sell("acme", "standard", `"seats": 35`)
		r.plans("drift: seats is 35 at Google, and 30")
	},
	"a row that is deleted, applied and brought back": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.adopts("acme standard seats=30; acme vault seats=30 plan=flexible create")
		r.applies(" ", "")
		r.sell("acme", "standard", `"seats": 35`)
		r.sell("acme", "vault", `"removed": true`)
		r.types("acme standard seats=30; acme vault seats=30 plan=flexible create")
		r.plans("serious: Buys", "drift: seats is 35")
	},
	"a gone row that is unreadable for one apply": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.adopts("acme standard; acme vault seats=30 plan=flexible create")
		r.sell("acme", "vault", `"removed": true`)
		r.applies("acme standard; ? vault bad", "")
		r.applies("acme standard; acme vault seats=30 plan=flexible create", "")
	},
	"rows with no domain": func(r *rig) {
		r.load(`{"switches": {"omit_customer_domain": true}}`)
		r.adopts("")
		r.pull(r.refresh(), false)
		r.load(`{"customers": [{"id": "C0acme", "domain": "apex.example"}]}`)
		r.plans("drift: acme.example is now apex.example")
		r.applies("apex standard seats=40", "changeSeats")
	},
	"a domain that teams share": func(r *rig) {
		r.load(`{"customers": [{"id": "C0one", "domain": "team.example", "customer_type": "team"},
			{"id": "C0two", "domain": "team.example", "customer_type": "team"}]}`)
		r.sell("one", "vault", `"seats": 5`)
		r.sell("two", "vault", `"seats": 5`)
		r.adopts("acme standard")
		r.types("acme standard; team vault seats=9")
		r.plans("error: one customer's name", "unlisted: team.example", "unlisted: team.example")
		r.applies("acme standard; team vault id=C0two seats=9", "changeSeats")
	},
	"a change of path or sheet, and of whole_book": func(r *rig) {
		r.newCustomer("birch", "standard")
		r.settings.Partial = true
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		forOldArguments := r.refresh()
		r.types("acme standard seats=30; birch standard seats=40")
		for _, r.settings.Partial = range []bool{true, false} {
			expect(r.t, "the plan", findings(book.Compare(r.file, forOldArguments, r.settings)), "note: wait for the next plan",
				"drift: seats is 35")
		}
		r.applies("", "changeSeats")
	},
	"a pull from before a switch": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		stale := r.refresh()
		r.applies("acme plus seats=30", "insert")
		r.sell("acme", "plus", `"seats": 40`)
		r.pull(stale, false)
		r.plans("drift: seats is 40 at Google, and 35")
	},
	"a pull from before a rename": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible create")
		stale := r.refresh()
		r.load(`{"customers": [{"id": "C0acme", "domain": "apex.example"}]}`)
		r.types("apex plus seats=30 plan=flexible create")
		r.pull(stale, false)
		r.plans("serious: Switches")
	},
	"a pull from before the row was added": func(r *rig) {
		r.adopts("")
		stale := r.refresh()
		r.applies("acme standard seats=30 plan=flexible create", "")
		r.types("acme plus seats=30 plan=flexible create")
		r.pull(stale, false)
		r.plans("serious: Switches")
	},
	"an edit to match Google, which is pulled and never applied": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 40`)
		r.types("acme standard seats=40; acme vault seats=30")
		r.pull(r.refresh(), false)
		r.sell("acme", "standard", `"seats": 30`)
		r.sell("acme", "vault", `"seats": 20`)
		r.plans("drift: seats is 30 at Google, and 40", "drift: seats is 20 at Google, and 30")
	},
	"a suspension of an edition that was upgraded at Google": func(r *rig) {
		r.adopts("acme standard suspended=no")
		r.sell("acme", "plus", `"switch_from": "`+skus["standard"]+`"`)
		r.applies("acme standard suspended", "")
		r.plans("error: Pull, which follows that", "drift: edition is Business Plus")
		r.pull(r.refresh(), false)
		r.applies("", "suspend")
	},
	"an order that is left over at the adoption": func(r *rig) {
		r.adopts("acme standard; acme vault seats=9 plan=flexible create")
		r.pull(r.refresh(), true)
		r.plans("error: does not hold Google Vault")
	},
	"a pull from before an edit does not settle it": func(r *rig) {
		r.adopts("acme standard suspended=no")
		r.sell("acme", "standard", `"suspension_reasons": ["RESELLER_INITIATED"]`)
		r.pull(r.refresh(), false)
		r.types("acme standard suspended=no") // As the stored read saw it.
		r.pull(r.state, false)
		r.applies("", "activate")
	},
	"nor a switch": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "plus", `"switch_from": "`+skus["standard"]+`", "seats": 35`)
		r.pull(r.refresh(), false)
		r.types("acme standard seats=35")
		r.pull(r.state, false)
		r.applies("", "insert")
	},
	"a pull that overwrites a switch which has been applied": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.types("acme plus seats=30")
		stale := r.refresh()
		r.applies("", "insert")
		r.pull(stale, true)
		r.sell("acme", "plus", `"seats": 40`)
		r.plans("drift: edition is Business Plus")
		r.pull(r.refresh(), false)
		r.plans()
	},
	"a suspension that lands unseen, and is put back": func(r *rig) {
		r.adopts("acme standard suspended=no")
		r.applies("acme standard suspended", "suspend failed:acme.example", blackout[1])
		r.types("acme standard suspended=no")
		r.pull(r.state, false)
		r.pull(r.refresh(), false)
		r.applies("", "failed:acme.example", refuse("activate", ""))
		r.plans("write: Activates")
		r.applies("", "activate")
		r.sell("acme", "standard", `"suspension_reasons": ["RESELLER_INITIATED"]`)
		r.plans("drift: suspended is yes")
	},
	"a switch that lands unseen, and is put back": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.applies("acme plus seats=30", "insert failed:acme.example", blackout...)
		r.types("acme standard seats=30")
		r.pull(r.refresh(), false)
		r.plans("serious: from Business Plus to Business Standard")
		r.applies("", "insert")
		r.plans()
	},
	"an edit that is refused, and put back": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		r.applies("acme standard seats=40", "failed:acme.example", refuse("changeSeats", ""))
		r.applies("acme standard seats=30", "")
	},
	"a suspension at the adoption waits for Google's own to end": func(r *rig) {
		r.sell("acme", "standard", `"suspension_reasons": ["OTHER"]`)
		r.adopts("acme standard suspended")
		r.plans("note: The edit waits")
		r.pulls("acme standard suspended")
		r.plans("note: The edit waits")
		r.pull(r.refresh(), true)
		r.plans()
	},
	"a trial that Google has suspended is passed over aloud": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.sell("acme", "vault", `"seats": 10, "in_trial": true, "suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]`)
		r.adopts("acme standard; acme vault")
		r.types("acme standard; acme vault suspended")
		r.plans("note: is passed over")
	},
	"a deleted row whose customer is away for one apply": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.applies(" ", "")
		r.load(`{"customers": [{"id": "C0acme", "access_disabled": true}]}`)
		r.applies("", "")
		r.load(`{"customers": [{"id": "C0acme", "access_disabled": false}]}`)
		r.sell("acme", "standard", `"seats": 35`)
		r.types("acme standard seats=30")
		r.plans("drift: seats is 35")
	},
	"the file from before a pull": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		r.pull(r.refresh(), false)
		r.types("acme standard seats=30")
		r.plans("serious: undoes a change at Google that a pull brought in: seats became 35")
	},
}

func TestStories(t *testing.T) { tell(t, stories) }

func tell(t *testing.T, stories map[string]func(*rig)) {
	for name, story := range stories {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t)
				r.load(`{"now": %q}`, today.Format(time.RFC3339))
				r.newCustomer("acme", "standard")
				story(r)
				if left := r.refresh().Unconfirmed; len(left) > 0 {
					t.Fatalf("still unconfirmed: %+v", left)
				}
			})
		})
	}
}
