package roster

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Customer is one whom the roster may create: a row of theirs has create_if_missing and some of these details.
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

var (
	// postalDigits is the length of a postal code, where it is only digits and can start with 0.
	postalDigits = map[string]int{
		"US": 5, "PR": 5, "DE": 5, "FR": 5, "IT": 5, "ES": 5, "FI": 5, "MX": 5, "TR": 5, "MY": 5, "KR": 5, "UA": 5,
		"AU": 4, "NO": 4, "NZ": 4, "ZA": 4, "SG": 6, "RO": 6, "CO": 6, "JP": 7, "BR": 8,
	}
	digitsOnly = regexp.MustCompile(`^(\d+)(?:\.0)?$`)
)

// takeCustomer is for googlesubs_roster. A book reads each row's details by themselves, with Book.Cell.
func (r *reader) takeCustomer(row row, s Subscription) {
	hasDetail := func(f field) bool { return !r.cell(row, f).blank() }
	if r.purpose == asBook || s.CreateIfMissing == nil || !*s.CreateIfMissing || !slices.ContainsFunc(details, hasDetail) {
		return
	} else if !isDomain(s.Customer) {
		// Only a customer who exists has an ID.
		return
	}
	known := &r.customers
	i, ok := known.index[s.Customer]
	if !ok {
		i = len(known.all)
		known.index[s.Customer] = i
		known.all = append(known.all, Customer{Row: row.number, Domain: s.Customer})
	}
	c := &known.all[i]
	for _, f := range details {
		text := read(r, row, f, r.parseReference)
		if f == postalCode {
			text = withoutDecimal(text)
		}
		if earlier := f.definition().detail(c); *earlier == "" {
			*earlier = text
		} else if text != "" && !strings.EqualFold(text, *earlier) {
			r.refuse(row, f,
				fmt.Errorf("%s differs from %s in an earlier row of %s; make them agree, or clear one", quote(text), quote(*earlier), c.Domain))
		}
	}
	if err := CheckPostalCode(c.PostalCode, c.CountryCode); err != nil && (hasDetail(postalCode) || hasDetail(countryCode)) {
		r.refuse(row, postalCode, err)
	}
}

// withoutDecimal undoes what a script does to a postal code when it takes it for a number: 94043.0.
func withoutDecimal(code string) string {
	if match := digitsOnly.FindStringSubmatch(code); match != nil {
		return match[1]
	}
	return code
}

// CheckPostalCode refuses a code from which a spreadsheet seems to have dropped a leading zero.
func CheckPostalCode(code, country string) error {
	country = strings.ToUpper(country)
	if length := postalDigits[country]; len(code) < length && digitsOnly.MatchString(code) {
		return fmt.Errorf("%s is short of the %d digits of a postal code in %s, so it may have lost a leading zero; "+
			"format the column as text, and enter it again", quote(code), length, country)
	}
	return nil
}
