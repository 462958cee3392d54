package e2e

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/review"
	"terraform-provider-googlesubs/internal/tally"
)

// reviewGuideScript returns the shell block of the review guide that has the text.
func reviewGuideScript(t *testing.T, text string) string {
	t.Helper()
	for _, parts := range codeBlock.FindAllStringSubmatch(readGuide(t, "guides/review.md"), -1) {
		if parts[2] == "shell" && strings.Contains(parts[3], text) {
			return parts[3]
		}
	}
	t.Fatalf("the review guide has no script with %q", text)
	return ""
}

func TestTheReviewGuidesPolicyChecks(t *testing.T) {
	w := newWorld(t, aRenewedPurchase(), holds("birch", annual))
	w.needsPrograms("jq")
	checks := map[string]string{
		"terraform show -json": reviewGuideScript(t, ".resource_changes"),
		"the review's JSON":    reviewGuideScript(t, ".possible_steps"),
	}
	verdict := func(what string, want bool) {
		t.Helper()
		for name, script := range checks {
			_, passed := w.runScript(script)
			equal(t, what+" passes the check on "+name, passed, want)
		}
	}
	planWith := func(hcl ...string) { w.configure(hcl...).plan("-out=tfplan").succeeds() }
	birch := func(seats string) string { return subscription(`customer = "birch.example"`, "seats = "+seats) }
	revoking := purchase(`deletion_policy = "revoke"`, `refund_type = "FULL"`)

	verdict("a missing plan", false)
	planWith(birch("121"))
	verdict("101 annual seats", false)
	planWith(playOrder(refunded))
	verdict("a refund", false)
	planWith(later("seats", "21"), birch("terraform_data.seats.output"))
	verdict("unknown totals", false)
	planWith(birch("120"), revoking, later("other", "1"))
	verdict("100 annual seats", true)

	w.run("apply", "tfplan").succeeds()
	planWith(birch("120"))
	verdict("a destroy that refunds", false)
	planWith(revoking)
	verdict("a destroy that only forgets", true)
}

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
