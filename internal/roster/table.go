package roster

import (
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// This file gives package decode's types the names that the rest of this package uses.

const (
	maxBytes, maxRows, maxColumns, maxCells = decode.MaxBytes, decode.MaxRows, decode.MaxColumns, decode.MaxCells
	headerRows, maxSheets, saveAs           = decode.HeaderRows, decode.MaxSheets, decode.SaveAs
	maxSeparators                           = decode.MaxSeparators
)

// Encoding is how a text file is stored.
type Encoding = decode.Encoding

// The charsets that are read.
const UTF8, UTF16LE, UTF16BE, UTF32LE, UTF32BE, Windows1252 = decode.UTF8, decode.UTF16LE, decode.UTF16BE, decode.UTF32LE, decode.UTF32BE, decode.Windows1252

var (
	errTooLarge, errTooManyRows, errTooWide = decode.ErrTooLarge, decode.ErrTooManyRows, decode.ErrTooWide
	openWorkbook, sheetNamed                = decode.OpenWorkbook, decode.SheetNamed
	likeliestSeparator, columnLetters       = decode.LikeliestSeparator, xlsx.ColumnLetters
	lineEnds                                = strings.NewReplacer("\r\n", "\n", "\r", "\n")

	// Decode turns a text file into UTF-8.
	Decode = decode.Text
)

var decoder = decode.Decoder{
	IsHeader: func(r decode.Row) bool { return isHeader(rowOf(r)) }, Header: headerNeeded,
	MayBeSecret: func(file, line string) bool { return mentionsToken(file) || holdsToken(line) },
}

// table is a sheet or a text file, less its empty rows.
type table struct {
	// sheet is the sheet's name, and empty for a text file.
	sheet string
	rows  []row
	// separator is what stands between the cells of a text file.
	separator rune
	// unfinished is true if a text file's last row has no line end.
	unfinished bool
	// merged are a sheet's merged cells.
	merged []xlsx.Area
	ranges []xlsx.Table
}

type row struct {
	number int
	cells  []cell
}

type cell struct {
	// text is what a spreadsheet shows.
	text string
	// number is what a workbook stores behind the text, if it is a number.
	number  string
	format  *xlsx.Format
	formula string
	// doubtful is true if the format may show something other than the text.
	doubtful bool
	// uncalculated is true for a formula that was saved without its result.
	uncalculated bool
}

// date is the moment in a workbook's date cell, whatever its format shows of it. The time of day is given as UTC.
func (c cell) date() (moment time.Time, ok bool) { return c.format.Date(c.number) }

func (c cell) blank() bool { return c == cell{} }

func (r row) blank() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return !c.blank() })
}

func (r row) at(index int) cell {
	if index < len(r.cells) {
		return r.cells[index]
	}
	return cell{}
}

func rowOf(r decode.Row) row {
	cells := make([]cell, len(r.Cells))
	for i, c := range r.Cells {
		cells[i] = cell{c.Text, c.Number, c.Format, c.Formula, c.Doubtful, c.Uncalculated}
	}
	return row{r.Number, cells}
}

func tableOf(t decode.Table, err error) (table, error) {
	rows := make([]row, len(t.Rows))
	for i, r := range t.Rows {
		rows[i] = rowOf(r)
	}
	return table{t.Sheet, rows, t.Separator, t.Unfinished, t.Merged, t.Ranges}, err
}

func readTable(data []byte, sheet string) (table, error) { return tableOf(decoder.Read(data, sheet)) }

func readSheet(book *xlsx.Workbook, sheet xlsx.Sheet) (table, error) {
	return tableOf(decode.ReadSheet(book, sheet))
}

func readRecords(text string, separator rune) (table, error) {
	return tableOf(decoder.ReadRecords(text, separator))
}
