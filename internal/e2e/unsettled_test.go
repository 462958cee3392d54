package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const isUnconfirmed = "An earlier write is unconfirmed, and is not sent again: "

// onceWrite is a write that Google would carry out twice. Each has a subject of its own,
// so that all of them fit in one run.
type onceWrite struct {
	// summary starts the plan's warning.
	summary   string
	method    string
	scenarios []string
	// before and after are the configurations around it.
	before, after string
}

func aCustomer(name string, fields ...string) string {
	return entry("customers", fmt.Sprintf(`"id": "C0%s", "domain": "%[1]s.example"`, name), fields)
}

func onceWrites() []onceWrite {
	holder := func(name string, fields ...string) []string {
		return []string{aCustomer(name, fields...), aSubscription(`"customer": "C0` + name + `"`)}
	}
	buyer := func(name string) []string {
		return []string{aPurchase(fmt.Sprintf(`"token": "token-%s", "order_id": "GPA.%[1]s"`, name))}
	}
	of := func(name string) string { return `customer = "` + name + `.example"` }
	domain := func(name string) string { return `domain = "` + name + `.example"` }
	const insert = "subscriptions.insert"
	return []onceWrite{
		{
			"Buys buyer.example", insert,
			[]string{aCustomer("buyer")},
			"", namedSubscription("order", of("buyer"), mayOrder, toAnnual, consent, "seats = 5"),
		},
		{
			"Switches new.example", insert, holder("new"),
			"", namedSubscription("created", of("new"), sku(plus), switchFromStandard, mayOrder, flexible, "seats = 20"),
		},
		{
			"Switches known.example", insert, holder("known"),
			namedSubscription("updated", of("known")), namedSubscription("updated", of("known"), sku(plus)),
		},
		{
			"Refunds 9.99 USD for order GPA.1", "orders.refund", buyer("1"),
			"", namedOrder("created", `order_id = "GPA.1"`, refunded),
		},
		{
			"Refunds 9.99 USD for order GPA.2", "orders.refund", buyer("2"),
			namedOrder("updated", `order_id = "GPA.2"`), namedOrder("updated", `order_id = "GPA.2"`, refunded),
		},
		{
			"Creates the customer fresh.example", "customers.insert", nil,
			"", namedCustomer("fresh", domain("fresh"), newCustomerDetails),
		},
		{
			"Creates the customer team.example", "customers.insert", nil,
			"", namedCustomer("team", domain("team"), strings.ReplaceAll(newTeam, "acme", "team")),
		},
		{
			"Transfers joiner.example to you", insert, holder("joiner", `"foreign": true, "transfer_token": "`+transferToken+`"`),
			"",
			// Were the transfer forgotten, this would be bought beside it.
			namedCustomer("joiner", domain("joiner"), withToken) +
				namedSubscription("joiner", "customer = googlesubs_reseller_customer.joiner.domain", mayOrder, flexible, "seats = 20"),
		},
		{
			"Transfers leaver.example to Google", "subscriptions.delete", holder("leaver"),
			namedCustomer("leaver", domain("leaver"), handBack), "",
		},
	}
}

// prepare applies what comes before the writes, and returns the configuration that asks for them.
func (w *world) prepare(writes []onceWrite) (after string) {
	w.Helper()
	var before string
	for _, write := range writes {
		for _, scenario := range write.scenarios {
			w.load(scenario)
		}
		before, after = before+write.before, after+write.after
	}
	w.configure(before).apply().succeeds()
	w.wrote()
	return after
}

// sent checks the new writes by their names, in any order, whatever came of them.
func (w *world) sent(methods ...string) {
	w.Helper()
	var got []string
	for _, call := range w.newWrites() {
		got = append(got, call.Method)
	}
	if got, want := slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(methods)); !slices.Equal(got, want) {
		w.Fatalf("writes: got %q, want %q", got, want)
	}
}

// injectInEach makes each write meet the fault once, and returns their names.
func (w *world) injectInEach(writes []onceWrite, fault emulator.Fault) (methods []string) {
	for _, write := range writes {
		fault.Method = write.method
		w.inject(fault)
		methods = append(methods, write.method)
	}
	return methods
}

