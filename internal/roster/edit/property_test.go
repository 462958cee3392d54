package edit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// checkOtherCells fails if a cell that was not to change reads differently.
func checkOtherCells(t *testing.T, before, after roster.Book, changes []Change) {
	t.Helper()
	for row := 1; row <= max(before.Layout.LastRow, after.Layout.LastRow); row++ {
		for column := range 10 {
			changed := slices.ContainsFunc(changes, func(c Change) bool { return c.Row == row && c.Column == column })
			if was, is := before.Text(row, column), after.Text(row, column); !changed && was != is {
				t.Fatalf("%s was %q, and is %q", xlsx.CellName(row, column), was, is)
			}
		}
	}
}

type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// text is awkward, but none that the reader takes for blank or trims.
func (d dice) text() string {
	var text strings.Builder
	for range d.IntN(4) {
		text.WriteString(d.pick(
			"=", "'", "+", "-", "@", `"`, `\`, ",", ";", "|", "x\ty", "x\ny", "x\x01y", "é", "東", "00", "<&", "_x0041", "_x005F_",
		))
	}
	return text.String() + d.pick("7", "x", `"`, `\`, "_")
}

func (d dice) textFile(rows int) string {
	separator, end := d.pick(",", ";", "\t", "|"), d.pick("\n", "\r\n", "\r")
	lines := []string{"customer,sku_id,seats,suspended,purchase_order_id,term_end" + d.pick("", ",customerId,skuId,subscriptionId")}
	padding := strings.Repeat(",", strings.Count(lines[0], ",")-5)
	if padding != "" {
		lines[0] = strings.Replace(lines[0], "customer,sku_id", "customerDomain,note", 1)
	}
	for i := range rows {
		ids := strings.Replace(padding, ",,", ",,1010020028", 1)
		lines = append(lines, fmt.Sprintf("c%d.example,1010020028,%s,%s,%s,%s", i,
			d.pick("5", `"5"`, " 5 ", ""), d.pick("ja", "No", ""), d.pick("", `"a,""b"""`, "\"a\r\nb\"", "é"), d.pick("", "31.01.2027"))+ids)
	}
	text := strings.NewReplacer(",", separator).Replace(strings.Join(lines, end)) + d.pick("", end, end+end)
	encodings := []decode.Encoding{{}, {BOM: true}, {Charset: decode.UTF16LE, BOM: true}}
	data, _ := encodings[d.IntN(len(encodings))].Encode(d.pick("", "Title"+end+end, "sep="+separator+end) + text)
	return string(data)
}

func (d dice) workbook(t *testing.T, rows int) string {
	var all strings.Builder
	for i := range rows {
		all.WriteString(row(i+2, d.pick("", `<c s="1"/>`, `<c><v>5</v></c><c t="b"><v>1</v></c><c><v>17</v></c>`, `<c/>`+inline("no", "x"))))
	}
	return zipped(t, parts(all.String(), ""))
}

func TestWhatIsWrittenReadsBackAndAllElseIsEqual(t *testing.T) {
	for seed := range uint64(300) {
		d := dice{rand.New(rand.NewPCG(seed, 0))}
		content := d.textFile(d.IntN(4))
		if seed%3 == 0 {
			content = d.workbook(t, d.IntN(4))
		}
		before := read(t, content)
		row := before.Layout.HeaderRow + 1 + d.IntN(len(before.Subscriptions)+1)
		seats, suspended, order := 1+d.Int64N(5000), d.IntN(2) == 0, d.text()
		changes := []Change{{row, 2, Number(seats)}, {row, 3, Flag(suspended)}, {row, 4, Text(order)}, {row, 5, thirdOfApril}}
		if row > before.Layout.LastRow {
			sku, _ := before.Layout.Column("sku_id")
			changes = append(changes, Change{row, 0, Text("new.example")}, Change{row, sku, Text("1010020025")})
		}

		edited := apply(t, content, changes)
		after := read(t, edited)
		checkOtherCells(t, before, after, changes)
		if len(after.Problems) > 0 {
			t.Fatalf("seed %d: %v", seed, after.Problems)
		}
		got := after.Subscriptions[row-before.Layout.HeaderRow-1]
		if got.Seats != seats || *got.Suspended != suspended || got.PurchaseOrderID != order {
			t.Errorf("seed %d: wrote %v, and read %d, %t, %q", seed, changes, got.Seats, *got.Suspended, got.PurchaseOrderID)
		}
		if apply(t, edited, changes) != edited {
			t.Errorf("seed %d: the same changes changed the file again", seed)
		}
	}
}

func FuzzApplyToText(f *testing.F) {
	f.Add("customer,sku_id,po\na.example,1,x\nb.example,1,\"y\r\nz\"", uint8(0), uint8(2), "=1,\"")
	f.Add("sep=;\r\nBook\r\n\r\ndomain;sku;po\r\na.example ; \"1\" ;27\" wide\r\n;;\r\n\x1a", uint8(1), uint8(0), "n.example")
	f.Add("domain\tsku\tpo\ra.example\t \"1\tZo\xeb\r", uint8(0), uint8(1), "é\t")
	f.Fuzz(func(t *testing.T, content string, below, column uint8, text string) {
		before, err := roster.ParseBook("book", []byte(content), "", vocabulary)
		if err != nil || before.Layout.Separator == 0 || !utf8.ValidString(text) {
			return
		}
		if same, err := Cells([]byte(content), before, nil); err == nil && string(same.Data) != content {
			t.Fatalf("no change gave %q", same.Data)
		}
		changes := []Change{{before.Layout.HeaderRow + 1 + int(below%8), int(column % 8), Text(text)}}
		result, err := Cells([]byte(content), before, changes)
		edited := result.Data
		switch {
		case err != nil && strings.Contains(err.Error(), "told apart"):
			t.Fatal(err)
		case err != nil:
			return
		case len(result.Kept) > 0:
			equal(t, string(edited), content)
			return
		}
		after := read(t, string(edited))
		checkOtherCells(t, before, after, changes)
		isPlain := !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' })
		if isPlain {
			equal(t, after.Text(changes[0].Row, changes[0].Column), cells.Guard(text))
		}
	})
}
