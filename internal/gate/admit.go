package gate

import (
	"maps"
	"slices"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Submission is what one resource or one book tells the gate about its plan. One that is being destroyed gives a Removal instead.
type Submission struct {
	// Book is the name of the book, and is empty for a single resource.
	Book string
	// Unconfirmed holds the writes that its earlier applies sent, and that no read has shown.
	Unconfirmed reconcile.Record
	// Proposals has one element for a single resource, and one for each row of a book.
	Proposals []Proposal
}

// Proposal is one goal, with the writes that its plan has.
type Proposal struct {
	// Name is what messages call it.
	Name string
	// Subject is zero if Google could not be read for it yet.
	Subject reconcile.Subject
	// Keys lists further keys for what the goal is about or relies on. MaybeKeys lists those that may apply once its unknown values are known.
	Keys, MaybeKeys []string
	// Asked holds the value of each argument that is set. Exclusive lists the arguments for
	// which two goals with different values would undo each other's writes.
	Asked     map[reconcile.Argument]string
	Exclusive []reconcile.Argument
	// Writes are certain, and Possible ones depend on what is not known yet.
	Writes, Possible []reconcile.Write
	// Cumulative is true if two goals with equal writes both send theirs, as two deferrals do.
	Cumulative bool
}

// Removal is a resource or a book that the plan destroys.
type Removal struct {
	// Proposal has the writes of its deletion policy.
	Proposal
	// Policy is the deletion policy if it sends writes. It is empty if the destroy only forgets.
	Policy string
	// Unconfirmed holds the unconfirmed writes that will be forgotten along with the resource.
	Unconfirmed reconcile.Record
	// LosesRecord is true if the resource is the only record of something that it has sent.
	LosesRecord bool
}

// Admit checks a submission against all that the run has seen so far. The plan must fail if any obstacle is fatal.
func (g *Gate) Admit(submission Submission) (obstacles []reconcile.Obstacle) {
	g.registry.mu.Lock()
	defer g.registry.mu.Unlock()
	holder := party{book: submission.Book}
	if submission.Book == "" && len(submission.Proposals) == 1 {
		holder.name, holder.subject = submission.Proposals[0].Name, submission.Proposals[0].Subject.Key
	}
	obstacles = g.registry.noteUnconfirmed(holder, submission.Unconfirmed)
	for _, proposal := range submission.Proposals {
		own := party{name: proposal.Name, book: submission.Book, subject: proposal.Subject.Key}
		obstacles = append(obstacles, g.registry.noteKept(own, proposal)...)
		if own.subject == "" {
			continue
		}
		obstacles = slices.Concat(obstacles,
			g.registry.noteReplacements(own, proposal.Subject),
			g.registry.noteGoals(own, proposal),
			g.registry.noteSentOnce(own, proposal, submission.Unconfirmed),
			g.registry.noteRefunds(own, proposal.Writes),
			g.registry.addUp(proposal),
		)
	}
	return append(obstacles, g.counter.plan(g.Limits, submission)...)
}

// AdmitRemoval is Admit for a destroy.
func (g *Gate) AdmitRemoval(removal Removal) []reconcile.Obstacle {
	g.registry.mu.Lock()
	defer g.registry.mu.Unlock()
	own := party{name: removal.Name, subject: removal.Subject.Key, policy: removal.Policy}
	return slices.Concat(
		g.registry.noteRemoved(own, removal),
		g.registry.noteUnconfirmed(own, removal.Unconfirmed),
		g.registry.noteRefunds(own, removal.Writes),
		g.counter.plan(g.Limits, Submission{Proposals: []Proposal{removal.Proposal}}),
	)
}

// noteGoals warns where two goals ask for different values, since each apply would then undo the one before.
func (r *registry) noteGoals(own party, proposal Proposal) (obstacles []reconcile.Obstacle) {
	goals := map[reconcile.Argument]string{}
	for _, argument := range proposal.Exclusive {
		if value := proposal.Asked[argument]; value != "" {
			goals[argument] = value
		}
	}
	for _, argument := range slices.Sorted(maps.Keys(goals)) {
		first := r.goals.first(goalKey{own.subject, argument}, goal{own, goals[argument]})
		if first.value != goals[argument] {
			obstacles = append(obstacles, oppositeGoals(argument, goal{own, goals[argument]}, first))
		}
	}
	return obstacles
}

// addUp warns of the running total when several cumulative goals write to one subject. Every goal
// after the first gives a warning, because none can know whether it is the last.
func (r *registry) addUp(proposal Proposal) []reconcile.Obstacle {
	if !proposal.Cumulative || len(proposal.Writes) == 0 {
		return nil
	}
	sum := r.sums[proposal.Subject.Key].Add(reconcile.Total(proposal.Writes))
	r.sums.set(proposal.Subject.Key, sum)
	if sum.Resources == 1 {
		return nil
	}
	return []reconcile.Obstacle{{
		Summary: sum.Describe(proposal.Name),
		Remedy:  tally.SumAdvice + " Of several such warnings, the one with the most resources has the whole sum.",
	}}
}
