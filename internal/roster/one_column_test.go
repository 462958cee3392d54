package roster

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestReadColumn(t *testing.T) {
	twoMonths := func(december string) string {
		file := excelize.NewFile()
		_, err := file.NewSheet("December")
		for _, step := range []error{
			err, file.SetSheetCol("Sheet1", "B2", &[]string{"Order", "GPA.1"}), file.SetCellStr("December", "A1", december),
		} {
			if step != nil {
				t.Fatal(step)
			}
		}
		content, err := file.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		return content.String()
	}
	for name, test := range map[string]struct{ content, sheet, header, want string }{
		"as Excel saves it": {
			content: "\ufeffName;Bestellnummer\r\n\"Roe; J\";GPA.1\r\n;\r\n\r\nDoe, J, Jr;GPA.2\r\nPoe;\r\n", want: "[{2 GPA.1} {5 GPA.2} {6 }]",
		},
		"Windows-1252":            {content: "M\xfcller,GPA.1\r\n", want: "[{1 GPA.1}]"},
		"UTF-16 with tabs":        {content: "\xff\xfea\x00\t\x00G\x00P\x00A\x00.\x001\x00", want: "[{1 GPA.1}]"},
		"more commas than cells":  {content: "a, b, c, d;GPA.1\n", want: "[{1 GPA.1}]"},
		"a title and a typo":      {content: "Outage 2026\nOrder ID\nn/a\nGPA.1", want: "[{3 n/a} {4 GPA.1}]"},
		"a typo and no header":    {content: "GP.1\nGPA.2", want: "[{1 GP.1} {2 GPA.2}]"},
		"the shop's own numbers":  {content: "Order,Play\n7,GPA.1", want: "[{2 GPA.1}]"},
		"an ID among the notes":   {content: "Notes,Order ID\nGPA.9,GPA.1", want: "[{2 GPA.1}]"},
		"another prefix":          {content: "order_id\n12999.1355", want: "[{2 12999.1355}]"},
		"two columns":             {content: "Old,New\nGPA.1,GPA.2", want: "column A and column B may each hold"},
		"one of two columns":      {content: "Old,New\nGPA.1,GPA.2", header: "new", want: "[{2 GPA.2}]"},
		"a header that is absent": {content: "Old\nGPA.1", header: "new", want: `no column with the header "new"`},
		"an open quote":           {content: "Order,Name\nGPA.1,\"Roe\nGPA.2,Doe\n", want: "row 2 has a quote that is not closed"},
		"empty":                   {want: "no column holds order IDs"},
		"a workbook":              {content: twoMonths("Notes"), want: "[{3 GPA.1}]"},
		"two sheets":              {content: twoMonths("GPA.2"), want: `column A of sheet "December" may each hold`},
		"one of two sheets":       {content: twoMonths("GPA.2"), sheet: "December", want: "[{1 GPA.2}]"},
	} {
		path := filepath.Join(t.TempDir(), "orders")
		if err := os.WriteFile(path, []byte(test.content), 0o600); err != nil {
			t.Fatal(err)
		}
		entries, err := ReadColumn(path, ColumnQuery{
			Holds: "order IDs", Fits: regexp.MustCompile(`^GPA\.\d$`).MatchString, Headers: []string{"order_id", "order"},
			Sheet: test.sheet, Header: test.header,
		})
		if got := fmt.Sprint(entries, err); !strings.Contains(got, test.want) {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}
