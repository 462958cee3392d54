package review

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/tally"
)

func waits(address string, edits ...tally.WaitingEdit) string {
	return notice("warning", address, tally.WaitingSummary, tally.Waiting(edits).String())
}

func in(month time.Month) time.Time { return time.Date(2027, month, 1, 0, 0, 0, 0, time.UTC) }

func TestWaitingEditsOfAllResourcesAreListedSoonestFirst(t *testing.T) {
	summary := mustRead(t, plan(
		waits(firstBook,
			tally.WaitingEdit{Due: tally.Due{At: in(time.April), Renewal: true}, Rows: "row 7", Summary: "Renews a"},
			tally.WaitingEdit{Due: tally.Due{At: in(time.February)}, Rows: "row 9", Summary: "Suspends b"}),
		waits("googlesubs_x.d", tally.WaitingEdit{Due: tally.Due{Renewal: true}, Summary: "Renews d"}),
		waits("googlesubs_x.c", tally.WaitingEdit{Due: tally.Due{At: in(time.March)}, Summary: "Activates c"}),
	))
	equal(t, "totals", summary.Totals, tally.Costs{})
	contains(t, summary.Markdown(CommentLimit), "## No writes to Google. 4 edits wait for a later plan\n", strings.ReplaceAll(`
| Due                       | Edit        | Where            |
|---------------------------|-------------|------------------|
| 2027-02-01                | Suspends b  | row 9            |
| 2027-03-01                | Activates c | ~googlesubs_x.c~ |
| the renewal on 2027-04-01 | Renews a    | row 7            |
| the renewal               | Renews d    | ~googlesubs_x.d~ |
`, "~", "`"))
	contains(t, compactJSON(t, summary),
		`"waiting":[{"address":"`+firstBook+`","summary":"Suspends b","rows":"row 9","due":"2027-02-01T00:00:00Z","renewal":false},`,
		`{"address":"googlesubs_x.d","summary":"Renews d","renewal":true}],"warnings":[]`)
}

func TestOnlyThisProvidersEditsWait(t *testing.T) {
	edit := tally.WaitingEdit{Due: tally.Due{At: in(time.March)}, Summary: "Activates c"}
	equal(t, "waiting edits", len(mustRead(t, plan(waits("other_thing.it", edit))).Waiting), 0)
	contains(t, fmt.Sprint(read(plan(strings.Replace(waits(first, edit), "2027-03-01", "Easter", 1))).Problem), "newer provider")
}

func TestThePageNamesDeletedRows(t *testing.T) {
	deleted := func(book string, names ...string) string { return listed(book, tally.List{Deleted: names}) }
	summary := mustRead(t, plan(planned("update", firstBook), deleted(firstBook, "a.example's Business Plus", "b.example's Vault")))
	contains(t, summary.Markdown(CommentLimit), ". 2 rows are only forgotten", "\n- a.example's Business Plus\n- b.example's Vault\n")
	contains(t, compactJSON(t, summary), `"deleted_rows":[{"address":"`+firstBook+`","name":"a.example's Business Plus"},`)

	var many []string
	for i := range 5000 {
		many = append(many, fmt.Sprintf("c%d.example's Business Plus", i))
	}
	summary = mustRead(t, plan(planned("update", firstBook), planned("update", secondBook), deleted(secondBook, many...)))
	page := summary.Markdown(CommentLimit)
	contains(t, page, "- c0.example's Business Plus (`"+secondBook+"`)\n", "deleted rows are left out")
	equal(t, "it fits a comment", len(page) <= CommentLimit, true)
}

func TestAWritesSummaryLosesItsPrefix(t *testing.T) {
	equal(t, "summary", mustRead(t, plan(write(first, tally.PlannedPrefix+"Suspends it", suspension))).Steps[0].Summary, "Suspends it")
}
