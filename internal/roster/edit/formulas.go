package edit

import (
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// formulas reads and changes the formulas of one sheet.
//
// A formula that was filled down is often stored once, in its first cell, and shared by the rest.
// Before one of those cells changes, each is given its own copy.
type formulas struct {
	grid
	// groups hold the cells of each shared formula, and sources the cell that has its text.
	groups  map[string][]place
	sources map[string]place
}

func newFormulas(g grid) formulas {
	f := formulas{g, map[string][]place{}, map[string]place{}}
	for at, cell := range g.all {
		if formula := cell.first("f"); formula.get("t") == "shared" {
			group := formula.get("si")
			f.groups[group] = append(f.groups[group], at)
			if formula.text != "" {
				f.sources[group] = at
			}
		}
	}
	return f
}

// text is the formula as a spreadsheet shows it in that cell, or "".
func (f formulas) text(at place) string {
	formula := f.cell(at.row, at.column).first("f")
	source, isShared := f.sources[formula.get("si")]
	if formula.get("t") != "shared" || !isShared {
		return formula.value()
	}
	return xlsx.Shift(f.cell(source.row, source.column).first("f").value(), at.row-source.row, at.column-source.column)
}

// unshare makes a cell's formula its own, so that it can be changed, moved or removed.
func (f formulas) unshare(at place) {
	formula := f.cell(at.row, at.column).first("f")
	if formula.get("t") != "shared" {
		return
	}
	members := f.groups[formula.get("si")]
	texts := make([]string, len(members))
	for i, member := range members {
		texts[i] = f.text(member)
	}
	for i, member := range members {
		own := f.cell(member.row, member.column).first("f")
		for _, name := range []string{"t", "si", "ref"} {
			own.set(name, "")
		}
		own.setValue(texts[i])
	}
}

func (f formulas) setText(at place, text string) {
	if text != f.text(at) {
		f.unshare(at)
		f.cell(at.row, at.column).first("f").setValue(text)
	}
}

// isTypedFlag is true of TRUE() and FALSE(), which is how LibreOffice saves a plain TRUE or FALSE.
func (f formulas) isTypedFlag(at place) bool {
	text := f.text(at)
	return (text == "TRUE()" || text == "FALSE()") && stored(f.cell(at.row, at.column)).kind != textCell
}
