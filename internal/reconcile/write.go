package reconcile

import (
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

// A refusal is believed only after this many reads that explain nothing, since
// a read can lag the change that caused it.
const readsAfterRefusal = 3

// write is the history of one step within a run.
type write[A any] struct {
	step     Step[A]
	attempts int
	// err is the outcome of the latest attempt.
	err error
	// reads counts the reads since then that still called for the step.
	reads       int
	confirmedAt time.Time
	// doubted is true if any attempt had an unknown outcome.
	doubted bool
}

type verdict int

const (
	send verdict = iota
	hold
	fail
)

// decide says what to do about a step that a fresh read calls for.
func (w *write[A]) decide(step Step[A], retryTimeout time.Duration) verdict {
	w.reads++
	mayHaveLanded := w.confirmed() || w.doubted
	moved := step.Precondition != w.step.Precondition
	switch {
	case w.attempts == 0:
		return send
	case mayHaveLanded && (w.step.Once || step.Once):
		return hold
	case w.confirmed():
		// Most likely the reads lag. In case the confirmation was false, the write
		// is repeated after a while, but only where Google can tell that it is one.
		if !moved && !w.refused() && time.Since(w.confirmedAt) > retryTimeout/4 {
			return send
		}
		return hold
	case !w.refused() || moved:
		return send
	case w.doubted || w.reads < readsAfterRefusal:
		return hold
	}
	return fail
}

func (w *write[A]) record(step Step[A], err error) {
	w.step, w.err, w.reads = step, err, 0
	w.attempts++
	if err == nil {
		w.confirmedAt = time.Now()
	}
	w.doubted = w.doubted || gapi.ClassOf(err) == gapi.Uncertain
}

func (w *write[A]) confirmed() bool { return !w.confirmedAt.IsZero() }

func (w *write[A]) refused() bool { return w != nil && gapi.ClassOf(w.err) == gapi.Refused }

// obstruction is what the run is waiting out.
func (w *write[A]) obstruction() error {
	if w.err != nil {
		return w.err
	}
	return &gapi.Error{Cause: "Google accepted a change that its reads do not show yet"}
}

// unverified adds to the error that ends a run that the write may have landed.
func (w *write[A]) unverified(err error) error {
	if w == nil || !w.confirmed() && !w.doubted {
		return err
	}
	failure := *gapi.AsError(err)
	advice := "This step was sent, and no read has shown its result: " + w.step.Summary + ". "
	if w.step.Once {
		advice += "It was not sent again, because Google could carry it out twice. Wait a few minutes and plan again: " +
			"if it went through, the plan will not repeat it."
	} else {
		advice += "It is safe to apply again: the provider reads first, and does only what is left."
	}
	failure.Remedy = strings.TrimSpace(advice + "\n\n" + failure.Remedy)
	return &failure
}
