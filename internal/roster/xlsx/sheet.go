package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Row is a row that holds something.
type Row struct {
	// Number counts from 1.
	Number int
	// Cells are those that hold something, from the left.
	Cells []Cell
}

// SheetReader reads one sheet, once.
type SheetReader struct {
	// Merged is whole when Rows has run to its end.
	Merged []Area

	book    *Workbook
	sheet   Sheet
	decoder *xml.Decoder
	lastRow int
	// shared holds the pattern of each shared formula.
	shared map[string]string
}

// Read starts to read a sheet.
func (w *Workbook) Read(s Sheet) *SheetReader {
	return &SheetReader{book: w, sheet: s, shared: map[string]string{}}
}

// Rows gives the rows from the top, hidden ones too. An error ends them.
func (s *SheetReader) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var err error
		s.decoder, err = s.book.parts.open(s.sheet.part)
		for err == nil {
			var row Row
			row, err = s.nextRow()
			if err == nil && len(row.Cells) > 0 && !yield(row, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(Row{}, err)
		} else if s.decoder.InputOffset() == 0 {
			yield(Row{}, errors.New("the sheet's part is empty"))
		}
	}
}

// child finds the next element inside the one that is open. At the end of that one, found is false.
func (s *SheetReader) child() (element xml.StartElement, found bool, err error) {
	for {
		token, err := s.decoder.Token()
		if element, ok := token.(xml.StartElement); ok {
			return element, true, nil
		} else if _, ended := token.(xml.EndElement); ended || err != nil {
			return element, false, err
		}
	}
}

func (s *SheetReader) nextRow() (Row, error) {
	for {
		element, found, err := s.child()
		switch name := element.Name.Local; {
		case !found, name == "worksheet", name == "sheetData", name == "mergeCells":
		case name == "row":
			return s.readRow(element)
		case name == "mergeCell":
			err = s.readMerged(attribute(element, "ref"))
		default:
			// Others hold elements with the same names, such as the row at which a button sits.
			err = s.decoder.Skip()
		}
		if err != nil {
			return Row{}, err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name && attribute.Name.Space != "xmlns" {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}

func (s *SheetReader) readRow(element xml.StartElement) (Row, error) {
	number, err := strconv.Atoi(cmp.Or(attribute(element, "r"), strconv.Itoa(s.lastRow+1)))
	if err != nil || number <= s.lastRow || number > excelize.TotalRows {
		return Row{}, fmt.Errorf("the row after row %d is out of order", s.lastRow)
	}
	s.lastRow = number
	row := Row{Number: number}
	for column := 0; ; {
		element, found, err := s.child()
		if !found {
			return row, err
		}
		var stored cellXML
		if err := s.decoder.DecodeElement(&stored, &element); err != nil {
			return Row{}, err
		} else if element.Name.Local != "c" {
			continue
		}
		column, err = stored.columnAfter(column)
		if err != nil {
			return Row{}, fmt.Errorf("a cell of row %d %w", number, err)
		}
		cell, err := s.book.show(stored)
		if err != nil {
			return Row{}, fmt.Errorf("a cell of row %d %w", number, err)
		}
		cell.Formula = s.patternOf(stored.Formula, number)
		if cell.Text != "" || cell.Uncalculated {
			cell.Column = column - 1
			row.Cells = append(row.Cells, cell)
		}
	}
}

func (s *SheetReader) patternOf(formula *formulaXML, row int) string {
	switch {
	case formula == nil:
		return ""
	case formula.Kind != "shared":
		return Pattern(formula.Text, row)
	case formula.Text != "":
		s.shared[formula.Group] = Pattern(formula.Text, row)
	}
	return s.shared[formula.Group]
}

func (s *SheetReader) readMerged(name string) error {
	area, ok := ParseArea(name)
	if !ok {
		return fmt.Errorf("the merged cells %.20q are not on the sheet", name)
	}
	s.Merged = append(s.Merged, area)
	return nil
}
