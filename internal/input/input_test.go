package input_test

import (
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/input"
)

var goodTimes = map[string]string{
	"2027-03-01":                     "2027-03-01T00:00:00Z",
	"\ufeff2027/3/1\r\n":             "2027-03-01T00:00:00Z",
	"2027-03-01 09:30Z":              "2027-03-01T09:30:00Z",
	"2027-03-01 9:30:15 utc":         "2027-03-01T09:30:15Z",
	"2027-03-01t09:30:15.123456789z": "2027-03-01T09:30:15.123456789Z",
	"2027-03-01T00:30:00+01:00":      "2027-02-28T23:30:00Z",
	"2027/03/01 00:00:00,5 -0530":    "2027-03-01T05:30:00.5Z",
	"2027-03-01 00:00:00+02":         "2027-02-28T22:00:00Z",
	"2028-02-29":                     "2028-02-29T00:00:00Z",
	"1803859200001":                  "2027-03-01T00:00:00.001Z",
}

var badTimes = map[string]string{
	"1803859200":                "epoch seconds",
	"999999999999":              "epoch seconds",
	"1803859200000000":          "too large",
	"99999999999999999999":      "too large",
	"03/04/2027":                "ambiguous",
	"3.4.27":                    "ambiguous",
	"2027-03-01T09:30:00":       "no time zone",
	"2027-02-29":                "day that does not exist",
	"2027-13-01":                "day that does not exist",
	"2027-03-01T25:00:00Z":      "time of day",
	"0027-03-01":                "Check the year",
	"9999-12-31T23:59:59-01:00": "Check the year",
	"next Tuesday":              "not a time",
	"":                          "not a time",
}

func TestTime(t *testing.T) {
	for text, want := range goodTimes {
		if got, err := input.Time(text); err != nil || input.FormatTime(got) != want {
			t.Errorf("Time(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range badTimes {
		if got, err := input.Time(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Time(%q) = %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func FuzzTime(f *testing.F) {
	for _, seeds := range []map[string]string{goodTimes, badTimes} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		instant, err := input.Time(text)
		if err != nil {
			return
		}
		if again, err := input.Time(input.FormatTime(instant)); err != nil || !again.Equal(instant) || instant.Year() < 2001 {
			t.Errorf("%q gave %v, which reads back as %v, %v", text, instant, again, err)
		}
	})
}

func TestIdentifier(t *testing.T) {
	if got, err := input.Identifier("\ufeff\u200b a/b \u00a0\r\n", 3); got != "a/b" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	for _, text := range []string{"", " \ufeff", ".", "...", "four", "a b", "a\nb", "a\x00b", "a\u200bb"} {
		if _, err := input.Identifier(text, 3+strings.Count(text, "\u200b")*2); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
