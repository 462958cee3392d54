package reseller

import (
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/catalog"
)

func TestParsePlan(t *testing.T) {
	for text, want := range map[string]catalog.PlanName{
		"annual":            catalog.AnnualMonthlyPay,
		"ANNUAL_YEARLY_PAY": catalog.AnnualYearlyPay, "Flexible": catalog.Flexible, "annually": "",
	} {
		if got, err := ParsePlan(text); got != string(want) || (err != nil) != (want == "") {
			t.Errorf("ParsePlan(%q) = %q, %v, want %q", text, got, err, want)
		}
	}
}

func FuzzParseImportID(f *testing.F) {
	for _, seed := range []string{
		"acme.example/1010020028", " ACME.example. / 1,010,020,028.0", "C01aB/Google-Vault",
		"https://a.example/1", "a@b.c/1", "../..", "a.b/1.01E+09", "a",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, id string) {
		customer, sku, err := ParseImportID(id)
		if err != nil {
			return
		}
		again, skuAgain, err := ParseImportID(customer + "/" + sku)
		if err != nil || again != customer || skuAgain != sku || strings.ContainsAny(customer, "/:?#") || strings.Trim(customer, ".") == "" {
			t.Errorf("%q gave %q and %q, and then %q, %q, %v", id, customer, sku, again, skuAgain, err)
		}
	})
}
