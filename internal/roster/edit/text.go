package edit

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// endOfFile is Ctrl-Z, which ends a file that DOS tools have joined.
const endOfFile = "\x1a"

// textFile changes the cells of a CSV or TSV file.
type textFile struct {
	*speller
	encoding  decode.Encoding
	separator string
	// rows end with the last that holds anything, so that new ones go before the emptyRows.
	rows, emptyRows []record
	// ending is what follows the last line.
	ending string
	// models hold a cell of each column, whose quotes and padding a new value copies.
	models map[int]field
	// blankBody is how the file writes a blank cell: as nothing, or as two quotes.
	blankBody string
}

func openText(data []byte, book roster.Book) (*textFile, error) {
	text, encoding, err := decode.Text(data)
	if err != nil {
		return nil, err
	}
	if same, err := encoding.Encode(text); err != nil || !bytes.Equal(same, data) {
		return nil, errors.New("some of its bytes are not " + encoding.Charset.String())
	}
	body := strings.TrimSuffix(text, endOfFile)
	separator := string(book.Layout.Separator)
	records := splitRecords(body, separator)
	lastRow, _ := book.Size()
	if len(records) < lastRow {
		return nil, errors.New("its rows cannot be told apart")
	}
	file := &textFile{
		speller: newSpeller(book), encoding: encoding, separator: separator,
		rows: slices.Clone(records[:lastRow]), emptyRows: records[lastRow:], ending: text[len(body):],
	}
	file.findModels()
	return file, nil
}

func changeText(data []byte, book roster.Book, changes []Change) (result Result, err error) {
	file, err := openText(data, book)
	if err != nil {
		return result, err
	}
	added := newRows(book, changes)
	isLastPrepared := func(at place) bool {
		return xlsx.Shift(book.Text(at.row, at.column), count(file.isFormula(at)), 0) != book.Text(at.row+1, at.column)
	}
	for _, change := range withPreparedCleared(book, changes, added, isLastPrepared) {
		if reason := file.change(change); reason != "" {
			result.Kept = append(result.Kept, Kept{change, reason})
		}
	}
	for column := range file.rows[book.Layout.HeaderRow-1].fields {
		if len(added) > 0 && file.isFormula(place{book.Layout.LastRow, column}) && book.Text(added[len(added)-1], column) == "" {
			result.NotCarried = append(result.NotCarried, NotCarried{"the formula in " + book.Layout.DescribeColumn(column), CopyByHand})
		}
	}
	result.Data, err = file.bytes()
	return result, err
}

func (t *textFile) isFormula(at place) bool {
	return strings.HasPrefix(t.book.Text(at.row, at.column), "=")
}

func (t *textFile) bytes() ([]byte, error) {
	text := joinRecords(slices.Concat(t.rows, t.emptyRows), t.separator) + t.ending
	if !survives(text, t.encoding) {
		return nil, errors.New("with the new text, its encoding could no longer be told")
	}
	return t.encoding.Encode(text)
}

// survives is false if the encoding lacks a letter, or the reader would take the bytes for another encoding.
func survives(text string, encoding decode.Encoding) bool {
	data, err := encoding.Encode(text)
	if err != nil {
		return false
	}
	read, _, err := decode.Text(data)
	return err == nil && read == text
}

func (t *textFile) findModels() {
	t.models = map[int]field{}
	for _, r := range t.rows[t.book.Layout.HeaderRow-1:] {
		for column, f := range r.fields {
			switch {
			case t.showsStyle(f):
				t.models[column] = f
			case f.inner() == "" && len(r.fields) > 1:
				t.blankBody = f.body
			}
		}
	}
}

// showsStyle reports whether a cell shows how its column is quoted. A blank one does not, nor does one that had to be quoted.
func (t *textFile) showsStyle(f field) bool { return f.inner() != "" && !t.needsQuotes(f.inner()) }

// needsQuotes counts every common separator, since a spreadsheet may split at another one, and find a formula after it.
func (t *textFile) needsQuotes(text string) bool {
	return strings.ContainsAny(text, t.separator+",;\t\"\r\n")
}

// change makes one change, or gives the reason why it cannot.
func (t *textFile) change(change Change) Reason {
	text := t.spell(change)
	if change.Value.kind == freeText || change.Value.kind == choice {
		text = cells.Guard(text)
	}
	current := t.book.Text(change.Row, change.Column)
	switch {
	case text == current:
		return ""
	case t.isFormula(place{change.Row, change.Column}) && change.Row <= t.book.Layout.LastRow:
		return Formula
	case t.encoding.Charset == decode.Windows1252 && !survives(text, t.encoding):
		return NotInEncoding
	case strings.ContainsAny(text, "\"\r\n") && t.hasLooseQuoteBeside(change):
		// The reader forgives a lone quote only in a line that leaves no doubt.
		return LooseQuote
	}
	for len(t.rows) < change.Row {
		t.addRow()
	}
	row := &t.rows[change.Row-1]
	// In a short row, the reader could not be sure of a new value's column.
	// A lone cell, once cleared, would leave an empty line.
	if current == "" || len(row.fields) == 1 {
		t.widen(row, max(len(t.rows[t.book.Layout.HeaderRow-1].fields), change.Column+1))
	}
	row.fields[change.Column] = t.rewrite(row.fields[change.Column], change.Column, inDialect(t.book.Layout, text))
	return ""
}

func (t *textFile) hasLooseQuoteBeside(change Change) bool {
	if change.Row > len(t.rows) {
		return false
	}
	for column, f := range t.rows[change.Row-1].fields {
		if column != change.Column && f.hasLooseQuotes() {
			return true
		}
	}
	return false
}

// addRow moves the last row's line end to the new one, so a file that has none at its end stays so.
func (t *textFile) addRow() {
	last := &t.rows[len(t.rows)-1]
	added := record{end: last.end}
	last.end = cmp.Or(last.end, t.rows[max(len(t.rows)-2, 0)].end, "\n")
	t.rows = append(t.rows, added)
}

func (t *textFile) widen(row *record, width int) {
	for len(row.fields) < width {
		row.fields = append(row.fields, field{body: t.blankBody})
	}
}

// rewrite quotes and pads text as the old cell was, or else as its column is.
func (t *textFile) rewrite(old field, column int, text string) field {
	if text == "" {
		return field{body: t.blankBody}
	}
	model := old
	if !t.showsStyle(old) {
		model = t.models[column]
	}
	if model.quoted() || t.needsQuotes(text) {
		// A space after a closing quote is not CSV, and neither is one before an opening quote between tabs.
		if t.separator == "\t" {
			model.lead = ""
		}
		return field{lead: model.lead, body: `"` + strings.ReplaceAll(text, `"`, `""`) + `"`}
	}
	return field{model.lead, text, model.trail}
}
