package roster

import (
	"cmp"
	"fmt"
	"slices"
)

// Book is a roster that is kept in step with Google. It may have no rows, a bad row does not
// hide the others, and its rows have no Columns.
type Book struct {
	Roster
	// Name is the file's, with the sheet's. It stands before each of the Warnings, but not in a Problem.
	Name string
	// Problems are in the order of their rows. Those rows are not among the Subscriptions,
	// and their customers are not among the NewCustomers.
	Problems []Problem
	Layout   Layout

	rows    []row
	secrets secrets
}

// ReadBook reads the book in a file. An error concerns the whole file.
func ReadBook(path, sheet string, vocabulary Vocabulary) (Book, error) {
	data, err := ReadFile(path)
	if err != nil {
		return Book{}, fmt.Errorf("%s: %w", path, err)
	}
	return ParseBook(path, data, sheet, vocabulary)
}

// ParseBook is ReadBook for a file's content.
func ParseBook(name string, data []byte, sheet string, vocabulary Vocabulary) (Book, error) {
	return parseAs(asBook, name, data, sheet, vocabulary)
}

// Text is what a spreadsheet shows in a cell, less the space around it. The column counts from 0.
func (b Book) Text(row, column int) string {
	at, found := findRow(b.rows, row)
	if !found || column < 0 {
		return ""
	}
	return b.rows[at].at(column).text
}

func findRow(rows []row, number int) (index int, found bool) {
	return slices.BinarySearchFunc(rows, number, func(r row, number int) int { return cmp.Compare(r.number, number) })
}

// Layout says where things are in a file. Rows are numbered as in a spreadsheet: from 1, with
// empty lines and a sep= line counted, and line breaks inside a cell not.
type Layout struct {
	// Sheet is empty for a text file, and Separator is 0 for a workbook.
	Sheet     string
	Separator rune
	HeaderRow int
	// LastRow is the last that holds anything.
	LastRow int
	// FromGAM and FromConsole mark the two exports. GAM doubles each backslash, which is undone on reading.
	FromGAM, FromConsole bool

	header header
}

// Column finds the column, from 0, that a name such as "seats" is read from, however the header
// spells it. GAM's go by GAM's names: "seats.numberOfSeats", "seats.maximumNumberOfSeats",
// "plan.planName" and "renewalSettings.renewalType".
func (l Layout) Column(name string) (index int, ok bool) {
	index, ok = l.header.index[field(name)]
	return index, ok
}

// DescribeColumn gives "column C (Licences)" for 2.
func (l Layout) DescribeColumn(index int) string { return l.header.describe(index) }

// Describe gives "column C (Licences)" for "seats", and the bare name if there is no such column.
func (l Layout) Describe(name string) string {
	if index, ok := l.Column(name); ok {
		return l.header.describe(index)
	} else if index, ok := l.header.source(field(name)); ok {
		return l.header.describe(index)
	}
	return name
}
