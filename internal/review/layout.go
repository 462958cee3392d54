package review

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxPadding keeps one long cell from widening every row.
const maxPadding = 160

// section is a part of the page whose last rows can be left out.
type section struct {
	// head and each row end in a line break.
	head string
	rows []string
	// one and many name its rows.
	one, many string
	shown     int
}

// table lays out Markdown cells in columns that line up in a terminal too. The
// first row is the header.
func table(cells [][]string) (head string, rows []string) {
	widths := make([]int, len(cells[0]))
	for _, row := range cells {
		for i := range row {
			// A pipe ends a cell even inside a code span.
			row[i] = strings.ReplaceAll(row[i], "|", `\|`)
			if width := utf8.RuneCountInString(row[i]); width <= maxPadding {
				widths[i] = max(widths[i], width, 1)
			}
		}
	}
	for _, row := range cells {
		var line strings.Builder
		for i, cell := range row {
			fmt.Fprintf(&line, "| %-*s ", widths[i], cell)
		}
		rows = append(rows, line.String()+"|\n")
	}
	head = rows[0]
	for _, width := range widths {
		head += "|" + strings.Repeat("-", width+2)
	}
	return head + "|\n", rows[1:]
}

// fit shows as many rows as room has bytes for. Each section first gets an equal
// share, so that thousands of writes cannot crowd out a warning. The rest goes to
// the sections in the order given.
func fit(room int, sections ...*section) {
	for _, share := range []int{room / len(sections), room} {
		for _, s := range sections {
			for left := min(share, room); s.shown < len(s.rows) && len(s.rows[s.shown]) <= left; s.shown++ {
				left -= len(s.rows[s.shown])
				room -= len(s.rows[s.shown])
			}
		}
	}
}

func (s *section) String() string {
	if len(s.rows) == 0 {
		return ""
	}
	text := s.head + strings.Join(s.rows[:s.shown], "")
	if left := len(s.rows) - s.shown; left > 0 {
		text += "\n**" + counted(left, s.one+" is", s.many+" are") + " left out**, to fit a comment. `googlesubs-review -full` shows them all.\n"
	}
	return text
}
