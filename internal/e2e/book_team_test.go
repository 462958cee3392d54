package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// It runs the team guide's nightly script in a real repository, whose origin is a folder.
func TestTheNightlyPullOfTheTeamGuide(t *testing.T) {
	w := newWorld(t, holds("acme", onFlexible), holds("birch", onFlexible), holds("cedar", onFlexible))
	w.needsPrograms("bash", "git")
	_, nightly, _ := strings.Cut(readGuide(t, "guides/team.md"), "```shell\n")
	nightly, _, _ = strings.Cut(nightly, "```")
	run := func(script string) string {
		t.Helper()
		output, succeeded := w.runScript(script)
		if !succeeded {
			t.FailNow()
		}
		return output
	}
	w.must(os.Mkdir(filepath.Join(w.Dir, "bin"), 0o700))
	w.must(os.Chmod(w.write("bin/gh", "#!/bin/sh\necho \"gh $*\"\n"), 0o700))
	w.adoptBook("customer,sku_id,seats\n", bookBlock())
	w.pull("state")
	run(`git config --global user.name Test; git config --global user.email test@example.com
		git init -q --bare origin.git; git init -q; git checkout -q -b main; git remote add origin ./origin.git
		git add book.csv; git commit -q -m Start; git push -q origin main`)
	equal(t, "a quiet night opens a pull request", strings.Contains(run(nightly), "gh pr"), false)

	w.atGoogle("acme", `"seats": 25`)
	contains(t, run(nightly), "seats 20 -> 25", "gh pr create")
	run("git branch monday")
	w.google.Advance(day)
	w.atGoogle("cedar", `"seats": 30`)
	run(nightly)

	// Both nights started from one commit, and both pulled acme's row. Google then changes both rows again.
	run("git switch -q main; git merge -q --no-edit monday; git merge -q --no-edit nightly-pull")
	w.atGoogle("acme", `"seats": 26`)
	w.atGoogle("cedar", `"seats": 31`)
	w.plan().isEmpty().warns("26 at Google, and 25 in the book", "31 at Google, and 30 in the book")
	w.wrote()
}
