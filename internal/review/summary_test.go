package review

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

func TestWhatCounts(t *testing.T) {
	const inModule = `module.a["x\".y]"].module.b[0].googlesubs_play_purchase.it["k"]`
	mayRefund := refund
	mayRefund.Possible = true
	type want struct {
		writes, possible, warnings, others int
		Unwritten
	}
	for name, c := range map[string]struct {
		lines []string
		want  want
	}{
		"nothing":                  {nil, want{}},
		"a create with no warning": {[]string{planned("create", first)}, want{Unwritten: Unwritten{Adopted: 1}}},
		"a create that writes":     {[]string{planned("create", first), write(first, "S", suspension)}, want{writes: 1}},
		"a create that may write":  {[]string{planned("create", first), write(first, "S", mayDefer)}, want{possible: 1}},
		"a create with an obstacle": {
			[]string{planned("create", first), notice("warning", first, "Expired", "Remove it.")},
			want{warnings: 1, Unwritten: Unwritten{Adopted: 1}},
		},
		"in modules": {[]string{planned("update", inModule), write(inModule, "S", suspension)}, want{writes: 1}},
		"imports": {
			[]string{
				planned("import", first, `"importing":{}`), planned("update", second, `"importing":{"id":"x"}`),
				planned("update", third, `"importing":{}`), write(third, "S", suspension),
			},
			want{writes: 1, Unwritten: Unwritten{Adopted: 2}},
		},
		"a move, a removed block and an update": {
			[]string{planned("move", first), planned("remove", second), planned("update", third)},
			want{Unwritten: Unwritten{Moved: 1, Forgotten: 1, Updated: 1}},
		},
		"a silent replacement": {[]string{planned("replace", first)}, want{Unwritten: Unwritten{Adopted: 1, Forgotten: 1}}},
		"a forced replacement": {
			[]string{planned("replace", first, `"reason":"requested"`), planned("replace", second, `"reason":"replace_triggered_by"`)},
			want{possible: 2, Unwritten: Unwritten{Forgotten: 2}},
		},
		"a replacement whose destroy writes": {
			[]string{planned("replace", first), write(first, "R", refund)}, want{writes: 1, Unwritten: Unwritten{Adopted: 1}},
		},
		"a replacement whose create writes": {
			[]string{planned("replace", first), write(first, "D", deferral)}, want{writes: 1, Unwritten: Unwritten{Forgotten: 1}},
		},
		"destroys with a block, without one, and without a write": {
			[]string{
				planned("delete", first), planned("delete", second), planned("delete", third), write(first, "R1", refund),
				write("", "R2", refund),
			},
			want{writes: 2, Unwritten: Unwritten{Forgotten: 1}},
		},
		"a destroy that may write": {[]string{planned("delete", first), write("", "R", mayRefund)}, want{possible: 1}},
		"a repeated warning": {
			[]string{
				planned("create", first), write(first, "D", deferral), write(first, "D", deferral), notice("warning", "", "W", ""),
				notice("warning", "", "W", ""),
			},
			want{writes: 1, warnings: 1},
		},
		"equal warnings of two resources": {
			[]string{planned("create", first), planned("create", second), write(first, "D", deferral), write(second, "D", deferral)},
			want{writes: 2},
		},
		"a repeated warning of one destroy": {
			[]string{planned("delete", first), write("", "R", refund), write("", "R", refund)}, want{writes: 1},
		},
		"equal warnings of two destroys": {
			[]string{planned("delete", first), planned("delete", second), write("", "R", refund), write("", "R", refund)}, want{writes: 2},
		},
		"a repeat does not take another destroy's place": {
			[]string{planned("delete", first), planned("delete", second), write("", "R", refund), write("", "R", refund), write("", "Q", refund)},
			want{writes: 2},
		},
		"a check block's imitation": {
			[]string{planned("delete", first), write("", "Check block assertion failed", refund, located)},
			want{warnings: 1, Unwritten: Unwritten{Forgotten: 1}},
		},
		"a check block's unknown counter": {[]string{notice("warning", "", "Check", "Counts: sheep 3.", located)}, want{warnings: 1}},
		"imitations with an address": {
			[]string{
				write("data."+first, "S", suspension), write(`other_thing.it["googlesubs_x.y"]`, "S", suspension),
				write("module.googlesubs_x.other_thing.it", "S", suspension),
				write(`module.m["a\"].googlesubs_x.y"].other_thing.it`, "S", suspension), notice("warning", "other_thing.it", "S", "Counts: sheep 3."),
			},
			want{warnings: 5},
		},
		"an imitation from another provider's destroy": {
			[]string{planned("delete", "other_thing.it"), write("", "R", refund)}, want{warnings: 1, others: 1},
		},
		"an imitation beside a destroy that has its warning": {
			[]string{planned("delete", first), write(first, "R", refund), write("", "Q", refund)}, want{writes: 1, warnings: 1},
		},
		"an imitation from a provider block": {
			[]string{planned("delete", first), write("", "S", suspension)}, want{warnings: 1, Unwritten: Unwritten{Forgotten: 1}},
		},
		"a book that writes": {
			[]string{planned("update", firstBook), listed(firstBook, tally.List{Entries: []tally.Entry{{Line: suspension}, {Line: suspension}}})},
			want{writes: 2},
		},
		"a book that only adopts and forgets": {
			[]string{
				planned("create", firstBook), listed(firstBook, tally.List{Adopted: 200}), planned("update", secondBook),
				listed(secondBook, tally.List{Forgotten: 30}),
			},
			want{Unwritten: Unwritten{Adopted: 200, Forgotten: 30}},
		},
		"an imitation of a book": {[]string{listed("other_thing.it", tally.List{Entries: []tally.Entry{{Line: suspension}}})}, want{warnings: 1}},
		"reads are no changes": {
			[]string{
				planned("read", "data."+first), planned("read", "data.other_thing.it"), planned("update", "other_thing.it"),
				`{"hook":{"action":"read"},"type":"apply_start"}` + "\n", `{"type":"planned_action_invocation"}` + "\n",
				`{"change":{"resource":{"addr":"` + first + `"},"action":"update"},"type":"resource_drift"}` + "\n",
				`{"change":7,"type":"not_yet_invented"}` + "\n",
			},
			want{others: 2},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := mustRead(t, plan(c.lines...))
			equal(t, "rows", len(s.Steps), c.want.writes)
			equal(t, "summary", want{int(s.Totals[tally.Writes]), len(s.Possible), len(s.Warnings), s.OtherChanges, s.Unwritten}, c.want)
		})
	}
}

