package e2e

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const theBook = "googlesubs_reseller_book.this"

func bookBlock(arguments ...string) string {
	return withDefaults(`resource "googlesubs_reseller_book" "this"`, arguments, `path = "book.csv"`)
}

// holds is a customer NAME.example with the ID C0NAME, and a subscription for each set of fields.
func holds(name string, subscriptions ...string) string {
	for i, fields := range subscriptions {
		subscriptions[i] = fmt.Sprintf(`{"customer": "C0%s", "sku_id": "%s", "seats": 20, "licensed_seats": 8, %s}`, name, standard, fields)
	}
	return fmt.Sprintf(`{"customers": [{"id": "C0%s", "domain": "%[1]s.example"}], "subscriptions": [%s]}`, name,
		strings.Join(subscriptions, ", "))
}

// atGoogle changes a customer's Business Standard.
func (w *world) atGoogle(name, fields string) {
	w.Helper()
	w.load(fmt.Sprintf(`{"subscriptions": [{"customer": "C0%s", "sku_id": "%s", %s}]}`, name, standard, fields))
}

const onFlexible = `"plan": "FLEXIBLE"`

// editBook replaces each text, which must occur once, by the one after it.
func (w *world) editBook(pairs ...string) *world {
	w.Helper()
	text := w.read("book.csv")
	for i := 0; i < len(pairs); i += 2 {
		if strings.Count(text, pairs[i]) != 1 {
			w.Fatalf("%q does not occur once in:\n%s", pairs[i], text)
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	w.write("book.csv", text)
	return w
}

func (w *world) adoptBook(rows string, hcl ...string) {
	w.Helper()
	w.write("book.csv", rows)
	w.configure(hcl...).apply().succeeds()
	w.wrote()
}

// pull runs googlesubs-pull on what terraform show prints: for the saved plan, or with "state" for the state.
func (w *world) pull(from string, flags ...string) string {
	w.Helper()
	output, err := w.tryPull(from, flags...)
	if err != nil {
		w.Fatalf("the pull failed: %v\n%s", err, output)
	}
	return output
}

func (w *world) tryPull(from string, flags ...string) (string, error) {
	w.Helper()
	show := []string{"show", "-json"}
	if from != "state" {
		show = append(show, from)
	}
	bin, err := tools.Programs()
	w.must(err)
	command := exec.CommandContext(w.Context(), filepath.Join(bin, "googlesubs-pull"), flags...)
	command.Dir, command.Stdin = w.Dir, strings.NewReader(w.run(show...).Stdout)
	output, err := command.CombinedOutput()
	return string(output), err
}

// plannedWrites reads the saved plan as a policy tool would.
func (w *world) plannedWrites() (writes []string, totals map[string]int) {
	w.Helper()
	var saved struct {
		Changes []struct {
			Change struct {
				After struct {
					Writes []string
					Totals map[string]int
				}
			}
		} `json:"resource_changes"`
	}
	w.must(json.Unmarshal([]byte(w.run("show", "-json", "saved.plan").Stdout), &saved))
	return saved.Changes[0].Change.After.Writes, saved.Changes[0].Change.After.Totals
}

func TestABookIsStartedByAPullAndFollowsGoogle(t *testing.T) {
	w := newWorld(t, holds("acme", onFlexible), holds("birch", annual+`, "renewal_type": "AUTO_RENEW_MONTHLY_PAY"`),
		holds("cedar", onFlexible), holds("dune", onFlexible))
	w.adoptBook("customer;sku_id;seats;plan;renewal_type;suspended;status;term_end;notes\r\n", bookBlock())
	contains(t, w.pull("state"), "Added (4)")
	contains(t, w.read("book.csv"), "birch.example;1010020028;20;ANNUAL_MONTHLY_PAY;AUTO_RENEW_MONTHLY_PAY;", ";ACTIVE;2027-01-21;;")

	// No apply has stored that pull, and Google changes the very cells again.
	w.atGoogle("acme", `"seats": 25`)
	w.atGoogle("birch", `"renewal_type": "CANCEL"`)
	w.load(`{"customers": [{"id": "C0birch", "domain": "beech.example"}, {"id": "C0dune", "foreign": true}], "subscriptions": [
		{"customer": "C0cedar", "sku_id": "` + plus + `", "switch_from": "` + standard + `"},
		{"customer": "C0acme", "sku_id": "Google-Vault", "seats": 20}]}`)
	drifted := w.plan().isEmpty().warns("4 changed cells, 1 subscription with no row, 1 row that is gone",
		"seats is 25 at Google, and 20 in the book", "googlesubs-pull")
	equal(t, "warnings", len(drifted.Diagnostics), 1)
	before := w.read("book.csv")
	w.plan("-refresh-only").succeeds()
	contains(t, w.pull("saved.plan", "-dry-run"), "seats 20 -> 25", "customer birch.example -> beech.example")
	equal(t, "the file after a dry run", w.read("book.csv"), before)

	w.editBook("cedar.example;1010020028;20", "cedar.example;1010020028;22").plan("-refresh-only").succeeds()
	contains(t, w.pull("saved.plan"), "Changed (3)", "Added (1)", "seats is 22, and is not applied yet", "dune.example", "it is gone")
	contains(t, w.read("book.csv"), "acme.example;1010020028;25;", "beech.example;1010020028;20;ANNUAL_MONTHLY_PAY;CANCEL;",
		"cedar.example;1010020025;22;", ";GONE;")

	w.atGoogle("acme", `"seats": 30`)
	w.apply().warns("Sets the seat limit of cedar.example's Business Plus to 22").warns("1 changed cell, 1 row that is gone")
	contains(t, w.wrote("changeSeats")[0].URL, "C0cedar")

	// The old file comes back, as from a colleague who had it open.
	old := w.read("book.csv")
	w.pull("state")
	w.apply().succeeds()
	w.write("book.csv", old)
	w.plan().isEmpty().warns("seats is 30 at Google, and 25 in the book")
	w.pull("saved.plan", "-overwrite")
	gone := regexp.MustCompile(`dune\.example.*\n`).FindString(w.read("book.csv"))
	w.editBook(gone, "").apply().warns("only forgotten", "dune.example's Business Standard")
	w.plan().isEmpty().isSilent()
	w.apply("-destroy").isSilent()
	w.wrote()
}

func TestABookWritesItsEditsAndNoOthers(t *testing.T) {
	w := newWorld(t, holds("acme", annual), holds("birch", annual), holds("cedar", onFlexible), holds("dune", onFlexible),
		holds("elm", annual),
		holds("fir", onFlexible, `"sku_id": "Google-Vault"`, `"sku_id": "1010010001", "plan": "FREE"`),
		`{"switches": {"add_ons_block_suspension": true}}`)
	w.write("book.csv", `customer,sku_id,seats,suspended,allow_commitment,notes
acme.example,1010020028,20,no,yes,
birch.example,1010020028,20,no,yes,
cedar.example,1010020028,21,no,,
dune.example,1010020028,20,no,,
elm.example,1010020028,20,no,yes,
fir.example,1010020028,20,no,,
fir.example,Google-Vault,,no,,
fir.example,1010010001,,no,,
`)
	w.configure(bookBlock()).apply().warns("is adopted, and 1 cell differs from Google", "seats is 20 at Google, and 21 in the book")
	w.wrote()

	w.load(`{"customers": [{"id": "C0acme", "domain": "apex.example"}]}`)
	w.atGoogle("acme", `"seats": 10`) // As at a renewal, which leaves the cell stale.
	w.atGoogle("birch", `"seats": 12`)
	w.atGoogle("dune", `"seats": 25`)
	w.load(`{"subscriptions": [{"customer": "C0elm", "sku_id": "` + plus + `", "switch_from": "` + standard + `", "seats": 9}]}`)
	w.editBook("acme.example", "apex.example", "birch.example,1010020028", "birch.example,1010020025", "dune.example,1010020028,20",
		"dune.example,1010020028,30",
		"elm.example,1010020028", "elm.example,1010020025", "fir.example,1010020028,20,no", "fir.example,1010020028,20,yes", "Vault,,no",
		"Vault,,yes", "0001,,no", "0001,,yes")
	w.configure(providerBlock("max_per_run = { writes = 2 }"), bookBlock()).plan().fails("writes is limited to 2, and the book has 5")
	w.configure(bookBlock()).plan().warns("makes 5 writes", "row 5",
		"it was 20, Google has 25, and the book says 30").warns("Cloud Identity Free is passed over")
	writes, totals := w.plannedWrites()
	equal(t, "writes", len(writes), 5)
	equal(t, "totals", fmt.Sprint(totals["suspensions"], totals["annual_terms"], totals["annual_seats"], totals["refunds"]), "2 1 12 0")

	w.editBook("cedar.example,1010020028,21", "cedar.example,1010020028,22").applySaved().fails("have changed since the plan",
		"Nothing was sent")
	w.plan("-refresh=false").fails("have changed since the plan")
	w.editBook("cedar.example,1010020028,22,no,,\n", "").plan().succeeds()
	w.editBook("apex.example,1010020028,20,no,yes,\n", "", "0001,,yes,,\n",
		"0001,,yes,,\napex.example,1010020028,20,NO,yes,Sorted and noted\n")
	w.inject(emulator.Fault{Kind: emulator.Refuse, Status: 400, Match: "C0dune/subscriptions/"})
	w.applySaved().fails("for 1 customer", "dune.example")
	sent := w.newWrites()
	equal(t, "writes", len(sent), 4)
	w.hasState(theBook, "in_sync=false")
	stored := string(w.instances()[theBook]["writes"])
	equal(t, "the state lists what was sent: "+stored, strings.Contains(stored, "fir.example") && !strings.Contains(stored, "dune"), true)
	for _, call := range sent {
		equal(t, "the effect of "+call.URL, call.Changed, !strings.Contains(call.URL, "C0dune"))
	}

	// A row that comes back brings no edit with it.
	w.atGoogle("cedar", `"seats": 26`)
	w.editBook("dune.example", "cedar.example,1010020028,20,no,,\ndune.example").apply().warns("makes 1 write", "dune.example")
	w.wrote("changeSeats")
}

func TestABookNamesItsErrorsAndCanLeaveThemOut(t *testing.T) {
	w := newWorld(t, holds("acme", annual), holds("birch", onFlexible), holds("cedar", onFlexible), holds("dune", onFlexible),
		holds("other", onFlexible))
	partial := "whole_book = false"
	w.adoptBook(`customer,sku_id,seats,plan,suspended,allow_commitment
acme.example,1010020028,20,,no,
birch.example,1010020028,20,FLEXIBLE,no,yes
cedar.example,1010020028,20,,no,
dune.example,1010020028,20,,no,
`, bookBlock(partial))
	w.google.ClearCalls()
	w.checked = 0
	w.atGoogle("birch", `"seats": 9`)
	w.editBook("acme.example,1010020028,20", "acme.example,1010020028,5", "FLEXIBLE", "ANNUAL", "cedar.example,1010020028,20",
		"cedar.example,1010020028,lots",
		"dune.example,1010020028,20,,no", "dune.example,1010020028,20,,yes")
	w.plan().fails("has 3 errors", `row 2, column C (seats), "5"`, "cannot be reduced", `row 3, column D (plan)`, "seats was not edited",
		"row 4", "lots")
	w.configure(bookBlock(partial, "skip_bad_rows = true", `enforce = ["suspended"]`)).apply().warns("leaves out 3 customers",
		"acme.example, birch.example, cedar.example")
	w.wrote("suspend")
	for _, call := range w.google.Calls() {
		equal(t, call.URL+" is about a customer of the file", strings.Contains(call.URL, "C0") && !strings.Contains(call.URL, "other"), true)
	}

	w.atGoogle("dune", lifted)
	w.editBook(",5,", ",20,", "lots", "20", "birch.example,1010020028,20", "birch.example,1010020028,10")
	w.apply().warns("undoes a change made outside Terraform", "repairs 1", "annual_seats 10")
	equal(t, "writes", len(w.newWrites()), 2)
	w.google.Advance(52 * day)
	w.plan().isEmpty().warns("1 suspension in book.csv near or past day 60", "row 5, dune.example's Business Standard: day 53")
}

func TestABookCreatesAndWinsCustomers(t *testing.T) {
	const secret = "5EC2E7AB12CD34EF"
	w := newWorld(t, holds("won", onFlexible, `"sku_id": "Google-Vault"`),
		`{"customers": [{"id": "C0won", "foreign": true, "transfer_token": "`+secret+`"}]}`)
	header := "customer,sku_id,seats,plan,create_if_missing,transfer_token," +
		"alternate_email,contact_name,organization_name,postal_code,country_code\n"
	w.adoptBook(header, bookBlock())
	w.write("book.csv", header+`new.example,1010340006,2,FLEXIBLE,yes,,,,,,
new.example,1010020028,5,FLEXIBLE,yes,,it@mail.example,IT desk,New Ltd,94043,us
won.example,1010020028,35,,,`+secret+`,,,,,
won.example,Google-Vault,,,,,,,,,
`)
	w.setenv("TF_LOG_PROVIDER=TRACE")
	planned := w.plan().warns("makes 5 writes", "rows 2, 3: Creates the customer new.example", "rows 4, 5: Transfers won.example")
	shown := w.run("show", "-json", "saved.plan").Stdout
	applied := w.applySaved().succeeds()
	equal(t, "the token is shown or stored",
		strings.Contains(planned.Stdout+planned.Log+shown+applied.Stdout+applied.Log+w.read("terraform.tfstate"), secret), false)
	equal(t, "writes, with the batch's two parts", len(w.newWrites()), 7)
	w.google.Advance(40 * day)
	w.plan().isEmpty().isSilent()
}

func TestTheGuardsCoverABook(t *testing.T) {
	w := newWorld(t, holds("acme", onFlexible), holds("birch", onFlexible))
	w.adoptBook("customer,sku_id,seats,plan,suspended,create_if_missing\nacme.example,1010020028,,,no,\nbirch.example,1010020028,,,no,\n",
		bookBlock())
	w.editBook("acme.example,1010020028,,,no,\n", "acme.example,1010020028,,,no,\nacme.example,1010050001,3,FLEXIBLE,,yes\n")
	w.configure(providerBlock("test_only = true"), bookBlock()).plan().fails("row 3", "test_only is set")
	w.configure(providerBlock("read_only = true"), bookBlock()).apply().fails("read-only")
	w.wrote()

	w.inject(emulator.Fault{Kind: emulator.Refuse, Status: 503, Method: "subscriptions.insert"})
	w.configure(providerBlock(impatient), bookBlock()).apply().fails("row 3, acme.example", "was not sent again")
	w.wrote("insert (HTTP 503, no change)")
	w.editBook("birch.example,1010020028,,,no", "birch.example,1010020028,,,yes")
	_, advice, _ := strings.Cut(w.apply().warns("An earlier write is unconfirmed", "send_again").String(), "send_again = ")
	w.wrote("suspend")
	w.configure(providerBlock("send_again = "+advice[:strings.Index(advice, "]")+1]), bookBlock()).converge().wrote("insert")
}
