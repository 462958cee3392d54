package columns

import (
	"slices"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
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

var fixedBookColumns = []BookColumn{
	{Name: string(TransferToken), Lookalikes: []string{"token", "auth token", "customer auth token", "transfer code"}},
	{Name: string(PullRecord), Kind: Fact},
	{Name: "status", Kind: Fact},
	{Name: "licensed_seats", Kind: Fact},
	{Name: "term_end", Kind: Fact},
}

func (h *Header) assignBookColumns() {
	for i, c := range h.Cells {
		for _, column := range h.BookColumns {
			f := Field(column.Name)
			if cells.Squash(c.Text) != cells.Squash(column.Name) || h.catalog.fieldNamed(c.Text) != "" {
				continue
			}
			switch rival, taken := h.Index[f]; {
			case !taken:
				h.Index[f] = i
			case f == TransferToken:
				h.problem("%s and %s both mean %s; rename or delete one", h.Describe(rival), h.Describe(i), f)
			case column.Kind != Fact:
				h.warn("%s is not read, because %s gives %s; rename or delete it", h.Describe(i), h.Describe(rival), f)
			}
		}
	}
}

// isFact is true of a column that a book only reports in.
func (h *Header) isFact(f Field) bool {
	return len(h.BookColumns) > 0 && f == SKUName &&
		slices.ContainsFunc(h.Cells, func(c decode.Cell) bool { return h.catalog.fieldNamed(c.Text) == SKUID })
}
