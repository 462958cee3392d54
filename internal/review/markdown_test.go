package review

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	gfm "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"

	"terraform-provider-googlesubs/internal/tally"
)

func TestThePage(t *testing.T) {
	equal(t, "page", mustRead(t, mixed).Markdown(CommentLimit), strings.ReplaceAll("## 3 writes to Google, of which 2 need a close look. "+
		`The apply may make writes that the plan cannot show. 1 resource is only forgotten, which ends nothing at Google

| writes | suspensions | refunds | deferred_days |
|--------|-------------|---------|---------------|
| 3      | 1           | 1       | 7             |

`+"**!** means look at this: it costs money, cannot be undone, decides whether a subscription ends, "+
		`undoes a change made outside Terraform, or has a caution.

|       | Write                                        | Where                                                     |
|-------|----------------------------------------------|-----------------------------------------------------------|
| **!** | Revokes com.example.app/4 with a full refund | (no longer in the configuration)                          |
| **!** | Defers com.example.app/1 by 7 days           | ~googlesubs_play_purchase.first~                          |
|       | Suspends acme.example/1010020028             | ~googlesubs_reseller_subscription.book["müller.example"]~ |

### Not known until apply

These are not in the totals. They depend on unknown values, or on what the apply finds.

|       | Possible write                          | Where                             | May count             |
|-------|-----------------------------------------|-----------------------------------|-----------------------|
| **!** | Applying com.example.app/2 may defer it | ~googlesubs_play_purchase.second~ | writes, deferred_days |

### Warnings

- Check block assertion failed (~main.tf:3~)
  - These end soon:
  - ~* birch.example~

### Other changes

- 1 resource is adopted with no write.
- 1 change is to ~terraform_data~, which only keeps values in the state, unless it has a provisioner.
`, "~", "`"))
	equal(t, "an empty plan's page", mustRead(t, plan()).Markdown(CommentLimit), "## No writes to Google\n")
	contains(t, mustRead(t, plan(write(first, "S", mayDefer))).Markdown(CommentLimit), "## No certain write to Google. The apply may")
}

// book is a plan that adopts subscriptions, and suspends some of them.
func book(size, suspended int, more ...string) string {
	for i := range size {
		address := fmt.Sprintf(`googlesubs_reseller_subscription.book["c%04d.example"]`, i)
		more = append(more, planned("create", address))
		if i < suspended {
			more = append(more, write(address, fmt.Sprintf("Suspends c%04d.example/1010020028", i), suspension))
		}
	}
	return plan(more...)
}

func TestSevenWritesAmong200ResourcesFitOnAScreen(t *testing.T) {
	page := mustRead(t, book(200, 7)).Markdown(CommentLimit)
	contains(t, page, "193 resources are adopted with no write")
	if lines := strings.Count(page, "\n"); lines > 24 {
		t.Errorf("%d lines:\n%s", lines, page)
	}
}

func TestALongPageKeepsWhatMattersMost(t *testing.T) {
	more := []string{
		write("googlesubs_zzz.last", "Defers it", deferral), write(second, "May defer it", mayDefer),
		notice("error", "", "Too many", strings.Repeat("long ", 50_000)),
	}
	for i := range 1000 {
		more = append(more, notice("warning", "", fmt.Sprint("Warning ", i), fmt.Sprint(strings.Repeat("é", 100), i)))
	}
	summary := read(book(2000, 2000, more...))
	page := summary.Markdown(CommentLimit)
	if len(page) > CommentLimit || len(page) < CommentLimit-500 {
		t.Errorf("the page has %d bytes", len(page))
	}
	contains(t, page, "| 2001   | 2000        | 7 ", "Defers it", "May defer it", "- Warning 0\n", "- Too many\n", "long …")
	for _, c := range []struct {
		name, row string
		want      int
	}{{"rows", "| Suspends c", 2000}, {"warnings", "- Warning ", 1000}} {
		found := regexp.MustCompile(`\*\*(\d+) ` + c.name + ` are left out\*\*`).FindStringSubmatch(page)
		if found == nil {
			t.Fatalf("the page does not say how many %s it left out", c.name)
		}
		leftOut, _ := strconv.Atoi(found[1])
		equal(t, c.name+" shown and left out", strings.Count(page, c.row)+leftOut, c.want)
		equal(t, c.name+" with no limit", strings.Count(summary.Markdown(NoLimit), c.row), c.want)
	}
	render(t, page)
}

func TestAFailedPlanStartsWithItsErrors(t *testing.T) {
	page := read(book(3, 3, notice("error", first, "Bad seats", ""), notice("error", second, "Too many", ""))).Markdown(CommentLimit)
	contains(t, page, "## The plan failed\n\nIt cannot be applied: it has 2 errors.\n\n### Errors\n\n- Bad seats",
		"`)\n\n### Writes\n\nThese are only the writes that Terraform planned before it stopped.\n\n| writes")
}

func TestThePageNamesWhatIsForgotten(t *testing.T) {
	summary := mustRead(t, plan(planned("remove", third), planned("delete", second), planned("delete", first), write(second, "R", refund)))
	contains(t, summary.Markdown(CommentLimit), ". 2 resources are only forgotten, which ends nothing at Google\n",
		"- Only forgotten:\n  - `"+first+"`\n  - `"+third+"`\n")

	unclear := mustRead(t, plan(planned("remove", third), planned("delete", second), planned("delete", first), write("", "R", refund)))
	equal(t, "named beside a destroy with no address", strings.Join(unclear.Forgotten, " "), third)

	var deleted []string
	for i := range maxForgotten + 2 {
		deleted = append(deleted, planned("delete", fmt.Sprintf("googlesubs_x.y[%d]", i)))
	}
	summary = mustRead(t, plan(deleted...))
	contains(t, summary.Markdown(CommentLimit), "  - and 2 more")
	equal(t, "named", strings.Count(summary.Markdown(CommentLimit), "googlesubs_x.y"), maxForgotten)
	equal(t, "named with no limit", strings.Count(summary.Markdown(NoLimit), "googlesubs_x.y"), maxForgotten+2)
}

