package subscription

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/input"
)

// ApplyOn says when a subscription's edits are due. The zero value means now.
type ApplyOn struct {
	// Date is the instant from which they are due.
	Date time.Time
	// Renewal is true if the goal describes the next annual term.
	Renewal bool
}

const (
	atRenewal    = "renewal"
	applyOnForms = `Write a date such as 2027-02-01, a time with an offset such as 2027-02-01T09:00:00+01:00, or "renewal"`
)

var (
	startsWithYear = regexp.MustCompile(`^\d{4}[-/]\d{1,2}[-/]\d{1,2}($|[Tt ] *\d)`)
	endsWithYear   = regexp.MustCompile(`^\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}\b`)
)

// ParseApplyOn reads a date, which means the start of that day in UTC, a time with an
// offset, or the word renewal. A blank text means now.
func ParseApplyOn(text string) (ApplyOn, error) {
	switch text = input.Trim(text); {
	case text == "":
		return ApplyOn{}, nil
	case strings.EqualFold(text, atRenewal):
		return ApplyOn{Renewal: true}, nil
	case endsWithYear.MatchString(text):
		return ApplyOn{}, fmt.Errorf("%q is ambiguous: the day comes first in some countries, and the month in others. %s", text, applyOnForms)
	case !startsWithYear.MatchString(text):
		return ApplyOn{}, fmt.Errorf("%.80q is not a date. %s", text, applyOnForms)
	}
	date, err := input.Time(text)
	return ApplyOn{Date: date}, err
}

// CleanApplyOn checks a value of apply_on, and gives its one spelling.
func CleanApplyOn(text string) (string, error) {
	applyOn, err := ParseApplyOn(text)
	return applyOn.String(), err
}

// String gives the value as users write it.
func (a ApplyOn) String() string {
	if a.Renewal {
		return atRenewal
	}
	return strings.TrimSuffix(input.FormatTime(a.Date), "T00:00:00Z")
}
