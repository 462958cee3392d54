package book

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
)

// File is what the spreadsheet says now.
type File struct {
	Rows []Row
	// Problems are those of the rows that could not be read, which Rows lacks.
	Problems []Problem
	// Missing marks the columns that the file lacks. Unlike a blank cell, they keep what was
	// accepted, so that mending a header makes no edits.
	Missing [Columns]bool

	// isFromState is true of the file that State.AcceptedFile gives.
	isFromState bool
}

// Row is one subscription of a File.
type Row struct {
	// Number is the one that a spreadsheet shows.
	Number int
	// Customer is a domain or a unique ID. CustomerID is set if the row gives one.
	Customer, CustomerID string
	SKU                  string
	// NamedSKU is the SKU in the column sku_name, if that only stands beside sku_id.
	NamedSKU string
	Cells    Cells
	// Unreadable lists the cells that cannot be read, in the columns that may hold notes.
	Unreadable []UnreadableCell
	// TransferToken is a secret.
	TransferToken string
	// Record is the one that stands in the row, which need not be the row's own.
	Record *Record
}

// Cell gives the row's value in a column.
func (r *Row) Cell(column Column) string {
	if column == SKU {
		return r.SKU
	}
	return r.Cells[column]
}

// UnreadableCell says why a cell cannot be read.
type UnreadableCell struct {
	Column Column
	Reason string
}

// unreadablePrefix starts no value that a cell can have.
const unreadablePrefix = "\x01"

// SetUnreadable keeps a fingerprint of a cell that cannot be read, which tells later whether it has been edited.
func (r *Row) SetUnreadable(column Column, text, reason string) {
	r.Cells[column] = unreadablePrefix + Fingerprint(unreadablePrefix+text)
	r.Unreadable = append(r.Unreadable, UnreadableCell{column, strings.TrimSuffix(reason, ".")})
}

func isUnreadable(cell string) bool { return strings.HasPrefix(cell, unreadablePrefix) }

// Problem is something that the user must know of a row.
type Problem struct {
	Row                  int
	Customer, CustomerID string
	// Column is empty if Text names the row and the cell itself.
	Column reconcile.Argument
	Text   string
}

// Fingerprint gives the Token cell for a transfer token. It is too short to lead back to one.
func Fingerprint(token string) string {
	if token == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(token))
	return fmt.Sprintf("%x", sum[:2])
}

// Digest changes exactly when a cell that counts does, or a record. The order of the rows does not count.
func (f File) Digest() string {
	lines := make([]string, 0, len(f.Rows))
	for _, row := range f.Rows {
		// A row that leaves the later columns blank has the digest that it had in format 1.
		later := strings.TrimRight(strings.Join(row.Cells[SKU:], "\x00"), "\x00")
		lines = append(lines, strings.Join(append([]string{row.Customer, row.CustomerID, row.SKU}, row.Cells[:SKU]...), "\x00")+later)
		if row.Record != nil {
			lines = append(lines, row.Record.String())
		}
	}
	for _, problem := range f.Problems {
		lines = append(lines, "unreadable "+problem.Customer)
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(lines, "\n")))
	return fmt.Sprintf("%x", sum[:8])
}
