package roster

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const headerNeeded = "a header with a customer column (customer or domain) and a SKU column (sku_id or sku)"

var errEmpty = errors.New("it is empty; a roster needs " + headerNeeded + ", and a row for each subscription")

func noHeader(first row) error {
	texts := make([]string, min(len(first.cells), 10))
	for i := range texts {
		texts[i] = quote(first.cells[i].text)
		if holdsToken(first.cells[i].text) {
			texts[i] = hidden
		}
	}
	return fmt.Errorf("it must have %s, but starts with %s", headerNeeded, strings.Join(texts, ", "))
}

func isHeader(r row) bool {
	var hasCustomer, hasSKU bool
	for _, c := range r.cells {
		f := fieldNamed(c.text)
		hasCustomer, hasSKU = hasCustomer || slices.Contains(customerNames, f), hasSKU || slices.Contains(skuNames, f)
	}
	return hasCustomer && hasSKU
}

// header says what each column of a table means.
type header struct {
	row
	// index is the column that each field is read from.
	index map[field]int
	// others are the columns that go into Columns.
	others []otherColumn
	// ownNames is true if the header says customer and sku_id. Such a file is written for this
	// provider, so a column by another name is its author's own, and must not start to buy seats.
	ownNames bool
	// fromConsole is true for the export of the Partner Sales Console.
	fromConsole bool
	// fromGAM is true for what gam print resoldsubscriptions writes.
	fromGAM bool
	purpose purpose
	// bookColumns is empty unless the file is read as a book.
	bookColumns []BookColumn
}

type otherColumn struct {
	index int
	key   string
}

func readHeader(r row, below []row, purpose purpose, bookColumns []BookColumn, found *findings) header {
	h := header{row: r, purpose: purpose, index: map[field]int{}}
	has := func(key string) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return snakeCase(c.text) == key })
	}
	hasExactly := func(f field) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return f.match(c.text) == exact })
	}
	h.ownNames = hasExactly(customer) && hasExactly(skuID)
	h.fromConsole = !h.ownNames && has("payment_plan") && (has("subscription_status") || has(string(cloudIdentityID)))
	h.fromGAM = isGAMs(r)

	// The closest name goes first, wherever its column stands.
	for _, match := range []match{exact, respelled, otherName} {
		for i, c := range r.cells {
			if f := fieldNamed(c.text); f != "" && f.match(c.text) == match {
				h.assign(i, f, found)
			}
		}
	}
	if purpose == asBook {
		h.bookColumns = slices.Concat(fixedBookColumns, bookColumns)
		h.assignBookColumns(found)
	} else {
		h.keepOthers(below)
	}
	h.warnOfNearMisses(found)
	return h
}

func (h *header) assignBookColumns(found *findings) {
	for i, c := range h.cells {
		for _, column := range h.bookColumns {
			f := field(column.Name)
			if squash(c.text) != squash(column.Name) || fieldNamed(c.text) != "" {
				continue
			}
			switch rival, taken := h.index[f]; {
			case !taken:
				h.index[f] = i
			case f == transferToken:
				found.problem(h.row, "%s and %s both mean %s; rename or delete one", h.describe(rival), h.describe(i), f)
			case column.Kind != Fact:
				found.warn(h.row, "%s is not read, because %s gives %s; rename or delete it", h.describe(i), h.describe(rival), f)
			}
		}
	}
}

// isFact is true of a column that a book only reports in.
func (h *header) isFact(f field) bool {
	return h.purpose == asBook && f == skuName && slices.ContainsFunc(h.cells, func(c cell) bool { return fieldNamed(c.text) == skuID })
}

// source finds the column that a goal is already read from.
func (h *header) source(goal field) (index int, ok bool) {
	if index, ok = h.index[goal]; ok {
		return index, true
	}
	for _, d := range definitions {
		if index, ok = h.index[d.field]; ok && d.standsFor == goal {
			return index, true
		}
	}
	return 0, false
}

