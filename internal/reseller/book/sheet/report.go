package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// facts are the columns that a pull only keeps current.
var facts = []string{"sku_name", "status", "licensed_seats", "term_end"}

// describe adds one row to the report, and says whether any of its cells or of its facts has changed.
func (p *Pull) describe(u book.Update, now *book.Row) (cellsChanged, factsChanged bool) {
	product := u.Held
	product.SKU = cmp.Or(product.SKU, now.SKU)
	name := fmt.Sprintf("row %d, %s's %s", now.Number, now.Customer, product.ProductName())
	isNew := u.Before.Number == 0

	for _, column := range u.Unapplied {
		if now.Cell(column) == u.Before.Cell(column) {
			line := fmt.Sprintf("%s: %s is %s, and is not applied yet", name, column.Name(), spell(now, column))
			if now.Cells[book.ApplyOn] != "" {
				line += " (apply_on is " + spell(now, book.ApplyOn) + ")"
			}
			p.Kept = append(p.Kept, line)
		}
	}
	for _, column := range u.Met {
		if column != book.SKU {
			p.Met = append(p.Met, fmt.Sprintf("%s: %s is %s", name, column.Name(), now.Cells[column]))
		}
	}
	if u.Held.Status == reseller.Gone {
		p.Kept = append(p.Kept, name+": it is gone at Google; delete the row when you no longer need it")
	}
	for _, fact := range facts {
		before, after := p.before.text(now.Number, fact), p.after.text(now.Number, fact)
		if before == after {
			continue
		}
		p.Facts, factsChanged = p.Facts+1, true
		if fact == "licensed_seats" && !isNew {
			p.Licensed = append(p.Licensed, fmt.Sprintf("%s: %s -> %s", name, cmp.Or(before, "blank"), after))
		}
	}
	p.describeService(u, name, isNew || now.Cells[book.Suspended] != u.Before.Cells[book.Suspended])

	change := describeChange(&u.Before, now)
	if isNew {
		p.Added = append(p.Added, name)
	} else if change != "" {
		p.Changed = append(p.Changed, name+": "+change)
	}
	return change != "", factsChanged
}

// spell does not repeat a cell that cannot be read, since it may be a transfer token in the wrong column.
func spell(row *book.Row, column book.Column) string {
	if slices.ContainsFunc(row.Unreadable, func(cell book.UnreadableCell) bool { return cell.Column == column }) {
		return "unreadable"
	}
	return row.Cell(column)
}

// describeService names a suspension by Google in every pull, for as long as it lasts. The reseller's own is named once.
func (p *Pull) describeService(u book.Update, name string, isNews bool) {
	isOwn := slices.Equal(u.Held.SuspensionReasons, []string{reseller.ByReseller})
	hasNewStatus := p.before.text(u.After.Number, "status") != p.after.text(u.After.Number, "status")
	if !u.Held.IsSuspended() || isOwn && !isNews && !hasNewStatus {
		return
	}
	reasons := make([]string, len(u.Held.SuspensionReasons))
	for i, reason := range u.Held.SuspensionReasons {
		reasons[i] = reason
		if meaning := meanings[reason]; meaning != "" {
			reasons[i] += " (" + meaning + ")"
		}
	}
	p.Stopped = append(p.Stopped, name+": "+cmp.Or(strings.Join(reasons, ", "), "Google gives no reason"))
}

var meanings = map[string]string{
	reseller.ByReseller:    "you or a colleague suspended it",
	reseller.AwaitingTerms: "the customer has not accepted Google's terms",
	reseller.TrialEnded:    "its trial ended with no payment plan",
	reseller.NotRenewed:    "its term ended, and its renewal type is CANCEL",
}

func describeChange(before, now *book.Row) string {
	var changes []string
	add := func(name, before, now string) {
		if before != now {
			changes = append(changes, fmt.Sprintf("%s %s -> %s", name, cmp.Or(before, "blank"), cmp.Or(now, "blank")))
		}
	}
	add("customer", before.Customer, now.Customer)
	add("SKU", catalog.Label(before.SKU), catalog.Label(now.SKU))
	for column := range book.Columns {
		switch {
		case column == book.SKU:
		case column != book.Token:
			add(string(column.Name()), spell(before, column), spell(now, column))
		case before.Cells[column] != now.Cells[column]:
			changes = append(changes, "transfer_token is cleared")
		}
	}
	return strings.Join(changes, ", ")
}
