package book

import (
	"testing"

	"terraform-provider-googlesubs/internal/reseller"
)

func TestTheVerdicts(t *testing.T) {
	pulled := func(value string, applies, pulls int) RecordedCell {
		return RecordedCell{Seats, value, Version{applies, pulls}}
	}
	// This edit was typed over the first pull's 30, and then applied.
	applied := Edit{Apply: 1, TypedAfterPull: 1, Earlier: []string{"30"}}
	unconfirmed := Edit{Apply: 1, TypedAfterPull: 1, Unconfirmed: "40"}

	for name, c := range map[string]struct {
		cell   cell
		google int64
		want   verdict
	}{
		"in step":            {cell{file: "30", accepted: "30"}, 30, verdict{unchanged, "30", noReversal}},
		"changed at Google":  {cell{file: "30", accepted: "30"}, 35, verdict{changedAtGoogle, "30", noReversal}},
		"edited":             {cell{file: "40", accepted: "30"}, 30, verdict{edited, "30", noReversal}},
		"edited and changed": {cell{file: "40", accepted: "30"}, 35, verdict{editedAndChanged, "30", noReversal}},
		"edited to match":    {cell{file: "35", accepted: "30"}, 35, verdict{editedToMatch, "30", noReversal}},
		"waiting":            {cell{file: "40", accepted: "30", waits: true}, 30, verdict{waiting, "30", noReversal}},
		"blank":              {cell{}, 30, verdict{unchanged, "", noReversal}},
		"blanked":            {cell{accepted: "30"}, 35, verdict{blanked, "30", noReversal}},
		"filled in":          {cell{file: "40"}, 30, verdict{edited, "", noReversal}},

		"pulled, and changed again": {
			cell{file: "35", accepted: "30", recorded: pulled("35", 0, 2)}, 38, verdict{changedAtGoogle, "35", noReversal},
		},
		"pulled, and edited": {cell{file: "40", accepted: "30", recorded: pulled("35", 0, 2)}, 35, verdict{edited, "35", noReversal}},
		"pulled, and typed back": {
			cell{file: "30", accepted: "30", recorded: pulled("35", 0, 2)}, 35, verdict{edited, "35", undoesPull},
		},
		"pulled, in a row that has lost its record": {
			cell{file: "35", accepted: "30", newest: pulled("35", 0, 2)}, 38, verdict{changedAtGoogle, "35", noReversal},
		},
		"a copy from before a pull": {
			cell{file: "32", accepted: "30", recorded: pulled("32", 0, 1), newest: pulled("35", 0, 2)}, 35, verdict{outOfDate, "32", noReversal},
		},
		"a copy from before every pull": {
			cell{file: "30", accepted: "30", newest: pulled("35", 0, 1)}, 35, verdict{outOfDate, "30", noReversal},
		},

		"applied, and changed at Google": {
			cell{file: "40", accepted: "40", edit: applied, recorded: pulled("30", 0, 1)}, 45, verdict{changedAtGoogle, "40", noReversal},
		},
		"applied, and edited again": {
			cell{file: "50", accepted: "40", edit: applied, recorded: pulled("30", 0, 1)}, 40, verdict{edited, "40", noReversal},
		},
		"a copy from before an applied edit": {
			cell{file: "30", accepted: "40", edit: applied, recorded: pulled("30", 0, 1)}, 40, verdict{edited, "40", undoesEdit},
		},
		"applied, pulled, and undone": {
			cell{file: "30", accepted: "40", edit: applied, recorded: pulled("40", 1, 2)}, 40, verdict{edited, "40", noReversal},
		},
		"pulled on a branch that lacks an applied edit": {
			cell{file: "35", accepted: "40", edit: applied, recorded: pulled("35", 0, 2)}, 40, verdict{outOfDate, "40", noReversal},
		},
		"blanked, and put back": {
			cell{file: "30", edit: applied, recorded: pulled("30", 0, 1)}, 35, verdict{edited, "", undoesBlanking},
		},
		"put back after an unconfirmed write": {
			cell{file: "30", accepted: "30", edit: unconfirmed, recorded: pulled("30", 0, 1)}, 40, verdict{edited, "30", noReversal},
		},
	} {
		c.cell.column, c.cell.hasRecord = Seats, c.cell.recorded.exists()
		g := &google{held: reseller.Subscription{Seats: &c.google}, isHeld: true}
		if got := compare(c.cell, g); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
