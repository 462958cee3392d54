package roster

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"terraform-provider-googlesubs/internal/roster/cells"
)

// checkParse holds for any content: a roster has rows, each is whole, and it reads back from its own CSV.
func checkParse(t *testing.T, content string) {
	roster, err := Parse("book", []byte(content), "", vocabulary)
	if err != nil {
		return
	}
	var exported []ExportRow
	var keys []string
	for _, s := range roster.Subscriptions {
		if s.Customer == "" || s.SKU == "" || s.Seats < 0 || s.Row < 2 || !utf8.ValidString(fmt.Sprint(s)) {
			t.Fatalf("a row is not whole: %+v", s)
		}
		if !cells.IsDash(s.SKU) && !cells.IsDash(s.Customer) {
			exported, keys = append(exported, ExportRow{CustomerID: s.Customer, SKU: s.SKU, Seats: s.Seats, Plan: s.Plan}), append(keys, s.Key())
		}
	}
	if len(roster.Subscriptions) == 0 {
		t.Fatal("the roster is empty")
	} else if len(exported) == 0 {
		return
	}
	readBack := parse(t, CSV(exported, nil), "").Subscriptions
	equal(t, "rows read back", len(readBack), len(exported))
	for _, s := range readBack {
		i := slices.Index(keys, s.Key())
		if i < 0 {
			t.Fatalf("%s was not written", s.Key())
		}
		equal(t, "read back", []any{s.Key(), s.Seats, s.Plan}, []any{keys[i], exported[i].Seats, exported[i].Plan})
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		clean, "sep=;\r\n" + edit(",", ";", "ë", "\xeb", "ü", "\xfc"),
		"Title\nDomain\tSKU\tQty\tNotes\na.example\tBusiness Plus\t1.0E+1\t\"x\ny\"",
		"customerId,skuId,plan.planName,seats.numberOfSeats,create_if_missing,zip,country_code\na.example,1,ANNUAL,\"1,000\",y,02134,US\n",
		newBook(f, cleanCells...).save(),
	} {
		f.Add(seed)
	}
	f.Fuzz(checkParse)
}

// FuzzWorksheet changes a sheet's XML, which a change to the zipped bytes seldom reaches.
func FuzzWorksheet(f *testing.F) {
	f.Add(sheetData(`<c r="C2" s="1"><f>1+1</f><v>2</v></c><c t="b"><v>1</v></c></row><row r="4"><c r="B4"><v>7</v></c>`) +
		`<mergeCells><mergeCell ref="A2:A4"/></mergeCells>`)
	parts := newBook(f, cleanCells...).format("C2", "#,##0").parts()
	f.Fuzz(func(t *testing.T, content string) { checkParse(t, withSheet(t, parts, content)) })
}

func BenchmarkParse(b *testing.B) {
	for _, size := range []int{2000, 20_000} {
		var text strings.Builder
		text.WriteString("customer,sku_id,seats,plan,suspended,notes\n")
		rows := [][]any{{"customer", "sku_id", "seats", "plan", "suspended", "notes"}}
		for i := range size {
			name := fmt.Sprintf("customer%05d.example", i)
			fmt.Fprintf(&text, "%s,1010020028,25,FLEXIBLE,no,Pays by card\n", name)
			rows = append(rows, []any{name, 1010020028, 25, "FLEXIBLE", false, "Pays by card"})
		}
		for _, file := range []struct{ format, content string }{{"csv", text.String()}, {"xlsx", newBook(b, rows...).save()}} {
			b.Run(fmt.Sprintf("%s/%d", file.format, size), func(b *testing.B) {
				b.ReportAllocs()
				for data := []byte(file.content); b.Loop(); {
					if roster, err := Parse("book", data, "", vocabulary); len(roster.Subscriptions) != size {
						b.Fatal(err)
					}
				}
			})
			b.Run(fmt.Sprintf("%s/%d/book", file.format, size), func(b *testing.B) {
				b.ReportAllocs()
				for data := []byte(file.content); b.Loop(); {
					if book, err := ParseBook("book", data, "", vocabulary); len(book.Subscriptions) != size {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
