package e2e

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/review"
	"terraform-provider-googlesubs/internal/tally"
)

func TestTheReviewGuideNamesEveryKey(t *testing.T) {
	step := review.Step{Notice: review.Notice{Location: "main.tf:1"}, Rows: "row 2"}
	summary := review.Summary{
		Steps: []review.Step{step, {ResourceCosts: &tally.Costs{}}}, Possible: []review.Step{step},
		Waiting:     []review.WaitingEdit{{WaitingEdit: tally.WaitingEdit{Due: tally.Due{At: time.Now()}}}},
		DeletedRows: []review.DeletedRow{{}},
	}
	var document strings.Builder
	for _, summary.Problem = range []error{nil, review.ErrPlanFailed} {
		if err := summary.WriteJSON(&document); err != nil {
			t.Fatal(err)
		}
	}
	for _, key := range regexp.MustCompile(`"(\w+)":`).FindAllStringSubmatch(document.String(), -1) {
		if _, isCounter := tally.Named(key[1]); !isCounter {
			contains(t, readGuide(t, "guides/review.md"), "`"+key[1]+"`")
		}
	}
}
