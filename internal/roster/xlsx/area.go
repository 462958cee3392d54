package xlsx

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Area is a block of cells, such as B2:E9. Its rows count from 1, and its columns from 0.
type Area struct{ Top, Bottom, Left, Right int }

// ParseArea reads the name of a range, or of one cell.
func ParseArea(name string) (area Area, ok bool) {
	first, last, _ := strings.Cut(strings.TrimSpace(name), ":")
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(cmp.Or(last, first))
	area = Area{Top: min(top, bottom), Bottom: max(top, bottom), Left: min(left, right) - 1, Right: max(left, right) - 1}
	return area, firstErr == nil && lastErr == nil
}

func (a Area) String() string { return CellName(a.Top, a.Left) + ":" + CellName(a.Bottom, a.Right) }

// Contains reports whether a cell is in the area.
func (a Area) Contains(row, column int) bool {
	return a.Top <= row && row <= a.Bottom && a.Left <= column && column <= a.Right
}

// CellName gives C2 for row 2 and column 2.
func CellName(row, column int) string { return ColumnLetters(column) + strconv.Itoa(row) }

// ColumnLetters names a column as spreadsheets do: A for 0, and AA for 26.
func ColumnLetters(column int) string {
	if column < 0 {
		return ""
	}
	return ColumnLetters(column/26-1) + string(rune('A'+column%26))
}
