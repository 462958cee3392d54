package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/roster/edit"
)

// Of each of these, a value goes into the first that the file has.
var (
	customerColumns = []string{"domain", "customer"}
	idColumns       = []string{"cloud_identity_id", "customer_id"}
	skuColumns      = []string{"sku_id", "sku_name"}
)

// changesFor lists the cells to write for one row.
func (s *Sheet) changesFor(u book.Update) (changes []edit.Change) {
	layout, number, isNew := s.roster.Layout, u.After.Number, u.Before.Number == 0
	set := func(value edit.Value, names ...string) {
		if column, found := s.firstColumn(names); found {
			changes = append(changes, edit.Change{Row: number, Column: column, Value: value})
		}
	}
	if isNew {
		set(edit.Text(u.After.Customer), customerColumns...)
		set(edit.Text(u.After.CustomerID), idColumns...)
	} else if u.After.Customer != u.Before.Customer {
		for _, name := range customerColumns {
			if column, found := layout.Column(name); found && s.names(number, column, u.Before.Customer) {
				set(edit.Text(u.After.Customer), name)
			}
		}
	}
	if u.After.SKU != u.Before.SKU {
		set(edit.Text(s.spellSKU(u.After.SKU, number)), skuColumns...)
	}
	for column := range book.Columns {
		if cell := u.After.Cells[column]; cell != u.Before.Cells[column] || s.movesWithPlan(column, u) {
			set(valueOf(column, cell), columnsFor(column, u)...)
		}
	}
	if u.Held.Status == "" && u.Held.SKU == "" {
		return changes // The row waits for an order, or its SKU is held twice.
	}
	set(edit.Choice(u.Held.Status), "status")
	if u.Held.Status == reseller.Gone {
		return changes
	}
	// Where the name is all that tells the SKU, it is no mere fact.
	_, hasIDs := layout.Column("sku_id")
	if hasIDs && u.Held.SKU == u.After.SKU && (u.After.SKU != u.Before.SKU || s.text(number, "sku_id") != "") {
		set(edit.Text(cmp.Or(catalog.SKUName(u.Held.SKU), u.Held.SKUName)), "sku_name")
	}
	if u.Held.LicensedSeats != nil {
		set(edit.Number(*u.Held.LicensedSeats), "licensed_seats")
	}
	set(edit.Date(u.Held.CommitmentEnd), "term_end")
	return changes
}

// identifies is true of a column in which a new row is given its customer or its SKU.
func (s *Sheet) identifies(column int) bool {
	is := func(names ...string) bool {
		index, found := s.firstColumn(names)
		return found && index == column
	}
	_, hasName := s.firstColumn(customerColumns)
	return is(customerColumns...) || is(skuColumns...) || !hasName && is(idColumns...)
}

func (s *Sheet) firstColumn(names []string) (column int, found bool) {
	for _, name := range names {
		if column, found := s.roster.Layout.Column(name); found {
			return column, true
		}
	}
	return 0, false
}

func (s *Sheet) names(row, column int, customer string) bool {
	name, err := reseller.ParseCustomer(s.roster.Text(row, column))
	return err == nil && name == customer
}

// spellSKU gives a name where the row, or for a new one the last row, has a name. It spells it as the other rows do.
func (s *Sheet) spellSKU(sku string, row int) string {
	column, hasIDs := s.roster.Layout.Column("sku_id")
	model := s.roster.Text(min(row, s.roster.Layout.LastRow), column)
	id, isKnown := catalog.SKUNamed(model)
	hasName := isKnown && id != model // The ID Google-Vault passes for a name too.
	if i := slices.IndexFunc(s.Rows, func(other book.Row) bool { return other.SKU == sku }); i >= 0 && hasName {
		if spelt := s.roster.Text(s.Rows[i].Number, column); spelt != sku && spelt != "" {
			return spelt
		}
	}
	if name := catalog.SKUName(sku); name != "" && (hasName || !hasIDs) {
		// The column may leave the product's family out, as in "Business Standard".
		short := strings.TrimPrefix(name, "Google Workspace ")
		if named, _ := catalog.SKUNamed(short); hasName && named == sku && !strings.HasPrefix(strings.ToLower(model), "google") {
			return short
		}
		return name
	}
	return sku
}

// movesWithPlan is true in GAM's export, where the plan decides which cells are read for the seats and the renewal type.
func (s *Sheet) movesWithPlan(column book.Column, u book.Update) bool {
	_, hasOwnColumn := s.roster.Layout.Column(string(column.Name()))
	return !hasOwnColumn && slices.Contains(book.Followed, column) && u.After.Cells[book.Plan] != u.Before.Cells[book.Plan]
}

func columnsFor(column book.Column, u book.Update) []string {
	plan := cmp.Or(catalog.PlanName(u.After.Cells[book.Plan]), u.Held.Plan)
	name := string(column.Name())
	if column == book.Seats && !plan.Annual() {
		return []string{name, maximumSeats}
	}
	return append([]string{name}, otherColumns[name]...)
}

func valueOf(column book.Column, cell string) edit.Value {
	switch kind := column.Definition().Kind; {
	case cell == "":
		return edit.Value{}
	case kind == book.NumberKind:
		seats, _ := strconv.ParseInt(cell, 10, 64) // The cell came from a number.
		return edit.Number(seats)
	case kind == book.FlagKind:
		return edit.Flag(cell == book.Yes)
	case kind == book.ChoiceKind:
		return edit.Choice(cell)
	}
	return edit.Text(cell)
}
