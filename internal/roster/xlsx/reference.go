package xlsx

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	columnPattern = `\$?[A-Za-z]{1,3}`
	rowPattern    = `\$?\d{1,7}`
	cellPattern   = columnPattern + rowPattern
	sheetPattern  = `'(?:[^']|'')+'|(?:\[\d+\])?[\pL\pN\pM_.]+(?::[\pL\pN\pM_.]+)?`
	rangePattern  = cellPattern + `(?::` + cellPattern + `)?|` + columnPattern + `:` + columnPattern + `|` + rowPattern + `:` + rowPattern
)

var (
	// reference must not run on into a longer name, as LOG10( and Q1_total do.
	reference = regexp.MustCompile(`^(?:(` + sheetPattern + `)!)?(` + rangePattern + `)(?:$|[^\pL\pN\pM_.(\[!])`)
	// notReference matches what holds no reference, whatever it looks like: text in quotes, a table's column, and a name.
	notReference = regexp.MustCompile(`(?s)^(?:"[^"]*"|'[^']*'|\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]|[\pL\pN\pM_.\\]+|.)`)
	cornerParts  = regexp.MustCompile(`^(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?$`)
)

// Reference is a cell or a range that a formula names, such as Book!$C$2:$C9.
type Reference struct {
	// Sheet is empty if the formula means its own.
	Sheet string
	Area
	// IsRange is false for the name of one cell.
	IsRange bool
	// Fixed has the sides that are written with a $, and so stay as they are when the formula is copied.
	Fixed Sides

	// wholeRows is true of 2:9, and wholeColumns of C:D.
	wholeRows, wholeColumns bool
}

// Sides says something of each side of an area.
type Sides struct{ Top, Bottom, Left, Right bool }

// Rewrite passes each reference in a formula through change. All else keeps its spelling.
func Rewrite(formula string, change func(Reference) Reference) string {
	var out strings.Builder
	for rest := formula; rest != ""; {
		match := reference.FindStringSubmatchIndex(rest)
		if match == nil {
			other := notReference.FindString(rest)
			out.WriteString(other)
			rest = rest[len(other):]
			continue
		}
		prefix, cells := rest[:match[4]], rest[match[4]:match[5]]
		if before, ok := parseReference(prefix, cells); ok {
			if after := change(before); after != before {
				cells = after.cells()
			}
		}
		out.WriteString(prefix + cells)
		rest = rest[match[5]:]
	}
	return out.String()
}

// References lists what a formula refers to.
func References(formula string) (found []Reference) {
	Rewrite(formula, func(r Reference) Reference {
		found = append(found, r)
		return r
	})
	return found
}

// Shift gives what a formula becomes when it is copied so many rows down and columns to the right.
func Shift(formula string, rows, columns int) string {
	moved := func(place int, fixed bool, distance int) int {
		if fixed {
			return place
		}
		return place + distance
	}
	return Rewrite(formula, func(r Reference) Reference {
		r.Top, r.Bottom = moved(r.Top, r.Fixed.Top, rows), moved(r.Bottom, r.Fixed.Bottom, rows)
		r.Left, r.Right = moved(r.Left, r.Fixed.Left, columns), moved(r.Right, r.Fixed.Right, columns)
		return r
	})
}

// Pattern is the same for a formula in some row and for its copies above and below. It is only for comparing.
func Pattern(formula string, row int) string { return Shift(formula, excelize.TotalRows-row, 0) }

func parseReference(prefix, cells string) (r Reference, ok bool) {
	r.Sheet = strings.TrimSuffix(prefix, "!")
	if quoted, found := strings.CutPrefix(r.Sheet, "'"); found {
		r.Sheet = strings.ReplaceAll(strings.TrimSuffix(quoted, "'"), "''", "'")
	}
	from, to, isRange := strings.Cut(cells, ":")
	first, last := cornerParts.FindStringSubmatch(from), cornerParts.FindStringSubmatch(cmp.Or(to, from))
	r.IsRange, r.wholeRows, r.wholeColumns = isRange, first[2] == "", first[4] == ""
	r.Fixed = Sides{
		Left: first[1] != "" || r.wholeRows, Top: first[3] != "" || r.wholeColumns,
		Right: last[1] != "" || r.wholeRows, Bottom: last[3] != "" || r.wholeColumns,
	}
	left, leftErr := excelize.ColumnNameToNumber(cmp.Or(first[2], "A"))
	right, rightErr := excelize.ColumnNameToNumber(cmp.Or(last[2], "XFD"))
	r.Left, r.Right = left-1, right-1
	r.Top, _ = strconv.Atoi(cmp.Or(first[4], "1")) // The pattern allows only digits.
	r.Bottom, _ = strconv.Atoi(cmp.Or(last[4], strconv.Itoa(excelize.TotalRows)))
	return r, leftErr == nil && rightErr == nil && r.Top > 0 && r.Bottom <= excelize.TotalRows
}

// cells spells the reference without its sheet.
func (r Reference) cells() string {
	corner := func(column int, fixedColumn bool, row int, fixedRow bool) (name string) {
		if !r.wholeRows {
			name = dollarIf(fixedColumn) + ColumnLetters(column)
		}
		if !r.wholeColumns {
			name += dollarIf(fixedRow) + strconv.Itoa(row)
		}
		return name
	}
	first := corner(r.Left, r.Fixed.Left, r.Top, r.Fixed.Top)
	if !r.IsRange {
		return first
	}
	return first + ":" + corner(r.Right, r.Fixed.Right, r.Bottom, r.Fixed.Bottom)
}

func dollarIf(fixed bool) string {
	if fixed {
		return "$"
	}
	return ""
}
