// Package decode turns a CSV, TSV or .xlsx file into a table of cells, however it was saved.
// It does not know what any column means.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strconv"
)

// The limits on a file's size.
const (
	MaxBytes = 50 << 20
	MaxRows  = 200_000
	// A few bytes can stand for many blank cells, which take memory like any other.
	MaxColumns = 1000
	MaxCells   = 10_000_000
	// HeaderRows is how many rows that are not empty are searched for the header.
	HeaderRows = 100
)

// The errors for a file that is over a limit.
var (
	ErrTooLarge    = errors.New("it holds more than the limit of 50 MiB; keep only the subscriptions in it, or split it")
	ErrTooManyRows = errors.New("it has more than the limit of 200,000 rows; split it")
	ErrTooWide     = errors.New("it has more than the limit of 1,000 columns or 10 million cells; delete the columns that are not needed")
)

// SaveAs is the advice for a file in a format that is not read.
const SaveAs = "save it as .xlsx or CSV"

// Decoder holds what decoding needs to know of a file's content.
type Decoder struct {
	// IsHeader tells which sheet, or which separator, is the right one. Header describes such a row for a message.
	IsHeader func(Row) bool
	Header   string
	// MayBeSecret reports whether a line of a file must be kept out of messages.
	MayBeSecret func(file, line string) bool
}

// Read finds the table that has the header. Only a workbook takes a sheet, which may be left empty.
// A file with no such header gives either an error or a table that starts with the file's first row.
func (d Decoder) Read(data []byte, sheet string) (Table, error) {
	switch {
	case len(data) > MaxBytes:
		return Table{}, ErrTooLarge
	case IsWorkbook(data):
		return d.readWorkbook(data, sheet)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return Table{}, errors.New("it is an old .xls workbook, or has a password; " + SaveAs + ", with no password")
	case bytes.HasPrefix(data, []byte("%PDF")), bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return Table{}, errors.New("it is a PDF or a compressed file; give the spreadsheet itself, as .xlsx or CSV")
	case sheet != "":
		return Table{}, fmt.Errorf("it is a text file, so it has no sheet %q; remove sheet", sheet)
	}
	text, err := PlainText(data)
	if err != nil {
		return Table{}, err
	}
	return d.readDelimited(text)
}

// IsWorkbook goes by a file's content, since its name may say otherwise.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func (d Decoder) hasHeader(rows iter.Seq2[Row, error]) (bool, error) {
	searched := 0
	for r, err := range rows {
		switch {
		case err != nil:
			return false, err
		case d.IsHeader(r):
			return true, nil
		case !r.Blank():
			searched++
		}
		if searched == HeaderRows {
			break
		}
	}
	return false, nil
}

// Quote puts a cell's text in quotes for a message, and keeps it from filling the screen or breaking the line.
func Quote(text string) string {
	const length = 80
	if short := fmt.Sprintf("%.*s", length, text); short != text {
		text = short + "…"
	}
	return strconv.Quote(text)
}
