package decode

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// Table is a sheet or a text file, less its empty rows.
type Table struct {
	// Sheet is the sheet's name, and empty for a text file.
	Sheet string
	Rows  []Row
	// Separator is what stands between the cells of a text file.
	Separator rune
	// Unfinished is true if a text file's last row has no line end.
	Unfinished bool
	// Merged are a sheet's merged cells, and Ranges those of its ranges that were formatted as tables.
	Merged []xlsx.Area
	Ranges []xlsx.Table

	cellCount int
}

// Row is numbered as a spreadsheet shows it, from 1.
type Row struct {
	Number int
	Cells  []Cell
}

// Cell is one cell of a Row. The zero Cell is blank.
type Cell struct {
	// Text is what a spreadsheet shows.
	Text string
	// Number is what a workbook stores behind the text, if it is a number.
	Number string
	Format *xlsx.Format
	// Formula is the same in cells whose formulas are copies of each other, and empty if the value was typed.
	Formula string
	// Doubtful is true if the format may show something other than the text.
	Doubtful bool
	// Uncalculated is true for a formula that was saved without its result.
	Uncalculated bool
}

// Date is the moment in a workbook's date cell, whatever its format shows of it. The time of day is given as UTC.
func (c Cell) Date() (moment time.Time, ok bool) { return c.Format.Date(c.Number) }

// Blank reports whether the cell holds nothing.
func (c Cell) Blank() bool { return c == Cell{} }

// Blank reports whether no cell of the row holds anything.
func (r Row) Blank() bool {
	return !slices.ContainsFunc(r.Cells, func(c Cell) bool { return !c.Blank() })
}

// At gives the cell in a column, which counts from 0. Past the row's end, it is blank.
func (r Row) At(column int) Cell {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return Cell{}
}

// FindRow gives the index of the row with a number, or else of the next one below it.
func FindRow(rows []Row, number int) (index int, found bool) {
	return slices.BinarySearchFunc(rows, number, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
}

func newRow(number int, texts []string) Row {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = cleanText(text)
		if strings.HasPrefix(text, "=") {
			cells[i].Formula = xlsx.Pattern(text, number)
		}
	}
	return Row{number, cells}
}

// cleanText allows for fixed-width exports, which pad with NUL, for macOS, which splits accents off,
// and for no-break spaces from web pages.
func cleanText(text string) string {
	text = input.Trim(strings.TrimRightFunc(text, unicode.IsControl))
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// add keeps a row unless it is empty.
func (t *Table) add(r Row) error {
	if r.Blank() {
		return nil
	}
	t.Rows = append(t.Rows, r)
	t.cellCount += len(r.Cells)
	switch {
	case len(t.Rows) > HeaderRows+MaxRows:
		return ErrTooManyRows
	case t.cellCount > MaxCells:
		return ErrTooWide
	}
	return nil
}
