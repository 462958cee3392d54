package edit

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestNamesThatEndedAtTheLastRowGrow(t *testing.T) {
	f := newFixture(t, header, acme, birch, elm)
	names := [][3]string{
		{"_xlnm.Print_Area", "Book!$A$1:$D$4", "Book!$A$1:$D$6"},
		{"_xlnm.Print_Titles", "Book!$1:$1", "Book!$1:$1"},
		{"Seats", "'Book'!$C$2:$C$4", "'Book'!$C$2:$C$6"},
		{"Both", "Book!$A$2:$A$4,Book!$C$2:$C$4", "Book!$A$2:$A$6,Book!$C$2:$C$6"},
		{"Everything", "Book!$2:$4", "Book!$2:$6"},
		{"Spare", "Book!$B$2:$B$5", "Book!$B$2:$B$6"},
		{"Roomy", "Book!$C$2:$C$99", "Book!$C$2:$C$99"},
		{"FirstTwo", "Book!$D$2:$D$3", "Book!$D$2:$D$3"},
		{"Elm", "Book!$A$4:$D$4", "Book!$A$4:$D$4"},
		{"ElmSeats", "Book!$C$4", "Book!$C$4"},
		{"Elsewhere", "Summary!$C$2:$C$4", "Summary!$C$2:$C$4"},
	}
	for _, name := range names {
		f.define(name[0], name[1])
	}
	for i, got := range f.pulled(2).GetDefinedName() {
		equal(t, got.Name+" "+got.RefersTo, names[i][0]+" "+names[i][2])
	}
}

func TestOnlyTheBooksTableGrows(t *testing.T) {
	for _, rows := range [][]string{
		{header + "|||Item|Price", acme + "|||Standard|12", birch + "|||Starter|6"},
		{header + "|||Item|Price", acme + "|||Standard|12", birch + "|||Starter|6", "||||||Plus|18", "||||||Vault|5"},
	} {
		f := newFixture(t, rows...)
		f.table("Book", "A1:D3")
		f.table("Prices", fmt.Sprint("G1:H", len(rows)))
		f.paint("G2", "H3", excelize.Style{Font: &excelize.Font{Bold: true}})
		after := f.pulled(1)
		mentions(t, after.part(tablePart), `ref="A1:D4"`)
		equal(t, after.part("xl/tables/table2.xml"), unzipped(t, f.content())["xl/tables/table2.xml"])
		equal(t, after.styleOf("G4"), 0)
		equal(t, after.shows("Book", "G4"), f.shows("Book", "G4"))
	}
}

func TestARuleOfTheLastRowAloneDoesNotGrow(t *testing.T) {
	f := newFixture(t, header, acme, birch)
	for _, cells := range []string{"C2:C3", "A3:D3"} {
		f.check(f.SetConditionalFormat("Book", cells, []excelize.ConditionalFormatOptions{{Type: "formula", Criteria: "TRUE"}}))
	}
	for _, cell := range []string{"D2", "D3", "B3"} {
		f.check(f.AddDataValidation("Book", &excelize.DataValidation{Sqref: cell}))
	}
	mentions(t, f.pulled(1).part(sheetPart), `sqref="C2:C4"`, `sqref="A3:D3"`, `sqref="D3:D4"`, `sqref="B3"`)
}

// summed spells out ranges of the book in formulas, a drop-down list, a chart and a pivot table.
func summed(t *testing.T) fixture {
	f := newFixture(t, header+"|share", acme+"|=C2/SUM($C$2:$C$3)", birch+"|=C3/SUM($C$2:$C$3)")
	f.put("Summary", "A1", "=SUM(Book!C2:C3)+SUM(C2:C3)+Book!C3")
	f.check(f.AddDataValidation("Summary", &excelize.DataValidation{Sqref: "B1", Type: "list", Formula1: "Book!$B$2:$B$3"}))
	series := []excelize.ChartSeries{{Categories: "Book!$A$2:$A$3", Values: "Book!$C$2:$C$3"}}
	f.check(f.AddChart("Summary", "C1", &excelize.Chart{Type: excelize.Col, Series: series}))
	f.check(f.AddPivotTable(&excelize.PivotTableOptions{
		DataRange: "Book!A1:D3", PivotTableRange: "Summary!M1:N9", Data: []excelize.PivotTableField{{Data: "seats"}},
	}))
	return f
}

func TestARangeThatStopsShortIsReported(t *testing.T) {
	after := summed(t).pulled(1)
	equal(t, after.shows("Summary", "A1"), "=SUM(Book!C2:C3)+SUM(C2:C3)+Book!C3")
	after.reports(
		NotCarried{`the range C2:C3, as in the formula in E2 of sheet "Book"`, StopsShort},
		NotCarried{`the range B2:B3, as in a list or a conditional format on sheet "Summary"`, StopsShort},
		NotCarried{`the range A2:A3, as in a chart on sheet "Summary"`, StopsShort},
		NotCarried{`the range A1:D3, as in a pivot table`, StopsShort},
	)
}

