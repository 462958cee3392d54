package edit

import (
	"slices"
	"strconv"
)

// look is how the book's rows usually look. It goes by all of them, since the last may be struck out or highlighted.
type look struct {
	row rowLook
	// styles hold the usual style of each column.
	styles map[int]string
}

// rowLook is the attributes of a row that a new one shares with the rest. Being hidden or grouped is not among them.
type rowLook struct{ style, customFormat, height, customHeight string }

func lookOf(row *element) rowLook {
	return rowLook{row.get("s"), row.get("customFormat"), row.get("ht"), row.get("customHeight")}
}

func (l rowLook) giveTo(row *element) {
	row.set("s", l.style)
	row.set("customFormat", l.customFormat)
	row.set("ht", l.height)
	row.set("customHeight", l.customHeight)
}

// commonest gives the value that occurs most. Of several, it gives the one with the fewest marks, and then the first.
func commonest[T comparable](values []T, marks func(T) int) (best T, count int) {
	counts := map[T]int{}
	for _, value := range values {
		counts[value]++
	}
	for _, value := range values {
		if n := counts[value]; n > count || n == count && value != best && marks(value) < marks(best) {
			best, count = value, n
		}
	}
	return best, count
}

func unmarked[T any](T) int { return 0 }

func (s *sheet) usualLook(columns []int) look {
	var rows []rowLook
	for _, row := range s.bookRows {
		if l := lookOf(s.rows.at(row)); !s.styles.isStruck(l.style) && !isFlat(l.height) {
			rows = append(rows, l)
		}
	}
	usual := look{styles: map[int]string{}}
	usual.row, _ = commonest(rows, func(l rowLook) int { return s.styles.marks(l.style) + count(l.height != "") })
	for _, column := range columns {
		usual.styles[column] = s.usualStyle(column)
	}
	return usual
}

func (s *sheet) usualStyle(column int) string {
	plain := s.column(column).get("style")
	var all, formats []string
	for _, row := range s.bookRows {
		style := s.style(row, column)
		all = append(all, style)
		if isFilled(s.cell(row, column)) {
			formats = append(formats, s.styles.format(style))
		}
	}
	if len(all) == 0 {
		return plain
	}
	// However many rows are struck out, a new one has not ended.
	style, found := commonest(slices.DeleteFunc(slices.Clone(all), s.styles.isStruck), s.styles.marks)
	if found == 0 {
		style = s.styles.withFontAndFillOf(all[0], plain)
	}
	// In a column that is mostly blank, only the filled cells may have been given its number format.
	if format, n := commonest(formats, unmarked); n > 1 && number(s.styles.format(style)) == 0 && number(format) != 0 {
		return s.styles.withFormat(style, format)
	}
	return style
}

// giveLook makes a new row visible, and styles it like the rest. What was styled ahead of use stays as it is.
func (s *sheet) giveLook(row int, usual look) {
	stored := s.makeRow(row).parent
	stored.set("hidden", "")
	stored.set("collapsed", "")
	if own := lookOf(stored); own == (rowLook{}) || isFlat(own.height) || s.styles.isStruck(own.style) {
		usual.row.giveTo(stored)
	}
	for column, style := range usual.styles {
		own := s.cell(row, column).get("s")
		// A mark that the next row lacks was left behind by a row that someone cleared.
		isLeftOver := s.styles.marks(own) > s.styles.marks(style) && own != s.style(row+1, column)
		if (number(own) == 0 || isLeftOver || s.styles.isStruck(own)) && number(s.style(row, column)) != number(style) {
			s.makeCell(row, column).set("s", style)
		}
	}
}

// isFlat is true of a height at which a row cannot be read.
func isFlat(height string) bool {
	points, err := strconv.ParseFloat(height, 64)
	return err == nil && points < 5
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}
