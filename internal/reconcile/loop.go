package reconcile

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/tally"
)

// Target is one thing at Google together with its goal. O is what a read of it gives.
type Target[O, A any] interface {
	// String is what messages call it, and holds no secret.
	String() string
	// Subject is pure. It must also work for the zero value of O, which it is given before the first read.
	Subject(O) Subject
	// Read asks Google now.
	Read(context.Context) (O, error)
	// Plan is pure.
	Plan(O) Plan[A]
	// Write sends the action once, with the precondition from the given read. If the reply holds something that must
	// be kept, such as a new customer's ID, Write adds it to that read, because the next read may fail.
	Write(context.Context, *O, A) error
}

// Options bound a run.
type Options struct {
	Guards
	RetryTimeout time.Duration
	// Approved is what the reviewed plan showed. If it is nil, the run is held to its own first plan.
	Approved *Approval
	// Reserve, if set, is told of each cost before it is incurred, and may refuse it.
	Reserve func(tally.Costs) error
	// SentOnce, if set, holds what other runs have sent to the same customer or purchase. This run adds its own writes.
	SentOnce SentOnce
	// BeforeWrite, if set, is called before each attempt, and may refuse it.
	BeforeWrite func(Write) error
	// AfterWrite, if set, is called once for each attempt, as soon as nothing more can be learnt of it.
	AfterWrite func(Write, Fate)
}

// SentOnce holds the keys of the writes that must not be sent again. The value is Google's refusal if reads
// have confirmed that the write had no effect, and is nil if the write may have taken effect.
type SentOnce map[string]error

// Fate is what came of one attempt at a write.
type Fate string

// The fates, as the journal records them.
const (
	// Done means that Google accepted the write, or that a read showed its effect.
	Done Fate = "done"
	// Refused means that the write had no effect.
	Refused Fate = "refused"
	// Unknown means that the write may have taken effect, or may still do so.
	Unknown Fate = "unknown"
)

// Result is how far a run got. The goal is met if Err is nil and the plan is
// not blocked.
type Result[O, A any] struct {
	// Observed is the last read, or nil if none succeeded.
	Observed *O
	// Plan is what was left to do after that read.
	Plan Plan[A]
	// Finished lists the arguments that this run's writes brought about.
	Finished []Argument
	// Skipped lists the repairs of drift that were not sent, because the plan did not name them.
	Skipped []Step[A]
	// Unconfirmed lists the steps that may have taken effect, though no read has shown it.
	Unconfirmed []Step[A]
	// Sent lists the writes that took effect, or may have, with the values that were really sent.
	Sent []Write
	// Wrote is true if any write was attempted.
	Wrote bool
	// NeedsStoredRead is true if a step may have taken effect, and a later run could learn that only from Observed.
	NeedsStoredRead bool
	Err             error
}

// Run reads, plans and takes the first step, again and again, until no step is
// left. A write is judged by the read that follows it, never by its reply alone.
func Run[O, A any](ctx context.Context, target Target[O, A], options Options) Result[O, A] {
	r := run[O, A]{target: target, options: options}
	ctx, r.retryBudget = gapi.WithRetryBudget(ctx, options.RetryTimeout)
	r.result.Err = r.loop(ctx)
	for _, w := range r.writes {
		r.remember(w)
	}
	return r.result
}

type run[O, A any] struct {
	target      Target[O, A]
	options     Options
	retryBudget *gapi.RetryBudget
	// gaveUp is set when retry_timeout has run out. One last read still judges the write.
	gaveUp error
	writes []*write[O, A]
	// pending is the latest write, until a read settles it.
	pending  *write[O, A]
	reserved tally.Costs
	result   Result[O, A]
}

func (r *run[O, A]) loop(ctx context.Context) error {
	for {
		if err := r.read(ctx); err != nil {
			return r.pending.explain(err)
		}
		plan := r.result.Plan
		if plan.Blocked() {
			return nil
		}
		if len(plan.Steps) == 0 {
			return refusal(r.options.Unconfirmed, plan.Withheld)
		}
		next := r.writeOf(plan.Steps[0])
		if r.gaveUp != nil && next.attempts == 0 {
			return r.gaveUp
		}
		r.pending = next

		switch next.decide(plan.Steps[0], r.options.RetryTimeout, r.gaveUp != nil) {
		case fail:
			if !next.mayHaveLanded() {
				r.result.Observed = &next.before // The write had no effect, so drop what it added to the read.
			}
			return next.explain(cmp.Or(r.gaveUp, next.obstruction()))
		case verify:
			if err := gapi.Pause(ctx, firstPauseAfterRefusal<<next.reads); err != nil {
				return next.explain(err)
			}
		case hold:
			r.gaveUp = r.retryBudget.Wait(ctx, next.obstruction(), next.attempts)
		case send:
			if admitted, err := r.admit(plan); !admitted {
				return err
			}
			if err := r.send(ctx, next, plan.Steps[0]); err != nil {
				return err
			}
		}
	}
}

// send returns an error only if no read could change the outcome.
func (r *run[O, A]) send(ctx context.Context, w *write[O, A], step Step[A]) error {
	if ctx.Err() != nil {
		return w.explain(gapi.Interrupted())
	}
	r.closeAttempt(w)
	if r.options.BeforeWrite != nil {
		if err := r.options.BeforeWrite(step.WithoutAction()); err != nil {
			return w.explain(err)
		}
	}
	if w.attempts == 0 {
		w.before = *r.result.Observed
	}
	w.record(step, r.target.Write(gapi.WithAttempt(ctx, w.attempts+1), r.result.Observed, step.Action))
	r.result.Wrote = true
	switch {
	case w.err == nil:
		r.closeAttempt(w)
	case gapi.ClassOf(w.err) != gapi.Fatal:
		r.gaveUp = r.retryBudget.Wait(ctx, w.err, w.attempts)
	case !w.mayHaveLanded():
		return w.err
	}
	return nil
}

