package customer

import (
	"maps"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// Spelling records that Google shows a value differently from how it was sent, or leaves it out. The
// field counts as met for as long as the goal is still Sent and Google still shows Shown.
type Spelling struct {
	Sent  string `json:"sent"`
	Shown string `json:"shown"`
}

// Spellings is keyed by field.
type Spellings map[reconcile.Argument]Spelling

// sentField is a value that Google has taken.
type sentField struct {
	// before is what the read before the write found, and reply what its reply gave.
	value, before, reply string
	// isFinal is true if reads can be trusted to show the write's result. That is so if the write created the
	// customer, or if it was sent a second time because reads did not show it for a long time.
	isFinal bool
}

func (t *Target) recordSent(action Action, before, reply reseller.Fields) {
	if t.sent == nil {
		t.sent = map[reconcile.Argument]sentField{}
	}
	for name, value := range action.Fields {
		t.sent[name] = sentField{value, before[name], reply[name], action.Call == Create || t.sent[name].value == value}
	}
}

// shows reports whether what a read found is the outcome of the write, as opposed
// to a read that lags or somebody else's change.
func (s sentField) shows(name reconcile.Argument, found string) bool {
	switch {
	case s.isFinal:
		return true
	case !sameField(name, s.value, s.reply):
		return found == s.reply
	}
	return found != s.before
}

// learnSpellings adds to a read what the writes so far, and earlier runs, have shown
// of the way that Google keeps each field.
func (t *Target) learnSpellings(customer *State) {
	customer.Spellings = Spellings{}
	maps.Copy(customer.Spellings, t.Spellings)
	if customer.Relation != reseller.Managed {
		return
	}
	for _, name := range patchableFields {
		sent, found := t.sent[name], customer.Fields[name]
		if known, remembered := t.Spellings[name]; remembered && sameField(name, known.Sent, found) {
			delete(customer.Spellings, name)
		}
		switch spelling := (Spelling{sent.value, found}); {
		case sent.value == "" || sameField(name, sent.value, found) || !sent.shows(name, found) || t.Spellings[name] == spelling:
		case name == reseller.FieldPhoneNumber && (found == "" || found == sent.before):
			customer.phoneDropped = true
		default:
			customer.Spellings[name], customer.respelled = spelling, append(customer.respelled, name)
		}
	}
}
