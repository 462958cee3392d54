package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/provider/kindtest"
)

// matrixWrite is one row: a kind of write, on a subject of its own. In every text,
// NAME stands for the write's name, by which its calls are also recognised.
type matrixWrite struct {
	// does is the step's Does, and method is the call that carries it out.
	name, does, method string
	// world is what the subject starts as, before is its configuration in the
	// apply that sets the scene, and after in the one that meets the faults.
	world, before, after string
	// rowsBefore and rowsAfter are what the file NAME.csv holds in those two applies, for a book.
	rowsBefore, rowsAfter string
	// once marks a write that is never sent again after an unknown outcome.
	once bool
	// blind marks a write that only Google's reply can confirm.
	blind bool
	// blindOnceDone marks one that reads can only disprove.
	blindOnceDone bool
	// traceless marks a repeatable write that only the provider's own record shows to have been made.
	traceless bool
	// leadsTo is set for a write that only prepares that call, and whose refusal is passed over.
	leadsTo string
}

func matrixWrites() []matrixWrite {
	writes := slices.Concat(playWrites(), deferralWrites(), subscriptionWrites(), customerWrites(), bookWrites())
	for i, write := range writes {
		named := strings.NewReplacer("NAME", write.name).Replace
		writes[i].world, writes[i].before, writes[i].after = named(write.world), named(write.before), named(write.after)
		writes[i].rowsBefore, writes[i].rowsAfter = named(write.rowsBefore), named(write.rowsAfter)
	}
	return writes
}

func TestTheMatrixHasARowForEveryKindOfStep(t *testing.T) {
	t.Parallel()
	kinds, err := kindtest.All(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	writes := matrixWrites()
	var missing []string
	for _, kind := range kinds {
		for _, step := range kind.Steps {
			if !slices.ContainsFunc(writes, func(write matrixWrite) bool {
				return write.does == step.Kind.Does && write.blind == step.Invisible &&
					strings.Contains(write.before+write.after, `"googlesubs_`+kind.Name+`"`)
			}) {
				missing = append(missing, fmt.Sprintf("googlesubs_%s with does: %q and blind: %t", kind.Name, step.Kind.Does, step.Invisible))
			}
		}
	}
	slices.Sort(missing)
	for _, row := range slices.Compact(missing) {
		t.Error("matrixWrites has no row for", row)
	}
	for i, write := range writes {
		for j, other := range writes {
			if i != j && strings.Contains(write.name, other.name) {
				t.Errorf("the calls of %s would be taken for those of %s: rename one", write.name, other.name)
			}
		}
	}
}

func TestEveryWriteUnderEveryFaultTakesEffectOnce(t *testing.T) {
	// Setting the scene writes nothing, so one state serves every fault.
	scene := newWorld(t)
	var before []string
	for _, write := range matrixWrites() {
		scene.load(write.world)
		scene.writeRows(write, write.rowsBefore)
		before = append(before, write.before)
	}
	scene.configure(before...).apply().succeeds()
	scene.wrote()
	state := scene.read("terraform.tfstate")

	for _, fault := range matrixFaults() {
		t.Run(fault.name, func(t *testing.T) { newMatrixRun(t, fault, state).check() })
	}
}
