package book_test

import (
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/book"
)

// These stories are about old copies of the file, and about edits that must not be ignored.

const suspendedByUs = `"suspension_reasons": ["RESELLER_INITIATED"]`

// pulls checks the file's cells after a pull from a fresh read.
func (r *rig) pulls(want string) {
	r.t.Helper()
	r.pull(r.refresh(), false)
	if got, want := spell(r.file), spell(fileOf(want)); got != want {
		r.t.Fatalf("the pull gives:\n%s\nwant:\n%s", got, want)
	}
}

func (r *rig) isInSync(want bool) {
	r.t.Helper()
	if plan := book.Compare(r.file, r.refresh(), r.settings); plan.InSync != want {
		r.t.Fatalf("InSync is %t with %q", plan.InSync, findings(plan))
	}
}

func (r *rig) hasNoChanges() {
	r.t.Helper()
	if plan := book.Compare(r.file, r.refresh(), r.settings); plan.Changes {
		r.t.Fatalf("the plan has changes: %q", findings(plan))
	}
}

var copyStories = map[string]func(*rig){
	"an older file undoes no pull": func(r *rig) {
		r.settings.Enforce = []book.Column{book.Suspended}
		r.adopts("acme standard seats=30 suspended=no")
		unpulled := r.file
		r.pulls("acme standard seats=30 suspended=no")
		pulledOnce := r.file
		r.sell("acme", "plus", `"switch_from": "`+skus["standard"]+`", "seats": 35, `+suspendedByUs)
		r.pull(r.refresh(), true)
		newest := r.file
		r.applies("", "")
		for _, r.file = range []book.File{unpulled, pulledOnce} {
			r.applies("", "")
			r.plans("drift: edition is Business Plus")
		}
		r.file = newest
		r.plans()
	},
	"an older file is not enforced": func(r *rig) {
		r.settings.Enforce = []book.Column{book.Suspended}
		r.adopts("acme standard suspended=no")
		old := r.file
		r.sell("acme", "standard", suspendedByUs)
		r.pull(r.refresh(), true)
		r.applies("", "")
		r.file = old
		r.plans("drift: suspended is yes")
	},
	"an older file goes back on an applied edit": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.pulls("acme standard seats=30")
		old := r.file
		r.applies("acme plus seats=40", "insert")
		r.file = old
		r.pulls("acme standard seats=30")
		r.plans("serious: goes back on an edit that has been applied, as an older copy of the file would: sku_id became Business Plus")
		r.plans("serious: seats became 40")
	},
	"an undo after a pull is an ordinary edit": func(r *rig) {
		r.adopts("acme standard suspended=no")
		r.applies("acme standard suspended", "suspend")
		r.pulls("acme standard suspended")
		r.types("acme standard suspended=no")
		r.plans("write: Activates")
	},
	"a column that is blanked and put back": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.applies("acme standard", "")
		r.sell("acme", "standard", `"seats": 35`)
		r.pulls("acme standard")
		r.types("acme standard seats=30")
		r.plans("serious: seats was blanked and has been put back")
	},
	"a pulled file is adopted by another state": func(r *rig) {
		r.adopts("")
		r.pulls("acme standard " + whole)
		r.sell("acme", "standard", `"seats": 35`)
		r.state = book.State{}
		r.adopt()
		r.plans("drift: seats is 35")
	},
	"the records are left behind by a sort": func(r *rig) {
		r.newCustomer("birch", "standard")
		r.adopts("")
		r.pulls("acme standard " + whole + "; birch standard " + whole)
		r.sell("acme", "standard", `"seats": 35`)
		rows := r.file.Rows
		rows[0].Record, rows[1].Record = rows[1].Record, rows[0].Record
		r.plans("drift: seats is 35")
	},
	"the records are deleted": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		r.pulls("acme standard seats=35")
		r.applies("", "")
		r.sell("acme", "standard", `"seats": 38`)
		r.file = fileOf("acme standard seats=35")
		r.plans("drift: seats is 38")
	},
	"a pulled row is copied to buy something": func(r *rig) {
		r.newCustomer("birch")
		r.adopts("")
		r.pulls("acme standard " + whole)
		r.types("acme standard " + whole + "; acme plus create " + whole + "; birch standard create " + whole)
		r.file.Rows[1].Record, r.file.Rows[2].Record = r.file.Rows[0].Record, r.file.Rows[0].Record
		r.plans("serious: Buys acme.example's Business Plus", "serious: Buys birch.example's Business Standard")
	},
	"a pulled row is switched before any apply": func(r *rig) {
		r.adopts("")
		r.pulls("acme standard " + whole)
		r.sell("acme", "standard", `"seats": 35`)
		r.applies("acme plus "+whole, "insert")
		r.plans("drift: seats is 35")
	},
	"a switch is typed in one copy, and pulled in another": func(r *rig) {
		r.adopts("acme standard")
		r.pulls("acme standard")
		other := r.file
		r.sell("acme", "plus", `"switch_from": "`+skus["standard"]+`"`)
		r.pulls("acme plus")
		r.applies("", "")
		r.sell("acme", "standard", `"switch_from": "`+skus["plus"]+`"`)
		r.file = other
		r.applies("acme plus", "insert")
	},
	"a switch starts from the edition that Google has gone back to": func(r *rig) {
		r.adopts("acme standard")
		r.pulls("acme standard")
		other := r.file
		r.sell("acme", "starter", `"switch_from": "`+skus["standard"]+`"`)
		r.pulls("acme starter")
		r.applies("", "")
		r.sell("acme", "standard", `"switch_from": "`+skus["starter"]+`"`)
		r.file = other
		r.applies("acme plus", "insert")
	},
	"a plan that was applied is pulled with -overwrite": func(r *rig) {
		r.settings.Enforce = []book.Column{book.Suspended}
		r.adopts("acme standard suspended=no")
		r.types("acme standard suspended")
		planned := r.refresh()
		r.applies("", "suspend")
		r.pull(planned, true)
		r.plans("note: It is not written", "drift: suspended is yes at Google, and no in the book")
	},
	"a suspension counts from the pull that saw it": func(r *rig) {
		r.adopts("acme standard suspended=no")
		r.sell("acme", "standard", suspendedByUs)
		r.pulls("acme standard suspended")
		r.google.Advance(52 * day)
		r.plans("long: day 53")
		r.applies("acme standard suspended=no", "activate")
		r.applies("acme standard suspended", "suspend")
		r.plans()
	},
}

