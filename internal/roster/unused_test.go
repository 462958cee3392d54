package roster

import (
	"strings"
	"testing"
)

const twoRows = "customer,sku_id,seats,plan,suspended,cost,number\n" +
	"a.example,1010020028,5,FLEXIBLE,no,60,1\nb.example,1010020028,5,FLEXIBLE,no,60,2\n"

func TestARowThatWasOnlyPreparedIsEmpty(t *testing.T) {
	for _, rows := range []string{
		",,,,,0,\n", ",,,,,\"$0.00\",\n", ",,,,,#N/A,\n", ",,,,FALSE,,\n", ",#N/A,,,,,\n", ",,,,,,3\n,,,,,,4\n",
		",,,,,=C4*12,\n,,,,,=C5*12,\n", ",,1,FLEXIBLE,,,\n,,1,FLEXIBLE,,,\n",
	} {
		book, err := ParseBook("book", []byte(twoRows+rows), "", vocabulary)
		equal(t, rows, []any{err, len(book.Problems), len(book.Subscriptions), book.Layout.LastRow}, []any{nil, 0, 2, 3})
	}
}

func TestARowThatSomeoneBeganNamesItsCell(t *testing.T) {
	for rows, cell := range map[string]string{
		",,5,,,,\n":                            "row 4, column C (seats): cell C4",
		",,,FLEXIBLE,,0,\n":                    "row 4, column D (plan): cell D4",
		",,,,yes,,\n":                          "cell E4",
		",,,,,=SUM(F2:F3),\n":                  "cell F4",
		",,,,,0,\n,,,,,0,call them\n,,,,,0,\n": "cell G5",
		",1010020028,,,,,\n":                   "row 4, column A (customer)",
	} {
		book, err := ParseBook("book", []byte(twoRows+rows), "", vocabulary)
		if err != nil || len(book.Problems) != 1 || !strings.Contains(book.Problems[0].Text, cell) {
			t.Errorf("%q gives %v, %v; want %s", rows, book.Problems, err, cell)
		}
	}
}

func TestARowMayLackOnlyThePullsRecord(t *testing.T) {
	record := strings.Repeat("bgDf", 20)
	for row, problem := range map[string]string{
		"a.example,1,5,PO-1":           "",
		"a.example,1,5,PO-1,":          "",
		"a.example,1,5,PO-1," + record: "",
		",,,," + record:                "",
		"a.example,1,1,000,PO-1":       "more cells than the header",
		"a.example,1,1,000,," + record: "more cells than the header",
		"a.example,1,5," + record:      "its cells have slipped",
		"a.example,1,5":                "may be cut short",
	} {
		book, err := ParseBook("book", []byte("customer,sku_id,seats,purchase_order_id,pull_record\n"+row), "", vocabulary)
		got := JoinProblems(book.Problems)
		if err != nil || !strings.Contains(got, problem) || problem == "" && got != "" {
			t.Errorf("%s gives %q, %v; want %q", row, got, err, problem)
		}
	}
}
