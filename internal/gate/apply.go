package gate

import (
	"context"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Job is one goal to apply.
type Job[O, A any] struct {
	Target reconcile.Target[O, A]
	Guards reconcile.Guards
	// Approved is what the plan named. Nothing else is sent.
	Approved reconcile.Approval
	// Request describes the goal, so that the record can note which goal each unconfirmed write was sent for.
	Request reconcile.Request
	// Last is the latest read, or the zero value. It only tells whose lock to take.
	Last O
	// ReadShared, if set, answers from a read that the run shares. That read may be out of date, so no write is based on it.
	ReadShared func(context.Context) (O, error)
}

// Outcome is what came of a job.
type Outcome[O, A any] struct {
	reconcile.Result[O, A]
	// Record is the record of unconfirmed writes, as the job leaves it.
	Record reconcile.Record
	// Warnings say where the apply did less than its plan, or could not keep the journal.
	Warnings []reconcile.Obstacle
}

// Apply carries out a job. It reads before and after every write.
func Apply[O, A any](ctx context.Context, g *Gate, job Job[O, A]) Outcome[O, A] {
	var outcome Outcome[O, A]
	outcome.Result = run(ctx, g, job, &outcome.Warnings)
	outcome.Record = reconcile.RecordAfter(job.Guards, outcome.Result, job.Request)
	name := job.Target.String()
	for _, step := range reconcile.Merge(outcome.Skipped) {
		outcome.Warnings = append(outcome.Warnings, reconcile.Obstacle{
			Argument: step.Argument,
			Summary:  name + " changed after the plan was made, so the apply did not " + step.Kind.Does,
			Remedy: "Reaching the goal now takes a write that the plan did not show: " + step.Sentence() + ". " +
				"It was not sent. The next plan that refreshes will show it.",
		})
	}
	failed := outcome.Err != nil || outcome.Plan.Blocked()
	if fallsShort(outcome.Sent, job.Approved) && (!failed || len(outcome.Sent) > 0) {
		outcome.Warnings = append(outcome.Warnings, describeShortfall(name, outcome.Sent, failed))
	}
	return outcome
}

func run[O, A any](ctx context.Context, g *Gate, job Job[O, A], warnings *[]reconcile.Obstacle) reconcile.Result[O, A] {
	target, last := job.Target, job.Last
	read := target.Read
	if job.ReadShared != nil {
		read = job.ReadShared
	}
	// Where nothing is to be written, the shared read will do. That keeps the
	// adoption of a thousand subscriptions as cheap as their refresh.
	sharedWillDo := job.ReadShared != nil && len(job.Approved) == 0 && len(job.Guards.Unconfirmed) == 0
	if sharedWillDo || target.Subject(last).Owner == "" {
		var err error
		if last, err = read(ctx); err != nil {
			return reconcile.Result[O, A]{Err: err}
		}
		if plan := Plan(job.Guards, target, last); plan.IsMet() && len(job.Approved) == 0 {
			return reconcile.Result[O, A]{Observed: &last, Plan: plan}
		}
	}

	subject := target.Subject(last)
	lock, err := g.locks.take(ctx, subject.Owner)
	if err != nil {
		return reconcile.Result[O, A]{Err: err}
	}
	defer lock.release()
	entry := g.journal.entryFor(g.JournalFile, target.String(), subject)
	return reconcile.Run(ctx, target, reconcile.Options{
		Guards: job.Guards, RetryTimeout: g.RetryTimeout, Approved: &job.Approved, SentOnce: lock.sentOnce,
		Reserve: func(costs tally.Costs) error { return g.counter.reserve(g.Limits, costs) },
		BeforeWrite: func(write reconcile.Write) error {
			if err := g.checkRefunds(party{name: target.String(), subject: subject.Key}, write); err != nil {
				return err
			}
			return entry.sending(write)
		},
		AfterWrite: func(write reconcile.Write, fate reconcile.Fate) {
			if err := entry.ended(write, fate); err != nil {
				*warnings = append(*warnings, reconcile.Obstacle{
					Summary: "The journal lacks the outcome of a write: " + write.Sentence(),
					Remedy:  "The outcome is " + string(fate) + ". It could not be added to journal_file: " + err.Error() + ".",
				})
			}
		},
	})
}

// checkRefunds repeats the plan's check for double refunds just before a write. The plan may
// not have known the order's ID, and Terraform does not plan a destroy again.
func (g *Gate) checkRefunds(own party, write reconcile.Write) error {
	g.registry.mu.Lock()
	defer g.registry.mu.Unlock()
	if twice := g.registry.noteRefunds(own, []reconcile.Write{write}); len(twice) > 0 {
		return &gapi.Error{Cause: "another resource in this run refunds the same order", Remedy: "Nothing was sent. " + twice[0].Remedy}
	}
	return nil
}

// fallsShort reports whether a write that the plan gave as certain was not sent, or was smaller.
func fallsShort(sent []reconcile.Write, planned reconcile.Approval) bool {
	sent = reconcile.Merge(sent)
	return slices.ContainsFunc(planned, func(approved reconcile.Approved) bool {
		// How many calls it took does not matter.
		approved.Costs[tally.Writes], approved.Costs[tally.Repairs] = 0, 0
		isSentInFull := func(write reconcile.Write) bool {
			return write.Kind.Name == approved.Kind && approved.Costs.Within(write.Costs) && len(write.Parts) >= len(approved.Parts)
		}
		return !approved.Open && !approved.IfNeeded && !slices.ContainsFunc(sent, isSentInFull)
	})
}

func describeShortfall(name string, sent []reconcile.Write, failed bool) reconcile.Obstacle {
	if len(sent) == 0 {
		return reconcile.Obstacle{
			Summary: "The apply sent nothing for " + name,
			Remedy:  "The read just before the write showed that it was no longer called for, so the plan's writes were not sent.",
		}
	}
	lines := []string{"The read just before each write showed that less was called for. The apply sent only this:"}
	if failed {
		lines[0] = "Before it failed, the apply sent only this:"
	}
	for _, write := range sent {
		lines = append(lines, "  "+tally.Sentence(write.Sentence(), write.CautionTexts()))
	}
	return reconcile.Obstacle{Summary: "The apply sent less for " + name + " than its plan showed", Remedy: strings.Join(lines, "\n")}
}
