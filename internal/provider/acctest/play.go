package acctest

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/emulator"
)

// The purchase that most tests of Play's resources share.
const (
	Token = "pqrstuvwxyzabcdefghijklm.AO-J1OxTheFirstPurchaseToken_0123456789"
	// PurchaseName is what messages call it.
	PurchaseName = "com.example.app/603328f1"

	// The orders of RenewedPurchase.
	FirstOrder  = "GPA.3300-1000-2000-30001"
	LatestOrder = FirstOrder + "..0"
)

// Purchase is a scenario with a purchase of premium that is acknowledged, and renews on 2027-01-01.
// The JSON fields that are given win over those.
func Purchase(fields ...string) string {
	const usual = `"package_name": "com.example.app", "product_id": "premium", "acknowledged": true, ` +
		`"start_time": "2026-12-21T11:00:00Z", "expiry_time": "2027-01-01"`
	return PurchaseBecomes(append([]string{usual}, fields...)...)
}

// RenewedPurchase is Purchase with two orders of 12.05 USD.
func RenewedPurchase(fields ...string) string {
	const renewed = `"start_time": "2026-11-02", "renewals": 1, "price": "10.95", "tax": "1.10", "order_id": "` + FirstOrder + `"`
	return Purchase(append([]string{renewed}, fields...)...)
}

// PurchaseBecomes is a scenario that changes some fields of the purchase.
func PurchaseBecomes(fields ...string) string {
	return fmt.Sprintf(`{"purchases": [{"token": %q, %s}]}`, Token, strings.Join(fields, ", "))
}

// PlayBlock writes a block such as `resource "googlesubs_play_purchase" "it"` for the app, with one argument
// on each line. Unless an argument names a purchase or an order, it is for the shared purchase.
func PlayBlock(header string, arguments ...string) string {
	namesOne := func(argument string) bool {
		return strings.HasPrefix(argument, "purchase_token ") || strings.HasPrefix(argument, "order_id ")
	}
	if !slices.ContainsFunc(arguments, namesOne) {
		arguments = append([]string{`purchase_token = "` + Token + `"`}, arguments...)
	}
	return header + " {\npackage_name = \"com.example.app\"\n" + strings.Join(arguments, "\n") + "\n}\n"
}

// PurchaseIs checks the state and the expiry date that Google has for a purchase, as in "ACTIVE until 2027-01-08".
func (g *Google) PurchaseIs(token, want string) resource.TestCheckFunc {
	return func(*terraform.State) error {
		all := g.World().Purchases
		purchase := all[slices.IndexFunc(all, func(p emulator.Purchase) bool { return p.Token == token })]
		if got := purchase.State + " until " + purchase.ExpiryTime.Format(time.DateOnly); got != want {
			return fmt.Errorf("the purchase is %s, and should be %s", got, want)
		}
		return nil
	}
}
