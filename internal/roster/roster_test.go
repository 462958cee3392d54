package roster

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"terraform-provider-googlesubs/internal/reseller"
	skus "terraform-provider-googlesubs/internal/reseller/catalog"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

var vocabulary = Vocabulary{
	ParseCustomer: reseller.ParseCustomer, ParseSKU: reseller.ParseSKU, SKUNamed: skus.SKUNamed, RenewalTypes: reseller.RenewalTypes,
}

const (
	clean = "customer,sku_id,seats,plan,renewal_type,suspended,account_manager\n" +
		"acme.example,1010020028,30,FLEXIBLE,,false,Zoë Müller\n" +
		"birch.example,1010020025,1200,ANNUAL_MONTHLY_PAY,CANCEL,true,\n"
	cleanGoals = "acme.example/1010020028 seats=30 plan=FLEXIBLE suspended=false\n" +
		"birch.example/1010020025 seats=1200 plan=ANNUAL_MONTHLY_PAY renewal_type=CANCEL suspended=true\n"
)

// goalsOf prints each row's key and every argument that it sets.
func goalsOf(roster Roster) string {
	var text strings.Builder
	for _, s := range roster.Subscriptions {
		text.WriteString(s.Key())
		for _, f := range []columns.Field{
			"seats", "plan", "renewal_type", "suspended", "start_paid_service", "purchase_order_id", "deal_code",
			"create_if_missing", "allow_commitment", "deletion_policy", "switch_from",
		} {
			value := definitionOf(f).text(s)
			if value != "" && definitionOf(f).IsFlag {
				value = fmt.Sprint(value == "yes")
			}
			if value != "" {
				fmt.Fprintf(&text, " %s=%s", f, value)
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func mentions(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

// parse expects success, with one warning for each phrase.
func parse(t *testing.T, content, sheet string, warnings ...string) Roster {
	t.Helper()
	roster, err := Parse("book", []byte(content), sheet, vocabulary)
	if err != nil {
		t.Fatal(err)
	} else if len(roster.Warnings) != len(warnings) {
		t.Fatalf("warnings: got %q, want %q", roster.Warnings, warnings)
	}
	for i, warning := range warnings {
		mentions(t, roster.Warnings[i], warning)
	}
	return roster
}

func refused(t *testing.T, content, sheet string, phrases ...string) {
	t.Helper()
	roster, err := Parse("book", []byte(content), sheet, vocabulary)
	if err == nil {
		t.Fatalf("it was read as:\n%s", goalsOf(roster))
	}
	mentions(t, err.Error(), append(phrases, "book")...)
}

func encode(t *testing.T, as encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := as.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func TestEverySpellingGivesTheCleanResult(t *testing.T) {
	for name, content := range map[string]string{
		"clean":             clean,
		"semicolons":        edit(",", ";"),
		"tabs":              edit(",", "\t"),
		"a separator hint":  "sep=;\r\n" + edit(",", ";"),
		"a stale hint":      "sep=;\n" + clean,
		"a mark":            "\ufeff" + clean,
		"UTF-16":            encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), edit(",", "\t", "\n", "\r\n")),
		"unmarked UTF-16":   encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"big-endian UTF-16": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":      encode(t, charmap.Windows1252, clean),
		"split accents":     edit("ë", "e\u0308", " M", "\u00a0M"),
		"old Mac line ends": edit("\n", "\r"),
		"no last line end":  strings.TrimSuffix(clean, "\n"),
		"a title":           "Customers, December; all SKUs\n\n# 27\" wide\n" + clean,
		"empty rows":        edit("\n", "\n\n,,,,,,\n \n"),
		"spaces and quotes": edit("customer,", ` "customer" , `, "acme.example,", ` "ACME.example." ,`),
		"blank columns":     edit("\n", ",,\n"),
		"short rows":        edit("true,", "true"),
		"a repeated header": edit("Müller\n", "Müller\n"+strings.SplitAfter(clean, "\n")[0]),
		"headers as words": edit("sku_id", "SKU ID", "renewal_type", "Renewal-Type",
			"suspended", " Suspended? ", "account_manager", "Account Manager"),
		"other names": edit("customer", "Domain", "sku_id", "SKU", "seats", "Licenses",
			"plan", "Payment plan", "account_manager", "accountManager"),
		"decimals":           edit("1010020028", "1010020028.0", ",30,", ",30.00,"),
		"thousands":          edit("1010020028", `"1,010,020,028"`, "1200", `"1,200"`),
		"European numbers":   edit(",", ";", "1010020028", "1.010.020.028", "30", "30,0", "1200", "1\u00a0200"),
		"exact exponents":    edit("1010020028", "1.010020028E+09", "30", "3.0E+01", "1200", "1.200E+03"),
		"full-width letters": edit("30", "３０", "FLEXIBLE", "ＦＬＥＸＩＢＬＥ"),
		"SKU names":          edit("1010020028", "Business Standard", "1010020025", "google workspace business plus"),
		"words": edit("false", "No", "true", "WAHR", "FLEXIBLE", "Flexible Plan", "ANNUAL_MONTHLY_PAY", "annual", "CANCEL",
			"cancel", ",,", ",-,"),
	} {
		t.Run(name, func(t *testing.T) {
			roster := parse(t, content, "")
			equal(t, "goals", goalsOf(roster), cleanGoals)
			equal(t, "columns", roster.Subscriptions[0].Columns, map[string]string{"account_manager": "Zoë Müller"})
		})
	}
}

func TestEveryArgumentIsAColumn(t *testing.T) {
	roster := parse(t, "customer,sku_id,start_paid_service,purchase_order_id,deal_code,create_if_missing,allow_commitment,"+
		"deletion_policy,switch_from\n"+
		"C01Abc23d,Google-Vault,y,007,'=x,0,1,transfer to direct,Business Starter\n", "")
	equal(t, "goals", goalsOf(roster), "c01abc23d/Google-Vault start_paid_service=true purchase_order_id=007 deal_code==x "+
		"create_if_missing=false allow_commitment=true deletion_policy=TRANSFER_TO_DIRECT switch_from=1010020027\n")
	equal(t, "an ID keeps its capitals outside the key", roster.Subscriptions[0].Customer, "C01Abc23d")
}

func TestRowsAreNumberedAsInASpreadsheet(t *testing.T) {
	roster := parse(t, "Title\n\ncustomer,sku_id,Notes,notes,\na.example,1,\"two\n\nlines\",more,\n\nb.example,1,5\" disk,,aside\n", "")
	equal(t, "rows", []int{roster.Subscriptions[0].Row, roster.Subscriptions[1].Row}, []int{4, 6})
	equal(t, "columns", roster.Subscriptions[0].Columns, map[string]string{"notes": "two\n\nlines", "notes_2": "more", "column_e": ""})
	equal(t, "columns", roster.Subscriptions[1].Columns, map[string]string{"notes": `5" disk`, "notes_2": "", "column_e": "aside"})
}

func TestWhatIsAmbiguousIsRefused(t *testing.T) {
	const head = "customer,sku_id,seats,suspended,allow_commitment\n"
	for name, c := range map[string]struct{ content, phrase string }{
		"empty":         {" \n,,\n", "it is empty"},
		"only a header": {head, "no rows"},
		"no header":     {"acme.example;1010020028\n", `starts with "acme.example", "1010020028"`},
		"a rounded SKU": {
			edit("1010020028", "1.01002E+09"), `row 2, column B (sku_id): "1.01002E+09" is a number that a spreadsheet has rounded`,
		},
		"an unknown SKU name": {edit("1010020028", "Business Deluxe"), `"Business Deluxe" is neither`},
		"no SKU":              {edit("1010020028", "-"), "no sku_id"},
		"repeated":            {clean + "ACME.example,Business Standard,,,,,\n", "row 4, acme.example/1010020028 is in row 2 too"},
		"words for seats":     {edit("30", "ten"), `row 2, column C (seats): "ten" is not a whole number`},
		"a fraction":          {edit("30", "30.5"), "not a whole number"},
		"negative seats":      {edit("30", "-30"), "not a whole number"},
		"no seats":            {edit("30", "0"), "To stop paying, suspend"},
		"too many seats":      {edit("30", "99999999999999999999"), "more seats"},
		"rounded seats":       {edit("1200", "1.23E+03"), "not a whole number"},
		"a point":             {edit("1200", "1.200"), `"1.200" may be 1200`},
		"a decimal comma":     {edit(",", ";", "1200", "1,200"), `"1,200" may be 1200`},
		"maybe":               {edit("false", "maybe"), "not yes or no"},
		"an unknown plan":     {edit("FLEXIBLE", "MONTHLY"), "is not one of FLEXIBLE"},
		"an error value":      {"customer,sku_id,deal_code\na.example,1,#REF!\n", "spreadsheet's error"},
		"an error for a SKU":  {edit("1010020028", "#N/A"), "spreadsheet's error"},
		"a rounded reference": {"domain,sku,PO\na.example,1,4.50012E+11\n", "has rounded"},
		"totals": {
			clean + "Total,2,1230,,,,\n", "row 4, column A (customer): \"Total\" is not a customer; remove any row of totals",
		},
		"totals in German":         {clean + "Ergebnis,2,1230,,,,\n", `"Ergebnis" is not a customer`},
		"totals in Japanese":       {clean + "合計,1010020028,30,,,,\n", "is not a customer"},
		"a count of rows":          {clean + "2,2,,,,,\n", `"2" is not a customer`},
		"a quarter's totals":       {clean + "Q4,2020040053,1230,,,,\n", `"Q4" is not a customer`},
		"totals with a dot":        {clean + "Tot.gen,2,1230,,,,\n", `"tot.gen" is not a customer`},
		"a word for a SKU":         {edit("1010020028", "Enterprise"), "Enterprise Standard (1010020026)"},
		"a word to switch from":    {"customer,sku_id,switch_from\na.example,1,Gemini\n", "Gemini Business (1010470003)"},
		"a quote above the header": {"Title\n\"Draft\n" + clean, "row 2 has a quote that is not closed"},
		"GAM's formatjson":         {"customerId,skuId,subscriptionId,JSON\nC01,1,2,{}\n", "without formatjson"},
		"bare totals":              {clean + ",,1230,,,,\n", "has no customer"},
		"an email address":         {edit("acme.example", "it@acme.example"), "is an email address"},
		"a sorted header": {
			"acme.example,1010020028\ncustomer,sku_id\nzeta.example,1010020028\n", "row 1, acme.example/1010020028 stands above the header",
		},
		"one column twice":  {"customer,sku_id,seats,Seats\na.example,1,2,3\n", "column C (seats) and column D (Seats) both mean seats"},
		"two other names":   {"domain,sku,licenses,quantity\na.example,1,2,3\n", "both mean seats"},
		"two domains":       {"domain,customer,sku\na.example,b.example,1\n", "make them agree"},
		"a bad domain":      {"domain,customer_id,sku\na example,C01,1\n", "column A (domain)"},
		"a long row":        {head + "a.example,1,1,200,no,no\n", "more cells than the header"},
		"a slipped flag":    {head + "a.example,1,,yes\n", "may be in the wrong column"},
		"cut short":         {head + "a.example,1,3", "may be cut short"},
		"an open quote":     {edit("Zoë", `"Zoë`), "row 2 has a quote that is not closed"},
		"a last open quote": {edit("true,", `true,"late`), "row 3 has a quote that is not closed"},
		"mixed encodings":   {edit("ë", "\xeb"), "line 2 is not UTF-8"},
		"Cyrillic":          {encode(t, charmap.Windows1251, edit("Zoë Müller", "Москва")), "line 2 is not UTF-8, UTF-16 or Windows-1252"},
		"Japanese":          {encode(t, japanese.ShiftJIS, edit("Zoë Müller", "テスト")), "CSV UTF-8"},
		"Mac Roman":         {encode(t, charmap.Macintosh, clean), "CSV UTF-8"},
		"an old workbook":   {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"},
		"a web page":        {"<html><table>", "web page"},
		"too many rows":     {"customer,sku_id\n" + strings.Repeat("a,1\n", decode.MaxRows+1), "200,000 rows"},
		"too many cells":    {"customer,sku_id" + strings.Repeat(",x", 900) + strings.Repeat("\na,1", 20_000), "10 million cells"},
		"an endless line":   {strings.Repeat(",", decode.MaxSeparators+1), "1,000 columns"},
	} {
		t.Run(name, func(t *testing.T) { refused(t, c.content, "", c.phrase) })
	}
	refused(t, clean, "Book", "remove sheet")
}

func TestARealRowMayHoldTheSumOfThoseAbove(t *testing.T) {
	equal(t, "rows", len(parse(t, clean+"cedar.example,1010020028,1230,,,,\nc01abc23d,1010020028,2460,,,,\n", "").Subscriptions), 4)
}

func TestOneMessageNamesEveryBadRow(t *testing.T) {
	var content strings.Builder
	content.WriteString("customer,sku_id,seats\n")
	for i := range 300 {
		fmt.Fprintf(&content, "c%d.example,1,%s\n", i, map[bool]string{true: "5", false: "many"}[i == 250])
	}
	refused(t, content.String(), "", "- row 2, column C", "- row 201, column C", "and more in rows 202-251, 253-301")
}

func TestANearMissIsNeverIgnored(t *testing.T) {
	for header, goal := range map[string]columns.Field{
		"suspend": "suspended", "Supsended": "suspended", "Is suspended": "suspended", "seat": "seats",
		"Seats ($)": "seats", "New seats": "seats", "plna": "plan",
		"Renewal": "renewal_type", "allow_comitment": "allow_commitment", "Upgrade from": "switch_from",
	} {
		roster := parse(t, "domain,sku,"+header+"\na.example,1,yes\n", "", "column C ("+header+") is not read, but looks like "+string(goal))
		equal(t, header, goalsOf(roster), "a.example/1\n")
	}
	parse(t, "domain,sku,suspended,suspend\na.example,1,no,yes\n", "", "looks like suspended")
	parse(t, "domain,sku,create_if_missing,contct_name\na.example,1,no,x\n", "", "looks like contact_name")
	parse(t, "domain,sku,Seats used,Renewal date,Status,State,Notes,Customer name\na.example,1,,,,,,\n", "")
}

func TestAColumnThatLosesIsWarnedOf(t *testing.T) {
	for content, c := range map[string]struct{ goals, warning string }{
		"domain,sku,licenses,seats\na.example,1,5,7\n": {
			"a.example/1 seats=7\n", "column C (licenses) is not read, because column D (seats)",
		},
		"customer,sku_id,licenses\na.example,1,5\n":                      {"a.example/1\n", "only the name seats"},
		"customer,sku_id,sku_name\na.example,1010020028,Business Plus\n": {"a.example/1010020028\n", `"Business Plus" is SKU 1010020025`},
		"customer,sku_id,switch_from\na.example,1,\na.example,2,1\n": {
			"a.example/1\na.example/2 switch_from=1\n", "which row 2 still lists",
		},
		"Customer,Sku,Payment plan,Subscription status\nC01,1,,\nC02,-,Flex,": {"c01/1\n", "row 3, column B (Sku): the row is left out"},
	} {
		equal(t, content, goalsOf(parse(t, content, "", c.warning)), c.goals)
	}
}

func TestWhichColumnNamesTheCustomer(t *testing.T) {
	for content, want := range map[string]string{
		"customerId,customerDomain,skuId\nC01Ab,a.example,1\n":    "a.example",
		"customerId,customerDomain,skuId\nC01Ab,,1\n":             "C01Ab",
		"Customer,Domain,SKU\nAcme Ltd.,a.example,1\n":            "a.example",
		"Customer,Domain,SKU\nAcme.io,a.example,1\n":              "a.example",
		"Customer,Customer ID,Cloud Identity Id,Sku\n,S9,C01Ab,1": "C01Ab",
		// The key of a file in the provider's own names comes from its customer column.
		"customer,sku_id,domain\nC01Ab,1,a.example\n":     "C01Ab",
		"customer,sku_id,domain\nb.example,1,a.example\n": "b.example",
		"Customer #,customer,sku_id\n17,a.example,1\n":    "a.example",
		"customer,sku_id,domain\nAcme,1,a.example\n":      "a.example",
	} {
		equal(t, content, parse(t, content, "").Subscriptions[0].Customer, want)
	}
}

func TestGAMExport(t *testing.T) {
	const export = "customerId,skuId,subscriptionId,billingMethod,customerDomain,dealCode,plan.commitmentInterval.endTime," +
		"plan.isCommitmentPlan,plan.planName,purchaseOrderId," +
		"renewalSettings.kind,renewalSettings.renewalType,seats.kind,seats.licensedNumberOfSeats,seats.maximumNumberOfSeats," +
		"seats.numberOfSeats,skuName,status,suspensionReasons.0,trialSettings.isInTrial\n" +
		"C01,1010020028,11,ONLINE,acme.example,,,False,FLEXIBLE,PO\\\\1,,CANCEL,,20,25,0,Google Workspace Business Standard," +
		"SUSPENDED,RESELLER_INITIATED,False\n" +
		"C02,1010020025,12,ONLINE,birch.example,D7,2027-03-01,True,ANNUAL,,,CANCEL,,38,50000,40,Google Workspace Business Plus,ACTIVE,,False\n" +
		"C03,Google-Apps,13,OFFLINE,,,,True,ANNUAL_YEARLY_PAY,,,AUTO_RENEW,,1,,5,,ACTIVE,,False\n"
	roster := parse(t, export, "")
	equal(t, "goals", goalsOf(roster), "acme.example/1010020028 seats=25 plan=FLEXIBLE purchase_order_id=PO\\1\n"+
		"birch.example/1010020025 seats=40 plan=ANNUAL_MONTHLY_PAY renewal_type=CANCEL deal_code=D7\n"+
		"c03/Google-Apps seats=5 plan=ANNUAL_YEARLY_PAY\n")
	columns := roster.Subscriptions[0].Columns
	equal(t, "columns", []string{columns["status"], columns["customer_id"], columns["seats_licensed_number_of_seats"]},
		[]string{"SUSPENDED", "C01", "20"})

	refused(t, strings.Replace(export, "AUTO_RENEW", "CANCLE", 1), "", `"CANCLE" is not one of`)
	refused(t, strings.Replace(export, "True,ANNUAL,", "True,,", 1), "", "no plan says which counts")
}

func TestPartnerSalesConsoleExport(t *testing.T) {
	roster := parse(t, "Customer,Product,Sku,Creation date (PST),Subscription status,Payment plan,Renewal date (PST),"+
		"Assigned licenses,Purchased licenses,Cloud Identity Id\n"+
		`acme.example,Google Workspace,Google Workspace Business Standard,"May 1, 2024",Suspended,Flexible Plan,-,20,-,C01`+"\n"+
		"birch.example,Google Workspace,Google Workspace Business Plus,-,Active,Annual Plan (Monthly Payment),-,38,40,C02\n"+
		"cedar.example,Google Workspace,Google Workspace Business Starter,-,Active,Annual Plan (Yearly Payment),-,1,5,C03\n"+
		"dune.example,Google Workspace,Google Workspace Business Starter,-,Active,Flexible Plan,-,3,0,C04\n"+
		"dune.example,Google Voice,Google Voice Starter,-,Active,Flexible Plan,-,3,0,C04\n"+
		"elm.example,-,-,-,-,-,-,-,-,C05\n", "")
	equal(t, "goals", goalsOf(roster), "acme.example/1010020028 plan=FLEXIBLE\nbirch.example/1010020025 seats=40 plan=ANNUAL_MONTHLY_PAY\n"+
		"cedar.example/1010020027 seats=5 plan=ANNUAL_YEARLY_PAY\ndune.example/1010020027 plan=FLEXIBLE\ndune.example/1010330003 plan=FLEXIBLE\n")
	equal(t, "status", roster.Subscriptions[0].Columns["subscription_status"], "Suspended")
}

func TestNewCustomers(t *testing.T) {
	const head = "customer,sku_id,create_if_missing,alternate_email,contact_name,organization_name,Zip,country_code\n"
	roster := parse(t, head+"new.example,1,yes,it@mail.example,Front desk,,02134,US\nnew.example,2,yes,,,New Ltd,,us\n"+
		"known.example,1,yes,,,,,\nother.example,1,,it@mail.example,,,2134,US\n", "")
	equal(t, "customers", roster.NewCustomers, []Customer{{2, "new.example", "it@mail.example", "Front desk", "New Ltd", "02134", "US"}})

	refused(t, head+"new.example,1,yes,,,,2134,US\n", "", "row 2, column G (Zip)", "leading zero")
	refused(t, head+"new.example,1,yes,,One,,,\nnew.example,2,yes,,Two,,,\n", "", `row 3, column E (contact_name): "Two" differs from "One"`)
}

func TestCSVReadsBackAsItWasWritten(t *testing.T) {
	text := CSV([]ExportRow{
		{"C04", "teams.example", "1", "", 1, "FREE", "", false},
		{"C01", "acme.example", "1010020028", `=HYPERLINK("x"), "y"`, 25, "FLEXIBLE", "CANCEL", true},
		{"C01", "acme.example", "1010020025", "", 40, "ANNUAL_MONTHLY_PAY", "CANCEL", false},
		{"C02", "", "Google-Apps", "", 0, "ANNUAL_YEARLY_PAY", "AUTO_RENEW", false},
		{"C03", "teams.example", "1", "", 1, "NEW_PLAN", "", false},
	}, reseller.RenewalTypes)
	mentions(t, text, "customer,sku_id,seats,plan,renewal_type,suspended,sku_name\n", `,true,"'=HYPERLINK(""x""), ""y"""`)
	roster := parse(t, text, "")
	equal(t, "goals", goalsOf(roster), "acme.example/1010020025 seats=40 plan=ANNUAL_MONTHLY_PAY renewal_type=CANCEL suspended=false\n"+
		"acme.example/1010020028 seats=25 plan=FLEXIBLE suspended=true\n"+
		"c02/Google-Apps plan=ANNUAL_YEARLY_PAY suspended=false\nc03/1 seats=1 suspended=false\nc04/1 seats=1 plan=FREE suspended=false\n")
	equal(t, "name", roster.Subscriptions[1].Columns["sku_name"], `=HYPERLINK("x"), "y"`)
}

func TestRead(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("HOME", dir)
	t.Setenv("USERPROFILE", dir)
	path := filepath.Join(dir, "book.xlsx")
	if err := os.WriteFile(path, []byte(clean), 0o600); err != nil {
		t.Fatal(err)
	}
	roster, err := Read("~/book.xlsx", "", vocabulary)
	equal(t, "error", err, nil)
	equal(t, "the content tells the format", goalsOf(roster), cleanGoals)

	equal(t, "error", os.Truncate(path, decode.MaxBytes+1), nil)
	for path, phrase := range map[string]string{path: "50 MiB", dir: "folder", path + ".old": "does not exist"} {
		_, err := Read(path, "", vocabulary)
		mentions(t, fmt.Sprint(err), path, phrase)
	}
}
