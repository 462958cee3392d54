package roster

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// ColumnQuery describes the one column that is wanted from a spreadsheet of other things than subscriptions.
type ColumnQuery struct {
	// Holds names its values in messages, such as "order IDs".
	Holds string
	// Fits reports whether a cell is plainly such a value. That finds the column
	// under a header in any language, or under none.
	Fits func(text string) bool
	// Headers are its usual headers, which decide where Fits does not.
	Headers []string
	// Sheet and Header are the user's own choice, and may be empty.
	Sheet, Header string
}

// Entry is the column's cell in a row that is not empty.
type Entry struct {
	// Row is the number that a spreadsheet shows beside it.
	Row  int
	Text string
}

// column is one that a query may mean.
type column struct {
	decode.Table
	index int
	// header is the place of its header in rows, or -1.
	header int
	// fitting counts the cells that fit, and named is true if the header is one that was asked for.
	fitting int
	named   bool
}

// ReadColumn gives the cells below the header.
func ReadColumn(path string, query ColumnQuery) ([]Entry, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	read := query.readText
	if decode.IsWorkbook(data) {
		read = query.readSheets
	}
	columns, err := read(data)
	if err != nil {
		return nil, err
	}
	chosen, err := query.choose(columns)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, r := range chosen.Rows[chosen.header+1:] {
		entries = append(entries, Entry{r.Number, r.At(chosen.index).Text})
	}
	return entries, nil
}

// readText takes the separator under which most cells fit.
func (q ColumnQuery) readText(data []byte) ([]column, error) {
	if q.Sheet != "" {
		return nil, fmt.Errorf("it is no .xlsx workbook, so it has no sheet %q; remove sheet", q.Sheet)
	}
	text, err := decode.PlainText(data)
	if err != nil {
		return nil, err
	}
	likeliest := decode.LikeliestSeparator(text)
	var best []column
	// A lone quote is an error only under the separator that the file seems to have.
	t, failure := decoder.ReadRecords(text, likeliest)
	if failure == nil {
		best = q.candidates(t)
	}
	for _, separator := range strings.ReplaceAll(",;\t", string(likeliest), "") {
		if t, err := decoder.ReadRecords(text, separator); err == nil && evidence(q.candidates(t)) > evidence(best) {
			best = q.candidates(t)
		}
	}
	if len(best) == 0 {
		return nil, failure
	}
	return best, nil
}

func evidence(columns []column) (cells int) {
	for _, c := range columns {
		cells += c.fitting
		if c.named {
			cells++
		}
	}
	return cells
}

// readSheets looks at the named sheet, or else at every visible one.
func (q ColumnQuery) readSheets(data []byte) (columns []column, err error) {
	book, err := decode.OpenWorkbook(data)
	if err != nil {
		return nil, err
	}
	sheets := slices.DeleteFunc(slices.Clone(book.Sheets), func(s xlsx.Sheet) bool { return s.Hidden })
	if q.Sheet != "" {
		named, err := decode.SheetNamed(book.Sheets, q.Sheet)
		if err != nil {
			return nil, err
		}
		sheets = []xlsx.Sheet{named}
	}
	if len(sheets) > decode.MaxSheets {
		return nil, fmt.Errorf("it has %d sheets; set sheet to the one that holds the %s", len(sheets), q.Holds)
	}
	for _, s := range sheets {
		t, err := decode.ReadSheet(book, s)
		if err != nil {
			return nil, err
		}
		columns = append(columns, q.candidates(t)...)
	}
	return columns, nil
}

func (q ColumnQuery) candidates(t decode.Table) (columns []column) {
	width := 0
	for _, r := range t.Rows {
		width = max(width, len(r.Cells))
	}
	for index := range min(width, decode.MaxColumns) {
		if c := q.examine(t, index); c.named || c.fitting > 0 && q.Header == "" {
			columns = append(columns, c)
		}
	}
	return columns
}

// examine takes for the header a name that was asked for, or else the last cell without
// a digit above the first that fits. So a first row that is mistyped is still an entry.
func (q ColumnQuery) examine(t decode.Table, index int) column {
	headers := q.Headers
	if q.Header != "" {
		headers = []string{q.Header}
	}
	c := column{Table: t, index: index, header: -1}
	for i, r := range t.Rows {
		switch text := r.At(index).Text; {
		case q.Fits(text):
			c.fitting++
		case text == "" || c.named || c.fitting > 0 || i >= decode.HeaderRows:
		case slices.ContainsFunc(headers, func(header string) bool { return cells.Squash(header) == cells.Squash(text) }):
			c.header, c.named = i, true
		case !strings.ContainsFunc(text, unicode.IsDigit):
			c.header = i
		}
	}
	return c
}

// choose prefers what a column holds to what it is called: "Order number" may be a shop's own.
func (q ColumnQuery) choose(columns []column) (column, error) {
	columns = preferring(columns, func(c column) bool { return c.fitting > 0 })
	// A header cannot tell this month's sheet from last month's.
	if !slices.ContainsFunc(columns, func(c column) bool { return c.Sheet != columns[0].Sheet }) {
		columns = preferring(columns, func(c column) bool { return c.named })
	}
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) == 0 && q.Header != "":
		return column{}, fmt.Errorf("it has no column with the header %q; correct column, or remove it", q.Header)
	case len(columns) == 0:
		return column{}, fmt.Errorf("no column holds %s; %s, with one in each row under the header %s", q.Holds, decode.SaveAs, q.Headers[0])
	}
	places := make([]string, len(columns))
	for i, c := range columns {
		places[i] = "column " + xlsx.ColumnLetters(c.index)
		if c.Sheet != "" {
			places[i] += " of sheet " + decode.Quote(c.Sheet)
		}
	}
	return column{}, fmt.Errorf("%s may each hold the %s; set column to the header of the right one, or sheet to its sheet",
		strings.Join(places, " and "), q.Holds)
}

// preferring keeps the columns that match, if there are any.
func preferring(columns []column, match func(column) bool) []column {
	if !slices.ContainsFunc(columns, match) {
		return columns
	}
	return slices.DeleteFunc(columns, func(c column) bool { return !match(c) })
}
