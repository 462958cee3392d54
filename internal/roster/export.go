package roster

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
)

// ExportRow is a subscription as Google reports it, to be written as a row.
type ExportRow struct {
	CustomerID, Domain string
	SKU, SKUName       string
	Seats              int64
	Plan, RenewalType  string
	// Suspended is the reseller's own suspension, which is all that a row can ask for or lift.
	Suspended bool
}

// CSV writes subscriptions as a spreadsheet that asks for nothing but what they are. A plan
// or a renewal type that Google reports but does not accept is left blank. Rows are
// in order of customer, so that one is easy to find and two exports can be compared.
func CSV(subscriptions []ExportRow, renewalTypes []string) string {
	// Several teams can share a domain, which then names none of them.
	owners := make(map[string]string, len(subscriptions))
	for _, s := range subscriptions {
		if owner, seen := owners[s.Domain]; seen && owner != s.CustomerID {
			owners[s.Domain] = ""
		} else {
			owners[s.Domain] = s.CustomerID
		}
	}
	var text strings.Builder
	writer := csv.NewWriter(&text)
	write := func(texts ...string) {
		for i := range texts {
			texts[i] = cells.Guard(texts[i])
		}
		_ = writer.Write(texts) // A strings.Builder never fails.
	}
	write("customer", "sku_id", "seats", "plan", "renewal_type", "suspended", "sku_name")
	rows := make([][]string, 0, len(subscriptions))
	for _, s := range subscriptions {
		name, count := s.Domain, ""
		if name == "" || owners[name] != s.CustomerID {
			name = s.CustomerID
		}
		if s.Seats > 0 {
			count = strconv.FormatInt(s.Seats, 10)
		}
		if !slices.Contains(cells.Plans, s.Plan) {
			s.Plan = ""
		}
		if !cells.IsAnnual(s.Plan) || !slices.Contains(renewalTypes, s.RenewalType) {
			s.RenewalType = ""
		}
		rows = append(rows, []string{name, s.SKU, count, s.Plan, s.RenewalType, strconv.FormatBool(s.Suspended), s.SKUName})
	}
	slices.SortFunc(rows, func(a, b []string) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a[0]), strings.ToLower(b[0])), slices.Compare(a, b))
	})
	for _, row := range rows {
		write(row...)
	}
	writer.Flush()
	return text.String()
}
