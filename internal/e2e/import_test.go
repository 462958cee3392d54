package e2e

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestAnImportBuysNothing(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aPurchase())
	w.configure(subscription(sku(plus), mayOrder, flexible, "seats = 20"), purchase(`deletion_policy = "REVOKE"`, `refund_type = "FULL"`))
	missing := w.run("import", "-no-color", theSubscription, "acme.example/"+plus)
	contains(t, missing.Log, "does not hold "+plus)
	w.run("import", theSubscription, " ACME.example./"+standard).succeeds()
	w.run("import", thePurchase, "com.example.app/"+token).succeeds()
	w.hasState(thePurchase, "deletion_policy=ABANDON")
	w.plan().names("Switches acme.example from Business Standard to Business Plus, an upgrade")

	w.configure(subscription(mayOrder, flexible, "seats = 20"), purchase(`deletion_policy = "REVOKE"`, `refund_type = "FULL"`)).
		plan().
		isSilent()
	w.load(subscriptionBecomes(`"removed": true`))
	w.applySaved().fails("does not hold")
	w.wrote()
}

func TestAnImportThatMatchesPlansNoChange(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), aPurchase())
	imported := func(address, id string) string { return block("import", "to = "+address, `id = "`+id+`"`) }
	w.configure(
		subscription(),
		purchase(premium),
		customer(),
		imported(
			theSubscription,
			"acme.example/"+standard,
		),
		imported(thePurchase, "com.example.app/premium/"+token),
		imported(theCustomer, "C0acme"),
	)
	w.apply().plans("import", theSubscription).plans("import", thePurchase).plans("import", theCustomer)
	w.plan().isEmpty()
}

func TestAnImportWithNoDiffIsThenLikeAnyResource(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	imported := []string{"to = " + theSubscription, `id = "acme.example/` + standard + `"`}
	w.configure(providerBlock(), block("import", append(imported, "provider = googlesubs")...))
	w.run("plan", "-generate-config-out=generated.tf").succeeds()
	// From Terraform 1.14 the provider fills these in, which is a diff.
	w.write("generated.tf", regexp.MustCompile(`(?m)^ +(seats|plan|suspended) +=.*$`).ReplaceAllString(w.read("generated.tf"), ""))
	w.configure(block("import", imported...)).apply().plans("import", theSubscription)

	generated := w.read("generated.tf")
	w.write("generated.tf", strings.ReplaceAll(generated, standard, plus))
	w.plan().names("Switches acme.example")
	w.write("generated.tf", generated)
	w.load(subscriptionBecomes(`"removed": true`))
	w.plan().isEmpty().warns("is gone")
	w.wrote()
}

func TestAnImportBlockHoldsItsFirstApplyToThePlan(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	imported := block("import", "to = "+theSubscription, `id = "acme.example/`+standard+`"`)
	w.configure(imported, subscription(sku(plus))).plan().fails("never buys or switches")
	w.configure(imported, subscription(resume)).plan().isSilent()
	w.load(subscriptionBecomes(suspended))
	w.applySaved().fails("changed after the plan", "Activates")
	w.wrote()
}

func TestImportByIdentity(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.needsCLI(12, 12)
	w.configure(subscription(), customer(),
		block("import", "to = "+theSubscription, `identity = { customer_id = "C0acme", sku_id = "`+standard+`" }`),
		block("import", "to = "+theCustomer, `identity = { customer_id = "C0acme" }`))
	w.apply().plans("import", theSubscription).plans("import", theCustomer)
	w.configure(subscription(sku(plus)), customer()).converge().wrote("insert")
}

func TestAQueryWritesAConfigurationThatImportsTheBook(t *testing.T) {
	w := newBook(t, 120)
	w.needsCLI(14, 99)
	search := func(limit string) outcome {
		w.write("book.tfquery.hcl", block(`list "googlesubs_reseller_subscription" "book"`, "provider = googlesubs", limit))
		return w.run("query", "-json", "-generate-config-out=book"+strings.TrimPrefix(limit, "limit = ")+".tf")
	}
	w.configure(providerBlock())
	search("").warns("Only 100 of 120", "limit = 120")
	w.must(os.Remove(filepath.Join(w.Dir, "book.tf")))
	search("limit = 500").isSilent()
	contains(t, w.read("book500.tf"), `"customer00119.example"`, `"FLEXIBLE"`)

	// Each import is also an update, which takes on the generated arguments and sends nothing.
	actions := slices.Collect(maps.Values(w.apply().isSilent().Changes))
	equal(t, "actions", strings.Join(actions, " "), strings.Join(slices.Repeat([]string{"update"}, 120), " "))
	w.plan().isEmpty()
	w.wrote()
}
