package tfcli

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

// These build the large worlds and configurations on which the tests count
// requests and the benchmark takes times.

const bookSKU = "1010020028"

// firstLetters counts the first characters of the 10,000 domains in OpenDNS's
// Random Sample List of November 2014 (github.com/opendns/public-domain-lists).
var firstLetters = map[rune]int{
	'0': 20, '1': 48, '2': 33, '3': 24, '4': 13, '5': 20, '6': 9, '7': 17, '8': 12, '9': 16,
	'a': 693, 'b': 529, 'c': 683, 'd': 461, 'e': 371, 'f': 375, 'g': 376, 'h': 389, 'i': 330, 'j': 199, 'k': 272, 'l': 344, 'm': 760,
	'n': 329, 'o': 233, 'p': 558, 'q': 64, 'r': 324, 's': 811, 't': 588, 'u': 137, 'v': 409, 'w': 294, 'x': 54, 'y': 85, 'z': 120,
}

func domainOf(i int) string { return fmt.Sprintf("customer%05d.example", i) }

// Book is a world of customers with one flexible subscription each. Their
// domains all start alike, which is the worst case for reading it by letter.
func Book(size int) emulator.World { return bookOf(size, domainOf) }

// SpreadBook is a Book whose domains start with letters drawn as real ones are
// spread. The draw is the same each time.
func SpreadBook(size int) emulator.World {
	var letters []rune
	for _, letter := range slices.Sorted(maps.Keys(firstLetters)) {
		letters = append(letters, slices.Repeat([]rune{letter}, firstLetters[letter])...)
	}
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // It must repeat.
	return bookOf(size, func(i int) string { return fmt.Sprintf("%c-%s", letters[random.IntN(len(letters))], domainOf(i)) })
}

func bookOf(size int, domainOf func(int) string) emulator.World {
	var world emulator.World
	for i := range size {
		domain := domainOf(i)
		world.Customers = append(world.Customers, emulator.Customer{Domain: domain})
		world.Subscriptions = append(world.Subscriptions, emulator.Subscription{Customer: domain, SKU: bookSKU, Seats: 25, LicensedSeats: 20})
	}
	return world
}

// IsListing reports whether a call asks for a page of more than one customer's subscriptions.
func IsListing(call emulator.Call) bool {
	return strings.Contains(call.URL, "/subscriptions?") && !call.Write && !strings.Contains(call.URL, "customerId=")
}

// Purchases is a world of acknowledged purchases.
func Purchases(size int) emulator.World {
	var world emulator.World
	for i := range size {
		world.Purchases = append(world.Purchases, emulator.Purchase{
			Token: domainOf(i), PackageName: "com.example.app", ProductID: "premium", Acknowledged: true,
			Period: emulator.Duration(365 * 24 * time.Hour),
		})
	}
	return world
}

// ForEach is a configuration of one resource, with an instance for each key.
type ForEach struct {
	Type, Body string
	Keys       []string
}

// HCL gives the configuration as text.
func (f ForEach) HCL() string {
	var keys strings.Builder
	for _, key := range f.Keys {
		fmt.Fprintf(&keys, "%q = true\n", key)
	}
	return fmt.Sprintf("locals {\nall = {\n%s}\n}\nresource %q \"all\" {\nfor_each = local.all\n%s\n}\n", &keys, f.Type, f.Body)
}

// EachSubscription is a configuration for some of a book's subscriptions, spread evenly.
func EachSubscription(book emulator.World, managed int, suspended bool) ForEach {
	return ForEach{
		Type: "googlesubs_reseller_subscription",
		Body: fmt.Sprintf("customer = each.key\nsku_id = %q\nseats = 25\nsuspended = %t", bookSKU, suspended),
		Keys: keys(managed, func(i int) string { return book.Customers[i*len(book.Customers)/managed].Domain }),
	}
}

// Manage is EachSubscription as text.
func Manage(book emulator.World, managed int, suspended bool) string {
	return EachSubscription(book, managed, suspended).HCL()
}

// ManageBook is Manage for a Book of the given size.
func ManageBook(managed, size int, suspended bool) string {
	return Manage(Book(size), managed, suspended)
}

// EachPurchase is a configuration for all of Purchases.
func EachPurchase(size int) ForEach {
	return ForEach{
		"googlesubs_play_purchase", "package_name = \"com.example.app\"\npurchase_token = each.key\nacknowledged = true",
		keys(size, domainOf),
	}
}

// EachNothing is a configuration that costs only what Terraform itself does.
func EachNothing(size int) ForEach {
	return ForEach{"terraform_data", "input = each.key", keys(size, domainOf)}
}

func keys(count int, key func(int) string) []string {
	all := make([]string, count)
	for i := range all {
		all[i] = key(i)
	}
	return all
}
