package edit

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/roster/decode"
)

func TestTextKeepsAllElse(t *testing.T) {
	const head = "customer,sku_id,seats,po\n"
	seats := func(row int) []Change { return []Change{{row, 2, Number(9)}} }
	po := func(text string) []Change { return []Change{{2, 3, Text(text)}} }
	added := func(row int) []Change { return newRow(row, Text("n.example"), Text("2"), Number(9)) }
	for name, c := range map[string]struct {
		before  string
		changes []Change
		after   string
	}{
		"a hint, a title and empty rows": {
			"sep=;\r\nBook\r\n\r\ndomain;sku;seats\r\n;;\r\na.example;1;5\r\n", seats(6),
			"sep=;\r\nBook\r\n\r\ndomain;sku;seats\r\n;;\r\na.example;1;9\r\n",
		},
		"mixed line ends, also in a cell": {
			head + "a.example,1,5,\"x\r\n\ry\"\rb.example,1,5,\r\n", seats(3),
			head + "a.example,1,5,\"x\r\n\ry\"\rb.example,1,9,\r\n",
		},
		"padding":              {head + "a.example , \"1\" ,  5 , x\n", seats(2), head + "a.example , \"1\" ,  9 , x\n"},
		"a lone quote":         {head + "a.example,1,5,27\" screen\n", seats(2), head + "a.example,1,9,27\" screen\n"},
		"a short row":          {head + "a.example,1,5\n", seats(2), head + "a.example,1,9\n"},
		"a short row filled":   {head + "a.example,1\n", seats(2), head + "a.example,1,9,\n"},
		"a cell cleared":       {head + "a.example,1,5,x\n", po(""), head + "a.example,1,5,\n"},
		"quotes for a reason":  {head + "a.example,1,5,\"x,y\"\n", po("007"), head + "a.example,1,5,007\n"},
		"quotes needed":        {head + "a.example,1,5,\n", po("a \"b\"\nc"), head + "a.example,1,5,\"a \"\"b\"\"\nc\"\n"},
		"a formula guarded":    {head + "a.example,1,5,\n", po("=1+1"), head + "a.example,1,5,'=1+1\n"},
		"a formula further in": {head + "a.example,1,5,\n", po("x;=1+1"), head + "a.example,1,5,\"x;=1+1\"\n"},
		"GAM's backslashes": {
			"customerId,skuId,subscriptionId,purchaseOrderId\nC01,1,1,a\\\\b\n", po(`2026\17`),
			"customerId,skuId,subscriptionId,purchaseOrderId\nC01,1,1,2026\\\\17\n",
		},
		"a new row before empty ones": {head + "a.example,1,5,\n,,,\n\n", added(3), head + "a.example,1,5,\nn.example,2,9,\n,,,\n\n"},
		"only a header":               {"customer\tsku_id\tseats", added(2), "customer\tsku_id\tseats\nn.example\t2\t9"},
		"no last line end, and Ctrl-Z": {
			"domain,sku,seats\r\na.example,1,5\x1a", append(added(4), added(3)...),
			"domain,sku,seats\r\na.example,1,5\r\nn.example,2,9\r\nn.example,2,9\x1a",
		},
		"all in quotes": {
			head + `"a.example","1","5",""` + "\n", append(seats(2), added(3)...),
			head + `"a.example","1","9",""` + "\n" + `"n.example","2","9",""` + "\n",
		},
		"text in quotes": {head + `"a.example","1",5,` + "\n", added(3), head + `"a.example","1",5,` + "\n" + `"n.example","2",9,` + "\n"},
	} {
		t.Run(name, func(t *testing.T) { equal(t, apply(t, c.before, c.changes), c.after) })
	}
}

func TestTextKeepsItsEncoding(t *testing.T) {
	for _, encoding := range []decode.Encoding{
		{},
		{BOM: true},
		{Charset: decode.Windows1252},
		{Charset: decode.UTF16LE, BOM: true},
		{Charset: decode.UTF16BE},
		{Charset: decode.UTF32LE, BOM: true},
	} {
		file := func(po string) string {
			data, err := encoding.Encode("customer;sku_id;po;owner\r\na.example;1;" + po + ";Zoë\r\n")
			if err != nil {
				t.Fatal(err)
			}
			return string(data)
		}
		equal(t, apply(t, file("x"), []Change{{2, 2, Text("Büro 5 €")}}), file("Büro 5 €"))
	}
}

