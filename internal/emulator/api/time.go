package api

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Day is always 24 hours, since all times are in UTC.
const Day = 24 * time.Hour

// Five digits of days keep a Duration from overflowing.
var daysPrefix = regexp.MustCompile(`^(\d{1,5})d`)

// Duration is written as in Go, with days in front if wanted: "90s", "30d", "1d12h".
type Duration time.Duration

func parseDuration(text string) (time.Duration, error) {
	var days int
	rest := strings.ToLower(Trim(text))
	if match := daysPrefix.FindStringSubmatch(rest); match != nil {
		days, _ = strconv.Atoi(match[1]) // The pattern admits only digits.
		rest = "0s" + rest[len(match[0]):]
	}
	duration, err := time.ParseDuration(rest)
	duration += time.Duration(days) * Day
	if err != nil || duration < 0 {
		return 0, fmt.Errorf(`%q is not a duration such as "90s", "30d" or "1d12h"`, text)
	}
	return duration, nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Duration) UnmarshalText(text []byte) error {
	duration, err := parseDuration(string(text))
	*d = Duration(duration)
	return err
}

// MarshalText implements encoding.TextMarshaler.
func (d Duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }

// Time is written as RFC 3339, as a date, as epoch milliseconds, or relative to the moment of loading:
// "now", "now+30d", "now-2h".
type Time struct {
	time.Time
	// fromNow is set until Resolve has run.
	fromNow *time.Duration
}

// At cuts an instant to the milliseconds that Google keeps.
func At(instant time.Time) Time { return Time{Time: instant.UTC().Truncate(time.Millisecond)} }

// UnmarshalJSON implements json.Unmarshaler.
func (t *Time) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) != nil {
		text = string(data) // It may be a number.
	}
	if parsed, ok := parseTime(Trim(text)); ok {
		*t = parsed
		return nil
	}
	return fmt.Errorf(`%s is not a time such as "2027-03-01", "2027-03-01T00:00:00Z" or "now+30d"`, data)
}

func parseTime(text string) (Time, bool) {
	offset, relative := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(text, " ", "")), "now")
	switch {
	case text == "":
		return Time{}, true
	case relative && offset == "":
		return Time{fromNow: new(time.Duration)}, true
	case relative:
		duration, err := parseDuration(offset[1:])
		if offset[0] == '-' {
			duration = -duration
		}
		return Time{fromNow: &duration}, err == nil && (offset[0] == '+' || offset[0] == '-')
	}
	// Any other length is more likely to be in other units.
	if millis, err := strconv.ParseUint(text, 10, 43); err == nil && len(text) == len("1798761600000") {
		return At(time.UnixMilli(int64(millis))), true
	}
	text = strings.NewReplacer(" ", "T", "/", "-").Replace(strings.ToUpper(text))
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", time.DateOnly} {
		if instant, err := time.Parse(layout, text); err == nil {
			return At(instant), instant.Year() > 1
		}
	}
	return Time{}, false
}

// Resolve fixes each relative time.
func Resolve(now time.Time, times ...*Time) {
	for _, t := range times {
		if t.fromNow != nil {
			*t = At(now.Add(*t.fromNow))
		}
	}
}

// Plus returns a later time.
func (t Time) Plus(duration time.Duration) Time { return At(t.Add(duration)) }

// Millis returns epoch milliseconds, or 0 for no time.
func (t Time) Millis() int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixMilli()
}

// MoveBack makes each time earlier. A zero time stays zero.
func MoveBack(by time.Duration, times ...*Time) {
	for _, t := range times {
		if !t.IsZero() {
			*t = t.Plus(-by)
		}
	}
}