func (h *header) assign(index int, f field, found *findings) {
	goal := f.goal()
	rival, taken := h.index[f]
	if goal == f {
		rival, taken = h.source(f)
	} else if !taken {
		rival, taken = h.index[goal]
	}
	isGoal := slices.Contains(goals, goal)
	match := f.match(h.cells[index].text)
	setAside := h.ownNames && match == otherName
	outranked := taken && (setAside || goal.match(h.cells[rival].text) < match)
	switch {
	case taken && h.isFact(f):
	case taken && !outranked && (isGoal || !h.ownNames || goal == customer || goal == skuID):
		found.problem(h.row, "%s and %s both mean %s; rename or delete one", h.describe(rival), h.describe(index), goal)
	case outranked && (isGoal || goal == skuID):
		found.warn(h.row, "%s is not read, because %s gives %s; rename or delete it", h.describe(index), h.describe(rival), goal)
	case taken:
	case isGoal && setAside:
		found.warn(h.row, "%s is not read: beside customer and sku_id, only the name %s is. Rename it to that, or to something unlike it",
			h.describe(index), goal)
	default:
		h.index[f] = index
	}
}

func (h *header) warnOfNearMisses(found *findings) {
	var wanted []definition
	_, creates := h.index[createIfMissing]
	for _, d := range definitions {
		if d.role == goalRole || d.role == detailRole && creates {
			wanted = append(wanted, d)
		}
	}
	for _, column := range h.bookColumns {
		if len(column.Lookalikes) > 0 {
			wanted = append(wanted, definition{field: field(column.Name), lookalikes: column.Lookalikes})
		}
	}
	for i, c := range h.cells {
		if c.uncalculated {
			found.problem(h.row, "column %s: %v", columnLetters(i), errUncalculated)
		}
		if c.text == "" || fieldNamed(c.text) != "" || slices.Contains(slices.Collect(maps.Values(h.index)), i) {
			continue
		}
		for _, d := range wanted {
			f := d.field
			_, taken := h.source(f)
			// Beside the column itself, "Plan notes" is no near miss, but "suspend" still is.
			if f.resembles(c.text, d.lookalikes) && (!taken || isNear(squash(c.text), squash(string(f)))) {
				found.warn(h.row, "%s is not read, but looks like %s. Rename it to that, or to something unlike it", h.describe(i), f)
				break
			}
		}
	}
}

// keepOthers gives every column that is no argument a key of its own.
func (h *header) keepOthers(below []row) {
	arguments := map[int]bool{}
	for f, index := range h.index {
		arguments[index] = slices.Contains(goals, f.goal())
	}
	arguments[h.index[h.firstOf(h.customerNames())]], arguments[h.index[h.firstOf(skuNames)]] = true, true
	filled := make([]bool, len(h.cells))
	for _, r := range below {
		for i, c := range r.cells {
			if !c.blank() {
				filled = append(filled, make([]bool, max(i+1-len(filled), 0))...)
				filled[i] = true
			}
		}
	}
	uses := map[string]int{}
	for i := range filled {
		key := snakeCase(h.at(i).text)
		if arguments[i] || key == "" && !filled[i] || key == string(pullRecord) {
			continue
		}
		key = cmp.Or(key, "column_"+strings.ToLower(columnLetters(i)))
		for name := key; uses[key] > 0; key = fmt.Sprintf("%s_%d", name, uses[name]) {
			uses[name]++
		}
		uses[key]++
		h.others = append(h.others, otherColumn{i, key})
	}
}

// customerNames lists the fields that can name the customer, best first.
func (h *header) customerNames() []field {
	if h.ownNames {
		return []field{customer, domain}
	}
	return customerNames
}

// firstOf is the first of the fields that has a column. A header has one for the customer and one for the SKU.
func (h *header) firstOf(fields []field) field {
	for _, f := range fields {
		if _, ok := h.index[f]; ok {
			return f
		}
	}
	return ""
}

func (h *header) describe(index int) string {
	if text := h.at(index).text; text != "" {
		return fmt.Sprintf("column %s (%s)", columnLetters(index), shorten(text))
	}
	return "column " + columnLetters(index)
}

// isRepeatedBy is true of the second header in two exports that were joined.
func (h *header) isRepeatedBy(r row) bool {
	return slices.EqualFunc(h.cells, r.cells, func(a, b cell) bool { return strings.EqualFold(a.text, b.text) })
}
