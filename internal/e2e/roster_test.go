package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/review"
)

func rosterRow(key string) string { return `googlesubs_reseller_subscription.roster["` + key + `"]` }

// wroteInAnyOrder is wrote for resources that Terraform applies side by side. It returns all the bodies.
func (w *world) wroteInAnyOrder(methods ...string) string {
	w.Helper()
	var got []string
	var bodies strings.Builder
	for _, call := range w.newWrites() {
		got = append(got, call.Method)
		bodies.WriteString(call.Body)
	}
	slices.Sort(got)
	equal(w.T, "writes", strings.Join(got, " "), strings.Join(slices.Sorted(slices.Values(methods)), " "))
	return bodies.String()
}

func TestRosterExample(t *testing.T) {
	w := newExample(t, "roster")
	w.converge().wroteInAnyOrder("subscriptions.changeSeats", "subscriptions.changeRenewalSettings", "subscriptions.suspend")
	w.hasState(rosterRow("acme.example/1010020028"), "current_seats=30")
	w.hasState(rosterRow("birch.example/1010050001"), "status=SUSPENDED", "seats=null")

	workbook := excelize.NewFile()
	for i, cells := range [][]any{
		{"December"},
		{"Domain", "SKU", "Seats", "Payment plan", "Renewal type", "Suspended", "Notes"},
		{" ACME.example", "Business Standard", 30, "Flexible", nil, false, "Pays late"},
		{"birch.example", 1010020025, 40, "Annual", "renew_current_users_monthly_pay", "No"},
		{"birch.example", "1010050001.0", nil, nil, nil, true},
	} {
		w.must(workbook.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &cells))
	}
	w.must(workbook.SaveAs(filepath.Join(w.Dir, "book.xlsx")))
	w.plan("-var=roster_file=book.xlsx").isEmpty().isSilent()

	w.write("roster.csv", "customer,sku_id,seats\nacme.example,1.01002E+09,30\nbirch.example,1010020025,ten\n")
	w.plan().fails("roster.csv", `row 2, column B (sku_id): "1.01002E+09"`, `row 3, column C (seats): "ten"`)
}

func TestRosterExampleUpgradesCreatesAndForgets(t *testing.T) {
	const header = "customer,sku_id,seats,plan,switch_from,deletion_policy,create_if_missing," +
		"alternate_email,contact_name,organization_name,postal_code,country_code\n"
	w := newExample(t, "roster")
	w.write("roster.csv", header+"acme.example,Business Standard,25,FLEXIBLE,,,,,,,,\nbirch.example,1010050001,,,,SUSPEND,,,,,,\n")
	w.apply().isSilent()
	w.wrote()

	w.write("roster.csv", header+"acme.example,Business Plus,25,FLEXIBLE,Business Standard,,,,,,,\n"+
		"dune.example,Business Starter,5,FLEXIBLE,,,yes,it@dune-mail.example,Front desk,Dune Ltd,02134,US\n"+
		"dune.example,1010050001,5,FLEXIBLE,,,yes,it@dune-mail.example,,,,\n")
	planned := w.plan().plans("delete", rosterRow("birch.example/1010050001"))
	equal(t, "a warning says that the customer is missing: "+planned.String(), planned.find("warning", []string{"does not exist yet"}), false)
	contains(t, planned.reviewed().Markdown(review.CommentLimit), "from Business Standard to Business Plus, an upgrade",
		"  - `"+rosterRow("birch.example/1010050001")+"`\n")
	w.applySaved().succeeds()
	bodies := w.wroteInAnyOrder("customers.insert", "subscriptions.insert", "subscriptions.insert", "subscriptions.insert")
	contains(t, bodies, `"postalCode":"02134"`)
	var held []string
	for _, subscription := range w.google.World().Subscriptions {
		if subscription.Customer == "C01acme00" {
			held = append(held, string(subscription.SKU))
		}
	}
	equal(t, "acme's editions", strings.Join(held, " "), plus)
	w.plan().isEmpty()
}

func TestRosterExampleFindsTeamsByTheirIDs(t *testing.T) {
	const essentials = "1010060001"
	w := newExample(t, "roster")
	w.load(`{"switches": {"teams_need_id": true, "teams_refusal": "email_verified"}}`)
	rows := "customerId,skuId,subscriptionId,customerDomain,suspended\n"
	for _, team := range []struct{ id, domain, suspended string }{
		{"C0one", "two.example", "no"},
		{"C0two", "two.example", "yes"},
		{"C0solo", "solo.example", "yes"},
	} {
		w.load(fmt.Sprintf(`{"customers": [{"id": %[1]q, "domain": %[2]q, "customer_type": "team"}],
			"subscriptions": [{"customer": %[1]q, "sku_id": %[3]q, "seats": 5}]}`,
			team.id, team.domain, essentials))
		rows += strings.Join([]string{team.id, essentials, "1", team.domain, team.suspended}, ",") + "\n"
	}
	// A row that was copied keeps an ID that is not its customer's.
	w.write("roster.csv", rows+"C0one,"+standard+",1,acme.example,no\n")
	w.apply().succeeds()
	w.wroteInAnyOrder("subscriptions.suspend", "subscriptions.suspend")
	w.hasState(rosterRow("c0one/"+essentials), "status=ACTIVE")
	w.hasState(rosterRow("c0two/"+essentials), "status=SUSPENDED")
	w.hasState(rosterRow("solo.example/"+essentials), "status=SUSPENDED", "customer_id=C0solo")
	w.hasState(rosterRow("acme.example/"+standard), "customer=acme.example")

	w.write("roster.csv", rows+"C01acme00,Gemini,1,acme.example,no\n")
	w.plan().fails("row 5, column B", "Gemini Business (1010470003)")
}