func TestTextCellsThatAreKept(t *testing.T) {
	for _, c := range []struct {
		cells, text string
		reason      Reason
	}{
		{"=A2,", "x", Formula},
		{"x,Zo\xeb", "東京", NotInEncoding},
		{"x,Zo\xeb", "Ã©", NotInEncoding},
		{`x,27" screen`, "a\nb", LooseQuote},
	} {
		content := "customer,sku_id,po,note\na.example,1," + c.cells + "\n"
		equal(t, apply(t, content, []Change{{2, 2, Text(c.text)}}, c.reason), content)
	}
}

func TestBytesThatWouldBeLostAreRefused(t *testing.T) {
	data, _ := decode.Encoding{Charset: decode.UTF16LE, BOM: true}.Encode("customer,sku_id,note\na.example,1,")
	data = append(data, "\x00\xd8\n\x00"...) // Half of a pair.
	_, err := Cells(data, read(t, string(data)), []Change{{2, 1, Text("2")}})
	refused(t, err, "not UTF-16LE", "CSV UTF-8")
}

func TestValuesAreSpelledAsTheirColumnIs(t *testing.T) {
	yearly, monthly := Choice("ANNUAL_YEARLY_PAY"), Choice("ANNUAL_MONTHLY_PAY")
	for _, c := range []struct {
		// The first of the cells is changed.
		header, cells string
		value         Value
		want          string
	}{
		{"suspended", "", Flag(true), "true"},
		{"suspended", "No", Flag(true), "Yes"},
		{"suspended", "FALSCH", Flag(true), "WAHR"},
		{"suspended", "ja|nee", Flag(false), "nee"},
		{"suspended", "N|yes|Y|Y", Flag(true), "Y"},
		{"suspended", "1|-", Flag(false), "0"},
		{"plan", "", yearly, "ANNUAL_YEARLY_PAY"},
		{"plan", "FLEXIBLE", yearly, "ANNUAL_YEARLY_PAY"},
		{"plan", "flexible", yearly, "annual_yearly_pay"},
		{"plan", "Flexible", yearly, "Annual yearly pay"},
		{"plan", "Flexible|Annual Plan (Monthly Payment)", monthly, "Annual Plan (Monthly Payment)"},
		{"plan", "Flexible|Annual Plan (Monthly Payment)", yearly, "Annual Yearly Pay"},
		{"renewal_type", "CANCEL|switch to pay-as-you-go", Choice("SWITCH_TO_PAY_AS_YOU_GO"), "switch to pay-as-you-go"},
		{"status", "Active|-", Choice("SUSPENDED"), "Suspended"},
		{"term_end", "soon", thirdOfApril, "2027-04-03"},
		{"term_end", "01.02.2026", thirdOfApril, "03.04.2027"},
		{"term_end", "01/02/2026|2026-05-06|31/01/2026", thirdOfApril, "03/04/2027"},
		{"term_end", "1/31/26", thirdOfApril, "4/3/27"},
		{"term_end", "Jan 31, 2026", thirdOfApril, "Apr 3, 2027"},
		{"term_end", "01/02/2026", thirdOfApril, "2027-04-03"},
		{"term_end", "31/01/2026|01/31/2026", thirdOfApril, "2027-04-03"},
		{"term_end", "03/04/2027", thirdOfApril, "03/04/2027"},
	} {
		t.Run(c.cells, func(t *testing.T) {
			book := read(t, apply(t, column(c.header, strings.Split(c.cells, "|")...), []Change{{2, 2, c.value}}))
			equal(t, book.Text(2, 2), c.want)
			equal(t, len(book.Problems), 0)
		})
	}
}

func TestTheReaderTakesEveryFlagWord(t *testing.T) {
	for _, pair := range flagWords {
		book := read(t, column("suspended", pair[0], strings.ToUpper(pair[1])))
		if len(book.Problems) > 0 || !*book.Subscriptions[0].Suspended || *book.Subscriptions[1].Suspended {
			t.Errorf("%q is not read as yes and no", pair)
		}
	}
}

// column makes a roster whose third column has these cells.
func column(header string, cells ...string) string {
	lines := []string{"customer;sku_id;" + header}
	for i, cell := range cells {
		lines = append(lines, fmt.Sprintf("c%d.example;1;%s", i, cell))
	}
	return strings.Join(lines, "\n") + "\n"
}
