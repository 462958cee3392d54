package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/provider"
)

// openState copies a folder of testdata/state, and loads one of its scenarios.
func openState(t *testing.T, folder, scenario string) *world {
	t.Helper()
	w := newWorld(t)
	w.must(os.CopyFS(w.Dir, os.DirFS(folder)))
	w.load(w.read(scenario))
	w.configure()
	// After make rename, it takes the step that users take.
	stored := w.found(`provider\[\\"(.+?)\\"\]`, w.read("terraform.tfstate"))
	if stored != provider.Address {
		w.run("state", "replace-provider", "-auto-approve", stored, provider.Address).succeeds()
	}
	return w
}

// In each of these states, every write was carried out, and no read showed it: a deferral, a
// revocation and a transfer to Google, and from format 2 on, two grants, two refunds and a
// transfer in. scenario.json is the world after them, and lagging.json the one before.
const unconfirmedStates = "testdata/state/unsettled"

func TestAnUpgradeRepeatsNoUnconfirmedWrite(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"format-1", "format-2", "format-3"} {
		t.Run(format, func(t *testing.T) {
			w := openState(t, filepath.Join(unconfirmedStates, format), "scenario.json")
			w.converge().wrote()
			w.hasState("googlesubs_play_purchase.deferred", "expiry_time=2027-03-01T00:00:00Z")
			if format == "format-1" {
				return
			}
			for _, name := range []string{"accepted", "lost"} {
				w.hasState("googlesubs_play_deferral."+name, "confirmed=true", "days_given=7")
			}
			w.hasState("googlesubs_play_order.updated", "state=REFUNDED")
			w.hasState("googlesubs_reseller_customer.maple", "customer_id=C0maple")
		})
	}
}

// Format 2 has no record of a transfer, and the other writes carry a precondition.
func TestAnUpgradeKeepsTheRecordWhileReadsLag(t *testing.T) {
	t.Parallel()
	remembered := []string{
		"-target=googlesubs_play_deferral.accepted",
		"-target=googlesubs_play_order.created",
		"-target=googlesubs_play_order.updated",
	}
	for format, targets := range map[string][]string{
		"format-2": remembered,
		"format-3": append([]string{"-target=googlesubs_reseller_customer.maple"}, remembered...),
	} {
		t.Run(format, func(t *testing.T) {
			w := openState(t, filepath.Join(unconfirmedStates, format), "lagging.json")
			w.apply(targets...).fails("order.updated", "an earlier write is unconfirmed")
			planned := w.plan(targets...).warns("does not show the 7 days that Google accepted")
			w.wrote()

			w.configure(providerBlock(planned.advisedIDs())).apply("-target=googlesubs_play_order.updated").succeeds()
			w.wrote("refund")
		})
	}
}

// In this state a suspension waits for 2027-01-10, and a term of 16 seats for the renewal on 2027-01-21.
func TestStoredWaitingEditsAreSentWhenTheyAreDue(t *testing.T) {
	w := openState(t, "testdata/state/waiting/format-4", "scenario.json")
	w.plan().isEmpty().warns("2027-01-10", "Suspends").warns("the renewal on 2027-01-21", "16 seats")
	w.google.Advance(25 * day)
	w.converge().wrote("suspend")
	w.google.Advance(10 * day)
	w.converge().wrote("changePlan")
}

func TestALapsedRenewalThatIsGivenADateStartsNoTermBeforeIt(t *testing.T) {
	w := openState(t, "testdata/state/waiting/format-4", "scenario.json")
	w.google.Advance(35 * day)
	w.write("resources.tf", strings.NewReplacer("= 16", "= 20", `"renewal"`, `"2027-03-01"`).Replace(w.read("resources.tf")))
	w.apply().fails("cannot wait for a date while it waits for its renewal")
	w.wrote()
}
