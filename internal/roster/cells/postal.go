package cells

import (
	"fmt"
	"regexp"
	"strings"

	"terraform-provider-googlesubs/internal/roster/decode"
)

var (
	// postalDigits is the length of a postal code, where it is only digits and can start with 0.
	postalDigits = map[string]int{
		"US": 5, "PR": 5, "DE": 5, "FR": 5, "IT": 5, "ES": 5, "FI": 5, "MX": 5, "TR": 5, "MY": 5, "KR": 5, "UA": 5,
		"AU": 4, "NO": 4, "NZ": 4, "ZA": 4, "SG": 6, "RO": 6, "CO": 6, "JP": 7, "BR": 8,
	}
	digitsOnly = regexp.MustCompile(`^(\d+)(?:\.0)?$`)
)

// WithoutDecimal undoes what a script does to a postal code when it takes it for a number: 94043.0.
func WithoutDecimal(code string) string {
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
			"format the column as text, and enter it again", decode.Quote(code), length, country)
	}
	return nil
}
