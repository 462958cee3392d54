package edit

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// Column is a column of a new file.
type Column struct {
	Name string
	Kind ColumnKind
	// Choices are what a ChoiceColumn offers.
	Choices []string
	// Width is the length of its usual values. It may be left 0.
	Width int
}

// ColumnKind is what a column holds.
type ColumnKind int

// The kinds of column.
const (
	// TextColumn keeps what is typed as it is, so that an ID is not rounded and a postal code keeps its leading zero.
	TextColumn ColumnKind = iota
	NumberColumn
	DateColumn
	// FlagColumn offers yes and no.
	FlagColumn
	ChoiceColumn
)

const (
	defaultSheet = "Book"
	// textWidth has room for most domains and names.
	textWidth = 26
	// textFormat is the built-in number format that keeps what is typed as text.
	textFormat = 49
)

// NewFile gives a book that has only its header. The path's ending says whether that is a workbook, TSV or CSV.
func NewFile(path, sheet string, columns []Column) ([]byte, error) {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	switch ending := strings.ToLower(filepath.Ext(path)); {
	case ending == ".xlsx" || ending == ".xlsm":
		data, err := newWorkbook(ending, cmp.Or(sheet, defaultSheet), columns)
		if err != nil {
			return nil, fmt.Errorf("%s cannot be made: %w", path, err)
		}
		return data, nil
	case slices.Contains([]string{".xls", ".xlsb", ".ods", ".numbers"}, ending):
		return nil, fmt.Errorf("%s cannot be made, since a book cannot be a %s file; end its path in .xlsx or .csv", path, ending)
	case sheet != "":
		return nil, fmt.Errorf("%s would be a text file, which has no sheet %q; remove sheet, or end the path in .xlsx", path, sheet)
	case ending == ".tsv":
		return []byte(strings.Join(names, "\t") + "\n"), nil
	}
	return []byte(strings.Join(names, ",") + "\n"), nil
}

func newWorkbook(ending, sheet string, columns []Column) (data []byte, err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	// excelize takes the workbook's content type from this ending, and Excel refuses a file in which the two differ.
	file.Path = "book" + ending
	if err := file.SetSheetName("Sheet1", sheet); err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheet, err)
	}
	for i, column := range columns {
		if err := column.addTo(file, sheet, xlsx.ColumnLetters(i)); err != nil {
			return nil, err
		}
	}
	header := xlsx.Area{Top: 1, Bottom: 1, Right: len(columns) - 1}
	headerStyle, err := file.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF", Family: "Calibri", Size: 11},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F4E78"}},
	})
	// The customer's column stays in view too, since a book is wider than most screens.
	frozen := excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}
	var out bytes.Buffer
	err = errors.Join(err,
		file.SetCellStyle(sheet, "A1", xlsx.CellName(1, header.Right), headerStyle),
		file.SetPanes(sheet, &frozen),
		file.AutoFilter(sheet, header.String(), nil),
		file.SetDocProps(&excelize.DocProperties{Creator: "googlesubs-pull"}),
		file.Write(&out),
	)
	return out.Bytes(), err
}

func (c Column) addTo(file *excelize.File, sheet, letters string) error {
	style, width := excelize.Style{}, widthFor(c.Name)
	switch c.Kind {
	case TextColumn:
		style.NumFmt, width = textFormat, max(width, cmp.Or(c.Width, textWidth))
	case DateColumn:
		style.CustomNumFmt = new("yyyy-mm-dd")
	case FlagColumn:
		c.Choices = []string{"yes", "no"}
	case NumberColumn, ChoiceColumn:
	}
	if c.Kind == NumberColumn || c.Kind == DateColumn {
		// At the right edge, a value would stand far from its header, and touch the next column's text.
		style.Alignment = &excelize.Alignment{Horizontal: "center"}
	}
	for _, choice := range c.Choices {
		// Capitals are wider than the digits in which a width is counted.
		width = max(width, len(choice)*5/4+2)
	}
	id, err := file.NewStyle(&style)
	err = errors.Join(err,
		file.SetColStyle(sheet, letters, id),
		file.SetColWidth(sheet, letters, letters, float64(width)),
		file.SetCellStr(sheet, letters+"1", c.Name),
	)
	if err != nil || len(c.Choices) == 0 {
		return err
	}
	list := excelize.NewDataValidation(true)
	list.SetSqref(fmt.Sprintf("%s2:%[1]s%d", letters, excelize.TotalRows))
	list.SetError(excelize.DataValidationErrorStyleWarning, c.Name, "Choose a value from the list, or leave the cell blank.")
	return errors.Join(list.SetDropList(c.Choices), file.AddDataValidation(sheet, list))
}
