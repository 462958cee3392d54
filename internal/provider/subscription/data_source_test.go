package subscription_test

import (
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/querycheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfversion"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider/acctest"
)

func TestAccSubscriptionDataSource(t *testing.T) {
	birch := acctest.Values{"sku_id": acctest.Text(plus), "plan": acctest.Text("ANNUAL_MONTHLY_PAY"), "seats": acctest.Number(40)}
	g := acctest.New(t, emulator.DefaultScenario)
	g.Run(
		resource.TestStep{
			Config: `
				data "googlesubs_reseller_subscription" "it" {
					customer = "acme.example"
					sku_id   = "1010020025"
				}`,
			ExpectError: acctest.Error("does not hold 1010020025", "1010020028"),
		},
		resource.TestStep{
			Config: `
				data "googlesubs_reseller_subscription" "by_sku" {
					customer = "birch.example"
					sku_id   = "1010020025"
				}
				data "googlesubs_reseller_subscription" "by_id" {
					customer        = "C02birch0"
					subscription_id = data.googlesubs_reseller_subscription.by_sku.subscription_id
				}`,
			ConfigStateChecks: slices.Concat(
				acctest.Has("data.googlesubs_reseller_subscription.by_sku", birch),
				acctest.Has("data.googlesubs_reseller_subscription.by_id", birch)),
		},
	)
}

func TestAccSubscriptionsDataSource(t *testing.T) {
	rows := func(name string, ids ...string) []statecheck.StateCheck {
		want := make([]knownvalue.Check, len(ids))
		for i, id := range ids {
			want[i] = knownvalue.ObjectPartial(acctest.Values{"id": acctest.Text(id)})
		}
		return acctest.Has("data.googlesubs_reseller_subscriptions."+name, acctest.Values{"subscriptions": knownvalue.ListExact(want)})
	}
	g := acctest.New(t, emulator.DefaultScenario, `{"switches": {"list_order": "newest"}}`)
	g.Run(resource.TestStep{
		Config: `
			data "googlesubs_reseller_subscriptions" "all" {}
			data "googlesubs_reseller_subscriptions" "customer" { customer = "Birch.example" }
			data "googlesubs_reseller_subscriptions" "prefix" { customer_name_prefix = "AC" }
			data "googlesubs_reseller_subscriptions" "sku" { sku_id = 1010020027 }
			data "googlesubs_reseller_subscriptions" "none" { status = "suspended" }`,
		ConfigStateChecks: slices.Concat(
			rows("all", "C01acme00/1010020028", "C02birch0/1010020025", "C02birch0/1010050001", "C03cedar0/1010020027", "C04test00/1010020027"),
			rows("customer", "C02birch0/1010020025", "C02birch0/1010050001"),
			rows("prefix", "C01acme00/1010020028"),
			rows("sku", "C03cedar0/1010020027", "C04test00/1010020027"),
			rows("none"),
		),
	})
}

func TestAccSubscriptionListResource(t *testing.T) {
	const birch = "googlesubs_reseller_subscription.birch"
	identity := func(sku string) querycheck.QueryResultCheck {
		return querycheck.ExpectIdentity(birch, acctest.Values{"customer_id": acctest.Text("C02birch0"), "sku_id": acctest.Text(sku)})
	}
	g := acctest.New(t, emulator.DefaultScenario)
	g.RunCase(resource.TestCase{
		TerraformVersionChecks: []tfversion.TerraformVersionCheck{tfversion.SkipBelow(tfversion.Version1_14_0)},
		Steps: []resource.TestStep{
			{Config: config()},
			{
				Query: true,
				Config: `
					provider "googlesubs" {}
					list "googlesubs_reseller_subscription" "birch" {
						provider = googlesubs
						config { customer = "birch.example" }
					}`,
				QueryResultChecks: []querycheck.QueryResultCheck{querycheck.ExpectLength(birch, 2), identity(plus), identity("1010050001")},
			},
		},
	})
}
