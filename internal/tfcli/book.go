package tfcli

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

// These build the large worlds and configurations on which the tests count
// requests and the benchmark takes times.

const bookSKU = "1010020028"

func domainOf(i int) string { return fmt.Sprintf("customer%05d.example", i) }

// Book is a world of customers with one flexible subscription each.
func Book(size int) emulator.World {
	var world emulator.World
	for i := range size {
		world.Customers = append(world.Customers, emulator.Customer{Domain: domainOf(i)})
		world.Subscriptions = append(world.Subscriptions, emulator.Subscription{Customer: domainOf(i), SKU: bookSKU, Seats: 25, LicensedSeats: 20})
	}
	return world
}

// Purchases is a world of acknowledged purchases.
func Purchases(size int) emulator.World {
	var world emulator.World
	for i := range size {
		world.Purchases = append(world.Purchases, emulator.Purchase{
			Token: domainOf(i), PackageName: "com.example.app", ProductID: "premium", Acknowledged: true, Period: emulator.Duration(365 * 24 * time.Hour),
		})
	}
	return world
}

// ManageBook is a configuration for some of a Book's subscriptions, spread evenly.
func ManageBook(managed, size int, suspended bool) string {
	return forEach(managed, size, "googlesubs_reseller_subscription", fmt.Sprintf("customer = each.key\nsku_id = %q\nseats = 25\nsuspended = %t", bookSKU, suspended))
}

// ManagePurchases is a configuration for all of Purchases.
func ManagePurchases(size int) string {
	return forEach(size, size, "googlesubs_play_purchase", "package_name = \"com.example.app\"\npurchase_token = each.key\nacknowledged = true")
}

// ManageNothing is a configuration that costs only what Terraform itself does.
func ManageNothing(size int) string { return forEach(size, size, "terraform_data", "input = each.key") }

func forEach(managed, size int, resourceType, body string) string {
	var keys strings.Builder
	for i := range managed {
		fmt.Fprintf(&keys, "%q = true\n", domainOf(i*size/managed))
	}
	return fmt.Sprintf("locals {\nall = {\n%s}\n}\nresource %q \"all\" {\nfor_each = local.all\n%s\n}\n", &keys, resourceType, body)
}
