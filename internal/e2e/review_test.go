package e2e

import (
	"encoding/json"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/review"
	"terraform-provider-googlesubs/internal/tally"
	"terraform-provider-googlesubs/internal/tfcli"
)

func (o outcome) reviewed() review.Summary { return review.Read(strings.NewReader(o.Stdout)) }

func (o outcome) page() string { return o.succeeds().reviewed().Markdown(review.CommentLimit) }

// reviewsAs checks the summary of a plan that succeeds.
func (o outcome) reviewsAs(totals tally.Costs, unwritten review.Unwritten) review.Summary {
	o.t.Helper()
	summary := o.succeeds().reviewed()
	if summary.Problem != nil || summary.Totals != totals || summary.Unwritten != unwritten {
		o.t.Fatalf("want the totals %v and %+v, got:\n%s\nfrom %s", totals, unwritten, summary.Markdown(review.NoLimit), o)
	}
	return summary
}

// savedPlanReviewsAs checks the summary of the last plan, as terraform show -json gives it.
func (w *world) savedPlanReviewsAs(totals tally.Costs, unwritten review.Unwritten) review.Summary {
	w.Helper()
	return w.run("show", "-json", "saved.plan").reviewsAs(totals, unwritten)
}

func TestAReviewCountsWhatTheApplyThenWrites(t *testing.T) {
	w := newWorld(t, aPurchase(), aPurchase(`"token": "`+otherToken+`"`), acme, aSubscription(), aSubscription(`"sku_id": "`+identity+`"`))
	const key = "@org/team | `#1` <b>"
	quotedKey, err := json.Marshal(key)
	w.must(err)
	imitation := block(`check "imitation"`, block("assert", `condition = googlesubs_play_purchase.other.package_name == ""`,
		`error_message = "Sorry.\nCounts: writes 9, refunds 9 (on destroy)."`))
	adopted := block("import", "to = googlesubs_reseller_subscription.quiet", `id = "acme.example/`+identity+`"`)
	other := namedPurchase("other", `purchase_token = "`+otherToken+`"`)

	summary := w.configure(
		purchase(`defer_until = "2027-01-11"`, `deletion_policy = "CANCEL"`), other,
		subscription("for_each = toset(["+string(quotedKey)+"])", suspend),
		namedSubscription("quiet", sku(identity)), adopted, later("unrelated", "1"), imitation,
	).plan().reviewsAs(tally.Costs{tally.Writes: 2, tally.Suspensions: 1, tally.DeferredDays: 10}, review.Unwritten{Adopted: 2})
	equal(t, "changes of other providers", summary.OtherChanges, 1)
	equal(t, "the first row", summary.Steps[0].Address, thePurchase)
	contains(t, summary.Markdown(review.CommentLimit), "| **!** | Defers "+purchaseName+" by 10 days",
		"``"+theSubscription+"[\"@org/team \\| `#1` <b>\"]``", "- Check block assertion failed")
	saved := w.savedPlanReviewsAs(summary.Totals, summary.Unwritten).Markdown(review.NoLimit)
	contains(t, saved, "| **!** | Defers "+purchaseName, "| Suspends acme.example", "- A check failed (`check.imitation`)")
	equal(t, "the page has a token", strings.Contains(saved, token), false)
	contains(t, w.applySaved().succeeds().reviewed().Problem.Error(), "comes from an apply")
	equal(t, "writes", len(w.newWrites()), 2)
	w.plan("-refresh=false").succeeds()
	w.savedPlanReviewsAs(tally.Costs{}, review.Unwritten{})

	// The blocks of a purchase that is canceled and of a subscription that is kept are gone.
	moved := block("moved", "from = googlesubs_reseller_subscription.quiet", "to = googlesubs_reseller_subscription.renamed")
	summary = w.configure(
		namedPurchase("other", `purchase_token = "`+otherToken+`"`, `deletion_policy = "PREVENT"`),
		namedSubscription("renamed", sku(identity)), moved, imitation,
	).plan().reviewsAs(tally.Costs{tally.Writes: 1, tally.Cancellations: 1}, review.Unwritten{Forgotten: 1, Updated: 1, Moved: 1})
	equal(t, "it is a destroy", summary.Steps[0].Destroy, true)
	saved = w.savedPlanReviewsAs(tally.Costs{}, summary.Unwritten).Markdown(review.NoLimit)
	contains(t, saved, "| Destroying "+purchaseName+" may cancel it: its deletion_policy is CANCEL | `"+thePurchase+"` |")
	w.applySaved().succeeds()
	w.wrote("cancel")
}

