package edit

import (
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAFormulaThatRunsDownIsCarried(t *testing.T) {
	const cost = "the formula in column E (cost)"
	for name, c := range map[string]struct {
		above      [3]string
		want       string
		notCarried Reason
	}{
		"the same in each row":     {above: [3]string{"=C2*12", "=C3*12", "=C4*12"}, want: "=C6*12"},
		"a running total":          {above: [3]string{"=SUM($C$2:C2)", "=SUM($C$2:C3)", "=SUM($C$2:C4)"}, want: "=SUM($C$2:C6)"},
		"a balance":                {above: [3]string{"=C2", "=E2+C3", "=E3+C4"}, want: "=E5+C6"},
		"a lookup":                 {above: [3]string{"=Summary!$A$1&B2", "=Summary!$A$1&B3", "=Summary!$A$1&B4"}, want: "=Summary!$A$1&B6"},
		"a discount in the last":   {above: [3]string{"=C2*12", "=C3*12", "=C4*12*0.9"}, want: "=C6*12"},
		"a value typed in the end": {above: [3]string{"=C2*12", "=C3*12", "99"}, want: "=C6*12"},
		"one row's own formula":    {above: [3]string{"5", "6", "=C4*12"}},
		"typed values":             {above: [3]string{"paid", "paid", "paid"}},
		"no agreement":             {above: [3]string{"=C2*12", "=C3*13", "=C4*14"}, notCarried: NoUsualFormula},
	} {
		t.Run(name, func(t *testing.T) {
			after := newFixture(t, header+"|cost", acme+"|"+c.above[0], birch+"|"+c.above[1], elm+"|"+c.above[2]).pulled(2)
			equal(t, after.shows("Book", "E6"), c.want)
			if c.notCarried == "" {
				after.reports()
			} else {
				after.reports(NotCarried{cost, c.notCarried})
			}
		})
	}
}

func TestSharedAndArrayFormulasAreCarried(t *testing.T) {
	f := newFixture(t, header+"|cost|most|all", acme+"|1|1|1", birch+"|1|1|1")
	set := func(cell, formula, kind, cells string) {
		f.check(f.SetCellFormula("Book", cell, formula, excelize.FormulaOpts{Type: &kind, Ref: &cells}))
	}
	set("E2", "C2*12", "shared", "E2:E3")
	set("F2", "MAX(IF(A:A=A2,C:C))", "array", "F2")
	set("F3", "MAX(IF(A:A=A3,C:C))", "array", "F3")
	set("G2", "C:C*2", "array", "G2:G3")
	after := f.pulled(1)
	equal(t, after.shows("Book", "E4"), "=C4*12")
	mentions(t, after.part(sheetPart), `<c r="F4"><f t="array" ref="F4">MAX(IF(A:A=A4,C:C))</f></c>`)
	after.reports(NotCarried{"the formula in column G (all)", FillsABlock})
}

func TestATablesCalculatedColumnIsFilled(t *testing.T) {
	for formula, want := range map[string]string{"Book[[#This Row],[seats]]*12": "=Book[[#This Row],[seats]]*12", "C2*12": "=C4*12"} {
		// Someone has typed over the formula in both rows.
		f := newFixture(t, header+"|cost", acme+"|300", birch+"|120")
		f.table("Book", "A1:E3")
		content := f.replacing(tablePart, `name="cost">`, `name="cost"><calculatedColumnFormula>`+formula+`</calculatedColumnFormula>`)
		equal(t, addRows(t, content, 1).shows("Book", "E4"), want)
	}
}

func TestBeyondAGapOnlyTheRowsOwnFormulaIsCarried(t *testing.T) {
	f := newFixture(t, header+"||cost||price|gross", acme+"||=C2*12||12|=H2*1.2", birch+"||=C3*12||6|=H3*1.2")
	f.define("Costs", "Book!$F$2:$F$3")
	f.define("Prices", "Book!$H$2:$I$3")
	after := f.pulled(1)
	equal(t, after.shows("Book", "F4")+after.shows("Book", "I4"), "=C4*12")
	mentions(t, after.part(mainPart), "Book!$F$2:$F$4", "Book!$H$2:$I$3")
}

func TestAFormulaIsNotCarriedIntoAColumnThatIsRead(t *testing.T) {
	after := newFixture(t, header, "acme.example|1010020028|=Summary!A2", "birch.example|1010020028|=Summary!A3").pulled(1)
	equal(t, after.shows("Book", "C4"), "7")
	after.reports(NotCarried{"the formula in column C (seats)", ColumnIsRead})
}

func TestAFormulaInATextFileIsReported(t *testing.T) {
	const content = "customer,sku_id,cost\na.example,1,=B2*12\n"
	result, err := Cells([]byte(content), read(t, content), newRow(3, Text("n.example"), Text("2")))
	equal(t, err, nil)
	equal(t, result.NotCarried[0], NotCarried{"the formula in column C (cost)", CopyByHand})
}

func TestASparklineIsReported(t *testing.T) {
	f := newFixture(t, header+"|trend", acme, birch)
	f.check(f.AddSparkline("Book", &excelize.SparklineOptions{Location: []string{"E3"}, Range: []string{"Summary!A3:L3"}}))
	f.pulled(1).reports(NotCarried{"the sparkline in E3", CopyByHand})
}
