package edit

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// growth takes new rows into whatever reached to the book's last row, and follows a row of totals that moves down.
type growth struct {
	*sheet
	// lastRow and newTotalsRow are where those rows are afterwards.
	lastRow, newTotalsRow int
}

func (g growth) extendAll() {
	g.extendTable()
	if filter := g.root.first("autoFilter"); filter != nil && g.isOutgrown(rangeOf(filter)) {
		filter.set("ref", g.extended(rangeOf(filter)).String())
	}
	g.extendRules(g.root.all("conditionalFormatting"), g.inExtensions("conditionalFormatting"), false)
	g.extendRules(g.root.all("dataValidations", "dataValidation"), g.inExtensions("dataValidation"), true)
	g.extendNames()
	g.copyFilterToName()
	g.followInFormulas()
	g.followInCharts()
	g.followInPivotTables()
	for _, sparkline := range g.inExtensions("sparkline") {
		if area, ok := xlsx.ParseArea(sparkline.first("sqref").value()); ok && area.Top == g.extent.Bottom && g.touches(area) {
			g.notCarry("the sparkline in "+xlsx.CellName(area.Top, area.Left), CopyByHand)
		}
	}
}

// inExtensions finds what Excel 2010 and later store apart from the rest of a sheet.
func (g growth) inExtensions(name string) (found []*element) {
	for _, list := range g.root.all("extLst") {
		found = append(found, list.descendants(name)...)
	}
	return found
}

// isOutgrown is true of a range of the book's that reached its last row, and stops short of the new one.
func (g growth) isOutgrown(a xlsx.Area) bool {
	e := g.extent
	return g.touches(a) && a.Top <= max(e.Bottom, e.Top+1) && e.Bottom <= a.Bottom && a.Bottom < g.extended(a).Bottom
}

// extended takes the row of totals in only if the range had it before.
func (g growth) extended(a xlsx.Area) xlsx.Area {
	if g.extent.Bottom < g.extent.totalsRow && g.extent.totalsRow <= a.Bottom {
		a.Bottom = max(a.Bottom, g.newTotalsRow)
	} else {
		a.Bottom = max(a.Bottom, g.lastRow)
	}
	return a
}

// moved follows a range that lies in the row of totals.
func (g growth) moved(a xlsx.Area) xlsx.Area {
	if e := g.extent; a.Top == e.totalsRow && a.Bottom == e.totalsRow && e.Left <= a.Left && a.Right <= e.Right {
		a.Top, a.Bottom = g.newTotalsRow, g.newTotalsRow
	}
	return a
}

// isOneRowOfMany is true of a range that belongs to the last subscription, and not to its column.
func (g growth) isOneRowOfMany(a xlsx.Area) bool {
	return len(g.bookRows) > 1 && a.Top == g.extent.Bottom && a.Bottom == a.Top
}

// tableGrows is false if rows stand below the book's table, since the new ones go below those.
func (g growth) tableGrows() bool {
	return g.extent.table != nil && g.extent.Bottom <= rangeOf(g.extent.table).Bottom
}

func (g growth) extendTable() {
	table := g.extent.table
	if table == nil {
		return
	}
	if !g.tableGrows() {
		g.notCarry(fmt.Sprintf("the table %s", table.get("displayName")), EndsAbove)
		return
	}
	// This marks the one row of an empty table as a mere place to type.
	table.set("insertRow", "")
	for _, e := range []*element{table, table.first("autoFilter")} {
		if e != nil && g.isOutgrown(rangeOf(e)) {
			e.set("ref", g.extended(rangeOf(e)).String())
		}
	}
}

// extendRules takes the rules of one kind. A plain one has its ranges in an attribute, and one of Excel 2010 in a child.
// onePerCell is true of validations, which some programs write as one rule for each cell of a column.
func (g growth) extendRules(plain, newer []*element, onePerCell bool) {
	rules := slices.Concat(plain, newer)
	listOf := func(rule *element) string { return rule.get("sqref") + rule.first("sqref").value() }
	var all []xlsx.Area
	for _, rule := range rules {
		for _, r := range xlsx.References(listOf(rule)) {
			all = append(all, r.Area)
		}
	}
	for _, rule := range rules {
		list := listOf(rule)
		runsDown := func(a xlsx.Area) bool {
			isAbove := func(other xlsx.Area) bool { return other.Contains(a.Top-1, a.Left) }
			return !g.isOneRowOfMany(a) || onePerCell && slices.ContainsFunc(all, isAbove) ||
				slices.ContainsFunc(xlsx.References(list), func(r xlsx.Reference) bool { return isAbove(r.Area) })
		}
		extended := xlsx.Rewrite(list, func(r xlsx.Reference) xlsx.Reference {
			// A cell can have only one validation, but any number of conditional formats.
			if g.isOutgrown(r.Area) && r.Bottom > g.extent.Top && runsDown(r.Area) && (!onePerCell || !g.runsInto(r.Area, all)) {
				r.Area, r.IsRange = g.extended(r.Area), true
			} else {
				r.Area = g.moved(r.Area)
			}
			return r
		})
		if child := rule.first("sqref"); child != nil {
			child.setValue(extended)
		} else {
			rule.set("sqref", extended)
		}
	}
}

func (g growth) runsInto(a xlsx.Area, others []xlsx.Area) bool {
	return slices.ContainsFunc(others, func(other xlsx.Area) bool {
		other = g.moved(other)
		return a.Bottom < other.Top && other.Top <= g.extended(a).Bottom && other.Left <= a.Right && a.Left <= other.Right
	})
}

// extendNames takes print areas too, which a workbook stores as names.
func (g growth) extendNames() {
	for _, name := range g.main.root.all("definedNames", "definedName") {
		isPrintArea := name.get("name") == "_xlnm.Print_Area"
		if strings.HasPrefix(name.get("name"), "_xlnm.") && !isPrintArea && name.get("name") != filterName {
			continue // These are such as the rows to repeat on each page.
		}
		name.setValue(xlsx.Rewrite(name.value(), func(r xlsx.Reference) xlsx.Reference {
			switch {
			case !g.isOnSheet(r, "") || !r.Fixed.Bottom:
			case r.IsRange && g.isOutgrown(r.Area) && !g.isOneRowOfMany(r.Area) && (isPrintArea || r.Bottom > g.extent.Top):
				r.Area = g.extended(r.Area)
			default:
				r.Area = g.moved(r.Area)
			}
			return r
		}))
	}
}
