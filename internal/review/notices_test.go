package review

import (
	"strings"
	"testing"
)

func TestSharedAdviceIsGivenOnceAndLast(t *testing.T) {
	page := mustRead(t, plan(
		notice("warning", "x.a", "3d.example is a trial", "Let it\nend."), notice("warning", "x.b", "B", "Twice."),
		notice("warning", "x.c", "C", "Let it\nend."),
		notice("warning", "x.d", "D", "Let it\nend."), notice("warning", "x.e", "E", "Twice."),
		notice("warning", "x.f", "F", "These rows:\n- row 2\n  row 3\n\nPull them."),
	)).Markdown(CommentLimit)
	equal(t, "page", page, strings.ReplaceAll(`## No writes to Google

### Warnings

- B (~x.b~)
  - Twice.
- E (~x.e~)
  - Twice.
- F (~x.f~)
  - These rows:
    - row 2
    - row 3
  - Pull them.
- For each of these 3: Let it end.
  - 3d.example is a trial (~x.a~)
  - C (~x.c~)
  - D (~x.d~)
`, "~", "`"))
}

func TestOnlyAFullPageHasTheTextBelowEachWrite(t *testing.T) {
	summary := mustRead(t, plan(write(first, "Buys it", order)))
	contains(t, summary.Markdown(NoLimit), "- Buys it (`"+first+"`)\n  - Take care.\n")
	equal(t, "on the usual page", strings.Contains(summary.Markdown(CommentLimit), "Take care"), false)
}
