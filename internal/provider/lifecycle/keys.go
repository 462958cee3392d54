package lifecycle

import (
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/argument"
)

// This file makes keys for a block from its arguments alone, because nothing else identifies it before Google has been read.

const unknownPart = "\x00"

// fingerprint is the same for two blocks exactly if all their arguments are. It holds secrets, and never leaves memory.
func (m *managed[O, A]) fingerprint(b block[O, A]) string {
	parts := []string{m.Name}
	for _, a := range b.arguments {
		parts = append(parts, strconv.Quote(a.TextIn(b.values)))
	}
	return strings.Join(parts, " ")
}

// spelling is a key for the arguments that name a block's subject.
func (m *managed[O, A]) spelling(b block[O, A]) string { return m.spellings(b)[0] }

// spellings returns the block's spelling first. After it come the keys that the block would have if more of its
// identifying arguments were unknown, so that a destroy can be matched with a create that has unknown values.
func (m *managed[O, A]) spellings(b block[O, A]) []string {
	keys := []string{m.Name}
	for _, a := range b.arguments.With(argument.Identifies).With(argument.Required) {
		choices := []string{a.TextIn(b.values), unknownPart}
		if !b.values.Get(a.Name).IsKnown() {
			choices = choices[1:]
		}
		var longer []string
		for _, choice := range choices {
			for _, key := range keys {
				longer = append(longer, key+"\n"+choice)
			}
		}
		keys = longer
	}
	return keys
}

// addSpellings tells the gate what a block is about, and what else it relies on.
func (m *managed[O, A]) addSpellings(proposal *gate.Proposal, planned block[O, A]) {
	written := []block[O, A]{planned}
	for _, a := range planned.arguments {
		if a.InPlaceOf != "" && (a.TextIn(planned.values) != "" || !planned.values.Get(a.Name).IsKnown()) {
			reliedOn := planned.clone()
			reliedOn.values.Set(a.InPlaceOf, planned.values.Get(a.Name))
			written = append(written, reliedOn)
		}
	}
	for _, b := range written {
		if key := m.spelling(b); strings.Contains(key, unknownPart) {
			proposal.MaybeKeys = append(proposal.MaybeKeys, key)
		} else {
			proposal.Keys = append(proposal.Keys, key)
		}
	}
}
