package xlsx

import (
	"testing"
	"time"
)

func TestShiftMovesOnlyRelativeReferences(t *testing.T) {
	for formula, want := range map[string]string{
		`C2*12`:                             `C5*12`,
		`SUM($C$2:C2)/SUM(C:C)+$C2+C$2`:     `SUM($C$2:C5)/SUM(C:C)+$C5+C$2`,
		`VLOOKUP(B2,'Q1 ''27'!$A$2:$B$9,2)`: `VLOOKUP(B5,'Q1 ''27'!$A$2:$B$9,2)`,
		`Q1!A2&[1]Prix_été!A2&Jan:Dec!A2`:   `Q1!A5&[1]Prix_été!A5&Jan:Dec!A5`,
		`"C2 ""C2"""&C2`:                    `"C2 ""C2"""&C5`,
		`LOG10(C2)*1.5E10+Q1_total+rate.C2`: `LOG10(C5)*1.5E10+Q1_total+rate.C2`,
		`T1[[#This Row],[Q1]]+T1[Q'[1]+A2`:  `T1[[#This Row],[Q1]]+T1[Q'[1]+A5`,
		`SUM(2:2,A2:INDEX(A:A,2),F2#)`:      `SUM(5:5,A5:INDEX(A:A,2),F5#)`,
		`ZZZ1+SEATS2`:                       `ZZZ1+SEATS2`,
	} {
		if got := Shift(formula, 3, 0); got != want {
			t.Errorf("%s gives %s, want %s", formula, got, want)
		}
	}
	if got := Shift(`Z2+$Z2+SUM(Z:Z)`, 0, 1); got != `AA2+$Z2+SUM(AA:AA)` {
		t.Errorf("a copy to the right is %s", got)
	}
}

func TestADateIsReadFromItsNumber(t *testing.T) {
	dayFirst, from1904 := parseFormat("dd/mm/yy"), parseFormat("mmm")
	from1904.from1904 = true
	for _, c := range []struct {
		format       *Format
		number, want string
	}{
		{dayFirst, "46480", "2027-04-03 00:00:00"},
		{dayFirst, "46480.3958333333", "2027-04-03 09:30:00"},
		{from1904, "45018", "2027-04-03 00:00:00"},
		{parseFormat("hh:mm"), "0.5", ""},
		{parseFormat("0.00"), "46480", ""},
		{nil, "46480", ""},
		{dayFirst, "", ""},
	} {
		got := ""
		if moment, ok := c.format.Date(c.number); ok {
			got = moment.Format(time.DateTime)
		}
		if got != c.want {
			t.Errorf("%s gives %q, want %q", c.number, got, c.want)
		}
	}
}
