package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// Every guard holds between any two things in a run. These tests set a book against a resource, or against another book.

const (
	bookHeader    = "customer,sku_id,plan,seats,suspended,create_if_missing\n"
	acmeRow       = "acme.example," + standard + ",FLEXIBLE,20,no,\n"
	identityOrder = "acme.example," + identity + ",FLEXIBLE,5,,yes\n"
	handOver      = `deletion_policy = "TRANSFER_TO_DIRECT"`
)

func secondBook() string {
	return block(`resource "googlesubs_reseller_book" "second"`, `path = "second.csv"`)
}

func TestADeletionPolicyDoesNotRunOnWhatABookLists(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(handOver), customer(handOver)).apply().succeeds()
	w.write("book.csv", bookHeader+acmeRow)
	const stillListed = "book.csv has a row that relies on acme.example"

	w.configure(bookBlock(), customer(handOver)).plan().fails("still declares", stillListed+"/"+standard, "ABANDON")
	w.configure(bookBlock(), subscription(handOver)).plan().fails("still declares", stillListed)
	w.configure(later("path", `"book.csv"`), bookBlock("path = terraform_data.path.output"), customer(handOver)).plan().
		fails("may still declare", "TRANSFER_TO_DIRECT")

	w.configure(bookBlock(), subscription(handOver), customer()).apply().succeeds()
	w.configure(bookBlock()).plan().fails("still declares", stillListed)
	w.write("book.csv", bookHeader+"acme.example,"+standard+",FLEXIBLE,many,no,\n")
	w.configure(bookBlock("skip_bad_rows = true")).plan().fails("still declare", "TRANSFER_TO_DIRECT")

	// The advice.
	w.write("book.csv", bookHeader+acmeRow)
	w.configure(bookBlock(), subscription()).apply().succeeds()
	w.configure(bookBlock()).converge().wrote()
}

func TestAnUnconfirmedOrderIsNotRepeatedAcrossBooksAndResources(t *testing.T) {
	t.Parallel()
	shortRetries := providerBlock(`retry_timeout = "1s"`)
	resource := subscription(sku(identity), mayOrder, flexible, "seats = 5")
	loseAnOrder := func(t *testing.T, hcl ...string) *world {
		w := newWorld(t, acme, aSubscription())
		w.write("second.csv", bookHeader+acmeRow)
		w.adoptBook(bookHeader+acmeRow, append(hcl, shortRetries, bookBlock())...)
		w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.insert"})
		return w
	}
	const repeats = "would repeat a write that another has left unconfirmed"

	t.Run("from a book", func(t *testing.T) {
		w := loseAnOrder(t, secondBook())
		w.write("book.csv", bookHeader+acmeRow+identityOrder)
		w.apply().fails("book.csv")
		w.configure(shortRetries, bookBlock(), secondBook(), resource).apply().fails(repeats, "book.csv sent this write")
		w.configure(shortRetries, secondBook(), resource).apply().fails(repeats)
		w.write("second.csv", bookHeader+acmeRow+identityOrder)
		w.configure(shortRetries, bookBlock(), secondBook()).apply().fails(repeats, "out of second.csv")
		w.wrote("insert (HTTP 503, no change)")
	})
	t.Run("from a resource", func(t *testing.T) {
		w := loseAnOrder(t)
		w.configure(shortRetries, bookBlock(), resource).apply().warns("was not sent again")
		w.write("book.csv", bookHeader+acmeRow+identityOrder)
		w.apply().fails(repeats, "out of book.csv")
		w.configure(shortRetries, bookBlock()).apply().fails(repeats)
		w.wrote("insert (HTTP 503, no change)")
	})
}

func TestABookAndAResourceCannotSwitchAwayTheSameSKU(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.adoptBook(bookHeader+acmeRow, bookBlock())
	w.editBook(standard, plus)
	w.configure(bookBlock(), subscription(sku(starter), `switch_from = "`+standard+`"`, mayOrder, flexible, "seats = 20")).
		apply().fails("Another resource replaces what this one relies on")
	w.wrote()
}

func TestABookAndAResourceWithOppositeGoalsAreReported(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	enforcing := bookBlock(`enforce = ["suspended"]`)
	w.adoptBook(bookHeader+acmeRow, enforcing)
	w.configure(enforcing, subscription(suspend)).plan().warns("opposite goals for suspended", "book.csv it is false", "a resource it is true")
	w.configure(enforcing, subscription(resume)).plan().isSilent()
}

func TestABookAndAResourceCountOneWriteOnce(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.adoptBook(bookHeader+acmeRow, bookBlock())
	w.editBook(",no,", ",yes,")
	w.configure(providerBlock("max_per_run = { suspensions = 1 }"), bookBlock(), subscription(suspend, "depends_on = ["+theBook+"]")).
		apply().warns("The apply sent nothing for acme.example")
	w.wrote("suspend")
}
