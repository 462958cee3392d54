package subscription

import (
	"cmp"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/roster"
)

func rosterCSV(subscriptions []reseller.Subscription) attribute.Attribute {
	rows := make([]roster.ExportRow, len(subscriptions))
	for i, s := range subscriptions {
		rows[i] = roster.ExportRow{
			CustomerID: s.CustomerID, Domain: s.CustomerDomain, SKU: s.SKU, SKUName: cmp.Or(s.SKUName, catalog.SKUName(s.SKU)),
			Plan: string(s.Plan), RenewalType: s.RenewalType, Suspended: s.IsSuspendedByReseller(),
		}
		if s.Seats != nil {
			rows[i].Seats = *s.Seats
		}
	}
	return attribute.Text("roster_csv", roster.CSV(rows, reseller.RenewalTypes),
		"The subscriptions as a file for `googlesubs_roster`, with the columns `customer`, `sku_id`, `seats`, `plan`, `renewal_type`, "+
			"`suspended` and `sku_name`. "+
			"`suspended` is the reseller's own suspension. Applying it unchanged writes nothing.")
}
