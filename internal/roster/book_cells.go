package roster

import (
	"errors"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// RecordColumn is the header of the column in which a pull keeps its record.
const RecordColumn = string(columns.PullRecord)

// looksLikeRecord goes by the shape alone: a record is one long word of consonants.
func looksLikeRecord(text string) bool {
	const shortest = 30
	return len(text) >= shortest && strings.Trim(text, "bcdfghjkmpqrstvwBCDFGHJKMPQRSTVW") == ""
}

// Cell gives a row's cell in the named column, cleaned. It is empty if the cell is blank, or the file has no such column.
//
// A cell of a customer's details or of a BookColumn may hold somebody's own notes. So one that cannot be read is
// no Problem: Cell gives the error, and the caller decides whether it matters.
func (b Book) Cell(s Subscription, name string) (string, error) {
	if text := definitionOf(columns.Field(name)).text; text != nil {
		return text(s), nil
	}
	index, hasColumn := b.Layout.Column(name)
	at, hasRow := decode.FindRow(b.rows, s.Row)
	if !hasColumn || !hasRow {
		return "", nil
	}
	c := b.rows[at].At(index)
	if c.Blank() || cells.IsDash(c.Text) {
		return "", nil
	}
	text, err := b.readCell(c, columns.Field(name))
	if err != nil {
		return "", errors.New(b.secrets.Hide(b.rows[at], err.Error()))
	}
	return text, nil
}

func (b Book) readCell(c decode.Cell, f columns.Field) (string, error) {
	kind := columns.Text
	for _, column := range b.Layout.header.BookColumns {
		if column.Name == string(f) {
			kind = column.Kind
		}
	}
	if date, isDate := c.Date(); isDate && kind == columns.Date {
		return dateText(date), nil
	}
	if err := cells.Check(c); err != nil {
		return "", err
	}
	switch {
	case kind == columns.Flag:
		value, err := cells.ParseFlag(c)
		return flagText(value), err
	case b.secrets.IsToken(c.Text):
		return "", errSameAsToken
	case f == columns.PostalCode:
		text, err := cells.ParseText(c)
		return cells.WithoutDecimal(text), err
	}
	return cells.ParseText(c)
}

// dateText gives no time zone, because a workbook has none.
func dateText(date time.Time) string {
	if date.Equal(date.Truncate(24 * time.Hour)) {
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime)
}

// HideTokens takes whatever may be a transfer token out of a message about a row.
func (b Book) HideTokens(row int, message string) string {
	if at, found := decode.FindRow(b.rows, row); found {
		return b.secrets.Hide(b.rows[at], message)
	}
	return message
}
