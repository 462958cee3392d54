package roster

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

func (r *reader) customer(row decode.Row) string {
	name, from, err := r.bestName(row)
	switch {
	case err != nil:
		r.refuse(row, from, err)
	case name == "":
		r.refuse(row, r.FirstOf(r.CustomerNames()), errors.New("it is blank, so the row has no customer; "+removeTotals))
	case isLabel(name):
		r.refuse(row, from, notCustomer(name))
	case r.purpose == asBook && r.secrets.StandsForCustomer(name):
		r.refuse(row, from, fmt.Errorf("%s is neither a domain nor a unique ID; a token goes in the column %s",
			decode.Quote(name), columns.TransferToken))
	default:
		return name
	}
	return ""
}

// bestName prefers a domain to an ID. It passes over a company's name, which a
// column called Customer often holds, if another column names them properly.
func (r *reader) bestName(row decode.Row) (best string, from columns.Field, refusal error) {
	for _, f := range r.CustomerNames() {
		c := r.cell(row, f)
		if c.Blank() {
			continue
		} else if err := cells.Check(c); err != nil {
			return "", f, err
		}
		name, err := r.ParseCustomer(cells.Value(c))
		switch {
		case err != nil && f == columns.Domain && !r.OwnNames:
			return "", f, withCell(c, err)
		case err != nil && from == "":
			from, refusal = f, withCell(c, err)
		case err != nil:
		// With a capital, as in Acme.io, it is a company's name.
		case !r.OwnNames && cells.IsDomain(best) && cells.IsDomain(name) && name != best && c.Text == name:
			return "", f, fmt.Errorf("%s is not the domain in %s, %s; make them agree, or rename one column",
				decode.Quote(c.Text), r.Describe(r.Index[from]), decode.Quote(best))
		case r.rank(name) > r.rank(best):
			best, from, refusal = name, f, nil
		}
	}
	return best, from, refusal
}

// uniqueID finds Google's ID for a customer who is called name.
func (r *reader) uniqueID(row decode.Row, name string) string {
	if name != "" && !cells.IsDomain(name) {
		return name
	}
	for _, f := range []columns.Field{columns.CloudIdentityID, columns.CustomerID, columns.Customer} {
		c := r.cell(row, f)
		if c.Blank() || cells.IsDomain(c.Text) || f == columns.CustomerID && r.FromConsole {
			continue
		}
		// Any other column may hold a company's name, or the reseller's own number for them.
		isGoogles := f == columns.CloudIdentityID || f == columns.CustomerID && r.FromGAM
		if id, err := r.ParseCustomer(cells.Value(c)); err == nil && (isGoogles || cells.IsUniqueID(id)) {
			return id
		}
	}
	return ""
}

// domain finds the domain of a customer who is called name.
func (r *reader) domain(row decode.Row, name string) string {
	if !cells.IsDomain(name) {
		name, _ = r.ParseCustomer(cells.Value(r.cell(row, columns.Domain)))
	}
	if !cells.IsDomain(name) {
		return ""
	}
	return name
}

// whose names the customer of a row that has a problem, as far as it can be told.
func (r *reader) whose(row decode.Row) (name, id string) {
	name, _, _ = r.bestName(row)
	id = r.uniqueID(row, name)
	if id == name && !cells.IsUniqueID(id) {
		// It may be any cell that has slipped, or the label of a total.
		return "", ""
	}
	if r.secrets.Hide(row, decode.Quote(id)) != decode.Quote(id) {
		return r.domain(row, name), ""
	}
	return cmp.Or(name, id), id
}

// rank orders the names of one customer.
func (r *reader) rank(name string) int {
	switch {
	case name == "":
		return 0
	case cells.IsDomain(name) && !r.OwnNames:
		return 3
	case !isLabel(name):
		return 2
	}
	return 1
}

func (r *reader) sku(row decode.Row) string {
	if r.cell(row, columns.SKUID).Blank() {
		if r.cell(row, columns.SKUName).Blank() {
			r.refuse(row, r.FirstOf(catalog.SKUNames), errors.New("it is blank, so the row has no sku_id; "+removeTotals))
		}
		return read(r, row, columns.SKUName, r.parseSKU)
	}
	id := read(r, row, columns.SKUID, r.parseSKU)
	if name := r.cell(row, columns.SKUName).Text; name != "" && id != "" && r.purpose == asRoster {
		if named, ok := r.SKUNamed(name); ok && named != id {
			r.warn(row, "%s: %s is SKU %s, but the row is read as %s, from %s; make them agree, or clear the name",
				r.Describe(r.Index[columns.SKUName]), decode.Quote(name), named, id, r.Describe(r.Index[columns.SKUID]))
		}
	}
	return id
}

func (v Vocabulary) parseSKU(c decode.Cell) (string, error) {
	text := cells.Value(c)
	if digits := cells.WholeNumber(text); digits != "" {
		return v.ParseSKU(digits)
	} else if id, ok := v.SKUNamed(text); ok {
		return id, nil
	}
	id, err := v.ParseSKU(text)
	return id, withCell(c, err)
}

// withCell makes sure that an error from the Vocabulary shows the cell.
func withCell(c decode.Cell, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), `"`) {
		return err
	}
	return fmt.Errorf("%s: %w", decode.Quote(c.Text), err)
}
