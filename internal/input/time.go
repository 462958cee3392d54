package input

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	// A smaller number is far more likely to be epoch seconds. As milliseconds it would
	// be a time in 1970, and any purchase would seem to be deferred that far already.
	minEpochMillis = 1_000_000_000_000
	maxEpochMillis = 253_402_300_799_999 // the end of the year 9999

	timeForms = "Write a date (2027-03-01), RFC 3339 (2027-03-01T00:00:00Z) or epoch milliseconds"
)

var (
	digitsOnly = regexp.MustCompile(`^\d+$`)
	yearLast   = regexp.MustCompile(`^\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}\b`)
	yearFirst  = regexp.MustCompile(`^(\d{4})[-/](\d{1,2})[-/](\d{1,2})` +
		`(?:(?:T| +)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))? *(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$`)
)

// Time reads an instant and returns it in UTC. A date alone means 00:00 UTC.
// It refuses every form that could mean two different instants.
func Time(text string) (time.Time, error) {
	text = Trim(text)
	if digitsOnly.MatchString(text) {
		return epochMillis(text)
	}
	if yearLast.MatchString(text) {
		return time.Time{}, fmt.Errorf("%q is ambiguous: the day or the month could come first. %s", text, timeForms)
	}
	match := yearFirst.FindStringSubmatch(strings.ToUpper(text))
	if match == nil {
		return time.Time{}, fmt.Errorf("%q is not a time. %s", text, timeForms)
	}
	year, month, day, hour, minute, second, zone := match[1], match[2], match[3], match[4], match[5], match[6], match[7]
	if hour != "" && zone == "" {
		return time.Time{}, fmt.Errorf("%q has a time of day but no time zone. Add Z for UTC, or an offset such as +01:00", text)
	}

	date := fmt.Sprintf("%s-%02s-%02s", year, month, day)
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return time.Time{}, fmt.Errorf("%q names a day that does not exist. The order is year, month, day", text)
	}
	instant, err := time.Parse(time.RFC3339, fmt.Sprintf("%sT%02s:%02s:%s%s", date, hour, minute, cmp.Or(second, "00"), offset(zone)))
	if err != nil {
		return time.Time{}, fmt.Errorf("%q names a time of day or an offset that does not exist", text)
	}
	if millis := instant.UnixMilli(); millis < minEpochMillis || millis > maxEpochMillis {
		return time.Time{}, fmt.Errorf("%q is before September 2001 or after 9999. Check the year", text)
	}
	return instant.UTC(), nil
}

func epochMillis(digits string) (time.Time, error) {
	millis, err := strconv.ParseInt(digits, 10, 64)
	switch {
	case err != nil || millis > maxEpochMillis:
		return time.Time{}, fmt.Errorf("%s is too large for epoch milliseconds. %s", digits, timeForms)
	case millis < minEpochMillis:
		return time.Time{}, fmt.Errorf(
			"%s is too small for epoch milliseconds; if it is epoch seconds, multiply it by 1000. %s",
			digits,
			timeForms,
		)
	}
	return time.UnixMilli(millis).UTC(), nil
}

// offset writes a zone in the one form that RFC 3339 takes.
func offset(zone string) string {
	if zone == "" || zone == "Z" || zone == "UTC" {
		return "Z"
	}
	return zone[:3] + ":" + cmp.Or(strings.TrimPrefix(zone[3:], ":"), "00")
}

// FormatTime writes an instant as RFC 3339 in UTC, and the zero time as "".
func FormatTime(instant time.Time) string {
	if instant.IsZero() {
		return ""
	}
	return instant.UTC().Format(time.RFC3339Nano)
}