// ending ends an apply of the configuration after so many writes.
type ending func(w *world, config string, writes int)

func stoppedBy(by stopper) ending {
	return func(w *world, config string, writes int) { w.configure(config).stopApply(by, writes, isWrite) }
}

// catchUp ends every lag of reads.
func (w *world) catchUp() {
	w.Helper()
	present, err := json.Marshal(w.google.World())
	w.must(err)
	w.restart(string(present))
}

func (w *world) restart(scenario string) {
	w.Helper()
	reply := httptest.NewRecorder()
	w.google.ServeHTTP(reply, httptest.NewRequestWithContext(w.Context(), http.MethodPut, "/emulator/world", strings.NewReader(scenario)))
	if reply.Code >= http.StatusBadRequest {
		w.Fatal(reply.Body)
	}
	w.checked = len(w.google.Calls())
}

// failsOnlyForTheTeam allows for the one write that no read can show.
func (o outcome) failsOnlyForTheTeam() {
	o.t.Helper()
	for _, failure := range o.errors() {
		equal(o.t, "the address of "+failure.String(), failure.Address, "googlesubs_reseller_customer.team")
	}
}

func checkNoWriteIsRepeated(t *testing.T, end ending) {
	t.Helper()
	w, writes := newWorld(t, aPurchase()), onceWrites()
	config := w.prepare(writes) + grant()
	methods := w.injectInEach(writes, emulator.Fault{Kind: emulator.Lag, Reads: 1000})
	end(w, config, len(writes)+1)
	w.sent(append(methods, "purchases.subscriptionsv2.defer")...)

	lagging := w.configure(providerBlock(noRetry), config).apply()
	for _, write := range writes {
		lagging.fails("an earlier write is unconfirmed", write.summary)
	}
	w.wrote()

	w.catchUp()
	w.apply().failsOnlyForTheTeam()
	w.wrote()
	w.expiresOn(token, "2027-01-08")
	w.hasState(theGrant, "confirmed=true")
	w.hasState("googlesubs_reseller_subscription.order", "current_plan=ANNUAL_MONTHLY_PAY")
	w.hasState("googlesubs_reseller_subscription.joiner", "status=ACTIVE")

	// What a read has shown has left the record.
	for _, warning := range w.plan("-destroy").succeeds().Diagnostics {
		contains(t, warning.Summary, "team.example")
	}
}

func TestNoWriteIsRepeatedAfterATimeOut(t *testing.T) {
	checkNoWriteIsRepeated(t, func(w *world, config string, _ int) {
		w.configure(providerBlock(noRetry), config).apply().fails("was not sent again")
	})
}

func TestNoWriteIsRepeatedAfterCtrlC(t *testing.T) { checkNoWriteIsRepeated(t, stoppedBy(ctrlC)) }

// advisedIDs gives the argument that a plan advises. The plan must withhold each of the writes.
func (o outcome) advisedIDs(writes ...onceWrite) string {
	o.t.Helper()
	for _, write := range writes {
		o.warns(isUnconfirmed+write.summary, "send_again")
	}
	ids := map[string]bool{}
	for _, match := range regexp.MustCompile(`send_again = \[(".+?")\]`).FindAllStringSubmatch(o.String(), -1) {
		ids[match[1]] = true
	}
	return "send_again = [" + strings.Join(slices.Collect(maps.Keys(ids)), ", ") + "]"
}

