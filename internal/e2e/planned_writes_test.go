package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// These tests are about the attributes writes and totals, as a saved plan has them.

// plannedWrites are one resource's in the saved plan. What is unknown is left out.
type plannedWrites struct {
	Writes []string
	Totals map[string]int64
}

func (w *world) savedWrites(address string) plannedWrites {
	w.Helper()
	var plan struct {
		ResourceChanges []struct {
			Address string
			Change  struct{ After plannedWrites }
		} `json:"resource_changes"`
	}
	w.must(json.Unmarshal([]byte(w.run("show", "-json", "saved.plan").succeeds().Stdout), &plan))
	for _, change := range plan.ResourceChanges {
		if change.Address == address {
			return change.Change.After
		}
	}
	w.Fatalf("the saved plan lacks %s", address)
	return plannedWrites{}
}

const inconsistentPlan = "Provider produced inconsistent final plan"

func TestACreateIsHeldToItsPlan(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ before, argument, meanwhile string }{
		"a write appears":             {`"seats": 300`, "", `"seats": 5, "licensed_seats": 5, ` + annual},
		"a write grows":               {`"seats": 290, ` + annual, "", `"seats": 20`},
		"another kind":                {`"seats": 20`, "", annual},
		"another argument is unknown": {`"seats": 300`, "suspended = terraform_data.off.output", `"seats": 5, "licensed_seats": 5, ` + annual},
		"it is bought now":            {`"seats": 300`, flexible, `"removed": true`},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, acme, aSubscription(test.before))
			w.configure(later("off", "false"), subscription("seats = 300", mayOrder, consent, test.argument)).plan().succeeds()
			w.load(subscriptionBecomes(test.meanwhile))
			w.applySaved().fails(inconsistentPlan)
			w.wrote()
			equal(t, "it is in the state", w.instances()[theSubscription] != nil, false)
		})
	}
}

func TestWritesAreUnknownOnlyWhereAValueDecidesThem(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual), aSubscription(`"sku_id": "`+identity+`"`))
	w.configure(later("seats", "25"), later("reference", `"PO-1"`), subscription("seats = terraform_data.seats.output"),
		namedSubscription("known", sku(identity), suspend, "purchase_order_id = terraform_data.reference.output")).plan().succeeds()
	withUnknownSeats := w.savedWrites(theSubscription)
	_, seatsAreKnown := withUnknownSeats.Totals["annual_seats"]
	equal(t, "its writes or seats are known", withUnknownSeats.Writes != nil || seatsAreKnown, false)
	equal(t, "suspensions", w.savedWrites("googlesubs_reseller_subscription.known").Totals["suspensions"], 1)
	w.applySaved().succeeds()
	equal(t, "writes", len(w.newWrites()), 2)
	w.plan("-refresh=false").isEmpty()
	w.plan().isEmpty()
}

func TestAPlanWithUnknownWritesNamesThoseThatNoCounterStops(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(later("seats", "25"), subscription(resume, "seats = terraform_data.seats.output")).plan().
		warns("may ", "set its seat limit", "activate it", "May count: writes.")
}

func TestAnImportAndARepairListTheirWrites(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend), block("import", "to = "+theSubscription, `id = "acme.example/`+standard+`"`)).plan().succeeds()
	equal(t, "writes", strings.Join(w.savedWrites(theSubscription).Writes, "|"), "Suspends acme.example's Business Standard.")
	w.applySaved().succeeds()
	w.wrote("suspend")

	w.load(subscriptionBecomes(lifted))
	w.plan().succeeds()
	planned := w.savedWrites(theSubscription)
	contains(t, planned.Writes[0], "Suspends", "undoes a change made outside Terraform")
	equal(t, "repairs", planned.Totals["repairs"], 1)
}

