package tally_test

import (
	"slices"
	"testing"

	"terraform-provider-googlesubs/internal/tally"
)

func TestASentenceHoldsItsCautionsAndIsReadBack(t *testing.T) {
	const summary = "Renames a.example to Acme Inc."
	for want, cautions := range map[string][]string{
		summary + ".": nil,
		summary + ". Caution: It is final. Look first.":        {"It is final. Look first."},
		summary + ". Caution: It is final. Caution: It costs.": {"It is final.", "It costs."},
	} {
		if got := tally.Sentence(summary, cautions); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if gotSummary, gotCautions := tally.ParseSentence(want); gotSummary != summary || !slices.Equal(gotCautions, cautions) {
			t.Errorf("%q is read as %q with %q", want, gotSummary, gotCautions)
		}
	}
}
