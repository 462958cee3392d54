// Package roster reads a reseller's spreadsheet into typed rows, and writes one.
//
// A file is read in three stages: package decode gives a table of cells, package columns says what each
// column means, and this package makes a Subscription of each row, with package cells to read the values.
// What could be read in two ways is an error, since a misread cell can buy or suspend.
package roster

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// Vocabulary is what the reader needs to know of Google's names.
type Vocabulary struct {
	// ParseCustomer and ParseSKU clean a cell, or say what is wrong with it.
	ParseCustomer, ParseSKU func(text string) (string, error)
	// SKUNamed finds the ID behind a name such as "Business Standard".
	SKUNamed     func(name string) (id string, ok bool)
	RenewalTypes []string
	// BookColumns are read only from a book, and only on request, with Book.Cell.
	BookColumns []columns.BookColumn
}

// Roster is what a file holds, in the order of its rows.
type Roster struct {
	Subscriptions []Subscription
	NewCustomers  []Customer
	Warnings      []string
}

// Subscription is one row. A zero field was a blank cell.
type Subscription struct {
	// Row is the number that a spreadsheet shows beside it.
	Row int

	// Customer is the domain, or else the unique ID. It is the ID too where two teams on a domain hold one SKU.
	Customer string
	// Domain and CustomerID are what the row gives of each, in any column.
	Domain, CustomerID string
	// SharesDomain is true if rows with this domain have more than one ID, so that only the ID tells who is meant.
	SharesDomain bool
	// TransferToken is from any of the customer's rows in a Book. It is a secret.
	TransferToken string

	SKU, SwitchFrom           string
	Seats                     int64
	Plan, RenewalType         string
	PurchaseOrderID, DealCode string
	DeletionPolicy            string

	Suspended, StartPaidService, CreateIfMissing, AllowCommitment *bool

	// Columns holds the other cells, under their headers in snake case.
	Columns map[string]string
}

// Key is customer/sku_id. Even a unique ID is in lower case here: users' states have such addresses.
func (s Subscription) Key() string { return strings.ToLower(s.Customer) + "/" + s.SKU }

// Read reads a file for googlesubs_roster. Only a workbook takes a sheet, which may be left empty.
func Read(path, sheet string, vocabulary Vocabulary) (Roster, error) {
	data, err := ReadFile(path)
	if err != nil {
		return Roster{}, fmt.Errorf("%s: %w", path, err)
	}
	return Parse(path, data, sheet, vocabulary)
}

// Parse is Read for a file's content. The name is only for messages: the content tells the format.
func Parse(name string, data []byte, sheet string, vocabulary Vocabulary) (Roster, error) {
	book, err := parseAs(asRoster, name, data, sheet, vocabulary)
	switch {
	case err != nil:
		return Roster{}, err
	case len(book.Problems) > 0:
		return Roster{}, fmt.Errorf("%s: %s", book.Name, JoinProblems(book.Problems))
	case len(book.Subscriptions) == 0:
		return Roster{}, fmt.Errorf("%s: it has no rows of subscriptions below its header in row %d. "+
			"An empty spreadsheet would drop every subscription; if you mean that, remove the resources that are made from it",
			book.Name, book.Layout.HeaderRow)
	}
	return book.Roster, nil
}

// purpose is what a file is read as. Only googlesubs_roster has Columns, and only a book has facts and tokens.
type purpose int

const (
	asRoster purpose = iota
	asBook
)

func parseAs(purpose purpose, name string, data []byte, sheet string, vocabulary Vocabulary) (Book, error) {
	table, err := decoder.Read(data, sheet)
	if table.Sheet != "" {
		name = fmt.Sprintf("%s, sheet %q", name, table.Sheet)
	}
	var book Book
	if err == nil {
		book, err = readRows(table, purpose, vocabulary)
	}
	if err != nil {
		return Book{}, fmt.Errorf("%s: %w", name, err)
	}
	book.Name = name
	for i, warning := range book.Warnings {
		book.Warnings[i] = name + ": " + warning
	}
	return book, nil
}

// CleanPath checks an argument that names a file.
func CleanPath(text string) (string, error) {
	switch text = input.Trim(text); {
	case text == "":
		return "", errors.New("it is empty; give the path of a CSV, TSV or .xlsx file")
	case strings.ContainsAny(text, "\r\n"):
		return "", errors.New("it has several lines; give the file's path, without file() around it")
	}
	return text, nil
}

// ExpandPath puts the home folder in place of a leading ~/.
func ExpandPath(path string) (string, error) {
	rest, found := strings.CutPrefix(filepath.ToSlash(path), "~/")
	if !found {
		return path, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(home, rest), nil
}

// ErrNoFile is ReadFile's error for a path at which there is nothing.
var ErrNoFile = errors.New("the file does not exist; a relative path starts from the folder in which Terraform runs")

// ReadFile gives the content of a file that may be a spreadsheet. The caller adds the path to an error.
func ReadFile(path string) ([]byte, error) {
	path, err := ExpandPath(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, ErrNoFile
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is a folder or a device; give the path of a CSV, TSV or .xlsx file")
	case info.Size() > decode.MaxBytes:
		return nil, decode.ErrTooLarge
	}
	file, err := os.Open(path) //nolint:gosec // Reading the file that the user names is the job.
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(file, decode.MaxBytes+1))
	return content.Bytes(), err
}
