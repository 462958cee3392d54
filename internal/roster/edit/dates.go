package edit

import (
	"slices"
	"time"
)

// dateLayouts are the ways in which spreadsheets and people write a day.
// A layout with leading zeros comes before the same one without, so it wins where both fit.
var dateLayouts = []string{
	"2006/01/02", "2006/1/2", "2006.01.02",
	"02.01.2006", "2.1.2006", "02.01.06", "2.1.06",
	"02/01/2006", "2/1/2006", "02/01/06", "2/1/06", "02-01-2006", "2-1-2006",
	"01/02/2006", "1/2/2006", "01/02/06", "1/2/06", "01-02-2006", "1-2-2006",
	"02 Jan 2006", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006",
	"02-Jan-2006", "2-Jan-2006", "02-Jan-06", "2-Jan-06",
}

// dateLayoutsOf gives the layouts that fit all of a column's dates. It passes over
// notes, and over ISO dates, which an earlier edit may have fallen back on.
func dateLayoutsOf(examples []example) []string {
	var fitting []string
	seen := false
	for _, e := range examples {
		own := slices.DeleteFunc(slices.Clone(dateLayouts), func(layout string) bool {
			day, err := time.Parse(layout, e.text)
			return err != nil || day.Format(layout) != e.text
		})
		switch {
		case len(own) == 0:
		case !seen:
			fitting, seen = own, true
		default:
			fitting = slices.DeleteFunc(fitting, func(layout string) bool { return !slices.Contains(own, layout) })
		}
	}
	return fitting
}

// spellDate falls back on ISO where the column does not show whether the day or the month comes first.
func spellDate(day time.Time, current string, layouts []string) string {
	iso := day.Format(time.DateOnly)
	if current == iso || slices.ContainsFunc(layouts, func(layout string) bool { return day.Format(layout) == current }) {
		return current
	}
	if len(layouts) == 0 {
		return iso
	}
	text := day.Format(layouts[0])
	for _, layout := range layouts {
		if read, err := time.Parse(layout, text); err != nil || !read.Equal(day) {
			return iso
		}
	}
	return text
}
