// Package cells reads the value in one cell, however a person or a spreadsheet has spelled it.
// What could be read in two ways is an error, since a misread cell can buy or suspend.
package cells

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster/decode"

	"golang.org/x/text/width"
)

// The plans, as the provider spells them.
const (
	Flexible         = "FLEXIBLE"
	AnnualMonthlyPay = "ANNUAL_MONTHLY_PAY"
	AnnualYearlyPay  = "ANNUAL_YEARLY_PAY"
)

// exactDigits is how many digits of a number a spreadsheet keeps.
const exactDigits = 15

var (
	// Plans are those that a cell may ask for.
	Plans = []string{Flexible, AnnualMonthlyPay, AnnualYearlyPay, "TRIAL", "FREE"}

	// planSpellings are squashed, and lack the word "plan".
	planSpellings = map[string]string{
		"annual": AnnualMonthlyPay, "annualmonthly": AnnualMonthlyPay, "annualmonthlypayment": AnnualMonthlyPay,
		"annualyearly": AnnualYearlyPay, "annualyearlypayment": AnnualYearlyPay,
		"flex": Flexible, "flexiblemonthlypayment": Flexible, "freetrial": "TRIAL",
	}
	// A spreadsheet saves TRUE and FALSE in its own language.
	yes = strings.Fields("true yes y 1 1.0 1.00 on ✓ ✔ ☑ wahr ja vrai oui verdadero verdadeiro vero sí si sì sim waar sant sand prawda")
	no  = strings.Fields("false no n 0 0.0 0.00 off ☐ falsch nein faux non falso não onwaar nee falskt falsk nej fałsz")

	errorValue = regexp.MustCompile(`^(#[\pL/0_]+[!?]|#N/[AVD]|#NV|#{3,}|Err:\d{3})$`)
	scientific = regexp.MustCompile(`(?i)^(\d)(?:[.,](\d+))?E\+?(\d{1,2})$`)
	// A whole number, perhaps with zeros for decimals. Three of those would look like a group of thousands.
	plainNumber   = regexp.MustCompile(`^(\d+)(?:[.,](?:0{1,2}|0{4,}))?$`)
	groupedNumber = regexp.MustCompile(`^(\d{1,3}(?:,\d{3})+)(?:\.0+)?$|^(\d{1,3}(?:\.\d{3})+)(?:,0+)?$|` +
		`^(\d{1,3}(?:[ '’\x{202f}]\d{3})+)(?:[.,]0+)?$`)
	googlesWord = regexp.MustCompile(`^[A-Z]+(_[A-Z0-9]+)*$`)

	// ErrUncalculated is the error for a formula that has no result.
	ErrUncalculated = errors.New("its formula was saved without a result; open the workbook in a spreadsheet, and save it again")
)

// IsDash is true of what exports and people write for "nothing".
func IsDash(text string) bool { return text == "-" || text == "--" || text == "–" || text == "—" }

// IsError is true of what a spreadsheet shows for a formula that failed, such as #N/A.
func IsError(text string) bool { return errorValue.MatchString(text) }

// Check refuses a cell whose formula failed, which would otherwise pass as text.
func Check(c decode.Cell) error {
	switch {
	case c.Uncalculated:
		return ErrUncalculated
	case c.Doubtful && c.Number == "":
		return formatError(c)
	case errorValue.MatchString(c.Text):
		return fmt.Errorf("%s is a spreadsheet's error; mend the formula, or clear the cell", decode.Quote(c.Text))
	}
	return nil
}

func formatError(c decode.Cell) error {
	return fmt.Errorf("it holds %s, but its format, %.80s, may show something else; format the cell as text, and enter it again",
		decode.Quote(Value(c)), c.Format.Code)
}

// Value is the cell for a column in which a number's format is only decoration.
func Value(c decode.Cell) string {
	if c.Number != "" {
		return c.Number
	}
	return width.Fold.String(Unguard(c.Text))
}

// ParseFlag reads yes or no.
func ParseFlag(c decode.Cell) (*bool, error) {
	word := strings.TrimSuffix(strings.ToLower(Value(c)), ".")
	if isYes := slices.Contains(yes, word); isYes || slices.Contains(no, word) {
		return &isYes, nil
	}
	return nil, fmt.Errorf("%s is not yes or no", decode.Quote(c.Text))
}

