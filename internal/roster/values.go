package roster

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// The plans, as the provider spells them.
const (
	flexible         = "FLEXIBLE"
	annualMonthlyPay = "ANNUAL_MONTHLY_PAY"
	annualYearlyPay  = "ANNUAL_YEARLY_PAY"
)

// exactDigits is how many digits of a number a spreadsheet keeps.
const exactDigits = 15

var (
	plans            = []string{flexible, annualMonthlyPay, annualYearlyPay, "TRIAL", "FREE"}
	deletionPolicies = []string{"ABANDON", "PREVENT", "SUSPEND", "CANCEL", "TRANSFER_TO_DIRECT"}

	// planSpellings are squashed, and lack the word "plan".
	planSpellings = map[string]string{
		"annual": annualMonthlyPay, "annualmonthly": annualMonthlyPay, "annualmonthlypayment": annualMonthlyPay,
		"annualyearly": annualYearlyPay, "annualyearlypayment": annualYearlyPay,
		"flex": flexible, "flexiblemonthlypayment": flexible, "freetrial": "TRIAL",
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

	errUncalculated = errors.New("its formula was saved without a result; open the workbook in a spreadsheet, and save it again")
)

// isDash is true of what exports and people write for "nothing".
func isDash(text string) bool { return text == "-" || text == "--" || text == "–" || text == "—" }

// check refuses a cell whose formula failed, which would otherwise pass as text.
func (c cell) check() error {
	switch {
	case c.uncalculated:
		return errUncalculated
	case c.doubtful && c.number == "":
		return c.formatError()
	case errorValue.MatchString(c.text):
		return fmt.Errorf("%s is a spreadsheet's error; mend the formula, or clear the cell", quote(c.text))
	}
	return nil
}

func (c cell) formatError() error {
	return fmt.Errorf("it holds %s, but its format, %.80s, may show something else; format the cell as text, and enter it again",
		quote(c.value()), c.format.Code)
}

// value is the cell for a column in which a number's format is only decoration.
func (c cell) value() string {
	if c.number != "" {
		return c.number
	}
	return width.Fold.String(unguard(c.text))
}

func parseFlag(c cell) (*bool, error) {
	word := strings.TrimSuffix(strings.ToLower(c.value()), ".")
	if isYes := slices.Contains(yes, word); isYes || slices.Contains(no, word) {
		return &isYes, nil
	}
	return nil, fmt.Errorf("%s is not yes or no", quote(c.text))
}

// wholeNumber gives the digits of a number however it is formatted, or "" if text is not one.
// A number in scientific notation counts only if no digit can have been rounded away.
func wholeNumber(text string) string {
	if strings.Trim(text, "0123456789") == "" {
		return text
	}
	if match := plainNumber.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	if match := groupedNumber.FindStringSubmatch(text); match != nil {
		return squash(match[1] + match[2] + match[3])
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

// parseSeats takes the separator because only a file with commas is sure to write a thousand as 1,000.
func parseSeats(c cell, separator rune) (int64, error) {
	text := c.value()
	digits := wholeNumber(text)
	lastMark := strings.LastIndexAny(text, ".,")
	switch {
	case c.number != "" && c.format.IsDateOrShare():
		return 0, fmt.Errorf("%s is a date or a percentage; format the cell as a number, and enter the seats again", quote(c.text))
	case digits == "":
		return 0, fmt.Errorf("%s is not a whole number", quote(text))
	case len(digits) == len(text)-1 && lastMark == len(text)-4 && lastMark > 0 && (text[lastMark] == '.' || separator == ';'):
		return 0, fmt.Errorf("%s may be %s or a number with decimals; write only digits", quote(text), digits)
	}
	count, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || count > math.MaxInt32 {
		return 0, fmt.Errorf("%s is more seats than Google can count", quote(text))
	}
	return count, nil
}

func parseEnum(c cell, allowed []string) (string, error) {
	if slices.Contains(allowed, c.text) {
		return c.text, nil
	}
	word := squash(c.text)
	if i := slices.IndexFunc(allowed, func(value string) bool { return squash(value) == word }); i >= 0 {
		return allowed[i], nil
	}
	return "", fmt.Errorf("%s is not one of %s", quote(c.text), strings.Join(allowed, ", "))
}

func parsePlan(c cell) (string, error) {
	name, err := parseEnum(c, plans)
	if err == nil {
		return name, nil
	}
	word := strings.Replace(squash(c.text), "plan", "", 1)
	if name, ok := planSpellings[word]; ok {
		return name, nil
	} else if name, err := parseEnum(cell{text: word}, plans); err == nil {
		return name, nil
	}
	return "", err
}

// isUnlisted is true of a value that Google replies with but does not accept, and false of a typing error.
func isUnlisted(text string, allowed []string) bool {
	return googlesWord.MatchString(text) && !slices.ContainsFunc(allowed, func(value string) bool { return isNear(text, value) })
}

// parseText reads a reference such as a purchase order, which goes to Google as it is shown.
func parseText(c cell) (string, error) {
	if c.doubtful {
		return "", c.formatError()
	}
	whole, _, _ := strings.Cut(c.number, ".")
	if len(whole) > exactDigits || strings.Contains(c.text, "E+") && scientific.MatchString(c.text) {
		return "", fmt.Errorf("%s is a number that a spreadsheet has rounded; format the column as text, and enter it again", quote(c.text))
	}
	return unguard(c.text), nil
}

func (v Vocabulary) parseSKU(c cell) (string, error) {
	text := c.value()
	if digits := wholeNumber(text); digits != "" {
		return v.ParseSKU(digits)
	} else if id, ok := v.SKUNamed(text); ok {
		return id, nil
	}
	id, err := v.ParseSKU(text)
	return id, withCell(c, err)
}

// withCell makes sure that an error from the Vocabulary shows the cell.
func withCell(c cell, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), `"`) {
		return err
	}
	return fmt.Errorf("%s: %w", quote(c.text), err)
}
