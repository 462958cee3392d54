package edit

import (
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestANewRowHasTheUsualStyle(t *testing.T) {
	var (
		usual  = excelize.Style{Font: &excelize.Font{Family: "Arial"}, NumFmt: 3}
		struck = excelize.Style{Font: &excelize.Font{Strike: true, Color: "FF0000"}, NumFmt: 3}
		yellow = excelize.Style{Font: usual.Font, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFFF00"}}}
	)
	for name, c := range map[string]struct {
		styles []excelize.Style
		like   string
	}{
		"the last is struck out":       {[]excelize.Style{usual, struck}, "C2"},
		"the first is highlighted":     {[]excelize.Style{yellow, usual}, "C3"},
		"most are struck out":          {[]excelize.Style{struck, usual, struck}, "C3"},
		"the whole column is coloured": {[]excelize.Style{yellow, yellow, usual}, "C2"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, []string{header, acme, birch, elm}[:len(c.styles)+1]...)
			for i, style := range c.styles {
				f.paint(fmt.Sprint("A", i+2), fmt.Sprint("D", i+2), style)
			}
			equal(t, f.pulled(1).styleOf(fmt.Sprint("C", len(c.styles)+2)), f.styleOf(c.like))
		})
	}

	t.Run("the only row is struck out", func(t *testing.T) {
		f := newFixture(t, header, acme)
		f.paint("A2", "D2", struck)
		after := f.pulled(1)
		style, err := after.GetStyle(after.styleOf("C3"))
		after.check(err)
		equal(t, fmt.Sprint(style.Font.Strike, style.NumFmt), "false 3")
	})
	t.Run("a cleared row left its mark", func(t *testing.T) {
		f := newFixture(t, header, acme, birch)
		f.paint("A4", "D4", yellow)
		equal(t, f.pulled(1).styleOf("C4"), 0)
		f.paint("A5", "D9", yellow)
		equal(t, f.pulled(1).styleOf("C4"), f.styleOf("C4"))
	})
}

func TestANewRowCanBeSeen(t *testing.T) {
	f := newFixture(t, header, acme, birch)
	f.check(f.SetRowHeight("Book", 3, 90))
	f.check(f.SetRowOutlineLevel("Book", 3, 1))
	f.check(f.SetRowVisible("Book", 3, false))
	f.check(f.SetRowVisible("Book", 4, false))
	f.check(f.SetRowHeight("Book", 5, 1))
	mentions(t, f.pulled(3).part(sheetPart), `<row r="4">`, `<row r="5">`, `<row r="6">`)
}