func TestAReviewOfAReplacementAndARemovedBlock(t *testing.T) {
	w := newWorld(t, aPurchase(), aPurchase(`"token": "`+otherToken+`"`, `"acknowledged": false`), acme, aSubscription())
	w.needsCLI(7, 10)
	w.configure(purchase(`deletion_policy = "CANCEL"`), subscription()).apply().succeeds()
	removed := block("removed", "from = "+theSubscription, block("lifecycle", "destroy = false"))
	w.configure(purchase(`purchase_token = "`+otherToken+`"`, "acknowledged = true", `deletion_policy = "CANCEL"`), removed).plan().
		reviewsAs(tally.Costs{tally.Writes: 2, tally.Cancellations: 1}, review.Unwritten{Forgotten: 1})
	saved := w.savedPlanReviewsAs(tally.Costs{tally.Writes: 1}, review.Unwritten{Forgotten: 1})
	equal(t, "possible writes", len(saved.Possible), 1)
	w.applySaved().succeeds()
	w.wrote("cancel", "acknowledge")
}

// Newer Terraform drops a warning that equals another of the same source line. Each
// provider block is a process of its own.
func TestAReviewCountsEqualWarningsOfTwoProviderBlocks(t *testing.T) {
	w := newWorld(t, aPurchase(), aPurchase(`"token": "`+otherToken+`"`))
	w.must(os.Mkdir(filepath.Join(w.Dir, "gift"), 0o700))
	module := func(hcl ...string) {
		w.write("gift/main.tf", tfcli.Requirement(provider.Address)+strings.Join(hcl, ""))
	}
	leaver := purchase(`purchase_token = "`+otherToken+`"`, `deletion_policy = "CANCEL"`)
	module(grant(), leaver)
	w.configure(providerBlock(), providerBlock(`alias = "other"`), block(`module "a"`, `source = "./gift"`),
		block(`module "b"`, `source = "./gift"`, "providers = { googlesubs = googlesubs.other }")).run("get").succeeds()
	check := func(what string, plan outcome, want tally.Costs) {
		equal(t, what, plan.succeeds().reviewed().Totals, want)
	}
	creates := w.plan()
	check("creates", creates, tally.Costs{tally.Writes: 2, tally.DeferredDays: 14})
	contains(t, creates.page(), "- Together, 2 resources add 14 days to the deferral of "+purchaseName+"\n")
	w.apply("-parallelism=1").succeeds()
	w.expiresOn(token, "2027-01-15")
	module(grant("days = 10"), leaver)
	check("updates", w.plan(), tally.Costs{tally.Writes: 2, tally.DeferredDays: 6})
	check("destroys", w.plan("-destroy"), tally.Costs{tally.Writes: 2, tally.Cancellations: 2})
	module(grant())
	check("destroys with no block", w.plan(), tally.Costs{tally.Writes: 2, tally.Cancellations: 2})
	const unchecked = "the check for a renamed resource could not be made"
	contains(t, w.plan("-target=module.a").page(), "| Cancels ", "**Caution 1**: This plan is limited by -target", unchecked)
	equal(t, "a whole plan has that caution", strings.Contains(w.plan().page(), unchecked), false)
}

func TestAReviewCountsEqualListsOfTwoBooks(t *testing.T) {
	w := newWorld(t, holds("acme", onFlexible), holds("birch", onFlexible))
	w.must(os.Mkdir(filepath.Join(w.Dir, "book"), 0o700))
	w.write("book/main.tf", tfcli.Requirement(provider.Address)+bookBlock())
	twice := []string{
		providerBlock(), providerBlock(`alias = "other"`), block(`module "a"`, `source = "./book"`),
		block(`module "b"`, `source = "./book"`, "providers = { googlesubs = googlesubs.other }"),
	}
	w.configure(twice...).run("get").succeeds()
	w.adoptBook("customer,sku_id,suspended\nacme.example,"+standard+",no\nbirch.example,"+standard+",no\n", twice...)
	plan := w.editBook(",no\nbirch.example,"+standard+",no", ",yes").plan()
	plan.reviewsAs(tally.Costs{tally.Writes: 2, tally.Suspensions: 2}, review.Unwritten{Forgotten: 2})
	w.savedPlanReviewsAs(tally.Costs{tally.Writes: 2, tally.Suspensions: 2}, review.Unwritten{})
	contains(t, plan.page(), "## 2 writes to Google. 2 rows are only forgotten", "### Deleted rows", "- birch.example's Business Standard (",
		"| Suspends acme.example's Business Standard | row 2 of `module.b."+theBook+"` |")
}