// WholeNumber gives the digits of a number however it is formatted, or "" if text is not one.
// A number in scientific notation counts only if no digit can have been rounded away.
func WholeNumber(text string) string {
	if strings.Trim(text, "0123456789") == "" {
		return text
	}
	if match := plainNumber.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	if match := groupedNumber.FindStringSubmatch(text); match != nil {
		return Squash(match[1] + match[2] + match[3])
	}
	if match := scientific.FindStringSubmatch(text); match != nil {
		// A spreadsheet shows three digits at least.
		exponent, _ := strconv.Atoi(match[3])
		digits := match[1] + match[2] + strings.Repeat("0", max(2-len(match[2]), 0))
		if len(digits) > exponent && strings.Trim(digits[exponent+1:], "0") == "" {
			return digits[:exponent+1]
		}
	}
	return ""
}

// ParseSeats takes the separator because only a file with commas is sure to write a thousand as 1,000.
func ParseSeats(c decode.Cell, separator rune) (int64, error) {
	text := Value(c)
	digits := WholeNumber(text)
	lastMark := strings.LastIndexAny(text, ".,")
	switch {
	case c.Number != "" && c.Format.IsDateOrShare():
		return 0, fmt.Errorf("%s is a date or a percentage; format the cell as a number, and enter the seats again", decode.Quote(c.Text))
	case digits == "":
		return 0, fmt.Errorf("%s is not a whole number", decode.Quote(text))
	case len(digits) == len(text)-1 && lastMark == len(text)-4 && lastMark > 0 && (text[lastMark] == '.' || separator == ';'):
		return 0, fmt.Errorf("%s may be %s or a number with decimals; write only digits", decode.Quote(text), digits)
	}
	count, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || count > math.MaxInt32 {
		return 0, fmt.Errorf("%s is more seats than Google can count", decode.Quote(text))
	}
	return count, nil
}

// ParseEnum reads one of the allowed words, in any letter case and spacing.
func ParseEnum(c decode.Cell, allowed []string) (string, error) {
	if slices.Contains(allowed, c.Text) {
		return c.Text, nil
	}
	word := Squash(c.Text)
	if i := slices.IndexFunc(allowed, func(value string) bool { return Squash(value) == word }); i >= 0 {
		return allowed[i], nil
	}
	return "", fmt.Errorf("%s is not one of %s", decode.Quote(c.Text), strings.Join(allowed, ", "))
}

// ParsePlan reads a payment plan, also as the console words it.
func ParsePlan(c decode.Cell) (string, error) {
	name, err := ParseEnum(c, Plans)
	if err == nil {
		return name, nil
	}
	word := strings.Replace(Squash(c.Text), "plan", "", 1)
	if name, ok := planSpellings[word]; ok {
		return name, nil
	} else if name, err := ParseEnum(decode.Cell{Text: word}, Plans); err == nil {
		return name, nil
	}
	return "", err
}

// isUnlisted is true of a value that Google replies with but does not accept, and false of a typing error.
func isUnlisted(text string, allowed []string) bool {
	return googlesWord.MatchString(text) && !slices.ContainsFunc(allowed, func(value string) bool { return IsNear(text, value) })
}

// ParseText reads a reference such as a purchase order, which goes to Google as it is shown.
func ParseText(c decode.Cell) (string, error) {
	if c.Doubtful {
		return "", formatError(c)
	}
	whole, _, _ := strings.Cut(c.Number, ".")
	if len(whole) > exactDigits || strings.Contains(c.Text, "E+") && scientific.MatchString(c.Text) {
		return "", fmt.Errorf("%s is a number that a spreadsheet has rounded; format the column as text, and enter it again",
			decode.Quote(c.Text))
	}
	return Unguard(c.Text), nil
}

// IsAnnual is true of both annual payment plans.
func IsAnnual(planName string) bool {
	return planName == AnnualMonthlyPay || planName == AnnualYearlyPay
}

// OrUnlisted leaves a goal unmanaged if an export holds a value that cannot be sent back.
func OrUnlisted(allowed []string, parse func(decode.Cell) (string, error)) func(decode.Cell) (string, error) {
	return func(c decode.Cell) (string, error) {
		value, err := parse(c)
		if err != nil && isUnlisted(c.Text, allowed) {
			return "", nil
		}
		return value, err
	}
}
