package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

// justBought are the fields of a purchase that begins now.
const justBought = `"start_time": "now", "renewals": 0`

func TestGoodwillKeepsItsDeferralsWhenDaysIsLeftOut(t *testing.T) {
	w := newExample(t, "goodwill")
	w.subscribe(1)
	w.write("orders.csv", "GPA.1\n")
	w.setenv("TF_VAR_orders_file=orders.csv")
	w.apply("-var=days=7").succeeds()
	w.gaveDaysTo("user-1")

	w.setenv("TF_VAR_free_until=" + inDays(1))
	contains(t, w.plan().fails("keep_days_set", "cannot be destroyed").Stdout, "Put back days")
	w.apply("-var=days=7").succeeds()
	w.gaveDaysTo()
}

func TestGoodwillForgetsATicketOnlyWhenItIsDropped(t *testing.T) {
	w := newExample(t, "goodwill")
	w.subscribe(1)
	w.subscribe(2)
	w.setenv("TF_VAR_days=7")
	const first, second = `-var=tokens={T1="user-1"}`, `-var=tokens={T2="user-2"}`
	w.apply(first).succeeds()
	w.gaveDaysTo("user-1")

	w.apply().fails("Nobody is listed")
	w.apply(first).isEmpty()
	w.apply(second).succeeds()
	w.apply(second, "-destroy").succeeds()
	w.gaveDaysTo("user-2")
}

func TestGoodwillWithOnlyADateLetsTicketsGo(t *testing.T) {
	w := newExample(t, "goodwill")
	w.subscribe(1)
	w.subscribe(2)
	w.setenv("TF_VAR_free_until=" + inDays(30))
	w.apply(`-var=tokens={T1="user-1"}`).succeeds()
	w.apply(`-var=tokens={T2="user-2"}`).succeeds()
	w.gaveDaysTo("user-1", "user-2")
}

func TestGoodwillFollowsAPurchaseThatOnlySeemedToHaveEnded(t *testing.T) {
	w := newExample(t, "goodwill")
	w.subscribe(1, `"account_deleted": true`)
	w.subscribe(2, `"account_deleted": true`)
	w.subscribe(3)
	w.subscribe(13, `"linked_token": "user-3"`)
	w.load(`{"orders": [{"order_id": "GPA.2..0", "state": "REFUNDED"}]}`)
	file := "GPA.1\nGPA.2..0\nGPA.3\nGPA.13\n"
	w.write("orders.csv", file)
	w.setenv("TF_VAR_days=7", "TF_VAR_orders_file=orders.csv", `TF_VAR_give_anyway=["GPA.2..0"]`)
	w.apply().succeeds()
	w.gaveDaysTo("user-13")

	// Google accepts two tokens again, and the only sign that the third was replaced is lost.
	w.load(`{"purchases": [{"token": "user-1", "account_deleted": false}, {"token": "user-2", "account_deleted": false},
		{"token": "user-13", "state": "EXPIRED", "expiry_time": "now"}]}`)
	contains(t, w.apply().succeeds().Stdout, "GPA.3: the same subscriber as GPA.13")
	w.gaveDaysTo("user-1", "user-2")

	w.google.Advance(day)
	w.subscribe(11, justBought, `"replaces": "user-1"`)
	w.subscribe(12, justBought, `"replaces": "user-2"`)
	w.write("orders.csv", file+"GPA.11\nGPA.12\n")
	contains(t, w.apply().succeeds().Stdout, "GPA.11: the same subscriber as GPA.1,", "GPA.12: the same subscriber as GPA.2,")
	w.gaveDaysTo()
}

func TestGoodwillFollowsASubscriberFromTicketToTicket(t *testing.T) {
	w := newExample(t, "goodwill")
	for number := range 7 {
		w.subscribe(number)
	}
	const first = `T0="user-0", T1="user-1", T2="user-2", T3="user-3", T4="user-4", T5="user-5", U5="user-5"`
	w.setenv("TF_VAR_days=7", "TF_VAR_tokens={"+first+"}")
	contains(t, w.apply().succeeds().Stdout, `"T5":"the same token as U5; add only one`)
	w.gaveDaysTo("user-0", "user-1", "user-2", "user-3", "user-4")

	// One changes plan, one twice, one with no mark on the old purchase, and one comes back with no link.
	w.google.Advance(day)
	w.subscribe(11, justBought, `"replaces": "user-1"`)
	w.subscribe(12, justBought, `"replaces": "user-2"`)
	w.subscribe(22, justBought, `"replaces": "user-12"`)
	w.subscribe(13, justBought, `"linked_token": "user-3"`)
	w.load(`{"purchases": [{"token": "user-4", "state": "EXPIRED", "expiry_time": "now"}]}`)
	w.subscribe(14, justBought)
	w.setenv("TF_VAR_tokens={" + first + `, A0=" user-0", U1="user-11", U2="user-22", U3="user-13", U4="user-14", T6="user-6"}`)
	w.plan(`-var=give_anyway=["U5"]`).succeeds()
	contains(t, w.applySaved().succeeds().Stdout, `"A0":"the same subscriber as T0,`,
		`"U1":"the same subscriber as T1,`, `"U2":"Google's links cannot rule out`,
		`"U3":"the same subscriber as T3,`, `"U4":"Google's links cannot rule out`, `"T5":"the same subscriber as U5,`)
	w.gaveDaysTo("user-5", "user-6")

	w.apply(`-var=give_anyway=["U4"]`).succeeds()
	w.gaveDaysTo("user-14")
}

func TestGoodwillKnowsGrantsThatAreOlderThanItsRecords(t *testing.T) {
	w := newWorld(t)
	w.subscribe(1)
	w.configure(block(`resource "googlesubs_play_deferral" "goodwill"`,
		`for_each = { T1 = "user-1" }`, `package_name = "com.example.app"`, "purchase_token = sensitive(each.value)", "days = 7")).
		apply().succeeds()
	w.gaveDaysTo("user-1")

	w.must(os.Remove(filepath.Join(w.Dir, "main.tf")))
	w.must(os.CopyFS(w.Dir, os.DirFS(filepath.Join(examples, "goodwill"))))
	w.setenv("TF_VAR_days=7")
	w.apply().fails("Nobody is listed")
	w.subscribe(11, justBought, `"replaces": "user-1"`)
	contains(t, w.apply(`-var=tokens={T1="user-1", T2="user-11"}`).succeeds().Stdout, `{"T1":"7 days"}`, `"T2":"the same subscriber as T1,`)
	w.gaveDaysTo()
}
