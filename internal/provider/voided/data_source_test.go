package voided_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

func voided(label, arguments string) string {
	return fmt.Sprintf("data \"googlesubs_play_voided_purchases\" %q {\npackage_name = \"com.example.app\"\n%s\n}\n", label, arguments)
}

func lists(label string, rows ...knownvalue.Check) []statecheck.StateCheck {
	return acctest.Has("data.googlesubs_play_voided_purchases."+label, acctest.Values{"voided_purchases": knownvalue.ListExact(rows)})
}

func TestAccVoidedPurchases(t *testing.T) {
	text := acctest.Text
	row := func(order, bought, voided, source, reason string) knownvalue.Check {
		return knownvalue.ObjectExact(acctest.Values{
			"order_id": text(order), "purchase_token": text(acctest.Token), "source": text(source), "reason": text(reason),
			"purchase_time": text(bought + "T00:00:00Z"), "voided_time": text(voided + "T00:00:00Z"), "voided_quantity": acctest.Null,
		})
	}
	g := acctest.New(t, acctest.RenewedPurchase(), `{"switches": {"voided_page_size": 1}, "orders": [
		{"order_id": "`+acctest.FirstOrder+`", "voided_time": "2026-12-10", "voided_source": "USER", "voided_reason": "CHARGEBACK"},
		{"order_id": "`+acctest.LatestOrder+`", "voided_time": "2026-12-15", "voided_source": "GOOGLE", "voided_reason": "OTHER"}]}`)
	g.Run(
		resource.TestStep{
			Config:      voided("it", "start_time = \"2026-12-12\"\nend_time = \"2026-12-11\""),
			ExpectError: acctest.Error("end_time is before start_time"),
		},
		resource.TestStep{
			Config:           voided("it", `start_time = "2026-01-01"`) + voided("none", `start_time = "2026-12-20"`),
			ConfigPlanChecks: resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{g.ExpectWarning("go back only 30 days", "at start_time")}},
			ConfigStateChecks: append(lists("none"), lists("it",
				row(acctest.FirstOrder, "2026-11-02", "2026-12-10", "USER", "CHARGEBACK"),
				row(acctest.LatestOrder, "2026-12-02", "2026-12-15", "GOOGLE", "OTHER"))...),
		},
		resource.TestStep{
			PreConfig: g.Changes(acctest.Purchase(`"token": "coins", "order_id": "GPA.2"`),
				`{"orders": [{"order_id": "GPA.2", "quantity_refunds": [{"voided_quantity": 3}]}]}`),
			Config: voided("it", `start_time = "2026-12-20"`),
			ConfigStateChecks: lists("it",
				knownvalue.ObjectPartial(acctest.Values{"order_id": text("GPA.2"), "voided_quantity": acctest.Number(3)})),
		},
	)
}
