package xlsx

import (
	"errors"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// library leaves dates and rare formats to excelize, which knows the months of every language.
// It formats only cells, so each number passes through one in a workbook of its own.
type library struct {
	from1904 bool
	scratch  *excelize.File
	styles   map[*Format]int
}

func (l *library) show(number float64, format *Format) (shown string, ok bool) {
	// excelize indexes by what it finds in the format.
	defer func() {
		if recover() != nil {
			ok = false
		}
	}()
	if format.isUnknown || format.isDate && (number < 0 || number >= lastDay+1) {
		return "", false
	}
	style, err := l.style(format)
	if err != nil {
		return "", false
	}
	const sheet, cell = "Sheet1", "A1"
	setErr := errors.Join(l.scratch.SetCellFloat(sheet, cell, number, -1, 64), l.scratch.SetCellStyle(sheet, cell, cell, style))
	shown, err = l.scratch.GetCellValue(sheet, cell)
	return strings.Map(unmask, shown), setErr == nil && err == nil
}

func (l *library) style(format *Format) (int, error) {
	if style, known := l.styles[format]; known {
		return style, nil
	}
	if l.scratch == nil {
		l.scratch, l.styles = excelize.NewFile(), map[*Format]int{}
		if err := l.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &l.from1904}); err != nil {
			return 0, err
		}
	}
	style, err := l.scratch.NewStyle(&excelize.Style{CustomNumFmt: new(maskDigits(format.Code))})
	if err == nil {
		l.styles[format] = style
	}
	return style, err
}

// maskedZero starts ten characters that are for private use.
const maskedZero = '\U000f0000'

// maskDigits hides the digits that stand in quotes, which excelize would take for places.
func maskDigits(code string) string {
	return tokenPattern.ReplaceAllStringFunc(code, func(text string) string {
		if text[0] != '"' {
			return text
		}
		return strings.Map(mask, text)
	})
}

func mask(r rune) rune {
	if '0' <= r && r <= '9' {
		return r - '0' + maskedZero
	}
	return r
}

func unmask(r rune) rune {
	if maskedZero <= r && r <= maskedZero+9 {
		return r - maskedZero + '0'
	}
	return r
}

// serial gives the number for a date that is stored as text, as in a strict workbook.
func (l *library) serial(text string) (float64, bool) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateOnly} {
		if instant, err := time.Parse(layout, text); err == nil {
			return Serial(instant, l.from1904), true
		}
	}
	return 0, false
}
