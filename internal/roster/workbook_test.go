package roster

import (
	"archive/zip"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// book builds a workbook. Its first sheet is Sheet1.
type book struct {
	*excelize.File
	t testing.TB
}

func (b book) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b book) sheet(name string, rows ...[]any) book {
	_, err := b.NewSheet(name)
	b.must(err)
	for i, cells := range rows {
		start, _ := excelize.CoordinatesToCellName(1, i+1)
		b.must(b.SetSheetRow(name, start, &cells))
	}
	return b
}

func (b book) format(cell, code string) book {
	style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &code})
	b.must(err)
	b.must(b.SetCellStyle("Sheet1", cell, cell, style))
	return b
}

func (b book) save() string {
	content, err := b.WriteToBuffer()
	b.must(err)
	return content.String()
}

func newBook(t testing.TB, rows ...[]any) book {
	return book{excelize.NewFile(), t}.sheet("Sheet1", rows...)
}

var cleanCells = [][]any{
	{"customer", "sku_id", "seats", "plan", "renewal_type", "suspended"},
	{"acme.example", 1010020028, 30, "FLEXIBLE", nil, false},
	{"birch.example", 1010020025, 1200, "ANNUAL", "CANCEL", true},
}

func zipOf(t testing.TB, parts map[string]string) string {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for name, text := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = part.Write([]byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func (b book) parts() map[string]string {
	saved := b.save()
	archive, err := zip.NewReader(strings.NewReader(saved), int64(len(saved)))
	b.must(err)
	parts := map[string]string{}
	for _, part := range archive.File {
		text, err := fs.ReadFile(archive, part.Name)
		b.must(err)
		parts[part.Name] = string(text)
	}
	return parts
}

func withSheet(t testing.TB, parts map[string]string, content string) string {
	parts["xl/worksheets/sheet1.xml"] = "<worksheet>" + content + "</worksheet>"
	return zipOf(t, parts)
}

// withXML is the book with its sheet's content replaced, as another program might write it.
func (b book) withXML(content string) string { return withSheet(b.t, b.parts(), content) }

// sheetData has cleanCells' header, and one row that ends in the given cells.
func sheetData(cells string) string {
	return `<sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>5</v></c></row>` +
		`<row><c t="inlineStr"><is><t>a.example</t></is></c><c><v>1.010020028E9</v></c>` + cells + `</row></sheetData>`
}

func TestAWorkbooksFormatsDoNotChangeItsGoals(t *testing.T) {
	equal(t, "plain", goalsOf(parse(t, newBook(t, cleanCells...).save(), "")), cleanGoals)
	formatted := newBook(t, cleanCells...).format("B2", "0.00E+00").format("B3", "#,##0.00").format("C2", `0 "seats"`).format("C3", "0.0,")
	formatted.must(formatted.SetRowVisible("Sheet1", 2, false))
	equal(t, "formatted and filtered", goalsOf(parse(t, formatted.save(), "")), cleanGoals)

	refused(t, newBook(t, cleanCells[0], []any{"a.example", 1, 30.4}).format("C2", "0").save(), "",
		`sheet "Sheet1": row 2, column C (seats): "30.4"`)
	for _, code := range []string{"d-mmm", "m/d/yy", "dd.mm.yyyy", "mmm yy", "0%"} {
		refused(t, newBook(t, cleanCells[0], []any{"a.example", 1, 46024}).format("C2", code).save(), "", "is a date")
	}
}

func TestOtherCellsAreReadAsShown(t *testing.T) {
	b := newBook(t, []any{"domain", "sku", "create_if_missing", "postal_code", "country_code", "PO", "Since"},
		[]any{"a.example", 1, true, 2134, "US", 450012345678, time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC)})
	roster := parse(t, b.format("D2", "00000").format("F2", "0.00E+00").format("G2", "yyyy-mm-dd").save(), "")
	equal(t, "columns", roster.Subscriptions[0].Columns,
		map[string]string{"postal_code": "02134", "country_code": "US", "since": "2026-03-04"})
	equal(t, "postal code", roster.NewCustomers[0].PostalCode, "02134")
	equal(t, "reference", roster.Subscriptions[0].PurchaseOrderID, "450012345678")
}

func TestFormulas(t *testing.T) {
	b := newBook(t, cleanCells...)
	for cells, want := range map[string]string{
		`<c><f>0.1*300</f><v>30.000000000000004</v></c><c t="b"><f>1=1</f><v>1</v></c>`: " seats=30 suspended=true",
		`<c t="str"><f>""</f><v></v></c><c><f>0</f><v>0</v></c>`:                        " suspended=false",
	} {
		equal(t, cells, goalsOf(parse(t, b.withXML(sheetData(cells)), "")), "a.example/1010020028"+want+"\n")
	}
	refused(t, b.withXML(sheetData(`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`)), "", `"#DIV/0!" is a spreadsheet's error`)
	refused(t, b.withXML(sheetData(`<c t="e"/>`)), "", "is a spreadsheet's error")
	for _, cell := range []string{`<c><f>1+1</f></c>`, `<c><f>1+1</f><v/></c>`, `<c t="str"><f>1+1</f></c>`} {
		refused(t, b.withXML(sheetData(cell)), "", "column C (seats): its formula was saved without a result")
	}
	parse(t, b.withXML(sheetData(`<c/><c/><c><f>1+1</f></c>`)), "", "column E is read as blank")

	b.must(b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	refused(t, b.withXML(sheetData(`<c/><c><f>1=1</f><v>0</v></c>`)), "", "column D (suspended): its formula")
}

func TestAMergedCellCountsInEachOfItsRows(t *testing.T) {
	b := newBook(t, []any{"customer", "sku_id", "suspended"}, []any{"a.example", 1, true}, []any{nil, 2}, []any{"b.example", 1})
	b.must(b.MergeCell("Sheet1", "A2", "A3"))
	b.must(b.MergeCell("Sheet1", "C2", "C3"))
	equal(t, "goals", goalsOf(parse(t, b.save(), "")), "a.example/1 suspended=true\na.example/2 suspended=true\nb.example/1\n")

	block := func(third string) string {
		b := newBook(t, []any{"customer", "sku_id", "suspended", third}, []any{"a.example", 1, "yes"}, []any{"b.example", 1})
		b.must(b.MergeCell("Sheet1", "C2", "D3"))
		return b.save()
	}
	equal(t, "a block", goalsOf(parse(t, block("notes"), "")), "a.example/1 suspended=true\nb.example/1 suspended=true\n")
	refused(t, block("allow_commitment"), "", "row 3, column D (allow_commitment): it is part of the merged cell C2:D3")

	covered := sheetData(`<c/><c t="b"><v>1</v></c>`) + `<mergeCells><mergeCell ref="C2:D2"/></mergeCells>`
	equal(t, "a value that the merge hides", goalsOf(parse(t, newBook(t, cleanCells...).withXML(covered), "")), "a.example/1010020028\n")
}

// rewritten is the book with texts replaced in the names and the content of its parts.
func (b book) rewritten(pairs ...string) string {
	replacer := strings.NewReplacer(pairs...)
	parts := map[string]string{}
	for name, content := range b.parts() {
		parts[replacer.Replace(name)] = replacer.Replace(content)
	}
	return zipOf(b.t, parts)
}

func TestThePackageIsFollowed(t *testing.T) {
	b := newBook(t, cleanCells...)
	for name, content := range map[string]string{
		"renamed parts": b.rewritten(
			"workbook.xml", "book2.xml", "sharedStrings.xml", "texts.xml", "styles.xml", "looks.xml", "sheet1.xml", "a.xml",
		),
		"another folder":  b.rewritten("xl/", "data/"),
		"strict":          b.rewritten("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
		"an empty style":  b.rewritten(`<c r=`, `<c s="" r=`),
		"another charset": b.rewritten(`encoding="UTF-8"`, `encoding="ISO-8859-1"`),
		"runs of text":    b.rewritten("<t>acme.example</t>", "<r><t>ac_x006D_e</t></r><r><t>.example</t></r><rPh><t>sound</t></rPh>"),
		"a start at B3": newBook(t, nil, nil,
			append([]any{nil}, cleanCells[0]...), append([]any{nil}, cleanCells[1]...), append([]any{nil}, cleanCells[2]...),
		).rewritten(`<row r="1"></row>`, "", `<row r="2"></row>`, ""),
	} {
		equal(t, name, goalsOf(parse(t, content, "")), cleanGoals)
	}
}

func TestASheetIsNeverPassedOver(t *testing.T) {
	const long = "Workspace subscriptions [December 2026]"
	b := newBook(t, cleanCells[:2]...).sheet("December", cleanCells...)
	refused(t, b.rewritten("December", long), "", "more than one sheet", long)
	equal(t, "named", goalsOf(parse(t, b.rewritten("December", long), long)), cleanGoals)

	for _, content := range []string{
		"", "<worksheet><sheetData><row", `<worksheet><sheetData><row><c t="s"><v>99</v></c></row></sheetData></worksheet>`,
	} {
		parts := b.parts()
		parts["xl/worksheets/sheet2.xml"] = content
		refused(t, zipOf(t, parts), "", `sheet "December" cannot be read`)
		parse(t, zipOf(t, parts), "Sheet1")
	}
}

func TestAReferenceIsReadAsShownOrRefused(t *testing.T) {
	withOrder := func(order any, code string) string {
		return newBook(t, []any{"domain", "sku", "PO", "seats"}, []any{"a.example", 1, order, 30}).
			format("C2", code).format("D2", `"max 1-2% "0`).save()
	}
	equal(t, "goals", goalsOf(parse(t, withOrder(7, `"PO-2026-"000`), "")), "a.example/1 seats=30 purchase_order_id=PO-2026-007\n")
	equal(t, "General, as LibreOffice saves it", parse(t, withOrder(4711, "General"), "").Subscriptions[0].PurchaseOrderID, "4711")
	refused(t, withOrder(7, "0000/00"), "", `it holds "7", but its format, 0000/00, may show something else`)
	refused(t, withOrder("PO-1", ";;;"), "", "its format, ;;;,")
	refused(t, withOrder(12345678901234567, "0"), "", "has rounded")
}

func TestWhichSheetIsRead(t *testing.T) {
	b := newBook(t, []any{"Read me"}).sheet("November", cleanCells[:2]...).sheet("December", cleanCells...)
	refused(t, b.save(), "", `more than one sheet holds subscriptions; set sheet to one of "November", "December"`)
	refused(t, b.save(), "January", `no sheet "January"`, `"December"`)
	refused(t, b.save(), "Sheet1", `starts with "Read me"`)
	equal(t, "named", goalsOf(parse(t, b.save(), "december")), cleanGoals)

	b.must(b.SetSheetVisible("November", false))
	equal(t, "the only visible one", goalsOf(parse(t, b.save(), "")), cleanGoals)
	equal(t, "hidden and named", len(parse(t, b.save(), "November").Subscriptions), 1)

	b.must(b.SetSheetVisible("December", false))
	refused(t, b.save(), "", `"December" (hidden)`)
}

func TestADamagedWorkbookNeverReadsAsAShorterOne(t *testing.T) {
	b := newBook(t, cleanCells...)
	refused(t, b.save()[:2000], "", "damaged")
	for _, cells := range []string{
		`</row><row><c`, `<c t="s"><v>99</v></c>`, `</row><row r="1">`, `<c r="A2"><v>5</v></c>`, `<c s="x"><v>5</v></c>`,
		`<c t="b"><v>7</v></c>`,
	} {
		refused(t, b.withXML(sheetData(cells)), "", "damaged")
	}
	button := `<controls><control><controlPr><anchor><from><row>1</row></from></anchor></controlPr></control></controls>`
	equal(t, "a button is no row", len(parse(t, b.withXML(sheetData("")+button), "").Subscriptions), 1)
	refused(t, zipOf(t, map[string]string{"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "", ".ods")
}

func TestASmallWorkbookCannotTakeMuchMemory(t *testing.T) {
	var bomb strings.Builder
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	equal(t, "errors", []error{err, archive.Close()}, []error{nil, nil})
	refused(t, bomb.String(), "", "once unzipped", "50 MiB")

	b := newBook(t, []any{"customer", "sku_id", strings.Repeat("x", 30_000)})
	refused(t, b.withXML(`<sheetData><row><c r="XFD1"><v>1</v></c></row></sheetData>`), "", "1,000 columns")
	refused(t, b.withXML(`<sheetData>`+strings.Repeat(`<row><c t="s"><v>2</v></c></row>`, 2000)+`</sheetData>`), "", "50 MiB")
}
