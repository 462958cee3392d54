package lifecycle

import (
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// The computed attributes that every resource has.
const (
	attrWrites = "writes"
	attrTotals = "totals"
	attrInSync = "in_sync"
)

func writeAttributes(writes []reconcile.Write) attribute.List {
	return attribute.List{
		attribute.Texts(attrWrites, gate.Sentences(writes), "One sentence for each write that the plan makes to Google. "+
			"The apply sends these and no others. It is unknown if the plan cannot tell the writes yet, and a refresh empties it."),
		attribute.NumberMap(attrTotals, gate.Totals(writes), "What `writes` adds up to, for every counter of `max_per_run`. "+
			"While `writes` is unknown, so are some or all of the counters."),
	}
}

// noWrites is made once, since every refresh of every resource stores it.
var noWrites = writeAttributes(nil)

func syncAttribute(inSync bool) attribute.List {
	return attribute.List{attribute.Bool(attrInSync, inSync, "`false` while Google differs from the arguments in a way "+
		"that the plan will not mend, as when the subscription is gone. It causes no diff, so check it with a `postcondition`.")}
}

func (b block[O, A]) setWrites(writes []reconcile.Write) { writeAttributes(writes).Store(b.values) }

func (b block[O, A]) setWritesUnknown() {
	b.values.SetUnknown(attrWrites)
	b.values.SetUnknown(attrTotals)
}

// setSomeTotals is for a plan from a live read that can only say what it may write. It leaves known the counters
// that no possible write adds to. So an unknown suspended, say, does not free the apply to buy seats.
func (b block[O, A]) setSomeTotals(certain []reconcile.Write, possible tally.Costs) {
	// A value that turns out not to be an edit can turn any write into a repair.
	possible[tally.Writes], possible[tally.Repairs] = 1, 1
	totals := map[string]tftypes.Value{}
	for counter, amount := range reconcile.Total(certain) {
		totals[tally.Names[counter]] = tftypes.NewValue(tftypes.Number, amount)
		if possible[counter] > 0 {
			totals[tally.Names[counter]] = tftypes.NewValue(tftypes.Number, tftypes.UnknownValue)
		}
	}
	b.values.Set(attrTotals, tftypes.NewValue(tftypes.Map{ElementType: tftypes.Number}, totals))
}

// listsNoWrites reports whether writes is an empty list, as it is after every refresh. Under -refresh=false, it
// may still hold the last apply's writes, or be null in a state that is older than the attribute.
func (b block[O, A]) listsNoWrites() bool {
	empty := b.values.Clone()
	noWrites.Store(empty)
	return b.values.Get(attrWrites).Equal(empty.Get(attrWrites))
}

// computed lists all the computed attributes, with no values.
func computed[O, A any](model Model[O, A]) attribute.List {
	return append(append(model.Attributes(*new(O)), noWrites...), syncAttribute(true)...)
}
