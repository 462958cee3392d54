package roster

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var googlesID = regexp.MustCompile(`^C\d[0-9A-Za-z]*$`)

func isDomain(name string) bool { return strings.Contains(name, ".") }

func (r *reader) customer(row row) string {
	name, from, err := r.bestName(row)
	switch {
	case err != nil:
		r.refuse(row, from, err)
	case name == "":
		r.refuse(row, r.firstOf(r.customerNames()), errors.New("it is blank, so the row has no customer; "+removeTotals))
	case isLabel(name):
		r.refuse(row, from, notCustomer(name))
	case r.purpose == asBook && r.secrets.standsForCustomer(name):
		r.refuse(row, from, fmt.Errorf("%s is neither a domain nor a unique ID; a token goes in the column %s", quote(name), transferToken))
	default:
		return name
	}
	return ""
}

// bestName prefers a domain to an ID. It passes over a company's name, which a
// column called Customer often holds, if another column names them properly.
func (r *reader) bestName(row row) (best string, from field, refusal error) {
	for _, f := range r.customerNames() {
		c := r.cell(row, f)
		if c.blank() {
			continue
		} else if err := c.check(); err != nil {
			return "", f, err
		}
		name, err := r.ParseCustomer(c.value())
		switch {
		case err != nil && f == domain && !r.ownNames:
			return "", f, withCell(c, err)
		case err != nil && from == "":
			from, refusal = f, withCell(c, err)
		case err != nil:
		// With a capital, as in Acme.io, it is a company's name.
		case !r.ownNames && isDomain(best) && isDomain(name) && name != best && c.text == name:
			return "", f, fmt.Errorf("%s is not the domain in %s, %s; make them agree, or rename one column",
				quote(c.text), r.describe(r.index[from]), quote(best))
		case r.rank(name) > r.rank(best):
			best, from, refusal = name, f, nil
		}
	}
	return best, from, refusal
}

// uniqueID finds Google's ID for a customer who is called name.
func (r *reader) uniqueID(row row, name string) string {
	if name != "" && !isDomain(name) {
		return name
	}
	for _, f := range []field{cloudIdentityID, customerID, customer} {
		c := r.cell(row, f)
		if c.blank() || isDomain(c.text) || f == customerID && r.fromConsole {
			continue
		}
		// Any other column may hold a company's name, or the reseller's own number for them.
		isGoogles := f == cloudIdentityID || f == customerID && r.fromGAM
		if id, err := r.ParseCustomer(c.value()); err == nil && (isGoogles || googlesID.MatchString(id)) {
			return id
		}
	}
	return ""
}

// domain finds the domain of a customer who is called name.
func (r *reader) domain(row row, name string) string {
	if !isDomain(name) {
		name, _ = r.ParseCustomer(r.cell(row, domain).value())
	}
	if !isDomain(name) {
		return ""
	}
	return name
}

// whose names the customer of a row that has a problem, as far as it can be told.
func (r *reader) whose(row row) (name, id string) {
	name, _, _ = r.bestName(row)
	id = r.uniqueID(row, name)
	if id == name && !googlesID.MatchString(id) {
		// It may be any cell that has slipped, or the label of a total.
		return "", ""
	}
	if r.secrets.hide(row, quote(id)) != quote(id) {
		return r.domain(row, name), ""
	}
	return cmp.Or(name, id), id
}

// rank orders the names of one customer.
func (r *reader) rank(name string) int {
	switch {
	case name == "":
		return 0
	case isDomain(name) && !r.ownNames:
		return 3
	case !isLabel(name):
		return 2
	}
	return 1
}

func (r *reader) sku(row row) string {
	if r.cell(row, skuID).blank() {
		if r.cell(row, skuName).blank() {
			r.refuse(row, r.firstOf(skuNames), errors.New("it is blank, so the row has no sku_id; "+removeTotals))
		}
		return read(r, row, skuName, r.parseSKU)
	}
	id := read(r, row, skuID, r.parseSKU)
	if name := r.cell(row, skuName).text; name != "" && id != "" && r.purpose == asRoster {
		if named, ok := r.SKUNamed(name); ok && named != id {
			r.warn(row, "%s: %s is SKU %s, but the row is read as %s, from %s; make them agree, or clear the name",
				r.describe(r.index[skuName]), quote(name), named, id, r.describe(r.index[skuID]))
		}
	}
	return id
}