func TestRosterExampleStopsAColumnOfSuspensions(t *testing.T) {
	w := newExample(t, "roster")
	rows := "customer,sku_id,suspended\n"
	for i := range 21 {
		w.load(fmt.Sprintf(`{"customers": [{"domain": "c%[1]d.example"}],
			"subscriptions": [{"customer": "c%[1]d.example", "sku_id": %s, "seats": 5}]}`, i, standard))
		rows += fmt.Sprintf("c%d.example,%s,TRUE\n", i, standard)
	}
	w.write("roster.csv", rows)
	w.apply().fails("max_per_run", "suspensions")
	w.wrote()
}

// The example once parsed the file in HCL, which gave these keys, and cells as they were typed.
func TestRosterExampleKeepsTheAddressesInState(t *testing.T) {
	w := newExample(t, "roster")
	example := w.read("main.tf")
	w.configure(block(`resource "googlesubs_reseller_subscription" "roster"`,
		`for_each = { "c01acme00/1010020028" = ["C01acme00", "flexible"], "birch.example/1010050001" = ["Birch.example.", ""] }`,
		`customer = each.value[0]`, `sku_id = split("/", each.key)[1]`, `plan = each.value[1]`, `renewal_type = ""`))
	w.apply().succeeds()

	w.write("main.tf", example)
	w.write("roster.csv", "customer,sku_id,plan\nC01acme00,1010020028,flexible\nBirch.example.,1010050001,\n")
	for address, action := range w.plan().isSilent().Changes {
		equal(t, address, action, "update")
	}
	w.applySaved().succeeds()
	w.wrote()
}

func TestRosterNeedsNoProviderSettings(t *testing.T) {
	w := newWorld(t)
	w.write("book.tsv", "Domain\tSKU\tsuspend\nacme.example\tBusiness Plus\tyes\n")
	w.configure(later("key", `"unknown"`), providerBlock("credentials = terraform_data.key.output"),
		block(`data "googlesubs_roster" "book"`, `path = "book.tsv"`),
		block(`output "rows"`, "value = data.googlesubs_roster.book.subscriptions"))
	w.plan().warns("book.tsv", "column C (suspend) is not read, but looks like suspended")
	contains(t, w.run("show", "-json", "saved.plan").Stdout, `{"acme.example/1010020025":{`)
	equal(t, "calls", len(w.google.Calls()), 0)
}

func TestAdoptBookExample(t *testing.T) {
	w := newExample(t, "adopt-book")
	w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": 1010050001, "suspension_reasons": ["RESELLER_INITIATED"]},
		{"customer": "goog-test.reseller.example", "sku_id": 1010020027, "suspension_reasons": ["PENDING_TOS_ACCEPTANCE"]}]}`)
	equal(t, "adoptions", len(w.plan().warns("C02birch0/1010050001 is suspended, and adopting it leaves it so").Changes), 5)
	w.costsAtMost(1, "the plan")
	w.apply("-refresh-only").succeeds()
	exported := w.run("output", "-raw", "roster_csv").Stdout
	w.converge().wrote()
	contains(t, exported, "customer,sku_id,seats,plan,renewal_type,suspended,sku_name\n",
		"acme.example,1010020028,25,FLEXIBLE,,false,Google Workspace Business Standard\n",
		"birch.example,1010020025,40,ANNUAL_MONTHLY_PAY,AUTO_RENEW_MONTHLY_PAY,false,",
		"birch.example,1010050001,40,FLEXIBLE,,true,", "goog-test.reseller.example,1010020027,5,FLEXIBLE,,false,")

	example, err := os.ReadFile(filepath.Join(examples, "roster", "main.tf"))
	w.must(err)
	w.write("main.tf", string(example))
	w.write("roster.csv", exported)
	w.apply().succeeds()
	w.wrote()

	// The old file restores the book.
	w.load(`{"subscriptions": [{"customer": "acme.example", "sku_id": 1010020028, "suspension_reasons": ["RESELLER_INITIATED"]}]}`)
	w.apply().succeeds()
	w.wrote("activate")
}
