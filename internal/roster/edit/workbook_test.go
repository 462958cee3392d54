package edit

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
)

const (
	relationshipTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	namespaces        = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="` + relationshipTypes + `"`

	sheetPart, tablePart, stylesPart, mainPart = "xl/worksheets/sheet1.xml", "xl/tables/table1.xml", "xl/styles.xml", "xl/workbook.xml"
)

func relationships(kindsAndTargets ...string) string {
	var all strings.Builder
	for i := 0; i < len(kindsAndTargets); i += 2 {
		fmt.Fprintf(&all, `<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`,
			i/2+1, relationshipTypes, kindsAndTargets[i], kindsAndTargets[i+1])
	}
	return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + all.String() + `</Relationships>`
}

func inline(texts ...string) string {
	return `<c t="inlineStr"><is><t>` + strings.Join(texts, `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c>`
}

// written is a cell of text as the package writes it.
func written(attributes, text string) string {
	return `<c ` + attributes + ` t="inlineStr"><is><t xml:space="preserve">` + text + `</t></is></c>`
}

// row starts with a customer and a SKU.
func row(number int, cells string) string {
	return fmt.Sprintf(`<row r="%d">%s<c><v>1010020028</v></c>%s</row>`, number, inline(fmt.Sprintf("c%d.example", number)), cells)
}

// parts makes a workbook. Its style 1 is filled, 2 is a date, and 3 shows 7 as PO-007.
func parts(rows, afterRows string) map[string]string {
	return map[string]string{
		"[Content_Types].xml":        `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels":                relationships("officeDocument", mainPart),
		"xl/_rels/workbook.xml.rels": relationships("worksheet", "/"+sheetPart, "styles", "styles.xml"),
		mainPart: `<workbook ` + namespaces + `><workbookPr/><sheets><sheet name="Book" sheetId="1" r:id="rId1"/></sheets><definedNames>` +
			`<definedName name="_xlnm._FilterDatabase" localSheetId="0">Book!$A$1:$F$2</definedName></definedNames>` +
			`<calcPr calcId="191029"/></workbook>`,
		stylesPart: `<styleSheet ` + namespaces + `><numFmts><numFmt numFmtId="164" formatCode="dd\.mm\.yyyy"/>` +
			`<numFmt numFmtId="165" formatCode="\P\O\-000"/></numFmts>` +
			`<cellXfs count="4"><xf numFmtId="0"/><xf numFmtId="0" fillId="2"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
		sheetPart: `<?xml version="1.0"?>` + "\n" + `<worksheet ` + namespaces + `><dimension ref="A1:F2"/>` +
			`<cols><col min="5" max="5" width="30" style="1"/></cols>` +
			`<sheetData><row r="1" ht="40">` + inline("customer", "sku_id", "seats", "suspended", "purchase_order_id", "term_end") + `</row>` +
			rows + `</sheetData>` + afterRows + `<!-- a note --><extLst><ext uri='x'><new:thing xmlns:new="y" /></ext></extLst></worksheet>`,
		"xl/worksheets/_rels/sheet1.xml.rels": relationships("table", "../tables/table1.xml"),
		tablePart:                             `<table ` + namespaces + ` ref="A1:F2"><autoFilter ref="A1:F2"/></table>`,
		"xl/vbaProject.bin":                   "\x00\x01 not XML",
	}
}

func zipped(t testing.TB, parts map[string]string) string {
	t.Helper()
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, err := writer.Create(name)
		if err == nil {
			_, err = io.WriteString(part, parts[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// applyToParts checks that the reader finds no fault with the result.
func applyToParts(t *testing.T, before map[string]string, changes []Change) map[string]string {
	t.Helper()
	edited := apply(t, zipped(t, before), changes)
	if problems := read(t, edited).Problems; len(problems) > 0 {
		t.Error(problems)
	}
	return unzipped(t, edited)
}

func unzipped(t *testing.T, edited string) map[string]string {
	t.Helper()
	reader, err := zip.NewReader(strings.NewReader(edited), int64(len(edited)))
	if err != nil {
		t.Fatal(err)
	}
	after := map[string]string{}
	for _, file := range reader.File {
		var content []byte
		part, err := file.Open()
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			t.Fatal(err)
		}
		after[file.Name] = string(content)
	}
	return after
}

func TestAWorkbookKeepsAllElse(t *testing.T) {
	want := parts(row(2, `<c r="C2" s="1"><v>5</v></c> <c r="D2"><f>C2&lt;0</f><v>0</v></c>`), "")
	got := applyToParts(t, want, []Change{{2, 2, Number(9)}})
	want[sheetPart] = strings.Replace(want[sheetPart], "<v>5</v>", "<v>9</v>", 1)
	want[mainPart] = strings.Replace(want[mainPart], "191029", "0", 1)
	equal(t, len(got), len(want))
	for name := range want {
		equal(t, got[name], want[name])
	}
}

func TestAWorkbookThatHoldsItsValuesIsLeftAlone(t *testing.T) {
	content := zipped(t, parts(row(2, `<c><f>2+3</f><v>5</v></c><c t="b"><v>1</v></c><c/><c s="2"><v>46480</v></c>`), ""))
	same := newRow(2, Text("c2.example"), Text("1010020028"), Number(5), Flag(true), Value{}, thirdOfApril)
	equal(t, apply(t, content, same), content)
}

func TestCellsOfAWorkbook(t *testing.T) {
	for name, c := range map[string]struct {
		before string
		column int
		value  Value
		after  string
	}{
		"a number over text":   {`<c r="C2" t="inlineStr"><is><t>5</t></is></c>`, 2, Number(9), `<c r="C2"><v>9</v></c>`},
		"a cell cleared":       {`<c r="C2" s="1" t="n"><v>5</v></c>`, 2, Value{}, `<c r="C2" s="1"/>`},
		"a cell before others": {`<c r="F2" s="2"/>`, 3, Flag(true), `<c r="D2" t="b"><v>1</v></c><c r="F2" s="2"/>`},
		"a flag as a number":   {`<c r="D2"><v>1</v></c>`, 3, Flag(false), `<c r="D2"><v>0</v></c>`},
		"a flag as a word":     {`<c r="D2" t="inlineStr"><is><t>Nein</t></is></c>`, 3, Flag(true), written(`r="D2"`, "Ja")},
		"LibreOffice's flag": {
			`<c r="D2" t="b"><f aca="false">TRUE()</f><v>1</v></c>`, 3, Flag(false), `<c r="D2" t="b"><f>FALSE()</f><v>0</v></c>`,
		},
		"no formula":           {``, 4, Text("=A1&B1"), written(`r="E2" s="1"`, "=A1&amp;B1")},
		"an ID among numbers":  {`<c r="E2"><v>5</v></c>`, 4, Text("17"), `<c r="E2"><v>17</v></c>`},
		"an ID with zeros":     {`<c r="E2"><v>5</v></c>`, 4, Text("007"), written(`r="E2"`, "007")},
		"an ID under a format": {`<c r="E2" s="3"><v>5</v></c>`, 4, Text("17"), written(`r="E2" s="3"`, "17")},
		"a date":               {`<c r="F2" s="2"><v>1</v></c>`, 5, thirdOfApril, `<c r="F2" s="2"><v>46480</v></c>`},
	} {
		t.Run(name, func(t *testing.T) {
			after := applyToParts(t, parts(row(2, c.before), ""), []Change{{2, c.column, c.value}})
			equal(t, after[sheetPart], parts(row(2, c.after), "")[sheetPart])
		})
	}
}

func TestADateGetsAFormat(t *testing.T) {
	changes := []Change{{2, 5, thirdOfApril}, {3, 5, thirdOfApril}}
	before := parts(row(2, `<c r="F2" s="1"/>`)+row(3, `<c r="F3" s="1"/>`), "")
	before[mainPart] = strings.Replace(before[mainPart], "<workbookPr/>", `<workbookPr date1904="1"/>`, 1)
	after := applyToParts(t, before, changes)
	mentions(t, after[stylesPart], `count="5"`, `<xf numFmtId="14" fillId="2" applyNumberFormat="1"/></cellXfs>`)
	mentions(t, after[sheetPart], `<c r="F3" s="4"><v>45018</v></c>`)
	equal(t, read(t, zipped(t, after)).Text(2, 5), "2027-04-03")

	after = applyToParts(t, parts(row(2, "")+row(3, `<c r="F3" s="2"><v>1</v></c>`), ""), changes)
	equal(t, read(t, zipped(t, after)).Text(2, 5), "03.04.2027")

	delete(before, stylesPart)
	mentions(t, applyToParts(t, before, changes)[sheetPart], written(`r="F2" s="1"`, "2027-04-03"))
}

func TestFormulasAndMergedCellsAreKept(t *testing.T) {
	content := zipped(t, parts(
		row(2, `<c><f t="shared" ref="C2:C3" si="0">B2</f><v>5</v></c><c t="b"><f t="array" ref="D2:D3">C2:C3=5</f><v>1</v></c>`+inline("x"))+
			row(3, `<c><f t="shared" si="0"/><v>5</v></c><c t="b"><v>1</v></c>`),
		`<mergeCells><mergeCell ref="E2:E3"/></mergeCells>`))
	changes := []Change{{2, 2, Value{}}, {2, 4, Text("y")}, {3, 2, Number(9)}, {3, 3, Flag(false)}, {3, 4, Text("y")}}
	equal(t, apply(t, content, changes, Formula, Merged, Formula, Formula, Merged), content)
}

func TestNewRowsJoinTheRest(t *testing.T) {
	const rules = `<autoFilter ref="A1:F2"/><conditionalFormatting sqref="A1:F1"/>` +
		`<dataValidations><dataValidation sqref="C2 D2:D99 E2"/><dataValidation sqref="E3"/></dataValidations>` +
		`<extLst><ext><dataValidations><dataValidation><sqref>F2</sqref></dataValidation></dataValidations></ext></extLst>`
	changes := slices.Concat(newRow(3, Text("n.example"), Text("1010020025"), Number(9)), newRow(4, Text("o.example"), Text("1010020025")))

	last := strings.Replace(row(2, `<c s="1"><v>5</v></c>`), `r="2"`, `r="2" ht="20" hidden="1"`, 1)
	after := applyToParts(t, parts(last+`<row r="4" spans="6:6"><c r="F4" s="2"/></row>`, rules), changes)
	mentions(t, after[sheetPart],
		`<row r="3" ht="20">`+written(`r="A3"`, "n.example")+`<c r="B3"><v>1010020025</v></c><c r="C3" s="1"><v>9</v></c></row>`,
		`<row r="4" ht="20">`,
		`<c r="C4" s="1"/><c r="F4" s="2"/></row></sheetData>`,
		`<dimension ref="A1:F4"/>`, `<autoFilter ref="A1:F4"/>`, `sqref="A1:F1"`, `sqref="C2:C4 D2:D99 E2"`, `<sqref>F2:F4</sqref>`)
	mentions(t, after[tablePart], `ref="A1:F4"><autoFilter ref="A1:F4"/>`)
	mentions(t, after[mainPart], "Book!$A$1:$F$4")

	// Below a header, a row must not look like it.
	after = applyToParts(t, parts("", rules), newRow(2, Text("n.example"), Text("1010020025"), Value{}, Value{}, Text("x")))
	mentions(t, after[sheetPart], `<row r="2">`, written(`r="E2" s="1"`, "x"), `sqref="A1:F1"`)
}

func TestNewCellsTakeTheSheetsPrefix(t *testing.T) {
	before := parts("", "")
	plain := `<worksheet ` + namespaces + `><sheetData><row>` + inline("customer", "sku_id") + `</row><row/></sheetData></worksheet>`
	before[sheetPart] = strings.NewReplacer("xmlns=", "xmlns:x=", "</", "</x:", "<", "\n<x:").Replace(plain)
	after := applyToParts(t, before, newRow(2, Text("n.example"), Number(7)))
	mentions(t, after[sheetPart], `<x:row><x:c r="A2" t="inlineStr"><x:is><x:t `, `<x:c r="B2"><x:v>7</x:v></x:c></x:row>`)
}

func BenchmarkWorkbookOf20000Rows(b *testing.B) {
	var rows strings.Builder
	var changes []Change
	for number := 2; number < 20_002; number++ {
		rows.WriteString(row(number, `<c><v>5</v></c><c t="b"><v>0</v></c>`+inline("PO")))
		changes = append(changes, Change{number, 2, Number(9)}, Change{number, 5, thirdOfApril})
	}
	content := zipped(b, parts(rows.String(), ""))
	book := read(b, content)
	for b.Loop() {
		if _, err := Cells([]byte(content), book, changes); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAdding2000RowsTo20000(b *testing.B) {
	var rows strings.Builder
	for number := 2; number < 20_002; number++ {
		rows.WriteString(row(number, fmt.Sprintf(`<c><v>5</v></c><c r="G%d"><f>C%[1]d*12</f><v>60</v></c>`, number)))
	}
	var changes []Change
	for number := 20_002; number < 22_002; number++ {
		changes = append(changes, newRow(number, Text("n.example"), Text("1010020025"), Number(9))...)
	}
	content := zipped(b, parts(rows.String(), ""))
	book := read(b, content)
	for b.Loop() {
		if _, err := Cells([]byte(content), book, changes); err != nil {
			b.Fatal(err)
		}
	}
}
