package roster

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
)

const removeTotals = "remove any row of totals or notes"

// rowCount is a number that is too short for a SKU's ID.
var rowCount = regexp.MustCompile(`^\d{1,6}$`)

// isLabel is true of a word that can name no customer: a domain has a dot, and an ID has a digit.
func isLabel(name string) bool { return !strings.ContainsAny(name, ".0123456789") }

func notCustomer(name string) error {
	return fmt.Errorf("%s is not a customer; %s, or write a domain or a unique ID", decode.Quote(name), removeTotals)
}

// checkTotals finds a row of totals whose label could pass for a customer, such as Q4 or Tot.gen.
// It has a count of rows where the SKU should be, or the sum of the seats above it.
func (r *reader) checkTotals(entries []entry) {
	var seatsAbove int64
	for i, e := range entries {
		counts := rowCount.MatchString(e.SKU)
		adds := i > 1 && e.Seats > 0 && e.Seats == seatsAbove
		isID := cells.IsUniqueID(strings.ToUpper(e.Customer)) || e.Domain != ""
		if adds && e.SKU == strconv.Itoa(i) || !isID && (counts || adds) {
			_, from, _ := r.bestName(e.row)
			r.refuse(e.row, from, notCustomer(e.Customer))
		} else {
			seatsAbove += e.Seats
		}
	}
}
