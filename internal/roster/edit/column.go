package edit

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// AddColumn gives the book an empty column with this name. data is the file that book was read from.
// No other column moves. Read the result again to find the new one.
func AddColumn(data []byte, book roster.Book, name string) ([]byte, error) {
	add := addColumnToText
	if book.Layout.Separator == 0 {
		add = addColumnToWorkbook
	}
	edited, err := add(data, book, name)
	return edited, cannotEdit(book, err)
}

// headerRows lists the header, and its repeats in a file that was joined from several exports.
func headerRows(book roster.Book) (found []int) {
	rows, columns := book.Size()
	for row := book.Layout.HeaderRow; row <= rows; row++ {
		isSame := true
		for column := 0; isSame && column < columns; column++ {
			isSame = strings.EqualFold(book.Text(row, column), book.Text(book.Layout.HeaderRow, column))
		}
		if isSame {
			found = append(found, row)
		}
	}
	return found
}

func addColumnToText(data []byte, book roster.Book, name string) ([]byte, error) {
	file, err := openText(data, book)
	if err != nil {
		return nil, err
	}
	below := file.rows[book.Layout.HeaderRow-1:]
	width := len(below[0].fields)
	_, column := book.Size()
	if column >= width {
		// Each row gains exactly one cell. So one that had too few or too many still has, and is still refused.
		column = width
		for i := range below {
			if row := &below[i]; !row.isEmptyLine() {
				row.fields = slices.Insert(row.fields, min(width, len(row.fields)), field{body: file.blankBody})
			}
		}
	}
	for _, number := range headerRows(book) {
		row := &file.rows[number-1]
		file.widen(row, column+1)
		row.fields[column] = file.rewrite(row.fields[column-1], column, name)
	}
	return file.bytes()
}

func addColumnToWorkbook(data []byte, book roster.Book, name string) ([]byte, error) {
	s, err := openSheet(data, book)
	if err != nil {
		return nil, err
	}
	column := s.freeColumn()
	if column >= excelize.MaxColumns {
		return nil, errors.New("its sheet has no empty column left")
	}
	for _, row := range headerRows(book) {
		s.makeCell(row, column).set("s", s.style(row, s.extent.Right))
		s.store(place{row, column}, content{textCell, name})
	}
	s.setWidth(column, widthFor(name))

	takeIn := func(e *element) bool {
		area := rangeOf(e)
		if e == nil || area.Right != column-1 {
			return false
		}
		area.Right = column
		e.set("ref", area.String())
		return true
	}
	if filter := s.root.first("autoFilter"); rangeOf(filter).Left <= s.extent.Right && takeIn(filter) {
		s.copyFilterToName()
	}
	// A table that a query fills must list the same columns as its query.
	if table := s.extent.table; table.get("tableType") != "queryTable" && takeIn(table) {
		takeIn(table.first("autoFilter"))
		addTableColumn(table.first("tableColumns"), name)
	}
	s.coverInDimension(place{book.Layout.HeaderRow, column})
	return s.archive.bytes()
}

// freeColumn is the nearest to the book's right that holds nothing from the header down.
func (s *sheet) freeColumn() int {
	isFree := func(column int) bool {
		crosses := func(a xlsx.Area) bool { return a.Left <= column && column <= a.Right && a.Bottom >= s.extent.Top }
		isMerged := slices.ContainsFunc(s.root.all("mergeCells", "mergeCell"), func(m *element) bool { return crosses(rangeOf(m)) })
		return !isMerged && !slices.ContainsFunc(s.extent.otherTables, crosses) && !s.holdsAnything(column, s.extent.Top, excelize.TotalRows)
	}
	// Without a table or a filter, only an empty column keeps a sort from taking in a list beside the book.
	needsGap := s.extent.table == nil && s.root.first("autoFilter") == nil
	column := s.extent.Right + 1
	for !isFree(column) || needsGap && !isFree(column+1) {
		column++
	}
	return column
}

func addTableColumn(list *element, name string) {
	if list == nil {
		return
	}
	lastID := 0
	for _, column := range list.children {
		lastID = max(lastID, number(column.get("id")))
	}
	added := list.add("tableColumn")
	added.set("id", strconv.Itoa(lastID+1))
	added.set("name", name)
	list.set("count", strconv.Itoa(len(list.children)))
}

// dateWidth has room for a date in any usual format. A spreadsheet shows ### for one that does not fit.
const dateWidth = 13

// widthFor leaves room for the filter's button beside a header.
func widthFor(header string) int { return max(len(header)+5, dateWidth) }