func TestAPageThatJustFitsIsWhole(t *testing.T) {
	summary := mustRead(t, book(50, 50))
	whole := summary.Markdown(CommentLimit)
	equal(t, "page", summary.Markdown(len(whole)), whole)
	contains(t, summary.Markdown(len(whole)-1), "**1 row is left out**")
}

// rendered is a page as a Markdown parser sees it.
type rendered struct {
	// shape lists the blocks, and texts what each paragraph or cell shows.
	shape string
	texts []string
}

// GitHub acts on these after parsing, everywhere but in code.
var activeOnGitHub = regexp.MustCompile(`(?i)@|#\d|gh-\d|:[\w+-]+:|\$|www\.|://|&\w+;|\\`)

// render fails the test if the page holds more than text, code and its own marks.
func render(t *testing.T, page string) (r rendered) {
	t.Helper()
	if line := strings.ReplaceAll(page, "\n", ""); !utf8.ValidString(page) || Printable(line) != line {
		t.Errorf("the page has characters that cannot be printed: %q", page)
	}
	source := []byte(page)
	root := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Text:
			value := string(node.Value(source))
			r.texts[len(r.texts)-1] += value
			if node.Parent().Kind() != ast.KindCodeSpan && activeOnGitHub.MatchString(value) {
				t.Errorf("GitHub would act on %q", value)
			}
		case *ast.CodeSpan:
		case *ast.Heading, *ast.Paragraph, *ast.TextBlock, *gfm.TableCell:
			r.texts = append(r.texts, "")
			r.shape += node.Kind().String() + " "
		case *ast.Document, *ast.List, *ast.ListItem, *ast.Emphasis, *gfm.Table, *gfm.TableHeader, *gfm.TableRow:
			r.shape += node.Kind().String() + " "
		default:
			t.Errorf("the page has a %s:\n%s", node.Kind(), page)
		}
		return ast.WalkContinue, nil
	})
	return r
}

// everywhere puts one line of text into each place that users can reach.
func everywhere(line string) string {
	address := "googlesubs_x.y[" + line + "]"
	return read(plan(
		write(address, line, deferral), write(address, line, mayDefer), notice("warning", address, line, ""),
		notice("error", "", line, "A\n"+line+"\nB"),
		notice("warning", first, line, "A\n"+line+"\n"+order.String()),
		listed(firstBook, tally.List{Entries: []tally.Entry{{Rows: line, Summary: line, Cautions: []string{line}, Line: suspension}}}),
		listed(secondBook, tally.List{Deleted: []string{line}}),
		waits(firstBook, tally.WaitingEdit{Due: tally.Due{At: in(1).Add(61e9)}, Rows: line, Summary: line}),
		notice("warning", "x.a", line, line), notice("warning", "x.b", line, line), notice("warning", "x.c", line, line),
	)).Markdown(NoLimit)
}

var markup = []string{
	"@octocat", "ask @org/team", "fixes #1", "GH-12", "a|b", `a\|b`, `a\\|b`, `a\`, "|---|", "`", "a``b`", "``` x", "` @a `", "~~a~~",
	"*a*", "a _b_ c", "a __b__", "a_b_c",
	"[a](https://a.example)", "![a](b)", "[^1]", "[ ] a", "<img src=x>", "<!--", "</table>", "&#64;a", "&amp;", "www.acme.example",
	"see https://a.example", "a@b.example",
	"# a", "> a", "- a", "1. a", "1.a", "1.", "1) a", "3d.example", "1-\ta", "---", "===", "a :tada: b", "$x$", "a\rb", "a\x1b[2Jb",
	"a\u202eb", "a\u2028b", "a\tb", "a\x00b", "Müller (株)", "a  b",
}

func staysText(t *testing.T, line string) {
	line = strings.TrimSpace(strings.ReplaceAll(line, "\n", ""))
	if line == "" || !utf8.ValidString(line) {
		return
	}
	got, shown := render(t, everywhere(line)), Printable(line)
	equal(t, "shape", got.shape, render(t, everywhere("plain")).shape)
	address := "googlesubs_x.y[" + shown + "]"
	for _, want := range []string{shown, address, shown + " (" + address + ")", "It cannot be applied: " + shown, "Caution 1: " + shown} {
		if !slices.Contains(got.texts, want) {
			t.Errorf("%q is not among %q", want, got.texts)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, line := range markup {
		f.Add(line)
	}
	f.Fuzz(staysText)
}

// Markup needs its parts in the right order, which random bytes seldom give.
func TestMixturesOfMarkupStayText(t *testing.T) {
	parts := append(strings.Split("aaab11    __..::/\\||``()'\"=!+-", ""), "www", "http", "gh")
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var line strings.Builder
		for range 1 + random.IntN(8) {
			line.WriteString(parts[random.IntN(len(parts))])
		}
		staysText(t, line.String())
		staysText(t, "a"+line.String()+markup[random.IntN(len(markup))])
	}
}

func TestALineBreakInAKeyStaysInItsCell(t *testing.T) {
	got := render(t, mustRead(t, plan(write("googlesubs_x.y[\"a\n\n# @b\"]", "S\n@c", suspension))).Markdown(CommentLimit))
	equal(t, "last cells", strings.Join(got.texts[len(got.texts)-2:], " | "), `S\u000a@c | googlesubs_x.y["a\u000a\u000a# @b"]`)
}
