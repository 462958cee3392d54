package xlsx

import "strconv"

// Table is a range that was formatted as a table.
type Table struct {
	// Area includes the header and the row of totals.
	Area
	HasTotals bool
	// Calculated lists the sheet's columns that the table fills with a formula.
	Calculated []int
}

// HoldsColumn reports whether a table is the one that holds the column under a header. A table may have no row
// below its header yet, or may leave the header out of its range.
func HoldsColumn(table Area, headerRow, column int) bool {
	return table.Contains(headerRow, column) || table.Contains(headerRow+1, column)
}

type tableXML struct {
	Range   string `xml:"ref,attr"`
	Totals  string `xml:"totalsRowCount,attr"`
	Columns []struct {
		Formula string `xml:"calculatedColumnFormula"`
	} `xml:"tableColumns>tableColumn"`
}

// Tables lists a sheet's tables. One that cannot be read is left out, which loses no cell.
func (w *Workbook) Tables(s Sheet) (tables []Table) {
	links, _ := w.parts.Links(s.part)
	for _, l := range links {
		if l.Kind() != "table" {
			continue
		}
		stored, err := decode[tableXML](w.parts, l.Target)
		area, ok := ParseArea(stored.Range)
		if err != nil || !ok {
			continue
		}
		totals, _ := strconv.Atoi(stored.Totals)
		table := Table{Area: area, HasTotals: totals > 0}
		for i, column := range stored.Columns {
			if column.Formula != "" {
				table.Calculated = append(table.Calculated, area.Left+i)
			}
		}
		tables = append(tables, table)
	}
	return tables
}
