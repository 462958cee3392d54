package decode

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// MaxSheets is how many sheets are searched for the header.
const MaxSheets = 255

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w); open it in a spreadsheet and %s", cause, SaveAs)
}

// OpenWorkbook words its errors for the user.
func OpenWorkbook(data []byte) (*xlsx.Workbook, error) {
	book, err := xlsx.Open(data, MaxBytes)
	switch {
	case errors.Is(err, xlsx.ErrTooLarge):
		return nil, fmt.Errorf("once unzipped, %w", ErrTooLarge)
	case errors.Is(err, xlsx.ErrNotWorkbook):
		return nil, errors.New("it is a zip archive or another kind of spreadsheet, such as .ods, .numbers or .xlsb; " + SaveAs)
	case err != nil:
		return nil, damaged(err)
	}
	return book, nil
}

func (d Decoder) readWorkbook(data []byte, sheetName string) (Table, error) {
	book, err := OpenWorkbook(data)
	if err != nil {
		return Table{}, err
	}
	chosen, err := d.chooseSheet(book, sheetName)
	if err != nil {
		return Table{}, err
	}
	return ReadSheet(book, chosen)
}

// ReadSheet gives the sheet's name with an error too.
func ReadSheet(book *xlsx.Workbook, chosen xlsx.Sheet) (Table, error) {
	t := Table{Sheet: chosen.Name, Ranges: book.Tables(chosen)}
	sheet := book.Read(chosen)
	for r, err := range sheetRows(sheet) {
		if err == nil && len(r.Cells) > MaxColumns {
			err = ErrTooWide
		}
		if err == nil {
			err = t.add(r)
		}
		if err != nil {
			return t, err
		}
	}
	t.Merged = sheet.Merged
	err := t.fillMerged()
	return t, err
}

// chooseSheet finds the named sheet, or else the only visible one that has the header.
// The first or the active one could be last month's.
func (d Decoder) chooseSheet(book *xlsx.Workbook, name string) (xlsx.Sheet, error) {
	all := book.Sheets
	switch {
	case name != "":
		return SheetNamed(all, name)
	case len(all) == 1:
		return all[0], nil
	case len(all) > MaxSheets:
		return xlsx.Sheet{}, fmt.Errorf("it has %d sheets; set sheet to the one that holds the subscriptions", len(all))
	}
	var withHeader []xlsx.Sheet
	for _, s := range all {
		if s.Hidden {
			continue
		}
		found, err := d.hasHeader(sheetRows(book.Read(s)))
		if err != nil {
			return xlsx.Sheet{}, fmt.Errorf("sheet %s cannot be read, and may hold the subscriptions; "+
				"if another does, set sheet to it. Otherwise, %w", Quote(s.Name), err)
		} else if found {
			withHeader = append(withHeader, s)
		}
	}
	switch len(withHeader) {
	case 0:
		return xlsx.Sheet{}, fmt.Errorf("no visible sheet has %s; its sheets are %s, and a hidden one is read only if sheet names it",
			d.Header, sheetNames(all))
	case 1:
		return withHeader[0], nil
	}
	return xlsx.Sheet{}, fmt.Errorf("more than one sheet holds subscriptions; set sheet to one of %s", sheetNames(withHeader))
}

// SheetNamed allows for other letter case, and for spaces around the name.
func SheetNamed(all []xlsx.Sheet, name string) (xlsx.Sheet, error) {
	i := slices.IndexFunc(all, func(s xlsx.Sheet) bool { return s.Name == name })
	if i < 0 {
		i = slices.IndexFunc(all, func(s xlsx.Sheet) bool { return strings.EqualFold(cleanText(s.Name), cleanText(name)) })
	}
	if i < 0 {
		return xlsx.Sheet{}, fmt.Errorf("it has no sheet %q; set sheet to one of %s", name, sheetNames(all))
	}
	return all[i], nil
}

func sheetNames(sheets []xlsx.Sheet) string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = Quote(s.Name)
		if s.Hidden {
			names[i] += " (hidden)"
		}
	}
	return strings.Join(names, ", ")
}

func sheetRows(sheet *xlsx.SheetReader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		// One shared string can stand in any number of cells.
		size := 0
		for stored, err := range sheet.Rows() {
			if err != nil {
				yield(Row{}, damaged(err))
				return
			}
			cells := make([]Cell, stored.Cells[len(stored.Cells)-1].Column+1)
			for _, c := range stored.Cells {
				size += len(c.Text)
				if size > MaxBytes {
					yield(Row{}, ErrTooLarge)
					return
				}
				if text := cleanText(c.Text); text != "" || c.Uncalculated {
					cells[c.Column] = Cell{
						Text: text, Number: c.Number, Format: c.Format, Formula: c.Formula, Doubtful: c.Doubtful, Uncalculated: c.Uncalculated,
					}
				}
			}
			if !yield(Row{stored.Number, cells}, nil) {
				return
			}
		}
	}
}