func TestTheOnlyDestroyGivesItsAddressToTheWarning(t *testing.T) {
	equal(t, "address", mustRead(t, plan(planned("delete", first), write("", "R", refund))).Steps[0].Address, first)
}

func TestStepsOfAResourceKeepTheirOrder(t *testing.T) {
	var got []string
	stream := plan(write(second, "z", suspension), write(second, "y", suspension), write(first, "x", suspension), write(third, "w", deferral))
	for _, step := range mustRead(t, stream).Steps {
		got = append(got, step.Summary)
	}
	equal(t, "order", strings.Join(got, ""), "wxzy")
}

// The file is what Terraform printed for a plan by that release of the provider.
func TestThePlanOfAnEarlierReleaseIsRead(t *testing.T) {
	stream, err := os.ReadFile("testdata/0.2.0.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	summary := mustRead(t, string(stream))
	equal(t, "totals", summary.Totals,
		tally.Costs{tally.Writes: 5, tally.Suspensions: 1, tally.Cancellations: 1, tally.DeferredDays: 14, tally.AnnualSeats: 3})
	page := summary.Markdown(CommentLimit)
	contains(t, page, "## 5 writes to Google, of which 4 need a close look. 1 row is only forgotten", "**Caution 1**, on 2 writes",
		"### Earlier writes that are unconfirmed\n\n- An earlier write is unsettled", "### Writes that add up\n")
	equal(t, "sums", strings.Count(page, "Together, 2 resources add 14 days"), 1)
}

func TestATallyOfANewerProviderIsAnError(t *testing.T) {
	for _, address := range []string{first, ""} {
		summary := read(plan(planned("delete", first), notice("warning", address, "Gifts it", "Counts: writes 1, gifts 1.")))
		contains(t, fmt.Sprint(summary.Problem), "newer provider", "gifts 1")
	}
}

func TestAFailedPlanFailsWhateverElseItHolds(t *testing.T) {
	failure := notice("error", first, "Too many suspensions", "Raise max_per_run.")
	for name, stream := range map[string]string{
		"with a summary":    plan(planned("update", second), write(second, "Suspends it", suspension), failure),
		"with no changes":   plan(failure),
		"without a summary": version + failure,
	} {
		t.Run(name, func(t *testing.T) {
			summary := read(stream)
			equal(t, "failed", errors.Is(summary.Problem, ErrPlanFailed), true)
			page := summary.Markdown(CommentLimit)
			contains(t, page, "## The plan failed\n", "### Errors\n\n- Too many suspensions (`"+first+"`)\n  - Raise max_per_run.\n")
			equal(t, "says that there are no writes", strings.Contains(page, "No writes"), false)
			doc := compactJSON(t, summary)
			contains(t, doc, `"ok":false,"problem":"the plan failed: Too many suspensions"`)
			equal(t, "has totals", strings.Contains(doc, "totals"), false)
		})
	}
}

func TestASourceLineIsNeverShown(t *testing.T) {
	summary := read(plan(notice("error", first, "Bad", "", `"snippet":{"code":"purchase_token = \"secret\""}`)))
	equal(t, "shown", strings.Contains(summary.Markdown(NoLimit)+compactJSON(t, summary), "secret"), false)
}

func compactJSON(t *testing.T, summary Summary) string {
	t.Helper()
	var indented strings.Builder
	if err := summary.WriteJSON(&indented); err != nil {
		t.Fatal(err)
	}
	compact, err := json.Marshal(json.RawMessage(indented.String()))
	if err != nil {
		t.Fatal(err)
	}
	return string(compact)
}

func TestJSON(t *testing.T) {
	contains(t, compactJSON(t, mustRead(t, mixed)),
		`{"ok":true,"saved_plan":false,"totals":{"annual_seats":0,"annual_terms":0,"cancellations":0,"deferred_days":7,"orders":0,`+
			`"refunds":1,"renewal_changes":0,"repairs":0,"suspensions":1,"switches":0,"transfers":0,"writes":3},`,
		`"steps":[{"address":"","summary":"Revokes com.example.app/4 with a full refund","detail":"Take care.","serious":true,`+
			`"destroy":true,"marked":true,"cautions":[],"counts":{"refunds":1,"writes":1}},`,
		`"possible_steps":[{"address":"`+second+`","summary":"Applying com.example.app/2 may defer it","detail":"Take care.",`+
			`"location":"main.tf:3","serious":true,"destroy":false,"marked":true,"cautions":[],"may_count":["writes","deferred_days"]}]`,
		`"errors":[],"adopted":1,"forgotten":1,"updated":0,"moved":0,"adopted_rows":0,"forgotten_rows":0,"other_changes":1,`+
			`"forgotten_addresses":[],"deleted_rows":[]}`)
	contains(t, compactJSON(t, mustRead(t, plan(planned("delete", first)))), `"forgotten_addresses":["`+first+`"]`)
	contains(t, compactJSON(t, mustRead(t, plan())), `"writes":0},"steps":[],"possible_steps":[],"waiting":[],"warnings":[],"errors":[]`)
}