func TestARangeOverATablesColumnGrowsWithIt(t *testing.T) {
	f := summed(t)
	f.table("Book", "A1:E3")
	after := f.pulled(1)
	equal(t, after.shows("Summary", "A1"), "=SUM(Book!C2:C4)+SUM(C2:C3)+Book!C3")
	equal(t, after.shows("Book", "E2")+after.shows("Book", "E4"), "=C2/SUM($C$2:$C$4)=C4/SUM($C$2:$C$4)")
	mentions(t, after.part("xl/worksheets/sheet2.xml"), "Book!$B$2:$B$4")
	mentions(t, after.part("xl/charts/chart1.xml"), "Book!$A$2:$A$4", "Book!$C$2:$C$4")
	mentions(t, after.part("xl/pivotCache/pivotCacheDefinition1.xml"), `ref="A1:D4"`)
	after.reports()
}

func TestATablesTotalsStayLast(t *testing.T) {
	f := newFixture(t, header, acme, birch, "Total||=SUBTOTAL(109,C2:C3)")
	f.paint("A4", "D4", excelize.Style{Font: &excelize.Font{Bold: true}})
	f.put("Summary", "A1", "=Book!$C$4*12")
	f.define("_xlnm.Print_Area", "Book!$A$1:$D$4")
	f.define("Seats", "Book!$C$2:$C$3")
	f.define("Total", "Book!$C$4")
	after := addRows(t, f.withTotals(), 2)
	equal(t, after.shows("Book", "A4")+" "+after.shows("Book", "C4"), "new3.example 7")
	equal(t, after.shows("Book", "A6")+" "+after.shows("Book", "C6"), "Total =SUBTOTAL(109,C2:C5)")
	equal(t, [2]int{after.styleOf("A4"), after.styleOf("A6")}, [2]int{0, f.styleOf("A4")})
	equal(t, after.shows("Summary", "A1"), "=Book!$C$6*12")
	mentions(t, after.part(tablePart), `ref="A1:D6"`, `<autoFilter ref="A1:D5"`)
	mentions(t, after.part(mainPart), "Book!$A$1:$D$6", "Book!$C$2:$C$5", ">Book!$C$6<")
	after.reports()

	equal(t, addRows(t, string(after.result.Data), 1).shows("Book", "C7"), "=SUBTOTAL(109,C2:C6)")
}

func TestEmptyRowsOfATableAreUsedBeforeItsTotalsMove(t *testing.T) {
	after := addRows(t, newFixture(t, header, acme, "", "Total||=SUBTOTAL(109,Book[seats])").withTotals(), 1)
	equal(t, after.shows("Book", "A3")+" "+after.shows("Book", "A4"), "new2.example Total")
	mentions(t, after.part(tablePart), `ref="A1:D4"`, `<autoFilter ref="A1:D3"`)
}

func TestARowIsNotAddedOverWhatStandsBelow(t *testing.T) {
	plain := newFixture(t, header, acme, birch, "", "Item|Price", "Standard|12")
	plain.table("Book", "A1:D3")
	plain.table("Prices", "A5:B6")
	after := plain.pulled(2)
	equal(t, after.shows("Book", "A4")+" "+after.shows("Book", "A5"), "new3.example Item")
	equal(t, after.result.Kept[0], Kept{Change{5, 0, Text("new4.example")}, NoRoom})

	totalled := newFixture(t, header, acme, birch, "Total")
	totalled.check(totalled.MergeCell("Book", "A6", "B6"))
	after = addRows(t, totalled.withTotals(), 2)
	equal(t, after.shows("Book", "A5"), "Total")
	equal(t, after.result.Kept[0].Reason, NoRoom)
}

func TestATableThatEndedEarlierIsReported(t *testing.T) {
	f := newFixture(t, header, acme, birch, elm)
	f.table("Book", "A1:D3")
	f.pulled(1).reports(NotCarried{"the table Book", EndsAbove})
}

func TestTheListOfFormulasGoesWhenOneDoes(t *testing.T) {
	const chainPart = "xl/calcChain.xml"
	before := parts(row(2, `<c/><c t="b"><f>TRUE()</f><v>1</v></c>`), "")
	before[chainPart] = `<calcChain><c r="D2" i="1"/></calcChain>`
	before["xl/_rels/workbook.xml.rels"] = relationships("worksheet", "/"+sheetPart, "calcChain", "calcChain.xml")
	before["[Content_Types].xml"] = `<Types><Override PartName="/xl/calcChain.xml"/></Types>`
	equal(t, applyToParts(t, before, []Change{{2, 2, Number(9)}})[chainPart], before[chainPart])

	after := applyToParts(t, before, []Change{{2, 3, Value{}}})
	mentions(t, after[sheetPart], `<c/><c/></row>`)
	for name, content := range after {
		if strings.Contains(name+content, "calcChain") {
			t.Errorf("%s is left with %s", name, content)
		}
	}
}

func TestAnEmptyTableTakesItsFirstRows(t *testing.T) {
	for _, attributes := range []string{`ref="A1:D1"`, `ref="A1:D2" insertRow="1"`} {
		f := newFixture(t, header)
		f.table("Book", "A1:D2")
		after := addRows(t, f.replacing(tablePart, `ref="A1:D2"`, attributes), 2)
		mentions(t, after.part(tablePart), `ref="A1:D3"><autoFilter ref="A1:D3"`)
	}
}