var editStories = map[string]func(*rig){
	"Google changes before the apply of an edit that matched": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		r.types("acme standard seats=35")
		r.beforeApply = func() { r.sell("acme", "standard", `"seats": 38`) }
		_, outcome := r.apply()
		expect(r.t, "the apply", findings(book.Comparison{Notes: outcome.Notes}), "note: and has 38 now")
		r.applies("", "changeSeats")
	},
	"the same, beside another row's write": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.adopts("acme standard seats=30; acme vault seats=30")
		r.sell("acme", "standard", `"seats": 35`)
		r.beforeApply = func() { r.sell("acme", "standard", `"seats": 38`) }
		r.applies("acme standard seats=35; acme vault seats=9", "changeSeats")
		r.plans("serious: to 35 seats, from 38")
	},
	"a customer's details are written, and pulled": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.hasContact("Old")
		r.adopts("acme standard contact=Stale; acme vault contact=Old")
		r.plans(`drift: contact_name is "Old" at Google, and "Stale" in the book`)
		r.types("acme standard contact=New city=Lyon; acme vault contact=Other")
		r.plans("error: contact_name It differs from row 2")
		r.types("acme standard contact=New city=Lyon; acme vault contact=Old")
		r.plans(`serious: contact_name from "Old" to "New"`)
		r.applies("", "customers.patch")
		r.pulls("acme standard contact=New city=Lyon; acme vault contact=New")
		r.hasContact("Third")
		r.applies("", "")
		r.pulls("acme standard contact=Third city=Lyon; acme vault contact=Third")
	},
	"a copied row changes nobody's details": func(r *rig) {
		r.hasContact("Old")
		r.adopts("acme standard")
		r.types("acme standard; acme vault seats=9 plan=flexible create contact=Copied")
		r.plans("serious: Buys", "note: a new row changes no details")
	},
	"a new customer gets all their details": func(r *rig) {
		r.adopts("")
		r.applies("new standard seats=5 plan=flexible create details phone=+14155550100 city=Fresno", "customers.insert insert")
		if created := r.google.World().Customers[1]; created.PhoneNumber == "" || created.PostalAddress.Locality != "Fresno" {
			r.t.Fatalf("got %+v", created)
		}
		r.pulls("new standard seats=5 plan=flexible details phone=+14155550100 city=Fresno; acme standard " + whole)
	},
	"a new term gets the renewal type in its row": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible renewal=CANCEL")
		r.applies("acme standard seats=30 plan=annual renewal=CANCEL commit", "changePlan failed:acme.example",
			refuse("changeRenewalSettings", ""))
		r.pulls("acme standard seats=30 plan=annual renewal=CANCEL commit")
		r.applies("", "changeRenewalSettings")
		r.pulls("acme standard seats=30 plan=annual renewal=CANCEL")
	},
	"so does the term that a switch starts": func(r *rig) {
		r.sell("acme", "standard", `"plan": "ANNUAL_MONTHLY_PAY", "renewal_type": "CANCEL"`)
		r.adopts("acme standard renewal=CANCEL")
		r.sell("acme", "standard", `"renewal_type": "AUTO_RENEW_MONTHLY_PAY"`)
		r.applies("acme plus renewal=CANCEL commit", "insert")
		r.plans()
	},
	"a row that becomes annual gets its renewal type": func(r *rig) {
		r.newCustomer("birch", "standard")
		r.newCustomer("cedar", "standard")
		r.newCustomer("dune")
		r.sell("cedar", "standard", `"plan": "ANNUAL_MONTHLY_PAY"`)
		r.adopts("acme standard seats=30; birch standard; cedar standard")
		r.applies("acme standard seats=30 plan=annual commit; birch standard; cedar standard", "changePlan")
		r.applies("acme standard seats=30 plan=annual commit; birch standard; cedar standard; dune plus seats=5 plan=annual create commit",
			"insert")
		r.sell("birch", "standard", `"plan": "ANNUAL_MONTHLY_PAY", "renewal_type": "CANCEL"`)
		const usual = " renewal=payg" // The emulator starts a term with that.
		r.pulls("acme standard seats=30 plan=annual" + usual + "; birch standard renewal=CANCEL; cedar standard; " +
			"dune plus seats=5 plan=annual" + usual)
		r.hasNoChanges()
		r.sell("acme", "standard", `"renewal_type": "CANCEL"`)
		r.plans("drift: renewal_type is CANCEL")
	},
	"a pull clears a token that has been used": func(r *rig) {
		r.offers("FIRST123")
		r.adopts("")
		r.types("acme standard token=FIRST123")
		r.pulls("acme standard token=FIRST123")
		r.applies("", "insert")
		r.pulls("acme standard")
		r.hasNoChanges()
	},
	"a transfer with no token": func(r *rig) {
		r.load(`{"customers": [{"id": "C0acme", "foreign": true}]}`)
		r.adopts("")
		r.types("acme standard seats=35")
		r.plans("error: write yes in a column transfer")
		r.types("acme standard seats=35 transfer")
		r.plans("error: transfer acme.example")
		r.load(`{"customers": [{"id": "C0acme", "transfer_authorized": true}]}`)
		r.applies("acme standard seats=35 transfer", "insert changeSeats")
		r.pulls("acme standard seats=35")
		r.plans()
	},
	"advice speaks of cells": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible")
		r.types("acme standard seats=30 plan=annual")
		r.plans("error: If that is meant, write yes under allow_commitment.")
	},
	"an edit of the SKU's name is not passed over in silence": func(r *rig) {
		r.adopts("acme standard")
		r.file.Rows[0].NamedSKU = skus["plus"]
		r.plans("note: To switch the edition, edit sku_id")
	},
	"in sync": func(r *rig) {
		r.adopts("acme standard seats=30 suspended=no")
		r.types("acme standard seats=40 suspended=no")
		r.isInSync(true)
		r.sell("acme", "standard", `"suspension_reasons": ["OTHER"]`)
		r.types("acme standard seats=30 suspended")
		r.isInSync(false)
		r.sell("acme", "standard", `"suspension_reasons": [], "seats": 35`)
		r.types("acme standard seats=30 suspended=no")
		r.isInSync(false)
		r.hasNoChanges()
	},
}

