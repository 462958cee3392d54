package book

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// directory finds the unique ID behind a name.
type directory struct {
	read Read
	// recorded outranks accepted, and both outrank current, so that a row follows its customer through a rename.
	recorded, accepted, current names
	// reused holds the domains that a row was accepted under, and that are now another customer's.
	reused map[string]bool
}

// names holds the customers who go by each name. There are several only where teams share a domain.
type names map[string][]named

type named struct{ id, sku string }

// find gives "" unless the name, or else the name together with the SKU, stands for one customer.
func (n names) find(name, sku string) string {
	onlyID := func(all []named) string {
		if len(all) == 0 || slices.ContainsFunc(all, func(one named) bool { return one.id != all[0].id }) {
			return ""
		}
		return all[0].id
	}
	if id := onlyID(n[name]); id != "" || len(n[name]) == 0 {
		return id
	}
	return onlyID(only(n[name], func(one named) bool { return one.sku == sku && sku != "" }))
}

func newDirectory(file File, state State) directory {
	d := directory{state.Read, make(names, len(file.Rows)), names{}, make(names, len(state.Read.Customers)), map[string]bool{}}
	for id, atGoogle := range state.Read.Customers {
		d.current[atGoogle.Domain] = append(d.current[atGoogle.Domain], named{id: id})
	}
	add := func(to names, name, sku, id string) {
		to[name] = append(to[name], named{id, sku})
		if owner := d.ownerOf(name); owner != "" && owner != id {
			d.reused[name] = true
		}
	}
	for i := range file.Rows {
		if record := file.Rows[i].Record; record != nil && record.Customer == file.Rows[i].Customer {
			add(d.recorded, record.Customer, record.sku(), record.CustomerID)
		}
	}
	for i := range state.Accepted {
		if entry := &state.Accepted[i]; entry.CustomerID != "" && !entry.Deleted && d.recorded.find(entry.Customer, "") == "" {
			add(d.accepted, entry.Customer, entry.SKU, entry.CustomerID)
		}
	}
	return d
}

// ownerOf is the one customer who has a domain at Google now.
func (d directory) ownerOf(domain string) string { return d.current.find(domain, "") }

func (d directory) idOf(name, sku string) string {
	if name == "" || !reseller.IsDomain(name) {
		return name
	}
	if id := d.recorded.find(name, sku); id != "" {
		return id
	}
	return cmp.Or(d.accepted.find(name, sku), d.ownerOf(name), d.read.Answers[name].CustomerID)
}

func (d directory) accountOf(key string) reseller.Account {
	atGoogle, ours := d.read.Customers[key]
	if !ours {
		atGoogle.Relation = d.read.Answers[key].Relation
	}
	atGoogle.ReadAt = d.read.Time
	return atGoogle
}

// checkNames finds rows that could be about someone else than is meant. They are in order of SKU.
func (a *account) checkNames(d directory) {
	for i, l := range a.lines {
		isKnownName := l.Customer == a.atGoogle.Domain || l.record != nil && l.record.Customer == l.Customer ||
			slices.ContainsFunc(a.accepted, func(e Entry) bool { return e.Customer == l.Customer })
		var problem string
		switch refusal := d.read.Answers[a.key].Refusal; {
		case refusal != "":
			problem = refusal
		case l.CustomerID == "" && d.reused[l.Customer] && l.hasEdit():
			problem = fmt.Sprintf("The domain has gone to another customer, %s, since the last apply, so this edit could be for either. "+
				"In its place, write the unique ID of the one who is meant. Or undo the edit, and pull first.", d.ownerOf(l.Customer))
		case i > 0 && a.lines[i-1].SKU == l.SKU:
			problem = fmt.Sprintf("Row %d is the same subscription, under another name for the customer. Delete one of the two.",
				a.lines[i-1].Number)
		case l.CustomerID != "" && reseller.IsDomain(l.Customer) && a.atGoogle.Domain != "" && !isKnownName:
			problem = fmt.Sprintf("The row's unique ID, %s, is that of %s. If the row was copied, clear or correct the ID.",
				l.CustomerID, a.atGoogle.Domain)
		default:
			continue
		}
		a.refuseAsUnclear(l, subscription.ArgCustomer, problem)
	}
}
