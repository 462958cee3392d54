package review

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-googlesubs/internal/tally"
)

const acme = "googlesubs_reseller_subscription.acme"

// saved is the output of terraform show -json for a plan with these changes.
func saved(changes ...string) string {
	return `{"format_version":"1.2","planned_values":{},"resource_changes":[` + strings.Join(changes, ",") + "]}\n"
}

// withKeys adds keys at the top of a saved plan.
func withKeys(plan, keys string) string {
	return strings.Replace(plan, `"planned_values"`, keys+`,"planned_values"`, 1)
}

func resourceChange(address, actions string, fields ...string) string {
	list := `"actions":["` + strings.ReplaceAll(actions, " ", `","`) + `"]`
	return fmt.Sprintf(`{"address":%s,"change":{%s}}`, quote(address), strings.Join(append(fields, list), ","))
}

func after(totals string, writes ...string) string {
	for i := range writes {
		writes[i] = quote(writes[i])
	}
	return `"after":{"purchase_token":"secret","totals":{` + totals + `},"writes":[` + strings.Join(writes, ",") + `]}`
}

func policy(name string) string {
	return `"before":{"id":"com.example.app/1","purchase_token":"secret","deletion_policy":"` + name + `"}`
}

const unknownWrites = `"after":{},"after_unknown":{"totals":true,"writes":true}`

var (
	noWrites   = after(`"writes":0`)
	suspends   = after(`"writes":1,"suspensions":1`, "Suspends müller.example.")
	mixedSaved = saved(
		resourceChange(acme, "update", suspends, `"after_unknown":{"totals":{},"writes":[false]}`),
		resourceChange(first, "create", after(`"writes":3,"deferred_days":400`,
			"Acknowledges it.", tally.Sentence("Defers it by 400 days", []string{"It is long. Look."}))),
		resourceChange(second, "delete", policy("REVOKE"), `"after":null`),
		resourceChange(third, "create", noWrites),
	)
)

func TestThePageOfASavedPlan(t *testing.T) {
	summary := mustRead(t, mixedSaved)
	page, limits, _ := strings.Cut(summary.Markdown(CommentLimit), "### What a saved plan cannot tell\n")
	contains(t, limits, "unconfirmed", "apply_on", "deleted", "terraform plan -json")
	equal(t, "page", page, strings.ReplaceAll("## 4 writes to Google, of which 3 need a close look. "+
		`The apply may make writes that the plan cannot show

| writes | suspensions | deferred_days |
|--------|-------------|---------------|
| 4      | 1           | 400           |

`+savedLegend+`
- **Caution 1**: It is long. Look.

|       | Write                             | Where                                   |
|-------|-----------------------------------|-----------------------------------------|
| **!** | Acknowledges it                   | ~googlesubs_play_purchase.first~        |
| **!** | Defers it by 400 days (caution 1) | ~googlesubs_play_purchase.first~        |
|       | Suspends müller.example           | ~googlesubs_reseller_subscription.acme~ |

### Not known until apply

These are not in the totals. They depend on unknown values, or on what the apply finds.

|       | Possible write`+strings.Repeat(" ", 71)+`| Where                             | May count       |
|-------|`+strings.Repeat("-", 86)+`|-----------------------------------|-----------------|
| **!** | Destroying com.example.app/1 may revoke and refund it: its deletion_policy is REVOKE | ~googlesubs_play_purchase.second~ | `+
		`writes, refunds |

### Other changes

- 1 resource is adopted with no write.

`, "~", "`"))
	doc := compactJSON(t, summary)
	contains(t, doc, `{"ok":true,"saved_plan":true,`, `"cautions":[],"counts":{"suspensions":1,"writes":1}}`,
		`"cautions":["It is long. Look."],"resource_counts":{"deferred_days":400,"writes":3}}`,
		`"destroy":true,"marked":true,"cautions":[],"may_count":["writes","refunds"]`)
	equal(t, "a token is shown", strings.Contains(summary.Markdown(NoLimit)+doc, "secret"), false)
}