func (r *rig) hasContact(name string) {
	r.load(`{"customers": [{"id": "C0acme", "alternate_email": "it@mail.example", "postal_address":
		{"contact_name": %q, "organization_name": "Acme", "postal_code": "69001", "country_code": "FR", "locality": %q}}]}`,
		name, r.google.World().Customers[0].PostalAddress.Locality)
}

// in gives a date by Google's clock.
func (r *rig) in(days time.Duration) string {
	return " on=" + r.google.World().Now.Add(days*day).Format(time.DateOnly)
}

const hundredYearly = `"plan": "ANNUAL_YEARLY_PAY", "seats": 100, "renewal_type": "AUTO_RENEW_YEARLY_PAY"`

var scheduleStories = map[string]func(*rig){
	"edits wait for their date": func(r *rig) {
		r.hasContact("Old")
		r.adopts("acme standard seats=30 suspended=no contact=Old")
		rows := "acme plus seats=40 suspended contact=New" + r.in(10) + "; new standard seats=5 plan=flexible create details" + r.in(20)
		r.applies(rows, "")
		r.plans("waiting: Switches", "waiting: Suspends", `waiting: contact_name of acme.example to "New"`,
			"waiting: Creates the customer", "waiting: Buys")
		r.hasNoChanges()
		r.isInSync(true)
		r.pull(r.refresh(), true)
		r.pulls(rows)
		r.google.Advance(10 * day)
		r.applies("", "customers.patch insert suspend")
		r.google.Advance(10 * day)
		r.applies("", "customers.insert insert")
		r.pulls("acme plus seats=40 suspended contact=New; new standard seats=5 plan=flexible details")
		r.hasNoChanges()
	},
	"a waiting edit that Google has for now is not settled": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.sell("acme", "standard", `"seats": 40`)
		r.applies("acme standard seats=40"+r.in(10), "")
		r.pull(r.refresh(), false)
		r.sell("acme", "standard", `"seats": 45`)
		r.google.Advance(10 * day)
		r.applies("", "changeSeats")
	},
	"a date is called off, or cleared": func(r *rig) {
		r.adopts("acme standard seats=30 suspended=no")
		r.applies("acme standard seats=40 suspended"+r.in(10), "")
		r.applies("acme standard seats=40 suspended=no"+r.in(10), "")
		r.plans("waiting: to 40 seats")
		r.applies("acme standard seats=40 suspended=no", "changeSeats")
	},
	"a saved plan does not grow when the date passes": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.adopts("acme standard seats=30; acme vault seats=30")
		r.beforeApply = func() { r.google.Advance(2 * day) }
		r.applies("acme standard seats=40"+r.in(1)+"; acme vault seats=35", "changeSeats")
		r.plans("write: Business Standard to 40 seats")
	},
	"a mistake in a waiting edit shows today": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.types("acme standard seats=2" + r.in(10))
		r.plans("note: This concerns an edit that waits until 2030-06-11", "waiting: to 2 seats")
	},
	"the next term is declared ahead": func(r *rig) {
		r.sell("acme", "standard", hundredYearly)
		r.adopts("acme standard seats=100 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY suspended=no")
		const next = "acme plus seats=60 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY suspended=no"
		r.applies(next+" commit on=renewal", "changeRenewalSettings")
		r.hasNoChanges()
		r.isInSync(true)
		r.pulls(next + " commit on=renewal")
		r.google.Advance(370 * day)
		r.pulls(next + " commit on=renewal")
		r.applies("", "insert")
		r.plans()
		r.google.Advance(370 * day)
		r.applies("", "")
		r.pulls(next)
		r.hasNoChanges()
	},
	"the next term is called off": func(r *rig) {
		r.sell("acme", "standard", hundredYearly)
		const now = "acme standard seats=100 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY"
		r.adopts(now)
		r.applies("acme standard seats=60 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY commit on=renewal", "changeRenewalSettings")
		r.applies(now+" commit on=renewal", "changeRenewalSettings")
		r.plans()
		r.pulls(now)
	},
	"a colleague changes the renewal type while the next term waits": func(r *rig) {
		r.sell("acme", "standard", hundredYearly)
		r.adopts("acme standard seats=100 plan=yearly suspended=no")
		r.applies("acme standard seats=60 plan=yearly suspended=no commit on=renewal", "changeRenewalSettings")
		r.sell("acme", "standard", `"renewal_type": "CANCEL"`)
		r.plans("note: someone has changed its renewal type")
		r.isInSync(false)
		r.applies("acme standard seats=60 plan=yearly suspended commit on=renewal", "suspend")
	},
}