func TestAnApplySaysWhatItReallySent(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual, `"seats": 40`))
	w.configure(subscription()).apply().succeeds()
	w.configure(subscription("seats = 45")).plan().names("Adds 5 seats")
	w.load(subscriptionBecomes(`"seats": 43`))
	w.applySaved().warns("The apply sent less", "Adds 2 seats", "43 to 45")
	w.wrote("changeSeats")

	w.configure(subscription("seats = 50")).plan().succeeds()
	w.load(subscriptionBecomes(`"seats": 50`))
	w.applySaved().warns("The apply sent nothing")
	w.wrote()

	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.suspend", Status: 400, Times: -1})
	w.configure(subscription("seats = 51", suspend)).apply().fails("Cannot apply")
	w.hasState(theSubscription, `writes=["Adds 1 seat to acme.example's Business Standard, 50 to 51, to be paid for until 2027-01-21."]`)
}

func TestReplacingASubscriptionThatIsGoneBuysItAgain(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	declared := subscription(sku(identity), mayOrder, flexible, "seats = 5", `deletion_policy = "CANCEL"`)
	w.configure(declared).apply().succeeds()
	w.wrote("insert")
	w.plan("-replace=" + theSubscription).fails("its deletion_policy is CANCEL")

	w.load(subscriptionBecomes(`"sku_id": "`+identity+`"`, `"removed": true`))
	w.configure(providerBlock("max_per_run = { orders = 0 }"), declared).plan("-replace=" + theSubscription).fails("orders is limited to 0")
	w.configure(later("seats", "5"), strings.Replace(declared, "seats = 5", "seats = terraform_data.seats.output", 1)).
		plan("-replace=" + theSubscription).fails("cannot be replaced while its writes are not known")
	w.configure(declared).plan("-replace="+theSubscription).plans("replace", theSubscription)
	equal(t, "orders", w.savedWrites(theSubscription).Totals["orders"], 1)
	w.applySaved().succeeds()
	w.wrote("insert")
	w.hasState(theSubscription, "in_sync=true")
}

func TestARetryDoesNotOverwriteWhatItsPlanDidNotShow(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription()).apply().succeeds()
	w.configure(subscription("seats = 25")).plan().names("Sets the seat limit")
	w.inject(emulator.Fault{Kind: emulator.Quota, Method: "subscriptions.changeSeats"})
	w.intercept(func(_ http.ResponseWriter, request *http.Request) bool {
		if isWrite(request) {
			w.load(subscriptionBecomes(`"seats": 100`))
		}
		return false
	})
	w.applySaved().fails("changed after the plan was made", "from 100")
	equal(t, "seats", w.google.World().Subscriptions[0].Seats, 100)
}

func TestADestroyWarnsOfTheEditsThatItDrops(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend, `apply_on = "2027-02-01"`)).apply().succeeds()
	w.configure().apply().warns("drops its waiting edits", "2027-02-01")
	w.wrote()
}

func TestGeneratedConfigurationHasGooglesValuesAndWritesNothing(t *testing.T) {
	w := newWorld(t, `{"customers": [{"id": "C0acme", "domain": "acme.example", "alternate_email": "it@mail.example"}]}`,
		aSubscription(annual, suspended, `"renewal_type": "CANCEL"`))
	w.needsCLI(14, 99)
	imports := func(provider string) string {
		return block("import", "to = "+theSubscription, `id = "acme.example/`+standard+`"`, provider) +
			block("import", "to = "+theCustomer, `id = "acme.example"`, provider)
	}
	w.configure(providerBlock(), imports("provider = googlesubs")).plan("-generate-config-out=generated.tf").succeeds()
	contains(t, strings.Join(strings.Fields(w.read("generated.tf")), " "),
		"seats = 20", `plan = "ANNUAL_MONTHLY_PAY"`, `renewal_type = "CANCEL"`, "suspended = true", `alternate_email = "it@mail.example"`)
	w.configure(imports("")).apply().succeeds()
	w.plan().isEmpty()
	w.wrote()
}
