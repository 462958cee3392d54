package xlsx

import (
	"strings"
	"testing"
)

// Each text is what LibreOffice 7.4 writes for the cell when it saves the workbook as CSV.
var shownNumbers = []struct {
	code   string
	number float64
	want   string
}{
	{`0`, 450012345678, "450012345678"},
	{`0`, 30.5, "31"},
	{`00000`, 2134, "02134"},
	{`00000`, -42, "-00042"},
	{`#,##0`, 1010020028, "1,010,020,028"},
	{`0,000`, 7, "0,007"},
	{`#,##0.00`, 999.999, "1,000.00"},
	{`#,##0.00`, 1.005, "1.01"},
	{`0.##`, 30, "30"},
	{`#.00`, 0.125, ".13"},
	{`0.0,`, 2134, "2.1"},
	{`#,##0,,"M"`, 1010020028, "1,010M"},
	{`00000-0000`, 21341234, "02134-1234"},
	{`000\-00\-0000`, 1010020028, "1010-02-0028"},
	{`000\ 00`, 2134, "021 34"},
	{`00"."000"-"000`, 21341234, "21.341-234"},
	{`〒000-0000`, 46024, "〒004-6024"},
	{`[<=99999]00000;00000\-0000`, 2134, "02134"},
	{`[<=99999]00000;00000\-0000`, 21341234, "02134-1234"},
	{`[<=9999999]###\-####;\(###\)\ ###\-####`, 1010020028, "(101) 002-0028"},
	{`[<=999]000;[<=9999]000\-00;000\-0000`, 2134, "021-34"},
	{`[=1]0" seat";0" seats"`, 1, "1 seat"},
	{`[=1]"yes";[=0]"no";General`, 7, "7"},
	{`"PO-2026-"000`, 7, "PO-2026-007"},
	{`"PO-"0000"-26"`, 30, "PO-0030-26"},
	{`"PO#"0`, 7, "PO#7"},
	{`"a;b"0`, 7, "a;b7"},
	{`\P\O\-000`, 7, "PO-007"},
	{`0" d/m"`, 30, "30 d/m"},
	{`0"%"`, 30, "30%"},
	{`0.0%`, 0.125, "12.5%"},
	{`"PO-"General`, 7, "PO-7"},
	{`@`, 2134, "2134"},
	{`0;(0);"none";"T-"@`, -42, "(42)"},
	{`0;(0);"none";"T-"@`, 0, "none"},
	{`[Blue]#,##0;[Red]-#,##0`, -42, "-42"},
	{`_(* #,##0_);_(* \(#,##0\);_(* "-"_);_(@_)`, 2134, "2,134"},
	{`[$€-407]#,##0`, 2134, "€2,134"},
	{`yyyy-mm-dd`, 46024, "2026-01-02"},
	{`[$-407]d. mmmm yyyy`, 46024, "2. Januar 2026"},
	{`"PO-2026-"mmdd`, 46024, "PO-2026-0102"},
}

func showNumber(code string, number float64) Cell {
	return (&Workbook{library: &library{}}).showNumber(number, parseFormat(code))
}

func TestANumberIsShownAsASpreadsheetShowsIt(t *testing.T) {
	for _, c := range shownNumbers {
		if got := showNumber(c.code, c.number); strings.TrimSpace(got.Text) != c.want || got.Doubtful {
			t.Errorf("%v in %s is %+v, want %q", c.number, c.code, got, c.want)
		}
	}
}

func TestTextIsShownAsASpreadsheetShowsIt(t *testing.T) {
	for code, want := range map[string]string{`00000`: "007", `"PO-"@`: "PO-007", `0;(0);"none";"T-"@`: "T-007", `m/d/yy;@`: "007"} {
		if got := showText("007", parseFormat(code)); got.Text != want || got.Doubtful {
			t.Errorf("%s gives %+v, want %q", code, got, want)
		}
	}
}

func TestWhatSpreadsheetsHideOrDifferOnIsDoubtful(t *testing.T) {
	for _, code := range []string{
		`;;;`, `2026-000`, `0000\/00`, `# ?/?`, `[DBNum1]0`, `[$-2000000]0`, `[>100]0.0`, `"open`, `0.0.0`, `"PO-"@`,
	} {
		if got := showNumber(code, 7); !got.Doubtful || got.Number != "7" {
			t.Errorf("%s gives %+v", code, got)
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range shownNumbers {
		f.Add(c.code, int64(c.number))
	}
	f.Fuzz(func(t *testing.T, code string, hundredths int64) {
		if got := showNumber(code, float64(hundredths)/100); strings.TrimSpace(got.Text) == "" || got.Number == "" {
			t.Errorf("a number in %q reads as blank: %+v", code, got)
		}
		if got := showText("x", parseFormat(code)); !strings.Contains(got.Text, "x") {
			t.Errorf("a text in %q is lost: %+v", code, got)
		}
	})
}
