package xlsx

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Cell is a cell that holds something.
type Cell struct {
	// Column counts from 0.
	Column int
	// Text is what a spreadsheet shows. In scientific notation, that would lose digits, so it is the Number.
	Text string
	// Number is the number behind the text, if there is one, in plain digits.
	Number string
	// Format is nil if the cell has none.
	Format *Format
	// Doubtful is true if the format hides the value, or a spreadsheet may show other than Text.
	Doubtful bool
	// Uncalculated is true for a formula that was saved without its result.
	Uncalculated bool
	// Formula is the Pattern of the cell's formula, and empty if its value was typed.
	Formula string
}

type cellXML struct {
	Name    string      `xml:"r,attr"`
	Style   string      `xml:"s,attr"`
	Kind    string      `xml:"t,attr"`
	Formula *formulaXML `xml:"f"`
	Inline  *richText   `xml:"is"`
	Value   *string     `xml:"v"`
}

type formulaXML struct {
	Text string `xml:",chardata"`
	Kind string `xml:"t,attr"`
	// Group numbers a shared formula, whose text only its first cell holds.
	Group string `xml:"si,attr"`
}

// columnAfter counts from 1. A cell with no name follows the one before it.
func (c cellXML) columnAfter(previous int) (column int, err error) {
	column = previous + 1
	if c.Name != "" {
		column, _, err = excelize.CellNameToCoordinates(c.Name)
	}
	if err != nil || column <= previous || column > excelize.MaxColumns {
		return 0, errors.New("is out of order")
	}
	return column, nil
}

func (w *Workbook) show(c cellXML) (Cell, error) {
	format, err := w.formatOf(c.Style)
	if err != nil {
		return Cell{}, err
	}
	var value string
	if c.Value != nil {
		value = strings.TrimSpace(*c.Value)
	}
	switch {
	case c.Inline != nil:
		return showText(c.Inline.String(), format), nil
	case c.Formula != nil && w.lacksResult(c, value):
		return Cell{Uncalculated: true}, nil
	case c.Kind == "e":
		// Newer errors, such as #GETTING_DATA, do not all end as the old ones do.
		if !strings.HasSuffix(value, "?") && !strings.HasSuffix(value, "!") && value != "#N/A" {
			value = cmp.Or(value, "#VALUE") + "!"
		}
		return Cell{Text: value}, nil
	case value == "":
		return Cell{}, nil
	}
	return w.showValue(c.Kind, value, format)
}

func (w *Workbook) formatOf(style string) (*Format, error) {
	index, err := strconv.Atoi(cmp.Or(strings.TrimSpace(style), "0"))
	if err != nil || index < 0 {
		return nil, errors.New("has no style")
	} else if index >= len(w.formats) {
		return nil, nil
	}
	return w.formats[index], nil
}

// lacksResult tells a formula that was never calculated from one that gave "".
func (w *Workbook) lacksResult(c cellXML, value string) bool {
	return c.Value == nil || c.Kind != "str" && value == "" || w.zeroIsPlaceholder && value == "0"
}

func (w *Workbook) showValue(kind, value string, format *Format) (Cell, error) {
	switch kind {
	case "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(w.strings) {
			return Cell{}, errors.New("has lost its text")
		}
		return showText(w.strings[index], format), nil
	case "b":
		flag, err := strconv.ParseBool(value)
		if err != nil {
			return Cell{}, errors.New("is neither true nor false")
		}
		return Cell{Text: strings.ToUpper(strconv.FormatBool(flag))}, nil
	case "d":
		if number, ok := w.library.serial(value); ok && format != nil {
			return w.showNumber(number, format), nil
		}
	case "", "n":
		if number, err := strconv.ParseFloat(value, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
			return w.showNumber(number, format), nil
		}
	}
	return showText(Unescape(value), format), nil
}

func showText(text string, format *Format) Cell {
	if format == nil || strings.TrimSpace(text) == "" {
		return Cell{Text: text}
	}
	shown, ok := format.showText(text)
	if !ok {
		shown = text
	}
	return Cell{Text: shown, Format: format, Doubtful: !ok}
}

func (w *Workbook) showNumber(number float64, format *Format) Cell {
	plain := plainDigits(number)
	cell := Cell{Text: plain, Number: plain, Format: format}
	if format == nil {
		return cell
	}
	shown, sure := format.showNumber(number)
	if !sure {
		var ok bool
		shown, ok = w.library.show(number, format)
		sure = ok && format.isDate
	}
	if strings.TrimSpace(shown) == "" {
		cell.Doubtful = true
	} else {
		cell.Text, cell.Doubtful = shown, !sure
	}
	return cell
}

// plainDigits keeps 15 digits, as a spreadsheet does, so that a formula's 30.000000000000004 is 30.
func plainDigits(number float64) string {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64); err == nil {
		number = rounded
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
