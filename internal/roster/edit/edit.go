// Package edit changes cells in a user's spreadsheet, and loses nothing else.
//
// It patches the file instead of writing it anew: a text file keeps the bytes of every other cell, and a
// workbook those of every other cell and part. A new value is written the way that its column writes the rest,
// and a new row gets what a person who typed there would get: the usual format, and the formulas that run down.
package edit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// Change gives one cell a value.
type Change struct {
	// Row is the number that a spreadsheet shows. One after the Layout's LastRow adds a row.
	Row int
	// Column counts from 0.
	Column int
	Value  Value
}

// Result is a file after its changes.
type Result struct {
	// Data equals the old file if no cell changed.
	Data       []byte
	Kept       []Kept
	NotCarried []NotCarried
}

// Kept is a change that was not made.
type Kept struct {
	Change
	Reason Reason
}

// NotCarried is something that the book's rows have and its new rows lack.
type NotCarried struct {
	// What is such as "the formula in column E (Cost)".
	What   string
	Reason Reason
}

func (n NotCarried) String() string { return n.What + ": " + string(n.Reason) }

// Reason says why something was not done, and what the user can do. It reads on from the thing's name and a colon.
type Reason string

// The reasons to keep a cell.
const (
	Formula       Reason = "it holds a formula; mend the formula, or put a value in its place"
	Merged        Reason = "it is merged with other cells; unmerge them"
	NoRoom        Reason = "the book would run into another table, or whatever stands below it; insert empty rows, or move that away"
	NotInEncoding Reason = `the file's encoding, Windows-1252, cannot hold the text; save the file as "CSV UTF-8" or .xlsx`
	LooseQuote    Reason = `another cell in its row has a lone quote; put quotes around that whole cell, and write a quote inside it as ""`
)

// The reasons not to carry something down to a new row.
const (
	NoUsualFormula Reason = "the rows above do not agree on one formula; copy the right one into the new rows"
	FillsABlock    Reason = "one formula fills several cells there; check that it reaches the new rows"
	ColumnIsRead   Reason = "the book reads this column, so the new rows hold Google's value, or nothing, in place of the formula"
	StopsShort     Reason = "it ends above the new rows; extend it, or use a named range"
	EndsAbove      Reason = "it ended above the book's last row already, so the new rows are outside it; move them into the table"
	CopyByHand     Reason = "a pull cannot copy it; copy it into the new rows"
)

// Cells makes the changes to data, the file that book was read from, and lists those that it had to leave out.
//
// A cell that holds its value already is neither changed nor kept.
func Cells(data []byte, book roster.Book, changes []Change) (Result, error) {
	changes = slices.SortedFunc(slices.Values(changes), compareCells)
	for i, c := range changes {
		switch {
		case c.Row <= book.Layout.HeaderRow || c.Row > excelize.TotalRows || c.Column < 0 || c.Column >= excelize.MaxColumns:
			return Result{}, fmt.Errorf("%s has no cell below its header at row %d, column %d", book.Name, c.Row, c.Column+1)
		case i > 0 && compareCells(changes[i-1], c) == 0:
			return Result{}, fmt.Errorf("%s: cell %s was given two values", book.Name, xlsx.CellName(c.Row, c.Column))
		}
	}
	change := changeText
	if book.Layout.Separator == 0 {
		change = changeWorkbook
	}
	result, err := change(data, book, changes)
	return result, cannotEdit(book, err)
}

func cannotEdit(book roster.Book, cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf(`%s cannot be edited: %w; open it in a spreadsheet, and save it as .xlsx or "CSV UTF-8"`, book.Name, cause)
}

func compareCells(a, b Change) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

// newRows lists the rows that sorted changes add.
func newRows(book roster.Book, changes []Change) (rows []int) {
	for _, change := range changes {
		if change.Row > book.Layout.LastRow && change.Value.kind != blank {
			rows = append(rows, change.Row)
		}
	}
	return slices.Compact(rows)
}

// withPreparedCleared adds the changes that clear what was filled down in advance, in the columns that the book reads.
//
// In a new row, a prepared "yes" or a prepared number of seats would be taken for an edit. And if only one prepared row
// is left below, nothing shows any more that its values were filled down, so it would be taken for a row that someone began.
func withPreparedCleared(book roster.Book, changes []Change, added []int, isLastPrepared func(place) bool) []Change {
	if len(added) == 0 {
		return changes
	}
	var cleared []Change
	next := added[len(added)-1] + 1
	for _, column := range book.Layout.ReadColumns() {
		for _, row := range added {
			if _, given := slices.BinarySearchFunc(changes, Change{Row: row, Column: column}, compareCells); !given {
				cleared = append(cleared, Change{Row: row, Column: column})
			}
		}
		if isLastPrepared(place{next, column}) {
			cleared = append(cleared, Change{Row: next, Column: column})
		}
	}
	return slices.SortedFunc(slices.Values(slices.Concat(changes, cleared)), compareCells)
}
