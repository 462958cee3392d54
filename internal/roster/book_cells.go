package roster

import (
	"errors"
	"strings"
	"time"
)

// BookColumn is a column that only a book reads. Its header must be its name, in any letter case and spacing.
type BookColumn struct {
	Name string
	Kind Kind
	// Lookalikes are headers that may be meant for it, and get a warning.
	Lookalikes []string
}

// Kind says how the cells of a BookColumn are read.
type Kind int

// The kinds of column.
const (
	// Text is read as a spreadsheet shows it.
	Text Kind = iota
	// Flag is read as "yes" or "no", from any of their spellings.
	Flag
	// Date is text too, but a workbook's date cell is read as 2027-02-01, whatever its format shows.
	Date
	// Fact is a column that a pull fills, and that asks for nothing.
	Fact
)

// RecordColumn is the header of the column in which a pull keeps its record.
const RecordColumn = string(pullRecord)

// looksLikeRecord goes by the shape alone: a record is one long word of consonants.
func looksLikeRecord(text string) bool {
	const shortest = 30
	return len(text) >= shortest && strings.Trim(text, "bcdfghjkmpqrstvwBCDFGHJKMPQRSTVW") == ""
}

var fixedBookColumns = []BookColumn{
	{Name: string(transferToken), Lookalikes: []string{"token", "auth token", "customer auth token", "transfer code"}},
	{Name: RecordColumn, Kind: Fact},
	{Name: "status", Kind: Fact},
	{Name: "licensed_seats", Kind: Fact},
	{Name: "term_end", Kind: Fact},
}

// Cell gives a row's cell in the named column, cleaned. It is empty if the cell is blank, or the file has no such column.
//
// A cell of a customer's details or of a BookColumn may hold somebody's own notes. So one that cannot be read is
// no Problem: Cell gives the error, and the caller decides whether it matters.
func (b Book) Cell(s Subscription, name string) (string, error) {
	if text := field(name).definition().text; text != nil {
		return text(s), nil
	}
	index, hasColumn := b.Layout.Column(name)
	at, hasRow := findRow(b.rows, s.Row)
	if !hasColumn || !hasRow {
		return "", nil
	}
	c := b.rows[at].at(index)
	if c.blank() || isDash(c.text) {
		return "", nil
	}
	text, err := b.readCell(c, field(name))
	if err != nil {
		return "", errors.New(b.secrets.hide(b.rows[at], err.Error()))
	}
	return text, nil
}

func (b Book) readCell(c cell, f field) (string, error) {
	kind := Text
	for _, column := range b.Layout.header.bookColumns {
		if column.Name == string(f) {
			kind = column.Kind
		}
	}
	if date, isDate := c.date(); isDate && kind == Date {
		return dateText(date), nil
	}
	if err := c.check(); err != nil {
		return "", err
	}
	switch {
	case kind == Flag:
		value, err := parseFlag(c)
		return flagText(value), err
	case b.secrets.known[c.text]:
		return "", errSameAsToken
	case f == postalCode:
		text, err := parseText(c)
		return withoutDecimal(text), err
	}
	return parseText(c)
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
	if at, found := findRow(b.rows, row); found {
		return b.secrets.hide(b.rows[at], message)
	}
	return message
}
