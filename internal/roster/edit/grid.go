package edit

import (
	"errors"
	"slices"
	"strconv"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// line is a sheet's rows, or a row's cells. Blank ones may be left out, so an element's place is not its index.
type line struct {
	parent *element
	// places are in rising order, one for each of the elements.
	places   []int
	elements []*element
}

// newLine takes the function that reads a place from the attribute r. An element that has none follows the one before it.
func newLine(parent *element, name string, firstPlace int, parse func(string) int) (*line, error) {
	l := &line{parent: parent, elements: parent.all(name)}
	next := firstPlace
	for _, child := range l.elements {
		place := next
		if reference := child.get("r"); reference != "" {
			place = parse(reference)
		}
		if place < next {
			return nil, errors.New("the sheet's cells are out of order")
		}
		l.places, next = append(l.places, place), place+1
	}
	return l, nil
}

func (l *line) at(place int) *element {
	if l == nil {
		return nil
	}
	if i, found := slices.BinarySearch(l.places, place); found {
		return l.elements[i]
	}
	return nil
}

func (l *line) insert(place int, name, reference string) *element {
	i, _ := slices.BinarySearch(l.places, place)
	// The parent may have children of other kinds between these.
	index := 0
	if i > 0 {
		index = i + slices.Index(l.parent.children[i-1:], l.elements[i-1])
	}
	child := l.parent.insert(index, name)
	child.set("r", reference)
	l.places, l.elements = slices.Insert(l.places, i, place), slices.Insert(l.elements, i, child)
	return child
}

// grid finds a sheet's cells, and makes those that are missing.
type grid struct {
	root  *element
	rows  *line
	cells map[int]*line
}

func newGrid(sheet *element) (grid, error) {
	rows, err := newLine(sheet.first("sheetData"), "row", 1, number)
	if err != nil {
		return grid{}, err
	}
	columnOf := func(reference string) int {
		a, _ := xlsx.ParseArea(reference)
		return a.Left
	}
	g := grid{sheet, rows, map[int]*line{}}
	for _, row := range rows.places {
		g.cells[row], err = newLine(rows.at(row), "c", 0, columnOf)
		if err != nil {
			return grid{}, err
		}
	}
	return g, nil
}

// place is where a cell is on its sheet.
type place struct{ row, column int }

func (p place) String() string { return xlsx.CellName(p.row, p.column) }

// all gives the cells that the sheet stores, row by row.
func (g grid) all(yield func(place, *element) bool) {
	for _, row := range g.rows.places {
		for i, column := range g.cells[row].places {
			if !yield(place{row, column}, g.cells[row].elements[i]) {
				return
			}
		}
	}
}

// cell is nil if the sheet leaves it out.
func (g grid) cell(row, column int) *element { return g.cells[row].at(column) }

// isFilled is true of a cell with a value or a formula.
func isFilled(cell *element) bool { return stored(cell).value != "" || cell.first("f") != nil }

func (g grid) makeRow(row int) *line {
	if g.cells[row] == nil {
		g.cells[row] = &line{parent: g.rows.insert(row, "row", strconv.Itoa(row))}
	}
	return g.cells[row]
}

func (g grid) makeCell(row, column int) *element {
	if cell := g.cell(row, column); cell != nil {
		return cell
	}
	style := g.style(row, column)
	cells := g.makeRow(row)
	// This hint of the row's first and last cell may no longer be true.
	cells.parent.set("spans", "")
	cell := cells.insert(column, "c", xlsx.CellName(row, column))
	cell.set("s", style)
	return cell
}

// style is the one in which a spreadsheet shows a cell. A cell that is left out has its row's, or else its column's.
func (g grid) style(row, column int) string {
	if cell := g.cell(row, column); cell != nil {
		return cell.get("s")
	}
	if stored := g.rows.at(row); isTrue(stored.get("customFormat")) {
		return stored.get("s")
	}
	return g.column(column).get("style")
}

// column finds the element that holds a column's width and style, if there is one.
func (g grid) column(column int) *element {
	for _, columns := range g.root.all("cols", "col") {
		if number(columns.get("min")) <= column+1 && column+1 <= number(columns.get("max")) {
			return columns
		}
	}
	return nil
}

// setWidth leaves a column alone if someone has chosen its width.
func (g grid) setWidth(column, width int) {
	if g.column(column) != nil {
		return
	}
	list := g.root.first("cols")
	if list == nil {
		list = g.root.insert(slices.Index(g.root.children, g.rows.parent), "cols")
	}
	index := slices.IndexFunc(list.children, func(other *element) bool { return number(other.get("min")) > column })
	if index < 0 {
		index = len(list.children)
	}
	added := list.insert(index, "col")
	added.set("min", strconv.Itoa(column+1))
	added.set("max", strconv.Itoa(column+1))
	added.set("width", strconv.Itoa(width))
	added.set("customWidth", "1")
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }
