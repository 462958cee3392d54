package e2e

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/tally"
	"terraform-provider-googlesubs/internal/tfcli"
)

// matrixRun puts all the writes through one fault, side by side, since they mostly wait.
type matrixRun struct {
	*world
	fault  matrixFault
	writes []matrixWrite
}

func newMatrixRun(t *testing.T, fault matrixFault, state string) matrixRun {
	t.Helper()
	m := matrixRun{newWorld(t), fault, matrixWrites()}
	m.write("terraform.tfstate", state)
	for _, write := range m.writes {
		m.load(write.world)
		m.writeRows(write, write.rowsAfter)
	}
	if fault.flipped {
		m.flipSwitches()
	}
	if fault.readLag > 0 {
		m.load(fmt.Sprintf(`{"switches": {"read_lag": %d}}`, fault.readLag))
	}
	for _, write := range m.writes {
		met := fault.Fault
		met.Method, met.Match = write.method, write.name
		if write.leadsTo != "" {
			met.Times = 1 // No read need show it, so only a reply lets the run go on.
		}
		m.inject(met)
	}
	return m
}

// flipSwitches also takes away the etag, without which a deferral goes by v1, and a revoke is sent once.
func (m matrixRun) flipSwitches() {
	m.load(playTheOtherWay)
	m.load(subscriptionsTheOtherWay)
	m.load(customersTheOtherWay)
	if m.fault.Times < 0 {
		// Nothing could ever confirm a field that no read shows, and that every reply refuses.
		m.load(`{"switches": {"omit_customer_field": ""}}`)
	}
	for i, write := range m.writes {
		m.writes[i].method = strings.Replace(write.method, "subscriptionsv2.defer", "subscriptions.defer", 1)
		m.writes[i].once = write.once || strings.HasSuffix(write.method, "revoke")
	}
}

func (m matrixRun) applyWrites(settings ...string) outcome {
	m.Helper()
	settings = append(settings, m.fault.timeouts()...)
	blocks := []string{providerBlock(settings...), providerBlock(append(settings, `alias = "v1"`, onV1)...)}
	for _, write := range m.writes {
		blocks = append(blocks, write.after)
	}
	return m.configure(blocks...).apply(fmt.Sprint("-parallelism=", len(m.writes)))
}

// matrixEnding is how the first apply leaves a write.
type matrixEnding string

const (
	endsDone matrixEnding = "done"
	// endsRefused is a failure that the next apply tries again.
	endsRefused matrixEnding = "refused"
	// endsUnconfirmed is a failure that the provider must remember.
	endsUnconfirmed matrixEnding = "unconfirmed"
	// endsOnRecord is a refusal of a write that leaves no trace. It is remembered, and the next apply tries again.
	endsOnRecord matrixEnding = "refused, and on record"
	// endsEitherWay is for a write that is safe to repeat, and so is not waited for once the token is refused.
	endsEitherWay matrixEnding = "done or refused"
)

func (m matrixRun) endingOf(write matrixWrite) matrixEnding {
	blind := write.blind || write.blindOnceDone && m.fault.lands()
	switch {
	case blind && m.fault.Kind != emulator.Lag, write.once && m.fault.lost:
		return endsUnconfirmed
	case m.fault.Status == http.StatusUnauthorized && !write.once && (m.fault.readLag > 0 || write.leadsTo != ""):
		return endsEitherWay
	case m.fault.final && write.traceless:
		return endsOnRecord
	case m.fault.final && write.leadsTo == "", m.fault.Kind == emulator.Quota && write.once:
		return endsRefused
	}
	return endsDone
}

func (m matrixRun) check() {
	first := m.applyWrites()
	for _, write := range m.writes {
		m.checkFirstApply(write, first)
	}
	if m.Failed() {
		m.Fatalf("the first apply: %s", withoutWrites(first))
	}
	second := m.applyWrites()
	release := m.checkSecondApply(second)
	if len(release) > 0 || second.find("error", []string{inconsistentPlan}) {
		third := m.applyWrites(`send_again = ["` + strings.Join(release, `", "`) + `"]`)
		if len(release) > 0 {
			third.succeeds()
		}
	}

	m.awaitLateCalls()
	for _, write := range m.writes {
		effects := map[string]int{cmp.Or(write.leadsTo, write.method): 0}
		for _, call := range m.writesOf(write) {
			if call.Changed {
				effects[call.Method]++
			}
		}
		for method, count := range effects {
			equal(m.T, "effects of "+write.name+" by "+method, count, 1)
		}
	}
	// A second apply that had nothing to do has shown this already.
	if len(release) > 0 || second.ExitCode != 0 || len(m.leftToDo(second)) > 0 {
		last := m.plan().succeeds()
		if left := m.leftToDo(last); len(left) > 0 {
			m.Errorf("the last plan still changes %q: %s", left, last)
		}
	}
}

