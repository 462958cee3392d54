package roster

import (
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// Book is a spreadsheet that is kept in step with Google. It may have no rows, a bad row does not
// hide the others, and its rows have no Columns.
type Book struct {
	Roster
	// Name is the file's, with the sheet's. It stands before each of the Warnings, but not in a Problem.
	Name string
	// Problems are in the order of their rows. Those rows are not among the Subscriptions,
	// and their customers are not among the NewCustomers.
	Problems []Problem
	Layout   Layout

	rows    []decode.Row
	secrets cells.Secrets
}

// ParseBook reads a file's content as a book. The name is only for messages, and an error concerns the whole file.
func ParseBook(name string, data []byte, sheet string, vocabulary Vocabulary) (Book, error) {
	return parseAs(asBook, name, data, sheet, vocabulary)
}

// Text is what a spreadsheet shows in a cell, less the space around it. The column counts from 0.
func (b Book) Text(row, column int) string {
	at, found := decode.FindRow(b.rows, row)
	if !found || column < 0 {
		return ""
	}
	return b.rows[at].At(column).Text
}

// Layout says where things are in a file. Rows are numbered as in a spreadsheet: from 1, with
// empty lines and a sep= line counted, and line breaks inside a cell not.
type Layout struct {
	// Sheet is empty for a text file, and Separator is 0 for a workbook.
	Sheet     string
	Separator rune
	HeaderRow int
	// LastRow is the last that is in use. Below it there are only prepared rows, a table's totals and other tables.
	LastRow int
	// FromGAM and FromConsole mark the two exports. GAM doubles each backslash, which is undone on reading.
	FromGAM, FromConsole bool

	header columns.Header
}

// Column finds the column, from 0, that a name such as "seats" is read from, however the header
// spells it. GAM's go by GAM's names: "seats.numberOfSeats", "seats.maximumNumberOfSeats",
// "plan.planName" and "renewalSettings.renewalType".
func (l Layout) Column(name string) (index int, ok bool) {
	index, ok = l.header.Index[columns.Field(name)]
	return index, ok
}

// DescribeColumn gives "column C (Licences)" for 2.
func (l Layout) DescribeColumn(index int) string { return l.header.Describe(index) }

// Describe gives "column C (Licences)" for "seats", and the bare name if there is no such column.
func (l Layout) Describe(name string) string {
	if index, ok := l.Column(name); ok {
		return l.header.Describe(index)
	} else if index, ok := l.header.Source(columns.Field(name)); ok {
		return l.header.Describe(index)
	}
	return name
}

// ReadColumns lists the columns that mean something to the provider, from the left. The rest are the user's own.
func (l Layout) ReadColumns() []int { return slices.Sorted(maps.Values(l.header.Index)) }

// CustomerColumn is the column that names the customer. If several do, it is the one that is tried first.
func (l Layout) CustomerColumn() int { return l.header.CustomerColumn() }

// Size gives the last row that holds anything, and the number of columns up to the last that does from the header down.
func (b Book) Size() (rows, columns int) {
	for _, r := range b.rows {
		for column, c := range r.Cells {
			if !c.Blank() && r.Number >= b.Layout.HeaderRow {
				rows, columns = r.Number, max(columns, column+1)
			}
		}
	}
	return rows, columns
}
