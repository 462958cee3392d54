package subscribers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

func TestAccSubscribers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "orders.csv")
	config := fmt.Sprintf(`
		data "googlesubs_play_subscribers" "it" {
			package_name = "com.example.app"
			path         = %q
		}`, path)
	writeFile := func() {
		rows := []string{"Name,Order ID", "A," + acctest.LatestOrder, "A," + acctest.FirstOrder, "B,GPA.99", "C,GPA.12 34"}
		if err := os.WriteFile(path, []byte(strings.Join(rows, "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	leftOut := func(row int64, reason string) knownvalue.Check {
		return knownvalue.ObjectPartial(acctest.Values{"row": acctest.Number(row), "reason": acctest.Text(reason)})
	}
	g := acctest.New(t, acctest.RenewedPurchase())
	g.Run(
		resource.TestStep{Config: config, ExpectError: acctest.Error("Cannot read the order IDs")},
		resource.TestStep{
			PreConfig: writeFile, Config: config,
			ConfigPlanChecks: resource.ConfigPlanChecks{
				PreApply: []plancheck.PlanCheck{g.ExpectWarning("Row 4: GPA.99: unknown order", `Row 5: "GPA.12 34" is no order ID`)},
			},
			ConfigStateChecks: acctest.Has("data.googlesubs_play_subscribers.it", acctest.Values{
				"subscribers": knownvalue.MapExact(acctest.Values{"603328f1255b0aea": knownvalue.ObjectPartial(acctest.Values{
					"purchase_token": acctest.Text(acctest.Token), "product_id": acctest.Text("premium"), "status": acctest.Text("RUNNING"),
					"ended": acctest.False, "refunded": acctest.False, "row": acctest.Number(2), "order_id": acctest.Text(acctest.LatestOrder),
				})}),
				"left_out": knownvalue.ListExact([]knownvalue.Check{leftOut(3, "REPEAT"), leftOut(4, "UNKNOWN_ORDER"), leftOut(5, "NOT_AN_ORDER_ID")}),
			}),
		},
	)
}
