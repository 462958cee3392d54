package gate

import (
	"slices"
	"sync"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// registry remembers what the run has seen. Each side of a conflict notes itself in one table and looks for
// the other side in another, so the conflict is found whichever side Terraform plans first.
type registry struct {
	mu sync.Mutex

	// kept and removed hold, by key, who relies on something and whose deletion policy acts on it.
	kept, removed table[string, party]
	// written holds, by key, who writes to something. forgotten holds whose destroy loses the record of earlier writes to it.
	written, forgotten table[string, party]
	// brought holds the keys of what a goal would create. replacedBy maps the key of what a goal ends to the key of its replacement.
	brought    table[string, bool]
	replacedBy table[string, string]
	// unconfirmed and planned hold the writes that are sent once, by their own keys.
	unconfirmed, planned table[string, []party]
	// refunded holds who refunds each Play order.
	refunded table[string, party]
	goals    table[goalKey, goal]
	sums     table[string, tally.Sum]
}

// party is a resource, or a row of a book, as the other side of a conflict needs to know it.
type party struct {
	name, book string
	// subject is the key of what it is about. A book as a whole has none.
	subject string
	policy  string
	// uncertain is true if the party has unknown values, so that the key under which it is noted may turn out not to be its own.
	uncertain bool
}

type goalKey struct {
	subject  string
	argument reconcile.Argument
}

type goal struct {
	party
	value string
}

// table is a map that is ready for use as its zero value.
type table[K comparable, V any] map[K]V

func (t *table[K, V]) set(key K, value V) {
	if *t == nil {
		*t = table[K, V]{}
	}
	(*t)[key] = value
}

// first stores the value unless the key has one, and returns the value that the key then has.
func (t *table[K, V]) first(key K, value V) V {
	if earlier, found := (*t)[key]; found {
		return earlier
	}
	t.set(key, value)
	return value
}

// noteKept finds the destroys that would harm a goal. A rename reaches a provider as a destroy and a
// create, and a move into a book as a destroy and a row. Nothing links the two but what they are about.
func (r *registry) noteKept(own party, proposal Proposal) (obstacles []reconcile.Obstacle) {
	writes := len(proposal.Writes)+len(proposal.Possible) > 0
	note := func(keys []string, writes bool) {
		for _, key := range keys {
			if key == "" {
				continue
			}
			r.kept.first(key, own)
			if removed, found := r.removed[key]; found {
				obstacles = append(obstacles, policyHarms(own.name, own, removed))
			}
			if !writes {
				continue
			}
			r.written.first(key, own)
			if _, found := r.forgotten[key]; found {
				obstacles = append(obstacles, recordIsLost(own.name, own))
			}
		}
	}
	note([]string{proposal.Subject.Key}, writes)
	note(proposal.Subject.Needs, false)
	note(proposal.Keys, writes)
	own.uncertain = true
	note(proposal.MaybeKeys, writes)
	return obstacles
}

// noteRemoved is the other side of noteKept.
func (r *registry) noteRemoved(own party, removal Removal) (obstacles []reconcile.Obstacle) {
	for _, key := range slices.Concat([]string{removal.Subject.Key}, removal.Subject.Aliases, removal.Keys) {
		if removal.Policy != "" {
			r.removed.set(key, own)
			if kept, found := r.kept[key]; found {
				obstacles = append(obstacles, policyHarms(own.name, kept, own))
			}
		}
		if removal.LosesRecord {
			r.forgotten.set(key, own)
			if writer, found := r.written[key]; found {
				obstacles = append(obstacles, recordIsLost(own.name, writer))
			}
		}
	}
	return obstacles
}

// noteReplacements finds two goals that end the same thing, and one that ends what another brings about.
func (r *registry) noteReplacements(own party, subject reconcile.Subject) []reconcile.Obstacle {
	conflicts := false
	if subject.Brings {
		r.brought.set(subject.Key, true)
		conflicts = r.replacedBy[subject.Key] != ""
	}
	for _, key := range subject.Ends {
		successor := r.replacedBy.first(key, subject.Key)
		conflicts = conflicts || r.brought[key] || successor != subject.Key
	}
	if conflicts {
		return []reconcile.Obstacle{replacedTwice(own)}
	}
	return nil
}

// noteUnconfirmed finds the goals that would send again what this party has left unconfirmed.
func (r *registry) noteUnconfirmed(holder party, record reconcile.Record) (obstacles []reconcile.Obstacle) {
	for _, sent := range record {
		r.unconfirmed.set(sent.Key, append(r.unconfirmed[sent.Key], holder))
		if i := slices.IndexFunc(r.planned[sent.Key], holder.mayShareSubject); i >= 0 {
			obstacles = append(obstacles, wouldRepeat(r.planned[sent.Key][i], holder))
		}
	}
	return obstacles
}

// noteSentOnce is the other side of noteUnconfirmed. It skips a write that is in the party's
// own record, because such a write is planned only if send_again has released it.
func (r *registry) noteSentOnce(own party, proposal Proposal, record reconcile.Record) (obstacles []reconcile.Obstacle) {
	for _, write := range slices.Concat(proposal.Writes, proposal.Possible) {
		if !write.Once || record.Has(write.Key) {
			continue
		}
		r.planned.set(write.Key, append(r.planned[write.Key], own))
		if i := slices.IndexFunc(r.unconfirmed[write.Key], own.mayShareSubject); i >= 0 {
			obstacles = append(obstacles, wouldRepeat(own, r.unconfirmed[write.Key][i]))
		}
	}
	return obstacles
}

// mayShareSubject reports whether two parties may be about the same thing. Equal write keys do not
// prove that, because the key of a write to a purchase does not name the purchase.
func (p party) mayShareSubject(other party) bool {
	return p.subject == other.subject || p.subject == "" || other.subject == ""
}

// noteRefunds finds a Play order that two different writes would pay back.
func (r *registry) noteRefunds(own party, writes []reconcile.Write) (obstacles []reconcile.Obstacle) {
	for _, write := range writes {
		for _, order := range write.PaysBack {
			if first := r.refunded.first(order, own); first.subject != own.subject {
				obstacles = append(obstacles, refundedTwice(order, own, first))
			}
		}
	}
	return obstacles
}