func TestWhatCountsInASavedPlan(t *testing.T) {
	type want struct {
		writes, possible, warnings, others int
		Unwritten
	}
	adopted, forgotten := Unwritten{Adopted: 1}, Unwritten{Forgotten: 1}
	for name, c := range map[string]struct {
		change string
		want   want
	}{
		"the last apply's writes":   {resourceChange(acme, "no-op", suspends), want{}},
		"an update with no write":   {resourceChange(acme, "update", noWrites), want{Unwritten: Unwritten{Updated: 1}}},
		"null for no write":         {resourceChange(acme, "create", `"after":{"writes":null,"totals":null}`), want{Unwritten: adopted}},
		"an import":                 {resourceChange(acme, "no-op", noWrites, `"importing":{}`), want{Unwritten: adopted}},
		"an import that writes":     {resourceChange(acme, "update", suspends, `"importing":{}`), want{writes: 1}},
		"unknown writes":            {resourceChange(acme, "create", unknownWrites), want{possible: 1}},
		"one unknown total":         {resourceChange(acme, "create", noWrites, `"after_unknown":{"totals":{"orders":true}}`), want{possible: 1}},
		"a destroy with no policy":  {resourceChange(first, "delete", `"before":{"deletion_policy":null}`), want{Unwritten: forgotten}},
		"a destroy that abandons":   {resourceChange(first, "delete", policy(" abandon")), want{Unwritten: forgotten}},
		"a policy as it was typed":  {resourceChange(first, "delete", policy("cancel ")), want{possible: 1}},
		"a policy of a new release": {resourceChange(first, "delete", policy("PAUSE")), want{possible: 1}},
		"a removed block":           {resourceChange(first, "forget", policy("CANCEL")), want{Unwritten: forgotten}},
		"a replacement":             {resourceChange(acme, "delete create", policy("CANCEL"), suspends), want{writes: 1, possible: 1}},
		"create_before_destroy":     {resourceChange(acme, "create delete", policy("CANCEL"), noWrites), want{possible: 1, Unwritten: adopted}},
		"a replacement that keeps":  {resourceChange(acme, "create forget", policy("CANCEL"), suspends), want{writes: 1, Unwritten: forgotten}},
		"drift that stays":          {resourceChange(acme, "no-op", `"after":{"in_sync":false}`), want{warnings: 1}},
		"no drift":                  {resourceChange(acme, "no-op", `"after":{"in_sync":true}`), want{}},
		"a data source":             {resourceChange("data."+acme, "read", suspends), want{}},
		"another provider's writes": {resourceChange("other_thing.it", "create", `"after":{"writes":7}`), want{others: 1}},
		"another provider's action": {resourceChange("other_thing.it", "polish"), want{others: 1}},
		"a move": {
			`{"previous_address":"a.b",` + resourceChange(acme, "no-op", suspends)[1:], want{Unwritten: Unwritten{Moved: 1}},
		},
		"a book that only suspends": {
			resourceChange(secondBook, "update", after(`"writes":2,"suspensions":2,"gifts":0`, "A.", "B.")), want{writes: 2},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := mustRead(t, saved(c.change))
			equal(t, "rows", len(s.Steps), c.want.writes)
			equal(t, "summary", want{int(s.Totals[tally.Writes]), len(s.Possible), len(s.Warnings), s.OtherChanges, s.Unwritten}, c.want)
		})
	}
}

func TestUnknownWritesMayCountAsAnythingThatTheirAPICanDo(t *testing.T) {
	for address, want := range map[string]string{
		first:                 "writes cancellations refunds deferred_days repairs",
		acme:                  "writes suspensions cancellations orders switches annual_terms annual_seats transfers repairs renewal_changes",
		"googlesubs_new.kind": strings.Join(tally.Names, " "),
	} {
		possible := mustRead(t, saved(resourceChange(address, "update", unknownWrites))).Possible[0]
		equal(t, address, strings.Join(counterNames(possible.Costs), " "), want)
	}
}

func TestTheKnownCountersOfUnknownWritesAreUsed(t *testing.T) {
	const partlyKnown = `"after":{"totals":{"annual_seats":160,"annual_terms":0,"orders":0,"switches":0,"transfers":0}},` +
		`"after_unknown":{"writes":true,"totals":{"writes":true,"suspensions":true}}`
	summary := mustRead(t, saved(resourceChange(acme, "create", partlyKnown)))
	equal(t, "annual seats", summary.Totals[tally.AnnualSeats], 160)
	equal(
		t,
		"possible",
		strings.Join(counterNames(summary.Possible[0].Costs), " "),
		"writes suspensions cancellations repairs renewal_changes",
	)
}