// lapses declares a next term of 60 seats, and lets the present one end.
func (r *rig) lapses() {
	r.sell("acme", "standard", hundredYearly)
	r.adopts("acme standard seats=100 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY")
	r.applies("acme standard seats=60 plan=yearly renewal=AUTO_RENEW_YEARLY_PAY commit on=renewal", "changeRenewalSettings")
	r.google.Advance(370 * day)
	r.sell("acme", "standard", `"seats": 120`)
}

var mishapStories = map[string]func(*rig){
	"a next term that is called off after the lapse buys nothing": func(r *rig) {
		r.lapses()
		stored := r.state
		for _, rest := range []string{"yearly renewal=AUTO_RENEW_YEARLY_PAY commit", "yearly commit on=renewal", "yearly", "flexible"} {
			r.state = stored
			r.applies("acme standard seats=100 plan="+rest, "")
		}
	},
	"seats change at Google while a new term waits for its date": func(r *rig) {
		r.adopts("acme standard seats=30 plan=flexible renewal=CANCEL")
		r.applies("acme standard seats=30 plan=annual renewal=CANCEL commit"+r.in(10), "")
		r.sell("acme", "standard", `"seats": 20`)
		r.applies("", "")
		r.google.Advance(10 * day)
		r.applies("", "")
		r.plans("error: of 30 seats, and Google has 20", "drift: seats is 20")
	},
	"seats change at Google while the next term waits": func(r *rig) {
		r.sell("acme", "standard", hundredYearly)
		r.adopts("acme standard seats=100 plan=yearly")
		for _, seats := range []string{"100", "60"} {
			r.applies("acme standard seats="+seats+" plan=annual commit on=renewal", map[string]string{"100": "changeRenewalSettings"}[seats])
			r.isInSync(true)
			r.sell("acme", "standard", `"seats": 1`+seats[:2])
			r.plans("note: now has 1"+seats[:2]+" seats at Google, and its next term will have "+seats, "waiting: Moves")
			r.isInSync(false)
		}
	},
	"the edition is switched at Google while the next term waits": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.sell("acme", "standard", hundredYearly)
		r.adopts("acme standard seats=100 plan=yearly; acme vault seats=30")
		const next = "acme standard seats=60 plan=yearly commit on=renewal; acme vault seats="
		r.applies(next+"30", "changeRenewalSettings")
		r.sell("acme", "plus", `"switch_from": "`+skus["standard"]+`"`)
		r.applies(next+"35", "changeSeats")
		r.plans("note: waiting edits are held", "drift: edition is Business Plus")
		r.pull(r.refresh(), false)
		r.applies("", "")
	},
	"a customer who has only authorized a transfer is not ours": func(r *rig) {
		r.load(`{"customers": [{"id": "C0acme", "foreign": true, "transfer_authorized": true}]}`)
		r.adopts("")
		r.types("acme standard")
		r.plans("error: The customer is not yours")
		r.pulls("acme standard")
	},
	"the column apply_on is deleted": func(r *rig) {
		r.newCustomer("birch", "standard")
		r.sell("birch", "standard", hundredYearly)
		r.adopts("acme standard suspended=no; birch standard seats=100 plan=yearly")
		r.applies("acme standard suspended"+r.in(10)+"; birch standard seats=105 plan=yearly commit on=renewal", "changeRenewalSettings")
		r.types("acme standard suspended; birch standard seats=105 plan=yearly commit")
		r.file.Missing[book.ApplyOn] = true
		r.applies("", "")
		r.plans("note: has lost its column", "note: has lost its column", "waiting: Suspends", "waiting: 105 seats")
	},
	"the column apply_on is deleted while purchases and a customer's details wait": func(r *rig) {
		r.adopts("acme standard")
		rows := []string{
			"acme standard contact=New", "acme vault seats=5 plan=flexible create", "new standard seats=5 plan=flexible create details",
		}
		r.applies(strings.Join(rows, r.in(10)+"; ")+r.in(10), "")
		r.types(strings.Join(rows, "; "))
		r.file.Missing[book.ApplyOn] = true
		r.applies("", "")
		r.file.Problems = []book.Problem{{Row: 9, Customer: "acme.example", Text: "The row cannot be read."}}
		r.applies("", "")
		r.file.Problems = nil
		r.applies("", "")
		r.google.Advance(10 * day)
		if plan, outcome := r.apply(); len(plan.Writes) != 4 || len(outcome.Sent) != 4 {
			r.t.Fatalf("on the date, the plan has %q, and the apply sent %d writes", findings(plan), len(outcome.Sent))
		}
		r.applies("", "")
	},
	"a purchase that is in the file from the start outlasts the column apply_on, until a blank one is put back": func(r *rig) {
		const rows = "acme standard; acme vault seats=5 plan=flexible create"
		r.adopts(rows + r.in(10))
		r.types(rows)
		r.file.Missing[book.ApplyOn] = true
		r.plans("note: has lost its column", "waiting: Buys")
		r.applies("", "")
		r.applies(rows, "insert")
	},
	"a waiting purchase alone is worth an apply, which stores its date": func(r *rig) {
		const rows = "acme standard; acme vault seats=5 plan=flexible create"
		r.adopts("acme standard")
		r.applies(rows+r.in(10), "")
		if plan, _ := r.apply(); plan.Changes {
			r.t.Fatalf("the plan after that apply is not empty")
		}
		r.types(rows)
		r.file.Missing[book.ApplyOn] = true
		r.applies("", "")
	},
	"a read from before a repair is pulled with -overwrite": func(r *rig) {
		r.settings.Enforce = []book.Column{book.Suspended}
		r.sell("acme", "standard", suspendedByUs)
		r.adopts("acme standard suspended")
		r.pulls("acme standard suspended")
		for range 2 {
			r.sell("acme", "standard", `"suspension_reasons": []`)
			old := r.refresh()
			r.applies("", "suspend")
			kept := r.file
			r.pull(old, true)
			r.applies("", "")
			r.file = kept
			r.pulls("acme standard suspended")
		}
	},
	"a dated transfer waits beside an undated row": func(r *rig) {
		r.newCustomer("acme", "vault")
		r.offers("FIRST123")
		r.adopts("")
		r.applies("acme standard token=FIRST123"+r.in(10)+"; acme vault seats=35 token=FIRST123", "")
		r.google.Advance(10 * day)
		r.applies("", "insert insert changeSeats")
	},
	"a write from a row that has lost its record is marked": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.pulls("acme standard seats=30")
		r.applies("", "")
		r.file = fileOf("acme standard seats=35")
		r.plans("serious: has no pull_record")
	},
	"a detail is filled in after the upgrade's pull": func(r *rig) {
		r.hasContact("Old")
		r.adopts("acme standard")
		r.state.Accepted[0].FromFormat1 = true
		r.pulls("acme standard")
		r.applies("acme standard contact=New", "customers.patch")
	},
	"a deleted row comes back as a copy of another customer's": func(r *rig) {
		r.hasContact("Old")
		r.adopts("acme standard contact=Old")
		r.applies(" ", "")
		r.applies("acme standard contact=Copied", "")
		r.plans(`drift: "Copied" in the book`)
	},
	"an applied edit is typed into another branch's line, and then undone": func(r *rig) {
		r.adopts("acme standard seats=30")
		r.pulls("acme standard seats=30")
		main := r.file
		r.sell("acme", "standard", `"seats": 35`)
		r.pulls("acme standard seats=35")
		pulled := r.file
		r.file = main
		r.applies("acme standard seats=40", "changeSeats")
		r.file = pulled
		r.plans("note: It is not written", "drift: seats is 40")
		r.applies("acme standard seats=40", "")
		r.applies("acme standard seats=35", "changeSeats")
	},
	"an older copy brings an earlier date back": func(r *rig) {
		r.adopts("acme standard suspended=no")
		early := "acme standard suspended" + r.in(10)
		r.applies(early, "")
		r.applies("acme standard suspended"+r.in(90), "")
		r.google.Advance(10 * day)
		r.types(early)
		r.plans("serious: apply_on became")
		r.types("acme standard suspended=no")
		r.plans("note: is called off")
	},
}

func TestStoriesOfMishaps(t *testing.T)   { tell(t, mishapStories) }
func TestStoriesOfCopies(t *testing.T)    { tell(t, copyStories) }
func TestStoriesOfEdits(t *testing.T)     { tell(t, editStories) }
func TestStoriesOfSchedules(t *testing.T) { tell(t, scheduleStories) }
