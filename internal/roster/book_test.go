package roster

import (
	"fmt"
	"strings"
	"testing"
)

func parseBook(t *testing.T, content string) Book {
	t.Helper()
	book, err := ParseBook("book", []byte(content), "", vocabulary)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

func TestABookMayHaveOnlyAHeader(t *testing.T) {
	book := parseBook(t, "Title\n\nDomain;SKU\n")
	equal(t, "rows", []int{len(book.Subscriptions), book.Layout.HeaderRow, book.Layout.LastRow}, []int{0, 3, 3})

	_, err := ParseBook("book", []byte("domain,sku,seats,Seats\n"), "", vocabulary)
	mentions(t, fmt.Sprint(err), "book: row 1", "both mean seats")
}

func TestABadRowDoesNotHideTheOthers(t *testing.T) {
	book := parseBook(t, "domain,customer_id,sku,seats,create_if_missing,contact_name\n"+
		"a.example,C01,1,5,,\n"+
		"b.example,C02,1,ten,yes,Desk\n"+
		"c.example,,1,5,,,extra\n"+
		"renamed.example,C01,1,5,,\n"+
		"Total,,2,15,,\n"+
		"not a domain,C03,1,5,,\n")
	equal(t, "goals", goalsOf(book.Roster), "a.example/1 seats=5\n")
	equal(t, "new customers", len(book.NewCustomers), 0)
	var whose []string
	for _, p := range book.Problems {
		whose = append(whose, fmt.Sprintf("%d %s %s", p.Row, p.Customer, p.CustomerID))
	}
	equal(t, "problems", whose, []string{"3 b.example C02", "4 c.example ", "5 renamed.example C01", "6  ", "7 C03 C03"})
	equal(t, "message", JoinProblems(book.Problems[:1]), `row 3, column D (seats): "ten" is not a whole number`)

	equal(t, "problems", len(parseBook(t, "domain,sku\n"+strings.Repeat("a.example,\n", 300)).Problems), 300)
}

func TestLayout(t *testing.T) {
	book := parseBook(t, "Notes;Domain;SKU;Licences;Status;Licensed seats;term_end;sku_name;Edition;Transfer token\n\n"+
		" hello ;a.example;1010020028;5;#N/A;many;soon;Business Plus;;\n;;;;\n")
	equal(t, "facts are not goals", goalsOf(book.Roster), "a.example/1010020028 seats=5\n")
	equal(t, "findings", len(book.Problems)+len(book.Warnings), 0)
	for want, name := range []string{
		"", "domain", "sku_id", "seats", "status", "licensed_seats", "term_end", "sku_name", "", "transfer_token",
	} {
		index, ok := book.Layout.Column(name)
		equal(t, name, ok && index == want, name != "")
	}
	equal(t, "described", book.Layout.Describe("seats"), "column D (Licences)")
	equal(t, "separator and last row", []int{int(book.Layout.Separator), book.Layout.LastRow}, []int{';', 3})
	equal(t, "texts", []string{book.Text(3, 0), book.Text(1, 1), book.Text(2, 0), book.Text(3, 99)}, []string{"hello", "Domain", "", ""})
}

func TestTheUniqueID(t *testing.T) {
	for content, want := range map[string]string{
		"customer,sku_id\nC01Ab,1\n":                                          "C01Ab",
		"customer,sku_id,customer_id\na.example,1,C01Ab\n":                    "C01Ab",
		"Customer,Domain,SKU\nC01Ab,a.example,1\n":                            "C01Ab",
		"Domain,Customer ID,SKU\na.example,4711,1\n":                          "",
		"Customer,Domain,SKU\nContoso,a.example,1\n":                          "",
		"Customer,Customer ID,Cloud Identity Id,Sku\na.example,C9x,C01Ab,1\n": "C01Ab",
	} {
		equal(t, content, parseBook(t, content).Subscriptions[0].CustomerID, want)
	}
}

func TestTeamsOnOneDomain(t *testing.T) {
	const head = "customerId,skuId,subscriptionId,customerDomain\n"
	const teams = head + "C01a,1,11,a.example\nC02b,1,12,a.example\nC03c,1,13,b.example\nC04d,2,14,b.example\n"
	for _, roster := range []Roster{parse(t, teams, ""), parseBook(t, teams).Roster} {
		equal(t, "keys", goalsOf(roster), "c01a/1\nc02b/1\nb.example/1\nb.example/2\n")
		equal(t, "by ID", roster.Subscriptions[1].Customer, "C02b")
		equal(t, "shared", roster.Subscriptions[3].SharesDomain, true)
	}
	refused(t, head+"C01a,1,11,a.example\nC01a,1,12,a.example\n", "", "is in row 2 too")
	refused(t, head+"C01a,1,11,a.example\n,1,12,a.example\n", "", "give each its own customer_id")
}

func TestATokenStandsInAnyOfACustomersRows(t *testing.T) {
	const content = "domain,sku,transfer_token\na.example,1,\nb.example,1,\na.example,2,A1B2\n"
	var tokens []string
	for _, s := range parseBook(t, content).Subscriptions {
		tokens = append(tokens, s.TransferToken)
	}
	equal(t, "tokens", tokens, []string{"A1B2", "", "A1B2"})
	equal(t, "a roster's columns", parse(t, content, "").Subscriptions[2].Columns, map[string]string{"transfer_token": "A1B2"})
	mentions(t, parseBook(t, "domain,sku,Token\n").Warnings[0], "looks like transfer_token")
}

func TestATokenIsNeverShown(t *testing.T) {
	const head = "domain,sku,seats,transfer_token,suspended\n"
	for name, content := range map[string]string{
		"two tokens":              head + "a.example,1,,other,\na.example,2,,SECRET,\n",
		"a space inside":          head + "a.example,1,,SECRET SECRET,\n",
		"slipped left":            head + "a.example,1,SECRET-WORD,\n",
		"slipped right":           "domain,sku,seats,transfer_token,suspended,notes\na.example,1,,,SECRET-WORD,,\n",
		"the wrong column":        head + "a.example,1,SECRET4711AB,,\n",
		"pasted twice":            head + "a.example,1,,SECRET-WORD,\nb.example,1,SECRET-WORD,,\n",
		"as a purchase order":     "domain,sku,po,transfer_token\na.example,1,SECRET-WORD,SECRET-WORD\n",
		"as the customer":         head + "SECRET4711AB,,,,\n",
		"beside a SKU":            head + "SECRET4711AB,1,5,,\n",
		"short, as the customer":  head + "5EC2E7,1,5,,\n",
		"short, in a flag":        head + "a.example,1,,,5EC2E7\n",
		"short, and slipped":      head + "a.example,1,Secret1\n",
		"short, and pasted twice": "domain,sku,po,transfer_token\na.example,1,Secret1,Secret1\n",
		"as a contact":            "domain,sku,create_if_missing,contact_name,transfer_token\na.example,1,yes,Secret1,Secret1\n",
		"another separator":       head + "a.example;1;;SECRET-WORD;\n",
		"first in a long row":     "transfer_token,domain,sku\nSECRET,a.example,1,2\n",
		"an open quote":           head + "a.example,1,\"5,SECRET,\n",
		"no header":               "a.example,1,SECRET4711AB\n",
		"a workbook":              newBook(t, []any{"domain", "sku", "seats", "transfer_token"}, []any{"a.example", 1, "SECRET4711AB"}).save(),
	} {
		book, err := ParseBook("book", []byte(content), "", vocabulary)
		if len(book.Subscriptions) > 0 && len(book.Problems) == 0 {
			_, err = book.Cell(book.Subscriptions[0], "contact_name")
		}
		said := fmt.Sprint(err, book.Problems, book.Warnings)
		if err == nil && len(book.Problems) == 0 || strings.Contains(strings.ToUpper(said), "SECRET") || strings.Contains(said, "5EC2E7") {
			t.Errorf("%s: %s", name, said)
		}
	}
}