func TestWhatElseASavedPlanTells(t *testing.T) {
	const checks = `"checks":[{"instances":[{"address":{"to_display":"check.terms"},"problems":[{"message":"One ends soon."}]}]}]`
	contains(t, mustRead(t, withKeys(mixedSaved, checks)).Markdown(CommentLimit), "- A check failed (`check.terms`)\n  - One ends soon.\n")
	for complete, cautions := range map[string]int{"true": 0, "false": 1} {
		destroy := mustRead(t, withKeys(mixedSaved, `"complete":`+complete)).Possible[0]
		equal(t, "cautions if complete is "+complete, len(destroy.Cautions), cautions)
	}

	failed := read(withKeys(mixedSaved, `"errored":true`))
	equal(t, "failed", errors.Is(failed.Problem, ErrPlanFailed), true)
	contains(t, failed.Markdown(CommentLimit), "## The plan failed\n")
	equal(t, "has totals", strings.Contains(compactJSON(t, failed), "totals"), false)
}

func TestASavedPlanThatCannotBeTrusted(t *testing.T) {
	update := func(after string) string { return saved(resourceChange(acme, "update", after)) }
	for name, c := range map[string]struct{ input, cause string }{
		"a state":             {`{"format_version":"1.0","values":{}}`, "a state, and not a plan"},
		"another document":    {`{"checks":[]}`, "JSON, but not a plan"},
		"a newer format":      {strings.Replace(mixedSaved, `"1.2"`, `"2.0"`, 1), `format "2.0"`},
		"two plans":           {mixedSaved + "Next unit\n" + mixedSaved, "more than one run"},
		"two on one line":     {strings.TrimSpace(mixedSaved) + mixedSaved, "more than one run"},
		"a wrapped line":      {strings.Replace(mixedSaved, "Suspends", "Sus\npends", 1), "nothing wrapped"},
		"a legacy code page":  {strings.ReplaceAll(mixedSaved, "ü", "\xfc"), "neither UTF-8 nor UTF-16"},
		"an older provider":   {update(`"after":{"suspended":true}`), "older than 0.3.0"},
		"a newer counter":     {update(after(`"writes":1,"gifts":1`, "Gifts it.")), "newer provider"},
		"a negative total":    {update(after(`"writes":1,"refunds":-1`, "A.")), "newer provider"},
		"totals and no write": {update(after(`"refunds":1`)), "do not add up"},
		"a write and no sum":  {update(after("", "A.")), "do not add up"},
		"a newer action":      {saved(resourceChange(acme, "polish", noWrites)), `the action "polish"`},
	} {
		t.Run(name, func(t *testing.T) {
			summary := read(c.input)
			contains(t, summary.Markdown(CommentLimit), "## This plan cannot be reviewed\n", c.cause)
			contains(t, compactJSON(t, summary), `"ok":false`)
		})
	}
	for cut := range len(mixedSaved) - 1 {
		equal(t, fmt.Sprint("accepted, when cut at ", cut), read(mixedSaved[:cut]).Problem == nil, false)
	}
}

func TestEveryWayOfSavingASavedPlanGivesTheSamePage(t *testing.T) {
	want := mustRead(t, mixedSaved).Markdown(NoLimit)
	powerShell, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(mixedSaved)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"UTF-16":            powerShell,
		"UTF-8 with a mark": "\ufeff" + mixedSaved,
		"indented":          strings.NewReplacer(`{"`, "{\r\n  \"", `,"`, ",\r\n  \"").Replace(mixedSaved),
		"sorted keys":       `{"applyable":true,` + mixedSaved[1:],
		"a wrapper's lines": "[command]terraform show -json tfplan\n" + mixedSaved + "::debug::stdout: " + mixedSaved,
	} {
		equal(t, name, Read(iotest.OneByteReader(strings.NewReader(text))).Markdown(NoLimit), want)
	}
}
