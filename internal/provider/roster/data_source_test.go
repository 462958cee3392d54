package roster_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"

	"terraform-provider-googlesubs/internal/provider/acctest"
)

const address = "data.googlesubs_roster.this"

func configFor(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf(`data "googlesubs_roster" "this" { path = %q }`, path)
}

func TestAccRoster_ReadsAFileWithNoRequest(t *testing.T) {
	g := acctest.New(t)
	row := acctest.Values{
		"customer": acctest.Text("acme.example"), "sku_id": acctest.Text("1010020025"), "row": acctest.Number(3),
		// The column in which a pull keeps its record is not among them.
		"columns": knownvalue.MapExact(acctest.Values{"account_manager": acctest.Text("North desk"), "suspend": acctest.Text("yes")}),
	}
	for _, blank := range []string{
		"allow_commitment", "create_if_missing", "customer_id", "deal_code", "deletion_policy", "plan", "purchase_order_id",
		"renewal_type", "seats", "start_paid_service", "suspended", "switch_from", "team_id",
	} {
		row[blank] = acctest.Null
	}
	g.Run(
		resource.TestStep{
			Config:      configFor(t, "bad.csv", "customer,sku_id,seats\nacme.example,1010020028,ten\n"),
			ExpectError: acctest.Error("bad.csv", `row 2, column C (seats): "ten"`),
		},
		resource.TestStep{
			Config: configFor(t, "book.tsv", "Title\nDomain\tSKU\tsuspend\tAccount Manager\tDeal code\tpull_record\n"+
				"acme.example\tBusiness Plus\tyes\tNorth desk\t\tbgbbdhqfjcBJjRrhftBJjRrhhPDKBMrtvcJjqbBbbbbbbbmBkgbBbbmf\n"),
			ConfigStateChecks: acctest.Has(address, acctest.Values{
				"subscriptions": knownvalue.MapExact(acctest.Values{"acme.example/1010020025": knownvalue.ObjectExact(row)}),
			}),
		},
	)
	if calls := g.Calls(); len(calls) > 0 {
		t.Errorf("it has asked Google: %+v", calls)
	}
}

func TestAccRoster_GivesEachNewCustomerOnce(t *testing.T) {
	const rows = "customer,sku_id,create_if_missing,alternate_email,contact_name,organization_name,postal_code,country_code\n" +
		"dune.example,Business Starter,yes,it@dune-mail.example,Front desk,Dune Ltd,02134,US\n" +
		"dune.example,1010050001,yes,it@dune-mail.example,,,,\n"
	dune := knownvalue.ObjectExact(acctest.Values{
		"domain": acctest.Text("dune.example"), "alternate_email": acctest.Text("it@dune-mail.example"), "row": acctest.Number(2),
		"postal_address": knownvalue.ObjectExact(acctest.Values{
			"contact_name": acctest.Text("Front desk"), "organization_name": acctest.Text("Dune Ltd"),
			"postal_code": acctest.Text("02134"), "country_code": acctest.Text("US"),
		}),
	})
	acctest.New(t).Run(resource.TestStep{
		Config:            configFor(t, "roster.csv", rows),
		ConfigStateChecks: acctest.Has(address, acctest.Values{"new_customers": knownvalue.MapExact(acctest.Values{"dune.example": dune})}),
	})
}
