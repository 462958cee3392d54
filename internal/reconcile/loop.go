package reconcile

import (
	"context"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

// Target is one subscription together with its goal. O is what a read of it gives.
type Target[O, A any] interface {
	// Read asks Google now.
	Read(context.Context) (O, error)
	// Plan is pure.
	Plan(O) Plan[A]
	// Write sends the action once, on the precondition of the given read.
	Write(context.Context, O, A) error
}

// Options bound a run.
type Options struct {
	RetryTimeout time.Duration
	// Approved is what the reviewed plan showed. If that cannot be known, leave
	// it nil, and the run is held to its own first plan.
	Approved *Costs
}

// Result is how far a run got. The goal is met if Err is nil and the plan is
// not blocked.
type Result[O, A any] struct {
	// Observed is the last read, or nil if none succeeded.
	Observed *O
	// Plan is what was left to do after that read.
	Plan Plan[A]
	// Finished lists the arguments that this run's writes brought about.
	Finished []Argument
	// Wrote is true if any write was sent.
	Wrote bool
	Err   error
}

// Run reads, plans and takes the first step, again and again, until no step is
// left. A write is judged by the read that follows it, never by its reply alone.
func Run[O, A any](ctx context.Context, target Target[O, A], options Options) Result[O, A] {
	r := run[O, A]{target: target, options: options, writes: map[string]*write[A]{}}
	ctx, r.patience = gapi.WithPatience(ctx, options.RetryTimeout)
	r.result.Err = r.loop(ctx)
	r.result.Wrote = len(r.writes) > 0
	return r.result
}

type run[O, A any] struct {
	target   Target[O, A]
	options  Options
	patience *gapi.Patience
	writes   map[string]*write[A]
	// pending is the latest write, until a read no longer calls for it.
	pending *write[A]
	result  Result[O, A]
}

func (r *run[O, A]) loop(ctx context.Context) error {
	// When patience runs out, one last read still gets to judge the write.
	var gaveUp error
	for {
		if err := r.read(ctx); err != nil {
			return r.pending.unverified(err)
		}
		plan := r.result.Plan
		if plan.Blocked() || len(plan.Steps) == 0 {
			return nil
		}
		next := r.writeOf(plan.Steps[0])
		if gaveUp != nil && (next == r.pending || r.pending.refused()) {
			return next.unverified(gaveUp)
		}
		r.pending, gaveUp = next, nil

		switch next.decide(plan.Steps[0], r.options.RetryTimeout) {
		case fail:
			return next.err
		case send:
			if err := r.checkApproved(plan); err != nil {
				return err
			}
			next.record(plan.Steps[0], r.target.Write(gapi.WithAttempt(ctx, next.attempts+1), *r.result.Observed, plan.Steps[0].Action))
			if next.err == nil {
				continue
			}
			if gapi.ClassOf(next.err) == gapi.Fatal {
				return next.unverified(next.err)
			}
		case hold:
		}
		gaveUp = r.patience.Wait(ctx, next.obstruction(), next.attempts)
	}
}

func (r *run[O, A]) read(ctx context.Context) error {
	observed, err := r.target.Read(ctx)
	if err != nil {
		return err
	}
	plan := r.target.Plan(observed)
	r.result.Observed, r.result.Plan = &observed, plan
	// A blocked plan may lack a step because the planner never got to it.
	if r.pending != nil && !plan.has(r.pending.step.Key) && !plan.Blocked() && !r.pending.refused() {
		for _, repair := range r.pending.step.Repairs {
			if !plan.Leaves(repair.Argument) {
				r.result.Finished = append(r.result.Finished, repair.Argument)
			}
		}
		r.pending = nil
		r.patience.Progress()
	}
	return nil
}

func (r *run[O, A]) writeOf(step Step[A]) *write[A] {
	if r.writes[step.Key] == nil {
		r.writes[step.Key] = &write[A]{step: step}
	}
	return r.writes[step.Key]
}

// checkApproved stops the run if what Google has confirmed, plus what is still
// to be sent, comes to more than was approved.
func (r *run[O, A]) checkApproved(plan Plan[A]) error {
	if r.options.Approved == nil {
		r.options.Approved = new(plan.Costs())
	}
	var total Costs
	for key, earlier := range r.writes {
		if earlier.confirmed() && !plan.has(key) {
			total = total.Plus(earlier.step.Costs)
		}
	}
	for _, step := range plan.Steps {
		if total = total.Plus(step.Costs); !total.Within(*r.options.Approved) {
			return &gapi.Error{
				Cause:    "it changed after the plan was made",
				Evidence: "Reaching the goal now takes a step that the plan did not show: " + step.Summary + ".",
				Remedy:   "That step was not sent. Run terraform plan again and review it.",
			}
		}
	}
	return nil
}
