package reconcile_test

import (
	"slices"
	"testing"

	"terraform-provider-googlesubs/internal/reconcile"
)

func TestNoCautionReplacesAnother(t *testing.T) {
	mind := reconcile.Wording{Cautions: []reconcile.Caution{{Key: "mind", Text: "Mind."}}}
	plan := reconcile.Plan[int]{Steps: []reconcile.Step[int]{
		{Sending: reconcile.Sending{Key: "a"}, Wording: mind},
		{Sending: reconcile.Sending{Key: "b"}, Wording: mind},
	}}
	guards := reconcile.Guards{Unconfirmed: reconcile.Record{{ID: "id", Key: "b"}}, SendAgain: []string{"id"}}
	got := reconcile.Merge(reconcile.Withhold(guards, plan).Steps)[0].CautionTexts()
	want := []string{"Mind.", "An earlier apply sent this too, and send_again says that it did not take effect."}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