func TestEachRowSaysWhatItsWriteCommitsTo(t *testing.T) {
	const enterprise, unlisted = "1010020026", "1019990001"
	w := newWorld(t, aRenewedPurchase())
	w.load(holds("acme", `"sku_id": "`+enterprise+`"`))
	w.load(holds("birch", annual))
	w.load(holds("cedar", annual+`, "sku_id": "`+plus+`"`))
	w.load(holds("dune", annual+`, "renewal_type": "AUTO_RENEW_MONTHLY_PAY"`))
	w.load(holds("elm", onFlexible))
	w.load(holds("fir", `"sku_id": "`+unlisted+`"`))
	of := func(name, skuID string, arguments ...string) string {
		return namedSubscription(name, append(arguments, `customer = "`+name+`.example"`, sku(skuID))...)
	}
	repaired := of("elm", standard, "suspended = false")
	w.configure(of("acme", enterprise), repaired).apply().succeeds()
	w.load(subscriptionBecomes(`"customer": "C0elm"`, suspended))

	plan := w.configure(
		of("acme", starter), of("birch", standard, "seats = 25"), of("cedar", plus, suspend), of("dune", standard, `renewal_type = "CANCEL"`),
		repaired, of("fir", unlisted, "seats = 30"), purchase("revoked = true", `refund_type = "FULL"`),
	).plan()
	page, _, _ := strings.Cut(plan.page(), "### Warnings\n\n- Provider development overrides")
	for summary, mark := range map[string]string{
		"Switches acme.example from Enterprise Standard to Business Starter, a downgrade":                                          "**!**",
		"Adds 5 seats to birch.example's Business Standard, 20 to 25, to be paid for until 2027-01-21":                             "**!**",
		"Suspends cedar.example's Business Plus, which is still billed until 2027-01-21":                                           "     ",
		"Sets the renewal type of dune.example's Business Standard to CANCEL, from AUTO_RENEW_MONTHLY_PAY: on 2027-01-21 it stops": "**!**",
		"Activates elm.example's Business Standard, so that it is billed again; this undoes a change made outside Terraform":       "**!**",
		"Sets the seat limit of fir.example's SKU 1019990001 to 30 seats, from 20":                                                 "     ",
		"Revokes " + purchaseName + " with a full refund of order " + latestOrder + " (12.05 USD)":                                 "**!**",
	} {
		contains(t, page, "| "+mark+" | "+summary+" ")
		plan.warns(summary)
	}
	if lines := strings.Count(page, "\n"); lines > 24 {
		t.Errorf("seven writes take %d lines:\n%s", lines, page)
	}
}

func TestAReviewShowsWhatMayHappenTwice(t *testing.T) {
	w := newWorld(t, aRenewedPurchase(), `{"customers": [{"id": "C0team", "domain": "acme.example", "customer_type": "team"}]}`)
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "orders.refund", Status: http.StatusServiceUnavailable})
	w.configure(providerBlock(`retry_timeout = "1s"`), playOrder(refunded)).apply()
	team := customer(newCustomerDetails, `customer_type = "team"`, `primary_admin_email = "lead@acme.example"`)
	plan := w.configure(playOrder(refunded), grant("count = 3"), team).plan().warns("Together, 3 resources add 21 days to ", purchaseName)
	contains(t, plan.page(), "### Earlier writes that are unconfirmed\n\n- An earlier write is un", "send_again",
		"### Writes that add up\n\n- Together, 3 resources add 21 days to the deferral of "+purchaseName+"\n",
		"**Caution 1**, on 3 writes: This is a new deferral.", "2027-01-08 (caution 1)", "The domain has teams already",
		"lead@acme.example` (caution 2)")
	equal(t, "the page has a running sum", strings.Contains(plan.page(), "14 days"), false)
}

func TestAReviewShowsWhatUnknownValuesHide(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(later("date", `"2027-01-11"`), purchase("defer_until = terraform_data.date.output"))
	summary := w.plan().reviewsAs(tally.Costs{}, review.Unwritten{})
	contains(t, summary.Markdown(review.CommentLimit), "## No certain write", "| **!** | Applying "+purchaseName+" may ", "deferred_days")
	saved := w.savedPlanReviewsAs(tally.Costs{}, review.Unwritten{})
	contains(t, saved.Markdown(review.CommentLimit), "## No certain write", "may make writes that the plan cannot name", "deferred_days")
}

func TestAReviewListsAWaitingEditOutsideItsTotals(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(resume)).apply().succeeds()
	plan := w.configure(subscription(suspend, `apply_on = "2027-02-01"`)).plan()
	contains(t, plan.page(), "## No writes to Google. 1 edit waits", "| 2027-02-01 | Suspends acme.example's Business Standard")
}

func TestAReviewOfAPlanWithReplaceOrTarget(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	w.configure(subscription(), purchase(`deletion_policy = "CANCEL"`)).apply().succeeds()
	contains(t, w.plan("-replace="+theSubscription).page(), "may make writes that only the saved plan shows")
	w.savedPlanReviewsAs(tally.Costs{}, review.Unwritten{Adopted: 1, Forgotten: 1})

	w.needsCLI(8, math.MaxInt) // No other saved plan tells of -target.
	w.plan("-destroy", "-target="+thePurchase).succeeds()
	contains(t, w.savedPlanReviewsAs(tally.Costs{}, review.Unwritten{}).Markdown(review.NoLimit), "This plan is limited by -target")
}
