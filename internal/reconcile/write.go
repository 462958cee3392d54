package reconcile

import (
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

// No status proves that a write was not carried out: a proxy may send a call twice,
// and pass on the second answer. So a refusal is believed only after reads that show
// no effect, and after more of them where being wrong would cost money.
const (
	readsAfterRefusal       = 3
	readsAfterCostlyRefusal = 5
	firstPauseAfterRefusal  = 125 * time.Millisecond
)

// write is the history of one step within a run.
type write[O, A any] struct {
	step Step[A]
	// before is the read that the first attempt rested on.
	before   O
	attempts int
	// err is the outcome of the latest attempt, which ended at sentAt.
	err    error
	sentAt time.Time
	// reads counts the reads since then that still called for the step.
	reads       int
	confirmedAt time.Time
	// outcomeUnknown is true if any attempt got no clear answer from Google, so that it may still take effect.
	outcomeUnknown bool
	// refused is true after a refusal, until enough reads have shown that the write really had no effect.
	refused bool
	// settled is true once a read has shown what came of it.
	settled bool
	// isOwn is true once this run has attempted the write. It is false if only another resource has sent it.
	isOwn bool
	// attemptIsOpen is true until the caller has been told what came of the latest attempt.
	attemptIsOpen bool
	// wasDone is true once the caller has been told that an attempt took effect.
	wasDone bool
}

type verdict int

const (
	send verdict = iota
	// hold waits within retry_timeout, and reads again.
	hold
	// verify reads again to check a refusal. That is no retry, so it has no time-out.
	verify
	fail
)

// decide says what to do about a step that a fresh read calls for.
func (w *write[O, A]) decide(step Step[A], retryTimeout time.Duration, outOfTime bool) verdict {
	w.reads++
	w.settled = false
	w.step.Once = w.step.Once || step.Once
	w.step.Invisible = w.step.Invisible || step.Invisible
	moved := step.Precondition != w.step.Precondition
	cannotRetry := outOfTime || w.err != nil && gapi.ClassOf(w.err) == gapi.Fatal
	switch {
	case w.attempts == 0:
		return send
	case w.step.Invisible && w.mayHaveLanded() && !w.confirmed():
		return fail
	case !w.confirmed() && !w.outcomeUnknown:
		return w.afterRefusal(moved, cannotRetry)
	case cannotRetry:
		return fail
	case w.step.Once:
		return hold
	case w.confirmed():
		// Google accepted the write, so most likely the reads lag. In case it was lost all the same, it
		// is repeated after a while. That is safe only while its precondition is unchanged.
		if !moved && !w.isFinal() && time.Since(w.confirmedAt) > retryTimeout/4 {
			return send
		}
		return hold
	case w.isFinal() && !moved:
		return hold // An earlier attempt may be the cause, and not show yet.
	}
	return send
}

// afterRefusal decides for a write whose every attempt was refused or never reached Google. If Once is set, a refused write is not
// repeated: it may have taken effect all the same, reads can lag for any time, and a run must never do more than was approved.
func (w *write[O, A]) afterRefusal(moved, cannotRetry bool) verdict {
	usedItsOnlyAttempt := w.refused && w.step.Once
	switch {
	case !cannotRetry && !usedItsOnlyAttempt && (moved || !w.isFinal()):
		return send
	case w.refused && (w.step.Once || w.step.NeedsStoredRead) && w.reads < readsAfterCostlyRefusal:
		return verify
	case !cannotRetry && w.reads < readsAfterRefusal:
		return hold
	}
	// The refusal is now believed, since the next run reads again before it writes. The exception is a write that needs the stored read
	// and is not marked Once. A later read may not show it, and nothing else would stop a repeat, so it stays unconfirmed.
	w.refused = w.refused && w.step.NeedsStoredRead && !w.step.Once
	return fail
}

func (w *write[O, A]) record(step Step[A], err error) {
	w.step, w.err, w.sentAt, w.reads = step, err, time.Now(), 0
	w.attempts++
	w.isOwn, w.attemptIsOpen = true, true
	switch {
	case err == nil:
		w.confirmedAt = w.sentAt
	case !gapi.MayHaveLanded(err):
	case gapi.ClassOf(err) == gapi.Uncertain:
		w.outcomeUnknown = true
	default:
		w.refused = true
	}
}

// disprove records a read's proof that no attempt took effect, or ever can.
func (w *write[O, A]) disprove() {
	w.confirmedAt, w.outcomeUnknown, w.refused = time.Time{}, false, false
}

func (w *write[O, A]) confirmed() bool { return !w.confirmedAt.IsZero() }

func (w *write[O, A]) mayHaveLanded() bool { return w.confirmed() || w.outcomeUnknown || w.refused }

// fate is that of the latest attempt. A write counts as done only once, however often it was sent.
func (w *write[O, A]) fate() Fate {
	switch {
	case !w.mayHaveLanded():
		return Refused
	case !w.wasDone && (w.err == nil || w.settled):
		w.wasDone = true
		return Done
	case gapi.Declined(w.err) && !w.step.Once && !w.step.NeedsStoredRead:
		return Refused
	}
	return Unknown
}

// asSent gives the write with the cautions that matter once it has been sent.
func (w *write[O, A]) asSent() Write {
	sent := w.step.WithoutAction()
	sent.Cautions = nil
	if !w.settled && !w.confirmed() {
		sent.AddCaution(Caution{Key: "unconfirmed", Text: "It was sent, and no read has shown its result."})
	}
	return sent
}

// isFinal reports whether Google would refuse the same call again.
func (w *write[O, A]) isFinal() bool { return gapi.ClassOf(w.err) == gapi.Refused }

// obstruction is what the run is waiting out.
func (w *write[O, A]) obstruction() error {
	switch {
	case w.err != nil:
		return w.err
	case w.confirmed():
		return &gapi.Error{Cause: "Google accepted a change that its reads do not show yet"}
	}
	return &gapi.Error{Cause: "another resource has sent the same write, and Google's reads do not show it yet"}
}

// explain adds advice to the error that ends a run. It says whether the write may have taken effect, and what to do next.
func (w *write[O, A]) explain(err error) error {
	if w == nil || w.attempts == 0 || !w.mayHaveLanded() && (!w.step.Once || !gapi.MayHaveLanded(w.err)) {
		return err
	}
	failure := *gapi.AsError(err)
	if !w.mayHaveLanded() {
		failure.Remedy = "Reads show no effect of this write: " + w.step.Summary + ". One apply never sends it twice. " +
			"Reads can lag, so wait a few minutes before you apply it again.\n\n" + failure.Remedy
		failure.Remedy = strings.TrimSpace(failure.Remedy)
		return &failure
	}
	advice := "This write was sent, and no read has shown its result: " + w.step.Summary + ". "
	switch {
	case w.step.Once:
		advice += "It was not sent again, because Google could carry it out twice, and the next apply does not send it either. " +
			"Wait a few minutes and plan again: that plan says what is left to do. " + w.step.WhereToLook
	case w.step.NeedsStoredRead:
		advice += "It is unconfirmed, and a later read may no longer be able to tell. Run terraform apply again within a day, " +
			"and keep the resource until then. " +
			"That reads first, sends only what is missing, and stores what it finds, which a plan alone does not."
	default:
		advice += "It is safe to apply again: the provider reads first, and does only what is left."
	}
	failure.Remedy = strings.TrimSpace(strings.TrimSpace(advice) + "\n\n" + failure.Remedy)
	return &failure
}