// leftToDo passes over what has landed unseen, which stays unfinished until the user imports it.
func (m matrixRun) leftToDo(planned outcome) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(planned.Changes)), func(address string) bool {
		return m.fault.lands() && slices.ContainsFunc(m.writes, func(write matrixWrite) bool {
			return strings.HasSuffix(address, "."+write.name) && m.endingOf(write) == endsUnconfirmed
		})
	})
}

func (m matrixRun) checkFirstApply(write matrixWrite, first outcome) {
	calls, want := m.writesOf(write), m.endingOf(write)
	if !slices.ContainsFunc(calls, func(call emulator.Call) bool { return call.Fault == m.fault.Kind }) {
		m.Errorf("%s (%s) did not meet the fault", write.name, write.method)
	}
	if want == endsEitherWay {
		return
	}
	// An error would taint a new resource, so a create that has a write to remember only warns.
	wantWarning := (want == endsUnconfirmed || want == endsOnRecord) && write.before == ""
	equal(m.T, write.name+" ends in an error", first.find("error", []string{write.name}), want != endsDone && !wantWarning)
	equal(m.T, write.name+" is stored with a warning", first.find("warning", []string{write.name, "stored all the same"}), wantWarning)
	if want != endsDone {
		equal(m.T, "calls of "+write.name+", which is "+string(want), len(calls), 1)
	}
}

var matrixAdvice = regexp.MustCompile(`send_again = \["([^"]+)"\]`)

// checkSecondApply returns the IDs that a user would put in send_again, having found
// that those writes did not land.
func (m matrixRun) checkSecondApply(second outcome) (release []string) {
	for _, write := range m.writes {
		if m.endingOf(write) != endsUnconfirmed {
			// If the first write shows only between the plan and the apply, a new resource stops, since its writes have changed.
			isHeldToItsPlan := m.endingOf(write) == endsEitherWay && write.before == "" &&
				second.find("error", []string{write.name, inconsistentPlan})
			equal(m.T, write.name+" fails in the second apply", second.find("error", []string{write.name}), isHeldToItsPlan)
			continue
		}
		equal(m.T, "calls of "+write.name+" after the second apply", len(m.writesOf(write)), 1)
		id := advisedID(second, write)
		if id == "" {
			m.Errorf("the plan gives no way out for %s", write.name)
		} else if !m.fault.lands() {
			release = append(release, id)
		}
	}
	if m.Failed() {
		m.Fatalf("the second apply: %s", withoutWrites(second))
	}
	return release
}

// withoutWrites leaves out the warnings that only name a write, for a failure that can be read.
func withoutWrites(said outcome) outcome {
	said.Diagnostics = slices.DeleteFunc(slices.Clone(said.Diagnostics), func(diagnostic tfcli.Diagnostic) bool {
		_, _, isWrite, _ := tally.Cut(diagnostic.Detail)
		return isWrite
	})
	return said
}

func advisedID(said outcome, write matrixWrite) string {
	for _, diagnostic := range said.Diagnostics {
		if advice := matrixAdvice.FindStringSubmatch(diagnostic.Detail); advice != nil && strings.Contains(diagnostic.String(), write.name) {
			return advice[1]
		}
	}
	return ""
}

// writesOf counts a batch as one write, and leaves out its parts.
func (w *world) writesOf(write matrixWrite) []emulator.Call {
	return slices.DeleteFunc(w.google.Calls(), func(call emulator.Call) bool {
		return !call.Write || !strings.Contains(call.URL+call.Body, write.name) || write.method == "batch" && call.Method != "batch"
	})
}

func (w *world) awaitLateCalls() {
	for slices.ContainsFunc(w.google.Calls(), func(call emulator.Call) bool { return call.Status == 0 }) {
		time.Sleep(20 * time.Millisecond)
	}
}
