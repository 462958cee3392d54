package xlsx

import (
	"math"
	"strconv"
	"time"
)

const (
	// lastDay is 9999-12-31, after which a spreadsheet shows no date.
	lastDay       = 2_958_465
	secondsPerDay = 24 * 60 * 60
)

func dayZero(from1904 bool) time.Time {
	if from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}

// Serial gives the number that a workbook stores for a moment. Workbooks from old Macs count their days from 1904.
func Serial(moment time.Time, from1904 bool) float64 {
	return float64(moment.Unix()-dayZero(from1904).Unix()) / secondsPerDay
}

// Date gives the moment that a cell's number stands for, if the format shows a date.
// A workbook stores no time zone, so it is given as UTC. A time of day alone is no date.
func (f *Format) Date(number string) (moment time.Time, ok bool) {
	days, err := strconv.ParseFloat(number, 64)
	if f == nil || !f.isDate || err != nil || days < 1 || days >= lastDay+1 {
		return time.Time{}, false
	}
	return time.Unix(dayZero(f.from1904).Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC(), true
}
