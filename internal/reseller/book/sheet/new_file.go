package sheet

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/edit"
)

// ReadOrStart is Read, except that a book which awaits its file gets one in memory, with only a header. A pull then saves it.
func ReadOrStart(source Source, state book.State) (*Sheet, error) {
	s, err := Read(source)
	if !state.AwaitsFile || !errors.Is(err, roster.ErrNoFile) {
		return s, err
	}
	path, _ := roster.ExpandPath(source.Path) // Read has reported any error.
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("%s: neither the file nor its folder exists; a relative path starts from the folder in which Terraform runs",
			source.Path)
	}
	data, err := edit.NewFile(source.Path, source.Sheet, newColumns())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Path, err)
	}
	return parse(source, data, nil)
}

// Exists is false if the file is yet to be made by a pull.
func (s *Sheet) Exists() bool { return s.onDisk != nil }

func newColumns() []edit.Column {
	const wide, narrow = 38, 12
	kinds := map[book.Kind]edit.ColumnKind{
		book.NumberKind: edit.NumberColumn, book.ChoiceKind: edit.ChoiceColumn, book.FlagKind: edit.FlagColumn, book.DateKind: edit.DateColumn,
	}
	columns := []edit.Column{{Name: "customer", Width: wide}, {Name: "sku_id", Width: narrow}, {Name: "sku_name", Width: wide}}
	add := func(more ...book.Column) {
		for _, column := range more {
			d := column.Definition()
			columns = append(columns, edit.Column{Name: string(d.Name), Kind: kinds[d.Kind], Choices: d.Choices})
		}
	}
	add(book.Seats, book.Plan, book.RenewalType, book.Suspended, book.ApplyOn, book.AllowCommitment, book.CreateIfMissing)
	columns = append(columns,
		edit.Column{Name: "status", Width: narrow},
		edit.Column{Name: "licensed_seats", Kind: edit.NumberColumn},
		edit.Column{Name: "term_end", Kind: edit.DateColumn})
	add(book.AlternateEmail, book.ContactName, book.OrganizationName)
	for _, name := range []string{string(book.PostalCode.Name()), string(book.CountryCode.Name()), roster.RecordColumn} {
		columns = append(columns, edit.Column{Name: name, Width: narrow})
	}
	return columns
}