// closeAttempt passes the fate of the write's latest attempt to AfterWrite. It does so only once for each attempt.
func (r *run[O, A]) closeAttempt(w *write[O, A]) {
	if w.attemptIsOpen && r.options.AfterWrite != nil {
		r.options.AfterWrite(w.step.WithoutAction(), w.fate())
	}
	w.attemptIsOpen = false
}

func (r *run[O, A]) read(ctx context.Context) error {
	observed, err := r.target.Read(ctx)
	if err != nil {
		return err
	}
	plan := Guard(r.options.Guards, r.target, observed, r.target.Plan(observed))
	r.result.Observed, r.result.Plan = &observed, plan
	switch w := r.pending; {
	case w == nil:
	case slices.Contains(plan.Missed, w.step.Key):
		w.disprove()
		r.closeAttempt(w)
		r.pending = nil
	case plan.settles(w.step.Key):
		for _, repair := range w.step.Repairs {
			if !plan.Leaves(repair.Argument) {
				r.result.Finished = append(r.result.Finished, repair.Argument)
			}
		}
		w.settled = true
		r.closeAttempt(w)
		r.pending, r.gaveUp = nil, nil
		r.retryBudget.Progress()
	}
	return nil
}

func (r *run[O, A]) writeOf(step Step[A]) *write[O, A] {
	if i := slices.IndexFunc(r.writes, func(w *write[O, A]) bool { return w.step.Key == step.Key }); i >= 0 {
		return r.writes[i]
	}
	w := &write[O, A]{step: step}
	// Another resource has sent this, and reads may not show it yet.
	if refusal, sent := r.options.SentOnce[step.Key]; sent && step.Once {
		w.before, w.attempts, w.err = *r.result.Observed, 1, refusal
		w.outcomeUnknown, w.refused = refusal == nil, refusal != nil
	}
	r.writes = append(r.writes, w)
	return w
}

// remember adds a write that may have taken effect to the result. If the write is sent once and may have reached Google, it
// also goes into SentOnce, so that the next resource for the same customer or purchase does not repeat it.
func (r *run[O, A]) remember(w *write[O, A]) {
	r.closeAttempt(w)
	var refusal error
	switch {
	case w.mayHaveLanded():
		if w.isOwn {
			r.result.Sent = append(r.result.Sent, w.asSent())
		}
		if !w.settled {
			r.result.Unconfirmed = append(r.result.Unconfirmed, w.step)
		}
		r.result.NeedsStoredRead = r.result.NeedsStoredRead || w.step.NeedsStoredRead
	case w.err != nil && gapi.MayHaveLanded(w.err):
		refusal = w.err
	default:
		return
	}
	if r.options.SentOnce != nil && w.step.Once {
		r.options.SentOnce[w.step.Key] = refusal
	}
}

// admit decides whether the plan's first step may be sent. Steps that the reviewed
// plan did not name are never sent: they end the run with an error, unless all that
// is left is drift, which the next plan will show.
//
// Every write that may have landed counts against the approval, whatever Google answered. So no
// planner can go past the approval, or a limit, by asking again under a new key.
func (r *run[O, A]) admit(plan Plan[A]) (admitted bool, err error) {
	if r.options.Approved == nil {
		r.options.Approved = new(Approve(plan.Steps))
	}
	// Once another write may have taken effect, the steps depend on what Google made of it, which the plan could only guess.
	if !slices.ContainsFunc(r.writes, func(w *write[O, A]) bool { return w != r.pending && w.mayHaveLanded() }) {
		r.options.Approved = new(withoutOutdated(*r.options.Approved, plan.Steps))
	}
	r.options.Approved = new(narrow(*r.options.Approved, plan.Steps))
	var steps []Step[A]
	for _, earlier := range r.writes {
		if earlier.mayHaveLanded() && !plan.has(earlier.step.Key) {
			steps = append(steps, earlier.step)
		}
	}
	done := len(steps)
	steps = append(steps, plan.Steps...)
	named, unnamed := SplitByApproval(*r.options.Approved, steps)
	if len(unnamed) > 0 {
		rest := steps[len(steps)-len(unnamed):]
		onlyDriftIsLeft := slices.EqualFunc(rest, unnamed, func(a, b Step[A]) bool { return a.Key == b.Key && a.Drift })
		if !onlyDriftIsLeft {
			return false, &gapi.Error{
				Cause: "it changed after the plan was made",
				Evidence: strings.TrimSpace("Reaching the goal now takes a write that the plan did not show: " + unnamed[0].Sentence() + ". " +
					strings.Join(unnamed[0].CautionTexts(), " ")),
				Remedy: "That write was not sent. Run terraform plan again, without -refresh=false, and review it.",
			}
		}
		if len(named) <= done {
			r.result.Skipped = unnamed
			return false, nil
		}
	}
	// All that is left is reserved at once, so that a limit never stops a change half-way.
	more := Plan[A]{Steps: named}.Costs().Beyond(r.reserved)
	if r.options.Reserve != nil {
		if err := r.options.Reserve(more); err != nil {
			return false, err
		}
	}
	r.reserved = r.reserved.Plus(more)
	return true, nil
}
