package roster

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

const (
	maxBytes = 50 << 20
	maxRows  = 200_000
	// A few bytes can stand for many blank cells, which take memory like any other.
	maxColumns = 1000
	maxCells   = 10_000_000
	// headerRows is how many rows that are not empty are searched for the header.
	headerRows = 100
)

var (
	errTooLarge    = errors.New("it holds more than the limit of 50 MiB; keep only the roster in it, or split it")
	errTooManyRows = errors.New("it has more than the limit of 200,000 rows; split it")
	errTooWide     = errors.New("it has more than the limit of 1,000 columns or 10 million cells; delete the columns that the roster does not need")
)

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
	merged    []xlsx.Area
	cellCount int
}

type row struct {
	number int
	cells  []cell
}

type cell struct {
	// text is what a spreadsheet shows.
	text string
	// number is what a workbook stores behind the text, if it is a number.
	number string
	format *xlsx.Format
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

func newRow(number int, texts []string) row {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i].text = cleanText(text)
	}
	return row{number, cells}
}

// cleanText allows for fixed-width exports, which pad with NUL, for macOS, which splits accents off, and for no-break spaces from web pages.
func cleanText(text string) string {
	text = input.Trim(strings.TrimRightFunc(text, unicode.IsControl))
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// add keeps a row unless it is empty.
func (t *table) add(r row) error {
	if r.blank() {
		return nil
	}
	t.rows = append(t.rows, r)
	t.cellCount += len(r.cells)
	switch {
	case len(t.rows) > headerRows+maxRows:
		return errTooManyRows
	case t.cellCount > maxCells:
		return errTooWide
	}
	return nil
}

const saveAs = "save it as .xlsx or CSV"

func readTable(data []byte, sheet string) (table, error) {
	switch {
	case len(data) > maxBytes:
		return table{}, errTooLarge
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, sheet)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return table{}, errors.New("it is an old .xls workbook, or has a password; " + saveAs + ", with no password")
	case bytes.HasPrefix(data, []byte("%PDF")), bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return table{}, errors.New("it is a PDF or a compressed file; give the spreadsheet itself, as .xlsx or CSV")
	case sheet != "":
		return table{}, fmt.Errorf("it is a text file, so it has no sheet %q; remove sheet", sheet)
	}
	text, _, err := Decode(data)
	if err != nil {
		return table{}, err
	}
	// A second mark is left where a tool added its own, and Ctrl-Z ends a file that DOS tools have joined.
	text = strings.TrimSuffix(strings.TrimPrefix(text, byteOrderMark), "\x1a")
	return readDelimited(lineEnds.Replace(text))
}

// columnLetters names a column as spreadsheets do: A for 0, and AA for 26.
func columnLetters(index int) string {
	if index < 0 {
		return ""
	}
	return columnLetters(index/26-1) + string(rune('A'+index%26))
}
