package review

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

// These build streams as Terraform writes them: keys sorted, and warnings last.

const (
	version = `{"@level":"info","@message":"Terraform 1.11.4","@module":"terraform.ui","terraform":"1.11.4","type":"version",` +
		`"ui":"1.2"}` + "\n"
	refresh = `{"@level":"info","@message":"a.b: Refreshing state...","hook":{"resource":{"addr":"a.b"},"id_key":"id"},` +
		`"type":"refresh_start"}` + "\n"

	first  = "googlesubs_play_purchase.first"
	second = "googlesubs_play_purchase.second"
	third  = "googlesubs_play_purchase.third"

	firstBook  = "googlesubs_reseller_book.first"
	secondBook = "module.m.googlesubs_reseller_book.second"
)

var (
	suspension = tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.Suspensions: 1}}
	deferral   = tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.DeferredDays: 7}, Serious: true}
	refund     = tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.Refunds: 1}, Serious: true, Destroy: true}
	order      = tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.Orders: 1}, Serious: true}
	mayDefer   = tally.Line{Costs: tally.Costs{tally.Writes: 1, tally.DeferredDays: 1}, Serious: true, Possible: true}
)

func quote(text string) string {
	quoted, _ := json.Marshal(text) //nolint:errchkjson // A string always encodes.
	return string(quoted)
}

func planned(action, address string, fields ...string) string {
	return fmt.Sprintf(`{"@level":"info","change":{"resource":{"addr":%s},"action":%q%s},"type":"planned_change"}`+"\n",
		quote(address), action, strings.Join(append([]string{""}, fields...), ","))
}

func summaryLine(operation string, add, change, remove int) string {
	return fmt.Sprintf(`{"@level":"info","changes":{"add":%d,"change":%d,"import":0,"remove":%d,"operation":%q},`+
		`"type":"change_summary"}`+"\n", add, change, remove, operation)
}

const located = `"range":{"filename":"main.tf","start":{"line":3}}`

func notice(severity, address, summary, detail string, fields ...string) string {
	if address != "" {
		fields = append(fields, `"address":`+quote(address), located)
	}
	return fmt.Sprintf(`{"@level":"warn","diagnostic":{"severity":%q,"summary":%s,"detail":%s%s},"type":"diagnostic"}`+"\n",
		severity, quote(summary), quote(detail), strings.Join(append([]string{""}, fields...), ","))
}

func write(address, summary string, line tally.Line, fields ...string) string {
	return notice("warning", address, summary, "Take care.\n\n"+line.String(), fields...)
}

func listed(address string, list tally.List) string {
	return notice("warning", address, "The book has writes", list.String())
}

// plan puts the changes before a summary that counts them, and the other lines after it.
func plan(lines ...string) string {
	var before, after strings.Builder
	for _, line := range lines {
		if strings.HasSuffix(line, `"type":"planned_change"}`+"\n") {
			before.WriteString(line)
		} else {
			after.WriteString(line)
		}
	}
	count := func(action string) int { return strings.Count(before.String(), `},"action":"`+action+`"`) }
	return version + refresh + before.String() +
		summaryLine("plan", count("create")+count("replace"), count("update"), count("delete")+count("replace")) + after.String()
}

// mixed has something of everything.
var mixed = plan(
	planned("update", `googlesubs_reseller_subscription.book["müller.example"]`), planned("create", first), planned("create", second),
	planned("create", third), planned("delete", "googlesubs_play_purchase.gone"), planned("delete", "googlesubs_play_purchase.dropped"),
	planned("create", "terraform_data.date"),
	write(`googlesubs_reseller_subscription.book["müller.example"]`, "Suspends acme.example/1010020028", suspension),
	write(second, "Applying com.example.app/2 may defer it", mayDefer),
	notice("warning", "", "Check block assertion failed", "These end soon:\n* birch.example", located),
	write(first, "Defers com.example.app/1 by 7 days", deferral),
	write("", "Revokes com.example.app/4 with a full refund", refund),
)

func read(stream string) Summary { return Read(strings.NewReader(stream)) }

func mustRead(t testing.TB, stream string) Summary {
	t.Helper()
	summary := read(stream)
	if summary.Problem != nil {
		t.Fatal(summary.Problem)
	}
	return summary
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got\n%v\nwant\n%v", what, got, want)
	}
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, clip(text, 3000))
		}
	}
}
