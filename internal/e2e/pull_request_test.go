package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// fakeGH stands in for GitHub's CLI. It keeps what is posted, and says that the pull request is as in PULL_REQUEST.
const fakeGH = `#!/bin/sh
case "$1 $2 $3" in
  "pr comment 7") cat "$5" > posted ;;
  "pr view 7") echo "$PULL_REQUEST" ;;
  *) exit 1 ;;
esac
`

// literalVariable matches an entry of a step's env that has no expression for GitHub to fill in.
var literalVariable = regexp.MustCompile(`(?m)^ {10}(\w+): "(.*)"$`)

// runStep runs the script of a step in the example's workflow. env takes the place of the step's expressions.
func (w *world) runStep(name string, env ...string) (output string, succeeded bool) {
	w.Helper()
	pattern := regexp.MustCompile(`(?s)- name: ` + name + `\n(.*?)run: \|\n((?: {10}[^\n]*\n)+)`)
	step := pattern.FindStringSubmatch(w.read(".github/workflows/plan.yml"))
	if step == nil || strings.Contains(step[2], "${{") {
		w.Fatalf("the step %s has no script, or has values pasted into it: %q", name, step)
	}
	for _, variable := range literalVariable.FindAllStringSubmatch(step[1], -1) {
		env = append(env, variable[1]+"="+variable[2])
	}
	runner := []string{"RUNNER_TEMP=" + w.Dir, "GITHUB_OUTPUT=" + w.write("outputs", ""), "GITHUB_STEP_SUMMARY=" + w.write("summary", "")}
	return w.runScript(step[2], append(runner, env...)...)
}

func (w *world) workflowStep(name string, env ...string) (succeeded bool) {
	w.Helper()
	_, succeeded = w.runStep(name, env...)
	return succeeded
}

// stepPasses returns the value of the step's one output, if it has one.
func (w *world) stepPasses(name string, env ...string) string {
	w.Helper()
	if !w.workflowStep(name, env...) {
		w.Fatalf("the step %s failed", name)
	}
	_, value, _ := strings.Cut(strings.TrimSpace(w.read("outputs")), "=")
	return value
}

func (w *world) stepFails(name, message string, env ...string) {
	w.Helper()
	output, succeeded := w.runStep(name, env...)
	equal(w.T, "the step "+name+" succeeds", succeeded, false)
	contains(w.T, output, message)
}

func newPullRequest(t *testing.T) *world {
	t.Helper()
	w := newExample(t, "pull-request")
	w.needsPrograms("openssl")
	w.must(os.Mkdir(filepath.Join(w.Dir, "bin"), 0o700))
	w.must(os.Chmod(w.write("bin/gh", fakeGH), 0o700))
	w.setenv("NUMBER=7", "COMMIT=abc123", "PULL_REQUEST=OPEN abc123", "PLAN_PASSPHRASE=not a secret")
	return w
}

func (w *world) postedComment(result string) string {
	w.Helper()
	w.stepPasses("Post", "RESULT="+result)
	return w.read("posted")
}

func TestPullRequestPostsAPlanThatFailed(t *testing.T) {
	w := newPullRequest(t)
	contains(t, w.postedComment("failure"), "**The plan job failed.", "commit abc123")

	w.write("more.tf", namedSubscription("birch", `customer = "birch.example"`, sku(plus), "seats = 300"))
	w.stepFails("Plan", "the plan failed")
	contains(t, w.postedComment("failure"), "**The plan job failed.", "## The plan failed", "max_per_run", "annual_seats")
	w.wrote()
}

func TestPullRequestAppliesThePlanThatWasReviewed(t *testing.T) {
	w := newPullRequest(t)
	equal(t, "the plan has changes", w.stepPasses("Plan"), "true")
	contains(t, w.postedComment("success"), "## 1 write to Google\n", "`googlesubs_reseller_subscription.acme`")
	w.stepFails("Encrypt the plan", "add this secret", "PLAN_PASSPHRASE=")
	digest := "DIGEST=" + w.stepPasses("Encrypt the plan")
	equal(t, "the artifact is an open archive", strings.HasPrefix(w.read("tfplan.enc"), "PK"), false)
	w.wrote()

	// The job that applies starts on another machine, with only the artifact.
	w.must(os.Remove(filepath.Join(w.Dir, "tfplan")))
	w.stepFails("Check the plan", "has a newer commit", digest, "PULL_REQUEST=OPEN def456")
	w.stepFails("Check the plan", "is closed", digest, "PULL_REQUEST=CLOSED abc123")
	w.stepFails("Check the plan", "not the plan that was reviewed", "DIGEST=0123")
	w.stepFails("Check the plan", "not the plan that was reviewed", "DIGEST=")
	w.stepPasses("Check the plan", digest)

	w.write("main.tf", strings.Replace(w.read("main.tf"), "= 30", "= 35", 1))
	w.stepPasses("Apply")
	w.wrote("changeSeats")
	w.hasState("googlesubs_reseller_subscription.acme", "current_seats=30")
	w.stepFails("Apply", "stale")
	w.wrote()
}

func TestPullRequestExampleCanBeMadeReadOnly(t *testing.T) {
	w := newExample(t, "pull-request")
	w.apply("-var=read_only=true").fails("read-only")
	w.wrote()
}

func TestTheNightlyRunFailsOnDrift(t *testing.T) {
	const nightly = "TF_VAR_fail_on_drift=true"
	w := newPullRequest(t)
	acmeBecomes := func(fields string) { w.load(subscriptionBecomes(`"customer": "C01acme00"`, fields)) }
	_, snippet, _ := strings.Cut(readGuide(t, "guides/review.md"), "```terraform\n")
	snippet, _, _ = strings.Cut(snippet, "```")
	contains(t, w.read("main.tf"), snippet, "postcondition")
	w.apply().succeeds()
	w.wrote("changeSeats")
	w.stepPasses("Fail on drift", "CHANGES="+w.stepPasses("Plan", nightly))

	acmeBecomes(`"seats": 50`)
	w.stepFails("Fail on drift", "Google differs", "CHANGES="+w.stepPasses("Plan", nightly))

	// Seats on an annual plan cannot be taken back, so no plan has a change for this.
	acmeBecomes(`"plan": "ANNUAL_MONTHLY_PAY", "seats": 50, "commitment_end_time": "now+300d"`)
	equal(t, "a pull request's plan has changes", w.stepPasses("Plan"), "false")
	w.stepFails("Plan", "postcondition failed", nightly)
	contains(t, w.read("summary"), "## The plan failed", "an apply would not mend it", "50")
	w.wrote()
}
