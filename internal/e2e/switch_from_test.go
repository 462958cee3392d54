package e2e

import "testing"

const switchFromStandard = `switch_from = "` + standard + `"`

// An edit of a roster's SKU cell forgets one key and creates another.
func TestSwitchFromWhenAKeyChanges(t *testing.T) {
	w := newWorld(t, acme, aSubscription(`"deal_code": "OLD", "purchase_order_id": "PO-1"`))
	w.configure(namedSubscription("old")).apply().succeeds()
	upgrade := subscription(sku(plus), switchFromStandard, mayOrder, flexible, "seats = 30")
	w.configure(upgrade).plan().names("Switches").warns(`deal code "OLD" ends`)
	w.applySaved().succeeds()
	contains(t, w.wrote("insert")[0].URL, "action=switch", "sourceSkuId="+standard)
	held := w.google.World().Subscriptions
	equal(t, "subscriptions", len(held), 1)
	equal(t, "purchase order ID", held[0].PurchaseOrderID, "PO-1")
	w.hasState(theSubscription, "id=C0acme/"+plus, "current_seats=30")
	w.plan().isEmpty().isSilent()

	// Someone switches it back. Neither that nor another switch_from switches again.
	w.load(subscriptionBecomes(`"sku_id": "` + plus + `", "removed": true`))
	w.load(aSubscription(`"sku_id": "` + starter + `"`))
	w.configure(subscription(sku(plus), `switch_from = "`+starter+`"`, mayOrder, flexible, "seats = 30")).
		apply().warns("is gone", `sku_id = "`+starter+`"`)
	w.wrote()
}

func TestSwitchFromWhatThePlanDestroysIsAnError(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(namedSubscription("old", `deletion_policy = "SUSPEND"`)).apply().succeeds()
	w.configure(subscription(sku(plus), switchFromStandard)).apply().fails("runs a deletion policy", "SUSPEND")
	w.configure(later("source", `"`+standard+`"`), subscription(sku(plus), "switch_from = terraform_data.source.output")).
		apply().fails("runs a deletion policy")
	w.wrote()
}

func TestAnUnknownSwitchFrom(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(later("source", `"`+standard+`"`),
		subscription(sku(plus), "switch_from = terraform_data.source.output", mayOrder, flexible, "seats = 20"))
	w.plan().warns("may buy it, or switch its SKU")
	w.applySaved().succeeds()
	contains(t, w.wrote("insert")[0].URL, "action=switch")
}

func TestASwitchThatLeavesATrialsAnnualPlanStartsNoTerm(t *testing.T) {
	w := newWorld(t, acme, aSubscription(`"plan": "ANNUAL_MONTHLY_PAY", "in_trial": true, "seats": 8, "licensed_seats": 3`),
		`{"switches": {"switch_trial": "ended"}}`)
	w.configure(subscription()).apply().succeeds()
	w.configure(subscription(sku(plus), flexible)).plan().names("Moves the trial", "Switches")
	w.applySaved().succeeds()
	w.wrote("changePlan", "insert")
	equal(t, "terms", w.google.World().Subscriptions[0].TermsStarted, 0)
	w.hasState(theSubscription, "id=C0acme/"+plus, "current_plan=FLEXIBLE")
}

func TestWhatASwitchLeavesIsNotBoughtAgain(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(sku(plus), switchFromStandard),
		namedSubscription("old", mayOrder, flexible, "seats = 20", "depends_on = ["+theSubscription+"]"))
	w.apply().fails("Another resource replaces what this one relies on")
	w.wrote()
}

func TestASwitchNamesTheMaximumThatItsSeatsPass(t *testing.T) {
	const enterprise, refusal = "1010020026", "with 500 seats: Google Workspace Business Plus has at most 300"
	w := newWorld(t, acme, aSubscription(`"sku_id": `+enterprise, `"seats": 500`, `"licensed_seats": 320`))
	w.configure(subscription(sku(enterprise))).apply().isSilent()
	w.configure(subscription(sku(plus))).plan().fails(refusal, "320 users have a licence. Take 20 away")
	w.load(subscriptionBecomes(`"sku_id": ` + enterprise + `, "licensed_seats": 300`))
	w.plan().fails(refusal, "Set seats = 300 or fewer")
	w.wrote()
	w.configure(subscription(sku(plus), "seats = 300")).apply().succeeds().warns("from Enterprise Standard to Business Plus, a downgrade")
	contains(t, w.wrote("insert")[0].Body, `"maximumNumberOfSeats":300`)
}