func TestAWriteThatNeverLandedIsSentOnceForEachID(t *testing.T) {
	w, writes := newWorld(t), onceWrites()
	config := w.prepare(writes)
	methods := w.injectInEach(writes, emulator.Fault{Kind: emulator.Refuse})
	w.configure(providerBlock(noRetry), config).apply().fails("was not sent again")
	w.sent(methods...)

	planned := w.plan()
	first := planned.advisedIDs(writes...)
	equal(
		t,
		"the plan names a write",
		planned.find("warning", []string{"Counts:"}) || planned.find("warning", []string{"transfer them"}),
		false,
	)
	w.applySaved().fails("an earlier write is unconfirmed")
	w.wrote()

	// The second attempts are lost too, and the IDs that are left in the provider block allow no third.
	w.injectInEach(writes, emulator.Fault{Kind: emulator.Refuse})
	w.configure(providerBlock(noRetry, first), config).apply().fails("was not sent again")
	w.sent(methods...)
	second := w.plan().advisedIDs(writes...)

	planned = w.configure(providerBlock(second), config).plan()
	for _, write := range writes {
		planned.warns(write.summary, "send_again says that it did not take effect", "Counts: writes 1")
	}
	w.applySaved().succeeds()
	w.plan().isEmpty().isSilent()
	w.sent(methods...)
}

func TestARefusalOfAWriteThatWasCarriedOutIsNotBelieved(t *testing.T) {
	t.Parallel()
	for _, status := range []int{400, 403, 429} {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			w, writes := newWorld(t), onceWrites()
			config := w.prepare(writes)
			methods := w.injectInEach(writes, emulator.Fault{Kind: emulator.FailAfter, Status: status, Times: -1})
			w.configure(providerBlock(`retry_timeout = "2s"`), config).apply().failsOnlyForTheTeam()
			w.apply().failsOnlyForTheTeam()
			w.sent(methods...)
		})
	}
}

// orderUnseen leaves a create whose order has taken effect, though no read has shown it.
func (w *world) orderUnseen(hcl ...string) {
	w.Helper()
	w.inject(emulator.Fault{Kind: emulator.Lag, Method: "subscriptions.insert", Reads: 8})
	w.configure(append(hcl, providerBlock(noRetry))...).apply().warns("The resource is stored all the same")
	w.wrote("insert")
}

// A plan stores nothing, so the state still has the unfinished create a year later.
func TestWhatAnUnconfirmedCreateHasDoneIsNotAskedForAgain(t *testing.T) {
	w := newWorld(t, acme)
	w.orderUnseen(subscription(mayOrder, toAnnual, consent, "seats = 5", autoRenew, "suspended = true"))
	for range 8 {
		w.plan().succeeds() // The reads catch up.
	}
	w.load(subscriptionBecomes(`"renewal_type": "CANCEL"`))
	planned := w.plan().warns("has CANCEL as its renewal type").warns("Suspends")
	equal(t, "what was left counts as a repair", planned.find("warning", []string{"repairs"}), false)
	w.load(subscriptionBecomes(`"renewal_type": "SWITCH_TO_PAY_AS_YOU_GO"`))
	w.google.Advance(370 * day)
	w.apply().succeeds().warns("would start an annual term, which drift never does")
	w.wrote("suspend")
}

func TestASecondResourceDoesNotRepeatAnUnconfirmedWrite(t *testing.T) {
	w := newWorld(t, acme)
	order := []string{mayOrder, toAnnual, consent, "seats = 5"}
	w.orderUnseen(subscription(order...))
	w.configure(subscription(order...), namedSubscription("twin", order...)).
		apply().
		fails("would repeat a write that another has left unconfirmed")
	w.wrote()
}

func TestASecondResourceDoesNotRepeatARefusedWrite(t *testing.T) {
	w := newWorld(t, acme, aRenewedPurchase(), `{"switches": {"read_lag": 30}}`)
	w.inject(emulator.Fault{Kind: emulator.FailAfter, Method: "subscriptions.insert", Status: 429},
		emulator.Fault{Kind: emulator.FailAfter, Method: "orders.refund", Status: 400})
	order := []string{mayOrder, toAnnual, consent, "seats = 5"}
	w.configure(subscription(order...), namedSubscription("twin", order...), playOrder(refunded), namedOrder("twin", refunded)).apply().
		fails(theSubscription, "429").
		fails("googlesubs_reseller_subscription.twin", "429").fails(theOrder, "400").fails("googlesubs_play_order.twin", "400")
	equal(t, "writes", len(w.newWrites()), 2)
}
