package reseller

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/input"
)

const maxNameLength = 255

var (
	customerName = regexp.MustCompile(`^[\pL\pN_-]+(\.[\pL\pN_-]+)*$`)
	scientific   = regexp.MustCompile(`(?i)^\d+([.,]\d+)?E\+?\d+$`)
	// A whole number as a spreadsheet formats it: 1,010,020,028 or 1010020028.0.
	formattedNumber = regexp.MustCompile(`^(\d+|\d{1,3}(?:,\d{3})+)(?:\.0+)?$`)
	skuID           = regexp.MustCompile(`^(\d+|Google-.+)$`)
	phoneNumber     = regexp.MustCompile(`^\+[1-9]\d{6,14}$`)
	emailAddress    = regexp.MustCompile(`^[^@\s]+@[^@\s]+\.[^@\s]+$`)
	countryCode     = regexp.MustCompile(`^[A-Z]{2}$`)
)

// IsDomain tells a customer's domain from a unique ID, which has no dot.
func IsDomain(customer string) bool { return strings.Contains(customer, ".") }

// ParseCustomer cleans and checks a primary domain or a unique ID. Only a
// domain loses its capitals: an ID is case-sensitive.
func ParseCustomer(text string) (string, error) {
	const expected = "give the customer's primary domain, such as acme.example, or their unique ID, such as C01abc23d"
	name, err := input.Identifier(text, maxNameLength)
	name = strings.TrimSuffix(name, ".")
	switch {
	case err != nil:
		return "", err
	case strings.Contains(name, "@"):
		return "", fmt.Errorf("%q is an email address; %s", name, expected)
	case strings.Contains(name, "/"):
		return "", fmt.Errorf("%q is a URL or a path; %s", name, expected)
	case !customerName.MatchString(name):
		return "", fmt.Errorf("%q is neither a domain nor an ID; %s", name, expected)
	case IsDomain(name):
		return strings.ToLower(name), nil
	}
	return name, nil
}

// ParseDomain is ParseCustomer for a place where an ID will not do.
func ParseDomain(text string) (string, error) {
	name, err := ParseCustomer(text)
	if err == nil && !IsDomain(name) {
		return "", fmt.Errorf("%q is not a domain such as acme.example; to manage a customer by unique ID, import them", name)
	}
	return name, err
}

// ParseSKU cleans and checks a SKU's ID. No list of SKUs is complete, so it accepts anything that has the
// form of an ID. It refuses a word such as Enterprise, so that nothing is bought under it.
func ParseSKU(text string) (string, error) {
	sku, err := CleanSKU(text)
	text = input.Trim(text)
	if err == nil && skuID.MatchString(sku) || text == "" || scientific.MatchString(text) {
		return sku, err
	} else if id, ok := catalog.SKUNamed(text); ok {
		return "", fmt.Errorf("%q is a SKU's name; write its ID, %s", text, id)
	}
	return "", fmt.Errorf("%.80q is neither a SKU's ID nor a name that the provider knows. %s"+
		"For any other, write its ID, which is digits or starts with Google-", text, catalog.Suggest(text))
}

// CleanSKU is ParseSKU for a SKU that is held already, whatever its form.
func CleanSKU(text string) (string, error) {
	sku, err := input.Identifier(text, maxNameLength)
	if scientific.MatchString(sku) {
		return "", fmt.Errorf("%q is a number that a spreadsheet has rounded, and its last digits are lost; "+
			"format the column as text and enter the SKU again, such as 1010020028", sku)
	}
	if match := formattedNumber.FindStringSubmatch(sku); match != nil {
		sku = strings.ReplaceAll(match[1], ",", "")
	}
	return sku, err
}

// ParsePlan cleans and checks a payment plan. It takes ANNUAL too, which is how Google's replies and exports spell ANNUAL_MONTHLY_PAY.
func ParsePlan(text string) (string, error) {
	if _, err := input.Enum(text, catalog.AnnualAsRead); err == nil {
		return string(catalog.AnnualMonthlyPay), nil
	}
	plan, err := input.Enum(text, catalog.PlanNames...)
	return string(plan), err
}

// ParseSubscriptionID cleans one of Google's subscription IDs.
func ParseSubscriptionID(text string) (string, error) { return input.Identifier(text, maxNameLength) }

// ParseImportID reads customer/sku_id.
func ParseImportID(id string) (customer, sku string, err error) {
	customer, sku, found := strings.Cut(id, "/")
	if !found || strings.HasSuffix(customer, ":") {
		return "", "", errors.New("write customer/sku_id, such as acme.example/1010020028")
	}
	customer, err = ParseCustomer(customer)
	if err != nil {
		return "", "", fmt.Errorf("the customer: %w", err)
	}
	sku, err = CleanSKU(sku)
	if err != nil {
		return "", "", fmt.Errorf("the SKU: %w", err)
	}
	return customer, sku, nil
}

// ParsePhoneNumber reduces a number to "+" and digits. It refuses what Google
// would drop without a word.
func ParsePhoneNumber(text string) (string, error) {
	number := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \u00a0()-./", r) {
			return -1
		}
		return r
	}, input.Trim(text))
	if !phoneNumber.MatchString(number) {
		return "", fmt.Errorf(`%q is not "+", a country code and a number, such as +1 650 555 0100`, text)
	}
	return number, nil
}

// ParseEmail cleans and checks an email address.
func ParseEmail(text string) (string, error) {
	address := strings.ToLower(input.Trim(text))
	if !emailAddress.MatchString(address) {
		return "", fmt.Errorf("%q is not an email address", text)
	}
	return address, nil
}

// ParseCountryCode cleans and checks an ISO 3166 code.
func ParseCountryCode(text string) (string, error) {
	code := strings.ToUpper(input.Trim(text))
	if !countryCode.MatchString(code) {
		return "", fmt.Errorf("%q is not a two-letter country code, such as US or DE", text)
	}
	return code, nil
}
