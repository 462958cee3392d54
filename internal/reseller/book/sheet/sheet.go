// Package sheet is a book's file: it reads the rows from a spreadsheet, and writes a pull into it.
package sheet

import (
	"errors"
	"fmt"
	"os"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
)

// Vocabulary is what a spreadsheet's reader needs to know of Google's names, and of the book's columns.
var Vocabulary = roster.Vocabulary{
	ParseCustomer: reseller.ParseCustomer, ParseSKU: reseller.ParseSKU, SKUNamed: catalog.SKUNamed, RenewalTypes: reseller.RenewalTypes,
	BookColumns: bookColumns(),
}

func bookColumns() (found []columns.BookColumn) {
	kinds := map[book.Kind]columns.Kind{book.FlagKind: columns.Flag, book.DateKind: columns.Date}
	for column := range book.Columns {
		if d := column.Definition(); column.MayHoldNotes() {
			found = append(found, columns.BookColumn{Name: string(d.Name), Kind: kinds[d.Kind], Lookalikes: d.Lookalikes})
		}
	}
	return found
}

// Source names a book's file, and the sheet in it if that must be said.
type Source struct{ Path, Sheet string }

// SavedAfter goes by whole seconds, as a plan's time does. A file's time that is still to come tells nothing.
func (s Source) SavedAfter(moment time.Time) bool {
	path, _ := roster.ExpandPath(s.Path) // Reading the file reports any error.
	info, err := os.Stat(path)
	return err == nil && info.ModTime().Unix() > moment.Unix() && info.ModTime().Before(time.Now())
}

// Sheet is a file that has been read.
type Sheet struct {
	book.File
	// Warnings are the reader's.
	Warnings []string

	source Source
	data   []byte
	// onDisk differs from data if a pull of another sheet has yet to be saved. It is nil if there is no file yet.
	onDisk []byte
	roster roster.Book
}

// Read fails only for what concerns the whole file.
func Read(source Source) (*Sheet, error) {
	data, err := roster.ReadFile(source.Path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Path, err)
	}
	return parse(source, data, data)
}

func parse(source Source, data, onDisk []byte) (*Sheet, error) {
	read, err := roster.ParseBook(source.Path, data, source.Sheet, Vocabulary)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Warnings: read.Warnings, source: source, data: data, onDisk: onDisk, roster: read}
	for _, problem := range read.Problems {
		s.Problems = append(s.Problems,
			book.Problem{Row: problem.Row, Customer: problem.Customer, CustomerID: problem.CustomerID, Text: problem.Text})
	}
	for column := range book.Columns {
		_, found := s.columnOf(column.Name())
		s.Missing[column] = !found
	}
	s.Rows = make([]book.Row, len(read.Subscriptions))
	hasPolicy := false
	for i, subscription := range read.Subscriptions {
		s.Rows[i] = s.row(subscription)
		hasPolicy = hasPolicy || subscription.DeletionPolicy != "" && subscription.DeletionPolicy != "ABANDON"
	}
	if hasPolicy {
		s.Warnings = append(s.Warnings,
			read.Layout.Describe("deletion_policy")+" does nothing in a book: a row that is deleted is only forgotten. Clear the column.")
	}
	return s, s.readRecords()
}

func (s *Sheet) row(from roster.Subscription) book.Row {
	row := book.Row{Number: from.Row, Customer: from.Customer, CustomerID: from.CustomerID, SKU: from.SKU, TransferToken: from.TransferToken}
	for column := range book.Columns {
		if !s.Missing[column] && column != book.SKU && column != book.Token {
			s.readCell(&row, from, column)
		}
	}
	row.Cells[book.Token] = book.Fingerprint(from.TransferToken)
	if err := cells.CheckPostalCode(row.Cells[book.PostalCode], row.Cells[book.CountryCode]); err != nil {
		row.SetUnreadable(book.PostalCode, row.Cells[book.PostalCode], err.Error())
	}
	if name := s.text(row.Number, "sku_name"); name != "" {
		row.NamedSKU, _ = catalog.SKUNamed(name)
	}
	return row
}

func (s *Sheet) readCell(row *book.Row, from roster.Subscription, column book.Column) {
	name, parse := string(column.Name()), column.Definition().Parse
	cell, err := s.roster.Cell(from, name)
	if cell != "" && parse != nil {
		cell, err = parse(cell)
	}
	switch {
	case err == nil:
		row.Cells[column] = cell
	case column.MayHoldNotes():
		row.SetUnreadable(column, s.text(row.Number, name), s.roster.HideTokens(row.Number, err.Error()))
	default:
		s.Problems = append(s.Problems,
			book.Problem{Row: row.Number, Customer: row.Customer, CustomerID: row.CustomerID, Column: column.Name(), Text: err.Error()})
	}
}

// readRecords passes over a damaged record with a warning. The state still knows most of what it said.
func (s *Sheet) readRecords() error {
	var damaged []int
	for i := range s.Rows {
		row, record := &s.Rows[i], &book.Record{}
		text := s.text(row.Number, roster.RecordColumn)
		if text == "" {
			continue
		}
		switch err := record.UnmarshalText([]byte(text)); {
		case errors.Is(err, book.ErrNewerRecord):
			return fmt.Errorf("%s: row %d, %s: %w", s.Name(), row.Number, s.roster.Layout.Describe(roster.RecordColumn), err)
		case err != nil:
			damaged = append(damaged, row.Number)
		default:
			row.Record = record
		}
	}
	if len(damaged) > 0 {
		place := fmt.Sprintf("row %d", damaged[0])
		if len(damaged) > 1 {
			place += fmt.Sprintf(" and %d more", len(damaged)-1)
		}
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s, %s: The pull's record has been changed by hand, so a cell that was pulled "+
			"may pass for an edit. Check the plan's writes, and then pull, which writes the record anew.",
			place, s.roster.Layout.Describe(roster.RecordColumn)))
	}
	return nil
}

// text is what the spreadsheet shows in the named column of a row.
func (s *Sheet) text(row int, name string) string {
	if column, found := s.roster.Layout.Column(name); found {
		return s.roster.Text(row, column)
	}
	return ""
}

// Name is the file's, with the sheet's.
func (s *Sheet) Name() string { return s.roster.Name }

// Describe words a problem with its row, its column and its cell.
func (s *Sheet) Describe(problem book.Problem) string {
	if problem.Column == "" {
		return problem.Text
	}
	column, found := s.columnOf(problem.Column)
	if !found {
		return fmt.Sprintf("row %d: %s", problem.Row, problem.Text)
	}
	place := fmt.Sprintf("row %d, %s", problem.Row, s.roster.Layout.DescribeColumn(column))
	if cell := s.roster.Text(problem.Row, column); cell != "" && problem.Column != book.Token.Name() {
		place += s.roster.HideTokens(problem.Row, fmt.Sprintf(", %.80q", cell))
	}
	return place + ": " + problem.Text
}

func (s *Sheet) columnOf(name reconcile.Argument) (column int, found bool) {
	return s.firstColumn(append([]string{string(name)}, otherColumns[string(name)]...))
}

// otherColumns lists where else a file can hold what a column of that name would.
var otherColumns = map[string][]string{
	"customer":     {"domain", "cloud_identity_id", "customer_id"},
	"sku_id":       {"sku_name"},
	"seats":        {annualSeats, maximumSeats},
	"plan":         {"plan.planName"},
	"renewal_type": {"renewalSettings.renewalType"},
}

// GAM's export has a column for each of Google's two fields.
const (
	annualSeats  = "seats.numberOfSeats"
	maximumSeats = "seats.maximumNumberOfSeats"
)
