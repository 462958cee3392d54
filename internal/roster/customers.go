package roster

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// Customer is one whom the spreadsheet may create: a row of theirs has create_if_missing and some of these details.
type Customer struct {
	// Row is their first such row.
	Row    int
	Domain string

	AlternateEmail, ContactName, OrganizationName, PostalCode, CountryCode string
}

// customers merges the rows of each customer, so that they are created once.
type customers struct {
	all   []Customer
	index map[string]int
}

// takeCustomer is for googlesubs_roster. A book reads each row's details by themselves, with Book.Cell.
func (r *reader) takeCustomer(row decode.Row, s Subscription) {
	hasDetail := func(f columns.Field) bool { return !r.cell(row, f).Blank() }
	if r.purpose == asBook || s.CreateIfMissing == nil || !*s.CreateIfMissing || !slices.ContainsFunc(catalog.Details, hasDetail) {
		return
	} else if !cells.IsDomain(s.Customer) {
		// Only a customer who exists has an ID.
		return
	}
	known := &r.customers
	i, ok := known.index[s.Customer]
	if !ok {
		i = len(known.all)
		known.index[s.Customer] = i
		known.all = append(known.all, Customer{Row: row.Number, Domain: s.Customer})
	}
	c := &known.all[i]
	for _, f := range catalog.Details {
		text := read(r, row, f, r.parseReference)
		if f == columns.PostalCode {
			text = cells.WithoutDecimal(text)
		}
		if earlier := definitionOf(f).detail(c); *earlier == "" {
			*earlier = text
		} else if text != "" && !strings.EqualFold(text, *earlier) {
			r.refuse(row, f,
				fmt.Errorf("%s differs from %s in an earlier row of %s; make them agree, or clear one",
					decode.Quote(text), decode.Quote(*earlier), c.Domain))
		}
	}
	err := cells.CheckPostalCode(c.PostalCode, c.CountryCode)
	if err != nil && (hasDetail(columns.PostalCode) || hasDetail(columns.CountryCode)) {
		r.refuse(row, columns.PostalCode, err)
	}
}
