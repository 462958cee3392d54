package review

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

func TestABookGivesTheUsualPage(t *testing.T) {
	repair := tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.Repairs: 1}}
	list := tally.List{Forgotten: 30, Entries: []tally.Entry{
		{Rows: "row 2", Summary: "Suspends a", Line: suspension},
		{Rows: "rows 7, 9", Summary: "Orders b", Cautions: []string{"It has one already."}, Line: order},
		{Rows: "row 10", Summary: "Activates c", Line: repair},
	}}
	alone := plan(planned("update", firstBook), listed(firstBook, list))
	equal(t, "page", mustRead(t, alone).Markdown(CommentLimit), "## 3 writes to Google, of which 2 need a close look. "+
		`30 rows are only forgotten, which ends nothing at Google

| writes | suspensions | orders | repairs |
|--------|-------------|--------|---------|
| 3      | 1           | 1      | 1       |

`+legend+`
- **Caution 1**: It has one already.

|       | Write                | Where     |
|-------|----------------------|-----------|
| **!** | Orders b (caution 1) | rows 7, 9 |
| **!** | Activates c          | row 10    |
|       | Suspends a           | row 2     |
`)
	contains(t, compactJSON(t, mustRead(t, alone)), `"cautions":["It has one already."],"rows":"rows 7, 9"`, `"forgotten":30`,
		`"forgotten_rows":30`)

	unchanged := `{"hook":{"resource":{"addr":"` + secondBook + `"}},"type":"refresh_start"}` + "\n"
	contains(t, mustRead(t, alone+unchanged).Markdown(CommentLimit), "| row 10 of `"+firstBook+"` ")

	two := plan(planned("update", firstBook), listed(firstBook, list), planned("update", secondBook), listed(secondBook, list),
		planned("delete", first))
	contains(t, mustRead(t, two).Markdown(CommentLimit), "## 6 writes", "1 resource and 60 rows are only forgotten",
		"| row 2 of `"+secondBook+"` ")
}

func TestAListThatDoesNotAddUpIsRefused(t *testing.T) {
	damaged := strings.Replace(listed(firstBook, tally.List{Entries: []tally.Entry{{Line: order}}}), "in all, writes 1", "in all, writes 2", 1)
	contains(t, fmt.Sprint(read(plan(damaged)).Problem), "does not add up")
}

func TestNoCautionIsEverDropped(t *testing.T) {
	long := strings.Repeat("long ", maxDetail) + "end."
	for distinct, fits := range map[int]bool{20: true, 5000: false} {
		list := tally.List{Entries: []tally.Entry{{Rows: "row 1", Summary: "Orders it", Cautions: []string{long}, Line: order}}}
		for i := range 5000 {
			caution := fmt.Sprintf("Mind number %d.", i%distinct)
			entry := tally.Entry{Rows: fmt.Sprint("row ", i+2), Summary: "Suspends it", Cautions: []string{caution}, Line: suspension}
			list.Entries = append(list.Entries, entry)
		}
		possible := notice("warning", first, "May defer it", tally.CautionPrefix+"It may repeat.\n\n"+mayDefer.String())
		lines := []string{listed(firstBook, list), possible}
		for i := range 1000 {
			lines = append(lines, notice("warning", "x.a", fmt.Sprint("Warning ", i), strings.Repeat("x", 100)),
				notice("warning", second, fmt.Sprint("An earlier write is unconfirmed: ", i), ""))
		}
		summary := mustRead(t, plan(lines...))
		equal(t, "writes", summary.Totals[tally.Writes], 5001)
		for _, limit := range []int{CommentLimit, NoLimit} {
			page := summary.Markdown(limit)
			contains(t, page, long, ": It may repeat.\n", "### Earlier writes that are unconfirmed\n")
			equal(t, "cautions", strings.Count(page, ": Mind number "), distinct)
			equal(t, "it fits a comment", len(page) <= CommentLimit, fits && limit == CommentLimit)
		}
	}
}

func TestAnUnconfirmedWriteOfAnOlderBookIsAboveTheWrites(t *testing.T) {
	stream := plan(write(first, "S", suspension), notice("warning", firstBook, "It has things to check",
		"- row 3: An earlier write is unsettled"))
	contains(t, mustRead(t, stream).Markdown(CommentLimit), "### Earlier writes that are unconfirmed\n\n- It has things to check",
		"is unsettled\n\n### Writes\n")
}

func TestOnlyWritesToOneThingAddUp(t *testing.T) {
	part := func(address, name string) string {
		return notice("warning", address, "Defers it", tally.Stamp(tally.PartPrefix+name+"\n\n"+deferral.String()))
	}
	summary := mustRead(t, plan(part(first, "a gift"), part(second, "another gift"), part(third, "a gift")))
	equal(t, "warnings", fmt.Sprint(summary.Warnings),
		fmt.Sprint([]Notice{{Summary: "Together, 2 resources add 14 days to a gift", Detail: tally.SumAdvice}}))
}
