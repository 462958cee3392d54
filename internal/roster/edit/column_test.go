package edit

import (
	"strings"
	"testing"
)

func addColumn(t *testing.T, content string) string {
	t.Helper()
	edited, err := AddColumn([]byte(content), read(t, content), "deal_code")
	if err != nil {
		t.Fatal(err)
	}
	before, after := read(t, content), read(t, string(edited))
	if _, found := after.Layout.Column("deal_code"); !found {
		t.Fatalf("the column is not found in %q", edited)
	}
	equal(t, len(after.Problems), len(before.Problems))
	equal(t, len(after.Subscriptions), len(before.Subscriptions))
	return string(edited)
}

func TestAColumnIsAddedToText(t *testing.T) {
	for name, c := range map[string]struct{ before, after string }{
		"a title and an empty line": {
			"Book\r\ndomain;sku\r\na.example;1\r\n\r\nb.example;1", "Book\r\ndomain;sku;deal_code\r\na.example;1;\r\n\r\nb.example;1;",
		},
		"all in quotes": {
			`"domain","sku","po"` + "\n" + `"a.example","1",""`, `"domain","sku","po","deal_code"` + "\n" + `"a.example","1","",""`,
		},
		"blank columns at the end": {"domain,sku,,\na.example,1,,\n", "domain,sku,deal_code,\na.example,1,,\n"},
		"a column with no header":  {"domain,sku,\na.example,1,x\n", "domain,sku,,deal_code\na.example,1,x,\n"},
		"a repeated header": {
			"domain,sku\na.example,1\ndomain,sku\nb.example,1\n", "domain,sku,deal_code\na.example,1,\ndomain,sku,deal_code\nb.example,1,\n",
		},
		"a row with too many cells stays refused": {"domain,sku\na.example,1,000\n", "domain,sku,deal_code\na.example,1,,000\n"},
	} {
		t.Run(name, func(t *testing.T) { equal(t, addColumn(t, c.before), c.after) })
	}
}

func TestAColumnJoinsTheTableAndTheFilter(t *testing.T) {
	before := parts(row(2, ""), `<autoFilter ref="A1:F2"/>`)
	const columns = `<tableColumns count="1"><tableColumn id="9"/></tableColumns>`
	before[tablePart] = strings.Replace(before[tablePart], "</table>", columns+"</table>", 1)
	after := unzipped(t, addColumn(t, zipped(t, before)))
	mentions(t, after[sheetPart], written(`r="G1"`, "deal_code"), `<autoFilter ref="A1:G2"/>`, `<dimension ref="A1:G2"/>`, `<col min="7"`)
	mentions(t, after[tablePart], `ref="A1:G2"><autoFilter ref="A1:G2"/>`, `count="2"`, `<tableColumn id="10" name="deal_code"/>`)
	mentions(t, after[mainPart], "Book!$A$1:$G$2")
}

func TestAColumnDoesNotJoinAListToTheBook(t *testing.T) {
	before := parts(row(2, `<c r="H2"><v>12</v></c>`), "")
	delete(before, tablePart)
	mentions(t, unzipped(t, addColumn(t, zipped(t, before)))[sheetPart], written(`r="I1"`, "deal_code"))
}

func TestThePullsRecordStaysInItsCellAndTakesNoListIn(t *testing.T) {
	f := newFixture(t, header+"||price|gross|pull_record", acme+"||12|=F2*1.2", birch+"||6|=F3*1.2")
	after := opened(t, apply(t, f.content(), append(newRow(4, Text("n.example"), Text("1010020025")), Change{4, 7, Text("bcd")})))
	style, err := after.GetStyle(after.styleOf("H4"))
	after.check(err)
	equal(t, style.Alignment.Horizontal, "fill")
	equal(t, after.shows("Book", "G4"), "")
}
